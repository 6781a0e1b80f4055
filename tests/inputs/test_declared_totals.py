"""The rows that a workbook itself declares as totals."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

from storcap_xl.inputs.files import open_sheets
from tests.inputs.grids import first_grid, opened, with_part
from tests.inputs.test_files import binary_workbook

TABLE = Path(__file__).parents[1] / "cases" / "table_average_row.xlsx"

# Formulas over a sheet with figures in B2:C9, and the rows that they make totals.
SHEETS = {
    "below": ({"B10": "=SUM(B2:B9)"}, [10]),
    "above": ({"B1": "=AVERAGE($B$2:$B$9)"}, [1]),
    "total and average": ({"B10": "=SUM(B2:B9)", "B11": "=+AVERAGE(B2:B9)"}, [10, 11]),
    "aggregate": ({"C10": "=_xlfn.AGGREGATE(9,5,C2:C9)"}, [10]),
    "groups": (
        {"B4": "=SUBTOTAL(9,B2:B3)", "B8": "=SUBTOTAL(9,B5:B7)", "B9": "=SUBTOTAL(9,B2:B8)"},
        [4, 8, 9],
    ),
    "one group": ({"B8": "=SUBTOTAL(9,B2:B7)", "B9": "=SUBTOTAL(9,B2:B8)"}, [8, 9]),
    "past a gap": ({"B5000": "=SUM(B2:B9)"}, [5000]),
    "one row": ({"B10": "=SUM(B9:B9)"}, []),
    "other columns": ({"B10": "=SUM(C2:C9)", "C11": "=SUM(B2:C9)"}, []),
    "other sheet": ({"B10": "=SUM(below!B2:B9)"}, []),
    "part of a formula": ({"B10": "=SUM(B2:B9)/2", "C10": "=SUM(C2:C4)+SUM(C5:C9)"}, []),
    "running total": ({f"B{n}": f"=SUM(B$2:B{n - 1})" for n in range(4, 10)}, []),
    "running subtotal": ({f"B{n}": f"=SUBTOTAL(9,B$2:B{n - 1})" for n in range(4, 10)}, []),
    "moving average": (
        {"B10": "=SUM(B2:B9)"} | {f"B{n}": f"=AVERAGE(B{n - 3}:B{n - 1})" for n in range(5, 10)},
        [10],
    ),
    "table beside": ({"F2": 1, "F3": 2, "F4": "=SUM(F2:F3)"}, []),
}


def total_rows(grid):
    return list(map(grid.row_number, grid.total_rows))


def workbook(path, sheets):
    book = openpyxl.Workbook()
    for name, formulas in sheets.items():
        sheet = book.create_sheet(name)
        for row in [["item", "min", "max"], *([f"item {n}", n, 2 * n] for n in range(8))]:
            sheet.append(row)
        for address, formula in formulas.items():
            sheet[address] = formula
    book.remove(book.active)
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_formulas_that_make_a_totals_row(tmp_path, request, suffix):
    path = workbook(tmp_path / "a.xlsx", {name: cells for name, (cells, _) in SHEETS.items()})
    if suffix == "ods":
        path = request.getfixturevalue("convert")(path, suffix)
    sheets = open_sheets(path)
    found = {name: total_rows(sheets.grid(name)) for name in SHEETS}
    assert found == {name: rows for name, (_, rows) in SHEETS.items()}


@pytest.mark.parametrize(
    ("formula", "first", "copy", "rows"),
    [("AVERAGE(B2:B4)", "B5", "B6", []), ("SUM(B2:B3)", "B4", "B8", [4, 8])],
    ids=["filled down", "copied to another group"],
)
def test_a_formula_that_is_spelled_only_once(tmp_path, formula, first, copy, rows):
    path = workbook(tmp_path / "a.xlsx", {"a": {first: "=FIRST", copy: "=COPY"}})
    with zipfile.ZipFile(path) as package:
        xml = package.read(part := "xl/worksheets/sheet1.xml").decode()
        xml = xml.replace("<f>FIRST", f'<f t="shared" ref="{first}:{copy}" si="0">{formula}')
        xml = xml.replace("<f>COPY</f>", '<f t="shared" si="0"/>')
        content = with_part(package, part, xml.encode())
    assert total_rows(first_grid(opened(tmp_path, content, "b.xlsx"))) == rows


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_tables_totals_row(request, suffix):
    last_row = openpyxl.load_workbook(TABLE).active.max_row
    path = TABLE if suffix == "xlsx" else request.getfixturevalue("convert")(TABLE, suffix)
    assert total_rows(first_grid(open_sheets(path))) == [last_row]


def test_a_sum_of_a_tables_column_below_a_table_with_no_totals_row(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", {"a": {"C11": "=SUM(Stock[max])"}}))
    book["a"].add_table(openpyxl.worksheet.table.Table(displayName="Stock", ref="A1:C9"))
    book.save(tmp_path / "a.xlsx")
    assert total_rows(first_grid(open_sheets(tmp_path / "a.xlsx"))) == [11]


def test_a_tables_totals_row_in_a_binary_workbook(tmp_path):
    rows = [["item", "max"], ["a", 1], ["b", 3], ["Average", 2]]
    path = binary_workbook(tmp_path / "a.xlsb", rows, table_with_totals=(0, 3, 0, 1))
    assert total_rows(first_grid(open_sheets(path))) == [4]
