"""The `Workbook` interface on an xlwings Book."""

import sys
from pathlib import Path
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.macros import Style
from storcap_xl.tables import Value


class ExcelWorkbook:
    def __init__(self, app: Any, name: str) -> None:
        self._app, self._name = app, name

    @property
    def _book(self) -> Any:
        if not self._name:
            raise InputError("no workbook is open. Choose New workbook")
        return self._app.books[self._name]

    def name(self) -> str:
        return self._name

    def folder(self) -> str:
        try:
            path = Path(self._book.fullname)
        except Exception:  # xlwings raises several kinds when it cannot place a OneDrive address
            return ""
        return str(path.parent) if path.is_absolute() and path.is_file() else ""

    def sheet_names(self) -> list[str]:
        return list(self._book.sheet_names)

    def read(self, sheet: str) -> list[list[Any]]:
        """Through the native Value2: xlwings' own value rounds money, and blanks errors on a Mac."""
        cells = self._book.sheets[sheet]
        last = cells.used_range.last_cell
        # At least two by two, so that the result is always a list of rows.
        native = cells.range((1, 1), (max(last.row, 2), max(last.column, 2))).api
        if sys.platform != "darwin":
            return [list(row) for row in native.Value2]
        return [
            [_mac_value(value, text) for value, text in zip(values, texts, strict=True)]
            for values, texts in zip(native.value2.get(), native.string_value.get(), strict=True)
        ]

    def replace(self, sheet: str, rows: list[list[Value]], styles: list[Style]) -> None:
        sheets = self._book.sheets
        cells = (
            sheets[sheet] if sheet in self.sheet_names() else sheets.add(sheet, after=sheets[-1])
        )
        cells.clear()
        # Excel would read "=1+1" as a formula and "007" as 7; an apostrophe marks them as text.
        cells.range((1, 1)).value = [
            [f"'{v}" if v and isinstance(v, str) else v for v in row] for row in rows
        ]
        for top, left, bottom, right, number_format, bold in styles:
            block = cells.range((top + 1, left + 1), (bottom + 1, right + 1))
            if bold:
                block.font.bold = True
            else:
                block.number_format = number_format
        cells.activate()

    def open_file(self, path: str) -> None:
        self._app.books.open(path)


def _mac_value(value: Any, text: Any) -> Any:
    if value != "" and isinstance(value, str | int | float):
        return value
    return "#N/A" if isinstance(text, str) and text.startswith("#") else None
