"""The stock item by item, with what the levers have done to it so far, and the need that it makes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.brief import yearly_needs
from storcap_xl.solver.levers import CLEARANCE, HALF
from storcap_xl.solver.levers.slots import Slots
from storcap_xl.solver.need import Need


@dataclass(frozen=True, eq=False)
class Figures:
    """An entry for each item, in pallets, over the time that stands for today."""

    means: Floats
    peaks: Floats
    positions: Floats  # on average, where a part pallet takes a whole one
    shipped: Floats | None
    days: float | None  # that `shipped` is for, where that is known
    periods: int = 1  # of the data, that it is for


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
    cleared: Floats | float = 0  # each item's pallets that have left the rack, or infinity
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
