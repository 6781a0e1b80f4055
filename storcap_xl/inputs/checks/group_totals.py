"""The items whose stock is that of some others together, wherever they stand in the file."""

import numpy as np

from storcap_xl.inputs.checks.sums import EXACT
from storcap_xl.solver.arrays import Flags, Floats

_MOST_ITEMS = 300  # among which every sum is sought
_FEWEST_FIGURES = 5  # different ones, or a sum may be luck
_LEAST_PART = 20  # pallets. With one figure each, a run of smaller items adds up to almost any


def group_totals(stock: Floats, suspects: Flags) -> Flags:
    """`stock` has a column for each item. With few dates, only the `suspects` can be told."""
    dates, items = stock.shape
    if items < dates and items <= _MOST_ITEMS and (found := _sums_of_smaller_items(stock)).any():
        return found
    if suspects.sum() > 1 and np.allclose(stock @ suspects, stock @ ~suspects, rtol=EXACT):
        return suspects
    # One of many may be a sum by luck, so all must be.
    tried = np.flatnonzero(suspects)[:_MOST_ITEMS]
    return suspects & all(_is_the_sum_of_neighbours(stock, item, suspects) for item in tried)


def _sums_of_smaller_items(stock: Floats) -> Flags:
    """With the smallest first, a QR decomposition shows each item that those before it explain."""
    sizes = stock.sum(axis=0)
    order = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :]
    ordered, found = stock[:, order], np.zeros(len(sizes), dtype=bool)
    unexplained = np.abs(np.diagonal(np.linalg.qr(ordered, mode="r")))
    is_explained = unexplained <= EXACT * np.linalg.norm(ordered, axis=0)
    plain = ordered[:, ~is_explained]
    are_parts = np.linalg.lstsq(plain, ordered[:, is_explained])[0].round() == 1
    for item, parts in zip(order[is_explained], are_parts.T, strict=True):
        holds = parts.sum() > 1 and np.allclose(stock[:, item], plain @ parts, rtol=EXACT)
        found[item] = holds and len(np.unique(stock[:, item])) >= _FEWEST_FIGURES
    return found


def _is_the_sum_of_neighbours(stock: Floats, item: int, suspects: Flags) -> bool:
    """Of some different items that stand just below it, or just above."""
    sizes = stock.sum(axis=0)
    for others in (np.arange(item + 1, len(sizes)), np.arange(item)[::-1]):
        parts = others[: sizes[others].cumsum().searchsorted(sizes[item] * (1 + EXACT))]
        may_be = len(np.unique(sizes[parts])) > 1 and not suspects[parts].any()
        is_telling = len(stock) > 1 or sizes[item] >= _LEAST_PART * len(parts)
        if (
            may_be
            and is_telling
            and np.allclose(stock[:, item], stock[:, parts].sum(axis=1), rtol=EXACT)
        ):
            return True
    return False
