"""The `Workbook` interface on a Calc document. Runs in LibreOffice's Python."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import uno

_VALUES, _FORMATS = 1 | 2 | 4 | 16, 32  # CellFlags: numbers, dates, text, formulas; direct formats
_BOLD = 150.0
_GENERAL = 0
_YES_OR_NO, _YES = 3 | 0x50000, 2  # MessageBoxButtons, with No as the default; MessageBoxResults
_PLAIN_PICKER = "com.sun.star.ui.dialogs.TemplateDescription.FILEOPEN_SIMPLE"


def _service(name: str) -> Any:
    return uno.getComponentContext().ServiceManager.createInstance(name)


def _show_everything(document: Any, cells: Any) -> None:
    """A filter is kept by a database range: the sheet's own, or a table."""
    number, unnamed = cells.RangeAddress.Sheet, document.getPropertyValue("UnnamedDatabaseRanges")
    tables = [table for table in document.DatabaseRanges if table.DataArea.Sheet == number]
    if unnamed.hasByTable(number):
        tables.append(unnamed.getByTable(number))
    for table in tables:
        table.FilterDescriptor.setFilterFields(())
        table.refresh()
        table.AutoFilter = False
    cells.Rows.IsVisible = cells.Columns.IsVisible = True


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

    def active_sheet(self) -> str:
        return self._document.CurrentController.ActiveSheet.Name

    def extent(self, sheet: str) -> list[int]:
        cursor = self._document.Sheets.getByName(sheet).createCursor()
        cursor.gotoEndOfUsedArea(False)
        return [cursor.RangeAddress.EndRow + 1, cursor.RangeAddress.EndColumn + 1]

    def _box(self, sheet: str, top: int, left: int, bottom: int, right: int) -> Any:
        cells = self._document.Sheets.getByName(sheet)
        return cells.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)

    def count(self, sheet: str, *box: int) -> int:
        function = uno.Enum("com.sun.star.sheet.GeneralFunction", "COUNT")
        return int(self._box(sheet, *box).computeFunction(function))

    def block(self, sheet: str, *box: int) -> list[list[Any]]:
        # Calc gives "" for a blank, and None for an error.
        rows = self._box(sheet, *box).DataArray
        return [["#N/A" if value is None else value for value in row] for row in rows]

    def _unprotected(self, sheet: str) -> Any:
        cells = self._document.Sheets.getByName(sheet)
        if cells.isProtected():  # or a change would fail without a word
            raise PermissionError(f"the sheet {sheet} is protected")
        return cells

    def _empty(self, sheet: str, cleared: int) -> None:
        cells = self._unprotected(sheet)
        _show_everything(self._document, cells)
        cells.clearContents(cleared)

    def write(self, sheet: str, cell: str, rows: list[list[Any]]) -> None:
        corner = self._unprotected(sheet).getCellRangeByName(cell).RangeAddress
        top, left = corner.StartRow, corner.StartColumn
        block = self._box(sheet, top + 1, left + 1, top + len(rows), left + len(rows[0]))
        block.merge(False)
        block.setDataArray(
            tuple(tuple(v if isinstance(v, str) else float(v) for v in row) for row in rows)
        )
        if len(rows) > 1:  # a choice's own cell keeps what is typed there as text
            block.NumberFormat = _GENERAL

    def fill(self, sheet: str, rows: list[list[Any]]) -> None:
        # Not with calculation switched off meanwhile: parts of an array formula would stay stale.
        self._empty(sheet, _VALUES)
        self.write(sheet, "A1", rows)

    def clear(self, sheet: str, address: str) -> None:
        self._document.Sheets.getByName(sheet).getCellRangeByName(address).clearContents(_VALUES)

    def name_cells(self, sheet: str, name: str) -> None:
        self._document.NamedRanges.getByName(name).Content = f"$'{sheet}'.$1:$1048576"

    def calculate(self) -> None:
        self._document.calculate()

    def show(self, sheet: str) -> None:
        cells = self._document.Sheets.getByName(sheet)
        cells.IsVisible = True
        self._document.CurrentController.setActiveSheet(cells)

    def pick_files(self, title: str, folder: str = "") -> list[str]:
        picker = _service("com.sun.star.ui.dialogs.FilePicker")
        picker.initialize((uno.getConstantByName(_PLAIN_PICKER),))
        picker.setTitle(title)
        if folder:
            picker.setDisplayDirectory(uno.systemPathToFileUrl(folder))
        picker.setMultiSelectionMode(True)
        urls = picker.getSelectedFiles() if picker.execute() else ()
        return [uno.fileUrlToSystemPath(url) for url in urls]

    def confirm(self, question: str) -> bool:
        window = self._document.CurrentController.Frame.ContainerWindow
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", "QUERYBOX")
        box = window.Toolkit.createMessageBox(window, kind, _YES_OR_NO, "StorCap", question)
        return box.execute() == _YES

    def replace(self, sheet: str, rows: list[list[Any]], styles: list[Any]) -> None:
        sheets = self._document.Sheets
        if not sheets.hasByName(sheet):
            sheets.insertNewByName(sheet, sheets.Count)
        cells = sheets.getByName(sheet)
        self._empty(sheet, _VALUES | _FORMATS)
        self.write(sheet, "A1", rows)
        formats = self._document.NumberFormats
        english = uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        for top, left, bottom, right, number_format, bold in styles:
            block = cells.getCellRangeByPosition(left, top, right, bottom)
            if bold:
                block.CharWeight = _BOLD
            else:
                key = formats.queryKey(number_format, english, True)
                block.NumberFormat = formats.addNew(number_format, english) if key < 0 else key
        self.show(sheet)

    def open_file(self, path: str) -> None:
        # As from File > Open: the user's own macro security applies, and may ask.
        options = {
            "MacroExecutionMode": uno.getConstantByName(
                "com.sun.star.document.MacroExecMode.USE_CONFIG"
            ),
            "InteractionHandler": _service("com.sun.star.task.InteractionHandler"),
        }
        properties = tuple(
            uno.createUnoStruct("com.sun.star.beans.PropertyValue", name, 0, value, 0)
            for name, value in options.items()
            if value is not None
        )
        self._desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, properties)
