"""A forecast's rows make up whole months, each of them once."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.telling_apart import both_lines, first_twins
from storcap_xl.inputs.doubts import By, Doubt
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.table import Kind
from storcap_xl.results.year_month import EPOCH


def check(built: Built) -> Iterator[Finding]:
    dates, sheet = built.facts.forecast_dates, built.sources.main
    if dates is None:
        return
    if not dates.dated:
        rows = built.tidy["row"]
        words = {f"words {c}": sheet.table.codes(c)[rows] for c in sheet.unused(Kind.WORDS)}
        if twins := first_twins(sheet, built.tidy.assign(**words)):
            fact = f"{both_lines(sheet, twins)} are for one item and month, which has no year."
            yield Finding(Doubt(fact, advice="Add a column 'year', or add up each month's rows."))
    elif sheet.measure(column := sheet.columns["demand"]).period:
        return
    elif dates.noun in ("day", "week"):
        yield from _uneven_months(sheet, dates)
    elif dates.noun in ("quarter", "year"):
        answers = [
            sheet.answer(f"It is for a {noun}", "demand", column, unit=f"a {noun}")
            for noun in (dates.noun, "month")
        ]
        question = f"the forecast's dates are a {dates.noun} apart. What is each figure for?"
        yield Finding(Doubt(question, answers))


def _uneven_months(sheet: Sheet, dates: Periods) -> Iterator[Finding]:
    first, last = np.datetime64(EPOCH, "D") + dates.keys[[0, -1]].astype("timedelta64[D]")
    step = np.timedelta64(int(dates.step) or 1, "D")
    is_whole = _month(first - step) != _month(first) and _month(last + step) != _month(last)
    if dates.noun == "day" and is_whole:
        return
    why = "some have four weeks and some five" if is_whole else "one is only partly there"
    if sheet.is_given("demand"):
        yield Finding(premise=f"The forecast was added up by calendar month, though {why}.")
        return
    column, noun = sheet.columns["demand"], dates.noun
    as_rates = f"Each is a rate a {noun}, and a month has their mean"
    answers = [
        sheet.answer(as_rates, "demand", column, unit=f"a {noun}"),
        sheet.answer("They add up by calendar month", "demand", column),
    ]
    question = f"how do the forecast's {noun}s make months? Of those, {why}."
    yield Finding(Doubt(question, answers, settled_by=By.WEIGHT))


def _month(day: np.datetime64) -> np.datetime64:
    return day.astype("datetime64[M]")
