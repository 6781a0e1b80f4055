"""What the name of a movement type says of its meaning in a mapping, such as in or out."""

from storcap_xl.inputs.guess.vocabulary import direction_codes, is_word, mentions, words
from storcap_xl.inputs.roles import COUNT
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import sign_in, simplified, tokens

_BOTH = {"in", "out"}


def known_ways(header: str, types: list[str]) -> dict[str, str]:
    """The meaning of each of these types whose name, under this header, leaves no doubt."""
    codes = direction_codes(header)
    ways = {name: codes[simplified(name)] for name in types if simplified(name) in codes}
    ways |= {name: "in" for name in types if is_word(name, "inbound")}
    ways |= {name: "out" for name in types if is_word(name, "outbound")}
    # Beside retrievals, deliveries come in. Beside receipts, they go out.
    lacking = _BOTH - set(ways.values())
    if any(is_word(name, "retrieval") for name in types):
        lacking = {"in"}
    if len(lacking) == 1:
        ways |= {name: min(lacking) for name in types if is_word(name, "either_way")}
    return {name: way for name, way in ways.items() if way_by_sign(name) in (None, way)}


def way_by_sign(name: str) -> str | None:
    """In for ADJ+, and out for ADJ-."""
    return {"+": "in", "-": "out"}.get(sign_in(name))


def likely_way(name: str) -> str | None:
    """The meaning that a type's name hints at, if it hints at any."""
    if sign_in(name):
        return way_by_sign(name)
    for parts in ({simplified(name)}, set(tokens(name))):
        inward = bool(parts & (words("inbound") | words("perhaps_inbound")))
        outward = bool(parts & (words("outbound") | words("perhaps_outbound")))
        if inward != outward:
            return "in" if inward else "out"
    return "ignore" if mentions(name, "perhaps_still") else None


def meanings_of_a_still_type(name: str, means: str) -> list[str]:
    """What a type may mean, the likeliest first, if its quantity may be no movement.

    Exports that are put end to end each open with the stock that the last one left.
    """
    if means not in ("in", "signed") or way_by_sign(name):
        return []
    if mentions(name, "opening", "carried_forward"):
        return [COUNT, "signed"]
    if means == "in" or known_ways("", [name]):
        return []
    if is_word(name, "counted") or mentions(name, "closing"):
        return [COUNT, "ignore", "signed"]
    is_still = is_word(name, "perhaps_still") or mentions(name, "reserved")
    return ["ignore", "signed"] if is_still else []


def names_both_ways(table: Table, column: int) -> bool:
    """Whether a column has a known type for in and one for out."""
    return set(known_ways(table.headers[column], table.few_values(column)).values()) >= _BOTH


def explains_every_row(table: Table, column: int) -> bool:
    """Whether a column's values are all known, and go both ways."""
    types = table.few_values(column)
    return len(known_ways(table.headers[column], types)) == len(types) and names_both_ways(
        table, column
    )
