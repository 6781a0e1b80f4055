"""Whether a label marks a total, or is an item's name, such as a shampoo called Total Care."""

import re
from collections.abc import Container
from functools import cache

from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.guess.vocabulary import spellings

NO, PERHAPS, SURELY = 0, 1, 2

_SCOPE = re.compile(
    r"(for|of|all|class|group|category|zone|site|pallets?|stock|items?|units|general|général|geral)"
    r"\b.*",
    re.IGNORECASE,
)


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """For a label that is only a total's word or SAP's stars, and for one with a name too."""
    any_word = "|".join(map(re.escape, spellings("total")))
    word = rf"(?:(?:grand|sub|overall|sous)[- ]?)?(?:{any_word})"
    return (
        re.compile(rf"\W*{word}\W*|.*\b(?:sub|grand)[- ]?total\b.*|\*+", re.IGNORECASE),
        re.compile(rf"\W*{word}\W+(.+)|(.+?)\W+{word}\W*", re.IGNORECASE),
    )


def total_likeness(cell: Cell, group_names: Container[str] = ()) -> int:
    """Whether a label marks a total. "A Total" surely does where A is a class or a date."""
    if not isinstance(cell, str) or len(cell) > 200:
        return NO
    only_word, word_and_name = _patterns()
    if only_word.fullmatch(cell):
        return SURELY
    if re.match(r"\*+ ", cell):
        return PERHAPS
    if not (found := word_and_name.fullmatch(cell)):
        return NO
    rest = found[1] or found[2]
    return SURELY if rest.casefold() in group_names or _SCOPE.fullmatch(rest) else PERHAPS
