"""Every item is stock, and none is a total, a slip such as a max of 99999, or the room there is."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import rows_with
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import all_quoted, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.group_totals import (
    beyond_luck,
    is_the_sum,
    neighbour_chances,
    sums_of_smaller_items,
)
from storcap_xl.inputs.checks.sums import EXACT
from storcap_xl.inputs.checks.total_rows import total_or_item
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.roles import FORECAST, QUANTITY_ROLES
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Flags, Floats, Ints

_LONG_LIST = 20  # in a shorter one, an item may well hold most of the stock
_NEAR, _ALL = 0.05, 0.99  # of the stock
_FEWEST_OTHERS, _FEWEST_DATES, _LAST_DATES = 3, 5, 100
# The chances below which it is no luck that all rows are sums that are words among codes, or that
# differ from the others in any other way.
_TOO_RARE_FOR_WORDS, _TOO_RARE_FOR_ODD_ROWS = 0.2, 0.02
_MOST_COLUMNS = 30
_AS_NINES = str.maketrans("012345678", "9" * 9)


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    if isinstance(data, ItemList):
        stock = data.bounds.high[None, :]
    elif isinstance(data, StockHistory) and built.are_levels:
        stock = data.levels
    else:
        return
    if "item" not in sheet.columns or len(data.names) <= _FEWEST_OTHERS:
        return
    table, item = sheet.table, sheet.columns["item"]
    for names, fact in (_totals(built), *_odd_items(data.names, stock)):
        if not names:
            continue
        rows = rows_with(table, item, names)
        if rows.any() and not (rows & sheet.said_to_be_items()).any():
            who = all_quoted(names, 6)
            yield Finding(total_or_item(table, rows, sheet.items(), item, who, fact))


def _totals(built: Built) -> tuple[list[str], str]:
    sheet = built.sources.main
    names, stock, sizes = _figures(built)
    words = _words_among_codes(names)
    found = sums_of_smaller_items(stock) | _named_for_a_group(sheet, names, stock)
    are_half = words.sum() > 1 and is_the_sum(np.nansum(stock[:, words], 1), stock[:, ~words])
    if not found.any() and are_half:
        found = words
    if not found.any() and ((chances := neighbour_chances(stock, sizes)) < 1).any():
        odd = [(marked, _TOO_RARE_FOR_ODD_ROWS) for marked in _odd_rows(sheet, names)]
        found = beyond_luck(chances, sizes, [(words, _TOO_RARE_FOR_WORDS), *odd])
    return _named(names, found), "the stock of some other items together"


def _figures(built: Built) -> tuple[list[str], Floats, Floats]:
    """The items, their figures and their sizes. A list's are as written, since only those add up."""
    data, sheet = built.data, built.sources.main
    if isinstance(data, StockHistory):
        return data.names, data.levels, data.levels.sum(axis=0)
    if built.facts.forecast_dates:
        tidy = built.tidy
        rows, months = tidy["row"].to_numpy(), tidy["period"]
        items, names = pd.factorize(np.array(sheet.texts("item"), dtype=object)[rows])
        demand = np.zeros((months.max() + 1, len(names)))
        np.add.at(demand, (months, items), sheet.glance(sheet.columns["demand"])[rows])
        return names.tolist(), demand, np.nansum(demand, axis=0)
    columns = [column for column in sheet.having(*QUANTITY_ROLES) if not sheet.is_span(column)]
    stock = np.array([sheet.glance(column) for column in columns] or [np.zeros(len(sheet))])
    figures = np.maximum(np.nan_to_num(stock), 0)
    if built.kind == FORECAST:
        sizes = figures[np.isin(columns, sheet.having("demand"))].sum(axis=0)
    else:  # if a total has only one figure, it is in the column with the largest
        sizes = max(figures, key=np.sum)
    return sheet.texts("item"), stock, sizes


def _words_among_codes(names: list[str]) -> Flags:
    is_a_word = np.array([not any(map(str.isdigit, name)) for name in names])
    return is_a_word & (2 * is_a_word.sum() < len(names))


def _odd_rows(sheet: Sheet, names: list[str]) -> list[Flags]:
    """The items whose codes have another form than most, and those that lack what most have."""
    forms = pd.factorize(np.array([name.translate(_AS_NINES) for name in names], dtype=object))[0]
    rows, columns = _a_row_of_each(sheet, names), range(len(sheet.table.headers))[:_MOST_COLUMNS]
    marks = [forms != np.bincount(forms).argmax(), *(sheet.table.blank(c)[rows] for c in columns)]
    return [marked for marked in marks if marked.mean() < 0.5]


def _a_row_of_each(sheet: Sheet, names: list[str]) -> Ints:
    cells, index = sheet.table.distinct(sheet.columns["item"])
    rows = np.zeros(len(cells), dtype=np.int64)
    rows[index] = np.arange(len(index))
    by_name = dict(zip(map(text_of, cells), rows.tolist(), strict=True))
    return np.array([by_name.get(name, 0) for name in names])


def _named_for_a_group(sheet: Sheet, names: list[str], stock: Floats) -> Flags:
    """The items that have the name of a category, say, and the stock of the others that are in it."""
    table, found = sheet.table, np.zeros(len(names), dtype=bool)
    for column in sheet.unused(Kind.WORDS) + sheet.having("class", "zone"):
        if table.is_varied(column):
            continue
        cells, index = table.distinct(column)
        groups = {text_of(cell).casefold(): place for place, cell in enumerate(cells) if cell}
        named = [item for item, name in enumerate(names) if name.casefold() in groups]
        group_of_item = index[_a_row_of_each(sheet, names)] if named else index
        for item in named:
            are_in_it = group_of_item == groups[names[item].casefold()]
            are_in_it[item] = False
            found[item] |= is_the_sum(stock[:, item], stock[:, are_in_it])
    return found


def _named(names: list[str], chosen: Flags) -> list[str]:
    return list(dict.fromkeys(names[item] for item in np.flatnonzero(chosen)))


def _odd_items(names: list[str], stock: Floats) -> Iterator[tuple[list[str], str]]:
    """Some items, and what they have. `stock` has a row for each date, or just one for a list."""
    largest = np.arange(len(names)) == stock[-1].argmax()
    if len(stock) == 1:
        share = stock.max() / stock.sum()
        is_much = abs(share - 0.5) <= _NEAR or share >= 1 - _NEAR
        if share >= _ALL or (is_much and len(names) >= _LONG_LIST):
            yield _named(names, largest), f"{share:.0%} of the stock of {len(names):,} items"
    own, rest = stock @ largest, stock @ ~largest
    if len(stock) < _FEWEST_DATES or _is_steady(rest):
        return
    if _is_steady(own + rest):
        liveliest = np.arange(len(names)) == stock[-_LAST_DATES:].var(axis=0).argmax()
        fact = "just what keeps the total the same on every date, as free room would"
        yield _named(names, _words_among_codes(names)) or _named(names, liveliest), fact
    elif _is_steady(own) and own[0] >= rest.mean():
        fact = "one figure on every date, as high as all other stock, as a capacity would"
        yield _named(names, largest), fact


def _is_steady(totals: Floats) -> bool:
    return bool(np.allclose(totals, totals[0], rtol=EXACT))
