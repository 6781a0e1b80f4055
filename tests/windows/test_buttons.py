"""Each button: the stored VBA, the DLL, the server, and xlwings back over COM into the workbook."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from storcap_xl import macros, study_history, study_items
from storcap_xl.disk.failures import log_path
from storcap_xl.inputs.saved_workbook import DATA_SHEETS, RESULTS_SHEET
from storcap_xl.results.table import Format
from storcap_xl.study import live
from tests.conftest import ROOT
from tests.windows.excel import WindowsExcel

STUDIES = {"items": study_items, "history": study_history}
SHIPPED = [ROOT / f"workbooks/{kind}.xlsm" for kind in DATA_SHEETS]
# Nothing in it says that its quantities are pallets.
ASKING = ROOT / "tests/released/format-1-history.xlsm"
RELEASED = sorted(set(ROOT.glob("tests/released/*.xlsm")) - {ASKING})


@pytest.fixture
def path(request, tmp_path):
    return Path(shutil.copy(getattr(request, "param", SHIPPED[0]), tmp_path))


@pytest.fixture
def excel(path, addin):
    with WindowsExcel(path, addin) as excel:
        yield excel


def results(excel, member="Value2", cells="A1"):
    return excel.evaluate(f'Worksheets("{RESULTS_SHEET}").Range("{cells}").{member}')


def open_files(excel):
    return [Path(book.path, book.name) for book in excel.model.workbooks()]


def log():
    return log_path().read_text("utf-8") if log_path().exists() else ""


@pytest.mark.parametrize("path", SHIPPED + RELEASED, ids=lambda path: path.name, indirect=True)
def test_a_templates_own_buttons(excel, path):
    study = STUDIES[path.stem.rpartition("-")[2]](path)
    assert excel.click("SizeWarehouse") == ""
    assert results(excel) == live.headline(study)[0][0]
    assert results(excel, "Font.Bold") is True
    assert excel.evaluate("ActiveSheet.Name") == RESULTS_SHEET
    assert excel.evaluate("Application.StatusBar") is False
    assert excel.click("ManagerReport") == ""
    report = path.with_name(f"{path.stem} report.xlsx")
    assert open_files(excel) == [path, report]
    assert openpyxl.load_workbook(report).sheetnames
    assert log() == ""


@pytest.mark.parametrize("path", [ASKING], ids=lambda path: path.name, indirect=True)
def test_a_saved_workbook_that_needs_an_answer_says_how_to_give_it(excel):
    assert "set 'Units per pallet' to 1" in excel.click("SizeWarehouse")
    assert log() == ""


def test_every_ribbon_button_has_a_test():
    in_other_files, new = ("open", "sheets", "signed"), [f"new_{kind}" for kind in DATA_SHEETS]
    assert set(macros.COMMANDS) == {"size", "report", "help", *in_other_files, *new}


@pytest.mark.parametrize("path", SHIPPED, ids=DATA_SHEETS, indirect=True)
def test_a_new_workbook_opens_beside_one_of_its_name_in_a_profile_of_any_letters(excel, path):
    assert b"?" in str(Path.home()).encode("mbcs", "replace")
    assert excel.press(f"new_{path.stem}") == ""
    assert open_files(excel) == [path, Path.home() / f"StorCap/{path.stem} (2).xlsm"]
    assert excel.press("size") == ""
    assert results(excel) == live.headline(STUDIES[path.stem](path))[0][0]


def test_help_is_written_in_that_profile(excel):
    excel.press("help")
    assert "STORCAP_RAN" in (Path.home() / "StorCap/StorCap help.html").read_text("utf-8")


@pytest.mark.parametrize("folder", ["", "https://d.docs.live.net/1"])
def test_an_unsaved_or_onedrive_workbook_reports_to_that_profile(excel, folder):
    excel.model.workbook.path = folder
    report = Path.home() / "StorCap/items report.xlsx"
    assert str(report) in excel.press("report")
    assert report in open_files(excel)


def test_a_file_that_does_not_open_gives_excels_reason(excel, path):
    excel.refusals["Open"] = "Blocked by your administrator."
    assert "Blocked by your administrator" in excel.press("new_items")
    assert list((Path.home() / "StorCap").iterdir()) == []
    message = excel.press("report")
    assert "Blocked by your administrator" in message
    assert str(next(path.parent.glob("*.xlsx"))) in message


def test_results_that_cannot_be_shown_are_no_failure(excel):
    excel.refusals["Activate"] = "There is no window."
    before = results(excel)
    assert excel.press("size") == ""
    assert results(excel) != before
    assert "There is no window" in log()


def test_number_formats_are_set_by_vba_which_reads_them_alike_everywhere(excel):
    excel.refusals["NumberFormat"] = "Over COM, the local codes may be expected."
    assert excel.press("size") == ""
    formats = {results(excel, "NumberFormat", f"{c}{row}") for c in "BCD" for row in range(1, 60)}
    assert {Format.WHOLE.value, Format.RISK.value} <= formats


def test_a_protected_sheet_gives_excels_reason_and_is_logged(excel):
    excel.model.evaluate(f'Worksheets("{RESULTS_SHEET}")').vba_get("Protect")
    message = excel.press("size")
    assert "protected" in message
    assert str(log_path()) in message
    assert "Traceback" in log()
    assert "Traceback" not in message


def test_an_excel_that_cannot_be_reached_gives_its_reason(excel):
    excel.refusals["Application"] = "Call was rejected."
    assert excel.press("size").startswith("StorCap could not finish: Call was rejected. ")


@pytest.mark.parametrize(("typed", "named"), [("lots", "'lots'"), ("=1/0", "an error")])
def test_a_bad_cell_is_named(excel, typed, named):
    excel.do('Range("own_cost").Value = 1', 'Range("lease_cost").Value = 2')
    excel.model.sheet(DATA_SHEETS["items"]).set_value("B2", typed)
    message = excel.press("size")
    assert "B2" in message
    assert named in message


def test_text_stays_text(excel, path):
    rows = [["=1+1", "@SUM(A1)", "007"], ["'quoted", 2.5, 3]]
    assert excel.press("size") == ""
    excel.in_server(
        "import xlwings; from storcap_xl.hosts.excel.workbook import ExcelWorkbook\n"
        f"book = ExcelWorkbook(xlwings.Book.caller().app, {path.name!r})\n"
        f"book.replace({RESULTS_SHEET!r}, {rows!r}, [])"
    )
    assert excel.evaluate(f'Worksheets("{RESULTS_SHEET}").UsedRange.Value2') == rows
