"""Which periods to give up, so that several classes are cheapest under one joint limit.

The search settles one class after another, and carries on with the most promising partial plans.
It starts again with room for more of them, until it has dropped none that could be the cheapest,
or has done as much work as it may. No clock is read, so every machine gives the same answer.

A partial plan is judged by a bound. Each period that is given up has a price, which the open
classes share, and each of them then takes its cheapest capacity as if there were no limit.
"""

import math

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Flags, Floats, Ints

_TIE_BREAK = 1e-7  # added to a position's cost, so that the smaller of two equal plans wins
_FIRST_WIDTH, _WIDENING = 16, 4
_PRICE_FACTORS = (0, 0.35, 0.6, 1, 1.6, 2.7)  # every price gives a bound, and the highest counts
_PRICING_ROUNDS = 60
_CELLS_AT_ONCE = 200_000


def cheapest_capacities(
    levels: Floats, least: Floats, allowed: int, cost_ratio: float, work: int
) -> Floats:
    """Capacities from `least` up that are short in at most `allowed` rows of `levels`.

    The cheapest, and of those the smallest. The widest pass of the search looks at about `work`
    cells. Where that is too few, they are the cheapest that it found.
    """
    contested = levels[(levels > least).any(axis=1)]
    if len(contested) <= allowed:
        return least
    ladders = _Ladders.of(contested, least, cost_ratio / len(levels))
    search = _Search(ladders, allowed, *_prices(ladders, allowed))
    return np.maximum(least, contested[search.periods_to_keep(work)].max(axis=0))


@frozen
class _Ladders:
    """A row for each class that has a choice. On rung i, it gives up its i fullest periods."""

    periods: Ints  # the fullest first
    is_over: Flags  # whether the class then holds more than its least capacity
    costs: Floats  # of each rung, above the least capacity's
    is_rung: Flags  # periods of the same level are given up together
    period_count: int

    @classmethod
    def of(cls, contested: Floats, least: Floats, lease: float) -> "_Ladders":
        over = np.maximum(contested - least, 0).T
        over = over[over.any(axis=1)]
        depth = np.count_nonzero(over, axis=1).max()
        periods = np.argsort(-over, axis=1, kind="stable")[:, :depth]
        tops = np.take_along_axis(over, periods, axis=1)
        steps = -np.diff(tops, append=0)
        step_costs = steps * (1 + _TIE_BREAK - lease * np.arange(1, depth + 1))
        costs = _running_sums(step_costs[:, ::-1])[:, ::-1]
        is_rung = np.insert(steps > 0, 0, True, axis=1)
        order = np.argsort(-costs[:, 0], kind="stable")  # the classes that matter most come first
        return cls(periods[order], tops[order] > 0, costs[order], is_rung[order], len(contested))

    def shared_out(self, weights: Floats, first: int = 0) -> Floats:
        """Scaled so that each period's add up to 1 over the classes from `first` on."""
        periods = self.periods[first:]
        weights = (weights[first:] + 1e-6) * self.is_over[first:]
        return weights / (np.bincount(periods.ravel(), weights.ravel())[periods] + 1e-300)


def _running_sums(values: Floats | Flags) -> Floats:
    """Along the last axis, from 0."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=sums[..., 1:])
    return sums


def _prices(ladders: _Ladders, allowed: int) -> tuple[float, Floats]:
    """A period's price and each class's share of it, for a high bound. Any would give a true one.

    Each class picks a rung by chance, and ever more surely a cheap one. A period's price moves to
    the classes that are likeliest to give it up, and rises while too many periods are given up.
    """
    costs = np.where(ladders.is_rung, ladders.costs, np.inf)
    periods_a_class = max(allowed / len(costs), 1)
    price = float(np.mean(costs[:, 0] / ladders.is_over.sum(axis=1)))
    shares = ladders.shared_out(np.zeros(ladders.periods.shape))
    best = -math.inf, price, shares
    for vagueness in np.geomspace(0.3, 0.01, _PRICING_ROUNDS):
        priced = costs + price * _running_sums(shares)
        cheapest = priced.min(axis=1, keepdims=True)
        if (bound := float(cheapest.sum()) - price * allowed) > best[0]:
            best = bound, price, shares
        odds = np.exp((cheapest - priced) / (vagueness * price * periods_a_class)).cumsum(axis=1)
        gives_up = 1 - odds[:, :-1] / odds[:, -1:]
        demand = (float((gives_up * shares).sum()) + 1) / (allowed + 1)
        price *= min(max(demand, 0.5), 2) ** (3 * vagueness)
        shares = ladders.shared_out(shares * np.exp(gives_up))
    return best[1:]


@frozen
class _Search:
    ladders: _Ladders
    allowed: int
    price: float
    shares: Floats

    @property
    def _cells_a_plan(self) -> int:
        return self.ladders.periods.size + self.ladders.period_count

    def periods_to_keep(self, work: int) -> Flags:
        widest = max(work // (self._cells_a_plan * len(self.shares)), 1)
        best, to_beat = np.ones(self.ladders.period_count, dtype=bool), math.inf
        width = min(_FIRST_WIDTH, widest)
        while True:
            kept, is_complete = self._plans_cheaper_than(to_beat, width)
            if len(kept):
                costs = self._costs(kept, len(self.shares))
                best, to_beat = kept[costs.argmin()], float(costs.min())
            if is_complete or width == widest:
                return best
            width = min(width * _WIDENING, widest)

    def _plans_cheaper_than(self, to_beat: float, width: int) -> tuple[Flags, bool]:
        """The periods that each plan keeps, and whether `width` left room for every such plan."""
        ladders, is_complete = self.ladders, True
        kept, costs = np.ones((1, ladders.period_count), dtype=bool), np.zeros(1)
        for index, periods in enumerate(ladders.periods):
            plans, rungs = self._promising(index, kept, costs, to_beat)
            is_complete &= len(plans) <= width
            plans, rungs = plans[:width], rungs[:width]
            kept, asked = kept[plans], costs[plans] + ladders.costs[index, rungs]
            kept[:, periods] &= np.arange(len(periods)) >= rungs[:, None]
            costs = self._costs(kept, index + 1)
            if to_beat < math.inf:
                # Where a settled class has room to spare, another plan gives up the same periods.
                is_new = np.isclose(costs, asked, rtol=1e-12, atol=0)
                kept, costs = kept[is_new], costs[is_new]
            if not len(kept):
                break
        return kept, is_complete

    def _costs(self, kept: Flags, settled: int) -> Floats:
        """Of the first classes, each with room for the fullest period that is kept."""
        ladders = self.ladders
        is_kept = kept[:, ladders.periods[:settled]]
        rungs = np.where(is_kept.any(axis=2), is_kept.argmax(axis=2), is_kept.shape[2])
        return ladders.costs[np.arange(settled), rungs].sum(axis=1)

    def _promising(
        self, index: int, kept: Flags, costs: Floats, to_beat: float
    ) -> tuple[Ints, Ints]:
        """The plans and the next class's rungs that may beat `to_beat`, from the lowest bound up."""
        shares, found = self.ladders.shared_out(self.shares, index), []
        step = _CELLS_AT_ONCE // self._cells_a_plan + 1
        for start in range(0, len(kept), step):
            some = slice(start, start + step)
            bounds = costs[some, None] + self._bounds(index, kept[some], shares)
            plans, rungs = np.nonzero(bounds < to_beat - _TIE_BREAK / 2)
            found.append((bounds[plans, rungs], start + plans, rungs))
        bounds, plans, rungs = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(bounds, kind="stable")
        return plans[order], rungs[order]

    def _bounds(self, index: int, kept: Flags, shares: Floats) -> Floats:
        """The least that the open classes can cost, for each plan and each rung of the next class."""
        ladders = self.ladders
        at_stake = kept[:, ladders.periods[index:]] & ladders.is_over[index:]
        spare = self.allowed - np.count_nonzero(~kept, axis=1, keepdims=True)
        lost, paid = _running_sums(at_stake[:, 0]), _running_sums(at_stake * shares)
        costs = np.where(ladders.is_rung[index:], ladders.costs[index:], np.inf)
        bounds = np.where(lost <= spare, 0, np.inf)
        for factor in _PRICE_FACTORS:
            price = factor * self.price
            priced = costs + price * paid
            later = priced[:, 1:].min(axis=2).sum(axis=1, keepdims=True)
            bounds = np.maximum(bounds, priced[:, 0] + later - price * spare)
        # A rung is of no use if the next one down gives up nothing more.
        rungs = np.flatnonzero(ladders.is_rung[index])
        bounds[:, rungs[:-1]] += np.where(np.diff(lost[:, rungs]) > 0, 0, np.inf)
        return bounds
