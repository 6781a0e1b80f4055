"""Which sections a study has, in which order, and what is gathered from all of them."""

from collections.abc import Sequence
from typing import Any

from storcap_xl.study.sections.allowances import RackAndPolicy, StepsAndYears
from storcap_xl.study.sections.base import Depth, InZone, Section, tab_names
from storcap_xl.study.sections.before_you_build import BestLever, Levers, WorkLists
from storcap_xl.study.sections.comparisons import Paper, Policies
from storcap_xl.study.sections.extend_or_lease import EveryYear, ExtendOrLease
from storcap_xl.study.sections.first_page import CostAndRisk, Headline
from storcap_xl.study.sections.gathered import Notes, Premises
from storcap_xl.study.sections.hall import FreePositions, HallOfZones, WhatFits
from storcap_xl.study.sections.lists import Assumptions, Items, LeftOut
from storcap_xl.study.sections.loads import TallPallets
from storcap_xl.study.sections.months import Months
from storcap_xl.study.sections.on_plan import OnPlan
from storcap_xl.study.sections.reading import HowItWasRead, WhatItMeans
from storcap_xl.study.sections.record import Overflows, Record
from storcap_xl.study.sections.side_by_side import Scenarios
from storcap_xl.study.sections.systems import StorageSystems
from storcap_xl.study.sections.what_fills_it import WhatFillsIt
from storcap_xl.study.sections.what_matters import WhatMatters
from storcap_xl.study.sections.zones import Total, from_the_zones
from storcap_xl.study.warehouse import Warehouse

_WHAT_IF = (Scenarios, WhatMatters, EveryYear)
BEFORE_BUILDING = (Levers, WorkLists, WhatFillsIt)
_READING = (HowItWasRead, WhatItMeans)
_SYSTEMS = (StorageSystems, WhatFits, TallPallets)
OF_ONE_ZONE: list[type[Section]] = [
    *(Headline, FreePositions, CostAndRisk, ExtendOrLease, BestLever, *_WHAT_IF, *BEFORE_BUILDING),
    *(*_SYSTEMS, Months, Record, Overflows, StepsAndYears, RackAndPolicy),
    *(Assumptions, *_READING, Items, LeftOut, Policies, Paper),
]
OF_SEVERAL_ZONES: list[type[Section]] = [
    *(Total, ExtendOrLease, BestLever, *_WHAT_IF, *BEFORE_BUILDING),
    *(HallOfZones, *_READING, LeftOut, Policies),
]
_NOT_ZONE_BY_ZONE = (BestLever, WhatMatters, *BEFORE_BUILDING, *_READING, LeftOut)


def sections_for(study: Warehouse) -> list[Section]:
    """The sections that apply. Those of the zones follow the total's headline."""
    first, *others = _own_sections(study)
    named = study.zones if study.has_zones else {}
    of_the_zones = [
        InZone(section, name, tab)
        for (name, zone), tab in zip(named.items(), tab_names(list(named)), strict=True)
        for section in _own_sections(zone)
    ]
    opening = [section for section in (OnPlan(study), first) if section.applies()]
    found = [*opening, *of_the_zones, *others]
    premises, notes = Premises(study, found), Notes(study, found)
    first_page = [section for section in others if section.depth is Depth.FIRST_PAGE]
    behind: list[Section] = []
    for section in others[len(first_page) :]:
        behind += [section, notes] if isinstance(section, HowItWasRead) else [section]
    gathered = [*opening, *of_the_zones, *first_page, premises, *behind]
    return [section for section in gathered if section is not notes or notes.applies()]


def _own_sections(study: Warehouse) -> list[Section]:
    kinds = OF_SEVERAL_ZONES if study.has_zones else OF_ONE_ZONE
    left_to_the_whole = _NOT_ZONE_BY_ZONE if study.is_one_of_several else ()
    sections = [kind(study) for kind in kinds if kind not in left_to_the_whole]
    return [section for section in sections if section.applies()]


def said_by(kind: type[Section], sections: Sequence[Section]) -> list[str]:
    return [text for one in sections if isinstance(one, kind) for text in one.sentences()]


def warnings_of(study: Warehouse, sections: Sequence[Section]) -> list[str]:
    found = [warning for section in sections for warning in section.warnings()]
    return list(dict.fromkeys([*study.input_warnings, *found]))


def as_json(study: Warehouse, sections: Sequence[Section]) -> dict[str, Any]:
    found: dict[str, Any] = {"items": study.item_count}
    for section in sections:
        found |= section.json()
    if study.has_zones:
        zones = {}
        for name, zone in study.zones.items():
            own = [one.inner for one in sections if isinstance(one, InZone) and one.zone == name]
            zones[name] = as_json(zone, own)
        found |= from_the_zones(study, zones)
    return {**found, "warnings": warnings_of(study, sections)}
