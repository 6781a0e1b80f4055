"""A rack whose slots have several sizes. A load may stand in any slot that is at least its size.

A period is short if, for any size, the loads that need it or a taller one pass the slots that do.
Such a rack is counted in positions of full height. A larger or a smaller one has the same mix.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats, Ints, round_up, snapped
from storcap_xl.solver.history.past import allowed_short

_MOST_TRIES = 40  # for the slots of one size


@frozen
class Slots:
    """
    >>> rack = Slots(shares=(1, 0.5), rooms=(10, 14))
    >>> rack.positions, rack.counts(24), rack.positions_for({1: np.array([5.0]), 0.5: np.array([9.0])})
    (12.0, {1: 20, 0.5: 8}, array([12.]))
    """

    shares: tuple[float, ...]  # of a position, for each size, the tallest first
    rooms: tuple[float, ...]  # the slots of that size or taller

    @property
    def positions(self) -> float:
        return float(np.diff(self.rooms, prepend=0) @ self.shares)

    def counts(self, positions: float) -> dict[float, int]:
        """The slots of each size, by its share, in a rack of that many positions."""
        rooms = [round_up(room * positions / round_up(self.positions)) for room in self.rooms]
        return dict(zip(self.shares, np.diff(rooms, prepend=0).tolist(), strict=True))

    def positions_for(self, loads: Mapping[float, Floats]) -> Floats:
        """The smallest rack of this mix that holds each period's loads."""
        needing = np.cumsum([loads[share] for share in self.shares], axis=0)
        fullest = (needing / np.array(self.rooms)[:, None]).max(axis=0)
        return np.ceil(snapped(self.positions * fullest))

    def with_overflow(self, loads: Mapping[float, Floats]) -> Floats:
        """The same, but a period that this very rack is short in adds a position for each load left over."""
        needing = np.cumsum([loads[share] for share in self.shares], axis=0)
        left_over = (needing - np.array(self.rooms)[:, None]).max(axis=0)
        return np.where(
            left_over > 0, round_up(self.positions) + left_over, self.positions_for(loads)
        )

    @property
    def rank(self) -> tuple[int, float]:
        """Of two racks that are as large, the one with fewer small slots is the better."""
        return round_up(self.positions), self.rooms[-1] - self.rooms[0]


def least_slots(loads: Mapping[float, Floats], risk: float) -> Slots:
    """The least rack that was short in at most that share of the periods.

    >>> least_slots({1: np.array([4.0, 9, 5, 3]), 0.5: np.array([6.0, 0, 2, 8])}, 0.25)
    Slots(shares=(1, 0.5), rooms=(5.0, 11.0))
    """
    shares = tuple(sorted(loads, reverse=True))
    needing = np.cumsum([loads[share] for share in shares], axis=0)
    rooms = _enough_rooms(needing, allowed_short(risk, needing.shape[1]), 1.0)
    return min((Slots(shares, one) for one in rooms), key=lambda slots: slots.rank)


def _enough_rooms(needing: Floats, allowed: int, least: float) -> Iterator[tuple[float, ...]]:
    """The tallest size may be short in some of the `allowed` periods, and the others in the rest."""
    fullest = np.maximum(np.sort(needing[0])[-1 - allowed :], least)
    if len(needing) == 1:
        yield (float(fullest[0]),)
        return
    for room in np.unique(fullest[spread_out(0, allowed, _MOST_TRIES)]).tolist():
        fits = needing[0] <= room
        for others in _enough_rooms(needing[1:, fits], allowed - int((~fits).sum()), room):
            yield room, *others


def spread_out(first: float, last: float, most: int) -> Ints:
    """The whole numbers from one to the other, or `most` of them at even steps."""
    return np.unique(np.linspace(first, last, most).round().astype(np.int64))
