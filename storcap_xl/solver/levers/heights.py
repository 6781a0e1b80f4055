"""Give the lower pallets a second, lower slot height."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.solver.levers import CLEARANCE, Change, Lever, Unfit

if TYPE_CHECKING:
    from storcap_xl.solver.levers.inventory import Holdings

# Heights are ranked by the mean stock. The fewer the items, the more of the best are worked out.
_MOST_TRIES, _ITEMS_IN_ALL_TRIES = 8, 1000


def _lower(holdings: "Holdings", _: float | None) -> Change:
    stocked = holdings.in_the_rack
    if holdings.heights is None or not (holdings.heights[stocked] > 0).any():
        raise Unfit("needs each item's pallet height")
    if not holdings.given.counts_whole_pallets:
        raise Unfit("needs the stock model pallets, in which each load has a slot to itself")
    tallest = min(holdings.tallest, np.nanmax(holdings.heights[stocked]))
    lower = stocked & (holdings.heights > 0) & (holdings.heights < tallest)
    heights, groups = np.unique(holdings.heights[lower], return_inverse=True)
    up_to = np.bincount(groups, holdings.figures.positions[lower]).cumsum()
    saved = up_to * (holdings.tallest - heights)
    likeliest = np.argsort(-saved)[: np.clip(_ITEMS_IN_ALL_TRIES // holdings.work, 1, _MOST_TRIES)]
    tries = [replace(holdings, low_height=low) for low in np.sort(heights[likeliest]).tolist()]
    after = min(tries, key=lambda one: one.slots.rank[0] if one.slots else 0, default=holdings)
    action = "Using a second, lower slot height for {items}"
    return Change(after, after.is_low, action, ("Pallet height (m)", holdings.heights))


HEIGHTS = Lever(
    name="heights",
    title="Two heights",
    help=f"Have two slot heights, each {CLEARANCE} m above its tallest pallet.",
    change=_lower,
    leaves_out=(
        "the cost of moving beams, and how the levels fit under the roof. Today's slots are all "
        "taken to have the greater height"
    ),
    makes_slots=True,
)
