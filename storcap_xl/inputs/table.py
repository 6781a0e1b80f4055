"""The table in a sheet: its header, its data rows, and the rows that cannot be used."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs import totals
from storcap_xl.inputs.cells import Cell, listed, shortened, text_of
from storcap_xl.inputs.grid import Codes, Grid
from storcap_xl.inputs.numbers import Numbers, not_a_number, read_numbers, two_readings
from storcap_xl.inputs.roles import HeaderError, assign_roles, role_of, simplified
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.arrays import Flags, Floats

_HEADER_SEARCH_ROWS = 40
# Words that data rows hold too: a direction, or the label of a description row.
_ALSO_IN_DATA = ("", "in", "out", "class", "units_per_pallet")


@dataclass(frozen=True)
class Skipped:
    place: str
    item: str
    reason: str

    def __str__(self) -> str:
        item = f"item {shortened(self.item)}" if self.item else ""
        where = f"{self.place} ({item})" if self.place and item else self.place or item
        return f"{where}: {self.reason}"


def settle(skipped: list[Skipped], what: str, settings: Settings) -> list[str]:
    """Stop at rows that cannot be sized, or return the warning that lists them."""
    if not skipped:
        return []
    count = f"{len(skipped):,} {what}{'s' if len(skipped) > 1 else ''}"
    faults = listed([str(fault) for fault in skipped], 25, "; ")
    if not settings.skip_incomplete:
        raise InputError(
            f"{count} cannot be sized: {faults}. Mend {'them' if len(skipped) > 1 else 'it'}, "
            f"or {settings.advice('skip_incomplete')} to go on without"
        )
    return [f"Left out {count}, so the capacity may be too low: {faults}."]


def find_header(grid: Grid, settings: Settings) -> int:
    """Below any title rows: the row that names most roles, or else the first full one."""
    rows = np.flatnonzero(grid.codes.any(axis=1))[:_HEADER_SEARCH_ROWS]
    if not len(rows):
        raise HeaderError("there is no data. Fill in a header row, and the data below it")
    filled = (grid.codes[rows] > 0).sum(axis=1)
    asked = {simplified(header) for _, header in settings.columns}

    def roles_named(row: int) -> int:
        texts = {cell for cell in grid.row(row)[:200] if isinstance(cell, str)}
        return sum(
            simplified(text) in asked or role_of(text)[0] not in _ALSO_IN_DATA for text in texts
        )

    full = (filled >= np.median(filled) - 1) & ((filled > 1) | (filled.max() == 1))
    # A lone known word counts only in a full row near the top: "Date: …" is a usual title.
    early = full & (full.cumsum() <= 3)
    scores = [
        (named if named > 1 or is_early else 0, is_early, is_early and named > 0 and count)
        for named, is_early, count in zip(map(roles_named, rows), early, filled, strict=True)
    ]
    return int(rows[scores.index(max(scores))])


class Table:
    """Rows are addressed by their index among the data rows, and columns as in the sheet."""

    def __init__(
        self, grid: Grid, roles: Sequence[str], settings: Settings, header_row: int | None = None
    ) -> None:
        self.grid, self.settings = grid, settings
        self.header_row = find_header(grid, settings) if header_row is None else header_row
        self.headers = [text_of(cell) for cell in grid.row(self.header_row)]
        self.columns = assign_roles(self.headers, roles, settings)
        self.warnings = list(grid.warnings)
        is_data = grid.codes.any(axis=1) & (grid.codes != grid.codes[self.header_row]).any(axis=1)
        if header_row is None:  # a header that was searched for has only titles above it
            is_data[: self.header_row] = False
        self.rows = np.flatnonzero(is_data)
        self._faults: dict[int, str] = {}
        if not len(self.rows):
            raise HeaderError(f"there is no data below the header in {grid.line(self.header_row)}")

    def __len__(self) -> int:
        return len(self.rows)

    def cell(self, row: int, column: int) -> Cell:
        return self.grid.cell(self.rows[row], column)

    def address(self, row: int, column: int) -> str:
        return self.grid.address(self.rows[row], column)

    def distinct(self, columns: int | Sequence[int]) -> tuple[list[Cell], Codes]:
        """The values in one column or several, and each cell's index among them."""
        return self.grid.distinct(self.grid.codes[:, columns][self.rows])

    def texts(self, role: str) -> list[str]:
        if role not in self.columns:
            return [""] * len(self)
        cells, index = self.distinct(self.columns[role])
        return np.array([text_of(cell) for cell in cells], dtype=object)[index].tolist()

    def blank(self, column: int) -> Flags:
        return self.grid.codes[self.rows, column] == 0

    def numbers(self, columns: Sequence[int], signed: bool = False) -> Floats:
        """A column for each of `columns`, NaN where blank. Unusable cells fault their rows."""
        self._check_width()
        cells, index = self.distinct(columns)
        numbers = read_numbers(cells, self.settings.decimal)
        if numbers.ambiguous.any():
            row, position = np.argwhere(numbers.ambiguous[index])[0]
            doubt = f"cell {self.address(row, columns[position])} is "
            self._settle_doubt(doubt + two_readings(cells[index[row, position]]), cells, numbers)
        negative = (numbers.values < 0) & (not signed)
        unusable = numbers.unreadable | negative | (np.abs(numbers.values) > limits.LARGEST_NUMBER)
        if unusable.any():
            faulty = unusable[index]
            for row in np.flatnonzero(faulty.any(axis=1)).tolist():
                position = int(faulty[row].argmax())
                code = index[row, position]
                state = f"{text_of(cells[code])}, which is {'negative' if negative[code] else 'too large'}"
                self.fault_cell(
                    row,
                    columns[position],
                    not_a_number(cells[code]) if numbers.unreadable[code] else state,
                )
        return np.where(unusable, np.nan, numbers.values)[index]

    def _settle_doubt(self, doubt: str, cells: list[Cell], numbers: Numbers) -> None:
        """A file that separates with commas writes 1.234 for a little over one. Others may not."""
        with_point = numbers.values == read_numbers(cells, "point").values
        if self.grid.delimiter != "," or not with_point[numbers.ambiguous].all():
            raise InputError(
                f"{doubt}. To say which, {self.settings.advice('decimal', 'point or comma')}"
            )
        if any("," in str(cells[i]) for i in np.flatnonzero(numbers.ambiguous)):
            self.warnings.append(
                f"Commas in numbers were read as thousands: {doubt}. "
                f"If they are decimal commas, {self.settings.advice('decimal', 'comma')}."
            )

    def _check_width(self) -> None:
        """In a text file, a field past the last header means that the row's fields have slipped."""
        width = max(i for i, header in enumerate(self.headers) if header) + 1
        if self.grid.delimiter and not self.grid.transposed:
            slipped = self.grid.codes[self.rows, width:].max(axis=1, initial=0) > 0
            self.fault(
                slipped,
                f"it has more fields than the header (put quotes around any number or name that "
                f"holds {self.grid.delimiter!r})",
            )

    def drop_totals(self, label_column: int | None, number_columns: Sequence[int]) -> None:
        """Remove total rows. Call it before any row is faulted."""
        labelled = np.zeros(len(self), dtype=np.int8)
        others = [c for c in range(len(self.headers)) if c not in {*number_columns, label_column}]
        unnamed = (
            np.ones(len(self), dtype=bool) if label_column is None else self.blank(label_column)
        )
        groups, _ = self.distinct(others)
        names = {text_of(cell).casefold() for cell in groups}
        keys = {label_column, self.columns.get("date"), self.columns.get("class")}
        for column in others if label_column is None else [label_column, *others]:
            cells, index = self.distinct(column)
            likeness = np.array([totals.total_likeness(cell, names) for cell in cells], np.int8)[
                index
            ]
            if column not in keys:  # a description may say Total and still be of an item
                likeness = np.where(unnamed, likeness, totals.PERHAPS * (likeness == totals.SURELY))
            labelled = np.maximum(labelled, likeness)
        lost_name = unnamed & (label_column is not None)
        undated = self.blank(self.columns["date"]) if "date" in self.columns else False
        found = (labelled == totals.SURELY) | ((labelled == totals.PERHAPS) & (lost_name | undated))
        suspect = ~found & ((labelled == totals.PERHAPS) | lost_name)
        if suspect.any():
            cells, index = self.distinct(number_columns)
            found = totals.confirm_totals(found, suspect, read_numbers(cells).values[index])
        for rows, verdict in (
            (found, "Not counted, as totals"),
            (~found & (labelled == totals.PERHAPS), "Counted as items, though named like totals"),
        ):
            if rows.any():
                self.warnings.append(f"{verdict}: {self._described(rows)}.")
        self.rows = self.rows[~found]
        if not len(self.rows):
            raise InputError("there are only totals below the header. Give a row for each item")

    def _described(self, rows: Flags) -> str:
        described = []
        for row in self.rows[rows].tolist():
            words = [cell for cell in self.grid.row(row) if isinstance(cell, str)]
            label = next((w for w in words if totals.total_likeness(w, set())), "no name")
            described.append(f"{self.grid.line(row)} ({shortened(label)})")
        return listed(described, 25)

    def fault(self, rows: Flags, reason: str) -> None:
        for row in np.flatnonzero(rows).tolist():
            self.fault_row(row, reason)

    def fault_row(self, row: int, reason: str) -> None:
        """Only a row's first fault is kept: the others mostly follow from it."""
        self._faults.setdefault(row, reason)

    def fault_cell(self, row: int, column: int, state: str) -> None:
        header = shortened(self.headers[column]) or "the value"
        self.fault_row(row, f"{header} in {self.address(row, column)} is {state}")

    def fault_cells(self, rows: Flags, column: int, why: str = "") -> None:
        for row in np.flatnonzero(rows).tolist():
            self.fault_cell(row, column, (text_of(self.cell(row, column)) or "blank") + why)

    def sound_rows(self) -> Flags:
        sound = np.ones(len(self), dtype=bool)
        sound[list(self._faults)] = False
        return sound

    def settle_faults(self) -> list[Skipped]:
        """Stop at faulted rows, or warn of them if they may be skipped."""
        item = self.columns.get("item")
        skipped = [
            Skipped(
                self.grid.line(self.rows[row]),
                "" if item is None else text_of(self.cell(row, item)),
                reason,
            )
            for row, reason in sorted(self._faults.items())
        ]
        self.warnings += settle(skipped, "column" if self.grid.transposed else "row", self.settings)
        return skipped

    def warn_of_unread_pallet_size(self) -> None:
        """Units counted as pallets would be the costliest silent slip."""
        if "units_per_pallet" in self.columns:
            return
        for column, header in enumerate(self.headers):
            word = simplified(header)
            if column not in self.columns.values() and any(
                part in word for part in ("pallet", "perpal", "palette", "plt", "팔레트", "파렛트")
            ):
                self.warnings.append(
                    f"Quantities were read as pallets, and the column '{shortened(header)}' was "
                    "not used. If it gives the units on a pallet, name it 'units per pallet'"
                    + (
                        "."
                        if self.settings.in_workbook
                        else f' or add --column "units_per_pallet={header}".'
                    )
                )
                return
