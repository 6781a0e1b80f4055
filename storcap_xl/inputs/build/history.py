"""From a tidy frame to each item's stock in each period."""

import itertools

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Built, Dips
from storcap_xl.inputs.build.ledger import OPENING, Ledger
from storcap_xl.inputs.build.lots import whole_lots
from storcap_xl.inputs.build.sheet import Faults, NothingLeft
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.reading import Account, Flow, Reading, Total
from storcap_xl.inputs.roles import PALLETS, UNITS
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.history.flows import Flows
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History, check_history_size


class NeverInStock(InputError):
    """No item's stock ever rises above zero."""

    def __init__(self, dips: Dips, has_start: bool) -> None:
        self.has_start = has_start
        advice = "Check the quantities and their signs"
        if not has_start:
            advice = "Give the opening or the closing stock, and check that the receipts are there"
        named = listed([str(item) for item in dips.items], 3, "; ")
        super().__init__(f"no item ever holds any stock: {named}. {advice}")


def build_history(ledger: Ledger, tidy: pd.DataFrame, periods: Periods, description: str) -> Built:
    """Levels may have the columns `received` and `issued` too, in pallets."""
    register, facts = ledger.register, ledger.facts
    facts.tidy, are_changes = tidy, "type" in tidy
    table = _Table(tidy, len(periods), len(register.names))
    receipts: Flows | None
    issues: Flows | None
    if are_changes:
        description += f", and is the level at the end of each {periods.noun}."
        stock, (receipts, issues) = table.running_sums(), table.receipts_and_issues()
        below_zero, reported = stock, np.bincount(tidy["period"]) > 0
        moved = table.flows(receipts.pallets + issues.pallets).since(0)
    else:
        # A bin that is below zero makes no room in another.
        pallets = tidy["pallets"].to_numpy()
        stock, below_zero = table.sums(np.maximum(pallets, 0)), table.sums(np.minimum(pallets, 0))
        reported = np.ones(len(periods), dtype=bool)
        receipts, issues = (
            table.flows(tidy[name].to_numpy()) if name in tidy else None
            for name in ("received", "issued")
        )
        moved = None
    peaks = stock.max(axis=0)
    # Sums of decimals leave dust, which must not read as a pallet or as negative stock.
    dust = 1e-11 * np.maximum(peaks, 0 if moved is None else moved)
    kept = _sound_items(ledger, peaks - dust)
    facts.dips = _dips(ledger, below_zero, dust, kept, periods)
    account = _account(tidy, kept, stock[-1]) if are_changes else None
    stock -= dust
    np.maximum(stock, 0, out=stock)
    facts.own_totals = stock @ np.where(register.in_units, register.sizes, 1)

    levels = stock
    if len(kept) < len(peaks):
        levels = stock[:, kept]
        receipts, issues = (flows and flows.of_items(kept) for flows in (receipts, issues))
    if not levels.any():
        _refuse_empty(ledger, has_start=bool(ledger.sources.counts) or not are_changes)
    lots = _lots(ledger, tidy, stock, kept) if "lot" in tidy else None
    is_apart = ledger.sources.settings.lots_apart
    history = History(lots.by_item(len(kept)) if lots and is_apart else levels)
    facts.respelled = register.respelled
    if register.in_units.any() and not register.is_sized:
        facts.taken_as_pallets = ledger.quantity_columns[:2]
    converted = bool((register.sizes[register.in_units] != 1).any())
    unit = "converted to pallets and rounded up for each item" if converted else "read as pallets"
    data = StockHistory(
        **register.described(kept),
        moves=np.abs(np.diff(levels, axis=0)).sum(axis=0) if moved is None else moved[kept],
        basis=f"{description} Quantities were {unit}.",
        reading=_reading(ledger, description, _totals(history, periods), converted, account),
        loads=register.packing.report(kept, register.in_units, facts),
        history=history,
        levels=levels,
        receipts=receipts,
        issues=issues,
        lots=lots,
        periods=periods,
        reported=periods.at(periods.keys[: len(reported)][reported]),
    )
    return Built(data, ledger.sources, facts)


class _Table:
    """Sums of a tidy frame's figures, with a row for each period and a column for each item."""

    def __init__(self, tidy: pd.DataFrame, periods: int, items: int) -> None:
        check_history_size(periods, items)
        self._tidy, self._shape = tidy, (periods, items)
        self._periods, self._items = tidy["period"].to_numpy(), tidy["item"].to_numpy()

    def sums(self, figures: Floats) -> Floats:
        periods, items = self._shape
        sums = np.bincount(self._periods * items + self._items, figures, periods * items)
        return sums.astype(float, copy=False).reshape(self._shape)

    def running_sums(self) -> Floats:
        """The stock that changes leave."""
        stock = self.sums(self._tidy["pallets"].to_numpy())
        for before, level in itertools.pairwise(stock):  # cumsum is slow down the columns
            level += before
        return stock

    def flows(self, pallets: Floats) -> Flows:
        return Flows(self._periods, self._items, pallets, self._shape[1])

    def receipts_and_issues(self) -> tuple[Flows, Flows]:
        """Of changes. The opening stock is neither."""
        changes = np.where(self._tidy["type"] == OPENING, 0, self._tidy["pallets"])
        receipts = np.maximum(changes, 0)
        if "passing" in self._tidy:
            receipts += self._tidy["passing"].to_numpy()
        return self.flows(receipts), self.flows(receipts - changes)


def _sound_items(ledger: Ledger, peaks: Floats) -> Ints:
    faults = ledger.register.faults(peaks)
    if len(faults) == len(peaks):
        raise NothingLeft("item", list(faults.values()))
    # Where an item's pallet size is not known, its peak is in units, and no unit takes more.
    most = float(np.ceil(peaks[list(faults)]).sum())
    ledger.facts.faults.append(Faults("item", list(faults.values()), most_pallets=most))
    return np.delete(np.arange(len(peaks)), list(faults))


def _refuse_empty(ledger: Ledger, has_start: bool) -> None:
    if skipped := [fault for faults in ledger.facts.faults for fault in faults.skipped]:
        raise NothingLeft("item", skipped)  # those rows must have had the stock
    if ledger.facts.dips:
        raise NeverInStock(ledger.facts.dips, has_start)


def _lots(ledger: Ledger, tidy: pd.DataFrame, stock: Floats, kept: Ints) -> Lots:
    lots, muddled = whole_lots(tidy, stock)
    with_stock = np.intersect1d(muddled[stock[:, muddled].any(axis=0)], kept)
    ledger.facts.settings_heeded.add("lots_apart")
    ledger.facts.pooled_lots = [ledger.register.names[number] for number in with_stock.tolist()]
    return lots.of_items(kept)


def _dips(ledger: Ledger, stock: Floats, dust: Floats, kept: Ints, periods: Periods) -> Dips | None:
    register, lowest = ledger.register, stock.min(axis=0)
    numbers = kept[lowest[kept] < -dust[kept]]
    items = []
    for number in numbers.tolist():
        period = int((stock[:, number] < -dust[number]).argmax())
        level = stock[period, number] * register.sizes[number]
        reason = (
            f"its stock goes negative, to {level:.10g}, on {periods.label(periods.keys[period])}"
        )
        items.append(Skipped("", register.names[number], reason))
    return Dips(items, -lowest[numbers].sum()) if items else None


def _reading(
    ledger: Ledger,
    description: str,
    totals: dict[str, Total],
    converted: bool,
    account: Account | None,
) -> Reading:
    sources, main = ledger.sources, ledger.sources.main
    for column in ledger.quantity_columns:
        main.units[column] = (main.measure(column).count or UNITS) if converted else PALLETS
    return Reading(
        shape=sources.mapping.kind,
        description=description,
        columns=main.column_uses(),
        rows_used=sum(int(sheet.sound_rows().sum()) for sheet in sources.data),
        left_out=tuple(group for sheet in sources.data for group in sheet.left_out()),
        totals=totals,
        account=account,
    )


def _totals(history: History, periods: Periods) -> dict[str, Total]:
    totals = history.totals
    marks = {"first": 0, "peak": int(totals.argmax()), "last": -1}
    return {
        name: Total(float(totals[row]), periods.label(periods.keys[row]))
        for name, row in marks.items()
    }


def _account(tidy: pd.DataFrame, kept: Ints, last: Floats) -> Account:
    """The closing stock is the one that was built, and so a check on the sum of the flows."""
    pallets, types = tidy["pallets"].to_numpy(), tidy["type"].cat
    if len(kept) < len(last):
        pallets = np.where(np.isin(tidy["item"], kept), pallets, 0)
    places = 2 * types.codes.to_numpy(np.int64) + (pallets < 0)
    size = 2 * len(types.categories)
    rows = np.bincount(places, minlength=size).reshape(-1, 2).sum(axis=1).tolist()
    sums = np.bincount(places, np.abs(pallets), size).reshape(-1, 2).round(9).tolist()
    flows = {
        name: Flow(name, count, came_in, went_out)
        for name, count, (came_in, went_out) in zip(types.categories, rows, sums, strict=True)
        if count
    }
    opening = flows.pop(OPENING, Flow(OPENING, 0, 0.0, 0.0))
    in_order = sorted(flows.values(), key=lambda flow: flow.went_out - flow.came_in)
    closing = round(float(last[kept].sum()), 9) + 0.0
    return Account(opening.came_in - opening.went_out, tuple(in_order), closing)
