"""The words that exports use. They are data, in a TOML file for each language or system.

english.toml explains the tables. Case, accents, spacing and punctuation never count.
"""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from storcap_xl.inputs.words import LONGEST, simplified, tokens

# Where two books give one header different roles, the earlier wins.
_BOOKS = (
    *("english", "sap", "odoo", "erpnext", "dynamics"),
    *("spanish", "portuguese", "french", "german", "korean"),
)
VAGUE = 10_000  # the rank from which a header only counts where no better one is there


@cache
def _books() -> list[dict[str, Any]]:
    import tomllib  # late: most cell functions need no words

    folder = Path(__file__).parent
    return [tomllib.loads((folder / f"{name}.toml").read_text("utf-8")) for name in _BOOKS]


def _entries(listing: str) -> list[str]:
    return [entry.strip() for entry in listing.split(",") if entry.strip()]


def spellings(group: str) -> list[str]:
    """A group under [words], as it is written."""
    return [word for book in _books() for word in _entries(book.get("words", {}).get(group, ""))]


@cache
def words(group: str) -> frozenset[str]:
    return frozenset(simplified(word) or word for word in spellings(group))


def is_word(text: str, *groups: str) -> bool:
    return any((simplified(text[:LONGEST]) or text) in words(group) for group in groups)


@lru_cache(maxsize=4096)
def mentions(text: str, *groups: str) -> bool:
    """Whether a word of these groups is in the text. German and Korean join theirs to others."""
    known, joined = frozenset[str]().union(*map(words, groups)), simplified(text[:LONGEST])
    parts = (word for word in known if len(word) >= (7 if word.isascii() else 2))
    return not known.isdisjoint(tokens(text)) or any(part in joined for part in parts)


@cache
def headers() -> dict[str, tuple[str, int]]:
    """Each known header's role, and its rank among that role's headers: 0 is the likeliest."""
    known: dict[str, tuple[str, int]] = {}
    for table, first_rank in (("headers", 0), ("vague_headers", VAGUE)):
        ranks: dict[str, int] = {}
        for book in _books():
            for role, listing in book.get(table, {}).items():
                for header in _entries(listing):
                    ranks[role] = ranks.get(role, first_rank - 1) + 1
                    known.setdefault(simplified(header), (role, ranks[role]))
    return known


def direction_codes(header: str) -> dict[str, str]:
    """Codes that mean in, out or ignore, but only under this header."""
    return {
        simplified(code): means
        for book in _books()
        for codes in book.get("codes", [])
        if simplified(header) in map(simplified, _entries(codes["headers"]))
        for way, means in (("inbound", "in"), ("outbound", "out"), ("still", "ignore"))
        for code in _entries(codes.get(way, ""))
    }


def unit_spelling(unit: str) -> str:
    """The first spelling of a unit that has several, such as kg for kilograms; else `unit`."""
    return _unit_spellings().get(simplified(unit), simplified(unit) or unit)


@cache
def _unit_spellings() -> dict[str, str]:
    return {
        simplified(spelling): unit
        for book in _books()
        for unit, listing in book.get("unit_spellings", {}).items()
        for spelling in (unit, *_entries(listing))
    }


@cache
def numbers() -> dict[str, float]:
    """What each number that is written as a word is worth."""
    return {
        simplified(word): float(number)
        for book in _books()
        for number, listing in book.get("numbers", {}).items()
        for word in _entries(listing)
    }
