"""A plan's years with a lever that is only tried: each year's stock, lowered as its peak is."""

from collections.abc import Callable
from functools import cache, cached_property

from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.lanes import LaneSizer
from storcap_xl.solver.levers.inventory import Holdings, ListHoldings
from storcap_xl.solver.need import LaneNeed
from storcap_xl.solver.need.tail_curve import TailCurve
from storcap_xl.solver.stock import Scaled

_QUICK = 2000  # items, times the months of a forecast


class _Lowered(LaneNeed):
    def __init__(self, need: LaneNeed, share: float) -> None:
        super().__init__(LaneSizer(lambda size: Scaled(need.lanes.stock(size), share)))
        self._need, self._share = need, share

    def peak(self, risk: float) -> float:
        return self._need.peak(risk) * self._share

    @cached_property
    def tail_curve(self) -> TailCurve:
        return self._need.tail_curve.scaled(self._share)


def lowered_years(brief: Brief, holdings: Holdings) -> Callable[[int], LaneNeed]:
    """Of a long list, only today's peak and the last year's are worked out."""
    own, last = yearly_needs(holdings.need, brief.allowances), brief.years[-1]
    is_slow = isinstance(holdings, ListHoldings) and holdings.work > _QUICK

    @cache
    def share(year: int) -> float:
        if is_slow and year not in (0, last):
            return float(share(0) * (share(last) / share(0)) ** (year / last))
        peak, before = (need(year).peak(holdings.risk) for need in (own, brief.need_in))
        return peak / before if peak and before else 1

    return cache(lambda year: _Lowered(brief.need_in(year), share(year)))
