"""Web pages, web archives and Excel 2003 XML, which many systems export under the name .xls.

The parsers only take text apart: no link is followed, no script run and no entity defined.
"""

import codecs
import re

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.files.decoding import decoded, opening_text
from storcap_xl.inputs.files.markup.filling import Filling
from storcap_xl.inputs.files.markup.spreadsheet_xml import read_spreadsheet_xml
from storcap_xl.inputs.files.markup.web import read_archive, read_page
from storcap_xl.inputs.files.markup_kind import markup_kind
from storcap_xl.inputs.files.sheet import Sheet, frame_of_cells
from storcap_xl.inputs.files.to_grid import grid_of
from storcap_xl.inputs.grid import Grid

_CHARSET = re.compile(r"""<(?:meta|\?xml)\b[^<>]*?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)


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
        self._sheets: dict[str, Filling] = {}
        for sheet in sorted(sheets, key=lambda sheet: not sheet.visible):
            title = harmless(sheet.name)
            while title in self._sheets:
                title += "+"
            self._sheets[title] = sheet
        self.sheet_names = list(self._sheets)
        hidden = [title for title, sheet in self._sheets.items() if not sheet.visible]
        # Where a page hides all of its tables, a script shows them.
        self.hidden_names = hidden if hidden != self.sheet_names else []

    def _read(self, content: bytes) -> list[Filling]:
        kind = markup_kind(opening_text(content))
        if kind == "xml":
            return read_spreadsheet_xml(self._name, self._decoded(content))
        if kind == "archive":
            if 0 in content[:10]:  # mail is read as bytes, which must not be UTF-16
                content = self._decoded(content).encode()
            sheets = read_archive(self._name, content.removeprefix(codecs.BOM_UTF8), self._decoded)
        else:
            sheets = read_page(self._name, self._decoded(content))
        if not sheets:
            raise FileError(
                f"{self._name} is a web page with no table of data. Export it again as CSV or .xlsx"
            )
        return sheets

    def _decoded(self, content: bytes, declared: str = "") -> str:
        if stated := _CHARSET.search(opening_text(content)):
            declared = stated[1]
        text, warnings = decoded(self._name, content, self._encoding, declared)
        self._warnings.update(dict.fromkeys(warnings))
        return text

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return grid_of(self.sheet(sheet))

    def sheet(self, name: str) -> Sheet:
        own = self._sheets[name]
        title = f"{self._name}, sheet {name}" if len(self._sheets) > 1 else self._name
        warnings = (*self._warnings, *own.warnings)
        return Sheet(frame_of_cells(own.cells), title, layout=own.layout, warnings=warnings)
