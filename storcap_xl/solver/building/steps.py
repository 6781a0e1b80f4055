"""From today's capacity to the positions that are built, a step at a time."""

from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.building.random_storage import (
    lanes_for_all_years,
    lanes_for_the_busiest_year,
)
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.problem import Terms


def with_step(steps: Steps, name: str, total: float) -> Steps:
    """A step that changes nothing is left out."""
    return steps if total == steps[-1][1] else [*steps, (name, total)]


def steps_of_a_list(need: ItemNeed, terms: Terms, swings: str = "Swings in stock") -> Steps:
    """Seasons are what the real months need beyond an average one, so nothing counts twice."""
    steps = [("Mean stock" if need.month_names else "Mean stock today", need.bounds.mean)]
    if need.counts_whole_pallets:
        steps.append(("Part pallets", need.total().mean))
    usual = TotalStock([need.bounds], need.model, swing=0)
    steps.append((swings, usual.size(terms).capacity))
    if need.swing:
        capacity = usual.with_swing(need.swing).size(terms).capacity
        steps.append((f"Common swing of {100 * need.swing:.3g}%", capacity))
    if need.month_names:
        steps.append(("Seasons", need.total().size(terms).capacity))
    return steps


def with_allowances(steps: Steps, brief: Brief, random: Design) -> Steps:
    """`steps` end at today's capacity in single positions, and the result at `random`."""
    storage, allowances = random.storage, brief.allowances
    size, share = storage.pallets_in_lane, allowances.occupancy
    year = allowances.busiest_year
    if allowances.factor(year) != 1 or isinstance(allowances, LongForecast):
        terms = brief.prices.terms(storage, share).for_one_class()
        name = f"Growth to year {year}" if allowances.factor(year) != 1 else "The busiest year"
        steps = [*steps, (name, brief.need.lanes(1, terms).outcome.capacity)]
    if size > 1:
        lanes = lanes_for_the_busiest_year(brief, storage)
        steps = with_step(steps, "Part-filled lanes", size * lanes)
    lanes = lanes_for_all_years(brief, storage)
    steps = with_step(steps, "Leasing in the busiest years", size * lanes)
    name = f"Occupancy of {100 * share:.4g}%" if share < 1 else "Whole positions"
    steps = with_step(steps, name, allowances.to_build(size * lanes))
    steps = with_step(steps, "Whole lanes", size * allowances.to_build(lanes))
    if not random.lanes:
        return with_step(steps, "Leasing, to save the vehicles", 0)
    return with_step(steps, "No room in the hall", random.positions)
