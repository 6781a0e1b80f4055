"""The cell function that turns a forecast by month into what to own and what to rent."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.total_labels import SURELY, total_likeness
from storcap_xl.inputs.ranges import Block, Range
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import Floats, as_amounts
from storcap_xl.solver.items.demand import DAYS_A_MONTH, cover_levels
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.plan import Month
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import read_model, read_swing, read_terms

_COLUMNS = (
    "Month",
    "Mean stock",
    "Shortage probability",
    "Expected overflow",
    "Positions to reserve",
    "Cost of the reserve",
    "Positions owned",
)
_NOT_DEMAND = {"item", "min", "max", "safety_stock", "units_per_pallet", "cover"}


@cell_function(
    [[10, 50, 300, 75], [120, 20, 0, 50]],
    30,
    60,
    100,
    "none",
    required=5,
    table=True,
    help={
        "demand": "Demand in pallets, a row an item and a column a month. Leave out item codes, "
        "totals and a header row of dates or numbers.",
        "cover": "The mean stock, in days of that month's demand. One cell, or one for each item.",
        "lambda1": "The cost of owning one pallet position for a year.",
        "lambda2": "The cost of leasing one overflow position for a year.",
        "capacity": "The pallet positions owned. Left out, the cheapest within alpha0.",
        "safety_stock": "The pallets that are always kept. One cell, or one for each item.",
    },
)
def STORCAP_MONTHS(
    demand: Range,
    cover: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    capacity: Range,
    swing: Range,
    model: Range,
    safety_stock: Range,
) -> list[list[Value]]:
    """A table of stock, risk and positions to rent, a row for each month of a demand forecast.

    Storage is random, and months count equally. A forecast of over a year keeps `alpha0` in every
    twelve months in a row. A month's reserve is what must be added to the positions owned for that
    month alone to be short at most `alpha0` of the time, or 5% where `alpha0` is "none". It is
    priced at a twelfth of `lambda2`. A blank demand is 0.
    """
    terms = read_terms(lambda1, lambda2, alpha0)
    months = _months(demand, cover, safety_stock)
    total = TotalStock(months, read_model(model), read_swing(swing, terms.shortage))
    owned = _cheapest(total, terms) if capacity.blank else capacity.number()
    return month_grid(total.by_month(terms, owned), terms, owned)


def _cheapest(total: TotalStock, terms: Terms) -> float:
    """Quiet years must not make up for a busy one, so any twelve months in a row keep the limit."""
    if terms.has_limit and len(total.months) > 12:
        first = total.busiest_twelve(terms.shortage)
        total = total.in_months(slice(first, first + 12))
    return total.size(terms).capacity


def month_grid(months: list[Month], terms: Terms, owned: float) -> list[list[Value]]:
    rows: list[list[Value]] = [
        [
            number,
            month.mean_stock,
            month.shortage_probability,
            month.expected_overflow,
            month.reserve,
            month.reserve * terms.lease_cost / 12,
            owned,
        ]
        for number, month in enumerate(months, 1)
    ]
    return [list(_COLUMNS), *rows]


def _months(demand: Range, cover: Range, safety_stock: Range) -> list[Bounds | None]:
    block = demand.block()
    _check_months(block)
    values = block.values[: block.filled_rows]
    pallets = as_amounts(np.nan_to_num(values), "demand")
    listed = ~np.isnan(values).all(axis=1)
    days = np.full(len(values), cover.number()) if cover.single else _per_item(cover, block)
    if (forgotten := np.isnan(days) & pallets.any(axis=1)).any():
        raise InputError(f"cover row {forgotten.argmax() + 1} is blank. Enter the days of cover")
    safety = np.nan_to_num(_per_item(safety_stock, block))
    if safety_stock.single:  # a header or a blank row is no item
        safety = np.where(listed, safety, 0)
    low, high = cover_levels(pallets, DAYS_A_MONTH, np.nan_to_num(days)[:, None], safety[:, None])
    return [Bounds(a, b) if b.any() else None for a, b in zip(low.T, high.T, strict=True)]


def _per_item(figure: Range, demand: Block) -> Floats:
    """A figure for each row of demand, down to its last filled one."""
    rows = len(demand.values) if len(demand.values) <= limits.ITEMS else demand.filled_rows
    return figure.per_row(rows, "demand")[: demand.filled_rows]


def _check_months(block: Block) -> None:
    """Refuse what would pass for demand and give a wrong number."""
    if not block.filled_rows:
        raise InputError("demand is blank. Give a row an item and a column a month")
    limits.check_count(
        block.values.shape[1],
        limits.FORECAST_MONTHS,
        "months",
        "Give a row an item and a column a month",
    )
    for header in block.header:
        role = role_of(text_of(header))[0]
        if role in _NOT_DEMAND or total_likeness(header) == SURELY:
            raise InputError(f"demand includes the column '{header}'. Select the months only")
    blank = np.isnan(block.values)
    if (empty := blank.all(axis=0)).any():
        raise InputError(
            f"demand column {empty.argmax() + 1} is blank. Select the months only, "
            "and enter 0 for a month with no demand"
        )
    # Dates reach a formula as numbers around 45,000, a month apart.
    first = block.values[(~blank).any(axis=1).argmax()]
    steps = np.diff(first)
    if len(steps) and 35_000 < first[0] < 55_000 and ((steps >= 28) & (steps <= 31)).all():
        raise InputError("demand seems to start with a row of dates. Select the figures only")
