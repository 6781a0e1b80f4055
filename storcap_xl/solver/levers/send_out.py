"""Send the items of the lowest turnover to outside storage, until the rest fit."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.levers import Change, Lever, Unfit

if TYPE_CHECKING:
    from storcap_xl.solver.levers.inventory import Holdings

_GUESSES = 6


def _fewest(excess: Callable[[int], float], gone: Floats, known: dict[int, float]) -> int:
    """The least count with no excess. That falls about in step with the stock that is `gone`.

    `known` has it for none, and for all. If guessing by that does not settle, bisection does.
    """
    too_few, enough = known
    while enough - too_few > 1:
        count = (too_few + enough) // 2
        if len(known) < 2 + _GUESSES:
            needed = np.interp(0, [known[enough], known[too_few]], gone[[enough, too_few]])
            count = int(np.clip(np.searchsorted(gone, needed), too_few + 1, enough - 1))
        known[count] = excess(count)
        too_few, enough = (count, enough) if known[count] > 0 else (too_few, count)
    return enough


def _send_out(holdings: "Holdings", _: float | None) -> Change:
    figures, allowed = holdings.figures, holdings.allowances
    room = np.inf if allowed.existing is None else allowed.existing * allowed.occupancy
    if holdings.peak <= room:
        raise Unfit("needs existing positions that are too few for today's stock")
    if figures.shipped is None:
        raise Unfit("needs each item's demand")
    rows = np.flatnonzero(holdings.in_the_rack)
    turnover = figures.shipped[rows] / figures.positions[rows]
    slowest_first = rows[np.argsort(turnover, kind="stable")]

    def slowest(count: int) -> Flags:
        return np.isin(np.arange(len(figures.positions)), slowest_first[:count])

    def excess(count: int) -> float:
        return holdings.without(slowest(count)).peak - room

    gone = np.append(0, figures.positions[slowest_first].cumsum())
    sent = slowest(_fewest(excess, gone, {0: holdings.peak - room, len(rows): -room}))
    after = replace(holdings.without(sent), sent_out=sent)
    action = "Keeping the slowest {items} in outside storage"
    return Change(after, sent, action, ("Pallets shipped", figures.shipped))


SEND_OUT = Lever(
    name="send-out",
    title="Send out",
    help="Where the existing positions are too few, keep the slowest items outside until the rest fit.",
    change=_send_out,
    leaves_out="the first move of that stock, and slower deliveries from there",
)
