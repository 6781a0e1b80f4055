"""The survey of a sheet in an .xlsx or .xlsm file."""

import re
import zipfile
from functools import cache
from html import unescape
from xml.etree import ElementTree

from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA, column_letters
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.files.workbook.declared_totals import Summary, column_of, summary_in
from storcap_xl.inputs.files.workbook.package import linked_parts, tables_of, with_part
from storcap_xl.inputs.files.workbook.survey import Place, Survey

_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
_UNADDRESSED = re.compile(rb'<(?:\w+:)?c(?:>|\s(?![^>]*?\br="[A-Z]))')
_ROW_OR_CELL = re.compile(rb"<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_FORMULA_OR_ERROR = re.compile(rb'<(?:\w+:)?f[ >/]| t="e"')
_FORMULA = re.compile(rb"<(?:\w+:)?f\b([^>]*)>([^<]*)")
_SHARED = re.compile(rb"""\ssi=["'](\d+)""")
_CELL_START = re.compile(rb"<(?:\w+:)?c[ >]")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_HIDDEN = re.compile(rb""" h(?:idden=["'](?:1|true)|t=["']0(?:\.0*)?)["']""")
_COLUMNS = re.compile(rb"<(?:\w+:)?(col|sheetFormatPr)\s([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_LAST_COLUMN = 16_383


def survey_xlsx(package: zipfile.ZipFile, sheet: str) -> tuple[Survey, bytes | None]:
    """The survey; and if the sheet has gaps, a workbook in which they are closed."""
    sheets = ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in sheets if entry.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    part = linked_parts(package, "xl/workbook.xml")[link]
    xml = package.read(part)
    survey = Survey(layout=_layout(xml))
    xml = xml[: _end_of_values(xml)]
    if _UNADDRESSED.search(xml):
        xml = _readdressed(xml, Survey())
    letters, numbers = set(), set()
    for found in _FILLED.finditer(xml):
        letters.add(found[1])
        numbers.add(found[2])
    survey.used_columns.update(map(_column, letters))
    survey.used_rows.update(int(number) - 1 for number in numbers)
    _survey_formulas(xml, survey, _survey_tables(tables_of(package, part), survey))
    if not survey.has_gaps:
        return survey, None
    rest = package.read(part)
    return survey, with_part(
        package, part, _readdressed(xml, survey) + rest[_end_of_values(rest) :]
    )


@cache
def _column(letters: bytes) -> int:
    return column_of(letters.decode().upper())


def _end_of_values(xml: bytes) -> int:
    """Just past the last cell with a value or a formula: a million empty rows may follow it."""
    data_end = max(xml.rfind(b"sheetData>"), 0)
    last = max(xml.rfind(end, 0, data_end) for end in (b"v>", b"is>", b"f>", b"<f ", b":f "))
    return xml.find(b"c>", max(last, 0)) + 2


def _layout(xml: bytes) -> Layout:
    layout = Layout()
    data_end = max(xml.rfind(b"sheetData>"), 0)
    for found in _MERGE.finditer(xml, data_end):
        top, left = int(found[2]) - 1, _column(found[1])
        layout.merge(top, left, int(found[4]) - top, _column(found[3]) + 1 - left)
    if _HIDDEN.search(xml, 0, data_end):
        number = 0
        for row in _ROW.finditer(xml, 0, data_end):
            stated = _ADDRESS.search(row[1])
            number = int(stated[2]) if stated else number + 1
            if _HIDDEN.search(row[1]):
                layout.hide(number - 1)
    _hide_columns(xml[: max(xml.find(b"sheetData"), 0)], layout)
    return layout


def _hide_columns(xml: bytes, layout: Layout) -> None:
    """A collapsed group's columns are marked as hidden. Any that are not listed have the default width."""
    hides_the_rest, unlisted = False, 0
    for tag, text in _COLUMNS.findall(xml):
        stated = dict(_ATTRIBUTE.findall(text))
        if tag == b"sheetFormatPr":
            hides_the_rest = float(stated.get(b"defaultColWidth", 1)) == 0
        elif b"min" in stated:
            first, last = int(stated[b"min"]) - 1, int(stated.get(b"max", stated[b"min"])) - 1
            if hides_the_rest:
                layout.hide_columns(unlisted, first - 1)
            if stated.get(b"hidden") in (b"1", b"true") or float(stated.get(b"width", 1)) == 0:
                layout.hide_columns(first, last)
            unlisted = last + 1
    if hides_the_rest and unlisted:
        layout.hide_columns(unlisted, _LAST_COLUMN)


def _readdressed(xml: bytes, survey: Survey) -> bytes:
    """With the survey's gaps closed, and an address on each cell, which a writer may leave out."""
    row = column = -1

    @cache
    def number(row: int) -> bytes:
        return b"%d" % (survey.rows.in_grid(row) + 1)

    @cache
    def letters(column: int) -> bytes:
        return column_letters(int(survey.columns.in_grid(column))).encode()

    def readdressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        name, kind, attributes = tag.groups()
        if stated := _ADDRESS.search(attributes):
            attributes = attributes[: stated.start()] + attributes[stated.end() :]
        if kind == b"row":
            row, column = int(stated[2]) - 1 if stated else row + 1, -1
            return b'<%s r="%s"%s>' % (name, number(row), attributes)
        row, column = (int(stated[2]) - 1, _column(stated[1])) if stated else (row, column + 1)
        return b'<%s r="%s%s"%s>' % (name, letters(column), number(row), attributes)

    return _ROW_OR_CELL.sub(readdressed, xml)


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


def _survey_formulas(xml: bytes, survey: Survey, named: dict[str, tuple[int, int, int]]) -> None:
    """And the error cells."""
    shared: dict[bytes, tuple[Place, Summary]] = {}  # Excel spells a filled formula only once
    for found in _FORMULA_OR_ERROR.finditer(xml):
        start = xml.rfind(b"<", 0, found.start())
        while start > 0 and not _CELL_START.match(xml, start):
            start = xml.rfind(b"<", 0, start)
        cell = _CELL.match(xml, start)
        address = cell and _ADDRESS.search(cell[1])
        if not cell or not address or found.start() >= cell.end():
            continue
        row, column = place = int(address[2]) - 1, _column(address[1])
        if b't="e"' in cell[1]:
            survey.broken[place] = ERROR
        elif not re.search(rb"<(?:\w+:)?v[^>/]*>[^<]", cell[2]) and b't="str"' not in cell[1]:
            survey.broken[place] = UNSAVED_FORMULA
        if not (formula := _FORMULA.match(xml, found.start())):
            continue
        survey.formulas.append(place)
        summary = summary_in(unescape(formula[2].decode(errors="replace")), named)
        if group := _SHARED.search(formula[1]):
            if summary:
                shared[group[1]] = place, summary
            elif group[1] in shared:
                (first_row, first_column), summary = shared[group[1]]
                summary = summary.copied(row - first_row, column - first_column)
        survey.totals.add_formula(row, column, summary)
