"""Quantities by period and item, as any shape of file gives them, and their turning into pallets."""

from dataclasses import dataclass, field

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import is_missing, text_of
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.history.periods import Periods
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.skipped import Skipped, settle
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.totals import drop_totals
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.history import History, check_history_size


@dataclass(frozen=True, kw_only=True)
class StockHistory(Dataset):
    history: History
    periods: Periods
    reported: Periods  # those that the file has rows for


@dataclass
class Ledger:
    """The items met so far, in one file or two, and what has gone wrong with them."""

    settings: Settings
    items: dict[str, int] = field(default_factory=dict)
    sizes: dict[int, set[float]] = field(default_factory=dict)
    labels: dict[int, set[str]] = field(default_factory=dict)
    sized: bool = False  # whether any file has units per pallet
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def enter(self, table: Table, sizes: Floats | None) -> tuple[Flags, Ints]:
        """Settle a table's faults. Returns its sound rows, and the item of each of those."""
        item = table.columns.get("item")
        cells, index = (
            (["all items"], np.zeros(len(table), np.int32))
            if item is None
            else table.distinct(item)
        )
        if item is not None:
            table.fault_cells(np.array([is_missing(c) for c in cells])[index], item)
        self.skipped += table.settle_faults()
        self.warnings += table.warnings
        sound = table.sound_rows()
        if not sound.any():
            raise InputError(f"no row can be sized; the first fault is in {self.skipped[0]}")
        numbers = np.zeros(len(cells), dtype=np.int64)
        for code in np.flatnonzero(np.bincount(index[sound])).tolist():
            numbers[code] = self.items.setdefault(text_of(cells[code]), len(self.items))
        items = numbers[index[sound]]
        if sizes is not None:
            self.sized = True
            values, codes = np.unique(np.nan_to_num(sizes[sound]), return_inverse=True)
            for number, code in _pairs(items, codes):
                if values[code] > 1 / limits.LARGEST_NUMBER:
                    self.sizes.setdefault(number, set()).add(float(values[code]))
        if "class" in table.columns and self.settings.classes is None:
            labels, label_codes = table.distinct(table.columns["class"])
            for number, code in _pairs(items, label_codes[sound].astype(np.int64)):
                if not is_missing(labels[code]):
                    self.labels.setdefault(number, set()).add(text_of(labels[code]).upper())
        return sound, items

    def summed(self, periods: int, rows: Ints, items: Ints, quantities: Floats) -> Floats:
        """Rows for one item and period add up."""
        check_history_size(periods, len(self.items))
        cells = np.bincount(rows * len(self.items) + items, quantities, periods * len(self.items))
        return np.asarray(cells, np.float64).reshape(periods, -1)

    def finish(
        self,
        units: Floats,
        periods: Periods,
        source: str,
        shape: str,
        moved: Floats | None = None,
        reported: Periods | None = None,
    ) -> StockHistory:
        """`units` is overwritten. `moved` is each item's units in and out, where the file has them."""
        # Sums of decimals leave dust, which must not read as a pallet or as negative stock.
        dust = 1e-11 * np.maximum(units.max(axis=0), 0 if moved is None else moved)
        faults = self._item_faults(units, dust, periods)
        self.warnings += settle(list(faults.values()), "item", self.settings)
        kept = [number for number in range(len(self.items)) if number not in faults]
        if not kept:
            raise InputError(
                f"no item can be sized; the first fault is {next(iter(faults.values()))}"
            )
        sizes = np.array([min(self.sizes.get(number, [1])) for number in range(len(self.items))])
        units -= dust
        np.maximum(units, 0, out=units)
        units /= sizes
        pallets = units[:, kept] if faults else units
        moves = (
            np.abs(np.diff(pallets, axis=0)).sum(axis=0) if moved is None else (moved / sizes)[kept]
        )
        names = list(self.items)
        unit = (
            "converted to pallets and rounded up for each item" if self.sized else "read as pallets"
        )
        return StockHistory(
            names=[names[number] for number in kept],
            labels=[min(self.labels.get(number, [""])) for number in kept] if self.labels else None,
            moves=moves,
            source=source,
            basis=f"{shape} Quantities were {unit}.",
            skipped=(*self.skipped, *faults.values()),
            warnings=tuple(self.warnings),
            history=History(pallets),
            periods=periods,
            reported=reported or periods,
        )

    def _item_faults(self, units: Floats, dust: Floats, periods: Periods) -> dict[int, Skipped]:
        faults = {}
        lowest, highest = units.min(axis=0) + dust, units.max(axis=0) - dust
        for name, number in self.items.items():
            sizes, labels = self.sizes.get(number, set()), self.labels.get(number, set())
            if lowest[number] < 0:
                row = int((units[:, number] < -dust[number]).argmax())
                reason = (
                    f"its stock goes negative, to {units[row, number]:.10g}, on "
                    f"{periods.label(periods.keys[row])} (is its opening stock or a receipt missing?)"
                )
            elif highest[number] <= 0:
                continue
            elif self.sized and len(sizes) != 1:
                reason = (
                    f"it has {len(sizes) or 'no'} value{'s' * bool(sizes)} for units per pallet"
                )
            elif self.labels and len(labels) != 1:
                reason = (
                    f"it has {len(labels)} classes" if labels else "it has no class, but others do"
                )
            elif (peak := highest[number] / min(sizes or [1])) > limits.PALLETS_PER_ITEM:
                reason = f"its peak of {peak:,.0f} pallets is over the limit of {limits.PALLETS_PER_ITEM:,}"
            else:
                continue
            faults[number] = Skipped("", name, reason)
        return faults


def _pairs(items: Ints, codes: Ints) -> list[tuple[int, int]]:
    width = int(codes.max()) + 1
    return [divmod(pair, width) for pair in np.unique(items * width + codes).tolist()]


def read_quantities(
    table: Table, columns: list[int], signed: bool = False
) -> tuple[Floats, Floats | None]:
    """The numbers in `columns` without total rows, and each row's units per pallet if given."""
    size = [table.columns["units_per_pallet"]] if "units_per_pallet" in table.columns else []
    drop_totals(table, columns + size)
    table.warn_of_unread_pallet_size()
    numbers = table.numbers(columns + size, signed)
    return numbers[:, : len(columns)], numbers[:, -1] if size else None
