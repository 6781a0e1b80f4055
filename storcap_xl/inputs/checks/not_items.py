"""Every item is stock, and none is a total, a slip such as a max of 99999, or the room there is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import rows_of_items, rows_with
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.sums import EXACT
from storcap_xl.inputs.checks.total_doubt import total_or_item
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.roles import CROSS_TABLE, LEVELS
from storcap_xl.solver.arrays import Flags, Floats

_LONG_LIST = 20  # in a shorter one, an item may well hold most of the stock
_NEAR = 0.05  # of the stock
_FEWEST_OTHERS, _FEWEST_DATES, _LAST_DATES = 3, 5, 100


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    if isinstance(data, ItemList):
        stock = data.bounds.high[None, :]
    elif isinstance(data, StockHistory) and built.kind in (LEVELS, CROSS_TABLE):
        stock = data.levels
    else:
        return
    for suspects in _suspects(data.names, stock) if "item" in sheet.columns else ():
        if fact := _what_is_odd(stock, suspects):
            names = [data.names[item] for item in np.flatnonzero(suspects)]
            rows = rows_with(sheet.table, sheet.columns["item"], names)
            if rows.any() and not (rows & _said_to_be_items(sheet)).any():
                yield Finding(_whether_items(sheet, rows, names, fact))
            return


def _suspects(names: list[str], stock: Floats) -> Iterator[Flags]:
    """Those named unlike most, such as Drinks or 10 among codes like 1001. Then single items."""
    lengths = np.array([len(name) for name in names])
    groups = (
        np.array([not any(map(str.isdigit, name)) for name in names]),
        lengths != np.bincount(lengths).argmax(),
        np.arange(len(names)) == stock[-_LAST_DATES:].var(axis=0).argmax(),
        np.arange(len(names)) == stock[-1].argmax(),
    )
    for group in groups:
        others = np.count_nonzero(~group)
        if others >= _FEWEST_OTHERS and 0 < np.count_nonzero(group) < others:
            yield group


def _what_is_odd(stock: Floats, suspects: Flags) -> str:
    """`stock` has a row for each date, or one for a list. It is empty if nothing is odd."""
    own, rest = stock @ suspects, stock @ ~suspects
    if np.count_nonzero(suspects) > 1 and np.allclose(own, rest, rtol=EXACT):
        return "the same stock as all other items together"
    if len(stock) == 1 and np.count_nonzero(suspects) == 1 and len(suspects) >= _LONG_LIST:
        share = own[0] / (own[0] + rest[0])
        if abs(share - 0.5) <= _NEAR or share >= 1 - _NEAR:
            return f"{share:.0%} of the stock of {len(suspects):,} items"
    if len(stock) >= _FEWEST_DATES and not _is_steady(rest):
        if _is_steady(own + rest):
            return "just what keeps the total the same on every date, as free room would"
        if _is_steady(own) and own[0] >= rest.max():
            return "the same figure on every date, above all other stock, as a capacity would"
    return ""


def _is_steady(totals: Floats) -> bool:
    return bool(np.allclose(totals, totals[0], rtol=EXACT))


def _said_to_be_items(sheet: Sheet) -> Flags:
    table = sheet.table
    if table.upright is None:
        return rows_of_items(table, sheet.mapping, sheet.columns["item"])
    return np.isin(table.rows, Sheet(table.upright, sheet.mapping, sheet.settings).having("stock"))


def _whether_items(sheet: Sheet, rows: Flags, names: list[str], fact: str) -> Doubt:
    item, named = sheet.columns["item"], listed(list(map(quoted, names)), 6)
    keep, drop = total_or_item(sheet.table, rows, sheet.table.item_numbers(item), item, "").answers
    if len(names) == 1:
        question = f"{named} has {fact}. What is it?"
        claims = "It is an item, and its figures are right", "It is a total, or no stock"
    else:
        question = f"{named} have {fact}. What are they?"
        claims = "They are items, and their figures are right", "They are totals, or no stock"
    answers = [replace(keep, claim=claims[0]), replace(drop, claim=claims[1])]
    return Doubt(question, answers, "If a figure is a slip, mend that.")
