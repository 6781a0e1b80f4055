"""A study inside a hall: the area that it takes, the area that would do, and the zones' shares."""

from collections.abc import Mapping

from storcap_xl.errors import InputError
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.random_storage import lanes_needed, lanes_to_house, lanes_wanted
from storcap_xl.study.one_zone import Zone


def area_of(zone: Zone) -> float | None:
    """The m² of the zone's hall; None if it has none, or nothing that takes floor."""
    return None if zone.design.storage.most_lanes is None else zone.settings.floor_area


def misses_the_limit(zone: Zone) -> bool:
    """Whether the hall keeps the answer, or any extension of what exists, from the shortage limit."""
    if not zone.prices.has_limit or area_of(zone) is None:
        return False
    return zone.shortlist.best.lacks_room and must_build(zone)


def must_build(zone: Zone) -> bool:
    """False where the positions that stand keep the limit, whatever the hall has room for."""
    return zone.existing is None or bool(zone.existing.options.lease.short_months)


def area_taken(zone: Zone) -> float:
    """The m² under the headline's positions, with the other area."""
    if zone.existing is None:
        return zone.design.total_area
    storage = zone.design.storage
    added = round_up(zone.plan.course.added / storage.pallets_in_lane)
    return storage.hall_for(zone.pricing.space.existing_lanes + added)


def areas_that_would_do(zone: Zone) -> dict[str, int]:
    """For each system, the whole m² of the least hall in which it keeps the limit, at any depth."""
    areas: dict[str, int] = {}
    compared = {candidate.design.storage.name for candidate in zone.shortlist.candidates}
    for storage in zone.shortlist.storages:
        if storage.name in compared:
            area = round_up(storage.hall_for(max(lanes_to_house(zone.brief, storage), 1)))
            areas[storage.name] = min(area, areas.get(storage.name, area))
    return areas


def areas_of_the_suitable(zone: Zone) -> dict[str, int]:
    """Without the systems that are too low for most of the stock, unless all are."""
    too_low = {storage.name for storage in zone.shortlist.storages if storage.is_too_low}
    areas = areas_that_would_do(zone)
    return {name: area for name, area in areas.items() if name not in too_low} or areas


def least_area(zone: Zone) -> int:
    """The whole m² of the least hall in which some system keeps the limit."""
    return min(areas_of_the_suitable(zone).values())


def positions_wanted(zone: Zone) -> int:
    """What the zone's storage would be built to, were there no walls."""
    storage = zone.design.storage
    return lanes_wanted(zone.brief, storage) * storage.pallets_in_lane if zone.design.lanes else 0


def lanes_for_the_limit(zone: Zone) -> int:
    return lanes_needed(zone.brief, zone.design.storage)


def floor_areas(settings: Settings, zones: Mapping[str, Zone]) -> dict[str, float]:
    """The floor area is the whole hall's. These are the parts of the zones that have none of their own."""
    if settings.floor_area is None:
        return {}
    own = {name: settings.of_zone(name).get("floor_area") for name in zones}
    sharing = {name: zone for name, zone in zones.items() if own[name] is None and area_of(zone)}
    taken = sum(filter(None, own.values()))
    if taken > settings.floor_area or (sharing and taken == settings.floor_area):
        raise InputError(
            f"the zones' own floor areas add up to {taken:,.0f} m², and "
            f"{settings.name_of('floor_area')} gives {settings.floor_area:,.0f} for the whole hall. "
            "Raise that figure, or give every zone its own and leave it out"
        )
    return _shares_of(settings.floor_area - taken, sharing) if sharing else {}


def _shares_of(area: float, zones: Mapping[str, Zone]) -> dict[str, float]:
    """Each zone's part of an area, where each has been sized as if it had the hall to itself.

    First each gets what it needs to keep its limit, then what its cheapest design takes, and then
    a part of the rest. What there is too little of is shared in proportion.
    """
    needed = {name: least_area(zone) for name, zone in zones.items()}
    wanted = {name: max(round_up(area_taken(zone)), needed[name]) for name, zone in zones.items()}
    all_needed, all_wanted = sum(needed.values()), sum(wanted.values())
    if area <= all_needed:
        return {name: area * needed[name] / all_needed for name in zones}
    if area >= all_wanted:
        return {name: area * wanted[name] / all_wanted for name in zones}
    part = (area - all_needed) / (all_wanted - all_needed)
    return {name: needed[name] + part * (wanted[name] - needed[name]) for name in zones}
