"""Quantities by period and item, as any kind of history gives them, and their turning into pallets."""

from dataclasses import dataclass

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import conversion
from storcap_xl.inputs.build.built import Built, Changes, Dips, Facts, Sources
from storcap_xl.inputs.build.lots import LotCount, LotNames, Runs, whole_lots
from storcap_xl.inputs.build.master import read_master
from storcap_xl.inputs.build.register import Register
from storcap_xl.inputs.build.sheet import Faults, NothingLeft, Sheet
from storcap_xl.inputs.cells import is_missing, listed
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.grouping import chosen
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.reading import Account, Flow, Reading, Total
from storcap_xl.inputs.roles import PALLETS, UNITS
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History, check_history_size


@dataclass(frozen=True)
class Figures:
    """A table's quantities in base units, or in pallets where `in_pallets` says so."""

    amounts: Floats  # a column for each that was asked for; NaN where blank
    sizes: Floats  # each row's units per pallet, or NaN
    in_pallets: Flags


@dataclass(frozen=True)
class Entries:
    """A table's sound rows."""

    rows: Flags
    items: Ints
    in_pallets: Flags
    lots: Ints | None  # a number for each lot's name, where the table has lots

    def at(self, places: Ints) -> "Entries":
        lots = None if self.lots is None else self.lots[places]
        return Entries(self.rows, self.items[places], self.in_pallets[places], lots)

    def by_lot(self, pallets: Floats) -> LotCount | None:
        """These pallets, one figure for each entry. None where the table has no lots."""
        return None if self.lots is None else LotCount(self.items, self.lots, pallets)


class NeverInStock(InputError):
    """No item's stock ever rises above zero."""

    def __init__(self, dips: Dips, has_start: bool) -> None:
        self.has_start = has_start
        advice = "Check the quantities and their signs"
        if not has_start:
            advice = "Give the opening or the closing stock, and check that the receipts are there"
        named = listed([str(item) for item in dips.items], 3, "; ")
        super().__init__(f"no item ever holds any stock: {named}. {advice}")


class Ledger:
    """Tables are entered, the ledger is closed, and only then can quantities become pallets."""

    def __init__(self, sources: Sources) -> None:
        self.sources, self.facts, self.register = sources, Facts(), Register()
        self._quantities: list[int] = []  # the main table's columns
        self._lot_names = LotNames()
        self.counts_by_lot: dict[str, LotCount | None] = {}  # the opening and the closing stock

    def figures(self, sheet: Sheet, columns: list[int], signed: bool = False) -> Figures:
        if sheet is self.sources.main:
            self._quantities = columns
        # Read together, since a decimal comma in one column settles the others.
        numbers = sheet.numbers(columns + conversion.size_columns(sheet), signed)
        amounts = numbers[:, : len(columns)]
        sizes = conversion.pallet_sizes(sheet, numbers[:, len(columns) :], self.sources.main)
        if not columns:
            return Figures(amounts, sizes, np.ones(len(sheet), dtype=bool))
        counts = {sheet.measure(column).count: column for column in columns}
        if PALLETS in counts and (others := counts.keys() - {PALLETS, ""}):
            titles = [sheet.table.title(counts[count]) for count in (PALLETS, min(others))]
            raise InputError(
                f"{titles[0]} counts pallets, and {titles[1]} {min(others)}. Give both in one unit"
            )
        for place, column in enumerate(columns if "unit" in sheet.columns or any(counts) else ()):
            own = amounts[:, place]
            amounts[:, place] = conversion.in_base_units(sheet, column, own, self.sources.main)
        return Figures(amounts, sizes, conversion.in_pallets(sheet, columns[0]))

    def enter(self, sheet: Sheet, figures: Figures) -> Entries:
        """Take in a table's items. Call it once all of its rows' faults are known."""
        if "item" in sheet.columns:
            cells, index = sheet.table.distinct(sheet.columns["item"])
            is_unnamed = np.array([is_missing(cell) for cell in cells])
            if is_unnamed.any():
                sheet.fault_cells(is_unnamed[index], sheet.columns["item"])
        self.facts.faults.append(sheet.faults())
        sound = sheet.sound_rows()
        items = self.register.enter(sheet, sound, figures.sizes)
        lots = self._lot_names.of_rows(sheet, sound)
        return Entries(sound, items, chosen(figures.in_pallets, sound), lots)

    def close(self) -> None:
        master = read_master(self.sources, self.register.names, self.facts)
        self.register.complete(master, self.sources)

    def pallets(self, entries: Entries, quantities: Floats) -> Floats:
        """The entries' quantities in pallets, not yet rounded."""
        in_units = ~entries.in_pallets & (quantities != 0)
        needs_size = np.zeros(len(self.register.names), dtype=bool)
        needs_size[chosen(entries.items, in_units)] = True
        self.register.in_units.update(np.flatnonzero(needs_size).tolist())
        if not self.register.is_sized:
            return quantities
        return np.where(in_units, quantities / self.register.sizes()[entries.items], quantities)

    def summed(self, periods: int, rows: Ints, items: Ints, pallets: Floats) -> Floats:
        """A row for each period and a column for each item. Figures for one of both add up."""
        count = len(self.register.names)
        check_history_size(periods, count)
        places = rows * count
        places += items
        cells = np.bincount(places, pallets, periods * count)
        return np.asarray(cells, np.float64).reshape(periods, -1)

    def by_item(self, items: Ints, pallets: Floats) -> Floats:
        return np.asarray(np.bincount(items, pallets, len(self.register.names)), np.float64)

    def finish(
        self,
        stock: Floats,
        periods: Periods,
        description: str,
        start: Floats | None = None,
        runs: Runs | None = None,
    ) -> Built:
        """`stock` is overwritten. `start` is each item's opening stock, if there are `changes`.

        `runs` are those of the lots, if the tables have any.
        """
        register, facts, changes = self.register, self.facts, self.facts.changes
        moved = None if changes is None else self.by_item(changes.items, np.abs(changes.pallets))
        # Sums of decimals leave dust, which must not read as a pallet or as negative stock.
        dust = 1e-11 * np.maximum(stock.max(axis=0), 0 if moved is None else moved)
        faults = register.faults(stock.max(axis=0) - dust)
        kept = [number for number in range(len(register.names)) if number not in faults]
        if not kept:
            raise NothingLeft("item", list(faults.values()))
        facts.faults.append(Faults("item", list(faults.values())))
        stock[:, list(faults)] = 0
        facts.dips = self._dips(stock, dust, periods)
        account = None
        if changes is not None and start is not None:
            account = _account(changes, kept, start, stock[-1])
        stock -= dust
        np.maximum(stock, 0, out=stock)
        if not stock.any() and (skipped := [s for group in facts.faults for s in group.skipped]):
            raise NothingLeft("item", skipped)  # those rows must have had the stock
        if facts.dips and not stock.any():
            raise NeverInStock(facts.dips, bool(self.sources.counts) or changes is None)
        pallets = stock[:, kept] if faults else stock
        lots = self._lots(runs, stock, kept) if runs else None
        is_apart = self.sources.settings.lots_apart
        history = History(lots.by_item(len(kept)) if lots and is_apart else pallets)
        facts.respelled, facts.equal_units = register.respelled, register.equal_units()
        if register.in_units and not register.is_sized:
            facts.taken_as_pallets = self._quantities[:2]
        converted = register.is_sized and bool(register.in_units)
        unit = "converted to pallets and rounded up for each item"
        reported = periods
        if changes is not None:
            reported = periods.at(periods.keys[np.bincount(changes.periods) > 0])
        data = StockHistory(
            names=[register.names[number] for number in kept],
            labels=[min(register.labels.get(n, [""])) for n in kept] if register.labels else None,
            zones=[register.zones[number] for number in kept] if any(register.zones) else None,
            moves=np.abs(np.diff(pallets, axis=0)).sum(axis=0) if moved is None else moved[kept],
            basis=f"{description} Quantities were {unit if converted else 'read as pallets'}.",
            reading=self._reading(description, _totals(history, periods), converted, account),
            loads=register.packing.report(np.array(kept), register.needing_sizes(), facts),
            history=history,
            levels=pallets,
            lots=lots,
            periods=periods,
            reported=reported,
        )
        return Built(data, self.sources, facts)

    def _lots(self, runs: Runs, stock: Floats, kept: list[int]) -> Lots:
        lots, muddled = whole_lots(runs, stock)
        self.facts.settings_heeded.add("lots_apart")
        with_stock = muddled[stock[:, muddled].any(axis=0)]
        self.facts.pooled_lots = [self.register.names[number] for number in with_stock.tolist()]
        return lots.of_items(np.array(kept))

    def _dips(self, stock: Floats, dust: Floats, periods: Periods) -> Dips | None:
        lowest = stock.min(axis=0)
        numbers = np.flatnonzero(lowest < -dust)
        if not len(numbers):
            return None
        sizes, items = self.register.sizes(), []
        for number in numbers.tolist():
            row = int((stock[:, number] < -dust[number]).argmax())
            level, when = stock[row, number] * sizes[number], periods.label(periods.keys[row])
            reason = f"its stock goes negative, to {level:.10g}, on {when}"
            items.append(Skipped("", self.register.names[number], reason))
        return Dips(items, -lowest[numbers].sum(), np.maximum(stock, 0).sum(axis=1).max())

    def _reading(
        self, description: str, totals: dict[str, Total], converted: bool, account: Account | None
    ) -> Reading:
        sources, main = self.sources, self.sources.main
        for column in self._quantities:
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


def _account(changes: Changes, kept: list[int], start: Floats, last: Floats) -> Account:
    """The closing stock is the one that was built, and so a check on the sum of the flows."""
    pallets, count = changes.pallets, len(changes.type_names)
    if len(kept) < len(start):
        pallets = np.where(np.isin(changes.items, kept), pallets, 0)
    if count == 1:  # plain sums are several times quicker
        rows = np.array([len(pallets)])
        net, gross = np.array([pallets.sum()]), np.array([np.abs(pallets).sum()])
    else:
        rows = np.bincount(changes.types, minlength=count)
        net = np.bincount(changes.types, pallets, count)
        gross = np.bincount(changes.types, np.abs(pallets), count)
    came_in, went_out = np.round([(gross + net) / 2, (gross - net) / 2], 9)
    flows = [
        Flow(name, int(rows[number]), float(came_in[number]), float(went_out[number]))
        for number, name in enumerate(changes.type_names)
        if rows[number]
    ]
    flows.sort(key=lambda flow: flow.went_out - flow.came_in)
    return Account(float(start[kept].sum()), tuple(flows), round(float(last[kept].sum()), 9) + 0.0)
