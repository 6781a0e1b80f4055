"""A plan's years with a lever that is only tried: each year's stock, lowered as its peak is."""

from collections.abc import Callable
from functools import cache, cached_property

from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.lanes import LaneSizer
from storcap_xl.solver.levers.inventory import Holdings
from storcap_xl.solver.need import LaneNeed
from storcap_xl.solver.need.tail_curve import TailCurve
from storcap_xl.solver.stock import Scaled


class _Lowered(LaneNeed):
    def __init__(self, need: LaneNeed, share: float) -> None:
        super().__init__(LaneSizer(lambda size: Scaled(need.lanes.stock(size), share)))
        self._need, self._share = need, share

    def peak(self, risk: float) -> float:
        return self._need.peak(risk) * self._share

    @cached_property
    def tail_curve(self) -> TailCurve:
        return self._need.tail_curve.scaled(self._share)


def _rise(holdings: Holdings, allowances: Allowances) -> float:
    return (holdings.last_peak(allowances) or 1) / (holdings.peak or 1)


def lowered_years(brief: Brief, planned: Holdings, other: Holdings) -> Callable[[int], LaneNeed]:
    """`brief` is for the `planned` stock. A slow one's share moves steadily to the last year's."""
    own, allowed = yearly_needs(other.need, brief.allowances), brief.allowances
    drift = _rise(other, allowed) / _rise(planned, allowed) if other.is_slow else 1

    @cache
    def share(year: int) -> float:
        if other.is_slow and year:
            return float(share(0) * drift ** (year / allowed.years))
        peak, before = (need(year).peak(other.risk) for need in (own, brief.need_in))
        return peak / before if peak and before else 1

    return cache(lambda year: _Lowered(brief.need_in(year), share(year)))
