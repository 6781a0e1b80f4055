"""Telling totals and group headings from items. They vary from export to export, so no mapping has them."""

import re
from collections.abc import Mapping

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import listed, text_of, whole_words
from storcap_xl.inputs.checks.total_rows import (
    confirmed_averages,
    sums_of_neighbours,
    total_or_item,
    unmarked_sums,
)
from storcap_xl.inputs.doubts import Unclear
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.guess.total_labels import PERHAPS, SURELY, total_likeness
from storcap_xl.inputs.guess.vocabulary import is_word, spellings
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import COST_ROLES, LEVEL_ROLES, MOVE_ROLES
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.solver.arrays import Flags, Floats, Ints

_WITH_COUNT = re.compile(r".* \((\d+)\)")  # how Odoo heads a group of that many rows
_FIGURES = (
    *(*LEVEL_ROLES, *COST_ROLES, "demand", "stock", "balance", *MOVE_ROLES),
    *("units_per_pallet", "units_per_case"),
)


@frozen
class _Keys:
    """The columns that tell a row of stock from a total."""

    item: int | None
    date: int | None
    label: int | None  # of the class
    numbers: tuple[int, ...]
    summed: tuple[int, ...]  # those of the numbers that a total adds up
    sites: tuple[int, ...]
    has_periods_across: bool
    has_moves: bool

    @classmethod
    def of(cls, meanings: Mapping[int, MappingRow]) -> "_Keys":
        columns = {row.role: column for column, row in meanings.items()}

        def having(*roles: str) -> tuple[int, ...]:
            return tuple(sorted(column for column, row in meanings.items() if row.role in roles))

        levels = having(*LEVEL_ROLES)
        numbers = having(*(role for role in _FIGURES if role != "stock" or not levels))
        in_days = {column for column in levels if meanings[column].measure.period}
        quantities = having(*LEVEL_ROLES, "demand", "stock", *MOVE_ROLES) or having("balance")
        return cls(
            columns.get("item"),
            columns.get("date"),
            columns.get("class"),
            numbers,
            summed=tuple(sorted(set(quantities).intersection(numbers) - in_days)),
            sites=having("site"),
            has_periods_across=max(len(having("stock")), len(having("demand"))) > 1,
            has_moves=bool(having(*MOVE_ROLES)),
        )


def without_totals(table: Table, meanings: Mapping[int, MappingRow], kept: Flags) -> Table:
    """The table less its totals and group headings. The rows that are `kept` are neither."""
    keys = _Keys.of(meanings)
    return table.remembered(
        (keys, *np.flatnonzero(kept).tolist()), lambda: _without_totals(table, keys, kept)
    )


def _without_totals(table: Table, keys: _Keys, kept: Flags) -> Table:
    nowhere = np.zeros(len(table), dtype=bool)
    unnamed = nowhere if keys.item is None else table.blank(keys.item)
    undated = nowhere if keys.date is None else table.blank(keys.date)
    marked = _marked_codes(table)
    labelled = _labelled(table, keys, marked)
    labelled = np.maximum(labelled, PERHAPS * _named_as_all(table, keys))
    found = (labelled == SURELY) | ((labelled == PERHAPS) & (unnamed | undated))
    if table.grid.total_rows:
        found |= np.isin(table.rows, table.grid.total_rows)
    found &= ~kept
    names = _names(table, keys)
    if kept.any():
        kept = np.isin(names, names[kept]) & ~found
    averages = _named_as_averages(table, keys, marked) & ~found & ~kept
    if averages.any():
        found |= confirmed_averages(averages, found, _numbers(table, keys.numbers))
    counts = _counts_in_headings(table, marked)
    hinted = ((labelled == PERHAPS) | unnamed | undated | (counts > 0)) & ~found & ~kept
    bare = _bare(table, keys) & ~hinted & ~found & ~kept
    amounts = _numbers(table, keys.summed)
    if keys.has_periods_across:  # where a blank is no stock
        amounts = np.nan_to_num(amounts)
    sure, doubtful = sums_of_neighbours(found, hinted, bare, amounts, names, counts)
    found |= sure
    headings = (hinted | bare) & ~found & _headings(table, keys, counts)
    sums = None
    if keys.summed and (keys.item is not None or keys.date is None):
        dates = np.zeros(len(table), np.int32) if keys.date is None else table.codes(keys.date)
        sums = unmarked_sums(~(found | headings), amounts, names, dates)
    if sums and not (sums.rows & kept).any():
        # What was made may be the sum of what went into it, so movements prove nothing.
        if sums.is_sure and not keys.has_moves:
            found |= sums.rows
        else:
            doubtful |= sums.rows
    if (doubtful := doubtful & ~(found | headings)).any():
        firsts = np.flatnonzero(doubtful)[np.unique(names[doubtful], return_index=True)[1]]
        where = _described(table, np.isin(np.arange(len(table)), firsts), keys, most=6)
        fact = "about the stock of some other items together"
        raise Unclear(total_or_item(table, doubtful, names, keys.item, where, fact))
    is_named_so = ~(found | headings | kept) & ((labelled == PERHAPS) | averages)
    verdicts = {
        "Not counted, as totals": found,
        "Not counted, as headings or notes": headings,
        "Counted as items, though named like totals": is_named_so,
    }
    notes = [
        f"{how}: {_described(table, rows, keys)}." for how, rows in verdicts.items() if rows.any()
    ]
    if (found | headings).all():
        raise InputError("there are only totals. Give a figure for each item, or rename the total")
    return table.without(found | headings, "totals and headings").noted(*notes)


def _names(table: Table, keys: _Keys) -> Ints:
    """A number for each row's item. A row with no name has a number of its own."""
    places = np.arange(len(table))
    if keys.item is None:
        return places
    cells, index = table.distinct(keys.item)
    if cells[0] is not None:
        return index.astype(np.int64)
    return np.where(table.blank(keys.item), len(cells) + places, index)


def _numbers(table: Table, columns: tuple[int, ...]) -> Floats:
    cells, index = table.distinct_in(columns)
    return read_numbers(cells).values[index]


def _marked_codes(table: Table) -> list[int]:
    """The codes of the few texts that may label a total, among perhaps a million others."""
    words = [*spellings("total"), *spellings("average"), ")"]
    return table.remembered("marked", lambda: table.grid.codes_with(words).tolist())


def _by_row(table: Table, column: int, by_code: dict[int, int]) -> Codes:
    """What `by_code` gives each row's cell in a column, and 0 where it gives nothing."""
    if not by_code:
        return np.zeros(len(table), dtype=np.int32)
    lookup = np.zeros(len(table.grid.values), dtype=np.int32)
    lookup[list(by_code)] = list(by_code.values())
    return lookup[table.grid_codes(column)]


def _labelled(table: Table, keys: _Keys, marked: list[int]) -> Codes:
    """For each row, how like a total's its likest label is."""
    values = table.grid.values
    likeness_of = {code: likeness for code in marked if (likeness := total_likeness(values[code]))}
    labelled = np.zeros(len(table), dtype=np.int32)
    if not likeness_of:
        return labelled
    columns = range(len(table.headers))
    if PERHAPS in likeness_of.values():
        others = sorted(set(columns) - {*keys.numbers, keys.item})
        names = {text_of(cell).casefold() for cell in table.distinct_in(others)[0]}
        likeness_of = {code: total_likeness(values[code], names) for code in likeness_of}
    unnamed = np.ones(len(table), dtype=bool) if keys.item is None else table.blank(keys.item)
    for column in columns:
        by_row = _by_row(table, column, likeness_of)
        if column not in (keys.item, keys.date, keys.label):  # an item's description may say Total
            by_row = np.where(unnamed, by_row, PERHAPS * (by_row == SURELY))
        labelled = np.maximum(labelled, by_row)
    return labelled


def _named_as_all(table: Table, keys: _Keys) -> Flags:
    """The rows whose item or site is All, among others that are not."""
    is_named, names = np.zeros(len(table), dtype=bool), set(spellings("every"))
    for column in keys.sites if keys.item is None else (keys.item, *keys.sites):
        cells, index = table.distinct(column)
        is_all = np.array([isinstance(cell, str) and cell.casefold() in names for cell in cells])
        if is_all.any() and len(cells) > 2:
            is_named |= is_all[index]
    return is_named


def _named_as_averages(table: Table, keys: _Keys, marked: list[int]) -> Flags:
    named = {code: 1 for code in marked if is_word(text_of(table.grid.values[code]), "average")}
    is_named = np.zeros(len(table), dtype=bool)
    for column in (keys.item, keys.date):
        if column is not None:
            is_named |= _by_row(table, column, named) > 0
    return is_named


def _counts_in_headings(table: Table, marked: list[int]) -> Codes:
    """The 2 of "Grain (2)" in the first column; 0 for other rows."""
    counts = {}
    for code in marked:
        if found := _WITH_COUNT.fullmatch(text_of(table.grid.values[code])):
            counts[code] = min(int(found[1][:9]), len(table))
    return _by_row(table, 0, counts)


def _bare(table: Table, keys: _Keys) -> Flags:
    """Rows that lack all of the descriptions that half of the others have."""
    described = []
    for column in range(min(len(table.headers), 30)):
        if column != keys.item and table.kind(column) is Kind.WORDS:
            filled = ~table.blank(column)
            if filled.mean() >= 0.5:
                described.append(filled)
    return ~np.any(described, axis=0) if described else np.zeros(len(table), dtype=bool)


def _headings(table: Table, keys: _Keys, counts: Codes) -> Flags:
    """Rows of one text, which cannot be an item that lacks its figures."""
    filled = table.grid.codes > 0
    alone = ((filled.sum(axis=1) == 1) & ~filled[:, list(keys.numbers)].any(axis=1))[table.rows]
    if keys.item is None or keys.date is not None:
        return alone
    return alone & (table.blank(keys.item) | (counts > 0))


def _described(table: Table, rows: Flags, keys: _Keys, most: int = 25) -> str:
    described = []
    for row in table.rows[rows].tolist():
        cells = table.grid.row(row)
        labels = [cell for cell in cells if total_likeness(cell)]
        filled = [cell for cell in cells if cell is not None]
        named = filled[0] if len(filled) == 1 else cells[keys.item or 0]
        label = text_of(labels[0] if labels else named)
        described.append(f"{table.grid.line(row)} ({whole_words(label) or 'no name'})")
    return listed(described, most)
