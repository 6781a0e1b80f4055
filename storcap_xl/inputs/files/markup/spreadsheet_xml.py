"""Excel 2003's XML Spreadsheet (SpreadsheetML), through ElementTree."""

import contextlib
import datetime as dt
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA, shortened, shown
from storcap_xl.inputs.files.markup.filling import Filling, plain_number

_SAVE_AGAIN = "Export it again as CSV or .xlsx"


def read_spreadsheet_xml(name: str, text: str) -> list[Filling]:
    if "<!DOCTYPE" in text:  # it could name other files, or define entities that swell without end
        raise FileError(
            f"{name}: the XML has a DOCTYPE, which StorCap does not read. {_SAVE_AGAIN}"
        )
    try:
        book = ElementTree.fromstring(text.strip(" \t\r\n\0"))
    except (ElementTree.ParseError, UnicodeError) as error:
        raise FileError(
            f"{name}: the XML is damaged or cut short ({error}). {_SAVE_AGAIN}"
        ) from None
    if (root := _local(book.tag)) != "Workbook":
        raise FileError(
            f"{name} is XML (<{shortened(root)}>), but not an Excel 2003 XML spreadsheet. {_SAVE_AGAIN}"
        )
    sheets = book.findall("{*}Worksheet")
    if not sheets:
        raise FileError(f"{name} has no worksheet. Save the data in one")
    try:
        return [_sheet(sheet, number) for number, sheet in enumerate(sheets, 1)]
    except _Misplaced as fault:
        raise FileError(f"{name} is damaged: {fault}. {_SAVE_AGAIN}") from None


class _Misplaced(Exception):
    pass


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _whole(stated: dict[str, str], key: str, least: int) -> int:
    """The attribute, which is `least` if it is absent."""
    number = plain_number(stated[key]) if key in stated else least
    if number is None or number % 1 or not least <= number <= limits.SHEET_CELLS:
        raise _Misplaced(
            f"{key} is {shown(stated.get(key))}, but must be from {least:,} to {limits.SHEET_CELLS:,}"
        )
    return int(number)


def _placed(elements: list[Element], span: str) -> list[tuple[Element, dict[str, str], range]]:
    """Each row, column or cell with its attributes, and the lines that it takes."""
    placed, following = [], 0
    for element in elements:
        stated = _attributes(element)
        first = _whole(stated, "Index", following + 1) - 1
        following = first + 1 + _whole(stated, span, 0)
        placed.append((element, stated, range(first, following)))
    return placed


def _sheet(element: Element, number: int) -> Filling:
    sheet = Filling(_attributes(element).get("Name") or f"Sheet{number}")
    sheet.visible = "Hidden" not in element.findtext("{*}WorksheetOptions/{*}Visible", "")
    for _, stated, columns in _placed(element.findall("{*}Table/{*}Column"), "Span"):
        if stated.get("Hidden") in ("1", "true") or stated.get("Width") == "0":
            sheet.layout.hide_columns(columns[0], columns[-1])
    unread = len(element.findall(".//{*}Cell"))
    for row, stated, rows in _placed(element.findall("{*}Table/{*}Row"), "Span"):
        if stated.get("Hidden") in ("1", "true") or stated.get("Height") == "0":
            sheet.layout.hide(rows[0])
        for cell, own, columns in _placed(row.findall("{*}Cell"), "MergeAcross"):
            height = 1 + _whole(own, "MergeDown", 0)
            sheet.put(rows[0], columns[0], _value(cell, "Formula" in own), height, len(columns))
            unread -= 1
    if unread:
        raise _Misplaced("a cell is outside the rows of its table")
    return sheet


def _value(cell: Element, is_formula: bool) -> object:
    data = cell.find("{*}Data")
    if data is None:
        return UNSAVED_FORMULA if is_formula else None
    kind, text = _attributes(data).get("Type", "String"), "".join(data.itertext())
    if kind == "Error":
        return ERROR
    if is_formula and not text and kind != "String":
        return UNSAVED_FORMULA
    if kind == "Number" and (number := plain_number(text)) is not None:
        return number
    if kind == "DateTime":
        with contextlib.suppress(ValueError):
            return dt.datetime.fromisoformat(text.strip())
    return text.strip().lower() in ("1", "true") if kind == "Boolean" else text
