"""The kinds of value that a setting may have, and how each is checked."""

import datetime as dt
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import field
from typing import Any, Literal

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import clean, shown
from storcap_xl.inputs.dates import SERIALS, Unit, meanings
from storcap_xl.results.year_month import EPOCH, YearMonth
from storcap_xl.solver.arrays import check_positive, check_range, check_whole
from storcap_xl.solver.problem import NO_LIMIT, check_risk, means_no_limit

_HORIZON = re.compile(r"(\d+(?:\.\d+)?) ?([ymwd])[a-z]*", re.IGNORECASE)
_WHOLE = re.compile(r"([1-9]\d{0,2}(?:[,.'\s]\d{3}){1,3}|[1-9]\d{0,11})(?:\.0)?")
_YEARS = (1950, 2200)

Kind = Literal[
    "positive",
    "amount",
    "risk",
    "rate",
    "count",
    "choice",
    "yes/no",
    "words",
    "pairs",
    "rows",
    "text",
    "horizon",
    "month",
]


def horizon_days(text: str) -> float:
    found = _HORIZON.fullmatch(text)
    assert found
    return float(found[1]) * {"y": 365.25, "m": 365.25 / 12, "w": 7, "d": 1}[found[2].lower()]


def month_of(value: object, name: str) -> YearMonth:
    """From 2027-01, January 2027, or any date in that month.

    >>> month_of("2027-03", "") == month_of("Mar 2027", "") == month_of(46_460, "")
    True
    """
    if isinstance(value, YearMonth):
        return value
    cell = clean(value)
    unit, keys = meanings(cell) or (None, {})
    months = set()
    for key in keys.values():
        if unit is Unit.MONTH:
            months.add(YearMonth(0, 1).plus(int(key)))
        elif unit is Unit.DAY or (unit is Unit.NUMBER and SERIALS[0] < key < SERIALS[1]):
            months.add(YearMonth.of(EPOCH + dt.timedelta(key)))
    if len(months) != 1 or not _YEARS[0] <= min(months).year <= _YEARS[1]:
        raise InputError(f"{name} is {shown(cell)}, but must be a month such as 2027-01")
    return months.pop()


def extensions_of(
    given: Iterable[str | Sequence[object]], name: str
) -> tuple[tuple[str, str], ...]:
    """Each one's opening month and positions. Those are whole, so a mark can only part thousands.

    >>> extensions_of(["Mar 2029=4,000", ("2031-01", 500.0)], "")
    (('2029-03', '4000'), ('2031-01', '500'))
    """
    found = []
    for entry in given:
        month, size = entry.partition("=")[::2] if isinstance(entry, str) else entry
        whole = _WHOLE.fullmatch(str(size).strip())
        if not whole:
            raise InputError(
                f"{name} has {shown(str(entry))}, which must be a month and a whole number of "
                "positions, such as 2029-01=4000"
            )
        found.append((month_of(month, name).iso, re.sub(r"\D", "", whole[1])))
    return tuple(found)


@frozen
class Situation:
    """What a setting may ask about one zone's study, to tell whether it has any effect there."""

    kind: str  # items or history
    in_workbook: bool
    has_growth: bool
    has_systems: bool
    has_crane_system: bool  # a single-deep one, whose aisles can be fixed
    has_cover_column: bool
    looks_ahead: bool
    has_existing: bool
    has_capital: bool  # a build or a project cost
    has_demand_change: bool = False
    has_rack: bool = False  # that of the crane options
    settings_heeded: frozenset[str] = frozenset()  # those on cartons and lots, as the data was read


@frozen
class Setting:
    """How a setting is named, explained and checked. Saved workbooks find it by its label."""

    label: str
    help: str
    kind: Kind
    choices: tuple[str, ...] = ()
    most: float = limits.LARGEST_NUMBER
    only: Literal["items", "history", ""] = ""
    group: str = ""  # its heading on the Settings sheet and in --help
    # The templates that have a row for it. In any other, a question says how to insert one.
    sheets: tuple[str, ...] = ("items", "history")
    in_vain: Callable[[Situation], str] | None = None  # why it has no effect; empty where it has
    parse: Callable[[str, str], object] | None = None  # refuses a text, given it and its name

    def why_unused(self, situation: Situation) -> str:
        """Empty where the setting applies."""
        if self.only not in ("", situation.kind):
            return f"it is only for {'an item list' if self.only == 'items' else 'a history'}"
        return self.in_vain(situation) if self.in_vain else ""

    @property
    def repeats(self) -> bool:
        return self.kind in ("words", "pairs", "rows")

    def in_words(self, text: str) -> Any:
        """What a text means where a number is usual: none, or 18m. None if it is neither."""
        if self.kind == "risk" and means_no_limit(text):
            return NO_LIMIT
        if self.kind == "month":
            return text
        return text if self.kind == "horizon" and text[-1:].isalpha() else None

    def as_cell(self, value: Any) -> Any:
        if self.kind == "yes/no":
            return "yes" if value else "no"
        if isinstance(value, tuple):
            return "; ".join(one if isinstance(one, str) else "=".join(one) for one in value)
        return "none" if value is NO_LIMIT else value

    def check(self, value: Any, name: str) -> None:
        if self.kind == "positive":
            check_positive(value, name)
            check_range(value, name, 0, self.most, f". {self.help}")
        elif self.kind in ("amount", "rate"):
            check_range(
                value, name, -0.5 if self.kind == "rate" else 0, self.most, f". {self.help}"
            )
        elif self.kind == "risk":
            check_risk(value, name)
        elif self.parse:
            self.parse(str(value), name)
        elif self.kind == "text" and len(str(value)) > 12:
            raise InputError(f"{name} is too long. {self.help}")
        elif self.kind == "horizon" and isinstance(value, str):
            if not _HORIZON.fullmatch(value) or not 0 < horizon_days(value) <= 365 * limits.YEARS:
                raise InputError(
                    f"{name} is '{value}', but must be a count or a time such as 1y, 18m or 26w"
                )
        elif self.kind in ("count", "horizon"):
            check_whole(value, name, 1, int(self.most))
        elif self.kind == "month":
            month_of(value, name)
        elif self.kind == "choice" and value not in self.choices:
            raise InputError(f"{name} is '{value}', but must be {' or '.join(self.choices)}")


def declare(label: str, kind: Kind, help: str, default: Any = None, **more: Any) -> Any:
    """A field of a group of settings. `more` are the other fields of its `Setting`."""
    return field(default=default, metadata={"setting": Setting(label, help, kind, **more)})
