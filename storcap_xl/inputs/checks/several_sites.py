"""The stock is that of one warehouse."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.mapping.columns import only_rows
from storcap_xl.inputs.questions import MOST_ANSWERS, how_to_give


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    if sheet.table.upright is not None:
        sheet = Sheet(sheet.table.upright, sheet.mapping, sheet.settings)
    table = sheet.table
    chosen = values_chosen(table, sheet.mapping, "keep")
    for column in sheet.having("site"):
        sites = [text_of(cell) for cell in table.distinct(column)[0] if cell is not None]
        if len(sites) < 2 or column in chosen:
            continue
        if sheet.meanings[column].is_given:
            yield Finding(premise=f"The stock of {listed(sites, 6)} shares one building.")
        else:
            yield Finding(doubt=_which_sites(sheet, column, sites))


def _which_sites(sheet: Sheet, column: int, sites: list[str]) -> Doubt:
    label = sheet.table.label(column)
    answers = [Answer("They all share one building", "", [sheet.option("site", column)])]
    answers += [
        Answer(f"Only {quoted(site)} counts", "", only_rows(sheet.table, column, [site]))
        for site in sites[: MOST_ANSWERS - 1]
    ]
    other = how_to_give(("where", (label, sites[-1])), sheet.settings)
    return Doubt(
        f"{sheet.table.title(column)} has {len(sites):,} values ({listed(sites, 6)}). "
        "Which stock is the building for?",
        answers,
        f"For another, {other}, or the like." if len(sites) >= MOST_ANSWERS else "",
        about=[("column", label)],
    )
