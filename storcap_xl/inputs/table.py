"""The table in a sheet: its header, the rows below it, and what their values are like."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, all_quoted, is_missing, quoted, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.grid import Codes, Grid
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import DATA, DATA_USES
from storcap_xl.inputs.words import name_key, simplified
from storcap_xl.solver.arrays import Flags, Floats, Ints

T = TypeVar("T")

FEW = 12  # a column with more values than this is no status or kind of row
_SAMPLED_ROWS, _SAMPLED_VALUES = 2000, 60


class Kind(Enum):
    BLANK = "blank"
    NUMBERS = "numbers"
    DATES = "dates"
    WORDS = "words"


@frozen
class LeftOut:
    reason: str
    rows: int
    where: str


@dataclass(frozen=True, eq=False)
class Table:
    """A row is addressed by its place among `rows`, and a column as in the grid."""

    grid: Grid
    header_row: int
    rows: Ints
    use: str = DATA  # one of `SHEET_USES`
    names: tuple[str, ...] = ()  # by which a mapping's Sheet may call it; the first is written
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[str, ...] = ()
    total_columns: frozenset[int] = frozenset()  # of a cross table
    upright: "Table | None" = None  # the table as the user sees it, if this one is turned
    _memory: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def below(cls, grid: Grid, header_row: int, use: str = DATA, *names: str) -> "Table":
        """Empty rows, and rows that repeat the header, are no part of it."""
        is_data = grid.codes.any(axis=1) & ~grid.rows_equal_to(header_row)
        is_data[:header_row] = False
        if not is_data.any():
            raise Unfit(f"there is no data below the header in {grid.line(header_row)}")
        return cls(grid, header_row, np.flatnonzero(is_data), use, names, notes=grid.warnings)

    def __len__(self) -> int:
        return len(self.rows)

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        """The result of `work`, done once. Each answer to a question reads the table again."""
        if key not in self._memory:
            self._memory[key] = work()
        return self._memory[key]

    @cached_property
    def headers(self) -> list[str]:
        return [text_of(cell) for cell in self.grid.row(self.header_row)]

    @property
    def is_data(self) -> bool:
        """Whether it is the main table or one of them, and not one that goes with it."""
        return self.use in DATA_USES

    @property
    def place(self) -> str:
        """How a message about a table that goes with the main one starts; empty for the main one."""
        if self.use == DATA:
            return ""
        what = {"in": "receipts", "out": "issues", "item master": "item master"}
        return f"its {what.get(self.use, f'{self.use} stock')} in {self.grid.name}"

    def cell(self, row: int, column: int) -> Cell:
        return self.grid.cell(self.rows[row], column)

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))

    def address(self, row: int, column: int) -> str:
        return self.grid.address(self.rows[row], column)

    def line(self, row: int) -> str:
        return self.grid.line(self.rows[row])

    def label(self, column: int) -> str:
        """What names a column in a mapping: its header, or its letter where that is unclear."""
        header = self.headers[column]
        if (
            self._header_counts[simplified(header)] == 1
            and simplified(header)
            and "=" not in header
        ):
            return header
        return self.grid.turned().line(column)

    @cached_property
    def _header_counts(self) -> Counter[str]:
        return Counter(map(simplified, self.headers))

    def title(self, column: int) -> str:
        """What names a column in a sentence."""
        label = self.label(column)
        return quoted(label) if label == self.headers[column] else label

    def inventory(self) -> str:
        return "The headers are: " + all_quoted(filter(None, self.headers))

    def columns_called(self, name: str) -> list[int]:
        """The columns with this header, or else with one like it, or else "column C"."""
        for spelling in (str.strip, str.casefold, simplified):
            if spelling(name) and (found := self._spelled(spelling).get(spelling(name))):
                return found
        if is_letter(name):
            turned = self.grid.turned()
            columns = range(len(self.headers))
            return [c for c in columns if turned.line(c).casefold() == name.casefold()]
        return []

    def _spelled(self, spelling: Callable[[str], str]) -> dict[str, list[int]]:
        def by_spelling() -> dict[str, list[int]]:
            found: dict[str, list[int]] = {}
            for column, header in enumerate(self.headers):
                found.setdefault(spelling(header), []).append(column)
            return found

        return self.remembered(spelling, by_spelling)

    def distinct(self, column: int) -> tuple[list[Cell], Codes]:
        """The values in a column, and each row's place among them."""
        return self.remembered(
            ("distinct", column), lambda: self.grid.distinct(self.grid_codes(column))
        )

    def grid_codes(self, column: int) -> Codes:
        """A column's codes in the grid. Equal cells may differ in them, but a blank has 0."""
        first, last = self.rows[0], self.rows[-1]
        if last - first + 1 == len(self):  # as in most long exports, where a copy would be slow
            return self.grid.codes[first : last + 1, column]
        return self.grid.codes[:, column][self.rows]

    def distinct_in(self, columns: Sequence[int]) -> tuple[list[Cell], Codes]:
        """The values in several columns, and each cell's place among them."""
        if len(columns) == 1:
            cells, index = self.distinct(columns[0])
            return cells, index[:, None]
        return self.grid.distinct(self.grid.codes[:, columns][self.rows])

    def codes(self, column: int) -> Codes:
        """A number for each row, equal where the cells are."""
        return self.distinct(column)[1]

    def item_numbers(self, column: int | None) -> Ints:
        """A number for each row's item, however it is spelt. Without a column, all are one item."""
        if column is None:
            return np.zeros(len(self), dtype=np.int64)
        cells, index = self.distinct(column)
        keys = [name_key(text_of(cell)) for cell in cells]
        return np.unique(keys, return_inverse=True)[1][index]

    def texts(self, column: int) -> list[str]:
        cells, index = self.distinct(column)
        return np.array([text_of(cell) for cell in cells], dtype=object)[index].tolist()

    def blank(self, column: int) -> Flags:
        return self.remembered(("blank", column), lambda: self.grid_codes(column) == 0)

    def sample(self, column: int) -> list[Cell]:
        """Some of a column's distinct values, from all over it."""

        def take() -> list[Cell]:
            rows = self.rows[:: len(self) // _SAMPLED_ROWS + 1]
            if not self.grid.codes[rows, column].any():
                rows = self.rows[~self.blank(column)][:_SAMPLED_ROWS]
            cells: list[Cell] = [c for c in self.grid.column(column, rows)[0] if c is not None]
            return cells[:: len(cells) // _SAMPLED_VALUES + 1]

        return self.remembered(("sample", column), take)

    def is_varied(self, column: int) -> bool:
        """Whether a column has hundreds of values, so that to look at them all may be slow."""
        return self._sampled_variety(column)[0] > 200

    def seldom_repeats(self, column: int) -> bool:
        """Whether nearly every row has a value of its own, as under document numbers."""
        values, rows = self._sampled_variety(column)
        return values > 0.95 * rows

    def numbers_its_rows(self, column: int) -> bool:
        """Whether a column has a number for each row, with hardly a gap, in whatever order."""
        if self.kind(column) is not Kind.NUMBERS or not self.seldom_repeats(column):
            return False
        rows = self.rows[:: len(self) // _SAMPLED_ROWS + 1]
        numbers = read_numbers(self.grid.column(column, rows)[0]).values
        return len(numbers) == len(rows) and bool(
            0.9 * len(self) - 1 <= np.ptp(numbers) < len(self)
        )

    def _sampled_variety(self, column: int) -> tuple[int, int]:
        rows = self.rows[:: len(self) // _SAMPLED_ROWS + 1]
        count = self.remembered(("variety", column), lambda: len(self.grid.column(column, rows)[0]))
        return count, len(rows)

    def kind(self, column: int) -> Kind:
        return self.remembered(("kind", column), lambda: _kind_of(self.sample(column)))

    def has_negatives(self, column: int) -> bool:
        return bool((read_numbers(self.distinct(column)[0]).values < 0).any())

    def hidden(self) -> Flags:
        """Which rows a filter, or the user, has hidden."""
        return np.isin(self.rows, () if self.grid.transposed else self.grid.hidden_rows)

    def repeats(self, column: int) -> bool:
        return len(self.distinct(column)[0]) < len(self)

    def common_values(self, column: int) -> list[str]:
        """A column's values, the commonest first."""
        cells, index = self.distinct(column)
        commonest = np.argsort(-np.bincount(index), kind="stable")
        return [text_of(cells[place]) for place in commonest if cells[place] is not None]

    def few_values(self, column: int) -> list[str]:
        """As `common_values`, but none if the column has more than a few."""
        if len(self.sample(column)) > FEW:
            return []
        values = self.common_values(column)
        return values if len(values) <= FEW else []

    def kinds_of_row(self, column: int) -> list[str]:
        """As `few_values`, with an empty text for any blanks: a flag is often an X or nothing."""
        values = self.few_values(column)
        return [*values, ""] if values and self.blank(column).any() else values

    def glance(self, column: int, decimal: str | None = None) -> Floats:
        """A column's numbers, with NaN for anything else."""

        def read() -> Floats:
            cells, index = self.distinct(column)
            return read_numbers(cells, decimal).values[index]

        return self.remembered(("glance", column, decimal), read)

    def first_rows(self, count: int) -> "Table":
        """The top of the table, for a look that all of it would make slow."""
        if len(self) <= count:
            return self
        return self.remembered(("first", count), lambda: replace(self, rows=self.rows[:count]))

    def without(self, rows: Flags, reason: str) -> "Table":
        """The table less some rows, which it counts under `reason`."""
        if not rows.any():
            return self
        group = self.group_left_out(np.flatnonzero(rows).tolist(), reason)
        return replace(self, rows=self.rows[~rows], left_out=(*self.left_out, group))

    def group_left_out(self, rows: list[int], reason: str) -> LeftOut:
        where = ", ".join(map(self.line, rows[:5]))
        if len(rows) > 5:
            where += f" and {len(rows) - 5:,} more"
        return LeftOut(reason, len(rows), where)

    def noted(self, *notes: str) -> "Table":
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    def rewritten(self, column: int, cells: Sequence[Cell], index: Codes) -> "Table":
        """The table with `cells[index]` in a column's place."""
        return replace(self, grid=self.grid.with_column(column, self.rows, cells, index))


def is_letter(name: str) -> bool:
    """Whether a name is like "column C"; or like "row 3", which a turned table has instead."""
    return bool(re.fullmatch(r"column [A-Z]{1,3}|row \d+", name, re.IGNORECASE))


def _kind_of(cells: Sequence[Cell]) -> Kind:
    """What most of these cells are."""
    filled = [cell for cell in cells if not is_missing(cell)]
    if not filled:
        return Kind.BLANK
    unreadable = read_numbers(filled).unreadable
    if unreadable.mean() <= 0.5:
        return Kind.NUMBERS
    found = [
        meanings(cell) for cell, no_number in zip(filled, unreadable, strict=True) if no_number
    ]
    units = [meaning[0] for meaning in found if meaning and meaning[0] is not Unit.NUMBER]
    # One month's name may be chance: "Out" is October in Portuguese.
    dates = len(units) if units != [Unit.MONTH_NAME] else 0
    return Kind.DATES if 2 * dates >= len(found) else Kind.WORDS
