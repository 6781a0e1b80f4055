"""The holdings of a history."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.history.flows import Flows
from storcap_xl.solver.history.past import History
from storcap_xl.solver.levers import DUST, HALF
from storcap_xl.solver.levers.inventory import Figures, Holdings
from storcap_xl.solver.levers.slots import Slots, least_slots
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.history import HistoryNeed
from storcap_xl.solver.need.lowered import Cleared


@dataclass(frozen=True, eq=False)
class Past:
    """A whole history. Its periods from `first` on stand for today."""

    history: History
    levels: Floats  # before they were rounded up
    first: int = 0
    given_issues: Flows | None = None
    ages: Floats | None = None  # the days from each period to the last
    days_each: float | None = None
    has_lots_apart: bool = False

    def issues(self, first: int) -> Floats:
        """Each item's, from that period on. Where none are given, they are the falls in its level."""
        if self.given_issues is not None:
            return self.given_issues.since(first)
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
        periods = zip(self.history.stock, self.levels, strict=True)  # in turn, to spare memory
        return np.array([stock - levels >= HALF - DUST for stock, levels in periods])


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
        past = self.past
        periods = zip(past.history.stock[past.first :], past.levels[past.first :], strict=True)
        return float(np.mean([np.count_nonzero(stock - own > DUST) for stock, own in periods]))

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
