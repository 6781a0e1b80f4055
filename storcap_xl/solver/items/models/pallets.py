"""Whole pallets: each item's level is rounded up before the class is summed."""

import math

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import RISK_SLACK, Complexes, Floats, snapped
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.items.models.allocation import positions_to_add
from storcap_xl.solver.items.models.fourier import (
    FACTORIALS,
    ORDER,
    BellSum,
    bell_count,
    even_series,
)
from storcap_xl.solver.items.models.pricing import Method
from storcap_xl.solver.problem import Bounds, Terms


@frozen
class WholeLevels:
    """ceil(level) for each item: equally likely between its two ends, less so at them."""

    top: Floats
    span: Floats  # from the lowest whole level to `top`
    at_bottom: Floats
    between: Floats
    at_top: Floats

    @classmethod
    def of(cls, low: Floats, high: Floats) -> "WholeLevels":
        low, high = snapped(low), snapped(high)
        top = np.ceil(high)
        bottom = np.minimum(np.floor(low) + 1, top)
        span = top - bottom
        width = np.where(span > 0, high - low, np.inf)
        between = np.where(span > 1, 1 / width, 0)
        return cls(top, span, (bottom - low) / width, between, (high - top + 1) / width)

    def __getitem__(self, items: slice | np.typing.NDArray[np.int64]) -> "WholeLevels":
        return WholeLevels(*(column[items] for column in vars(self).values()))

    @property
    def _skew(self) -> Floats:
        return (self.at_top - self.at_bottom) * self.span / 2

    @property
    def mean(self) -> Floats:
        return self.top - self.span / 2 + self._skew

    @property
    def variance(self) -> Floats:
        inner = self.span - 1
        ends = (self.at_top + self.at_bottom) * self.span**2 / 4
        return np.maximum(ends + self.between * inner * (inner**2 - 1) / 12 - self._skew**2, 0)

    def mgf(self, s: Complexes, items: slice) -> Complexes:
        part = self[items]
        spans, index = np.unique(part.span, return_inverse=True)
        end = np.exp(spans[:, None] / 2 * s)
        inner = np.sinh((spans[:, None] - 1) / 2 * s) / np.sinh(s / 2)
        return np.asarray(
            part.at_top[:, None] * end[index]
            + part.at_bottom[:, None] * (1 / end)[index]
            + part.between[:, None] * inner[index]
        )

    def series(self) -> Floats:
        """Taylor coefficients of `mgf`."""
        spans, index = np.unique(self.span, return_inverse=True)
        inner = even_series((spans - 1) / 2) * (spans - 1)
        divisor = even_series(np.array([0.5]))[:, 0]
        for k in range(2, ORDER + 1, 2):
            inner[k] -= divisor[k:0:-1] @ inner[:k]
        ends = (spans / 2) ** np.arange(ORDER + 1)[:, None] / FACTORIALS[:, None]
        series = ends.take(index, axis=1)
        series[1::2] *= self.at_top - self.at_bottom
        series[::2] *= self.at_top + self.at_bottom
        series[::2] += inner[::2].take(index, axis=1) * self.between
        return series


def _bell_masses(items: WholeLevels) -> tuple[Floats, int]:
    """Probabilities from the highest level that matters downwards, and its gap below the top."""
    sd = max(math.sqrt(items.variance.sum()), 1)
    bell = BellSum(items.span, sd, items.series(), items.mgf)
    half = float(items.span.sum()) / 2
    low, high = bell.window()
    first, last = math.floor(low + half), math.ceil(high + half)
    return bell.masses(first - half, 1, last - first + 1)[::-1], round(2 * half) - last


def _plus(masses: Floats, span: int, at_top: float, between: float, at_bottom: float) -> Floats:
    """Convolve with one item: a narrow one directly, a wide one as a difference of running sums."""
    if span <= 10:
        return np.correlate(masses, [at_bottom, *[between] * (span - 1), at_top], "full")
    total = np.zeros(len(masses) + span)
    total[1 : len(masses) + 1] = masses
    np.cumsum(total, out=total)
    total[span - 1 :] -= total[: 1 - span].copy()
    total *= between
    total[: len(masses)] += at_top * masses
    total[span:] += at_bottom * masses
    return total


class PalletSum:
    """The stock of one class, tabulated downwards from the highest level that matters."""

    def __init__(self, items: WholeLevels) -> None:
        self.top = self.highest = float(items.top.sum())
        items = items[np.argsort(items.span, kind="stable")[(items.span == 0).sum() :]]
        masses = np.ones(1)
        count = bell_count(items.span, items.variance, narrow=4)
        if count and len(items.span) * items.span.sum() > 1e6:
            masses, gap = _bell_masses(items[:count])
            self.highest -= gap
            items = items[count:]
        columns = (items.span.astype(int), items.at_top, items.between, items.at_bottom)
        for item in zip(*(column.tolist() for column in columns), strict=True):
            masses = _plus(masses, *item)
        self.masses = masses
        self._risk = np.concatenate([[0], np.minimum(masses.cumsum(), 1)])
        self._risk[-1] = 1

    def assess(self, capacity: float) -> tuple[float, float]:
        whole = math.floor(snapped(capacity))
        gap = max(int(self.highest) - whole, 0)
        last = min(gap, len(self._risk) - 1)
        risk = float(self._risk[last])
        overflow = float(self._risk[: last + 1].sum()) + (gap - last)
        return risk, max(overflow - (capacity - whole) * risk, 0)

    def ladder(self, cap: float) -> tuple[float, Floats]:
        """The least capacity within `cap`, and the risk there and at each position above it."""
        if cap == 0:
            return self.top, np.zeros(1)
        gap = int(np.searchsorted(self._risk, cap * RISK_SLACK, side="right")) - 1
        return self.highest - gap, self._risk[gap::-1]


class PalletClasses:
    def __init__(self, bounds: Bounds, classes: Partition) -> None:
        items = WholeLevels.of(bounds.low, bounds.high)
        spread = np.sqrt(classes.totals(items.variance)).sum()
        if spread > limits.PALLET_SPREAD:
            raise OutOfRangeError(
                f"this stock swings by {spread:,.0f} pallets (standard deviation), and the pallets "
                f"model takes at most {limits.PALLET_SPREAD:,}. Check that the largest max is in "
                "pallets, or use the exact model"
            )
        self.sums = [PalletSum(items[rows]) for rows in classes.members()]

    def assess(self, capacities: Floats) -> tuple[Floats, Floats]:
        risk, overflow = np.array(list(map(PalletSum.assess, self.sums, capacities))).T
        return risk, overflow

    def optimise(self, terms: Terms, method: Method) -> Floats:
        least, ladders = zip(*(stock.ladder(terms.risk_cap) for stock in self.sums), strict=True)
        if not terms.has_limit:
            return np.array(least, dtype=np.float64)
        owners = np.repeat(np.arange(len(least)), [len(ladder) - 1 for ladder in ladders])
        before = np.concatenate([ladder[:-1] for ladder in ladders])
        after = np.concatenate([ladder[1:] for ladder in ladders])
        added = positions_to_add(before, after, terms)
        return np.array(least, dtype=np.float64) + np.bincount(owners[added], minlength=len(least))
