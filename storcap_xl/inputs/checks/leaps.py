"""The stock makes no leap, as it would where the unit or the items change, or a figure slips.

The known stock vouches for one date, and so cannot show this.
"""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.checks.finding import Finding, whether_real
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.roles import REAL
from storcap_xl.results.wording import counted, pallets
from storcap_xl.solver.arrays import Floats, Ints

_FEWEST_ITEMS, _FEWEST_DATES = 5, 20  # with fewer, one delivery may well be a leap
_TIMES = 3  # the largest other step, and an item's most on the low side of the leap
_LEAST = 0.25  # of the stock on the low side
_ADVICE = "If not, mend the figures, or export again with the same unit and items for every date."


def check(built: Built) -> Iterator[Finding]:
    data = built.data
    if not isinstance(data, StockHistory):
        return
    if len(data.names) < _FEWEST_ITEMS or len(data.reported) < _FEWEST_DATES:
        return
    totals, leaps = data.history.totals, _leaps(data.history.totals)
    for period in leaps.tolist():
        date = data.periods.label(data.periods.keys[period])
        if built.sources.mapping.said_of(date, REAL):
            return
        if len(items := _out_of_their_range(data.history.stock, leaps, period)):
            named = all_quoted([data.names[item] for item in items], 4)
            question = (
                f"on {date}, the stock leaps from {pallets(totals[period - 1])} pallets to "
                f"{pallets(totals[period])}, through {counted(len(items), 'item')} ({named}). "
                "Did it really?"
            )
            yield whether_real(date, question, "The stock really changed so", _ADVICE)
            return


def _leaps(totals: Floats) -> Ints:
    """The periods that one or two steps lead to, if those are unlike all the other steps."""
    steps = np.abs(np.diff(totals))
    return np.flatnonzero(steps > _TIMES * np.sort(steps)[-3]) + 1


def _out_of_their_range(stock: Floats, leaps: Ints, period: int) -> Ints:
    """The items that make a leap, the largest first. A season lifts many items a little, so none."""
    before, after = np.split(stock, leaps)[leaps.searchsorted(period) :][:2]
    if min(len(before), len(after)) < 2:  # a first or lone date is for other checks
        return np.zeros(0, dtype=np.int64)
    rises = after[0].sum() > before[-1].sum()
    low, high, low_side = (before[-1], after[0], before) if rises else (after[0], before[-1], after)
    gains = np.where(high > _TIMES * low_side.max(axis=0), high - low, 0)
    count = np.count_nonzero(gains) if gains.sum() > _LEAST * low.sum() else 0
    return np.argsort(-gains, kind="stable")[:count]
