"""What fits in the hall, system by system."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import percent, positions
from storcap_xl.solver.building.random_storage import lanes_needed
from storcap_xl.study import Study, ZonedStudy, hall
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections import Depth, Section


class WhatFits(Section):
    study: Study
    title, sheet, order = "What fits in the hall", "Systems", 23

    def applies(self) -> bool:
        return hall.area_of(self.study.zone) is not None

    def sentences(self) -> Iterator[str]:
        zone = self.study.zone
        design, storage = zone.design, zone.design.storage
        yield (
            f"The hall's {hall.area_of(zone):,.0f} m² have room for {storage.most_positions:,} "
            f"positions of {storage.name}. The answer takes {hall.area_taken(zone):,.0f} m²."
        )
        if storage.other_area:
            yield (
                f"Cross aisles, docks and staging add {percent(storage.other_area)} to the floor of "
                "the lanes and their aisles."
            )
        wanted = hall.positions_wanted(zone, zone.brief)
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

    def warnings(self) -> Iterator[str]:
        zone = self.study.zone
        existing, storage = zone.allowances.existing or 0, zone.design.storage
        if zone.settings.other_area is None:
            yield (
                "All of the hall was taken to be lanes and their aisles. To leave room for cross "
                f"aisles, docks and staging, {zone.settings.advice('other_area', '0.15')} or so."
            )
        if existing > (storage.most_positions or 0):
            yield (
                f"The hall has room for {storage.most_positions:,} positions of {storage.name}, "
                f"which is fewer than the {positions(existing)} that exist. Check the floor area."
            )

    def json(self) -> dict[str, Any]:
        return {"hall": _described([self.study.zone])}


class FreePositions(Section):
    study: Study
    title, depth, order = "Positions that cost nothing", Depth.FIRST_PAGE, 5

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
            lanes = lanes_needed(zone.brief, storage)
            yield (
                f"To keep the shortage limit, {lanes * storage.pallets_in_lane:,} positions on "
                f"{storage.hall_for(lanes):,.0f} m² are enough."
            )


class HallOfZones(Section):
    study: ZonedStudy
    title, sheet, order = "The zones in the hall", "Systems", 23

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

    def warnings(self) -> Iterator[str]:
        settings = self.study.settings
        own = {
            name.casefold() for name, values in settings.zone_table if "floor_area" in dict(values)
        }
        shares = [
            f"{area:,.0f} m² to {name}"
            for name, zone in self.study.parts.items()
            if name.casefold() not in own and (area := hall.area_of(zone))
        ]
        if len(shares) > 1:
            yield (
                f"The hall was shared among the zones as they need it: {listed(shares, 8)}. If its "
                "walls stand otherwise, give each zone its own floor area in the zones' settings."
            )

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
