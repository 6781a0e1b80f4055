"""The stock to hold, whether it is known from an item list, a forecast or a history.

A `Need` knows no prices and no building. It can be counted in lanes of any size, or by class, and
then says how far that stock falls short of some room. `building/assess.py` turns that into money.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Protocol

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats, round_up
from storcap_xl.solver.building.lanes import LaneSizer
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.building.tradeoff import Tradeoff
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.need.tail_curve import TailCurve
from storcap_xl.solver.plan import Month
from storcap_xl.solver.problem import Terms
from storcap_xl.solver.stock import Scaled, Stock


@frozen
class Shortfall:
    """How often the stock does not fit, and by how many pallets on average."""

    risk: float
    overflow: float
    worst_class_risk: float = 0.0
    reserve: float = 0.0  # in one month: the positions to add for it to keep to a given risk


class Counted(Protocol):
    """A need, counted as one design stores it. `room` has the usable lanes of each class."""

    def shortfall(self, room: Floats) -> Shortfall: ...

    def by_month(self, room: Floats, reserve_risk: float) -> list[Shortfall]: ...


def limit_alone(risk: float) -> Terms:
    """Terms in which leasing is free, so that only the shortage limit counts."""
    return Terms(1, 0, risk)


class LaneNeed:
    """A need that can be counted in lanes, which is all that random storage asks of it."""

    knows_items = True  # false for a history of totals, which cannot tell how items fill lanes
    counts_whole_pallets = True

    def __init__(self, lanes: LaneSizer) -> None:
        self.lanes = lanes
        self._months_known: dict[tuple[int, float, float], list[Month]] = {}

    def in_lanes(self, pallets_in_lane: int) -> Counted:
        """Under random storage. A lane of one pallet is a plain position."""
        return _InLanes(self, pallets_in_lane)

    def peak(self, risk: float) -> float:
        """The stock, in single positions, that is passed that often at most."""
        return self.lanes(1, limit_alone(risk)).outcome.capacity

    @cached_property
    def tail_curve(self) -> TailCurve:
        """In single positions."""
        return TailCurve.of(lambda capacity: self.lanes.tail(1, capacity), self.lanes.mean_pallets)

    def months(self, pallets_in_lane: int, lanes: float, reserve_risk: float) -> list[Month]:
        """Each month's lanes in use, against that many. Empty where the seasons are not known."""
        asked = pallets_in_lane, lanes, reserve_risk
        if asked not in self._months_known:
            self._months_known[asked] = self._months(*asked)
        return self._months_known[asked]

    def _months(self, pallets_in_lane: int, lanes: float, reserve_risk: float) -> list[Month]:
        return []

    def in_classes(self, classes: Partition) -> Counted:
        """In single positions, with an area for each class."""
        raise NotImplementedError("only a Need knows its items")

    def tradeoff(self, terms: Terms, aisles: Aisles, positions: float) -> Tradeoff:
        """Classes by turnover to try, for a rack in which random storage takes `positions`."""
        raise NotImplementedError("only a Need knows its items")


class Need(LaneNeed, ABC):
    """The stock of one year. Growth gives a new one."""

    mean_stock: float  # in pallets, before any is rounded up
    month_names: tuple[str, ...] = ()

    @abstractmethod
    def grown(self, factor: float, growth_of: str = "stock") -> "Need":
        """This need once its "stock", or its "demand", is `factor` times as large."""

    def with_demand(self, factor: float) -> "Need":
        """This need under that much demand. Where no demand is known, the stock is that much."""
        return self.grown(factor)

    @property
    def level(self) -> float:
        """The mean stock in the year that this need is for."""
        return self.mean_stock

    @abstractmethod
    def one_month(self, index: int, growth: float) -> LaneNeed:
        """That one of `month_names` alone, with `growth` times its stock."""

    def in_months(self, months: slice) -> "Need":
        """Those of `month_names` alone. Only a forecast can be cut."""
        return self


class OneMonth(LaneNeed):
    """A month's stock in single positions, times a factor. `against` gives its one `Month`."""

    def __init__(
        self, stock: Stock, against: Callable[[Terms, float], Month], factor: float
    ) -> None:
        super().__init__(LaneSizer(lambda _: Scaled(stock, factor)))
        self._against, self._factor = against, factor

    def _months(self, pallets_in_lane: int, lanes: float, reserve_risk: float) -> list[Month]:
        month = self._against(limit_alone(reserve_risk), lanes / self._factor)
        if self._factor == 1 or not month.reserve:
            return [scaled_month(month, self._factor)]
        # From no room at all, so that the reserve is rounded up only once.
        needed = self._against(limit_alone(reserve_risk), 0).reserve * self._factor
        reserve = float(round_up(max(needed - lanes, 0)))
        return [replace(scaled_month(month, self._factor), reserve=reserve)]


def scaled_month(month: Month, factor: float) -> Month:
    return Month(
        mean_stock=month.mean_stock * factor,
        low=month.low * factor,
        high=month.high * factor,
        shortage_probability=month.shortage_probability,
        expected_overflow=month.expected_overflow * factor,
        reserve=float(round_up(month.reserve * factor)),
    )


class _InLanes:
    """A lane that overflows is leased as the mean pallets in a lane."""

    def __init__(self, need: LaneNeed, pallets_in_lane: int) -> None:
        self._need, self._pallets_in_lane = need, pallets_in_lane
        self._fill = need.lanes.mean_fill(pallets_in_lane)

    def shortfall(self, room: Floats) -> Shortfall:
        risk, lanes_over = self._need.lanes.tail(self._pallets_in_lane, float(room.sum()))
        return Shortfall(risk, lanes_over * self._fill)

    def by_month(self, room: Floats, reserve_risk: float) -> list[Shortfall]:
        months = self._need.months(self._pallets_in_lane, float(room.sum()), reserve_risk)
        return [
            Shortfall(
                risk=month.shortage_probability,
                overflow=month.expected_overflow * self._fill,
                reserve=self._in_pallets(month.reserve),
            )
            for month in months
        ]

    def _in_pallets(self, lanes: float) -> float:
        return lanes if self._pallets_in_lane == 1 else float(round_up(lanes * self._fill))
