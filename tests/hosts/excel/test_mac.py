"""A button on a Mac: the stored VBA, the two scripts under a real shell, and Python on a stand-in."""

import os
import re
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pytest
from pyopenvba.interpreter._objects import VBAObject, method

from storcap_xl.disk.failures import log_path
from storcap_xl.hosts.excel import buttons, setup, workbook
from storcap_xl.hosts.excel.mac_scripts import script_paths
from storcap_xl.results.table import Format
from tests.conftest import ROOT
from tests.hosts.excel import stand_in
from tests.hosts.excel.vba_runner import IN_ADDIN, SMALL_TEMPLATE, Excel

TEMPLATE = ROOT / "workbooks/items.xlsm"
IN_HEX = "x" + TEMPLATE.name.encode("utf-16-be").hex()
APPLE_SCRIPT_TASK = """
Function AppleScriptTask(script, handler, request)
    AppleScriptTask = Host.Task(script, handler, request)
End Function
"""
needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")


class AppleScript(VBAObject):
    """Runs the handler's one shell command as a Mac's sh, which is bash, and waits for its alert."""

    def __init__(self, folder):
        self.folder = folder
        (folder / "osascript").write_text('#!/bin/sh\nfor last; do :; done\necho "$last" >"$ALERT"')
        (folder / "osascript").chmod(0o755)

    @method
    def Task(self, script, handler, request):
        source = script_paths()[0].with_name(script).read_text("ascii")
        assert f"on {handler}(request)" in source
        command = re.search(r'do shell script "(.*)" & quoted form of request', source)[1]
        ended, held = os.pipe()  # the script's background job inherits it
        done = subprocess.run(
            ["bash", "--posix", "-c", command.replace("\\\\", "\\") + shlex.quote(request)],
            env=os.environ
            | {"PATH": f"{self.folder}:{os.defpath}", "ALERT": self.folder / "alert"},
            pass_fds=[held],
            capture_output=True,
            text=True,
        )
        os.close(held)
        with open(ended) as pipe:  # noqa: PTH123
            pipe.read()
        return done.stderr if done.returncode else done.stdout


@pytest.fixture
def mac(home, tmp_path, monkeypatch):
    """Installs for an interpreter that is the given shell script, and presses Size warehouse."""

    def press(interpreter, book=TEMPLATE.name, damage=lambda: None):
        python = home / "py $HOME"
        if interpreter:
            python.write_text(f"#!/bin/sh\n{interpreter}")
            python.chmod(0o755)
        monkeypatch.setattr(sys, "executable", str(python))
        setup.install("darwin")
        damage()
        excel = Excel(SMALL_TEMPLATE, setup.addin_path("darwin"), mac=True)
        excel.supply(APPLE_SCRIPT_TASK, AppleScript(tmp_path))
        excel.model.workbook.name = book
        message = excel.click("SizeWarehouse")
        assert excel.evaluate("Application.StatusBar") is False
        alert = tmp_path / "alert"
        return message + (alert.read_text("utf-8").strip() if alert.exists() else "")

    return press


@needs_a_shell
def test_a_workbooks_name_stays_text(mac):
    name = "a|b $HOME 'é一.xlsm"
    in_hex = name.encode("utf-16-be").hex().upper()
    assert mac('echo "$@"', name) == f"-E -P -X utf8 -m {buttons.__name__} size x{in_hex}"


@needs_a_shell
def test_success_shows_nothing(mac):
    assert mac("echo a warning >&2") == ""


@needs_a_shell
@pytest.mark.parametrize(
    ("interpreter", "cause"),
    [
        (None, "py $HOME"),
        ("echo 'No module named scipy' >&2; exit 1", "No module named scipy"),
        ("exit 9", "stopped with code 9"),
        # The real one, which finds no Excel here.
        (f'exec {shlex.quote(sys.executable)} "$@"', "could not finish"),
    ],
    ids=["missing", "broken", "silent", "real"],
)
def test_a_failure_shows_its_cause_and_is_logged(mac, interpreter, cause):
    assert cause in mac(interpreter)
    assert " size\n" in log_path().read_text("utf-8")


@needs_a_shell
def test_a_missing_script_is_named(mac):
    assert "storcap.sh" in mac("true", damage=script_paths()[1].unlink)


@pytest.fixture
def app(home, monkeypatch):
    app = stand_in.excel_with(TEMPLATE)
    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(buttons.xw, "apps", SimpleNamespace(active=app))
    return app


def test_python_writes_once_formats_through_vba_and_clears_the_status_bar(app):
    assert buttons.press_on_mac("size", IN_HEX) == ""
    assert app.books[TEMPLATE.name].sheets["Results"]._writes == 1
    assert {call[0] for call in app._macros} == {
        f"{IN_ADDIN}StorCap{name}" for name in ("Unfilter", "Format")
    }
    assert Format.WHOLE.value in {call[-1] for call in app._macros}
    assert buttons.press_on_mac("size", "") == "No workbook is open. Choose New workbook."
    assert app._statuses == ["StorCap is working...", False] * 2
    assert not log_path().exists()


def test_a_denied_permission_says_where_to_give_it(app, monkeypatch):
    class CommandError(Exception):
        errornumber = -1743

    def refuse(app, text):
        raise CommandError("The user has declined permission")

    monkeypatch.setattr(stand_in.App, "status_bar", property(fset=refuse))
    assert "Privacy & Security > Automation" in buttons.press_on_mac("size", IN_HEX)
    assert "declined permission" in log_path().read_text("utf-8")


@pytest.mark.parametrize("height", [1, 10, 11])
def test_a_sheet_is_read_in_blocks_that_fit_a_reply(app, monkeypatch, height):
    rows = [[row + 0.5, f"item {row}"] for row in range(height)]
    book = workbook.ExcelWorkbook(app, TEMPLATE.name)
    book.replace("Large", rows, [])
    monkeypatch.setattr(workbook, "CELLS_A_READ", 10)
    assert book.read("Large") == rows
    # One row would come back as a flat list.
    assert all(2 <= tall <= 5 for tall, _ in app.books[TEMPLATE.name].sheets["Large"]._reads)
