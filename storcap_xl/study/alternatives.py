"""The other buildings that a new one is weighed against."""

from functools import cached_property

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.random_storage import lacks_room, lanes_wanted, size_storage
from storcap_xl.solver.building.search import Shortlist, under_random_storage
from storcap_xl.solver.decision import Course
from storcap_xl.solver.decision.pricing import PricedCourse, Pricing
from storcap_xl.solver.problem import NO_LIMIT

_CURVE_POINTS = 39


class Alternatives:
    """Unless one says otherwise, it has the answer's storage, with no classes or whole bays."""

    def __init__(self, pricing: Pricing, shortlist: Shortlist) -> None:
        self._pricing, self._shortlist = pricing, shortlist
        self._brief, self._chosen = shortlist.brief, shortlist.best.design

    def _priced(self, design: Design) -> PricedCourse:
        return self._pricing.price(Course.of_a_building(design))

    def design_of(self, lanes: int) -> Design:
        """Where no vehicles would keep up, it has those of the answer."""
        storage, occupancy = self._chosen.storage, self._chosen.occupancy
        design = storage.build(lanes, occupancy)
        return design or Design(storage, lanes, occupancy, self._chosen.vehicles)

    def design_for(self, brief: Brief) -> Design:
        storage = self._chosen.storage
        design = size_storage(brief, storage)
        return design or self.design_of(storage.within_the_hall(lanes_wanted(brief, storage)))

    @cached_property
    def random(self) -> PricedCourse:
        return self._priced(self.design_for(self._brief))

    @cached_property
    def cheapest(self) -> PricedCourse:
        """With no limit on shortage."""
        unlimited = self._priced(self.design_for(self._brief.with_prices(shortage=NO_LIMIT)))
        return min(unlimited, self.random, key=lambda one: one.mean_cost)

    @property
    def price_of_the_limit(self) -> float:
        return self.random.mean_cost - self.cheapest.mean_cost

    @cached_property
    def limited(self) -> PricedCourse | None:
        """Where there is no limit: any system's best within the usual one. None if the hall forbids."""
        brief = self._brief.with_prices(shortage=self._brief.prices.peak_risk)
        try:
            design = under_random_storage(brief, self._shortlist.storages).best.design
        except OutOfRangeError:
            design = self.design_for(brief)
        return None if lacks_room(brief, design.storage) else self._priced(design)

    @cached_property
    def rivals(self) -> dict[str, PricedCourse]:
        """The other systems of which any would be built, by name, the cheapest first."""
        best, candidates = self._shortlist.best, self._shortlist.candidates
        others = [one for one in candidates if one is not best and one.design.positions]
        others.sort(key=lambda one: one.cost)
        return {one.design.storage.name: self._priced(one.design) for one in others}

    @cached_property
    def curve(self) -> list[PricedCourse]:
        """Sizes from below the cheapest to above the answer."""
        storage, stock = self._chosen.storage, self._brief.need_in(0).lanes.mean_pallets
        marked = [self.cheapest.answer.positions, self.random.answer.positions]
        low, high = marked[0], self._chosen.positions
        margin = max((high - low) / 2, stock / (25 if self._brief.prices.has_limit else 2), 2)
        sizes = np.append(np.linspace(max(low - margin, 0), high + margin, _CURVE_POINTS), marked)
        lanes = np.minimum(np.rint(sizes / storage.pallets_in_lane), storage.most_lanes or np.inf)
        return [self._priced(self.design_of(int(count))) for count in np.unique(lanes)]
