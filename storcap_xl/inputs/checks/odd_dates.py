"""No count of the whole stock is unlike all the others, as after a slip or a file that was cut off."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding, is_slight
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.solver.arrays import Floats

_FEWEST_ITEMS, _FEWEST_DATES = 3, 5  # with fewer, any total may well be odd
_TIMES = 3


def check(built: Built) -> Iterator[Finding]:
    data = built.data
    if not built.are_levels or not isinstance(data, StockHistory):
        return
    totals = data.history.totals
    if len(data.names) < _FEWEST_ITEMS or len(totals) < _FEWEST_DATES:
        return
    emptied = np.flatnonzero((totals == 0) & (totals.cumsum() > 0))
    if totals.max() > _TIMES * np.sort(totals)[-2]:
        place, reason = (
            int(totals.argmax()),
            f"that is over {_TIMES} times the stock of any other date",
        )
    elif len(emptied):
        place, reason = emptied[0], "a warehouse is seldom empty"
    elif _is_cut_off(built, _lost_with_their_rows(built)):
        place, reason = len(totals) - 1, "some items have no row for that date"
    else:
        return
    yield Finding(to_confirm=reason, odd_date=data.periods.label(data.periods.keys[place]))


def _lost_with_their_rows(built: Built) -> Floats:
    """For each date but the last, the stock of the items whose last row has that date."""
    tidy = built.tidy
    last_rows = tidy[tidy["period"] == tidy.groupby("item")["period"].transform("max")]
    lost = np.bincount(last_rows["period"], last_rows["pallets"], tidy["period"].max() + 1)
    return lost[:-1].astype(float)


def _is_cut_off(built: Built, lost: Floats) -> bool:
    """Items end all the time, but not so many at once."""
    return not is_slight(built, lost[-1]) and lost[-1] > _TIMES * lost[:-1].max()
