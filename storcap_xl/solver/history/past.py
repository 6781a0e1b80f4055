"""Sizing on what the stock really was, period by period."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import (
    Floats,
    Ints,
    as_amounts,
    check_range,
    round_up_in_place,
)
from storcap_xl.solver.classing import Classes, Partition, class_each, one_class, partition
from storcap_xl.solver.history.search import cheapest_capacities
from storcap_xl.solver.items.policies import RULE_OF_THUMB
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Terms

_CELLS_AT_ONCE = 1_000_000
_FEW_CLASSES = 10


def check_history_size(periods: int, items: int) -> None:
    limits.check_count(periods, limits.PERIODS, "periods", "Check the dates, or sum them by week")
    limits.check_count(items, limits.ITEMS, "items", "Size one site at a time")
    limits.check_count(
        periods * items, limits.HISTORY_CELLS, "periods times items", "Use fewer periods"
    )


class History:
    """Stock in pallets, a row a period and a column an item. Each level is rounded up.

    >>> History([[0.2, 3], [1.5, 0]]).totals.tolist()
    [4.0, 2.0]
    """

    def __init__(self, stock: ArrayLike) -> None:
        levels = as_amounts(stock, "stock")
        if levels.ndim not in (1, 2) or not levels.size:
            raise InputError("stock must have a row for each period and a column for each item")
        levels = levels.reshape(len(levels), -1)
        check_history_size(*levels.shape)
        if levels.max() > limits.PALLETS_PER_ITEM:
            row, column = np.unravel_index(levels.argmax(), levels.shape)
            raise OutOfRangeError(
                f"stock row {row + 1}, column {column + 1}: {levels.max():.12g} is over the limit "
                f"of {limits.PALLETS_PER_ITEM:,} pallets an item. Check it for a typing slip"
            )
        for start in range(0, len(levels), 16):  # in slices, which stay in the processor's cache
            round_up_in_place(levels[start : start + 16])
        self.stock, self.peaks = levels, levels.max(axis=0)
        if not self.peaks.any():
            raise InputError("no item ever holds any stock. Check the quantities")

    def __len__(self) -> int:
        return len(self.stock)

    @cached_property
    def totals(self) -> Floats:
        return self.stock.sum(axis=1)

    @property
    def mean(self) -> float:
        return float(self.totals.mean())

    def size(self, terms: Terms) -> Plan:
        return size_history(self, terms)

    def assess(self, terms: Terms, capacity: float) -> Plan:
        return assess_history(self, terms, capacity)

    def by_class(self, classes: Partition) -> Floats:
        """Each class's stock, a row a period."""
        if len(classes) == 1:
            return self.totals[:, None]
        if len(classes) > _FEW_CLASSES:
            return classes.totals(self.stock)
        # Whole numbers add up exactly in any order, and a product is quicker than sorting the columns.
        is_member = np.zeros((self.stock.shape[1], len(classes)))
        is_member[classes.rows, np.repeat(np.arange(len(classes)), classes.sizes)] = 1
        return self.stock @ is_member

    @cached_property
    def stocked(self) -> Ints:
        return np.flatnonzero(self.peaks)

    @cached_property
    def common_swing(self) -> float:
        """How much the items move together: √max(Var(total) − Σ Var(item), 0) over the mean total.

        A history of one column cannot show it, and gives 0.

        >>> round(History([[40, 40], [60, 60]]).common_swing, 4)
        0.1414
        """
        apart = sum(float(levels.var(axis=0).sum()) for levels in _stocked_slices(self))
        together = float(self.totals.var()) - apart
        if together <= 1e-12 * apart:  # rounding noise too
            return 0.0
        return math.sqrt(together) / self.mean


def _stocked_slices(history: History) -> Iterator[Floats]:
    """The columns of the items that hold stock, some at a time, to spare memory."""
    width = _CELLS_AT_ONCE // len(history)
    for start in range(0, len(history.stocked), width):
        yield history.stock[:, history.stocked[start : start + width]]


def allowed_short(risk: float, periods: int) -> int:
    return math.floor(risk * periods + 1e-9)


def least_capacities(levels: Floats, terms: Terms) -> Floats:
    """For each column on its own: the smallest of the cheapest capacities within its limit."""
    if terms.owns_nothing:
        return np.zeros(levels.shape[1:])
    short = min(allowed_short(terms.risk_cap, len(levels)), len(levels) - 1)
    return np.sort(levels, axis=0)[-1 - short]


def _plan(levels: Floats, terms: Terms, classes: Partition, capacities: Floats) -> Plan:
    over = np.maximum(levels - capacities, 0)
    risks, overflows = (over > 0).mean(axis=0), over.mean(axis=0)
    return Plan.of(terms, classes, capacities, risks, overflows, float(over.any(axis=1).mean()))


def size_history(history: History, terms: Terms, classes: Classes | None = None) -> Plan:
    """The cheapest whole capacities that were short in at most floor(α0·T) of the T periods.

    Random storage if `classes` is left out. With many classes or very many periods, they are the
    cheapest that a fixed amount of searching finds.

    >>> size_history(History([3, 9, 4, 5]), Terms(1, 2, 0.25)).capacity
    5.0
    """
    if classes is None:
        return size_history_partition(history, terms.for_one_class(), one_class(history.stocked))
    return size_history_partition(history, terms, partition(history.peaks, classes))


def size_history_partition(
    history: History, terms: Terms, classes: Partition, work: int = limits.SEARCH_WORK
) -> Plan:
    levels = history.by_class(classes)
    least, allowed = least_capacities(levels, terms), allowed_short(terms.shortage, len(history))
    capacities = cheapest_capacities(levels, least, allowed, terms.cost_ratio, work)
    return _plan(levels, terms, classes, capacities)


def assess_history(history: History, terms: Terms, capacity: float) -> Plan:
    """How a given building would have fared under random storage."""
    check_range(capacity, "capacity", 0)
    everything = one_class(history.stocked)
    return _plan(history.totals[:, None], terms, everything, np.array([float(capacity)]))


def dedicated_history(history: History, terms: Terms) -> Plan:
    """FULL: room for every item's own peak or, with no limit, its own cheapest capacity."""
    if not terms.has_limit:
        return _cheapest_for_each_item(history, terms)
    peaks = history.peaks[history.stocked]
    never = np.zeros(len(peaks))
    return Plan.of(terms, class_each(history.stocked), peaks, never, never, 0.0)


def _cheapest_for_each_item(history: History, terms: Terms) -> Plan:
    figures, any_short = [], np.zeros(len(history), dtype=bool)
    for levels in _stocked_slices(history):
        least = least_capacities(levels, terms)
        over = np.maximum(levels - least, 0)
        figures.append([least, (over > 0).mean(axis=0), over.mean(axis=0)])
        any_short |= over.any(axis=1)
    capacities, risks, overflows = np.concatenate(figures, axis=1)
    classes = class_each(history.stocked)
    return Plan.of(terms, classes, capacities, risks, overflows, float(any_short.mean()))


def compare_history(history: History, terms: Terms, classes: Classes) -> dict[str, Plan]:
    """RAN, CN, FULL and RAN1, by those names."""
    return {
        "RAN": size_history(history, terms),
        "CN": size_history(history, terms, classes),
        "FULL": dedicated_history(history, terms),
        "RAN1": assess_history(history, terms, RULE_OF_THUMB * float(history.peaks.sum())),
    }


def history_curve(history: History, terms: Terms) -> list[Outcome]:
    """Risk and cost at capacities up to the peak. With no limit, the cheapest is among them."""
    lowest, marked = float(np.quantile(history.totals, 0.1)), []
    if not terms.has_limit:
        cheapest = size_history(history, terms).capacity
        lowest, marked = min(lowest, cheapest), [cheapest]
    capacities = np.union1d(np.linspace(lowest, history.totals.max(), 41).round(), marked)
    return [assess_history(history, terms, capacity) for capacity in capacities.tolist()]
