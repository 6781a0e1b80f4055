"""Telling total and subtotal rows from items, such as a shampoo called Total Care."""

import re
from collections.abc import Sequence

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell, listed, shortened, text_of
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Flags, Floats

_WORD = (
    r"(?:(?:grand|sub|overall|sous)[- ]?)?(?:totals?|totale|totaal|sum)|"
    r"(?:zwischen|gesamt)?(?:summe|ergebnis)|gesamt|합\s?계|소\s?계|총\s?계|총\s?합계?|合計|合计|小計|小计"
)
_ONLY = re.compile(rf"\W*(?:{_WORD})\W*|.*\b(?:sub|grand)[- ]?total\b.*", re.IGNORECASE)
_WITH = re.compile(rf"\W*(?:{_WORD})\W+(.+)|(.+?)\W+(?:{_WORD})\W*", re.IGNORECASE)
_SCOPE = re.compile(
    r"(for|of|all|class|group|category|zone|site|pallets?|stock|items?|units|general|général)\b.*",
    re.IGNORECASE,
)

NO, PERHAPS, SURELY = 0, 1, 2


def total_likeness(cell: Cell, group_names: set[str]) -> int:
    """Whether a label marks a total. "A Total" surely does where A is a class or a date."""
    if not isinstance(cell, str) or len(cell) > 200:
        return NO
    if _ONLY.fullmatch(cell):
        return SURELY
    if not (found := _WITH.fullmatch(cell)):
        return NO
    rest = found[1] or found[2]
    return SURELY if rest.casefold() in group_names or _SCOPE.fullmatch(rest) else PERHAPS


def drop_totals(table: Table, number_columns: Sequence[int]) -> None:
    """Remove total rows. Call it before any row is faulted."""
    label_column = table.columns.get("item")
    labelled = np.zeros(len(table), dtype=np.int8)
    others = [c for c in range(len(table.headers)) if c not in {*number_columns, label_column}]
    unnamed = np.ones(len(table), dtype=bool) if label_column is None else table.blank(label_column)
    groups, _ = table.distinct(others)
    names = {text_of(cell).casefold() for cell in groups}
    keys = {label_column, table.columns.get("date"), table.columns.get("class")}
    for column in others if label_column is None else [label_column, *others]:
        cells, index = table.distinct(column)
        likeness = np.array([total_likeness(cell, names) for cell in cells], np.int8)[index]
        if column not in keys:  # a description may say Total and still be of an item
            likeness = np.where(unnamed, likeness, PERHAPS * (likeness == SURELY))
        labelled = np.maximum(labelled, likeness)
    lost_name = unnamed & (label_column is not None)
    undated = table.blank(table.columns["date"]) if "date" in table.columns else False
    found = (labelled == SURELY) | ((labelled == PERHAPS) & (lost_name | undated))
    suspect = ~found & ((labelled == PERHAPS) | lost_name)
    if suspect.any():
        cells, index = table.distinct(number_columns)
        found = _confirmed(found, suspect, read_numbers(cells).values[index])
    for rows, verdict in (
        (found, "Not counted, as totals"),
        (~found & (labelled == PERHAPS), "Counted as items, though named like totals"),
    ):
        if rows.any():
            table.warnings.append(f"{verdict}: {_described(table, rows)}.")
    table.rows = table.rows[~found]
    if not len(table.rows):
        raise InputError("there are only totals. Give a figure for each item, or rename the total")


def _described(table: Table, rows: Flags) -> str:
    described = []
    for row in table.rows[rows].tolist():
        words = [cell for cell in table.grid.row(row) if isinstance(cell, str)]
        label = next((w for w in words if total_likeness(w, set())), "no name")
        described.append(f"{table.grid.line(row)} ({shortened(label)})")
    return listed(described, 25)


def _confirmed(sure: Flags, suspect: Flags, numbers: Floats) -> Flags:
    """Add the suspects that are the sum of the rows just above or below, or of all rows."""
    totals = sure.copy()
    marks = np.flatnonzero(sure | suspect)
    values = np.where((sure | suspect)[:, None], 0, np.nan_to_num(numbers))
    running = np.concatenate([np.zeros((1, numbers.shape[1])), values.cumsum(axis=0)])
    starts, stops = np.append(0, marks[:-1] + 1), np.append(marks[1:], len(sure))
    own, counted = numbers[marks], np.append(0, (~(sure | suspect)).cumsum())
    for start, stop in ((starts, marks), (marks + 1, stops), (0 * marks, 0 * marks + len(sure))):
        adds_up = np.isclose(own, running[stop] - running[start], rtol=1e-4) & (own != 0)
        totals[marks] |= adds_up.any(axis=1) & (counted[stop] - counted[start] > 1)
    return totals
