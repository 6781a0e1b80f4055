"""Where each item has one row, no row repeats another whole, as it would if it were pasted twice."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import CROSS_TABLE, LIST_KINDS, UNUSED
from storcap_xl.inputs.table import Table

_MOST_NAMED = 8  # more rows than this are quicker to delete than to name


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    table, item = sheet.table, sheet.columns.get("item")
    has_a_row_each = built.kind in (*LIST_KINDS, CROSS_TABLE) and not built.facts.forecast_dates
    if not has_a_row_each or item is None or not table.repeats(item):
        return
    groups = combined(*map(table.codes, range(len(table.headers))))
    _, firsts, same = np.unique(groups, return_index=True, return_inverse=True)
    is_repeat = firsts[same] != np.arange(len(table))
    repeats = np.flatnonzero(is_repeat & ~table.blank(item)).tolist()
    if repeats:
        yield Finding(doubt=_whether_pasted_twice(table, repeats, int(firsts[same[repeats[0]]])))


def _whether_pasted_twice(table: Table, repeats: list[int], original: int) -> Doubt:
    fact = f"{table.line(repeats[0])} repeats {table.line(original)} in every cell"
    if len(repeats) > 1:
        fact += f", and {len(repeats):,} rows in all are such repeats"
    answers = []
    if len(repeats) <= _MOST_NAMED and len(table.names) <= 1 and not table.grid.transposed:
        numbers = [table.grid.row_number(int(table.rows[row])) for row in repeats]
        options = [map_option("rows", str(number), UNUSED) for number in numbers]
        answers.append(Answer("Each item counts once", "the rows are alike", options))
    advice = "Delete what stands twice. If it is stock of its own, give it a name of its own."
    return Doubt(f"{fact}.", answers, advice)
