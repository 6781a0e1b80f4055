"""Classes by turnover in a crane rack: what the trade-off proposes, held to the limit and priced."""

from dataclasses import replace

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.choice import PolicyChoice, choose_policy
from storcap_xl.solver.building.crane import zoned_cycle_times
from storcap_xl.solver.building.design import ClassAreas, Design
from storcap_xl.solver.building.rack import Aisles, Rack
from storcap_xl.solver.building.random_storage import lanes_for_all_years
from storcap_xl.solver.building.tradeoff import Option, Tradeoff
from storcap_xl.solver.need.item_classes import enough_positions


def choose_classes(brief: Brief, random: Design) -> PolicyChoice:
    """Each policy in the rack that it needs, for a storage that has a `rack`."""
    storage = random.storage
    assert storage.rack is not None
    if not random.lanes:
        raise OutOfRangeError("no positions are to be owned, so there is no rack to design")
    positions = lanes_for_all_years(brief, storage) / random.occupancy
    positions = min(positions, random.lanes)  # which are fewer where the hall is full
    terms = brief.prices.terms(storage, random.occupancy)

    def tradeoff_for(aisles: Aisles) -> Tradeoff:
        proposed = brief.need.tradeoff(terms, aisles, positions).options
        return Tradeoff(tuple(_settled(brief, random, option, aisles) for option in proposed))

    def cost_of(option: Option, rack: Rack) -> float:
        return brief.assess(as_built(random, option, rack)).cost

    try:
        choice = choose_policy(
            tradeoff_for,
            random.lanes,
            storage.rack,
            storage.vehicle_cost,
            storage.aisles,
            cost_of,
            storage.most_lanes,
        )
    except OutOfRangeError as refusal:
        raise OutOfRangeError(storage.about(str(refusal))) from None
    return _over_the_years(brief, random, choice)


def _over_the_years(brief: Brief, random: Design, choice: PolicyChoice) -> PolicyChoice:
    """Where money decides and every year counts, weigh the best classes against random storage again."""
    usual, is_by_money = choice.racks[0], random.storage.vehicle_cost is not None
    if len(brief.years_compared) == 1 or not is_by_money or not usual or not usual.spec.throughput:
        return choice
    racks = {index: rack for index, rack in enumerate(choice.racks) if rack}
    saving_an_aisle = [index for index, rack in racks.items() if rack.aisles < usual.aisles]
    finalists = [0, *sorted(saving_an_aisle, key=lambda index: choice.costs[index] or 0)[:1]]

    def mean_cost(index: int) -> float:
        return brief.mean_cost(as_built(random, choice.tradeoff.options[index], racks[index]))

    return replace(choice, recommended=min(finalists, key=mean_cost))


def as_built(random: Design, option: Option, rack: Rack) -> Design:
    """In whole bays, whose spare positions the classes share in proportion."""
    layout = random.layout and replace(random.layout, aisles=rack.aisles, lanes_along=rack.bays)
    design = _before_bays(random, option, rack.positions)
    return replace(design, vehicles=rack.aisles, layout=layout, rack=rack)


def _before_bays(random: Design, option: Option, positions: float) -> Design:
    classes = None
    if option.classes != 1:
        plan = option.plan
        room = plan.class_capacities if plan.capacity else option.space
        classes = ClassAreas(plan.partition, room / room.sum())
    return Design(random.storage, round_up(positions), random.occupancy, classes=classes)


def _settled(brief: Brief, random: Design, option: Option, aisles: Aisles) -> Option:
    """The option with the positions that keep the limit, and the figures that go with those."""
    positions = option.positions
    if option.classes != 1:
        positions = _enough(brief, random, option, positions)
    along = max(positions, 1) * aisles.time_per_position
    return Option(
        classes=option.classes,
        plan=replace(option.plan, terms=brief.prices.terms(random.storage)),
        positions=positions,
        moves=option.moves,
        cycle=zoned_cycle_times(along, aisles.time_up, option.space, option.moves),
        leased_cost=brief.assess(_before_bays(random, option, positions)).leased_cost,
    )


def _enough(brief: Brief, random: Design, option: Option, proposed: float) -> float:
    def risks(positions: int) -> tuple[float, float]:
        found = brief.assess(_before_bays(random, option, positions))
        return found.shortage_probability, found.worst_class_risk

    return enough_positions(proposed, risks, brief.prices.terms(random.storage))
