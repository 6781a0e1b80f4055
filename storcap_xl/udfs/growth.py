"""Cell functions that go from today's stock to the positions to build, with growth and occupancy."""

from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results import table as tables
from storcap_xl.results.table import Value
from storcap_xl.solver.building.growth import Allowances, project
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import ITEMS, read_model, read_swing, read_terms

_HELP = {
    "growth": "The growth a year: 0.05 is 5%.",
    "years": "The horizon, in years.",
    "growth_of": SETTINGS["growth_of"].help + " Left out, stock.",
    "occupancy": SETTINGS["occupancy"].help,
    "existing": "The pallet positions that you have.",
}


def _allowances(
    growth: Range, years: Range, growth_of: Range, occupancy: Range, existing: float | None = None
) -> Allowances:
    what = growth_of.text("stock").lower()
    return Allowances(growth.number(), years.whole(), what, occupancy.number(1), existing)


@cell_function(ITEMS, 1, 4, 0.05, 0.1, 3, "demand", 0.9, 200, required=6, table=True, help=_HELP)
def STORCAP_GROWTH(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    growth: Range,
    years: Range,
    growth_of: Range,
    occupancy: Range,
    existing: Range,
    model: Range,
    swing: Range,
) -> list[list[Value]]:
    """A table of the positions to build under random storage, a row a year from today (year 0).

    With `existing`, it adds that building's risk and leasing cost, and marks the first year in
    which it breaks the shortage limit.
    """
    allowances = _allowances(growth, years, growth_of, occupancy, existing.optional_number())
    items, terms = bounds.bounds(), read_terms(lambda1, lambda2, alpha0)
    projection = project(items, terms, allowances, read_model(model), swing.optional_number())
    return tables.year_table(projection).grid()


@cell_function(ITEMS, 1, 4, 0.05, 0.1, 3, "demand", 0.9, required=6, table=True, help=_HELP)
def STORCAP_STEPS(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    growth: Range,
    years: Range,
    growth_of: Range,
    occupancy: Range,
    model: Range,
    swing: Range,
) -> list[list[Value]]:
    """A table of the steps from mean stock to the positions to build, so that nothing is counted twice."""
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.building.design import POSITIONS
    from storcap_xl.solver.building.random_storage import size_storage
    from storcap_xl.solver.building.steps import steps_of_a_list, with_allowances
    from storcap_xl.solver.building.yearly import item_brief
    from storcap_xl.solver.need.items import ItemNeed

    items, allowances = bounds.bounds(), _allowances(growth, years, growth_of, occupancy)
    terms = read_terms(lambda1, lambda2, alpha0)
    brief = item_brief(items, terms, allowances, read_model(model), swing.optional_number())
    today = ItemNeed(items, read_model(model), read_swing(swing, terms.shortage))
    steps = steps_of_a_list(today, brief.prices.terms(POSITIONS, allowances.occupancy))
    design = size_storage(brief, POSITIONS)
    assert design is not None
    return tables.steps_table(with_allowances(steps, brief, design)).grid()
