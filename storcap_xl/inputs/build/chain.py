"""A running balance held against its movements, one row after another."""

from functools import cached_property

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Flags, Floats, Ints

AGREES = 0.8  # the share of its rows on which a balance must follow the movements


@frozen
class Chain:
    """Rows in the order in which they were booked, one item (or item and place) after another."""

    order: Ints
    follows: Flags  # whether a row has the same item and place as the one before it
    after: Floats  # the balance once the row is booked
    moved: Floats  # what the movements say; NaN without any
    is_directed: Flags  # whether they say which way

    @cached_property
    def steps(self) -> Floats:
        return np.diff(self.after, prepend=np.nan)

    @cached_property
    def checked(self) -> Flags:
        return self.follows & ~np.isnan(self.moved) & ((self.steps != 0) | (self.moved != 0))

    @cached_property
    def differs(self) -> Flags:
        steps = np.where(self.is_directed, self.steps, np.abs(self.steps))
        moved = np.where(self.is_directed, self.moved, np.abs(self.moved))
        return self.checked & ~np.isclose(steps, moved, rtol=1e-6, atol=0.006)

    @property
    def agreeing(self) -> int:
        return int(self.checked.sum() - self.differs.sum())

    @property
    def agreement(self) -> float:
        """The share of the rows that can be checked on which balance and movement agree."""
        return self.agreeing / max(int(self.checked.sum()), 1)


def is_newest_first(dates: Floats) -> bool:
    """By most steps from row to row, since a later export stands below an earlier one."""
    return bool(np.sign(np.diff(dates)).sum() < 0)


def booked(series: Ints, dates: Floats, after: Floats, moved: Floats, is_directed: Flags) -> Chain:
    """The chain of these rows. `series` says which of them share a balance.

    Within one date, an export may have the newest row first or last. The balance shows which.
    """
    position = np.arange(len(series))
    chains = []
    for turn in (-1, 1) if is_newest_first(dates) else (1, -1):
        order = np.lexsort((turn * position, dates, series))
        follows = np.diff(series[order], prepend=-1) == 0
        chains.append(Chain(order, follows, after[order], moved[order], is_directed[order]))
    return max(chains, key=lambda chain: chain.agreeing)
