"""The one figure that a plan ends in."""

from collections.abc import Sequence
from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.solver.building.assess import Assessment
from storcap_xl.solver.plan import any_zone_short


@frozen
class Answer:
    """A number of positions, with its risk and its cost."""

    positions: int
    shortage_probability: float
    expected_overflow: float
    owned_cost: float
    leased_cost: float

    @classmethod
    def of(cls, found: Assessment) -> "Answer":
        return cls(
            positions=found.positions,
            shortage_probability=found.shortage_probability,
            expected_overflow=found.expected_overflow,
            owned_cost=found.owned_cost,
            leased_cost=found.leased_cost,
        )

    @classmethod
    def summed(cls, zones: Sequence["Answer"]) -> "Answer":
        return cls(
            positions=sum(zone.positions for zone in zones),
            shortage_probability=any_zone_short(zone.shortage_probability for zone in zones),
            expected_overflow=sum(zone.expected_overflow for zone in zones),
            owned_cost=sum(zone.owned_cost for zone in zones),
            leased_cost=sum(zone.leased_cost for zone in zones),
        )

    @property
    def cost(self) -> float:
        return self.owned_cost + self.leased_cost

    def as_dict(self) -> dict[str, Any]:
        return {**vars(self), "cost": self.cost}
