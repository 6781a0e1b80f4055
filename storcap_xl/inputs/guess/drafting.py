"""From an export, and what the planner has said of it, to its mapping and its tables."""

from dataclasses import dataclass, field, replace
from functools import partial

from storcap_xl.errors import InputError
from storcap_xl.inputs import refusals
from storcap_xl.inputs.build.selection import selected
from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.doubts import OtherCommand, within
from storcap_xl.inputs.guess import sheet_uses
from storcap_xl.inputs.guess.companions import draft_companion
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.given import fitted, said_sheets
from storcap_xl.inputs.guess.history import draft_history
from storcap_xl.inputs.guess.item_list import draft_list
from storcap_xl.inputs.guess.known_columns import draft_lots_and_names, refuse_two_tables
from storcap_xl.inputs.guess.locating import Locator, trimmed
from storcap_xl.inputs.guess.never_met import ask_about_new_values, with_its_label
from storcap_xl.inputs.guess.pallet_sizes import draft_sizes
from storcap_xl.inputs.guess.units import draft_units
from storcap_xl.inputs.guess.zones import ask_about_a_partial_zone, ask_about_flags
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.roles import (
    COUNT_USES,
    DATA,
    DATE_ROLES,
    DATES,
    HISTORY_KINDS,
    HISTORY_ROLES,
    ITEM_ROLES,
    LIST_KINDS,
    SALES,
    SHARED_ROLES,
    SNAPSHOT,
    UNUSED,
)
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table

ITEMS, HISTORY = "items", "history"  # the two commands' kinds of file
_ROLES = {ITEMS: (*ITEM_ROLES, *DATE_ROLES, "stock"), HISTORY: HISTORY_ROLES}


@dataclass
class Drafted:
    """The mapping as far as it got. With no `error`, it is whole and the tables are ready to build."""

    place: str  # the file or the sheet, for messages
    mapping: Mapping
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    premises: list[str] = field(default_factory=list)
    error: InputError | None = None


class Drafter:
    """It drafts once."""

    def __init__(
        self, locator: Locator, given: Mapping, settings: Settings, wanted: str | None
    ) -> None:
        """`wanted` is ITEMS or HISTORY; with None, the file shows which it is."""
        self._locator, self._export = locator, locator.export
        self._given, self._settings, self._wanted = given, settings, wanted
        self._drafted = Drafted(self._export.name, given)
        self._drafts: list[Draft] = []  # each joins when begun, so a question leaves what is known
        self._sheet_rows = given.about("sheet")
        self._unit_rows: list[MappingRow] = []

    def under_whole_mapping(self) -> Drafted:
        drafted = self._drafted
        try:
            self._check_said_kind()
            drafted.mapping, tables, others = sheet_uses.whole_tables(
                self._locator, self._given, self._settings
            )
            self._look_around(tables, others)
            drafted.tables = [trimmed(table, drafted.mapping, self._settings) for table in tables]
            ask_about_new_values(drafted.tables[0], drafted.mapping, self._settings)
        except InputError as error:
            drafted.error = error
        return drafted

    def draft(self) -> Drafted:
        drafted = self._drafted
        try:
            self._check_said_kind()
            tables = self._draft_tables()
            drafted.mapping = self._mapping()
            drafted.tables = [trimmed(table, drafted.mapping, self._settings) for table in tables]
        except InputError as error:
            drafted.mapping, drafted.error = self._mapping(error), error
        drafted.notes += [note for draft in self._drafts for note in draft.notes]
        drafted.premises = [premise for draft in self._drafts for premise in draft.premises]
        return drafted

    def _check_said_kind(self) -> None:
        kind = self._given.kind
        if kind in (SNAPSHOT, SALES):
            raise refusals.no_stock(kind)
        if kind in HISTORY_KINDS and self._wanted == ITEMS:
            raise refusals.a_history(self._settings)
        if kind in LIST_KINDS and self._wanted == HISTORY:
            article = "an" if kind.startswith("i") else "a"
            raise refusals.a_list(self._settings, f"mapped as {article} {kind}")

    def _look_around(self, tables: list[Table], unread: list[str]) -> None:
        """Say which sheet messages are about, and which sheets are passed over."""
        if tables[0].use == DATA and not self._export.is_template:
            self._drafted.place = tables[0].grid.name
        if unread:
            self._drafted.notes.append(f"Not read: the sheets {all_quoted(unread)}.")
        sheet_uses.ask_about_headless_sheets(self._export, tables[0], unread)

    def _draft_tables(self) -> list[Table]:
        choose = partial(
            sheet_uses.data_sheets, self._locator, may_be_history=self._wanted != ITEMS
        )
        tables, uses, others = sheet_uses.tables_in_use(self._locator, self._given, choose)
        self._list_sheets(uses)
        self._look_around(tables, others)
        self._given = fitted(self._given, tables, self._settings, is_whole=False)
        has_count = any(table.use in COUNT_USES for table in tables)
        for table in tables:
            with within(table.place):
                chosen_rows = selected(table, self._given, self._settings)
                if table.is_data:
                    self._draft_data(chosen_rows, has_count)
                else:
                    self._drafts.append(Draft(chosen_rows, self._given, self._settings))
                    draft_companion(self._drafts[-1], self._drafts[0])
        ask_about_a_partial_zone(self._drafts[0], self._drafts[1:])
        ask_about_flags(self._drafts)
        draft_units(self._drafts, self._unit_rows)
        sheet_uses.ask_about_companions(self._locator, self._drafts, others)
        draft_sizes(self._drafts, self._unit_rows)
        for draft in self._drafts:
            draft_lots_and_names(draft, self._drafts[0].kind)
        return tables

    def _list_sheets(self, uses: dict[str, str]) -> None:
        """Next month's files have other names, and so may a lone sheet."""
        export, names = self._export, self._export.sheets.sheet_names
        if export.is_folder or (
            len(names) > 1 and OTHERS in [row.name for row in self._sheet_rows]
        ):
            return
        said = said_sheets(export, self._given)
        self._sheet_rows = [
            said.get(name) or MappingRow("sheet", name, uses.get(name, UNUSED), basis=Basis.KNOWN)
            for name in names
            if len(names) > 1
        ]

    def _draft_data(self, table: Table, has_count: bool) -> None:
        command = self._command(table, has_count)
        if command != HISTORY:
            try:
                draft_list(self._begin(table, ITEMS), self._export.is_template)
                return
            except OtherCommand:
                if command == ITEMS:
                    self._refuse_what_is_no_history_either(table)
                    raise
                self._drafts.clear()
        draft_history(self._begin(table, HISTORY), has_count)

    def _begin(self, table: Table, command: str) -> Draft:
        draft = Draft(table, self._given, self._settings)
        for row in draft.take_said_columns(_ROLES[command]):
            raise OtherCommand(
                f"{self._settings.name_of('columns')} has the role '{row.role}'. Here, use one "
                f"of: {', '.join([*_ROLES[command], *SHARED_ROLES])}"
            )
        refuse_two_tables(draft)
        self._drafts.append(draft)
        return draft

    def _command(self, table: Table, has_count: bool) -> str | None:
        """Which of the two kinds of file the table is read as; None if it must show that itself."""
        given = self._given
        if self._wanted or given.kind:
            return self._wanted or (ITEMS if given.kind in LIST_KINDS else HISTORY)
        is_about_history = given.about("type") or given.about("place") or self._settings.negative
        return HISTORY if has_count or table.use != DATA or is_about_history else None

    def _refuse_what_is_no_history_either(self, table: Table) -> None:
        """Sales, or a dated snapshot, are told so at once, and not sent to the other command."""
        draft = Draft(table, self._given, self._settings)
        try:
            if not draft.take_said_columns(HISTORY_ROLES):
                draft_history(draft, has_count=False)
        except InputError as refusal:
            if isinstance(refusal, refusals.NoStock) and refusal.kind:
                raise

    def _mapping(self, error: InputError | None = None) -> Mapping:
        given = self._given
        rows = [row for draft in self._drafts for row in draft.rows()] + self._unit_rows
        kinds = [row for row in rows if row.of == "file"][:1] or given.about("file")[-1:]
        if isinstance(error, refusals.NoStock) and error.kind:
            kinds = [MappingRow("file", "", error.kind, basis=Basis.KNOWN, why=error.evidence)]
        drafted = [row for row in rows if row.of != "file"]
        said = [row for of in ("zone", "rows", DATES, "setting") for row in given.about(of)]
        kept = [replace(row, is_option=False) for row in said]
        if self._drafts:
            kept = [with_its_label(row, self._drafts[0].table) for row in kept]
        return Mapping([*kinds, *self._sheet_rows, *drafted, *kept])
