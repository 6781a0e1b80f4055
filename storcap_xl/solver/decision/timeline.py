"""The stock in each month of a plan. Whole years are worked out, and the months lie between them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.need import limit_alone
from storcap_xl.solver.problem import DEFAULT_RESERVE_RISK


class Timeline:
    """Each array has an entry a month. In month t the stock has grown for t/12 years."""

    def __init__(self, brief: Brief) -> None:
        self._needs = [brief.need_in(year) for year in brief.years]
        self.months = np.arange(1, 12 * (len(self._needs) - 1) + 1)
        self._year_before = (self.months - 1) // 12
        self._way_on = self.months / 12 - self._year_before
        prices = brief.prices
        self._limit = limit_alone(prices.shortage if prices.has_limit else DEFAULT_RESERVE_RISK)
        self._yearly_means = [need.lanes.mean_pallets for need in self._needs]
        self.mean = self._monthly(self._yearly_means)

    def _monthly(self, yearly: Sequence[float]) -> Floats:
        """At a steady rate from each year's figure to the next one's."""
        figures = np.array(yearly, dtype=np.float64)
        before, after = figures[self._year_before], figures[self._year_before + 1]
        steady = before ** (1 - self._way_on) * after**self._way_on
        straight = before + (after - before) * self._way_on
        return np.where((before > 0) & (after > 0) & (before != after), steady, straight)

    def lanes_needed(self, pallets_in_lane: int) -> Floats:
        """The usable lanes that keep the limit, or 5% where there is none."""
        sized = [need.lanes(pallets_in_lane, self._limit) for need in self._needs]
        return self._monthly([lanes.outcome.capacity for lanes in sized])

    @cached_property
    def needed(self) -> Floats:
        """In single positions."""
        return self.lanes_needed(1)

    def level(self, risk: float) -> Floats:
        """About the stock that is passed that often."""
        return self._monthly([need.tail_curve.level(risk) for need in self._needs])

    def growth_by(self, month: int) -> float:
        """The mean stock then, over today's."""
        today = self._yearly_means[0]
        if month < 1 or not today:
            return 1
        return float(self.mean[min(month, len(self.months)) - 1] / today)

    def overflow(self, room: Floats) -> Floats:
        """`room` has a row a month. The years on either side are scaled to the month, and blended."""
        found = np.zeros_like(room)
        for year, (need, mean) in enumerate(zip(self._needs, self._yearly_means, strict=True)):
            weights = 1 - np.abs(self.months / 12 - year)
            near = weights > 0
            scale = self.mean[near, None] / mean if mean else 1
            found[near] += (
                weights[near, None] * scale * need.tail_curve.overflow(room[near] / scale)
            )
        return found
