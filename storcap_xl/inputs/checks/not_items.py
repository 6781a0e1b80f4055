"""Every item is stock, and none is a total, a slip such as a max of 99999, or the room there is."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import rows_of_items, rows_with
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.group_totals import group_totals
from storcap_xl.inputs.checks.sums import EXACT
from storcap_xl.inputs.checks.total_doubt import kept_or_dropped
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.roles import CROSS_TABLE, LEVELS
from storcap_xl.solver.arrays import Flags, Floats

_LONG_LIST = 20  # in a shorter one, an item may well hold most of the stock
_NEAR, _ALL = 0.05, 0.99  # of the stock
_FEWEST_OTHERS, _FEWEST_DATES, _LAST_DATES = 3, 5, 100


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    if isinstance(data, ItemList):
        stock = data.bounds.high[None, :]
    elif isinstance(data, StockHistory) and built.kind in (LEVELS, CROSS_TABLE):
        stock = data.levels
    else:
        return
    if "item" not in sheet.columns or len(data.names) <= _FEWEST_OTHERS:
        return
    for suspects, fact in _odd_items(data.names, stock):
        names = [data.names[item] for item in np.flatnonzero(suspects)]
        rows = rows_with(sheet.table, sheet.columns["item"], names)
        if rows.any() and not (rows & _said_to_be_items(sheet)).any():
            yield Finding(_whether_items(sheet, rows, names, fact))


def _odd_items(names: list[str], stock: Floats) -> Iterator[tuple[Flags, str]]:
    """Some items, and what they have. `stock` has a row for each date, or just one for a list."""
    is_a_word = np.array([not any(map(str.isdigit, name)) for name in names])
    is_a_word &= 2 * is_a_word.sum() < len(names)  # only among codes does a word stand out
    if (totals := group_totals(stock, is_a_word)).any():
        yield totals, "the stock of some other items together"
    largest = np.arange(len(names)) == stock[-1].argmax()
    if len(stock) == 1:
        share = stock.max() / stock.sum()
        is_much = abs(share - 0.5) <= _NEAR or share >= 1 - _NEAR
        if share >= _ALL or (is_much and len(names) >= _LONG_LIST):
            yield largest, f"{share:.0%} of the stock of {len(names):,} items"
    own, rest = stock @ largest, stock @ ~largest
    if len(stock) < _FEWEST_DATES or _is_steady(rest):
        return
    if _is_steady(own + rest):
        liveliest = np.arange(len(names)) == stock[-_LAST_DATES:].var(axis=0).argmax()
        fact = "just what keeps the total the same on every date, as free room would"
        yield is_a_word if is_a_word.any() else liveliest, fact
    elif _is_steady(own) and own[0] >= rest.mean():
        yield largest, "one figure on every date, as high as all other stock, as a capacity would"


def _is_steady(totals: Floats) -> bool:
    return bool(np.allclose(totals, totals[0], rtol=EXACT))


def _said_to_be_items(sheet: Sheet) -> Flags:
    table = sheet.table
    if table.upright is None:
        return rows_of_items(table, sheet.mapping, sheet.columns["item"])
    return np.isin(table.rows, Sheet(table.upright, sheet.mapping, sheet.settings).having("stock"))


def _whether_items(sheet: Sheet, rows: Flags, names: list[str], fact: str) -> Doubt:
    item, named = sheet.columns["item"], listed(list(map(quoted, names)), 6)
    if len(names) == 1:
        question = f"{named} has {fact}. What is it?"
        claims = "It is an item, and its figures are right", "It is a total, or no stock"
    else:
        question = f"{named} have {fact}. What are they?"
        claims = "They are items, and their figures are right", "They are totals, or no stock"
    answers = kept_or_dropped(sheet.table, rows, sheet.table.item_numbers(item), item, claims)
    return Doubt(question, answers, "If a figure is a slip, mend that.")
