"""How far the floor cost must move before another system wins."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple, Protocol, TypeVar

Switch = tuple[float, str]

_FARTHEST = 1000  # times the floor cost, or that share of it
_LONGEST_STEP = 2.0
_SHORTEST_STEP = 1.0001
_ACCURACY = 1e-6


class Line(NamedTuple):
    """One system at one depth. While its lanes stay the same, its cost rises by its area."""

    name: str
    cost: float
    area: float


class _Costed(Protocol):
    @property
    def cost(self) -> float: ...


_C = TypeVar("_C", bound=_Costed)


def cheapest(candidates: Sequence[_C], cost_of: Callable[[_C], float] = attrgetter("cost")) -> _C:
    """The first, of those that only rounding noise sets apart."""
    least = min(map(cost_of, candidates))
    return next(candidate for candidate in candidates if cost_of(candidate) <= least * (1 + 1e-9))


def nearest_switch(
    lines_at: Callable[[float], list[Line]], start: float, upward: bool
) -> Switch | None:
    """Walk from one crossing of the lines to the next, so that a brief winner is not stepped over."""
    lines = lines_at(start)
    winner, inside = cheapest(lines).name, start
    while start / _FARTHEST < inside < start * _FARTHEST:
        probe = _next_probe(lines, inside, upward)
        lines = lines_at(probe)
        if not lines:  # with fewer lanes, no crane rack has room for enough cranes
            return None
        if cheapest(lines).name != winner:
            return _narrowed(lines_at, winner, inside, (probe, cheapest(lines).name))
        inside = probe
    return None


def _next_probe(lines: list[Line], floor_cost: float, upward: bool) -> float:
    """Just past the next crossing. The lanes change with the floor cost, so never very far."""
    best, sign = cheapest(lines), 1 if upward else -1
    distances = [
        max(line.cost - best.cost, 0) / abs(best.area - line.area)
        for line in lines
        if sign * (best.area - line.area) > 0
    ]
    farthest = abs(floor_cost * _LONGEST_STEP**sign - floor_cost)
    return (floor_cost + sign * min([farthest, *distances])) * _SHORTEST_STEP**sign


def _narrowed(
    lines_at: Callable[[float], list[Line]], winner: str, inside: float, outside: Switch
) -> Switch:
    while abs(outside[0] - inside) > _ACCURACY * inside:
        middle = (inside + outside[0]) / 2
        name = cheapest(lines_at(middle)).name
        if name == winner:
            inside = middle
        else:
            outside = middle, name
    return outside
