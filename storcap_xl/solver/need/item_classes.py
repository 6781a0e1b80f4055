"""Items in classes that each have an area of their own, over the months and under a common swing.

Given the month and the swing's factor F, the classes are independent. So with G_j the distribution
of class j and S_j its room, the risk is 1 − E[Π G_j(S_j / F)].
"""

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import RISK_SLACK, Floats, round_up, snapped
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.items.models.pricing import any_short
from storcap_xl.solver.items.months import monthly_classes, size_monthly_classes
from storcap_xl.solver.items.policies import item_moments
from storcap_xl.solver.items.swing import NEVER_SHORT_WITH_SWING, allowance
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.need import Shortfall
from storcap_xl.solver.plan import Plan
from storcap_xl.solver.problem import Bounds, Model, Terms

_LOWEST_Z, _HIGHEST_Z = -6.0, 8.5  # of the swing; past the second lies less than the smallest risk
_FEWEST_FACTORS, _MOST_FACTORS = 32, 2048
_CELLS = 160_000  # factors times classes, in one month
_FIRST_STEP = 0.004  # of the positions, in looking for as many as keep the limit
_ACCURACY = 0.0005


class ItemClasses:
    def __init__(
        self, months: Sequence[Bounds | None], classes: Partition, model: Model, swing: float
    ) -> None:
        if model is Model.NORMAL and len(classes) == len(classes.rows):
            model = Model.EXACT  # one item is uniform
        self._months, self._classes, self._model, self._swing = months, classes, model, swing
        self._stocks = monthly_classes(months, classes, model)
        self._known: dict[bytes, Shortfall] = {}

    def plan_without_swing(self, terms: Terms) -> Plan:
        """The cheapest room for each class."""
        return size_monthly_classes(self._stocks, terms, self._classes, self._model)

    def with_room_to_swing(self, plan: Plan) -> Plan:
        """Each class of `plan` gets what the swing adds to random storage, in proportion."""
        terms = plan.terms
        if terms.risk_cap == 0:
            raise OutOfRangeError(NEVER_SHORT_WITH_SWING)
        total = TotalStock(self._months, self._model, self._swing)
        if len(self._classes) == 1:
            alone = total.size(Terms(terms.own_cost, terms.lease_cost, terms.risk_limit))
            return Plan.of_one_class(total.assess(terms, alone.capacity), self._classes)
        scale = allowance(total.size(terms).capacity, total.with_swing(0).size(terms).capacity)
        shares = plan.class_capacities / (plan.capacity or 1)

        def risks(positions: int) -> tuple[float, float]:
            found = self.shortfall(positions * shares)
            return found.risk, found.worst_class_risk

        positions = round_up(enough_positions(plan.capacity * scale, risks, terms))
        room = positions * shares
        joint, overflows, class_risks = (part.mean(axis=0) for part in self._each_month(room))
        swung = Plan.of(terms, self._classes, room, class_risks, overflows, float(joint))
        return replace(swung, capacity=float(positions))  # which the shares' sum misses by a hair

    def shortfall(self, room: Floats) -> Shortfall:
        key = hashlib.sha256(room.tobytes()).digest()  # dedicated storage has a room for each item
        if key not in self._known:
            risks, overflows, class_risks = self._each_month(room)
            worst = float(class_risks.mean(axis=0).max())
            self._known[key] = Shortfall(
                float(risks.mean()), float(overflows.sum(axis=1).mean()), worst
            )
        return self._known[key]

    def by_month(self, room: Floats, reserve_risk: float) -> list[Shortfall]:
        risks, overflows, _ = self._each_month(room)
        found = []
        for bounds, risk, overflow in zip(self._months, risks, overflows, strict=True):
            reserve = 0.0
            if bounds is not None and risk > reserve_risk * RISK_SLACK:
                reserve = self._reserve(bounds, room, reserve_risk)
            found.append(Shortfall(float(risk), float(overflow.sum()), reserve=reserve))
        return found

    def _each_month(self, room: Floats) -> tuple[Floats, Floats, Floats]:
        """By month: the risk that any class is short, and each class's overflow and own risk."""
        factors, weights = self._factors(room)
        risks, overflows = self._stocks.tails(snapped(room) / factors[:, None])
        joint = np.abs(any_short(risks)) @ weights
        return np.minimum(joint, 1), (weights * factors) @ overflows, weights @ risks

    def _factors(self, room: Floats) -> tuple[Floats, Floats]:
        """Values of F, and their probabilities. They lie closest where a class begins to be short."""
        if not self._swing:
            return np.ones(1), np.ones(1)
        sigma = math.sqrt(math.log1p(max(self._swing, 1e-12) ** 2))
        fullest = float((self._stocks.highest / np.maximum(room, 1e-100)).max())
        first = min(max(sigma / 2 - math.log(fullest) / sigma, _LOWEST_Z), _HIGHEST_Z - 1)
        count = min(max(_CELLS // len(room), _FEWEST_FACTORS), _MOST_FACTORS)
        inner = first + (_HIGHEST_Z - first) * np.linspace(0, 1, count)[:-1] ** 2
        edges = np.concatenate([[-np.inf], inner, [np.inf]])
        weights = -np.diff(ndtr(-edges))
        # Each stretch of z stands at its own mean of F, so that F keeps its mean of 1.
        return -np.diff(ndtr(sigma - edges)) / weights, weights

    def _reserve(self, month: Bounds, room: Floats, reserve_risk: float) -> float:
        """Top up the classes that are tightest in this month, each to as many standard deviations."""
        alone = ItemClasses([month], self._classes, self._model, self._swing)
        means, variances, _ = map(self._classes.totals, item_moments(month, self._model))
        spreads = np.sqrt(variances + self._swing**2 * (variances + means**2))

        def topped_up(deviations: float) -> Floats:
            level = means + deviations * spreads
            level = level if self._swing else np.minimum(level, alone._stocks.top)
            return np.maximum(room, level)

        def is_enough(deviations: float) -> bool:
            return alone.shortfall(topped_up(deviations)).risk <= reserve_risk * RISK_SLACK

        too_few, enough = 0.0, 4.0
        while not is_enough(enough) and enough < 1e9:
            too_few, enough = enough, 2 * enough
        for _ in range(14):
            middle = (too_few + enough) / 2
            too_few, enough = (too_few, middle) if is_enough(middle) else (middle, enough)
        reserve = float((topped_up(enough) - room).sum())
        return float(round_up(reserve)) if self._model is Model.PALLETS else reserve


def enough_positions(
    proposed: float, risks: Callable[[int], tuple[float, float]], terms: Terms
) -> float:
    """Allowances in proportion are a guess. Where they break a limit, every class gets more.

    `risks` tells how often any class is short in that many positions, and how often the worst is.
    """
    class_limit = 1 if terms.class_shortage is None else terms.class_shortage

    def keeps_limits(positions: int) -> bool:
        joint, worst = risks(positions)
        return joint <= terms.shortage * RISK_SLACK and worst <= class_limit * RISK_SLACK

    too_few, step = round_up(proposed), max(round_up(proposed * _FIRST_STEP), 1)
    if keeps_limits(too_few):
        return proposed
    while not keeps_limits(too_few + step):
        too_few, step = too_few + step, 2 * step
    enough = too_few + step
    while enough - too_few > max(proposed * _ACCURACY, 1):
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if keeps_limits(middle) else (middle, enough)
    return enough


@remembered(32)
def item_classes(
    months: tuple[Bounds | None, ...], classes: Partition, model: Model, swing: float
) -> ItemClasses:
    return ItemClasses(months, classes, model, swing)
