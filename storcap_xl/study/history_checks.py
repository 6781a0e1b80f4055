"""Signs that a history is on the move, or has holes."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.periods import Periods
from storcap_xl.solver.arrays import Flags, Floats, Ints

_ALIKE = 1.15  # two levels of stock that differ by a smaller factor
_SUNDAY = 1  # of a serial date, modulo 7


def _change(totals: Floats) -> float:
    """How far a straight line moves over the history; 0 unless by over three standard errors."""
    if len(totals) < 6:
        return 0
    time = np.linspace(-0.5, 0.5, len(totals))
    change = time @ totals / (time @ time)
    error = np.sqrt((totals - totals.mean() - change * time).var(ddof=2) / (time @ time))
    return float(change) if abs(change) > max(3 * error, 1e-9 * totals.mean()) else 0


def rise_a_period(totals: Floats, periods_a_year: float | None) -> float:
    """The trend, as a share of today's level. Past a year and a quarter, like seasons are compared."""
    change = _change(totals)
    year = round(periods_a_year or 0)
    if year and len(totals) >= 1.25 * year:
        on_the_year = (totals[year:] - totals[:-year])[-2 * year :]
        is_sure = on_the_year.mean() > 3 * on_the_year.std() / np.sqrt(len(on_the_year))
        rise = float(on_the_year.mean()) / year if is_sure else 0
        return rise / max(float(totals[-year:].mean()) + rise * year / 2, 1)
    return change / max(len(totals) - 1, 1) / max(float(totals.mean()) + change / 2, 1)


def gaps(data: StockHistory) -> list[str]:
    """Each stretch that has no rows, from its first date to its last."""
    periods, keys = data.reported, data.reported.keys
    longest = 1.6 * periods.step
    if len(periods) < len(data.periods):  # movements pause for holidays
        longest = max(5 * periods.step, 7 * (periods.unit is Unit.DAY))
    elif periods.unit is Unit.DAY and periods.step == 1 and (keys // 1 % 7 != _SUNDAY).all():
        longest = 4
    return [
        f"{periods.label(keys[i])} to {periods.label(keys[i + 1])}"
        for i in np.flatnonzero(np.diff(keys) > longest)
    ]


def dips(totals: Floats, periods: Periods) -> Ints:
    """A quarter below the periods around it, and far beyond the usual step between periods."""
    if len(totals) < 7:
        return np.arange(0)
    around = np.median(sliding_window_view(np.pad(totals, 4, mode="reflect"), 9), axis=1)
    usual_step = np.median(np.abs(np.diff(totals)))
    is_low = around - totals > np.maximum(around / 4, 5 * usual_step)
    is_a_season = _comes_every_year(totals, periods) | _is_off_season(totals, around, is_low)
    return np.flatnonzero(is_low & ~is_a_season)


def _is_off_season(totals: Floats, around: Floats, is_low: Flags) -> Flags:
    """Low periods at either end of the history, at a level that the stock has held for long."""
    at_an_end = np.logical_and.accumulate(is_low) | np.logical_and.accumulate(is_low[::-1])[::-1]
    periods_as_low = np.searchsorted(np.sort(around), _ALIKE * totals, side="right")
    return at_an_end & (periods_as_low >= len(totals) / 4)


def _comes_every_year(totals: Floats, periods: Periods) -> Flags:
    """Periods whose stock was much the same a year before or after, give or take a period."""
    found = np.zeros(len(totals), dtype=bool)
    if periods.days_each is None:
        return found
    keys, year = periods.keys, 365.25 / periods.days_each * periods.step
    for then in (keys - year, keys + year):
        after = np.searchsorted(keys, then)
        for other in np.clip([after - 1, after], 0, len(keys) - 1):
            is_near = np.abs(keys[other] - then) <= periods.step
            is_alike = (totals[other] <= _ALIKE * totals) & (totals <= _ALIKE * totals[other])
            found |= is_near & is_alike
    return found
