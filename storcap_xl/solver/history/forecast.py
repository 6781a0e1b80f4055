"""The distribution of coming stock, and the capacities, bands and months that follow from it."""

import math
from collections.abc import Callable, Hashable
from dataclasses import field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, stdtr, stdtrit

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import RISK_SLACK, Floats, Ints, as_amounts, check_range, round_up
from storcap_xl.solver.history.past import allowed_short
from storcap_xl.solver.plan import Month, Outcome
from storcap_xl.solver.problem import Terms

_T = TypeVar("_T")
_TAIL = 0.05  # of stock, on each side of a band


@frozen
class Forecast:
    """Total stock in a period picked at random from the coming ones: a mixture of Student t's.

    P(X > S) is the greater of Σ weight·T((mean − S − ½)/scale), averaged over the periods, and the
    share of the replayed past that is above S.
    """

    weights: Floats
    means: Floats  # a row a model, a column a period
    scales: Floats
    degrees: int
    replayed: Floats  # the past, which may come again
    replayed_rise: Floats  # how much higher it stands in each period than in the average one
    at: Callable[[Ints], "Forecast"] = field(repr=False)  # the same, for other coming periods
    seasonal: bool = False
    has_peaks: bool = False  # of some weeks, which come every year

    @property
    def mean(self) -> float:
        """The mean coming stock, which is never below zero."""
        return max(self._excess(0), self._replayed_excess(0))

    @cached_property
    def _known(self) -> dict[tuple[str, Any], Any]:
        """No cost changes a forecast, so each edit of one asks it much the same again."""
        return {}

    def _once(self, what: str, of: Hashable, work: Callable[[], _T]) -> _T:
        if (what, of) not in self._known:
            self._known[what, of] = work()
        return self._known[what, of]

    def risk(self, capacity: float) -> float:
        modelled = self._once(
            "risk", float(capacity), lambda: self._modelled_risks(capacity).mean()
        )
        return float(max(modelled, (self.replayed > capacity).mean()))

    def in_periods(self, steps: Ints) -> "Forecast":
        """As `at`, but the same periods give the same forecast, with all that it has worked out."""
        return self._once("periods", steps.tobytes(), lambda: self.at(steps))

    def overflow(self, capacity: float) -> float:
        # The line's released figures count only from the half pallet at which overflow begins.
        start = capacity if self.seasonal else capacity + 0.5
        return max(self._excess(start), self._replayed_excess(capacity))

    def capacity(self, terms: Terms) -> float:
        """The least whole capacity that is short no more often than min(α0, λ1/λ2)."""
        return self.least_capacity(terms.for_one_class().risk_cap)

    def size(self, terms: Terms) -> Outcome:
        return self.assess(terms, self.capacity(terms))

    def assess(self, terms: Terms, capacity: float) -> Outcome:
        return Outcome(capacity, self.risk(capacity), self.overflow(capacity), terms)

    def band(self, steps: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The median, 5th and 95th percentile of stock in each of those periods. 1 is the next."""
        each = self.in_periods(_period_numbers(steps, "the coming periods", first=1))
        risks = (0.5, 1 - _TAIL, _TAIL)
        middle, low, high = each._once("band", risks, lambda: list(map(each._levels, risks)))
        return middle.copy(), low.copy(), high.copy()

    def by_month(self, terms: Terms, capacity: float, month_of_step: ArrayLike) -> list[Month]:
        """How `capacity` fares in each month that occurs, given the month of each coming period."""
        check_range(capacity, "capacity", 0)
        return [month.as_month(terms, capacity) for month in self.each_month(month_of_step)]

    def each_month(self, month_of_step: ArrayLike) -> list["Forecast"]:
        months = _period_numbers(month_of_step, "the months", first=0)
        return [self.in_periods(np.flatnonzero(months == month) + 1) for month in np.unique(months)]

    def as_month(self, terms: Terms, capacity: float) -> Month:
        """All of its periods together."""
        needed = self.least_capacity(terms.reserve_risk)
        return Month(
            mean_stock=self.mean,
            low=self.least_capacity(1 - _TAIL),
            high=self.least_capacity(_TAIL),
            shortage_probability=self.risk(capacity),
            expected_overflow=self.overflow(capacity),
            reserve=float(round_up(max(needed - capacity, 0))),
        )

    def _modelled_risks(self, capacity: float | Floats) -> Floats:
        # Stock is whole, so it overflows from half a pallet above the capacity.
        risks: Floats = stdtr(self.degrees, (self.means - capacity - 0.5) / self.scales)
        return self.weights @ risks

    def _excess(self, level: float) -> float:
        return self._once("excess", float(level), lambda: self._modelled_excess(level))

    def _modelled_excess(self, level: float) -> float:
        z, n = (level - self.means) / self.scales, self.degrees
        peak = math.exp(gammaln((n + 1) / 2) - gammaln(n / 2)) / math.sqrt(n * math.pi)
        density = peak * np.exp(-(n + 1) / 2 * np.log1p(z * z / n))
        losses = self.scales * ((n + z * z) / (n - 1) * density - z * stdtr(n, -z))
        return float(self.weights @ losses.mean(axis=1))

    def _replayed_excess(self, level: float) -> float:
        return float(np.maximum(self.replayed - level, 0).mean())

    def _replayed_level(self, risk: float) -> float:
        return float(np.sort(self.replayed)[-1 - allowed_short(risk, len(self.replayed))])

    def least_capacity(self, risk: float) -> float:
        """The least whole capacity that is short no more often than `risk`."""
        cap = risk * RISK_SLACK
        if cap == 0:
            raise OutOfRangeError(
                "no capacity is certain to hold future stock. Give a shortage probability above 0"
            )
        # Nothing less than the replayed past needs will do, and the answer is seldom far above it.
        high = max(math.ceil(self._replayed_level(risk)), 0) if risk < 1 - 1e-9 else 0
        low, step = high - 1, max(math.ceil(self.scales.min() / 2), 1)
        while self.risk(high) > cap:
            low, high, step = high, high + step, 2 * step
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.risk(middle) > cap else (low, middle)
        return float(high)

    def _levels(self, risk: float) -> Floats:
        """For each period on its own, the least whole level passed no more often than `risk`."""
        # A mixture's percentile lies among those of its parts.
        parts = np.ceil(self.means - self.scales * stdtrit(self.degrees, risk) - 0.5)
        low, high = parts.min(axis=0) - 1, parts.max(axis=0)
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            passed = self._modelled_risks(middle) > risk * RISK_SLACK
            low, high = np.where(passed, middle, low), np.where(passed, high, middle)
        levels: Floats = np.maximum(high, np.rint(self._replayed_level(risk) + self.replayed_rise))
        return np.maximum(levels, 0)


def _period_numbers(values: ArrayLike, name: str, first: int) -> Ints:
    numbers = as_amounts(values, name)
    is_list = numbers.ndim == 1 and 0 < len(numbers) <= limits.PERIODS
    most = limits.PERIODS
    if not is_list or (numbers % 1).any() or numbers.min() < first or numbers.max() > most:
        raise InputError(f"{name} must be a list of whole numbers from {first} to {most:,}")
    return numbers.astype(np.int64)
