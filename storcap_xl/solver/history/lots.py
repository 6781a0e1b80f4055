"""A history lot by lot. Each lot is in stock for a short time, so only those times are kept."""

from dataclasses import dataclass

import numpy as np

from storcap_xl.solver.arrays import Floats, Ints

_WORTH_A_WORD = 0.02


def more_apart(pooled: Floats, apart: Floats) -> float:
    """The share that lots apart add to the peak or to the mean of a total; 0 if that is up to 2%."""
    more = float(max(apart.max() / pooled.max(), apart.sum() / pooled.sum())) - 1
    return more if more > _WORTH_A_WORD + 1e-12 else 0


@dataclass(frozen=True, eq=False)
class Lots:
    """An entry for each run of periods in which one lot stays at one level.

    >>> one = Lots(3, items=np.array([0]), starts=np.array([1]), ends=np.array([3]), pallets=np.array([5]))
    >>> one.summed(np.ceil(one.pallets / 4)).tolist()
    [0.0, 2.0, 2.0]
    """

    periods: int
    items: Ints
    starts: Ints
    ends: Ints  # the period after the run's last
    pallets: Ints  # rounded up

    def summed(self, figures: Floats) -> Floats:
        """Each period's total of a figure that every run has."""
        steps = np.bincount(self.starts, figures, self.periods + 1)
        steps = steps - np.bincount(self.ends, figures, self.periods + 1)
        return np.maximum(np.cumsum(steps[:-1], dtype=np.float64), 0)

    def by_item(self, count: int) -> Floats:
        """The pallets of each of `count` items, with a row for each period."""
        cells = (self.periods + 1) * count
        steps = np.bincount(self.starts * count + self.items, self.pallets, cells).astype(float)
        np.subtract.at(steps, self.ends * count + self.items, self.pallets)
        stock = steps.reshape(-1, count)[:-1]
        return np.cumsum(stock, axis=0, out=stock)

    def since(self, first: int) -> "Lots":
        """From that period on, which is numbered 0."""
        kept = self.ends > first
        starts, ends = np.maximum(self.starts[kept] - first, 0), self.ends[kept] - first
        return Lots(self.periods - first, self.items[kept], starts, ends, self.pallets[kept])

    def of_items(self, items: Ints) -> "Lots":
        """The lots of some items, which are numbered afresh. `items` must be in rising order."""
        kept = np.isin(self.items, items)
        numbers = np.searchsorted(items, self.items[kept])
        return Lots(self.periods, numbers, self.starts[kept], self.ends[kept], self.pallets[kept])
