"""Rows that belong together, such as those of one item and date."""

import numpy as np

from storcap_xl.inputs.grid import Codes
from storcap_xl.solver.arrays import Ints


def paired(first: Ints | Codes, second: Ints | Codes) -> Ints:
    """A number for each row, equal where both of the rows' numbers are. Neither may be negative.

    >>> paired(np.array([0, 1, 1]), np.array([2, 0, 0])).tolist()
    [2, 3, 3]
    """
    width = int(second.max(initial=0)) + 1
    return first.astype(np.int64) * width + second


def combined(first: Ints | Codes, *others: Ints | Codes) -> Ints:
    """As `paired`, for any number of columns."""
    groups = first.astype(np.int64)
    for other in others:
        if groups.max(initial=0) >= 2**31:  # numbered afresh, so that the product fits in 64 bits
            groups = np.unique(groups, return_inverse=True)[1]
        groups = paired(groups, other)
    return groups


def distinct_pairs(first: Ints | Codes, second: Ints | Codes) -> list[tuple[int, int]]:
    """Each pair of numbers that some row has."""
    width = int(second.max(initial=0)) + 1
    return [divmod(pair, width) for pair in _distinct(paired(first, second)).tolist()]


def count_distinct(numbers: Ints | Codes) -> int:
    return len(_distinct(numbers))


def _distinct(numbers: Ints | Codes) -> Ints:
    if numbers.max(initial=0) <= 4 * len(numbers):  # counting is quicker than sorting
        return np.flatnonzero(np.bincount(numbers))
    return np.unique(numbers).astype(np.int64)


def varies_within(groups: Ints | Codes, values: Ints | Codes) -> bool:
    """Whether any group has rows with different values."""
    return count_distinct(paired(groups, values)) > count_distinct(groups)
