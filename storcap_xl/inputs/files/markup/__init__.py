"""Web pages, web archives and Excel 2003 XML, which many systems export under the name .xls.

The parsers only take text apart: no link is followed, no script run and no entity defined.
"""

import re
from dataclasses import replace
from typing import Literal

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.files.decoding import (
    ascii_compatible,
    find_encoding,
    opening_text,
    plain_decoding_errors,
)
from storcap_xl.inputs.files.markup.sheet import Sheet
from storcap_xl.inputs.grid import Grid

_MAIL_HEADERS = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)+")
_MIME = re.compile(r"^(?:MIME-Version: *1|Content-Type: *multipart/)", re.I | re.M)
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.S)
_FIRST_TAG = re.compile(r"<(?:!doctype\s+)?([a-z_][\w:.-]*)(?=[\s/>\[])", re.I)
_HTML_TAG = re.compile(r"<(?:html|body|frameset|table|t[rdh])[\s>]", re.I)
_TABLE = re.compile(r"<table\b[^<>]*>\s*<(?:tr|thead|tbody|col|caption)", re.I)
_CHARSET = re.compile(r"""<(?:meta|\?xml)\b[^<>]*?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)


def markup_kind(start: str) -> Literal["archive", "html", "xml"] | None:
    """Of the file that begins with `start`."""
    start = start.lstrip()
    if (headers := _MAIL_HEADERS.match(start)) and _MIME.search(headers[0]):
        return "archive"
    prolog = _PROLOG.match(start)
    tag = _FIRST_TAG.match(start, prolog.end() if prolog else 0)
    if not tag:
        # A title may come before a table, but a CSV file may hold a table in one of its cells.
        table = _TABLE.search(start, 0, 2000)
        return "html" if table and not re.search("[,;|\t]", start[: table.start()]) else None
    if tag[1].rpartition(":")[2] == "Workbook":
        return "xml"
    if tag[1].lower() in ("html", "head", "meta", "style") or _HTML_TAG.search(start):
        return "html"
    # A CSV file's first header may be in angle brackets, but is never closed.
    return "xml" if re.search(r"<[?!/]|/>", start) else None


class MarkupFile:
    def __init__(self, name: str, content: bytes, encoding: str | None) -> None:
        self._name, self._encoding = harmless(name), encoding
        self._warnings: dict[str, None] = {}
        sheets = self._read(content)
        limits.check_count(
            len(sheets),
            limits.SHEETS,
            f"tables in {self._name}",
            "Save the one that is needed as CSV",
        )
        self._sheets: dict[str, Sheet] = {}
        for sheet in sorted(sheets, key=lambda sheet: not sheet.visible):
            title = harmless(sheet.name)
            while title in self._sheets:
                title += "+"
            self._sheets[title] = sheet
        self.sheet_names = list(self._sheets)
        hidden = [title for title, sheet in self._sheets.items() if not sheet.visible]
        # Where a page hides all of its tables, a script shows them.
        self.hidden_names = hidden if hidden != self.sheet_names else []

    def _read(self, content: bytes) -> list[Sheet]:
        # The parsers are imported late, since most files need none of them.
        kind = markup_kind(opening_text(content))
        if kind == "xml":
            from storcap_xl.inputs.files.markup.spreadsheet_xml import read_spreadsheet_xml

            return read_spreadsheet_xml(self._name, self._decoded(content))
        from storcap_xl.inputs.files.markup.web import read_archive, read_page

        if kind == "archive":
            sheets = read_archive(self._name, ascii_compatible(content), self._decoded)
        else:
            sheets = read_page(self._name, self._decoded(content))
        if not sheets:
            raise FileError(
                f"{self._name} is a web page with no table of data. Export it again as CSV or .xlsx"
            )
        return sheets

    def _decoded(self, content: bytes, declared: str = "") -> str:
        encoding = self._encoding
        if encoding is None:
            if stated := _CHARSET.search(opening_text(content)):
                declared = stated[1]
            encoding, warnings = find_encoding(self._name, content, declared)
            self._warnings.update(dict.fromkeys(warnings))
        with plain_decoding_errors(self._name, encoding):
            return content.decode(encoding).lstrip("\ufeff")

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        name = f"{self._name}, sheet {sheet}" if len(self._sheets) > 1 else self._name
        grid = self._sheets[sheet].grid(name)
        return replace(grid, warnings=(*self._warnings, *grid.warnings))
