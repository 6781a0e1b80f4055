"""An item list: each row's min and max in pallets, given outright or through its order quantity."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import is_missing, listed, shortened
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.roles import missing_role
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.totals import drop_totals
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.demand import economic_order
from storcap_xl.solver.problem import Bounds, bounds_faults, describe_bounds_fault

_NUMBER_ROLES = (
    "min",
    "max",
    "demand",
    "order_quantity",
    "safety_stock",
    "order_cost",
    "holding_cost",
    "units_per_pallet",
)
ITEM_ROLES = ("item", *_NUMBER_ROLES, "class")


@dataclass(frozen=True, kw_only=True)
class ItemList(Dataset):
    bounds: Bounds


class _Columns:
    """The numbers in each role; all blank for a role that the file lacks."""

    def __init__(self, table: Table) -> None:
        self.table = table
        roles = [role for role in _NUMBER_ROLES if role in table.columns]
        columns = [table.columns[role] for role in roles]
        drop_totals(table, columns)
        limits.check_count(len(table), limits.ITEMS, "items", "Size one site at a time")
        self._values = dict(zip(roles, table.numbers(columns).T, strict=True))

    def __getitem__(self, role: str) -> Floats:
        return self._values.get(role, np.full(len(self.table), np.nan))

    def given(self, role: str) -> Flags:
        return ~np.isnan(self[role])

    def positive(self, role: str, needed: Flags) -> Floats:
        """The values where `needed`, which must be above 0, and 1 elsewhere."""
        usable = self[role] > 1 / limits.LARGEST_NUMBER
        if role in self.table.columns:
            self.table.fault_cells(needed & ~usable, self.table.columns[role], ", but is needed")
        else:
            self.table.fault(needed, f"it has no {role.replace('_', ' ')}")
        return np.where(needed & usable, self[role], 1)


def read_items(grid: Grid, settings: Settings, template: bool = False) -> ItemList:
    """A row's max comes from its max, order quantity, costs or the order ratio, in that order.

    In a `template`, min and max are formulas in pallets that only echo a row with a demand.
    """
    table = Table(grid, ITEM_ROLES, settings)
    _check_roles(table)
    columns = _Columns(table)
    low, high, size, ways = _levels(columns, template)
    labels = _labels(table, high > 0)
    for row in np.flatnonzero(bounds_faults(low, high)).tolist():
        table.fault_row(row, str(describe_bounds_fault(low[row], high[row])))
    skipped = table.settle_faults()
    rows = np.flatnonzero(table.sound_rows())
    given_names = table.texts("item")
    names = [given_names[row] or grid.line(table.rows[row]) for row in rows]
    if not len(rows):
        raise InputError(f"no row can be sized; the first fault is in {skipped[0]}")
    if repeated := [shortened(name) for name, count in Counter(names).items() if count > 1]:
        table.warnings.append(
            f"Listed more than once, and sized as separate items: {listed(repeated)}."
        )
    table.warn_of_unread_pallet_size()
    if settings.order_ratio is not None and not any("order ratio" in way for way in ways):
        table.warnings.append("The order ratio was not used: no row needs it.")
    demand = (columns["demand"] / size)[rows]
    unit = "converted from units to pallets" if (size != 1).any() else "read as pallets"
    unused = [
        shortened(h) for c, h in enumerate(table.headers) if h and c not in table.columns.values()
    ]
    return ItemList(
        names=names,
        labels=labels and [labels[row] for row in rows],
        moves=None if np.isnan(demand[high[rows] > 0]).any() else np.nan_to_num(demand),
        source=grid.name,
        basis=f"Stock levels come from {', or '.join(ways)}. Quantities were {unit}."
        + (f" Columns not used: {listed(unused, 8)}." if unused else ""),
        skipped=tuple(skipped),
        warnings=tuple(table.warnings),
        bounds=Bounds(low[rows], high[rows]),
    )


def _check_roles(table: Table) -> None:
    found, settings = table.columns.keys(), table.settings
    if found & {"max", "order_quantity"}:
        return
    if "demand" not in found:
        need = "each item's max, or its demand (the role 'demand') or order quantity"
        raise missing_role(table.headers, "max", need, settings)
    if settings.order_ratio is None and not found >= {"order_cost", "holding_cost"}:
        raise InputError(
            "demand alone does not say how much is ordered at a time. Give columns for order cost "
            "and holding cost, or for order quantity, or "
            + settings.advice("order_ratio", "a number")
        )


def _levels(columns: _Columns, template: bool) -> tuple[Floats, Floats, Floats, list[str]]:
    """Min, max and units per pallet for each row, and the ways in which the max was found."""
    table, ratio = columns.table, columns.table.settings.order_ratio
    has_demand, demand = columns.given("demand"), np.nan_to_num(columns["demand"])
    by_max = columns.given("max") & ~(has_demand & template)
    by_quantity = ~by_max & columns.given("order_quantity") & (demand + ~has_demand > 0)
    ordered = ~by_max & ~by_quantity & (demand > 0)
    cost_columns = table.columns.keys() >= {"order_cost", "holding_cost"}
    has_cost = columns.given("order_cost") | columns.given("holding_cost")
    by_costs = ordered & cost_columns & (has_cost | (ratio is None))
    by_ratio = ordered & ~by_costs & (ratio is not None)
    unsized = ~(by_max | by_quantity | has_demand) | (ordered & ~by_costs & ~by_ratio)
    first = next(
        role
        for role in ("demand",) * template + ("max", "order_quantity", "demand")
        if role in table.columns
    )
    table.fault_cells(unsized, table.columns[first])

    own_min = columns.given("min") & (by_max | (not template))
    floor = np.nan_to_num(np.where(own_min, columns["min"], columns["safety_stock"]))
    size = np.ones(len(table))
    # In a template the column is always there; left wholly empty, it means pallets.
    if "units_per_pallet" in table.columns and (
        columns.given("units_per_pallet").any() or not template
    ):
        stocked = np.where(by_max, columns["max"] > 0, by_quantity | ordered | (floor > 0))
        size = columns.positive("units_per_pallet", stocked & ~(by_max & template))
    holding = columns.positive("holding_cost", by_costs) * size
    ratios = np.where(by_costs, columns.positive("order_cost", by_costs) / holding, ratio or 0)
    columns.positive(
        "order_quantity", by_quantity & has_demand
    )  # 0 is no stock only without demand
    cycle = np.where(
        by_quantity,
        columns["order_quantity"] / size,
        economic_order(demand / size, ratios * ordered),
    )
    low = floor / size
    high = np.where(by_max, columns["max"] / size, low + cycle)
    if template:
        _check_echo(columns, "min", low, has_demand)
        _check_echo(columns, "max", high, has_demand)
    ways = {
        "each item's " + "min and " * ("min" in table.columns) + "max": by_max,
        "order quantities": by_quantity,
        "demand and the costs of ordering and holding": by_costs,
        f"demand and an order ratio of {ratio or 0:,.10g}": by_ratio,
    }
    return low, high, size, [way for way, rows in ways.items() if rows.any()] or ["safety stock"]


def _check_echo(columns: _Columns, role: str, computed: Floats, has_demand: Flags) -> None:
    """A figure typed over a formula must not be ignored in silence."""
    differs = has_demand & columns.given(role) & ~np.isclose(columns[role], computed, rtol=1e-6)
    for row in np.flatnonzero(differs).tolist():
        columns.table.fault_cell(
            row,
            columns.table.columns[role],
            f"{columns[role][row]:.6g}, but the row's inputs give {computed[row]:.6g} (recalculate "
            "or clear that cell, or clear the demand to use a typed min and max)",
        )


def _labels(table: Table, stocked: Flags) -> list[str] | None:
    column = table.columns.get("class")
    if column is None or table.settings.classes is not None or table.blank(column).all():
        return None
    cells, index = table.distinct(column)
    unusable = np.array([is_missing(cell) for cell in cells])[index]
    table.fault_cells(stocked & unusable, column, ", but other items have a class")
    return table.texts("class")
