"""The cell function for what would free space."""

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.setting_groups.levers import values_of
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import Floats, as_amounts, check_positive
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.levers import FreesNothing, Unfit
from storcap_xl.solver.levers.catalogue import LEVERS
from storcap_xl.solver.problem import Model
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import read_shortage, read_swing

_TALLEST = 5  # metres
_HELP = {
    "stock": "In pallets: two columns (min, max) or one (max). Or, with days, a history: a row a "
    "period and a column an item.",
    "alpha0": "How often the warehouse may be short, at most: 0.05 is 5%. Up to 0.5.",
    "heights": "Each item's pallet height in metres. A blank or 0 counts as tall.",
    "existing": "The pallet positions that you have, for sending items out until the rest fit.",
    "demand": "For a list: each item's demand in pallets, which tells the slowest items.",
    "days": "For a history: the days from one row to the next. Left out, stock is a list.",
    "values": "Other values than the usual ones, as text such as idle=90; shelves=1; orders=-0.3.",
}


@cell_function(
    [[0, 100], [0, 60], [10, 50], [0, 30]],
    0.05,
    [[1.0], [1.8], [1.1], [1.7]],
    0,
    required=2,
    table=True,
    help=_HELP,
)
def STORCAP_LEVERS(
    stock: Range,
    alpha0: Range,
    heights: Range,
    swing: Range,
    existing: Range,
    demand: Range,
    days: Range,
    values: Range,
) -> list[list[Value]]:
    """A table of what each lever would free before you build, such as shelves or a second slot height.

    The first row has the positions that keep to `alpha0` today, with no lever. Each other row is one
    lever on its own, the best first, so they cannot be added up. A history counts as it was, and
    needs no `swing`. [Before you build](../levers.md) has the levers.
    """
    # Late, so that the other cell functions start sooner.
    from storcap_xl.solver.levers.inventory import Holdings
    from storcap_xl.solver.levers.listed_stock import ListHoldings
    from storcap_xl.solver.levers.past_stock import Past, PastHoldings
    from storcap_xl.solver.need import limit_alone
    from storcap_xl.solver.need.history import HistoryNeed
    from storcap_xl.solver.need.items import ItemNeed

    risk = limit_alone(read_shortage(alpha0)).reserve_risk
    allowed = Allowances(existing=existing.optional_number())
    today: Holdings
    if days.blank:
        need = ItemNeed(stock.bounds(), Model.PALLETS, read_swing(swing, risk))
        count = len(need.bounds)
        tall, shipped = _heights(heights, count), _for_each_item(demand, count)
        today = ListHoldings(
            given=need, risk=risk, allowances=allowed, heights=tall, shipped=shipped
        )
    else:
        history, each = stock.history(), days.number()
        check_positive(each, "days")
        ages = each * np.arange(len(history) - 1.0, -1, -1)
        past = Past(history, _levels(stock), ages=ages, days_each=each)
        given = HistoryNeed(past.history, knows_items=stock.width > 1)
        tall = _heights(heights, stock.width)
        today = PastHoldings(given=given, risk=risk, allowances=allowed, heights=tall, past=past)
    texts = setting_value(SETTINGS["apply"], values.cell(), values.name)
    chosen = values_of(texts, values.name)
    rows: list[list[Value]] = []
    for lever in LEVERS:
        try:
            change = lever.pull(today, chosen.get(lever))
            peak, items = change.after.peak, int(change.items.sum())
            slots = change.after.slots_in_words(peak)
            rows.append([lever.name, peak, today.peak - peak, items, slots])
        except FreesNothing:
            rows.append([lever.name, today.peak, 0, 0, ""])
        except Unfit as reason:
            rows.append([lever.name, "", "", "", f"It {reason}."])
    rows.sort(key=lambda row: -1 if row[2] == "" else float(row[2]), reverse=True)
    return [["Lever", "Positions", "Freed", "Items", "Note"], ["none", today.peak, 0, 0, ""], *rows]


def _for_each_item(figures: Range, count: int) -> Floats | None:
    if figures.blank:
        return None
    return as_amounts(
        np.nan_to_num(figures.per_row(count, "stock, or each column of a history")), figures.name
    )


def _heights(heights: Range, count: int) -> Floats | None:
    found = _for_each_item(heights, count)
    if found is not None and found.max() > _TALLEST:
        raise OutOfRangeError(
            f"heights has {found.max():g}, but no pallet is over {_TALLEST} m high. Give them in metres"
        )
    return found


def _levels(stock: Range) -> Floats:
    """Those of `Range.history`, before they are rounded up."""
    cells = stock.block().values
    return np.nan_to_num(cells[~np.isnan(cells).all(axis=1)])
