"""The built add-in and the templates' VBA, as far as they need no Windows. tests/windows runs them."""

import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from oletools.olevba import VBA_Parser

from storcap_xl.hosts.excel.addin import build_addin, stored_command
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.hosts.excel.vba_runner import Excel, modules
from tests.windows_xlwings import error_cell

TEMPLATE = ROOT / "workbooks/items.xlsm"
PYTHON = "C:\\Users\\Zoë O'Neil & 창고\\" + "a long folder name\\" * 6 + "python.exe"


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "storcap.xlam"
    path.write_bytes(build_addin(replace(Stamp.here(), python=PYTHON)))
    return path


def test_a_template_without_the_add_in_says_how_to_install_it():
    excel = Excel(TEMPLATE)
    assert excel.evaluate("STORCAP_RAN1(5)") == error_cell(2029)
    assert "storcap install" in excel.evaluate('STORCAP_CHECK("RAN1", 5)')
    assert "storcap install" in excel.click("SizeWarehouse")


def test_a_templates_buttons_name_its_macros():
    drawing = zipfile.ZipFile(TEMPLATE).read("xl/drawings/vmlDrawing1.vml").decode()
    assert re.findall(r"FmlaMacro>\[0\]!(\w+)", drawing) == [
        "OpenExport",
        "ManagerReport",
        "AreWeOnPlan",
        "SizeWarehouse",
    ]


def stored_code(path):
    return "\n".join(code for *_, code in VBA_Parser(str(path)).extract_macros())


def test_the_interpreter_is_fixed_and_nothing_is_read_from_a_workbook(addin):
    excel = Excel(TEMPLATE, addin)
    assert excel.evaluate('GetConfig("INTERPRETER_WIN", "")', "addin") == PYTHON
    assert excel.evaluate("XLPyCommand()", "addin") == stored_command(addin)
    assert stored_command(addin).startswith(f'"{PYTHON}" -E -P -m storcap_xl.')
    code = stored_code(addin)
    assert f"xlwings64-{Stamp.here().xlwings}.dll" in code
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


def test_a_mac_compiles_nothing_that_only_windows_has(addin):
    # Its constant is 1, so that "Not Mac" is -2, and true.
    assert not re.search(r"(?im)^ *#(Else)?If\b.*\bNot\b", stored_code(addin))
    on_mac, on_windows = ("".join(modules(addin, mac).values()) for mac in (True, False))
    for part in ("ArgumentDescriptions:=", "IsAddin"):
        assert (part in on_mac, part in on_windows) == (False, True)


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
