"""The stock is that of one warehouse."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.questions import how_to_give


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    if sheet.table.upright is not None:
        sheet = Sheet(sheet.table.upright, sheet.mapping, sheet.settings)
    table = sheet.table
    chosen = values_chosen(table, sheet.mapping, "keep")
    for column in sheet.having("site"):
        sites = [text_of(cell) for cell in table.distinct(column)[0] if cell is not None]
        if len(sites) > 1 and column not in chosen:
            advice = how_to_give(("where", (table.label(column), sites[0])), sheet.settings)
            yield Finding(
                f"{table.title(column)} has {len(sites):,} values ({listed(sites, 6)}), and their "
                f"stock was added up as one warehouse. To size one of them, {advice}."
            )
