"""Which periods to give up, so that several classes are cheapest under one joint limit."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import Floats


def cheapest_capacities(levels: Floats, least: Floats, allowed: int, cost_ratio: float) -> Floats:
    """Capacities from `least` up that are short in at most `allowed` rows of `levels`.

    A mixed-integer program: a binary for each period that may be given up, and a variable for
    each step from one observed level of a class to the next. Keeping a period takes every step up
    to its levels.
    """
    contested = levels[(levels > least).any(axis=1)]
    if len(contested) <= allowed:
        return least
    # Only here: these take as long to import as everything else that a cell function needs.
    from scipy import sparse
    from scipy.optimize import LinearConstraint, milp

    periods = len(contested)
    widths, costs, pairs = [np.zeros(periods)], [np.zeros(periods)], []
    first = periods
    for column, base in zip(contested.T, least, strict=True):
        above = np.flatnonzero(column > base)
        tops, step, counts = np.unique(column[above], return_inverse=True, return_counts=True)
        widths.append(np.diff(tops, prepend=base))
        costs.append(widths[-1] * (1 - cost_ratio * counts[::-1].cumsum()[::-1] / len(levels)))
        steps = first + np.arange(len(tops))
        pairs += [(above, steps[step], 1), (steps[:-1], steps[1:], -1)]
        first += len(tops)
    width, cost = np.concatenate(widths), np.concatenate(costs)
    left, right = (np.concatenate([pair[side] for pair in pairs]) for side in (0, 1))
    sign = np.concatenate([np.full(len(pair[0]), pair[2]) for pair in pairs])
    rows = np.tile(np.arange(len(sign)), 2)
    links = sparse.csr_array(
        (np.append(np.ones(len(sign)), sign), (rows, np.append(left, right))), (len(sign), first)
    )
    is_period = 1.0 * (np.arange(first) < periods)
    # Given up + step ≥ 1, and lower step − higher step ≥ 0.
    constraints = [LinearConstraint(links, sign > 0), LinearConstraint(is_period, ub=allowed)]

    def solve(objective: Floats) -> tuple[Floats, float]:
        options = {"mip_rel_gap": 0, "time_limit": limits.SEARCH_SECONDS}
        result = milp(
            objective,
            constraints=constraints,
            integrality=is_period,
            bounds=(0, 1),
            options=options,
        )
        if not result.success:
            raise OutOfRangeError(
                f"the best capacities for {len(least)} classes over {len(levels):,} periods were not "
                f"found in {limits.SEARCH_SECONDS} seconds. Use fewer classes, fewer periods or a "
                "lower shortage probability"
            )
        capacities = np.maximum(least, contested[result.x[:periods] < 0.5].max(axis=0))
        overflow = np.maximum(levels - capacities, 0).mean(axis=0)
        return capacities, float((capacities + cost_ratio * overflow).sum())

    best, best_cost = solve(cost * 1000)  # scaled past the solver's absolute tolerance
    if cost_ratio == 0:
        return best
    spent = best_cost - float(
        (least + cost_ratio * np.maximum(levels - least, 0).mean(axis=0)).sum()
    )
    constraints.append(LinearConstraint(cost, ub=spent + 1e-6 * (1 + spent / 1000)))
    smallest, its_cost = solve(width)
    return smallest if its_cost <= best_cost * (1 + 1e-12) else best
