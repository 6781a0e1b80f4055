"""Which rows count, as the mapping's `rows` and its setting Fill down say."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.alike import line_counters, repeated_rows
from storcap_xl.inputs.cells import all_quoted, quoted, text_of
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.mapping import BLANK, HIDDEN, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import column_named
from storcap_xl.inputs.roles import UNUSED, USED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import values_meant
from storcap_xl.solver.arrays import Flags


def selected(table: Table, mapping: Mapping, settings: Settings) -> Table:
    """The table with its blanks filled down, and without the rows that do not count."""
    rows = mapping.about("rows", table)
    once_in = (mapping.kind, *line_counters(table, mapping)) if settings.repeats == "once" else None
    key = ("selected", settings.fill_down, once_in, *((r.name, r.means) for r in rows))
    return table.remembered(key, lambda: _selected(table, mapping, settings))


def _selected(table: Table, mapping: Mapping, settings: Settings) -> Table:
    table = table.without(numbered_rows(table, mapping, UNUSED), "unused in the mapping")
    if said_of_hidden(table, mapping) == UNUSED:
        table = table.without(table.hidden(), "hidden")
    for header in settings.fill_down:
        for column in table.columns_called(header)[:1]:
            table = _filled_down(table, column)
    if settings.repeats == "once" and table.is_data:
        repeats = repeated_rows(table, mapping).index
        table = table.without(np.isin(np.arange(len(table)), repeats), "repeats")
    for column, values in values_chosen(table, mapping, "keep").items():
        kept = rows_with(table, column, values, must_be_there=True)
        table = table.without(~kept, f"{table.label(column)} is not {' or '.join(values)}")
    for column, values in values_chosen(table, mapping, UNUSED).items():
        unused = rows_with(table, column, values)
        table = table.without(unused, f"{table.label(column)} is {' or '.join(values)}")
    if not len(table):
        raise Unfit("the mapping leaves out every row. Check its rows under Of rows")
    return table


def said_of_hidden(table: Table, mapping: Mapping) -> str:
    """What the mapping says that a table's hidden rows are; empty if it does not say."""
    rows = [row for row in mapping.about("rows", table) if row.name.casefold() == HIDDEN]
    return rows[-1].means if rows else ""


def numbered_rows(table: Table, mapping: Mapping, means: str) -> Flags:
    """Which of the table's rows the mapping gives this meaning, by their number."""
    rows = [row for row in mapping.about("rows", table) if row.sheet or table.is_data]
    numbers = [int(row.name) for row in rows if row.means == means and row.name.isdigit()]
    if not numbers or table.grid.transposed:
        return np.zeros(len(table), dtype=bool)
    return np.isin([table.grid.row_number(row) for row in table.rows.tolist()], numbers)


def rows_of_items(table: Table, mapping: Mapping, item: int | None) -> Flags:
    """The rows that the mapping says are no totals, by their number or by their item."""
    kept = numbered_rows(table, mapping, "keep")
    names = values_chosen(table, mapping, USED).get(-1 if item is None else item)
    return kept | rows_with(table, item, names) if item is not None and names else kept


def choosing_column(row: MappingRow, table: Table) -> int | None:
    """The column of a row such as Warehouse=North, if the table has it."""
    header, is_pair, _ = row.name.partition("=")
    return column_named(row, table, header.strip()) if is_pair else None


def values_chosen(table: Table, mapping: Mapping, means: str) -> dict[int, list[str]]:
    """For each column, the values whose rows the mapping gives this meaning."""
    chosen: dict[int, list[str]] = {}
    for row in mapping.about("rows", table):
        if row.means == means and (column := choosing_column(row, table)) is not None:
            chosen.setdefault(column, []).append(row.name.partition("=")[2].strip())
    return chosen


def rows_with(table: Table, column: int, values: list[str], must_be_there: bool = False) -> Flags:
    cells, index = table.distinct(column)
    texts = [text_of(cell) or BLANK for cell in cells]
    meant: set[str] = set()
    for value in values:
        found = values_meant(value, texts)
        if must_be_there and not found:
            raise InputError(
                f"no row has {quoted(value)} under {table.title(column)}. Give one of: "
                + all_quoted(texts, 20)
            )
        meant.update(found)
    return np.array([text in meant for text in texts], dtype=bool)[index]


def _filled_down(table: Table, column: int) -> Table:
    cells, index = table.distinct(column)
    filled = ~table.blank(column)
    headings = filled & ((table.grid.codes[table.rows] > 0).sum(axis=1) == 1)
    above = np.maximum.accumulate(np.where(filled, np.arange(len(table)), 0))
    return table.rewritten(column, cells, index[above]).without(headings, "group headings")
