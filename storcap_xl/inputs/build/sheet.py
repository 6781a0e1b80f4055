"""A table under a mapping: its columns by role, its figures, and the rows that cannot be used."""

import math
from collections.abc import Sequence

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.selection import rows_of_items, values_chosen
from storcap_xl.inputs.cells import Broken, Cell, all_quoted, listed, text_of, whole_words
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.mapping import BLANK, Basis, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import named_columns, value_rows
from storcap_xl.inputs.mapping.mapped import Mapped
from storcap_xl.inputs.numbers import Numbers, not_a_number, read_numbers, two_readings
from storcap_xl.inputs.reading import ColumnUse
from storcap_xl.inputs.roles import LEVEL_ROLES, QUANTITY_ROLES, SHARED_ROLES, UNUSED, USED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.inputs.table import Kind, LeftOut, Table
from storcap_xl.solver.arrays import Flags, Floats

NO_ZONE = "No zone"
_MEANINGS = {
    "type": "in, out, signed, count or ignore",
    "place": "ours or outside",
    "unit": "how many base units it is, or pallets",
}


@frozen
class Faults:
    """Rows, items or periods that were left out because they cannot be sized."""

    what: str
    skipped: list[Skipped]
    place: str = ""  # of a table that goes with the main one
    hold_no_stock: bool = False  # whether they all look like headings, totals or notes
    most_pallets: float = math.inf  # that they could add to the stock


class Sheet(Mapped):
    def __init__(
        self,
        table: Table,
        mapping: Mapping,
        settings: Settings,
        meanings: dict[int, MappingRow] | None = None,
    ) -> None:
        """`meanings` takes the place of the columns that the mapping names."""
        self.table, self.mapping, self.settings = table, mapping, settings
        self.meanings = named_columns(mapping, table) if meanings is None else meanings
        self.columns = {
            row.role: column
            for column, row in self.meanings.items()
            if row.role not in SHARED_ROLES
        }
        self.units: dict[int, str] = {}  # in words, for the reading
        self.notes: list[str] = []
        self.premises: list[str] = []
        self.warnings: list[str] = []  # only of what had no effect
        self.case_source: Sheet | None = None  # has the units per case, if this table does not
        self._faults: dict[int, str] = {}

    def __len__(self) -> int:
        return len(self.table)

    def as_seen(self) -> "Sheet":
        """The same, unless it is a turned cross table: then the table as the user sees it."""
        upright = self.table.upright
        return self if upright is None else Sheet(upright, self.mapping, self.settings)

    def said_to_be_items(self) -> Flags:
        """The rows that the planner says are no totals. In a turned table, they call them stock."""
        if self.table.upright is None:
            return rows_of_items(self.table, self.mapping, self.columns.get("item"))
        return np.isin(self.table.rows, self.as_seen().having("stock"))

    def unused(self, kind: Kind) -> list[int]:
        columns = range(len(self.table.headers))
        free = [c for c in columns if c not in self.meanings or self.meanings[c].role == UNUSED]
        return [column for column in free if self.table.kind(column) is kind]

    def unexplained(self, kind: Kind) -> list[int]:
        """The unused columns of which no header, and no answer to a question, says what they are."""
        rows = {column: self.meanings.get(column) for column in self.unused(kind)}
        guessed = {c: row for c, row in rows.items() if row and row.basis is Basis.GUESSED}
        return [column for column, row in guessed.items() if not row.question]

    def required(self, *roles: str) -> int:
        """The column of the first of these roles that has one."""
        for role in roles:
            if role in self.columns:
                return self.columns[role]
        raise InputError(
            f"the mapping gives no column the role {' or '.join(roles)}. {self.table.inventory()}. "
            f"Add a row for it, such as: column,HEADER,{roles[0]}"
        )

    def set_aside(self, role: str) -> None:
        """Leave a column out of the reading, where this export has no row that needs it."""
        if role in self.columns:
            del self.meanings[self.columns.pop(role)]

    def is_span(self, column: int) -> bool:
        """Whether a stock level is given as so many days or weeks of demand."""
        return self.meanings[column].role in LEVEL_ROLES and bool(self.measure(column).period)

    def is_given(self, role: str) -> bool:
        """Whether the planner gave this role, and not a header or a guess."""
        return role in self.columns and self.meanings[self.columns[role]].is_given

    def texts(self, role: str) -> list[str]:
        """Each row's text under a role; all empty if no column has the role."""
        if role not in self.columns:
            return [""] * len(self)
        return self.table.texts(self.columns[role])

    def keeps_blank_zone(self) -> bool:
        """Whether the mapping says that the items with no zone are a zone of their own."""
        used = values_chosen(self.table, self.mapping, USED)
        return BLANK in used.get(self.columns.get("zone", -1), ())

    def values_meaning(self, of: str, columns: list[int]) -> tuple[list[str], list[str], Codes]:
        """The types, places or units in some columns, what each means, and each cell's among them.

        A blank that the mapping does not name means an empty text. Any other value must be named.
        """
        cells, index = self.table.distinct_in(columns)
        for place, column in enumerate(columns):
            is_broken = np.array([isinstance(cell, Broken) for cell in cells])
            self.fault_cells(is_broken[index[:, place]], column)
        values = ["" if isinstance(cell, Broken) else text_of(cell) for cell in cells]
        rows = value_rows(self.mapping.about(of, self.table), values)
        unnamed = [value for value, row in zip(values, rows, strict=True) if value and not row]
        if unnamed:
            row, place = np.argwhere(index == values.index(unnamed[0]))[0]
            raise InputError(
                f"the mapping does not name the {of} {all_quoted(unnamed, 8)}, as in "
                f"{self.table.address(row, columns[place])}. Add a row for each: under Of {of}, "
                f"under Name the value, and under Means {_MEANINGS[of]}"
            )
        return values, [row.means if row else "" for row in rows], index

    def numbers(self, columns: Sequence[int], signed: bool = False) -> Floats:
        """A column for each of `columns`, NaN where blank. Unusable cells fault their rows."""
        self._check_width()
        if not columns:
            return np.zeros((len(self), 0))
        cells, index = self.table.distinct_in(columns)
        numbers = read_numbers(cells, self.settings.decimal)
        if numbers.ambiguous.any():
            row, place = np.argwhere(numbers.ambiguous[index])[0]
            example = two_readings(cells[index[row, place]])
            self._settle_decimal_mark(
                f"cell {self.table.address(row, columns[place])} is {example}", cells, numbers
            )
        negative = (numbers.values < 0) & (not signed)
        too_large = np.abs(numbers.values) > limits.LARGEST_NUMBER
        unusable = numbers.unreadable | negative | too_large
        if unusable.any():
            faulty = unusable[index]
            for row in np.flatnonzero(faulty.any(axis=1)).tolist():
                place = int(faulty[row].argmax())
                code = index[row, place]
                if numbers.unreadable[code]:
                    state = not_a_number(cells[code])
                else:
                    why = "negative" if negative[code] else "too large"
                    state = f"{text_of(cells[code])}, which is {why}"
                self.fault_cell(row, columns[place], state)
        return np.where(unusable, np.nan, numbers.values).take(index)

    def _settle_decimal_mark(self, example: str, cells: list[Cell], numbers: Numbers) -> None:
        """A file that separates with commas writes 1.234 for a little over one. Others may not."""
        delimiter = self.table.grid.delimiter
        with_point = numbers.values == read_numbers(cells, "point").values
        if delimiter != "," or not with_point[numbers.ambiguous].all():
            likelier, other = ("comma", "point") if delimiter in (";", "|") else ("point", "comma")
            evidence = "files with semicolons mostly have one" if delimiter == ";" else ""
            answers = [
                Answer(f"The decimal mark is a {likelier}", [("decimal", likelier)], evidence),
                Answer(f"The decimal mark is a {other}", [("decimal", other)]),
            ]
            raise Unclear(Doubt(f"{example}. Which is it?", answers, settled_by=By.PROOF))
        if any("," in str(cells[i]) for i in np.flatnonzero(numbers.ambiguous)):
            self.premises.append(
                f"Commas in numbers were read as thousands: {example}. "
                f"If they are decimal commas, {self.settings.advice('decimal', 'comma')}."
            )

    def _check_width(self) -> None:
        """In a text file, a field past the last header means that the row's fields have slipped."""
        table, grid = self.table, self.table.grid
        headed = [column for column, header in enumerate(table.headers) if header]
        width = max(headed + self.having(*QUANTITY_ROLES)) + 1
        if grid.delimiter and not grid.transposed and width < len(table.headers):
            self.fault(
                grid.codes[table.rows, width:].max(axis=1) > 0,
                "it has more fields than the header (put quotes around any number or name that "
                f"holds {grid.delimiter!r})",
            )

    def fault(self, rows: Flags, reason: str) -> None:
        for row in np.flatnonzero(rows).tolist():
            self.fault_row(row, reason)

    def fault_row(self, row: int, reason: str) -> None:
        """Only a row's first fault is kept: the others mostly follow from it."""
        self._faults.setdefault(row, reason)

    def fault_cell(self, row: int, column: int, state: str) -> None:
        header = whole_words(self.table.headers[column]) or "the value"
        self.fault_row(row, f"{header} in {self.table.address(row, column)} is {state}")

    def fault_cells(self, rows: Flags, column: int, why: str = "") -> None:
        for row in np.flatnonzero(rows).tolist():
            self.fault_cell(row, column, (self.table.text(row, column) or "blank") + why)

    def sound_rows(self) -> Flags:
        sound = np.ones(len(self), dtype=bool)
        sound[list(self._faults)] = False
        return sound

    def faults(self) -> Faults:
        """The rows that have been faulted. It stops the run if no row is left."""
        table, item, rows = self.table, self.columns.get("item"), sorted(self._faults)
        skipped = [
            Skipped(
                table.line(row), "" if item is None else table.text(row, item), self._faults[row]
            )
            for row in rows
        ]
        what = "column" if table.grid.transposed else "row"
        if len(rows) == len(self):
            raise NothingLeft(what, skipped)
        return Faults(what, skipped, table.place, all(map(self._holds_no_stock, rows)))

    def _holds_no_stock(self, row: int) -> bool:
        """Whether a row has a single cell, neither an item nor a date, or no item and no figure."""
        filled = self.table.grid.codes[self.table.rows[row]] > 0
        keys, items = self.having("item", "date"), self.having("item")
        lacks_keys = bool(keys) and not filled[keys].any()
        is_begun = bool(items) and not filled[items + self.having(*QUANTITY_ROLES)].any()
        return filled.sum() == 1 or lacks_keys or is_begun

    def left_out(self) -> tuple[LeftOut, ...]:
        if not self._faults:
            return self.table.left_out
        faulted = self.table.group_left_out(sorted(self._faults), "cannot be sized")
        return (*self.table.left_out, faulted)

    def column_uses(self) -> tuple[ColumnUse, ...]:
        """Each column's role. Neighbours that share one, such as periods, are given as a run."""
        table = self.table
        roles = {column: row.role for column, row in self.meanings.items()}
        runs: list[list[int]] = []
        for column, header in enumerate(table.headers):
            role = roles.get(column)
            if runs and role in ("stock", "demand") and roles.get(runs[-1][-1]) == role:
                runs[-1].append(column)
            elif header or table.kind(column) is not Kind.BLANK:
                runs.append([column])
        uses = []
        for run in runs:
            ends = sorted({run[0], run[-1]})
            letters = " to ".join(map(table.grid.letters, ends))
            headers = " to ".join(whole_words(table.headers[column]) for column in ends)
            role, unit = roles.get(run[0], UNUSED), self.units.get(run[0], "")
            uses.append(ColumnUse(letters, headers, role, unit))
        return tuple(uses)


class NothingLeft(InputError):
    """Every row, or every item, has a fault."""

    def __init__(self, what: str, skipped: Sequence[Skipped]) -> None:
        faults = listed([str(fault) for fault in skipped], 5, "; ")
        super().__init__(f"no {what} can be sized: {faults}. Mend the file, or its mapping")
