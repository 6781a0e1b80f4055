"""A study is a list of sections. Each is declared once, in a module here, and every output draws it."""

import pkgutil
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from importlib import import_module
from typing import Any, get_args, get_type_hints

from storcap_xl.results.chart import Chart
from storcap_xl.results.table import ResultTable
from storcap_xl.study.base import Study
from storcap_xl.study.zoned import ZonedStudy


class Depth(IntEnum):
    """How far a reader must go to meet a section."""

    FIRST_PAGE = 0
    ASKED_FOR = 1  # not on the report's first page, but in the terminal with it
    MAIN = 2  # in the terminal with --full
    DETAIL = 3  # in the workbooks and the report
    LIST = 4  # a row for each item, in the report only


# Each kind of section, and the kind of study that it is for.
DECLARED: dict[type["Section"], Any] = {}
_TAB_LENGTH = 12  # a sheet's name has 31 characters at most


class Section:
    """Subclass it, and override what the section has. Nothing is worked out until it is drawn."""

    # A subclass may narrow this to one kind of study. It is drawn for each zone, and for the total of
    # the zones only where it names `ZonedStudy`.
    study: Study
    title = ""
    sheet = "Summary"  # of the report
    depth = Depth.MAIN
    order = 50
    picture = ""  # the sheet of one that the report draws by code of its own
    of_the_file = False  # whether it is the same for every zone
    zone = ""  # where it is one zone's part of a larger study

    def __init_subclass__(cls, listed: bool = True) -> None:
        if listed:
            DECLARED[cls] = get_type_hints(cls)["study"]

    def __init__(self, study: Study) -> None:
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

    def warnings(self) -> Iterable[str]:
        return []

    def json(self) -> dict[str, Any]:
        return {}


class InZone(Section, listed=False):
    """A zone's section, under the zone's name. Only its headline and its systems are main ones.

    `tab` stands for the zone in the names of its sheets.
    """

    def __init__(self, section: Section, zone: str, tab: str) -> None:
        self.study, self._inner, self.zone = section.study, section, zone
        title = section.title
        self.title = f"{zone}: {title[0].lower()}{title[1:]}" if title else f"Zone {zone}"
        self.sheet = f"{tab} - {section.sheet}"
        self.picture = section.picture and f"{tab} - {section.picture}"
        is_main = not title or section.sheet == "Systems"
        self.depth = Depth.MAIN if is_main else max(section.depth, Depth.DETAIL)

    def sentences(self) -> Iterable[str]:
        return self._inner.sentences()

    def tables(self) -> list[ResultTable]:
        return self._inner.tables()

    def charts(self) -> list[Chart]:
        return self._inner.charts()

    def warnings(self) -> list[str]:
        return [f"Zone {self.zone}: {warning}" for warning in self._inner.warnings()]


def sections_for(study: Study) -> list[Section]:
    """The sections that apply, in order. Those of the zones follow the total's first page."""
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    declared = [kind(study) for kind, about in DECLARED.items() if _is_for(study, kind, about)]
    first, *others = sorted((s for s in declared if s.applies()), key=lambda s: s.order)
    named = {name: zone for name, zone in study.zones.items() if name}
    of_the_zones = [
        InZone(section, name, tab)
        for (name, zone), tab in zip(named.items(), tab_names(list(named)), strict=True)
        for section in zone.sections
        if not section.of_the_file
    ]
    return [first, *of_the_zones, *others]


def _is_for(study: Study, kind: type[Section], about: Any) -> bool:
    if isinstance(study, ZonedStudy):
        return kind.of_the_file or ZonedStudy in (about, *get_args(about))
    return isinstance(study, about)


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
