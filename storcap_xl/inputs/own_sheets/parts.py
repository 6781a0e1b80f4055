"""An export of several sheets or files on one data sheet: one below another, each under a label.

The reader then gets the same sheets as from the file, and asks the same questions of them. For the
same reason, a row that the file had hidden ends in a mark: a formula cannot see what is hidden.
An export that is added goes below all that is there, which therefore needs no label and never moves.
The fourth cell of its label names the part that it goes on from, if that is not the last.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import quoted, text_of
from storcap_xl.inputs.export import Export, OneSheet
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Lines
from storcap_xl.solver.arrays import Ints

SHEET, FILE, ADDED = "► Sheet:", "► File:", "► Added:"
OF_SHEET = ", sheet "  # between the names of an added file and of one of its sheets
HIDDEN_ROW = "► Hidden in the file"
_SEPARATORS = {
    ",": "separated by commas",
    ";": "separated by semicolons",
    "\t": "separated by tabs",
    "|": "separated by bars",
}


def label(name: str, is_file: bool, delimiter: str) -> list[str]:
    """The row above a part. A text file's separator tells what 1.234 means in it."""
    return [FILE if is_file else SHEET, name, _SEPARATORS.get(delimiter, "")]


class _LinesFrom(Lines):
    """The rows of a part, under the numbers that they have on the whole sheet."""

    def __init__(self, whole: Lines, top: int) -> None:
        super().__init__()
        self._whole, self._top = whole, top

    def in_sheet(self, lines: ArrayLike) -> Ints:
        return self._whole.in_sheet(np.add(lines, self._top))


@frozen
class Parts:
    grids: dict[str, Grid]

    @property
    def sheet_names(self) -> list[str]:
        return list(self.grids)

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return self.grids[sheet]


def with_hidden_rows(grid: Grid) -> Grid:
    """The rows that are marked are the hidden ones, as they are for the workbook's own formula."""
    marks = [code for code in grid.codes_with([HIDDEN_ROW]) if grid.values[code] == HIDDEN_ROW]
    if not marks:
        return replace(grid, hidden_rows=())
    is_mark = np.isin(grid.codes, marks)
    codes = grid.codes.copy(order="F")
    codes[is_mark] = 0
    rows = np.flatnonzero(is_mark.any(axis=1) & codes.any(axis=1))
    return replace(grid, codes=codes, hidden_rows=tuple(rows.tolist()))


def export_on(data: Grid, sheet: str) -> Export:
    """What a data sheet holds: one table, or the parts of an export if it starts with a label."""
    name, data = f"sheet {sheet}", with_hidden_rows(data)
    has_labels = bool(data.codes.size) and data.cell(0, 0) in (SHEET, FILE)
    tops = _rows_with(data, (SHEET, FILE, ADDED) if has_labels else (ADDED,))
    if not tops:
        return Export(OneSheet(replace(data, name=name)), name)
    grids: dict[str, Grid] = {}
    added: dict[str, dict[str, Grid]] = {}
    if not has_labels and data.codes[: tops[0]].any():
        grids[name] = replace(_part(data, -1, tops[0], name), delimiter="")
    names = set(grids)
    for top, bottom in zip(tops, [*tops[1:], len(data.codes)], strict=True):
        part = text_of(data.cell(top, 1))
        if not part or part in names:
            problem = f"{quoted(part)} again" if part else "blank"
            raise InputError(f"{name}: {data.address(top, 1)} is {problem}. Give that part a name")
        names.add(part)
        grid = _part(data, top, bottom, f"{name}, part {part}")
        if data.cell(top, 0) == ADDED and grids:
            continued = text_of(data.cell(top, 3))
            added.setdefault(continued if continued in grids else [*grids][-1], {})[part] = grid
        else:
            grids[part] = grid
    return Export(Parts(grids), name, is_folder=data.cell(0, 0) == FILE, added=added)


def exports_named(data: Grid, kind: str) -> list[str]:
    """The files that the labels of one kind name."""
    names = (text_of(data.cell(top, 1)) for top in _rows_with(data, (kind,)))
    return list(dict.fromkeys(name.partition(OF_SHEET)[0] for name in names))


def _rows_with(data: Grid, labels: tuple[str, ...]) -> list[int]:
    if not data.codes.size:
        return []
    cells, index = data.column(0, np.arange(len(data.codes)))
    return np.flatnonzero(np.array([cell in labels for cell in cells])[index]).tolist()


def _part(data: Grid, top: int, bottom: int, name: str) -> Grid:
    codes = data.codes[top + 1 : bottom]
    width = int(np.flatnonzero(codes.any(axis=0)).max(initial=0)) + 1
    delimiters = {words: delimiter for delimiter, words in _SEPARATORS.items()}
    return replace(
        data,
        codes=np.asfortranarray(codes[:, :width]),
        name=name,
        delimiter=delimiters.get(text_of(data.cell(top, 2)), ""),
        total_rows=(),
        hidden_rows=tuple(row - top - 1 for row in data.hidden_rows if top < row < bottom),
        hidden_columns=tuple(column for column in data.hidden_columns if column < width),
        sheet_rows=_LinesFrom(data.sheet_rows, top + 1),
    )
