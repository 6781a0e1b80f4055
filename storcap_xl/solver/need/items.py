"""The need of an item list, or of a forecast by month."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.building.lanes import LaneSizer, item_lanes
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.building.tradeoff import Option, Tradeoff, class_tradeoff
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.models.distribution import Distribution
from storcap_xl.solver.items.models.pallets import WholeLevels
from storcap_xl.solver.items.swing import allowance
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.need import LaneNeed, Need, OneMonth, limit_alone
from storcap_xl.solver.need.item_classes import ItemClasses, item_classes
from storcap_xl.solver.plan import Month
from storcap_xl.solver.problem import Bounds, Model, Terms

_SPECK = 1e-3  # of a pallet


class ItemNeed(Need):
    """`bounds` are those of an average month. A plain list has no `months`.

    `moves` are the pallets that each item moves. `by_cover` marks the items whose stock grows in step
    with their demand, and `by_orders` those whose economic order does, with its square root. Lanes
    of several pallets need the `pallets` model.

    >>> need = ItemNeed(Bounds(0, [100]), Model.PALLETS).grown(1.5)
    >>> round(need.in_lanes(1).shortfall(np.array([135.0])).risk, 6)
    0.1
    """

    def __init__(
        self,
        bounds: Bounds,
        model: Model,
        swing: float = 0,
        months: dict[str, Bounds | None] | None = None,
        moves: Floats | None = None,
        by_cover: Flags | None = None,
        by_orders: Flags | None = None,
        counted_by: Callable[[Bounds | None], Distribution] | None = None,
    ) -> None:
        self.bounds, self.model, self.swing = bounds, model, swing
        self.month_names = tuple(months or ())
        self.each_month = tuple(months.values()) if months else (bounds,)
        self.mean_stock = bounds.mean
        self.counts_whole_pallets = model is Model.PALLETS
        self._moves = moves
        none = np.zeros(len(bounds), dtype=bool)
        self.by_cover = none if by_cover is None else by_cover
        self._by_orders = none if by_orders is None else by_orders
        self._counted_by = counted_by
        total = partial(TotalStock, model=model, swing=swing, counted_by=counted_by)
        super().__init__(item_lanes(self.each_month, total))

    def _like(
        self, bounds: Bounds, months: dict[str, Bounds | None], moves: Floats | None
    ) -> "ItemNeed":
        marks = self.by_cover, self._by_orders
        return ItemNeed(bounds, self.model, self.swing, months, moves, *marks, self._counted_by)

    @property
    def _by_name(self) -> dict[str, Bounds | None]:
        return dict(zip(self.month_names, self.each_month, strict=False))

    def total(self, pallets_in_lane: int = 1) -> TotalStock:
        """The lanes in use under random storage."""
        stock = self.lanes.stock(pallets_in_lane)
        assert isinstance(stock, TotalStock)
        return stock

    def grown(self, factor: float, growth_of: str = "stock") -> "ItemNeed":
        if growth_of == "stock":
            return self._changed(factor, lambda today: _in_step(today, factor))
        return self._changed(factor, lambda today: _by_demand(today, factor, self.by_cover))

    def with_demand(self, factor: float) -> "ItemNeed":
        has_demand = self.by_cover | self._by_orders

        def levels(today: Bounds) -> Bounds:
            by_demand = _by_demand(today, factor, self.by_cover)
            return _either(has_demand, by_demand, _in_step(today, factor))

        return self._changed(factor, levels)

    def with_cover(self, factor: float) -> "ItemNeed":
        """With that many times the days of cover, for the items that go by them."""

        def levels(today: Bounds) -> Bounds:
            return _either(self.by_cover, _by_demand(today, factor, self.by_cover), today)

        return self._changed(factor, levels)

    def with_orders(self, factor: float) -> "ItemNeed":
        """With each max less its min that many times as large."""
        return self._changed(
            factor, lambda was: Bounds(was.low, was.low + factor * (was.high - was.low))
        )

    def keeping(self, items: Flags, fixed: Floats) -> "ItemNeed":
        """Only those items, and the `fixed` pallets in the rows of the others."""

        def kept(month: Bounds | None) -> Bounds | None:
            low, high = (month.low, month.high) if month else np.zeros((2, len(self.bounds)))
            low, high = np.where(items, low, fixed), np.where(items, high, fixed)
            return Bounds(low, high) if high.any() else None

        usual, months = kept(self.bounds), {name: kept(one) for name, one in self._by_name.items()}
        assert usual is not None
        return self._like(usual, months, self._moves_of(self.bounds) * items)

    def counted_by(self, positions: Callable[[Bounds | None], Distribution]) -> "ItemNeed":
        """As `TotalStock` takes it. Such a need is for single positions under random storage."""
        marks = self._moves, self.by_cover, self._by_orders
        return ItemNeed(self.bounds, self.model, self.swing, self._by_name, *marks, positions)

    def _changed(self, factor: float, levels: Callable[[Bounds], Bounds]) -> "ItemNeed":
        """`levels` gives a month's new bounds, in which no stock is over `factor` times today's."""
        if factor == 1:
            return self

        def as_stored(today: Bounds) -> Bounds:
            if self.counts_whole_pallets and factor > 1:
                return _without_false_pallets(today, levels(today), factor)
            return levels(today)

        months = {name: today and as_stored(today) for name, today in self._by_name.items()}
        need = self._like(as_stored(self.bounds), months, self._moves_of(levels(self.bounds)))
        stocked = [levels(today) for today in self.each_month if today]
        need.mean_stock = sum(month.mean for month in stocked) / len(self.each_month)
        return need

    def in_months(self, months: slice) -> "ItemNeed":
        kept = dict(zip(self.month_names[months], self.each_month[months], strict=False))
        if len(kept) == len(self.month_names):
            return self
        if not any(kept.values()):  # a need cannot be empty, so these get a speck of one item
            kept[next(iter(kept))] = Bounds(0, _SPECK * (np.arange(len(self.bounds)) == 0))
        stocked = [month for month in kept.values() if month]
        low = np.sum([month.low for month in stocked], axis=0) / len(kept)
        high = np.sum([month.high for month in stocked], axis=0) / len(kept)
        return self._like(Bounds(low, high), kept, self._moves)

    def with_swing(self, swing: float) -> Self:
        other = copy.copy(self)
        other.swing, other._months_known = swing, {}
        vars(other).pop("tail_curve", None)
        other.lanes = LaneSizer(lambda size: self.total(size).with_swing(swing))
        return other

    def _months(self, pallets_in_lane: int, lanes: float, reserve_risk: float) -> list[Month]:
        if not self.month_names:
            return []
        return self.total(pallets_in_lane).by_month(limit_alone(reserve_risk), lanes)

    def one_month(self, index: int, growth: float) -> LaneNeed:
        month = self.total().in_months(slice(index, index + 1))
        return OneMonth(month, lambda terms, room: month.by_month(terms, room)[0], growth)

    def in_classes(self, classes: Partition) -> ItemClasses:
        return item_classes(self.each_month, classes, self.model, self.swing)

    def tradeoff(self, terms: Terms, aisles: Aisles, positions: float) -> Tradeoff:
        """The boundaries are cut for an average month, and the classes then sized on the real ones.

        They get what the common swing and the occupancy add to random storage, in proportion.
        """
        if self.swing and terms.risk_cap == 0:
            raise OutOfRangeError(
                "with a common swing, any class of a rack is short at times. Give a class shortage "
                "above 0, or a swing of 0"
            )
        average = policies.size_random(self.bounds, terms, self.model).capacity
        scale = allowance(positions, average)
        moves = self._moves_of(self.bounds)
        found = class_tradeoff(self.bounds, moves, terms, aisles, self.model, scale, swing=0)
        if len(self.each_month) == 1:
            return found
        seasonal = self.total().with_swing(0).size(terms).capacity
        scale = allowance(positions, seasonal)

        def on_the_months(option: Option) -> Option:
            own = terms.for_one_class() if option.classes == 1 else terms
            plan = self.in_classes(option.plan.partition).plan_without_swing(own)
            built = positions if option.classes == 1 else plan.capacity * scale
            return replace(option, plan=plan, positions=built)

        return Tradeoff(tuple(map(on_the_months, found.options)))

    def _moves_of(self, bounds: Bounds) -> Floats:
        """Without a demand they go by (max − min)², as demand does under EOQ."""
        return (bounds.high - bounds.low) ** 2 if self._moves is None else self._moves


def _in_step(today: Bounds, factor: float) -> Bounds:
    return Bounds(today.low * factor, today.high * factor)


def _by_demand(today: Bounds, factor: float, by_cover: Flags) -> Bounds:
    """Safety stock stays. Cycle stock follows the square root, or days of cover the demand itself."""
    by_orders = today.low + (today.high - today.low) * factor**0.5
    covering = np.maximum((today.low + today.high) * factor - today.low, today.low)
    # Where the safety stock alone covers the demand, as out of season, nothing is added to it.
    return Bounds(today.low, np.where(by_cover & (today.high > today.low), covering, by_orders))


def _either(is_first: Flags, first: Bounds, second: Bounds) -> Bounds:
    low = np.where(is_first, first.low, second.low)
    return Bounds(low, np.where(is_first, first.high, second.high))


def _without_false_pallets(today: Bounds, grown: Bounds, factor: float) -> Bounds:
    """Hold an item that hardly moves to `factor` times the positions that it takes today.

    One full pallet that grows by 1% would be rounded up to two. Instead it takes two positions once
    in a hundred, as a level that is even between 0.01 and 1.01 does.

    >>> held = _without_false_pallets(Bounds(1, [1]), Bounds(1.01, [1.01]), 1.01)
    >>> round(float(WholeLevels.of(held.low, held.high).mean[0]), 6)
    1.01
    """
    most = factor * WholeLevels.of(today.low, today.high).mean
    takes_more = WholeLevels.of(grown.low, grown.high).mean > most * (1 + 1e-12)
    held = takes_more & (grown.high - grown.low < 1)
    return Bounds(np.where(held, most - 1, grown.low), np.where(held, most, grown.high))
