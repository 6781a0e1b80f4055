"""The plan of a zone from an item list, or from a forecast by month."""

import math
from dataclasses import asdict, replace
from functools import cached_property
from typing import Self

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.allowances import Allowances, LongForecast
from storcap_xl.solver.building.brief import yearly_needs
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.building.steps import steps_of_a_list
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.swing import swing_or_usual
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.levers.listed_stock import ListHoldings
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Model
from storcap_xl.study.existing import month_named
from storcap_xl.study.one_zone import Zone


class ItemZone(Zone):
    kind = "items"
    data: ItemList

    def __init__(self, items: ItemList, settings: Settings) -> None:
        super().__init__(items, settings)
        self.bounds, self.item_count = items.bounds, len(items.bounds.stocked)
        self.model, self.month_names = Model.named(settings.model), tuple(items.months or ())
        self.swing = swing_or_usual(settings.swing, settings.terms.shortage)

    @cached_property
    def given_need(self) -> ItemNeed:
        """A lane of a storage system holds whole pallets, whatever the stock model."""
        data, model = self.data, Model.PALLETS if self.settings.system_table else self.model
        return ItemNeed(
            data.bounds, model, self.swing, data.months, data.moves, data.by_cover, data.by_orders
        )

    @cached_property
    def holdings(self) -> ListHoldings:
        data = self.data
        return ListHoldings(**self._for_any_holdings, shipped=data.moves, days=data.demand_days)

    @cached_property
    def allowances(self) -> Allowances:
        """A forecast of over a year is followed, so that a quiet year cannot make up for a busy one."""
        given, names, need = self.settings.allowances, self.month_names, self.need
        if len(names) <= 12 or not (given.years or self.prices.has_limit):
            return given
        assert isinstance(need, ItemNeed)
        before = self.start.since(month_named(names[0], self.start) or self.start)
        years = given.years or max(math.ceil((len(names) - before) / 12), 1)
        forecast = LongForecast(
            **asdict(replace(given, years=years)), months=len(names), months_before=before
        )
        risk = self.prices.peak_risk
        in_the_plan = need.in_months(slice(forecast.first_month(years) + 12))
        busiest = in_the_plan.total().busiest_twelve(risk, earliest=forecast.first_month(0))
        forecast = replace(forecast, busiest_month=busiest)
        need_in = yearly_needs(need, forecast)
        peak_year = max(range(years, -1, -1), key=lambda year: need_in(year).peak(risk))
        return replace(forecast, peak_year=peak_year)

    @cached_property
    def new_building(self) -> Self:
        """A list's stock is the same whether or not anything stands, unless some is sent out."""
        differs = len(self.month_names) > 12 or self.turns.holdings.sent_out is not None
        return super().new_building if differs else self

    def start_of_the_data(self) -> YearMonth | None:
        return month_named(self.month_names[0], YearMonth.next()) if self.month_names else None

    def _first_steps(self) -> Steps:
        return steps_of_a_list(
            self.given_need, self.usable_terms, self._name_of_swings("Swings in stock")
        )

    def shipments(self) -> tuple[float, float | None]:
        if self.data.moves is None:
            raise InputError(
                f"{self.settings.name_of('lease_handling')} needs each item's demand, to tell how often "
                "leased stock turns over. Add a demand column, or add the handling to the lease cost"
            )
        return float(self.data.moves.sum()), self.data.demand_days

    @cached_property
    def plans(self) -> dict[str, Plan]:
        months = self.given_need.each_month
        return compare_months(months, self.terms, self.classes, self.model, swing=0)

    @cached_property
    def curve(self) -> list[Outcome]:
        terms, model = self.terms, self.model
        if self.month_names or not terms.has_limit:
            return TotalStock(self.given_need.each_month, model, swing=0).curve(terms)
        return policies.cost_curve(self.bounds, terms.own_cost, terms.lease_cost, model, swing=0)

    # Beside the paper's figure, and so for an average month with no common swing.

    @property
    def part_pallets(self) -> float:
        """The positions that rounding each item up adds, on average."""
        return self.given_need.total().mean - self.bounds.mean

    @cached_property
    def risk_of_the_papers_size(self) -> float:
        assert self.paper is not None
        return policies.shortage_risk(self.bounds, self.paper.capacity, self.model, swing=0)

    @cached_property
    def lacking_for_whole_pallets(self) -> float:
        """What random storage would need more, under a model in which part pallets share a position."""
        try:
            whole = policies.size_random(self.bounds, self.terms, Model.PALLETS)
        except OutOfRangeError:  # stock so large that part pallets do not matter
            return 0
        return whole.capacity - policies.size_random(self.bounds, self.terms, self.model).capacity
