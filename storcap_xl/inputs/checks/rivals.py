"""The other meanings that a row of a history's mapping may have, each as an answer."""

from collections.abc import Iterator
from dataclasses import replace

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.doubts import Answer
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import Measure, meaning
from storcap_xl.inputs.roles import BALANCES, COUNT, LEVELS, MOVEMENTS, SCOPES, UNUSED
from storcap_xl.inputs.table import Kind

TYPE_CLAIMS = {
    "in": "brings stock in",
    "out": "takes it out",
    "ignore": "moves nothing",
    "signed": "moves stock as its sign says",
    COUNT: "sets the stock to its quantity",
}
PLACE_CLAIMS = {"ours": "is part of the warehouse", "outside": "is outside the warehouse"}
_NUMBER_CLAIMS = {
    MOVEMENTS: {"other_in": "brings stock in too", "other_out": "takes stock out too"},
    LEVELS: {"held_stock": "is more stock, such as blocked stock"},
}


def of_the_mapping(built: Built) -> Iterator[Answer]:
    """Each differs from this reading in one thing that the planner has not said."""
    mapping = built.sources.mapping
    for of, claims in (("type", TYPE_CLAIMS), ("place", PLACE_CLAIMS)):
        for row in mapping.about(of):
            for means, claim in claims.items() if not row.is_given else ():
                if means != row.means:
                    option = map_option(of, row.name, means, row.sheet)
                    yield Answer(f"{quoted(row.name)} {claim}", [option])
    if built.sources.is_saved:
        return
    for sheet in built.sources.data:
        if sheet.table.upright is None:
            yield from _of_columns(sheet)
    if not built.sources.settings.repeats:
        yield Answer("Rows that are alike count once", [("repeats", "once")])


def _of_columns(sheet: Sheet) -> Iterator[Answer]:
    for column in sheet.unused(Kind.NUMBERS):
        yield from number_roles(sheet, column)
        yield as_balance(sheet, column, Measure())
    added = sheet.having("held_stock", "other_in", "other_out")
    yield from sheet.one_of(UNUSED, added, "{} does not count")
    dividing = sheet.having("site", "lot") + sheet.unused(Kind.WORDS)
    for column in dividing + sheet.unexplained(Kind.NUMBERS):
        yield from row_choices(sheet, column)


def row_choices(sheet: Sheet, column: int) -> Iterator[Answer]:
    """The ways to leave rows out by a column with a few values, the rarest value first."""
    table, values = sheet.table, sheet.table.kinds_of_row(column)
    for value in filter(None, values[::-1]) if len(values) > 1 else ():
        claim = f"The rows with {quoted(value)} under {table.title(column)} do not count"
        yield Answer(claim, [rows_option(table, f"{table.label(column)}={value}", UNUSED)])
        if len(values) > 2 or "" in values:  # of two, to keep one is to leave out the other
            yield from sheet.only(column, [value])


def number_roles(sheet: Sheet, column: int) -> Iterator[Answer]:
    """What an unused column of numbers may be, beside the quantities or in their place."""
    title = sheet.title(column)
    for role, claim in _NUMBER_CLAIMS.get(sheet.mapping.kind, {}).items():
        yield sheet.answer(f"{title} {claim}", role, column)
    for used in sheet.having("quantity", "stock", "balance")[:1]:
        options = [sheet.option(sheet.meanings[used].role, column), sheet.option(UNUSED, used)]
        yield Answer(f"{title} counts, in place of {sheet.title(used)}", options)


def balance_measures(sheet: Sheet, usual: Measure) -> list[Measure]:
    """Each way in which this table's balance may be kept, the usual one first."""
    scopes: dict[tuple[int, ...], str] = {tuple(sheet.having("site", "lot")): ""}
    for scope in ("item", "site", "lot"):
        scopes.setdefault(tuple(sheet.having(*SCOPES[scope])), scope)
    return [
        replace(usual, scope=scope, is_before=is_before)
        for is_before in (False, True)
        for scope in scopes.values()
    ]


def as_balance(sheet: Sheet, column: int, measure: Measure) -> Answer:
    claim = f"{sheet.title(column)} is a running balance"
    claim += f" for each {measure.scope}" if measure.scope else ""
    claim += ", from before its row" if measure.is_before else ""
    role = map_option("column", sheet.table.label(column), meaning("balance", measure))
    return Answer(claim, [map_option("file", "", BALANCES), role])
