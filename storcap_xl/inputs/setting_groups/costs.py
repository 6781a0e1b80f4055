"""The everyday settings: what space costs, and how often it may run short."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import Situation, declare

COSTS = "Costs and the shortage limit"
_setting = partial(declare, group=COSTS)


def _systems_set_it(situation: Situation) -> str:
    if situation.has_systems:
        return "with storage systems, a position costs what its rack and its floor do"
    return ""


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class CostSettings:
    own_cost: float | None = _setting(
        "Own cost",
        "positive",
        "The cost of owning one pallet position for one period (λ1).",
        in_vain=_systems_set_it,
    )
    lease_cost: float | None = _setting(
        "Lease cost", "amount", "The cost of leasing one overflow position for that period (λ2)."
    )
    shortage: float | None = _setting(
        "Shortage probability",
        "risk",
        "How often the warehouse may be short, at most (α0): 0.05 is 5%. With none, cost alone decides.",
    )
    cost_period: str | None = _setting(
        "Cost period",
        "choice",
        "What period the two costs are for: year, month, week or day. Optional.",
        choices=("year", "month", "week", "day"),
    )
    currency: str | None = _setting(
        "Currency", "text", "A sign or a code, such as $ or EUR. Optional."
    )
    lease_handling: float | None = _setting(
        "Lease handling",
        "amount",
        "Optional: the cost of taking one pallet in and out of leased space.",
    )
