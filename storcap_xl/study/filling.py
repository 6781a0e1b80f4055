"""What fills a warehouse: which items, how much of it is part pallets, and what changed in a year."""

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.dataset import Dataset, StockHistory
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone


@frozen
class Group:
    items: int
    change: float  # in positions


@frozen
class Year:
    """From a year before a history's last period, to that period."""

    since: str
    new: Group  # the items that had never been in stock by then
    gone: Group  # those that had stock then, and have none at the end
    others: Group

    @property
    def change(self) -> float:
        return self.new.change + self.gone.change + self.others.change


@frozen
class Filling:
    positions: Floats  # that each item takes on average, in the time that the plan starts from
    pallets: float  # of stock in them
    part_pallets: float  # the positions that hold one, on average
    year: Year | None

    @classmethod
    def of(cls, data: Dataset, zones: dict[str, Zone]) -> "Filling":
        """Before any lever, and any change in demand."""
        positions, pallets, part_pallets = np.zeros(len(data.names)), 0.0, 0.0
        for name, zone in zones.items():
            figures = zone.holdings.figures
            positions[data.zone_rows[name] if name else slice(None)] = figures.positions
            pallets += float(figures.means.sum())
            part_pallets += zone.holdings.part_pallets
        any_zone, year = next(iter(zones.values())), None
        if isinstance(any_zone, HistoryZone) and any_zone.horizon.has_a_year:
            assert isinstance(data, StockHistory)
            year = _year_since(data, max(any_zone.horizon.start_of_the_last_year - 1, 0))
        return cls(positions, pallets, part_pallets, year)

    @property
    def largest_first(self) -> list[int]:
        rows = np.argsort(-self.positions, kind="stable")[: np.count_nonzero(self.positions)]
        return list(rows.tolist())

    def items_that_take(self, share: float) -> int:
        """The fewest that take at least that share of the positions."""
        taken = np.sort(self.positions)[::-1].cumsum()
        return int(np.searchsorted(taken, share * taken[-1] * (1 - 1e-12))) + 1


def _year_since(data: StockHistory, first: int) -> Year:
    stock = data.history.stock
    then, now = stock[first], stock[-1]
    new, gone = (now > 0) & ~stock[: first + 1].any(axis=0), (then > 0) & (now == 0)

    def group(items: Flags) -> Group:
        return Group(int(items.sum()), float((now - then)[items].sum()))

    others = (then + now > 0) & ~new & ~gone
    return Year(data.periods.label(data.periods.keys[first]), *map(group, (new, gone, others)))
