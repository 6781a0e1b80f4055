"""A mapping as a table of its own, in a CSV file or on a sheet."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from storcap_xl.disk.saving import check_replaceable, check_writable, save_bytes
from storcap_xl.disk.seal import BLANK_SEAL, sealed_text
from storcap_xl.errors import FileError, InputError
from storcap_xl.inputs.cells import Broken, harmless, quoted, shown, text_of
from storcap_xl.inputs.doubts import within
from storcap_xl.inputs.files import Source, open_sheets
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.mapping.row import MappingRow
from storcap_xl.inputs.words import simplified

HEADERS = ("Of", "Name", "Means", "Sheet", "Why", "Examples")
_READ = tuple(header.casefold() for header in HEADERS[:4])
# A spreadsheet would take a text that starts so for a formula. An apostrophe keeps it text.
_GUARDED = ("=", "+", "-", "@", "'")
# Under Why and Examples, in a row that names nothing.
_SEAL_ROW = b",,,,By this seal StorCap knows whether the file has been changed,%s\r\n" % BLANK_SEAL


def load_rows(path: Source, encoding: str | None = None) -> list[MappingRow]:
    return read_rows(_open(path, encoding))


def _open(path: Source, encoding: str | None) -> Grid:
    """The sheet named Mapping, or else the first."""
    sheets = open_sheets(path, encoding)
    named = [name for name in sheets.sheet_names if simplified(name) == "mapping"]
    return sheets.grid((named or sheets.sheet_names)[0])


def read_rows(grid: Grid) -> list[MappingRow]:
    """The rows below the headers Of, Name and Means. Examples say what the export had."""
    filled = np.flatnonzero(grid.codes.any(axis=1)).tolist()
    top, columns = _find_headers(grid, filled)
    seen = [place for place, header in enumerate(_headers(grid, top)) if header == "examples"]
    found: dict[tuple[str, ...], tuple[int, MappingRow]] = {}
    for line in filled[filled.index(top) + 1 :]:
        if not grid.codes[line, columns].any() or _headers(grid, line) == _headers(grid, top):
            continue
        with within(f"{grid.name}, {grid.line(line)}"):
            examples = text_of(grid.cell(line, seen[0])).removeprefix("'") if seen else ""
            row = MappingRow(*(_text(grid, line, column) for column in columns), examples=examples)
            _check_not_cut(grid, line, columns, row)
            key = (*row.key, row.means) if row.of == "setting" else row.key
            earlier_line, earlier = found.setdefault(key, (line, row))
            if earlier.means != row.means:
                raise InputError(
                    f"{row.subject} has another meaning in {grid.line(earlier_line)}. Keep one"
                )
    return [row for _, row in found.values()]


def _check_not_cut(grid: Grid, line: int, columns: list[int], row: MappingRow) -> None:
    """Typed into a CSV file with no quotes, 1,200 is a 1 under Means and a 200 beside it."""
    beside = columns[2] + 1
    rest = text_of(grid.cell(line, beside))
    may_name_a_sheet = beside in columns and row.of != "setting"
    if (
        grid.delimiter == ","
        and row.means[-1].isdigit()
        and rest.replace(".", "").isdigit()
        and not may_name_a_sheet
    ):
        raise InputError(
            f"a comma cuts {quoted(f'{row.means},{rest}')} into two cells. Write the number "
            "without a comma, as in 1200 or 2.5"
        )


def _headers(grid: Grid, line: int) -> list[str]:
    return [simplified(text_of(cell)) for cell in grid.row(line)]


def _find_headers(grid: Grid, filled: list[int]) -> tuple[int, list[int]]:
    """The header's row, and the columns Of, Name, Means and, if it is there, Sheet."""
    for line in filled[:40]:
        headers = _headers(grid, line)
        if set(_READ[:3]) <= set(headers):
            return line, [headers.index(header) for header in _READ if header in headers]
    raise InputError(
        f"{grid.name} is no mapping: it lacks the headers Of, Name and Means. "
        "Make one with: storcap read FILE --save-mapping mapping.csv"
    )


def _text(grid: Grid, line: int, column: int) -> str:
    cell = grid.cell(line, column)
    if isinstance(cell, Broken):
        raise InputError(f"{grid.address(line, column)} is {shown(cell)}. Type it again")
    text = text_of(cell)
    return text[1:] if text.startswith("'") and text[1:].startswith(_GUARDED) else text


def written(row: MappingRow) -> list[str]:
    """A row's cells under `HEADERS`."""
    if row.question:
        why, means = f"QUESTION: {row.question}", f"{row.means}?"
    else:
        why, means = ": ".join(filter(None, (row.basis.value, row.why))), row.means
    return [row.of, row.name, means, row.sheet, why, row.examples]


def check_mapping_path(path: Path) -> None:
    if path.suffix.lower() != ".csv":
        raise FileError(f"a mapping is saved as CSV, so give {path.name} a name that ends in .csv")
    check_writable(path)


def save_rows(rows: Iterable[MappingRow], path: Path, replace: bool) -> None:
    check_mapping_path(path)
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(HEADERS)
    for row in rows:
        cells = map(harmless, written(row))
        writer.writerow([f"'{cell}" if cell.startswith(_GUARDED) else cell for cell in cells])
    table = stream.getvalue().encode("utf-8-sig")  # by the mark, Excel knows UTF-8
    check_replaceable(path, replace, same_as=table)
    save_bytes(path, sealed_text(table + _SEAL_ROW))
