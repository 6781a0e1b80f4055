"""The arguments of a cell function: ranges, single cells, or their likes from Python."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Broken, Cell, clean, shown, text_of
from storcap_xl.inputs.frames import body_of, cells_in, headers_of, is_pandas, table_of
from storcap_xl.inputs.grid import check_extent
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.total_labels import SURELY, total_likeness
from storcap_xl.inputs.numbers import not_a_number, read_numbers, two_readings
from storcap_xl.solver.arrays import Floats, as_amounts
from storcap_xl.solver.classing import Classes
from storcap_xl.solver.history.past import History
from storcap_xl.solver.problem import Bounds, Model

_ROW_TYPES = {list, tuple}
# A first row of these is an item whose figure is missing, not a header.
_PLACEHOLDERS = {
    "true",
    "false",
    "n/a",
    "na",
    "nan",
    "inf",
    "null",
    "none",
    "tbd",
    "tbc",
    "unknown",
}


@frozen
class Block:
    """A range as numbers, row for row: NaN for a blank, and for the header if there is one."""

    values: Floats
    header_row: int | None
    header: list[Cell]

    @property
    def filled_rows(self) -> int:
        """Up to the last row that holds a number."""
        filled = np.flatnonzero(~np.isnan(self.values.ravel()))
        return int(filled[-1]) // self.values.shape[1] + 1 if len(filled) else 0


class Range:
    """One argument. Its methods read it in the way that the function needs, or refuse it by name."""

    def __init__(self, name: str, value: Any) -> None:
        self.name, self.raw = name, value
        # A frame's rows leave out its headers, so that they line up with a Series or a list.
        self._headers = headers_of(value, name) if is_pandas(value) else None
        if is_pandas(value):
            value = body_of(value)
        elif is_pandas(value, "Series") or is_pandas(value, "Index"):
            value = cells_in(value)
        if hasattr(value, "tolist"):
            value = value.tolist()
        if not isinstance(value, list | tuple | range):
            self.rows: Sequence[Sequence[Any]] = [[value]]
        elif len(value) and set(map(type, value)) <= _ROW_TYPES:
            self.rows = cast("Sequence[Sequence[Any]]", value)
        else:  # a flat list is a column
            rows = [row.tolist() if hasattr(row, "tolist") else row for row in value] or [None]
            self.rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
        widths = set(map(len, self.rows))
        self.width = max(*widths, 1)
        check_extent(len(self.rows), self.width)
        if widths != {self.width}:
            if len(widths - {0}) > 1:
                raise InputError(f"{name} must have the same number of cells in every row")
            self.rows = [row or [None] * self.width for row in self.rows]

    @property
    def table(self) -> Sequence[Sequence[Any]]:
        """The rows of an argument that is read by its headers."""
        return table_of(self.raw, self.name).tolist() if is_pandas(self.raw) else self.rows

    @property
    def single(self) -> bool:
        return len(self.rows) == 1 == self.width

    @property
    def blank(self) -> bool:
        return all(clean(cell) is None for row in self.rows for cell in row)

    def cell(self) -> Cell:
        if not self.single:
            raise InputError(f"{self.name} must be one cell, not {len(self.rows)} by {self.width}")
        return clean(self.rows[0][0])

    def optional_number(self) -> float | None:
        cell = self.cell()
        if cell is None or isinstance(cell, float):
            return cell
        numbers = read_numbers([cell])
        if math.isnan(numbers.values[0]) or numbers.ambiguous[0]:
            state = two_readings(cell) if numbers.ambiguous[0] else not_a_number(cell)
            raise InputError(f"{self.name} is {state}. Enter a number")
        return float(numbers.values[0])

    def number(self, default: float | None = None) -> float:
        """A blank is `default`, and refused where there is none: never 0."""
        number = self.optional_number()
        if number is not None:
            return number
        if default is None:
            raise InputError(f"{self.name} is blank. Enter a number")
        return default

    def whole(self) -> int:
        number = self.number()
        if number % 1:
            raise OutOfRangeError(f"{self.name} is {number:g}, but must be a whole number")
        return int(number)

    def text(self, default: str = "") -> str:
        cell = self.cell()
        if isinstance(cell, Broken):
            raise InputError(f"{self.name} is {shown(cell)}. Mend that cell")
        return text_of(cell) or default

    def model(self) -> Model:
        return Model.named(self.text("normal"))

    def as_column(self) -> "Range":
        if self.width == 1:
            return self
        if len(self.rows) > 1:
            raise InputError(f"{self.name} must be one column or one row, not {self.width} columns")
        return Range(self.name, [[cell] for cell in self.rows[0]])

    def block(self) -> Block:
        cells = list(itertools.chain.from_iterable(self.rows))
        nan = math.nan
        values = np.fromiter([c if type(c) is float else nan for c in cells], float, len(cells))
        # Error codes are negative, so anything but a plain amount gets a closer look.
        odd = np.flatnonzero(~((values >= 0) & (values < math.inf)))
        others = {i: cells[i] for i in odd.tolist() if cells[i] is not None}
        whole = [i for i, cell in others.items() if type(cell) is int and 0 <= cell < 1 << 60]
        values[odd] = nan
        values[whole] = [others.pop(i) for i in whole]
        read: dict[int, Cell] = {
            i: cell for i, raw in others.items() if (cell := clean(raw)) is not None
        }
        header_row, header = None, self._headers or []
        if read and self._headers is None:
            header_row, header = self._header(values, read)
        if header_row is not None:
            read = {i: cell for i, cell in read.items() if i // self.width != header_row}
        if read:
            values[list(read)] = self._numbers(read)
        return Block(values.reshape(-1, self.width), header_row, header)

    def _header(self, values: Floats, read: dict[int, Cell]) -> tuple[int | None, list[Cell]]:
        """The first row with anything in it, if it is all words."""
        row = next(iter(read)) // self.width
        cells = [clean(cell) for cell in self.rows[row]]
        words = [cell for cell in cells if cell is not None]
        is_header = (
            np.isnan(values[: row * self.width]).all()
            and all(isinstance(cell, str) and cell[0].isalpha() for cell in words)
            and not _PLACEHOLDERS & {str(word).casefold() for word in words}
            and read_numbers(words).unreadable.all()
        )
        return (row, cells) if is_header else (None, [])

    def _numbers(self, read: dict[int, Cell]) -> Floats:
        numbers = read_numbers(list(read.values()))
        wrong = numbers.unreadable | numbers.ambiguous
        if wrong.any():
            first = int(wrong.argmax())
            index, cell = list(read.items())[first]
            state = two_readings(cell) if numbers.ambiguous[first] else not_a_number(cell)
            row, column = divmod(index, self.width)
            where = f"row {row + 1}" + (f", column {column + 1}" if self.width > 2 else "")
            raise InputError(f"{self.name} {where}: a cell is {state}. Enter a number")
        return numbers.values

    def bounds(self) -> Bounds:
        """Blank and header rows stay as items with no stock, so that rows keep their numbers."""
        if self.width > 2:
            raise InputError(
                f"{self.name} has {self.width} columns. Give two (min, max) or one (max), "
                "with a row an item"
            )
        block = self.block()
        for header, fitting in zip(
            block.header[::-1], (["max"], ["min", "safety_stock"]), strict=False
        ):
            if role_of(text_of(header))[0] in {"item", "demand", "min", "max"} - set(fitting):
                raise InputError(
                    f"{self.name} has the header '{header}' where the {fitting[0]} belongs. "
                    "Give two columns (min, max) or one (max)"
                )
        values = block.values[: block.filled_rows]
        blank = np.isnan(values)
        if blank.any():
            lonely = blank[:, -1] & ~blank[:, 0]
            if lonely.any():
                raise InputError(f"{self.name} row {lonely.argmax() + 1}: max is blank. Fill it in")
            values = np.where(blank, 0, values)
        return Bounds(values[:, 0] if self.width == 2 else 0, values[:, -1])

    def history(self) -> History:
        """Wholly blank rows are not periods. Columns keep their places, for the sake of labels."""
        block = self.block()
        for header in block.header:
            if role_of(text_of(header))[0] == "date" or (
                self.width > 1 and total_likeness(header) == SURELY
            ):
                raise InputError(
                    f"{self.name} includes the column '{header}'. Select the items' columns only"
                )
        blank = np.isnan(block.values)
        if blank.all():
            raise InputError(f"{self.name} is blank. Give a row a period and a column an item")
        levels = as_amounts(np.where(blank, 0, block.values), self.name)
        levels = levels[~blank.all(axis=1)]
        steps = np.diff(levels[:, 0])
        # Dates reach a formula as numbers around 45,000, and would pass for stock.
        dated = (
            len(steps) > 2
            and 35_000 < levels[0, 0] < 55_000
            and 0 < steps.min() <= steps.max() <= 31
        )
        if dated and self.width > 1:
            raise InputError(
                f"{self.name} seems to start with a column of dates. Select the items only"
            )
        return History(levels)

    def per_row(self, rows: int, of: str) -> Floats:
        """One number for all rows, or one for each; NaN where blank."""
        if self.single:
            number = self.optional_number()
            return np.full(rows, math.nan if number is None else number)
        block = self.as_column().block()
        if len(block.values) < rows or block.filled_rows > rows:
            raise InputError(f"{self.name} must be one cell, or have a cell for each row of {of}")
        return block.values[:rows, 0]

    def shares(self) -> Floats:
        values = self.as_column().block().values
        return values[~np.isnan(values)]

    def classes(self, items: int, places: int) -> Classes:
        """A count, shares, or labels for a range of `places` rows whose first `items` are in use."""
        if self.single and not (items == 1 and isinstance(self.cell(), str)):
            return self.whole()
        rows = self.as_column().rows
        cells = [None if row[0] is None else clean(row[0]) for row in rows]
        filled = [(row, cell) for row, cell in enumerate(cells) if cell is not None]
        for row, cell in filled:
            if isinstance(cell, Broken):
                raise InputError(f"{self.name} row {row + 1}: a cell is {shown(cell)}. Mend it")
        if not filled:
            raise InputError(
                f"{self.name} is blank. Give a count, shares, or a label for each item"
            )
        aligned = len(cells) == places or filled[-1][0] + 1 == items
        if len(filled) <= limits.CLASSES + 1:
            numbers = read_numbers([cell for _, cell in filled]).values
            numbers = numbers[int(np.isnan(numbers[0])) :]  # past a header
            fractions = (numbers % 1 > 0).any() and (numbers <= 1).all()
            if len(numbers) and not np.isnan(numbers).any() and (fractions or not aligned):
                return numbers.tolist()
        if not aligned:
            raise InputError(
                f"{self.name} has {len(cells)} labels for {places} rows. Select the same rows in both"
            )
        return [text_of(cell) for cell in cells[:items]]
