"""The survey of a sheet in an .xlsx or .xlsm file."""

import re
import zipfile
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from storcap_xl.inputs.cells import UNSAVED_FORMULA
from storcap_xl.inputs.files.declared_totals import Summary, column_of, summary_in
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.files.workbook.package import linked_parts, tables_of
from storcap_xl.inputs.files.workbook.survey import Place, Survey

_LAST_COLUMN = 16_383
_column_of = cache(column_of)


def survey_xlsx(package: zipfile.ZipFile, sheet: str) -> Survey:
    sheets = ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in sheets if entry.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    part = linked_parts(package, "xl/workbook.xml")[link]
    survey, row = Survey(), -1
    formulas = _Formulas(survey, _survey_tables(tables_of(package, part), survey))
    with package.open(part) as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag.endswith("row") and _is(element, "row"):
                row = int(element.get("r", row + 2)) - 1  # a writer may leave out any address
                _survey_row(element, row, survey, formulas)
                element.clear()
    _hide_columns(element, survey.layout)  # the last to end is the whole sheet
    return survey


def _is(element: Element, name: str) -> bool:
    return element.tag.rpartition("}")[2] == name


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden") in ("1", "true") or float(line.get(size, 1)) == 0


def _survey_row(cells: Element, row: int, survey: Survey, formulas: "_Formulas") -> None:
    if _is_hidden(cells, "ht"):
        survey.layout.hide(row)
    column, formula_tag = -1, cells.tag.removesuffix("row") + "f"
    for cell in cells:
        letters = cell.get("r", "").rstrip("0123456789")
        column = _column_of(letters.upper()) if letters else column + 1
        if len(cell):
            survey.use(row, column)
            if (formula := cell.find(formula_tag)) is not None:
                formulas.add((row, column), cell, formula)


def _hide_columns(sheet: Element, layout: Layout) -> None:
    """A collapsed group's columns are marked as hidden. Any that are not listed have the default width."""
    defaults = sheet.iterfind("{*}sheetFormatPr")
    hides_the_rest, unlisted = any(_is_hidden(own, "defaultColWidth") for own in defaults), 0
    for columns in sheet.iterfind("{*}cols/{*}col[@min]"):
        first = int(columns.attrib["min"]) - 1
        if hides_the_rest:
            layout.hide_columns(unlisted, first - 1)
        unlisted = int(columns.get("max", first + 1))
        if _is_hidden(columns, "width"):
            layout.hide_columns(first, unlisted - 1)
    if hides_the_rest and unlisted:
        layout.hide_columns(unlisted, _LAST_COLUMN)


def _survey_tables(tables: list[bytes], survey: Survey) -> dict[str, tuple[int, int, int]]:
    """Note their totals rows. Returns the column and the rows of each `table1[max]`."""
    named = {}
    for table in map(ElementTree.fromstring, tables):
        corners = re.fullmatch(r"([A-Z]+)(\d+):[A-Z]+(\d+)", table.get("ref", ""))
        if not corners:
            continue
        left, top, bottom = column_of(corners[1]), int(corners[2]) - 1, int(corners[3]) - 1
        if table.get("totalsRowCount", "0") != "0":
            survey.totals.add_table_row(bottom, left)
            bottom -= 1
        top += table.get("headerRowCount") != "0"
        for column, entry in enumerate(table.iterfind(".//{*}tableColumn"), left):
            name = f"{table.get('displayName')}[{entry.get('name')}]"
            named["".join(name.casefold().split())] = column, top, bottom
    return named


class _Formulas:
    def __init__(self, survey: Survey, named: dict[str, tuple[int, int, int]]) -> None:
        self._survey, self._named = survey, named
        self._shared: dict[str, tuple[Place, Summary]] = {}  # Excel spells a filled one only once

    def add(self, place: Place, cell: Element, formula: Element) -> None:
        self._survey.formulas.append(place)
        if not cell.findtext(formula.tag[:-1] + "v") and cell.get("t") != "str":
            self._survey.broken[place] = UNSAVED_FORMULA
        summary = summary_in(formula.text or "", self._named)
        if group := formula.get("si"):
            if summary:
                self._shared[group] = place, summary
            elif group in self._shared:
                first, summary = self._shared[group]
                summary = summary.copied(place[0] - first[0], place[1] - first[1])
        self._survey.totals.add_formula(*place, summary)
