"""Each lot's own stock over time, from its levels or from its movements."""

from dataclasses import dataclass

import numpy as np

from storcap_xl.inputs.build.built import Changes
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.grouping import combined, paired
from storcap_xl.inputs.words import value_key
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.history.lots import Lots

_NO_LOT = 0  # the number of a blank
_MOST_BELOW_ZERO = 0.05  # of an item's stock in lots, for those still to be believed


def lot_columns(sheet: Sheet) -> list[int]:
    return [column for column in sheet.having("lot") if not sheet.measure(column).is_pooled]


class LotNames:
    """A number for each lot's name, which is the same in every table."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, ...], int] = {(): _NO_LOT}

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


@dataclass(frozen=True)
class LotCount:
    """Pallets by item and lot, at one time."""

    items: Ints
    lots: Ints
    pallets: Floats


@dataclass(frozen=True)
class Runs:
    """As `Lots`, but not yet rounded, and perhaps below zero."""

    items: Ints
    starts: Ints
    ends: Ints
    pallets: Floats
    dust: float  # what sums of decimals may leave


def runs_of_levels(levels: LotCount, periods: Ints) -> Runs:
    """Rows for one lot and period add up."""
    groups = combined(levels.items, levels.lots, periods)
    _, firsts, places = np.unique(groups, return_index=True, return_inverse=True)
    pallets = np.bincount(places, levels.pallets).astype(float)
    return Runs(levels.items[firsts], periods[firsts], periods[firsts] + 1, pallets, 1e-9)


def runs_of_changes(changes: Changes, periods: int, start: Floats, known: LotCount | None) -> Runs:
    """`start` is each item's opening stock, and `known` has that of its lots, if any table does.

    What is not known by lot goes first to the lots that would else fall below zero. The rest of it
    is a lot with no name.
    """
    assert changes.lots is not None
    nothing = np.zeros(0, dtype=np.int64)
    known = known or LotCount(nothing, nothing, np.zeros(0))
    every_item = np.arange(len(start))
    items = np.concatenate([every_item, known.items, changes.items])
    names = np.concatenate([np.full(len(start), _NO_LOT), known.lots, changes.lots])
    pallets = np.concatenate([np.zeros(len(start)), known.pallets, changes.pallets])
    _, firsts, lots = np.unique(paired(items, names), return_index=True, return_inverse=True)
    # Every lot gets a run from the first period, in which it may have some of the opening stock.
    when = np.concatenate([np.zeros(len(items) - len(changes.items), np.int64), changes.periods])
    events = np.concatenate([lots * periods + when, np.arange(len(firsts)) * periods])
    events, places = np.unique(events, return_inverse=True)
    steps = np.bincount(places[: len(pallets)], pallets, len(events))
    lot_of_run, starts = np.divmod(events, periods)
    first_runs = np.flatnonzero(starts == 0)
    levels = np.cumsum(steps)
    levels -= (levels - steps)[first_runs][lot_of_run]

    item_of_lot, count = items[firsts], len(start)
    unnamed = start - np.bincount(known.items, known.pallets, count)
    lacking = np.maximum(-np.minimum.reduceat(levels, first_runs), 0)
    all_lacking = np.bincount(item_of_lot, lacking, count)
    handed_out = np.clip(unnamed, 0, all_lacking)
    opening = lacking * (handed_out / np.where(all_lacking > 0, all_lacking, 1))[item_of_lot]
    opening[lots[:count]] += unnamed - handed_out
    ends = np.append(starts[1:], 0)
    ends[ends == 0] = periods
    dust = 1e-9 + 1e-14 * float(np.abs(pallets).sum() + np.abs(start).sum())
    return Runs(item_of_lot[lot_of_run], starts, ends, levels + opening[lot_of_run], dust)


def whole_lots(runs: Runs, pooled: Floats) -> tuple[Lots, Ints]:
    """The lots in whole pallets, and the items whose lots do not add up to their `pooled` stock.

    Each of those stays one lot. Of the others, a lot that dips below zero counts as none.
    """
    periods, count = pooled.shape
    pallet_periods = runs.pallets * (runs.ends - runs.starts)
    held = np.bincount(runs.items, np.maximum(pallet_periods, 0), count)
    owed = np.bincount(runs.items, np.maximum(-pallet_periods, 0), count)
    is_muddled = owed > _MOST_BELOW_ZERO * held + runs.dust * periods
    muddled = np.flatnonzero(is_muddled)
    kept = ~is_muddled[runs.items] & (runs.pallets > runs.dust)
    when, which = np.nonzero(pooled[:, muddled] > runs.dust)
    pallets = np.append(runs.pallets[kept], pooled[when, muddled[which]])
    lots = Lots(
        periods=periods,
        items=np.append(runs.items[kept], muddled[which]),
        starts=np.append(runs.starts[kept], when),
        ends=np.append(runs.ends[kept], when + 1),
        pallets=np.ceil(pallets - runs.dust).astype(np.int64),
    )
    return lots, muddled
