"""The few assumptions that the answer rests on, with what was taken for those that were left out."""

from collections.abc import Iterator

from storcap_xl.inputs.cells import listed
from storcap_xl.results.wording import Money, counted, growing, pallets, percent
from storcap_xl.solver.building.allowances import LongForecast, Trend
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.study import Study, ZonedStudy
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.items import ItemZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections import Depth, Section


class Premises(Section):
    study: Study | ZonedStudy
    title, depth, order = "What it rests on", Depth.FIRST_PAGE, 15

    def applies(self) -> bool:
        return not self.study.is_one_of_several

    def sentences(self) -> Iterator[str]:
        """What holds for every zone is said once."""
        zones, money = self.study.parts, self.study.money
        yield _on_the_stock(self.study)
        for topic in (_on_the_future, _on_the_costs, _on_extending, _on_what_was_left_out):
            said: dict[str, list[str]] = {}
            for name, zone in zones.items():
                said.setdefault(" ".join(topic(zone, money)), []).append(name)
            for text, names in said.items():
                if text:
                    yield text if len(said) == 1 else f"{listed(names)}: {text}"


def _on_the_stock(study: Study) -> str:
    zones, zone = list(study.parts.values()), study.zone
    level = sum(one.existing.today.level if one.existing else one.need.level for one in zones)
    source = f"{counted(study.item_count, 'item')}"
    if isinstance(zone, HistoryZone):
        first, last = (zone.periods.label(key) for key in zone.periods.keys[[0, -1]])
        latest = sum(one.history.totals[-1] for one in zones if isinstance(one, HistoryZone))
        text = f"The stock from {first} to {last}, when it stood at {pallets(latest)} pallets."
        if zone.ahead is not None:
            text += f" Carried on from there, it is {pallets(level)} on average, before any growth."
    else:
        source = f"A forecast for {source}" if zone.has_months else f"A list of {source}"
        text = f"{source}, whose stock takes {pallets(level)} pallets on average."
    if skipped := study.data.skipped:
        left_out = counted(len(skipped), "row" if any(one.place for one in skipped) else "item")
        text += f" It leaves out {left_out} that could not be sized."
    return text


def _on_the_future(zone: Zone, money: Money) -> Iterator[str]:
    allowed = zone.existing.ledger.brief.allowances if zone.existing else zone.allowances
    if change := zone.settings.demand_change:
        way = "higher" if change > 0 else "lower"
        yield f"Demand is {percent(abs(change))} {way} from the start."
    years = counted(allowed.years, "year")
    if isinstance(allowed, Trend):
        yield (
            f"No growth was given, so the history's own rise goes on for {years}: "
            f"{percent(allowed.growth)} of today's stock a year."
        )
    elif isinstance(allowed, LongForecast):
        then = "stays as it is" if zone.settings.growth is None else growing(allowed.growth)
        yield (
            f"The plan follows the forecast's {allowed.months} months. From its last twelve on, "
            f"{allowed.growth_of} {then}, to {zone.end_of_year(allowed.years)}."
        )
    elif zone.settings.growth is not None:
        end = zone.end_of_year(allowed.years)
        yield f"{allowed.growth_of.capitalize()} {growing(allowed.growth)} for {years}, to {end}."
    elif zone.existing:
        yield f"No growth was given, so stock stays as it is for {years}."
    elif zone.kind == "items":
        yield "No growth is allowed for."
    if isinstance(zone, ItemZone) and zone.swing:
        yield f"All items rise and fall together by about {percent(zone.swing)}: the common swing."
    if allowed.occupancy < 1:
        yield f"{percent(allowed.occupancy)} of the positions can be used."


def _on_the_costs(zone: Zone, money: Money) -> Iterator[str]:
    terms, finance = zone.terms, zone.prices.finance
    handling = ", handling included" if zone.prices.handling else ""
    own_cost = zone.prices.of_a_position(zone.design.storage)
    yield (
        f"A position costs {money.rate(own_cost)} to own, and {money.amount(terms.lease_cost)} "
        f"to lease{handling}."
    )
    if finance:
        yield (
            f"That is its rack, paid off over {finance.life:g} years at {percent(finance.interest)} "
            f"interest, and its floor at {money.amount(finance.floor_cost)} a m²."
        )
    if terms.has_limit:
        at_most = f"{percent(terms.shortage)} of the time at most"
        yield (
            f"The warehouse may be short {at_most}." if terms.shortage else "It may never be short."
        )


def _on_extending(zone: Zone, money: Money) -> Iterator[str]:
    if zone.existing is None:
        return
    given = zone.existing.ledger.extending
    paid = {"a position": given.build_cost, "a project": given.project_cost}
    if parts := [f"{money.amount(cost)} {what}" for what, cost in paid.items() if cost]:
        yield f"Building costs {' and '.join(parts)}, spread over {given.life:g} years."
    if given.build_time:
        yield f"An extension takes {counted(given.build_time, 'month')}."
    if given.interest:
        yield f"Later costs are discounted at {percent(given.interest)} interest a year."
    if given.lease_minimum:
        yield f"Outside storage costs at least {money.amount(given.lease_minimum)} a month."
    yield from _on_the_storage(zone, zone.existing)


def _on_the_storage(zone: Zone, existing: ExistingBuilding) -> Iterator[str]:
    storage = existing.ledger.storage
    if storage is POSITIONS:
        return
    if zone.systems:
        yield f"Added positions are {storage.name}, with no more vehicles."
    elif storage.vehicle_cost:
        yield "No cranes are added."
    held = existing.ledger.pallets_in_a_lane[-1]
    if storage.pallets_in_lane > max(round(held, 1), 1):
        yield f"A lane of {storage.pallets_in_lane} holds {pallets(held)} pallets in practice."
    if (efficiency := existing.ledger.efficiency) < 1:
        more = percent(1 / efficiency - 1)
        yield f"The crane rack's layout takes {more} more positions, and that is counted in."
    if storage.most_lanes is not None and existing.ledger.existing:
        area = storage.hall_for(existing.ledger.existing_lanes)
        yield f"The existing positions stand in the hall too: on {area:,.0f} m², if they are as dense."


def _on_what_was_left_out(zone: Zone, money: Money) -> Iterator[str]:
    if zone.existing is None:
        return
    names = {
        "build_cost": "build cost",
        "project_cost": "project cost",
        "build_time": "build time",
        "lease_minimum": "lease minimum",
    }
    if missing := [name for key, name in names.items() if getattr(zone.settings, key) is None]:
        yield f"Not given, and taken as 0: {listed(missing)}."
    if zone.settings.interest is None:
        yield "No interest was given, so nothing is discounted."
    if zone.settings.cost_period is None and not zone.systems:
        yield "The costs were taken to be for a year."
