"""Growth, and the other allowances beyond today's stock."""

from dataclasses import dataclass
from functools import partial

from storcap_xl import limits
from storcap_xl.inputs.setting_kinds import Situation, declare

PLANNING = "Planning allowances (optional)"
_setting = partial(declare, group=PLANNING)


def _no_growth(situation: Situation) -> str:
    return "" if situation.has_growth else "no growth was given"


def _nothing_grows(situation: Situation) -> str:
    """A new workbook comes with this one filled in, so there it is no sign of a slip."""
    return "" if situation.in_workbook else _no_growth(situation)


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class PlanningSettings:
    growth: float | None = _setting(
        "Growth a year",
        "rate",
        "0.05 is 5% a year. For a history, it replaces the trend in the look-ahead.",
        most=0.99,
    )
    years: int | None = _setting(
        "Years",
        "count",
        "The horizon for that growth. Left out, 5.",
        most=limits.YEARS,
        in_vain=_no_growth,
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
        "The pallet positions in today's building, to see its risk and when it falls short.",
    )
