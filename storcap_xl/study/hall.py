"""A study inside a hall: what must be said first, the area that would do, and the zones' shares."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import how_often, pallets, percent
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.random_storage import lanes_to_house, lanes_wanted
from storcap_xl.study.one_zone import Zone

if TYPE_CHECKING:
    from storcap_xl.study.base import Study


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
    return zone.existing is None or bool(zone.existing.ledger.lanes_needed.any())


def area_taken(zone: Zone) -> float:
    """The m² under the headline's positions, with the other area."""
    if zone.existing is None:
        return zone.design.total_area
    ledger = zone.existing.ledger
    added = zone.existing.decision.recommended.added // ledger.storage.pallets_in_lane
    return ledger.storage.hall_for(ledger.existing_lanes + added)


def areas_that_would_do(zone: Zone) -> dict[str, int]:
    """For each system, the whole m² of the least hall in which it keeps the limit, at any depth."""
    areas: dict[str, int] = {}
    compared = {candidate.design.storage.name for candidate in zone.shortlist.candidates}
    for storage in zone.shortlist.storages:
        if storage.name in compared:
            area = round_up(storage.hall_for(max(lanes_to_house(zone.brief, storage), 1)))
            areas[storage.name] = min(area, areas.get(storage.name, area))
    return areas


def _areas_of_the_suitable(zone: Zone) -> dict[str, int]:
    """Without the systems that are too low for most of the stock, unless all are."""
    too_low = {storage.name for storage in zone.shortlist.storages if storage.is_too_low}
    areas = areas_that_would_do(zone)
    return {name: area for name, area in areas.items() if name not in too_low} or areas


def least_area(zone: Zone) -> int:
    """The whole m² of the least hall in which some system keeps the limit."""
    return min(_areas_of_the_suitable(zone).values())


def positions_wanted(zone: Zone, brief: Brief) -> int:
    """What the zone's storage would be built to for another brief, even past the hall's walls."""
    design = zone.design_for(brief)
    lanes = lanes_wanted(brief, design.storage) if design.lanes else 0
    return lanes * design.storage.pallets_in_lane


def said_first(study: "Study") -> list[str]:
    """The sentences that go before the headline. There are none for an answer that fits."""
    halls = {name: zone for name, zone in study.parts.items() if area_of(zone)}
    if halls and not study.result.positions and not study.decision:
        cost = study.money.rate(study.result.cost)
        return [f"Leave the hall empty: leasing all the space is cheaper, at {cost}."]
    short = {name: zone for name, zone in halls.items() if misses_the_limit(zone)}
    if not short:
        return []
    if len(study.parts) == 1:
        return list(_of_one_zone(study.zone))
    least = sum(map(least_area, halls.values()))
    whole = study.settings.floor_area or sum(area_of(zone) or 0 for zone in halls.values())
    names = listed(list(short), 8)
    if least > whole:
        opening = f"The hall is too small: the zones need {least:,} m² and have {whole:,.0f} m²"
    else:
        opening = "The hall is large enough, but not as it is divided"
    each = [f"For {name}: {_outside(zone)} {_would_do(zone)}" for name, zone in short.items()]
    return [f"{opening}, so the shortage limit is not kept in {names}.", *each]


def _of_one_zone(zone: Zone) -> Iterator[str]:
    year, limit = zone.allowances.busiest_year, percent(zone.prices.shortage)
    opening = f"The hall is too small: nothing that fits in its {area_of(zone):,.0f} m² keeps"
    when = f" in year {year}" if year else ""
    if zone.existing:
        opening = f"The hall is too small: no extension in its {area_of(zone):,.0f} m² keeps"
        month = int(np.argmax(zone.existing.ledger.lacks_room)) + 1
        when = f" in {zone.existing.decision.date(month)}"
    yield f"{opening} the shortage limit of {limit}{when}."
    yield _outside(zone)
    yield _would_do(zone)


def _outside(zone: Zone) -> str:
    found, money = zone.assessment, zone.settings.money
    if zone.existing:
        ledger, decision = zone.existing.ledger, zone.existing.decision
        best, last_first = decision.recommended, reversed(ledger.brief.years[1:])
        when_full = [year for year in last_first if best.added_by(12 * year) == best.added]
        by_year = {year: ledger.in_year(decision.positions, year) for year in when_full}
        year, worst = max(by_year.items(), key=lambda entry: entry[1].expected_overflow)
        return (
            f"With the hall full of {ledger.storage.name}, {pallets(worst.expected_overflow)} pallets "
            f"must be stored outside on average in {zone.end_of_year(year)}, at "
            f"{money.rate(worst.leased_cost)}."
        )
    has_rivals = len(zone.shortlist.candidates) > 1
    verdict = "costs least, with the hall full. It" if has_rivals else "fills the hall. It"
    return (
        f"{found.design.storage.name} {verdict} has {found.positions:,} positions and is "
        f"{how_often(found.shortage_probability)}: {pallets(found.expected_overflow)} pallets must "
        f"be stored outside on average, for {money.rate(found.leased_cost)}."
    )


def _would_do(zone: Zone) -> str:
    areas, best = _areas_of_the_suitable(zone), zone.design.storage.name
    smallest = min(areas, key=areas.__getitem__)
    other = f", and {smallest} in {areas[smallest]:,} m²" if areas[smallest] < areas[best] else ""
    return f"{best} would keep the limit in a hall of {areas[best]:,} m²{other}."


def floor_areas(settings: Settings, zones: Mapping[str, Zone]) -> dict[str, float]:
    """The floor area is the whole hall's. These are the parts of the zones that have none of their own."""
    if settings.floor_area is None:
        return {}
    rows = {name.casefold(): dict(values) for name, values in settings.zone_table}
    own = {name: rows.get(name.casefold(), {}).get("floor_area") for name in zones}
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
