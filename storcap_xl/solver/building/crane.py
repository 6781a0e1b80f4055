"""Expected crane travel in one aisle, after Bozer and White (1984).

The crane starts at a bottom corner and moves both ways at once, so the time between two points is
the longer of the two. Times are scaled so that the rack is 1 by b, with b ≤ 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import Floats, check_positive
from storcap_xl.solver.classing import checked_shares
from storcap_xl.solver.memory import remembered

_MOST_ZONES = 120  # for the trip between two zones, which takes every pair
# Gauss-Legendre's three points.
_NODES, _WEIGHTS = np.sqrt(3 / 5) * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 9


@dataclass(frozen=True)
class CycleTimes:
    """Travel only. A dual command stores one pallet and fetches another."""

    single: float
    dual: float


def cycle_times(
    time_along: float,
    time_up: float,
    space_shares: Sequence[float] | Floats | None = None,
    move_shares: Sequence[float] | Floats | None = None,
) -> CycleTimes:
    """Expected times, given the times to run the rack's length and its height.

    Without shares, storage is random: T·(1 + b²/3) and T·(4/3 + b²/2 − b³/30). With them, the
    class with the most moves for its space takes the nearest positions, and so on outwards.

    >>> round(cycle_times(9.42, 9.42 * 0.765).dual, 1)
    15.2
    """
    check_positive(time_along, "time_along")
    check_positive(time_up, "time_up")
    if (space_shares is None) != (move_shares is None):
        raise InputError("give both the space shares and the move shares, or neither")
    space = checked_shares([1] if space_shares is None else space_shares, "space shares")
    moves = checked_shares([1] if move_shares is None else move_shares, "move shares")
    if len(space) != len(moves):
        raise InputError(
            f"there are {len(space)} space shares and {len(moves)} move shares. Give each class one of each"
        )
    if (homeless := (space < 1e-12) & (moves > 0)).any():
        raise OutOfRangeError(f"class {homeless.argmax() + 1} has moves but no space. Give it some")
    return zoned_cycle_times(time_along, time_up, space[space > 0], moves[space > 0])


def zoned_cycle_times(
    time_along: float, time_up: float, space: Floats, moves: Floats
) -> CycleTimes:
    """`cycle_times` without its checks, for any number of zones. Neither needs to add up to 1."""
    if len(space) == 1:
        shorter, longer = sorted((time_along, time_up))
        shape = shorter / longer
        dual = 4 / 3 + shape**2 / 2 - shape**3 / 30
        return CycleTimes(longer * (1 + shape**2 / 3), longer * dual)
    zones = (np.asarray(part, dtype=np.float64).tobytes() for part in (space, moves))
    return _among_zones(time_along, time_up, *zones)


@remembered(160)
def _among_zones(time_along: float, time_up: float, spaces: bytes, visits: bytes) -> CycleTimes:
    """The arrays come as bytes, which a cache can take as its key."""
    space, moves = np.frombuffer(spaces), np.frombuffer(visits)
    longer = max(time_along, time_up)
    shape = min(time_along, time_up) / longer
    single = float(single_command(np.array(time_along), time_up, space, moves))
    return CycleTimes(single, single + longer * _between(shape, *nearest_first(space, moves)))


def zone_order(space: Floats, moves: Floats) -> np.typing.NDArray[np.intp]:
    return np.argsort(-moves / space, axis=-1, kind="stable")


def nearest_first(space: Floats, moves: Floats) -> tuple[Floats, Floats]:
    """The share of the rack out to each zone's far edge, and each zone's share of the moves."""
    order = zone_order(space, moves)
    areas = np.take_along_axis(space, order, -1).cumsum(axis=-1)
    moves = np.take_along_axis(moves, order, -1)
    return areas / areas[..., -1:], moves / moves.sum(axis=-1, keepdims=True)


def _reach(areas: Floats, shape: Floats | float) -> Floats:
    """The time within which that share of the rack lies: it is t²/b up to t = b, then t."""
    return np.maximum(np.sqrt(areas * shape), areas)


def single_command(time_along: Floats, time_up: float, space: Floats, moves: Floats) -> Floats:
    """For many racks at once: zones are the last axis of `space` and `moves`."""
    longer = np.maximum(time_along, time_up)
    shape = (np.minimum(time_along, time_up) / longer)[..., None]
    areas, moves = nearest_first(space, moves)
    square = np.minimum(areas, shape)
    summed = 2 / 3 * square * np.sqrt(square * shape) + (areas**2 - square**2) / 2
    widths = np.diff(areas, prepend=0)
    across = np.diff(summed, prepend=0) / np.maximum(widths, 1e-9)
    one_way = np.where(widths > 1e-9, across, _reach(areas, shape))
    return 2 * longer * (moves * one_way).sum(axis=-1)


def _between(shape: float, areas: Floats, moves: Floats) -> float:
    """The expected time from one visit to the next.

    Visits thin out with distance, so they are a mixture of even spreads over rectangles that share
    the corner. For two rectangles, the chance of being within a time s is a piecewise quartic in s,
    which Gauss's three-point rule integrates exactly.
    """
    so_far = moves.cumsum()
    marks = np.linspace(0, 1, _MOST_ZONES // 2 + 1)[1:-1]
    if len(areas) > _MOST_ZONES:
        by_space, by_moves = np.searchsorted(areas, marks), np.searchsorted(so_far, marks)
        edges = np.unique([*by_space, *by_moves, len(areas) - 1])
        areas, so_far = areas[edges], so_far[edges]
    areas, last = np.unique(areas[::-1], return_index=True)
    density = np.diff(so_far[::-1][last], prepend=0) / np.diff(areas, prepend=0)
    mixture = -np.diff(density, append=0) * areas
    lengths = _reach(areas, shape)
    sides = [np.meshgrid(side, side) for side in (lengths, np.minimum(lengths, shape))]
    corners = [bend for a, b in sides for bend in (a, b, abs(a - b))]
    bends = np.sort([np.zeros_like(corners[0]), *corners], axis=0)
    half = np.diff(bends, axis=0) / 2
    times = bends[:-1] + half * (1 + _NODES[:, None, None, None])
    within = _within(times, *sides[0]) * _within(times, *sides[1])
    return float(mixture @ np.einsum("n,nkij,kij->ij", _WEIGHTS, 1 - within, half) @ mixture)


def _within(time: Floats, a: Floats, b: Floats) -> Floats:
    """P(|x − y| ≤ time), for x even on [0, a] and y on [0, b]."""

    def beyond(far: Floats, near: Floats) -> Floats:
        return np.maximum(far - time, 0) ** 2 - np.maximum(far - time - near, 0) ** 2

    return 1 - (beyond(a, b) + beyond(b, a)) / (2 * a * b)
