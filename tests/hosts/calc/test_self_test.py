"""The Self-test entry in a real Calc: whole, and with a part broken."""

import json
import sys

import pytest

from storcap_xl.hosts import self_test_plan as plan
from tests.conftest import ROOT, missing
from tests.hosts.calc.office import running_calc, uno_python

# The real worker, but with no browser, and with the faults that a file beside it names.
WORKER = f"""
import runpy, sys, webbrowser
from pathlib import Path

sys.path.insert(0, {str(ROOT)!r})
def is_broken(part):
    return part in Path(__file__).with_name("broken").read_text()
if is_broken("python"):
    sys.exit(f"No module named scipy in {{Path.home()}}")

from storcap_xl import report
from storcap_xl.udfs.declaration import CellFunction

def for_cell(function, *values, real=CellFunction.for_cell):
    return "#VALUE! broken" if is_broken(function.name) else real(function, *values)
def write_report(*arguments, real=report.write_report):
    if is_broken("report"):
        raise OSError("the disk is full")
    real(*arguments)
CellFunction.for_cell, report.write_report = for_cell, write_report
webbrowser.open = lambda address: True
runpy.run_module("storcap_xl.hosts.calc.worker", run_name="__main__")
"""


@pytest.fixture(scope="module")
def self_test(tmp_path_factory):
    python = uno_python()
    if python is None:
        missing("LibreOffice 25.2 or later, with Python support, is not installed")
    folder = tmp_path_factory.mktemp("Zoe Smith")
    (folder / "worker.py").write_text(WORKER, "utf-8")
    with running_calc(folder, python) as calc:
        (installed,) = folder.rglob("storcap.json")  # read when the extension is first used
        command = {"command": [sys.executable, "-E", str(folder / "worker.py")]}
        installed.write_text(json.dumps(json.loads(installed.read_text("utf-8")) | command))

        def run(broken=""):
            (folder / "broken").write_text(broken)
            calc.open()
            calc.write("Sheet1!A1", [["Secret"]])
            message = calc.press(plan.ACTION)
            assert calc.read("Sheet1!A1:B1") == [["Secret", ""]]
            assert calc.open_files() == list(calc.home.rglob("*.xls*")) == []
            lines = calc.newest_column()
            print(*lines, sep="\n")
            assert message.startswith(lines[-1])
            assert not [line for line in lines if "Zoe" in line or "Secret" in line]
            return lines

        yield run


def titles(lines, verdict):
    found = [line[6:].removeprefix("Button: ") for line in lines if line.startswith(verdict)]
    return [line.partition(":")[0] for line in found]


def test_a_python_that_does_not_start(self_test):
    """First, since a worker that has started stays."""
    lines = self_test("python")
    assert lines[1].startswith("LibreOffice 2")
    assert (titles(lines, "FAIL"), titles(lines, "SKIP")) == (["Python starts"], ["The rest"])
    assert "No module named scipy" in lines[3]


def test_everything_passes(self_test):
    lines, buttons = self_test(), plan.other_buttons()
    assert titles(lines, "FAIL") + titles(lines, "NOTE") + titles(lines, "SKIP") == []
    assert len(titles(lines, "PASS")) == 15 + len(buttons)


def test_each_broken_part_fails_its_own_lines(self_test):
    failed = titles(self_test("STORCAP_DEMAND STORCAP_STUDY report"), "FAIL")
    assert failed == [
        "70,000 rows come back",
        "The new workbook shows its answer",
        "The answer follows an edit",
        "A row under the items counts",
        "Manager report",
        "Are we on plan?",
        "Open an export",
    ]
