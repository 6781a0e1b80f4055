"""What every reader gives: a frame of cells, and what the file says about them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from storcap_xl.inputs.files.declared_totals import DeclaredTotals
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.grid_blocks import check_extent


@dataclass(frozen=True, eq=False)
class Sheet:
    """The frame's index and columns are the places in the sheet, from 0. Empty ones may be left out.

    A cell is as its library gave it, and `cells.clean` says what it means. None and NaN are blanks. A truth
    value is text, since True would equal 1. In a long text, a column may be categorical, in the order
    of the file, or hold UTF-8 bytes if it seldom repeats itself.
    """

    cells: pd.DataFrame
    name: str  # for messages
    delimiter: str = ""  # of a text file, whose cells are all text
    layout: Layout = field(default_factory=Layout)
    totals: DeclaredTotals = field(default_factory=DeclaredTotals)
    warnings: tuple[str, ...] = ()


def frame_of_rows(rows: Sequence[Sequence[object]]) -> pd.DataFrame:
    width = max(map(len, rows), default=0)
    check_extent(len(rows), width)
    return pd.DataFrame([[*row, *[None] * (width - len(row))] for row in rows], dtype=object)


def frame_of_cells(cells: Mapping[tuple[int, int], object]) -> pd.DataFrame:
    """From each cell's row and column. Only the lines that have a cell take room."""
    places = np.array(list(cells), dtype=np.int64).reshape(-1, 2)
    (rows, down), (columns, across) = (np.unique(own, return_inverse=True) for own in places.T)
    check_extent(len(rows), len(columns))
    table = np.full((len(rows), len(columns)), None)
    table[down, across] = list(cells.values())
    return pd.DataFrame(table, rows, columns, dtype=object)
