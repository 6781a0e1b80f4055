"""Open an export, from its VBA on. Only the two dialogs are stood in for, as no one is there to click."""

import csv
import shutil
from pathlib import Path

import pytest
from pyopenvba.apps.excel._model import Application
from pyopenvba.apps.excel._tables import ListObject
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec

from storcap_xl import study_history
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS
from storcap_xl.study import live
from storcap_xl.templates.vba import show_macro
from tests.conftest import ROOT
from tests.windows.excel import WindowsExcel
from tests.windows.test_buttons import log, open_files, results

MOVEMENTS = ROOT / "workbooks/movements.csv"


@pytest.fixture
def excel(tmp_path, addin):
    path = Path(shutil.copy(ROOT / "workbooks/history.xlsm", tmp_path))
    with WindowsExcel(path, addin) as excel:
        yield excel


@pytest.fixture
def picked(monkeypatch):
    """The files that the picker returns: an array from 1, or False. The model of Excel has none."""
    paths = []

    def get_open_filename(application, *arguments):
        *_, may_pick_several = arguments
        assert (len(arguments), may_pick_several) == (5, True)
        return vba.VBAArray([(1, len(paths))], items=list(map(str, paths))) if paths else False

    picker = MemberSpec("GetOpenFilename", "method", get_open_filename, varargs=True)
    monkeypatch.setitem(Application._vba_members, "getopenfilename", picker)
    return paths


def reply(excel, button):
    """To each message box of the server: 6 is Yes, and 7 is No."""
    excel.in_server(f"import win32api; win32api.MessageBox = lambda *arguments: {button}")


def cells(excel, sheet, address):
    return excel.evaluate(f'Worksheets("{sheet}").Range("{address}").Value2')


def test_the_button_fills_the_sheet_and_the_choices_give_the_files_answer(excel, picked, tmp_path):
    picked.append(shutil.copy(MOVEMENTS, tmp_path / "März 창고.csv"))
    assert excel.click("OpenExport") == ""
    assert cells(excel, "History", "A2:D2") == [["2026-03-02", "Plum jam", "Receipt", 2400]]
    assert cells(excel, "History", "A100") is None
    assert excel.evaluate("ActiveSheet.Name") == "Mapping"
    assert excel.evaluate("Application.Calculation") == -4105  # automatic again
    assert "'Own cost' (cell B5 of Settings) is missing" in excel.press("size")
    excel.do('Range("own_cost").Value = 60', 'Range("lease_cost").Value = 180')
    assert "on the Mapping sheet" in excel.press("size")
    excel.model.sheet("Mapping").set_value("E8", "type 'ZP' = in")
    excel.model.sheet("Mapping").set_value("E9", "unit 'Box of 12' = 12")
    assert "are the quantities pallets?" in excel.press("size")
    excel.model.sheet("Mapping").set_value("E10", "setting 'Units per pallet' = 120")
    assert "in cell E6 of the Mapping sheet" in excel.press("size")
    excel.model.sheet("Mapping").set_value("E6", "3000")
    assert excel.click("SizeWarehouse") == ""
    costs = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05, "cost_period": "year"}
    answers = {"inbound": ["ZP"], "map": ["unit:Box of 12=12"], "units_per_pallet": 120}
    study = study_history(MOVEMENTS, known_stock="3000", **answers, **costs)
    assert results(excel) == live.headline(study)[0][0]
    assert log() == ""


HISTORY = 'Worksheets("History")'


@pytest.mark.parametrize(
    "statements",
    [
        [f'{HISTORY}.Range("A1:I105").AutoFilter 2, ">250"', f"{HISTORY}.Columns(3).Hidden = True"],
        [
            f'{HISTORY}.ListObjects.Add 1, {HISTORY}.Range("A1:I105"), , 1',
            f"{HISTORY}.Rows(3).Hidden = True",
        ],
        [
            f"{HISTORY}.Activate",
            "ActiveWindow.FreezePanes = False",
            f"{HISTORY}.Cells.Delete",
            f'{HISTORY}.Range("A2:B3").Merge',
        ],
    ],
    ids=["filter", "table", "deleted"],
)
def test_whatever_was_done_to_the_sheet_it_gets_the_files_cells(
    excel, picked, statements, monkeypatch
):
    unlist = MemberSpec("Unlist", "method", lambda one: one.table.sheet.tables.remove(one.table))
    monkeypatch.setitem(ListObject._vba_members, "unlist", unlist)  # which the model lacks
    excel.do(*statements)
    picked.append(MOVEMENTS)
    assert excel.press("open") == ""
    rows = list(csv.reader(MOVEMENTS.read_text("utf-8").splitlines()))
    found = cells(excel, "History", "A1:I105")
    assert [row[:3] for row in found if any(row)] == [row[:3] for row in rows]
    assert found[0] == rows[0]
    for state in ("Rows(3).Hidden", "Columns(3).Hidden", "FilterMode", "ListObjects.Count"):
        assert not excel.evaluate(f"{HISTORY}.{state}")
    assert excel.evaluate('Names("data_sheet").RefersTo') == "='History'!$1:$1048576"
    assert log() == ""


def test_under_manual_calculation_the_formulas_follow_the_export(excel, picked):
    excel.do('Worksheets("Details").Range("Z1").Formula = "=History!B2"')
    assert cells(excel, "Details", "Z1") == 252
    excel.do("Application.Calculation = -4135")
    picked.append(MOVEMENTS)
    assert excel.press("open") == ""
    assert cells(excel, "Details", "Z1") == "Plum jam"
    assert excel.evaluate("Application.Calculation") == -4135


def test_excel_may_not_complain_while_it_waits_for_python(excel, monkeypatch):
    """With alerts on, it says again and again after a minute that it waits for an OLE action."""
    alerts = []

    def get_open_filename(application, *arguments):
        alerts.append(application.display_alerts)
        return False

    picker = MemberSpec("GetOpenFilename", "method", get_open_filename, varargs=True)
    monkeypatch.setitem(Application._vba_members, "getopenfilename", picker)
    assert excel.press("open") == ""
    assert (alerts, excel.evaluate("Application.DisplayAlerts")) == ([False], True)


def test_a_cancelled_picker_and_a_no_change_nothing(excel, picked):
    excel.model.sheet("History").set_value("B2", 1)
    assert excel.press("open") == ""
    picked.append(MOVEMENTS)
    reply(excel, 7)
    assert excel.press("open") == ""
    assert cells(excel, "History", "B1:B2") == [["Still water"], [1]]
    reply(excel, 6)
    assert excel.press("open") == ""
    assert cells(excel, "History", "B1:B2") == [["Item"], ["Plum jam"]]


def test_a_later_export_is_added_below_a_filter(excel, picked, tmp_path):
    old, new = tmp_path / "q1.csv", tmp_path / "q2.csv"
    old.write_text("Date,Pallets,Item\n2026-03-30,400,007\n2026-03-31,-56,007\n")
    new.write_text("Date,Pallets,Item\n2026-03-31,-56,007\n2026-04-01,600,007\n")
    picked.append(old)
    assert excel.press("open") == ""
    excel.model.sheet("Mapping").set_value("E6", "344")
    excel.do(f'{HISTORY}.Range("A1:C3").AutoFilter 2, ">0"')
    picked[0] = new
    reply(excel, 6)
    assert excel.press("open") == ""
    assert cells(excel, "History", "A5:B5") == [["► Added:", "q2.csv"]]
    assert cells(excel, "History", "A8:C8") == [["2026-04-01", 600, "007"]]
    assert cells(excel, "Mapping", "E6") == "344 on 2026-03-31"
    assert excel.evaluate(f"{HISTORY}.FilterMode")
    assert excel.evaluate("Application.Calculation") == -4105
    assert log() == ""


def test_an_export_of_the_other_kind_gets_a_workbook_of_its_own(excel, picked):
    picked.append(ROOT / "workbooks/zoned_items.csv")
    assert "is an item list" in excel.press("open")
    assert open_files(excel)[-1] == Path.home() / "StorCap/zoned_items plan.xlsm"


def test_the_optional_sheets_appear(excel):
    def is_visible(name):
        return excel.evaluate(f'Worksheets("{name}").Visible') == -1

    names = COMPANION_SHEETS["history"].values()
    for name in names:  # the model opens every sheet as visible
        excel.model.evaluate(f'Worksheets("{name}")').vba_set("Visible", False, [])
    assert excel.click(show_macro("Item master")) == ""
    assert list(filter(is_visible, names)) == ["Item master"]
    assert excel.press("sheets") == ""
    assert all(map(is_visible, names))


def test_a_stray_cell_is_read_without_the_cells_between(excel):
    excel.model.sheet("Zones").set_value("ZZ4000", "stray")
    assert excel.press("sheets") == ""
    excel.in_server(
        "import xlwings; from storcap_xl.hosts.excel.workbook import ExcelWorkbook\n"
        "book = ExcelWorkbook(xlwings.Book.caller().app, 'history.xlsm')\n"
        "rows = book.read('Zones')\n"
        "book.replace('Results', [[rows[0][0], len(rows), rows[-1][-1], sum(map(len, rows))]], [])"
    )
    first, height, last, cells_read = results(excel, cells="A1:D1")[0]
    assert (first, height, last) == ("Zone", 4000, "stray")
    assert cells_read < 1000
