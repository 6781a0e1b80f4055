"""A sheet's frame as the grid that guessing, building and checking read."""

from dataclasses import replace

import numpy as np
import pandas as pd

from storcap_xl.inputs.files.sheet import Sheet
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Blocks
from storcap_xl.inputs.grid_values import LazyValues, Numbering


def grid_of(sheet: Sheet) -> Grid:
    frame, numbering = sheet.cells, Numbering()
    top = frame.head(1).to_numpy(object).ravel()
    in_bytes = [column for column, cell in enumerate(top) if isinstance(cell, bytes)]
    categorical = [column for column, kind in enumerate(frame.dtypes) if kind == "category"]
    plain = np.setdiff1d(np.arange(frame.shape[1]), [*in_bytes, *categorical])
    codes = np.zeros(frame.shape, dtype=np.int32, order="F")
    # Cells are numbered as they first appear, which is the order that items are listed in.
    index, distinct = pd.factorize(frame.iloc[:, plain].to_numpy(object).ravel())
    numbers = numbering.codes([*distinct.tolist(), None])  # a blank's index is -1
    codes[:, plain] = numbers[index].reshape(len(frame), len(plain))
    for column in categorical:
        own = frame.iloc[:, column].cat
        codes[:, column] = numbering.codes(own.categories.tolist()).take(own.codes.to_numpy())
    values = LazyValues(numbering)
    for column in in_bytes:
        codes[:, column] = values.add(np.asarray(frame.iloc[:, column], np.bytes_))
    blocks = Blocks()
    blocks.add_table(frame.index.to_numpy(np.int64), frame.columns.to_numpy(np.int64), codes)
    cells = values if in_bytes else numbering.cells
    grid = Grid.of_blocks(blocks, cells, sheet.name, sheet.delimiter)
    grid = replace(grid, warnings=sheet.warnings, total_rows=sheet.totals.rows_in(grid))
    return sheet.layout.applied(grid)
