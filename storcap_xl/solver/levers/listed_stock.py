"""The holdings of an item list, or of a forecast."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Floats, snapped
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.brief import yearly_needs
from storcap_xl.solver.items.policies import item_moments
from storcap_xl.solver.levers.inventory import Figures, Holdings
from storcap_xl.solver.levers.slots import Slots
from storcap_xl.solver.levers.slots_of_a_list import TwoHeights, least_two_heights
from storcap_xl.solver.need.items import ItemNeed

_QUICK = 2000  # items, times the months of a forecast


@dataclass(frozen=True, eq=False, kw_only=True)
class ListHoldings(Holdings):
    kind = "items"
    given: ItemNeed
    shipped: Floats | None = None
    days: float | None = None

    @cached_property
    def figures(self) -> Figures:
        months, count = [one for one in self.given.each_month if one], len(self.given.each_month)
        means = np.sum([month.low + month.high for month in months], axis=0) / 2 / count
        peaks = np.max([month.high for month in months], axis=0)
        return Figures(means, peaks, _mean_positions(self.given), self.shipped, self.days)

    @property
    def part_pallets(self) -> float:
        """An item whose level moves is next to never at a whole number of pallets."""
        months = self.given.each_month
        counts = [((m.high > m.low) | (snapped(m.high) % 1 > 0)).sum() for m in months if m]
        return float(sum(counts)) / len(months) if self.given.counts_whole_pallets else 0

    @cached_property
    def _kept(self) -> ItemNeed:
        if self.stays.all():
            return self.given
        return self.given.keeping(self.stays, np.asarray(self.fixed))

    @cached_property
    def slots(self) -> Slots | None:
        if self.low_height is None:
            return None
        months = self._kept.each_month
        return least_two_heights(months, self.is_low.tobytes(), self.low_share, self.risk)

    @cached_property
    def need(self) -> ItemNeed:
        need = self._kept
        if self.slots:
            need = need.counted_by(TwoHeights(self.is_low.tobytes(), self.slots))
        return need.with_demand(self.demand)

    @property
    def is_slow(self) -> bool:
        return self.work > _QUICK

    def last_peak(self, allowances: Allowances) -> float:
        """That of a long list is taken to rise as its mean positions do."""
        if not self.is_slow:
            return super().last_peak(allowances)
        need_in = yearly_needs(self.need, allowances)
        shares = np.where(self.is_low, self.low_share, 1)

        def in_use(year: int) -> float:
            need = need_in(year)
            assert isinstance(need, ItemNeed)
            return float(_mean_positions(need) @ shares)

        return self.peak * in_use(allowances.years) / in_use(0) if allowances.years else self.peak


def _mean_positions(need: ItemNeed) -> Floats:
    """Each item's."""
    each = [item_moments(month, need.model)[0] for month in need.each_month if month]
    return np.asarray(np.sum(each, axis=0) / len(need.each_month))
