"""The one place that prices a course: its risk, its overflow and its money, by month and by year."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import fmean
from typing import TypeVar

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.assess import Answer, PricedMonth, assess
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import Design, Storage
from storcap_xl.solver.decision import Course, Extending
from storcap_xl.solver.decision.space import Space
from storcap_xl.solver.decision.timeline import Timeline
from storcap_xl.solver.need import LaneNeed

_Room = TypeVar("_Room", float, Floats)


@frozen
class Payments:
    """Of one year of a plan, as they fall due. Capital counts in the year of the opening."""

    year: int
    capital: float
    running: float
    leasing: float


class Pricing:
    """The stock, the storage and the prices that every course of one zone is priced by.

    The existing positions are paid for. `added` is a count of lanes, with a row for each month or
    one row for all, and any columns, so that a search can price many sizes at once.
    """

    def __init__(
        self, brief: Brief, storage: Storage, extending: Extending, efficiency: float = 1
    ) -> None:
        self.brief, self.storage, self.extending = brief, storage, extending
        self.timeline = Timeline(brief)
        self.space = Space(brief, storage, self.timeline, efficiency)
        self.worth = extending.discount**self.timeline.months
        prices = brief.prices
        self.capital_a_position = extending.build_cost + storage.investment_per_position
        # For a period, and without the rack, which is capital.
        self.running_cost = prices.to_run_a_position(storage)
        self._monthly_rate = extending.monthly_rate(len(self.worth))

    def under(self, brief: Brief, extending: Extending | None = None) -> "Pricing":
        """The same way to store, for another stock or at other prices."""
        return Pricing(brief, self.storage, extending or self.extending, self.space.efficiency)

    def price(self, course: Course) -> "PricedCourse":
        return PricedCourse(course, self)

    def bill(
        self,
        room: _Room,
        risk: Callable[[_Room], _Room],
        overflow: Callable[[_Room], _Room],
        mean_stock: _Room,
    ) -> _Room:
        """For a month's leasing. The minimum is due with any overflow, and pays for its first pallets."""
        prices, minimum = self.brief.prices, self.extending.lease_minimum
        rate = prices.overflow_cost * prices.periods_a_month
        if self.extending.pallets_outside:  # so the minimum is always due
            growth = mean_stock / (self.brief.need_in(0).lanes.mean_pallets or 1)
            standing = growth * self.cost_outside * prices.periods_a_month
            unused = (minimum - standing) * (standing < minimum)
            return standing + unused + rate * overflow(room + unused / (rate or 1))
        if not minimum:
            return rate * overflow(room)
        if not rate:
            return minimum * risk(room)
        return minimum * risk(room) + rate * overflow(room + minimum / rate)

    def leasing(self, added: Floats) -> Floats:
        timeline, room = self.timeline, self.space.room(added)
        return self.bill(room, timeline.risk, timeline.overflow, timeline.mean[:, None])

    @property
    def cost_outside(self) -> float:
        """Of the items that are kept there, for a period at today's stock."""
        rent = self.extending.pallets_outside * self.brief.prices.lease_cost
        return rent + self.extending.handling_outside

    def running(self, added: Floats) -> Floats:
        a_month = self.running_cost * self.brief.prices.periods_a_month
        return a_month * self.storage.pallets_in_lane * added

    def present_costs(self, added: Floats) -> Floats:
        """Of each month, without the project costs."""
        capital = self.capital_a_position * self.storage.pallets_in_lane * added
        monthly = self.running(added) + capital * self._monthly_rate + self.leasing(added)
        return self.worth[:, None] * monthly

    @cached_property
    def project_costs(self) -> Floats:
        """The present cost of an extension that opens in each month, whatever its size."""
        return self.extending.project_cost * self._monthly_rate * self.worth[::-1].cumsum()[::-1]


class PricedCourse:
    """Each figure is worked out when it is first asked for."""

    def __init__(self, course: Course, pricing: Pricing) -> None:
        self.course, self.pricing = course, pricing
        self._brief, self._space = pricing.brief, pricing.space

    def positions_in(self, month: int) -> int:
        return round(self._space.existing) + self.course.added_by(month)

    def standing(self, month: int) -> Design:
        return self.course.design or self._space.as_design(self.positions_in(month), month)

    # At the end of a year, where the stock is known exactly.

    def in_year(self, year: int) -> Answer:
        """Costs are for one period. Those of an extension leave out its capital."""
        design, pricing = self.standing(12 * year), self.pricing
        found = self._brief.assess(design, year)
        if self.course.design:
            return Answer.of(found)
        lanes = self._brief.need_in(year).lanes
        bill = pricing.bill(
            design.usable_lanes,
            lambda room: lanes.tail(1, room)[0],
            lambda room: lanes.tail(1, room)[1],
            lanes.mean_pallets,
        )
        return replace(
            Answer.of(found),
            owned_cost=pricing.running_cost * self.course.added_by(12 * year),
            leased_cost=bill / self._brief.prices.periods_a_month,
        )

    @cached_property
    def by_year(self) -> list[Answer]:
        """From today, which is year 0."""
        return list(map(self.in_year, self._brief.years))

    @property
    def headline_year(self) -> int:
        """A new building speaks for its busiest year, and any other course for its last."""
        return self._brief.allowances.busiest_year if self.course.design else self._brief.years[-1]

    @cached_property
    def answer(self) -> Answer:
        return self.in_year(self.headline_year)

    @property
    def mean_cost(self) -> float:
        return fmean(year.cost for year in self.by_year)

    @property
    def cost(self) -> float:
        """The one figure that a comparison shows: a period's for a new building, or else the present."""
        return self.answer.cost if self.course.design else self.present_cost

    def in_a_season(self, need: LaneNeed, month: int) -> list[PricedMonth]:
        """The months of `need`, against what stands in that month of the plan."""
        minimum = self.pricing.extending.lease_minimum
        return [
            replace(one, reserve_cost=max(one.reserve_cost, minimum)) if one.reserve else one
            for one in assess(need, self.standing(month), self._brief.prices).months
        ]

    # Month by month.

    @cached_property
    def added_lanes(self) -> Floats:
        """In one column."""
        positions = [self.course.added_by(month) for month in self.pricing.timeline.months.tolist()]
        return np.array(positions)[:, None] / self.pricing.storage.pallets_in_lane

    @cached_property
    def room(self) -> Floats:
        """The pallets that the positions of each month hold."""
        return self._space.room(self.added_lanes)[:, 0]

    @cached_property
    def short_months(self) -> tuple[int, ...]:
        """Those in which it is short more often than the limit, or than 5% where there is none."""
        is_short = self.added_lanes[:, 0] < self._space.lanes_needed()
        return tuple(self.pricing.timeline.months[is_short].tolist())

    @property
    def keeps_limit(self) -> bool | None:
        return not self.short_months if self._brief.prices.has_limit else None

    @cached_property
    def present_cost(self) -> float:
        projects = [self.pricing.project_costs[step.month - 1] for step in self.course.extensions]
        return float(self.pricing.present_costs(self.added_lanes).sum() + sum(projects))

    def capital_in(self, months: Sequence[int]) -> float:
        pricing = self.pricing
        return sum(
            step.positions * pricing.capital_a_position + pricing.extending.project_cost
            for step in self.course.extensions
            if step.month in months
        )

    @cached_property
    def payments(self) -> list[Payments]:
        running = self.pricing.running(self.added_lanes).reshape(-1, 12).sum(axis=1)
        leasing = self.pricing.leasing(self.added_lanes).reshape(-1, 12).sum(axis=1)
        return [
            Payments(
                year=year,
                capital=self.capital_in(range(12 * year - 11, 12 * year + 1)),
                running=float(running[year - 1]),
                leasing=float(leasing[year - 1]),
            )
            for year in self._brief.years[1:]
        ]
