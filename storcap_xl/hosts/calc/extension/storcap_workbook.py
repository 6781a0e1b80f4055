"""The `Workbook` interface on a Calc document. Runs in LibreOffice's Python."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import uno

_EVERYTHING = 1 | 2 | 4 | 16 | 32  # CellFlags: values, dates, text, formulas and direct formats
_BOLD = 150.0


class CalcWorkbook:
    def __init__(self, desktop: Any, document: Any) -> None:
        self._desktop, self._document = desktop, document

    def name(self) -> str:
        return Path(self._path()).name or self._document.Title.replace("/", " ")

    def _path(self) -> str:
        url = self._document.URL
        return uno.fileUrlToSystemPath(url) if url.startswith("file:") else ""

    def folder(self) -> str:
        return str(Path(self._path()).parent) if self._path() else ""

    def sheet_names(self) -> list[str]:
        return list(self._document.Sheets.ElementNames)

    def read(self, sheet: str) -> list[list[Any]]:
        cursor = self._document.Sheets.getByName(sheet).createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        cells = cursor.Spreadsheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)
        # Calc gives "" for a blank, and None for an error.
        return [["#N/A" if value is None else value for value in row] for row in cells.DataArray]

    def replace(self, sheet: str, rows: list[list[Any]], styles: list[Any]) -> None:
        sheets = self._document.Sheets
        if not sheets.hasByName(sheet):
            sheets.insertNewByName(sheet, sheets.Count)
        cells = sheets.getByName(sheet)
        cells.clearContents(_EVERYTHING)
        block = cells.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1)
        block.setDataArray(
            tuple(tuple(v if isinstance(v, str) else float(v) for v in row) for row in rows)
        )
        formats = self._document.NumberFormats
        english = uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        for top, left, bottom, right, number_format, bold in styles:
            block = cells.getCellRangeByPosition(left, top, right, bottom)
            if bold:
                block.CharWeight = _BOLD
            else:
                key = formats.queryKey(number_format, english, True)
                block.NumberFormat = formats.addNew(number_format, english) if key < 0 else key
        self._document.CurrentController.setActiveSheet(cells)

    def open_file(self, path: str) -> None:
        # As from File > Open: the user's own macro security applies, and may ask.
        services = uno.getComponentContext().ServiceManager
        options = {
            "MacroExecutionMode": uno.getConstantByName(
                "com.sun.star.document.MacroExecMode.USE_CONFIG"
            ),
            "InteractionHandler": services.createInstance("com.sun.star.task.InteractionHandler"),
        }
        properties = tuple(
            uno.createUnoStruct("com.sun.star.beans.PropertyValue", name, 0, value, 0)
            for name, value in options.items()
            if value is not None
        )
        self._desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, properties)
