"""No movement stands in two files, as it would if the dates of two exports overlapped."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.alike import repeated_rows
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.roles import MOVEMENTS, STAYS


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    table, grid = sheet.table, sheet.table.grid
    if built.kind not in (MOVEMENTS, STAYS) or not isinstance(grid, Stack) or len(grid.parts) < 2:
        return
    # The date in a file's name tells two rows apart only if it is the date of the movement.
    first_column = int(grid.has_file_dates and sheet.columns.get("date") != 0)
    firsts = repeated_rows(table, first_column)
    part = np.searchsorted([part.top for part in grid.parts], table.rows, side="right")
    for row, first in firsts[part[firsts.index] != part[firsts]].head(1).items():
        fact = f"{table.line(row)} repeats {table.line(first)}, so they seem to overlap."
        yield Finding(Doubt(fact, advice="Keep each movement in one file or sheet only."))
