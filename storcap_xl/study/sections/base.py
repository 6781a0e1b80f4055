"""What a section may have, and how one zone's section stands in a larger study."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any

from storcap_xl.results.chart import Chart
from storcap_xl.results.table import ResultTable
from storcap_xl.study.warehouse import Warehouse

SLIGHT = 0.02  # what moves the answer by no more than this share is a note, and not a premise
_TAB_LENGTH = 12  # a sheet's name has 31 characters at most


class Depth(IntEnum):
    """How far a reader must go to meet a section."""

    FIRST_PAGE = 0
    ASKED_FOR = 1  # not on the report's first page, but in the terminal with it
    MAIN = 2  # in the terminal with --full
    DETAIL = 3  # in the workbooks and the report
    LIST = 4  # a row for each item, in the report only


class Section:
    """Subclass it, and override what the section has. Nothing is worked out until it is drawn."""

    title = ""
    sheet = "Summary"  # of the report
    depth = Depth.MAIN
    picture = ""  # the sheet of one that the report draws by code of its own
    zone = ""  # where it is one zone's part of a larger study

    def __init__(self, study: Warehouse) -> None:
        self.study = study

    @property
    def is_main(self) -> bool:
        return self.depth <= Depth.MAIN

    def applies(self) -> bool:
        return True

    def sentences(self) -> Iterable[str]:
        return []

    def tables(self) -> list[ResultTable]:
        return []

    def charts(self) -> list[Chart]:
        return []

    def premises(self) -> Iterable[str]:
        """Defaults and choices that the answer rests on. They go on the first page."""
        return []

    def notes(self) -> Iterable[str]:
        """What hardly moves the answer. They go with the reading."""
        return []

    def warnings(self) -> Iterable[str]:
        """What was given, and had no effect."""
        return []

    def json(self) -> dict[str, Any]:
        return {}


class InZone(Section):
    """A zone's section, under the zone's name. Only its headline and its systems are main ones.

    `tab` stands for the zone in the names of its sheets.
    """

    def __init__(self, section: Section, zone: str, tab: str) -> None:
        self.study, self.inner, self.zone = section.study, section, zone
        title = section.title
        self.title = f"{zone}: {title[0].lower()}{title[1:]}" if title else f"Zone {zone}"
        self.sheet = f"{tab} - {section.sheet}"
        self.picture = section.picture and f"{tab} - {section.picture}"
        is_main = not title or section.sheet == "Systems"
        self.depth = Depth.MAIN if is_main else max(section.depth, Depth.DETAIL)

    def sentences(self) -> Iterable[str]:
        return self.inner.sentences()

    def tables(self) -> list[ResultTable]:
        return self.inner.tables()

    def charts(self) -> list[Chart]:
        return self.inner.charts()

    def premises(self) -> Iterable[str]:
        return self.inner.premises()

    def notes(self) -> Iterable[str]:
        return self.inner.notes()

    def warnings(self) -> list[str]:
        return [f"Zone {self.zone}: {warning}" for warning in self.inner.warnings()]


def tab_names(zones: Sequence[str]) -> list[str]:
    """A short name for each zone that no other has: its start, its end, or else a number too.

    >>> tab_names(["Distribution centre North", "Distribution centre South"])
    ['centre North', 'centre South']
    """
    # A sheet's name cannot have these characters, and its case does not count.
    names = [re.sub(r"[\\/*?:\[\]'\s]+", " ", zone).strip() for zone in zones]
    starts = [name[:_TAB_LENGTH].strip() for name in names]
    ends = [name[-_TAB_LENGTH:].strip() for name in names]
    for tabs in (starts, ends):
        if len({tab.casefold() for tab in tabs}) == len(zones):
            return tabs
    return [f"{number} {name}"[:_TAB_LENGTH].strip() for number, name in enumerate(names, 1)]
