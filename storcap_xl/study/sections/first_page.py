"""The story for a manager who has a minute: the answer, its cost and its risk."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from storcap_xl.results import palette
from storcap_xl.results.chart import POSITIONS, Chart, Series, waterfall
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import how_often, pallets, percent
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.random_storage import lacks_room
from storcap_xl.solver.problem import NO_LIMIT
from storcap_xl.study import HistoryStudy, ItemStudy, Study, hall
from storcap_xl.study.sections import Depth, Section
from storcap_xl.study.sections.extend_or_lease import decision_chart, headline_of

_CURVE_POINTS = 39
_MOST_RIVALS = 2


class Headline(Section):
    study: ItemStudy | HistoryStudy
    depth, order = Depth.FIRST_PAGE, 0

    def sentences(self) -> list[str]:
        study = self.study
        if study.decision:
            return [*hall.said_first(study), *headline_of(study, study.decision), *doubts(study)]
        plain = _of_items(study) if isinstance(study, ItemStudy) else _of_a_history(study)
        headline, *others = study.chain.answer([plain])
        return [*hall.said_first(study), headline, *doubts(study), *others]

    def charts(self) -> list[Chart]:
        if self.study.decision:
            return [decision_chart(self.study, self.study.decision)]
        return [waterfall(self.study.chain.steps)]

    def warnings(self) -> Iterator[str]:
        terms = self.study.terms
        if terms.lease_cost < terms.own_cost:
            effect = "nothing is added" if self.study.settings.existing else "nothing is owned"
            if terms.has_limit:
                effect = "only the shortage limit sets the capacity"
            if self.study.decision and self.study.settings.lease_minimum:
                effect = "only the lease minimum or a shortage limit speaks for adding any"
            yield (
                f"Leasing a position costs less than owning one, so {effect}. Check that both costs are for "
                "the same period."
            )

    def json(self) -> dict[str, Any]:
        return {"answer": self.study.result.as_dict()}


def _of_items(study: ItemStudy) -> str:
    """The headline, where no allowance or rack has a word to add."""
    answer, cost = study.result, study.money.rate(study.result.cost)
    if not answer.positions:
        return f"Own 0 pallet positions: leasing them all is cheapest, at a cost of {cost}."
    return (
        f"Own {answer.positions:,} pallet positions: the warehouse is then "
        f"{how_often(answer.shortage_probability)}, at a cost of {cost}."
    )


def _of_a_history(study: HistoryStudy) -> str:
    figure, horizon = f"{study.result.positions:,} pallet positions", study.zone.horizon
    if study.ahead is None:
        verdict = "enough" if study.terms.has_limit else "the cheapest"
        short = study.zone.times_short(study.result.shortage_probability)
        return f"Looking back only, {figure} were {verdict}: {short}."
    if not study.terms.has_limit:
        return f"Plan for {figure}: that should be cheapest for {horizon}, with the rest leased."
    limit = percent(study.terms.for_one_class().risk_cap)
    return f"Plan for {figure}: they should be short in at most {limit} of {horizon}."


def doubts(study: ItemStudy | HistoryStudy) -> Iterator[str]:
    """What must be read with the headline."""
    if isinstance(study, HistoryStudy):
        yield from _on_the_promise(study)


def _on_the_promise(study: HistoryStudy) -> Iterator[str]:
    zone = study.zone
    if not zone.horizon.has_a_year:
        length = zone.length(len(study.history))
        extent = f"only {length}" if zone.horizon.days_each else f"{length} with no dates"
        yield f"A history of {extent} cannot speak for a year. {_reach(study)}"


def _reach(study: HistoryStudy) -> str:
    reach = "the past alone" if study.ahead is None else str(study.zone.horizon)
    if study.zone.allowances.busiest_year or study.decision:
        return (
            f"It speaks for {reach}, and the years after that rest on the growth that is assumed."
        )
    return f"This answer speaks for {reach}."


class CostAndRisk(Section):
    """With growth, one size is weighed against another by its mean cost over the years."""

    study: Study
    title, depth, order = "Cost and risk", Depth.FIRST_PAGE, 10

    def applies(self) -> bool:
        return self.study.decision is None

    @cached_property
    def _random(self) -> Design:
        """Random storage within the limit, before any classes or whole bays."""
        return self.study.zone.design_for(self.study.zone.brief)

    @cached_property
    def _cheapest(self) -> Design:
        """With no limit on shortage."""
        zone = self.study.zone
        unlimited = zone.design_for(zone.changed(shortage=NO_LIMIT))
        return min(unlimited, self._random, key=self._cost)

    def _cost(self, design: Design) -> float:
        return self.study.zone.brief.mean_cost(design)

    @property
    def _grows(self) -> bool:
        return bool(self.study.zone.allowances.growth)

    def sentences(self) -> Iterator[str]:
        answer, money, zone = self.study.result, self.study.money, self.study.zone
        year, capital = zone.allowances.busiest_year, zone.design.investment
        then = f" by {zone.end_of_year(year)}" if year else ""
        yield (
            f"It costs {money.rate(answer.cost)}{then}: {money.amount(answer.owned_cost)} to own, "
            f"and {money.amount(answer.leased_cost)} to lease the overflow."
        )
        if capital:
            yield f"Its racks take {money.amount(capital)} of capital, which that cost pays off."
        risk = f"The warehouse is {how_often(answer.shortage_probability)}{then}"
        if answer.shortage_probability > 0:
            excess = answer.expected_overflow / answer.shortage_probability
            risk += f", and then by {pallets(excess)} pallets on average"
        yield f"{risk}."
        if self._grows:
            yield (
                f"From {zone.start} to {zone.end_of_year(zone.allowances.years)} it costs "
                f"{money.rate(self.study.chain.mean_cost)} on average, and the options are compared by that."
            )
        yield self._price_of_the_limit() if self.study.terms.has_limit else self._price_of_a_limit()

    @cached_property
    def _limited(self) -> Design:
        """Where there is no limit: the best design within the usual one."""
        zone = self.study.zone
        return zone.best_design_for(zone.changed(shortage=self.study.terms.reserve_risk))

    def _price_of_a_limit(self) -> str:
        risk, limited = self.study.terms.reserve_risk, self._limited
        opening = f"There is no shortage limit, so cost alone decides. A limit of {percent(risk)}"
        if lacks_room(self.study.zone.changed(shortage=risk), limited.storage):
            return f"{opening} could not be kept in this hall."
        if limited.positions <= self._random.positions:
            return f"{opening} is kept anyway."
        more = self.study.money.rate(max(self._cost(limited) - self._cost(self._random), 0))
        return f"{opening} would take {self._against_ours(limited)}, and cost {more} more."

    def _against_ours(self, design: Design) -> str:
        """As a difference, so that the page has one total."""
        more = design.positions - self.study.result.positions
        return f"{abs(more):,} {'more' if more > 0 else 'fewer'} position{'s' * (abs(more) != 1)}"

    def without_the_limit(self) -> tuple[int, float]:
        """The positions and the cost that cost alone would save."""
        saved = self._cost(self._random) - self._cost(self._cheapest)
        return self.study.result.positions - self._cheapest.positions, saved

    def _price_of_the_limit(self) -> str:
        terms, cheapest = self.study.terms, self._cheapest
        limit = f"The shortage limit of {percent(terms.shortage)}"
        if self.study.zone.shortlist.best.lacks_room:
            return f"{limit} is not kept, since the hall is too small."
        risk = self.study.zone.brief.assess(cheapest).shortage_probability
        _, price = self.without_the_limit()
        if risk <= terms.shortage or price <= 0:
            return f"{limit} costs nothing: the cheapest capacity is within it anyway."
        return (
            f"{limit} costs {self.study.money.rate(price)}. Without it the cheapest "
            f"choice is {self._against_ours(cheapest)}, {how_often(risk)}."
        )

    def tables(self) -> list[ResultTable]:
        zone, terms = self.study.zone, self.study.terms
        options = {"The answer": zone.design}
        other = self._cheapest if terms.has_limit else self._limited
        if other.positions != self._random.positions and (terms.has_limit or other.positions):
            why = (
                "with no limit" if terms.has_limit else f"for a {percent(terms.reserve_risk)} limit"
            )
            options[f"{self._against_ours(other)}, {why}"] = other
        rivals = [one for one in zone.shortlist.candidates if one is not zone.shortlist.best]
        for rival in sorted(rivals, key=lambda one: one.cost)[:_MOST_RIVALS]:
            if rival.design.positions:
                options[f"{rival.design.storage.name} instead"] = rival.design
        if len(options) == 1:
            return []
        designs, money = options.values(), self.study.money
        costs = list(map(self._cost, designs))
        risks = [zone.brief.assess(design).shortage_probability for design in designs]
        columns: list[Column] = [
            ("Option", Format.TEXT, list(options)),
            (f"{'Mean cost' if self._grows else 'Cost'}, {money.unit}", money_format(costs), costs),
            ("Time short", Format.RISK, risks),
        ]
        if any(design.investment for design in designs):
            capital = [design.investment for design in designs]
            columns.insert(1, (money.header("Capital"), Format.WHOLE, capital))
        return [ResultTable.of("The options", *columns, highlight=0)]

    def charts(self) -> list[Chart]:
        study, zone = self.study, self.study.zone
        low, high = self._cheapest.positions, study.result.positions
        margin = max((high - low) / 2, study.mean_stock / (25 if study.terms.has_limit else 2), 2)
        sizes = np.linspace(max(low - margin, 0), high + margin, _CURVE_POINTS)
        evenly = np.rint(sizes / zone.design.storage.pallets_in_lane)
        evenly = np.minimum(evenly, zone.design.storage.most_lanes or np.inf)
        lanes = np.unique([*evenly, self._cheapest.lanes, self._random.lanes])
        curve = [zone.design_of(int(count)) for count in lanes]
        series = [
            Series("Other sizes", [d.positions for d in curve], list(map(self._cost, curve))),
            self._mark("Cheapest, with no limit", self._cheapest, palette.GREEN),
            self._mark(f"The answer: {high:,}", zone.design, palette.ORANGE),
        ]
        unit = f"{'Mean cost' if self._grows else 'Cost'}, {study.money.unit}"
        return [Chart("Cost against capacity", POSITIONS, unit, series, key="cost")]

    def _mark(self, name: str, design: Design, color: str) -> Series:
        return Series(name, [design.positions], [self._cost(design)], "mark", color)
