"""One storage system's lanes, floor and cost a year, as a row of the comparison."""

from dataclasses import dataclass, field

from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.floor_plan import Layout


@dataclass(frozen=True)
class SystemPlan:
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
