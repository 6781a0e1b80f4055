"""The table of the settings in which zones differ."""

from typing import Any

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.headers import is_remark, is_zone
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import READING, SETTINGS
from storcap_xl.inputs.words import simplified

ZoneSettings = tuple[tuple[str, tuple[tuple[str, Any], ...]], ...]
# These shape the stock as it is read, or would make the zones' figures impossible to add up.
_FOR_ALL_ZONES = ("order_ratio", "cover", "cost_period", "currency")


def read_zone_settings(grid: Grid) -> ZoneSettings:
    """A row a zone, and a column for each setting, headed by its label. A blank is the usual setting."""
    rows = np.flatnonzero(grid.codes.any(axis=1)).tolist()
    top = next((r for r in rows if any(is_zone(text_of(c)) for c in grid.row(r))), None)
    if top is None:
        raise InputError(f"{grid.name} has no column headed Zone. Give it a row for each zone")
    headers = [text_of(cell) for cell in grid.row(top)]
    names = next(column for column, header in enumerate(headers) if is_zone(header))
    keys = {
        c: _key(grid, top, c)
        for c in range(len(headers))
        if c != names and grid.codes[top:, c].any()
    }
    found: dict[str, tuple[str, tuple[tuple[str, Any], ...]]] = {}
    for row in rows[rows.index(top) + 1 :]:
        name, place = text_of(grid.cell(row, names)), f"{grid.name}, {grid.address(row, names)}"
        if not name:
            raise InputError(
                f"{place}: the row has settings, but no zone. Name the zone, or clear the row"
            )
        if name.casefold() in found:
            raise InputError(f"{place}: the zone {quoted(name)} has a row already. Keep one")
        found[name.casefold()] = (
            name,
            tuple(
                (
                    key,
                    setting_value(
                        SETTINGS[key],
                        cell,
                        f"{grid.name}, {grid.address(row, column)} ({headers[column]})",
                    ),
                )
                for column, key in keys.items()
                if key and (cell := grid.cell(row, column)) is not None
            ),
        )
    limits.check_count(len(found), limits.ZONES, "zones", "Size some of them at a time")
    return tuple(found.values())


def _key(grid: Grid, top: int, column: int) -> str:
    """The setting that a header names; empty for a column of notes."""
    header, place = text_of(grid.cell(top, column)), f"{grid.name}, {grid.address(top, column)}"
    for key, setting in SETTINGS.items():
        if simplified(header) in (simplified(setting.label), simplified(key)):
            if setting.group == READING or key in _FOR_ALL_ZONES:
                raise InputError(
                    f"{place}: {quoted(header)} cannot differ by zone. Give it once, for all"
                )
            return key
    if is_remark(header):
        return ""
    labels = listed(
        [SETTINGS[key].label for key in ("own_cost", "lease_cost", "shortage", "floor_cost")]
    )
    raise InputError(
        f"{place}: {quoted(header)} is no setting. Use a setting's label, such as {labels}"
    )
