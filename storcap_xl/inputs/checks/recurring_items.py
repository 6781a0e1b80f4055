"""An item list has each item once and by name, and not once for each date."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted, whole_words
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.grouping import count_distinct, paired
from storcap_xl.inputs.roles import ITEM_LIST, LIST_KINDS
from storcap_xl.inputs.table import Kind, Table


def check(built: Built) -> Iterator[Finding]:
    if built.kind not in LIST_KINDS:
        return
    data, sheet = built.data, built.sources.main
    if nameless := _nameless_rows(sheet):
        yield Finding(f"Counted as items, though they have no name, as totals may not: {nameless}.")
    zones = data.zones or [""] * len(data.names)
    keys = [
        (name.casefold(), zone.casefold()) for name, zone in zip(data.names, zones, strict=True)
    ]
    counts = Counter(keys)
    if len(counts) == len(keys):
        return
    if built.kind == ITEM_LIST:
        for column in sheet.having("date") + sheet.unused(Kind.DATES):
            if recur_by(sheet.table, sheet.columns["item"], column):
                yield Finding(doubt=_which_date(sheet, column), refutes=True)
    named = zip(data.names, keys, strict=True)
    repeated = dict.fromkeys(whole_words(name) for name, key in named if counts[key] > 1)
    yield Finding(
        f"Listed more than once, and each row sized on its own: {listed(list(repeated))}."
    )


def _nameless_rows(sheet: Sheet) -> str:
    """The rows that were sized though they lack the name that most rows have; empty if none."""
    if "item" not in sheet.columns:
        return ""
    is_blank = sheet.table.blank(sheet.columns["item"])
    if is_blank.mean() >= 0.5:
        return ""
    rows = np.flatnonzero(is_blank & sheet.sound_rows()).tolist()
    return listed([sheet.table.line(row) for row in rows], 8)


def recur_by(table: Table, item: int, column: int) -> bool:
    """Whether the items mostly have rows for several values of a column."""
    items = table.codes(item)
    return count_distinct(paired(items, table.codes(column))) >= 1.5 * count_distinct(items)


def _which_date(sheet: Sheet, column: int) -> Doubt:
    table = sheet.table
    last = table.text(len(table) - 1, column)
    answers = [
        Answer(
            f"Only {quoted(last)} counts",
            "it is in the last row",
            [("where", (table.label(column), last))],
        ),
        Answer("Those rows are all in stock together", "", [sheet.option("lot", column)]),
    ]
    return Doubt(
        f"each item has several rows, for different values of {table.title(column)}. Which count?",
        answers if last else answers[1:],
        about=[("column", table.label(column))],
    )
