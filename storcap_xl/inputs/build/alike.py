"""Rows that are alike in every cell."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Ints


def repeated_rows(table: Table, from_column: int = 0) -> pd.Series:
    """For each row that repeats an earlier one, the first that is like it."""
    return table.remembered(("alike", from_column), lambda: _repeated_rows(table, from_column))


def _repeated_rows(table: Table, from_column: int) -> pd.Series:
    columns = range(from_column, len(table.headers))
    # A column of document numbers is slow to look at, and few rows are left by its turn.
    slow = [column for column in columns if table.seldom_repeats(column)]
    quick = [table.codes(column) for column in columns if column not in slow]
    groups: Ints = combined(*quick) if quick else np.zeros(len(table), dtype=np.int64)
    in_order = np.sort(groups)
    shared = in_order[1:][in_order[1:] == in_order[:-1]]
    rows = np.flatnonzero(pd.Series(groups, copy=False).isin(shared))
    cells = [table.grid.column(column, table.rows[rows])[1] for column in slow]
    firsts = pd.Series(rows, rows).groupby(combined(groups[rows], *cells)).transform("first")
    return firsts[firsts.index != firsts]
