"""The add-in's VBA on a stand-in for xlwings' DLL: a blocked PC, and calls that come too early.

The stand-in gives the words of the DLL's config.cpp and of Windows. tests/windows has the real DLL.
"""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject, method

import storcap_xl as sc
from storcap_xl import samples
from storcap_xl.hosts import self_test_plan as plan
from storcap_xl.hosts.excel.addin import build_addin
from storcap_xl.hosts.stamp import Stamp
from storcap_xl.macros import COMMANDS
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.hosts.excel.cell_calls import complete_the_model, self_test, verdicts
from tests.hosts.excel.vba_runner import SMALL_TEMPLATE, Excel, to_python
from tests.windows_xlwings import error_cell

TEMPLATE = ROOT / "workbooks/items.xlsm"
PYTHON = r"C:\Users\Zoe Smith\Acme tools\python.exe"
CALLS = """
Function LoadLibrary(ByVal path As String) As Long
    If Host.LastError() = 0 Then LoadLibrary = 1
End Function
Function XLPyDLLActivateAuto(ByRef result, ByVal config As String, ByVal mode As Long) As Long
    If Host.Refusal() = "" Then Set result = Host Else result = Host.Refusal(): XLPyDLLActivateAuto = -1
End Function
Function CreateObject(ByVal name As String) As Object
    Set CreateObject = Host
End Function
"""


class Windows(VBAObject):
    """The DLL, its server and the file system in one."""

    def __init__(self, dll_error=0, refusal="", import_error=""):
        self.dll_error, self.refusal, self.import_error = dll_error, refusal, import_error
        self.solves = []

    @method
    def LastError(self):
        return vba.VBAInt(self.dll_error, "Long")

    @method
    def Refusal(self):
        return self.refusal

    @method
    def FileExists(self, path):
        return path.endswith((".exe", ".dll"))

    @method
    def GetParentFolderName(self, path):
        raise vba.error(70, "There is no log here.")

    @method
    def Bool(self, value):
        return True

    @method
    def CallUDF(self, module, name, values, book, caller):
        if self.import_error:
            raise vba.error(1000, self.import_error)
        self.solves.append(to_python(values))
        return FUNCTIONS[name](*self.solves[-1])


def not_started(reason):
    return (
        f'Could not create Python process.\nError message: {reason}\r\n\nCommand: "{PYTHON}" -E -P'
    )


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "storcap.xlam"
    path.write_bytes(build_addin(replace(Stamp.here(), python=PYTHON)))
    return path


def excel_on(windows, addin):
    excel = Excel(SMALL_TEMPLATE, addin)
    excel.supply(CALLS, windows)
    return excel


CHILD_RULE = "Block all Office applications from creating child processes"
IMPORT = (
    "DLL load failed while importing _ufuncs: An Application Control policy has blocked this file."
)


@pytest.mark.parametrize(
    ("fault", "policy", "command_line_works"),
    [
        ({"refusal": not_started("Access is denied.")}, CHILD_RULE, True),
        ({"refusal": not_started("Zugriff verweigert")}, CHILD_RULE, True),
        ({"refusal": not_started("This program is blocked by group policy.")}, "AppLocker", False),
        ({"dll_error": 4551}, "App Control for Business or Smart App Control", True),
        ({"dll_error": 1260}, "AppLocker", True),
        ({"dll_error": 225}, "antivirus", True),
        ({"import_error": IMPORT}, "App Control", False),
    ],
)
def test_a_block_is_named_with_what_still_works(addin, fault, policy, command_line_works):
    excel = excel_on(Windows(**fault), addin)
    in_a_cell, from_a_button = excel.call("STORCAP_CHECK", "RAN1", 1), excel.press("size")
    assert len(in_a_cell) <= 255
    assert policy in in_a_cell
    assert "quick.xlsx" in in_a_cell
    assert ("storcap size" in in_a_cell) == command_line_works
    assert from_a_button.startswith(in_a_cell)
    assert "it.md" in from_a_button
    assert "Repair" not in from_a_button


@pytest.mark.parametrize(
    "fault", [{"dll_error": 193}, {"refusal": not_started("%1 is not a valid Win32 application.")}]
)
def test_a_damaged_file_is_not_called_blocked(addin, fault):
    message = excel_on(Windows(**fault), addin).press("size")
    assert "Double-click Repair StorCap" in message
    assert "quick.xlsx" not in message


@pytest.mark.parametrize(
    ("fault", "failed", "advice"),
    [
        ({"dll_error": 4551}, "xlwings' DLL loads", "App Control"),
        ({"refusal": not_started("Access is denied.")}, "Python starts", CHILD_RULE),
    ],
)
def test_the_self_test_speaks_without_python(addin, monkeypatch, fault, failed, advice):
    excel = excel_on(Windows(**fault), addin)
    complete_the_model(monkeypatch, excel)
    lines = self_test(excel)
    assert [line.partition(":")[0] for line in verdicts(lines, "FAIL")] == [failed]
    assert re.match(r"Excel 16\.0, build \d+, \d\d-bit", lines[1])
    assert lines[2] == "Language 1, region 44, decimal mark . list separator ,"
    assert advice in lines[-3]
    assert not re.search("Zoe|Acme", "".join(lines))


def test_the_self_test_on_a_mac_says_what_to_try(addin, monkeypatch):
    excel = Excel(SMALL_TEMPLATE, addin, mac=True)
    excel.supply(CALLS, Windows())
    complete_the_model(monkeypatch, excel)
    lines = self_test(excel)
    assert "Size warehouse" in verdicts(lines, "SKIP")[0]
    assert verdicts(lines, "PASS") == []


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (r"Python is missing: D:\Acme\Zoe Smith\python.exe", r"Python is missing: ...\python.exe"),
        (r"in \\acme\homes\zoe\a.log or C:\zoe\b.log.", r"in ...\b.log."),
        (f"no room in {Path.home()} today", r"no room in ...\~ today"),
        ("It took 3:1", "It took 3:1"),
    ],
)
def test_a_report_names_no_folder(addin, text, told):
    assert Excel(SMALL_TEMPLATE, addin).addin.run("WithoutFolders", [text]) == told


@pytest.mark.parametrize("cells", ["B2", "B1:B3", "A1:B3", "A2:B2", "B:B"])
def test_python_is_not_called_before_a_formula_input_is_calculated(addin, cells):
    windows = Windows()
    excel = excel_on(windows, addin)
    excel.model.add_workbook()
    sheet = excel.model.sheet(1)
    for cell, value in (("A1", 0), ("B1", 10), ("B2", "=B1*2")):
        sheet.set_value(cell, value)
    call = f'STORCAP_CHECK("RAN1", Range("{cells}"))'
    excel.model.application.vba_set("Calculation", -4135)
    waiting = sheet.sheet.cell(2, 2)
    waiting.value, waiting.stale = vba.EMPTY, True  # as Excel shows it to VBA until its turn comes
    assert excel.evaluate(call, "addin") == error_cell(2042)
    assert windows.solves == []
    excel.model.application.vba_get("Calculate")
    assert excel.evaluate(call, "addin") != error_cell(2042)
    assert "20.0" in str(windows.solves)


def test_the_self_tests_figures_are_the_solvers(tmp_path):
    for title, formula, _ in plan.CELL_CHECKS:
        assert not any("," in text for text in re.findall(r'"(.*?)"', formula)), title
    items = samples.ITEMS.read_text("utf-8")
    grown = tmp_path / "grown.csv"
    grown.write_text(f"{items}One more,{items.splitlines()[1].partition(',')[2]}\n", "utf-8")
    dear = samples.ITEM_SETTINGS | {"swing": 0.1, "lease_cost": plan.DEAR_LEASE}
    studies = sc.study_items(TEMPLATE), *(sc.study_items(p, **dear) for p in (samples.ITEMS, grown))
    for study, name in zip(studies, ("FIRST", "DEAR", "GROWN"), strict=True):
        assert study.answer()[0].startswith(plan.constants()[f"{name}_ANSWER"])


def test_the_self_test_knows_every_button():
    others = (button.action for button in plan.other_buttons())
    assert {plan.NEW_WORKBOOK, plan.OPEN_EXPORT, plan.SIGNED, *others} == set(COMMANDS)
