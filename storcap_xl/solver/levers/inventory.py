"""The stock item by item, with what the levers have done to it so far, and the need that it makes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats, snapped
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.brief import yearly_needs
from storcap_xl.solver.history.past import History
from storcap_xl.solver.items.models.pallets import WholeLevels
from storcap_xl.solver.levers import CLEARANCE, DUST, HALF
from storcap_xl.solver.levers.slots import Slots, least_slots
from storcap_xl.solver.levers.slots_of_a_list import TwoHeights, least_two_heights
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.history import HistoryNeed
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.need.lowered import Cleared

_QUICK = 2000  # items, times the months of a forecast


@dataclass(frozen=True, eq=False)
class Figures:
    """An entry for each item, in pallets, over the time that stands for today."""

    means: Floats
    peaks: Floats
    positions: Floats  # on average, where a part pallet takes a whole one
    shipped: Floats | None
    days: float | None  # that `shipped` is for, where that is known
    periods: int = 1  # of the data, that it is for


@dataclass(frozen=True, eq=False)
class Past:
    """A whole history. Its periods from `first` on stand for today."""

    history: History
    levels: Floats  # before they were rounded up
    first: int = 0
    given_issues: Floats | None = None
    ages: Floats | None = None  # the days from each period to the last
    days_each: float | None = None
    has_lots_apart: bool = False

    def issues(self, first: int) -> Floats:
        """Each item's, from that period on. Where none are given, they are the falls in its level."""
        if self.given_issues is not None:
            return np.asarray(self.given_issues[first:].sum(axis=0))
        rises = np.diff(self.levels[max(first - 1, 0) :], axis=0)
        return np.asarray(-np.minimum(rises, 0, out=rises).sum(axis=0))

    @cached_property
    def figures(self) -> Figures:
        levels, stock = self.levels[self.first :], self.history.stock[self.first :]
        days = self.days_each and self.days_each * len(levels)
        sizes = levels.mean(axis=0), levels.max(axis=0), stock.mean(axis=0)
        return Figures(*sizes, self.issues(self.first), days, len(levels))

    @cached_property
    def is_half_empty(self) -> Flags:
        """By period and item: whether its last pallet is half full at most."""
        return self.history.stock - self.levels >= HALF - DUST


@dataclass(frozen=True, eq=False, kw_only=True)
class Holdings(ABC):
    kind: ClassVar[str]
    given: Need  # before any change in demand
    risk: float  # how often the stock may pass its peak, for which any slots are chosen too
    demand: float = 1
    allowances: Allowances = field(default_factory=Allowances)
    heights: Floats | None = None  # of each item's pallet, in metres; 0 or NaN where not known
    position_height: float = np.inf  # in metres, where the storage has one
    # What the levers have done.
    cleared: Floats | float = (
        0  # the pallets of each item that have left the rack; infinite for all
    )
    fixed: Floats | float = 0  # positions that are always taken, in the rows of such items
    sent_out: Flags | None = None
    low_height: float | None = None  # of the tallest pallet that a low slot takes

    @property
    @abstractmethod
    def figures(self) -> Figures: ...

    @property
    @abstractmethod
    def part_pallets(self) -> float:
        """The positions that hold one, on average, in the stock as it was given."""

    @property
    @abstractmethod
    def slots(self) -> Slots | None:
        """The rack that just holds the stock as it was given, where its slots have several sizes."""

    @property
    @abstractmethod
    def need(self) -> Need: ...

    @cached_property
    def peak(self) -> float:
        """Today's. Of a long forecast, that is its first year's."""
        return self.need.in_months(slice(12)).peak(self.risk)

    def last_peak(self, allowances: Allowances) -> float:
        """In a plan's last year."""
        return yearly_needs(self.need, allowances)(allowances.years).peak(self.risk)

    @property
    def is_slow(self) -> bool:
        """Whether it takes too long to size each year of a plan, for a lever that is only tried."""
        return False

    @property
    def stays(self) -> Flags:
        """The items of which nothing has left the rack."""
        return np.broadcast_to(np.equal(self.cleared, 0), self.figures.peaks.shape)

    @property
    def in_the_rack(self) -> Flags:
        return (self.figures.peaks > 0) & self.stays

    @property
    def work(self) -> int:
        """A measure of how long it takes to size this stock."""
        return int(self.in_the_rack.sum()) * max(len(self.given.month_names), 1)

    def without(self, items: Flags, pallets: Floats | float = np.inf, instead: int = 0) -> Self:
        """With up to that many pallets less of those items, and `instead` positions taken for good."""
        fixed = self.fixed + instead * (np.arange(len(items)) == items.argmax())
        return replace(self, cleared=np.where(items, pallets, self.cleared), fixed=fixed)

    @property
    def is_low(self) -> Flags:
        """A pallet of unknown height is tall."""
        if self.heights is None or self.low_height is None:
            return np.zeros_like(self.in_the_rack)
        return self.in_the_rack & (self.heights > 0) & (self.heights <= self.low_height)

    @property
    def tallest(self) -> float:
        """The tallest pallet that a position is for."""
        assert self.heights is not None
        of_all = float(np.nanmax(self.heights[self.figures.peaks > 0]))
        return min(of_all, self.position_height - CLEARANCE)

    @property
    def low_share(self) -> float:
        """What a low slot takes of a position."""
        return (self.low_height + CLEARANCE) / (self.tallest + CLEARANCE) if self.low_height else 1

    def slots_in_words(self, positions: float) -> str:
        """Those of a rack of that many positions. Empty where all have one size."""
        if self.slots is None:
            return ""
        sizes = {1: "slots of full height", HALF: "of half height"}
        if self.low_height:
            sizes[1] = f"slots for pallets up to {self.tallest:.3g} m"
            sizes[self.low_share] = f"for those up to {self.low_height:.3g} m"
        *others, last = (
            f"{n:,} {sizes[share]}" for share, n in self.slots.counts(positions).items()
        )
        return f"{', '.join(others)} and {last}"


@dataclass(frozen=True, eq=False, kw_only=True)
class ListHoldings(Holdings):
    """Of an item list or a forecast."""

    kind = "items"
    given: ItemNeed
    shipped: Floats | None = None
    days: float | None = None

    @cached_property
    def figures(self) -> Figures:
        months, count = [one for one in self.given.each_month if one], len(self.given.each_month)
        means = np.sum([month.low + month.high for month in months], axis=0) / 2 / count
        peaks = np.max([month.high for month in months], axis=0)
        return Figures(means, peaks, _mean_positions(self.given), self.shipped, self.days)

    @property
    def part_pallets(self) -> float:
        """An item whose level moves is next to never at a whole number of pallets."""
        months = self.given.each_month
        counts = [((m.high > m.low) | (snapped(m.high) % 1 > 0)).sum() for m in months if m]
        return float(sum(counts)) / len(months) if self.given.counts_whole_pallets else 0

    @cached_property
    def _kept(self) -> ItemNeed:
        if self.stays.all():
            return self.given
        return self.given.keeping(self.stays, np.asarray(self.fixed))

    @cached_property
    def slots(self) -> Slots | None:
        if self.low_height is None:
            return None
        months = self._kept.each_month
        return least_two_heights(months, self.is_low.tobytes(), self.low_share, self.risk)

    @cached_property
    def need(self) -> ItemNeed:
        need = self._kept
        if self.slots:
            need = need.counted_by(TwoHeights(self.is_low.tobytes(), self.slots))
        return need.with_demand(self.demand)

    @property
    def is_slow(self) -> bool:
        return self.work > _QUICK

    def last_peak(self, allowances: Allowances) -> float:
        """That of a long list is taken to rise as its mean positions do."""
        if not self.is_slow:
            return super().last_peak(allowances)
        need_in, shares = (
            yearly_needs(self.need, allowances),
            np.where(self.is_low, self.low_share, 1),
        )

        def in_use(year: int) -> float:
            need = need_in(year)
            assert isinstance(need, ItemNeed)
            return float(_mean_positions(need) @ shares)

        return self.peak * in_use(allowances.years) / in_use(0) if allowances.years else self.peak


def _mean_positions(need: ItemNeed) -> Floats:
    """Each item's."""
    each = [
        WholeLevels.of(one.low, one.high).mean
        if need.counts_whole_pallets
        else (one.low + one.high) / 2
        for one in need.each_month
        if one
    ]
    return np.asarray(np.sum(each, axis=0) / len(need.each_month))


@dataclass(frozen=True, eq=False, kw_only=True)
class PastHoldings(Holdings):
    kind = "history"
    given: HistoryNeed
    past: Past
    has_half_slots: bool = False

    @property
    def figures(self) -> Figures:
        return self.past.figures

    @cached_property
    def part_pallets(self) -> float:
        levels, stock = (
            self.past.levels[self.past.first :],
            self.past.history.stock[self.past.first :],
        )
        return float(np.count_nonzero(stock - levels > DUST)) / len(stock)

    @cached_property
    def _loads(self) -> dict[float, Floats]:
        """Those of each period, by the share of a position that their smallest slot takes."""
        past, is_low = self.past, self.is_low
        partly = np.isfinite(self.cleared) & ~self.stays
        left = past.history.stock[:, partly] - np.broadcast_to(self.cleared, partly.shape)[partly]
        loads = {1.0: np.maximum(left, 0).sum(axis=1) + np.sum(self.fixed)}
        for share, items in ((1.0, ~is_low & self.stays), (self.low_share, is_low)):
            pallets = past.history.stock @ items
            if self.has_half_slots and share > HALF:
                halves = np.count_nonzero(past.is_half_empty & items, axis=1)
                loads[HALF], pallets = loads.get(HALF, 0) + halves, pallets - halves
            loads[share] = loads.get(share, 0) + pallets
        return loads

    @cached_property
    def slots(self) -> Slots | None:
        if self.low_height is None and not self.has_half_slots:
            return None
        loads = {share: counts[self.past.first :] for share, counts in self._loads.items()}
        return least_slots(loads, self.risk)

    @cached_property
    def totals(self) -> Floats:
        """The positions that each period of the whole history would have taken."""
        return self.slots.with_overflow(self._loads) if self.slots else self._loads[1]

    @cached_property
    def need(self) -> Need:
        return self.in_place_of(self.given)

    def in_place_of(self, given: HistoryNeed) -> Need:
        """`given` may be made from more of this history than `self.given` is."""
        if self.stays.all() and not self.slots:
            return given.with_demand(self.demand)
        totals, recent = self.totals[-len(given.history) :], len(self.totals) - self.past.first
        changes = np.asarray(self.cleared), np.asarray(self.fixed)
        history = History(totals) if self.slots else Cleared(given.history, *changes, totals)
        return given.lowered(history, recent, self.risk).with_demand(self.demand)
