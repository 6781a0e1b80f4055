"""Saving an openpyxl workbook in the form that Excel itself writes, which strict readers expect."""

import io
import re
import zipfile
from typing import Any
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from storcap_xl.disk.seal import parts_of
from storcap_xl.frozen import frozen

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_FONT_ORDER = b"b i strike u sz color name family charset scheme".split()
_INLINE_TEXT = re.compile(rb't="inlineStr"><is>(.*?)</is>', re.DOTALL)
_FORMULA_CELL = re.compile(rb'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)')
_RESULTS = "formula_results"  # kept on the sheet
_STRINGS_ENTRIES = {
    "[Content_Types].xml": b'<Override PartName="/xl/sharedStrings.xml" ContentType="application/'
    b'vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>',
    "xl/_rels/workbook.xml.rels": b'<Relationship Id="strings" Target="sharedStrings.xml" Type="http://'
    b'schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings"/>',
}


@frozen
class Formula:
    """With its result, which openpyxl does not store and a preview cannot work out."""

    text: str
    result: float | str

    def put(self, cell: Any) -> None:
        cell.value = self.text
        vars(cell.parent).setdefault(_RESULTS, {})[cell.coordinate] = self.result


def _with_results(part: bytes, results: dict[str, float | str]) -> bytes:
    def filled(cell: re.Match[bytes]) -> bytes:
        result = results[cell[1].decode()]
        kind = b' t="str"' if isinstance(result, str) else b""
        value = escape(str(result)).encode()
        return b'<c r="%s"%s%s>%s<v>%s</v>' % (cell[1], cell[2], kind, cell[3], value)

    return _FORMULA_CELL.sub(filled, part) if results else part


class _MemoryWriter(ExcelWriter):  # type: ignore[misc]
    """openpyxl spools each sheet to a temporary file, where a full disk ends in a traceback."""

    def write_worksheet(self, sheet: Any) -> None:
        sheet._drawing = SpreadsheetDrawing()
        sheet._drawing.charts = sheet._charts
        writer = WorksheetWriter(sheet, io.BytesIO())
        writer.write()
        sheet._rels = writer._rels
        part = _with_results(writer.read(), vars(sheet).get(_RESULTS, {}))
        self._archive.writestr(sheet.path[1:], part)
        self.manifest.append(sheet)


def _ordered_font(font: re.Match[bytes]) -> bytes:
    parts = {found[1]: found[0] for found in re.finditer(rb"<(\w+)[^>]*/>", font[1])}
    return b"<font>%s</font>" % b"".join(parts.get(name, b"") for name in _FONT_ORDER)


def finished_parts(book: Workbook) -> dict[str, bytes]:
    """openpyxl writes text inline rather than shared, and a font's parts out of schema order."""
    draft = io.BytesIO()
    _MemoryWriter(book, zipfile.ZipFile(draft, "w")).save()
    strings: dict[bytes, int] = {}

    def shared(text: re.Match[bytes]) -> bytes:
        return b't="s"><v>%d</v>' % strings.setdefault(text[1], len(strings))

    parts = parts_of(draft.getvalue())
    parts["xl/styles.xml"] = re.sub(rb"<font>(.*?)</font>", _ordered_font, parts["xl/styles.xml"])
    if "xl/sharedStrings.xml" in parts:  # older openpyxl shares them
        return parts
    for name, part in parts.items():
        if name in _STRINGS_ENTRIES:
            end = part.rindex(b"</")
            parts[name] = part[:end] + _STRINGS_ENTRIES[name] + part[end:]
        elif name.startswith("xl/worksheets/"):
            parts[name] = _INLINE_TEXT.sub(shared, part)
    texts = b"".join(b"<si>%s</si>" % text for text in strings)
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{_MAIN}">'.encode() + texts + b"</sst>"
    return parts
