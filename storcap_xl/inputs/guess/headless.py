"""A long export may go on in another sheet, with no header of its own."""

import numpy as np

from storcap_xl.errors import StorcapError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import UNUSED
from storcap_xl.inputs.table import Kind, Table


def goes_on(table: Table, grid: Grid) -> bool:
    """Whether a grid's first row is like the table's rows: as wide, with figures where they have."""
    filled = np.flatnonzero(grid.codes.any(axis=1))
    columns = np.flatnonzero(grid.codes.any(axis=0)).tolist()
    kinds = {column: table.kind(column) for column in range(len(table.headers))}
    used = [column for column, kind in kinds.items() if kind is not Kind.BLANK]
    if len(columns) < 2 or not set(columns) <= set(kinds) or 2 * len(columns) <= len(used):
        return False
    cells = grid.row(int(filled[0]))
    found = {}
    for column in (column for column in columns if cells[column] is not None):
        meaning = meanings(cells[column])
        if meaning and meaning[0] is not Unit.NUMBER:
            found[column] = Kind.DATES
        elif not np.isnan(read_numbers([cells[column]]).values[0]):
            found[column] = Kind.NUMBERS
        elif kinds[column] is not Kind.WORDS:
            return False
    return any(kinds[column] is kind for column, kind in found.items())


def ask_about_headless_sheets(export: Export, table: Table, unread: list[str]) -> None:
    for name in unread:
        try:
            grid = export.grid(name)
        except StorcapError:
            continue
        if goes_on(table, grid):
            answer = Answer("It has no part in this", [map_option("sheet", name, UNUSED)])
            question = (
                f"the sheet {quoted(name)} has no header, and its rows are like those of the "
                "data. Does the data go on there?"
            )
            advice = "If it does, copy the header row to its top."
            raise Unclear(Doubt(question, [answer], advice, [("sheet", name)]))
