"""Excel 2003's XML Spreadsheet (SpreadsheetML)."""

import contextlib
import datetime as dt
from typing import NoReturn
from xml.parsers import expat

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA, shortened, shown
from storcap_xl.inputs.files.markup.sheet import Sheet, plain_number

_SAVE_AGAIN = "Export it again as CSV or .xlsx"


def read_spreadsheet_xml(name: str, text: str) -> list[Sheet]:
    reader = _Reader(name, text)
    if not reader.sheets:
        raise FileError(f"{name} has no worksheet. Save the data in one")
    return reader.sheets


def _local(name: str) -> str:
    """Writers differ in their prefixes, and some forget to declare them."""
    return name.rpartition(":")[2]


def _value(kind: str, text: str) -> object:
    if kind == "Number" and (number := plain_number(text)) is not None:
        return number
    if kind == "DateTime":
        with contextlib.suppress(ValueError):
            return dt.datetime.fromisoformat(text.strip())
    if kind == "Boolean":
        return text.strip().lower() in ("1", "true")
    return ERROR if kind == "Error" else text


class _Reader:
    def __init__(self, name: str, text: str) -> None:
        self.sheets: list[Sheet] = []
        self._name = name
        self._open: list[str] = []
        self._row = self._next_row = self._column = self._next_column = 0
        self._cell: dict[str, str] = {}
        self._height = 1
        self._kind: str | None = None  # of the cell's data, if it has any
        self._text: list[str] = []
        self._text_depth = 0  # of the element whose text is being gathered, if any
        self._blank_lines = text.count("\n", 0, max(text.find("<"), 0))
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._gather
        try:
            self._parser.Parse(text.strip(" \t\r\n\0").encode(errors="replace"), True)
        except expat.ExpatError as error:
            self._refuse(f"the XML is damaged or cut short ({expat.ErrorString(error.code)})")

    def _refuse(self, problem: str) -> NoReturn:
        line = self._parser.CurrentLineNumber + self._blank_lines
        raise FileError(f"{self._name}, line {line}: {problem}. {_SAVE_AGAIN}")

    def _refuse_doctype(self, *_: object) -> None:
        """It could name other files, or define entities that swell without end."""
        self._refuse("the XML has a DOCTYPE, which no spreadsheet needs and StorCap does not read")

    def _whole(self, attributes: dict[str, str], key: str, least: int) -> int:
        """The attribute, which is `least` if it is absent."""
        if key not in attributes:
            return least
        number = plain_number(attributes[key])
        if number is None or number % 1 or not least <= number <= limits.SHEET_CELLS:
            stated = shown(attributes[key])
            self._refuse(f"{key} is {stated}, but must be from {least:,} to {limits.SHEET_CELLS:,}")
        return int(number)

    def _start(self, tag: str, stated: dict[str, str]) -> None:
        self._open.append(_local(tag))
        if len(self._open) > limits.NESTING:
            self._refuse(f"the XML is nested deeper than the limit of {limits.NESTING}")
        attributes = {_local(key): value for key, value in stated.items()}
        match self._open:
            case ["Workbook", "Worksheet", "Table", "Row", "Cell", "Data"]:
                self._kind = attributes.get("Type", "String")
                self._text_depth = len(self._open)
            case ["Workbook", "Worksheet", "Table", "Row", "Cell"]:
                self._start_cell(attributes)
            case ["Workbook", "Worksheet", "Table", "Row"]:
                self._start_row(attributes)
            case ["Workbook", "Worksheet", "Table", "Column"]:
                self._start_column(attributes)
            case ["Workbook", "Worksheet", "WorksheetOptions", "Visible"]:
                self._text, self._text_depth = [], len(self._open)
            case ["Workbook", "Worksheet"]:
                self.sheets.append(Sheet(attributes.get("Name") or f"Sheet{len(self.sheets) + 1}"))
                self._next_row = self._next_column = 0
            case ["Workbook", "Worksheet", *_, "Row" | "Cell"]:
                self._refuse(f"a {self._open[-1]} is out of place")
            case [root] if root != "Workbook":
                raise FileError(
                    f"{self._name} is XML (<{shortened(root)}>), but not an Excel 2003 XML "
                    f"spreadsheet. {_SAVE_AGAIN}"
                )

    def _start_column(self, attributes: dict[str, str]) -> None:
        first = self._whole(attributes, "Index", self._next_column + 1) - 1
        self._next_column = first + 1 + self._whole(attributes, "Span", 0)
        if attributes.get("Hidden") in ("1", "true") or attributes.get("Width") == "0":
            self.sheets[-1].layout.hide_columns(first, self._next_column - 1)

    def _start_row(self, attributes: dict[str, str]) -> None:
        self._row = self._whole(attributes, "Index", self._next_row + 1) - 1
        self._next_row = self._row + 1 + self._whole(attributes, "Span", 0)
        self._next_column = 0
        if attributes.get("Hidden") in ("1", "true") or attributes.get("Height") == "0":
            self.sheets[-1].layout.hide(self._row)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._column = self._whole(attributes, "Index", self._next_column + 1) - 1
        self._next_column = self._column + 1 + self._whole(attributes, "MergeAcross", 0)
        self._height = 1 + self._whole(attributes, "MergeDown", 0)
        self._cell, self._kind, self._text = attributes, None, []

    def _gather(self, text: str) -> None:
        if self._text_depth:
            self._text.append(text)

    def _end(self, _: str) -> None:
        if len(self._open) == self._text_depth:
            self._text_depth = 0
        match self._open:
            case ["Workbook", "Worksheet", "Table", "Row", "Cell"]:
                self._end_cell()
            case ["Workbook", "Worksheet", "WorksheetOptions", "Visible"]:
                self.sheets[-1].visible = "Hidden" not in "".join(self._text)
        self._open.pop()

    def _end_cell(self) -> None:
        text = "".join(self._text)
        if "Formula" in self._cell and not text and self._kind not in ("String", "Error"):
            value: object = UNSAVED_FORMULA
        else:
            value = _value(self._kind or "String", text)
        width = self._next_column - self._column
        self.sheets[-1].put(self._row, self._column, value, self._height, width)
