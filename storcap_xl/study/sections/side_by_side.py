"""The scenarios, beside the study as it was given."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import how_often
from storcap_xl.study import hall
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.warehouse import Scenario, Warehouse


class Scenarios(Section):
    title, sheet, depth = "Scenarios", "What if", Depth.ASKED_FOR

    def applies(self) -> bool:
        return bool(self.study.settings.scenario_table)

    @property
    def _with_the_base(self) -> list[Scenario]:
        """A row that changes nothing is the base under a name of the planner's own."""
        study = self.study
        if not all(changes for _, changes in study.settings.scenario_table):
            return study.scenarios
        return [study.as_given, *study.scenarios]

    def sentences(self) -> Iterator[str]:
        scenarios = self.study.scenarios
        yield "Each scenario has the answer that suits it. The base plan is the answer as given."
        worst = max(scenarios, key=lambda one: one.base_plan.shortage_probability)
        when = " in its worst year" if self.study.decision else ""
        subject = "it" if len(self.study.zones) == 1 else "some zone"
        if risk := worst.base_plan.shortage_probability:
            yield (
                f"The base plan fares worst under {quoted(worst.name)}: {subject} is then "
                f"{how_often(risk)}{when}."
            )
        for one in scenarios:
            if differences := list(_differences(self.study, one.study)):
                yield f"Under {quoted(one.name)}, {'; '.join(differences)}."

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
                (
                    "Runs out",
                    Format.TEXT,
                    [d.in_short(d.run_out_month) if d else "" for d in decisions],
                ),
            ]
        # Only the base says which kind of cost the base plan has, so only that kind is compared.
        name = "Present cost" if self.study.decision else f"Cost a {money.period}"
        costs = [self._cost(one.study) for one in rows]
        fates = [one.base_plan for one in rows]
        amounts = money_format(cost for cost in costs if cost is not None)
        columns += [
            (money.header(name), amounts, ["" if cost is None else cost for cost in costs]),
            ("Base plan: time short", Format.RISK, [f.shortage_probability for f in fates]),
            (money.header(f"Base plan: {name.lower()}"), amounts, [f.cost for f in fates]),
        ]
        return [ResultTable.of("The scenarios side by side", *columns)]

    def _cost(self, scenario: Warehouse) -> float | None:
        """None for a decision among new buildings: it has no cost of their kind."""
        if scenario.decision and not self.study.decision:
            return None
        return sum(zone.plan.cost for zone in scenario.parts.values())

    def warnings(self) -> Iterator[str]:
        """Those that the base does not have."""
        known = set(self.study.input_warnings)
        for one in self.study.scenarios:
            for warning in one.study.input_warnings:
                if warning not in known:
                    yield f"Scenario {quoted(one.name)}: {warning}"

    def json(self) -> dict[str, Any]:
        return {"scenarios": list(map(_described, self.study.scenarios))}


def _differences(base: Warehouse, scenario: Warehouse) -> Iterator[str]:
    """What a scenario's row does not show, and that its figures must be read with."""
    others = [
        zone.design.storage.name + (f" in {name}" if name else "")
        for name, zone in scenario.parts.items()
        if name in base.parts and zone.design.storage.name != base.parts[name].design.storage.name
    ]
    if others:
        yield f"the answer is for {listed(others, 8)} instead"
    given, own = base.decision, scenario.decision
    if own and not given:
        cost = scenario.money.amount(own.recommended.present_cost)
        yield f"a building stands, and what is added or leased has a present cost of {cost}"
    elif own and given and (own.start, own.years) != (given.start, given.years):
        yield f"the costs are for other months: {own.start} to {own.end}"
    if any(map(hall.misses_the_limit, scenario.parts.values())):
        yield "the hall is too small to keep the shortage limit"
    elif own and own.recommended.keeps_limit is False:
        yield "nothing can be built in time to keep the shortage limit"


def _described(scenario: Scenario) -> dict[str, Any]:
    decision = scenario.study.decision
    return {
        "name": scenario.name,
        "answer": scenario.study.headline.as_dict(),
        "decision": decision and decision.as_dict(),
        "base_plan": dict(vars(scenario.base_plan)),
    }
