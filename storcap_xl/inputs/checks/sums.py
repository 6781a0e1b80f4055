"""Whether some rows are the sums of others. A total holds throughout, and luck does not.

`amounts` has a row for each of a table's, and a column for each quantity, with NaN for a blank.
`names` has a number for each row, equal where the rows are of one item.
"""

from typing import NamedTuple

import numpy as np

from storcap_xl.inputs.grid import Codes
from storcap_xl.solver.arrays import Flags, Floats, Ints

EXACT, NEAR = 1e-4, 0.02  # a total of rounded figures is only near their sum
_TOO_MANY_FOR_LUCK = 20  # different figures in the sums
_FIRST_LOOK = 5000  # rows
_LONE_LEAD = 100  # groups of one beyond the rest: a million equal rows are not gone through


class Sums(NamedTuple):
    """Rows that are near the sums of others in most of their figures."""

    rows: Flags
    is_sure: bool  # they hold throughout, and on too many figures to be luck


def share_that_holds(own: Floats, sums: Floats, tolerance: float) -> Floats:
    """Of each row's figures. A blank says nothing, and nor does 0 = 0."""
    telling = ~np.isnan(own) & ((own != 0) | (sums != 0))
    holds = np.isclose(own, sums, rtol=tolerance) & telling
    return np.divide(holds.sum(axis=-1), np.maximum(telling.sum(axis=-1), 1))


def are_too_many_for_luck(amounts: Floats, names: Ints) -> bool:
    """A stock that stays the same on many dates is one figure."""
    rows, columns = np.nonzero(np.nan_to_num(amounts))
    return len(np.unique(names[rows] + 1j * amounts[rows, columns])) >= _TOO_MANY_FOR_LUCK


def grand_total(amounts: Floats, names: Ints, dates: Codes) -> Sums | None:
    """The item that on each date is the sum of the others, and so half of all rows together."""
    figures = np.nan_to_num(amounts) if np.isnan(amounts).any() else amounts

    def by_date(chosen: Flags | slice) -> Floats:
        days = dates.max() + 1
        return np.array([np.bincount(dates[chosen], column, days) for column in figures[chosen].T])

    wholes = by_date(slice(None))
    largest = np.abs(wholes).sum(axis=1).argmax()
    # Weighed by its date's whole, what came in and what went out do not cancel.
    parts = np.bincount(names, figures[:, largest] * wholes[largest][dates])
    rows = names == np.abs(parts - parts.sum() / 2).argmin()
    has = ~np.isnan(amounts[rows]).all(axis=0)
    own = by_date(rows)[has].ravel()
    rest = wholes[has].ravel() - own
    if share_that_holds(own, rest, NEAR) <= 0.5:
        return None
    sums = _judged(rows, own, rest, amounts[:, has], names)
    # Two items with the same stock are not each other's total.
    return sums if sums and len(np.unique(names[~rows & figures.any(axis=1)])) > 1 else None


def subtotals(amounts: Floats, names: Ints) -> Sums | None:
    """The heads of the groups, if all rows fall into groups that each start with their sum."""
    if not _may_start_with_a_sum(amounts[:_FIRST_LOOK]):
        return None
    amounts = amounts[:, ~np.isnan(amounts[0])]
    figures = np.nan_to_num(amounts)
    weights = np.abs(figures).sum(axis=1)
    reach = weights.cumsum()
    rows, sums, lone, head = np.zeros(len(names), dtype=bool), [], 0, 0
    while head < len(names):
        last = int(reach.searchsorted(reach[head] + weights[head] * (1 - NEAR)))
        while last + 1 < len(names) and weights[last + 1] <= 2 * (
            reach[head] + weights[head] - reach[last]
        ):
            last += 1  # the next row brings the sum no further from the head
        group = figures[head + 1 : last + 1]
        sums.append(group.sum(axis=0))
        if share_that_holds(amounts[head], sums[-1], NEAR) <= 0.5:
            return None
        rows[head], head = True, last + 1
        lone += np.count_nonzero(group.any(axis=1)) == 1
        if 2 * lone > len(sums) + _LONE_LEAD:
            return None
    # Equal rows pair off as groups of one. A receipt is the sum of its issues, but has their name.
    if 2 * lone >= len(sums) or np.isin(names[rows], names[~rows]).any():
        return None
    return _judged(rows, amounts[rows].ravel(), np.ravel(sums), amounts, names)


def _may_start_with_a_sum(amounts: Floats) -> bool:
    """A look at the first rows spares nearly every long table the whole search."""
    head, below = np.abs(amounts[0]), np.abs(np.nan_to_num(amounts[1:])).cumsum(axis=0)
    return bool((below[-1] < head).any() or np.isclose(head, below, rtol=NEAR).any())


def _judged(rows: Flags, own: Floats, sums: Floats, amounts: Floats, names: Ints) -> Sums | None:
    if share_that_holds(own, sums, NEAR) <= 0.5:
        return None
    if len(own) == 1 and abs(own[0] - sums[0]) > np.count_nonzero(~rows) / 2:
        return None  # a lone figure is often near by luck, so it must be within the rounding
    holds = bool(share_that_holds(own, sums, EXACT) == 1)
    return Sums(rows, holds and are_too_many_for_luck(amounts[~rows], names[~rows]))


def share_of_neighbours(
    sure: Flags, suspect: Flags, amounts: Floats, counts: Codes, tolerance: float
) -> Floats:
    """How far each suspect is the sum of the rows just above or below it, or of all rows.

    The rows that are `sure` totals part the groups too. `counts` has the rows that a heading claims.
    """
    marked = sure | suspect
    marks = np.flatnonzero(marked)
    plain = np.nan_to_num(amounts[~marked])
    running = np.concatenate([np.zeros((1, amounts.shape[1])), plain.cumsum(axis=0)])
    # Places are counted in plain rows: `at` of them come before each mark.
    at = marks - np.arange(len(marks))
    runs, run = np.unique(at, return_inverse=True)
    above, below = np.append(0, runs[:-1])[run], np.append(runs[1:], len(plain))[run]
    own = amounts[marks]
    together = np.zeros((len(runs), amounts.shape[1]))  # as when there is a total for each unit
    np.add.at(together, run, np.where(sure[marks, None], 0, np.nan_to_num(own)))

    def share(figures: Floats, start: np.ndarray, stop: np.ndarray, least: int = 2) -> Floats:
        sums = running[stop] - running[start]
        return share_that_holds(figures, sums, tolerance) * (stop - start >= least)

    start, end = np.zeros_like(at), np.full_like(at, len(plain))
    shares = [share(own, at, np.minimum(at + counts[marks], len(plain)), least=1)]
    for first, stop in ((above, at), (at, below), (start, end)):
        shares += [share(own, first, stop), share(together[run], first, stop)]
    for first, stop in ((above, at), (at, below)):
        # A group of one row is believed once other groups have shown the pattern.
        if (share(own, first, stop) == 1).any():
            shares.append(share(own, first, stop, least=1))
    best = np.zeros(len(marked))
    best[marks] = np.max(shares, axis=0)
    return best * suspect
