"""The survey of a sheet in an .xlsb file, after [MS-XLSB]."""

import struct
import zipfile
from collections.abc import Iterator
from functools import cache

from storcap_xl.inputs.cells import ERROR
from storcap_xl.inputs.files.workbook.package import linked_parts, tables_of, with_part
from storcap_xl.inputs.files.workbook.survey import Survey

_ROW, _BLANK, _ERROR, _FORMULA_ERROR = 0, 1, 3, 11  # the records of cells run from 1 to 11
_COLUMNS, _SHEET, _MERGED_RANGE, _TABLE = 60, 156, 176, 343
_HIDDEN_ROW, _HIDDEN_COLUMN = 0x10, 0x01


def survey_xlsb(package: zipfile.ZipFile, sheet: str) -> tuple[Survey, bytes | None]:
    """The survey; and if the sheet has gaps, a workbook in which they are closed."""
    part = _part_of(package, sheet)
    data = package.read(part)
    survey, row = Survey(), 0
    for kind, start, _ in _records(data):
        if kind == _ROW:
            row, flags = struct.unpack_from("<I7xB", data, start)
            if flags & _HIDDEN_ROW:
                survey.layout.hide(row)
        elif kind == _COLUMNS:
            first, last, width, flags = struct.unpack_from("<3I4xB", data, start)
            if flags & _HIDDEN_COLUMN or not width:
                survey.layout.hide_columns(first, last)
        elif kind == _MERGED_RANGE:
            top, bottom, left, right = struct.unpack_from("<4I", data, start)
            survey.layout.merge(top, left, bottom + 1 - top, right + 1 - left)
        elif _BLANK < kind <= _FORMULA_ERROR:
            column = struct.unpack_from("<I", data, start)[0]
            survey.use(row, column)
            if kind in (_ERROR, _FORMULA_ERROR):
                survey.broken[row, column] = ERROR
    for table in tables_of(package, part):
        for kind, start, _ in _records(table):
            if kind == _TABLE:
                bottom, left, has_totals = struct.unpack_from("<4x2I16xI", table, start)
                if has_totals:
                    survey.totals.add_table_row(bottom, left)
    return survey, with_part(package, part, _closed_up(data, survey)) if survey.has_gaps else None


def _records(data: bytes) -> Iterator[tuple[int, int, int]]:
    """Each record's type, start and end. Its type and length precede it, seven bits a byte."""
    position = 0
    while position < len(data):
        header = [0, 0]
        for index in (0, 1):
            for shift in (0, 7, 14, 21):
                header[index] |= (data[position] & 127) << shift
                position += 1
                if data[position - 1] < 128:
                    break
        yield header[0], position, position + header[1]
        position += header[1]


def _part_of(package: zipfile.ZipFile, sheet: str) -> str:
    data, links = package.read("xl/workbook.bin"), {}
    for kind, start, end in _records(data):
        if kind == _SHEET:
            body = data[start:end]
            link_end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
            links[body[link_end + 4 :].decode("utf-16-le")] = body[12:link_end].decode("utf-16-le")
    return linked_parts(package, "xl/workbook.bin")[links[sheet]]


def _closed_up(data: bytes, survey: Survey) -> bytes:
    """A row's record starts with its number, and a cell's with its column."""
    closed, column_in_grid = bytearray(data), cache(survey.columns.in_grid)
    for kind, start, _ in _records(data):
        if kind <= _FORMULA_ERROR:
            line = struct.unpack_from("<I", data, start)[0]
            moved = survey.rows.in_grid(line) if kind == _ROW else column_in_grid(line)
            struct.pack_into("<I", closed, start, int(moved))
    return bytes(closed)
