"""Which of a table's columns and values the rows of a mapping are about."""

from collections.abc import Iterable, Sequence

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.doubts import Answer, Option
from storcap_xl.inputs.mapping import BLANK, OTHERS, Mapping, MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import CROSS_TABLE, DATA, FORECAST, SHARED_ROLES, UNUSED, USED
from storcap_xl.inputs.table import Table, is_letter
from storcap_xl.inputs.words import value_key

_ONE_FOR_EACH_PERIOD = ((CROSS_TABLE, "stock"), (FORECAST, "demand"))


def column_named(row: MappingRow, table: Table, name: str | None = None) -> int | None:
    """The column that a row is about, if the table has it. `name` is the row's, if left out."""
    name = row.name if name is None else name
    if is_letter(name) and not row.sheet and not table.is_data:
        return None  # a letter means nothing in another file
    columns = [] if is_pattern(name, table) else table.columns_called(name)
    if len(columns) > 1:
        raise InputError(
            f"{len(columns)} columns have the header {quoted(name)}. Name one by its letter, "
            f"such as '{table.label(columns[0])}'"
        )
    return columns[0] if columns else None


def is_pattern(name: str, table: Table) -> bool:
    """Whether a name is like `Demand *`, in which the star stands for each period or item."""
    return OTHERS in name.split() and name not in table.headers


def named_columns(mapping: Mapping, table: Table) -> dict[int, MappingRow]:
    """The row for each column that has one of its own."""
    found: dict[int, MappingRow] = {}
    for row in mapping.about("column", table):
        column = column_named(row, table)
        if column is not None:
            found.pop(column, None)  # the order is kept, since a later row may overrule
            found[column] = row
    holders: dict[str, int] = {}
    for column, row in list(found.items()):
        if row.role in SHARED_ROLES or (mapping.kind, row.role) in _ONE_FOR_EACH_PERIOD:
            continue
        if row.role in holders:
            _overrule(found, holders[row.role], column, table)
        holders[row.role] = column
    return found


def _overrule(found: dict[int, MappingRow], earlier: int, later: int, table: Table) -> None:
    """An option, or a row for this sheet alone, takes a role from an earlier column."""
    row = found[later]
    if not row.is_option and bool(row.sheet) == bool(found[earlier].sheet):
        raise InputError(
            f"the mapping gives both {table.title(earlier)} and {table.title(later)} the role "
            f"{row.role}. Make one of them unused"
        )
    del found[earlier]


def value_rows(rows: Iterable[MappingRow], values: Sequence[str]) -> list[MappingRow | None]:
    """The row for each type, place or unit; None where there is none. A blank is an empty text."""
    by_name = {value_key(row.name): row for row in rows}

    def row_of(value: str) -> MappingRow | None:
        if not value:
            return by_name.get(BLANK)
        if value_key(value) in by_name:
            return by_name[value_key(value)]
        # WH/Stock takes in WH/Stock/Shelf 1.
        for wider in wider_places(value):
            if (row := by_name.get(value_key(wider))) and row.of == "place":
                return row
        return by_name.get(OTHERS)

    return [row_of(value) for value in values]


def wider_places(place: str) -> list[str]:
    """WH/Stock and WH, for WH/Stock/Shelf 1."""
    parts = place.split("/")
    return ["/".join(parts[:depth]).strip() for depth in range(len(parts) - 1, 0, -1)]


def rows_option(table: Table, name: str, means: str) -> Option:
    """What the planner gives to say what some rows are, by `Header=Value` or by a number."""
    return map_option("rows", name, means, "" if table.use == DATA else table.names[0])


def counted_or_not(
    table: Table, column: int, values: Iterable[str], claims: tuple[str, str]
) -> list[Answer]:
    """The answer that the rows with these values count, and the answer that they do not."""
    names = [f"{table.label(column)}={value or BLANK}" for value in values]
    return [
        Answer(claim, [rows_option(table, name, means) for name in names])
        for claim, means in zip(claims, (USED, UNUSED), strict=True)
    ]


def headed_like(pattern: str, means: str) -> Answer:
    return Answer(f"Those headed like {quoted(pattern)}", [map_option("column", pattern, means)])
