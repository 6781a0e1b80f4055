"""Numbers as people type and export them: 1.234,5 €, 1'234.5, (12), 5%."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, is_missing, shown
from storcap_xl.solver.arrays import Flags, Floats

# What a text means with a decimal point, and with a decimal comma; NaN where it means nothing.
Readings = tuple[float, float]

_NEITHER = (math.nan, math.nan)
_DASHES = ("-", "–", "—")  # the accounting format's way to show nothing
_CURRENCY = re.compile(
    r"(?<![a-z])(?:USD|EUR|GBP|KRW|JPY|CNY|CHF|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|US|R(?=\$)|kr\.?|zł|Kč|원|円)"
    r"(?![a-z])",
    re.IGNORECASE,
)


def _pattern(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"({grouped}|\d+|(?={point}\d))(?:{point}(\d*))?([eE][-+]?\d+)?", re.ASCII)


_PATTERNS = (_pattern(r"\.", ","), _pattern(",", r"\."))
_SIMPLE = re.compile(r"-?\d+(\.(\d\d?|\d{4,}))?", re.ASCII)


def _without_currency(text: str) -> str:
    return "".join(char for char in _CURRENCY.sub("", text) if unicodedata.category(char) != "Sc")


def readings(text: str) -> Readings:
    if simple := _SIMPLE.fullmatch(text):
        return float(text), math.nan if simple[1] else float(text)
    if len(text) > 60:
        return _NEITHER
    text = _without_currency(unicodedata.normalize("NFKC", text).replace("−", "-")).strip()
    text = text.removeprefix("'")
    sign, divisor = 1, 1
    if text.endswith("%"):
        text, divisor = text[:-1].strip(), 100
    if signed := re.fullmatch(r"\((.*)\)|-(.*)|(.*)-", text):
        text, sign = "".join(signed.groups("")), -1
    text = text.strip().removeprefix("+")

    def read(pattern: re.Pattern[str]) -> float:
        parts = pattern.fullmatch(text)
        if not parts:
            return math.nan
        whole = re.sub(r"\D", "", parts[1])
        return sign * float(f"{whole or 0}.{parts[2] or 0}{parts[3] or ''}") / divisor

    return read(_PATTERNS[0]), read(_PATTERNS[1])


@frozen
class Numbers:
    """Cells read as numbers. A blank is NaN; so is a cell that is `unreadable`."""

    values: Floats
    unreadable: Flags
    ambiguous: Flags  # such as 1,234 where nothing shows which mark is the decimal one


def read_numbers(cells: Sequence[Cell], decimal: str | None = None) -> Numbers:
    """Read cells that belong together: what any of them shows of the decimal mark holds for all."""
    pairs = [
        (cell, cell)
        if isinstance(cell, float)
        else readings(cell)
        if isinstance(cell, str)
        else _NEITHER
        for cell in cells
    ]
    both = np.array(pairs, dtype=np.float64).reshape(-1, 2)
    with_point, with_comma = np.where(np.isfinite(both), both, np.nan).T
    no_point, no_comma = np.isnan(with_point), np.isnan(with_comma)
    ambiguous = np.zeros(len(cells), dtype=bool)
    if decimal is None:
        points, commas = (no_comma & ~no_point).any(), (no_point & ~no_comma).any()
        values = np.where(no_point | (~no_comma & commas), with_comma, with_point)
        if points == commas:
            ambiguous = ~no_point & ~no_comma & (with_point != with_comma)
    else:
        values = with_comma if decimal == "comma" else with_point
    unreadable = np.isnan(values)
    for index in np.flatnonzero(unreadable).tolist():
        unreadable[index] = cells[index] is not None and cells[index] not in _DASHES
    return Numbers(values, unreadable, ambiguous)


def is_money(cell: Cell) -> bool:
    """
    >>> is_money("$1,200"), is_money("12 EUR"), is_money("1,200")
    (True, True, False)
    """
    return isinstance(cell, str) and _without_currency(cell) != cell


def not_a_number(cell: Cell) -> str:
    """The end of a message: "max is <this>"."""
    if is_missing(cell):
        return shown(cell)
    return f"{shown(cell)}, which is not a number"


def two_readings(cell: Cell) -> str:
    with_point, with_comma = readings(str(cell))
    return f"{shown(cell)}, which may mean {with_point:.12g} or {with_comma:.12g}"
