"""One cell as a period, in every way that it can be meant."""

import datetime as dt
import re
from collections.abc import Callable
from enum import Enum

from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.month_names import month_number
from storcap_xl.results.year_month import EPOCH

SERIALS = (25_000, 75_000)  # plain numbers that may be such dates: 1968 to 2105
UNIX_TIMES = (1e9, 2e9)  # in seconds: 2001 to 2033. Above them, 2026013109 may be a date and hour


class Unit(Enum):
    """A key is a spreadsheet serial for days and weeks, and 12·year + month − 1 for months."""

    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    MONTH_NAME = "month without a year"
    NUMBER = "period"


# The unit, and the key under each order of day, month and year that fits; "" where all agree.
Meanings = tuple[Unit, dict[str, float]]

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FILLERS = {
    "st",
    "nd",
    "rd",
    "th",
    "of",
    "de",
    "년",
    "월",
    "일",
    "年",
    "月",
    "日",
    *_WEEKDAYS,
    *(d[:3] for d in _WEEKDAYS),
}
_WEEK_WORDS = {"w", "wk", "week", "kw", "cw", "semana", "semaine", "woche", "주", "주차"}
_COUNTER_WORDS = _WEEK_WORDS | {"d", "day", "m", "month", "p", "period", "t", "q"}
_TIME = re.compile(
    r"[t\s,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?"
    # The zone is passed over: a day is the warehouse's own, as the export wrote it.
    r"\s*(?:z|utc|gmt)?\s*(?:[+-]\d\d?(?::?\d\d)?)?\s*(?:utc|[a-z]{2,3}t)?$"
)
# What "Week 9" counts. A single letter is too unsure to say.
_COUNTED = {"day": "day", "month": "month"} | dict.fromkeys(_WEEK_WORDS - {"w", "cw"}, "week")


def serial(moment: dt.datetime) -> float:
    return (moment - EPOCH) / dt.timedelta(days=1)


def meanings(cell: Cell) -> Meanings | None:
    if isinstance(cell, dt.datetime):
        return Unit.DAY, {"": serial(cell)}
    if isinstance(cell, float):
        return (Unit.NUMBER, {"": cell}) if abs(cell) < 1000 * UNIX_TIMES[1] else None
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    text, time_of_day = cell.casefold(), 0.0
    if re.fullmatch(r"-?1?\d{1,12}(\.0*)?|(\d{5}|1\d{9})[.,]\d+", text, re.ASCII):
        return Unit.NUMBER, {"": float(text.replace(",", "."))}
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4] == "pm") if time[4] else int(time[1])
        text, time_of_day = (
            text[: time.start()],
            (hour + int(time[2]) / 60 + int(time[3] or 0) / 3600) / 24,
        )
    if ":" in text:  # a time of day alone
        return None
    if korean_month := re.fullmatch(r"(0?[1-9]|1[0-2]) ?[월月]", text):
        return Unit.MONTH_NAME, {"": int(korean_month[1]) - 1.0}
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLERS]
    found = _of_tokens(re.findall(r"[0-9]+", text), words)
    if not found or not found[1]:
        return None
    return found[0], {order: key + time_of_day for order, key in found[1].items()}


def _year(digits: str) -> int:
    if len(digits) == 2:
        return int(digits) + (2000 if int(digits) < 70 else 1900)
    if not 1900 <= int(digits) < 2200:
        raise ValueError(digits)
    return int(digits)


def _day(year: str, month: str | int, day: str) -> float:
    return serial(dt.datetime(_year(year), int(month), int(day)))


def month_key(year: str, month: str | int) -> float:
    if not 1 <= int(month) <= 12:
        raise ValueError(month)
    return 12 * _year(year) + int(month) - 1


def week_key(year: str, week: str) -> float:
    """The week's Monday. A spreadsheet's week 53, which ISO lacks, is the Sunday before week 1."""
    if int(week) == 53 and not has_week_53(_year(year)):
        return serial(dt.datetime.fromisocalendar(_year(year) + 1, 1, 1)) - 1
    return serial(dt.datetime.fromisocalendar(_year(year), int(week), 1))


def has_week_53(year: int) -> bool:
    return dt.date(year, 12, 28).isocalendar().week == 53


def counted_period(cell: Cell) -> str:
    """The week of "Week 9"; empty for a cell that does not say what it counts."""
    words = re.findall(r"[^\W\d_]+", cell.casefold()) if isinstance(cell, str) else []
    return next((_COUNTED[word] for word in words if word in _COUNTED), "")


def _valid(**readings: Callable[[], float]) -> dict[str, float]:
    keys = {}
    for order, read in readings.items():
        try:
            keys[order.removeprefix("any")] = read()
        except (ValueError, OverflowError):
            continue
    return keys


def _of_tokens(numbers: list[str], words: list[str]) -> Meanings | None:
    if len(words) > 1 or len(numbers) > 3:
        return None
    word = words[0] if words else ""
    month = month_number(word)
    if len(numbers) == 3 and not word:
        a, b, c = numbers
        if len(a) == 4:
            return Unit.DAY, _valid(any=lambda: _day(a, b, c))
        return Unit.DAY, _valid(
            dmy=lambda: _day(c, b, a), mdy=lambda: _day(c, a, b), ymd=lambda: _day(a, b, c)
        )
    if len(numbers) == 2:
        part, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        if month:
            return Unit.DAY, _valid(any=lambda: _day(year, month, part))
        if word in _WEEK_WORDS:
            return Unit.WEEK, _valid(any=lambda: week_key(year, part))
        if word == "q":
            return Unit.QUARTER, _valid(any=lambda: month_key(year, 3 * int(part) - 2))
        if word in ("", "m") and len(year) == 4:
            return Unit.MONTH, _valid(any=lambda: month_key(year, part))
    if len(numbers) == 1 and month:
        return Unit.MONTH, _valid(any=lambda: month_key(numbers[0], month))
    if len(numbers) == 1 and word in _COUNTER_WORDS and len(numbers[0]) < 10:
        return Unit.NUMBER, {"": float(numbers[0])}
    return (Unit.MONTH_NAME, {"": month - 1.0}) if month and not numbers else None
