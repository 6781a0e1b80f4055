"""Growth and the other allowances beyond today's stock, and what it takes to extend."""

from dataclasses import dataclass
from functools import partial

from storcap_xl import limits
from storcap_xl.inputs.setting_kinds import Situation, declare

PLANNING = "Growth, and whether to extend or lease (optional)"
_setting = partial(declare, group=PLANNING)


def _no_growth(situation: Situation) -> str:
    return "" if situation.has_growth else "no growth was given"


def _nothing_grows(situation: Situation) -> str:
    """A new workbook comes with this one filled in, so there it is no sign of a slip."""
    return "" if situation.in_workbook else _no_growth(situation)


def _no_years_ahead(situation: Situation) -> str:
    return "" if situation.has_existing else _no_growth(situation)


def _no_demand_change(situation: Situation) -> str:
    return "" if situation.has_demand_change else "there is no demand change"


def _nothing_to_extend(situation: Situation) -> str:
    return "" if situation.has_existing else "there are no existing positions to extend"


def _nothing_to_discount(situation: Situation) -> str:
    if situation.has_systems or situation.has_existing:
        return ""
    return "it prices storage systems or an extension, and there is neither"


def _nothing_to_spread(situation: Situation) -> str:
    if situation.has_systems or (situation.has_existing and situation.has_capital):
        return ""
    return _nothing_to_discount(situation) or "there is no build or project cost to spread over it"


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class PlanningSettings:
    growth: float | None = _setting(
        "Growth a year",
        "rate",
        "0.05 is 5% a year. Left out: none for a list, and 2.5% for a history in positions that exist.",
        most=0.99,
    )
    years: int | None = _setting(
        "Years",
        "count",
        "How far ahead to plan, with growth or existing positions. Left out, 5.",
        most=limits.YEARS,
        in_vain=_no_years_ahead,
    )
    growth_of: str = _setting(
        "Growth of",
        "choice",
        "stock: every level grows. demand: cycle stock grows with its square root (EOQ).",
        "stock",
        choices=("stock", "demand"),
        only="items",
        in_vain=_nothing_grows,
    )
    occupancy: float | None = _setting(
        "Target occupancy",
        "positive",
        "The share of the positions that can be used in practice: 0.85 is 85%.",
        most=1,
    )
    existing: float | None = _setting(
        "Existing positions",
        "amount",
        "The pallet positions that you have. The answer is then when to order more, and how many.",
    )
    demand_change: float | None = _setting(
        "Demand change",
        "rate",
        "From the start: 0.2 is 20% more. Where no demand is given, the stock changes by that.",
        most=3,
    )
    demand_since: str | None = _setting(
        "Demand changed in",
        "month",
        "Once the history shows that change: its first month, such as 2027-03. Clear it for a new change.",
        only="history",
        in_vain=_no_demand_change,
    )
    build_cost: float | None = _setting(
        "Build cost",
        "amount",
        "Paid once for each added position. The own cost is then only what it costs to run.",
        in_vain=_nothing_to_extend,
    )
    project_cost: float | None = _setting(
        "Project cost",
        "amount",
        "Paid once for each extension, whatever its size.",
        in_vain=_nothing_to_extend,
    )
    build_time: float | None = _setting(
        "Build time",
        "amount",
        "The months from the decision to the opening.",
        most=limits.BUILD_MONTHS,
        in_vain=_nothing_to_extend,
    )
    lease_minimum: float | None = _setting(
        "Lease minimum",
        "amount",
        "The least bill for a month in which anything is stored outside.",
        in_vain=_nothing_to_extend,
    )
    extend: tuple[tuple[str, str], ...] = _setting(
        "Proposed extension",
        "pairs",
        "Your own, to price beside the others: its opening month and positions, as 2029-01=4000.",
        (),
        in_vain=_nothing_to_extend,
    )
    interest: float | None = _setting(
        "Interest",
        "amount",
        "A year, on racks and extensions, and to discount later costs: 0.08 is 8%.",
        most=0.99,
        in_vain=_nothing_to_discount,
    )
    life: float | None = _setting(
        "Life",
        "positive",
        "The years over which racks and extensions are paid for.",
        most=100,
        in_vain=_nothing_to_spread,
    )
    start: str | None = _setting(
        "Start",
        "month",
        "The plan's first month, such as 2027-01. Left out, it follows the data, or is next month.",
        in_vain=_no_years_ahead,
    )
