"""The items whose stock is that of some others together, wherever they stand in the file.

`stock` has a column for each item, and a row for each date or each quantity. NaN is a blank.
Among many small figures some always add up, so a sum counts only if luck would seldom give it.
"""

import math
from collections.abc import Iterable

import numpy as np

from storcap_xl.inputs.checks.sums import EXACT
from storcap_xl.solver.arrays import Flags, Floats, Ints

_MOST_ITEMS = 300  # among which every sum is sought, or whose neighbours are looked at
_FEWEST_FIGURES = 5  # different ones, or a sum of any items may be luck
_MOST_FIGURES = 6  # of an item, that are weighed
_TOO_RARE = 0.005  # a chance at which sums of neighbours are no luck

Mark = tuple[Flags, float]  # items that stand out, and the chance that is too rare if all are sums


def sums_of_smaller_items(stock: Floats) -> Flags:
    """With the smallest first, a QR decomposition shows each item that those before it explain."""
    dates, items = stock.shape
    found = np.zeros(items, dtype=bool)
    if items >= dates or items > _MOST_ITEMS:
        return found
    stock = np.nan_to_num(stock)
    sizes = stock.sum(axis=0)
    order = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :]
    ordered = stock[:, order]
    unexplained = np.abs(np.diagonal(np.linalg.qr(ordered, mode="r")))
    is_explained = unexplained <= EXACT * np.linalg.norm(ordered, axis=0)
    plain = ordered[:, ~is_explained]
    are_parts = np.linalg.lstsq(plain, ordered[:, is_explained])[0].round() == 1
    for item, parts in zip(order[is_explained], are_parts.T, strict=True):
        holds = parts.sum() > 1 and is_the_sum(stock[:, item], plain[:, parts])
        found[item] = holds and len(np.unique(stock[:, item])) >= _FEWEST_FIGURES
    return found


def is_the_sum(own: Floats, parts: Floats) -> bool:
    holds = np.isclose(own, np.nansum(parts, axis=1), rtol=EXACT) | np.isnan(own)
    return bool(holds.all() and np.nansum(own))


def neighbour_chances(stock: Floats, sizes: Floats) -> Floats:
    """For an item that is the sum of a run just below or above it, the chance of that. Else NaN.

    The runs are found by `sizes`, which is one figure for each item that any total has too.
    """
    chances, places = np.full(len(sizes), np.nan), np.arange(len(sizes))
    for order in (places, places[::-1]):
        own = sizes[order]
        reach = own.cumsum()
        ends = np.minimum(reach.searchsorted(reach + own * (1 - EXACT)), len(own) - 1)
        fitting = np.flatnonzero((own > 0) & (np.abs(reach[ends] - reach - own) <= EXACT * own))
        for place in fitting[np.argsort(-own[fitting], kind="stable")[:_MOST_ITEMS]]:
            item, run = order[place], order[place + 1 : ends[place] + 1]
            parts = stock[:, run[sizes[run] > 0]]
            if is_the_sum(stock[:, item], parts):
                chances[item] = np.fmin(chances[item], _chance(stock[:, item], parts))
    return chances


def _chance(own: Floats, parts: Floats) -> float:
    """A run steps over the largest figure by about one part. The others only vary beside that."""
    if parts.shape[1] == 1:  # equal items are common
        return 1
    largest, *others = np.argsort(-np.nan_to_num(own))[: min(_MOST_FIGURES, (own > 0).sum())]
    parts = np.nan_to_num(parts)
    shares = parts[largest] / own[largest]
    odds = {
        round(math.sqrt(2 * math.pi) * math.dist(parts[row], shares * own[row]) / _step(parts[row]))
        for row in others
    }
    odds_of_largest = own[largest] / len(shares) / _step(parts[largest])
    return 1 / max(odds_of_largest, 1) / math.prod(filter(None, odds))


def _step(figures: Floats) -> float:
    """The greatest of which all are multiples, since round figures add up more easily."""
    step, least = 0.0, 2 * EXACT * float(figures.sum())
    for figure in figures.tolist():
        while figure > least:
            step, figure = figure, step % figure
    return max(step, least)


def beyond_luck(chances: Floats, sizes: Floats, marks: Iterable[Mark]) -> Flags:
    """The sums that are too many or too exact for luck, among all items or those with some mark."""
    everywhere = np.ones(len(sizes), dtype=bool)
    as_large = len(sizes) - np.sort(sizes).searchsorted(sizes)
    for marked, too_rare in [*marks, (everywhere, _TOO_RARE)]:
        sums = np.flatnonzero(marked & ~np.isnan(chances))
        if not len(sums):
            continue
        # Each item that is as large had a try in both directions.
        rarest, chance = _rarest(chances[sums], 2 * as_large[sums] * marked.mean())
        if len(sums) == marked.sum() < len(sizes) and chance < too_rare:
            return marked
        if chance < _TOO_RARE:
            return np.isin(np.arange(len(sizes)), sums[rarest])
    return ~everywhere


def _rarest(chances: Floats, tries: Floats) -> tuple[Ints, float]:
    """The sums that luck is least likely to give together, and Poisson's bound on how likely."""
    order, counts = np.argsort(chances * tries), np.arange(1, len(tries) + 1)
    expected = np.maximum.accumulate(chances[order]) * np.maximum.accumulate(tries[order])
    logs = counts * np.log(expected) - np.log(counts).cumsum()
    return order[: logs.argmin() + 1], math.exp(logs.min())
