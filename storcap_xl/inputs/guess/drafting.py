"""From an export, and what the planner has said of it, to its mapping and its tables."""

from dataclasses import dataclass, field, replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.selection import selected
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.doubts import OtherCommand, Unfit, within
from storcap_xl.inputs.guess import other_sheets, refusals
from storcap_xl.inputs.guess.companions import draft_companion
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.given import fitted, said_sheets
from storcap_xl.inputs.guess.history import draft_history
from storcap_xl.inputs.guess.item_list import draft_list
from storcap_xl.inputs.guess.known_columns import second_table
from storcap_xl.inputs.guess.locating import Locator, trimmed
from storcap_xl.inputs.guess.lots import draft_lots
from storcap_xl.inputs.guess.pallet_sizes import draft_sizes
from storcap_xl.inputs.guess.still_types import later_opening_warnings
from storcap_xl.inputs.guess.units import draft_units
from storcap_xl.inputs.guess.whole_mapping import ask_about_new_statuses, whole_tables
from storcap_xl.inputs.guess.zones import ask_about_a_partial_zone
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.roles import (
    COUNT_USES,
    DATA,
    DATA_USES,
    DATE_ROLES,
    HISTORY_KINDS,
    HISTORY_ROLES,
    ITEM_MASTER,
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
    mapping: Mapping = field(default_factory=Mapping)
    tables: list[Table] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: InputError | None = None


class Drafter:
    def __init__(
        self, locator: Locator, given: Mapping, settings: Settings, wanted: str | None
    ) -> None:
        """`wanted` is ITEMS or HISTORY; with None, the file shows which it is."""
        self._locator, self._export = locator, locator.export
        self._given, self._settings, self._wanted = given, settings, wanted

    def under_whole_mapping(self) -> Drafted:
        drafted = Drafted(self._export.name, self._given)
        try:
            self._check_said_kind()
            drafted.mapping, tables, drafted.warnings = whole_tables(
                self._locator, self._given, self._settings
            )
            drafted.place = self._place(tables)
            drafted.tables = [trimmed(table, drafted.mapping, self._settings) for table in tables]
            ask_about_new_statuses(drafted.tables[0], drafted.mapping, self._settings)
            drafted.warnings += self._later_openings(drafted)
        except InputError as error:
            drafted.error = error
        return drafted

    def _later_openings(self, drafted: Drafted) -> list[str]:
        return later_opening_warnings(drafted.tables[0], drafted.mapping, self._settings)

    def draft(self) -> Drafted:
        try:
            self._check_said_kind()
            said = said_sheets(self._export, self._given)
            free = [name for name in self._export.sheets.sheet_names if name not in said]
            if any(row.means in DATA_USES for row in said.values()):
                return self._draft_sheets(said, {}, free)
            return self._draft_best_sheet(said, free)
        except InputError as error:
            return Drafted(self._export.name, self._given, error=error)

    def _check_said_kind(self) -> None:
        kind = self._given.kind
        if kind in (SNAPSHOT, SALES):
            raise refusals.no_stock(kind)
        if kind in HISTORY_KINDS and self._wanted == ITEMS:
            raise refusals.a_history(self._settings)
        if kind in LIST_KINDS and self._wanted == HISTORY:
            raise refusals.a_list(
                self._settings, f"mapped as {'an' if kind[0] == 'i' else 'a'} {kind}"
            )

    def _place(self, tables: list[Table]) -> str:
        is_one_table = tables[0].use == DATA and not self._export.is_template
        return tables[0].grid.name if is_one_table else self._export.name

    def _draft_best_sheet(self, said: dict[str, MappingRow], free: list[str]) -> Drafted:
        """The first sheet that has what is wanted; or, in a folder, all files as one."""
        if not free:
            raise InputError("no sheet is left for the data. Give one the meaning data")
        may_have_ways = len(free) > 1 and self._wanted != ITEMS
        ways = other_sheets.one_way_sheets(self._locator, free) if may_have_ways else {}
        if self._export.is_folder:
            if ways:
                other_sheets.ask_about_ways(ways)
            return self._draft_sheets(said, dict.fromkeys(free, DATA), [])
        refused = []
        for name in free:
            if name in ways:
                other_sheets.ask_about_ways(ways)
            drafted = self._draft_sheets(
                said, {name: DATA}, [other for other in free if other != name]
            )
            if not isinstance(drafted.error, Unfit):
                return drafted
            refused.append((name, drafted))
        if self._wanted != ITEMS and all(d.mapping.kind == SNAPSHOT for _, d in refused[:2]):
            other_sheets.ask_about_dated_sheets(free)

        def promise(entry: tuple[str, Drafted]) -> tuple[bool, int]:
            name, drafted = entry
            return isinstance(drafted.error, OtherCommand), self._export.grid(name).codes.size

        return max(refused, key=promise)[1]

    def _draft_sheets(
        self, said: dict[str, MappingRow], chosen: dict[str, str], others: list[str]
    ) -> Drafted:
        """`chosen` are the sheets that StorCap takes for the data, and `others` those not read."""
        uses = {name: row.means for name, row in said.items()} | chosen
        drafted = Drafted(self._export.name)
        drafts: list[Draft] = []
        units: list[MappingRow] = []
        given = self._given
        try:
            tables = self._locator.tables(uses)
            drafted.place = self._place(tables)
            given = fitted(given, tables, self._settings, is_whole=False)
            self._draft_tables(tables, given, drafts)
            draft_units(drafts, units)
            is_only_that_sheet = not chosen and set(uses.values()) <= {DATA}
            if others and not is_only_that_sheet:
                other_sheets.ask_about_others(self._locator, drafts, others)
            draft_sizes(drafts, units)
            for draft in drafts:
                if draft.table.use != ITEM_MASTER:
                    draft_lots(draft, drafts[0].kind)
        except InputError as error:
            drafted.error = error
        rows = [row for draft in drafts for row in draft.rows()] + units
        drafted.mapping = self._mapping(given, rows, said, chosen, others, drafted.error)
        if drafted.error is None:
            drafted.warnings = [warning for draft in drafts for warning in draft.warnings]
            if others and (chosen or len(said) > 1):
                read = [f"'{name}'" for name, use in uses.items() if use != UNUSED]
                these = f"sheets {listed(read)} were" if len(read) > 1 else f"sheet {read[0]} was"
                note = f"Only the {these} read, not {listed(others)}. Choose with --sheet."
                drafted.warnings.insert(0, note)
            try:
                drafted.tables = [
                    trimmed(table, drafted.mapping, self._settings) for table in tables
                ]
                drafted.warnings += self._later_openings(drafted)
            except InputError as error:
                drafted.error = error
        return drafted

    def _draft_tables(self, tables: list[Table], given: Mapping, drafts: list[Draft]) -> None:
        """Each draft joins `drafts` as it is begun, so that a question leaves what was known."""
        has_count = any(table.use in COUNT_USES for table in tables)
        for table in tables:
            with within(table.place):
                chosen_rows = selected(table, given, self._settings)
                if table.is_data:
                    self._draft_data(chosen_rows, given, has_count, drafts)
                else:
                    drafts.append(Draft(chosen_rows, given, self._settings))
                    draft_companion(drafts[-1], drafts[0])
        ask_about_a_partial_zone(drafts[0], drafts[1:])

    def _draft_data(
        self, table: Table, given: Mapping, has_count: bool, drafts: list[Draft]
    ) -> None:
        def begin(command: str) -> Draft:
            draft = Draft(table, given, self._settings)
            for row in draft.take_said_columns(_ROLES[command]):
                raise OtherCommand(
                    f"{self._settings.name_of('columns')} has the role '{row.role}'. Here, use one "
                    f"of: {', '.join([*_ROLES[command], *SHARED_ROLES])}"
                )
            _refuse_two_tables(draft)
            return draft

        command = self._command(table, has_count)
        try:
            if command != HISTORY:
                drafts.append(begin(ITEMS))
                draft_list(drafts[-1], self._export.is_template)
                return
        except Unfit as refusal:
            is_history = isinstance(refusal, OtherCommand)
            if command == ITEMS and is_history:
                _refuse_what_is_no_history_either(table, given, self._settings)
            if command == ITEMS or not (is_history or self._settings.date_order):
                raise
            drafts.clear()
        drafts.append(begin(HISTORY))
        draft_history(drafts[-1], has_count)

    def _command(self, table: Table, has_count: bool) -> str | None:
        """Which of the two kinds of file the table is read as; None if it must show that itself."""
        if self._wanted or self._given.kind:
            return self._wanted or (ITEMS if self._given.kind in LIST_KINDS else HISTORY)
        is_about_history = (
            self._given.about("type") or self._given.about("place") or self._settings.negative
        )
        return HISTORY if has_count or table.use != DATA or is_about_history else None

    def _mapping(
        self,
        given: Mapping,
        rows: list[MappingRow],
        said: dict[str, MappingRow],
        chosen: dict[str, str],
        others: list[str],
        error: InputError | None,
    ) -> Mapping:
        kinds = [row for row in rows if row.of == "file"][:1] or given.about("file")[-1:]
        if isinstance(error, refusals.NoStock) and error.kind:
            kinds = [MappingRow("file", "", error.kind, basis=Basis.KNOWN, why=error.evidence)]
        sheets = list(said.values())
        names_all = any(row.name == OTHERS for row in given.about("sheet"))
        if self._export.is_folder or names_all:  # next month's files have other names
            sheets = given.about("sheet")
        elif len(self._export.sheets.sheet_names) > 1:
            why = "it is the first that has the columns"
            sheets += [
                MappingRow("sheet", name, DATA, basis=Basis.KNOWN, why=why) for name in chosen
            ]
            sheets += [MappingRow("sheet", name, UNUSED, basis=Basis.GUESSED) for name in others]
        else:
            sheets = []
        drafted = [row for row in rows if row.of != "file"]
        kept = [
            replace(row, is_option=False) for row in given.about("rows") + given.about("setting")
        ]
        return Mapping([*kinds, *sheets, *drafted, *kept])


def _refuse_two_tables(draft: Draft) -> None:
    column = second_table(draft)
    if column is None:
        return
    start = draft.table.grid.turned().line(column)
    if not draft.is_said("item"):
        raise InputError(
            f"two tables stand side by side, the second from {start}. Move it below the first, "
            "under the same headers"
        )
    draft.warnings.append(
        f"Two tables stand side by side, the second from {start}. Only one was read."
    )


def _refuse_what_is_no_history_either(table: Table, given: Mapping, settings: Settings) -> None:
    """Sales, or a dated snapshot, are told so at once, and not sent to the other command."""
    draft = Draft(table, given, settings)
    try:
        if not draft.take_said_columns(HISTORY_ROLES):
            draft_history(draft, has_count=False)
    except refusals.NoStock as refusal:
        if refusal.kind:
            raise
    except InputError:
        return
