"""Figures as they are written in sentences."""

from collections.abc import Iterable
from decimal import Decimal

from storcap_xl.frozen import frozen


def positions(capacity: float) -> str:
    """Always whole, as in a building."""
    return f"{round(capacity):,}"


def pallets(stock: float) -> str:
    return positions(stock) if abs(stock) >= 100 else f"{abs(stock):.1f}".removesuffix(".0")


def _two_digits(small: float) -> str:
    return f"{Decimal(f'{small:.2g}'):f}"


@frozen
class Money:
    """The units that costs were given in.

    >>> Money("€", "year").rate(69234.4), Money("CHF").amount(-0.001), Money().rate(2.5)
    ('€69,234 a year', '-0.001 CHF', '2.50 a period')
    """

    currency: str = ""
    period: str = "period"

    def amount(self, cost: float) -> str:
        size = abs(cost)
        figure = f"{size:.2f}".removesuffix(".00") if size >= 0.1 else _two_digits(size)
        if size >= 100 or size < 1e-9:
            figure = f"{size:,.0f}"
        sign = "-" if cost <= -1e-9 else ""
        if self.currency[-1:].isalpha():
            return f"{sign}{figure} {self.currency}"
        return f"{sign}{self.currency}{figure}"

    def rate(self, cost: float) -> str:
        return f"{self.amount(cost)} a {self.period}"

    def header(self, name: str) -> str:
        """For a column of amounts that are paid once."""
        return f"{name} ({self.currency})" if self.currency else name

    @property
    def unit(self) -> str:
        """For an axis or a table's title."""
        return f"{self.currency} a {self.period}".strip()


def percent(share: float) -> str:
    if 0 < share < 0.001:
        return f"{_two_digits(share * 100)}%" if share >= 1e-9 else "under 0.0000001%"
    return f"{round(share, 3) + 0:.1%}".replace(".0%", "%")  # adding 0 turns -0 into 0


def how_often(risk: float) -> str:
    """To follow "is" or "be"."""
    if risk == 0:
        return "never short"
    return "practically always short" if risk > 0.9995 else f"short {percent(risk)} of the time"


def counted(count: int, noun: str) -> str:
    plural = noun + ("es" if noun.endswith("s") else "s")
    return f"{count:,} {noun if count == 1 else plural}"


def by_text(said: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """From pairs of a name and a text: each text once, with the names that it holds for."""
    names: dict[str, dict[str, None]] = {}
    for name, text in said:
        names.setdefault(text, {})[name] = None
    return {text: list(own) for text, own in names.items()}


def in_years(years: int) -> str:
    """The plan's length, as in "they last the five years"."""
    words = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
    return "the year" if years == 1 else f"the {words[years - 2] if years <= 10 else years} years"


def growing(rate: float) -> str:
    """
    >>> growing(0.06), growing(-0.02)
    ('grows by 6% a year', 'shrinks by 2% a year')
    """
    return f"{'grows' if rate >= 0 else 'shrinks'} by {percent(abs(rate))} a year"
