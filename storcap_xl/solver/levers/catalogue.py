"""Every lever, in the order in which several are applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from storcap_xl.solver.levers import Change, Lever, Unfit
from storcap_xl.solver.levers.half_slots import HALF_SLOTS
from storcap_xl.solver.levers.heights import HEIGHTS
from storcap_xl.solver.levers.idle import IDLE
from storcap_xl.solver.levers.orders import ORDERS
from storcap_xl.solver.levers.send_out import SEND_OUT
from storcap_xl.solver.levers.shelves import SHELVES

if TYPE_CHECKING:
    from storcap_xl.solver.levers.inventory import Holdings

# Sending out comes last, so that no more goes than the others leave no room for.
LEVERS = (IDLE, SHELVES, ORDERS, HALF_SLOTS, HEIGHTS, SEND_OUT)


class Pulled(NamedTuple):
    before: "Holdings"
    change: Change


@dataclass(eq=False)
class Turns:
    """Some levers, each pulled on the stock that those before it left."""

    holdings: "Holdings"  # after all of them
    pulled: dict[Lever, Pulled] = field(default_factory=dict)
    unfit: dict[Lever, Unfit] = field(default_factory=dict)


def in_turn(
    holdings: "Holdings", values: Mapping[Lever, float | None], no_slots: str = ""
) -> Turns:
    """`no_slots` says why the storage can have only one size of slot, where that is so."""
    turns = Turns(holdings)
    for lever in filter(values.__contains__, LEVERS):
        try:
            if lever.makes_slots and no_slots:
                raise Unfit(no_slots)
            change = lever.pull(turns.holdings, values[lever])
        except Unfit as reason:
            turns.unfit[lever] = reason.with_traceback(None)
        else:
            turns.pulled[lever] = Pulled(turns.holdings, change)
            turns.holdings = change.after
    return turns
