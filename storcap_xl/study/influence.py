"""How far each input that was used moves the answer, when it is moved by a plausible step."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.results.wording import percent
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.decision import Course, Extending
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import PricedCourse
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.plan import sum_of
from storcap_xl.study.one_zone import Zone

DEMAND_STEP, COVER_STEP, COST_STEP = 0.1, 0.2, 0.2  # as shares of what was given
GROWTH_STEP, SWING_STEP, OCCUPANCY_STEP = 0.02, 0.05, 0.05  # in points


@frozen
class Shift:
    """From the answer. The cost is a present cost where there is a decision."""

    positions: int
    cost: float


@frozen
class Influence:
    name: str
    step: str
    lower: Shift
    higher: Shift

    @property
    def reach(self) -> tuple[float, float]:
        shifts = self.lower, self.higher
        return sum(abs(s.positions) for s in shifts), sum(abs(s.cost) for s in shifts)


@frozen
class _Case:
    """All that a zone's answer rests on."""

    brief: Brief
    today: Need
    extending: Extending

    def with_need(self, today: Need) -> "_Case":
        return replace(self, brief=self.brief.with_stock(today, self.brief.allowances), today=today)

    def with_growth(self, growth: float) -> "_Case":
        return self.with_allowances(growth=min(max(growth, -0.5), 0.99)).with_need(self.today)

    def with_allowances(self, **changes: Any) -> "_Case":
        allowances = replace(self.brief.allowances, **changes)
        return replace(self, brief=replace(self.brief, allowances=allowances))

    def with_prices(self, **changes: Any) -> "_Case":
        return replace(self, brief=self.brief.with_prices(**changes))

    def with_floor_cost(self, cost: float) -> "_Case":
        finance = self.brief.prices.finance
        return self.with_prices(finance=finance and replace(finance, floor_cost=cost))

    def with_extending(self, **changes: Any) -> "_Case":
        return replace(self, extending=replace(self.extending, **changes))


# An input's name, its step in words, and the case with it moved down (-1) or up (1).
_Move = tuple[str, str, Callable[[int], _Case]]


def ranking(zones: Mapping[str, Zone]) -> list[Influence]:
    """The most telling first. Each input moves in all zones at once."""
    summed: dict[str, Influence] = {}
    for zone in zones.values():
        for one in _influences(zone):
            if before := summed.get(one.name):
                lower, higher = (
                    sum_of([before.lower, one.lower]),
                    sum_of([before.higher, one.higher]),
                )
                step = one.step if one.step == before.step else "each zone's own range"
                one = Influence(one.name, step, lower, higher)
            summed[one.name] = one
    return sorted(summed.values(), key=lambda one: one.reach, reverse=True)


def _influences(zone: Zone) -> Iterator[Influence]:
    case = _Case(zone.brief, zone.need, zone.pricing.extending)
    given = zone.plan if zone.existing else zone.alternatives.random

    def shift(other: PricedCourse) -> Shift:
        return Shift(other.course.added - given.course.added, other.cost - given.cost)

    if zone.existing:
        (slowest, lower), *_, (fastest, higher) = zone.existing.under_other_growth.items()
        step = f"{percent(slowest)} to {percent(fastest)} a year"
        yield Influence("Growth", step, shift(lower.recommended), shift(higher.recommended))
    for name, step, moved in (*_moves_of_the_stock(zone, case), *_moves_of_the_terms(zone, case)):
        try:
            shifts = [shift(_best_course(zone, moved(way))) for way in (-1, 1)]
        except OutOfRangeError:  # the step passes what StorCap can size
            continue
        yield Influence(name, step, *shifts)


def _best_course(zone: Zone, case: _Case) -> PricedCourse:
    """With the same storage. A new building has no classes and no whole bays."""
    pricing = zone.pricing.under(case.brief, case.extending)
    if zone.existing:
        return Options(pricing, zone.existing.options.own).recommended
    return pricing.price(Course.of_a_building(zone.alternatives.design_for(case.brief)))


def _moves_of_the_stock(zone: Zone, case: _Case) -> Iterator[_Move]:
    today, allowed = case.today, case.brief.allowances
    yield (
        "Demand",
        f"±{DEMAND_STEP:.0%}",
        lambda way: case.with_need(today.with_demand(1 + way * DEMAND_STEP)),
    )
    if zone.settings.growth is not None and not zone.existing:
        yield (
            "Growth",
            f"±{100 * GROWTH_STEP:g} points a year",
            lambda way: case.with_growth(allowed.growth + way * GROWTH_STEP),
        )
    if isinstance(today, ItemNeed) and today.by_cover.any():
        yield (
            "Days of cover",
            f"±{COVER_STEP:.0%}",
            lambda way: case.with_need(today.with_cover(1 + way * COVER_STEP)),
        )
    if isinstance(today, ItemNeed) and today.swing:
        yield (
            "Common swing",
            f"±{100 * SWING_STEP:g} points",
            lambda way: case.with_need(
                today.with_swing(min(max(today.swing + way * SWING_STEP, 0), 1))
            ),
        )
    if zone.settings.occupancy is not None:
        yield (
            "Occupancy",
            f"±{100 * OCCUPANCY_STEP:g} points",
            lambda way: case.with_allowances(
                occupancy=min(max(allowed.occupancy + way * OCCUPANCY_STEP, 0.1), 1)
            ),
        )


def _moves_of_the_terms(zone: Zone, case: _Case) -> Iterator[_Move]:
    prices, extending = case.brief.prices, case.extending
    if prices.has_limit and prices.shortage:
        yield (
            "Shortage limit",
            "half or double",
            lambda way: case.with_prices(shortage=min(prices.shortage * 2.0**way, 0.5)),
        )
    costs: dict[str, tuple[float, Callable[[float], _Case]]] = {
        "Own cost": (prices.own_cost, lambda cost: case.with_prices(own_cost=cost)),
        "Floor cost": (prices.floor_cost, case.with_floor_cost),
        "Lease cost": (prices.lease_cost, lambda cost: case.with_prices(lease_cost=cost)),
        "Build cost": (extending.build_cost, lambda cost: case.with_extending(build_cost=cost)),
        "Project cost": (
            extending.project_cost,
            lambda cost: case.with_extending(project_cost=cost),
        ),
    }
    for name, (cost, at_cost) in costs.items():
        if cost:
            yield name, f"±{COST_STEP:.0%}", partial(_with_a_step, cost, at_cost)


def _with_a_step(cost: float, at_cost: Callable[[float], _Case], way: int) -> _Case:
    return at_cost(cost * (1 + way * COST_STEP))
