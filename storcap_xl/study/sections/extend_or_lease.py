"""The first page where positions exist: the trigger, and the options with what they cost."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results import decision_tables, decision_words
from storcap_xl.results.decision import CourseCosts, Decision
from storcap_xl.results.decision_tables import YEARS_ACROSS
from storcap_xl.results.table import ResultTable
from storcap_xl.results.wording import counted, positions
from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.decision import YOURS
from storcap_xl.solver.decision.options import LASTS
from storcap_xl.study.existing import ExistingBuilding, Reserve, summed_reserves
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.other_growth import growth_table


def state_and_timing(zone: Zone) -> list[str]:
    """Where a zone stands and what to order; then when that is expected."""
    assert zone.existing
    decision = zone.existing.decision
    pace = decision_words.pace_of(decision.growth)
    if isinstance(zone.allowances, LongForecast):
        pace = "By the forecast"
    headline = decision_words.headline(decision, zone.as_of, _record_of(zone, decision.usable))
    return list(filter(None, [headline, " ".join(decision_words.timing(decision, pace))]))


def _record_of(zone: Zone, usable: float) -> str:
    """How the existing positions fared in a history."""
    if not isinstance(zone, HistoryZone) or not zone.is_as_given:
        return ""
    if zone.history.totals.max() <= usable:
        return f"never short in {zone.length(len(zone.history))}"
    short = int((zone.last_year > usable).sum())
    return f"short in {short or 'none'} of the last {zone.length(len(zone.last_year))}"


def _most_and_cost(reserves: dict[int, Reserve]) -> tuple[float, float]:
    each = reserves.values()
    return max(one.positions for one in each), sum(one.cost for one in each)


class _OfADecision(Section):
    depth = Depth.FIRST_PAGE

    def applies(self) -> bool:
        return self.study.decision is not None

    @property
    def decision(self) -> Decision:
        assert self.study.decision
        return self.study.decision

    @property
    def buildings(self) -> list[ExistingBuilding]:
        return [zone.existing for zone in self.study.parts.values() if zone.existing]


class ExtendOrLease(_OfADecision):
    title = "Extend or lease"

    def sentences(self) -> Iterator[str]:
        yield self._on_the_cheapest()
        yield from self._on_the_proposal()
        yield " ".join([*self._on_the_short_months(), *self._on_the_reserve()])
        yield (
            "Present cost is all that an option adds over these years, in today's money, if the stock "
            "follows the plan. It counts only their share of any capital, and nothing for the positions "
            "that you have. The payments show the capital in full, in the year of the opening."
        )

    def _on_the_cheapest(self) -> str:
        decision, money = self.decision, self.study.money
        lease, best = decision.options[0], decision.recommended
        if best.keeps_limit is None:
            saved = money.amount(lease.present_cost - best.present_cost)
            verdict = f"Extending saves {saved}" if best.extensions else self._why_none_is_built()
            return f"There is no shortage limit, so cost alone decides. {verdict}."
        if decision.price_of_the_limit <= 1e-6 * best.present_cost:
            return "No course is cheaper than this one, even with no shortage limit."
        cheapest = decision.cheapest
        way = "to lease the overflow"
        if cheapest.extensions:
            way = f"to add {cheapest.added:,}, from {decision.date(cheapest.extensions[0].month)}"
        risk = f"would do for under {LASTS // 12} years"
        if others := sorted(set(cheapest.short_months) - set(best.short_months)):
            months = counted(len(others), "more month" if best.short_months else "month")
            risk = f"breaks the shortage limit for {months}, starting in {decision.date(others[0])}"
        price = money.amount(decision.price_of_the_limit)
        return f"The cheapest way is {way}. It saves {price} in all, but {risk}."

    def _why_none_is_built(self) -> str:
        each = [building.pricing for building in self.buildings]
        if all(one.extending.build_time >= len(one.timeline.months) for one in each):
            return "No extension could open within these years"
        if not any(one.space.most_lanes for one in each):
            return "The hall has no room for an extension"
        return "No extension would pay"

    def _on_the_proposal(self) -> Iterator[str]:
        yours, best = self.decision.option(YOURS), self.decision.recommended
        if yours is None:
            return
        if yours.extensions == best.extensions:
            yield "Your proposal is the course that is recommended."
            return
        more = yours.present_cost - best.present_cost
        amount = f"{self.study.money.amount(abs(more))} {'more' if more > 0 else 'less'}"
        yield f"Your proposal costs {amount} than the course that is recommended{self._flaw(yours)}."

    def _flaw(self, yours: CourseCosts) -> str:
        """To end the sentence."""
        if any(step.order_month < 1 for step in yours.extensions):
            return ", and would have had to be ordered before the plan starts"
        if yours.keeps_limit is False:
            months, first = yours.short_months, self.decision.date(yours.short_months[0])
            return (
                f", and breaks the limit for {counted(len(months), 'month')}, starting in {first}"
            )
        each = [building.options for building in self.buildings]
        if not all(one.lasts(one.yours) for one in each if one.yours):
            return f", and would do for under {LASTS // 12} years"
        return ""

    def _on_the_short_months(self) -> Iterator[str]:
        """The limit may be kept between the end of the build time and the day that the hall is full."""
        too_soon: list[int] = []
        too_full: list[int] = []
        for building in self.buildings:
            best, pricing = building.decision.recommended, building.pricing
            waiting = pricing.extending.build_time if pricing.space.most_lanes else 0
            for month in best.short_months if best.keeps_limit is not None else ():
                (too_soon if month <= waiting else too_full).append(month)
        if too_soon:
            yield f"Nothing can be built in time, so the limit is broken {self._span(too_soon)}."
        if too_full:
            yield f"The hall has room for no more, so the limit is broken {self._span(too_full)}."

    def _on_the_reserve(self) -> Iterator[str]:
        money = self.study.money
        if reserves := summed_reserves([one.meanwhile for one in self.buildings]):
            most, cost = _most_and_cost(reserves)
            yield (
                f"Reserve up to {positions(most)} positions outside {self._span(list(reserves))}. "
                f"Booked ahead they cost {money.amount(cost)}, which no option includes."
            )
            if min(reserves) < min(self.decision.recommended.short_months):
                yield "The reserve starts sooner because single months may overflow before then."
            return
        more = " more" if any(one.pricing.cost_outside for one in self.buildings) else ""
        yield f"The plan needs nothing{more} reserved outside."
        if reserves := summed_reserves([one.insurance for one in self.buildings]):
            most, cost = _most_and_cost(reserves)
            yield (
                f"To be safe in each month of its first year too, you could book up to {positions(most)} "
                f"positions for {money.amount(cost)}, which no option includes."
            )

    def _span(self, months: list[int]) -> str:
        first, last = self.decision.date(min(months)), self.decision.date(max(months))
        return f"in {first}" if first == last else f"from {first} to {last}"

    def tables(self) -> list[ResultTable]:
        decision, money = self.decision, self.study.money
        return [
            decision_tables.options_table(decision, money),
            growth_table(decision, self.buildings, money),
            decision_tables.payments_table(decision, money),
        ]

    def premises(self) -> Iterator[str]:
        study, decision = self.study, self.decision
        if study.is_one_of_several:
            return
        if as_of := study.zone.as_of:
            if decision.start > as_of.plus(3):
                yield f"The stock of {as_of} holds until the plan starts, in {decision.start}."
            else:
                yield f"The plan starts in {decision.start}. For one as of today, give newer data."
        if len({building.decision.years for building in self.buildings}) > 1:
            yield "The zones plan for different years, and each one's costs are for its own alone."
        shared = [key for key in ("project_cost", "lease_minimum") if getattr(study.settings, key)]
        if shared and len(study.parts) > 1:
            names = listed([f"the {key.replace('_', ' ')}" for key in shared], separator=" and ")
            yield f"Each zone is a project and a contract of its own, and bears all of {names}."

    def json(self) -> dict[str, Any]:
        return {"decision": self.decision.as_dict(), "new_building": self.study.result.as_dict()}


class EveryYear(_OfADecision):
    title, sheet, depth = "What each option pays in each year", "Payments", Depth.DETAIL

    def applies(self) -> bool:
        return super().applies() and self.decision.years > YEARS_ACROSS

    def tables(self) -> list[ResultTable]:
        decision, money = self.decision, self.study.money
        return [decision_tables.every_year_table(decision, one, money) for one in decision.options]
