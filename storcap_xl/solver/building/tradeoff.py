"""More classes need more space but shorten the crane's trips. How many are worth having?"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats, Ints, as_amounts, check_positive
from storcap_xl.solver.building.boundaries import Estimate, best_layouts, candidate_cuts, shifted
from storcap_xl.solver.building.crane import CycleTimes, single_command, zoned_cycle_times
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.classing import Partition, equal_sizes
from storcap_xl.solver.history import past
from storcap_xl.solver.history.past import History
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.swing import allowance, swing_or_usual
from storcap_xl.solver.plan import Plan
from storcap_xl.solver.problem import NO_LIMIT, Bounds, Model, Terms

MOST_CLASSES = 10
NEGLIGIBLE = 0.01  # a saving in cycle time that is not worth another class
_SHORT_LIST = 50  # up to here one item or one whole position matters, so true solves end the search
_LONG_LIST, _SURELY_SLOWER = 1000, 1.01  # past that many items, the estimate errs by less than this
_SCALE_STEP = 1.2
_TRIAL_WORK = limits.SEARCH_WORK // 100  # since hundreds of boundaries may be tried on a history
_QUICK_TRIAL = 1000  # short periods; with more, each trial takes longer, so fewer are made
_NEIGHBOURS = 16


@frozen
class Option:
    """One way to store: `classes` of them (1 is random storage), or None for dedicated storage."""

    classes: int | None
    plan: Plan
    positions: float  # to build
    moves: Floats  # of each class
    cycle: CycleTimes
    leased_cost: float | None = None  # with every allowance, where that was assessed

    @property
    def space(self) -> Floats:
        return _space(self.plan)

    @property
    def space_cost(self) -> float:
        leased = self.plan.leased_cost if self.leased_cost is None else self.leased_cost
        return self.plan.terms.own_cost * self.positions + leased


@dataclass(frozen=True)
class Tradeoff:
    options: tuple[Option, ...]

    @property
    def fastest(self) -> Option:
        """Past this many classes, the extra space costs more time than it saves."""
        return self._first_within(1e-9)

    @property
    def recommended(self) -> Option:
        """The fewest classes that come within 1% of the shortest cycle."""
        return self._first_within(NEGLIGIBLE)

    def _first_within(self, margin: float) -> Option:
        best = min(option.cycle.single for option in self.options)
        return next(option for option in self.options if option.cycle.single <= best * (1 + margin))


def _space(plan: Plan) -> Floats:
    """In a history a class may own nothing, and its moves must still go somewhere."""
    return np.where(plan.class_capacities > 0, plan.class_capacities, 1)


def class_tradeoff(
    bounds: Bounds,
    moves: ArrayLike | None,
    terms: Terms,
    aisles: Aisles,
    model: Model | str = Model.PALLETS,
    scale: float = 1,
    swing: float | None = None,
) -> Tradeoff:
    """1 to 10 classes and dedicated storage, in a rack whose aisles lengthen with the capacity.

    Items are ranked by turnover, their `moves` over their mean stock, and the boundaries give the
    shortest single command. Without `moves`, they go by (max − min)², as demand does under EOQ.
    `scale` is the positions built for each position of capacity.
    """
    model, swing = Model.named(model), swing_or_usual(swing, terms.shortage)
    means, variances, tops = policies.item_moments(bounds, model)
    moves = (bounds.high - bounds.low) ** 2 if moves is None else moves
    ranking = _Ranking(moves, means, bounds.stocked)
    variance, top = ranking.up_to(variances), ranking.up_to(tops)
    spread = np.sqrt(np.abs(variance - variance[:, None]))
    # The normal model may give a class more than it can ever hold. At no risk it refuses, further on.
    unbounded = model is Model.NORMAL and terms.risk_cap > 0
    ceiling = np.full_like(spread, np.inf) if unbounded else top - top[:, None]
    estimate = Estimate(ranking.up_to(means), ranking.visits, spread, ceiling, terms, aisles, scale)
    solve = partial(policies.size_partition, bounds, terms, model=model, method="fast")
    search, random = _Search(ranking, estimate, solve), policies.size_random(bounds, terms, model)
    # The boundaries are cut for independent items, in a rack as long as the swing makes it.
    longer = allowance(policies.size_random(bounds, terms, model, swing).capacity, random.capacity)
    in_longer_rack = replace(search, estimate=replace(estimate, scale=scale * longer))
    found = in_longer_rack.run(random, policies.size_dedicated(bounds, terms, model))
    if not swing:
        return found
    swung = partial(policies.under_swing, [bounds], model=model, swing=swing)
    return Tradeoff(tuple(search.option(one.classes, swung(one.plan)) for one in found.options))


def history_tradeoff(
    history: History, moves: ArrayLike | None, terms: Terms, aisles: Aisles, scale: float = 1
) -> Tradeoff:
    """`class_tradeoff` on past stock. Without `moves`, they go by each item's changes of level."""
    moves = np.abs(np.diff(history.stock, axis=0)).sum(axis=0) if moves is None else moves
    ranking = _Ranking(moves, history.stock.mean(axis=0), history.stocked)
    levels = ranking.up_to(history.stock)
    cover = np.cov(levels, rowvar=False, ddof=0)
    spread = np.sqrt(np.abs(cover.diagonal() + cover.diagonal()[:, None] - 2 * cover))
    tops = np.array([(levels - start[:, None]).max(axis=0) for start in levels.T])
    estimate = Estimate(levels.mean(axis=0), ranking.visits, spread, tops, terms, aisles, scale)
    solve = partial(past.size_history_partition, history, terms)
    may_be_short = past.allowed_short(terms.risk_cap, len(history)) if terms.has_limit else 0
    effort = _QUICK_TRIAL / max(may_be_short, _QUICK_TRIAL)
    search = _Search(ranking, estimate, partial(solve, work=_TRIAL_WORK), effort)
    tried = search.run(history.size(terms), past.dedicated_history(history, terms))
    random, *with_classes, dedicated = tried.options
    in_full = [search.option(one.classes, solve(one.plan.partition)) for one in with_classes]
    return Tradeoff((random, *in_full, dedicated))


class _Ranking:
    """The `rows` that hold stock, by falling turnover, and the `cuts` at which a class may end."""

    def __init__(self, moves: ArrayLike, means: Floats, stocked: Ints) -> None:
        self.moves = as_amounts(moves, "moves")
        if self.moves.shape != means.shape:
            counts = f"{self.moves.size} moves for {len(means)} items"
            raise InputError(f"there are {counts}. Give one for each")
        if not self.moves[stocked].any():
            raise InputError(
                "no item ever moves, so there is no crane time to save. Give each item's demand"
            )
        turnover = self.moves[stocked] / np.maximum(means[stocked], 1e-100)
        self.rows = stocked[np.argsort(-turnover, kind="stable")]
        self.cuts = candidate_cuts(means[self.rows], self.moves[self.rows])
        self.visits = self.up_to(self.moves)

    def up_to(self, values: Floats) -> Floats:
        """A value for each item (the last axis), summed up to each cut."""
        sums = np.add.reduceat(values[..., self.rows], self.cuts[:-1], axis=-1).cumsum(axis=-1)
        return np.concatenate([np.zeros_like(sums[..., :1]), sums], axis=-1)


@frozen
class _Search:
    ranking: _Ranking
    estimate: Estimate
    solve: Callable[[Partition], Plan]
    effort: float = 1  # the share of the promising layouts that are solved

    def run(self, random: Plan, dedicated: Plan) -> Tradeoff:
        check_positive(self.estimate.scale, "scale")
        items, cuts = len(self.ranking.rows), self.ranking.cuts
        counts = range(2, min(MOST_CLASSES, items) + 1)
        equals = [np.append(0, equal_sizes(items, count).cumsum()) for count in counts]
        seeds = tuple(tuple(np.searchsorted(cuts, equal).tolist()) for equal in equals)
        options, found = [self.option(1, random)], best_layouts(self._rough_estimate(), seeds)
        for count, equal, seed, layouts in zip(counts, equals, seeds, found, strict=True):
            tried = [*cuts[self._first_of(layouts) if items <= _SHORT_LIST else layouts[:1]]]
            best, of_equal_counts = self.estimate.cycles(np.array([layouts[0], seed]))
            if items <= _LONG_LIST or of_equal_counts <= best * _SURELY_SLOWER:
                tried.append(equal)
            options.append(self.option(count, self._best_plan(tried)))
        return Tradeoff((*options, self.option(None, dedicated)))

    def _first_of(self, layouts: Ints) -> Ints:
        return layouts[: math.ceil(self.effort * len(layouts))]

    def _rough_estimate(self) -> Estimate:
        """With no limit, any edit of a cost moves the capacities, but hardly a long list's boundaries.

        So those are found for classes of their mean size, in a rack of about the right length.
        """
        estimate = self.estimate
        if estimate.terms.has_limit or len(self.ranking.rows) <= _LONG_LIST:
            return estimate
        scale = _SCALE_STEP ** round(math.log(estimate.scale, _SCALE_STEP))
        return replace(estimate, terms=Terms(1, 2, NO_LIMIT), scale=scale)

    def _rack(self, plan: Plan) -> tuple[float, float, Floats, Floats]:
        aisles, space = self.estimate.aisles, _space(plan)
        along = float(space.sum()) * self.estimate.scale * aisles.time_per_position
        return along, aisles.time_up, space, plan.partition.totals(self.ranking.moves)

    def option(self, classes: int | None, plan: Plan) -> Option:
        along, up, space, moves = self._rack(plan)
        cycle = zoned_cycle_times(along, up, space, moves)
        return Option(classes, plan, plan.capacity * self.estimate.scale, moves, cycle)

    def _best_plan(self, starts: list[Ints]) -> Plan:
        @cache
        def solved(ends: tuple[int, ...]) -> tuple[float, Plan]:
            plan = self.solve(Partition(self.ranking.rows, np.diff(ends)))
            along, up, space, moves = self._rack(plan)
            return float(single_command(np.array(along), up, space, moves)), plan

        def cycle(ends: tuple[int, ...]) -> float:
            return solved(ends)[0]

        best = min((tuple(start.tolist()) for start in starts), key=cycle)
        while len(self.ranking.rows) <= _SHORT_LIST:
            nearby = shifted(np.array(best), (1, 2, 3))
            if len(nearby):
                order = np.argsort(self.estimate.cycles(nearby), kind="stable")
                nearby = self._first_of(nearby[order[:_NEIGHBOURS]])
            better = min((best, *map(tuple, nearby.tolist())), key=cycle)
            if better == best:
                break
            best = better
        return solved(best)[1]
