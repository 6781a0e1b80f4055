"""Lanes that each hold k pallets of one item, so that an item takes ceil(level / k) of them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats, check_positive, check_whole, snapped
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History
from storcap_xl.solver.items.models.pallets import WholeLevels
from storcap_xl.solver.items.swing import USUAL_SWING
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.plan import Outcome
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.solver.stock import Stock

_BLOCK_CELLS = 100_000  # of a history, worked on at once


@frozen
class Lanes:
    outcome: Outcome  # in lanes
    mean_lanes: float
    mean_pallets: float


class LaneSizer:
    """`size_lanes(k, terms)`, where `terms` has the costs of one lane. It builds each k's stock once.

    `quick_mean` gives the mean lanes without building the stock, where that can be done.
    """

    def __init__(
        self,
        stock_in_lanes: Callable[[int], Stock],
        quick_mean: Callable[[int], float] | None = None,
    ) -> None:
        self.stock = cache(stock_in_lanes)
        self.mean_fill = cache(self._mean_fill)
        self._quick_mean = cache(quick_mean) if quick_mean else None
        self._sized: dict[tuple[int, float], dict[float, Outcome]] = {}
        self._assessed: dict[tuple[int, float], Outcome] = {}

    @cached_property
    def mean_pallets(self) -> float:
        """A part pallet counts as one, as it does when it is leased."""
        return self.stock(1).mean

    def mean_lanes(self, k: int) -> float:
        # A sizer that changes the stock, by growing it say, makes the quick mean wrong.
        if self._quick_mean and math.isclose(self._quick_mean(1), self.mean_pallets):
            return self._quick_mean(k)
        return self.stock(k).mean

    def _mean_fill(self, k: int) -> float:
        """The mean pallets in a lane that is in use."""
        if k == 1:
            return 1
        lanes = self.stock(k).mean
        # Two forecasts need not agree, and one may be of no stock at all.
        return min(max(self.mean_pallets / lanes, 1), k) if lanes > 0 else 1

    def __call__(self, k: int, terms: Terms) -> Lanes:
        check_whole(k, "the pallets in a lane", 1, 10_000)
        found = self._outcome(k, terms)
        return Lanes(replace(found, terms=terms), self.stock(k).mean, self.mean_pallets)

    def tail(self, k: int, lanes: float) -> tuple[float, float]:
        """How often that many lanes are too few, and by how many on average."""
        if (k, lanes) not in self._assessed:  # a search asks about the same lanes many times
            self._assessed[k, lanes] = self.stock(k).assess(Terms(1, 0, 0), lanes)
        found = self._assessed[k, lanes]
        return found.shortage_probability, found.expected_overflow

    def _outcome(self, k: int, terms: Terms) -> Outcome:
        """Costs matter only through the risk min(λ1/λ2, α0), and the capacity falls as that rises."""
        sized, risk = self._sized.setdefault((k, terms.shortage), {}), terms.risk_cap
        below = max((known for known in sized if known <= risk), default=None)
        above = min((known for known in sized if known >= risk), default=None)
        if below is None or above is None or sized[below].capacity != sized[above].capacity:
            sized[risk] = self.stock(k).size(terms)
            self._assessed[k, sized[risk].capacity] = sized[risk]
            return sized[risk]
        return sized[below]


def item_lanes(
    months: Sequence[Bounds | None],
    sizer: Callable[[list[Bounds | None]], Stock] | None = None,
    swing: float = USUAL_SWING,
) -> LaneSizer:
    """Lanes for an item list: the `pallets` model on bounds / k.

    A `sizer` must use that model, and brings its own swing. A month with no stock is None, and
    reaches `sizer` as None.

    >>> lanes = item_lanes([Bounds(0.5, [48.5] * 20)], swing=0)(16, Terms(1, 4, 0.05))
    >>> lanes.outcome.capacity, round(lanes.mean_lanes, 3), round(lanes.mean_pallets)
    (47.0, 40.625, 500)
    """
    stock_of = sizer or partial(TotalStock, swing=swing)

    def stock_in_lanes(k: int) -> Stock:
        if k == 1:
            return stock_of(list(months))
        return stock_of([None if m is None else Bounds(m.low / k, m.high / k) for m in months])

    def quick_mean(k: int) -> float:
        means = [WholeLevels.of(m.low / k, m.high / k).mean.sum() for m in months if m is not None]
        return float(sum(means)) / len(months)

    return LaneSizer(stock_in_lanes, quick_mean)


def history_lanes(
    stock: History | ArrayLike,
    sizer: Callable[[Floats], Stock] | None = None,
    growth: float = 1,
    lots: Lots | None = None,
) -> LaneSizer:
    """Lanes from each item's own levels. `sizer` is given the lanes in use in each period.

    `growth` multiplies the levels first. A level that grows to 4.1 counts as 4 pallets nine times
    in ten and as 5 once: rounded up, a single pallet would double at the least growth.
    With `lots`, each of those has lanes of its own.

    >>> history_lanes([[5, 1], [9, 0], [4, 4]])(4, Terms(1, 2, 0)).outcome.capacity
    3.0
    """
    check_positive(growth, "the growth factor")
    history = stock if isinstance(stock, History) else History(stock)
    levels = history.stock.astype(np.int32)
    blocks = np.array_split(levels, min(levels.size // _BLOCK_CELLS + 1, len(levels)))
    grown = snapped(np.arange(int(history.peaks.max()) + 1) * growth)
    whole, part = np.floor(grown), grown % 1
    stock_of = sizer or History

    def stock_in_lanes(k: int) -> Stock:
        lanes_at_level = np.ceil(whole / k) + part * (whole % k == 0)
        if lots is not None:
            return stock_of(snapped(np.round(lots.summed(lanes_at_level.take(lots.pallets)), 7)))
        totals = np.concatenate([lanes_at_level.take(block).sum(axis=1) for block in blocks])
        return stock_of(snapped(totals))

    return LaneSizer(stock_in_lanes)
