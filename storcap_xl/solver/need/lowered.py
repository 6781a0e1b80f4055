"""A history from which levers have taken some stock, and how it is carried into the coming periods."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.lanes import history_lanes
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History, least_capacities
from storcap_xl.solver.need import limit_alone


class Cleared(History):
    """Each item has `cleared` pallets less, and `fixed` more. Most uses need only the `totals`."""

    def __init__(self, whole: History, cleared: Floats, fixed: Floats, totals: Floats) -> None:
        self._whole, self._cleared, self._fixed = whole, cleared, fixed
        self.peaks, self.totals = self._of(whole.peaks), totals

    def _of(self, stock: Floats) -> Floats:
        return np.maximum(stock - self._cleared, 0) + self._fixed

    def __len__(self) -> int:
        return len(self._whole)

    @cached_property
    def stock(self) -> Floats:  # type: ignore[override]
        return self._of(self._whole.stock)

    def of_lots(self, lots: Lots) -> Lots:
        """Each fixed level is one more lot, which stands throughout."""
        left, rows = (
            np.maximum(lots.pallets - self._cleared[lots.items], 0),
            self._fixed.nonzero()[0],
        )
        return replace(
            lots,
            items=np.append(lots.items, rows),
            starts=np.append(lots.starts, np.zeros_like(rows)),
            ends=np.append(lots.ends, np.full_like(rows, lots.periods)),
            pallets=np.append(left, self._fixed[rows]).astype(np.int64),
        )


@dataclass(frozen=True, eq=False)
class InProportion:
    """The look-ahead falls by the same share as the peak of the last `periods` does.

    To look ahead from the remaining items alone would also take away the trend of those that went,
    and other items will take their place.
    """

    whole: History
    lots: Lots | None
    periods: int
    risk: float

    def _lowered(self, whole: Floats, own: Floats) -> Floats:
        recent = np.column_stack([whole, own])[-self.periods :]
        before, after = least_capacities(recent, limit_alone(self.risk))
        return whole * float(after / before if before else 1)

    def totals(self, own: Floats) -> Floats:
        """Those to look ahead from."""
        return self._lowered(self.whole.totals, own)

    def lanes(self, own: History, lots: Lots | None, size: int, growth: float) -> Floats:
        """The same for the lanes of that size that are in use."""

        def in_use(history: History, its_lots: Lots | None) -> Floats:
            lanes = history_lanes(history, None, growth, its_lots).stock(size)
            assert isinstance(lanes, History)
            return lanes.totals

        return self._lowered(in_use(self.whole, self.lots), in_use(own, lots))
