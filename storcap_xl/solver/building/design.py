"""What is built: a way to store pallets, its lanes, its classes, its vehicles and its occupancy."""

import math
from dataclasses import dataclass

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.building.floor_plan import Layout
from storcap_xl.solver.building.rack import Rack, RackSpec
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.need import LaneNeed


class Storage:
    """A storage system at one lane depth. This plainest one is single positions at the own cost.

    `storage.py` has the others: the crane rack of the options, and the rows of a systems table.
    """

    name = "Positions"
    pallets_in_lane = 1
    floor_under_lane = 0.0  # m²
    other_area = 0.0  # what cross aisles, docks and staging add to that floor, as a share
    most_lanes: int | None = None  # that fit in the hall; None where there is no hall
    position_height = math.inf  # in metres, where it is known
    is_too_low = False  # for most of the stock
    investment_per_position = 0.0
    vehicle_cost: float | None = None  # of one, for a period
    rack: RackSpec | None = None  # where a crane serves single positions, so that classes may pay
    aisles: int | None = None  # where the user has fixed their number
    needs_a_policy = False  # whether the rack is laid out in whole bays even under random storage
    may_be_left_unbuilt = True  # to save its vehicles, where nothing limits shortage
    too_slow = ""  # why `build` may give nothing

    @property
    def most_positions(self) -> int | None:
        """The positions that fit in the hall; None where there is no hall."""
        return None if self.most_lanes is None else self.most_lanes * self.pallets_in_lane

    def is_too_low_for(self, heights: Floats) -> Flags:
        """Whether each loaded pallet is taller than a position. One of unknown height is not."""
        return heights > self.position_height * (1 + 1e-9)

    def obstacle(self, need: LaneNeed) -> str:
        """Why this storage cannot be used at all; empty if it can."""
        return ""

    def build(self, lanes: int, occupancy: float) -> "Design | None":
        """That many lanes under random storage, with their vehicles. None if those cannot keep up."""
        return Design(self, lanes, occupancy)

    def as_built(self, lanes: int) -> int:
        """The lanes whose floor it takes to have that many: more, where a rack has whole bays."""
        return lanes

    def within_the_hall(self, lanes: int) -> int:
        """That many lanes, or as many as can be built in the hall."""
        return lanes if self.most_lanes is None else min(lanes, self.most_lanes)

    def hall_for(self, lanes: int) -> float:
        """The least floor area, in m², of a hall in which that many lanes can be built."""
        return self.as_built(lanes) * self.floor_under_lane * (1 + self.other_area)

    def usable(self, lanes: int, occupancy: float) -> float:
        return lanes * occupancy

    def describe(self, design: "Design", cost: str) -> str:
        """To follow "Build 500 pallet positions"."""
        return ""

    def about(self, reason: str) -> str:
        """A refusal, with this storage's name where there may be others."""
        return reason


POSITIONS = Storage()


@dataclass(frozen=True, eq=False)
class ClassAreas:
    """Which items go together, and each class's share of the positions."""

    partition: Partition
    shares: Floats


@frozen
class Design:
    storage: Storage
    lanes: int
    occupancy: float = 1  # the share of the lanes that can be used
    vehicles: int = 0
    layout: Layout | None = None  # seen from above
    rack: Rack | None = None  # where it is built in whole bays
    classes: ClassAreas | None = None  # None for random storage

    @property
    def positions(self) -> int:
        return self.lanes * self.storage.pallets_in_lane

    @property
    def floor_area(self) -> float:
        return self.rack.footprint if self.rack else self.lanes * self.storage.floor_under_lane

    @property
    def total_area(self) -> float:
        """The floor that is paid for: that of the lanes and their aisles, and the other area."""
        return self.floor_area * (1 + self.storage.other_area)

    @property
    def investment(self) -> float:
        return self.positions * self.storage.investment_per_position

    @property
    def usable_lanes(self) -> float:
        return self.storage.usable(self.lanes, self.occupancy)

    @property
    def room(self) -> Floats:
        """The usable lanes of each class. Random storage is one class."""
        if self.classes is None:
            return np.array([self.usable_lanes], dtype=np.float64)
        return self.lanes * self.occupancy * self.classes.shares
