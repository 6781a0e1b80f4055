"""The builder for each kind of file."""

from collections.abc import Callable, Sequence

from storcap_xl.errors import InputError
from storcap_xl.inputs import roles
from storcap_xl.inputs.build import (
    balances,
    cross_table,
    forecast,
    item_list,
    levels,
    movements,
    stays,
)
from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.conversion import has_case_sizes
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.doubts import within
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table

_BUILDERS: dict[str, Callable[[Sources], Built]] = {
    roles.ITEM_LIST: item_list.build,
    roles.FORECAST: forecast.build,
    roles.LEVELS: levels.build,
    roles.CROSS_TABLE: cross_table.build,
    roles.MOVEMENTS: movements.build,
    roles.BALANCES: balances.build,
    roles.STAYS: stays.build,
}


def build(tables: Sequence[Table], mapping: Mapping, settings: Settings, is_saved: bool) -> Built:
    """Rows that cannot be sized are left out, and stock below zero is none: the checks tell of both."""
    sheets = [sheet_of(table, mapping, settings) for table in tables]
    data = [sheet for sheet in sheets if sheet.table.is_data]
    beside = {sheet.table.use: sheet for sheet in sheets if not sheet.table.is_data}
    are_apart = any(sheet.table.use != roles.DATA for sheet in data)
    has_ways = are_apart or data[0].having(*roles.OTHER_MOVE_ROLES)
    if has_ways and mapping.kind != roles.MOVEMENTS:
        raise InputError(
            "only movements can have sheets for in and for out, or the roles other_in and other_out, "
            f"and the file is {mapping.kind}. Give those another meaning, or the file the meaning movements"
        )
    if mapping.kind in roles.LIST_KINDS and beside.keys() & set(roles.COUNT_USES):
        raise InputError("an opening or a closing stock goes with movements, not with a list")
    opening, closing = map(beside.get, roles.COUNT_USES)
    sources = Sources(
        mapping, settings, data, opening, closing, beside.get(roles.ITEM_MASTER), is_saved
    )
    _share_case_sizes(sources)
    return _BUILDERS[mapping.kind](sources)


def _share_case_sizes(sources: Sources) -> None:
    """The units per case may be in the data and the cases on a pallet in the master, or the reverse."""
    for source in (sources.main, sources.master):
        if source is None or not source.columns.keys() >= {"item", "units_per_case"}:
            continue
        if source.table.blank(source.columns["units_per_case"]).all():
            continue
        for sheet in sources.every_sheet:
            if "item" in sheet.columns and not has_case_sizes(sheet):
                sheet.case_source = source


def sheet_of(table: Table, mapping: Mapping, settings: Settings) -> Sheet:
    with within(table.place):
        if table.upright is None:
            return Sheet(table, mapping, settings)
        return cross_table.turned_sheet(table, mapping, settings)
