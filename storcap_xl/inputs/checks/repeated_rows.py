"""Where each item has one row, no row repeats another whole, as it would if it were pasted twice."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import CROSS_TABLE, LIST_KINDS


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    table, item = sheet.table, sheet.columns.get("item")
    has_a_row_each = built.kind in (*LIST_KINDS, CROSS_TABLE) and not built.facts.forecast_dates
    if sheet.settings.repeats or not has_a_row_each or table.upright is not None:
        return
    if item is None or not table.repeats(item):
        return
    firsts = table.first_alike()
    repeats = np.flatnonzero((firsts != np.arange(len(table))) & ~table.blank(item)).tolist()
    if not repeats:
        return
    fact = f"{table.line(repeats[0])} repeats {table.line(firsts[repeats[0]])} in every cell"
    if len(repeats) > 1:
        fact += f", and {len(repeats):,} rows in all are such repeats"
    answers = [
        Answer("Rows that are alike count once", "", [("repeats", "once")]),
        Answer("Each row is stock of its own", "", [("repeats", "each")]),
    ]
    yield Finding(doubt=Doubt(f"{fact}. Were they pasted twice?", answers))
