"""One cell's content, whichever host or file it came from."""

import datetime as dt
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from storcap_xl.frozen import frozen


@frozen
class Broken:
    """A cell that looks empty or like text to a reader, but has no usable value."""

    reason: str

    def __str__(self) -> str:
        return self.reason


Cell = None | float | str | dt.datetime | Broken

UNSAVED_FORMULA = Broken(
    "a formula with no saved value (open the file in Excel or Calc, and save it again)"
)
ERROR = Broken("an error")

_ERROR_TEXT = re.compile(r"#(N/A|[A-Z][A-Z_/0]+[!?])( .*)?|Err:\d{3}")
# COM sends an error cell as this plus Excel's error number; xlwings names only the older ones.
_COM_ERROR = -2146828288
_CONTROLS = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def harmless(text: str) -> str:
    """Without the control characters that would break a workbook or steer a terminal."""
    return _CONTROLS.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def clean(raw: object) -> Cell:
    if raw is None or isinstance(raw, Broken):
        return raw
    if isinstance(raw, str):
        return _clean_text(raw)
    if type(raw).__name__ in ("bool", "bool_"):
        return str(raw).upper()
    if isinstance(raw, numbers.Real | Decimal):
        return _clean_number(raw)
    if isinstance(raw, dt.datetime):
        return dt.datetime(*raw.timetuple()[:6])
    if isinstance(raw, dt.date):
        return dt.datetime(raw.year, raw.month, raw.day)
    return _clean_text(str(raw))


def _clean_number(raw: numbers.Real | Decimal) -> Cell:
    try:
        number = float(raw)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number) or _COM_ERROR + 2000 <= number < _COM_ERROR + 2100:
        return ERROR
    return number


def _clean_text(raw: str) -> Cell:
    text = raw.strip()
    if not text.isalnum():
        if text.startswith('="') and text.endswith('"'):  # how exports protect leading zeros
            text = text[2:-1]
        # One item must not become two over a kind of space or of accent that no one can see.
        text = unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\u200b", ""))
        text = harmless(" ".join(text.split())).strip()
        if _ERROR_TEXT.fullmatch(text):
            return Broken(f"the error {text[:200]}")
    return text or None


def is_missing(cell: Cell) -> bool:
    """Blank, or broken."""
    return cell is None or isinstance(cell, Broken)


def text_of(cell: Cell) -> str:
    """As a name or a label: 360.0 is "360"."""
    if isinstance(cell, float):
        return str(int(cell)) if cell % 1 == 0 and abs(cell) < 1e18 else f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)


def shown(cell: Cell) -> str:
    """For a message: "… is <shown>"."""
    if cell is None:
        return "blank"
    if isinstance(cell, dt.datetime):
        return f"the date {text_of(cell)}"
    return quoted(cell) if isinstance(cell, str) else text_of(cell)


def quoted(text: str) -> str:
    return f"'{whole_words(text)}'"


def whole_words(text: str, length: int = 40) -> str:
    """A long text's first words. Only a word that is too long for any line is cut.

    >>> whole_words("Quantity on hand at the close of the posting day")
    'Quantity on hand at the close of the …'
    """
    if len(text) <= length:
        return text
    end = text.rfind(" ", 0, length)
    if end < length / 2:
        end = text.find(" ", length)
    if not 0 < end <= 2 * length:
        return shortened(text, 2 * length)
    return f"{text[:end]} …"


def shortened(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def listed(names: list[str], most: int = 12, separator: str = ", ") -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return separator.join(names[:most]) + more


def all_quoted(texts: Iterable[str], most: int = 12) -> str:
    return listed(list(map(quoted, texts)), most)


def column_letters(column: int) -> str:
    """0 is A."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)
