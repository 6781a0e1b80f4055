"""What each year's stock would need on its own, and how an existing building fares in it."""

from collections.abc import Sequence

from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import Answer
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.building.growth import Projection, Year
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.random_storage import lanes_for_the_busiest_year
from storcap_xl.solver.items.swing import swing_or_usual
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.problem import Bounds, Model, Terms


def item_brief(
    bounds: Bounds, terms: Terms, allowances: Allowances, model: Model | str, swing: float | None
) -> Brief:
    swing = swing_or_usual(swing, terms.shortage)
    needs = yearly_needs(ItemNeed(bounds, Model.named(model), swing), allowances)
    return Brief(needs, Prices.of(terms), allowances)


def project_storage(brief: Brief, storage: Storage, standing: Sequence[Answer] = ()) -> Projection:
    """Capacities are in positions, in whole lanes. `standing` is how any existing ones fare."""
    allowances, size, years = brief.allowances, storage.pallets_in_lane, []
    for year in brief.years:
        need = brief.need_in(year)
        assert isinstance(need, Need)
        lanes = lanes_for_the_busiest_year(brief.for_year(year), storage)
        years.append(
            Year(
                year=year,
                mean_stock=need.level,
                capacity=lanes * size,
                to_build=allowances.to_build(lanes) * size,
                existing_risk=standing[year].shortage_probability if standing else None,
                existing_leased_cost=standing[year].leased_cost if standing else None,
            )
        )
    return Projection(tuple(years), brief.prices.terms(storage))
