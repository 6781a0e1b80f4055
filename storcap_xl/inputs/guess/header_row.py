"""Finding the header row."""

from collections.abc import Collection

import numpy as np

from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.dates import meanings
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.words import simplified

_HEADER_SEARCH_ROWS = 40
# Words that data rows hold too: a direction, or the label of a description row.
_ALSO_IN_DATA = ("", "in", "out", "class", "units_per_pallet", "unit", "site", "lot", "held_stock")


def find_header(grid: Grid, names: Collection[str], names_are_all: bool) -> int:
    """Below any title rows: the row that names most roles, or else the first full one.

    `names` are the headers that the planner has given. Under a whole mapping, they decide.
    """
    rows = np.flatnonzero(grid.codes.any(axis=1))[:_HEADER_SEARCH_ROWS].tolist()
    if not rows:
        raise Unfit("there is no data. Fill in a header row, and the data below it")
    given = set(map(simplified, names)) - {""}
    texts = [{text_of(cell) for cell in grid.row(row)[:200]} for row in rows]
    if names_are_all:
        matches = [sum(simplified(text) in given for text in row) for row in texts]
        if max(matches) > 1:
            return rows[matches.index(max(matches))]
    filled = (grid.codes[rows] > 0).sum(axis=1)
    full = (filled >= np.median(filled) - 1) & ((filled > 1) | (filled.max() == 1))
    # A lone known word counts only in a full row near the top: "Date: …" is a usual title.
    early = full & (full.cumsum() <= 3)
    scores = []
    for row, is_early, count in zip(texts, early, filled, strict=True):
        named = sum(
            simplified(text) in given or role_of(text)[0] not in _ALSO_IN_DATA for text in row
        )
        roles = named if named > 1 or is_early else 0
        scores.append((roles, is_early, count if is_early and named else 0))
    return rows[scores.index(max(scores))]


def with_periods_above(grid: Grid, header_row: int) -> Grid:
    """Where a group of headers repeats under each period, each header takes in its period."""
    headers = list(map(text_of, grid.row(header_row)))
    above = grid.row(header_row - 1) if header_row else []
    periods = {c: text_of(cell) for c, cell in enumerate(above) if meanings(cell)}
    if len(set(periods.values())) < 2 or len({headers[c] for c in periods}) == len(periods):
        return grid
    joined: dict[tuple[int, int], Cell] = {}
    period = ""
    for column, header in enumerate(headers):
        period = periods.get(column, "" if above[column] else period)
        if period and header:
            joined[header_row, column] = f"{period} {header}"
    return grid.with_cells(joined)
