"""Rows of a list or a forecast that are one item's stock, as those for its customers are."""

import numpy as np

from storcap_xl.inputs.build.figures import ListFigures
from storcap_xl.inputs.build.lots import lot_columns
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.roles import COST_ROLES, LEVEL_ROLES
from storcap_xl.solver.arrays import Flags, Floats, Ints


def pool_demand(figures: ListFigures, demand: Floats, rows: Flags, *keys: Ints) -> Ints:
    """Give each of these rows the `demand` of all that share its stock. Returns one row of each.

    Stock is not a sum over customers or days: one safety stock and one order serve them all.
    Rows with other `keys`, or of another site or lot, or with other levels or costs, are apart.
    """
    sheet, table = figures.sheet, figures.sheet.table
    apart = sheet.having("site", "zone", "units_per_pallet", *LEVEL_ROLES, *COST_ROLES)
    codes = map(table.codes, apart + lot_columns(sheet))
    groups = combined(figures.in_pallets("demand") * 1, *keys, *codes)
    groups = np.where(rows & sheet.sound_rows(), groups, groups.max() + 1 + np.arange(len(groups)))
    _, leaders, groups = np.unique(groups, return_index=True, return_inverse=True)
    for own in np.atleast_2d(demand):
        own[:] = np.bincount(groups, own)[groups]
    return leaders


def item_of_rows(figures: ListFigures) -> Ints:
    """A number for each row's item. A row with no name is an item of its own."""
    sheet, is_named = figures.sheet, list(map(bool, figures.names))
    return np.where(is_named, sheet.items(), len(sheet) + np.arange(len(sheet)))


class Items:
    """Some `rows` as items. What stands in two zones is an item in each."""

    def __init__(self, figures: ListFigures, rows: Ints, numbers: Ints, zones: list[str]) -> None:
        zone_numbers = np.unique([zones[row].casefold() for row in rows], return_inverse=True)[1]
        keys = combined(numbers[rows], zone_numbers)
        _, firsts, index = np.unique(keys, return_index=True, return_inverse=True)
        self._rows, self.firsts = rows, rows[np.sort(firsts)]
        self._places = firsts.argsort().argsort()[index]
        figures.needs_size[self.firsts] = self.sums(figures.needs_size) > 0

    def sums(self, values: Floats | Flags) -> Floats:
        """Each item's, from a value for every row of the table."""
        return np.bincount(self._places, values[self._rows]).astype(float)

    def sums_by_month(self, values: Floats, month_of_row: Ints, months: int) -> Floats:
        """As `sums`, with a row for each month."""
        table = np.zeros((months, len(self.firsts)))
        np.add.at(table, (month_of_row[self._rows], self._places), values[self._rows])
        return table
