"""Two slot heights for an item list, whose tall and low items rise and fall on their own.

With T tall slots among B in all, the risk is P(tall > T) + Σ P(tall = a)·P(low > B − a), over a ≤ T.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from storcap_xl import limits
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import RISK_SLACK, Flags, Floats, Ints, round_up, snapped
from storcap_xl.solver.items.models.distribution import SteppedStock
from storcap_xl.solver.items.total_stock import TotalStock, month_total
from storcap_xl.solver.levers.slots import Slots, spread_out
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.need import limit_alone
from storcap_xl.solver.problem import Bounds, Model

# The sizes at which a risk is worked out. Between them, its z-score is as good as straight.
_FEWEST_POINTS, _MOST_POINTS, _POINTS_TIMES_LEVELS = 48, 256, 200_000
_NEGLIGIBLE = 1e-18
_FAR_TAIL = 1e-4  # of the risk: more slots of one size than keep to that save none of the other


def _only(month: Bounds | None, items: Flags) -> Bounds | None:
    if month is None or not month.high[items].any():
        return None
    return Bounds(month.low[items], month.high[items])


class _TallAndLow:
    """One month's stock."""

    def __init__(self, month: Bounds | None, is_low: Flags) -> None:
        self.tall, self.low = (self._total(_only(month, items)) for items in (~is_low, is_low))

    @staticmethod
    def _total(bounds: Bounds | None) -> SteppedStock:
        """Without the levels that are all but impossible."""
        stock = month_total(bounds, Model.PALLETS)
        assert isinstance(stock, SteppedStock)
        first, last = np.flatnonzero(stock.masses > _NEGLIGIBLE)[[0, -1]]
        return SteppedStock(stock.levels[first], stock.masses[first : last + 1], stock.top)

    @property
    def points(self) -> int:
        """The wider the stock's range, the smoother its risk."""
        points = _POINTS_TIMES_LEVELS // len(self.tall.levels)
        return min(max(points, _FEWEST_POINTS), _MOST_POINTS)

    def risk(self, tall_slots: Ints, all_slots: Ints) -> Floats:
        """`tall_slots` has an entry for each of `all_slots`, or a row that is tried with them all."""
        levels, masses = self.tall.levels[::-1].astype(np.int64), self.tall.masses[::-1]
        lowest = int(self.low.lowest) - 1
        low_risks, _ = self.low.tail(np.arange(lowest, self.low.highest + 1))
        too_many = low_risks.take(all_slots - lowest - levels[:, None], mode="clip")
        so_far = np.zeros((len(levels) + 1, len(all_slots)))
        np.cumsum(masses[:, None] * too_many, axis=0, out=so_far[1:])
        fitting = np.searchsorted(levels, tall_slots, side="right")
        too_tall, _ = self.tall.tail(tall_slots.astype(np.float64))
        return too_tall + so_far[fitting, np.arange(len(all_slots))]


def _worth_trying(months: Sequence[Bounds | None], risk: float, points: int) -> Ints:
    """Numbers of slots, from the least that this stock needs on its own."""
    if not any(months):
        return np.ones(1, dtype=np.int64)
    total = TotalStock(months, swing=0)
    risks = risk, risk and max(risk * _FAR_TAIL, limits.SMALLEST_RISK)
    least, most = (max(total.size(limit_alone(one)).capacity, 1) for one in risks)
    return spread_out(least, most, points)


@remembered(32)
def least_two_heights(
    months: tuple[Bounds | None, ...], low_items: bytes, low_share: float, risk: float
) -> Slots:
    """The least rack that keeps to `risk` with no common swing. A swing leaves its mix as it is."""
    is_low = np.frombuffer(low_items, dtype=bool)
    stocks = [_TallAndLow(month, is_low) for month in months]
    talls = _worth_trying([_only(month, ~is_low) for month in months], risk, _MOST_POINTS)
    alls = _worth_trying(months, risk, min(stock.points for stock in stocks))
    risks = np.mean([stock.risk(talls[:, None], alls) for stock in stocks], axis=0)
    is_enough = risks <= risk * RISK_SLACK
    is_enough[-1, -1] = True  # whatever rounding says of the very smallest risks
    lows = np.maximum(alls[is_enough.argmax(axis=1)] - talls, 0)
    sizes = np.where(is_enough.any(axis=1), np.ceil(snapped(talls + low_share * lows)), np.inf)
    best = np.lexsort([lows, sizes])[0]  # as `Slots.rank` has it
    return Slots((1, low_share), (int(talls[best]), int(talls[best] + lows[best])))


@frozen
class TwoHeights:
    """Gives a month's stock as the positions of the smallest rack of this mix that holds it."""

    low_items: bytes
    slots: Slots

    def __call__(self, month: Bounds | None) -> SteppedStock:
        return _in_positions(month, self.low_items, self.slots)


@remembered(128)
def _in_positions(month: Bounds | None, low_items: bytes, slots: Slots) -> SteppedStock:
    stock = _TallAndLow(month, np.frombuffer(low_items, dtype=bool))
    tall, low, rooms = stock.tall, stock.low, np.array(slots.rooms) / slots.positions
    loads = [tall.lowest, tall.highest, tall.top], [low.lowest, low.highest, low.top]
    by_share = dict(zip(slots.shares, np.array(loads), strict=True))
    lowest, highest, top = slots.positions_for(by_share).tolist()
    # The mix's own size is always worked out, so that the risk there is exact.
    own = np.clip(round_up(slots.positions) - np.arange(2), lowest, highest)
    sizes = np.union1d(spread_out(lowest, highest, stock.points), own)
    risks = stock.risk(*np.floor(snapped(rooms[:, None] * sizes)).astype(np.int64))
    scores = ndtri(np.clip(risks, _NEGLIGIBLE, 1 - 1e-16))
    above = ndtr(np.interp(np.arange(highest - 1, lowest - 1, -1), sizes, scores))
    return SteppedStock(highest, np.diff(above, prepend=0, append=1), top)
