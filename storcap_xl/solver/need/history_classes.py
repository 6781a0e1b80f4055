"""A history's items in classes, in the coming periods.

The look-ahead is of the total alone. So each coming total is shared among the classes as it was in
the past period of the same rank: the fullest as in the fullest, and so on down.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from storcap_xl.solver.arrays import RISK_SLACK, Floats, Ints, round_up
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.past import History
from storcap_xl.solver.need import Shortfall

_LEVELS = 65  # at which the forecast's risk is worked out; the others are interpolated
_TINIEST_RISK = 1e-9
_RISK_MARKS = ndtr(-np.arange(-3, 6, 0.02))  # so that a short history still has a fine tail
_CELLS_AT_ONCE = 1_000_000
_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Replay:
    """Cases that stand for the coming periods. Each is a past period, with its stock multiplied."""

    periods: Ints
    factors: Floats
    weights: Floats
    month_weights: Floats  # a row a month

    @classmethod
    def of_the_past(cls, history: History) -> "Replay":
        count = len(history)
        equal = np.full(count, 1 / count)
        return cls(np.arange(count), np.ones(count), equal, np.zeros((0, count)))

    @classmethod
    def ahead(cls, history: History, coming: Forecast, month_of_step: Ints | None) -> "Replay":
        # A period with no stock says nothing of the classes' shares.
        fullest_first = np.argsort(-history.totals, kind="stable")[
            : np.count_nonzero(history.totals)
        ]
        count = len(fullest_first)
        edges = np.union1d(np.arange(count + 1) / count, _RISK_MARKS)  # as risks, from 0 to 1
        middles = (edges[:-1] + edges[1:]) / 2
        periods = fullest_first[np.minimum(middles * count, count - 1).astype(np.int64)]
        levels = _levels_to_try(coming)
        scores = _scores(coming, levels)

        def level_passed(risks: Floats) -> Floats:
            return np.interp(-ndtri(risks), scores, levels)

        def weights_in(month: Forecast) -> Floats:
            passed = ndtr(-np.interp(level_passed(edges[1:-1]), levels, _scores(month, levels)))
            return np.diff(passed, prepend=0, append=1)

        months = [] if month_of_step is None else coming.each_month(month_of_step)
        by_month = np.array([weights_in(month) for month in months]).reshape(-1, len(middles))
        totals = np.maximum(np.ceil(level_passed(middles) - _NOISE), 0)
        return cls(periods, totals / history.totals[periods], np.diff(edges), by_month)


def _levels_to_try(coming: Forecast) -> Floats:
    """Whole levels, close together through the bulk of the stock and ever further apart above it."""
    low, high = (coming.least_capacity(risk) for risk in (0.9999, 0.01))
    highest = coming.least_capacity(_TINIEST_RISK)
    bulk = np.linspace(low - 1, high, _LEVELS)
    tail = high + np.geomspace(1, highest - high + 1, _LEVELS // 2)
    return np.unique(np.rint(np.concatenate([bulk, tail])))


def _scores(coming: Forecast, levels: Floats) -> Floats:
    """The risk at each level as a rising z-score, which is nearly straight between them."""
    risks = np.clip([coming.risk(level) for level in levels.tolist()], 1e-15, 1 - 1e-15)
    return -ndtri(risks) + _NOISE * np.arange(len(levels))


class HistoryClasses:
    def __init__(self, history: History, classes: Partition, replay: Replay, growth: float) -> None:
        self._levels, self._replay = history.by_class(classes), replay
        self._factors = growth * replay.factors

    def shortfall(self, room: Floats) -> Shortfall:
        weights, class_risks, overflows = self._replay.weights, np.zeros(len(room)), []
        for cases, excess in self._excesses(room):
            class_risks += weights[cases] @ (excess > 0)
            overflows.append(excess.sum(axis=1))
        overflow = np.concatenate(overflows)
        risk = min(float(weights @ (overflow > 0)), 1.0)
        return Shortfall(risk, float(weights @ overflow), float(class_risks.max()))

    def by_month(self, room: Floats, reserve_risk: float) -> list[Shortfall]:
        overflow = np.concatenate([excess.sum(axis=1) for _, excess in self._excesses(room)])
        worst_first = np.argsort(-overflow, kind="stable")
        found = []
        for weights in self._replay.month_weights:
            given_up = int((weights[worst_first].cumsum() <= reserve_risk * RISK_SLACK).sum())
            found.append(
                Shortfall(
                    risk=min(float(weights @ (overflow > 0)), 1.0),
                    overflow=float(weights @ overflow),
                    reserve=float(round_up(overflow[worst_first[given_up]])),
                )
            )
        return found

    def _excesses(self, room: Floats) -> Iterator[tuple[slice, Floats]]:
        """Each class's overflow in each case, some cases at a time to spare memory."""
        step = max(_CELLS_AT_ONCE // len(room), 1)
        for start in range(0, len(self._factors), step):
            cases = slice(start, start + step)
            stock = self._levels[self._replay.periods[cases]] * self._factors[cases, None]
            yield cases, np.where(stock > room * (1 + _NOISE), stock - room, 0)
