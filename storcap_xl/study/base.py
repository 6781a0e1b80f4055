"""A study: one or more zones, added up. Its sections say it, and every output draws those."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.settings import Settings
from storcap_xl.results import table
from storcap_xl.results.decision import DatedDecision
from storcap_xl.results.table import ResultTable
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.classing import Classes
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.study import summed
from storcap_xl.study.answer import Answer
from storcap_xl.study.building import Building
from storcap_xl.study.compared import Systems
from storcap_xl.study.existing import summed_decision
from storcap_xl.study.in_vain import settings_in_vain
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.rack_choice import Racks

if TYPE_CHECKING:
    from storcap_xl.study.named_sections import NamedSections
    from storcap_xl.study.scenarios import Scenario
    from storcap_xl.study.sections import Section


class Study:
    """What can be added up is the sum of the zones. What cannot is that of `zone`, the largest.

    `zones` has a study of each zone alone. Data without zones is one zone, whose name is empty.
    """

    kind: str
    zone: Zone
    zones: Mapping[str, "Study"]
    is_one_of_several = False  # a zone's study, whose settings are partly those of the others

    def __init__(self, data: Dataset, settings: Settings, item_count: int) -> None:
        self.data, self.settings, self.item_count = data, settings, item_count
        self.money, self.zones = settings.money, {"": self}

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy, or a study that is sent to another process, works its results out afresh."""
        return type(self), (self.data, self.settings)

    @property
    def parts(self) -> dict[str, Zone]:
        return {name: study.zone for name, study in self.zones.items()}

    @property
    def bounds(self) -> Bounds:
        """Each item's min and max, given or observed."""
        raise NotImplementedError

    # The sums of the zones.

    @cached_property
    def result(self) -> Answer:
        return Answer.summed([zone.result for zone in self.parts.values()])

    @cached_property
    def decision(self) -> DatedDecision | None:
        """None unless positions exist."""
        zones = {name: zone.existing.decision for name, zone in self.parts.items() if zone.existing}
        return summed_decision(zones) if zones else None

    @property
    def positions(self) -> int:
        """The headline's total. `result` sizes a building as if none stood, and a decision does not."""
        return self.decision.positions if self.decision else self.result.positions

    @cached_property
    def scenarios(self) -> list["Scenario"]:
        # Late, since a scenario is itself a study.
        from storcap_xl.study import study_of
        from storcap_xl.study.scenarios import run_scenarios

        return run_scenarios(self, study_of)

    @property
    def mean_stock(self) -> float:
        return sum(zone.mean_stock for zone in self.parts.values())

    @cached_property
    def steps(self) -> Steps:
        return summed.steps(self.parts)

    @cached_property
    def projection(self) -> Projection:
        return summed.projection([zone.projection for zone in self.parts.values()], self.terms)

    @cached_property
    def months(self) -> dict[str, PricedMonth]:
        return summed.months([zone.months for zone in self.parts.values()])

    @cached_property
    def chain(self) -> Building:
        """Every step from mean stock to the answer."""
        return Building.of(self)

    @property
    def building(self) -> Building | None:
        """None unless some zone has growth, an occupancy, an existing building or a rack."""
        for zone in self.parts.values():
            settings = zone.settings
            asked = (settings.growth, settings.occupancy, settings.existing, zone.racks)
            if any(value is not None for value in asked):
                return self.chain
        return None

    def _summed_plan(self, plan_of: Callable[[Zone], Plan | None]) -> Plan:
        plans = {name: plan for name, zone in self.parts.items() if (plan := plan_of(zone))}
        return summed.plan(plans, self.data)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        """RAN, CN, FULL and RAN1, before any allowance."""

        def in_all_zones(policy: str) -> Plan:
            return self._summed_plan(lambda zone: zone.plans[policy])

        return {policy: in_all_zones(policy) for policy in self.zone.plans}

    def random_plan(self, terms: Terms) -> Plan:
        return self._summed_plan(lambda zone: zone.random_plan(terms))

    @cached_property
    def paper(self) -> Plan | None:
        all_have_one = all(zone.paper for zone in self.parts.values())
        return self._summed_plan(lambda zone: zone.paper) if all_have_one else None

    @property
    def curve(self) -> list[Outcome]:
        """Of random storage, before any allowance. Several zones have only their answer in common."""
        return self.zone.curve if len(self.zones) == 1 else [self.plans["RAN"]]

    # The largest zone's.

    def largest_with(self, has: Callable[[Zone], object]) -> tuple[str, Zone] | None:
        """The largest of the zones that have something, and its name."""
        having = [(name, zone) for name, zone in self.parts.items() if has(zone)]
        return max(having, key=lambda named: named[1].result.positions, default=None)

    @property
    def terms(self) -> Terms:
        return self.zone.terms

    @property
    def classes(self) -> Classes:
        return self.zone.classes

    @property
    def systems(self) -> Systems | None:
        return self.zone.systems

    @cached_property
    def racks(self) -> Racks | None:
        if found := self.largest_with(lambda zone: zone.racks):
            name, zone = found
            return zone.racks and replace(zone.racks, zone=name)
        return None

    if not TYPE_CHECKING:  # so that our own code must say `study.zone`, where mypy can check it

        def __getattr__(self, name: str) -> Any:
            """A study of one zone has that zone's other attributes too, such as `design`."""
            is_one_zone = len(vars(self).get("zones", ())) == 1 and "zone" in vars(self)
            if is_one_zone and not name.startswith("_") and not hasattr(type(self), name):
                return getattr(self.zone, name)
            return object.__getattribute__(self, name)

    # What the outputs draw.

    @cached_property
    def _named(self) -> "NamedSections":
        from storcap_xl.study.named_sections import NamedSections  # late: sections import studies

        return NamedSections(self)

    @cached_property
    def sections(self) -> list["Section"]:
        from storcap_xl.study.sections import sections_for

        return sections_for(self)

    @cached_property
    def warnings(self) -> list[str]:
        found = [warning for section in self.sections for warning in section.warnings()]
        in_vain = [] if self.is_one_of_several else settings_in_vain(self.settings, self.parts)
        return list(dict.fromkeys([*self.data.warnings, *in_vain, *found]))

    def as_dict(self, of_the_file: bool = True) -> dict[str, Any]:
        """Without `of_the_file`, it leaves out what all zones share."""
        sections = [section for section in self.sections if of_the_file or not section.of_the_file]
        found = {key: value for section in sections for key, value in section.json().items()}
        return {"items": self.item_count, **found, "warnings": self.warnings}

    # The rest are the library's short ways to one sentence or table of a section.

    def _each_zone(self) -> list[tuple[str, "NamedSections"]]:
        """With what goes before a sentence of that zone."""
        return [(name and f"{name}: ", study._named) for name, study in self.zones.items()]

    def answer(self) -> list[str]:
        """The headline, then any sentences that must be read with it."""
        return list(self.sections[0].sentences())

    def assumptions(self) -> list[str]:
        each = self._each_zone()
        return [zone + text for zone, named in each for text in named.assumptions.sentences()]

    def paper_comparison(self) -> str:
        each = self._each_zone()
        return " ".join(zone + text for zone, named in each for text in named.paper.sentences())

    def sensitivity_tables(self) -> list[ResultTable]:
        from storcap_xl.study.what_if_tables import what_if_tables

        return [
            replace(one, title=f"{name}: {one.title}" if name else one.title)
            for name, zone in self.parts.items()
            for one in what_if_tables(zone)
        ]

    def rule_comparison(self) -> str:
        return self._named.policies.against_the_rule()

    @property
    def policy_title(self) -> str:
        return self._named.policies.title

    @property
    def rule_subject(self) -> str:
        return self._named.policies.rule

    def policy_table(self) -> ResultTable:
        return self._named.policies.tables()[0]

    def class_table(self) -> ResultTable:
        return table.class_table(self.plans["CN"])

    def curve_table(self) -> ResultTable:
        return table.curve_table(self.curve)

    def item_table(self) -> ResultTable:
        return self._named.items.tables()[0]

    def skipped_table(self) -> ResultTable:
        return self._named.left_out.tables()[0]

    def result_tables(self) -> list[ResultTable]:
        """Those that the terminal shows."""
        return [one for section in self.sections if section.is_main for one in section.tables()]
