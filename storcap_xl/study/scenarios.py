"""The study again under each scenario's settings, and how the base plan would fare there."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.plan import any_zone_short
from storcap_xl.study.base import Study
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.one_zone import Zone, storages_of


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
    design = base.design if base else Design(POSITIONS, 0)
    design = replace(design, storage=_priced_in(scenario, design.storage))
    if base and base.existing and scenario.existing:
        return _of_the_extensions(base.existing, scenario.existing, design.storage)
    if base and base.data.names != scenario.data.names:  # its classes are of other items
        design = replace(design, classes=None)
    found = scenario.brief.assess(replace(design, occupancy=scenario.allowances.occupancy))
    return Fate(found.shortage_probability, found.cost)


def _priced_in(scenario: Zone, storage: Storage) -> Storage:
    """A storage holds some prices itself, such as a crane's cost and the other area."""
    wanted = storage.name, storage.pallets_in_lane
    rivals = storages_of(scenario.settings)
    return next((one for one in rivals if (one.name, one.pallets_in_lane) == wanted), storage)


def _of_the_extensions(base: ExistingBuilding, then: ExistingBuilding, storage: Storage) -> Fate:
    """The same extensions on the same dates, under the scenario's stock and prices."""
    planned, delay = base.ledger, then.start.since(base.start)
    ledger = Ledger(then.ledger.brief, storage, then.ledger.extending, planned.efficiency)
    steps = base.decision.recommended.extensions
    course = ledger.course([replace(step, month=max(step.month - delay, 1)) for step in steps])
    # The years that end before anything can open are the same under every plan.
    years, waiting = ledger.brief.years[1:], planned.extending.build_time - delay
    later = [year for year in years if 12 * year > waiting] or years[-1:]
    standing = {year: round(ledger.existing) + course.added_by(12 * year) for year in later}
    risk = max(ledger.in_year(standing[year], year).shortage_probability for year in later)
    return Fate(risk, course.present_cost)
