"""Comparing texts as people type them. It knows no word's meaning."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

LONGEST = 200  # of a header or a value, so many letters are looked at


def _plain(text: str) -> str:
    if not text.isascii():
        bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
        text = unicodedata.normalize("NFC", bare)
    return text.casefold()


@lru_cache(maxsize=4096)  # each answer that is tried compares the same headers again
def simplified(text: str) -> str:
    """The text without case, accents, spacing and punctuation.

    >>> simplified("Artículo_No.")
    'articulono'
    """
    return re.sub(r"[\W_]+", "", _plain(text))


def tokens(text: str) -> list[str]:
    """The words and numbers of a text.

    >>> tokens("MaxQty (cases/pallet)")
    ['max', 'qty', 'cases', 'per', 'pallet']
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:LONGEST]).replace("/", " per ")
    return re.findall(r"[^\W\d_]+|\d+", _plain(spaced))


def value_key(text: str) -> str:
    """What two spellings of one value share. A spreadsheet may have dropped a code's zeros.

    >>> value_key(" Goods  IN") == value_key("goods in"), value_key("0101")
    (True, '101')
    """
    key = " ".join(text.casefold().split())
    return key.lstrip("0") or "0" if key.isdigit() else key


def sign_in(text: str) -> str:
    """The plus or minus that a value starts or ends with; empty if it has none.

    >>> [sign_in(text) for text in ("ADJ+", "Adjustment (-)", "Write-off")]
    ['+', '-', '']
    """
    bare = text.replace("−", "-").strip("()[] ")
    return next((end for end in (bare[-1:], bare[:1]) if end in ("+", "-")), "")


def values_meant(typed: str, values: Sequence[str]) -> list[str]:
    """The values that a user means by what they typed. Punctuation may differ, but not a sign.

    >>> values_meant("adj+", ["ADJ+", "ADJ-"]), values_meant("goods in", ["Goods_In", "Out"])
    (['ADJ+'], ['Goods_In'])
    """
    if same := [value for value in values if value_key(value) == value_key(typed)]:
        return same
    letters = simplified(typed).lstrip("0")
    alike = [value for value in values if letters and simplified(value).lstrip("0") == letters]
    if len(alike) == 1 and not sign_in(typed):
        return alike
    return [value for value in alike if sign_in(value) == sign_in(typed)]


def name_key(name: str) -> str:
    """Letter case, wide letters and a closing full stop do not make another item."""
    return unicodedata.normalize("NFKC", name).casefold().removesuffix(".")


def loose_name_key(name: str) -> str:
    """As `name_key`, for two files, in one of which a spreadsheet dropped the leading zeros."""
    return name_key(name).lstrip("0")
