"""A sheet that is filled in cell by cell. It takes no room for the gaps that markup may claim."""

import re
from array import array
from dataclasses import replace

import numpy as np

from storcap_xl.inputs.cells import Cell, clean
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Blocks

_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def plain_number(text: str) -> float | None:
    """A number as programs write it for each other, whatever the language."""
    return float(text) if _PLAIN_NUMBER.fullmatch(text.strip()) else None


class Sheet:
    def __init__(self, name: str) -> None:
        self.name = name
        self.visible = True
        self.layout = Layout()
        self.warnings: list[str] = []
        self._codes: dict[Cell, int] = {None: 0}
        self._entries = array("q")  # a row, a column and a code for each cell

    def put(self, row: int, column: int, value: object, height: int = 1, width: int = 1) -> None:
        cell = clean(value)
        if cell is not None:
            self._entries.extend((row, column, self._codes.setdefault(cell, len(self._codes))))
            self.layout.merge(row, column, height, width)

    def grid(self, name: str) -> Grid:
        rows, columns, codes = np.array(self._entries, dtype=np.int64).reshape(-1, 3).T
        blocks = Blocks()
        blocks.add_cells(rows, columns, codes.astype(np.int32))
        grid = Grid.of_blocks(blocks, list(self._codes), name)
        return self.layout.applied(replace(grid, warnings=tuple(self.warnings)))
