"""Random storage's total stock, over the months of a forecast and with a common swing."""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import RISK_SLACK, check_range, round_up, snapped
from storcap_xl.solver.classing import one_class
from storcap_xl.solver.items.models import class_stocks
from storcap_xl.solver.items.models.distribution import Distribution, SteppedStock, stock_by_class
from storcap_xl.solver.items.models.normal import ALWAYS_SOME_RISK
from storcap_xl.solver.items.swing import (
    NEVER_SHORT_WITH_SWING,
    USUAL_SWING,
    SwungStock,
    check_swing,
)
from storcap_xl.solver.plan import Month, Outcome
from storcap_xl.solver.problem import NO_LIMIT, Bounds, Model, Terms

_CURVE_POINTS = 41
_SECANT_STEPS = 12


def stocked_months(months: Sequence[Bounds | None]) -> list[Bounds]:
    """The months in which any item holds stock, of which there must be one."""
    limits.check_count(len(months), limits.PERIODS, "months", "Give a shorter forecast")
    stocked = [bounds for bounds in months if bounds is not None]
    if not stocked:
        raise InputError("no item holds any stock in any month. Give at least one demand above 0")
    return stocked


class TotalStock:
    """The positions in use in a month picked at random, times the common swing.

    Give one `Bounds` for a plain list, and None for a month with no stock. Risk and overflow are
    their means over the months. `counted_by` gives a month's positions, where they are not simply the
    model's sum of its items.

    >>> total = TotalStock([Bounds(0, [100]), Bounds(0, [20])], swing=0)
    >>> total.size(Terms(1, 1, 0.05)).capacity
    90.0
    >>> [month.reserve for month in total.by_month(Terms(1, 1, 0.05), 90)]
    [5.0, 0.0]
    """

    def __init__(
        self,
        months: Sequence[Bounds | None],
        model: Model | str = Model.PALLETS,
        swing: float = USUAL_SWING,
        counted_by: Callable[[Bounds | None], Distribution] | None = None,
    ) -> None:
        stocked_months(months)
        self.months, self.model = tuple(months), Model.named(model)
        self._stocks = list(map(counted_by or partial(month_total, model=self.model), months))
        self._is_a_sum = counted_by is None
        self._set_swing(swing)

    def _set_swing(self, swing: float) -> None:
        check_swing(swing)
        self.swing = swing
        self._swung = [SwungStock(stock, swing) for stock in self._stocks]

    def with_swing(self, swing: float) -> "TotalStock":
        """The same stock under another common swing."""
        other = copy.copy(self)
        other._set_swing(swing)
        return other

    def in_months(self, only: slice) -> "TotalStock":
        other = copy.copy(self)
        other.months, other._stocks = self.months[only], self._stocks[only]
        other._swung = self._swung[only]
        return other

    def busiest_twelve(self, risk: float, earliest: int = 0) -> int:
        """The first of the twelve months in a row that need the most room, from month `earliest` on."""
        limit, busiest, room = Terms(1, 0, risk), earliest, 0.0
        for first in range(earliest, len(self.months) - 11):
            year = self.in_months(slice(first, first + 12))
            if year.assess(limit, room).shortage_probability > risk:
                busiest, room = first, year.size(limit).capacity
        return busiest

    @property
    def mean(self) -> float:
        """The mean positions in use, part pallets included under `pallets`."""
        return sum(stock.mean for stock in self._stocks) / len(self._stocks)

    def assess(self, terms: Terms, capacity: float) -> Outcome:
        """What a given building risks and costs."""
        level = self._checked(capacity)
        risk, overflow = _averaged(self._swung, level)
        return Outcome(float(capacity), terms.without_noise(risk), overflow, terms)

    def size(self, terms: Terms) -> Outcome:
        """The cheapest capacity within α0: the least one with a risk of min(λ1/λ2, α0)."""
        terms = terms.for_one_class()
        if terms.owns_nothing:
            return self.assess(terms, 0)
        plain = self.months[0] if len(self.months) == 1 and not self.swing else None
        if plain is not None and self._is_a_sum:
            stocks = class_stocks(plain, one_class(plain.stocked), self.model)
            return self.assess(terms, float(stocks.optimise(terms, "fast")[0]))
        best = self.assess(terms, self._least(self._swung, terms.risk_cap))
        if self.model is Model.PALLETS and self.swing and best.capacity > 0:
            # Swung stock is not whole, so the lowest cost can lie just below a whole capacity.
            less = self.assess(terms, best.capacity - 1)
            if less.shortage_probability <= terms.shortage and less.cost <= best.cost:
                return less
        return best

    def curve(self, terms: Terms) -> list[Outcome]:
        """Up to 41 rising capacities: the stock's range, the answer, and the cheapest of all."""
        marks = [self.size(terms), self.size(replace(terms, shortage=NO_LIMIT))]
        first, last = self._least(self._swung, 0.98), self._least(self._swung, 1e-4)
        capacities = np.linspace(first, last, _CURVE_POINTS - len(marks))
        if self.model is Model.PALLETS:
            capacities = np.rint(capacities)
        chosen = {*capacities.tolist(), *(mark.capacity for mark in marks)}
        return [self.assess(terms, capacity) for capacity in sorted(chosen)]

    def by_month(self, terms: Terms, capacity: float) -> list[Month]:
        """Each month's stock against `capacity`, and what to reserve on top of it."""
        level = self._checked(capacity)
        plan = []
        for month in self._swung:
            low, high = self._least([month], 0.95), self._least([month], 0.05)
            risk, overflow = month.assess(level)
            reserve = 0.0
            if terms.reserve_risk == 0 or terms.without_noise(risk) > terms.reserve_risk:
                reserve = max(self._least([month], terms.reserve_risk) - level, 0.0)
            if self.model is Model.PALLETS:
                reserve = float(round_up(reserve))
            plan.append(Month(month.mean, low, high, risk, overflow, reserve))
        return plan

    def _checked(self, capacity: float) -> float:
        check_range(capacity, "capacity", 0)
        return float(snapped(capacity) if self.model is Model.PALLETS else capacity)

    def _least(self, months: Sequence[SwungStock], risk: float) -> float:
        """The least capacity that is short at most `risk` of the time in these months."""
        if risk > 0:
            return _search(months, risk, whole=self.model is Model.PALLETS)
        if self.swing:
            raise OutOfRangeError(NEVER_SHORT_WITH_SWING)
        top = max(month.top for month in months)
        if math.isinf(top):
            raise OutOfRangeError(ALWAYS_SOME_RISK)
        return top


def month_total(bounds: Bounds | None, model: Model) -> Distribution:
    if bounds is None:
        return SteppedStock.fixed(0.0)
    return stock_by_class(bounds, one_class(bounds.stocked), model)[0]


def _averaged(months: Sequence[SwungStock], capacity: float) -> tuple[float, float]:
    risks, overflows = zip(*(month.assess(capacity) for month in months), strict=True)
    return sum(risks) / len(months), sum(overflows) / len(months)


def _search(months: Sequence[SwungStock], risk: float, whole: bool) -> float:
    """The secant method on the risk as a z-score, which is nearly straight; else bisection."""
    limit = min(risk * RISK_SLACK, (1 + risk) / 2)
    if _averaged(months, 0)[0] <= limit:
        return 0.0
    busiest = max(months, key=lambda month: month.highest)
    short, enough = 0.0, float(math.ceil(busiest.highest)) if whole else busiest.highest
    target = float(ndtri(limit))
    guess, earlier, steps = busiest.mean - target * busiest.sd, None, 0
    while enough - short > (1 if whole else 1e-14 * enough + 1e-300):
        steps += 1
        if steps > _SECANT_STEPS or not short < guess <= enough:
            guess = (short + enough) / 2
        capacity = min(float(math.ceil(guess)), enough - 1) if whole else guess
        found = _averaged(months, capacity)[0]
        if not whole and abs(found - limit) < 2e-11 * min(limit, 1 - limit):
            return capacity
        short, enough = (short, capacity) if found <= limit else (capacity, enough)
        miss = float(ndtri(found)) - target
        slope = busiest.sd
        if earlier is not None and earlier[1] != miss:
            slope = (capacity - earlier[0]) / (earlier[1] - miss)
        guess, earlier = capacity + miss * slope, (capacity, miss)
    if whole:
        return enough
    # A month whose stock is fixed makes the risk jump, and the answer is then that very level.
    jumps = [month.highest for month in months if short < month.highest < enough]
    return min(jumps, default=enough)
