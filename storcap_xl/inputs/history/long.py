"""Histories with a row for each item and date: stock levels, or movements."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import is_missing, shown
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.history.dates import Unit
from storcap_xl.inputs.history.directions import signed_changes
from storcap_xl.inputs.history.ledger import Ledger, StockHistory, read_quantities
from storcap_xl.inputs.history.opening import read_opening
from storcap_xl.inputs.history.periods import Periods, read_periods
from storcap_xl.inputs.roles import missing_role
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Floats, Ints

MOVE_ROLES = ("quantity", "in", "out")


def read_long(table: Table, opening: Grid | None) -> StockHistory:
    ledger = Ledger(table.settings)
    roles = _quantity_roles(table, opening is not None)
    columns = [table.columns[role] for role in roles]
    values, sizes = read_quantities(table, columns, signed=roles != ["stock"])
    if len(roles) == 1:
        table.fault_cells(np.isnan(values[:, 0]), columns[0])
    periods, dates = _dates(table)
    if (
        "item" not in table.columns
        and len(periods) < len(table)
        and sum(map(bool, table.headers)) > len(table.columns)
    ):
        raise missing_role(table.headers, "item", "the item", table.settings)
    if "item" not in table.columns:
        table.warnings.append(
            "There is no item column, so all stock counts as one item. "
            "Only random storage can be sized from that."
        )
    changes = signed_changes(table, roles, np.nan_to_num(values))
    sound, items = ledger.enter(table, sizes)
    keys, changes = periods.keys[dates[sound]], changes[sound]
    only_levels = roles == ["quantity"] and "direction" not in table.columns and changes.min() >= 0
    if roles == ["stock"] or (only_levels and opening is None):
        if only_levels:
            ledger.warnings.append(
                f"'{table.headers[columns[0]]}' is never negative and has no direction beside it, so "
                "it was read as the stock on hand, not as movements."
            )
        return _levels(ledger, table, periods.at(keys), items, changes)
    return _movements(ledger, table, periods.at(keys), items, changes, opening)


def _quantity_roles(table: Table, has_opening: bool) -> list[str]:
    named = dict(table.settings.columns)
    found = [role for role in ("stock", *MOVE_ROLES) if role in table.columns]
    chosen = [role for role in found if role in named]
    if {"in", "out"} <= set(found) and not {"stock", "quantity"} & set(chosen):
        moves = ["in", "out"]
    elif "quantity" in found:
        moves = ["quantity"]
    elif found != ["stock"] and "stock" not in chosen:
        lacking = "out" if "in" in found else "in"
        raise missing_role(
            table.headers, lacking, f"the quantities going {lacking}", table.settings
        )
    else:
        moves = []
    if has_opening and not moves:
        raise InputError(
            "--opening goes with movements, and this file gives stock levels. Leave it out, or name "
            'the movements with --column "quantity=HEADER"'
        )
    if "stock" not in found or has_opening or (chosen and "stock" not in chosen):
        return moves
    if moves and "stock" not in chosen:
        stock = table.headers[table.columns["stock"]]
        raise InputError(
            f"there are both movements and a stock column. If '{stock}' gives every item's level in "
            f'every period, add --column "stock={stock}"; if it is a running balance, give --opening. '
            "Or delete the columns that do not apply"
        )
    return ["stock"]


def _dates(table: Table) -> tuple[Periods, Ints]:
    column = table.columns["date"]
    cells, index = table.distinct(column)
    periods = read_periods(cells, table.settings, table.headers[column])
    for row in np.flatnonzero(np.isnan(periods.keys)[index]).tolist():
        cell = cells[index[row]]
        why = "" if is_missing(cell) else ", which is not a date like the others"
        table.fault_cell(row, column, shown(cell) + why)
    return periods, index.astype(np.int64)


def _levels(
    ledger: Ledger, table: Table, periods: Periods, items: Ints, levels: Floats
) -> StockHistory:
    keys, rows = np.unique(periods.keys, return_inverse=True)
    if periods.unit is Unit.DAY and (keys % 1).any():
        # Times mark separate counts only if each lists most of its day's items.
        days, day_rows = np.unique(np.floor(periods.keys), return_inverse=True)
        counted = len(np.unique(day_rows * len(ledger.items) + items))
        if len(np.unique(rows * len(ledger.items) + items)) / len(keys) <= 0.6 * counted / len(
            days
        ):
            keys, rows = days, day_rows
    units = ledger.summed(len(keys), rows, items, levels)
    shape = "An item with no row for a period had no stock in it."
    return ledger.finish(units, periods.at(keys), table.grid.name, shape)


def _movements(
    ledger: Ledger,
    table: Table,
    periods: Periods,
    items: Ints,
    changes: Floats,
    opening: Grid | None,
) -> StockHistory:
    keys = np.floor(periods.keys)
    first, last = keys.min(), keys.max()
    count = int((last - first) // periods.tick) + 1
    limits.check_count(
        count,
        limits.PERIODS,
        f"periods from {periods.label(first)} to {periods.label(last)}",
        "Check those two dates",
    )
    rows = ((keys - first) // periods.tick).astype(np.int64)
    start = read_opening(ledger, opening) if opening else None
    units = ledger.summed(count, rows, items, changes)
    moved = np.asarray(np.bincount(items, np.abs(changes), len(ledger.items)), np.float64)
    if start is None:
        ledger.warnings.append(
            "No opening stock was given, so every item starts from nothing. If the warehouse was not "
            "empty, the capacity is too low: give --opening on the command line."
        )
    else:
        units[0] += start
    np.cumsum(units, axis=0, out=units)
    calendar = periods.at(first + periods.tick * np.arange(count))
    shape = f"Stock was built from movements, and is the level at the end of each {calendar.noun}."
    reported = calendar.at(calendar.keys[np.bincount(rows) > 0])
    return ledger.finish(units, calendar, table.grid.name, shape, moved, reported)
