"""The premises that every answer has, with what was taken for the settings that were left out."""

from collections.abc import Iterator

from storcap_xl.inputs.cells import listed
from storcap_xl.results.wording import Money, counted, growing, pallets, percent
from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.decision.options import LASTS
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.items import ItemZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.warehouse import Warehouse

_ZERO_UNLESS_GIVEN = ("project_cost", "build_time", "lease_minimum", "interest")


def of_the_settings(study: Warehouse) -> Iterator[tuple[str, str]]:
    """Each paragraph, after the name of the zone that it is about."""
    yield "", " ".join(_on_the_stock(study))
    for topic in (_on_the_future, _on_the_costs, _on_extending, _on_what_was_left_out):
        for name, zone in study.parts.items():
            if text := " ".join(topic(zone, study.money)):
                yield name, text


def _on_the_stock(study: Warehouse) -> Iterator[str]:
    zones, zone = list(study.parts.values()), study.zone
    level = pallets(sum(one.holdings.need.level for one in zones))
    if isinstance(zone, HistoryZone):
        first, last = (zone.periods.label(key) for key in zone.periods.keys[[0, -1]])
        if zone.existing:
            first = zone.periods.label(zone.periods.keys[-len(zone.last_year)])
            is_restated = any(isinstance(one, HistoryZone) and one.is_restated for one in zones)
            how = "scaled for the changes that have happened" if is_restated else "as it was"
            yield f"The stock from {first} to {last}, {how}: {level} pallets on average."
        else:
            latest = sum(one.history.totals[-1] for one in zones if isinstance(one, HistoryZone))
            yield f"The stock from {first} to {last}, which ends at {pallets(latest)} pallets."
            if zone.ahead is not None:
                # Unless a growth takes its place, the history's own trend is in that level.
                growth = "" if zone.settings.growth is None else ", before any growth"
                yield f"Carried on from there with no sudden jump, it is {level} on average{growth}."
    else:
        source = "A forecast for" if zone.need.month_names else "A list of"
        yield f"{source} {counted(study.item_count, 'item')}, whose stock takes {level} pallets on average."
    if skipped := study.data.skipped:
        left_out = counted(len(skipped), "row" if any(one.place for one in skipped) else "item")
        yield f"It leaves out {left_out} that could not be sized."


def _on_the_future(zone: Zone, money: Money) -> Iterator[str]:
    if change := zone.settings.demand_change:
        moved = f"{percent(abs(change))} {'higher' if change > 0 else 'lower'}"
        if zone.demand_since:
            yield f"Demand has been {moved} since {zone.demand_since}, which is not added again."
        else:
            yield f"Demand is {moved} from the start."
    yield from _on_the_growth(zone)
    if isinstance(zone, ItemZone):
        yield _on_the_swing(zone)
    if zone.allowances.occupancy < 1:
        yield f"{percent(zone.allowances.occupancy)} of the positions can be used."


def _on_the_growth(zone: Zone) -> Iterator[str]:
    allowed, is_given = zone.allowances, zone.settings.growth is not None
    years, end = counted(allowed.years, "year"), zone.end_of_year(allowed.years)
    if isinstance(allowed, LongForecast):
        yield f"The plan follows the forecast's {allowed.months} months, year by year."
        if is_given or zone.existing:
            then = growing(allowed.growth) if is_given else "stays as it is"
            yield f"From its last twelve months on, {allowed.growth_of} {then}, to {end}."
    elif is_given:
        yield f"{allowed.growth_of.capitalize()} {growing(allowed.growth)} for {years}, to {end}."
    elif allowed.growth:
        yield f"No growth was given, so stock {growing(allowed.growth)}, which is usual, to {end}."
    elif zone.existing:
        yield f"No growth was given, so stock stays as it is for {years}."
    elif zone.kind == "items":
        yield "No growth is allowed for."


def _on_the_swing(zone: ItemZone) -> str:
    if zone.swing:
        usual = ", as real stock does" if zone.settings.swing is None else ""
        what = "The lanes in use" if zone.design.storage.pallets_in_lane > 1 else "All items"
        return f"{what} rise and fall together by about {percent(zone.swing)}{usual}: the common swing."
    if zone.settings.swing is None:
        return "No item ever passes its max."
    return "The common swing is 0, so each item rises and falls on its own."


def _on_the_costs(zone: Zone, money: Money) -> Iterator[str]:
    terms, finance, storage = zone.terms, zone.prices.finance, zone.design.storage
    to_lease = money.amount(terms.lease_cost) + " to lease"
    if zone.prices.handling:
        to_lease += ", handling included"
    if zone.existing and (finance or zone.settings.build_cost):
        running = money.rate(zone.pricing.running_cost)
        yield f"An added position costs {running} to run, and one outside {to_lease}."
    else:
        yield f"A position costs {money.rate(zone.prices.of_a_position(storage))} to own, and {to_lease}."
    if finance:
        floor = f"its floor at {money.amount(finance.floor_cost)} a m²"
        racks = f"its rack, paid off over {finance.life:g} years at {percent(finance.interest)} interest"
        has_racks = storage.investment_per_position and not zone.existing
        cost = "running cost" if zone.existing else "own cost"
        yield f"The {cost} is {racks}, and {floor}." if has_racks else f"The {cost} is {floor}."
    if terms.lease_cost < terms.own_cost:
        yield "So leasing is cheaper than owning, if both costs are for the same period."
    if terms.has_limit:
        at_most = f"{percent(terms.shortage)} of the time at most"
        yield (
            f"The warehouse may be short {at_most}." if terms.shortage else "It may never be short."
        )
    if zone.existing:
        often = f"passes {percent(zone.prices.peak_risk)} of the time at most"
        passes = often if zone.prices.peak_risk else "never passes"
        yield f"The 12-month peak is the level that a year's stock {passes}."
        if isinstance(zone, HistoryZone) and zone.prices.peak_risk and zone.is_as_given:
            yield f"At its very highest it was {pallets(zone.last_year.max())}."


def _on_extending(zone: Zone, money: Money) -> Iterator[str]:
    if zone.existing is None:
        return
    pricing, given = zone.pricing, zone.pricing.extending
    paid = {"a position": pricing.capital_a_position, "a project": given.project_cost}
    if parts := [f"{money.amount(cost)} {what}" for what, cost in paid.items() if cost]:
        life = max(given.life or 0, zone.allowances.years)
        yield f"Building costs {' and '.join(parts)}, spread over {life:g} years."
    if given.build_time:
        yield f"An extension takes {counted(given.build_time, 'month')}."
    if zone.prices.has_limit and zone.plan.course.extensions:
        yield f"What is added lasts to the plan's end, and for {LASTS // 12} years at least."
    if given.interest:
        yield f"Later costs are discounted at {percent(given.interest)} interest a year."
    if given.lease_minimum:
        yield f"A month with any pallet outside costs at least {money.amount(given.lease_minimum)}."
    if pricing.storage is not POSITIONS:
        yield from _on_the_storage(zone, money)


def _on_the_storage(zone: Zone, money: Money) -> Iterator[str]:
    storage, space = zone.pricing.storage, zone.pricing.space
    if zone.systems:
        yield f"Added positions are {storage.name}."
    if storage.vehicle_cost:
        yield (
            "The systems are compared with their vehicles, but the extension has none of its own: "
            f"one would cost {money.rate(storage.vehicle_cost)}."
        )
    held = space.pallets_in_a_lane[-1]
    if storage.pallets_in_lane > max(round(held, 1), 1):
        yield f"A lane of {storage.pallets_in_lane} holds {pallets(held)} pallets in practice."
    if space.efficiency < 1:
        more = percent(1 / space.efficiency - 1)
        yield f"The crane rack's layout takes {more} more positions, and that is counted in."
    if storage.most_lanes is not None and space.existing:
        area = storage.hall_for(space.existing_lanes)
        yield f"Packed like the added ones, the existing positions take {area:,.0f} m² of the hall."
        if space.existing_lanes > storage.most_lanes:
            yield "That is more than the hall has, so nothing can be added."


def _on_what_was_left_out(zone: Zone, money: Money) -> Iterator[str]:
    if zone.existing is None:
        return
    settings = zone.settings
    if settings.build_cost is None:
        covers = "its rack and its floor" if zone.systems else "the own cost"
        yield (
            f"No build cost was given, so an added position costs only {covers}. To count it, "
            f"give {settings.name_of('build_cost')}."
        )
    if missing := [key for key in _ZERO_UNLESS_GIVEN if getattr(settings, key) is None]:
        yield f"Not given, and taken as 0: {listed([key.replace('_', ' ') for key in missing])}."
    if settings.cost_period is None and not zone.systems:
        yield "The costs were taken to be for a year."
