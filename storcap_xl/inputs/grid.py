"""A sheet of cells, stored as codes into its distinct values so that each is parsed once."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storcap_xl import limits
from storcap_xl.inputs.cells import Cell, clean, column_letters
from storcap_xl.solver.arrays import Flags, Ints

Codes = NDArray[np.int32]

_CHUNK_ROWS = 512  # few enough to be freed before the garbage collector looks at them twice


class Chunk(NamedTuple):
    """Some rows. `values[order]` is all their cells, one row after another."""

    values: Sequence[object]
    lengths: NDArray[np.int64]
    order: Codes | slice = slice(None)


def check_extent(rows: int, columns: int) -> None:
    limits.check_count(
        rows * columns,
        limits.SHEET_CELLS,
        f"cells ({rows:,} rows by {columns:,} columns)",
        "Delete any stray cell far below or beside the data",
    )


def _chunks(rows: Iterator[Sequence[object]], typed: bool) -> Iterator[Chunk]:
    while chunk := list(itertools.islice(rows, _CHUNK_ROWS)):
        cells = list(itertools.chain.from_iterable(chunk))
        if typed and bool in set(map(type, cells)):  # True would share 1.0's code
            cells = [clean(cell) if isinstance(cell, bool) else cell for cell in cells]
        yield Chunk(cells, np.fromiter(map(len, chunk), np.int64, len(chunk)))


def _block(cells: Codes, lengths: NDArray[np.int64], width: int) -> Codes:
    """Rows of `lengths` cells, with blanks after the short ones."""
    if len(cells) == len(lengths) * width:
        return cells.reshape(len(lengths), width)
    block = np.zeros((len(lengths), width), dtype=np.int32)
    block[np.arange(width) < lengths[:, None]] = cells
    return block


@dataclass(frozen=True, eq=False)
class Grid:
    codes: Codes  # 0 is a blank
    values: Sequence[Cell]
    name: str = ""  # of the sheet or file, for messages
    delimiter: str = ""  # of a text file
    transposed: bool = False
    warnings: tuple[str, ...] = ()
    # The rows that the workbook itself declares as totals.
    total_rows: tuple[int, ...] = field(default=(), kw_only=True)

    @classmethod
    def of(cls, rows: Iterable[Sequence[object]], name: str = "", delimiter: str = "") -> "Grid":
        return cls.of_chunks(_chunks(iter(rows), typed=not delimiter), name, delimiter)

    @classmethod
    def of_chunks(cls, chunks: Iterable[Chunk], name: str, delimiter: str) -> "Grid":
        raw: defaultdict[object, int] = defaultdict(itertools.count().__next__)
        raw[""]
        blocks: list[Codes] = []
        height = width = 0
        for cells, lengths, order in chunks:
            height, width = height + len(lengths), max(width, int(lengths.max(initial=0)))
            check_extent(height, width)
            filled = np.fromiter(map(raw.__getitem__, cells), np.int32, len(cells))[order]
            blocks.append(_block(filled, lengths, width))
        distinct: defaultdict[Cell, int] = defaultdict(itertools.count().__next__)
        # Most distinct texts are codes, which need no cleaning.
        cleaned = (
            value if type(value) is str and value.isalnum() else clean(value) for value in raw
        )
        recode = np.fromiter(map(distinct.__getitem__, cleaned), np.int32, len(raw))
        codes = np.zeros((height, width), dtype=np.int32, order="F")  # most work is by column
        top = 0
        for block in blocks:
            codes[top : top + len(block), : block.shape[1]] = recode[block]
            top += len(block)
        return cls(codes, list(distinct), name, delimiter)

    def cell(self, row: int, column: int) -> Cell:
        inside = row < self.codes.shape[0] and column < self.codes.shape[1]
        return self.values[self.codes[row, column]] if inside else None

    def row(self, row: int) -> list[Cell]:
        return [self.values[code] for code in self.codes[row].tolist()]

    def distinct(self, codes: Codes) -> tuple[list[Cell], Codes]:
        """The values that `codes` use, and `codes` renumbered to point into those."""
        used = np.zeros(len(self.values), dtype=bool)
        used[codes] = True
        cells = [self.values[code] for code in np.flatnonzero(used).tolist()]
        return cells, (used.cumsum(dtype=np.int32) - 1)[codes]

    def column(self, column: int, rows: Ints) -> tuple[list[Cell], Codes]:
        """The distinct cells in some rows of a column, and each row's index among them."""
        return self.distinct(self.codes[:, column][rows])

    def rows_equal_to(self, row: int) -> Flags:
        """Which rows repeat `row` cell for cell. It is one of them."""
        return (self.codes == self.codes[row]).all(axis=1)

    def codes_with(self, words: Sequence[str]) -> Ints:
        """The codes of the texts that hold any of `words`, in any case, or start with a star."""
        folded = [word.casefold() for word in words]
        found = [
            code
            for code, cell in enumerate(self.values)
            if isinstance(cell, str)
            and (cell.startswith("*") or any(word in cell.casefold() for word in folded))
        ]
        return np.array(found, dtype=np.int64)

    def with_column(self, column: int, rows: Ints, cells: Sequence[Cell], index: Codes) -> "Grid":
        """The same grid with `cells[index]` in some rows of a column."""
        known = {value: code for code, value in enumerate(self.values)}
        new = np.array([known.setdefault(cell, len(known)) for cell in cells], dtype=np.int32)
        codes = self.codes.copy(order="F")
        codes[rows, column] = new[index]
        return replace(self, codes=codes, values=list(known))

    def with_cells(self, cells: dict[tuple[int, int], Cell]) -> "Grid":
        if not cells:
            return self
        rows, columns = np.array(list(cells)).T
        shape = np.maximum(self.codes.shape, (rows.max() + 1, columns.max() + 1))
        check_extent(*shape.tolist())
        codes = np.pad(self.codes, [(0, more) for more in shape - self.codes.shape])
        known = {value: code for code, value in enumerate(self.values)}
        codes[rows, columns] = [known.setdefault(cell, len(known)) for cell in cells.values()]
        return replace(self, codes=codes, values=list(known))

    def turned(self) -> "Grid":
        return replace(self, codes=self.codes.T, transposed=not self.transposed, total_rows=())

    def letters(self, column: int) -> str:
        """A column's letters in the sheet. The grid must not be turned."""
        return column_letters(column)

    def row_number(self, row: int) -> int:
        """A row's number in the sheet, from 1. The grid must not be turned."""
        return int(row) + 1

    def address(self, row: int, column: int) -> str:
        if self.transposed:
            row, column = column, row
        return f"{self.letters(column)}{self.row_number(row)}"

    def line(self, row: int) -> str:
        return f"column {self.letters(row)}" if self.transposed else f"row {self.row_number(row)}"
