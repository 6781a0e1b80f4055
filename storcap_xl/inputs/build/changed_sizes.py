"""An item has one pallet size for its whole history, though its rows may have had several."""

import numpy as np

from storcap_xl.inputs.build.entries import dated_entries
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.roles import CARTON_ROLES, EARLIER, HISTORY_KINDS, LATER, PALLET_SIZES
from storcap_xl.inputs.table import Table


def with_one_size(sheet: Sheet) -> Table:
    """The table with the sizes only of each item's last date, or its first, if the mapping says so."""
    table, columns = sheet.table, sheet.having("units_per_pallet", *CARTON_ROLES)
    said = sheet.mapping.said_of(PALLET_SIZES, LATER, EARLIER)
    if not (said and columns and table.is_data and sheet.mapping.kind in HISTORY_KINDS):
        return table
    dates = dated_entries(sheet)[1].groupby("row")["first"].max().reindex(range(len(table)))
    is_sized = np.any([~table.blank(c) & (sheet.glance(c) != 0) for c in columns], axis=0)
    by_item = dates.where(is_sized).groupby(sheet.items())
    holds = dates == by_item.transform("max" if said == LATER else "min")
    for column in columns:
        cells, index = table.distinct(column)
        table = table.rewritten(column, [*cells, None], np.where(holds, index, len(cells)))
    return table.noted(f"Where an item's pallet size changes, the {said} one holds throughout.")
