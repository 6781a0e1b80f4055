"""A row for each pallet or lot, with the dates on which it came in and went out."""

import re
from dataclasses import replace

import numpy as np

from storcap_xl.inputs.build.built import Built, Changes, Sources
from storcap_xl.inputs.build.counts import refuse_counts
from storcap_xl.inputs.build.dating import date_hint, fault_undated
from storcap_xl.inputs.build.ledger import Figures, Ledger
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.timeline import accumulate, full_calendar
from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.grouping import count_distinct, paired
from storcap_xl.inputs.periods import Periods, read_periods
from storcap_xl.solver.arrays import Floats

# How systems write "not yet": a dash, a date of zeros, or the last date there is.
_NOT_YET = re.compile(r"[-–—]|[0\W]+|.*\b9999\b.*|99991231|2958465|null|none", re.IGNORECASE)
_DESCRIPTION = "Stock was built from the dates on which each row came in and went out"


def build(sources: Sources) -> Built:
    refuse_counts(sources)
    ledger, sheet = Ledger(sources), sources.main
    dates, arrivals, departures = _dates(sheet)
    columns = sheet.having("quantity") or sheet.having("stock")
    figures, quantities = ledger.figures(sheet, columns), np.ones(len(sheet))
    if not columns:
        ledger.facts.notes.append("Each row is one pallet.")
    elif numbered := by_pallet_number(ledger, figures, arrivals):
        figures = numbered
    else:
        quantities = figures.amounts[:, 0]
        sheet.fault_cells(np.isnan(quantities), columns[0])
    entries = ledger.enter(sheet, figures)
    ledger.close()
    pallets = ledger.pallets(entries, quantities[entries.rows])
    arrivals, departures = arrivals[entries.rows], departures[entries.rows]
    left = ledger.facts.departures = ~np.isnan(departures)
    periods, places = full_calendar(dates.at(np.append(arrivals, departures[left])))
    lots = entries.lots
    are_pallets = "pallet_id" in sheet.columns or bool((pallets == 1).all())
    if lots is None and not are_pallets:  # then each row is a lot
        lots = np.arange(1, len(pallets) + 1)
    changes = Changes(
        periods=places,
        items=np.append(entries.items, entries.items[left]),
        pallets=np.append(pallets, -pallets[left]),
        types=np.repeat([0, 1], [len(arrivals), left.sum()]),
        type_names=["Arrivals", "Departures"],
        lots=None if lots is None else np.append(lots, lots[left]),
    )
    return accumulate(ledger, periods, changes, None, _DESCRIPTION)


def by_pallet_number(ledger: Ledger, figures: Figures, dates: Floats) -> Figures | None:
    """The figures as pallets, if each row has a pallet's own number and so is one pallet."""
    sheet = ledger.sources.main
    table, column = sheet.table, sheet.columns.get("pallet_id")
    if column is None or figures.in_pallets.all() or table.blank(column).any():
        return None
    days = np.unique(np.nan_to_num(dates), return_inverse=True)[1]
    if count_distinct(paired(table.codes(column), days)) < len(table):
        return None
    note = f"Each row is one pallet, since it has a {table.title(column)} of its own."
    ledger.facts.notes.append(note)
    return replace(figures, in_pallets=np.ones(len(table), dtype=bool))


def _dates(sheet: Sheet) -> tuple[Periods, Floats, Floats]:
    """The calendar, each row's date in, and its date out or NaN."""
    date_in, date_out = sheet.required("date"), sheet.required("date_out")
    cells, index = sheet.table.distinct_in([date_in, date_out])
    given: list[Cell] = [None if _NOT_YET.fullmatch(text_of(cell)) else cell for cell in cells]
    periods = read_periods(given, sheet.settings.date_order, date_hint(sheet))
    arrivals, departures = periods.keys[index].T
    has_left = np.array([cell is not None for cell in given])[index[:, 1]]
    fault_undated(sheet, date_in, np.isnan(arrivals), cells, index[:, 0])
    fault_undated(sheet, date_out, has_left & np.isnan(departures), cells, index[:, 1])
    sheet.fault_cells(np.floor(departures) < np.floor(arrivals), date_out, ", before it came in")
    return periods, arrivals, departures
