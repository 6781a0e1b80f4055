"""Stock histories, in whichever shape they come."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.history.dates import Unit, meanings
from storcap_xl.inputs.history.ledger import StockHistory
from storcap_xl.inputs.history.long import MOVE_ROLES, read_long
from storcap_xl.inputs.history.wide import read_items_down, read_periods_down
from storcap_xl.inputs.roles import missing_role
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table

__all__ = ["StockHistory", "read_history"]

_ROLES = ("item", "date", "stock", *MOVE_ROLES, "direction", "units_per_pallet", "class")
_NEITHER, _NUMBERS, _DATES = range(3)


def _likeness(cells: list[Cell]) -> int:
    """Whether a line of cells is dates, plain numbers that may be periods or codes, or neither."""
    units = [meaning[0] for meaning in map(meanings, cells[:400]) if meaning]
    dates = sum(unit is not Unit.NUMBER for unit in units)
    if dates >= 2 and dates >= len(units) / 2:
        return _DATES
    return _NUMBERS if len(units) >= 2 else _NEITHER


def read_history(grid: Grid, settings: Settings, opening: Grid | None = None) -> StockHistory:
    # Beside an opening stock, --column stock=… is about that file.
    own = tuple(pair for pair in settings.columns if pair[0] != "stock" or opening is None)
    table = _table(grid, replace(settings, columns=own))
    table.settings, found = settings, table.columns
    across = _likeness(grid.row(table.header_row))
    quantities = found.keys() & {"stock", *MOVE_ROLES}
    if "date" in found and quantities and (across == _NEITHER or "item" in found):
        return read_long(table, opening)
    first = int(np.flatnonzero(grid.codes[table.rows[:50]].any(axis=0))[0])
    corner = found.get("date", first)
    down = _likeness([table.cell(row, corner) for row in range(min(len(table), 400))])
    if "item" in found and found["item"] != corner:
        down = _NEITHER
    if across == _NEITHER and (down == _NEITHER or quantities):
        role, need = (
            ("stock", "the stock, or movements (the role 'quantity')")
            if "date" in found
            else ("date", "the date")
        )
        raise missing_role(table.headers, role, need, settings)
    if opening:
        raise InputError(
            "--opening goes with movements, and this file gives stock levels. Leave it out"
        )
    if down == _DATES > across or ("date" in found and "item" not in found and down >= across):
        return read_periods_down(table, corner)
    if across == _NEITHER:
        raise missing_role(table.headers, "date", "the date", settings)
    if "item" not in found:
        if table.headers[first] or down == across:
            raise missing_role(
                table.headers,
                "item",
                "the item (or, with periods down the side, the role 'date')",
                settings,
            )
        found["item"] = first
    table.columns = {
        role: found[role] for role in ("item", "units_per_pallet", "class") if role in found
    }
    return read_items_down(table)


def _table(grid: Grid, settings: Settings) -> Table:
    """With periods down the side, a description's label is in the first column, not the header."""
    try:
        return Table(grid, _ROLES, settings)
    except InputError:
        own = tuple(
            pair for pair in settings.columns if pair[0] not in ("units_per_pallet", "class")
        )
        if own == settings.columns:
            raise
        table = Table(grid, _ROLES, replace(settings, columns=own))
        if (
            _likeness([table.cell(row, 0) for row in range(min(len(table), 400))]) != _DATES
            or len(table.columns) > 1
        ):
            raise
        return table
