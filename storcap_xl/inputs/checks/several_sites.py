"""The stock is that of one warehouse, and no place in it is the sum of the others."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.sums import grand_total
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping import Basis, Mapping
from storcap_xl.inputs.mapping.columns import only_rows, rows_option
from storcap_xl.inputs.questions import MOST_ANSWERS, how_to_give
from storcap_xl.inputs.roles import HISTORY_KINDS, UNUSED, USED


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    if sheet.table.upright is not None:
        sheet = Sheet(sheet.table.upright, sheet.mapping, sheet.settings)
    elif built.kind in HISTORY_KINDS and len(built.sources.data) == 1:
        yield from _parent_places(built)
    table = sheet.table
    chosen = values_chosen(table, sheet.mapping, "keep")
    for column in sheet.having("site"):
        sites = [text_of(cell) for cell in table.distinct(column)[0] if cell is not None]
        if len(sites) < 2 or column in chosen:
            continue
        if sheet.meanings[column].is_given or built.sources.is_saved:
            yield Finding(premise=f"The stock of {listed(sites, 6)} shares one building.")
        else:
            yield Finding(which_sites(sheet, column, sites))


def which_sites(sheet: Sheet, column: int, sites: list[str]) -> Doubt:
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
        sheet.about(column),
    )


def _parent_places(built: Built) -> Iterator[Finding]:
    sheet, table = built.sources.main, built.sources.main.table
    said = Mapping(row for row in sheet.mapping.rows if row.basis is not Basis.KNOWN)
    settled = values_chosen(table, said, USED)
    for column in sheet.having("site", "lot"):
        if column in settled or len(table.few_values(column)) < 3:
            continue
        tidy = built.tidy[built.tidy["row"] >= 0]
        places = table.codes(column)[tidy["row"]].astype(int)
        if sums := grand_total(tidy[["pallets"]].to_numpy(), places, tidy["period"].to_numpy()):
            parent = table.text(tidy["row"].to_numpy()[sums.rows][0], column)
            name = f"{table.label(column)}={parent or '(blank)'}"
            answers = [
                Answer("It takes in the others", "", [rows_option(table, name, UNUSED)]),
                Answer("Its stock is its own", "", [rows_option(table, name, USED)]),
            ]
            question = (
                f"{quoted(parent)} has about the sum of the others under {table.title(column)}. "
                "Is it their total?"
            )
            yield Finding(Doubt(question, answers, settled_by=By.PROOF))
