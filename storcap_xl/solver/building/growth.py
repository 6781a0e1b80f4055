"""Year by year: what each year's stock would need on its own, and how an existing building fares."""

from dataclasses import dataclass

from storcap_xl.solver.arrays import RISK_SLACK, round_down
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import assess
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.random_storage import lanes_for_the_busiest_year
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.problem import Bounds, Model, Terms

__all__ = ["Allowances", "Projection", "Year", "item_brief", "project", "project_storage"]


@dataclass(frozen=True)
class Year:
    year: int
    mean_stock: float
    capacity: float
    to_build: int
    existing_risk: float | None
    existing_leased_cost: float | None


@dataclass(frozen=True)
class Projection:
    """Random storage, from today (year 0) to the horizon."""

    years: tuple[Year, ...]
    terms: Terms
    zones: tuple["Projection", ...] = ()  # where it is the sum of several

    @property
    def peak(self) -> Year:
        """The year to build for: the last, unless stock is shrinking."""
        return max(self.years[::-1], key=lambda year: year.capacity)

    @property
    def falls_short(self) -> Year | None:
        """The first year in which the existing building, or any zone of it, breaks its limit."""
        short = [
            year.year
            for zone in self.zones or [self]
            for year in zone.years
            if (year.existing_risk or 0) > zone.terms.shortage * RISK_SLACK
        ]
        return self.years[min(short)] if short else None


def project(
    bounds: Bounds, terms: Terms, allowances: Allowances, model: Model | str = Model.NORMAL
) -> Projection:
    """Each year is sized afresh from its grown items, so that no allowance is counted twice.

    >>> allowed = Allowances(growth=0.5, years=1, occupancy=0.8)
    >>> [year.to_build for year in project(Bounds(0, [100]), Terms(1, 1, 0), allowed, "pallets").years]
    [125, 188]
    """
    return project_storage(item_brief(bounds, terms, allowances, model), POSITIONS)


def item_brief(bounds: Bounds, terms: Terms, allowances: Allowances, model: Model | str) -> Brief:
    needs = yearly_needs(ItemNeed(bounds, Model.named(model)), allowances)
    return Brief(needs, Prices.of(terms), allowances)


def project_storage(brief: Brief, storage: Storage) -> Projection:
    """Capacities are in positions, in whole lanes of that storage."""
    allowances, size, years = brief.allowances, storage.pallets_in_lane, []
    for year in brief.years:
        need = brief.need_in(year)
        assert isinstance(need, Need)
        lanes = lanes_for_the_busiest_year(brief.for_year(year), storage)
        existing = _existing_building(allowances, need)
        found = existing and assess(need, existing, brief.prices)
        years.append(
            Year(
                year=year,
                mean_stock=need.mean_stock,
                capacity=lanes * size,
                to_build=allowances.to_build(lanes) * size,
                existing_risk=found.shortage_probability if found else None,
                existing_leased_cost=found.leased_cost if found else None,
            )
        )
    return Projection(tuple(years), brief.prices.terms(storage))


def _existing_building(allowances: Allowances, need: Need) -> Design | None:
    """Its system is not known, so it is single positions under random storage."""
    if allowances.existing is None:
        return None
    usable = allowances.existing * allowances.occupancy
    if need.counts_whole_pallets:
        return Design(POSITIONS, round_down(usable))
    positions = round_down(usable) + 1
    return Design(POSITIONS, positions, occupancy=usable / positions)
