"""How the base plan would fare under a scenario's stock and prices."""

from collections.abc import Mapping
from dataclasses import replace

from storcap_xl.frozen import frozen
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.decision import Course
from storcap_xl.solver.decision.pricing import Pricing
from storcap_xl.solver.plan import sum_of
from storcap_xl.study.one_zone import Zone, storages_of
from storcap_xl.study.slot_sizes import has_beams_to_move


@frozen
class Fate:
    """Of the base plan. With a decision, the cost is a present cost and the risk its worst year's."""

    shortage_probability: float
    cost: float


def fate_of(base: Mapping[str, Zone], scenario: Mapping[str, Zone]) -> Fate:
    return sum_of([_fate(base.get(name), zone) for name, zone in scenario.items()])


def _fate(base: Zone | None, scenario: Zone) -> Fate:
    design = base.design if base else Design(POSITIONS, 0)
    storage = _priced_in(scenario, design.storage)
    if scenario.turns.holdings.slots and not has_beams_to_move(storage):
        of_slots = [lever for lever in scenario.turns.pulled if lever.makes_slots]
        scenario = type(scenario)(scenario.data, scenario.settings.without(of_slots))
    if base and base.existing:
        return _of_the_extensions(base, scenario, storage)
    if base and not _has_the_items(base, scenario):  # its classes are of other items
        design = replace(design, classes=None)
    design = replace(design, storage=storage, occupancy=scenario.allowances.occupancy)
    answer = scenario.new_building.pricing.price(Course.of_a_building(design)).answer
    return Fate(answer.shortage_probability, answer.cost)


def _has_the_items(base: Zone, scenario: Zone) -> bool:
    """Whether the base plan's rack was laid out for all that the scenario keeps in it."""
    if base.data.names != scenario.data.names:
        return False
    return not (scenario.turns.holdings.stays & ~base.turns.holdings.stays).any()


def _priced_in(scenario: Zone, storage: Storage) -> Storage:
    """A storage holds some prices itself, such as a crane's cost and the other area."""
    wanted = storage.name, storage.pallets_in_lane
    rivals = storages_of(scenario.settings)
    return next((one for one in rivals if (one.name, one.pallets_in_lane) == wanted), storage)


def _of_the_extensions(base: Zone, scenario: Zone, storage: Storage) -> Fate:
    """The same extensions on the same dates. One that opens after the scenario's years counts for nothing."""
    brief, course = scenario.brief, base.plan.course
    pricing = Pricing(brief, storage, scenario.pricing.extending, base.pricing.space.efficiency)
    delay = scenario.start.since(base.start)
    moved = [replace(step, month=max(step.month - delay, 1)) for step in course.extensions]
    within = tuple(step for step in moved if step.month <= 12 * brief.years[-1])
    priced = pricing.price(replace(course, extensions=within))
    # The years that end before anything can open are the same under every plan.
    years, waiting = brief.years[1:], base.pricing.extending.build_time - delay
    later = [year for year in years if 12 * year > waiting] or years[-1:]
    risk = max(priced.in_year(year).shortage_probability for year in later)
    return Fate(risk, priced.present_cost)
