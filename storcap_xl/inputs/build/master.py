"""What an item master says of each item: its name, its pallet size, its class and its zone."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from storcap_xl.inputs.build.built import Facts, Sources
from storcap_xl.inputs.build.conversion import TINY, pallet_sizes, size_columns
from storcap_xl.inputs.build.packing import ItemRows
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import is_missing, text_of
from storcap_xl.inputs.doubts import Unfit, within
from storcap_xl.inputs.roles import DESCRIPTIONS, LOAD_ROLES
from storcap_xl.inputs.words import loose_name_key, name_key

T = TypeVar("T")


@dataclass
class Master:
    """One item may have several rows, which should agree."""

    sizes: dict[str, set[float]] = field(default_factory=dict)
    labels: dict[str, set[str]] = field(default_factory=dict)
    zones: dict[str, set[str]] = field(default_factory=dict)
    descriptions: dict[str, set[str]] = field(default_factory=dict)
    load_rows: list[ItemRows] = field(default_factory=list)  # if it has cartons or pallet heights

    def sizes_of(self, name: str) -> set[float]:
        return _looked_up(self.sizes, name)

    def labels_of(self, name: str) -> set[str]:
        return _looked_up(self.labels, name)

    def description_of(self, name: str) -> str:
        return min(_looked_up(self.descriptions, name), default="")

    def zone_of(self, name: str) -> str:
        """The item's zone; empty where it has none, or several."""
        zones = _looked_up(self.zones, name)
        return min(zones) if len(set(map(str.casefold, zones))) == 1 else ""


def _looked_up(facts: dict[str, set[T]], name: str) -> set[T]:
    return facts.get(name_key(name)) or facts.get(loose_name_key(name), set())


def _under_loose_keys_too(facts: dict[str, set[T]]) -> None:
    for name in list(facts):
        facts.setdefault(loose_name_key(name), facts[name])


def read_master(sources: Sources, names: Sequence[str], facts: Facts) -> Master:
    """`names` are the items that are wanted. A fault in the row of any other is no fault."""
    whole = sources.master
    if whole is None:
        return Master()
    with within(whole.table.place):
        whole.required("item")
        whole.required("units_per_pallet", *DESCRIPTIONS)
        known = set(map(loose_name_key, names))
        wanted = np.array([loose_name_key(name) in known for name in whole.texts("item")])
        if not wanted.any():
            raise Unfit("none of its items is in the main file. Use the same codes in both")
        table = whole.table.without(~wanted, "other items")
        sheet = Sheet(table, whole.mapping, whole.settings, whole.meanings)
        sheet.case_source = whole.case_source
        master = _master(sheet, sources.main)
        if sheet.having(*LOAD_ROLES):
            master.load_rows = [_rows_of(sheet, names)]
        facts.faults.append(sheet.faults())
        whole.premises += sheet.premises
    return master


def _rows_of(sheet: Sheet, names: Sequence[str]) -> ItemRows:
    """The master's rows for each of these items."""
    by_key: dict[str, set[int]] = {}
    for row, name in enumerate(sheet.texts("item")):
        by_key.setdefault(name_key(name), set()).add(row)
    _under_loose_keys_too(by_key)
    pairs = [(row, item) for item, name in enumerate(names) for row in _looked_up(by_key, name)]
    rows, items = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return ItemRows(sheet, rows, items)


def _master(sheet: Sheet, main: Sheet) -> Master:
    master, keys = Master(), list(map(name_key, sheet.texts("item")))
    if columns := size_columns(sheet):
        sizes = pallet_sizes(sheet, sheet.numbers(columns), main)
        for key, size in zip(keys, sizes.tolist(), strict=True):
            if size > TINY:
                master.sizes.setdefault(key, set()).add(size)
    labels = master.labels if sheet.settings.classes is None else {}
    for role, facts in (("class", labels), ("zone", master.zones), ("name", master.descriptions)):
        for row, key in enumerate(keys) if role in sheet.columns else ():
            if not is_missing(cell := sheet.table.cell(row, sheet.columns[role])):
                facts.setdefault(key, set()).add(
                    text_of(cell).upper() if role == "class" else text_of(cell)
                )
        _under_loose_keys_too(facts)
    _under_loose_keys_too(master.sizes)
    return master
