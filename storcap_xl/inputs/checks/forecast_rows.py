"""A forecast's rows make up whole months, each of them once."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.grouping import combined, first_repeat
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.table import Kind
from storcap_xl.results.year_month import EPOCH


def check(built: Built) -> Iterator[Finding]:
    dates, counted, sheet = built.facts.forecast_dates, built.facts.counted, built.sources.main
    if dates is None or counted is None:
        return
    table = sheet.table
    if not dates.dated:
        others = sheet.having("site", "lot", "zone") + sheet.unused(Kind.WORDS)
        codes = [table.codes(column)[counted.rows] for column in others]
        if pair := first_repeat(combined(counted.items, counted.periods, *codes)):
            first, second = (table.line(counted.rows[place]) for place in pair)
            fact = f"{first} and {second} are for one item and month, and the months have no year."
            advice = "Add a column 'year', or add up the rows of each month."
            yield Finding(doubt=Doubt(fact, advice=advice))
    elif dates.noun in ("day", "week") and not sheet.measure(sheet.columns["demand"]).period:
        yield from _uneven_months(dates)


def _uneven_months(dates: Periods) -> Iterator[Finding]:
    first, last = np.datetime64(EPOCH, "D") + dates.keys[[0, -1]].astype("timedelta64[D]")
    step = np.timedelta64(int(dates.step) or 1, "D")
    is_whole = _month(first - step) != _month(first) and _month(last + step) != _month(last)
    if dates.noun == "week" or not is_whole:
        why = "some months have four weeks and some five"
        if not is_whole:
            why = "its first or its last month is only partly there, and so too low"
        yield Finding(
            f"The forecast's {dates.noun}s were added up by calendar month, and {why}. To even "
            f"that out, give the demand the unit (per {dates.noun})."
        )


def _month(day: np.datetime64) -> np.datetime64:
    return day.astype("datetime64[M]")
