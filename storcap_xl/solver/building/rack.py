"""From positions to a rack: single-deep, a crane in each aisle, and a face on either side of it."""

import math
from bisect import bisect_left
from dataclasses import dataclass, fields

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import (
    Floats,
    check_positive,
    check_range,
    check_whole,
    round_down,
    round_up,
)
from storcap_xl.solver.building.crane import CycleTimes, zoned_cycle_times

_RANDOM = np.ones(1)
_SMALL_LENGTHS = ("opening_width", "opening_height", "opening_depth", "aisle_width")
# Past these, a figure is surely in another unit.
_CEILINGS = {
    **dict.fromkeys(_SMALL_LENGTHS, (20, "metres")),
    **dict.fromkeys(("speed_along", "speed_up"), (15, "metres a second")),
    "clear_height": (100, "metres"),
    "max_length": (5000, "metres"),
    "floor_area": (1e7, "square metres"),
    "throughput": (1e6, "moves an hour"),
}


def check_measure(name: str, value: float) -> None:
    most, unit = _CEILINGS[name]
    check_positive(value, name.replace("_", " "))
    check_range(value, name.replace("_", " "), 0.001, most, f". Give it in {unit}")


@dataclass(frozen=True)
class RackSpec:
    """Metres and seconds. An opening holds one pallet, and includes its share of the steel."""

    opening_width: float  # along the aisle
    opening_height: float
    opening_depth: float
    clear_height: float
    aisle_width: float
    speed_along: float
    speed_up: float
    throughput: float | None = None  # pallets in plus pallets out, an hour
    handling_time: float = 0  # to pick up or to set down one pallet
    dual_share: float = 0  # of the moves, made in dual commands
    max_length: float | None = None

    def __post_init__(self) -> None:
        for entry in fields(self):
            value = getattr(self, entry.name)
            if entry.name in _CEILINGS and not (value is None and entry.default is None):
                check_measure(entry.name, value)
        check_range(self.handling_time, "handling time", 0, 3600, ". Give it in seconds")
        check_range(self.dual_share, "dual share", 0, 1, ". Give 50% as 0.5")
        for room, part, name, kind in (
            (self.clear_height, self.opening_height, "clear height", "height"),
            (self.max_length, self.opening_width, "max length", "width"),
        ):
            if room is not None and round_down(room / part) < 1:
                raise OutOfRangeError(
                    f"the {name} of {room:g} m is less than one opening's {kind} of {part:g} m. Check both"
                )


@dataclass(frozen=True)
class Aisles:
    """A rack's cross-section and cranes. Its length follows from the positions that it must hold."""

    count: int
    levels: int
    opening_width: float
    opening_height: float
    speed_along: float
    speed_up: float

    def __post_init__(self) -> None:
        check_whole(self.count, "aisles", 1, 10_000_000_000)
        check_whole(self.levels, "levels", 1, 100_000)
        for entry in fields(self)[2:]:
            check_measure(entry.name, getattr(self, entry.name))

    @property
    def time_up(self) -> float:
        return self.levels * self.opening_height / self.speed_up

    @property
    def time_per_position(self) -> float:
        """What each position adds to the time to run an aisle."""
        return self.opening_width / (2 * self.count * self.levels * self.speed_along)


@dataclass(frozen=True)
class Rack:
    spec: RackSpec
    aisles: int
    levels: int
    bays: int
    cycle: CycleTimes  # in seconds

    @property
    def positions(self) -> int:
        return 2 * self.aisles * self.levels * self.bays

    @property
    def length(self) -> float:
        return self.bays * self.spec.opening_width

    @property
    def height(self) -> float:
        return self.levels * self.spec.opening_height

    @property
    def width(self) -> float:
        return self.aisles * (self.spec.aisle_width + 2 * self.spec.opening_depth)

    @property
    def footprint(self) -> float:
        return self.length * self.width

    @property
    def moves_per_hour(self) -> float:
        """With every crane busy all the time. A dual command makes two moves."""
        dual = self.spec.dual_share
        travel = (1 - dual) * self.cycle.single + dual * self.cycle.dual / 2
        return self.aisles * 3600 / (travel + 2 * self.spec.handling_time)

    @property
    def section(self) -> Aisles:
        spec = self.spec
        measures = spec.opening_width, spec.opening_height, spec.speed_along, spec.speed_up
        return Aisles(self.aisles, self.levels, *measures)


def lay_out(
    positions: float,
    spec: RackSpec,
    aisles: int,
    levels: int,
    space: Floats = _RANDOM,
    moves: Floats = _RANDOM,
) -> Rack:
    bays = round_up(positions / (2 * aisles * levels))
    along = bays * spec.opening_width / spec.speed_along
    up = levels * spec.opening_height / spec.speed_up
    return Rack(spec, aisles, levels, bays, zoned_cycle_times(along, up, space, moves))


def design_rack(positions: float, spec: RackSpec) -> Rack:
    """A rack to the full clear height, for random storage.

    With a throughput, it has the fewest aisles that meet it. Without, it has the number that makes
    an aisle about as long in time as it is high, the shape that is quickest for its area.

    >>> rack = design_rack(2400, RackSpec(1.5, 2, 1.3, 20, 1.6, speed_along=3, speed_up=1))
    >>> rack.aisles, rack.levels, rack.bays
    (3, 10, 40)
    """
    check_positive(positions, "positions")
    check_range(positions, "positions", 0, 1e10)
    levels = levels_for(positions, spec)
    aisles = aisles_needed(positions, spec, levels)
    if aisles is None:
        bays = round_up(positions / (2 * levels))
        most = lay_out(positions, spec, bays, levels).moves_per_hour
        raise OutOfRangeError(
            f"no rack of {positions:,.0f} positions makes {spec.throughput:,.0f} moves an hour: even "
            f"{bays:,} aisles of one bay each make {most:,.0f}. Use faster cranes, "
            "quicker handling or a lower rack"
        )
    return lay_out(positions, spec, aisles, levels)


def levels_for(positions: float, spec: RackSpec) -> int:
    return min(round_down(spec.clear_height / spec.opening_height), round_up(positions / 2))


def aisles_needed(openings: float, spec: RackSpec, levels: int) -> int | None:
    """Under random storage, by the rule of `design_rack`. None where no number of cranes keeps up."""
    bays = round_up(openings / (2 * levels))  # if they were all in one aisle
    longest = round_down(spec.max_length / spec.opening_width) if spec.max_length else bays
    fewest = math.ceil(bays / longest)
    if spec.throughput is None:
        time_up = levels * spec.opening_height / spec.speed_up
        square = time_up * spec.speed_along / spec.opening_width  # in bays
        return max(min(round(bays / square), bays), fewest)
    counts = range(fewest, bays + 1)
    found = bisect_left(
        counts,
        spec.throughput,
        key=lambda count: lay_out(openings, spec, count, levels).moves_per_hour,
    )
    return counts[found] if found < len(counts) else None
