"""The stock is that of one warehouse, and no place in it is the sum of the others."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import all_quoted, listed, quoted, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.sums import grand_total
from storcap_xl.inputs.checks.telling_apart import all_or_one
from storcap_xl.inputs.doubts import By, Doubt
from storcap_xl.inputs.mapping import Basis, Mapping
from storcap_xl.inputs.mapping.columns import counted_or_not
from storcap_xl.inputs.roles import HISTORY_KINDS, USED
from storcap_xl.inputs.words import values_meant


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main.as_seen()
    if sheet is built.sources.main and built.kind in HISTORY_KINDS and len(built.sources.data) == 1:
        yield from _parent_places(built)
    table = sheet.table
    chosen = values_chosen(table, sheet.mapping, "keep")
    for column in sheet.having("site"):
        sites = [text_of(cell) for cell in table.distinct(column)[0] if cell is not None]
        if column in chosen:
            continue
        if built.sources.is_saved and (new := _never_met(sheet, column, sites)):
            fact = f"the mapping does not name {all_quoted(new)} under {table.title(column)}."
            answers = counted_or_not(
                table, column, new, ("It is in the building", "It is elsewhere")
            )
            yield Finding(Doubt(f"{fact} Where is that stock?", answers))
        elif len(sites) < 2:
            continue
        elif sheet.meanings[column].is_given or built.sources.is_saved:
            yield Finding(premise=f"The stock of {listed(sites, 6)} shares one building.")
        else:
            yield Finding(which_sites(sheet, column, sites))


def _never_met(sheet: Sheet, column: int, sites: list[str]) -> list[str]:
    """A mapping that lists no site, nor has a lone one as its example, takes any that there are."""
    example = sheet.meanings[column].examples
    named = values_chosen(sheet.table, sheet.mapping, USED).get(column, [])
    if example in sites:
        named = [*named, example]
    if not named:
        return []
    met = {site for name in named for site in values_meant(name, sites)}
    return [site for site in sites if site not in met]


def which_sites(sheet: Sheet, column: int, sites: list[str]) -> Doubt:
    question = f"{sheet.title(column)} has {len(sites):,} values ({listed(sites, 6)})."
    answers, advice = all_or_one(sheet, column, sites, "site", "They all share one building")
    return Doubt(
        f"{question} Which stock is the building for?", answers, advice, sheet.about(column)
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
            claims = "Its stock is its own", "It takes in the others"
            answers = counted_or_not(table, column, [parent], claims)[::-1]
            question = (
                f"{quoted(parent)} has about the sum of the others under {table.title(column)}. "
                "Is it their total?"
            )
            yield Finding(Doubt(question, answers, settled_by=By.PROOF))
