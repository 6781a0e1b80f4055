"""Holding what the planner has said against the tables that it is about."""

import re
from collections.abc import Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.selection import choosing_column
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.guess.headers import measure_of
from storcap_xl.inputs.mapping import OTHERS, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import column_named, is_pattern
from storcap_xl.inputs.measure import Measure, meaning
from storcap_xl.inputs.roles import COUNT_USES, DATA, DESCRIPTIONS, LEVEL_ROLES, SHEET_USES, UNUSED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import simplified, values_meant

_WITH_UNIT = re.compile(r"(.*?)\s*\(([^()]*)\)")


def said_sheets(export: Export, given: Mapping) -> dict[str, MappingRow]:
    """The planner's row for each sheet that has one, in the order of the sheets."""
    names = export.sheets.sheet_names
    said: dict[str, MappingRow] = {}
    for row in [] if export.is_template else given.about("sheet"):
        if row.name == OTHERS:
            said = {name: replace(row, name=name) for name in names} | said
            continue
        meant = values_meant(row.name, names)
        # In a folder, a name that no file has is that of a sheet in each file.
        if not meant and row.means != UNUSED and not (export.is_folder and row.means == DATA):
            raise InputError(f"there is no sheet {quoted(row.name)}. Give one of: {listed(names)}")
        said |= {name: replace(row, name=name) for name in meant[:1]}
    return {name: said[name] for name in names if name in said}


def fitted(given: Mapping, tables: Sequence[Table], settings: Settings, is_whole: bool) -> Mapping:
    """What was said, as these tables need it. A name that none of them has stops the run."""
    rows = [_with_unit_apart(row, tables, is_whole) for row in given.rows]
    rows = [_for_the_count(row, tables) for row in rows]
    fitting = Mapping(rows)
    for row in rows:
        _check_name(row, [t for t in tables if row in fitting.about(row.of, t)], tables)
    for header in settings.fill_down:
        if not any(table.columns_called(header) for table in tables):
            raise _no_such_column(header, "filling down", tables[0])
    return _with_inbound_places(fitting) if is_whole else fitting


def _with_unit_apart(row: MappingRow, tables: Sequence[Table], is_whole: bool) -> MappingRow:
    """`--column "max=Top (pallets)"` gives the column Top a unit, in words of any language."""
    found = _WITH_UNIT.fullmatch(row.name) if row.of == "column" and row.is_option else None
    if not found or row.means != row.role:
        return row
    if any(table.columns_called(row.name) for table in tables):
        means = meaning(row.role, measure_of(row.role, found[2]))
        return replace(row, means=means) if is_whole else row
    header, unit = measure_of(row.role, found[1]), measure_of(row.role, found[2])
    if unit.period:
        header = replace(header, period=unit.period, periods=unit.periods)
    measure = replace(header, count=unit.count or header.count, scale=unit.scale or header.scale)
    if unit.count and row.role in LEVEL_ROLES:
        measure = Measure(count=unit.count)
    if row.role == "lot":
        measure = Measure(is_pooled=found[2].casefold() == "pooled")
    return replace(row, name=found[1] or row.name, means=meaning(row.role, measure))


def _for_the_count(row: MappingRow, tables: Sequence[Table]) -> MappingRow:
    """Beside an opening or a closing stock, `--column stock=…` is about that table."""
    if row.of == "column" and row.is_option and row.role == "stock" and not row.sheet:
        for table in tables:
            if table.use in COUNT_USES and table.columns_called(row.name):
                return replace(row, sheet=table.names[0])
    return row


def _check_name(row: MappingRow, own: list[Table], tables: Sequence[Table]) -> None:
    """`own` are the tables that the row holds for."""
    if row.sheet and not own:
        # A companion file may be left out this time.
        if row.of != "sheet" and row.sheet.casefold() not in SHEET_USES and row.is_option:
            names = [table.names[0] for table in tables]
            raise InputError(f"no sheet {quoted(row.sheet)} is read. Give one of: {listed(names)}")
        return
    if row.of == "rows" and "=" in row.name:
        if all(choosing_column(row, table) is None for table in own):
            raise _no_such_column(row.name.partition("=")[0], "choosing rows", own[0])
    elif row.of == "column" and (row.is_option or row.role != UNUSED):
        is_there = any(
            is_pattern(row.name, table) or column_named(row, table) is not None for table in own
        )
        if not is_there and not (row.role in DESCRIPTIONS and heads_a_row(row.name, own[0])):
            raise _no_such_column(row.name, row.role, own[0])


def heads_a_row(name: str, table: Table) -> bool:
    """With periods down the side, a description's label is in the first column, not the header."""
    rows = [*table.rows[:20], *table.rows[-20:]]
    labels = {simplified(text_of(cell)) for row in rows for cell in table.grid.row(row)[:8]}
    return simplified(name) in labels or name.startswith("row ")


def _no_such_column(header: str, purpose: str, table: Table) -> Unfit:
    place = f"{table.place}: " if table.place else ""
    return Unfit(
        f"{place}no column has the header {quoted(header)} (for {purpose}). {table.inventory()}"
    )


def _with_inbound_places(mapping: Mapping) -> Mapping:
    """With a From and a To, and no types, `--inbound` names a place."""
    roles = {row.role for row in mapping.about("column")}
    if "direction" in roles or "from" not in roles:
        return mapping

    def as_place(row: MappingRow) -> MappingRow:
        is_inbound = row.of == "type" and row.is_option and row.means == "in"
        return replace(row, of="place", means="ours") if is_inbound else row

    return Mapping(map(as_place, mapping.rows))
