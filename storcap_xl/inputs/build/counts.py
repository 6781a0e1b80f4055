"""The stock that movements start from or end at, which comes in a table of its own."""

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Mismatch, Sources
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.dates import meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear, within
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import DATES
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Flags, Floats

_STOCK_ROLES = ("stock", "quantity", "balance")


def refuse_counts(sources: Sources) -> None:
    """For the kinds of file that give the stock itself."""
    for sheet in sources.counts:
        which = sheet.table.use
        given, advice = f"--{which}", "Leave it out"
        if sources.settings.in_workbook:
            given, advice = f"the sheet {which.capitalize()} stock", "Clear that sheet"
        raise InputError(f"{given} goes with movements, and this file gives stock levels. {advice}")


def close_with_counts(ledger: Ledger, moves_in_pallets: bool) -> dict[str, pd.DataFrame]:
    """Close the ledger. Returns the rows of the opening and the closing stock, where they are given."""
    facts, names = ledger.facts, ledger.register.names
    facts.moving_items = set(names)
    counts = {}
    for sheet in ledger.sources.counts:
        with within(sheet.table.place):
            counts[sheet.table.use] = _enter(ledger, sheet, moves_in_pallets)
    ledger.close()
    for sheet, (which, rows) in zip(ledger.sources.counts, counts.items(), strict=True):
        rows["pallets"] = ledger.pallets(rows)
        facts.counted_items[which] = {names[number] for number in rows["item"].unique()}
        sheet.notes.append(
            f"The {which} stock is {sheet.title(sheet.required(*_STOCK_ROLES))} in "
            f"{sheet.table.grid.name}: {rows['pallets'].sum():,.0f} pallets in {len(rows):,} rows."
        )
    return counts


def _enter(ledger: Ledger, sheet: Sheet, moves_in_pallets: bool) -> pd.DataFrame:
    column = sheet.required(*_STOCK_ROLES)
    if "item" in ledger.sources.main.columns:
        sheet.required("item")
    columns = [column, *sheet.having("held_stock")]
    figures, rows = ledger.read(sheet, columns, signed=sheet.settings.negative is not None)
    sheet.fault_cells(np.isnan(figures[:, 0]), column)
    if not sheet.measure(column).count and "unit" not in sheet.columns:  # it counts as they do
        rows["in_pallets"] = moves_in_pallets
    return ledger.enter(sheet, rows.assign(quantity=np.nansum(figures, axis=1)))


def before(ledger: Ledger, which: str, periods: Periods, rows: pd.DataFrame) -> Flags:
    """The rows that came before a count: none or all, unless the mapping gives it a date."""
    said = [row.name for row in ledger.sources.mapping.about(DATES) if row.means == which]
    sheet = next((own for own in ledger.sources.counts if own.table.use == which), None)
    if not said and sheet is not None:
        _ask_about_its_own_date(sheet, periods)
    if not said or sheet is None:
        return np.full(len(rows), which == "closing")
    labels = [periods.label(key) for key in periods.keys]
    if said[-1] not in labels:
        raise InputError(
            f"the mapping says that the {which} stock is that of {said[-1]}, but the history has no "
            f"such date. Give one from {labels[0]} to {labels[-1]}, or delete that row"
        )
    sheet.premises.append(f"The {which} stock is that of {said[-1]}.")
    return rows["period"].to_numpy() < labels.index(said[-1]) + (which == "closing")


def _ask_about_its_own_date(sheet: Sheet, periods: Periods) -> None:
    """A count that bears one date, within the history, is hardly that of its start or its end."""
    which, keys = sheet.table.use, periods.keys
    usual = keys[-1 if which == "closing" else 0]
    for column in sheet.having("date") or sheet.unused(Kind.DATES):
        cells = [cell for cell in sheet.table.distinct(column)[0] if cell is not None]
        unit, readings = (len(cells) == 1 and meanings(cells[0])) or (None, {})
        order = sheet.settings.date_order
        own = np.floor([readings[order]] if order in readings else list(readings.values()))
        if unit is not periods.unit or usual in own or not len(own := np.intersect1d(own, keys)):
            continue
        dates = list(map(periods.label, [*own, usual]))
        moment = "end" if which == "closing" else "start"
        answers = [
            Answer(f"It is that of the {moment} of {date}", [map_option(DATES, date, which)])
            for date in dates
        ]
        question = (
            f"the {which} stock is dated {dates[0]}, but the history runs from "
            f"{periods.label(keys[0])} to {periods.label(keys[-1])}. Which date is it for?"
        )
        raise Unclear(Doubt(question, answers, about=[(DATES, dates[0])], settled_by=By.WEIGHT))


def compare(ledger: Ledger, which: str, counted: Floats, expected: Floats) -> None:
    """Note the items whose count is not what their rows give."""
    differs = ~np.isclose(expected, counted, atol=0.01)
    if differs.any():
        names = [ledger.register.names[number] for number in np.flatnonzero(differs)]
        ledger.facts.mismatches.append(
            Mismatch(which, names, counted[differs].sum(), expected[differs].sum())
        )
