"""Splitting a warehouse into zones that cannot share space, each with its own settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import field, replace
from typing import Any

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import all_quoted, listed, quoted
from storcap_xl.inputs.dataset import Dataset, ItemList, StockHistory
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import positions
from storcap_xl.solver.building.equipment import systems_in
from storcap_xl.study.hall import floor_areas
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.items import ItemZone
from storcap_xl.study.one_zone import Zone


@frozen
class Division:
    """The zones, and what was given for the whole building and shared out: by setting, then by zone."""

    zones: dict[str, Zone]
    shares: dict[str, dict[str, Any]] = field(default_factory=dict)


def divided(data: Dataset, settings: Settings) -> Division:
    """Data without zones is one zone, whose name is empty."""
    found = set(map(str.casefold, data.zones or ())) - {""}
    named = [name for names in _zones_named(settings).values() for name in names]
    if named and not found:
        raise InputError(
            f"there are settings or systems for the zone '{named[0]}', but no column gives the items a zone. "
            f"Head that column 'temperature', or {settings.advice('columns', 'zone=HEADER')}"
        )
    if len(found) <= 1 and not named:
        return Division({"": _zone_of(data, settings)})
    return _into_zones(data, settings)


def _zone_of(data: Dataset, settings: Settings) -> Zone:
    settings.check_complete()
    if isinstance(data, ItemList):
        return ItemZone(data, settings)
    assert isinstance(data, StockHistory)
    return HistoryZone(data, settings)


def _into_zones(data: Dataset, settings: Settings) -> Division:
    parts, advice = data.by_zone(), "Check the zone column, or size some at a time"
    limits.check_count(len(parts), limits.ZONES, "zones", advice)
    own = _own_settings(settings, list(parts), data.zones or [])
    zones, shares = {}, {}
    for name, part in parts.items():
        with in_zone(name):
            zones[name] = _zone_of(part, _for_zone(settings, name, own[name], part))

    def lacking(key: str) -> dict[str, Zone]:
        return {name: zone for name, zone in zones.items() if key not in own[name]}

    def share_out(key: str, by_zone: dict[str, Any]) -> None:
        shares[key] = by_zone
        for name, share in by_zone.items():
            zones[name] = _zone_of(parts[name], replace(zones[name].settings, **{key: share}))

    share_out("existing", _shares_of_existing(settings, zones, lacking("existing")))
    share_out("extend", _shares_of_a_proposal(settings, lacking("extend")))
    for name, zone in zones.items() if settings.floor_area else ():
        with in_zone(name):
            _ = zone.plan  # with the hall to itself, which the shares go by
    share_out("floor_area", floor_areas(settings, zones))
    for name, zone in zones.items():
        # Now, so that a refusal names its zone and both use the same cached distribution.
        with in_zone(name):
            _ = zone.plan, zone.plans
    return Division(zones, shares)


@contextmanager
def in_zone(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as refusal:
        raise (placed(refusal, f"zone {quoted(name)}") if name else refusal) from None


def _zones_named(settings: Settings) -> dict[str, list[str]]:
    """By each table that may name one."""
    systems = [system.zone for system in settings.system_table if system.zone]
    return {"zone settings": [name for name, _ in settings.zone_table], "systems": systems}


def _own_settings(
    settings: Settings, stocked: list[str], every: list[str]
) -> dict[str, dict[str, Any]]:
    """What the zones table gives each zone that holds stock."""
    own = {name.casefold(): dict(values) for name, values in settings.zone_table}
    known, names = set(map(str.casefold, every)), all_quoted(stocked)
    for table, given in _zones_named(settings).items():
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
    settings: Settings, zones: dict[str, Zone], sharing: dict[str, Zone]
) -> dict[str, float]:
    """The existing building is the whole one. Zones with no figure of their own share what is left."""
    if settings.existing is None:
        return dict.fromkeys(sharing, 0) if len(sharing) < len(zones) else {}
    if not sharing or len(zones) == 1:
        return {}
    taken = sum(zone.settings.existing or 0 for name, zone in zones.items() if name not in sharing)
    if taken > settings.existing:
        raise InputError(
            f"the zones' own existing positions add up to {positions(taken)}, which is more than the "
            f"{positions(settings.existing)} that {settings.name_of('existing')} gives for the whole "
            "building. Give every zone its own, or raise that figure"
        )
    return _as_they_need(settings.existing - taken, sharing)


def _shares_of_a_proposal(settings: Settings, sharing: dict[str, Zone]) -> dict[str, Any]:
    if not settings.extend or len(sharing) < 2:
        return {}
    steps = [(month, _as_they_need(int(size), sharing)) for month, size in settings.extend]
    return {
        name: [(month, round(sizes[name])) for month, sizes in steps if sizes[name]]
        for name in sharing
    }


def _as_they_need(total: float, zones: dict[str, Zone]) -> dict[str, float]:
    """Whole positions, in proportion to each zone's 12-month peak today, before any lever."""
    needs = []
    for name, zone in zones.items():
        with in_zone(name):
            levers = zone.settings.levers
            today = _zone_of(zone.data, zone.settings.without(levers)) if levers else zone
            peak = today.brief.need_in(0).peak(zone.prices.peak_risk)
            needs.append(max(zone.allowances.to_build(peak), 1))
    # Rounding the running total keeps the sum, and gives each its need where there is enough.
    ends = np.floor(total * np.cumsum(needs) / sum(needs) + 1e-9)
    ends[-1] = total
    return dict(zip(zones, np.diff(ends, prepend=0).tolist(), strict=True))
