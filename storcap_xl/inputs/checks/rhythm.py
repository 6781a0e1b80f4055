"""A history's dates keep to one rhythm."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.joining import whether_quiet
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import Finding, Verdict, is_slight, whether_real
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.inputs.roles import QUIET, REAL
from storcap_xl.solver.arrays import Floats

_WEEK, _MONTH, _YEAR = 7, 31, 365.25  # days
_USUAL = 0.9  # the share of the steps from date to date that are no hole
_FEWEST_STEPS = 5  # beside a hole, that show a rhythm which it breaks
_TIMES_FOR_LEVELS, _TIMES_FOR_MOVES = 2.5, 4  # the usual step, to which counts keep more closely


def holes(built: Built) -> Iterator[Finding]:
    """Where a stretch has no rows, the peak may lie there, or movements may be missing."""
    data, are_levels = built.data, built.are_levels
    if not isinstance(data, StockHistory) or len(periods := data.reported) < 3:
        return
    days = periods.axis()
    if not periods.dated:  # periods of unknown length are taken for weeks
        days = days * (data.periods.days_each or _WEEK * data.periods.step) / data.periods.step
    steps, asked = np.diff(days), []
    # A mistyped year, or an order of day and year that changes, would be years of stock.
    if periods.dated and not are_levels and steps.max() > max(_YEAR + 1, 10 * _usual(steps, 0.5)):
        fact = f"no row has a date between {_ends(periods, int(steps.argmax()), 'and')}."
        advice = "Mend the dates on one side of that gap, or export only the rows after it."
        yield Finding(Doubt(fact, advice=advice), verdict=Verdict.UNLIKELY)
    usual, times = _usual(steps, _USUAL), _TIMES_FOR_LEVELS if are_levels else _TIMES_FOR_MOVES
    for place in np.flatnonzero(steps > max(times * usual, _WEEK)).tolist():
        dates, has_rhythm = _ends(periods, place, "to"), len(steps) > _FEWEST_STEPS
        is_quiet = built.sources.mapping.said_of(dates, QUIET) or _is_yearly(days, place, usual)
        if is_quiet or (are_levels and not has_rhythm):
            what = "the stock is taken to be no higher" if are_levels else "nothing moved"
            yield Finding(premise=f"From {dates}, where there are no rows, {what}.")
        elif has_rhythm and (steps[place] > _MONTH or _may_hide_the_peak(built, data, place)):
            asked.append(dates)
        elif not are_levels:
            yield Finding(to_confirm=f"it has no rows from {dates}")
    if (asked := asked[:MOST_ANSWERS]) and not _balances_run_on(built):
        yield Finding(whether_quiet(built.kind, f"there are no rows from {listed(asked)}.", asked))


def _usual(steps: Floats, share: float) -> float:
    return float(np.sort(steps)[int(share * (len(steps) - 1))])


def _ends(periods: Periods, place: int, link: str) -> str:
    return f" {link} ".join(periods.label(key // 1) for key in periods.keys[place : place + 2])


def _is_yearly(days: Floats, place: int, usual: float) -> bool:
    """Whether the history spans that season twice, and never has a row in it, as when shut."""
    start, end = days[place] + usual, days[place + 1] - usual
    recurs = days[0] <= start - _YEAR or end + _YEAR <= days[-1]
    return bool(recurs and ((days - start) % _YEAR >= end - start).all())


def _may_hide_the_peak(built: Built, data: StockHistory, place: int) -> bool:
    """If the stock rose for half of a short hole as fast as it ever has. Changes cannot tell."""
    if not built.are_levels:
        return False
    totals, keys = data.history.totals, data.periods.keys
    half = min(int((keys[place + 1] - keys[place]) / data.periods.step / 2), len(totals) - 1) or 1
    highest = totals[place : place + 2].max() + (totals[half:] - totals[:-half]).max()
    return not is_slight(built, highest - built.peak)


def _balances_run_on(built: Built) -> bool:
    """Where each balance follows from the one before it, no movement is missing."""
    chain = built.facts.chain
    return chain is not None and bool(chain.checked.any()) and not chain.differs.any()


def changes(built: Built) -> Iterator[Finding]:
    """Each count of the stock weighs the same, so none may stand for far more time than another."""
    data = built.data
    if not isinstance(data, StockHistory) or not data.periods.change_of_step:
        return
    (early, was), (late, then) = (
        (data.periods.label(data.periods.keys[place] // 1), days)
        for place, days in data.periods.change_of_step
    )
    dates = f"{early} to {late}"
    fact = f"the days between counts are {was:.3g} around {early}, and {then:.3g} around {late}"
    if built.sources.mapping.said_of(dates, REAL):
        yield Finding(premise=f"Each count weighs the same, though {fact}.")
        return
    question = f"{fact}. The time with more counts would weigh more than it should."
    advice = "It is better to keep one rhythm throughout, such as each week's last count."
    yield whether_real(dates, question, "Each count may weigh the same", advice)
