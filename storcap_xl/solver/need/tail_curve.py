"""A need's risk and overflow at any capacity, from a few dozen that are worked out exactly."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats

_LEAST_RISK, _MOST_RISK = 1e-7, 1 - 1e-4  # beyond these, the overflow is as good as straight
_WIDEST_STEP = 0.5  # between the risks of two neighbouring capacities, as z-scores
_PIECES = 16


@frozen
class TailCurve:
    capacities: Floats  # rising, from 0
    risks: Floats
    overflows: Floats

    @classmethod
    def of(cls, tail: Callable[[int], tuple[float, float]], mean: float) -> "TailCurve":
        """`tail` gives the risk and the expected overflow at a whole capacity.

        >>> uniform = TailCurve.of(lambda s: (max(1 - s / 100, 0), max(100 - s, 0) ** 2 / 200), 50)
        >>> uniform.overflow(np.array([30.0, 150.0])).round(1).tolist(), round(uniform.level(0.25))
        ([24.5, 0.0], 75)
        """
        capacities = telling_capacities(lambda capacity: tail(capacity)[0], mean, _WIDEST_STEP)
        risks, overflows = np.array([tail(capacity) for capacity in capacities]).T
        return _filled_in(np.array(capacities, dtype=np.float64), risks, overflows)

    @classmethod
    def of_levels(cls, levels: Floats) -> "TailCurve":
        """Of stock that stood at each of these for as long. The risk falls in steps.

        >>> past = TailCurve.of_levels(np.array([10.0, 20, 20, 40]))
        >>> past.risk(np.array([19.0, 20])).tolist(), past.overflow(np.array([20.0])).tolist()
        ([0.75, 0.25], [5.0])
        """
        ordered, count = np.sort(levels), len(levels)
        capacities = np.unique(np.concatenate([[0], ordered * (1 - 1e-9), ordered]))
        within = np.searchsorted(ordered, capacities, side="right")
        above = np.append(ordered[::-1].cumsum()[::-1], 0)[within]
        risks = (count - within) / count
        return cls(capacities, risks, above / count - risks * capacities)

    def scaled(self, factor: float) -> "TailCurve":
        return TailCurve(self.capacities * factor, self.risks, self.overflows * factor)

    def risk(self, capacities: Floats) -> Floats:
        return np.interp(capacities, self.capacities, self.risks, right=0)

    def overflow(self, capacities: Floats) -> Floats:
        return np.interp(capacities, self.capacities, self.overflows, right=0)

    def level(self, risk: float) -> float:
        """About the stock that is passed that often."""
        return float(np.interp(-risk, -self.risks, self.capacities))


def telling_capacities(risk: Callable[[int], float], usual: float, step: float) -> list[int]:
    """From 0 to where there is no risk, so close together that its z-score moves by `step` at most."""

    def z_score(capacity: int) -> float:
        return float(ndtri(min(max(risk(capacity), _LEAST_RISK), _MOST_RISK)))

    top = 2 * round(usual) + 1
    while risk(top) > _LEAST_RISK:
        top *= 2
    found, gaps = {0, top}, [(0, top)]
    while gaps:
        low, high = gaps.pop()
        if high - low > 1 and z_score(low) - z_score(high) > step:
            middle = (low + high) // 2
            found.add(middle)
            gaps += [(low, middle), (middle, high)]
    return sorted(found)


def _filled_in(capacities: Floats, risks: Floats, overflows: Floats) -> TailCurve:
    """The overflow falls at the rate of the risk, so a cubic joins each two neighbours closely."""
    along = np.arange(_PIECES) / _PIECES
    widths, drops = np.diff(capacities)[:, None], -np.diff(overflows)[:, None]
    first_risks, last_risks = risks[:-1, None], risks[1:, None]
    straight = overflows[:-1, None] - drops * along
    at_the_start, at_the_end = widths * first_risks - drops, drops - widths * last_risks
    sag = along * (1 - along) * (at_the_start * (1 - along) + at_the_end * along)
    # The true curve is convex, so it lies between the chord and the tangents at its two ends.
    deepest = np.minimum(at_the_start * along, at_the_end * (1 - along))
    between = straight - np.maximum(np.minimum(sag, deepest), 0)
    # As a z-score, the risk is nearly straight. One of 0 or 1 has none, and a chord must do there.
    risks_between = first_risks + (last_risks - first_risks) * along
    is_inner = (risks > 0) & (risks < 1)
    curved = is_inner[:-1] & is_inner[1:]
    first_z, last_z = ndtri(first_risks[curved]), ndtri(last_risks[curved])
    risks_between[curved] = ndtr(first_z + (last_z - first_z) * along)
    return TailCurve(
        np.append(capacities[:-1, None] + widths * along, capacities[-1]),
        np.append(risks_between, risks[-1]),
        np.append(between, overflows[-1]),
    )
