"""The four policies over the months of a forecast. Months count equally."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import Floats, snapped
from storcap_xl.solver.classing import Classes, Partition, class_each, one_class, partition
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.ladder import MonthlyClasses, cheapest_capacities
from storcap_xl.solver.items.models.dedicated import PalletItems, UniformItems
from storcap_xl.solver.items.models.distribution import stock_by_class
from storcap_xl.solver.items.models.normal import ALWAYS_SOME_RISK, NormalClasses
from storcap_xl.solver.items.models.pricing import any_short
from storcap_xl.solver.items.swing import swing_or_usual
from storcap_xl.solver.items.total_stock import TotalStock, stocked_months
from storcap_xl.solver.plan import Plan
from storcap_xl.solver.problem import Bounds, Model, Terms

Months = Sequence[Bounds | None]


def compare_months(
    months: Months,
    terms: Terms,
    classes: Classes,
    model: Model | str = Model.PALLETS,
    swing: float | None = None,
) -> dict[str, Plan]:
    """RAN, CN, FULL and RAN1 over the months. A month is short if any class is.

    Every month lists the same items in the same order, or is None if it has no stock. Classes by
    count or share, and the rule of thumb, follow each item's highest max.

    >>> summer, winter = Bounds(0, [100, 10]), Bounds(0, [10, 100])
    >>> plans = compare_months([summer, winter], Terms(1, 1, 0), 2)
    >>> {name: plan.capacity for name, plan in plans.items()}
    {'RAN': 110.0, 'CN': 200.0, 'FULL': 200.0, 'RAN1': 170.0}
    """
    model, stocked = Model.named(model), stocked_months(months)
    swing = swing_or_usual(swing, terms.shortage)
    if len({len(bounds) for bounds in stocked}) > 1:
        raise InputError("every month must list the same items. Give 0 where an item has no stock")
    if len(months) == 1:
        return policies.compare_policies(stocked[0], terms, classes, model, swing)
    peaks = Bounds(0, np.max([bounds.high for bounds in stocked], axis=0))
    chosen, everything = partition(peaks.high, classes), one_class(peaks.stocked)
    total, warnings = TotalStock(months, model, swing), _warnings(stocked, everything, model)
    rule = total.assess(terms, policies.rule_of_thumb(peaks))
    item_model = Model.PALLETS if model is Model.PALLETS else Model.EXACT
    return {
        "RAN": Plan.of_one_class(total.size(terms), everything, warnings),
        "CN": _size(months, terms, chosen, model, swing),
        "FULL": _size(months, terms, class_each(peaks.stocked), item_model, swing),
        "RAN1": Plan.of_one_class(rule, everything, warnings),
    }


def _size(months: Months, terms: Terms, classes: Partition, model: Model, swing: float) -> Plan:
    plan = size_monthly_classes(monthly_classes(months, classes, model), terms, classes, model)
    plan = policies.under_swing(months, plan, model, swing)
    return replace(plan, warnings=_warnings(stocked_months(months), classes, model))


def monthly_classes(months: Months, classes: Partition, model: Model) -> MonthlyClasses:
    """The stock of each class in each month."""
    one_item_each = len(classes) == len(classes.rows) and model is not Model.NORMAL
    return (_Items if one_item_each else _Sums)(months, classes, model)


def size_monthly_classes(
    stocks: MonthlyClasses, terms: Terms, classes: Partition, model: Model
) -> Plan:
    if terms.owns_nothing:
        capacities = np.zeros(len(classes))
    elif terms.risk_cap > 0:
        capacities = cheapest_capacities(stocks, terms, whole=model is Model.PALLETS)
    elif math.isinf(stocks.top.max()):
        raise OutOfRangeError(ALWAYS_SOME_RISK)
    else:
        capacities = stocks.top.copy()
    risks, overflows = (table[:, 0] for table in stocks.tails(capacities[None]))
    joint = terms.without_noise(abs(float(any_short(risks).mean())))
    return Plan.of(terms, classes, capacities, risks.mean(axis=0), overflows.mean(axis=0), joint)


def _warnings(months: list[Bounds], classes: Partition, model: Model) -> tuple[str, ...]:
    """Whether the normal model is rough in the fullest month, which weighs most on the capacity."""
    if model is not Model.NORMAL:
        return ()
    return NormalClasses(max(months, key=lambda bounds: bounds.mean), classes).roughness()


class _Sums:
    """Classes of any size, each with a distribution for each month."""

    def __init__(self, months: Months, classes: Partition, model: Model) -> None:
        self._stocks = [stock_by_class(bounds, classes, model) for bounds in months]
        self.top = np.max([[one.top for one in month] for month in self._stocks], axis=0)
        self.highest = np.max([[one.highest for one in month] for month in self._stocks], axis=0)

    def tails(self, capacities: Floats) -> tuple[Floats, Floats]:
        tails = [
            [stock.tail(column) for stock, column in zip(month, capacities.T, strict=True)]
            for month in self._stocks
        ]
        risks, overflows = np.array(tails).transpose(2, 0, 3, 1)
        return risks, overflows


class _Items:
    """One item a class, in closed form."""

    def __init__(self, months: Months, classes: Partition, model: Model) -> None:
        low, high = np.zeros((2, len(months), len(classes)))
        for month, bounds in enumerate(months):
            if bounds is not None:
                low[month], high[month] = bounds.low[classes.rows], bounds.high[classes.rows]
        items = PalletItems if model is Model.PALLETS else UniformItems
        self._months = list(map(items, low, high))
        peaks = high.max(axis=0)
        self.top = self.highest = np.ceil(snapped(peaks)) if model is Model.PALLETS else peaks

    def tails(self, capacities: Floats) -> tuple[Floats, Floats]:
        risks, overflows = zip(*(items.assess(capacities) for items in self._months), strict=True)
        return np.array(risks), np.array(overflows)
