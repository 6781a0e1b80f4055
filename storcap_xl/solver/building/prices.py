"""What things cost for one period, and how much shortage is allowed."""

from dataclasses import dataclass

from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.building.money import Finance, annuity
from storcap_xl.solver.problem import DEFAULT_RESERVE_RISK, Terms

# A free position is sized as if it cost this share of leasing one, or there would be no end to them.
_NOMINAL = 1e-6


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
    def peak_risk(self) -> float:
        """How often the stock may pass its peak, or a month's reserve."""
        return self.shortage if self.has_limit else DEFAULT_RESERVE_RISK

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

    def to_run_a_position(self, storage: Storage) -> float:
        """Its cost without its rack, which is capital."""
        area = storage.floor_under_lane / storage.pallets_in_lane * (1 + storage.other_area)
        return self.own_cost + area * self.floor_cost

    def of_a_position(self, storage: Storage) -> float:
        return self.to_run_a_position(storage) + storage.investment_per_position * self.rack_rate

    def nominal_cost(self, storage: Storage) -> float:
        """What a search charges for a position that costs nothing, and 0 for any other."""
        return 0 if self.of_a_position(storage) else _NOMINAL * (self.overflow_cost or 1)

    def terms(self, storage: Storage, occupancy: float = 1) -> Terms:
        """For one usable position, which bears the cost of those that cannot be used."""
        own_cost = (self.of_a_position(storage) + self.nominal_cost(storage)) / occupancy
        return Terms(own_cost, self.overflow_cost, self.shortage, self.class_shortage)
