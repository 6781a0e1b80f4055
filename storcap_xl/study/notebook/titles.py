"""A study's tables or charts, by title."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from storcap_xl.errors import InputError
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import ResultTable
from storcap_xl.study.sections.base import Section

_Titled = TypeVar("_Titled", ResultTable, Chart)


def tables_of(sections: Sequence[Section]) -> dict[str, ResultTable]:
    return _by_title(sections, lambda section: section.tables())


def charts_of(sections: Sequence[Section]) -> dict[str, Chart]:
    return _by_title(sections, lambda section: section.charts())


def _by_title(
    sections: Sequence[Section], parts_of: Callable[[Section], Iterable[_Titled]]
) -> dict[str, _Titled]:
    """A zone's own start with its name, and a title that comes again gets a number."""
    found: dict[str, _Titled] = {}
    for section in sections:
        for part in parts_of(section):
            title = unique = f"{section.zone}: {part.title}" if section.zone else part.title
            count = 1
            while unique in found:
                count += 1
                unique = f"{title} ({count})"
            found[unique] = replace(part, title=unique)
    return found


def the_one_with(words: str, parts: Mapping[str, _Titled]) -> _Titled:
    """The part of that title, or else the only one whose title holds the words, in any case."""
    if words in parts:
        return parts[words]
    matches = [title for title in parts if str(words).casefold() in title.casefold()]
    if len(matches) != 1:
        fault = "several titles have" if matches else "no title has"
        titles = ", ".join(map(repr, matches or parts))
        raise InputError(f"{fault} the words {words!r}. Give one of: {titles}")
    return parts[matches[0]]
