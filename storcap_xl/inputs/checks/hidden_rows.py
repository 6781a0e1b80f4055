"""A filter may only be a way to look at the stock, or it may be what chooses the stock."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import said_of_hidden
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping import HIDDEN
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.roles import UNUSED, USED


def check(built: Built) -> Iterator[Finding]:
    for sheet in (*built.sources.data, *built.sources.counts):
        table = sheet.as_seen().table
        if not table.grid.hidden_rows or said_of_hidden(table, sheet.mapping):
            continue
        rows = np.flatnonzero(table.hidden())
        if len(rows):
            answers = [
                Answer("Hidden rows count like the rest", [rows_option(table, HIDDEN, USED)]),
                Answer("Only the rows in view count", [rows_option(table, HIDDEN, UNUSED)]),
            ]
            where = table.group_left_out(rows.tolist(), "").where
            where += f" of {table.place}" if table.place else ""
            question = f"some rows are hidden or filtered out ({where})."
            yield Finding(Doubt(f"{question} Do they count?", answers, settled_by=By.WEIGHT))
