"""Where the tables of an export lie: their headers, their rows and their totals.

All that varies from one export to the next, so it is found from the values under any mapping.
"""

from collections.abc import Callable, Hashable, Sequence
from collections.abc import Mapping as Lookup
from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import cross_table
from storcap_xl.inputs.build.builders import sheet_of
from storcap_xl.inputs.build.changed_sizes import with_one_size
from storcap_xl.inputs.build.joining import is_of_several, joined
from storcap_xl.inputs.build.matching import matched
from storcap_xl.inputs.build.period_columns import patterns, period_columns
from storcap_xl.inputs.build.selection import selected
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, text_of, whole_words
from storcap_xl.inputs.doubts import within
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.files.stack import Stacker
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.header_row import find_header, with_periods_above
from storcap_xl.inputs.guess.total_labels import total_likeness
from storcap_xl.inputs.guess.totals import without_totals
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.columns import value_rows
from storcap_xl.inputs.roles import (
    COUNT_USES,
    CROSS_TABLE,
    DATA,
    DATA_USES,
    FORECAST,
    ITEM_MASTER,
    UNUSED,
)
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table


class Locator:
    """Finds the tables of one export. The headers that the planner named at the start guide it."""

    def __init__(self, export: Export, given: Mapping, is_whole: bool) -> None:
        self.export, self._is_whole = export, is_whole
        self._names = tuple(row.name for row in given.about("column"))
        self._header_rows = [row for row in given.about("rows") if row.means == "header"]
        self.found: dict[Table, None] = {}  # every table so far, with its hidden columns

    def tables(self, uses: Lookup[str, str]) -> list[Table]:
        """The table of each sheet that has a use, the main ones first, and those of the companions."""
        data = tuple(name for name, use in uses.items() if use == DATA)
        tables = [self._data_table(data)] if data else []
        for use in DATA_USES[1:]:
            tables += [self.sheet_table(name, use) for name in uses if uses[name] == use]
        for use in (*COUNT_USES, ITEM_MASTER):
            names = [name for name in uses if uses[name] == use]
            if use in self.export.companions:
                tables.append(self._companion_table(use))
            elif len(names) > 1:
                raise InputError(f"the sheets {listed(names)} are all the {use}. Keep one")
            elif names:
                tables.append(self.sheet_table(names[0], use))
        return tables

    def sheet_table(self, name: str, use: str) -> Table:
        names = [name] if use == DATA else [name, use]

        def find() -> Table:
            if name in self.export.added:
                return self._stacked((name,), use, *names)
            return self._table(self.export.grid(name), use, *names)

        return self._shown(("table", name, use), find)

    def _shown(self, key: Hashable, find: Callable[[], Table]) -> Table:
        """A table, less the hidden columns that are not to be read."""
        table = self.export.remembered(key, find)
        self.found[table] = None
        if not table.grid.hidden_columns:
            return table
        unused = frozenset(self.export.unused_hidden(table))
        return table.remembered(
            unused,
            lambda: Table.below(
                table.grid.without_columns(unused), table.header_row, table.use, *table.names
            ),
        )

    def _companion_table(self, use: str) -> Table:
        grid = self.export.companions[use]
        names = grid.name.split(", sheet ")
        return self._shown(("companion", use), lambda: self._table(grid, use, use, *names))

    def _table(self, grid: Grid, use: str, *names: str) -> Table:
        with within("" if use == DATA else grid.name):
            header_row = self._header_row(grid, use, names)
            return Table.below(with_periods_above(grid, header_row), header_row, use, *names)

    def _data_table(self, names: tuple[str, ...]) -> Table:
        if len(names) == 1 and not self.export.is_folder:
            return self.sheet_table(names[0], DATA)
        return self._shown(("stack", names), lambda: self._stacked(names, DATA, *names))

    def _stacked(self, sheets: Sequence[str], use: str, *names: str) -> Table:
        export, stacker = self.export, Stacker()
        for sheet in sheets:
            for name, grid in [(sheet, export.grid(sheet)), *export.added.get(sheet, {}).items()]:
                with within(grid.name):
                    if name == sheet:
                        top = self._header_row(grid, use, (name,))
                    else:  # the number of a header's row is that of the first export's
                        top = find_header(grid, self._names, self._is_whole)
                stacker.add(name, with_periods_above(grid, top), top, export.is_folder)
        return Table.below(stacker.finish(export.name, bool(export.added)), 0, use, *names)

    def _header_row(self, grid: Grid, use: str, names: Sequence[str]) -> int:
        own = {name.casefold() for name in names}
        for row in reversed(self._header_rows):
            if row.sheet.casefold() in own or (not row.sheet and use in DATA_USES):
                filled = np.flatnonzero(grid.codes.any(axis=1)).tolist()
                for line in filled:
                    if grid.row_number(line) == int(row.name):
                        return line
                raise InputError(f"row {row.name} is empty, so it cannot be the header")
        return find_header(grid, self._names, self._is_whole)


def trimmed(table: Table, mapping: Mapping, settings: Settings) -> Table:
    """The table as building takes it: with the rows that count, and without totals or headings."""
    with within(table.place):
        table = selected(table, mapping, settings)
        sheet = Sheet(table, mapping, settings)
        if table.use == ITEM_MASTER:  # only the rows of known items are read
            return _with_zones_named(sheet)
        if is_of_several(sheet):
            sheet = Sheet(table := matched(sheet), mapping, settings)
        if table.is_data and mapping.kind == CROSS_TABLE:
            if cross_table.has_periods_down(sheet):
                table = cross_table.turned(Sheet(joined(sheet), mapping, settings))
            sheet = sheet_of(
                _with_total_columns(table, sheet_of(table, mapping, settings)), mapping, settings
            )
            period_columns(sheet, "stock", *cross_table.stock_columns(sheet))
        elif mapping.kind == FORECAST and table.is_data and not sheet.having("date", "month"):
            period_columns(sheet, "demand", patterns(sheet, "demand"))
        table = without_totals(_with_zones_named(sheet), sheet.meanings, sheet.said_to_be_items())
        if table.upright is None:
            table = with_one_size(Sheet(joined(Sheet(table, mapping, settings)), mapping, settings))
        return table


def _with_zones_named(sheet: Sheet) -> Table:
    """The table with each zone under the name that the mapping gives it."""
    rows, column = sheet.mapping.about("zone", sheet.table), sheet.columns.get("zone")
    if column is None or not rows:
        return sheet.table
    cells, index = sheet.table.distinct(column)
    named = zip(cells, value_rows(rows, list(map(text_of, cells))), strict=True)
    return sheet.table.rewritten(column, [row.means if row else cell for cell, row in named], index)


def _with_total_columns(table: Table, sheet: Sheet) -> Table:
    """A cross table, with its columns of totals marked."""
    named = {column for column, row in sheet.meanings.items() if row.role != UNUSED}
    columns = [
        column
        for column, header in enumerate(table.headers)
        if column not in named and total_likeness(header) and not table.blank(column).all()
    ]
    if not columns:
        return table
    lines = [f"{table.grid.turned().line(c)} ({whole_words(table.headers[c])})" for c in columns]
    marked = replace(table, total_columns=frozenset(columns))
    return marked.noted(f"Not counted, as totals: {listed(lines)}.")
