"""What things cost for one period, and how much shortage is allowed."""

from dataclasses import dataclass

from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.building.money import Finance, annuity
from storcap_xl.solver.problem import Terms


@dataclass(frozen=True, kw_only=True)
class Prices:
    """A position is paid for by `own_cost`, or else by its rack and its floor under `finance`."""

    lease_cost: float  # of a position, whether it is used or only reserved
    shortage: float
    class_shortage: float | None = None
    own_cost: float = 0
    finance: Finance | None = None
    handling: float = 0  # of taking a leased pallet in and out, as often as stock turns over
    periods_a_month: float = 1 / 12

    @classmethod
    def of(cls, terms: Terms) -> "Prices":
        return cls(
            own_cost=terms.own_cost,
            lease_cost=terms.lease_cost,
            shortage=terms.shortage,
            class_shortage=terms.class_shortage,
        )

    @property
    def has_limit(self) -> bool:
        return self.shortage < 1

    @property
    def overflow_cost(self) -> float:
        """Of a pallet that stands in leased space for a period."""
        return self.lease_cost + self.handling

    @property
    def floor_cost(self) -> float:
        return self.finance.floor_cost if self.finance else 0

    @property
    def rack_rate(self) -> float:
        """A period's cost of an investment of 1."""
        return annuity(1, self.finance.interest, self.finance.life) if self.finance else 0

    def of_a_position(self, storage: Storage) -> float:
        floor = storage.floor_under_lane / storage.pallets_in_lane * self.floor_cost
        return self.own_cost + storage.investment_per_position * self.rack_rate + floor

    def terms(self, storage: Storage, occupancy: float = 1) -> Terms:
        """For one usable position, which bears the cost of those that cannot be used."""
        own_cost = self.of_a_position(storage) / occupancy
        return Terms(own_cost, self.overflow_cost, self.shortage, self.class_shortage)
