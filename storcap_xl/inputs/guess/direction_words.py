"""What the name of a movement type says of the way that it goes."""

from storcap_xl.inputs.guess.vocabulary import direction_codes, is_word, mentions, words
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import sign_in, simplified, tokens

IN, STILL, OUT = 1, 0, -1
MEANS = {IN: "in", OUT: "out", STILL: "ignore"}
WAYS = {means: way for way, means in MEANS.items()}
_SIGNS = {"+": IN, "-": OUT}


def known_ways(header: str, types: list[str]) -> dict[str, int]:
    """The way of each of these types whose name, under this header, leaves no doubt."""
    codes = direction_codes(header)
    ways = {name: codes[simplified(name)] for name in types if simplified(name) in codes}
    ways |= {name: IN for name in types if is_word(name, "inbound")}
    ways |= {name: OUT for name in types if is_word(name, "outbound")}
    # Beside retrievals, deliveries come in. Beside receipts, they go out.
    others = set(ways.values()) - {STILL}
    if any(is_word(name, "retrieval") for name in types):
        others = {OUT}
    if len(others) == 1:
        ways |= {name: -min(others) for name in types if is_word(name, "either_way")}
    return {name: way for name, way in ways.items() if way_by_sign(name) in (None, way)}


def way_by_sign(name: str) -> int | None:
    """IN for ADJ+, and OUT for ADJ-."""
    return _SIGNS.get(sign_in(name))


def likely_way(name: str) -> int | None:
    """The way that a type's name hints at, if it hints at any."""
    if sign_in(name):
        return way_by_sign(name)
    if is_word(name, "perhaps_still"):
        return STILL
    for parts in ({simplified(name)}, set(tokens(name))):
        inward = bool(parts & (words("inbound") | words("perhaps_inbound")))
        outward = bool(parts & (words("outbound") | words("perhaps_outbound")))
        if inward != outward:
            return IN if inward else OUT
    return STILL if mentions(name, "perhaps_still") else None


def names_both_ways(table: Table, column: int) -> bool:
    """Whether a column has a known type for in and one for out."""
    return {IN, OUT} <= set(known_ways(table.headers[column], table.few_values(column)).values())


def explains_every_row(table: Table, column: int) -> bool:
    """Whether a column's values are all known, and go both ways."""
    types = table.few_values(column)
    ways = known_ways(table.headers[column], types)
    return len(ways) == len(types) and {IN, OUT} <= set(ways.values())
