"""Fields between separators, and the stray quotes that would swallow rows."""

import _csv
import contextlib
import csv
import io
import itertools
from collections.abc import Callable

from storcap_xl.errors import FileError
from storcap_xl.inputs.files.splitting import split_text
from storcap_xl.inputs.grid import Grid

Opener = Callable[[], io.TextIOWrapper]


def read_delimited(opened: Opener, name: str, delimiter: str, skipped: int) -> Grid:
    """The first `skipped` lines stay as empty rows, so that row numbers match the file's lines."""
    if delimiter.isascii() and delimiter != " ":
        # Where a quote is in doubt, the csv module reads the file again to find the line.
        with contextlib.suppress(csv.Error):
            return _read_quickly(_past(opened(), skipped), name, delimiter, skipped)
    reader = _reader(_past(opened(), skipped), delimiter)
    try:
        grid = Grid.of(itertools.chain([[]] * skipped, reader), name, delimiter)
    except csv.Error:
        raise FileError(
            f'{name} cannot be read near line {reader.line_num}: a quote (") is left open, or '
            "it is not a table. Mend that line, or save the file again as CSV"
        ) from None
    if reader.line_num + skipped > grid.sheet_rows.in_sheet(len(grid.codes)):
        _check_quotes(opened(), grid)
    return grid


def _past(stream: io.TextIOWrapper, lines: int) -> io.TextIOWrapper:
    for _ in range(lines):
        stream.readline()
    return stream


def _reader(stream: io.TextIOWrapper, delimiter: str) -> "_csv.Reader":
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=delimiter != " ")


def _read_quickly(stream: io.TextIOWrapper, name: str, delimiter: str, skipped: int) -> Grid:
    grid, with_line_breaks = split_text(stream, name, delimiter, skipped)
    if any(_holds_rows(field, grid) for field in with_line_breaks):
        raise csv.Error
    return grid


def _holds_rows(cell: str, grid: Grid) -> bool:
    separators = int(grid.sheet_columns.in_sheet(grid.codes.shape[1])) - 1
    return any(line.count(grid.delimiter) >= separators for line in cell.splitlines()[1:])


def _check_quotes(stream: io.TextIOWrapper, grid: Grid) -> None:
    """A cell may hold a line break, but a stray quote must not swallow the rows below it."""
    reader = _reader(stream, grid.delimiter)
    line = 1
    for row in reader:
        if reader.line_num > line and any(_holds_rows(cell, grid) for cell in row):
            raise FileError(
                f'{grid.name}, line {line}: a quote (") is left open, and swallows the rows '
                "below it. Close or remove it"
            )
        line = reader.line_num + 1
