"""The stock in each month of a plan. Whole years are worked out, and the months lie between them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.need import LaneNeed, limit_alone
from storcap_xl.solver.need.tail_curve import TailCurve


class Timeline:
    """Each array has an entry a month. In month t the stock has grown for t/12 years."""

    def __init__(self, brief: Brief) -> None:
        self._brief, self._risk = brief, brief.prices.peak_risk
        self.months = np.arange(1, 12 * brief.years[-1] + 1)

    def _monthly(self, figure: Callable[[LaneNeed], float], months: int | None = None) -> Floats:
        """At a steady rate from each year's figure to the next one's. `months` may pass the plan's end."""
        elapsed = np.arange(months or len(self.months))
        year, way_on = elapsed // 12, (elapsed % 12 + 1) / 12
        yearly = np.array([figure(self._brief.need_in(n)) for n in range(year[-1] + 2)], float)
        before, after = yearly[year], yearly[year + 1]
        steady = before ** (1 - way_on) * after**way_on
        straight = before + (after - before) * way_on
        return np.where((before > 0) & (after > 0) & (before != after), steady, straight)

    @cached_property
    def mean(self) -> Floats:
        return self._monthly(lambda need: need.lanes.mean_pallets)

    @property
    def peak_today(self) -> float:
        return self._brief.need_in(0).peak(self._risk)

    def peaks(self, months: int | None = None) -> Floats:
        """The 12-month peak: the usable single positions that keep the limit, or 5% with none."""
        peaks = self._monthly(lambda need: need.peak(self._risk), months)
        forecast = self._brief.allowances
        if isinstance(forecast, LongForecast):
            # Positions that only just do for its busiest twelve months must stand for all of them.
            year, twelve = forecast.year_of_the_busiest, forecast.busiest_in_the_plan
            as_forecast = self._brief.need_in(year).peak(self._risk) / forecast.factor(year)
            peaks[twelve] = np.maximum(peaks[twelve], as_forecast)
        return peaks

    def lanes_at_the_peak(self, pallets_in_lane: int) -> Floats:
        limit = limit_alone(self._risk)
        return self._monthly(lambda need: need.lanes(pallets_in_lane, limit).outcome.capacity)

    def level(self, risk: float) -> Floats:
        """About the stock that is passed that often."""
        return self._monthly(lambda need: need.tail_curve.level(risk))

    def growth_by(self, month: int) -> float:
        """The mean stock then, over today's."""
        today = self._brief.need_in(0).lanes.mean_pallets
        if month < 1 or not today:
            return 1
        return float(self.mean[min(month, len(self.months)) - 1] / today)

    def risk(self, room: Floats) -> Floats:
        """`room` is in pallets, with a row a month."""
        return self._blended(room, lambda curve, scale, own: curve.risk(own / scale))

    def overflow(self, room: Floats) -> Floats:
        return self._blended(room, lambda curve, scale, own: scale * curve.overflow(own / scale))

    def _blended(
        self, room: Floats, figure: Callable[[TailCurve, Floats, Floats], Floats]
    ) -> Floats:
        """The years on either side of each month are scaled to it, and weighed by their nearness."""
        found = np.zeros_like(room)
        for year in self._brief.years:
            need, weights = self._brief.need_in(year), 1 - np.abs(self.months / 12 - year)
            near, mean = weights > 0, need.lanes.mean_pallets
            scale = self.mean[near, None] / mean if mean else np.ones(1)
            found[near] += weights[near, None] * figure(need.tail_curve, scale, room[near])
        return found
