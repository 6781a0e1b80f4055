"""Exports that are to be one table have the same columns, though each may spell in its own way."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.cross_table import under_the_star
from storcap_xl.inputs.build.entries import stack_of
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import Cell, listed, quoted, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.files.stack import Part, Stack
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import CROSS_TABLE, QUANTITY_ROLES, UNUSED
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import loose_name_key, name_key
from storcap_xl.solver.arrays import Ints

_ORDERS = {"dmy", "mdy", "ymd"}


def matched(sheet: Sheet) -> Table:
    """The table with each export's dates and numbers in a spelling that fits the others'."""
    table, grid = sheet.table, stack_of(sheet.table)
    for part, rows in _parts(table):
        _check_columns(sheet, grid, part)
        if part.addresses.delimiter != grid.delimiter:  # or else such rows are faulted one by one
            _check_width(table, part, rows)
    if "item" in sheet.columns:
        _check_codes(table, grid, sheet.columns["item"])
    dates, order = sheet.having("date", "date_out"), sheet.settings.date_order
    figures = sheet.having(*QUANTITY_ROLES, "units_per_pallet", "units_per_case")
    figures += under_the_star(sheet)
    return table.remembered(
        ("matched", order, *dates, None, *figures),
        lambda: _with_own_numbers(_with_own_dates(table, dates, order), figures),
    )


def _check_columns(sheet: Sheet, grid: Stack, part: Part) -> None:
    """A column that one export lacks would count as blank there."""
    table = sheet.table
    spared = {
        UNUSED,
        "name",
        *(["stock", "in", "out"] if sheet.mapping.kind == CROSS_TABLE else []),
    }
    ways = set(sheet.having("in", "out"))
    if ways & part.columns.keys() and not any(ways <= one.columns.keys() for one in grid.parts):
        spared |= {"in", "out"}  # one export has the receipts, and another the issues
    needed = [column for column, row in sorted(sheet.meanings.items()) if row.role not in spared]
    lacking = [c for c in needed if c not in part.columns and (c or not grid.has_file_dates)]
    if not lacking:
        return

    def only_in(one: Part, other: Part) -> str:
        columns = [c for c in one.columns if c not in other.columns and table.headers[c]]
        return listed([table.title(c) for c in columns if not meanings(table.headers[c])], 4)

    other = next(one for one in grid.parts if lacking[0] in one.columns)
    fact = (
        f"{part.name} has no column {listed(list(map(table.title, lacking)))}, as {other.name} has"
    )
    if only_in(part, other):
        # The same words whichever of the two is used, so that nobody is asked which that is.
        first, second = sorted((part, other), key=lambda one: one.top)
        fact = (
            f"{second.name} has no column {only_in(first, second)}, as {first.name} has, but it has "
            f"{only_in(second, first)}. If a header was renamed, change it back"
        )
    raise InputError(f"{fact}. Only exports of one kind, with the same headers, make one history")


def _check_width(table: Table, part: Part, rows: Ints) -> None:
    grid = table.grid
    headed = max(own for column, own in part.columns.items() if table.headers[column])
    beyond = [column for column, own in part.columns.items() if own > headed]
    if beyond and (delimiter := part.addresses.delimiter):
        for row in rows[grid.codes[rows[:, None], beyond].any(axis=1)][:1]:
            raise InputError(
                f"{grid.line(row)} has more fields than the header. Put quotes around any number "
                f"or name that holds {quoted(delimiter)}"
            )


def _check_codes(table: Table, grid: Stack, column: int) -> None:
    """A spreadsheet that dropped the leading zeros in one export would split each item in two."""
    cells, index = table.distinct(column)
    names, parts = [name_key(text_of(cell)) for cell in cells], grid.parts_of(table.rows)
    firsts: dict[str, int] = {}
    for place, name in enumerate(names):
        first = firsts.setdefault(loose_name_key(name), place)
        if names[first] != name and not np.isin(parts[index == first], parts[index == place]).any():
            one, other = (int((index == own).argmax()) for own in (first, place))
            raise InputError(
                f"{table.line(one)} has the item {quoted(table.text(one, column))}, and "
                f"{table.line(other)} has {quoted(table.text(other, column))}. Spell the codes "
                "alike in both exports"
            )


def _parts(table: Table) -> list[tuple[Part, Ints]]:
    """Each export, with its rows in the grid."""
    grid = stack_of(table)
    starts = table.rows.searchsorted([part.top for part in grid.parts[1:]])
    pairs = zip(grid.parts, np.split(table.rows, starts), strict=True)
    return [(part, rows) for part, rows in pairs if len(rows)]


def _with_own_dates(table: Table, columns: list[int], given: str | None) -> Table:
    """Where one export has the day first and another the month, each shows its own order."""
    if not columns:
        return table
    orders = []
    for _, rows in _parts(table):
        found = map(meanings, table.grid.distinct(table.grid.codes[rows[:, None], columns])[0])
        fits = [set(meaning[1]) for meaning in found if meaning and "" not in meaning[1]]
        orders.append(_ORDERS.intersection(*fits))
    if ({given} if given else _ORDERS).intersection(*filter(None, orders)):
        return table
    for (_, rows), own in zip(_parts(table), orders, strict=True):
        for column in columns if len(own) == 1 else ():
            cells, index = table.grid.column(column, rows)
            dates = [_as_iso(cell, min(own)) for cell in cells]
            table = replace(table, grid=table.grid.with_column(column, rows, dates, index))
    return table


def _as_iso(cell: Cell, order: str) -> Cell:
    key = (meanings(cell) or (None, {}))[1].get(order)
    return cell if key is None else Periods(np.array([key]), Unit.DAY).label(key)


def _with_own_numbers(table: Table, columns: list[int]) -> Table:
    """An export with another separator may have another decimal mark, so none speaks for the rest."""
    parts = _parts(table)
    if not columns or len({part.addresses.delimiter for part, _ in parts}) == 1:
        return table
    grid, codes = table.grid, table.grid.codes.copy(order="F")
    values = list(grid.values)
    for part, rows in parts:
        cells, index = grid.distinct(grid.codes[rows[:, None], columns])
        numbers = read_numbers(cells)
        if not numbers.ambiguous.any() or part.addresses.delimiter == ",":
            is_number = ~np.isnan(numbers.values)[index]
            block = rows[:, None], np.array(columns)
            codes[block] = np.where(is_number, len(values) + index, codes[block])
            values += np.nan_to_num(numbers.values).tolist()
    return replace(table, grid=replace(grid, codes=codes, values=values))
