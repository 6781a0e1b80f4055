"""The scenarios, beside the study as it was given."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import quoted
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import how_often
from storcap_xl.study import Study, ZonedStudy
from storcap_xl.study.in_vain import settings_in_vain
from storcap_xl.study.scenarios import Scenario, fate_of
from storcap_xl.study.sections import Depth, Section


class Scenarios(Section):
    study: Study | ZonedStudy
    title, sheet, depth, order = "Scenarios", "What if", Depth.ASKED_FOR, 20

    def applies(self) -> bool:
        return bool(self.study.settings.scenario_table)

    @property
    def _with_the_base(self) -> list[Scenario]:
        """A row that changes nothing is the base under a name of the planner's own."""
        study = self.study
        if not all(changes for _, changes in study.settings.scenario_table):
            return study.scenarios
        return [Scenario("As given", study, fate_of(study, study)), *study.scenarios]

    def sentences(self) -> Iterator[str]:
        scenarios = self.study.scenarios
        yield "Each scenario has the answer that suits it. The base plan is the answer as given."
        worst = max(scenarios, key=lambda one: one.base_plan.shortage_probability)
        when = " in its worst year" if self.study.decision else ""
        yield (
            f"The base plan fares worst under {quoted(worst.name)}: it is then "
            f"{how_often(worst.base_plan.shortage_probability)}{when}."
        )

    def tables(self) -> list[ResultTable]:
        rows, money = self._with_the_base, self.study.money
        decisions = [one.study.decision for one in rows]
        columns: list[Column] = [
            ("Scenario", Format.TEXT, [one.name for one in rows]),
            ("Positions", Format.WHOLE, [one.study.positions for one in rows]),
        ]
        if any(decisions):
            columns += [
                ("To add", Format.WHOLE, [d.recommended.added if d else "" for d in decisions]),
                ("Run-out", Format.TEXT, [d.run_out_in_short if d else "" for d in decisions]),
            ]
        # Only the base says which kind of cost the base plan has, so only that kind is compared.
        name = "Present cost" if self.study.decision else f"Cost a {money.period}"
        costs = [self._cost(one.study) for one in rows]
        amounts = money_format(costs)
        fates = [one.base_plan for one in rows]
        columns += [
            (money.header(name), amounts, costs),
            ("Base plan: time short", Format.RISK, [f.shortage_probability for f in fates]),
            (money.header(f"Base plan: {name.lower()}"), amounts, [f.cost for f in fates]),
        ]
        return [ResultTable.of("The scenarios side by side", *columns)]

    def _cost(self, scenario: Study) -> float:
        if self.study.decision and scenario.decision:
            return scenario.decision.recommended.present_cost
        return scenario.result.cost

    def warnings(self) -> Iterator[str]:
        """Those of the reading and the settings that the base does not have."""
        known = set(_doubts(self.study))
        for one in self.study.scenarios:
            for doubt in _doubts(one.study):
                if doubt not in known:
                    yield f"Scenario {quoted(one.name)}: {doubt}"

    def json(self) -> dict[str, Any]:
        return {"scenarios": [one.as_dict() for one in self.study.scenarios]}


def _doubts(study: Study) -> list[str]:
    return [*study.data.warnings, *settings_in_vain(study.settings, study.parts)]
