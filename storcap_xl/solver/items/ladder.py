"""Capacities for classes whose stock differs by month.

With H_m the summed hazard of the classes in month m, the risk is the mean of 1 − exp(−H_m). That
is not convex: it can pay to give up one month, and which one is a choice. So each class gets a
ladder of capacities, and rungs are bought in the order of their cost for the hazard that they
remove, with the months weighted. Several weightings are tried, and the ladders then close in on
the best plan. Each plan is checked against the true risk, so only its cost is approximate.
"""

from typing import Protocol

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import RISK_SLACK, Flags, Floats, Ints
from storcap_xl.solver.items.models.pricing import hazard, risk_of
from storcap_xl.solver.problem import Terms

_ALL_RUNGS = 40_000  # shared among the classes
_FEWEST_RUNGS, _MOST_RUNGS = 9, 257
_SEARCH_WORK = 20_000_000  # rungs times months, summed over the weightings tried
_BEAM = 6
_EXCHANGES = 20
_GIVEN_UP = 1e-9  # the weight of a month whose rungs are bought only if nothing else will do
_ALMOST_SURE = 1 - 1e-15  # keeps a hazard finite


class MonthlyClasses(Protocol):
    highest: Floats  # for each class, a capacity with no risk that matters
    top: Floats  # and one with none at all

    def tails(self, capacities: Floats) -> tuple[Floats, Floats]:
        """Risk and overflow by month, rung and class, for capacities by rung and class."""


@frozen
class _Choice:
    rungs: Ints  # one for each class
    cost: float
    hazards: Floats  # one for each month


def cheapest_capacities(stocks: MonthlyClasses, terms: Terms, whole: bool) -> Floats:
    """Cheap capacities within α0 and u_α, both of which must be above 0."""
    least = _least_alone(stocks, terms.risk_cap, whole)
    if not terms.has_limit or len(least) == 1:
        return least
    ladder = _Ladder(stocks, terms, least, stocks.highest, whole)
    if ladder.within_limit(ladder.choose(np.zeros(len(least), dtype=np.int64)).hazards):
        return least
    best = ladder.search()
    capacities = ladder.capacities_of(best)
    while (ladder.step > (1 if whole else 1e-6 * stocks.highest)).any():
        half = len(ladder.capacities) // 2
        reach = ladder.step * max(1.5, half / 8)
        if whole:  # a ladder keeps its full length, which leaves room for exchanges
            reach = np.maximum(np.floor(reach), half)
        low = np.maximum(capacities - reach, least)
        ladder = _Ladder(stocks, terms, low, np.minimum(capacities + reach, stocks.highest), whole)
        closer = ladder.improved(ladder.settle(np.exp(-best.hazards)))
        if closer.cost < best.cost:
            best, capacities = closer, ladder.capacities_of(closer)
    return capacities


def _spaced(low: Floats, high: Floats, whole: bool) -> Floats:
    """Capacities by rung and class, from `low` to `high`."""
    count = min(max(_ALL_RUNGS // len(low), _FEWEST_RUNGS), _MOST_RUNGS) | 1
    if not whole:
        return np.linspace(low, high, count)
    count = min(count, int((high - low).max()) + 2)
    steps = np.maximum((high - low) / (count - 1), 1)
    return np.asarray(np.minimum(np.rint(low + steps * np.arange(count)[:, None]), high))


def _least_alone(stocks: MonthlyClasses, cap: float, whole: bool) -> Floats:
    """Each class's least capacity with a mean risk within `cap`. No best plan has less."""
    low, high = np.zeros(len(stocks.highest)), stocks.highest
    classes = np.arange(len(low))
    while (high - low > (0 if whole else 1e-12 * stocks.highest)).any():
        capacities = _spaced(low, high, whole)
        too_small = stocks.tails(capacities)[0].mean(axis=0) > cap * RISK_SLACK
        first = np.minimum(too_small.sum(axis=0), len(capacities) - 1)
        high, low = capacities[first, classes], capacities[np.maximum(first - 1, 0), classes]
        if whole:
            low = np.minimum(low + 1, high)
    return high


class _Ladder:
    def __init__(
        self, stocks: MonthlyClasses, terms: Terms, low: Floats, high: Floats, whole: bool
    ) -> None:
        self.capacities = _spaced(low, high, whole)
        steps = np.diff(self.capacities, axis=0)
        self.step = steps.max(axis=0)
        risks, overflows = stocks.tails(self.capacities)
        self._limit, self._classes = terms.shortage * RISK_SLACK, np.arange(len(low))
        self._costs = self.capacities + terms.cost_ratio * overflows.mean(axis=0)
        self._hazards = hazard(np.minimum(risks, _ALMOST_SURE)).transpose(1, 2, 0).copy()
        self._gains = np.maximum(-np.diff(self._hazards, axis=0), 0)
        self._extra_costs = np.maximum(np.diff(self._costs, axis=0), 0)
        self._rising = np.flatnonzero(steps)
        self._last = (steps > 0).sum(axis=0)
        self._overflow_by_month = overflows[:, 0].sum(axis=1)

    def choose(self, rungs: Ints) -> _Choice:
        at = rungs, self._classes
        return _Choice(rungs, float(self._costs[at].sum()), self._hazards[at].sum(axis=0))

    def capacities_of(self, choice: _Choice) -> Floats:
        return self.capacities[choice.rungs, self._classes]

    def within_limit(self, hazards: Floats) -> Flags:
        return np.asarray(risk_of(hazards).mean(axis=-1) <= self._limit)

    def search(self) -> _Choice:
        """Give up months one after another, following the few most promising sets of them."""
        months = self._hazards.shape[-1]
        most = min(int(self._limit * months) + 1, months - 1)
        tries = _SEARCH_WORK // max(self._gains.size, 20_000)
        width = min(max(tries // (months * most), 1), _BEAM)
        fullest = np.argsort(-self._overflow_by_month, kind="stable").tolist()
        plans = {frozenset[int](): self.settle(np.ones(months))}
        beam = list(plans)
        for count in range(1, most + 1):
            grown = [given_up | {m} for given_up in beam for m in fullest if m not in given_up]
            sets = list(dict.fromkeys([frozenset(fullest[:count]), *grown]))[
                : max(tries // most, 1)
            ]
            for given_up in sets:
                weights = np.ones(months)
                weights[list(given_up)] = _GIVEN_UP
                plans[given_up] = self.settle(weights)
            beam = sorted(sets, key=lambda given_up: plans[given_up].cost)[:width]
        distinct = {plan.rungs.tobytes(): plan for plan in plans.values()}
        finalists = sorted(distinct.values(), key=lambda plan: plan.cost)[:width]
        return min(map(self.improved, finalists), key=lambda plan: plan.cost)

    def settle(self, weights: Floats) -> _Choice:
        """Buy, then weigh each month by its chance of not being short, while that helps."""
        best = self._buy(weights)
        while (again := self._buy(np.exp(-best.hazards))).cost < best.cost * (1 - 1e-9):
            best = again
        return best

    def _buy(self, weights: Floats) -> _Choice:
        """The best buys, up to the first that is enough."""
        gains = self._gains @ np.maximum(weights, _GIVEN_UP)
        prices = np.full(gains.shape, np.inf)
        np.divide(self._extra_costs, gains, out=prices, where=gains > 1e-200)
        # A rung must be bought before those above it, even if it gains nothing itself.
        in_turn = np.minimum.accumulate(prices[::-1])[::-1].ravel()
        order = self._rising[np.argsort(in_turn[self._rising], kind="stable")]
        owners = order % len(self._classes)
        too_few, enough, best = -1, len(order), self.choose(self._last)
        while enough - too_few > 1:
            count = (too_few + enough) // 2
            choice = self.choose(np.bincount(owners[:count], minlength=len(self._classes)))
            if self.within_limit(choice.hazards):
                enough, best = count, choice
            else:
                too_few = count
        return best

    def improved(self, choice: _Choice) -> _Choice:
        """Drop the rungs that are not needed, then trade one rung for others while that saves."""
        best = self._trimmed(choice)
        for _ in range(_EXCHANGES):
            trades = []
            for raised in self._best_to_raise(best):
                rungs = best.rungs + (self._classes == raised)
                trades.append(self._trimmed(self.choose(rungs), keep=raised))
            trade = min(trades, key=lambda plan: plan.cost, default=best)
            if trade.cost >= best.cost * (1 - 1e-7):
                break
            best = self._trimmed(trade)
        return best

    def _best_to_raise(self, choice: _Choice) -> list[int]:
        classes = np.flatnonzero(choice.rungs < self._last)
        at = choice.rungs[classes], classes
        worth = self._gains[at] @ np.exp(-choice.hazards) / (self._extra_costs[at] + 1e-100)
        count = min(_EXCHANGES, max(_ALL_RUNGS // (4 * len(self._classes)), 1))
        return [int(j) for j in classes[np.argsort(-worth, kind="stable")[:count]]]

    def _trimmed(self, choice: _Choice, keep: int = -1) -> _Choice:
        """Step down, the greatest saving first, in every class but `keep`."""
        rungs, hazards = choice.rungs.copy(), choice.hazards
        classes = self._classes[self._classes != keep]
        for _ in range(_MOST_RUNGS):
            classes = classes[rungs[classes] > 0]
            classes = classes[self.within_limit(hazards + self._gains[rungs[classes] - 1, classes])]
            if not len(classes):
                break
            lowered = classes[self._extra_costs[rungs[classes] - 1, classes].argmax()]
            rungs[lowered] -= 1
            hazards = hazards + self._gains[rungs[lowered], lowered]
        return self.choose(rungs)
