"""Give the part pallets that are half full at most a slot of half the height."""

from dataclasses import replace
from typing import TYPE_CHECKING

from storcap_xl.solver.levers import Change, Lever, Unfit

if TYPE_CHECKING:
    from storcap_xl.solver.levers.past_stock import PastHoldings


def _halve(holdings: "PastHoldings", _: float | None) -> Change:
    past = holdings.past
    if past.has_lots_apart:
        raise Unfit("cannot tell how full each lot's last pallet is, where lots are kept apart")
    how_often = past.is_half_empty[past.first :].mean(axis=0)
    return Change(
        after=replace(holdings, has_half_slots=True),
        items=holdings.in_the_rack & (how_often > 0),
        action="Using half-height slots for the part pallets of {items}",
        column=("Low slots, on average", how_often),
    )


HALF_SLOTS = Lever(
    name="half-slots",
    title="Half slots",
    help="Put the part pallets that are half full at most in slots of half the height.",
    change=_halve,
    leaves_out="the cost of more beams, the height that they take, and moving a pallet as it empties",
    only_for="history",
    makes_slots=True,
)
