"""How many lanes of one storage to build, where any pallet may go anywhere."""

import math
from collections.abc import Callable
from functools import cache
from statistics import fmean

from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import Design, Storage
from storcap_xl.solver.need import limit_alone
from storcap_xl.solver.problem import Terms

_SECANT_STEPS = 6


def _cost_of_a_usable_lane(brief: Brief, storage: Storage) -> float:
    position = brief.prices.of_a_position(storage) + brief.prices.nominal_cost(storage)
    return position * storage.pallets_in_lane / brief.allowances.occupancy


def lanes_for_the_busiest_year(brief: Brief, storage: Storage) -> float:
    """The cheapest usable lanes within the limit, were every year like that one."""
    lanes, size, prices = brief.need.lanes, storage.pallets_in_lane, brief.prices
    lease_cost = prices.overflow_cost * lanes.mean_fill(size)
    terms = Terms(_cost_of_a_usable_lane(brief, storage), lease_cost, prices.shortage)
    return lanes(size, terms).outcome.capacity


def lanes_for_all_years(brief: Brief, storage: Storage) -> float:
    """The usable lanes that cost least over the years, and keep the limit in the busiest."""
    most = lanes_for_the_busiest_year(brief, storage)
    if len(brief.years) == 1 or brief.allowances.growth == 0:
        return most
    limit = limit_alone(brief.prices.shortage)
    least = brief.need.lanes(storage.pallets_in_lane, limit).outcome.capacity
    if most <= least:
        return most
    own_cost = _cost_of_a_usable_lane(brief, storage)

    @cache
    def leasing(lanes: int) -> float:
        return fmean(brief.assess(Design(storage, lanes), year).leased_cost for year in brief.years)

    def gain(lanes: int) -> float:
        """What one more lane saves, less its cost. Each saves less than the one before it."""
        return leasing(lanes) - leasing(lanes + 1) - own_cost * (1 + 1e-12)

    # The year halfway needs about as many, and its size is quick to find.
    guess = lanes_for_the_busiest_year(brief.for_year(len(brief.years) // 2), storage)
    return min(_first_without(gain, round_up(least), round_up(most), round_up(guess)), most)


def _first_without(gain: Callable[[int], float], low: int, high: int, guess: int) -> int:
    """The first whole number from `low` at which a falling `gain` is not above 0; `high` at most.

    It is the secant method, and then bisection if that does not settle.
    """
    too_few, enough = low - 1, high
    tried: list[tuple[int, float]] = []
    while enough - too_few > 1:
        lanes = min(max(guess, too_few + 1), enough - 1)
        found = gain(lanes)
        too_few, enough = (lanes, enough) if found > 0 else (too_few, lanes)
        guess = (too_few + enough) // 2
        if not tried:
            guess = lanes + round(math.copysign(1 + lanes / 100, found))
        elif len(tried) < _SECANT_STEPS and found != tried[-1][1]:
            guess = math.ceil(lanes + found * (lanes - tried[-1][0]) / (tried[-1][1] - found))
        tried.append((lanes, found))
    return enough


def lanes_wanted(brief: Brief, storage: Storage) -> int:
    """The lanes to build where there is room for any number."""
    return brief.allowances.to_build(lanes_for_all_years(brief, storage))


def lanes_needed(brief: Brief, storage: Storage) -> int:
    """The fewest lanes to build that keep the limit."""
    if not brief.prices.has_limit:
        return 0
    least = brief.need.lanes(storage.pallets_in_lane, limit_alone(brief.prices.shortage))
    return brief.allowances.to_build(least.outcome.capacity)


def lanes_to_house(brief: Brief, storage: Storage) -> int:
    """The fewest lanes that a hall must have room for."""
    return brief.extended_to(storage) if brief.extended_to else lanes_needed(brief, storage)


def lacks_room(brief: Brief, storage: Storage) -> bool:
    """Whether the hall is too small for the lanes that are needed."""
    if storage.most_lanes is None:
        return False
    needed = lanes_to_house(brief, storage)
    return storage.within_the_hall(needed) < needed


def size_storage(brief: Brief, storage: Storage) -> Design | None:
    """The cheapest design under random storage, or as much of it as fits in the hall.

    None where its vehicles cannot keep up.
    """
    allowances, wanted = brief.allowances, lanes_wanted(brief, storage)
    lanes = storage.within_the_hall(wanted)
    if lanes < wanted:  # in whole bays, a smaller rack with other aisles may fill the hall better
        lanes = max(lanes, storage.within_the_hall(lanes_needed(brief, storage)))
    design = storage.build(lanes, allowances.occupancy)
    may_lease_all = storage.may_be_left_unbuilt and not brief.prices.has_limit
    if design and design.vehicles and may_lease_all:
        nothing = storage.build(0, allowances.occupancy)
        if nothing and brief.mean_cost(nothing) < brief.mean_cost(design):
            return nothing
    return design


def least_cost(brief: Brief, storage: Storage) -> float:
    """A quick floor under `Brief.compared_cost`: each lane in use is either owned or leased."""
    size, own_cost = storage.pallets_in_lane, _cost_of_a_usable_lane(brief, storage)

    def in_year(year: int) -> float:
        lanes = brief.need_in(year).lanes
        in_use = lanes.mean_lanes(size)
        pallets = min(lanes.mean_pallets, size * in_use)
        return min(own_cost * in_use, brief.prices.overflow_cost * pallets)

    return fmean(map(in_year, brief.years_compared))
