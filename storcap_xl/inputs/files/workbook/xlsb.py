"""The survey of a sheet in an .xlsb file, after [MS-XLSB]."""

import struct
import zipfile
from collections.abc import Iterator

from storcap_xl.inputs.files.workbook.package import linked_parts, tables_of
from storcap_xl.inputs.files.workbook.survey import Survey

_ROW, _BLANK, _LAST_OF_CELLS, _COLUMNS, _SHEET, _TABLE = 0, 1, 11, 60, 156, 343  # kinds of record
_HIDDEN_ROW, _HIDDEN_COLUMN = 0x10, 0x01


def survey_xlsb(package: zipfile.ZipFile, sheet: str) -> Survey:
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
        elif _BLANK < kind <= _LAST_OF_CELLS:
            survey.use(row, struct.unpack_from("<I", data, start)[0])
    for table in tables_of(package, part):
        for kind, start, _ in _records(table):
            if kind == _TABLE:
                bottom, left, has_totals = struct.unpack_from("<4x2I16xI", table, start)
                if has_totals:
                    survey.totals.add_table_row(bottom, left)
    return survey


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
