"""Rows that are alike in every cell, but for one that only numbers the lines."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.columns import named_columns
from storcap_xl.inputs.roles import HISTORY_KINDS, MOVEMENTS, STAYS, UNUSED
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Ints


def repeated_rows(table: Table, mapping: Mapping) -> pd.Series:
    """For each row that repeats an earlier one, the first that is like it.

    What two exports of a history share is no repeat, but an overlap, which `joining.py` settles.
    """
    is_history, counters = mapping.kind in HISTORY_KINDS, line_counters(table, mapping)
    columns = [column for column in range(len(table.headers)) if column not in counters]
    return table.remembered(
        ("alike", is_history, *counters), lambda: _repeated_rows(table, columns, is_history)
    )


def _repeated_rows(table: Table, columns: list[int], is_history: bool) -> pd.Series:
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


def line_counters(table: Table, mapping: Mapping) -> list[int]:
    """The unused column that only numbers the rows, if there is one. It tells none apart.

    Two movements may well be equal, so there it takes a document's number beside it to say so.
    """
    if mapping.kind == STAYS:  # each row may be a pallet, with its number
        return []
    unused = [c for c, row in named_columns(mapping, table).items() if row.role == UNUSED]
    if mapping.kind == MOVEMENTS and sum(_is_mostly_new(table, c) for c in unused) < 2:
        return []
    return [column for column in unused if table.numbers_its_rows(column)][:1]


def _is_mostly_new(table: Table, column: int) -> bool:
    return table.seldom_repeats(column) or 2 * len(table.distinct(column)[0]) > len(table)
