"""Storage systems side by side, each at its best lane depth, by their cost a year."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from storcap_xl import limits
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import check_positive, check_range
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.floor_plan import Layout, Site, other_area_or_usual
from storcap_xl.solver.building.lanes import LaneSizer
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.random_storage import size_storage
from storcap_xl.solver.building.search import Candidate, Shortlist, contenders, under_random_storage
from storcap_xl.solver.building.storage import TableSystem, table_storages
from storcap_xl.solver.building.switching import Line, Switch, nearest_switch
from storcap_xl.solver.need import LaneNeed
from storcap_xl.solver.problem import Terms

NO_SYSTEM = "leasing everything"  # the name of the winner, where that is to build nothing
_LONG_AISLE = 150  # metres, for a crane
_PARTS = ("Racks", "Floor", "Vehicles", "Leasing")


@dataclass(frozen=True)
class SystemPlan:
    """One storage system's lanes, floor and cost a year, as a row of the comparison."""

    system: System
    lane_depth: int
    lanes: int  # to build
    mean_lanes: float  # in use
    positions: int
    floor_area: float  # m²
    vehicles: int
    investment: float  # in the racks
    shortage_probability: float
    expected_overflow: float  # in pallets
    parts: dict[str, float] = field(hash=False)  # of the cost a year
    layout: Layout
    premises: tuple[str, ...] = ()  # each begins with its name
    positions_that_fit: int | None = None  # in the hall, at this lane depth
    lacks_room: bool = False  # whether those are too few to keep the limit

    @property
    def name(self) -> str:
        return self.system.name

    @property
    def cost(self) -> float:
        return sum(self.parts.values())


@frozen
class Comparison:
    """A shortlist of the rows of a systems table, as plans."""

    plans: tuple[SystemPlan, ...]  # in the order given, without those ruled out
    ruled_out: dict[str, str] = field(hash=False)  # a name, and the reason
    finance: Finance
    shortlist: Shortlist = field(repr=False, compare=False)

    @classmethod
    def of(cls, shortlist: Shortlist) -> "Comparison":
        finance = shortlist.brief.prices.finance
        assert finance is not None
        plans = tuple(_plan(candidate, shortlist.storages) for candidate in shortlist.candidates)
        return cls(plans, shortlist.ruled_out, finance, shortlist)

    @property
    def best(self) -> SystemPlan:
        name = self.shortlist.best.design.storage.name
        return next(plan for plan in self.plans if plan.name == name)

    @property
    def contenders(self) -> list[SystemPlan]:
        """The plans that cost decided between."""
        names = {one.design.storage.name for one in contenders(self.shortlist.candidates)}
        return [plan for plan in self.plans if plan.name in names]

    def candidate(self, plan: SystemPlan) -> Candidate:
        return next(
            one for one in self.shortlist.candidates if one.design.storage.name == plan.name
        )

    def compared_cost(self, plan: SystemPlan) -> float:
        return self.candidate(plan).cost

    def floor_cost_switches(self) -> tuple[Switch | None, Switch | None]:
        """The nearest floor cost below, and above, at which another system wins, with its name.

        Depths and lanes are chosen afresh, under random storage. None where no system wins within a
        factor of 1,000, and for a floor that costs nothing.
        """
        start = self.finance.floor_cost
        return (
            nearest_switch(self._lines_at, start, upward=False),
            nearest_switch(self._lines_at, start, upward=True),
        )

    def _lines_at(self, floor_cost: float) -> list[Line]:
        given, finance = self.shortlist.brief, replace(self.finance, floor_cost=floor_cost)
        brief = given.with_prices(finance=finance)
        designs = (size_storage(brief, storage) for storage in self.shortlist.storages)
        candidates = [Candidate.of(brief, design) for design in designs if design is not None]
        return [
            Line(
                one.design.storage.name if one.design.lanes else NO_SYSTEM,
                one.cost,
                one.design.total_area,
            )
            for one in contenders(candidates)
        ]


def compare_systems(
    systems: Sequence[System],
    finance: Finance,
    size_lanes: LaneSizer,
    lease_cost: float,
    shortage: Any,
    occupancy: float = 1,
    throughput: float | None = None,
    clear_height: float | None = None,
    max_length: float | None = None,
    floor_area: float | None = None,
    other_area: float | None = None,
) -> Comparison:
    """Each system's cost a year: racks + floor + vehicles + leasing, with `lease_cost` a pallet a year.

    Owning a lane costs its racks and its floor, over the occupancy. A lane that overflows is leased
    as the mean pallets in a lane. `shortage` is as in `Terms`. No plan takes more than
    `floor_area`, of which cross aisles and docks take `other_area` for each m² of storage: 0.15
    unless it is given.

    >>> from storcap_xl import Bounds, item_lanes
    >>> stacks = System("Block stacking", None, 3, True, 1.0, 1.25, 3.6, 0)
    >>> racks = System("Selective", 1, 5, False, 0.95, 1.3, 3, 50)
    >>> stock = item_lanes([Bounds(0, [6] * 500)])
    >>> best = compare_systems([stacks, racks], Finance(60, 0.08, 15), stock, 150, 0.05).best
    >>> best.name, best.lane_depth
    ('Selective', 1)
    """
    if floor_area is None:
        check_positive(finance.floor_cost, "the floor cost")
    other_area = other_area_or_usual(other_area, floor_area)
    site = Site(throughput, clear_height, max_length, floor_area, other_area)
    storages = table_storages(systems, site)
    check_range(lease_cost, "the lease cost (lambda2)", 0)
    limit = Terms(1, 0, shortage).shortage
    need, prices = (
        LaneNeed(size_lanes),
        Prices(lease_cost=lease_cost, shortage=limit, finance=finance),
    )
    brief = Brief(lambda _: need, prices, Allowances(occupancy=occupancy))
    return Comparison.of(under_random_storage(brief, storages))


def _plan(candidate: Candidate, rivals: Sequence[Storage]) -> SystemPlan:
    found, design, storage = candidate.assessment, candidate.design, candidate.design.storage
    assert isinstance(storage, TableSystem)
    assert design.layout is not None
    plan = SystemPlan(
        system=storage.system,
        lane_depth=storage.depth,
        lanes=design.lanes,
        mean_lanes=found.need.lanes.stock(storage.pallets_in_lane).mean,
        positions=design.positions,
        floor_area=design.floor_area,
        vehicles=design.vehicles,
        investment=design.investment,
        shortage_probability=found.shortage_probability,
        expected_overflow=found.expected_overflow,
        parts={part: found.parts[part] for part in _PARTS},
        layout=design.layout,
        positions_that_fit=storage.most_positions,
        lacks_room=candidate.lacks_room,
    )
    return replace(plan, premises=_premises(plan, storage.site, rivals))


def _premises(plan: SystemPlan, site: Site, rivals: Sequence[Storage]) -> tuple[str, ...]:
    system, found = plan.system, []
    if plan.lanes == 0:
        return (f"{plan.name} costs more than leasing, so none of it is built.",)
    if system.lane_depth is None and plan.lane_depth == limits.LANE_DEPTH:
        found.append(
            f"is {plan.lane_depth} deep, the deepest that is tried unless a depth is given."
        )
    if site.clear_height and system.height is None and not system.has_crane:
        found.append("has no position height, and is taken to fit under the clear height.")
    if system.has_crane and not site.max_length and plan.layout.length > _LONG_AISLE:
        found.append(f"has aisles {plan.layout.length:,.0f} m long, since no max length was given.")
    if system.vehicle_cost is None and any(rival.vehicle_cost for rival in rivals):
        found.append("has no vehicle cost, so its vehicles are free.")
    if system.vehicle_cost and not site.throughput:
        fleet = "cranes for aisles of the quickest shape" if system.has_crane else "one truck"
        found.append(f"is costed with {fleet}, since no throughput was given.")
    if site.throughput and system.vehicle_speed is None:
        found.append("has no vehicle speed, so its vehicles are not counted.")
    elif site.throughput and not system.handling_time:
        found.append("has no handling time, so its vehicles count travel alone.")
    return tuple(f"{plan.name} {text}" for text in found)
