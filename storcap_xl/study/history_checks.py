"""Signs that a history is too short, is on the move, or has holes."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.periods import Periods
from storcap_xl.results.wording import counted, percent
from storcap_xl.solver.arrays import Floats

_YEAR = 360  # so that 52 weekly counts make one
_SUNDAY = 1  # of a serial date, modulo 7


def history_warnings(data: StockHistory) -> list[str]:
    totals = data.history.totals
    found = (_trend(totals), _brevity(data.periods), _gaps(data), _dips(totals, data.periods))
    return [warning for warning in found if warning]


def _trend(totals: Floats) -> str:
    """A straight line that moves by over 5% of the mean, and by over three standard errors."""
    if len(totals) < 6:
        return ""
    time = np.linspace(-0.5, 0.5, len(totals))
    change = time @ totals / (time @ time)
    error = np.sqrt((totals - totals.mean() - change * time).var(ddof=2) / (time @ time))
    if abs(change) <= max(0.05 * totals.mean(), 3 * error):
        return ""
    way, effect = ("rose", "understates") if change > 0 else ("fell", "may overstate")
    return (
        f"Stock has a trend: it {way} by {percent(abs(change) / totals.mean())} of its mean over the "
        f"history, so a capacity that only looks back {effect} what is needed."
    )


def _brevity(periods: Periods) -> str:
    length = counted(len(periods), periods.noun)
    if periods.days_each is None:
        if len(periods) >= _YEAR:
            return ""
        return (
            f"The history has {length} and no dates. If that is less than a year, it may miss the "
            "peak season."
        )
    if (np.ptp(periods.keys) / periods.step + 1) * periods.days_each >= _YEAR:
        return ""
    return f"The history covers less than a year ({length}), so it may miss the peak season."


def _gaps(data: StockHistory) -> str:
    periods, keys = data.reported, data.reported.keys
    longest = 1.6 * periods.step
    if data.reported is not data.periods:  # movements pause for holidays
        longest = max(5 * periods.step, 7 * (periods.unit is Unit.DAY))
    elif periods.unit is Unit.DAY and periods.step == 1 and (keys // 1 % 7 != _SUNDAY).all():
        longest = 4
    gaps = [
        f"{periods.label(keys[i])} to {periods.label(keys[i + 1])}"
        for i in np.flatnonzero(np.diff(keys) > longest)
    ]
    if not gaps:
        return ""
    return f"The history has gaps that may be missing data: nothing from {listed(gaps, 6)}."


def _dips(totals: Floats, periods: Periods) -> str:
    """A quarter below the periods around it, and far beyond the usual step between periods."""
    if len(totals) < 7:
        return ""
    around = np.median(sliding_window_view(np.pad(totals, 4, mode="reflect"), 9), axis=1)
    usual_step = np.median(np.abs(np.diff(totals)))
    dips = np.flatnonzero(around - totals > np.maximum(around / 4, 5 * usual_step))
    if not len(dips):
        return ""
    return (
        f"Stock dips suddenly on {listed([periods.label(key) for key in periods.keys[dips]], 6)}. That "
        "looks like missing data, which distorts the look-ahead. Complete or delete those periods."
    )
