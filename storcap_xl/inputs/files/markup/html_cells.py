"""What a cell of a web page holds."""

import datetime as dt
import re

from storcap_xl.inputs.cells import ERROR, Broken, Cell, clean
from storcap_xl.inputs.files.markup.filling import plain_number

Attributes = dict[str, str | None]

INNER_TABLE = Broken("a table within the cell (export the list again as CSV or .xlsx)")

_DATE = re.compile(
    r"\d{1,4}([./-]) ?\d\d?\1 ?\d{1,4}\b|(?:\d\d?[ ./-]+)?[^\W\d]{3,}\.?[ /-]\d\d(?:\d\d)?$"
)
_DAY_ZERO = dt.datetime(1899, 12, 30)


def span(attributes: Attributes, name: str, most: int) -> int | None:
    """As browsers read it: the leading digits, up to `most`."""
    digits = name in attributes and re.match(r"\s*\+?0*([0-9]{1,9})", attributes[name] or "")
    return min(int(digits[1]), most) if digits else None


def value_of(attributes: Attributes, text: str) -> Cell:
    """Excel and Calc keep the exact number beside the rounded one that is shown."""
    if "x:err" in attributes:
        return ERROR
    text, exact = text.strip(), attributes.get("x:num") or attributes.get("sdval")
    number = plain_number(exact) if exact else None
    if number is None or (text.startswith("#") and text.strip("#")) or text in ("TRUE", "FALSE"):
        return clean(text)
    if 10_000 < number < 100_000 and _DATE.match(text):
        return _DAY_ZERO + dt.timedelta(seconds=round(number * 86_400))
    return clean(number)
