"""A sheet that is filled in cell by cell. It takes no room for the gaps that markup may claim."""

import re

from storcap_xl.inputs.cells import Cell, clean
from storcap_xl.inputs.files.layout import Layout

_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def plain_number(text: str) -> float | None:
    """A number as programs write it for each other, whatever the language."""
    return float(text) if _PLAIN_NUMBER.fullmatch(text.strip()) else None


class Filling:
    def __init__(self, name: str) -> None:
        self.name = name
        self.visible = True
        self.layout = Layout()
        self.warnings: list[str] = []
        self.cells: dict[tuple[int, int], Cell] = {}

    def put(self, row: int, column: int, value: object, height: int = 1, width: int = 1) -> None:
        if (cell := clean(value)) is not None:
            self.cells[row, column] = cell
            self.layout.merge(row, column, height, width)
