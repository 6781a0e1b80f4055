"""The stock is of a size that a warehouse can have."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.conversion import row_units
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.doubts import whether_pallets
from storcap_xl.inputs.roles import PALLETS
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.arrays import Floats

# Few warehouses hold more pallets than this, in all or of a typical item.
_MOST_PALLETS, _MOST_OF_A_TYPICAL_ITEM = 250_000, 2_500


def check(built: Built) -> Iterator[Finding]:
    data, sheet, facts = built.data, built.sources.main, built.facts
    assert isinstance(data, ItemList | StockHistory)
    peaks = data.bounds.high if isinstance(data, ItemList) else data.history.peaks
    total = max(total.pallets for total in data.reading.totals.values())
    if facts.taken_as_pallets:
        if evidence := _said_otherwise(sheet, facts.taken_as_pallets) or _too_many(total, peaks):
            yield Finding(doubt=whether_pallets(evidence, how_to_give_sizes(sheet.settings)))
    elif total > _MOST_PALLETS:
        yield Finding(
            f"The stock comes to {total:,.0f} pallets, which is more than nearly any warehouse "
            "holds. Check the units and the pallet sizes."
        )
    if facts.held_today is not None and facts.held_today > peaks.sum():
        yield Finding(
            f"{sheet.table.title(sheet.columns['stock'])} adds up to {facts.held_today:,.0f} pallets, "
            f"more than the {peaks.sum():,.0f} of all the maxes. The answer is for stock that keeps "
            "to its max, and would not hold today's."
        )


def _said_otherwise(sheet: Sheet, columns: list[int]) -> str:
    """What in the mapping says that these columns are not in pallets; empty if nothing does."""
    for column in columns:
        if count := sheet.measure(column).count.replace(PALLETS, ""):
            return f"{sheet.table.title(column)} counts {count}"
    if "pallet_id" in sheet.columns:
        for column in columns:
            if (sheet.glance(column) > 1).mean() > 0.5:
                return (
                    f"most rows have several on one {sheet.table.title(sheet.columns['pallet_id'])}"
                )
    names, meanings, _ = row_units(sheet)
    others = [
        quoted(name)
        for name, means in zip(names, meanings, strict=True)
        if means not in ("", PALLETS)
    ]
    return f"{sheet.table.title(sheet.columns['unit'])} has {listed(others, 4)}" if others else ""


def _too_many(total: float, peaks: Floats) -> str:
    stocked = peaks[peaks > 0]
    if total > _MOST_PALLETS:
        return f"{total:,.0f} pallets is more than nearly any warehouse holds"
    if len(stocked) > 2 and np.median(stocked) > _MOST_OF_A_TYPICAL_ITEM:
        return f"a typical item would fill {np.median(stocked):,.0f} of them"
    return ""


def how_to_give_sizes(settings: Settings) -> str:
    if settings.in_workbook:
        return "fill in units per pallet, in a column, on the Item master sheet or in Settings"
    return "add a column 'units per pallet', or give --items FILE or --units-per-pallet N"
