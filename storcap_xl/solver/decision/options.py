"""The search for the best extensions. It only proposes courses, and `pricing.py` prices them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.decision import (
    CHEAPEST,
    EXTEND,
    EXTEND_TWICE,
    LEASE,
    YOURS,
    Course,
    Extension,
)
from storcap_xl.solver.decision.pricing import PricedCourse, Pricing

# The months for which an extension holds at least. They count from when it is needed, if that is
# after its opening: or it would seem to pay to open a small one years too soon.
LASTS = 48
_TOO_LATE = 24  # the plan's last months, in which a second project would seem nearly free
_SIZES = 300  # tried at once; a second round tries those between
_HARDLY_EVER = 1e-6
_NOISE = 1e-9


@frozen
class Options:
    """The courses that are open to a warehouse that stands. `own` is the planner's proposal."""

    pricing: Pricing
    own: Sequence[Extension] = ()

    @property
    def _has_limit(self) -> bool:
        return self.pricing.brief.prices.has_limit

    @cached_property
    def lease(self) -> PricedCourse:
        return self.pricing.price(Course(LEASE))

    @cached_property
    def _without_a_limit(self) -> list[PricedCourse]:
        return self._search(keep_limit=False)

    @cached_property
    def _searched(self) -> list[PricedCourse]:
        """Leasing, then each way to extend that the limit needs or that costs less than the one before."""
        if not self._has_limit:
            return self._without_a_limit
        # A limit never makes an extension cheaper, so most warehouses with room need no second search.
        if _least_lanes(self.pricing).any() or len(self._without_a_limit) > 1:
            return self._search(keep_limit=True)
        return [self.lease]

    def _search(self, keep_limit: bool) -> list[PricedCourse]:
        pricing, found = self.pricing, [self.lease]
        is_needed = keep_limit and _least_lanes(pricing).any()
        names = (EXTEND, EXTEND_TWICE) if pricing.extending.project_cost else (EXTEND,)
        for count, name in enumerate(names, 1):
            if extensions := _best_extensions(pricing, count, keep_limit):
                priced = pricing.price(Course(name, extensions))
                if (is_needed and name == EXTEND) or _is_cheaper(priced, found[-1]):
                    found.append(priced)
        return found

    @cached_property
    def yours(self) -> PricedCourse | None:
        return self.pricing.price(Course(YOURS, tuple(self.own))) if self.own else None

    @cached_property
    def cheapest(self) -> PricedCourse:
        """Were there no limit. It is one of the other options, unless it costs less than them all."""
        listed = min(self._searched, key=lambda one: one.present_cost)
        best = self._without_a_limit[-1]
        if not _is_cheaper(best, listed):
            return listed
        return self.pricing.price(replace(best.course, name=CHEAPEST))

    @cached_property
    def all(self) -> list[PricedCourse]:
        others = [one for one in (self.cheapest, self.yours) if one and one not in self._searched]
        return [*self._searched, *others]

    @cached_property
    def recommended(self) -> PricedCourse:
        """The planner's proposal wins if it costs less, and does all that the search asks of its own."""
        best, yours = self._searched[-1], self.yours
        if yours and _is_cheaper(yours, best) and self.can_be_built(yours) and self.lasts(yours):
            return yours
        return best

    def can_be_built(self, priced: PricedCourse) -> bool:
        return all(step.order_month >= 1 for step in priced.course.extensions)

    def lasts(self, priced: PricedCourse) -> bool:
        """Whether it keeps any limit from the first month that can be built for, and for long enough."""
        if not self._has_limit:
            return True
        needed = _first_needed(_least_lanes(self.pricing))
        months = max(
            len(self.pricing.worth), max(priced.course.extensions[-1].month, needed) + LASTS - 1
        )
        added = priced.added_lanes[:, 0].take(np.arange(months), mode="clip")
        return bool((added >= _least_lanes(self.pricing, months)).all())


def _is_cheaper(one: PricedCourse, other: PricedCourse) -> bool:
    return one.present_cost < other.present_cost * (1 - _NOISE)


def _least_lanes(pricing: Pricing, months: int | None = None) -> Floats:
    """What the limit asks of each month, as far as the build time and the hall allow."""
    least = np.minimum(pricing.space.lanes_needed(months), pricing.space.most_lanes)
    least[: pricing.extending.build_time] = 0
    return least


def _first_needed(least: Floats) -> int:
    """The first month that asks for any lane; 0 if none does."""
    return int(np.argmax(least > 0)) + 1 if least.any() else 0


def _lanes_to_hold(pricing: Pricing, count: int) -> Floats:
    """The most that the limit asks of any month so far, until the last extension has lasted."""
    needed, end = _first_needed(_least_lanes(pricing)), len(pricing.worth)
    latest = needed or end
    if count == 2:
        latest = max(needed, end - _TOO_LATE)
    return np.maximum.accumulate(_least_lanes(pricing, max(end, latest + LASTS - 1)))


def _best_extensions(pricing: Pricing, count: int, keep_limit: bool) -> tuple[Extension, ...]:
    """Empty if there is no time or no room for that many."""
    space, end, build_time = pricing.space, len(pricing.worth), pricing.extending.build_time
    if build_time >= (end if count == 1 else end - _TOO_LATE - LASTS):
        return ()
    least = _lanes_to_hold(pricing, count) if keep_limit else np.zeros(end)
    useful = space.lanes_for(pricing.timeline.level(_HARDLY_EVER)).max()
    most = min(max(useful, least[-1]), space.most_lanes)
    if most < count:
        return ()
    # The cheapest size is often one that some month just needs, so those are always tried.
    sizes = _whole_sizes([np.linspace(1, most, _SIZES), least], most)
    found = _best_among(pricing, least, count, sizes)
    step = most / _SIZES
    if found and step > 1:
        around = [np.linspace(lanes - 2 * step, lanes + 2 * step, _SIZES) for _, lanes in found]
        sizes = _whole_sizes([*around, np.array([lanes for _, lanes in found]), least], most)
        found = _best_among(pricing, least, count, sizes)
    totals = [0, *(lanes * pricing.storage.pallets_in_lane for _, lanes in found)]
    return tuple(
        Extension(month, totals[n + 1] - totals[n], build_time)
        for n, (month, _) in enumerate(found)
    )


def _whole_sizes(sizes: list[Floats], most: float) -> Floats:
    whole = np.unique(np.rint(np.concatenate(sizes)))
    return np.append(0, whole[(whole > 0) & (whole <= most)])


def _best_among(
    pricing: Pricing, least: Floats, count: int, sizes: Floats
) -> list[tuple[int, int]]:
    """Each extension's month, and the lanes added by then. `sizes` rise from 0.

    It is dynamic programming over the extensions. Each table has a row a month and a column a size.
    """
    costs = pricing.present_costs(sizes[None, :])
    end, spent_by = len(costs), costs.cumsum(axis=0)
    is_too_small = sizes < least[:end, None]
    in_use_from = np.maximum(np.arange(end), _first_needed(least[:end]) - 1)
    is_full_too_soon = sizes < least.take(in_use_from + LASTS - 1, mode="clip")[:, None]

    # The least cost before each month, with that size standing and ready to be extended.
    leased = np.where(is_too_small | (sizes > 0), np.inf, spent_by)
    before = np.vstack([np.where(sizes > 0, np.inf, 0), leased[:-1]])
    before[: pricing.extending.build_time] = np.inf
    rounds: list[tuple[Floats, Floats]] = []
    for _ in range(count):
        # What it costs to open that size in that month, less what the size would have cost till then.
        from_a_smaller = _later(np.minimum.accumulate(before, axis=1).T, 1).T
        opening = from_a_smaller + pricing.project_costs[:, None] - (spent_by - costs)
        opening[is_full_too_soon] = np.inf
        rounds.append((opening, before))
        opened_long_ago = _later(np.minimum.accumulate(opening), LASTS - 1)
        before = _later(np.where(is_too_small, np.inf, opened_long_ago + spent_by), 1)
        before[max(end - _TOO_LATE, 0) :] = np.inf

    in_all = np.where(is_too_small[-1], np.inf, opening.min(axis=0) + spent_by[-1])
    size, latest, found = int(in_all.argmin()), end, []
    if np.isinf(in_all[size]):
        return []
    for opening, before in reversed(rounds):
        month = int(opening[:latest, size].argmin())
        found.append((month + 1, int(sizes[size])))
        size, latest = int(before[month, :size].argmin()), month - LASTS + 1
    return found[::-1]


def _later(table: Floats, rows: int) -> Floats:
    """Each row moved down by that many. Nothing is possible in those that are left."""
    return np.vstack([np.full((rows, table.shape[1]), np.inf), table])[: len(table)]
