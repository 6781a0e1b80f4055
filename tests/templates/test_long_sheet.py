"""A pasted sheet's XML is what XlsxWriter itself would write."""

import io
import re
import zipfile

import openpyxl
from hypothesis import example, given
from hypothesis import strategies as st

from storcap_xl.templates.book import Book
from storcap_xl.templates.data_sheets import pasting_sheet

AWKWARD = ["", " a ", "=A1", "00123", "<r>&</r>", '"창고"', "a\nb", "_x0041_", 0, 1.0, 1e-7, 1 / 3]
CELLS = st.sampled_from(AWKWARD) | st.floats(1e-9, 1e15) | st.integers(-99, 99)
BLOCKS = st.integers(1, 30).flatmap(
    lambda width: st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1, max_size=5)
)


def pasted(rows):
    book = Book()
    pasting_sheet(book, "Data", rows, "A tip")
    return book.finish()


def written_one_by_one(rows):
    book = Book()
    sheet, style = book.sheet("Data", ()), book.style("input")
    sheet.set_row(0, 22, book.style("header", align="center", text_wrap=False))
    sheet.set_column(0, 16_383, 16, style)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell != "":
                write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                write(row, column, cell)
    return book.finish()


def cells_and_texts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = "".join(package.read(name).decode() for name in sorted(package.namelist()))
    return re.findall(r"<c .*?</c>|<si>.*?</si>", parts, re.DOTALL)


@given(BLOCKS)
@example([AWKWARD, AWKWARD[::-1], [""] * len(AWKWARD)])
def test_the_cells_are_xlsxwriters_own(rows):
    assert cells_and_texts(pasted(rows)) == cells_and_texts(written_one_by_one(rows))


def test_a_reader_that_trusts_the_stated_size_finds_every_cell_as_it_was():
    rows = [["Item", "Pallets"], ["<r>&</r>", 2], ["=A1", 0.5]]
    sheet = openpyxl.load_workbook(io.BytesIO(pasted(rows)), read_only=True).active
    assert [list(row[:2]) for row in sheet.values] == rows


def test_an_empty_sheet_has_no_cells():
    assert cells_and_texts(pasted([])) == []
