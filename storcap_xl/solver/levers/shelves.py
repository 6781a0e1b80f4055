"""Move the items that never fill much of a pallet to shelves, which then take some positions."""

from typing import TYPE_CHECKING

from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.levers import DUST, Change, Dial, Lever

if TYPE_CHECKING:
    from storcap_xl.solver.levers.inventory import Holdings

_USUAL_PALLETS = 0.5
_FILL = 0.5  # of a shelf


def _shelve(holdings: "Holdings", pallets: float | None) -> Change:
    figures, below = holdings.figures, pallets or _USUAL_PALLETS
    on_a_shelf = figures.means / _FILL
    # Under a high limit, an item may take less room on its pallets.
    small = holdings.in_the_rack & (figures.peaks < below - DUST) & (on_a_shelf < figures.positions)
    after = holdings.without(small, instead=round_up(on_a_shelf[small].sum()))
    size = {0.5: "half a pallet", 1: "a pallet"}.get(below, f"{below:g} pallets")
    action = f"Using shelves for {{items}} with a max under {size}"
    return Change(after, small, action, ("Most pallets", figures.peaks))


SHELVES = Lever(
    name="shelves",
    title="Shelves",
    help="Put the items whose max is under half a pallet on shelves.",
    change=_shelve,
    leaves_out="the cost of the shelves. Their room is counted, with each shelf half full",
    dial=Dial("a number of pallets", 0.01, 100),
)
