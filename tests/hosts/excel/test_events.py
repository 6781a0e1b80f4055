"""What a template's own VBA does as the planner moves about, in pyOpenVBA's model of Excel."""

import pytest

from tests.conftest import ROOT
from tests.hosts.excel.vba_runner import Excel, modules

SAVE, IS_CURRENT = "Workbook_BeforeSave False, False", 'Worksheets("Saved").Range("D1").Value'
WHOLE = "!$1:$1048576"


@pytest.fixture
def excel():
    excel = Excel(ROOT / "workbooks/items.xlsm")
    excel.enable_events()
    excel.do('Worksheets("Items").Activate')
    return excel


def data_sheet(excel):
    return excel.evaluate('Names("data_sheet").RefersTo').replace("'", "")


def test_the_data_is_found_again_after_all_its_cells_are_deleted(excel):
    excel.do("ActiveWindow.FreezePanes = False", "ActiveSheet.Cells.Delete")
    assert data_sheet(excel) == "=Items!#REF!"  # mending it at once would empty the list of undos
    excel.do('Worksheets("Answer").Activate')
    assert data_sheet(excel) == f"=Items{WHOLE}"


def test_a_name_is_not_pointed_at_a_sheet_that_is_gone(excel):
    excel.do('Names("data_sheet").RefersTo = "=Results!$1:$1048576"', 'ActiveSheet.Name = "Goods"')
    excel.do('Worksheets("Answer").Activate')
    assert data_sheet(excel) == f"=Results{WHOLE}"


def test_under_manual_calculation_a_sheet_of_results_is_worked_out_when_shown_or_changed(excel):
    def seen():
        return excel.evaluate('Worksheets("Details").Range("Z1").Value')

    excel.do('Worksheets("Details").Range("Z1").Formula = "=Items!A2&Mapping!E8"')
    before = seen()
    excel.do("Application.Calculation = -4135", 'Range("A2").Value = "tea"')
    assert seen() == before
    excel.do('Worksheets("Mapping").Activate')
    assert seen() == "tea"
    excel.do('Range("E8").Value = "pot"')
    assert seen() == "teapot"


def saved(excel):
    return excel.evaluate('Worksheets("Saved").Range("B1").Value')


def fake_autosave(excel, is_on):
    """The model lacks it."""
    events = modules(ROOT / "workbooks/items.xlsm")["StorCapEvents"]
    excel.template.add_module(events.replace("book.AutoSaveOn", str(is_on)), name="StorCapEvents")


def answer_with(excel, formula):
    """In the place of the call to Python."""
    excel.do('Worksheets("Workings").Range("B12").CurrentArray.ClearContents')
    excel.do(f'Worksheets("Workings").Range("B12:B13").Formula = "{formula}"')


def test_saving_keeps_the_answer_and_an_error_does_not_wipe_it(excel):
    fake_autosave(excel, False)
    answer_with(excel, "=own_cost*2")
    excel.do("Application.Calculation = -4135", 'Range("own_cost").Value = 75')
    excel.raise_event(SAVE)
    assert saved(excel) == "|150"
    excel.do("Application.Calculation = -4105")
    assert excel.evaluate(IS_CURRENT) is True
    excel.do('Worksheets("Workings").Range("B12:B13").Formula = "=NA()"')
    excel.raise_event(SAVE)
    assert (saved(excel), excel.evaluate(IS_CURRENT)) == ("|150", True)
    excel.do('Range("own_cost").Value = 76')
    assert excel.evaluate(IS_CURRENT) is False


def test_under_autosave_the_answer_is_kept_on_closing_so_that_undo_still_works(excel):
    fake_autosave(excel, True)
    answer_with(excel, "=7")
    excel.raise_event(SAVE)
    assert saved(excel) is None
    excel.raise_event("Workbook_BeforeClose False")
    assert saved(excel) == "|7"
