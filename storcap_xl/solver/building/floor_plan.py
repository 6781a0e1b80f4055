"""Where a system's lanes stand, and the vehicles that serve them."""

import math

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import check_range, round_down
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.rack import RackSpec, aisles_needed, check_measure

USUAL_OTHER_AREA = 0.15  # as in M. G. Kay's worked halls
MOST_OTHER_AREA = 3  # more is surely a percentage


def other_area_or_usual(given: float | None, floor_area: float | None) -> float:
    """A hall has docks and cross aisles. Floor that is only priced by the square metre has none."""
    if given is not None:
        return given
    return 0 if floor_area is None else USUAL_OTHER_AREA


@frozen
class Site:
    """What every system must meet. None sets no limit."""

    throughput: float | None = None  # pallets in plus pallets out, in the peak hour
    clear_height: float | None = None
    max_length: float | None = None  # of an aisle
    floor_area: float | None = None  # of the hall, in m²
    other_area: float = 0  # what cross aisles, docks and staging add to the storage area
    usual_load: float = 0  # the height that most of the pallets are known to reach

    def __post_init__(self) -> None:
        for name in ("throughput", "clear_height", "max_length", "floor_area"):
            if (value := getattr(self, name)) is not None:
                check_measure(name, value)
        check_range(self.other_area, "other area", 0, MOST_OTHER_AREA, ". Give 15% as 0.15")

    def lanes_that_fit(self, floor_under_lane: float) -> int | None:
        """floor(area / (1 + other area) / the floor under a lane). None where there is no hall.

        >>> Site(floor_area=6000, other_area=0.2).lanes_that_fit(4)
        1250
        """
        if self.floor_area is None:
            return None
        return round_down(self.floor_area / (1 + self.other_area) / floor_under_lane)


@frozen
class Layout:
    """Parallel aisles with lanes on both sides, seen from above, in metres."""

    aisles: int
    lanes_along: int  # each side of an aisle
    lane_length: float  # away from the aisle
    lane_width: float
    aisle_width: float

    @property
    def length(self) -> float:
        return self.lanes_along * self.lane_width

    @property
    def width(self) -> float:
        return self.aisles * (2 * self.lane_length + self.aisle_width)


def trucks_needed(area: float, speed: float, handling_time: float, moves_an_hour: float) -> int:
    """floor(moves an hour × hours a move + 1), where a move takes sqrt(2·area)/speed + 2·handling.

    >>> trucks_needed(5000, speed=2, handling_time=20, moves_an_hour=100)
    3
    """
    seconds = math.sqrt(2 * area) / speed + 2 * handling_time
    return round_down(moves_an_hour * seconds / 3600 + 1)


def check_vehicle_data(system: System, site: Site) -> None:
    """A gap in the table must stop the run: passed over, it would change the winner."""
    if system.has_crane and system.height is None and site.clear_height is None:
        raise InputError(
            f"'{system.name}' is a crane rack, and its lifting time depends on its height. "
            "Give its position height, or the clear height"
        )
    if site.throughput and system.vehicle_cost and system.vehicle_speed is None:
        raise InputError(
            f"'{system.name}' has a vehicle cost but no vehicle speed, so its vehicles cannot be "
            "counted. Give the speed"
        )


def misfit(system: System, site: Site) -> str | None:
    """Why the system cannot stand on the site at all."""
    if site.clear_height and system.height and system.height > site.clear_height * (1 + 1e-9):
        return (
            f"its levels are {system.height:g} m high, over the clear height of "
            f"{site.clear_height:g} m. "
            + ("Check both" if system.levels == 1 else "Give it fewer levels")
        )
    if site.max_length and round_down(site.max_length / system.position_width) < 1:
        return f"one position is wider than the max length of {site.max_length:g} m. Check both"
    return None


def rack_of(system: System, site: Site) -> RackSpec:
    """A crane system, as the rack model takes it. An opening is the front of a lane."""
    height = system.height or site.clear_height
    assert height is not None
    assert system.vehicle_speed is not None
    assert system.lifting_speed is not None
    return RackSpec(
        opening_width=system.position_width,
        opening_height=height / system.level_count,
        opening_depth=system.position_depth,
        clear_height=height,
        aisle_width=system.aisle_width,
        speed_along=system.vehicle_speed,
        speed_up=system.lifting_speed,
        throughput=site.throughput,
        handling_time=system.handling_time or 0,
        max_length=site.max_length,
    )


def arrange(system: System, depth: int, lanes: int, site: Site) -> Layout | None:
    """About square for trucks; for cranes as the rack model has it. None where no cranes keep up."""
    width, length = system.position_width, depth * system.position_depth
    if lanes == 0:
        return Layout(0, 0, length, width, system.aisle_width)
    bays = math.ceil(lanes / (2 * system.lanes_high))  # if they were all in one aisle
    if system.has_crane:
        aisles = aisles_needed(lanes, rack_of(system, site), system.level_count)
    else:
        fewest = math.ceil(bays / round_down(site.max_length / width)) if site.max_length else 1
        square = math.sqrt(bays * width / (2 * length + system.aisle_width))
        aisles = max(min(round(square), bays), fewest)
    if aisles is None:
        return None
    return Layout(aisles, math.ceil(bays / aisles), length, width, system.aisle_width)


def count_vehicles(system: System, layout: Layout, area: float, site: Site) -> int:
    """A crane an aisle, or the trucks for the throughput: one without it, none if none is described."""
    if system.has_crane or layout.aisles == 0:
        return layout.aisles
    if system.vehicle_speed is None:
        return 1 if system.vehicle_cost else 0
    return trucks_needed(
        area, system.vehicle_speed, system.handling_time or 0, site.throughput or 0
    )
