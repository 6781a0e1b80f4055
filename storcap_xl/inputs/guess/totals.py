"""Telling totals and group headings from items. They vary from export to export, so no mapping has them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, text_of, whole_words
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.guess.total_labels import PERHAPS, SURELY, total_likeness
from storcap_xl.inputs.guess.vocabulary import is_word, spellings
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import COST_ROLES, LEVEL_ROLES, MOVE_ROLES
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.solver.arrays import Flags, Floats

_WITH_COUNT = re.compile(r".* \((\d+)\)")  # how Odoo heads a group of that many rows
_CANNOT_BE_CHANCE = 6  # rows that add up to another one
_FIGURES = (
    *(*LEVEL_ROLES, *COST_ROLES, "demand", "stock", "balance", *MOVE_ROLES),
    *("units_per_pallet", "units_per_case"),
)


@dataclass(frozen=True)
class _Keys:
    """The columns that tell a row of stock from a total."""

    item: int | None
    date: int | None
    label: int | None  # of the class
    numbers: tuple[int, ...]
    sites: tuple[int, ...]


def without_totals(table: Table, meanings: Mapping[int, MappingRow], kept: Flags) -> Table:
    """The table less its totals and group headings. The rows that are `kept` are neither."""
    columns = {row.role: column for column, row in meanings.items()}
    figures = [
        role for role in _FIGURES if role != "stock" or not columns.keys() & set(LEVEL_ROLES)
    ]
    numbers = sorted(column for column, row in meanings.items() if row.role in figures)
    sites = tuple(sorted(column for column, row in meanings.items() if row.role == "site"))
    keys = _Keys(
        columns.get("item"), columns.get("date"), columns.get("class"), tuple(numbers), sites
    )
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
    counts = _counts_in_headings(table, marked)
    suspect = (labelled == PERHAPS) | unnamed | undated | (counts > 0) | _bare(table, keys)
    suspect &= ~found & ~kept
    averages = _named_as_averages(table, keys, marked) & ~found & ~kept
    headings = nowhere
    doubts: list[str] = []
    if suspect.any() or averages.any() or (keys.date is None and keys.numbers):
        cells, index = table.distinct_in(keys.numbers)
        numbers = read_numbers(cells).values[index]
        found = _confirmed(
            found | _confirmed_averages(averages, found, numbers), suspect, numbers, counts
        )
        headings = suspect & ~found & _headings(table, keys, counts)
        if keys.date is None:
            grand_total, doubts = _grand_total(table, found | headings, numbers)
            found |= grand_total & ~kept
    verdicts = (
        (found, "Not counted, as totals"),
        (headings, "Not counted, as headings or notes"),
        (
            ~(found | headings | kept) & ((labelled == PERHAPS) | averages),
            "Counted as items, though named like totals",
        ),
    )
    warnings = [
        f"{verdict}: {_described(table, rows, keys)}." for rows, verdict in verdicts if rows.any()
    ]
    if (found | headings).all():
        raise InputError("there are only totals. Give a figure for each item, or rename the total")
    return table.without(found | headings, "totals and headings").warned(*doubts, *warnings)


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


def _confirmed_averages(named: Flags, totals: Flags, numbers: Floats) -> Flags:
    """Those of the rows named Average that have the mean of the plain rows, to its rounding."""
    plain = numbers[~named & ~totals]
    if not named.any() or not len(plain):
        return np.zeros(len(named), dtype=bool)
    filled = np.maximum((~np.isnan(plain)).sum(axis=0), 1)
    means = np.nansum(plain, axis=0) / filled
    is_mean = np.isclose(numbers, means, rtol=0.001, atol=0.501) | np.isnan(numbers)
    return named & is_mean.all(axis=1)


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
    codes = table.grid.codes[table.rows]
    alone = ((codes > 0).sum(axis=1) == 1) & ~codes[:, list(keys.numbers)].any(axis=1)
    if keys.item is None or keys.date is not None:
        return alone
    return alone & (table.blank(keys.item) | (counts > 0))


def _described(table: Table, rows: Flags, keys: _Keys) -> str:
    described = []
    for row in table.rows[rows].tolist():
        cells = table.grid.row(row)
        labels = [cell for cell in cells if total_likeness(cell)]
        filled = [cell for cell in cells if cell is not None]
        named = filled[0] if len(filled) == 1 else cells[keys.item or 0]
        label = text_of(labels[0] if labels else named)
        described.append(f"{table.grid.line(row)} ({whole_words(label) or 'no name'})")
    return listed(described, 25)


def _confirmed(sure: Flags, suspect: Flags, numbers: Floats, counts: Codes) -> Flags:
    """Add the suspects that are the sum of the rows just above or below, or of all rows."""
    marked = sure | suspect
    marks = np.flatnonzero(marked)
    if not len(marks):
        return sure
    plain = np.nan_to_num(numbers[~marked])
    running = np.concatenate([np.zeros((1, numbers.shape[1])), plain.cumsum(axis=0)])
    # Places are counted in plain rows: `at` of them come before each mark.
    at = marks - np.arange(len(marks))
    runs, run = np.unique(at, return_inverse=True)
    above, below = np.append(0, runs[:-1])[run], np.append(runs[1:], len(plain))[run]
    own = np.nan_to_num(numbers[marks])
    together = np.zeros((len(runs), numbers.shape[1]))  # as when there is a total for each unit
    np.add.at(together, run, np.where(sure[marks, None], 0, own))

    def sum_of(figures: Floats, start: np.ndarray, stop: np.ndarray, least: int = 2) -> Flags:
        same = np.isclose(figures, running[stop] - running[start], rtol=1e-4)
        # A rate or a pallet size is not summed, so one column may do; but no figure may be missing.
        return (same & (figures != 0)).any(axis=1) & (stop - start >= least)

    start, end = np.zeros_like(at), np.full_like(at, len(plain))
    adds_up = sum_of(own, at, np.minimum(at + counts[marks], len(plain)), least=1)
    for first, stop in ((above, at), (at, below), (start, end)):
        adds_up |= sum_of(own, first, stop) | sum_of(together[run], first, stop)
    for first, stop in ((above, at), (at, below)):
        # A group of one row is believed once other groups have shown the pattern.
        if sum_of(own, first, stop).any():
            adds_up |= sum_of(own, first, stop, least=1)
    totals = sure.copy()
    totals[marks] |= adds_up
    return totals


def _grand_total(table: Table, found: Flags, numbers: Floats) -> tuple[Flags, list[str]]:
    """A first or last row that is the sum of all the others, or a warning if that may be chance."""
    total = np.zeros(len(table), dtype=bool)
    rows = np.flatnonzero(~found)
    values = np.nan_to_num(numbers[rows])
    for end in (-1, 0) if len(rows) > 2 else ():
        own = values[end]
        sums = np.isclose(2 * own, values.sum(axis=0), rtol=1e-6) & (own > 0)
        sums &= (values > 0).sum(axis=0) > 2
        if not sums.any():
            continue
        if (values[:, sums] > 0).sum() - sums.sum() >= _CANNOT_BE_CHANCE:
            total[rows[end]] = True
        elif len(rows) > 3:
            line = table.line(rows[end])
            return total, [f"Counted as an item, though it is the sum of the others: {line}."]
        break
    return total, []
