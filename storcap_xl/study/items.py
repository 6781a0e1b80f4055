"""A study of an item list, or of a forecast by month."""

from dataclasses import asdict
from functools import cached_property

from storcap_xl.errors import InputError
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.allowances import Allowances, LongForecast
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.swing import swing_or_usual
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Model, Terms
from storcap_xl.study.base import Study
from storcap_xl.study.existing import month_named
from storcap_xl.study.one_zone import Zone


class ItemZone(Zone):
    kind = "items"
    data: ItemList

    def __init__(self, items: ItemList, settings: Settings) -> None:
        super().__init__(items, settings, len(items.bounds.stocked))
        self.model = Model.named(settings.model)
        self.swing = swing_or_usual(settings.swing, settings.terms.shortage)
        self.bounds = items.bounds

    @cached_property
    def given_need(self) -> ItemNeed:
        """A lane of a storage system holds whole pallets, whatever the stock model."""
        data, model = self.data, Model.PALLETS if self.settings.system_table else self.model
        return ItemNeed(
            data.bounds, model, self.swing, data.months, data.moves, data.by_cover, data.by_orders
        )

    @cached_property
    def _course_of_the_stock(self) -> tuple[Need, Allowances]:
        """A forecast of over a year says when the stock rises, and its years must not be pooled."""
        today, flat = super()._course_of_the_stock
        months = len(today.month_names)
        if months <= 12:
            return today, flat
        first = month_named(today.month_names[0], self.start) or self.start
        before = self.start.since(first)
        return today, LongForecast(**asdict(flat), months=months, months_before=before)

    def _start_of_the_data(self) -> YearMonth | None:
        names = self.need.month_names
        return month_named(names[0], YearMonth.next()) if names else None

    def _first_steps(self) -> Steps:
        """Seasons are what the real months need beyond an average one, so nothing counts twice."""
        need, terms = self.given_need, self.usable_terms
        steps = [("Mean stock" if self.has_months else "Mean stock today", self.bounds.mean)]
        if need.counts_whole_pallets:
            steps.append(("Part pallets", need.total().mean))
        usual = TotalStock([self.bounds], need.model, swing=0)
        steps.append((self._name_of_swings("Swings in stock"), usual.size(terms).capacity))
        if self.swing:
            capacity = usual.with_swing(self.swing).size(terms).capacity
            steps.append((f"Common swing of {100 * self.swing:.3g}%", capacity))
        if self.has_months:
            steps.append(("Seasons", need.total().size(terms).capacity))
        return steps

    def shipments(self) -> tuple[float, float | None]:
        if self.data.moves is None:
            raise InputError(
                f"{self.settings.name_of('lease_handling')} needs each item's demand, to tell how often "
                "leased stock turns over. Add a demand column, or add the handling to the lease cost"
            )
        return float(self.data.moves.sum()), self.data.demand_days

    def random_plan(self, terms: Terms) -> Plan:
        if self.has_months:
            return compare_months(self.given_need.each_month, terms, 1, self.model, swing=0)["RAN"]
        return policies.size_random(self.bounds, terms, self.model)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return compare_months(
            self.given_need.each_month, self.terms, self.classes, self.model, swing=0
        )

    @cached_property
    def curve(self) -> list[Outcome]:
        terms = self.terms
        if self.has_months or not terms.has_limit:
            return TotalStock(self.given_need.each_month, self.model, swing=0).curve(terms)
        return policies.cost_curve(
            self.bounds, terms.own_cost, terms.lease_cost, self.model, swing=0
        )

    @property
    def part_pallets(self) -> float:
        """The positions that rounding each item up adds, on average."""
        return self.given_need.total().mean - self.bounds.mean


class ItemStudy(Study):
    kind = "items"
    data: ItemList
    zone: ItemZone

    def __init__(self, items: ItemList, settings: Settings) -> None:
        self.zone = ItemZone(items, settings)
        super().__init__(items, settings, self.zone.item_count)

    @property
    def bounds(self) -> Bounds:
        return self.data.bounds

    @property
    def model(self) -> Model:
        return self.zone.model
