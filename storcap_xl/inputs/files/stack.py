"""The rows of several files or sheets under one header, with the dates that their names hold."""

import bisect
import re
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.grid import Codes, Grid, check_extent
from storcap_xl.inputs.words import simplified
from storcap_xl.solver.arrays import Ints

FILE_DATE = "File date"
_DATES_IN_NAMES = [
    re.compile(rf"(?<!\d)({pattern})(?!\d)", re.IGNORECASE)
    for pattern in (
        r"(?:19|20)\d\d[-_. ]\d\d?[-_. ]\d\d?",
        r"\d\d?[-_. ]\d\d?[-_. ](?:19|20)\d\d",
        r"(?:19|20)\d\d[01]\d[0-3]\d(?=\d{4}(?!\d)|\d{6}(?!\d))?",
        r"\d\d?[-_. ]?[^\W\d_]{3,10}[-_. ]?(?:19|20)\d\d",
        r"\d\d[-_.]\d\d[-_.]\d\d",
        r"(?:19|20)\d\d[-_. ]?(?:w|kw|q)?\d\d?",
        r"[^\W\d_]{3,10}[-_. ]?(?:19|20)\d\d",
        r"\d\d[-_.](?:19|20)\d\d",
    )
]


def date_in_name(stem: str) -> str | None:
    """
    >>> [date_in_name(n) for n in ("stock_2026-03-01", "dc2 20260301_0600", "01032026", "final")]
    ['2026-03-01', '20260301', '01-03-2026', None]
    """
    stem = re.sub(r"(?<!\d)((?:19|20)\d{6})\d{4}(\d\d)?(?!\d)", r"\1", stem)  # without its time
    for pattern in _DATES_IN_NAMES:
        for found in pattern.finditer(stem):
            meaning = meanings(text := found[1].replace("_", "-"))
            if meaning and (meaning[0] is not Unit.NUMBER or len(text) >= 6):
                return text
    year_last = re.search(r"(?<!\d)(\d\d)(\d\d)((?:19|20)\d\d)(?!\d)", stem)
    return "-".join(year_last.groups()) if year_last else None


@frozen
class Part:
    """One file's or sheet's share of a stack."""

    name: str
    top: int  # its first row in the stack
    first_row: int  # and in its own grid
    columns: dict[int, int]  # its own column for each of the stack's
    addresses: Grid  # its own grid, emptied of cells


@dataclass(frozen=True, eq=False)
class Stack(Grid):
    """Addresses are those in the files."""

    parts: tuple[Part, ...] = ()
    has_file_dates: bool = False  # whether its first column has the dates in the parts' names
    undated: tuple[str, ...] = ()  # the names that have no date
    is_one_sheet: bool = False  # whether the parts lie on one, so that a row keeps its number

    def parts_of(self, rows: Ints) -> Ints:
        """Each row's place among the parts."""
        return np.searchsorted([part.top for part in self.parts], rows, side="right") - 1

    def _part(self, row: int) -> tuple[Part, int]:
        part = self.parts[max(bisect.bisect(self.parts, row, key=lambda p: p.top) - 1, 0)]
        return part, part.first_row + row - part.top

    def address(self, row: int, column: int) -> str:
        if self.transposed:
            row, column = column, row
        part, own_row = self._part(row)
        if column not in part.columns:
            return f"{part.name} (which lacks that column)"
        return f"{part.addresses.address(own_row, part.columns[column])} of {part.name}"

    def row_number(self, row: int) -> int:
        if not self.is_one_sheet:
            return super().row_number(row)
        part, own_row = self._part(row)
        return part.addresses.row_number(own_row)

    def line(self, row: int) -> str:
        if self.transposed:
            return super().line(row)
        part, own_row = self._part(row)
        return f"{part.name} {part.addresses.line(own_row)}"


def _header_key(cell: Cell) -> str:
    """A date is the same header however it is spelt."""
    unit, keys = meanings(cell) or (Unit.NUMBER, {})
    dates = set(keys.values())
    if unit is Unit.NUMBER or len(dates) != 1:
        return simplified(text_of(cell))
    return f"{unit.value} {min(dates)}"


class Stacker:
    """Takes one grid after another, so that only the codes of each are kept."""

    def __init__(self) -> None:
        self._values: dict[Cell, int] = {None: 0}
        self._headers: dict[tuple[str, int], Cell] = {}
        self._blocks: list[Codes] = []
        self._parts: list[Part] = []
        self._dates: list[str | None] = []
        self._warnings: list[str] = []
        self._delimiters: set[str] = set()
        self._total_rows: list[int] = []
        self._hidden_rows: list[int] = []
        self._hidden_columns: set[int] = set()  # in any part
        self._height = 1

    def _code(self, cell: Cell) -> int:
        return self._values.setdefault(cell, len(self._values))

    def add(self, name: str, grid: Grid, header_row: int, is_file: bool) -> None:
        """Columns with one header are one column, wherever they stand in each grid."""
        keys: list[tuple[str, int]] = []
        for cell in grid.row(header_row):
            header = _header_key(cell)
            keys.append((header, sum(key[0] == header for key in keys)))
            self._headers.setdefault(keys[-1], cell)
        places = {key: place for place, key in enumerate(self._headers)}
        first_row = header_row + 1
        rows = grid.codes[first_row:]
        if not rows.any():
            self._warnings.append(f"{grid.name} has no rows, and was left out as missing data.")
        check_extent(self._height + len(rows), len(self._headers) + 1)
        cells, index = grid.distinct(rows)
        self._blocks.append(np.array([self._code(cell) for cell in cells], np.int32)[index])
        columns = {places[key]: own for own, key in enumerate(keys)}
        self._hidden_columns.update(places[keys[own]] for own in grid.hidden_columns)
        addresses = replace(grid, codes=grid.codes[:0].copy(), values=[None])
        self._parts.append(Part(name, self._height, first_row, columns, addresses))
        self._dates.append(date_in_name(PurePath(name).stem if is_file else name))
        shift = self._height - first_row
        self._total_rows += [row + shift for row in grid.total_rows if row >= first_row]
        self._hidden_rows += [row + shift for row in grid.hidden_rows if row >= first_row]
        self._height += len(rows)
        self._warnings += grid.warnings
        self._delimiters.add(grid.delimiter)

    def finish(self, name: str, is_one_sheet: bool) -> Stack:
        headers, parts = list(self._headers.values()), self._parts
        codes = np.zeros((self._height, len(headers)), dtype=np.int32, order="F")
        codes[0] = list(map(self._code, headers))
        for part, block in zip(parts, self._blocks, strict=True):
            codes[part.top : part.top + len(block), list(part.columns)] = block
        has_dates_across = sum(bool(meanings(header)) for header in headers) > 1
        has_file_dates = all(self._dates) and not has_dates_across
        if has_file_dates:
            codes = np.column_stack([self._date_column(codes), codes])
            parts = [
                replace(part, columns={column + 1: own for column, own in part.columns.items()})
                for part in parts
            ]
        warnings = tuple(self._warnings[:5])
        if len(self._warnings) > 5:
            warnings += (f"The other files have {len(self._warnings) - 5:,} more such warnings.",)
        dated = zip(parts, self._dates, strict=True)
        return Stack(
            codes=codes,
            values=list(self._values),
            name=name,
            delimiter=min(self._delimiters) if len(self._delimiters) == 1 else "",
            warnings=warnings,
            total_rows=tuple(self._total_rows),
            hidden_rows=tuple(self._hidden_rows),
            hidden_columns=tuple(sorted(c + has_file_dates for c in self._hidden_columns)),
            parts=tuple(parts),
            has_file_dates=has_file_dates,
            undated=tuple(part.name for part, date in dated if not date),
            is_one_sheet=is_one_sheet,
        )

    def _date_column(self, codes: Codes) -> Codes:
        dates = [self._code(FILE_DATE), *map(self._code, self._dates)]
        column = np.repeat(dates, [1, *map(len, self._blocks)]).astype(np.int32)
        return np.where(codes.any(axis=1), column, 0)
