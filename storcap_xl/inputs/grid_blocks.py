"""Putting a sheet's cells together, without the long runs of empty rows and columns.

A stray cell in the far corner then costs a few lines, and not the billions of cells before it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from storcap_xl import limits
from storcap_xl.solver.arrays import Ints

Codes = NDArray[np.int32]

_TRIM = "Delete what lies below or beside the data, and the columns that are not needed"


def check_extent(rows: int, columns: int) -> None:
    limits.check_count(
        rows * columns,
        limits.SHEET_CELLS,
        f"cells ({rows:,} rows by {columns:,} columns)",
        _TRIM,
    )


class Lines:
    """Which of a sheet's rows, or of its columns, a grid has. All are counted from 0.

    >>> lines = Lines.around([0, 1, 500], longest_run=10)
    >>> lines.in_sheet(np.arange(5)).tolist(), int(lines.in_grid(500))
    ([0, 1, 2, 499, 500], 4)
    """

    def __init__(self, starts: ArrayLike = (), stops: ArrayLike = ()) -> None:
        """The lines from each of `starts` up to its stop are left out."""
        self._starts = np.append(0, starts).astype(np.int64)
        self._stops = np.append(0, stops).astype(np.int64)
        self._left_out = np.cumsum(self._stops - self._starts)
        self._resumes = self._stops - self._left_out

    @classmethod
    def around(cls, used: ArrayLike, longest_run: int, count: int = 0) -> "Lines":
        """Of a longer run of unused lines, only the first and the last are kept."""
        marks = np.concatenate([[-1], used, [count]], dtype=np.int64, casting="unsafe")
        marks.sort(kind="stable")
        before = np.flatnonzero(np.diff(marks) > longest_run + 1)
        return cls(marks[before] + 2, marks[before + 1] - 1)

    @property
    def has_gaps(self) -> bool:
        return len(self._starts) > 1

    def in_sheet(self, lines: ArrayLike) -> Ints:
        gap = self._resumes[1:].searchsorted(lines, side="right")
        return np.add(lines, self._left_out[gap])

    def in_grid(self, lines: ArrayLike) -> Ints:
        """A line that is left out goes to the last of its run, which is as empty."""
        if not self.has_gaps:
            return np.asarray(lines)
        gap = self._starts[1:].searchsorted(lines, side="right")
        return np.maximum(lines, self._stops[gap]) - self._left_out[gap]


class Block(NamedTuple):
    """Some cells of a sheet. Each row and column that it names has a cell that is not blank.

    `codes` is either a table of `rows` by `columns`, or a list with a row and a column for each.
    """

    rows: Ints
    columns: Ints
    codes: Codes

    @classmethod
    def of_rows(cls, top: int, codes: Codes, lengths: Ints) -> "Block":
        """From the codes of one row after another, each row having one of `lengths`."""
        filled = np.count_nonzero(codes)
        if 4 * filled > len(codes) and lengths.min() == lengths.max():
            table = codes.reshape(len(lengths), -1)
            rows, columns = np.arange(table.shape[0]), np.arange(table.shape[1])
            if filled < len(codes):
                table = np.asfortranarray(table)
                rows, columns = rows[table.any(axis=1)], columns[table.any(axis=0)]
                table = table[:, columns][rows]
            return cls(top + rows, columns, table)
        places = np.flatnonzero(codes)
        ends = lengths.cumsum()
        rows = ends.searchsorted(places, side="right")
        return cls(top + rows, places - (ends - lengths)[rows], codes[places])


class Blocks:
    """A sheet's cells as they are read. Its height and width count blank cells too."""

    def __init__(self) -> None:
        self.parts: list[Block] = []
        self.height = self.width = self._filled = 0

    def add_rows(self, codes: Codes, lengths: Ints) -> None:
        self.parts.append(Block.of_rows(self.height, codes, lengths))
        self.height += len(lengths)
        self.width = max(self.width, int(lengths.max(initial=0)))
        self._filled += self.parts[-1].codes.size
        limits.check_count(self._filled, limits.SHEET_CELLS, "cells", _TRIM)

    def add_table(self, rows: Ints, columns: Ints, codes: Codes) -> None:
        """With the sheet's row for each of its rows, and likewise for its columns."""
        down, across = codes.any(axis=1), codes.any(axis=0)
        if down.all() and across.all():
            self.parts += [Block(rows, columns, codes)] if codes.size else []
        elif down.any():
            self.parts.append(Block(rows[down], columns[across], codes[:, across][down]))
        self.height = max(self.height, int(rows.max(initial=-1)) + 1)
        self.width = max(self.width, int(columns.max(initial=-1)) + 1)

    def assembled(self) -> tuple[Codes, Lines, Lines]:
        """The table of codes, and which of the sheet's rows and columns it has."""
        used_rows = _joined([part.rows for part in self.parts])
        used_columns = _joined([np.unique(part.columns) for part in self.parts])
        rows = Lines.around(used_rows, limits.EMPTY_ROWS_KEPT, self.height)
        columns = Lines.around(used_columns, limits.EMPTY_COLUMNS_KEPT, self.width)
        shape = int(rows.in_grid(self.height)), int(columns.in_grid(self.width))
        check_extent(*shape)
        codes = np.zeros(shape, dtype=np.int32, order="F")  # most work is by column
        for part in self.parts:
            down, across = rows.in_grid(part.rows), columns.in_grid(part.columns)
            if part.codes.ndim == 1:
                codes[down, across] = part.codes
            elif down[-1] - down[0] == len(down) - 1:
                codes[down[0] : down[-1] + 1, across] = part.codes
            else:
                codes[np.ix_(down, across)] = part.codes
        return codes, rows, columns


def _joined(arrays: Sequence[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, dtype=np.int64), *arrays])
