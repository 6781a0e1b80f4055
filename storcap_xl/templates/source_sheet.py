"""The hidden sheet that says which export was opened into the workbook, for the report to name."""

import zlib

import numpy as np

from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.saved_workbook import Template
from storcap_xl.study.live import Rows
from storcap_xl.templates.book import Book

SOURCE = "Source"


def has_source_sheet(template: Template, sheet_names: list[str]) -> bool:
    """In an older format, a sheet of that name is the planner's own."""
    return template.version >= 4 and SOURCE in sheet_names


def source_rows(export: str, data: Grid) -> Rows:
    return [["The export that was last opened", export], ["Its checksum", _checksum(data)]]


def write_source(book: Book, export: str, data: Rows) -> None:
    sheet = book.sheet(SOURCE, (32, 60))
    sheet.hide()
    for row, (label, value) in enumerate(source_rows(export, Grid.of(data)) if export else ()):
        sheet.write_string(row, 0, label)
        sheet.write_string(row, 1, value)


def source_of(record: Grid, data: Grid, sheet: str) -> str:
    """What a report says it is from. Other data may have been pasted over the export."""
    export = text_of(record.cell(0, 1))
    if not export:
        return f"sheet {sheet}"
    if record.cell(1, 1) == _checksum(data):
        return export
    return f"sheet {sheet}, which was changed after {export} was opened into it"


def _checksum(data: Grid) -> str:
    """Of the filled cells, row by row."""
    cells, index = data.distinct(data.codes[data.codes != 0])
    each = np.array([zlib.crc32(_as_bytes(cell)) for cell in cells], dtype="<u4")
    return f"crc {zlib.crc32(each[index].tobytes()):08x}"


def _as_bytes(cell: Cell) -> bytes:
    """A saved workbook does not keep a number's last digits."""
    return (f"{cell:.9g}" if isinstance(cell, float) else ascii(cell)).encode()
