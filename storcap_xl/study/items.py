"""A study of an item list, or of a forecast by month."""

import math
from functools import cached_property, partial

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.building.growth import Steps, grown
from storcap_xl.solver.building.lanes import LaneSizer, item_lanes
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.building.tradeoff import Tradeoff, class_tradeoff
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.plan import Month, Outcome, Plan
from storcap_xl.solver.problem import Bounds, Model, Terms
from storcap_xl.study.base import Study
from storcap_xl.study.systems import LaneStock


class ItemStudy(Study):
    kind = "items"
    data: ItemList
    stock: TotalStock | LaneStock

    def __init__(self, items: ItemList, settings: Settings) -> None:
        super().__init__(items, settings, len(items.bounds.stocked))
        self.model, self.swing = Model.named(settings.model), settings.swing or 0
        self.counts_whole_pallets = self.model is Model.PALLETS
        self.bounds, self.has_months = items.bounds, items.months is not None

    def months_in(self, year: int) -> list[Bounds | None]:
        """A plain list is one month."""
        months = self.data.months.values() if self.data.months else [self.bounds]
        return [bounds and self._grown(bounds, year) for bounds in months]

    def _grown(self, bounds: Bounds, year: int) -> Bounds:
        allowances, by_cover = self.allowances, self.data.by_cover
        then = grown(bounds, allowances, year)
        if allowances.growth_of == "stock" or by_cover is None or not by_cover.any():
            return then
        # Days of cover keep the mean in step with the demand, and not with its square root.
        in_step = (bounds.low + bounds.high) * allowances.factor(year) - then.low
        return Bounds(then.low, np.where(by_cover, np.maximum(in_step, then.low), then.high))

    @cached_property
    def today(self) -> TotalStock:
        return TotalStock(self.months_in(0), self.model, self.swing)

    def in_year(self, year: int) -> tuple[TotalStock, float]:
        months = self.months_in(year)
        stock = TotalStock(months, self.model, self.swing) if year else self.today
        return stock, sum(bounds.mean for bounds in months if bounds) / len(months)

    def random_plan(self, terms: Terms) -> Plan:
        if self.has_months:
            return compare_months(self.today.months, terms, 1, self.model)["RAN"]
        return policies.size_random(self.bounds, terms, self.model)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        if self.has_months:
            return compare_months(self.today.months, self.terms, self.classes, self.model)
        return policies.compare_policies(self.bounds, self.terms, self.classes, self.model)

    @cached_property
    def curve(self) -> list[Outcome]:
        terms = self.terms
        if self.has_months or not terms.has_limit:
            return self.today.with_swing(0).curve(terms)
        return policies.cost_curve(self.bounds, terms.own_cost, terms.lease_cost, self.model)

    @property
    def part_pallets(self) -> float:
        """The positions that rounding each item up adds, on average."""
        return self.today.mean - self.bounds.mean

    @property
    def own_swing(self) -> float:
        """Of the total, with any seasons and before the common swing."""
        means = [bounds.mean if bounds else 0 for bounds in self.today.months]
        return math.hypot(self.today.own_swing, float(np.std(means)) / self.today.mean)

    def first_steps(self) -> Steps:
        """Seasons are what the real months need beyond an average one, so nothing counts twice."""
        steps = [("Mean stock" if self.has_months else "Mean stock today", self.bounds.mean)]
        if self.counts_whole_pallets:
            steps.append(("Part pallets", self.today.mean))
        usual = TotalStock([self.bounds], self.model)
        steps.append((self.name_of_swings("Swings in stock"), usual.size(self.terms).capacity))
        if self.swing:
            capacity = usual.with_swing(self.swing).size(self.terms).capacity
            steps.append((f"Common swing of {100 * self.swing:.3g}%", capacity))
        if self.has_months:
            steps.append(("Seasons", self.projection.years[0].capacity))
        return steps

    def tradeoff(self, year: int, aisles: Aisles, terms: Terms) -> Tradeoff:
        """Classes are cut for an average month, and get random storage's allowances in proportion."""
        then = self._grown(self.bounds, year)
        plain = policies.size_random(then, terms, self.model).capacity
        needed = self.in_year(year)[0].size(terms).capacity
        scale = needed / max(plain, 1e-9) / self.allowances.occupancy
        return class_tradeoff(then, self.data.moves, terms, aisles, self.model, scale)

    def lanes(self, year: int) -> LaneSizer:
        sizer = partial(TotalStock, model=Model.PALLETS, swing=self.swing)
        return item_lanes(self.months_in(year), sizer)

    def by_month(self, capacity: float) -> dict[str, Month]:
        plan = self.today.by_month(self.terms, capacity)
        return dict(zip(self.data.months or (), plan, strict=True))

    def shipments(self) -> tuple[float, float | None]:
        if self.data.moves is None:
            raise InputError(
                f"{self.settings.name_of('lease_handling')} needs each item's demand, to tell how often "
                "leased stock turns over. Add a demand column, or add the handling to the lease cost"
            )
        return float(self.data.moves.sum()), self.data.demand_days
