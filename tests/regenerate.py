"""Rewrites the files that are made from the code: `python -m tests.regenerate`."""

import itertools
import re

from storcap_xl import samples, study_items
from storcap_xl.samples import examples
from storcap_xl.study.as_text import formatted
from storcap_xl.study.sections.before_you_build import BestLever, Levers
from storcap_xl.study.sections.extend_or_lease import ExtendOrLease
from storcap_xl.study.sections.side_by_side import Scenarios
from storcap_xl.templates import BUILDERS, build_template, paper
from storcap_xl.templates.quick import READY_MADE, build_quick
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.manual import function_index, function_page, markdown_table
from tests.conftest import ROOT
from tests.study.said import section


def paper_tables():
    parts = []
    for number, side, title in (
        (2, "λ2", "Table 2, with p = 0.0448"),
        (3, "p", "Table 3, with λ2 = 1"),
    ):
        figures = [figure for figure in paper.figures() if figure.table == number]
        rows = [
            [
                f"{key:g}",
                *(f"{f.printed:g} / " + f"{f.ours:.{4 if 'α' in f.name else 2}f}" for f in row),
            ]
            for key, row in itertools.groupby(
                figures, lambda f: f.lease_cost if f.table == 2 else f.skew
            )
        ]
        parts += [
            f"{title}:",
            markdown_table([side, *dict.fromkeys(f.name for f in figures)], rows),
        ]
    return "\n\n".join(parts)


def worked_example():
    settings = samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS | {"existing": None}
    study = study_items(samples.ITEMS, growth_of="demand", **settings)
    return quoted(study.answer(), map(study.building.tables().get, ("steps", "money")))


def quoted(sentences, tables):
    parts = ["\n>\n".join(f"> {sentence}" for sentence in sentences)]
    for table in tables:
        rows = [list(map(formatted, row, table.columns.values())) for row in table.rows]
        parts.append(markdown_table(list(table.columns), rows))
    return "\n\n".join(parts)


def lease_plan():
    study = study_items(samples.FORECAST, **samples.FORECAST_SETTINGS)
    headline, cost = study.sections[:2]
    months = next(section for section in study.sections if section.sheet == "Months")
    sentences = [*headline.sentences(), list(cost.sentences())[-1], *months.sentences()]
    return quoted(sentences, months.tables())


def worked_decision():
    settings = {"start": "2027-01", "extend": "2030-09=366", "scenarios": samples.SCENARIOS}
    study = study_items(samples.ITEMS, **samples.DECISION_SETTINGS | settings)
    options, scenarios = (section(study, kind) for kind in (ExtendOrLease, Scenarios))
    sentences = [*study.answer(), *list(options.sentences())[:2]]
    return quoted(sentences, [*options.tables(), *scenarios.tables()])


def worked_levers():
    settings = {
        "own_cost": 25,
        "lease_cost": 180,
        "shortage": 0.05,
        "existing": 640,
        "growth": 0.06,
    }
    study = study_items(ROOT / "workbooks/garden_items.csv", build_cost=400, life=20, **settings)
    best, levers = section(study, BestLever), section(study, Levers)
    return quoted([*best.sentences(), *levers.sentences()], levers.tables())


def two_zones():
    tables = {"zones": samples.ZONES, "systems": samples.SYSTEMS}
    study = study_items(samples.ZONED_ITEMS, **tables, **samples.SYSTEM_SETTINGS)
    parts = [quoted(study.answer(), study.sections[0].tables())]
    for one in study.sections:
        if one.picture.endswith("Floor plan"):
            parts += [
                f"For the {one.zone} zone:",
                quoted(one.sentences(), one.tables()[1:]),
            ]
    return "\n\n".join(parts)


def with_block(page, name, content):
    text = (ROOT / page).read_text("utf-8")
    return re.sub(
        rf"(?s)(<!-- {name} -->\n).*(<!-- /{name} -->)", lambda m: f"{m[1]}{content}\n{m[2]}", text
    )


def example_history():
    return "".join(",".join(map(str, row)) + "\n" for row in examples.example("history"))


def generated_texts():
    return {
        **{f"udf_docs/functions/{name}.md": function_page(f) for name, f in FUNCTIONS.items()},
        "udf_docs/functions/README.md": function_index(),
        "udf_docs/model.md": with_block("udf_docs/model.md", "tables", paper_tables()),
        "udf_docs/building.md": with_block("udf_docs/building.md", "example", worked_example()),
        "udf_docs/seasons.md": with_block("udf_docs/seasons.md", "example", lease_plan()),
        "udf_docs/decision.md": with_block("udf_docs/decision.md", "example", worked_decision()),
        "udf_docs/levers.md": with_block("udf_docs/levers.md", "example", worked_levers()),
        "udf_docs/zones.md": with_block("udf_docs/zones.md", "example", two_zones()),
        "workbooks/items.csv": samples.ITEMS.read_text("utf-8"),
        "workbooks/forecast.csv": samples.FORECAST.read_text("utf-8"),
        **{
            f"workbooks/{path.name}": path.read_text("utf-8")
            for path in (samples.SYSTEMS, samples.ZONED_ITEMS, samples.ZONES, samples.SCENARIOS)
        },
        "workbooks/history.csv": example_history(),
    }


if __name__ == "__main__":
    for name, text in generated_texts().items():
        (ROOT / name).write_text(text, "utf-8", newline="\n")
    for kind in BUILDERS:
        (ROOT / "workbooks" / f"{kind}.xlsm").write_bytes(build_template(kind))
    READY_MADE.write_bytes(build_quick())
    (ROOT / "workbooks/quick.xlsx").write_bytes(READY_MADE.read_bytes())
