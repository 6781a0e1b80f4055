"""From demand to stock bounds, as in section 3 of the paper."""

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import Floats, as_amounts, check_positive, check_range, check_whole
from storcap_xl.solver.problem import Bounds

DAYS_A_MONTH = 365 / 12
_ONE_OR_EACH = "give one value for all items, or one for each row of demand"


def geometric_demand(items: int, total: float, skew: float) -> Floats:
    """d_i = D0·p·(1 − p)^(i − 1) / (1 − (1 − p)^n), for n items, total D0 and skew p.

    >>> geometric_demand(2, 30, 0.5).tolist()
    [20.0, 10.0]
    """
    check_whole(items, "the number of items (n)", 1, limits.ITEMS)
    check_positive(total, "the total demand")
    check_range(skew, "the skew (p)", 0, 1)
    weights = (1.0 - skew) ** np.arange(int(items))
    return np.asarray(total * weights / weights.sum())


def economic_order(demand: Floats, order_ratio: Floats) -> Floats:
    """sqrt(2·ξ·d), in the unit that both are given in."""
    return np.sqrt(2 * order_ratio * demand)


def eoq_levels(
    demand: ArrayLike, order_ratio: ArrayLike, safety_stock: ArrayLike, units_per_pallet: ArrayLike
) -> tuple[Floats, Floats]:
    """The min and max of `eoq_bounds`, not yet checked as bounds."""
    given = [
        np.atleast_1d(as_amounts(demand, "demand")),
        as_amounts(order_ratio, "the order ratio (xi)"),
        as_amounts(safety_stock, "safety stock"),
        as_amounts(units_per_pallet, "units per pallet"),
    ]
    try:
        units, ratio, safety, size = (np.broadcast_to(part, given[0].shape) for part in given)
    except ValueError:
        raise InputError(_ONE_OR_EACH) from None
    for name, zero in (
        ("the order ratio (xi)", (ratio == 0) & (units > 0)),
        ("units per pallet", (size < 1e-15) & (units + safety > 0)),
    ):
        if zero.any():
            raise OutOfRangeError(f"row {zero.argmax() + 1}: {name} must be above 0")
    size = np.where(size > 0, size, 1)
    low = safety / size
    return low, low + economic_order(units / size, ratio)


def eoq_bounds(
    demand: ArrayLike,
    order_ratio: ArrayLike,
    safety_stock: ArrayLike = 0,
    units_per_pallet: ArrayLike = 1,
) -> Bounds:
    """Bounds under economic order quantities: a = safety stock, b = a + sqrt(2·ξ·d).

    Demand and safety stock are in units and are turned into pallets first. `order_ratio`, ξ, is
    the cost of an order over the cost of holding one pallet for one demand period.

    >>> eoq_bounds([500], 1, safety_stock=20, units_per_pallet=10).high.tolist()
    [12.0]
    """
    return Bounds(*eoq_levels(demand, order_ratio, safety_stock, units_per_pallet))


def cover_levels(
    demand: ArrayLike, days_in_period: float, cover: ArrayLike, safety_stock: ArrayLike = 0
) -> tuple[Floats, Floats]:
    """The min and max in pallets that hold, on average, `cover` days of a period's demand.

    The mean is demand × cover / days, the min is the safety stock, and the max is twice the mean
    less the min, but never below the min. `cover` and `safety_stock` broadcast to `demand`.

    >>> [levels.tolist() for levels in cover_levels([60, 4], 30, 15, 5)]
    [[5.0, 5.0], [55.0, 5.0]]
    """
    check_positive(days_in_period, "the days in a demand period")
    pallets = np.atleast_1d(as_amounts(demand, "demand"))
    given = as_amounts(cover, "days of cover"), as_amounts(safety_stock, "safety stock")
    try:
        days, low = (np.broadcast_to(part, pallets.shape) for part in given)
    except ValueError:
        raise InputError(_ONE_OR_EACH) from None
    mean = pallets * days / days_in_period
    return low.copy(), np.maximum(2 * mean - low, low)


def handling_cost(fee: float, shipped_a_period: float, mean_stock: float) -> float:
    """What a fee on each pallet in and out of leased space adds to λ2: fee × shipped / mean stock.

    Leased stock is taken to turn over as fast as the rest.

    >>> handling_cost(fee=5, shipped_a_period=1200, mean_stock=100)
    60.0
    """
    check_range(fee, "the lease handling cost", 0)
    check_range(shipped_a_period, "the pallets shipped in a period", 0)
    check_positive(mean_stock, "the mean stock")
    return fee * shipped_a_period / mean_stock
