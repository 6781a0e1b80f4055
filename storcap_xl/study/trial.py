"""What a reader needs to try other positions and costs by hand: the answer's prices and its stock."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from storcap_xl.solver.building.assess import Assessment
from storcap_xl.solver.need.tail_curve import telling_capacities
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.one_zone import Zone

_WIDEST_STEP = 0.08  # as a z-score: straight lines between the rows then miss by very little


@dataclass(frozen=True)
class Trial:
    """The cost is `own_cost` for each position beyond `paid_for`, `fixed_cost`, and the leasing."""

    answer: Assessment
    cost: float  # as the first page has it
    own_cost: float
    lease_cost: float
    period: str  # that the costs are for
    year: int  # whose stock it is
    rows: list[tuple[int, float, float]]  # positions, their risk and their expected overflow
    paid_for: float = 0
    fixed_cost: float = 0


def trial_of(zone: Zone) -> Trial:
    return _of_a_decision(zone.existing) if zone.existing else _of_a_new_building(zone)


def _of_a_new_building(zone: Zone) -> Trial:
    """The same storage and classes in more lanes or fewer, with the answer's vehicles."""
    answer, design = zone.assessment, zone.design
    vehicles, own_cost = answer.parts["Vehicles"], zone.prices.of_a_position(design.storage)
    if design.positions:  # whole bays take a little more floor than their positions do
        own_cost = (answer.owned_cost - vehicles) / design.positions
    return Trial(
        answer=answer,
        cost=answer.cost,
        own_cost=own_cost,
        lease_cost=zone.prices.overflow_cost,
        period=zone.settings.money.period,
        year=zone.allowances.busiest_year,
        rows=_rows(lambda lanes: zone.brief.assess(replace(design, lanes=lanes)), design.lanes),
        fixed_cost=vehicles,
    )


def _of_a_decision(existing: ExistingBuilding) -> Trial:
    """In the plan's last month."""
    ledger, decision = existing.ledger, existing.decision
    answer, prices = ledger.in_year(decision.positions, decision.years), ledger.brief.prices
    a_year = 12 * prices.periods_a_month
    own_cost, lease_cost = ledger.running_cost * a_year, prices.overflow_cost * a_year
    cost = decision.recommended.running_cost
    beyond_use = cost - own_cost * decision.recommended.added - answer.leased_cost * a_year
    has_minimum = ledger.extending.lease_minimum and beyond_use > 1e-9 * cost
    return Trial(
        answer=answer,
        cost=cost,
        own_cost=own_cost,
        lease_cost=lease_cost,
        period="year",
        year=decision.years,
        rows=_rows(lambda positions: ledger.in_year(positions, decision.years), decision.positions),
        paid_for=round(ledger.existing),
        fixed_cost=beyond_use if has_minimum else 0,
    )


def _rows(assess: Callable[[int], Assessment], answer: int) -> list[tuple[int, float, float]]:
    assessed = cache(assess)
    sizes = telling_capacities(
        lambda size: assessed(size).shortage_probability, answer, _WIDEST_STEP
    )
    found = map(assessed, sorted({*sizes, answer, sizes[-1] + answer + 1}))
    return [(one.positions, one.shortage_probability, one.expected_overflow) for one in found]
