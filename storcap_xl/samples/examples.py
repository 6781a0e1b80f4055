"""The made-up data that a new workbook starts with, and the costs that go with it."""

import csv
import datetime as dt
import math
from typing import Any

from storcap_xl import samples

Rows = list[list[Any]]

COSTS = {key: samples.ITEM_SETTINGS[key] for key in ("own_cost", "lease_cost")}
_ITEM_HEADERS = (
    *("Item", "Demand", "Order cost", "Holding cost", "Safety stock (units)", "Units per pallet"),
    *("Min (pallets)", "Max (pallets)", "Class"),
)
# Each item's usual stock, and the weeks between its deliveries.
_DRINKS = {
    "Still water": (210, 3),
    "Cola": (160, 4),
    "Orange juice": (120, 5),
    "Lemonade": (80, 7),
    "Iced tea": (55, 6),
    "Tonic": (35, 11),
    "Ginger ale": (20, 9),
    "Oat drink": (12, 13),
}


def example(kind: str) -> Rows:
    return _items() if kind == "items" else _history()


def _items() -> Rows:
    with samples.ITEMS.open(encoding="utf-8", newline="") as stream:
        _, *items = csv.reader(stream)
    rows: Rows = [[*_ITEM_HEADERS]]
    for name, *numbers in items:
        rows.append([name, *map(float, numbers), "", "", ""])
    return rows


def _history() -> Rows:
    """Two years of weekly counts: deliveries, a summer peak and slow growth.

    Its dates are text, so that they leave no date format behind for what is pasted over them.
    """
    rows: Rows = [["Date (stock in pallets)", *_DRINKS]]
    for week in range(104):
        level = (1 + week / 900) * (1 - 0.25 * math.cos(2 * math.pi * week / 52))
        stock = [
            round(usual * level * (1.6 - 1.2 * (week % cycle) / cycle))
            for usual, cycle in _DRINKS.values()
        ]
        rows.append([str(dt.date(2024, 1, 5) + dt.timedelta(weeks=week)), *stock])
    return rows
