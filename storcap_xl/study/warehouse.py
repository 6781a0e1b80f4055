"""The plans of a warehouse's zones, with their sum. Sections read it, and solve nothing."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.decision import Decision, summed_decision
from storcap_xl.solver.building.assess import Answer, PricedMonth
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.building.systems import Comparison
from storcap_xl.solver.history.backtest import Backtest
from storcap_xl.solver.plan import Plan, sum_of
from storcap_xl.solver.problem import Terms
from storcap_xl.study import summed
from storcap_xl.study.building import Building
from storcap_xl.study.filling import Filling
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.in_vain import settings_in_vain
from storcap_xl.study.influence import Influence, ranking
from storcap_xl.study.levers import Savings
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.rack_choice import Racks
from storcap_xl.study.scenarios import Fate, fate_of
from storcap_xl.study.signed.holding import HeldZone
from storcap_xl.study.zoned import Division, divided


@frozen
class Scenario:
    name: str
    study: "Warehouse"
    base_plan: Fate


class Warehouse:
    """What can be added up is the sum of the zones. What cannot is that of `zone`, the largest.

    `parts` has the plan of each zone. Data without zones is one zone, whose name is empty.
    """

    def __init__(self, data: Dataset, settings: Settings, alone: Zone | None = None) -> None:
        """`alone` is one zone of a larger warehouse, to be looked at on its own."""
        self.data, self.settings, self.money = data, settings, settings.money
        self.division = Division({"": alone}) if alone else divided(data, settings)
        self.parts, self.is_one_of_several = self.division.zones, alone is not None
        self.has_zones = "" not in self.parts
        self.item_count = sum(zone.item_count for zone in self.parts.values())
        self.since_signed: dict[str, HeldZone] = {}  # each zone, if there is a signed plan

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy, or a study that is sent to another process, works its results out afresh."""
        return type(self), (self.data, self.settings), {"since_signed": self.since_signed}

    @cached_property
    def zones(self) -> dict[str, Self]:
        """A study of each zone alone."""
        if not self.has_zones:
            return {"": self}
        alone = {name: type(self)(z.data, z.settings, z) for name, z in self.parts.items()}
        for name, held in self.since_signed.items():
            alone[name].since_signed = {"": held}
        return alone

    @property
    def kind(self) -> str:
        return next(iter(self.parts.values())).kind

    @property
    def input_warnings(self) -> list[str]:
        """The reader's, and those on settings that had no effect."""
        situations = {name: zone.situation for name, zone in self.parts.items()}
        in_vain = () if self.is_one_of_several else settings_in_vain(self.settings, situations)
        return [*self.data.warnings, *in_vain]

    # The sums of the zones.

    @cached_property
    def headline(self) -> Answer:
        """The positions, risk and cost of the course that is recommended."""
        return sum_of([zone.plan.answer for zone in self.parts.values()])

    @property
    def positions(self) -> int:
        return self.headline.positions

    @cached_property
    def result(self) -> Answer:
        """One new building, whether or not any positions exist."""
        return sum_of([zone.result for zone in self.parts.values()])

    @cached_property
    def decision(self) -> Decision | None:
        """None unless positions exist."""
        zones = {name: zone.existing.decision for name, zone in self.parts.items() if zone.existing}
        return summed_decision(zones) if zones else None

    @cached_property
    def steps(self) -> Steps:
        """From mean stock to one new building."""
        return summed.steps({name: zone.new_building for name, zone in self.parts.items()})

    @cached_property
    def projection(self) -> Projection:
        return summed.projection([zone.projection for zone in self.parts.values()], self.terms)

    @cached_property
    def months(self) -> dict[str, PricedMonth]:
        return summed.months([zone.months for zone in self.parts.values()])

    @cached_property
    def building(self) -> Building | None:
        """None unless some zone has years to plan for, an occupancy or a rack."""
        zones = list(self.parts.values())
        if not any(z.allowances.years or z.settings.occupancy or z.racks for z in zones):
            return None
        existing = [z.allowances.existing for z in zones if z.allowances.existing is not None]
        years = summed.year_by_year([zone.plan.by_year for zone in zones])
        return Building(
            allowances=replace(self.zone.allowances, existing=sum(existing) if existing else None),
            projection=self.projection,
            steps=self.steps,
            racks=self.racks,
            by_year=list(map(sum_of, years)),
        )

    @cached_property
    def plans(self) -> dict[str, Plan]:
        """RAN, CN, FULL and RAN1, before any allowance."""
        zones = self.parts.items()
        return {
            policy: summed.plan({name: zone.plans[policy] for name, zone in zones}, self.data)
            for policy in self.zone.plans
        }

    @cached_property
    def paper(self) -> Plan | None:
        plans = {name: zone.paper for name, zone in self.parts.items() if zone.paper}
        return summed.plan(plans, self.data) if len(plans) == len(self.parts) else None

    @property
    def ahead(self) -> float | None:
        """A history's look-ahead. None with too short a history, or α0 = 0."""
        each = [z.ahead if isinstance(z, HistoryZone) else None for z in self.parts.values()]
        return None if None in each else sum(filter(None, each), 0.0)

    @cached_property
    def filling(self) -> Filling:
        return Filling.of(self.data, self.parts)

    # What if.

    @cached_property
    def influences(self) -> list[Influence]:
        return ranking(self.parts)

    @cached_property
    def levers(self) -> Savings:
        return Savings(self.parts)

    @cached_property
    def scenarios(self) -> list[Scenario]:
        """The study again under each scenario's settings."""
        found = []
        for name, _ in self.settings.scenario_table:
            try:
                data = self.data.in_scenario.get(name, self.data)
                study = type(self)(data, self.settings.in_scenario(name))
                _ = study.headline, study.decision  # now, so that a refusal names its scenario
                found.append(Scenario(name, study, fate_of(self.parts, study.parts)))
            except InputError as refusal:
                raise placed(refusal, f"scenario {quoted(name)}") from None
        return found

    @cached_property
    def as_given(self) -> Scenario:
        return Scenario("As given", self, fate_of(self.parts, self.parts))

    # The largest zone's.

    def largest_with(self, has: Callable[[Zone], object]) -> tuple[str, Zone] | None:
        """The largest of the zones that have something, and its name."""
        having = [(name, zone) for name, zone in self.parts.items() if has(zone)]
        return max(having, key=lambda named: named[1].design.positions, default=None)

    @cached_property
    def zone(self) -> Zone:
        if not self.has_zones:
            return self.parts[""]
        return max(self.parts.values(), key=lambda zone: zone.design.positions)

    @property
    def terms(self) -> Terms:
        return self.zone.terms

    @property
    def systems(self) -> Comparison | None:
        return self.zone.systems

    @cached_property
    def racks(self) -> Racks | None:
        if found := self.largest_with(lambda zone: zone.racks):
            name, zone = found
            return zone.racks and Racks(zone.racks.choice, zone.design, name)
        return None

    @property
    def backtest(self) -> Backtest | None:
        found = self.largest_with(lambda zone: isinstance(zone, HistoryZone) and zone.backtest)
        if found and isinstance(zone := found[1], HistoryZone) and zone.backtest:
            return replace(zone.backtest, zone=found[0])
        return None
