"""A month of the calendar."""

import datetime as dt
from dataclasses import dataclass

EPOCH = dt.datetime(1899, 12, 30)  # day 0 of a spreadsheet's dates
_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


@dataclass(frozen=True, order=True)
class YearMonth:
    """
    >>> month = YearMonth(2027, 1).plus(30)
    >>> month.iso, month.short, str(month)
    ('2029-07', 'Jul 2029', 'July 2029')
    """

    year: int
    month: int

    @classmethod
    def of(cls, day: dt.date) -> "YearMonth":
        return cls(day.year, day.month)

    @classmethod
    def from_iso(cls, text: str) -> "YearMonth":
        return cls.of(dt.date.fromisoformat(f"{text}-01"))

    @classmethod
    def next(cls) -> "YearMonth":
        return cls.of(dt.date.today()).plus(1)

    def plus(self, months: int) -> "YearMonth":
        years, month = divmod(self.month - 1 + months, 12)
        return YearMonth(self.year + years, month + 1)

    def through(self, last: "YearMonth") -> tuple["YearMonth", ...]:
        return tuple(map(self.plus, range(last.since(self) + 1)))

    def since(self, earlier: "YearMonth") -> int:
        return 12 * (self.year - earlier.year) + self.month - earlier.month

    @property
    def iso(self) -> str:
        return f"{self.year:04}-{self.month:02}"

    @property
    def short(self) -> str:
        return f"{_NAMES[self.month - 1][:3]} {self.year}"

    @property
    def serial(self) -> int:
        """Its first day, as a spreadsheet's date."""
        return (dt.datetime(self.year, self.month, 1) - EPOCH).days

    def __str__(self) -> str:
        return f"{_NAMES[self.month - 1]} {self.year}"
