"""A row for each item and date, with the stock that was there."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.counts import refuse_counts
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.history import build_history
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.stays import is_a_pallet_a_row
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.grouping import count_distinct, paired
from storcap_xl.inputs.periods import Periods
from storcap_xl.solver.arrays import Ints

_DESCRIPTION = "Each row is an item's stock on a date. An item with no row had no stock then."


def build(sources: Sources) -> Built:
    refuse_counts(sources)
    ledger, sheet = Ledger(sources), sources.main
    column = sheet.required("stock", "quantity")
    figures, rows = ledger.read(sheet, [column, *sheet.having("held_stock")], signed=True)
    sheet.fault_cells(np.isnan(figures[:, 0]), column)
    [dates] = row_dates(sheet)
    rows = rows.assign(date=dates.keys, quantity=np.nansum(figures, axis=1))
    if is_a_pallet_a_row(sheet, rows):
        rows = rows.assign(quantity=(rows["quantity"] > 0) * 1.0, in_pallets=True)
    rows = ledger.enter(sheet, rows)
    ledger.close()
    periods, rows["period"] = _periods(dates.at(rows["date"].to_numpy()), rows["item"].to_numpy())
    rows["pallets"] = ledger.pallets(rows)
    if sheet.measure(column).scope == "item":  # each of an item's rows repeats its total
        rows = rows.drop_duplicates(["period", "item"]).drop(columns="lot", errors="ignore")
    return build_history(ledger, _with_flows(ledger, rows, column), periods, _DESCRIPTION)


def _with_flows(ledger: Ledger, rows: pd.DataFrame, stock: int) -> pd.DataFrame:
    """With what came in and went out, where columns beside the stock count that as it is counted."""
    sheet = ledger.sources.main
    for role, name in (("in", "received"), ("out", "issued")):
        for column in sheet.having(role):
            if sheet.measure(column) == sheet.measure(stock) and "unit" not in sheet.columns:
                rows[name] = np.abs(np.nan_to_num(sheet.glance(column)))[rows["row"]]
                rows[name] = ledger.pallets(rows, name)
    return rows


def _periods(dates: Periods, items: Ints) -> tuple[Periods, Ints]:
    """The periods, and each row's among them."""
    keys, places = np.unique(dates.keys, return_inverse=True)
    if dates.unit is Unit.DAY and (keys % 1).any():
        # Times mark separate counts only if each lists most of its day's items.
        days, day_places = np.unique(np.floor(dates.keys), return_inverse=True)
        items_each_time = count_distinct(paired(places, items)) / len(keys)
        items_each_day = count_distinct(paired(day_places, items)) / len(days)
        if items_each_time <= 0.6 * items_each_day:
            keys, places = days, day_places
    return dates.at(keys), places
