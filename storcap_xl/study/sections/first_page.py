"""The story for a manager who has a minute: the answer, its cost and its risk."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.results import decision_words, palette
from storcap_xl.results.chart import POSITIONS, Chart, Series, waterfall
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import counted, how_often, pallets, percent
from storcap_xl.solver.building import design
from storcap_xl.solver.decision.pricing import PricedCourse
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.extend_or_lease import state_and_timing
from storcap_xl.study.sections.hall import said_first
from storcap_xl.study.sections.plan_chart import decision_chart

_MOST_RIVALS = 2


class Headline(Section):
    depth = Depth.FIRST_PAGE

    def sentences(self) -> list[str]:
        study, zone = self.study, self.study.zone
        if study.decision:
            money = " ".join(decision_words.money_sentences(study.decision, study.money))
            return [*said_first(study), *state_and_timing(zone), money]
        headline = decision_words.dated(_what_to_build(zone) or _what_to_own(zone), zone.as_of)
        return [*said_first(study), headline, *_on_the_classes(zone)]

    def charts(self) -> list[Chart]:
        study = self.study
        return [decision_chart(study) if study.decision else waterfall(study.steps)]

    def json(self) -> dict[str, Any]:
        return {"answer": self.study.headline.as_dict()}


def _what_to_build(zone: Zone) -> str:
    """Empty for single positions, with nothing allowed for."""
    built, allowed = zone.design, zone.allowances
    is_plain = built.storage is design.POSITIONS and allowed.occupancy == 1
    if not built.positions or (is_plain and not allowed.busiest_year):
        return ""
    lasting = f" to last {counted(allowed.years, 'year')}" if allowed.busiest_year else ""
    description = built.storage.describe(built, zone.settings.money.rate(zone.plan.answer.cost))
    return f"Build {built.positions:,} pallet positions{lasting}{description}."


def _what_to_own(zone: Zone) -> str:
    if isinstance(zone, HistoryZone):
        return _from_a_history(zone)
    answer, months = zone.plan.answer, len(zone.need.month_names)
    cost = zone.settings.money.rate(answer.cost)
    own = f"Own {answer.positions:,} pallet positions"
    if 0 < months < 12:
        own += f" for the forecast's {counted(months, 'month')}"
    if not answer.positions:
        return f"{own}: leasing them all is cheapest, at a cost of {cost}."
    return f"{own}: the warehouse is then {how_often(answer.shortage_probability)}, at a cost of {cost}."


def _from_a_history(zone: HistoryZone) -> str:
    answer, terms = zone.plan.answer, zone.terms
    figure = f"{answer.positions:,} pallet positions"
    if zone.ahead is None:
        verdict = "enough" if terms.has_limit else "the cheapest"
        short = zone.times_short(answer.shortage_probability)
        return f"Looking back only, {figure} were {verdict}: {short}."
    if not terms.has_limit:
        return (
            f"Plan for {figure}: that should be cheapest for {zone.horizon}, with the rest leased."
        )
    limit = percent(terms.for_one_class().risk_cap)
    return f"Plan for {figure}: they should be short in at most {limit} of {zone.horizon}."


def _on_the_classes(zone: Zone) -> Iterator[str]:
    if zone.racks and (classes := zone.racks.option.classes) != 1:
        places = f"each of {classes} groups of items" if classes else "each item"
        yield f"The rack has its own area for {places}, with the busiest nearest its exit."


class CostAndRisk(Section):
    """Of a new building. Over several years, one size is weighed against another by its mean cost."""

    title, depth = "Cost and risk", Depth.FIRST_PAGE

    def applies(self) -> bool:
        return self.study.decision is None

    @property
    def _has_years(self) -> bool:
        return len({year.cost for year in self.study.zone.plan.by_year}) > 1

    @property
    def _cost_header(self) -> str:
        return f"{'Mean cost' if self._has_years else 'Cost'}, {self.study.money.unit}"

    def sentences(self) -> Iterator[str]:
        answer, money, zone = self.study.headline, self.study.money, self.study.zone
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
        if self._has_years:
            yield (
                f"From {zone.start} to {zone.end_of_year(zone.allowances.years)} it costs "
                f"{money.rate(zone.plan.mean_cost)} on average, and the options are compared by that."
            )
        yield self._price_of_the_limit() if self.study.terms.has_limit else self._price_of_a_limit()

    def _price_of_a_limit(self) -> str:
        others, risk = self.study.zone.alternatives, self.study.terms.reserve_risk
        opening = f"There is no shortage limit, so cost alone decides. A limit of {percent(risk)}"
        if (limited := others.limited) is None:
            return f"{opening} could not be kept in this hall."
        if limited.answer.positions <= others.random.answer.positions:
            return f"{opening} is kept anyway."
        more = self.study.money.rate(max(limited.mean_cost - others.random.mean_cost, 0))
        return f"{opening} would take {self._against_ours(limited)}, and cost {more} more."

    def _against_ours(self, other: PricedCourse) -> str:
        """As a difference, so that the page has one total."""
        more = other.answer.positions - self.study.positions
        return counted(abs(more), f"{'more' if more > 0 else 'fewer'} position")

    def _price_of_the_limit(self) -> str:
        terms, others = self.study.terms, self.study.zone.alternatives
        limit = f"The shortage limit of {percent(terms.shortage)}"
        if self.study.zone.shortlist.best.lacks_room:
            return f"{limit} is not kept, since the hall is too small."
        risk, price = others.cheapest.answer.shortage_probability, others.price_of_the_limit
        if risk <= terms.shortage or price <= 0:
            return f"{limit} costs nothing: the cheapest capacity is within it anyway."
        return (
            f"{limit} costs {self.study.money.rate(price)}. Without it the cheapest "
            f"choice is {self._against_ours(others.cheapest)}, {how_often(risk)}."
        )

    def _options(self) -> dict[str, PricedCourse]:
        zone, terms = self.study.zone, self.study.terms
        others, options = zone.alternatives, {"The answer": zone.plan}
        other, why = others.cheapest, "with no limit"
        if not terms.has_limit:
            other, why = (
                others.limited or others.random,
                f"for a {percent(terms.reserve_risk)} limit",
            )
        if other.answer.positions != others.random.answer.positions:
            options[f"{self._against_ours(other)}, {why}"] = other
        rivals = list(others.rivals.items())[:_MOST_RIVALS]
        return options | {f"{name} instead": rival for name, rival in rivals}

    def tables(self) -> list[ResultTable]:
        options = self._options()
        if len(options) == 1:
            return []
        costs = [one.mean_cost for one in options.values()]
        columns: list[Column] = [
            ("Option", Format.TEXT, list(options)),
            (self._cost_header, money_format(costs), costs),
            ("Time short", Format.RISK, [o.answer.shortage_probability for o in options.values()]),
        ]
        capital = [one.standing(1).investment for one in options.values()]
        if any(capital):
            columns.insert(1, (self.study.money.header("Capital"), Format.WHOLE, capital))
        return [ResultTable.of("The options", *columns, highlight=0)]

    def charts(self) -> list[Chart]:
        zone = self.study.zone
        others, answer = zone.alternatives, f"The answer: {self.study.positions:,}"
        series = [
            Series("Other sizes", *_costs_of(others.curve)),
            Series("Cheapest, with no limit", *_costs_of([others.cheapest]), "mark", palette.GREEN),
            Series(answer, *_costs_of([zone.plan]), "mark", palette.ORANGE),
        ]
        return [Chart("Cost against capacity", POSITIONS, self._cost_header, series, key="cost")]


def _costs_of(courses: list[PricedCourse]) -> tuple[list[int], list[float]]:
    return [one.course.added for one in courses], [one.mean_cost for one in courses]
