"""A cell far from the data keeps its address, or is named before it takes any room."""

import datetime as dt
import itertools
import json
import re
import zipfile
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from storcap_xl import limits
from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.files.workbook import WorkbookFile
from storcap_xl.inputs.grid import Grid
from tests.inputs.grids import first_grid, opened, rows_of, with_part
from tests.inputs.test_files import binary_workbook, saved
from tests.inputs.test_layout import xlsx
from tests.inputs.test_markup import xml_book, xml_cell, xml_sheet
from tests.test_limits import capped, refusal

DATA = [["item", "max"], ["a", 5]]
LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
READ = """
import json, resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_DATA, (400_000_000,) * 2)
from storcap_xl.inputs.files import open_sheets
sheets = open_sheets(Path(sys.argv[1]))
grid = sheets.grid(sheets.sheet_names[0])
cells = {grid.address(*place): str(grid.cell(*place)) for place in zip(*grid.codes.nonzero())}
print(json.dumps([grid.codes.size, cells]))
"""


def cells_of(grid):
    return {grid.address(*at): grid.cell(*at) for at in zip(*grid.codes.nonzero(), strict=True)}


def address(row, column):
    return f"{get_column_letter(column + 1)}{row + 1}"


def read_in_little_memory(path):
    done = capped("-c", READ, path)
    assert done.returncode == 0, done.stderr
    size, cells = json.loads(done.stdout)
    assert size < 100
    return cells


def workbook_of(path, cells):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for place, cell in cells.items():
            if cell is ERROR:
                sheet.write_formula(*place, "=1/0", None, "#DIV/0!")
            else:
                sheet.write(*place, cell)
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "ods", "xls"])
def test_strays_below_beside_and_in_the_corner_of_a_workbook(tmp_path, request, suffix):
    bottom, right = (65_535, 255) if suffix == "xls" else (32_000, 99)
    cells = {(0, 0): "item", (0, 1): "max", (1, 0): "a", (1, 1): 5.0}
    cells |= {(1, 60): "beside", (30_000, 1): ERROR, (bottom, right): "corner"}
    if suffix == "xlsb":
        rows = [*DATA, *[[]] * (bottom - 2), [*[None] * right, "corner"]]
        rows[1], rows[30_000] = ["a", 5, *[None] * 58, "beside"], [None, "error"]
        path = binary_workbook(tmp_path / "a.xlsb", rows)
    else:
        path = workbook_of(tmp_path / "a.xlsx", cells)
    if suffix in ("ods", "xls"):
        path = request.getfixturevalue("convert")(path, suffix)
    assert read_in_little_memory(path) == {address(*at): str(cell) for at, cell in cells.items()}


def test_the_small_workbook_that_would_take_gigabytes():
    path = Path(__file__).parents[1] / "cases" / "stray_cell.xlsx"
    assert "as far out as row 1000000 and column BG" in refusal("size", path)


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "ods"])
def test_a_stray_in_the_last_cell_is_named(tmp_path, request, suffix):
    if suffix == "xlsb":
        rows = [*DATA, *[[]] * (LAST_ROW - 2), [*[None] * LAST_COLUMN, "corner"]]
        path = binary_workbook(tmp_path / "a.xlsb", rows)
    else:
        path = workbook_of(tmp_path / "a.xlsx", {(0, 0): "item", (LAST_ROW, LAST_COLUMN): "x"})
    if suffix == "ods":
        path = request.getfixturevalue("convert")(path, suffix)
    assert "row 1048576 and column XFD" in refusal("size", path)


def test_a_stray_formula_with_no_saved_value(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AZ50000"] = "item", "=1+1"
    book.save(tmp_path / "a.xlsx")
    expected = {"A1": "item", "AZ50000": str(UNSAVED_FORMULA)}
    assert read_in_little_memory(tmp_path / "a.xlsx") == expected


def test_a_stray_row_in_a_sheet_whose_cells_have_no_addresses(tmp_path):
    path = workbook_of(tmp_path / "a.xlsx", {(0, 0): "a", (0, 1): "b", (LAST_ROW, 0): ERROR})
    with zipfile.ZipFile(path) as package:
        part = "xl/worksheets/sheet1.xml"
        content = with_part(package, part, re.sub(rb'<c r="\w+"', b"<c", package.read(part)))
    grid = first_grid(opened(tmp_path, content, "b.xlsx"))
    assert cells_of(grid) == {"A1": "a", "B1": "b", "A1048576": ERROR}


def test_a_stray_in_a_csv_file(tmp_path):
    path = saved(tmp_path, "item,max\n" + "\n" * 49_998 + "," * 51 + "x\n")
    assert read_in_little_memory(path) == {"A1": "item", "B1": "max", "AZ50000": "x"}
    path = saved(tmp_path, "item,max\n" + "\n" * (LAST_ROW - 1) + "," * LAST_COLUMN + "x\n")
    assert "1,048,576 rows by 16,384 columns" in refusal("size", path)


def test_a_stray_in_the_corner_of_an_xml_file(tmp_path):
    corner = xml_cell("x", f"ss:Index='{LAST_COLUMN + 1}'")
    rows = f"<Row>{xml_cell('item')}</Row><Row ss:Index='{LAST_ROW + 1}'>{corner}</Row>"
    path = saved(tmp_path, xml_book(xml_sheet(rows)), "a.xml")
    assert read_in_little_memory(path) == {"A1": "item", "XFD1048576": "x"}


def test_a_stray_in_a_web_page(tmp_path):
    page = "<table><tr><td>a<td>1" + "<tr>" * 9_999 + "<td>" * LAST_COLUMN + "<td>x</table>"
    expected = {"A1": "a", "B1": "1", "XFD10000": "x"}
    assert read_in_little_memory(saved(tmp_path, page, "a.html")) == expected


def test_a_stray_among_the_rows_of_a_live_sheet():
    blanks = [None] * LAST_COLUMN
    grid = Grid.of([["a", *blanks], *itertools.repeat([None, *blanks], 4998), [*blanks, "x"]])
    assert grid.codes.shape == (4, 4)
    assert cells_of(grid) == {"A1": "a", "XFD5000": "x"}
    assert (grid.row_number(3), grid.letters(3), grid.line(3)) == (5000, "XFD", "row 5000")
    turned = grid.turned()
    assert (turned.address(0, 3), turned.line(3)) == ("A5000", "column XFD")


def test_short_runs_of_empty_lines_stay():
    rows = [["a"], *[[]] * 1000, ["b", *[None] * 30, "c"]]
    assert rows_of(Grid.of(rows)) == rows


@given(st.dictionaries(st.tuples(st.integers(0, 20), st.integers(0, 20)), st.sampled_from("ab ")))
def test_cells_anywhere_keep_their_addresses(tmp_path_factory, cells):
    rows = [[cells.get((row, column), "") for column in range(21)] for row in range(21)]
    expected = {address(*place): cell for place, cell in cells.items() if cell != " "}
    content = workbook_of(tmp_path_factory.getbasetemp() / "any.xlsx", cells).read_bytes()
    with mock.patch.multiple(limits, EMPTY_ROWS_KEPT=2, EMPTY_COLUMNS_KEPT=2):
        assert cells_of(Grid.of(rows)) == expected
        assert cells_of(first_grid(WorkbookFile("any.xlsx", content))) == expected


def test_merges_and_hidden_rows_past_a_gap(tmp_path):
    rows = [["title"], *[[]] * 4999, ["item", "max"], ["a", 1], [None, 2]]
    path = xlsx(tmp_path / "a.xlsx", rows, hidden=[3000, 5002], merges=[(5001, 0, 5002, 0)])
    grid = first_grid(open_sheets(path))
    assert cells_of(grid)["A5003"] == "a"
    assert list(map(grid.row_number, grid.hidden_rows)) == [5003]


def test_an_xls_file_reads_as_calamine_reads_it(tmp_path, convert):
    """Only what is hidden is the reason for taking another library."""
    book = openpyxl.Workbook()
    book.active.append([dt.date(2025, 3, 1), dt.datetime(2025, 3, 1, 8, 30), dt.time(8, 30), True])
    book.active.append([dt.timedelta(hours=30), "Größe", 1.5, None, 7])
    book.active["E2"].number_format = '0 "days"'
    book.save(tmp_path / "a.xlsx")
    path = convert(tmp_path / "a.xlsx", "xls")
    expected = (
        CalamineWorkbook.from_path(path).get_sheet_by_index(0, load_merged_cells=False).to_python()
    )
    assert rows_of(first_grid(open_sheets(path))) == rows_of(Grid.of(expected))
