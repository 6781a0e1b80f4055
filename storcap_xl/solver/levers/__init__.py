"""Levers: ways to need fewer positions. Each turns one stock into another, and has a file of its own.

`inventory.py` has the stock that they work on, and `catalogue.py` lists them. The model is in
udf_docs/developers/methods.md.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Flags, Floats

# The settings name every lever, and a cell function must not wait for the stock's code.
if TYPE_CHECKING:
    from storcap_xl.solver.levers.inventory import Holdings

CLEARANCE = 0.2  # metres that a slot is taller than its tallest pallet
HALF = 0.5
DUST = 1e-6  # of a pallet: what sums of decimals may leave
_DATA = {"items": "an item list or a forecast", "history": "a history by item"}


class Unfit(Exception):
    """Why a lever cannot be tried on some stock, worded to follow "it"."""


class FreesNothing(Unfit):
    def __init__(self) -> None:
        super().__init__("frees no position")


class Change(NamedTuple):
    """What a lever does to some stock."""

    after: "Holdings"
    items: Flags  # those concerned
    action: str  # to open a sentence. "{items}" stands for their number, as in "25 items"
    column: tuple[str, Floats]  # for its work list: a header, and each item's figure


class Dial(NamedTuple):
    """The value that a lever takes."""

    meaning: str
    least: float
    most: float


@frozen
class Lever:
    name: str  # as it is given to --apply
    title: str
    help: str
    change: Callable[[Any, float | None], Change]  # of the holdings, and None for the usual value
    leaves_out: str  # to follow "It leaves out"
    dial: Dial | None = None
    only_for: str = ""  # "items" or "history"
    makes_slots: bool = False  # of several sizes, which only a plain rack can have

    @property
    def key(self) -> str:
        """Its field of `Settings`."""
        return self.name.replace("-", "_")

    def pull(self, holdings: "Holdings", value: float | None = None) -> Change:
        """Raises `Unfit` unless the stock then needs fewer positions, and no more as it grows."""
        if not holdings.given.knows_items:
            raise Unfit("needs the stock item by item, and this history has only totals")
        if self.only_for not in ("", holdings.kind):
            raise Unfit(f"needs {_DATA[self.only_for]}")
        change = self.change(holdings, value)
        after, plan = change.after, holdings.allowances
        if not after.in_the_rack.any():
            raise Unfit("would leave no item in the rack")
        if not change.items.any() or after.peak >= holdings.peak:
            raise FreesNothing
        if after.last_peak(plan) > holdings.last_peak(plan):
            raise Unfit("would take more room by the plan's last year")
        return change
