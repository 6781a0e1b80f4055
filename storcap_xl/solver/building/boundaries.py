"""A quick search for class boundaries, on an estimate of each class's capacity."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.special import ndtri

from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.building.crane import single_command
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.problem import Terms

_MARKS = 100
_BEAM, _LONGEST_RUN = 24, 10


def candidate_cuts(means: Floats, moves: Floats) -> Ints:
    """Every gap between ranked items, or for a long list even steps of items, of space and of moves."""
    if len(means) <= 3 * _MARKS:
        return np.arange(len(means) + 1)
    marks = np.linspace(0, 1, _MARKS + 1)
    steps = [np.searchsorted(part.cumsum() / part.sum(), marks[:-1]) + 1 for part in (means, moves)]
    return np.unique(np.concatenate([(marks * len(means)).astype(np.int64), *steps]))


@dataclass(frozen=True, eq=False)
class Estimate:
    """Sums up to each candidate cut. A layout is a rising row of indices into the cuts, ends included."""

    means: Floats
    moves: Floats
    sd: Floats  # of the class between any two cuts
    tops: Floats  # its highest stock
    terms: Terms
    aisles: Aisles
    scale: float

    @cached_property
    def _content(self) -> tuple[object, ...]:
        """Costs matter only through the risk that they allow, so most edits of one change nothing."""
        arrays = (array.tobytes() for array in (self.means, self.moves, self.sd, self.tops))
        return (*arrays, self.terms.shortage, self.terms.risk_cap, self.aisles, self.scale)

    def __hash__(self) -> int:
        return hash(self._content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Estimate) and self._content == other._content

    def cycles(self, layouts: Ints) -> Floats:
        """Normal classes that share the risk in proportion to their spread, which is near the optimum."""
        starts, stops = layouts[:, :-1], layouts[:, 1:]
        sd = self.sd[starts, stops] + 1e-9
        shares = self.terms.shortage * sd / sd.sum(axis=1, keepdims=True)
        needed = np.diff(self.means[layouts]) - ndtri(np.minimum(shares, self.terms.risk_cap)) * sd
        space = np.maximum(np.minimum(needed, self.tops[starts, stops]), 1e-9)
        along = space.sum(axis=1) * self.scale * self.aisles.time_per_position
        return single_command(along, self.aisles.time_up, space, np.diff(self.moves[layouts]))

    def split(self, layouts: Ints, count: int) -> Ints:
        """For each of the layouts in turn, the best `count` that have one more boundary."""
        is_free = np.ones((len(layouts), len(self.means)), dtype=bool)
        is_free[np.arange(len(layouts))[:, None], layouts] = False
        parents, cuts = is_free.nonzero()
        grown = np.sort(np.column_stack([layouts[parents], cuts]), axis=1)
        cycles = self.cycles(grown).reshape(len(layouts), -1)
        best = np.argsort(cycles, axis=1, kind="stable")[:, :count]
        return grown[(best + cycles.shape[1] * np.arange(len(layouts))[:, None]).ravel()]

    def with_another_class(self, layouts: Ints, seed: Ints) -> Ints:
        """The best layouts, in order, that grow out of the best with one class fewer, or out of `seed`."""
        grown = self._best(self.split(layouts, _BEAM))
        return self._best(np.array([*grown, self.improved(grown[0]), self.improved(seed)]))

    def _best(self, layouts: Ints) -> Ints:
        distinct = np.unique(layouts, axis=0)
        return distinct[np.argsort(self.cycles(distinct), kind="stable")[:_BEAM]]

    def improved(self, layout: Ints) -> Ints:
        """Move one boundary anywhere, or a run of them a little, for as long as that helps."""
        best = self.cycles(layout[None])[0]
        while True:
            inner = range(1, len(layout) - 1)
            moved = self.split(np.array([np.delete(layout, index) for index in inner]), 1)
            layouts = np.concatenate([moved, shifted(layout, (1, 2, 4))])
            cycles = self.cycles(layouts)
            if cycles.min() >= best * (1 - 1e-9):
                return layout
            layout, best = layouts[cycles.argmin()], cycles.min()


def shifted(layout: Ints, distances: tuple[int, ...]) -> Ints:
    """The valid layouts with one run of neighbouring boundaries moved together."""
    layouts = layout + _shifts(len(layout), distances)
    return layouts[(np.diff(layouts) > 0).all(axis=1)]


@cache
def _shifts(length: int, distances: tuple[int, ...]) -> Ints:
    index = np.arange(length)
    runs = [
        (index >= first) & (index <= last)
        for first in range(1, length - 1)
        for last in range(first, min(first + _LONGEST_RUN, length - 1))
    ]
    moves = [sign * distance for distance in distances for sign in (1, -1)]
    return np.array([move * run for run in runs for move in moves])


@remembered(4)
def best_layouts(estimate: Estimate, seeds: tuple[tuple[int, ...], ...]) -> list[Ints]:
    """For two classes and then for each further one, the best layouts in order. Each has a seed."""
    found = [np.array([[0, len(estimate.means) - 1]])]
    for seed in seeds:
        found.append(estimate.with_another_class(found[-1], np.array(seed)))
    return found[1:]
