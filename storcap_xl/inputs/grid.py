"""A sheet of cells, stored as codes into its values so that each is parsed once."""

import itertools
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from storcap_xl.inputs.cells import Cell, clean, column_letters
from storcap_xl.inputs.grid_blocks import Blocks, Codes, Lines, check_extent
from storcap_xl.inputs.grid_values import LazyValues, Numbering, distinct_cells, places_with
from storcap_xl.solver.arrays import Flags, Ints

__all__ = ["Codes", "Grid", "check_extent"]

_CHUNK_ROWS = 512  # few enough to be freed before the garbage collector looks at them twice
_WIDE = 256  # cells in a row


def _blocks_of(rows: Iterable[Sequence[object]], numbering: Numbering) -> Blocks:
    blocks = Blocks()
    width = 0

    def without_blank_ends() -> Iterator[Sequence[object]]:
        nonlocal width
        for row in rows:
            if len(row) > _WIDE:
                width = max(width, len(row))
                row = _without_blank_end(row)
            yield row

    remaining = without_blank_ends()
    while chunk := list(itertools.islice(remaining, _CHUNK_ROWS)):
        cells = list(itertools.chain.from_iterable(chunk))
        if bool in set(map(type, cells)):  # True would share 1.0's code
            cells = [clean(cell) if isinstance(cell, bool) else cell for cell in cells]
        blocks.add_rows(numbering.codes(cells), np.fromiter(map(len, chunk), np.int64, len(chunk)))
    blocks.width = max(blocks.width, width)
    return blocks


def _without_blank_end(row: Sequence[object]) -> Sequence[object]:
    """One stray cell makes every row of a live sheet as wide. Counting is quicker than coding."""
    last = row[-1]
    if not isinstance(row, list | tuple) or not (last is None or last == ""):
        return row
    blanks = row.count(last)
    start = row[: len(row) - blanks + _WIDE]
    return start if blanks - start.count(last) == len(row) - len(start) else row


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows and columns are indices into `codes`.

    Long runs of empty lines are left out, so only `address`, `line`, `letters` and `row_number`
    say where a cell is in the sheet. Equal cells may have different codes, but a blank has 0.
    """

    codes: Codes
    values: Sequence[Cell]
    name: str = ""  # of the sheet or file, for messages
    delimiter: str = ""  # of a text file
    transposed: bool = False
    warnings: tuple[str, ...] = ()
    _: KW_ONLY
    total_rows: tuple[int, ...] = ()  # those that the workbook itself declares as totals
    hidden_rows: tuple[int, ...] = ()  # these two have only lines with something in them
    hidden_columns: tuple[int, ...] = ()
    sheet_rows: Lines = field(default_factory=Lines)  # as in the sheet, even in a turned grid
    sheet_columns: Lines = field(default_factory=Lines)

    @classmethod
    def of(cls, rows: Iterable[Sequence[object]], name: str = "", delimiter: str = "") -> "Grid":
        numbering = Numbering()
        blocks = _blocks_of(rows, numbering)
        return cls.of_blocks(blocks, numbering.cells, name, delimiter)

    @classmethod
    def of_blocks(
        cls, blocks: Blocks, values: Sequence[Cell], name: str, delimiter: str = ""
    ) -> "Grid":
        codes, rows, columns = blocks.assembled()
        return cls(codes, values, name, delimiter, sheet_rows=rows, sheet_columns=columns)

    def cell(self, row: int, column: int) -> Cell:
        inside = row < self.codes.shape[0] and column < self.codes.shape[1]
        return self.values[self.codes[row, column]] if inside else None

    def row(self, row: int) -> list[Cell]:
        return [self.values[code] for code in self.codes[row].tolist()]

    def distinct(self, codes: Codes) -> tuple[list[Cell], Codes]:
        """The distinct cells that `codes` stand for, and each code's index among them."""
        if isinstance(self.values, LazyValues):
            return self.values.distinct(codes)
        return distinct_cells(self.values, codes)

    def column(self, column: int, rows: Ints) -> tuple[list[Cell], Codes]:
        """The distinct cells in some rows of a column, and each row's index among them."""
        return self.distinct(self.codes[:, column][rows])

    def rows_equal_to(self, row: int) -> Flags:
        """Which rows repeat `row` cell for cell. It is one of them."""
        rows = np.arange(len(self.codes))
        # Cells that are not made yet have the highest codes, so few rows are left by their turn.
        for column in np.argsort(self.codes.max(axis=0)).tolist():
            codes, code = self.codes[:, column][rows], self.codes[row, column]
            if code == 0:
                rows = rows[codes == 0]
            elif (codes != code).any():
                _, index = self.distinct(codes)
                rows = rows[index == index[(codes == code).argmax()]]
        equal = np.zeros(len(self.codes), dtype=bool)
        equal[rows] = True
        return equal

    def codes_with(self, words: Sequence[str]) -> Ints:
        """The codes of the texts that hold any of `words`, in any case, or start with a star."""
        if isinstance(self.values, LazyValues):
            return self.values.codes_with(words)
        return places_with(self.values, words)

    def with_column(self, column: int, rows: Ints, cells: Sequence[Cell], index: Codes) -> "Grid":
        """The same grid with `cells[index]` in some rows of a column."""
        values, new = self._with_values(cells)
        codes = self.codes.copy(order="F")
        codes[rows, column] = new[index]
        return replace(self, codes=codes, values=values)

    def with_cells(self, cells: dict[tuple[int, int], Cell]) -> "Grid":
        """The same grid with other cells in some places. It grows if they lie outside it."""
        if not cells:
            return self
        rows, columns = np.array(list(cells)).T
        shape = np.maximum(self.codes.shape, (rows.max() + 1, columns.max() + 1))
        check_extent(*shape.tolist())
        codes = np.pad(self.codes, [(0, more) for more in shape - self.codes.shape])
        values, codes[rows, columns] = self._with_values(list(cells.values()))
        return replace(self, codes=codes, values=values)

    def without_columns(self, columns: Collection[int]) -> "Grid":
        """They stay as blanks, so that the others keep their letters."""
        if not columns:
            return self
        codes = self.codes.copy(order="F")
        codes[:, list(columns)] = 0
        return replace(self, codes=codes)

    def _with_values(self, cells: Sequence[Cell]) -> tuple[Sequence[Cell], Codes]:
        """The values with `cells` after them, and the codes of those."""
        added = [cell for cell in dict.fromkeys(cells) if cell is not None]
        code_of = {cell: code for code, cell in enumerate(added, len(self.values))}
        codes = np.array([0 if cell is None else code_of[cell] for cell in cells], dtype=np.int32)
        if isinstance(self.values, LazyValues):
            return self.values.followed_by(added), codes
        return [*self.values, *added], codes

    def turned(self) -> "Grid":
        """Rows become columns, so no row is a declared total any more."""
        return replace(self, codes=self.codes.T, transposed=not self.transposed, total_rows=())

    def letters(self, column: int) -> str:
        """A column's letters in the sheet. The grid must not be turned."""
        return column_letters(int(self.sheet_columns.in_sheet(column)))

    def row_number(self, row: int) -> int:
        """A row's number in the sheet, from 1. The grid must not be turned."""
        return int(self.sheet_rows.in_sheet(row)) + 1

    def address(self, row: int, column: int) -> str:
        if self.transposed:
            row, column = column, row
        return f"{self.letters(column)}{self.row_number(row)}"

    def line(self, row: int) -> str:
        return f"column {self.letters(row)}" if self.transposed else f"row {self.row_number(row)}"
