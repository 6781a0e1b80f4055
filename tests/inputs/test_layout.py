"""Merged cells and hidden rows read the same in every format."""

import datetime as dt

import pytest
import xlsxwriter

from storcap_xl import StorcapError
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.grid import Grid
from tests.inputs.asking import question_of, said
from tests.inputs.grids import first_grid, rows_of
from tests.inputs.test_files import binary_workbook, read, saved
from tests.inputs.test_markup import xml_book, xml_cell, xml_sheet

_ = None
# Column B and row 5 have no cell of their own.
ROWS = [
    ["Stock list"],
    ["item", _, "min", "max"],
    ["a", _, 40, 90],
    ["b", _, _, 80],
    [],
    ["c", _, 7],
    [_, _, 1, 2],
]
MERGES = [(0, 0, 0, 3), (2, 2, 4, 2), (3, 3, 4, 3), (5, 0, 6, 1), (5, 2, 5, 3)]
FILLED = [*ROWS[:3], ["b", _, 40, 80], [], ["c", _, 7, 7], ["c", _, 1, 2]]


def xlsx(path, rows, hidden=(), merges=()):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for merge in merges:
            sheet.merge_range(*merge, None)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        for number in hidden:
            sheet.set_row(number, options={"hidden": True})
    return path


def xml_2003(rows, hidden=(), merges=()):
    spans = {
        (top, left): f'ss:MergeDown="{bottom - top}" ss:MergeAcross="{right - left}"'
        for top, left, bottom, right in merges
    }
    lines = []
    for number, row in enumerate(rows):
        cells = "".join(
            xml_cell(cell, f'ss:Index="{column + 1}" {spans.get((number, column), "")}')
            for column, cell in enumerate(row)
            if cell is not None
        )
        lines.append(f'<Row ss:Hidden="{int(number in hidden)}">{cells}</Row>')
    return xml_book(xml_sheet("".join(lines)))


@pytest.fixture
def saved_as(tmp_path, request):
    def save(suffix, **layout):
        if suffix == "xlsb":
            return binary_workbook(tmp_path / "a.xlsb", ROWS, **layout)
        if suffix == "xml":
            return saved(tmp_path, xml_2003(ROWS, **layout))
        path = xlsx(tmp_path / "a.xlsx", ROWS, **layout)
        if suffix == "xlsx":
            return path
        return request.getfixturevalue("convert")(path, suffix)

    return save


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "xls", "ods", "xml", "html"])
def test_a_merged_value_holds_for_each_cell(saved_as, suffix):
    assert rows_of(first_grid(open_sheets(saved_as(suffix, merges=MERGES)))) == FILLED


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "xls", "ods", "xml"])
def test_hidden_rows_are_read_and_known(saved_as, suffix):
    grid = first_grid(open_sheets(saved_as(suffix, hidden=[2, 3, 4, 6])))
    assert rows_of(grid) == ROWS
    assert list(map(grid.row_number, grid.hidden_rows)) == [3, 4, 7]


def test_hidden_rows_are_asked_about_unless_they_are_empty_or_slight(tmp_path):
    rows = [["item", "max (pallets)"], ["a", 100], [], ["b", 20], ["c", 1]]
    path = xlsx(tmp_path / "a.xlsx", rows, hidden=[3])
    question = question_of(read, path)
    assert "hidden or filtered out (row 4)" in str(question)
    assert [read(path, **one).names for one in question.answers] == [[*"abc"], [*"ac"]]
    assert read(xlsx(tmp_path / "a.xlsx", rows, hidden=[2])).reading.notes == ()
    assert "Hidden rows count" in said(read(xlsx(tmp_path / "a.xlsx", rows, hidden=[4])))


def merged(rows, *merges):
    layout = Layout()
    for merge in merges:
        layout.merge(*merge)
    return rows_of(layout.applied(Grid.of(rows)))


def test_a_number_across_the_page_is_a_heading_but_one_over_some_columns_fills_them():
    rows = [[2025], [_, 2025], ["item", "Jan", "Feb"]]
    assert merged(rows, (0, 0, 1, 3), (1, 1, 1, 2))[:2] == [[2025], [_, 2025, 2025]]


def test_a_number_does_not_fill_a_column_that_is_only_layout():
    assert merged([["a", 5, _, 6]], (0, 1, 1, 2)) == [["a", 5, _, 6]]


def test_dates_and_numbers_as_text_fill_across():
    day = dt.datetime(2025, 3, 1)
    rows = [["a", day], ["b", "1,5"], ["c", 1, 2]]
    assert merged(rows, (0, 1, 1, 2), (1, 1, 1, 2))[:2] == [["a", day, day], ["b", "1,5", "1,5"]]


def test_another_value_under_a_merge_is_asked_about(tmp_path):
    rows = [["item", "max"], ["a", 5], ["b", 5], ["c", 9]]
    with pytest.raises(StorcapError, match="max in B4 is merged, but has another value"):
        read(xlsx(tmp_path / "a.xlsx", rows, merges=[(1, 1, 3, 1)]))


def test_a_merge_to_the_end_of_the_sheet_adds_no_rows():
    assert merged([["a", 1], ["b"]], (0, 1, 10**9, 10**9)) == [["a", 1], ["b", 1]]
