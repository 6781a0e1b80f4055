"""A column or a row of periods, with their meaning decided for all of them together."""

import calendar
import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, shown, text_of
from storcap_xl.inputs.dates import (
    SERIALS,
    UNIX_TIMES,
    Unit,
    counted_period,
    meanings,
    month_key,
    serial,
    week_key,
)
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.results.year_month import EPOCH
from storcap_xl.solver.arrays import Floats

_DAYS_IN = {"day": 1, "week": 7, "month": 30.44, "quarter": 91.31, "year": 365.25}
# Runs of so many steps differ in rhythm if one's are so many times as long. Holidays make short runs.
_RHYTHMS = ((6, 4), (20, 2))
_FIRST = {"dmy": "day", "mdy": "month", "ymd": "year"}


@frozen
class Periods:
    keys: Floats  # NaN for a cell that is no period
    unit: Unit
    hint: str = ""  # what plain numbers count, such as "week", where that is known
    last_week: float = 0  # of the first year, where plain weeks are counted on into a second

    def __len__(self) -> int:
        return len(self.keys)

    def at(self, keys: Floats) -> "Periods":
        return replace(self, keys=keys)

    @property
    def tick(self) -> int:
        """From one period's key to the next one's, in a full calendar."""
        return {Unit.WEEK: 7, Unit.QUARTER: 3}.get(self.unit, 1)

    @cached_property
    def step(self) -> float:
        """The usual distance between sorted keys."""
        return float(np.median(np.diff(self.keys))) if len(self) > 1 else self.tick

    @cached_property
    def change_of_step(self) -> list[tuple[int, float]]:
        """Where counts change their rhythm: a place on each side, with the days between them there."""
        days = np.diff(self.axis()) if self.dated else np.zeros(0)
        for count, times in _RHYTHMS:
            if len(days) > count:
                usual = np.median(np.lib.stride_tricks.sliding_window_view(days, count), axis=1)
                if usual.max() >= times * usual.min() > 0:
                    places = sorted([int(usual.argmin()), int(usual.argmax())])
                    return [(place + count // 2, float(usual[place])) for place in places]
        return []

    @property
    def days_each(self) -> float | None:
        if self.unit is Unit.NUMBER:
            days = _DAYS_IN.get(self.hint)
            return days and days * self.step
        return self.step * (1 if self.unit in (Unit.DAY, Unit.WEEK) else _DAYS_IN["month"])

    @property
    def noun(self) -> str:
        days = 0 if self.change_of_step else self.days_each or 0
        return next(
            (word for word, size in _DAYS_IN.items() if abs(days / size - 1) < 0.1), "period"
        )

    @property
    def dated(self) -> bool:
        return self.unit not in (Unit.NUMBER, Unit.MONTH_NAME)

    def axis(self) -> Floats:
        """Spreadsheet dates where there are dates, and plain numbers elsewhere."""
        if self.unit in (Unit.MONTH, Unit.QUARTER):
            return np.array(
                [serial(dt.datetime(int(k // 12), int(k % 12) + 1, 1)) for k in self.keys]
            )
        return self.keys + (self.unit is Unit.MONTH_NAME)

    def label(self, key: float) -> str:
        if self.unit in (Unit.DAY, Unit.WEEK):
            return text_of(EPOCH + dt.timedelta(seconds=round(key * 86400)))
        if key > self.last_week > 0:
            return f"week {key - self.last_week:g} (year 2)"
        if self.unit is Unit.NUMBER:
            return f"{self.hint or 'period'} {key:.12g}"
        month = calendar.month_abbr[int(key % 12) + 1]
        return f"{month} {int(key // 12)}" if self.dated else month


def read_periods(cells: Sequence[Cell], date_order: str | None, hint: str = "") -> Periods:
    """Cells in another unit than most of them are no periods."""
    found = [meanings(cell) for cell in cells]
    units = Counter(meaning[0] for meaning in found if meaning)
    if Unit.DAY in units:  # a date that lost its format is still a date
        found = [
            (Unit.DAY, m[1])
            if m and m[0] is Unit.NUMBER and SERIALS[0] < m[1][""] < SERIALS[1]
            else m
            for m in found
        ]
        units = Counter(meaning[0] for meaning in found if meaning)
    unit = units.most_common(1)[0][0] if units else Unit.NUMBER
    options = [meaning[1] if meaning and meaning[0] is unit else {} for meaning in found]
    order = _order(cells, options, date_order)
    keys = np.array([keys.get("", keys.get(order, np.nan)) for keys in options], dtype=np.float64)
    known = ~np.isnan(keys)
    if unit is Unit.NUMBER and known.any():
        unit, keys[known] = _coded_dates(keys[known], hint)
        hint = hint or counted_period(cells[int(known.argmax())])
        if unit is Unit.NUMBER and hint == "week" and (counted_on := _over_new_year(keys)):
            return counted_on
    elif unit is Unit.MONTH_NAME:
        turns = np.append(0, np.diff(keys[known]) < 0).cumsum()
        # July to June runs into the next year; any other order is the calendar's.
        if (np.diff(keys[known]) % 12 == 1).all():
            keys[known] += 12 * turns
    elif unit is Unit.MONTH and np.ptp(keys[known]) > 12 * (known.sum() + 1):
        raise InputError(
            f"dates such as {shown(cells[int(known.argmax())])} lack a day or a year. Write them in full"
        )
    return Periods(keys, unit, hint)


def _over_new_year(weeks: Floats) -> Periods | None:
    """Weeks such as 51, 52, 1 and 2, in that order or the reverse, with the later ones counted on."""
    known = weeks[~np.isnan(weeks)]
    steps = np.diff(known)
    turns = np.flatnonzero(np.abs(steps) >= 48)
    if len(turns) != 1 or len(steps) < 2 or known.min() < 1 or known.max() > 53:
        return None
    if (np.delete(steps, turns) * steps[turns[0]] >= 0).any():
        return None
    old_year = known[: turns[0] + 1] if steps[turns[0]] < 0 else known[turns[0] + 1 :]
    last = max(known.max(), 52)
    return Periods(np.where(weeks < old_year.min(), weeks + last, weeks), Unit.NUMBER, "week", last)


def _coded_dates(numbers: Floats, hint: str) -> tuple[Unit, Floats]:
    """Plain numbers that are all serials, all Unix times, or all like 20240131, 202401 or 202452."""
    if SERIALS[0] < numbers.min() and numbers.max() < SERIALS[1]:
        return Unit.DAY, numbers
    for ticks in (1, 1000):  # in a second
        seconds = numbers / ticks
        if UNIX_TIMES[0] < seconds.min() and seconds.max() < UNIX_TIMES[1]:
            return Unit.DAY, serial(dt.datetime(1970, 1, 1)) + seconds / 86400
    codes: list[tuple[Unit, int, Callable[[str], float]]] = [
        (Unit.DAY, 8, lambda text: serial(dt.datetime.strptime(text, "%Y%m%d"))),
        (Unit.MONTH, 6, lambda text: month_key(text[:4], text[4:])),
        (Unit.WEEK, 6, lambda text: week_key(text[:4], text[4:])),
    ]
    texts = [text_of(number) for number in numbers.tolist()]
    for unit, length, read in codes:
        fits = all(len(text) == length and re.match("19|20", text) for text in texts)
        if fits and not (unit is Unit.MONTH and hint == "week"):
            try:
                return unit, np.array([read(text) for text in texts], dtype=np.float64)
            except ValueError:
                continue
    return Unit.NUMBER, numbers


def _order(cells: Sequence[Cell], options: list[dict[str, float]], given: str | None) -> str:
    """The order of day, month and year that fits the most cells."""
    open_ = [
        (cell, keys) for cell, keys in zip(cells, options, strict=True) if keys and "" not in keys
    ]
    if not open_:
        return ""
    days = [cell.day for cell in cells if isinstance(cell, dt.datetime)]
    if (
        len(days) > 1
        and max(days) <= 12
        and all(len(keys) == 1 or "ymd" in keys for _, keys in open_)
    ):
        raise InputError(
            f"some dates are text, such as {shown(open_[0][0])}, and the spreadsheet has probably "
            "swapped day and month in the others. Import the original file again, or size it directly"
        )
    if given:
        return given
    fits = Counter(order for _, keys in open_ for order in keys)
    best = {
        order: [keys[order] for _, keys in open_ if order in keys]
        for order in fits
        if fits[order] == max(fits.values())
    }
    if "ymd" in best and len(best) > 1:
        # 24-01-05: reading days as years spreads dates over decades.
        tightest = min(max(keys) - min(keys) for keys in best.values())
        best = {
            order: keys
            for order, keys in best.items()
            if max(keys) - min(keys) <= max(2 * tightest, 400)
        }
    first, *others = best.values()
    if any(keys != first for keys in others):
        example = next(cell for cell, keys in open_ if len({keys.get(order) for order in best}) > 1)
        likeliest = sorted(best, key=lambda order: np.ptp(best[order]))
        answers = [
            Answer(
                f"The {_FIRST[order]} comes first",
                [("date_order", order)],
                f"the dates then span {np.ptp(best[order]) + 1:,.0f} days",
            )
            for order in likeliest
        ]
        question = (
            f"which comes first in dates such as {shown(example)}? No date in the file shows it."
        )
        raise Unclear(Doubt(question, answers, settled_by=By.PROOF))
    return next(iter(best))


def split_period(header: Cell) -> tuple[str, Cell] | None:
    """A header as a pattern and the period that its star stands for; None if it has no period.

    >>> split_period("Demand Jan 2027"), split_period("2027-01"), split_period("Notes")
    (('Demand *', 'Jan 2027'), ('*', '2027-01'), None)
    """
    if meanings(header):
        return "*", header
    words = header[:200].replace("_", " ").split() if isinstance(header, str) else []
    for length in (3, 2, 1):
        for start in range(len(words) - length + 1):
            period = " ".join(words[start : start + length])
            if meanings(period):
                return " ".join([*words[:start], "*", *words[start + length :]]), period
    return None
