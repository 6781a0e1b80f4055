"""How a sheet is laid out for the eye: merged cells, and hidden rows and columns."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from storcap_xl import limits
from storcap_xl.inputs.cells import Broken, Cell
from storcap_xl.inputs.grid import Codes, Grid
from storcap_xl.inputs.grid_blocks import Lines
from storcap_xl.inputs.numbers import readings

_COVERED = Broken("merged, but has another value out of sight (unmerge it, and keep the right one)")
_UNMERGE = "Unmerge the cells, or save the sheet as CSV"


@dataclass
class Layout:
    merges: list[tuple[slice, slice]] = field(default_factory=list)
    hidden: list[slice] = field(default_factory=list)
    hidden_columns: list[slice] = field(default_factory=list)

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if min(height, width) > 0 and height * width > 1:
            self.merges.append((slice(row, row + height), slice(column, column + width)))
            limits.check_count(len(self.merges), limits.MERGES, "merged ranges", _UNMERGE)

    def hide(self, row: int, height: int = 1) -> None:
        self.hidden.append(slice(row, row + height))

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.append(slice(first, last + 1))

    def applied(self, grid: Grid) -> Grid:
        merges = [
            (_in_grid(rows, grid.sheet_rows), _in_grid(columns, grid.sheet_columns))
            for rows, columns in self.merges
        ]
        grid = _with_merges_filled(grid, merges)
        return replace(
            grid,
            hidden_rows=_filled_among(self.hidden, grid.sheet_rows, grid.codes),
            hidden_columns=_filled_among(self.hidden_columns, grid.sheet_columns, grid.codes.T),
        )


def _filled_among(spans: list[slice], lines: Lines, codes: Codes) -> tuple[int, ...]:
    """The rows of `codes` that are in any span, and hold something."""
    if not spans:
        return ()
    is_among = np.zeros(len(codes), dtype=bool)
    for span in spans:
        is_among[_in_grid(span, lines)] = True
    return tuple(np.flatnonzero(is_among & codes.any(axis=1)).tolist())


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
