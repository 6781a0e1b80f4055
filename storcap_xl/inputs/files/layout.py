"""How a sheet is laid out for the eye: merged cells and hidden rows."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from storcap_xl import limits
from storcap_xl.inputs.cells import Broken, Cell, listed
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Lines
from storcap_xl.inputs.numbers import readings

_COVERED = Broken("merged, but has another value out of sight (unmerge it, and keep the right one)")
_UNMERGE = "Unmerge the cells, or save the sheet as CSV"


@dataclass
class Layout:
    merges: list[tuple[slice, slice]] = field(default_factory=list)
    hidden: list[slice] = field(default_factory=list)

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if min(height, width) > 0 and height * width > 1:
            self.merges.append((slice(row, row + height), slice(column, column + width)))
            limits.check_count(len(self.merges), limits.MERGES, "merged ranges", _UNMERGE)

    def hide(self, row: int, height: int = 1) -> None:
        self.hidden.append(slice(row, row + height))

    def applied(self, grid: Grid) -> Grid:
        merges = [
            (_in_grid(rows, grid.sheet_rows), _in_grid(columns, grid.sheet_columns))
            for rows, columns in self.merges
        ]
        hidden = [_in_grid(rows, grid.sheet_rows) for rows in self.hidden]
        return _with_hidden_rows_named(_with_merges_filled(grid, merges), hidden)


def _in_grid(span: slice, lines: Lines) -> slice:
    return slice(*lines.in_grid([span.start, span.stop]).tolist()) if lines.has_gaps else span


def is_figure(cell: Cell) -> bool:
    """A number, even one that is written as text, as all are in a web page."""
    if isinstance(cell, str):
        return not all(map(math.isnan, readings(cell)))
    return isinstance(cell, float)


def _with_merges_filled(grid: Grid, merges: list[tuple[slice, slice]]) -> Grid:
    if not merges or not grid.codes.size:
        return grid
    area = sum(grid.codes[merge].size for merge in merges)
    limits.check_count(area, limits.SHEET_CELLS, "merged cells", _UNMERGE)
    codes, covered = grid.codes.copy(order="F"), len(grid.values)
    # A row or a column with no cell of its own only makes its neighbour taller or wider.
    cells_in_row, used_columns = (
        np.count_nonzero(codes, axis=1),
        np.count_nonzero(codes, axis=0) > 0,
    )
    first_column = used_columns.argmax()
    for rows, columns in merges:
        cell = grid.cell(rows.start, columns.start)
        if cell is None:
            continue
        is_banner = columns.start == first_column and cells_in_row[rows.start] == 1
        if is_banner or (isinstance(cell, str) and not is_figure(cell)):
            columns = slice(columns.start, columns.start + 1)
        block = codes[rows, columns]
        code = block[0, 0]
        block[(block != 0) & (block != code)] = covered
        block[(block == 0) & (cells_in_row[rows, None] > 0) & used_columns[columns]] = code
    values = [*grid.values, _COVERED] if codes.max() == covered else grid.values
    return replace(grid, codes=codes, values=values)


def _with_hidden_rows_named(grid: Grid, hidden: list[slice]) -> Grid:
    if not hidden:
        return grid
    is_hidden = np.zeros(len(grid.codes), dtype=bool)
    for span in hidden:
        is_hidden[span] = True
    rows = grid.sheet_rows.in_sheet(np.flatnonzero(is_hidden & grid.codes.any(axis=1))) + 1
    if not len(rows):
        return grid
    breaks = np.diff(rows) > 1
    runs = zip(rows[np.append(True, breaks)], rows[np.append(breaks, True)], strict=True)
    named = listed([f"{first} to {last}" if last > first else f"{first}" for first, last in runs])
    if len(rows) == 1:
        fact = f"Row {named} of {grid.name} is hidden, but was counted: to leave it out, delete it"
    else:
        fact = (
            f"{len(rows):,} rows of {grid.name} are hidden ({named}), but were counted: to leave "
            "them out, delete them"
        )
    warning = f"{fact} or choose rows with --where HEADER=VALUE."
    return replace(grid, warnings=(*grid.warnings, warning))
