"""The built add-in and the templates' VBA, as near to Excel as Linux allows."""

import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
import xlwings as xw
from oletools.olevba import VBA_Parser

from storcap_xl.hosts.excel.addin import build_addin, shell_word
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.hosts.excel.vba_runner import excel, to_python
from tests.hosts.test_adapters import excel_with
from tests.windows_xlwings import error_cell

TEMPLATE = ROOT / "workbooks/items.xlsm"
PYTHON = "C:\\Users\\Zoë O'Neil & 창고\\" + "a long folder name\\" * 6 + "python.exe"


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "storcap.xlam"
    path.write_bytes(build_addin(replace(Stamp.here(), python=PYTHON)))
    return path


@pytest.fixture(scope="module", params=["directly", "through a template"])
def app(request, addin):
    app = excel(
        ROOT / "workbooks/paper.xlsm", addin, TEMPLATE if request.param != "directly" else None
    )
    for cell, value in {"L1": "max", "L2": 100, "L3": 10, "M2": "=1/0"}.items():
        app.sheet(1).set_value(cell, value)
    return app


def result(app, expression):
    app.add_module(f"Function Probe()\nProbe = {expression}\nEnd Function", name="Probing")
    return to_python(app.interpreter.run("Probe", []))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('STORCAP_RAN(Range("L1:L4"), 1, 1, 0.05, "pallets")', 101),
        ('STORCAP_RAN(Range("L:L"), 1, 1, 0.05, "pallets")', 101),
        ('STORCAP_RAN1(Range("L2"))', 85),
        ('STORCAP_RAN1(Range("L2"), Range("L9"))', 85),
        ('STORCAP_CN(Range("L2:L3"), 1, 1, 0.05, 2, , "pallets")', 105),
        ("STORCAP_DEMAND(2, 30, 0.5)", ((20,), (10,))),
        ("STORCAP_EOQ(50, 1)", (0, 10)),
        ("STORCAP_RAN1(STORCAP_EOQ(STORCAP_DEMAND(1, 50, 0.5), 1), 0.5)", 5),
        ('STORCAP_RAN(Range("L2"), 1, Range("L9"), 0.05)', error_cell(2015)),
        ('STORCAP_RAN(Range("L2"), 1, Range("M2"), 0.05)', error_cell(2015)),
        ('STORCAP_RAN1(Range("L2,L3"))', error_cell(2015)),
        ('STORCAP_RAN(Range("L2"), 1, 1, 0.95)', error_cell(2036)),
        ('STORCAP_CHECK("RAN", Range("L1:L3"), 1, 1, 0.05)', "OK"),
        ('STORCAP_CHECK("RAN", Range("L1:L3"), 1, , 0.05)', "lambda2 is blank. Enter a number"),
        ('STORCAP_CHECK("DEMAND")', "n is blank. Enter a number"),
    ],
)
def test_stored_vba_reaches_python_and_back(app, expression, expected):
    assert result(app, expression) == expected


def test_a_whole_column_is_cut_to_the_used_rows(app):
    result(app, 'STORCAP_RAN1(Range("L:L"))')
    assert len(app.server.received[0]) < 100


def test_when_python_cannot_start(app, monkeypatch):
    monkeypatch.setattr(app.server, "broken", True, raising=False)
    assert result(app, "STORCAP_RAN1(5)") == error_cell(2042)
    assert "storcap doctor" in result(app, 'STORCAP_CHECK("RAN1", 5)')


def test_a_template_without_the_add_in_says_how_to_install_it():
    app = excel(TEMPLATE, template=TEMPLATE)
    assert result(app, "STORCAP_RAN1(5)") == error_cell(2029)
    assert "storcap install" in result(app, 'STORCAP_CHECK("RAN1", 5)')
    app.run("SizeWarehouse")
    assert "storcap install" in str(app.dialogs)


def test_a_templates_button_reaches_the_workbook_through_the_add_in(addin, monkeypatch):
    app, stand_in = excel(TEMPLATE, addin, TEMPLATE), excel_with(TEMPLATE)
    monkeypatch.setattr(xw.Book, "caller", lambda: SimpleNamespace(app=stand_in))
    drawing = zipfile.ZipFile(TEMPLATE).read("xl/drawings/vmlDrawing1.vml").decode()
    assert re.findall(r"FmlaMacro>\[0\]!(\w+)", drawing) == ["SizeWarehouse", "ManagerReport"]
    app.run("SizeWarehouse")
    sheets = stand_in.books["items.xlsm"].sheets
    assert (sheets["Results"]._cells[1, 1][:4], app.dialogs) == ("Own ", [])
    sheets["Items"]._cells[2, 2] = "lots"
    app.run("SizeWarehouse")
    assert "Demand in B2 is 'lots'" in str(app.dialogs)


def stored_code(path):
    return "\n".join(code for *_, code in VBA_Parser(str(path)).extract_macros())


def test_the_interpreter_is_fixed_and_nothing_is_read_from_a_workbook(addin):
    app = excel(TEMPLATE, addin)
    assert app.evaluate('GetConfig("INTERPRETER_WIN", "")') == PYTHON
    assert app.evaluate("XLPyCommand()").startswith(
        f'"{PYTHON}" -E -P -c "import xlwings; xlwings.serve('
    )
    code = stored_code(addin)
    assert f"xlwings64-{xw.__version__}.dll" in code
    assert "BSD 3-clause" in code
    assert not re.search(r"\.conf\b|\bPYTHONPATH|FullName|\bOpen .* For |Environ", code)
    assert set(re.findall(r"ActiveWorkbook(\.\w+| Is)", code)) == {" Is", ".Name"}
    assert max(map(len, code.splitlines())) < 1024


def test_a_module_beside_the_workbook_is_not_imported(tmp_path):
    (tmp_path / "xlwings.py").write_text("raise SystemExit(7)")
    codes = [
        subprocess.run([sys.executable, *flags, "-c", "import xlwings"], cwd=tmp_path).returncode
        for flags in ((), PYTHON_FLAGS)
    ]
    assert codes == [7, 0]


@pytest.mark.skipif(sys.platform == "win32", reason="needs bash")
def test_the_mac_command_keeps_names_as_text(addin):
    app, name = excel(TEMPLATE, addin), "a|b $HOME 'é一.xlsm"
    fields = app.run("MacParameters", "size", app.run("HexOf", name)).split("|")
    assert len(fields) == 6
    assert fields[2].endswith(f"('size','x{name.encode('utf-16-be').hex().upper()}')")
    assert fields[1] == f"{shell_word(PYTHON)} -E -P"
    assert (
        subprocess.check_output(
            ["bash", "--posix", "-c", f"printf %s {shell_word(PYTHON)}"]
        ).decode()
        == PYTHON
    )


def test_wizard_help_and_ribbon(addin):
    code = stored_code(addin)
    for function in FUNCTIONS.values():
        assert f"Macro:=\"'storcap.xlam'!{function.name}\"" in code
        assert all(argument.help.replace('"', '""') in code for argument in function.arguments)
    buttons = ElementTree.fromstring(
        zipfile.ZipFile(addin).read("customUI/customUI14.xml")
    ).findall(".//{*}button")
    assert {"New workbook", "Size warehouse", "Manager report", "Help"} <= {
        b.get("label") for b in buttons
    }
    assert all(f"Sub {button.get('onAction')}(control" in code for button in buttons)
