"""A row for each pallet or lot, with the dates on which it came in and went out."""

import re

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.counts import refuse_counts
from storcap_xl.inputs.build.dating import date_hint, fault_undated, full_calendar
from storcap_xl.inputs.build.history import build_history
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.periods import Periods, read_periods
from storcap_xl.solver.arrays import Floats

ARRIVALS, DEPARTURES = "Arrivals", "Departures"
# How systems write "not yet": a dash, a date of zeros, or the last date there is.
_NOT_YET = re.compile(r"[-–—]|[0\W]+|.*\b9999\b.*|99991231|2958465|null|none", re.IGNORECASE)
_DESCRIPTION = "Stock was built from the dates on which each row came in and went out"


def build(sources: Sources) -> Built:
    refuse_counts(sources)
    ledger, sheet = Ledger(sources), sources.main
    dates, arrivals, departures = stay_dates(sheet)
    columns = sheet.having("quantity") or sheet.having("stock")
    figures, rows = ledger.read(sheet, columns)
    rows = rows.assign(date=arrivals, date_out=departures, quantity=1.0)
    if not columns:
        sheet.notes.append("Each row is one pallet.")
    elif is_a_pallet_a_row(sheet, rows):
        rows["in_pallets"] = True
    else:
        rows["quantity"] = figures[:, 0]
        sheet.fault_cells(np.isnan(figures[:, 0]), columns[0])
    rows = ledger.enter(sheet, rows)
    ledger.close()
    rows["pallets"] = ledger.pallets(rows)
    are_pallets = "pallet_id" in sheet.columns or (rows["pallets"] == 1).all()
    if "lot" not in rows and not are_pallets:  # then each row is a lot
        rows["lot"] = rows["row"] + 1
    left = rows.dropna(subset="date_out")
    left = left.assign(date=left["date_out"], pallets=-left["pallets"], type=DEPARTURES)
    tidy = pd.concat([rows.assign(type=ARRIVALS), left], ignore_index=True)
    periods, tidy["period"] = full_calendar(dates.at(tidy["date"].to_numpy()))
    return build_history(ledger, tidy.astype({"type": "category"}), periods, _DESCRIPTION)


def is_a_pallet_a_row(sheet: Sheet, rows: pd.DataFrame) -> bool:
    """Whether each row has a pallet's own number on its `date`, whatever its quantity counts."""
    table, column = sheet.table, sheet.columns.get("pallet_id")
    if column is None or rows["in_pallets"].all() or table.blank(column).any():
        return False
    if rows.assign(number=table.codes(column)).duplicated(["number", "date"]).any():
        return False
    sheet.notes.append(f"Each row is one pallet, since it has a {table.title(column)} of its own.")
    return True


def stay_dates(sheet: Sheet) -> tuple[Periods, Floats, Floats]:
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
