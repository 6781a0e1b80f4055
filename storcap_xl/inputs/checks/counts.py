"""The stock's start is given, opening + in − out = closing, and the counts are of what moved."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built, Mismatch
from storcap_xl.inputs.build.selection import choosing_column
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding, Verdict, is_slight
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.roles import BALANCES, COUNT, MOVEMENTS
from storcap_xl.inputs.words import loose_name_key
from storcap_xl.results.wording import pallets

_WITHOUT_A_START = {
    MOVEMENTS: "No opening stock was given, so every item starts from nothing.",
    BALANCES: "Stock was read from a balance, so an item with no row has none.",
}


def check(built: Built) -> Iterator[Finding]:
    sources, facts = built.sources, built.facts
    if built.kind in _WITHOUT_A_START and not sources.counts:
        if any(row.means == COUNT for row in sources.mapping.about("type")):
            premise = "Each item starts from nothing, until a row counts it or brings it in."
            yield Finding(premise=premise, to_confirm="its opening stock may lack some items")
        else:
            yield Finding(
                premise=_WITHOUT_A_START[built.kind], to_confirm="it has no opening stock"
            )
    for which, counted in facts.counted_items.items():
        yield from _same_items(which, facts.moving_items, counted)
    for sheet in sources.counts:
        for row in sources.mapping.about("rows", sheet.table):
            header, is_pair, value = row.name.partition("=")
            if is_pair and row.means == "keep" and choosing_column(row, sheet.table) is None:
                lack = f"{sheet.table.use} stock has no column {quoted(header)}"
                yield Finding(
                    premise=f"The {lack}, so all of it is for {value}.", to_confirm=f"the {lack}"
                )
    yield from (_mismatch(built, mismatch) for mismatch in facts.mismatches)
    if built.kind == MOVEMENTS and len(sources.counts) == 2 and not facts.mismatches:
        yield Finding(verdict=Verdict.PROVED)


def _same_items(which: str, moving: set[str], counted: set[str]) -> Iterator[Finding]:
    """A spreadsheet that dropped the leading zeros in one file would split each item in two."""
    uncounted = {loose_name_key(name): name for name in moving - counted}
    twins = [(name, uncounted.get(loose_name_key(name))) for name in sorted(counted - moving)]
    if moving.isdisjoint(counted):
        twins.append((min(counted), min(moving)))
    for name, twin in twins:
        if twin:
            fact = (
                f"the {which} stock has item {quoted(name)} and the movements have {quoted(twin)}."
            )
            yield Finding(Doubt(fact, advice="Spell the codes alike in both files."))
            return


def _mismatch(built: Built, mismatch: Mismatch) -> Finding:
    gap = abs(mismatch.counted - mismatch.expected)
    read = "opening + in − out" if built.kind == MOVEMENTS else "the balance"
    fact = (
        f"{read} is not the {mismatch.which} stock for {listed(mismatch.names, 5)}: it comes to "
        f"{mismatch.expected:,.1f} pallets, and {pallets(mismatch.counted)} were counted."
    )
    if is_slight(built, gap):
        return Finding(note=f"The {mismatch.which} stock was passed over, since {fact}")
    advice = (
        "Check the meaning of each column and movement type, and that no movement is missing. "
        "If a count is wrong, leave it out."
    )
    is_far = gap > 0.1 * max(mismatch.counted, abs(mismatch.expected))
    return Finding(
        Doubt(fact, advice=advice), verdict=Verdict.REFUTED if is_far else Verdict.UNLIKELY
    )
