"""A storage system as the user describes it: its lanes, its price and its vehicle."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import check_range, check_whole, round_down

_COUNTS = {"lane_depth": 100, "levels": 100}
# Outside these, a figure is surely in another unit.
_RANGES = {
    "position_width": (0.3, 10, ". Give it in metres"),
    "position_depth": (0.3, 10, ". Give it in metres"),
    "position_height": (0.1, 10, ". Give it in metres"),
    "aisle_width": (0.5, 20, ". Give it in metres"),
    "vehicle_speed": (0.05, 15, ". Give it in metres a second"),
    "lifting_speed": (0.01, 15, ". Give it in metres a second"),
    "handling_time": (0, 3600, ". Give it in seconds"),
    "investment_per_position": (0, 1e12, ""),
    "vehicle_cost": (0, 1e12, ""),
}
_TALLEST = 100  # metres
_LOAD_SHARE = 0.7  # a load fills at least this much of its position's shorter side


def check_figure(key: str, value: float, name: str) -> None:
    """Refuse a value that the field `key` of a `System` cannot have."""
    if key in _COUNTS:
        check_whole(value, name, 1, _COUNTS[key])
    else:
        check_range(value, name, *_RANGES[key])


@dataclass(frozen=True)
class System:
    """Metres and seconds. A position holds one pallet, and includes its clearance and its steel.

    >>> System("Drive-in", None, 4, True, 1.4, 1.1, 3.5, 90).pallets_in_lane(depth=5)
    20
    """

    name: str
    lane_depth: int | None  # None: find the best
    levels: int | None  # None: as many as the clear height allows
    levels_share_lane: bool
    position_width: float  # along the aisle
    position_depth: float
    aisle_width: float
    investment_per_position: float
    vehicle_speed: float | None = None
    handling_time: float | None = None  # to pick up or to set down one pallet
    vehicle_cost: float | None = None  # of one, a year
    lifting_speed: float | None = None  # given, there is a crane in each aisle
    position_height: float | None = None
    zone: str = ""  # blank: every zone

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError("a system has no name. Give it one")
        if self.levels_share_lane not in (True, False):
            raise InputError(f"levels_share_lane of '{self.name}' must be True or False")
        for entry in fields(self):
            value = getattr(self, entry.name)
            may_be_blank = entry.default is None or entry.name in _COUNTS
            if entry.name in _COUNTS | _RANGES and not (value is None and may_be_blank):
                check_figure(entry.name, value, f"'{self.name}': {entry.name.replace('_', ' ')}")
                if entry.name in _COUNTS:
                    object.__setattr__(self, entry.name, int(value))
        if self.levels is None and self.position_height is None:
            raise InputError(f"'{self.name}' has no levels. Give them, or its position height")
        self._check_geometry()
        self._check_crane()

    def _check_geometry(self) -> None:
        if self.aisle_width < _LOAD_SHARE * min(self.position_width, self.position_depth):
            raise OutOfRangeError(
                f"'{self.name}' has an aisle of {self.aisle_width:g} m, too narrow for the load in a "
                f"position of {self.position_width:g} by {self.position_depth:g} m. Check all three"
            )
        if self.height is not None and self.height > _TALLEST:
            raise OutOfRangeError(
                f"'{self.name}' would be {self.height:g} m high. Check its levels and position height"
            )

    def _check_crane(self) -> None:
        if self.has_crane and self.vehicle_speed is None:
            raise InputError(
                f"'{self.name}' has a lifting speed, so it is a crane rack. Give its vehicle speed "
                "too, which is the crane's speed along the aisle"
            )
        if self.has_crane and self.levels_share_lane:
            raise InputError(
                f"'{self.name}' has a lifting speed, so it is a crane rack, whose levels cannot share "
                "a lane. If trucks serve it, leave the lifting speed blank"
            )

    @property
    def has_crane(self) -> bool:
        return self.lifting_speed is not None

    @property
    def height(self) -> float | None:
        if self.levels is None or self.position_height is None:
            return None
        return self.levels * self.position_height

    @property
    def level_count(self) -> int:
        """The levels of a system that has them, as `under` gives it."""
        assert self.levels is not None
        return self.levels

    def under(self, clear_height: float | None) -> "System":
        """This system with its levels, if blank, as floor(clear height / position height).

        >>> System("Racks", 1, None, False, 1, 1.3, 3, 55, position_height=1.8).under(10).levels
        5
        """
        if self.levels is not None:
            return self
        if clear_height is None:
            raise InputError(
                f"'{self.name}' has no levels. Give them, or the clear height that they may fill"
            )
        assert self.position_height is not None
        # A system that cannot have even one level gets one, and is then ruled out by its height.
        levels = max(round_down(clear_height / self.position_height), 1)
        return replace(self, levels=min(levels, _COUNTS["levels"]))

    @property
    def depths(self) -> Sequence[int]:
        """The lane depths to try."""
        return range(1, limits.LANE_DEPTH + 1) if self.lane_depth is None else [self.lane_depth]

    @property
    def lanes_high(self) -> int:
        """How many lanes stand on one piece of floor."""
        return 1 if self.levels_share_lane else self.level_count

    def pallets_in_lane(self, depth: int) -> int:
        return depth * self.level_count if self.levels_share_lane else depth

    def floor_under_lane(self, depth: int) -> float:
        """width·(position depth·lane depth + aisle/2), shared by the lanes above each other."""
        floor = self.position_width * (self.position_depth * depth + self.aisle_width / 2)
        return floor / self.lanes_high


def systems_in(systems: Sequence[System], zone: str) -> list[System]:
    """Those open to a zone. Its own row replaces one of the same name that is for every zone."""
    general = [system for system in systems if not system.zone]
    own = [system for system in systems if system.zone.casefold() == zone.casefold()]
    return list({system.name.casefold(): system for system in (*general, *own)}.values())
