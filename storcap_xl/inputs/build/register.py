"""The items of a history, as its tables bring them in, and what is known of each."""

from typing import Any

import numpy as np
import pandas as pd

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Sources
from storcap_xl.inputs.build.conversion import TINY, row_units, which_size
from storcap_xl.inputs.build.master import Master
from storcap_xl.inputs.build.packing import ItemRows, Packing
from storcap_xl.inputs.build.sheet import NO_ZONE, Sheet
from storcap_xl.inputs.cells import Cell, is_missing, listed, text_of, whole_words
from storcap_xl.inputs.doubts import Unclear
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.grouping import distinct_pairs, paired
from storcap_xl.inputs.loads import Way
from storcap_xl.inputs.roles import LOAD_ROLES, PALLETS
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.inputs.words import name_key
from storcap_xl.solver.arrays import Flags, Floats, Ints


class Register:
    """An item is known by its number, which is its place in `names`."""

    # These three are there once it is complete.
    packing: Packing
    sizes: Floats  # each item's units per pallet, and 1 where it has none
    in_units: Flags  # the items that need a pallet size

    def __init__(self) -> None:
        self.names: list[str] = []
        self.zones: list[str] = []
        self.labels: dict[int, set[str]] = {}
        self.respelled: dict[str, str] = {}
        self.is_sized = False  # whether any table or setting has units per pallet
        self._descriptions: dict[int, str] = {}
        self._numbers: dict[str, list[int]] = {}
        self._sizes: dict[int, set[float]] = {}
        self._units: dict[int, dict[str, str]] = {}  # each with its meaning
        self._load_rows: list[ItemRows] = []

    def enter(self, sheet: Sheet, rows: Flags, sizes: pd.Series | None) -> Ints:
        """Take in the items of some rows, and return each one's number."""
        items = self._items(sheet, rows)
        if "name" in sheet.columns:
            last_rows = np.full(len(self.names), -1)
            last_rows[items] = np.flatnonzero(rows)
            for number in np.flatnonzero(last_rows >= 0).tolist():
                description = sheet.table.text(last_rows[number], sheet.columns["name"])
                self._descriptions[number] = self._descriptions.get(number) or description
        if sizes is not None:
            self.is_sized = True
            values, codes = np.unique(np.nan_to_num(sizes), return_inverse=True)
            for number, code in distinct_pairs(items, codes):
                if values[code] > TINY:
                    self._sizes.setdefault(number, set()).add(float(values[code]))
        if sheet.having(*LOAD_ROLES):
            self._load_rows.append(ItemRows(sheet, np.flatnonzero(rows), items).distinct())
        if "class" in sheet.columns and sheet.settings.classes is None:
            cells, index = sheet.table.distinct(sheet.columns["class"])
            for number, code in distinct_pairs(items, index[rows]):
                if not is_missing(cells[code]):
                    self.labels.setdefault(number, set()).add(text_of(cells[code]).upper())
        if "unit" in sheet.columns:
            units, meanings, index = row_units(sheet)
            for number, code in distinct_pairs(items, index[rows]):
                if units[code]:
                    self._units.setdefault(number, {})[units[code].upper()] = meanings[code]
        return items

    def _items(self, sheet: Sheet, rows: Flags) -> Ints:
        """Each row's item. What stands in two zones is an item in each."""
        cells: list[Cell] = ["all items"]
        codes: Ints | Codes = np.zeros(len(sheet), dtype=np.int32)
        if "item" in sheet.columns:
            cells, codes = sheet.table.distinct(sheet.columns["item"])
        zones = [""]
        if "zone" in sheet.columns:
            named, zone_index = sheet.table.distinct(sheet.columns["zone"])
            zones = ["" if is_missing(zone) else text_of(zone) for zone in named]
            limits.check_count(len(zones) - 1, limits.ZONES, "zones", "Check the zone column")
            codes = paired(codes, zone_index)
        if not rows.all():
            codes = codes[rows]
        numbers = np.zeros(len(cells) * len(zones), dtype=np.int64)
        present = np.flatnonzero(np.bincount(codes)).tolist()
        # Rows with no zone come last, when it is known whether their item has just one.
        for code in sorted(present, key=lambda code: not zones[code % len(zones)]):
            item, zone = divmod(code, len(zones))
            numbers[code] = self._number(text_of(cells[item]), zones[zone])
        return numbers.take(codes)

    def _number(self, name: str, zone: str) -> int:
        known = self._numbers.setdefault(name_key(name), [])
        if not zone and len(known) > 1:
            raise InputError(
                f"item {whole_words(name)} is in several zones, and a row of it does "
                "not say which. Give every row a zone"
            )
        fitting = [
            n for n in known if not zone or self.zones[n].casefold() in ("", zone.casefold())
        ]
        if not fitting:
            known.append(len(self.names))
            self.names.append(name)
            self.zones.append(zone)
            return known[-1]
        number = fitting[0]
        self.zones[number] = self.zones[number] or zone
        if name != self.names[number]:
            self.respelled[name] = self.names[number]
        return number

    def complete(self, master: Master, sources: Sources) -> None:
        """Fill in what the item master and the settings say, once every table is entered."""
        changed = [number for number, sizes in self._sizes.items() if len(sizes) > 1]
        if changed and (doubt := which_size(sources.main, self.names[changed[0]])):
            raise Unclear(doubt)
        for number, name in enumerate(self.names) if sources.master else ():
            if not self._descriptions.get(number):
                self._descriptions[number] = master.description_of(name)
            self.zones[number] = self.zones[number] or master.zone_of(name)
            if number not in self._sizes:
                self._sizes[number] = master.sizes_of(name)
            if number not in self.labels and master.labels_of(name):
                self.labels[number] = master.labels_of(name)
        if sources.main.keeps_blank_zone():
            self.zones = [zone or NO_ZONE for zone in self.zones]
        given = np.full(len(self.names), np.nan)
        for number, sizes in self._sizes.items():
            given[number] = min(sizes, default=np.nan)
        self.packing = Packing(sources, self.names, given, self._load_rows + master.load_rows)
        loads = self.packing.loads
        for number in np.flatnonzero(loads.ways > Way.GIVEN).tolist():
            self._sizes[number] = {float(loads.sizes[number])}
        self.is_sized = self.is_sized or self.packing.has_cartons or bool(loads.ways.any())
        self.sizes = np.where(loads.sizes > TINY, loads.sizes, 1)
        self.in_units = np.zeros(len(self.names), dtype=bool)

    def described(self, items: Ints) -> dict[str, Any]:
        """The fields of a `Dataset` that name and group these items."""
        numbers = items.tolist()
        descriptions = [self._descriptions.get(number, "") for number in numbers]
        return {
            "names": [self.names[number] for number in numbers],
            "descriptions": descriptions if any(descriptions) else None,
            "labels": [min(self.labels.get(n, [""])) for n in numbers] if self.labels else None,
            "zones": [self.zones[number] for number in numbers] if any(self.zones) else None,
        }

    def faults(self, peaks: Floats) -> dict[int, Skipped]:
        """The items that hold stock and cannot be sized."""
        is_zoned = any(self.zones)
        of_cartons = self.packing.faults(self.in_units & (peaks > 0))
        reasons = {
            number: of_cartons.get(number) or self._fault(number, peak, is_zoned)
            for number, peak in enumerate(peaks.tolist())
            if peak > 0
        }
        return {n: Skipped("", self.names[n], reason) for n, reason in reasons.items() if reason}

    def _fault(self, number: int, peak: float, is_zoned: bool) -> str:
        sizes, labels = self._sizes.get(number, set()), self.labels.get(number, set())
        units = self._units.get(number, {})
        if self.is_sized and self.in_units[number] and len(sizes) != 1:
            values = f"{len(sizes)} values" if sizes else "no value"
            return f"it has {values} for units per pallet"
        if not self.is_sized and PALLETS in units.values() and len(set(units.values())) > 1:
            return f"it is in different units ({listed(sorted(units))}), and has no pallet size"
        if is_zoned and not self.zones[number]:
            return "it has no zone, but others do"
        if self.labels and len(labels) != 1:
            return f"it has {len(labels)} classes" if labels else "it has no class, but others do"
        if peak > limits.PALLETS_PER_ITEM:
            return (
                f"its peak of {peak:,.0f} pallets is over the limit of "
                f"{limits.PALLETS_PER_ITEM:,} (are those units?)"
            )
        return ""
