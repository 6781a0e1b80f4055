"""What a reader needs to try other positions and costs by hand: the answer's prices and its stock."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from storcap_xl.frozen import frozen
from storcap_xl.solver.building.assess import Answer, Assessment
from storcap_xl.solver.need.tail_curve import telling_capacities
from storcap_xl.study.one_zone import Zone

_WIDEST_STEP = 0.08  # as a z-score: straight lines between the rows then miss by very little


@frozen
class Trial:
    """The cost is `own_cost` for each position beyond `paid_for`, `fixed_cost`, and the leasing."""

    answer: Answer
    own_cost: float
    lease_cost: float
    year: int  # whose stock it is
    rows: list[tuple[int, float, float]]  # positions, their risk and their expected overflow
    paid_for: float = 0
    fixed_cost: float = 0


def trial_of(zone: Zone) -> Trial:
    return _of_a_decision(zone) if zone.existing else _of_a_new_building(zone)


def _of_a_new_building(zone: Zone) -> Trial:
    """The same storage and classes in more lanes or fewer, with the answer's vehicles."""
    answer, design = zone.plan.answer, zone.design
    vehicles = design.vehicles * (design.storage.vehicle_cost or 0)
    own_cost = zone.prices.of_a_position(design.storage)
    if design.positions:  # whole bays take a little more floor than their positions do
        own_cost = (answer.owned_cost - vehicles) / design.positions
    return Trial(
        answer=answer,
        own_cost=own_cost,
        lease_cost=zone.prices.overflow_cost,
        year=zone.plan.headline_year,
        rows=_rows(lambda lanes: zone.brief.assess(replace(design, lanes=lanes)), design.lanes),
        fixed_cost=vehicles,
    )


def _of_a_decision(zone: Zone) -> Trial:
    answer, year, pricing = zone.plan.answer, zone.plan.headline_year, zone.pricing

    def assess(positions: int) -> Assessment:
        return zone.brief.assess(pricing.space.as_design(positions, 12 * year), year)

    beyond_use = answer.leased_cost - answer.expected_overflow * zone.prices.overflow_cost
    return Trial(
        answer=answer,
        own_cost=pricing.running_cost,
        lease_cost=zone.prices.overflow_cost,
        year=year,
        rows=_rows(assess, answer.positions),
        paid_for=round(pricing.space.existing),
        fixed_cost=beyond_use if pricing.extending.lease_minimum or pricing.cost_outside else 0,
    )


def _rows(assess: Callable[[int], Assessment], answer: int) -> list[tuple[int, float, float]]:
    assessed = cache(assess)
    sizes = telling_capacities(
        lambda size: assessed(size).shortage_probability, answer, _WIDEST_STEP
    )
    found = map(assessed, sorted({*sizes, answer, sizes[-1] + answer + 1}))
    return [(one.positions, one.shortage_probability, one.expected_overflow) for one in found]
