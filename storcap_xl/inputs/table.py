"""The table in a sheet: its header, its data rows, and the rows that cannot be used."""

from collections.abc import Sequence

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell, shortened, text_of
from storcap_xl.inputs.grid import Codes, Grid
from storcap_xl.inputs.header import find_header
from storcap_xl.inputs.numbers import Numbers, not_a_number, read_numbers, two_readings
from storcap_xl.inputs.roles import HeaderError, assign_roles, simplified
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.skipped import Skipped, settle
from storcap_xl.solver.arrays import Flags, Floats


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
