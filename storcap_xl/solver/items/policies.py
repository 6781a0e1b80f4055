"""The storage policies: random (RAN), class-based (CN), dedicated (FULL) and the rule of thumb."""

import math
from collections.abc import Sequence

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import Floats, check_positive, check_range
from storcap_xl.solver.classing import Classes, Partition, class_each, one_class, partition
from storcap_xl.solver.items.models import class_stocks
from storcap_xl.solver.items.models.normal import NormalClasses
from storcap_xl.solver.items.models.pallets import WholeLevels
from storcap_xl.solver.items.models.pricing import Method, any_short
from storcap_xl.solver.items.swing import USUAL_SWING, check_swing, swing_or_usual
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Model, Terms

RULE_OF_THUMB = 0.85


def size_random(
    bounds: Bounds, terms: Terms, model: Model | str = Model.NORMAL, swing: float = 0
) -> Plan:
    """The paper's model RAN: any pallet goes anywhere. The best risk is α* = min(λ1/λ2, α0).

    `swing` is how far all items rise and fall together, as a standard deviation: 0.1 is 10%.

    >>> items, terms = Bounds([0, 0, 2], [100, 10, 7]), Terms(1, 1, 0.05)
    >>> size_random(items, terms, "pallets").capacity
    106.0
    >>> size_random(items, terms, "pallets", swing=0.1).capacity
    110.0
    """
    check_swing(swing)
    if swing:
        return _swung_plan(bounds, model, TotalStock([bounds], model, swing).size(terms))
    everything = one_class(bounds.stocked)
    return size_partition(bounds, terms.for_one_class(), everything, Model.named(model), "fast")


def size_classes(
    bounds: Bounds,
    terms: Terms,
    classes: Classes,
    model: Model | str = Model.NORMAL,
    method: Method = "fast",
    swing: float = 0,
) -> Plan:
    """The paper's model CN: each class has a zone, and the warehouse is short when any zone is.

    `method="fibonacci"` is the paper's search, for the `normal` and `exact` models.

    >>> plan = size_classes(Bounds(0, [100, 10, 7]), Terms(1, 1, 0.05), ["A", "B", "B"], "pallets")
    >>> [zone.capacity for zone in plan.classes]
    [95.0, 17.0]
    """
    model = Model.named(model)
    if method not in ("fast", "fibonacci"):
        raise InputError(f"method is {method!r}, but must be fast or fibonacci")
    if method == "fibonacci" and model is Model.PALLETS:
        raise InputError("the Fibonacci search needs the normal or the exact model")
    plan = size_partition(bounds, terms, partition(bounds.high, classes), model, method)
    return under_swing([bounds], plan, model, swing)


def size_dedicated(
    bounds: Bounds, terms: Terms, model: Model | str = Model.NORMAL, swing: float = 0
) -> Plan:
    """The paper's model FULL: each item has positions of its own.

    One item is uniform, so `normal` means `exact`.

    >>> size_dedicated(Bounds(0, [100, 10]), Terms(1, 1, 0.05)).capacity
    105.0
    """
    model = Model.PALLETS if Model.named(model) is Model.PALLETS else Model.EXACT
    plan = size_partition(bounds, terms, class_each(bounds.stocked), model, "fast")
    return under_swing([bounds], plan, model, swing)


def under_swing(months: Sequence[Bounds | None], plan: Plan, model: Model, swing: float) -> Plan:
    """A plan for independent items, with the room that a common swing calls for."""
    check_swing(swing)
    if not swing:
        return plan
    # Late, since that module builds on this one.
    from storcap_xl.solver.need.item_classes import item_classes

    return item_classes(tuple(months), plan.partition, model, swing).with_room_to_swing(plan)


def rule_of_thumb(bounds: Bounds, fraction: float = RULE_OF_THUMB) -> float:
    """The paper's model RAN1: a fixed fraction of the items' summed maxima, whatever the risk.

    >>> rule_of_thumb(Bounds(0, [60, 40]))
    85.0
    """
    check_positive(fraction, "fraction")
    check_range(fraction, "fraction", 0, 1, ". Give 85% as 0.85")
    return fraction * float(bounds.high.sum())


def assess_capacity(
    bounds: Bounds,
    terms: Terms,
    capacity: float,
    model: Model | str = Model.PALLETS,
    swing: float | None = None,
) -> Plan:
    """What a given building risks and costs under random storage."""
    swing = swing_or_usual(swing, terms.shortage)
    check_swing(swing)
    if swing:
        total = TotalStock([bounds], model, swing)
        return _swung_plan(bounds, model, total.assess(terms, capacity))
    check_range(capacity, "capacity", 0)
    capacities = np.array([capacity], dtype=np.float64)
    return _plan(bounds, terms, one_class(bounds.stocked), Model.named(model), capacities)


def compare_policies(
    bounds: Bounds,
    terms: Terms,
    classes: Classes,
    model: Model | str = Model.NORMAL,
    swing: float = 0,
) -> dict[str, Plan]:
    """The paper's models RAN, CN, FULL and RAN1, by those names."""
    return {
        "RAN": size_random(bounds, terms, model, swing),
        "CN": size_classes(bounds, terms, classes, model, swing=swing),
        "FULL": size_dedicated(bounds, terms, model, swing),
        "RAN1": assess_capacity(bounds, terms, rule_of_thumb(bounds), model, swing),
    }


def shortage_risk(
    bounds: Bounds, capacity: float, model: Model | str = Model.PALLETS, swing: float = USUAL_SWING
) -> float:
    """The probability that a given building is short under random storage.

    >>> round(shortage_risk(Bounds(0, [100]), 90, swing=0), 6)
    0.1
    """
    return assess_capacity(bounds, Terms(1, 0, 0), capacity, model, swing).shortage_probability


def item_moments(bounds: Bounds, model: Model) -> tuple[Floats, Floats, Floats]:
    """The mean, variance and highest number of positions that each item takes."""
    if model is Model.PALLETS:
        items = WholeLevels.of(bounds.low, bounds.high)
        return items.mean, items.variance, items.top
    return (bounds.low + bounds.high) / 2, (bounds.high - bounds.low) ** 2 / 12, bounds.high


def cost_curve(
    bounds: Bounds,
    own_cost: float,
    lease_cost: float,
    model: Model | str = Model.PALLETS,
    shortage: float | str | None = 0.05,
    swing: float | None = None,
) -> list[Outcome]:
    """Risk and cost under random storage, at up to 41 capacities across the range of the stock.

    With no limit on `shortage`, they take in the cheapest capacity, however low it is.

    >>> cost_curve(Bounds(50, [100]), 1, 0.9, "pallets", "none")[0].capacity
    0.0
    """
    asked = Terms(own_cost, lease_cost, shortage)
    swing = swing_or_usual(swing, asked.shortage)
    total = TotalStock([bounds], model, swing)
    if not asked.has_limit:
        return total.curve(asked)
    model, terms = Model.named(model), Terms(own_cost, lease_cost, 0)
    mean, variance, top = (float(part.sum()) for part in item_moments(bounds, model))
    last = total.size(Terms(own_cost, lease_cost, 1e-5)).capacity
    first = max(min(mean, top) - 2 * math.hypot(math.sqrt(variance), swing * mean), 0)
    capacities = np.linspace(first, max(last, first), 41)
    if model is Model.PALLETS:
        capacities = np.rint(capacities)
    return [total.assess(terms, size) for size in np.unique(capacities).tolist()]


@remembered(32)
def size_partition(
    bounds: Bounds, terms: Terms, classes: Partition, model: Model, method: Method
) -> Plan:
    if terms.owns_nothing:
        capacities = np.zeros(len(classes))
    else:
        capacities = class_stocks(bounds, classes, model).optimise(terms, method)
    return _plan(bounds, terms, classes, model, capacities)


def _plan(
    bounds: Bounds, terms: Terms, classes: Partition, model: Model, capacities: Floats
) -> Plan:
    stocks = class_stocks(bounds, classes, model)
    risks, overflows = stocks.assess(capacities)
    risk = terms.without_noise(float(risks[0] if len(risks) == 1 else any_short(risks)))
    warnings = stocks.warnings(capacities) if isinstance(stocks, NormalClasses) else ()
    return Plan.of(terms, classes, capacities, risks, overflows, abs(risk), warnings)


def _swung_plan(bounds: Bounds, model: Model | str, outcome: Outcome) -> Plan:
    everything = one_class(bounds.stocked)
    stocks = class_stocks(bounds, everything, Model.named(model))
    warnings = stocks.roughness() if isinstance(stocks, NormalClasses) else ()
    return Plan.of_one_class(outcome, everything, warnings)
