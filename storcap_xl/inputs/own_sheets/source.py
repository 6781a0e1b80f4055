"""Which exports a workbook's data is from, for a report to name. A hidden sheet has the first."""

import zlib

import numpy as np

from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.export import Sheets
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.own_sheets.parts import ADDED, FILE, exports_named
from storcap_xl.inputs.saved_workbook import Template
from storcap_xl.results.table import Value

SOURCE = "Source"
_ROOM_FOR_NAMES = 70  # characters


def has_source_sheet(template: Template, sheet_names: list[str]) -> bool:
    """In an older format, a sheet of that name is the planner's own."""
    return template.version >= 4 and SOURCE in sheet_names


def source_rows(export: str, data: Grid) -> list[list[Value]]:
    return [["The export that was last opened", export], ["Its checksum", _checksum(data)]]


def opened_export(template: Template, sheets: Sheets, data: Grid) -> tuple[str, bool]:
    """Its name, if one was opened, and whether the planner has changed the data since."""
    if not has_source_sheet(template, sheets.sheet_names):
        return "", False
    record = sheets.grid(SOURCE)
    export = text_of(record.cell(0, 1))
    return export, bool(export) and record.cell(1, 1) != _checksum(data)


def source_of(template: Template, sheets: Sheets, data: Grid) -> str:
    """What a report says it is from. Other data may have been pasted over the export."""
    export, is_changed = opened_export(template, sheets, data)
    sheet, added = f"sheet {template.data_sheet}", exports_named(data, ADDED)
    if not export:
        return f"{sheet}, with {in_brief(added)} added" if added else sheet
    names = [*(exports_named(data, FILE) or [export]), *added] if added else [export]
    if is_changed:
        were = "were" if len(names) > 1 else "was"
        return f"{sheet}, which was changed after {in_brief(names)} {were} opened into it"
    return in_brief(names)


def in_brief(names: list[str]) -> str:
    """All of them, where a line has room."""
    *earlier, last = names
    if len(names) > 2 and sum(map(len, names)) > _ROOM_FOR_NAMES:
        return f"{len(names):,} exports ({names[0]} to {last})"
    return f"{', '.join(earlier)} and {last}" if earlier else last


def _checksum(data: Grid) -> str:
    """Of the filled cells, row by row."""
    cells, index = data.distinct(data.codes[data.codes != 0])
    each = np.array([zlib.crc32(_as_bytes(cell)) for cell in cells], dtype="<u4")
    return f"crc {zlib.crc32(each[index].tobytes()):08x}"


def _as_bytes(cell: Cell) -> bytes:
    """A saved workbook does not keep a number's last digits."""
    return (f"{cell:.9g}" if isinstance(cell, float) else ascii(cell)).encode()
