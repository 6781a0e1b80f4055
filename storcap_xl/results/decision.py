"""A decision as plain values with their dates, which can be summed over zones, and as JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from itertools import zip_longest
from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.decision import CHEAPEST, EXTEND, EXTEND_TWICE, LEASE, YOURS, Extension
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import Payments, PricedCourse
from storcap_xl.solver.decision.trigger import Watch
from storcap_xl.solver.plan import any_zone_short, sum_of

_SEARCHED = (LEASE, EXTEND, EXTEND_TWICE)


@frozen
class CourseCosts:
    """One option of a decision."""

    name: str
    extensions: tuple[Extension, ...]
    present_cost: float
    running_cost: float  # a year, at the rate of the last month, with leasing and without capital
    keeps_limit: bool | None  # None where there is no limit
    short_months: tuple[int, ...]
    by_year: tuple[Payments, ...]

    @classmethod
    def of(cls, priced: PricedCourse) -> "CourseCosts":
        return cls(
            name=priced.course.name,
            extensions=priced.course.extensions,
            present_cost=priced.present_cost,
            running_cost=priced.answer.cost * 12 * priced.pricing.brief.prices.periods_a_month,
            keeps_limit=priced.keeps_limit,
            short_months=priced.short_months,
            by_year=tuple(priced.payments),
        )

    @classmethod
    def summed(cls, name: str, zones: Mapping[str, "CourseCosts"]) -> "CourseCosts":
        each = list(zones.values())
        steps = [replace(step, zone=zone) for zone, one in zones.items() for step in one.extensions]
        limits_kept = [one.keeps_limit for one in each if one.keeps_limit is not None]
        years = [list(filter(None, year)) for year in zip_longest(*(o.by_year for o in each))]
        return sum_of(
            each,
            name=name,
            extensions=tuple(sorted(steps, key=lambda step: step.month)),
            keeps_limit=all(limits_kept) if limits_kept else None,
            short_months=tuple(sorted({month for one in each for month in one.short_months})),
            by_year=tuple(sum_of(year, year=year[0].year) for year in years),
        )

    @property
    def added(self) -> int:
        return sum(step.positions for step in self.extensions)

    @property
    def capital(self) -> float:
        return sum(year.capital for year in self.by_year)


@frozen
class Decision:
    start: YearMonth  # the plan's first month
    years: int
    existing: float
    usable: float  # of those
    growth: float
    options: Sequence[CourseCosts]  # leasing comes first
    recommended: CourseCosts
    cheapest: CourseCosts  # were there no limit
    peak: float  # today's 12-month peak
    trigger: int | None
    earliest_month: int | None
    chance: float
    has_build_cost: bool

    @classmethod
    def of(
        cls, options: Options, watch: Watch, start: YearMonth, has_build_cost: bool
    ) -> "Decision":
        costs = {priced: CourseCosts.of(priced) for priced in options.all}
        brief, space = options.pricing.brief, options.pricing.space
        return cls(
            start=start,
            years=brief.years[-1],
            existing=space.existing,
            usable=space.usable,
            growth=brief.allowances.growth,
            options=list(costs.values()),
            recommended=costs[options.recommended],
            cheapest=costs[options.cheapest],
            peak=watch.peak,
            trigger=watch.trigger,
            earliest_month=watch.earliest_month,
            chance=watch.chance,
            has_build_cost=has_build_cost,
        )

    def option(self, name: str) -> CourseCosts | None:
        return next((one for one in self.options if one.name == name), None)

    @property
    def positions(self) -> int:
        """Those that stand in the end."""
        return round(self.existing) + self.recommended.added

    @property
    def price_of_the_limit(self) -> float:
        return max(self.recommended.present_cost - self.cheapest.present_cost, 0)

    @property
    def is_short_today(self) -> bool:
        return self.peak > self.usable * (1 + 1e-9)

    @property
    def orders_now(self) -> bool:
        return any(step.order_month <= 1 for step in self.recommended.extensions)

    def date(self, month: int) -> YearMonth:
        return self.start.plus(month - 1)

    @property
    def end(self) -> YearMonth:
        return self.date(12 * self.years)

    @property
    def run_out_month(self) -> int | None:
        return min(self.options[0].short_months, default=None)

    @property
    def run_out(self) -> YearMonth | None:
        return None if self.run_out_month is None else self.date(self.run_out_month)

    def in_short(self, month: int | None) -> str:
        """For a table's cell. None is a month that does not come within the plan."""
        return self.date(month).short if month else f"after {self.end.short}"

    def as_dict(self) -> dict[str, Any]:
        return {
            "start": self.start.iso,
            "years": self.years,
            "existing": self.existing,
            "positions": self.positions,
            "growth": self.growth,
            "peak": self.peak,
            "trigger": self.trigger,
            "run_out_month": self.run_out_month,
            "run_out": self.run_out and self.run_out.iso,
            "earliest_month": self.earliest_month,
            "chance": self.chance,
            "recommended": self.recommended.name,
            "price_of_the_limit": self.price_of_the_limit,
            "options": list(map(self.described, self.options)),
        }

    def described(self, option: CourseCosts) -> dict[str, Any]:
        return {
            "name": option.name,
            "present_cost": option.present_cost,
            "capital": option.capital,
            "running_cost": option.running_cost,
            "keeps_limit": option.keeps_limit,
            "extensions": [
                {
                    "month": step.month,
                    "opens": self.date(step.month).iso,
                    "decide_by": self.date(step.order_month).iso,
                    "positions": step.positions,
                    **({"zone": step.zone} if step.zone else {}),
                }
                for step in option.extensions
            ],
            "by_year": list(map(asdict, option.by_year)),
        }


def summed_decision(zones: Mapping[str, Decision]) -> Decision:
    """Under each way to extend, every zone does the best that it can with no more extensions than that."""
    if "" in zones:
        return zones[""]
    each = list(zones.values())
    picks = {name: [_best_up_to(name, one) for one in each] for name in _SEARCHED}
    picks[CHEAPEST] = [one.cheapest for one in each]
    picks[YOURS] = [one.option(YOURS) or one.options[0] for one in each]
    options: list[CourseCosts] = []
    for name, picked in picks.items():
        summed = CourseCosts.summed(name, dict(zip(zones, picked, strict=True)))
        is_new = all(summed.extensions != earlier.extensions for earlier in options)
        if is_new or (name == YOURS and summed.extensions):
            options.append(summed)

    def option_of(picked: list[CourseCosts], otherwise: str) -> CourseCosts:
        wanted = CourseCosts.summed(otherwise, dict(zip(zones, picked, strict=True)))
        return next((one for one in options if one.extensions == wanted.extensions), wanted)

    # Where the planner's proposal wins in some zones only, that mix takes the search's place.
    best_searched = [one for one in options if one.name in _SEARCHED][-1]
    name = EXTEND if best_searched.name == LEASE else best_searched.name
    recommended = option_of([one.recommended for one in each], name)
    if recommended not in options:
        options = [one for one in options if one.name != name]
        options.insert(sum(one.name in _SEARCHED for one in options), recommended)
    triggers = [one.trigger for one in each]
    return sum_of(
        each,
        start=min(one.start for one in each),
        years=max(one.years for one in each),
        growth=max(each, key=lambda one: one.peak).growth,
        options=options,
        recommended=recommended,
        cheapest=option_of(picks[CHEAPEST], CHEAPEST),
        trigger=None if None in triggers else sum(filter(None, triggers)),
        earliest_month=min(filter(None, (one.earliest_month for one in each)), default=None),
        chance=any_zone_short(one.chance for one in each),
        has_build_cost=all(one.has_build_cost for one in each),
    )


def _best_up_to(name: str, decision: Decision) -> CourseCosts:
    allowed = _SEARCHED[: _SEARCHED.index(name) + 1]
    return [one for one in decision.options if one.name in allowed][-1]
