"""The ways to store pallets that have a shape: a crane rack, and the rows of a systems table."""

from collections.abc import Sequence

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import check_whole, round_down, round_up
from storcap_xl.solver.building.design import Design, Storage
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.floor_plan import (
    Site,
    arrange,
    check_vehicle_data,
    count_vehicles,
    misfit,
    rack_of,
)
from storcap_xl.solver.building.rack import RackSpec, aisles_needed, levels_for
from storcap_xl.solver.need import LaneNeed


class CraneRack(Storage):
    """The rack of the crane options. Its positions are paid for at the own cost, in whole bays."""

    name = "Crane rack"
    rack: RackSpec
    needs_a_policy = True
    may_be_left_unbuilt = False

    def __init__(self, rack: RackSpec, crane_cost: float | None, aisles: int | None) -> None:
        if aisles is not None:
            check_whole(aisles, "aisles", 1, 10_000)
        self.rack, self.vehicle_cost, self.aisles = rack, crane_cost, aisles

    def build(self, lanes: int, occupancy: float) -> Design:
        """Cranes that cannot keep up are left for the choice of policy to explain."""
        if lanes == 0:
            return Design(self, 0, occupancy)
        levels = levels_for(lanes, self.rack)
        most = round_up(lanes / (2 * levels))
        cranes = self.aisles or aisles_needed(lanes, self.rack, levels) or most
        return Design(self, lanes, occupancy, cranes)

    def describe(self, design: Design, cost: str) -> str:
        rack = design.rack
        assert rack is not None
        counts = {"aisle": rack.aisles, "bay": rack.bays, "level": rack.levels}
        aisles, bays, levels = (f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in counts.items())
        return f": {aisles} of {bays} and {levels}, on {rack.footprint:,.0f} m²"


class TableSystem(Storage):
    """A row of the systems table at one lane depth. It is paid for by its racks and its floor."""

    def __init__(self, system: System, depth: int, site: Site, aisles: int | None = None) -> None:
        self.system, self.depth, self.site = system, depth, site
        self.name, self.vehicle_cost = system.name, system.vehicle_cost
        self.pallets_in_lane = system.pallets_in_lane(depth)
        self.floor_under_lane = system.floor_under_lane(depth)
        self.investment_per_position = system.investment_per_position
        self.too_slow = (
            f"its cranes cannot make {site.throughput or 0:,.0f} moves an hour, even in aisles of one "
            "bay each. Use faster cranes, quicker handling or fewer levels"
        )
        if system.has_crane and depth == 1 and not misfit(system, site):
            self.rack, self.aisles = rack_of(system, site), aisles
            self.needs_a_policy = aisles is not None

    def obstacle(self, need: LaneNeed) -> str:
        if self.pallets_in_lane > 1 and not need.knows_items:
            return (
                "each of its lanes holds one item, and a history of totals does not show how the "
                "items would fill them. Give the stock item by item"
            )
        return misfit(self.system, self.site) or ""

    def build(self, lanes: int, occupancy: float) -> Design | None:
        layout = arrange(self.system, self.depth, lanes, self.site)
        if layout is None:
            return None
        vehicles = count_vehicles(self.system, layout, lanes * self.floor_under_lane, self.site)
        return Design(self, lanes, occupancy, vehicles, layout)

    def usable(self, lanes: int, occupancy: float) -> float:
        """A part of a lane is no use."""
        return round_down(lanes * occupancy)

    def describe(self, design: Design, cost: str) -> str:
        deep = f", {self.depth} deep" if self.depth > 1 else ""
        return f": {self.name}{deep}, on {design.floor_area:,.0f} m², for {cost}"

    def about(self, reason: str) -> str:
        return f"'{self.name}': {reason}"


def table_storages(
    systems: Sequence[System], site: Site, aisles: int | None = None
) -> list[Storage]:
    """Each system at each lane depth that it may have."""
    if not systems:
        raise InputError("there is no system to compare. Give a row for each")
    limits.check_count(len(systems), limits.SYSTEMS, "systems", "Compare fewer at a time")
    names = [system.name.casefold() for system in systems]
    for system in systems:
        if names.count(system.name.casefold()) > 1:
            raise InputError(f"two systems are named '{system.name}'. Rename one")
        check_vehicle_data(system, site)
    return [
        TableSystem(system, depth, site, aisles) for system in systems for depth in system.depths
    ]
