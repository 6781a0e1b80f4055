"""The survey of the sheets in an .ods file, all of which calamine loads at once."""

import re
import zipfile
from xml.etree import ElementTree

from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA
from storcap_xl.inputs.files.declared_totals import column_of, summary_in
from storcap_xl.inputs.files.workbook.survey import Survey
from storcap_xl.inputs.grid_blocks import check_extent

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# A sheet's name, in quotes or bare, then the first column and the last row: Stock.A1:Stock.C6
_EXTENT = re.compile(r"\$?(?:'((?:[^']|'')+)'|([^.']+))\.\$?([A-Z]+)\$?\d+:.*\.\$?[A-Z]+\$?(\d+)")


def survey_ods(package: zipfile.ZipFile) -> dict[str, Survey]:
    surveys: list[tuple[str, Survey]] = []
    survey, row, column = Survey(), 0, 0
    with package.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_TABLE}table":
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
    return dict(surveys)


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
    """One cell may stand for millions."""
    check_extent(len(rows), len(columns))
    for row in rows:
        survey.use(row, columns.start)
    for column in columns[1:]:
        survey.use(rows.start, column)
