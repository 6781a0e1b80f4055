"""Every file that StorCap builds: current, portable, and clean under two independent checkers."""

import functools
import re
import shutil
import sys
import zipfile

import openpyxl
import pytest
from openxml_audit import OpenXmlValidator
from pyopenvba import ExcelFile
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_office_file

from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS, DATA_SHEETS
from storcap_xl.templates import BUILDERS
from storcap_xl.templates.data_sheets import COMPANIONS
from storcap_xl.templates.package import repacked
from storcap_xl.templates.settings_sheet import sheet_settings
from tests.conftest import ROOT

SHIPPED = {kind: ROOT / "workbooks" / f"{kind}.xlsm" for kind in BUILDERS}


@functools.cache
def loaded(kind):
    return openpyxl.load_workbook(SHIPPED[kind])


def content(path):
    with zipfile.ZipFile(path) as package, ExcelFile(path) as book:
        parts = {
            name: package.read(name).replace(b"\r\n", b"\n")  # the same line end, to XML
            for name in package.namelist()
            if not name.endswith(".bin")
        }
        return parts | {name: code.encode() for name, code in book.vba_modules().items()}


def lint(path):
    found = []
    differs_on_a_mac = any(b"#If " in part for part in content(path).values())
    for mac in {False, differs_on_a_mac}:
        system = ConditionalCompilationEnvironment(
            compiler_constants={"Mac": mac, "VBA7": True, "Win64": not mac}
        )
        for module, notes in analyze_office_file(path, conditional_compilation=system).items():
            found += [
                f"{module}: {note.code}: {note.message}"
                for note in notes
                if note.severity.value == "error"
            ]
    # The linter knows only Windows' VBA, which lacks this one function.
    return [fault for fault in found if "'AppleScriptTask'" not in fault]


def audit(path):
    return [str(error) for error in OpenXmlValidator().validate(path).errors]


@pytest.mark.parametrize("kind", BUILDERS)
def test_shipped_templates_keep_up_with_their_builder(storcap, tmp_path, kind):
    assert storcap("new", kind, tmp_path / "new.xlsm").code == 0
    shipped, built = content(SHIPPED[kind]), content(tmp_path / "new.xlsm")
    stale = [part for part in built | shipped if built.get(part) != shipped.get(part)]
    assert stale == [], "run: python -m tests.regenerate"
    assert "may hold your data" in storcap("new", kind, tmp_path / "new.xlsm").err


@pytest.mark.parametrize("kind", BUILDERS)
def test_a_template_is_portable_and_clean(kind):
    everything = b" ".join(content(SHIPPED[kind]).values()).lower()
    for trace in ("xlwings", "xlpy", "externallink", "file:", str(ROOT), sys.executable):
        assert trace.lower().encode() not in everything
    assert lint(SHIPPED[kind]) + audit(SHIPPED[kind]) == []


def test_the_add_in_and_the_reports_are_clean(storcap, tmp_path):
    storcap("install", "--out", tmp_path)
    storcap("demo", "--out", tmp_path)
    assert lint(tmp_path / "storcap.xlam") == []
    checked = {path.name: audit(path) for path in tmp_path.glob("*.xl*")}
    assert {"storcap.xlam", "items-report.xlsx"} <= set(checked)
    assert not any(checked.values()), checked


def test_each_checker_fails_on_a_planted_fault(tmp_path):
    path = shutil.copy(SHIPPED["paper"], tmp_path / "planted.xlsm")
    with ExcelFile(path) as book:
        book.set_module(
            "StorCapForward",
            book.get_module("StorCapForward").replace('Press "size"', 'Pres "size"'),
        )
        book.save()
    assert "Pres" in lint(path)[0]
    path.write_bytes(
        repacked(
            path.read_bytes(), {"xl/worksheets/sheet2.xml": ("<sheetData>", "<sheetData><pallet/>")}
        )
    )
    assert "pallet" in audit(path)[0]


@pytest.mark.parametrize("kind", DATA_SHEETS)
def test_each_setting_is_named_validated_and_explained(kind):
    book = loaded(kind)
    sheet = book["Settings"]
    for key, setting in sheet_settings(kind).items():
        if kind not in setting.sheets:
            continue
        cell = sheet[book.defined_names[key].value.split("!")[1].replace("$", "")]
        assert (cell.offset(0, -1).value, cell.offset(0, 1).value) == (setting.label, setting.help)
        assert any(cell.coordinate in rule.sqref for rule in sheet.data_validations.dataValidation)


@pytest.mark.parametrize("kind", DATA_SHEETS)
def test_a_new_workbook_opens_on_little(kind):
    book = loaded(kind)
    assert len([sheet for sheet in book if sheet.sheet_state == "visible"]) <= 7
    sheet, names = book["Settings"], book.defined_names
    rows = {key: int(names[key].value.rpartition("$")[2]) for key in sheet_settings(kind)}
    assert [key for key, row in rows.items() if not sheet.row_dimensions[row].hidden] == [
        *("own_cost", "lease_cost", "shortage", "cost_period", "currency", "growth", "existing"),
        *("build_cost", "project_cost", "build_time", "interest", "life"),
    ]
    assert sheet.cell(rows["cost_period"], 2).value == "year"


@pytest.mark.parametrize("kind", DATA_SHEETS)
def test_no_row_folds_above_a_button(kind):
    """Calc would leave the button where it is, on top of a label."""
    with zipfile.ZipFile(SHIPPED[kind]) as package:
        buttons = package.read("xl/drawings/vmlDrawing2.vml").decode()
    bottoms = [int(box.split(",")[6]) + 1 for box in re.findall("<x:Anchor>(.*?)<", buttons)]
    rows = loaded(kind)["Settings"].row_dimensions
    assert len(bottoms) == len(COMPANION_SHEETS[kind])
    assert max(bottoms) < min(number for number, row in rows.items() if row.outlineLevel)


@pytest.mark.parametrize("kind", DATA_SHEETS)
def test_calc_without_storcap_does_not_say_ok_beside_a_blank_answer(convert, kind):
    shown = convert(SHIPPED[kind], "csv").read_text("utf-8", "replace").splitlines()
    assert "Install StorCap" in shown[3]
    assert not shown[5].strip(",")


def test_each_optional_sheet_says_what_it_is_for():
    with zipfile.ZipFile(ROOT / "workbooks/history.xlsm") as package:
        drawn = b"".join(package.read(part) for part in package.namelist() if "drawings/" in part)
    assert [tip for _, tip in COMPANIONS.values() if tip.encode() not in drawn] == []


@pytest.mark.parametrize("name", ["items.xlsm", "history.xlsm", "quick.xlsx"])
def test_no_chart_leaves_excel_to_choose_where_it_starts(name):
    """Excel would start at 0 wherever the least value is under 5/6 of the greatest."""
    with zipfile.ZipFile(ROOT / "workbooks" / name) as package:
        charts = [package.read(part) for part in package.namelist() if "charts/chart" in part]
    axes = re.findall(rb"<c:valAx>.*?</c:valAx>", b"".join(charts))
    fixed = [axis for axis in axes if b'<c:axPos val="b"/>' in axis or name != "quick.xlsx"]
    assert fixed
    assert all(b"<c:min " in axis and b"<c:max " in axis for axis in fixed)
