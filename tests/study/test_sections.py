"""A section is declared once, and every output draws it."""

import re
from types import SimpleNamespace

import openpyxl
import pytest

from storcap_xl import macros
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.study.sections import contents
from storcap_xl.udfs import STORCAP_STUDY
from tests.conftest import ROOT

TEMPLATE = ROOT / "workbooks/items.xlsm"


@pytest.fixture
def spare_room(monkeypatch):
    """The architecture page's example, as one more section in the list."""
    page = (ROOT / "udf_docs/developers/architecture.md").read_text("utf-8")
    example = {}
    exec(re.search(r"(?s)```python\n(.*?)```", page)[1], example)
    monkeypatch.setattr(contents, "OF_ONE_ZONE", [*contents.OF_ONE_ZONE, example["SpareRoom"]])


def text_of(rows):
    return " ".join(str(cell) for row in rows for cell in row if cell not in (None, ""))


@pytest.mark.usefixtures("spare_room")
def test_one_new_section_shows_in_all_five_outputs(storcap, tmp_path):
    result = storcap("size", TEMPLATE, "--json", "--report", tmp_path / "r.xlsx").json()
    book = openpyxl.load_workbook(TEMPLATE, data_only=True)
    cells = {sheet.title: list(sheet.values) for sheet in book}
    written = []
    macros.size_warehouse(
        SimpleNamespace(
            name=lambda: "items.xlsm",
            sheet_names=lambda: list(cells),
            read=cells.get,
            replace=lambda sheet, rows, styles: written.extend(rows),
        )
    )
    # What the shipped workbook's one formula sends.
    layout = [[row[0]] for row in cells["Workings"][11:]]
    live = STORCAP_STUDY(layout, cells["Items"], [row[:2] for row in cells["Settings"]])
    outputs = {
        "terminal": " ".join(storcap("size", TEMPLATE, "--full").out.split()),
        "Results": text_of(written),
        "live": text_of(live),
        "report": text_of(openpyxl.load_workbook(tmp_path / "r.xlsx")["Spare room"].values),
    }
    assert result["spare"] == result["answer"]["positions"] - 986
    for name, text in outputs.items():
        assert f"On a usual day {result['spare']} positions stand empty." in text, name
        assert "Empty positions" in text, name


@pytest.mark.parametrize("kind", DATA_SHEETS)
def test_one_formula_sends_the_data(kind):
    book = openpyxl.load_workbook(ROOT / f"workbooks/{kind}.xlsm")
    cells = [cell.value for sheet in book for row in sheet.iter_rows() for cell in row]
    formulas = [str(getattr(value, "text", value)) for value in cells]
    assert (
        len([formula for formula in formulas if "all_data" in formula and "STORCAP" in formula])
        == 1
    )
    assert book["Answer"].sheet_properties.pageSetUpPr.fitToPage  # so no page break cuts a chart
    assert book["Answer"].page_setup.fitToHeight in (None, 1)
