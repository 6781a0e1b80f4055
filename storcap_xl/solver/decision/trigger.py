"""At what stock to order, and how soon space could run out if the growth is not as planned."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import Pricing

# Both are those of the 12-month peak in long series of real stock.
USUAL_GROWTH, USUAL_SPREAD = 0.025, 0.085
_LIKELY_ENOUGH = 0.1  # the chance of having run out from which one should be ready to lease
_LOW_SEASON = 0.95  # the share of the time for which stock is above the band's lower edge


def spread_of(totals: Floats, periods_a_year: float | None) -> float:
    """How far the peak strays in a year: 0.015 + half the RMS of ln(stock / stock a year before).

    >>> round(spread_of(np.array([100.0, 100, 122, 122]), 2), 3)
    0.114
    """
    year = round(periods_a_year or 0)
    if not year or len(totals) < 2 * year:
        return USUAL_SPREAD
    logs = np.log(np.maximum(totals, 1))
    return 0.015 + 0.5 * math.sqrt(((logs[year:] - logs[:-year]) ** 2).mean())


@frozen
class Watch:
    """The arrays have an entry a month, and are in pallets."""

    peak: float  # today's 12-month peak
    trigger: int | None  # order when the peak passes it
    earliest_month: int | None
    chance: float  # of running out within the plan
    planned: Floats  # the peak
    high: Floats  # the peak passes it one time in ten
    low: Floats  # the same for the low season, downward


def watch(options: Options, spread: float = USUAL_SPREAD) -> Watch:
    """F(t) is the running maximum of Φ((ln(P/E) + r·t) / sqrt(s²·t + ((r − ln 1.025)·t)²))."""
    pricing = options.pricing
    timeline, peak = pricing.timeline, pricing.timeline.peak_today
    years, rise = timeline.months / 12, _rise(pricing)
    deviation = np.sqrt(spread**2 * years + (rise - math.log1p(USUAL_GROWTH) * years) ** 2)
    gap = _log(peak) - _log(pricing.space.usable) + rise
    chance = np.maximum.accumulate(ndtr(gap / deviation))
    is_likely = chance >= _LIKELY_ENOUGH
    widening = np.exp(-ndtri(_LIKELY_ENOUGH) * deviation)
    return Watch(
        peak=peak,
        trigger=_trigger(options, rise),
        earliest_month=int(is_likely.argmax()) + 1 if is_likely.any() else None,
        chance=float(chance[-1]),
        planned=timeline.peaks(),
        high=peak * np.exp(rise) * widening,
        low=np.minimum(timeline.level(_LOW_SEASON), timeline.peaks()) / widening,
    )


def _log(pallets: float | Floats) -> Floats:
    """Of a stock or a building that may be empty."""
    return np.log(np.maximum(pallets, 1e-3))


def _rise(pricing: Pricing) -> Floats:
    """r·t for each month. Where the stock follows demand or a forecast, it is the plan's own rise."""
    allowances, timeline = pricing.brief.allowances, pricing.timeline
    if allowances.is_steady:
        return math.log1p(allowances.growth) * timeline.months / 12
    return _log(timeline.peaks()) - _log(timeline.peak_today)


def _trigger(options: Options, rise: Floats) -> int | None:
    """Under a limit it is E / (1 + g)^(build years). Where cost calls sooner, it is the peak by then."""
    pricing, steps = options.pricing, options.recommended.course.extensions
    build_time, end = pricing.extending.build_time, len(rise)
    full = next((month for month in options.lease.short_months), end + 1)
    if steps and (steps[0].month < full or not pricing.brief.prices.has_limit):
        return round(float(pricing.timeline.peaks()[steps[0].order_month - 1]))
    if not pricing.brief.prices.has_limit:
        return None
    # At the pace of the months before the positions are full.
    last = min(max(full, build_time + 1), end)
    first = max(last - max(build_time, 1), 0)
    a_month = (rise[last - 1] - (rise[first - 1] if first else 0)) / (last - first)
    return round(pricing.space.usable / math.exp(max(a_month, 0) * build_time))
