"""Splitting a warehouse into zones that cannot share space, each with its own settings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.dataset import Dataset, ItemList
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import positions
from storcap_xl.solver.building.equipment import systems_in
from storcap_xl.solver.need import limit_alone
from storcap_xl.study.base import Study
from storcap_xl.study.hall import floor_areas
from storcap_xl.study.history import HistoryStudy
from storcap_xl.study.items import ItemStudy

StudyOf = Callable[[Dataset, Settings], Study]


class ZonedStudy(Study):
    """A study whose zones have names. It is an `ItemStudy` or a `HistoryStudy` too, as its data is.

    It only splits the data. `Study` adds the zones up, however many there are.
    """

    def __new__(cls, data: Dataset, settings: Settings, study_of: StudyOf) -> "ZonedStudy":
        return super().__new__(_ZonedItems if isinstance(data, ItemList) else _ZonedHistory)

    def __init__(self, data: Dataset, settings: Settings, study_of: StudyOf) -> None:
        parts, advice = data.by_zone(), "Check the zone column, or size some at a time"
        limits.check_count(len(parts), limits.ZONES, "zones", advice)
        own = _own_settings(settings, list(parts), data.zones or [])
        zones = {}
        for name, part in parts.items():
            with _in_zone(name):
                zones[name] = study_of(part, _for_zone(settings, name, own[name], part))
        sharing = {name: zones[name] for name in parts if "existing" not in own[name]}
        self.existing_shares = _shares_of_existing(settings, zones, sharing)
        has_some = settings.existing is None and len(sharing) < len(zones)
        self.lacking_existing = list(sharing) if has_some else []
        for name, share in (dict.fromkeys(self.lacking_existing, 0) | self.existing_shares).items():
            zones[name] = study_of(parts[name], replace(zones[name].settings, existing=share))
        for name, study in zones.items() if settings.floor_area else ():
            with _in_zone(name):
                _ = study.zone.result  # with the hall to itself, which the shares go by
        for name, area in floor_areas(settings, {n: s.zone for n, s in zones.items()}).items():
            zones[name] = study_of(parts[name], replace(zones[name].settings, floor_area=area))
        for name, study in zones.items():
            study.is_one_of_several = True
            # Now, so that a refusal names its zone and both use the same cached distribution.
            with _in_zone(name):
                _ = study.zone.result, study.zone.plans
        Study.__init__(self, data, settings, sum(study.item_count for study in zones.values()))
        self.zones, self._study_of = zones, study_of
        self.zone = max(self.parts.values(), key=lambda zone: zone.result.positions)

    def __reduce__(self) -> tuple[Any, ...]:
        return ZonedStudy, (self.data, self.settings, self._study_of)


class _ZonedItems(ZonedStudy, ItemStudy):
    pass


class _ZonedHistory(ZonedStudy, HistoryStudy):
    pass


@contextmanager
def _in_zone(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as refusal:
        raise placed(refusal, f"zone {quoted(name)}") from None


def zones_named(settings: Settings) -> dict[str, list[str]]:
    """By each table that may name one."""
    systems = [system.zone for system in settings.system_table if system.zone]
    return {"zone settings": [name for name, _ in settings.zone_table], "systems": systems}


def _own_settings(
    settings: Settings, stocked: list[str], every: list[str]
) -> dict[str, dict[str, Any]]:
    """What the zones table gives each zone that holds stock."""
    own = {name.casefold(): dict(values) for name, values in settings.zone_table}
    known, names = set(map(str.casefold, every)), listed(list(map(quoted, stocked)))
    for table, given in zones_named(settings).items():
        if strays := [name for name in given if name and name.casefold() not in known]:
            raise InputError(
                f"the {table} have a row for {quoted(strays[0])}, but no item is in that zone. The zones are "
                f"{names}. Mend its name, or delete the row"
            )
    if own and (lacking := [quoted(name) for name in stocked if name.casefold() not in own]):
        raise InputError(
            f"the zone settings have no row for {listed(lacking)}. Add one, and leave its cells blank "
            "where the usual settings hold"
        )
    return {name: own.get(name.casefold(), {}) for name in stocked}


def _for_zone(settings: Settings, name: str, own: dict[str, Any], part: Dataset) -> Settings:
    systems = tuple(systems_in(settings.system_table, name))
    if settings.system_table and not systems:
        raise InputError("no system is for this zone. Add a row for it, or one with a blank zone")
    zone = replace(settings, **own, zone_table=(), scenario_table=(), system_table=systems)
    return replace(zone, classes=min(zone.classes, len(part.names))) if zone.classes else zone


def _shares_of_existing(
    settings: Settings, zones: dict[str, Study], sharing: dict[str, Study]
) -> dict[str, float]:
    """The existing building is the whole one. Zones with no figure of their own share what is left.

    They share it in whole positions, in proportion to what each needs today.
    """
    if settings.existing is None or not sharing or len(zones) == 1:
        return {}
    taken = sum(study.settings.existing or 0 for n, study in zones.items() if n not in sharing)
    if taken > settings.existing:
        raise InputError(
            f"the zones' own existing positions add up to {positions(taken)}, which is more than the "
            f"{positions(settings.existing)} that {settings.name_of('existing')} gives for the whole "
            "building. Give every zone its own, or raise that figure"
        )
    needs = []
    for name, study in sharing.items():
        with _in_zone(name):
            zone, risk = study.zone, study.settings.terms.reserve_risk
            capacity = zone.need_at_the_start.lanes(1, limit_alone(risk)).outcome.capacity
            needs.append(max(zone.allowances.to_build(capacity), 1))
    left = settings.existing - taken
    # Rounding the running total keeps the sum, and gives each its need where there is enough.
    ends = np.floor(left * np.cumsum(needs) / sum(needs) + 1e-9)
    ends[-1] = left
    return dict(zip(sharing, np.diff(ends, prepend=0).tolist(), strict=True))
