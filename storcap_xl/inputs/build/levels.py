"""A row for each item and date, with the stock that was there."""

import numpy as np

from storcap_xl.inputs.build.built import Built, Counted, Sources
from storcap_xl.inputs.build.counts import refuse_counts
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.lots import runs_of_levels
from storcap_xl.inputs.build.stays import by_pallet_number
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.grouping import count_distinct, paired
from storcap_xl.inputs.periods import Periods
from storcap_xl.solver.arrays import Ints

_DESCRIPTION = "Each row is an item's stock on a date. An item with no row had no stock then."


def build(sources: Sources) -> Built:
    refuse_counts(sources)
    ledger, sheet = Ledger(sources), sources.main
    column = sheet.required("stock", "quantity")
    figures = ledger.figures(sheet, [column, *sheet.having("held_stock")], signed=True)
    sheet.fault_cells(np.isnan(figures.amounts[:, 0]), column)
    [dates] = row_dates(sheet)
    levels = np.nansum(figures.amounts, axis=1)
    if numbered := by_pallet_number(ledger, figures, dates.keys):
        figures, levels = numbered, (levels > 0).astype(float)
    entries = ledger.enter(sheet, figures)
    ledger.close()
    periods, places = _periods(dates.at(dates.keys[entries.rows]), entries.items)
    pallets = ledger.pallets(entries, levels[entries.rows])
    ledger.facts.counted = Counted(np.flatnonzero(entries.rows), places, entries.items, pallets)
    stock = ledger.summed(len(periods), places, entries.items, pallets)
    by_lot = entries.by_lot(pallets)
    return ledger.finish(
        stock, periods, _DESCRIPTION, runs=runs_of_levels(by_lot, places) if by_lot else None
    )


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
