"""What is built: a way to store pallets, its lanes, its classes, its vehicles and its occupancy."""

from dataclasses import dataclass

import numpy as np

from storcap_xl.solver.arrays import Floats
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
    investment_per_position = 0.0
    vehicle_cost: float | None = None  # of one, for a period
    rack: RackSpec | None = None  # where a crane serves single positions, so that classes may pay
    aisles: int | None = None  # where the user has fixed their number
    needs_a_policy = False  # whether the rack is laid out in whole bays even under random storage
    may_be_left_unbuilt = True  # to save its vehicles, where nothing limits shortage
    too_slow = ""  # why `build` may give nothing

    def obstacle(self, need: LaneNeed) -> str:
        """Why this storage cannot be used at all; empty if it can."""
        return ""

    def build(self, lanes: int, occupancy: float) -> "Design | None":
        """That many lanes under random storage, with their vehicles. None if those cannot keep up."""
        return Design(self, lanes, occupancy)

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


@dataclass(frozen=True)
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
