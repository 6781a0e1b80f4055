"""A zone's existing positions through the years: when they run out, and what to do about it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from storcap_xl.errors import InputError
from storcap_xl.inputs.month_names import month_number
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.results.decision import DatedDecision
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.solver.building.growth import Projection
from storcap_xl.solver.building.yearly import project_storage
from storcap_xl.solver.decision import EXTEND, EXTEND_TWICE, LEASE, Course
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.decision.months import month_plan
from storcap_xl.solver.decision.options import decide
from storcap_xl.solver.need import Need

_NAMES = (LEASE, EXTEND, EXTEND_TWICE)


class ExistingBuilding:
    """`today` is the need that each of the ledger's years is made from.

    Where the plan `is_postponed`, the dated months of `today` stand for their seasons in its first year.
    """

    def __init__(
        self, ledger: Ledger, today: Need, start: YearMonth, is_postponed: bool = False
    ) -> None:
        self.ledger, self.today, self.start = ledger, today, start
        self._is_postponed = is_postponed

    @cached_property
    def decision(self) -> DatedDecision:
        return DatedDecision.of(decide(self.ledger), self.start)

    @cached_property
    def months(self) -> dict[str, PricedMonth]:
        """Each has grown for its time, and has the positions that stand by then."""
        names = self.today.month_names
        places = [self._place_in_plan(name, index) for index, name in enumerate(names)]
        if self._is_postponed:
            places = [(place - 1) % 12 + 1 for place in places]
        plan = month_plan(self.ledger, self.decision.recommended, self.today, places)
        if not self._is_postponed:
            return dict(zip(names, plan, strict=True))
        # A year that begins within a month has that month twice. The fuller one stands for it.
        in_order = sorted(zip(places, plan, strict=True), key=lambda one: (one[0], one[1].high))
        return {self.start.plus(place - 1).short: month for place, month in in_order}

    @cached_property
    def projection(self) -> Projection:
        """The decision's own years, which may follow a trend or a forecast where no growth is given."""
        return project_storage(self.ledger.brief, self.ledger.storage)

    def _place_in_plan(self, name: str, index: int) -> int:
        date = month_named(name, self.start.plus(12 * (index // 12)))
        return date.since(self.start) + 1 if date else index + 1


def month_named(name: str, earliest: YearMonth) -> YearMonth | None:
    """One that has no year is the first of that name from `earliest` on. "Month 3" is None.

    >>> [month_named(name, YearMonth(2026, 9)).iso for name in ("Mar", "Mar 2025")]
    ['2027-03', '2025-03']
    """
    try:
        return month_of(name, "")
    except InputError:
        number = month_number(name.partition(" (")[0].lower())
        return earliest.plus((number - earliest.month) % 12) if number else None


def summed_decision(zones: dict[str, DatedDecision]) -> DatedDecision:
    """Under each option, every zone does the best that it can with no more extensions than that."""
    if "" in zones:
        return zones[""]
    names = [n for n in _NAMES if any(o.name == n for z in zones.values() for o in z.options)]
    options = [
        _summed_course(name, {zone: _best_up_to(name, one) for zone, one in zones.items()})
        for name in names
    ]
    return DatedDecision(
        existing=sum(zone.existing for zone in zones.values()),
        years=max(zone.years for zone in zones.values()),
        options=options,
        cheapest_cost=sum(zone.cheapest_cost for zone in zones.values()),
        start=min(zone.start for zone in zones.values()),
    )


def _best_up_to(name: str, decision: DatedDecision) -> Course:
    return [one for one in decision.options if _NAMES.index(one.name) <= _NAMES.index(name)][-1]


def _summed_course(name: str, zones: dict[str, Course]) -> Course:
    courses: Sequence[Course] = list(zones.values())
    steps = [replace(step, zone=zone) for zone, one in zones.items() for step in one.extensions]
    limits_kept = [one.keeps_limit for one in courses if one.keeps_limit is not None]
    return Course(
        name=name,
        extensions=tuple(sorted(steps, key=lambda step: step.month)),
        present_cost=sum(one.present_cost for one in courses),
        capital=sum(one.capital for one in courses),
        running_cost=sum(one.running_cost for one in courses),
        keeps_limit=all(limits_kept) if limits_kept else None,
        short_months=tuple(sorted({month for one in courses for month in one.short_months})),
    )
