"""From a brief to the design to recommend. It proposes designs, and `assess` says what they cost."""

from collections.abc import Sequence
from dataclasses import field

from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.building.assess import Assessment
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.choice import PolicyChoice
from storcap_xl.solver.building.class_storage import as_built, choose_classes
from storcap_xl.solver.building.design import Design, Storage
from storcap_xl.solver.building.random_storage import lacks_room, least_cost, size_storage
from storcap_xl.solver.building.switching import cheapest


@frozen
class Candidate:
    assessment: Assessment  # in the busiest year
    cost: float  # by which candidates are compared
    choice: PolicyChoice | None = None  # the policies tried, where one of them shaped the design
    lacks_room: bool = False  # whether the hall holds it below the lanes that are needed

    @classmethod
    def of(cls, brief: Brief, design: Design, choice: PolicyChoice | None = None) -> "Candidate":
        cost, is_too_small = brief.compared_cost(design), lacks_room(brief, design.storage)
        return cls(brief.assess(design), cost, choice, is_too_small)

    @property
    def design(self) -> Design:
        return self.assessment.design


@frozen
class Shortlist:
    """The best design of each system, in the order given."""

    brief: Brief
    storages: tuple[Storage, ...]  # all that could be used
    candidates: tuple[Candidate, ...]
    ruled_out: dict[str, str] = field(hash=False)  # a system's name, and the reason

    @property
    def best(self) -> Candidate:
        return cheapest(contenders(self.candidates))


def contenders(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The candidates that cost decides between.

    Those are the ones that are high enough for most of the stock, if any is; and of them, the ones
    that have room, if any has.
    """
    high_enough = [one for one in candidates if not one.design.storage.is_too_low] or candidates
    return [one for one in high_enough if not one.lacks_room] or list(high_enough)


def under_random_storage(brief: Brief, storages: Sequence[Storage]) -> Shortlist:
    """Each system at its cheapest lane depth."""
    systems: dict[str, list[Storage]] = {}
    for storage in storages:
        systems.setdefault(storage.name, []).append(storage)
    usable, candidates, ruled_out = [], [], {}
    for name, depths in systems.items():
        possible = [storage for storage in depths if not storage.obstacle(brief.need)]
        usable += possible
        if candidate := _cheapest_depth(brief, possible):
            candidates.append(candidate)
        else:
            ruled_out[name] = depths[0].obstacle(brief.need) or depths[0].too_slow
    if not candidates:
        reasons = ". ".join(f"'{name}': {reason}" for name, reason in ruled_out.items())
        raise OutOfRangeError(f"no system will do. {reasons}")
    return Shortlist(brief, tuple(usable), tuple(candidates), ruled_out)


def _cheapest_depth(brief: Brief, depths: list[Storage]) -> Candidate | None:
    """The shallowest on a tie. Depths that cannot be the cheapest are not sized."""

    def cost_of(candidate: Candidate) -> float:
        """Of depths that cost nothing, the one with the fewest positions is the best."""
        design = candidate.design
        return candidate.cost + design.positions * brief.prices.nominal_cost(design.storage)

    floors = {storage: least_cost(brief, storage) if depths[1:] else 0 for storage in depths}
    found: dict[Storage, Candidate] = {}
    for storage in sorted(depths, key=floors.__getitem__):
        to_beat = [cost_of(one) for one in found.values() if not one.lacks_room]
        if to_beat and floors[storage] > min(to_beat) * (1 + 1e-6):
            break
        if design := size_storage(brief, storage):
            found[storage] = Candidate.of(brief, design)
    in_order = contenders([found[storage] for storage in depths if storage in found])
    return cheapest(in_order, cost_of) if in_order else None


def with_classes(random: Shortlist) -> Shortlist:
    """Each crane rack under its best storage policy."""
    candidates = tuple(_best_policy(random, candidate) for candidate in random.candidates)
    return Shortlist(random.brief, random.storages, candidates, random.ruled_out)


def _best_policy(shortlist: Shortlist, random: Candidate) -> Candidate:
    storage = random.design.storage
    is_left_unbuilt = storage.may_be_left_unbuilt and not random.design.lanes
    if is_left_unbuilt or not (storage.needs_a_policy or _classes_may_win(shortlist, random)):
        return random
    choice = choose_classes(shortlist.brief, random.design)
    chosen = Candidate.of(
        shortlist.brief, as_built(random.design, choice.option, choice.rack), choice
    )
    classes_pay = choice.option.classes != 1 and chosen.cost < random.cost
    return chosen if storage.needs_a_policy or classes_pay else random


def _classes_may_win(shortlist: Shortlist, random: Candidate) -> bool:
    """With a single crane, which is the most that classes could save."""
    storage, cranes = random.design.storage, random.design.vehicles
    if storage.rack is None or storage.rack.throughput is None or cranes <= 1:
        return False
    if random.design.lanes == storage.most_lanes:  # classes take more room, and there is none
        return False
    return random.cost - (cranes - 1) * (storage.vehicle_cost or 0) <= shortlist.best.cost
