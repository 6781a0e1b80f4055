"""What fits in the hall, system by system, and what must be said first where it is too small."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import how_often, pallets, percent
from storcap_xl.study import hall
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.warehouse import Warehouse


def said_first(study: Warehouse) -> list[str]:
    """The sentences that go before the headline. There are none for an answer that fits."""
    halls = {name: zone for name, zone in study.parts.items() if hall.area_of(zone)}
    if halls and not study.positions and not study.decision:
        cost = study.money.rate(study.headline.cost)
        return [f"Leave the hall empty: leasing all the space is cheaper, at {cost}."]
    short = {name: zone for name, zone in halls.items() if hall.misses_the_limit(zone)}
    if not short:
        return []
    if len(study.parts) == 1:
        return [_too_small(study.zone), _outside(study.zone), _would_do(study.zone)]
    least = sum(map(hall.least_area, halls.values()))
    whole = study.settings.floor_area or sum(hall.area_of(zone) or 0 for zone in halls.values())
    names = listed(list(short), 8)
    if least > whole:
        opening = f"The hall is too small: the zones need {least:,} m² and have {whole:,.0f} m²"
    else:
        opening = "The hall is large enough, but not as it is divided"
    each = [f"For {name}: {_outside(zone)} {_would_do(zone)}" for name, zone in short.items()]
    return [f"{opening}, so the shortage limit is not kept in {names}.", *each]


def _too_small(zone: Zone) -> str:
    year, limit = zone.allowances.busiest_year, percent(zone.prices.shortage)
    what, when = "nothing that fits", f" in year {year}" if year else ""
    if zone.existing:
        month = zone.pricing.space.lacks_room.tolist().index(True) + 1
        what, when = "no extension", f" in {zone.existing.decision.date(month)}"
    return (
        f"The hall is too small: {what} in its {hall.area_of(zone):,.0f} m² keeps the shortage "
        f"limit of {limit}{when}."
    )


def _outside(zone: Zone) -> str:
    plan, money, name = zone.plan, zone.settings.money, zone.design.storage.name
    if zone.existing:
        last_first = reversed(zone.brief.years[1:])
        when_full = [y for y in last_first if plan.course.added_by(12 * y) == plan.course.added]
        year = max(when_full, key=lambda year: plan.by_year[year].expected_overflow)
        worst = plan.by_year[year]
        return (
            f"With the hall full of {name}, {pallets(worst.expected_overflow)} pallets "
            f"must be stored outside on average in {zone.end_of_year(year)}, at "
            f"{money.rate(worst.leased_cost)}."
        )
    has_rivals, found = len(zone.shortlist.candidates) > 1, plan.answer
    verdict = "costs least, with the hall full. It" if has_rivals else "fills the hall. It"
    return (
        f"{name} {verdict} has {found.positions:,} positions and is "
        f"{how_often(found.shortage_probability)}: {pallets(found.expected_overflow)} pallets must "
        f"be stored outside on average, for {money.rate(found.leased_cost)}."
    )


def _would_do(zone: Zone) -> str:
    areas, best = hall.areas_of_the_suitable(zone), zone.design.storage.name
    smallest = min(areas, key=areas.__getitem__)
    other = f", and {smallest} in {areas[smallest]:,} m²" if areas[smallest] < areas[best] else ""
    return f"{best} would keep the limit in a hall of {areas[best]:,} m²{other}."


class WhatFits(Section):
    title, sheet = "What fits in the hall", "Systems"

    def applies(self) -> bool:
        return hall.area_of(self.study.zone) is not None

    def sentences(self) -> Iterator[str]:
        zone = self.study.zone
        design, storage = zone.design, zone.design.storage
        yield (
            f"The hall's {hall.area_of(zone):,.0f} m² have room for {storage.most_positions:,} "
            f"positions of {storage.name}. The answer takes {hall.area_taken(zone):,.0f} m²."
        )
        wanted = hall.positions_wanted(zone)
        if wanted > design.positions and not (zone.existing or hall.misses_the_limit(zone)):
            yield f"The hall is full. With more room, it would pay to build {wanted:,} positions."
        too_small = [one.design.storage.name for one in zone.shortlist.candidates if one.lacks_room]
        if too_small and not zone.shortlist.best.lacks_room:
            is_for_the_limit = zone.prices.has_limit and hall.must_build(zone)
            aim = "keep the limit" if is_for_the_limit else "hold the positions that exist"
            yield f"The hall is too small for {listed(too_small, 8)} to {aim}."

    def tables(self) -> list[ResultTable]:
        zone, systems = self.study.zone, self.study.systems
        if systems is None:
            return []
        plans = systems.plans
        columns: list[Column] = [
            ("System", Format.TEXT, [plan.name for plan in plans]),
            ("Lane depth", Format.WHOLE, [plan.lane_depth for plan in plans]),
            ("Levels", Format.WHOLE, [plan.system.level_count for plan in plans]),
            ("Positions that fit", Format.WHOLE, [plan.positions_that_fit or 0 for plan in plans]),
        ]
        if zone.prices.has_limit:
            areas = hall.areas_that_would_do(zone)
            keeps = ["no" if p.lacks_room and hall.must_build(zone) else "yes" for p in plans]
            columns += [
                ("Keeps the limit", Format.TEXT, keeps),
                ("Hall that would do (m²)", Format.WHOLE, [areas[plan.name] for plan in plans]),
            ]
        best = [plan is systems.best for plan in plans].index(True)
        return [ResultTable.of("Each system in the hall", *columns, highlight=best)]

    def premises(self) -> Iterator[str]:
        zone = self.study.zone
        if share := zone.design.storage.other_area:
            usual = ", as is usual" if zone.settings.other_area is None else ""
            yield f"Cross aisles, docks and staging add {percent(share)} to the storage area{usual}."
        else:
            yield "All of the hall is lanes and their aisles, with no cross aisles or docks."

    def json(self) -> dict[str, Any]:
        return {"hall": _described([self.study.zone])}


class FreePositions(Section):
    title, depth = "Positions that cost nothing", Depth.FIRST_PAGE

    def applies(self) -> bool:
        zone = self.study.zone
        is_free = zone.prices.nominal_cost(zone.design.storage) > 0 and zone.design.lanes > 0
        return is_free and zone.existing is None and not hall.misses_the_limit(zone)

    def sentences(self) -> Iterator[str]:
        zone, storage = self.study.zone, self.study.zone.design.storage
        yield (
            f"On a floor that is paid for, {storage.name} costs nothing to add to. So the answer has "
            "every position that might ever save leasing, as far as the hall allows."
        )
        if zone.prices.has_limit:
            lanes = hall.lanes_for_the_limit(zone)
            yield (
                f"To keep the shortage limit, {lanes * storage.pallets_in_lane:,} positions on "
                f"{storage.hall_for(lanes):,.0f} m² are enough."
            )


class HallOfZones(Section):
    title, sheet = "The zones in the hall", "Systems"

    def applies(self) -> bool:
        return any(map(hall.area_of, self.study.parts.values()))

    def tables(self) -> list[ResultTable]:
        zones = {name: zone for name, zone in self.study.parts.items() if hall.area_of(zone)}
        keeps = ["no" if hall.misses_the_limit(zone) else "yes" for zone in zones.values()]
        columns: list[Column] = [
            ("Zone", Format.TEXT, list(zones)),
            ("Its floor (m²)", Format.WHOLE, [hall.area_of(zone) or 0 for zone in zones.values()]),
            ("Taken (m²)", Format.WHOLE, list(map(hall.area_taken, zones.values()))),
        ]
        if any(zone.prices.has_limit for zone in zones.values()):
            columns.append(("Keeps the limit", Format.TEXT, keeps))
        return [ResultTable.of("Each zone's floor", *columns)]

    def json(self) -> dict[str, Any]:
        return {"hall": _described(list(filter(hall.area_of, self.study.parts.values())))}


def _described(zones: list[Zone]) -> dict[str, Any]:
    has_limit = any(zone.prices.has_limit for zone in zones)
    return {
        "floor_area_m2": sum(hall.area_of(zone) or 0 for zone in zones),
        "area_used_m2": sum(map(hall.area_taken, zones)),
        "positions_that_fit": sum(zone.design.storage.most_positions or 0 for zone in zones),
        "keeps_limit": not any(map(hall.misses_the_limit, zones)),
        "area_that_would_do_m2": sum(map(hall.least_area, zones)) if has_limit else None,
    }
