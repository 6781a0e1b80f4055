"""Opening + in − out = closing, and the counts are of the items and the site that moved."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built, Mismatch
from storcap_xl.inputs.build.selection import choosing_column
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding, how_to_give_a_start
from storcap_xl.inputs.doubts import SAME_STOCK, Answer, Doubt
from storcap_xl.inputs.roles import MOVEMENTS
from storcap_xl.inputs.words import loose_name_key
from storcap_xl.results.wording import pallets


def check(built: Built) -> Iterator[Finding]:
    sources, facts = built.sources, built.facts
    if built.kind == MOVEMENTS and not sources.counts:
        yield Finding(
            "No opening stock was given, so every item starts from nothing. If the warehouse was not "
            f"empty, the capacity is too low: {how_to_give_a_start(sources.settings)}."
        )
    for which, counted in facts.counted_items.items():
        yield from _same_items(which, facts.moving_items, counted)
    for sheet in sources.counts:
        for row in sources.mapping.about("rows", sheet.table):
            header, is_pair, value = row.name.partition("=")
            if is_pair and row.means == "keep" and choosing_column(row, sheet.table) is None:
                yield Finding(
                    f"The {sheet.table.use} stock has no column {quoted(header)}, so all of it was "
                    f"taken to be for {value}."
                )
    for mismatch in facts.mismatches:
        compared = _with_movements if built.kind == MOVEMENTS else _with_balance
        yield compared(built, mismatch)


def _same_items(which: str, moving: set[str], counted: set[str]) -> Iterator[Finding]:
    """A spreadsheet that dropped the leading zeros in one file would split each item in two."""
    uncounted = {loose_name_key(name): name for name in moving - counted}
    for name in sorted(counted - moving):
        if twin := uncounted.get(loose_name_key(name)):
            fact = (
                f"the {which} stock has item {quoted(name)} and the movements have {quoted(twin)}."
            )
            yield Finding(doubt=Doubt(fact, advice="Spell the codes alike in both files."))
            return
    if moving.isdisjoint(counted):
        yield Finding(
            f"No item of the {which} stock ({listed(sorted(counted), 3)}) is among the movements "
            f"({listed(sorted(moving), 3)}). Check that both files use the same codes."
        )


def _with_movements(built: Built, mismatch: Mismatch) -> Finding:
    gap = abs(mismatch.counted - mismatch.expected)
    fact = (
        f"opening + in − out is not the closing stock for {listed(mismatch.names, 5)}: it comes to "
        f"{mismatch.expected:,.1f} pallets, and {pallets(mismatch.counted)} were counted."
    )
    if gap <= SAME_STOCK * built.data.reading.totals["peak"].pallets:
        return Finding(note=f"The opening stock was used, though {fact}")
    advice = (
        "Check the meaning of each movement type, and that no movement is missing. If only one "
        "of the two counts is right, leave out the other."
    )
    return Finding(
        doubt=Doubt(fact, advice=advice),
        refutes=gap > 0.1 * max(mismatch.counted, abs(mismatch.expected)),
    )


def _with_balance(built: Built, mismatch: Mismatch) -> Finding:
    sheet = built.sources.main
    column = sheet.required("balance", "stock")
    fact = (
        f"the {mismatch.which} stock does not fit {sheet.table.title(column)} for "
        f"{listed(mismatch.names, 5)}"
    )
    if built.is_kind_given:
        return Finding(f"The balance was used, though {fact}.")
    answers = [
        Answer(
            "The balance is right", "it follows the movements", [sheet.option("balance", column)]
        ),
        Answer("The count and the movements are", "", [sheet.option("unused", column)]),
    ]
    about = [("column", sheet.table.label(column))]
    return Finding(doubt=Doubt(f"{fact}. Which is right?", answers, about=about))
