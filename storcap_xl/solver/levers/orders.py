"""Order less at a time, and more often. Safety stock stays as it is."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.solver.levers import Change, Dial, Lever

if TYPE_CHECKING:
    from storcap_xl.solver.levers.listed_stock import ListHoldings

_USUAL_CHANGE = -0.2


def _order_less(holdings: "ListHoldings", change: float | None) -> Change:
    change, bounds = change or _USUAL_CHANGE, holdings.given.bounds
    after = replace(holdings, given=holdings.given.with_orders(1 + change))
    ordered = holdings.in_the_rack & np.greater(bounds.high, bounds.low)
    action = f"Making the orders of {{items}} {-100 * change:.3g}% smaller"
    return Change(after, ordered, action, ("New max", after.given.bounds.high))


ORDERS = Lever(
    name="orders",
    title="Smaller orders",
    help="Make each item's max less its min 20% smaller, which is a share of -0.2.",
    change=_order_less,
    leaves_out="the cost of ordering and receiving more often, and any supplier's least order",
    dial=Dial("a share", -0.99, -0.01),
    only_for="items",
)
