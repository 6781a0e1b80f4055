"""The Self-test button, through the real DLL, COM and server: whole, and with a part broken."""

import ctypes
import shutil
from pathlib import Path

import pytest
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import method

from storcap_xl.hosts import self_test_plan as plan
from tests.conftest import ROOT
from tests.hosts.excel.cell_calls import complete_the_model, self_test, verdicts
from tests.windows import excel as windows_excel
from tests.windows.test_failures import Installation

NO_BROWSER = "import webbrowser; webbrowser.open = lambda address: True"


class Native(windows_excel.Native):
    """Also keeps Windows' code for a DLL that did not load, as VBA does."""

    @method
    def Load(self, path):
        ctypes.WinDLL("kernel32", use_last_error=True).LoadLibraryA(windows_excel.ansi(path))
        self._code = ctypes.get_last_error()
        return super().Load(path)

    @method
    def LastError(self):
        return vba.VBAInt(self._code, "Long")


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Excel with a workbook of the user's open."""
    monkeypatch.setattr(windows_excel, "Native", Native)

    def start(addin):
        users = shutil.copy(ROOT / "workbooks/items.xlsm", tmp_path / "Secret plan.xlsm")
        excel = windows_excel.WindowsExcel(users, addin)
        complete_the_model(monkeypatch, excel)
        return excel

    return start


def titles(lines, verdict):
    return [line.removeprefix("Button: ").partition(":")[0] for line in verdicts(lines, verdict)]


def assert_private(lines):
    for trace in ("Secret", "Zo", "users\\", "창고"):
        assert trace not in "\n".join(lines)


def test_everything_passes_and_nothing_is_left_behind(start, addin):
    with start(addin) as excel:
        users = excel.model.workbook
        excel.in_server(NO_BROWSER)
        lines = self_test(excel)
        print(*lines, sep="\n")
        assert verdicts(lines, "FAIL") + verdicts(lines, "NOTE") + verdicts(lines, "SKIP") == []
        assert len(verdicts(lines, "PASS")) == 18 + len(plan.other_buttons())
        assert excel.model.workbooks() == [users, excel.model.workbook]
        assert users.saved
        assert excel.evaluate("Application.StatusBar") is False
    assert list((Path.home() / "StorCap").glob("*.xls*")) == []
    assert_private(lines)


BREAKAGES = f"""{NO_BROWSER}
import dataclasses, zipfile
from storcap_xl import macros, report, templates
from storcap_xl.hosts.excel import self_test_calls, workbook
from storcap_xl.udfs import declaration

self_test_calls.end_process = lambda: None
declaration.TEXT_LIMIT = 254
workbook._as_typed = lambda rows: rows
workbook.ExcelWorkbook._read_back = lambda *arguments: None

def refuse(*arguments):
    raise OSError('the disk is full')
report.write_report = refuse

def with_a_link(kind, path, *more, write=templates.write_template, zipfile=zipfile):
    write(kind, path, *more)
    with zipfile.ZipFile(path, 'a') as package:
        package.writestr('xl/externalLinks/externalLink1.xml', '<externalLink/>')
templates.write_template = with_a_link

idle = dataclasses.replace(macros.COMMANDS['size'], run=lambda book: '')
macros.COMMANDS['size'] = idle
"""


def test_each_broken_part_fails_its_own_line(start, addin):
    with start(addin) as excel:
        excel.is_addin = False
        excel.needless_calls = {"STORCAP_RAN1": 1, "STORCAP_STUDY": plan.MOST_CALLS}
        excel.in_server(BREAKAGES)
        lines = self_test(excel)
    assert titles(lines, "FAIL") == [
        "The add-in is hidden again after it starts",
        "A text of 255 characters comes back whole",
        "A formula waits for the formulas that it reads",
        "The answer follows an edit",
        "Size warehouse",
        "Manager report",
        "Are we on plan?",
        "Open an export",
        "The saved workbook holds no link to the add-in",
        "Formulas come back after Python is ended",
    ]
    assert "the disk is full" in verdicts(lines, "FAIL")[5]
    assert_private(lines)


def test_without_a_new_workbook_no_button_meets_the_users(start, addin):
    with start(addin) as excel:
        excel.refusals["Open"] = "Blocked by your administrator."
        excel.in_server(NO_BROWSER)
        users = excel.model.workbook
        lines = self_test(excel)
        assert titles(lines, "FAIL") == ["New workbook"]
        assert titles(lines, "SKIP") == ["The new workbook and the other buttons"]
        assert users.saved


@pytest.mark.parametrize(
    ("part", "failed", "cause"),
    [
        ("xlwings64*.dll", "xlwings' DLL loads", "[WinError 193]"),
        ("Scripts/python.exe", "Python starts", "Could not create Python process"),
        ("Lib/*/pywin32_system32/pythoncom*.dll", "Python starts", "pythoncom"),
    ],
)
def test_the_dll_and_python_fail_apart(start, tmp_path, part, failed, cause):
    installation = Installation(tmp_path / "Zoë's 창고 & co")
    next(installation.folder.glob(part)).write_bytes(b"damaged")
    excel = start(installation.addin)
    lines = self_test(excel)
    print(*lines, sep="\n")
    assert titles(lines, "FAIL") == [failed]
    assert cause in verdicts(lines, "FAIL")[0]
    assert_private(lines)
