"""The survey of the sheets in an .ods file, all of which calamine loads at once."""

import re
import zipfile
from xml.etree import ElementTree

from storcap_xl import limits
from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA
from storcap_xl.inputs.files.workbook.declared_totals import column_of, summary_in
from storcap_xl.inputs.files.workbook.package import with_part
from storcap_xl.inputs.files.workbook.survey import Survey
from storcap_xl.inputs.grid_blocks import Lines, check_extent

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ATTRIBUTES = rb"""((?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*+)\s*"""
_SHEET = re.compile(rb"<(table:table)%s(/>|>.*?</\1>)" % _ATTRIBUTES, re.DOTALL)
_ROW = re.compile(rb"<(table:table-row)%s(/>|>.*?</\1>)" % _ATTRIBUTES, re.DOTALL)
_CELL = re.compile(rb"<(table:(?:covered-)?table-cell)%s(/>|>.*?</\1>)" % _ATTRIBUTES, re.DOTALL)
# A sheet's name, in quotes or bare, then the first column and the last row: Stock.A1:Stock.C6
_EXTENT = re.compile(r"\$?(?:'((?:[^']|'')+)'|([^.']+))\.\$?([A-Z]+)\$?\d+:.*\.\$?[A-Z]+\$?(\d+)")
_REPEATS = re.compile(rb"""(table:number-(?:rows|columns)-repeated\s*=\s*["'])(\d+)""")


def survey_ods(package: zipfile.ZipFile) -> tuple[dict[str, Survey], bytes | None]:
    """Each sheet's survey; and if any has gaps, a workbook in which they are closed."""
    surveys: list[tuple[str, Survey]] = []
    survey, row, column = Survey(), 0, 0
    with package.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_TABLE}table":
                survey.check_extent()
                surveys.append((element.get(f"{_TABLE}name", ""), survey))
                survey, row, column = Survey(), 0, 0
            elif element.tag == f"{_TABLE}table-column":
                first = column
                column += int(element.get(f"{_TABLE}number-columns-repeated", 1))
                if _is_hidden(element):
                    survey.layout.hide_columns(first, column - 1)
            elif element.tag == f"{_TABLE}table-row":
                row += _survey_row(element, row, survey)
                element.clear()
            elif element.tag == f"{_TABLE}database-range":  # these come after the sheets
                _note_totals_row(element, dict(surveys))
    if not any(survey.has_gaps for _, survey in surveys):
        return dict(surveys), None
    remaining = (survey for _, survey in surveys)
    xml = _SHEET.sub(
        lambda sheet: _closed_up(sheet[0], next(remaining)), package.read("content.xml")
    )
    return dict(surveys), with_part(package, "content.xml", xml)


def _is_hidden(line: ElementTree.Element) -> bool:
    return line.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _survey_row(element: ElementTree.Element, row: int, survey: Survey) -> int:
    """Returns how many rows the element stands for."""
    height, column = int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
    if _is_hidden(element):
        survey.layout.hide(row, height)
    for cell in element:
        width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
        formula = cell.get(f"{_TABLE}formula")
        if kinds or formula is not None or any(key.endswith("value") for key in cell.attrib):
            _use(survey, range(row, row + height), range(column, column + width))
            down = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
            across = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
            for repeat in range(row, row + height) if down * across > 1 else ():
                survey.layout.merge(repeat, column, down, across)
        if formula is not None:
            survey.formulas.append((row, column))
            survey.totals.add_formula(row, column, summary_in(formula, {}))
        if "error" in kinds or (formula is not None and not kinds and not len(cell)):
            survey.broken[row, column] = ERROR if kinds else UNSAVED_FORMULA
        column += width
    return height


def _note_totals_row(table: ElementTree.Element, surveys: dict[str, Survey]) -> None:
    has_totals = any(key.endswith("}contains-footer") and on == "true" for key, on in table.items())
    extent = _EXTENT.fullmatch(table.get(f"{_TABLE}target-range-address", ""))
    if has_totals and extent:
        sheet = extent[2] or extent[1].replace("''", "'")
        if sheet in surveys:
            surveys[sheet].totals.add_table_row(int(extent[4]) - 1, column_of(extent[3]))


def _use(survey: Survey, rows: range, columns: range) -> None:
    """One cell may stand for millions. Enough of their lines are noted to show no gap."""
    survey.use(rows.stop - 1, columns.stop - 1)
    if len(rows) * len(columns) > 1:
        check_extent(len(rows), len(columns))
        survey.used_rows.update(rows[:: limits.EMPTY_ROWS_KEPT])
        survey.used_columns.update(columns[:: limits.EMPTY_COLUMNS_KEPT])
        check_extent(len(survey.used_rows), len(survey.used_columns))


def _closed_up(sheet: bytes, survey: Survey) -> bytes:
    sheet = _without_gaps(sheet, _ROW, survey.rows)
    return _ROW.sub(lambda row: _without_gaps(row[0], _CELL, survey.columns), sheet)


def _without_gaps(xml: bytes, elements: re.Pattern[bytes], lines: Lines) -> bytes:
    """Each row or cell is repeated only as often as `lines` keeps it."""
    line = line_in_grid = 0

    def shortened(element: re.Match[bytes]) -> bytes:
        nonlocal line, line_in_grid
        name, attributes, rest = element.groups()
        repeats = _REPEATS.search(attributes)
        line += int(repeats[2]) if repeats else 1
        kept = int(lines.in_grid(line)) - line_in_grid
        line_in_grid += kept
        if repeats:
            attributes = _REPEATS.sub(rb"\g<1>%d" % kept, attributes)
        return b"<" + name + attributes + rest if kept else b""

    return elements.sub(shortened, xml) if lines.has_gaps else xml
