"""The one figure that a plan ends in."""

from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.solver.building.assess import Assessment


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

    @property
    def cost(self) -> float:
        return self.owned_cost + self.leased_cost

    def as_dict(self) -> dict[str, Any]:
        return {**vars(self), "cost": self.cost}
