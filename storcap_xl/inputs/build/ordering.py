"""The costs of ordering and of holding, brought to one pallet and to the demand's period."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.figures import ListFigures
from storcap_xl.inputs.doubts import Doubt, Unclear
from storcap_xl.inputs.roles import DAYS_IN, PALLETS
from storcap_xl.solver.arrays import Flags, Floats


def holding_role(figures: ListFigures) -> str:
    return "holding_cost" if "holding_cost" in figures.sheet.columns else "holding_rate"


def cost_ratios(figures: ListFigures, rows: Flags) -> Floats:
    """The cost of an order over that of holding one pallet for one period of the demand."""
    sheet, role = figures.sheet, holding_role(figures)
    is_rate = role == "holding_rate"
    if not rows.any():
        return np.zeros(len(sheet))
    holding = figures.positive(role, rows)
    if is_rate:
        holding = _as_shares(figures, holding, rows) * _unit_costs(figures, rows)
    per_pallet = _is_per_pallet(figures, role, rows)
    holding = np.where(per_pallet, holding, holding * figures.needed_size(rows & ~per_pallet))
    span, demand_periods = _holding_period(figures, role)
    what = "for a pallet" if per_pallet.all() else "for a unit"
    sheet.units[sheet.columns[role]] = f"{'share of the unit cost' if is_rate else what}, a {span}"
    return np.where(rows, figures.positive("order_cost", rows) * demand_periods / holding, 0)


def _is_per_pallet(figures: ListFigures, role: str, rows: Flags) -> Flags:
    """A rate is of the unit cost, so that says what is held. Otherwise it is what the demand counts."""
    is_rate, demand_in_pallets = role == "holding_rate", figures.in_pallets("demand")
    stated = figures.measure("unit_cost" if is_rate else role).count
    if not stated and not is_rate:
        return demand_in_pallets
    if stated != PALLETS and not figures.is_sized and demand_in_pallets[rows].all():
        raise InputError(
            "the demand is in pallets and the cost of holding is for one unit. Add a column "
            "'units per pallet'"
        )
    return np.full(len(rows), stated == PALLETS)


def _as_shares(figures: ListFigures, rates: Floats, rows: Flags) -> Floats:
    """25 and 0.25 both mean 25%. No one holds stock for 100% of its cost a year, or for under 1%."""
    yearly = rates * DAYS_IN["year"] / (figures.measure("holding_rate").days or DAYS_IN["year"])
    return rates / 100 if np.median(yearly[rows]) > 1 else rates


def _unit_costs(figures: ListFigures, rows: Flags) -> Floats:
    sheet = figures.sheet
    if "unit_cost" not in sheet.columns:
        raise InputError(
            f"{figures.title('holding_rate')} is a percentage, and no column gives the unit cost "
            "that it is a percentage of. Add one, headed 'unit cost'"
        )
    # Most lists have this column and few need it, so a fault in it counts only now.
    figures["unit_cost"] = sheet.numbers([sheet.columns["unit_cost"]])[:, 0]
    return figures.positive("unit_cost", rows)


def _holding_period(figures: ListFigures, role: str) -> tuple[str, float]:
    """The period that the holding cost is for, and how many of the demand's periods that is."""
    demand, holding = figures.demand_measure, figures.measure(role)
    span, days = holding.span, holding.days
    if not span and role == "holding_rate":
        span, days = "year", DAYS_IN["year"]
    if not span and demand.span not in ("", "year"):
        raise Unclear(_which_holding_period(figures, role))
    if span and not demand.span:
        figures.sheet.premises.append(
            f"The demand was taken to be for a {span}, as the cost of holding is."
        )
    return span or demand.span or "period", days / demand.days if days and demand.days else 1


def _which_holding_period(figures: ListFigures, role: str) -> Doubt:
    sheet, span = figures.sheet, figures.demand_measure.span
    column = sheet.columns[role]
    period = f"a {span}" if figures.demand_measure.periods == 1 else f"per {span}"
    answers = [
        sheet.answer("It is for a year", role, column, unit="a year", why="that is usual"),
        sheet.answer("It is for the demand's period", role, column, unit=period),
    ]
    question = (
        f"what period is {figures.title(role)} for? It does not say, and the demand is {period}."
    )
    return Doubt(question, answers, about=sheet.about(column))
