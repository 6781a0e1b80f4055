"""Each lot's own stock over time, from its levels or from its movements."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.words import value_key
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.history.lots import Lots

NO_LOT = 0  # the number of a blank
_MOST_BELOW_ZERO = 0.05  # of an item's stock in lots, for those still to be believed
_LOT = ["item", "lot"]


def lot_columns(sheet: Sheet) -> list[int]:
    return [column for column in sheet.having("lot") if not sheet.measure(column).is_pooled]


class LotNames:
    """A number for each lot's name, which is the same in every table."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, ...], int] = {(): NO_LOT}

    def of_rows(self, sheet: Sheet, rows: Flags) -> Ints | None:
        """None for a table that has no lots."""
        columns = [sheet.table.distinct(column) for column in lot_columns(sheet)]
        if not columns:
            return None
        codes = [index[rows] for _, index in columns]
        _, firsts, places = np.unique(combined(*codes), return_index=True, return_inverse=True)
        texts = [
            [value_key(text_of(cells[code])) for code in own[firsts].tolist()]
            for (cells, _), own in zip(columns, codes, strict=True)
        ]
        names = (tuple(sorted(filter(None, parts))) for parts in zip(*texts, strict=True))
        numbers = [self._numbers.setdefault(name, len(self._numbers)) for name in names]
        return np.array(numbers, dtype=np.int64)[places]


def _runs_of_levels(tidy: pd.DataFrame) -> pd.DataFrame:
    """Each lot's `pallets` from a `period` up to an `end`."""
    runs = tidy.groupby([*_LOT, "period"], as_index=False)[["pallets"]].sum()
    return runs.assign(end=runs["period"] + 1)


def _runs_of_changes(tidy: pd.DataFrame, periods: int) -> pd.DataFrame:
    """An opening stock with no lot goes first to the lots that would else fall below zero."""
    is_unnamed = (tidy["row"] < 0) & (tidy["lot"] == NO_LOT)
    count = tidy["item"].max() + 1
    unnamed = np.bincount(tidy["item"], tidy["pallets"].where(is_unnamed, 0), count)
    # Every lot gets a run from the first period, in which it may have some of that stock.
    firsts = tidy[_LOT].drop_duplicates().assign(period=0, pallets=0.0)
    runs = _runs_of_levels(pd.concat([firsts, tidy[~is_unnamed][firsts.columns]]))
    runs["pallets"] = runs.groupby(_LOT)["pallets"].cumsum()
    runs["end"] = runs.groupby(_LOT)["period"].shift(-1, fill_value=periods)

    items = runs["item"].to_numpy()
    lacking = np.maximum(-runs.groupby(_LOT)["pallets"].transform("min"), 0)
    all_lacking = np.bincount(items, lacking * (runs["period"] == 0), count)
    handed_out = np.clip(unnamed, 0, all_lacking)
    runs["pallets"] += lacking * (handed_out / np.where(all_lacking > 0, all_lacking, 1))[items]
    runs["pallets"] += (unnamed - handed_out)[items] * (runs["lot"] == NO_LOT)
    return runs


def whole_lots(tidy: pd.DataFrame, pooled: Floats) -> tuple[Lots, Ints]:
    """The lots in whole pallets, and the items whose lots do not add up to their `pooled` stock.

    Each of those stays one lot. Of the others, a lot that dips below zero counts as none.
    """
    periods, count = pooled.shape
    runs = _runs_of_changes(tidy, periods) if "type" in tidy else _runs_of_levels(tidy)
    dust = 1e-9 + 1e-14 * float(tidy["pallets"].abs().sum())  # what sums of decimals may leave
    pallet_periods = runs["pallets"] * (runs["end"] - runs["period"])
    held = np.bincount(runs["item"], np.maximum(pallet_periods, 0), count)
    owed = np.bincount(runs["item"], np.maximum(-pallet_periods, 0), count)
    is_muddled = owed > _MOST_BELOW_ZERO * held + dust * periods
    muddled = np.flatnonzero(is_muddled)
    kept = runs[~is_muddled[runs["item"]] & (runs["pallets"] > dust)]
    when, which = np.nonzero(pooled[:, muddled] > dust)
    pallets = np.append(kept["pallets"], pooled[when, muddled[which]])
    lots = Lots(
        periods=periods,
        items=np.append(kept["item"], muddled[which]),
        starts=np.append(kept["period"], when),
        ends=np.append(kept["end"], when + 1),
        pallets=np.ceil(pallets - dust).astype(np.int64),
    )
    return lots, muddled
