"""Lists drawn for the eye, with bars between the columns or dashes under the header.

Rules and repeated page titles become empty rows, so that row numbers match the file's lines.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from storcap_xl.inputs.files.ruled.bars import Bars
from storcap_xl.inputs.files.ruled.fixed_width import FixedWidth, underlined_header
from storcap_xl.inputs.files.ruled.lines import ROW_COUNT, body_lines, tidied
from storcap_xl.inputs.files.sheet import frame_of_rows
from storcap_xl.inputs.grid import Grid

_SAMPLE_LINES = 300
_DASHES = re.compile(r"[-=]+")


def read_ruled(start: str, text: Iterable[str]) -> tuple[pd.DataFrame, str] | None:
    """The cells and what parts them, or None if `start` is not that of a ruled list."""
    sample = [tidied(line) for line in start.split("\n")[:_SAMPLE_LINES]]
    if bars := Bars.found_in(sample):
        return frame_of_rows([*map(bars.cells, body_lines(text, bars.header))]), "|"
    header = underlined_header(sample)
    if header is None:
        return None
    lines = list(body_lines(text, header))
    columns = FixedWidth.fitted(lines[header], sample[header + 1], lines[header + 1 :])
    rows = (columns.cells(line) if row >= header else [line] for row, line in enumerate(lines))
    return frame_of_rows(list(rows)), " "


def without_rules(grid: Grid) -> Grid:
    """A database console underlines its header and counts its rows even in a file of fields."""
    top = grid.codes[:_SAMPLE_LINES]
    cells, index = grid.distinct(top)
    dashes = np.array([len(c) if isinstance(c, str) and _DASHES.fullmatch(c) else 0 for c in cells])
    if dashes.max(initial=0) < 3:
        return grid
    rules = ((dashes[index] > 0) | (top == 0)).all(axis=1) & (dashes[index] >= 3).any(axis=1)
    codes = grid.codes.copy(order="F")
    codes[np.flatnonzero(rules)] = 0
    for row in np.flatnonzero(np.count_nonzero(codes, axis=1) == 1).tolist():
        if ROW_COUNT.fullmatch(str(grid.cell(row, 0))):
            codes[row] = 0
    return replace(grid, codes=codes)
