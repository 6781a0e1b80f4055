"""Cell functions that size a warehouse from its stock history."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.inputs.ranges import Range
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import check_range
from storcap_xl.solver.history.outlook import forecast_stock, size_ahead
from storcap_xl.solver.history.past import size_history
from storcap_xl.solver.history.seasonal import spans_a_year
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.months import month_grid
from storcap_xl.udfs.sizing import read_terms

_STOCK_HELP = (
    "Stock in pallets, a row a period (oldest first) and a column an item. Leave out dates, totals "
    "and item codes that are numbers."
)
_YEAR_HELP = (
    "How many rows of stock make a year: 12 months, 52 weeks, 365 days or 261 working days."
)
_TWO_YEARS = [
    *(410, 395, 430, 505, 590, 640, 625, 560, 480, 435, 420, 445),
    *(425, 415, 455, 520, 615, 660, 655, 575, 505, 450, 445, 460),
]
# M. G. Kay, "Warehousing" (NC State, 2015), Table 2.
_KAY = [
    [4, 1, 0],
    [1, 2, 3],
    [4, 3, 1],
    [2, 4, 0],
    [0, 5, 3],
    [2, 5, 0],
    [0, 5, 3],
    [3, 4, 1],
    [0, 3, 0],
    [4, 2, 3],
]


@cell_function(_KAY, 1, 2, 0, required=4, help={"stock": _STOCK_HELP})
def STORCAP_HISTORY(
    stock: Range, lambda1: Range, lambda2: Range, alpha0: Range, classes: Range, u_alpha: Range
) -> float:
    """The cheapest pallet positions that would have held a past stock often enough.

    Left out, `classes` means random storage; labels go one to a column of `stock`. Each level is
    rounded up to whole pallets, and a blank is no stock. It looks back only: STORCAP_AHEAD
    sizes for the coming periods. With many classes or a very long history, the result is the
    cheapest that a fixed amount of searching finds, and a slightly cheaper one may exist.
    """
    history, terms = stock.history(), read_terms(lambda1, lambda2, alpha0, u_alpha)
    chosen = None if classes.blank else classes.classes(len(history.peaks), stock.width)
    return size_history(history, terms, chosen).capacity


@cell_function(
    [[total] for total in (410, 425, 418, 440, 452, 447, 466, 471, 469, 490, 502, 498)],
    1,
    2,
    0.05,
    3,
    required=5,
    help={
        "stock": _STOCK_HELP,
        "periods": "How many coming periods the capacity must serve.",
        "periods_a_year": _YEAR_HELP + " Left out, there are no seasons.",
    },
)
def STORCAP_AHEAD(
    stock: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    periods: Range,
    periods_a_year: Range,
) -> float:
    """The pallet positions for the coming periods under random storage, allowing for a trend.

    It needs at least 6 periods. Given `periods_a_year` and a year or more of stock, it allows for
    seasons too. See [the method](../developers/methods.md#looking-ahead).
    """
    history, terms = stock.history(), read_terms(lambda1, lambda2, alpha0)
    return size_ahead(history, terms, periods.whole(), periods_a_year.optional_number())


@cell_function(
    [[total] for total in _TWO_YEARS],
    60,
    100,
    0.05,
    12,
    550,
    required=5,
    table=True,
    help={
        "stock": _STOCK_HELP,
        "lambda1": "The cost of owning one pallet position for a year.",
        "lambda2": "The cost of leasing one overflow position for a year.",
        "periods_a_year": _YEAR_HELP,
        "capacity": "The pallet positions owned. Left out, what STORCAP_AHEAD gives for the coming year.",
    },
)
def STORCAP_LEASE(
    stock: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    periods_a_year: Range,
    capacity: Range,
) -> list[list[Value]]:
    """A table of the coming twelve months: stock, overflow, and the positions to reserve in each.

    It needs a year or more of stock. Month 1 is the twelfth of a year that follows the last row.
    With its reserve, a month is short at most `alpha0` of the time, or 5% if `alpha0` is "none".
    A reserve costs a twelfth of `lambda2` a position, used or not.
    See [the method](../developers/methods.md#looking-ahead).
    """
    history, terms = stock.history(), read_terms(lambda1, lambda2, alpha0)
    a_year = periods_a_year.number()
    check_range(
        a_year, periods_a_year.name, 1, limits.PERIODS, ". Give 12 for months, 52 for weeks"
    )
    if not spans_a_year(len(history), a_year):
        raise OutOfRangeError(
            f"a plan by month takes a year of stock, and {stock.name} has {len(history):,} of a "
            f"year's {a_year:g} periods. Give a longer history, or use STORCAP_AHEAD"
        )
    periods = round(a_year)
    forecast = forecast_stock(history.totals, periods, a_year)
    owned = forecast.capacity(terms) if capacity.blank else capacity.number()
    # A period belongs to the month that holds its middle.
    month_of_step = (np.arange(periods) + 0.5) * 12 // periods
    months = forecast.by_month(terms, owned, month_of_step)
    # The months of a quarter are alike.
    return month_grid([months[index * len(months) // 12] for index in range(12)], terms, owned)
