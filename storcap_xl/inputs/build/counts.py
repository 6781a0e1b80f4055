"""The stock that movements start from or end at, which comes in a table of its own."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Mismatch, Sources
from storcap_xl.inputs.build.ledger import Entries, Ledger
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.doubts import within
from storcap_xl.solver.arrays import Flags, Floats


def refuse_counts(sources: Sources) -> None:
    """For the kinds of file that give the stock itself."""
    for sheet in sources.counts:
        which = sheet.table.use
        given, advice = f"--{which}", "Leave it out"
        if sources.settings.in_workbook:
            given, advice = f"the sheet {which.capitalize()} stock", "Clear that sheet"
        raise InputError(f"{given} goes with movements, and this file gives stock levels. {advice}")


def close_with_counts(ledger: Ledger, moves_in_pallets: bool) -> dict[str, Floats]:
    """Close the ledger. Returns each item's opening and closing pallets, as far as they are given."""
    facts, names = ledger.facts, ledger.register.names
    facts.moving_items = set(names)
    entered = []
    for sheet in ledger.sources.counts:
        with within(sheet.table.place):
            entered.append((sheet, *_enter(ledger, sheet, moves_in_pallets)))
    ledger.close()
    counts = {}
    for sheet, entries, quantities in entered:
        table, which = sheet.table, sheet.table.use
        pallets = ledger.pallets(entries, quantities)
        counts[which] = ledger.by_item(entries.items, pallets)
        ledger.counts_by_lot[which] = entries.by_lot(pallets)
        facts.counted_items[which] = {names[number] for number in entries.items.tolist()}
        facts.notes.append(
            f"The {which} stock is {table.title(_stock_column(sheet))} in {table.grid.name}: "
            f"{counts[which].sum():,.0f} pallets in {entries.rows.sum():,} rows."
        )
    return counts


def _stock_column(sheet: Sheet) -> int:
    return sheet.required("stock", "quantity", "balance")


def _enter(ledger: Ledger, sheet: Sheet, moves_in_pallets: bool) -> tuple[Entries, Floats]:
    column = _stock_column(sheet)
    if "item" in ledger.sources.main.columns:
        sheet.required("item")
    columns = [column, *sheet.having("held_stock")]
    figures = ledger.figures(sheet, columns, signed=sheet.settings.negative is not None)
    sheet.fault_cells(np.isnan(figures.amounts[:, 0]), column)
    if not sheet.measure(column).count and "unit" not in sheet.columns:  # it counts as they do
        figures = replace(figures, in_pallets=np.full(len(sheet), moves_in_pallets))
    entries = ledger.enter(sheet, figures)
    return entries, np.nansum(figures.amounts[entries.rows], axis=1)


def compare(ledger: Ledger, which: str, counted: Floats, expected: Floats, items: Flags) -> None:
    """Note those of `items` whose count is not what their rows give."""
    differs = items & ~np.isclose(expected, counted, atol=0.01)
    if differs.any():
        names = [ledger.register.names[number] for number in np.flatnonzero(differs)]
        ledger.facts.mismatches.append(
            Mismatch(which, names, counted[differs].sum(), expected[differs].sum())
        )
