"""The rules that give each row of an item list its min and its max."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.figures import ListFigures
from storcap_xl.inputs.build.ordering import cost_ratios, holding_role
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.roles import FORECAST
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.items.demand import cover_levels, economic_order
from storcap_xl.solver.problem import bounds_faults, describe_bounds_fault


@frozen
class RowBounds:
    """For each row, in pallets."""

    low: Floats
    high: Floats
    demand: Floats
    by_cover: Flags
    by_orders: Flags  # economic ones, which are none for a demand of 0
    ways: list[str]  # in which the maxes were found


def check_order_sizes(figures: ListFigures) -> None:
    """Refuse a demand that nothing turns into stock."""
    sheet = figures.sheet
    found, settings = sheet.columns.keys(), sheet.settings
    sheet.required("max", "order_quantity", "demand")
    if found & {"max", "order_quantity", "cover"} or settings.order_ratio or settings.cover:
        return
    lacking = [] if "order_cost" in found else ["order cost"]
    if not found & {"holding_cost", "holding_rate"}:
        lacking.append("holding cost")
    if lacking:
        raise InputError(
            "demand alone does not say how much is ordered at a time. Give a column for "
            f"{' and for '.join(lacking)}, or for order quantity, or "
            f"{settings.advice('cover', 'a number')}, or {settings.advice('order_ratio', 'a number')}"
        )


def row_bounds(figures: ListFigures) -> RowBounds:
    """A max comes from the row's max, its order quantity, or its demand by `_demand_rules`."""
    sheet, ratio = figures.sheet, figures.sheet.settings.order_ratio
    has_demand, is_wanted = figures.given("demand"), figures["demand"] > 0
    echoes = has_demand & figures.has_formulas
    by_max = figures.given("max") & ~echoes
    by_quantity = ~by_max & figures.given("order_quantity") & (is_wanted | ~has_demand)
    by_demand = ~by_max & ~by_quantity & is_wanted
    by_cover, by_costs, by_ratio = _demand_rules(figures, by_demand)
    has_rule = by_cover | by_costs | by_ratio
    roles = ("demand", "max") if figures.has_formulas else ("max", "order_quantity", "demand")
    is_unsized = ~(by_max | by_quantity | has_demand) | (by_demand & ~has_rule)
    sheet.fault_cells(is_unsized, sheet.required(*roles))
    # An order quantity of 0 means no stock only where there is no demand.
    figures.positive("order_quantity", by_quantity & has_demand)

    ratios = np.where(by_ratio, ratio or 0, cost_ratios(figures, by_costs))
    cycle = figures.pallets("order_quantity", by_quantity)
    cycle += economic_order(figures.pallets("demand", by_costs | by_ratio), ratios)
    low = _mins(figures, by_max)
    high = np.where(by_max, figures.pallets("max", by_max), low + cycle)
    if by_cover.any():
        high = np.where(by_cover, _covering(figures, by_cover, low), high)
    if figures.has_formulas and sheet.mapping.kind != FORECAST:
        _check_echo(figures, "min", low, echoes)
        _check_echo(figures, "max", high, echoes & ~by_cover)
    for row in np.flatnonzero(bounds_faults(low, high)).tolist():
        sheet.fault_row(row, str(describe_bounds_fault(low[row], high[row])))
    for name, given, rows in (
        ("order ratio was", ratio, by_ratio),
        ("days of cover were", sheet.settings.cover, by_cover),
    ):
        if given is not None and is_wanted.any() == has_demand.any() and not rows.any():
            sheet.warnings.append(f"The {name} not used: no row needs it.")
    ways = {
        "each item's min and max" if "min" in sheet.columns else "each item's max": by_max,
        "order quantities": by_quantity,
        "demand and days of cover": by_cover,
        "demand and the costs of ordering and holding": by_costs,
        f"demand and an order ratio of {ratio or 0:,.10g}": by_ratio,
    }
    used = [way for way, rows in ways.items() if rows.any()]
    by_orders = ~(by_max | by_quantity | by_cover)
    return RowBounds(low, high, figures.demand_in_pallets(), by_cover, by_orders, used)


def _demand_rules(figures: ListFigures, rows: Flags) -> tuple[Flags, Flags, Flags]:
    """The rows that go by days of cover, by their costs, and by the order ratio.

    A column of cover comes last, since it may only say how long today's stock will last, unless
    the mapping says that it comes first or the planner has asked for days of cover.
    """
    settings = figures.sheet.settings
    has_cover = figures.given("cover") | (settings.cover is not None)
    asked = rows & has_cover & (settings.cover is not None or figures.measure("cover").is_first)
    by_costs = rows & ~asked & _has_costs(figures, has_cover)
    by_ratio = rows & ~asked & ~by_costs & (settings.order_ratio is not None)
    return rows & has_cover & ~by_costs & ~by_ratio, by_costs, by_ratio


def _has_costs(figures: ListFigures, has_cover: Flags) -> Flags:
    """The rows that go by their costs. With nothing else to fall back on, a row must have them."""
    sheet, holding = figures.sheet, holding_role(figures)
    if not sheet.columns.keys() >= {"order_cost", holding}:
        return np.zeros(len(sheet), dtype=bool)
    no_fallback = ~has_cover & (sheet.settings.order_ratio is None)
    return figures.given("order_cost") | figures.given(holding) | no_fallback


def _covering(figures: ListFigures, rows: Flags, low: Floats) -> Floats:
    """The max at which the mean stock is that many days of demand."""
    sheet, measure = figures.sheet, figures.measure("cover")
    demand_days = figures.demand_days("days of cover need it")
    if "cover" in sheet.columns:
        sheet.units[sheet.columns["cover"]] = f"{measure.period or 'day'}s"
    own_days = figures["cover"] * (measure.days or 1)
    days = np.where(figures.given("cover"), own_days, sheet.settings.cover or 0)
    _, high = cover_levels(figures.pallets("demand", rows), demand_days, days, low)
    return high


def _mins(figures: ListFigures, by_max: Flags) -> Floats:
    """The row's min, or else its safety stock, or else what its reorder point leaves, or else 0."""
    sheet = figures.sheet
    by_min = figures.given("min") & (by_max | (not figures.has_formulas))
    by_safety = ~by_min & figures.given("safety_stock")
    by_point = ~by_min & ~by_safety & figures.given("reorder_point")
    blank = by_max & (figures["max"] > 0) & ~(by_min | by_safety | by_point) & sheet.sound_rows()
    if by_min.any() and blank.any():
        rows = np.flatnonzero(blank)[:100]
        cells = [sheet.table.address(row, sheet.columns["min"]) for row in rows]
        sheet.premises.append(f"A blank min was read as 0: {listed(cells, 6)}.")
    low = figures.pallets("min", by_min) + figures.pallets("safety_stock", by_safety)
    return low + _from_reorder_points(figures, by_point)


def _from_reorder_points(figures: ListFigures, rows: Flags) -> Floats:
    """What is left of each reorder point, since stock goes on falling while the order is on its way."""
    sheet = figures.sheet
    points = figures.pallets("reorder_point", rows)
    lead_time = np.full(len(sheet), np.nan)  # in the demand's periods
    if points.any() and sheet.columns.keys() >= {"lead_time", "demand"}:
        days = figures.demand_days(
            "the min is the reorder point less the demand over the lead time"
        )
        column, measure = sheet.columns["lead_time"], figures.measure("lead_time")
        sheet.units[column] = f"{measure.period or 'day'}s"
        lead_time = sheet.glance(column) * (measure.days or 1) / days
    else:
        sheet.set_aside("lead_time")
    timed = rows & (lead_time >= 0) & figures.given("demand")
    if (untimed := (points > 0) & ~timed).any():
        sheet.notes.append(
            f"{figures.title('reorder_point')} was used as the min of "
            f"{untimed.sum():,} of the items. That is an upper bound, since stock goes on falling "
            "until the order arrives. Give the demand and the lead time for a closer figure."
        )
        sheet.premises.append(sheet.notes[-1])
    if not rows.any():
        sheet.set_aside("reorder_point")
    return np.maximum(points - figures.pallets("demand", timed) * np.where(timed, lead_time, 0), 0)


def _check_echo(figures: ListFigures, role: str, computed: Floats, echoes: Flags) -> None:
    """A figure typed over a formula must not be ignored in silence."""
    differs = echoes & figures.given(role) & ~np.isclose(figures[role], computed, rtol=1e-6)
    for row in np.flatnonzero(differs).tolist():
        figures.sheet.fault_cell(
            row,
            figures.sheet.columns[role],
            f"{figures[role][row]:.6g}, but the row's inputs give {computed[row]:.6g} (recalculate "
            "or clear that cell, or clear the demand to use a typed min and max)",
        )
