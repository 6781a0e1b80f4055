import io

import openpyxl

from storcap_xl.report import page
from storcap_xl.report.package import finished_parts
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.solver.levers.catalogue import LEVERS
from storcap_xl.templates.package import zipped


def folded(count):
    book = openpyxl.Workbook()
    table = ResultTable.of("Work", ("Item", Format.WHOLE, list(range(count))))
    page.Page(book, "Lists").folded_table(table, is_a_list=True)
    return openpyxl.load_workbook(io.BytesIO(zipped(finished_parts(book))))["Lists"]


def test_a_list_is_whole_and_folded_after_five_rows():
    sheet = folded(9)
    note = "4 more rows are in the file: press + in the left margin."
    assert [cell.value for cell in sheet["A"]] == ["Item", *range(9), note]
    closed = {n: row.outlineLevel for n, row in sheet.row_dimensions.items() if row.hidden}
    assert closed == {7: 1, 8: 1, 9: 1, 10: 1}


def test_a_list_that_is_too_long_for_its_sheet_says_what_it_lacks(monkeypatch):
    assert len(LEVERS) * page.LONGEST_FOLDED < 1_000_000
    monkeypatch.setattr(page, "LONGEST_FOLDED", 7)
    *_, last, note = (cell.value for cell in folded(9)["A"])
    assert last == 6
    assert note.startswith("2 more rows")
    assert note.endswith("The sheet has no room for the last 2.")
