"""The ways to store pallets that have a shape: a crane rack, and the rows of a systems table."""

from collections.abc import Sequence

import numpy as np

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

_NO_ROOM = (
    "not even its smallest size fits in the floor area. Check that the area is in square metres"
)


class _Shaped(Storage):
    """A storage that takes floor, and so may meet the walls of a hall."""

    def _stand_on(self, site: Site, floor_under_lane: float, position_height: float | None) -> None:
        self.floor_under_lane, self.other_area = floor_under_lane, site.other_area
        self.most_lanes = site.lanes_that_fit(floor_under_lane)
        self.position_height = position_height or self.position_height
        self.is_too_low = bool(self.is_too_low_for(np.array(site.usual_load)))

    def _lanes_in_a_bay(self, lanes: int) -> int:
        """What one more bay in every aisle adds to a rack of that many; 1 if it needs no whole bays."""
        if not (self.needs_a_policy and self.rack and lanes):
            return 1
        levels = levels_for(lanes, self.rack)
        aisles = self.aisles or aisles_needed(lanes, self.rack, levels) or 1
        # A bay of a rack too small to reach the clear height takes the floor of a full one.
        return 2 * aisles * round_down(self.rack.clear_height / self.rack.opening_height)

    def as_built(self, lanes: int) -> int:
        step = self._lanes_in_a_bay(lanes)
        return step * round_up(lanes / step)

    def within_the_hall(self, lanes: int) -> int:
        if self.most_lanes is None:
            return lanes
        lanes = min(lanes, self.most_lanes)
        while self.as_built(lanes) > self.most_lanes:  # a shorter rack may have other aisles
            lanes = self.as_built(lanes) - self._lanes_in_a_bay(lanes)
        return lanes

    def obstacle(self, need: LaneNeed) -> str:
        return "" if self.most_lanes is None or self.within_the_hall(self.most_lanes) else _NO_ROOM

    def _area(self, design: Design) -> str:
        if not self.other_area:
            return f"{design.floor_area:,.0f} m²"
        return f"{design.floor_area:,.0f} m² ({design.total_area:,.0f} m² with the other area)"


class CraneRack(_Shaped):
    """The rack of the crane options. Its positions are paid for at the own cost, in whole bays."""

    name = "Crane rack"
    rack: RackSpec
    needs_a_policy = True
    may_be_left_unbuilt = False

    def __init__(
        self, rack: RackSpec, crane_cost: float | None, aisles: int | None, site: Site | None = None
    ) -> None:
        if aisles is not None:
            check_whole(aisles, "aisles", 1, 10_000)
        self.rack, self.vehicle_cost, self.aisles = rack, crane_cost, aisles
        floor = rack.opening_width * (rack.opening_depth + rack.aisle_width / 2)
        levels = round_down(rack.clear_height / rack.opening_height)
        self._stand_on(site or Site(), floor / levels, rack.opening_height)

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
        return f": {aisles} of {bays} and {levels}, on {self._area(design)}"


class TableSystem(_Shaped):
    """A row of the systems table at one lane depth. It is paid for by its racks and its floor."""

    def __init__(self, system: System, depth: int, site: Site, aisles: int | None = None) -> None:
        self.system, self.depth, self.site = system, depth, site
        self.name, self.vehicle_cost = system.name, system.vehicle_cost
        self.pallets_in_lane = system.pallets_in_lane(depth)
        height = system.position_height
        if height is None and system.has_crane and site.clear_height:
            height = site.clear_height / system.level_count
        self._stand_on(site, system.floor_under_lane(depth), height)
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
        return misfit(self.system, self.site) or super().obstacle(need)

    def build(self, lanes: int, occupancy: float) -> Design | None:
        layout = arrange(self.system, self.depth, lanes, self.site)
        if layout is None:
            return None
        area = lanes * self.floor_under_lane * (1 + self.other_area)
        vehicles = count_vehicles(self.system, layout, area, self.site)
        return Design(self, lanes, occupancy, vehicles, layout)

    def usable(self, lanes: int, occupancy: float) -> float:
        """A part of a lane is no use."""
        return round_down(lanes * occupancy)

    def describe(self, design: Design, cost: str) -> str:
        deep = f", {self.depth} deep" if self.depth > 1 else ""
        return f": {self.name}{deep}, on {self._area(design)}, for {cost}"

    def about(self, reason: str) -> str:
        return f"'{self.name}': {reason}"


def table_storages(
    systems: Sequence[System], site: Site, aisles: int | None = None
) -> list[Storage]:
    """Each system at each lane depth that it may have."""
    if not systems:
        raise InputError("there is no system to compare. Give a row for each")
    limits.check_count(len(systems), limits.SYSTEMS, "systems", "Compare fewer at a time")
    systems = [system.under(site.clear_height) for system in systems]
    names = [system.name.casefold() for system in systems]
    for system in systems:
        if names.count(system.name.casefold()) > 1:
            raise InputError(f"two systems are named '{system.name}'. Rename one")
        check_vehicle_data(system, site)
    return [
        TableSystem(system, depth, site, aisles) for system in systems for depth in system.depths
    ]
