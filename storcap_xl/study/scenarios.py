"""The study again under each scenario's settings, and how the base plan would fare there."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.building.design import POSITIONS, Design
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.plan import any_zone_short
from storcap_xl.study.base import Study
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.one_zone import Zone


@dataclass(frozen=True)
class Fate:
    """Of the base plan. With a decision, the cost is a present cost and the risk its worst year's."""

    shortage_probability: float
    cost: float


@dataclass(frozen=True)
class Scenario:
    name: str
    study: Study
    base_plan: Fate

    def as_dict(self) -> dict[str, Any]:
        decision = self.study.decision
        return {
            "name": self.name,
            "answer": self.study.result.as_dict(),
            "decision": decision and decision.as_dict(),
            "base_plan": dict(vars(self.base_plan)),
        }


def run_scenarios(base: Study, study_of: Callable[[Dataset, Settings], Study]) -> list[Scenario]:
    found = []
    for name, _ in base.settings.scenario_table:
        try:
            data = base.data.in_scenario.get(name, base.data)
            study = study_of(data, base.settings.in_scenario(name))
            _ = study.result, study.decision  # now, so that a refusal names its scenario
            found.append(Scenario(name, study, fate_of(base, study)))
        except InputError as refusal:
            raise placed(refusal, f"scenario {quoted(name)}") from None
    return found


def fate_of(base: Study, scenario: Study) -> Fate:
    each = [_fate(base.parts.get(name), zone) for name, zone in scenario.parts.items()]
    risk = any_zone_short(fate.shortage_probability for fate in each)
    return Fate(risk, sum(fate.cost for fate in each))


def _fate(base: Zone | None, scenario: Zone) -> Fate:
    if base and base.existing and scenario.existing:
        return _of_the_extensions(base.existing, scenario.existing.ledger)
    design = base.design if base else Design(POSITIONS, 0)
    if base and base.data.names != scenario.data.names:  # its classes are of other items
        design = replace(design, classes=None)
    found = scenario.brief.assess(replace(design, occupancy=scenario.allowances.occupancy))
    return Fate(found.shortage_probability, found.cost)


def _of_the_extensions(base: ExistingBuilding, then: Ledger) -> Fate:
    """The same extensions in the same months, under the scenario's stock and prices."""
    planned = base.ledger
    ledger = planned.under(then.brief, then.extending)
    course = ledger.course(base.decision.recommended.extensions)
    # The years that end before anything can open are the same under every plan.
    years = ledger.brief.years[1:]
    later = [year for year in years if 12 * year > planned.extending.build_time] or years[-1:]
    standing = {year: round(ledger.existing) + course.added_by(12 * year) for year in later}
    risk = max(ledger.in_year(standing[year], year).shortage_probability for year in later)
    return Fate(risk, course.present_cost)
