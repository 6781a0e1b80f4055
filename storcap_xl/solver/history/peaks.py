"""Peaks of some weeks that come back every year, which a smooth season would miss.

They are taken out of the stock before it is fitted, and put back into the forecast.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.history.forecast import Forecast

_FEWEST_A_YEAR = 11.5  # periods: in quarters, no peak is sharp
_FEWEST_YEARS, _MOST_YEARS = 1.25, 5
_LEAST_LIKENESS = 0.6  # the correlation of the sharp part with itself a year later
_STANDS_OUT = 4  # times the usual scatter about the running median
# Of the usual stock. Month by month the smooth season follows a lower peak, and does it better.
_LEAST_HEIGHT, _LEAST_HEIGHT_BY_MONTH = 0.05, 0.2
_SD_FROM_MEDIAN = 1.4826  # for a normal scatter, from its median size
_MARGIN = 0.5  # in standard deviations of the forecast
_MOST_GROWTH = 2  # that a past peak is credited with


@dataclass(frozen=True, eq=False)
class YearlyPeaks:
    """Each past period's pallets that belong to a yearly peak, and the stock beneath them."""

    heights: Floats
    beneath: Floats
    periods_a_year: float

    def added_to(self, smooth: Forecast, steps: Ints) -> Forecast:
        """The coming peak is like that of any past year, grown as the stock beneath it has."""
        count, a_year = len(self.heights), self.periods_a_year
        years = np.arange(min(math.ceil(count / a_year), _MOST_YEARS))[:, None]
        years_back = np.ceil((steps - 0.5) / a_year) + years
        past = count - 1 + steps - np.rint(years_back * a_year).astype(np.int64)
        latest = np.minimum(past[0], count - 1)
        past = np.where(past >= 0, np.minimum(past, count - 1), latest)
        growth = np.clip(smooth.means / np.maximum(self.beneath[past], 1), 1, _MOST_GROWTH)
        peaks = self.heights[past] * growth
        # A building that just misses a peak is short all through it, so a peak is taken a little high.
        peaks += np.where(peaks > 0, _MARGIN * smooth.scales, 0)
        return replace(
            smooth,
            weights=np.full(len(years), 1 / len(years)),
            means=smooth.means + peaks,
            scales=np.repeat(smooth.scales, len(years), axis=0),
            has_peaks=True,
            at=lambda others: self.added_to(smooth.at(others), others),
        )


def yearly_peaks(totals: Floats, periods_a_year: float) -> YearlyPeaks | None:
    """What a running median of four months misses, where it stands out and is back a year later.

    >>> year = [100] * 46 + [140] * 4 + [100] * 2
    >>> float(yearly_peaks(np.array(year * 2, dtype=float), 52).heights.sum())
    320.0
    """
    year = round(periods_a_year)
    if periods_a_year < _FEWEST_A_YEAR or len(totals) < _FEWEST_YEARS * year:
        return None
    beneath = _running_median(totals, year // 3 | 1)
    sharp = totals - beneath
    later, earlier = sharp[year:] - sharp[year:].mean(), sharp[:-year] - sharp[:-year].mean()
    if later @ earlier <= _LEAST_LIKENESS * math.sqrt((later @ later) * (earlier @ earlier)):
        return None
    scatter = _SD_FROM_MEDIAN * float(np.median(np.abs(sharp)))
    least_height = _LEAST_HEIGHT if year >= 26 else _LEAST_HEIGHT_BY_MONTH
    stands_out = sharp > max(_STANDS_OUT * scatter, least_height * float(totals.mean()))
    if not (stands_out[year:] & stands_out[:-year]).any():
        return None
    # A peak lifts the median around it, so the stock beneath is bridged from both its sides.
    times = np.arange(len(totals))
    beneath = np.interp(times, times[~stands_out], totals[~stands_out])
    beneath = np.where(stands_out, _running_median(beneath, year // 12 | 1), totals)
    return YearlyPeaks(np.maximum(totals - beneath, 0), beneath, periods_a_year)


def _running_median(totals: Floats, width: int) -> Floats:
    """Near either end it is that of the first or last whole window, so that a peak there stands out."""
    medians = np.median(sliding_window_view(totals, width), axis=1)
    return np.pad(medians, width // 2, mode="edge")
