"""The true sum of uniform stock levels.

The sum is symmetric, so only its upper half is tabulated, against the gap below its top. Small
risks are then small numbers rather than differences from 1, and keep their relative accuracy.
"""

import math

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Complexes, Floats
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.items.models.fourier import BellSum, bell_count, even_series
from storcap_xl.solver.items.models.pricing import Method, caps_suffice, hazard, share_budget
from storcap_xl.solver.problem import Bounds, Terms

# Geometric near the top, to resolve small items beside a large one, and even from there on.
_GRID = np.concatenate(
    [[0], np.geomspace(1e-12, 0.1, 1100, endpoint=False), np.linspace(0.1, 1, 400)]
)


def _integral(gaps: Floats, values: Floats, slopes: Floats) -> Floats:
    """The running integral, by the trapezoid rule with its end correction."""
    steps = np.diff(gaps)
    pieces = steps / 2 * (values[:-1] + values[1:]) - steps**2 / 12 * np.diff(slopes)
    return np.concatenate([[0], np.maximum(pieces, 0).cumsum()])


@frozen
class _Table:
    """At each gap from the top down to the mean: density, risk and expected overflow."""

    gaps: Floats
    density: Floats
    risk: Floats
    overflow: Floats

    @classmethod
    def of(cls, gaps: Floats, density: Floats, risk: Floats) -> "_Table":
        return cls(gaps, density, risk, _integral(gaps, risk, density))

    def at(self, gaps: Floats) -> tuple[Floats, Floats]:
        """Risk and overflow at any gap, by cubic interpolation and by symmetry."""
        half = self.gaps[-1]
        mirrored = gaps > half
        inside = np.maximum(np.where(mirrored, 2 * half - gaps, gaps), 0)
        right = np.clip(np.searchsorted(self.gaps, inside), 1, len(self.gaps) - 1)
        left = right - 1
        step = self.gaps[right] - self.gaps[left]
        t = (inside - self.gaps[left]) / step
        rise, bend = t * t * (3 - 2 * t), step * t * (1 - t)

        def cubic(values: Floats, slopes: Floats) -> Floats:
            level = values[left] + rise * (values[right] - values[left])
            return np.maximum(level + bend * ((1 - t) * slopes[left] - t * slopes[right]), 0)

        risk, overflow = cubic(self.risk, self.density), cubic(self.overflow, self.risk)
        return np.where(mirrored, 1 - risk, risk), overflow + np.maximum(gaps - half, 0)

    def plus(self, width: float) -> "_Table":
        """Add one item: averaging over its width turns each column into the one before it."""
        gaps = _GRID * (self.gaps[-1] + width / 2)
        risk, overflow = self.at(np.array([gaps, gaps - width]))
        return _Table.of(gaps, (risk[0] - risk[1]) / width, (overflow[0] - overflow[1]) / width)

    def gap_for(self, risk: float) -> float:
        if risk > 0.5:
            return 2 * float(self.gaps[-1]) - self.gap_for(1 - risk)
        right = min(max(int(np.searchsorted(self.risk, risk)), 1), len(self.gaps) - 1)
        low, high = self.gaps[right - 1], self.gaps[right]
        for _ in range(5):
            gaps = np.linspace(low, high, 257)
            last = min(max(int((self.at(gaps)[0] <= risk).sum()) - 1, 0), 255)
            low, high = gaps[last], gaps[last + 1]
        return float(low)


def _bell_table(widths: Floats) -> _Table:
    def mgf(s: Complexes, items: slice) -> Complexes:
        half = widths[items, None] / 2 * s
        return np.asarray(np.sinh(half) / half)

    bell = BellSum(widths, math.sqrt(widths @ widths / 12), even_series(widths / 2), mgf)
    half, points = bell.window()[1], 2047
    step = half / points
    density = bell.masses(-half, step, 2 * points + 1)[points:][::-1] / step
    gaps = step * np.arange(points + 1, dtype=np.float64)
    return _Table.of(gaps, density, _integral(gaps, density, np.gradient(density, step)))


class UniformSum:
    """The stock of one class."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self.top = float(high.sum())
        widths = np.sort(high - low)
        self.mean = (float(low.sum()) + self.top) / 2
        self.sd = math.sqrt(widths @ widths / 12)
        self._unit = float(widths[-1])
        self.varies = self._unit > 1e-12 * self.top
        if not self.varies:
            return
        widths /= self._unit
        # Items too narrow to show beside the widest stand still at their mean.
        widths = widths[(widths**2).cumsum() > 1e-20]
        count = bell_count(widths, widths**2 / 12)
        if count:
            self._table = _bell_table(widths[:count])
        else:
            count, gaps = 1, _GRID * widths[0] / 2
            self._table = _Table.of(gaps, np.full(len(gaps), 1 / widths[0]), gaps / widths[0])
        for width in widths[count:]:
            self._table = self._table.plus(width)
        reach = float(self._table.gaps[-1]) * self._unit
        self.highest = min(self.mean + reach, self.top)
        self.lowest = self.highest - 2 * reach

    def tail(self, capacities: Floats) -> tuple[Floats, Floats]:
        """Risk and expected overflow at each capacity, for stock that varies."""
        risk, overflow = self._table.at((self.highest - capacities) / self._unit)
        return risk, overflow * self._unit

    def assess(self, capacity: float) -> tuple[float, float]:
        if not self.varies:
            return float(capacity < self.top), max(self.top - capacity, 0)
        risk, overflow = self.tail(np.array([capacity]))
        return float(risk[0]), float(overflow[0])

    def capacity_for(self, risk: float) -> float:
        if risk == 0 or not self.varies:
            return self.top
        capacity = self.highest - self._table.gap_for(risk) * self._unit
        return min(math.nextafter(capacity, math.inf), self.top)

    def price_curve(self, terms: Terms) -> tuple[Floats, Floats]:
        """Rising prices μ = (1 − r·α)·(1 − α)/f, and the hazard that the class takes at each."""
        table, cap = self._table, terms.risk_cap
        usable = (table.risk < cap) & (table.density > 1e-100)
        risk = np.append(table.risk[usable], cap)[::-1]
        density = np.append(table.density[usable], np.interp(cap, table.risk, table.density))[::-1]
        prices = np.maximum(1 - terms.cost_ratio * risk, 0) * (1 - risk) * self._unit / density
        return np.maximum.accumulate(prices), hazard(risk)


class ExactClasses:
    def __init__(self, bounds: Bounds, classes: Partition) -> None:
        self.sums = [UniformSum(bounds.low[rows], bounds.high[rows]) for rows in classes.members()]

    def assess(self, capacities: Floats) -> tuple[Floats, Floats]:
        pairs = [stock.assess(size) for stock, size in zip(self.sums, capacities, strict=True)]
        risk, overflow = np.array(pairs).T
        return risk, overflow

    def optimise(self, terms: Terms, method: Method) -> Floats:
        varying = [j for j, stock in enumerate(self.sums) if stock.varies]
        risks = np.full(len(self.sums), terms.risk_cap)
        if not caps_suffice(len(varying), terms):
            curves = [self.sums[j].price_curve(terms) for j in varying]
            risks[varying] = share_budget(
                lambda price: np.array([np.interp(price, *curve, right=0) for curve in curves]),
                terms.budget,
                method,
            )
        return np.array([s.capacity_for(risk) for s, risk in zip(self.sums, risks, strict=True)])
