"""The need of a stock history: the coming stock where it can be foreseen, and else the past."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.building.lanes import LaneSizer, history_lanes
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.building.tradeoff import Tradeoff, history_tradeoff
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History
from storcap_xl.solver.need import LaneNeed, Need, OneMonth, limit_alone, scaled_month
from storcap_xl.solver.need.history_classes import HistoryClasses, Replay
from storcap_xl.solver.need.lowered import Cleared, InProportion
from storcap_xl.solver.need.tail_curve import TailCurve
from storcap_xl.solver.plan import Month
from storcap_xl.solver.problem import Terms
from storcap_xl.solver.stock import Scaled, Stock


@dataclass(frozen=True, eq=False)
class LookAhead:
    """How past totals are carried into the coming periods, and the months in which those fall."""

    of_the_stock: Forecast
    forecast: Callable[[Floats], Forecast]  # of any other totals, such as the lanes in use
    month_of_step: Ints | None = None
    month_names: tuple[str, ...] = ()
    in_proportion: InProportion | None = None  # where levers have lowered the stock


class HistoryNeed(Need):
    """Without a `look_ahead`, the past itself is the need. `factor` multiplies every level.

    With `lots`, no two of them share a lane.

    >>> need = HistoryNeed(History([[5, 1], [9, 0], [4, 4], [1, 1]]))
    >>> need.in_lanes(4).shortfall(np.array([2.0])).risk
    0.5
    """

    def __init__(
        self,
        history: History,
        look_ahead: LookAhead | None = None,
        moves: Floats | None = None,
        knows_items: bool = True,
        factor: float = 1,
        lots: Lots | None = None,
    ) -> None:
        self.history, self.knows_items, self.mean_stock = (
            history,
            knows_items,
            factor * history.mean,
        )
        self.month_names = look_ahead.month_names if look_ahead else ()
        self._look_ahead, self._moves, self._factor = look_ahead, moves, factor
        self._lots = lots
        self._replay: Callable[[], Replay] = cache(self._new_replay)
        self._grown_from: HistoryNeed | None = None
        super().__init__(LaneSizer(self._lanes_in_use))

    @cached_property
    def _deep_lanes(self) -> LaneSizer:
        forecast = self._look_ahead.forecast if self._look_ahead else None
        return history_lanes(self.history, forecast, self._factor, self._lots)

    def _lanes_in_use(self, pallets_in_lane: int) -> Stock:
        ahead = self._look_ahead
        if pallets_in_lane > 1 and ahead and (rule := ahead.in_proportion):
            return ahead.forecast(
                rule.lanes(self.history, self._lots, pallets_in_lane, self._factor)
            )
        if pallets_in_lane > 1:
            return self._deep_lanes.stock(pallets_in_lane)
        return Scaled(ahead.of_the_stock if ahead else self.history, self._factor)

    def grown(self, factor: float, growth_of: str = "stock") -> "HistoryNeed":
        if factor == 1:
            return self
        need = HistoryNeed(
            self.history,
            self._look_ahead,
            self._moves,
            self.knows_items,
            self._factor * factor,
            self._lots,
        )
        need._replay = self._replay  # it is of today's stock, so every year shares it
        need._grown_from = self._grown_from or self
        return need

    def lowered(self, history: History, recent: int, risk: float) -> "HistoryNeed":
        """For what levers leave of this need's history. If it is not `Cleared`, it has only totals."""
        ahead = self._look_ahead
        if ahead:
            rule = InProportion(self.history, self._lots, recent, risk)
            coming = ahead.forecast(rule.totals(history.totals))
            ahead = replace(ahead, of_the_stock=coming, in_proportion=rule)
        if not isinstance(history, Cleared):
            return HistoryNeed(history, ahead, None, False, self._factor)
        lots = self._lots and history.of_lots(self._lots)
        return HistoryNeed(history, ahead, self._moves, self.knows_items, self._factor, lots)

    @property
    def level(self) -> float:
        return self.lanes.mean_pallets

    def peak(self, risk: float) -> float:
        """It grows with the stock, and is not rounded up again."""
        if self._grown_from is None:
            return super().peak(risk)
        return self._grown_from.peak(risk) * self._factor / self._grown_from._factor

    @cached_property
    def tail_curve(self) -> TailCurve:
        if self._grown_from is not None:
            return self._grown_from.tail_curve.scaled(self._factor / self._grown_from._factor)
        if self._look_ahead is None:
            return TailCurve.of_levels(self.history.totals * self._factor)
        return super().tail_curve

    def one_month(self, index: int, growth: float) -> LaneNeed:
        ahead = self._look_ahead
        assert ahead is not None
        steps = np.flatnonzero(ahead.month_of_step == index) + 1
        month = ahead.of_the_stock.in_periods(steps)
        return OneMonth(month, month.as_month, self._factor * growth)

    def _months(self, pallets_in_lane: int, lanes: float, reserve_risk: float) -> list[Month]:
        ahead = self._look_ahead
        if ahead is None or ahead.month_of_step is None:
            return []
        terms, stock = limit_alone(reserve_risk), self.lanes.stock(pallets_in_lane)
        if isinstance(stock, Forecast):  # lanes, which were grown before they were forecast
            return stock.by_month(terms, lanes, ahead.month_of_step)
        today = ahead.of_the_stock.by_month(terms, lanes / self._factor, ahead.month_of_step)
        return [scaled_month(month, self._factor) for month in today]

    def _new_replay(self) -> Replay:
        ahead = self._look_ahead
        if ahead is None:
            return Replay.of_the_past(self.history)
        return Replay.ahead(self.history, ahead.of_the_stock, ahead.month_of_step)

    def in_classes(self, classes: Partition) -> HistoryClasses:
        return HistoryClasses(self.history, classes, self._replay(), self._factor)

    def tradeoff(self, terms: Terms, aisles: Aisles, positions: float) -> Tradeoff:
        """Classes are sized on the past, and get random storage's allowances in proportion."""
        past = self.history.size(terms).capacity
        if positions and not past:
            raise OutOfRangeError(
                "this warehouse was empty nearly all the time, so there is no rack to design"
            )
        scale = positions / past if positions else 1
        return history_tradeoff(self.history, self._moves, terms, aisles, scale)
