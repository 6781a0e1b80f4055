"""Storage systems side by side, and how far the floor cost must move before another wins."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import by_text, counted, percent
from storcap_xl.solver.building.floor_plan import USUAL_OTHER_AREA
from storcap_xl.solver.building.switching import Switch
from storcap_xl.solver.building.systems import NO_SYSTEM, Comparison, SystemPlan
from storcap_xl.study.rack_choice import policy_name
from storcap_xl.study.sections.base import SLIGHT, Section

_COLORS = (palette.SKY, palette.SAND, palette.MINT, palette.LILAC)


class StorageSystems(Section):
    title, sheet, picture = "Storage systems", "Systems", "Floor plan"

    def applies(self) -> bool:
        return self.study.systems is not None

    @property
    def _systems(self) -> Comparison:
        assert self.study.systems
        return self.study.systems

    @property
    def _compares_years(self) -> bool:
        return len(self.study.zone.brief.years_compared) > 1

    def sentences(self) -> Iterator[str]:
        if self.study.decision:
            yield (
                "To choose a system, each is priced as one new building that holds all the stock. Those "
                "are comparisons: the decision adds only what is lacking."
            )
        money, best, cost_of = self.study.money, self._systems.best, self._systems.compared_cost
        others = sorted(
            (plan for plan in self._systems.contenders if plan is not best), key=cost_of
        )
        which = " that will do" if len(others) + 1 < len(self._systems.plans) else ""
        cheapest = f"{best.name} is the cheapest{which}, at {money.rate(cost_of(best))}"
        if not best.lanes:
            cheapest = f"No system costs less than {NO_SYSTEM}, at {money.rate(cost_of(best))}"
        cheapest += " on average over the years." if self._compares_years else "."
        if best.lanes and others:
            more = money.amount(cost_of(others[0]) - cost_of(best))
            cheapest += f" Next is {others[0].name}, at {more} more."
        yield cheapest
        if others or not best.lanes:
            yield self._switches()
        for name, why in self._systems.ruled_out.items():
            yield f"{name} is ruled out: {why}."
        yield from _premises_of([plan for plan in self._systems.plans if plan is not best])

    @cached_property
    def _floor_cost_switches(self) -> tuple[Switch | None, Switch | None]:
        return self._systems.floor_cost_switches()

    def _switches(self) -> str:
        money, now, phrases = self.study.money, self._systems.finance.floor_cost, []
        if not now:
            return "The floor is paid for, so only racks, vehicles and leasing count."
        for switch, way in zip(self._floor_cost_switches, ("falls", "rises"), strict=True):
            if switch is None:
                phrases.append(f"no other system wins however far it {way}")
            else:
                cost, name = switch
                change = f"{percent(abs(cost / now - 1))}, to {money.amount(cost)}"
                phrases.append(f"{name} wins if it {way} by {change}")
        text = f"The floor costs {money.amount(now)} a square metre a year: {phrases[0]}, and {phrases[1]}."
        if self._systems.candidate(self._systems.best).choice:
            text += " Those figures are for random storage in every system."
        return text

    def _policy(self, plan: SystemPlan) -> str:
        choice = self._systems.candidate(plan).choice
        return policy_name(choice.option) if choice else "random storage"

    def tables(self) -> list[ResultTable]:
        plans = self._systems.plans
        best = [plan is self._systems.best for plan in plans].index(True)
        names = "System", Format.TEXT, [p.name for p in plans]
        built: list[Column] = [
            ("Lane depth", Format.WHOLE, [p.lane_depth for p in plans]),
            ("Lanes", Format.WHOLE, [p.lanes for p in plans]),
            ("Positions", Format.WHOLE, [p.positions for p in plans]),
            ("Floor area (m²)", Format.WHOLE, [p.floor_area for p in plans]),
            ("Vehicles", Format.WHOLE, [p.vehicles for p in plans]),
            (self.study.money.header("Investment"), Format.WHOLE, [p.investment for p in plans]),
            ("Shortage probability", Format.RISK, [p.shortage_probability for p in plans]),
        ]
        money = money_format(p.cost for p in plans)
        costs: list[Column] = [
            *((part, money, [p.parts[part] for p in plans]) for part in plans[0].parts),
            ("Total", money, [p.cost for p in plans]),
        ]
        title = "What each one costs"
        if self._compares_years:
            zone = self.study.zone
            title += f", by {zone.end_of_year(zone.allowances.busiest_year)}"
            costs.append(
                ("Mean of the years", money, list(map(self._systems.compared_cost, plans)))
            )
        costs.append(("Policy", Format.TEXT, [self._policy(p) for p in plans]))
        return [
            ResultTable.of("What each one builds", names, *built, highlight=best),
            ResultTable.of(title, names, *costs, highlight=best).in_money(self.study.money),
        ]

    def charts(self) -> list[Chart]:
        costs, parts = self.tables()[1], self._systems.best.parts
        series = [
            Series(part, costs.column("System"), costs.column(part), "bar", color)
            for part, color in zip(parts, _COLORS, strict=True)
        ]
        unit = f"Cost, {self.study.money.unit}"
        return [Chart("Each system's cost, by part", "System", unit, series, Format.TEXT)]

    def premises(self) -> Iterator[str]:
        """The answer's own. Those of the systems that lost stand beside the comparison."""
        yield from self._systems.best.premises
        if self._systems.best.lanes:
            yield from self._on_the_building()
            yield from self._on_the_work()
        yield from self._on_the_items()

    def _on_the_building(self) -> Iterator[str]:
        best, given = self._systems.best, self.study.zone.settings
        has_no_other_area = given.other_area is None and given.floor_area is None
        if has_no_other_area and USUAL_OTHER_AREA * best.parts["Floor"] > SLIGHT * best.cost:
            yield (
                "The floor has no cross aisles or docks. To count them, give "
                f"{given.name_of('other_area')}: {USUAL_OTHER_AREA} is usual."
            )
        if given.clear_height is None and self._wins_by_its_height:
            yield f"The building has room for {best.name}, which is {best.system.height:.3g} m high."
        as_given = next(system for system in given.system_table if system.name == best.name)
        if as_given.levels is None and not best.system.has_crane:
            levels = counted(best.system.level_count, "level")
            yield f"{best.name} fills the clear height with {levels}: the goods and trucks allow that."

    @property
    def _wins_by_its_height(self) -> bool:
        """Whether the best of the lower systems would cost much more."""
        systems, height = self._systems, self._systems.best.system.height or 0
        lower = [plan for plan in systems.contenders if (plan.system.height or height) < height]
        least = min(map(systems.compared_cost, lower), default=0)
        return least > (1 + SLIGHT) * systems.compared_cost(systems.best)

    def _on_the_work(self) -> Iterator[str]:
        best, zone = self._systems.best, self.study.zone
        moves, one_more = zone.settings.throughput, best.system.vehicle_cost or 0
        # A decision adds no vehicle, and a rack's own section speaks of its cranes.
        if moves and one_more > SLIGHT * best.cost and not (zone.existing or zone.racks):
            fleet = counted(best.vehicles, "crane" if best.system.has_crane else "truck")
            yield f"{best.name} has {fleet} for {moves:,g} moves an hour, with no waiting or breakdowns."
        # First in, first out leaves about half a lane more empty for each item.
        is_deep = best.positions > best.lanes and zone.item_count / 2 > SLIGHT * best.lanes
        if is_deep and not zone.settings.lots_apart:
            yield "New pallets top up an item's part-filled lane, so the oldest do not leave first."

    def _on_the_items(self) -> Iterator[str]:
        zone = self.study.zone
        systems = [
            system.under(zone.settings.clear_height) for system in zone.settings.system_table
        ]
        lanes = [system.pallets_in_lane(depth) for system in systems for depth in system.depths]
        if zone.kind != "history" or max(lanes) == 1:
            return
        if not zone.given_need.knows_items:
            yield (
                "The history has totals alone, which do not show how the items would fill lanes. So only "
                "lanes of one pallet were compared. For deeper ones, give the stock item by item."
            )
        elif zone.item_count == 1:
            yield "The history is taken to be of one item, and not a total of many, so its lanes fill well."

    def json(self) -> dict[str, Any]:
        described = [
            {
                "name": plan.name,
                "recommended": plan is self._systems.best,
                "policy": self._policy(plan),
                "lane_depth": plan.lane_depth,
                "lanes": plan.lanes,
                "mean_lanes": plan.mean_lanes,
                "positions": plan.positions,
                "positions_that_fit": plan.positions_that_fit,
                "levels": plan.system.levels,
                "floor_area_m2": plan.floor_area,
                "vehicles": plan.vehicles,
                "investment": plan.investment,
                "shortage_probability": plan.shortage_probability,
                "cost": plan.cost,
                "cost_by_part": {part.lower(): cost for part, cost in plan.parts.items()},
            }
            for plan in self._systems.plans
        ]
        return {"systems": described, "ruled_out": self._systems.ruled_out}


def _premises_of(plans: list[SystemPlan]) -> Iterator[str]:
    """Six systems that lack one thing need not say so six times."""
    said = ((plan.name, text.removeprefix(plan.name)) for plan in plans for text in plan.premises)
    for text, names in by_text(said).items():
        yield f"{'Each of ' if len(names) > 1 else ''}{', '.join(names)}{text}"
