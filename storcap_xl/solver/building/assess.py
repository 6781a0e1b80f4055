"""The one place that works out a design's risk, overflow and money, for the year and by month."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import round_down
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.need import Counted, LaneNeed
from storcap_xl.solver.plan import Month


@dataclass(frozen=True)
class PricedMonth(Month):
    reserve_cost: float
    positions: int  # that stand in that month
    usable: float  # the pallets that they hold


@frozen
class Assessment:
    """How a design fares against a need. Costs are for one period."""

    need: LaneNeed = field(repr=False)
    design: Design
    prices: Prices = field(repr=False)
    shortage_probability: float
    worst_class_risk: float
    expected_overflow: float  # in pallets
    parts: dict[str, float] = field(hash=False)  # of the cost

    @property
    def positions(self) -> int:
        return self.design.positions

    @property
    def leased_cost(self) -> float:
        return self.parts["Leasing"]

    @property
    def owned_cost(self) -> float:
        return sum(cost for part, cost in self.parts.items() if part != "Leasing")

    @property
    def cost(self) -> float:
        return self.owned_cost + self.leased_cost

    @cached_property
    def months(self) -> list[PricedMonth]:
        """Empty for a need that has no months."""
        return _by_month(self.need, self.design, self.prices)


@frozen
class Answer:
    """The one figure that a plan ends in: a number of positions, with its risk and its cost."""

    positions: int
    shortage_probability: float
    expected_overflow: float
    owned_cost: float
    leased_cost: float

    @classmethod
    def of(cls, found: Assessment) -> "Answer":
        return cls(*(getattr(found, one.name) for one in fields(cls)))

    @property
    def cost(self) -> float:
        return self.owned_cost + self.leased_cost

    def as_dict(self) -> dict[str, Any]:
        return {**vars(self), "cost": self.cost}


def assess(need: LaneNeed, design: Design, prices: Prices) -> Assessment:
    """Every position is paid for, usable or not, and what does not fit is leased.

    >>> from storcap_xl.solver.building.design import POSITIONS
    >>> from storcap_xl.solver.need.items import ItemNeed
    >>> from storcap_xl.solver.problem import Bounds, Model
    >>> need = ItemNeed(Bounds(0, [100]), Model.PALLETS)
    >>> prices = Prices(own_cost=1, lease_cost=4, shortage=0.1)
    >>> found = assess(need, Design(POSITIONS, lanes=100, occupancy=0.9), prices)
    >>> round(found.shortage_probability, 6), round(found.cost, 6)
    (0.1, 102.2)
    """
    short = _counted(need, design).shortfall(design.room)
    parts = {
        "Positions": design.positions * prices.own_cost,
        "Racks": design.investment * prices.rack_rate,
        "Floor": design.total_area * prices.floor_cost,
        "Vehicles": design.vehicles * (design.storage.vehicle_cost or 0.0),
        "Leasing": short.overflow * prices.overflow_cost,
    }
    # Rounding must never read as a broken limit.
    is_at_limit = abs(short.risk - prices.shortage) <= 1e-9 * prices.shortage
    risk = float(prices.shortage) if is_at_limit else short.risk
    return Assessment(need, design, prices, risk, short.worst_class_risk, short.overflow, parts)


def _pallets_held(need: LaneNeed, design: Design) -> float:
    """What the usable lanes hold, when they are as full as lanes are on average."""
    return design.usable_lanes * need.lanes.mean_fill(design.storage.pallets_in_lane)


def _counted(need: LaneNeed, design: Design) -> Counted:
    if design.classes is not None:
        return need.in_classes(design.classes.partition)
    # Where nothing is built there are no lanes, and leased space is paid by the pallet.
    return need.in_lanes(design.storage.pallets_in_lane if design.lanes else 1)


def _by_month(need: LaneNeed, design: Design, prices: Prices) -> list[PricedMonth]:
    reserve_risk = prices.peak_risk
    usable_positions = design.usable_lanes * design.storage.pallets_in_lane
    stock_by_month = need.months(1, usable_positions, reserve_risk)
    if not stock_by_month:
        return []
    shortfalls = _counted(need, design).by_month(design.room, reserve_risk)
    months = []
    for stock, short in zip(stock_by_month, shortfalls, strict=True):
        # However well lanes fill, the pallets beyond all the positions cannot stand in them.
        reserve = max(short.reserve, stock.reserve)
        # Rent is due on the whole reserve, and handling only on the pallets that go there.
        cost = reserve * prices.lease_cost + short.overflow * prices.handling if reserve else 0.0
        months.append(
            PricedMonth(
                mean_stock=stock.mean_stock,
                low=stock.low,
                high=stock.high,
                shortage_probability=short.risk,
                expected_overflow=short.overflow,
                reserve=reserve,
                reserve_cost=cost * prices.periods_a_month,
                positions=design.positions,
                usable=round_down(_pallets_held(need, design)),
            )
        )
    return months
