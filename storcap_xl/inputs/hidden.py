"""A workbook's hidden sheets and columns. Those that a reading does not use are shown nowhere.

They may hold salaries or margins. So the export is read without them, and no mapping, message or
copy can then name or sample them.
"""

from collections.abc import Sequence
from dataclasses import replace

from storcap_xl.errors import StorcapError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.selection import choosing_column
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.cross_table import item_columns
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import is_pattern
from storcap_xl.inputs.mapping.options import map_option, with_setting_rows
from storcap_xl.inputs.periods import split_period
from storcap_xl.inputs.roles import COST_ROLES, CROSS_TABLE, DATA, DATE_ROLES, UNUSED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table, is_letter
from storcap_xl.inputs.words import simplified, values_meant
from storcap_xl.results.wording import counted


@frozen
class _SomeSheets:
    export: Export
    sheet_names: list[str]

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return self.export.grid(sheet)


def as_used(export: Export, mapping: Mapping) -> Export:
    """The export without the hidden sheets and columns that a mapping has no use for."""
    return replace(
        with_sheets_used(export, mapping),
        unused_hidden=lambda table: _unused_columns(table, mapping),
    )


def with_sheets_used(export: Export, mapping: Mapping) -> Export:
    """Hidden sheets stay if the mapping names them. `*` takes in those with a visible one's headers."""
    names, hidden = export.sheets.sheet_names, export.hidden_sheets
    if not hidden:
        return export
    rows = [row for row in mapping.about("sheet") if row.means != UNUSED and _is_settled(row)]
    used = {name for row in rows for name in values_meant(row.name, names)}
    if any(row.name == OTHERS for row in rows):
        headers = {name: _headers(export, name) for name in names}
        visible = [headers[name] for name in names if name not in hidden]
        used |= {name for name in hidden if headers[name] in visible}
    shown = [name for name in names if name not in hidden or name in used]
    return replace(export, sheets=_SomeSheets(export, shown))


def _headers(export: Export, sheet: str) -> set[str]:
    try:
        table = Locator(export, Mapping(), is_whole=False).sheet_table(sheet, DATA)
    except StorcapError:
        return set()
    return set(map(simplified, table.headers)) - {""}


def _is_settled(row: MappingRow) -> bool:
    """To be the likeliest answer to a question is no use yet."""
    return row.basis is not Basis.GUESSED or not row.question


def _unused_columns(table: Table, mapping: Mapping) -> set[int]:
    rows = [row for row in mapping.about("column", table) if _is_settled(row)]
    roles = {row.role for row in rows}
    # Costs only serve to work out an order from a demand.
    idle = {UNUSED} if "demand" in roles else {UNUSED, *COST_ROLES, "unit_cost"}
    if "holding_rate" not in roles:
        idle.add("unit_cost")
    # The planner's own row comes last, and stands.
    rows.sort(key=lambda row: row.is_given)
    named = {column: row for row in rows for column in table.columns_called(row.name)}
    used = {
        column
        for column, row in named.items()
        if row.role not in idle or (row.is_given and row.role != UNUSED)
    }
    # To keep a column from a star, a mapping must go on naming it.
    lettered = {column for column, row in named.items() if is_letter(row.name)}
    used |= _under_patterns(table, mapping) - lettered
    for header in with_setting_rows(Settings(), mapping).fill_down:
        used.update(table.columns_called(header))
    choosing = {choosing_column(row, table) for row in mapping.about("rows", table)}
    return set(table.grid.hidden_columns) - used - choosing


def _under_patterns(table: Table, mapping: Mapping) -> set[int]:
    """The columns that a star stands for: one for each period, or else for each item."""
    rows = mapping.about("column", table)
    patterns = {simplified(row.name) for row in rows if is_pattern(row.name, table)}
    if not patterns or not table.is_data:
        return set()
    if mapping.kind == CROSS_TABLE and any(row.role in ("date", "month") for row in rows):
        dates = Mapping(row for row in rows if row.role in DATE_ROLES)
        draft = Draft(table, dates, Settings())
        draft.take_said_columns(DATE_ROLES)
        return set(item_columns(draft))
    splits = enumerate(map(split_period, table.grid.row(table.header_row)))
    return {column for column, split in splits if split and simplified(split[0]) in patterns}


@frozen
class Hidden:
    """What a reading passes over."""

    sheets: list[str]
    columns: list[tuple[Table, int]]
    first_sheet: str = ""  # of those that are shown

    @classmethod
    def of(cls, export: Export, shown: Export, tables: Sequence[Table]) -> "Hidden":
        sheets = [name for name in export.hidden_sheets if name not in shown.sheets.sheet_names]
        tables = [t for t in tables if t.grid.hidden_columns and t.names[0] not in sheets]
        columns = [(t, column) for t in tables for column in sorted(shown.unused_hidden(t))]
        return cls(sheets, columns, shown.sheets.sheet_names[0])

    def __str__(self) -> str:
        columns = {table.label(column) for table, column in self.columns}
        return in_numbers(len(self.sheets), len(columns))

    def named_by(self, row: MappingRow) -> "Hidden":
        """Those that a row of a mapping sets aside."""
        if row.means != UNUSED:
            return Hidden([], [])
        sheets = self.sheets if row.name == OTHERS else values_meant(row.name, self.sheets)
        columns = [
            (table, column)
            for table, column in self.columns
            if row in Mapping([row]).about("column", table)
            and column in table.columns_called(row.name)
        ]
        return Hidden(sheets if row.of == "sheet" else [], columns)

    def unnamed_in(self, given: Mapping) -> Mapping:
        """An earlier mapping may list them as unused, and a report would repeat it."""
        return Mapping(
            row
            for row in given.rows
            if row.name == OTHERS or is_letter(row.name) or not str(self.named_by(row))
        )

    def doubt(self, given: Mapping, used: Mapping, read: Sequence[Table]) -> Doubt | None:
        """For when they change the stock; None if the planner has set them all aside."""
        aside = [self.named_by(row) for row in given.rows]
        sheets = [name for name in self.sheets if not any(name in one.sheets for one in aside)]
        columns = [
            (table, column)
            for table, column in self.columns
            if any(table.names == other.names for other in read)
            and not any((table, column) in one.columns for one in aside)
        ]
        options, places = [], []
        for table, column in columns:
            letter = table.grid.turned().line(column)
            sheet = "" if table.use == DATA else table.names[0]
            options.append(map_option("column", letter, UNUSED, sheet))
            places.append(f"{letter} of {sheet}" if sheet else letter)
        if sheets:
            uses = {row.name: row.means for row in used.about("sheet") if row.means != UNUSED}
            uses = (uses or {self.first_sheet: DATA}) | {OTHERS: UNUSED}
            options += [map_option("sheet", name, use) for name, use in uses.items()]
            places.append(counted(len(sheets), "sheet"))
        if not options:
            return None
        return Doubt(
            f"what is hidden ({listed(places)}) may change the stock. Does it count?",
            [Answer("Nothing of it counts", options)],
            "If some of it counts, unhide that in the spreadsheet, and save the file.",
        )


def in_numbers(sheets: int, columns: int) -> str:
    """
    >>> in_numbers(1, 2), in_numbers(0, 0)
    ('1 hidden sheet and 2 hidden columns', '')
    """
    counts = {"hidden sheet": sheets, "hidden column": columns}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)
