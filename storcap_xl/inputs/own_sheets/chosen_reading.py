"""Reading a template's data under the planner's choices, of which some may be about other data."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from storcap_xl.errors import InputError, StorcapError
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.doubts import Answer
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.files.stack import FILE_DATE
from storcap_xl.inputs.guess.given import fitted, heads_a_row
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.interview import Outcome
from storcap_xl.inputs.mapping import BLANK, OTHERS, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import is_pattern, wider_places
from storcap_xl.inputs.mapping.options import rows_of
from storcap_xl.inputs.own_sheets.choice_cells import (
    LONGEST,
    Choice,
    choice_text,
    chosen_rows,
    subject_text,
    with_rows,
)
from storcap_xl.inputs.roles import DATA, DESCRIPTIONS, SHARED_ROLES
from storcap_xl.inputs.scenario_reading import read_with_scenarios
from storcap_xl.inputs.settings import SETTINGS, Settings
from storcap_xl.inputs.table import Kind, Table, is_letter
from storcap_xl.inputs.words import simplified, values_meant

# The columns in which a type, a place or a unit is a value.
VALUE_ROLES = {"type": ("direction",), "place": ("from", "to"), "unit": ("unit",)}
_ON_MANY_COLUMNS = (*SHARED_ROLES, "stock", "demand")


class ChosenReading:
    """`kind` is that of the template. Nothing is read until `outcome` is asked for."""

    def __init__(
        self,
        export: Export,
        settings: Settings,
        kind: str,
        choices: Sequence[Choice] = (),
        saved: Mapping | None = None,
        source: str = "",
    ) -> None:
        self.export, self.kind, self.choices = export, kind, choices
        self._settings, self._saved, self._source = settings, saved, source

    @cached_property
    def tables(self) -> list[Table]:
        """Every table that can be found, whether or not it is read."""
        locator = Locator(self.export, Mapping(chosen_rows(self.choices)), is_whole=False)
        found = []
        for name in self.export.sheets.sheet_names:
            with contextlib.suppress(StorcapError):
                found.append(locator.sheet_table(name, DATA))
        with contextlib.suppress(StorcapError):
            found += locator.tables({})
        return found

    @cached_property
    def idle(self) -> list[MappingRow]:
        """The chosen rows about something that the data lacks today. They wait for its return."""
        return [row for row in chosen_rows(self.choices) if not self._is_in_data(row)]

    @cached_property
    def _active(self) -> list[MappingRow]:
        return [row for row in chosen_rows(self.choices) if row not in self.idle]

    @cached_property
    def without_faulty_choices(self) -> Outcome:
        return self._read(self._active)

    @cached_property
    def outcome(self) -> Outcome:
        outcome = self.without_faulty_choices
        if fault := self._fault():
            return Outcome(outcome.mapping, error=InputError(fault))
        if outcome.data is None or outcome.error:
            return outcome
        warnings = (*outcome.data.warnings, *self._idle_warnings(), *self._overruled_stock())
        source = self._source or outcome.data.source
        return replace(outcome, data=replace(outcome.data, warnings=warnings, source=source))

    def _read(self, rows: Sequence[MappingRow]) -> Outcome:
        return read_with_scenarios(
            self.export, self._saved, with_rows(self._settings, rows), self.kind
        )

    def _idle_warnings(self) -> list[str]:
        return [
            f"The choice in {choice.address} was not used: the data has no "
            f"{subject_text(choice.rows[0])}."
            for choice in self.choices
            if all(row in self.idle for row in choice.rows)
        ]

    def _overruled_stock(self) -> list[str]:
        stocks = [choice for choice in self.choices if choice.has_known_stock]
        if len(stocks) < 2 or not stocks[0].is_bare:
            return []
        return [
            f"The known stock in {stocks[0].address} was not used: the choice in "
            f"{stocks[-1].cell} has another. Delete the one that does not hold."
        ]

    def _fault(self) -> str:
        """A choice that cannot be read, or two of which only one could be followed."""
        earlier: dict[tuple[str, ...], Choice] = {}
        for choice in self.choices:
            if choice.fault:
                return choice.fault
            if choice.is_bare or len(choice.rows) > 1 or choice.rows[0] in self.idle:
                continue
            row = choice.rows[0]
            claims: list[tuple[str, ...]] = [] if _is_fill_down(row) else [row.key]
            if row.of == "column" and row.role not in _ON_MANY_COLUMNS:
                claims.append((row.role, row.sheet))
            for claim in claims:
                other = earlier.setdefault(claim, choice)
                if other.rows != choice.rows:
                    return (
                        f"{other.address} has {other.text}, and {choice.address} has "
                        f"{choice.text}. Only one can hold, so delete the other"
                    )
        return ""

    def _is_in_data(self, row: MappingRow) -> bool:
        """A choice of rows is never set aside: without it, other sites' stock would count."""
        if row.name in (OTHERS, BLANK):
            return True
        if row.of == "sheet":
            return bool(values_meant(row.name, self.export.sheets.sheet_names))
        if row.of == "column":
            return self._has_column(row.name, may_head_a_row=row.role in DESCRIPTIONS)
        if _is_fill_down(row):
            return self._has_column(row.means, may_head_a_row=False)
        if row.of in VALUE_ROLES:
            return any(values_meant(row.name, self._values(row.of, table)) for table in self.tables)
        return True

    def _has_column(self, name: str, may_head_a_row: bool) -> bool:
        if is_letter(name) or (name == FILE_DATE and len(self.export.sheets.sheet_names) > 1):
            return True
        return any(
            table.columns_called(name)
            or is_pattern(name, table)
            or (may_head_a_row and heads_a_row(name, table))
            for table in self.tables
        )

    def _values(self, of: str, table: Table) -> list[str]:
        """What may be a type, a place or a unit in a table, before it is known which column has them."""
        roles = VALUE_ROLES[of]
        said = [row.name for row in chosen_rows(self.choices) if row.role in roles]
        columns = [column for name in said for column in table.columns_called(name)]
        columns += [c for c, header in enumerate(table.headers) if role_of(header)[0] in roles]
        if len(columns) < len(roles):
            columns += [
                column
                for column, header in enumerate(table.headers)
                if table.kind(column) is Kind.WORDS or not role_of(header)[0]
                if not table.is_varied(column)
            ]
        values = [text_of(cell) for column in columns for cell in table.distinct(column)[0]]
        return [*values, *(wider for value in values for wider in wider_places(value))]

    def answer_rows(self, answer: Answer) -> list[MappingRow]:
        """The rows of the choice that gives an answer."""
        rows = rows_of(answer.options)
        with contextlib.suppress(InputError):
            rows = list(fitted(Mapping(rows), self.tables, self._settings, is_whole=False).rows)
        rows = list(Mapping().adding(rows).rows)
        if any(row.of == "type" and row.name == OTHERS for row in rows):
            rows = self._spelt_out(rows)
        return rows

    def _spelt_out(self, rows: list[MappingRow]) -> list[MappingRow]:
        """Each type or place by name, so that one which is new next month is asked about."""
        drafted = self.without_faulty_choices.mapping.rows
        settled = {row.key for row in (*self._active, *drafted) if not row.question}
        named = [
            row
            for row in self._read([*self._active, *rows]).mapping.rows
            if row.of in ("type", "place") and row.is_given and row.key not in settled
            if not row.question
        ]
        spelt_out = [*(row for row in rows if row.of != "type"), *named]
        return spelt_out if named and len(choice_text(spelt_out)) <= LONGEST else rows


def _is_fill_down(row: MappingRow) -> bool:
    return row.of == "setting" and simplified(row.name) == simplified(SETTINGS["fill_down"].label)
