"""What came in, or what went out, as the rows of a file gave it."""

from dataclasses import dataclass

import numpy as np

from storcap_xl.solver.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Flows:
    """Each row's period, item and pallets. A table of periods and items would be mostly empty.

    >>> flows = Flows(np.array([0, 2, 2, 1]), np.array([0, 0, 0, 1]), np.array([5, 1, 2, 4.0]), 2)
    >>> flows.since(1).tolist(), flows.firsts().tolist()
    ([3.0, 4.0], [5.0, 4.0])
    >>> flows.of_items(np.array([1])).since(0).tolist()
    [4.0]
    """

    periods: Ints
    items: Ints
    pallets: Floats
    item_count: int

    def since(self, period: int) -> Floats:
        """Each item's sum, from that period on."""
        later = np.where(self.periods >= period, self.pallets, 0) if period else self.pallets
        return self._by_item(later)

    def firsts(self) -> Floats:
        """Each item's sum in the first period in which it has any."""
        starts, has_some = np.full(self.item_count, np.iinfo(np.int64).max), self.pallets > 0
        np.minimum.at(starts, self.items[has_some], self.periods[has_some])
        return self._by_item(np.where(self.periods == starts[self.items], self.pallets, 0))

    def of_items(self, chosen: Ints) -> "Flows":
        """The chosen items are numbered afresh, in that order."""
        numbers = np.full(self.item_count, -1)
        numbers[chosen] = np.arange(len(chosen))
        items = numbers[self.items]
        rows = items >= 0
        return Flows(self.periods[rows], items[rows], self.pallets[rows], len(chosen))

    def _by_item(self, pallets: Floats) -> Floats:
        return np.bincount(self.items, pallets, self.item_count).astype(float)
