"""The total stock that the planner knows the warehouse to have had."""

import math

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.numbers import readings

KNOWN_STOCK = ("setting", "Known stock")  # the Of and the Name of its row
_MOST_DECIMALS = 3


@frozen
class KnownStock:
    figure: str  # as it was typed
    date: str = ""  # the history's last, if empty

    @classmethod
    def parse(cls, text: str, name: str = "the known stock") -> "KnownStock":
        """
        >>> KnownStock.parse("2026-03-31=3,436") == KnownStock.parse("3,436 on 2026-03-31")
        True
        """
        date, _, figure = text.rpartition("=")
        if not date:
            figure, _, date = figure.partition(" on ")
        known = cls(figure.strip(), date.strip())
        if not known.quantities:
            raise InputError(
                f"{name} is {quoted(text)}, but must be a date and a number, such as "
                "2026-03-31=3436, or the number alone for the last date"
            )
        return known

    @classmethod
    def of(cls, quantity: float, date: str) -> "KnownStock":
        return cls(f"{quantity:.{_MOST_DECIMALS}f}".rstrip("0").rstrip("."), date)

    @property
    def quantities(self) -> list[float]:
        """What the figure may mean. The stock itself shows whether 3.436 is thousands."""
        return [number for number in readings(self.figure) if math.isfinite(number) and number >= 0]

    def gap(self, quantity: float) -> float:
        """How far a quantity is from it. That is 0 if it rounds to the figure."""
        return min(
            max(abs(quantity - own) - 0.5001 * 10 ** -_decimals(own), 0) for own in self.quantities
        )

    def __str__(self) -> str:
        return f"{self.figure} on {self.date}" if self.date else self.figure

    @property
    def as_option(self) -> tuple[str, str]:
        return "known_stock", f"{self.date}={self.figure}"


def _decimals(number: float) -> int:
    return len(KnownStock.of(number, "").figure.partition(".")[2])
