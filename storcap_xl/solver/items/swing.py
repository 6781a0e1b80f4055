"""The common swing: stock X = F·Y, where Y is a model's total and F is lognormal with mean 1.

With s the standard deviation of F, σ² = ln(1 + s²) and d = (ln(y/S) − σ²/2)/σ,

    P(X > S) = Σ p(y)·Φ(d)        E[max(X − S, 0)] = Σ p(y)·(y·Φ(d + σ) − S·Φ(d))
"""

import math

import numpy as np
from scipy.special import ndtr

from storcap_xl.solver.arrays import Floats, check_range
from storcap_xl.solver.items.models.distribution import REACH, Distribution, SteppedStock
from storcap_xl.solver.items.models.normal import normal_density

USUAL_SWING = 0.1  # it keeps the limit at both of the real warehouses that it was tried on
NEVER_SHORT_WITH_SWING = (
    "with a swing, no capacity is never short. Give a shortage probability above 0, or a swing of 0"
)
_PANELS = 48
# Four-point Gauss-Legendre on each of the equal panels of [0, 1].
_POINTS = np.array([0.0694318442029737, 0.3300094782075719, 0.6699905217924281, 0.9305681557970263])
_SHARES = np.array([0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269])
_NODES = (np.arange(_PANELS)[:, None] + _POINTS).ravel() / _PANELS
_WEIGHTS = np.tile(_SHARES, _PANELS) / _PANELS
# Chebyshev's points of [-1, 1]. A polynomial through them follows Φ over a width of one σ.
_STAND_INS = np.cos((np.arange(14) + 0.5) * math.pi / 14)
_POWERS = np.vander(_STAND_INS, increasing=True).T


def check_swing(swing: float) -> None:
    check_range(swing, "the swing", -math.inf, math.inf)
    hint = f". For {swing:g}%, give {swing / 100:.6g}" if 1 < swing <= 100 else ""
    check_range(swing, "the swing", 0, 1, hint)


def swing_or_usual(given: float | None, shortage: float) -> float:
    """A warehouse that is never short holds every item at its max, which leaves nothing to swing.

    >>> swing_or_usual(None, 0.05), swing_or_usual(0, 0.05), swing_or_usual(None, 0)
    (0.1, 0, 0)
    """
    if given is not None:
        return given
    return USUAL_SWING if shortage else 0


def allowance(positions: float, capacity: float) -> float:
    """What random storage takes for each position of its bare `capacity`. Classes get as much."""
    return positions / capacity if positions and capacity else 1


class SwungStock:
    """A month's stock times the common swing, which may be 0.

    >>> [round(figure, 3) for figure in SwungStock(SteppedStock.fixed(100), 0.1).assess(100)]
    [0.48, 3.978]
    """

    def __init__(self, stock: Distribution, swing: float) -> None:
        self._stock = stock
        self._sigma = math.sqrt(math.log1p(max(swing, 1e-12) ** 2)) if swing else 0.0
        self.mean = stock.mean
        self.sd = math.hypot(stock.sd, swing * stock.mean, swing * stock.sd)
        self.highest = stock.highest * math.exp(REACH * self._sigma)
        self.lowest = stock.lowest * math.exp(-(REACH + self._sigma) * self._sigma)
        self.top = stock.top
        self._levels = None
        if swing and isinstance(stock, SteppedStock) and stock.highest > 0:
            self._levels = _fewer_levels(stock, self._sigma)

    def assess(self, capacity: float) -> tuple[float, float]:
        """The shortage probability and the expected overflow."""
        if capacity >= self.highest:
            return 0.0, 0.0
        if capacity < self.lowest:
            return 1.0, self.mean - capacity
        # F is positive, so it changes neither the sign of the stock nor its mean.
        if self._sigma == 0 or capacity == 0:
            risks, overflows = self._stock.tail(np.array([capacity], dtype=np.float64))
            return float(risks[0]), float(overflows[0])
        if self._levels is None:
            risk, overflow = self._over_factors(capacity)
        else:
            risk, overflow = self._over_levels(capacity, *self._levels)
        return min(max(risk, 0.0), 1.0), max(overflow, 0.0)

    def _over_levels(self, capacity: float, levels: Floats, masses: Floats) -> tuple[float, float]:
        sigma = self._sigma
        d = (np.log(levels) - math.log(capacity)) / sigma - sigma / 2
        risk = float(masses @ ndtr(d))
        return risk, float((masses * levels) @ ndtr(d + sigma)) - capacity * risk

    def _over_factors(self, capacity: float) -> tuple[float, float]:
        """Average the tail of Y at S/F over F = exp(σ·z − σ²/2).

        The nodes span only the z at which both F and Y are in doubt, so they resolve whichever
        is the narrower. Above that every level overflows, which has a closed form.
        """
        stock, sigma = self._stock, self._sigma

        def z_to_fill(level: float) -> float:
            z = (math.log(capacity) - math.log(level)) / sigma + sigma / 2 if level > 0 else REACH
            return min(max(z, -REACH), REACH)

        first, last = z_to_fill(stock.highest), z_to_fill(stock.lowest)
        z = first + (last - first) * _NODES
        weights = (last - first) * _WEIGHTS * normal_density(z)
        factors = np.exp(sigma * z - sigma * sigma / 2)
        risks, overflows = stock.tail(capacity / factors)
        risk, overflow = float(weights @ risks), float((weights * factors) @ overflows)
        if last == REACH:
            return risk, overflow
        surely = float(ndtr(-last))
        return risk + surely, overflow + stock.mean * float(ndtr(sigma - last)) - capacity * surely


def _fewer_levels(stock: SteppedStock, sigma: float) -> tuple[Floats, Floats]:
    """Each run of levels within σ in logarithm, as a few whose weights give the run's moments.

    That keeps a sum over millions of levels short, and moves a probability by less than 1e-12.
    """
    held = (stock.levels > 0) & (stock.masses > 1e-30)
    levels, masses = stock.levels[held], stock.masses[held]
    logs = np.log(levels) / sigma
    runs = np.floor(logs)
    starts = np.flatnonzero(np.concatenate([[True], runs[1:] != runs[:-1]]))
    if len(levels) <= len(starts) * len(_STAND_INS):
        return levels, masses
    places, moments = 2 * (logs - runs) - 1, []
    for _ in _STAND_INS:
        moments.append(np.add.reduceat(masses, starts))
        masses *= places
    stand_ins = np.exp(sigma * (runs[starts] + (_STAND_INS[:, None] + 1) / 2))
    return stand_ins.ravel(), np.linalg.solve(_POWERS, moments).ravel()
