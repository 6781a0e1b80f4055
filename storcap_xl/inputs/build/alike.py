"""Rows that are alike in every cell, but for one that only numbers the lines."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.roles import HISTORY_KINDS
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.solver.arrays import Ints

_FEWEST_ROWS, _FIRST_LOOK = 20, 500


def repeated_rows(table: Table, kind: str) -> pd.Series:
    """For each row that repeats an earlier one, the first that is like it.

    What two exports of a history share is no repeat, but an overlap, which `joining.py` settles.
    """
    is_history = kind in HISTORY_KINDS
    return table.remembered(("alike", is_history), lambda: _repeated_rows(table, is_history))


def _repeated_rows(table: Table, is_history: bool) -> pd.Series:
    columns = _telling_columns(table) if is_history else range(len(table.headers))
    # A column of document numbers is slow to look at, and few rows are left by its turn.
    slow = [column for column in columns if table.seldom_repeats(column)]
    quick = [table.codes(column) for column in columns if column not in slow]
    if is_history and isinstance(table.grid, Stack):
        quick.append(table.grid.parts_of(table.rows).astype(np.int32))
    groups: Ints = combined(*quick) if quick else np.zeros(len(table), dtype=np.int64)
    in_order = np.sort(groups)
    shared = in_order[1:][in_order[1:] == in_order[:-1]]
    rows = np.flatnonzero(pd.Series(groups, copy=False).isin(shared))
    cells = [table.grid.column(column, table.rows[rows])[1] for column in slow]
    firsts = pd.Series(rows, rows).groupby(combined(groups[rows], *cells)).transform("first")
    return firsts[firsts.index != firsts]


def _telling_columns(table: Table) -> list[int]:
    """Beside a column such as a document's number, one that counts the lines tells none apart."""
    top, columns = table.first_rows(_FIRST_LOOK), list(range(len(table.headers)))
    varied = [
        column
        for column in columns
        if 2 * len(top.distinct(column)[0]) > len(top) and top.kind(column) is not Kind.DATES
    ]
    if len(top) >= _FEWEST_ROWS and len(varied) > 1:
        counters = [column for column in varied if (np.diff(top.glance(column)) == 1).all()]
        return [column for column in columns if column not in counters[:1]]
    return columns
