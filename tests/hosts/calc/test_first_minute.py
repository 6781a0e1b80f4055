"""From an export to a report in a real Calc, through its own button, dialogs and drop-downs."""

import shutil
import sys

import openpyxl
import pytest

from storcap_xl import study_history
from tests.conftest import ROOT, missing
from tests.hosts.calc.office import running_calc, uno_python
from tests.hosts.calc.test_in_calc import XLSM, opened, with_own_costs

MOVEMENTS = ROOT / "workbooks/movements.csv"


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    python = uno_python()
    if python is None or sys.platform != "linux":
        missing("LibreOffice 25.2 or later on Linux, which can draw dialogs in memory, is needed")
    with running_calc(tmp_path_factory.mktemp("dialogs"), python, with_dialogs=True) as running:
        yield running


def totals(calc):
    return [row[0] for row in calc.read("Mapping!G3:G5")]


def test_a_file_with_questions_leads_to_the_answer_and_a_report(calc, tmp_path):
    with_own_costs(calc, tmp_path, "history")
    calc.write("units_per_pallet", [[120]])
    calc.click_and_reply("Open an export", [MOVEMENTS])
    assert calc.adapter("active_sheet") == "Mapping"
    assert calc.shown("Answer!A4").endswith("with the drop-down in cell E8.")
    assert "Which way does stock move under 'Movement type' for 'ZP'?" in calc.shown("Mapping!A2")
    assert calc.drop_down("Mapping!E8")[:2] == ["type 'ZP' = in", "type 'ZP' = ignore"]
    calc.write("Mapping!E8", [calc.drop_down("Mapping!E8")[:1]])
    assert calc.read("Mapping!B8:B9") == [["ZP"], ["Box of 12"]]
    calc.write("Mapping!E9", [calc.drop_down("Mapping!E9")[:1]])

    assert "cell E6" in calc.shown("Answer!A4")
    calc.write("Mapping!E6", [["3000"]])

    mapping = ROOT / "workbooks/movements_mapping.csv"
    costs = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05, "cost_period": "year"}
    study = study_history(MOVEMENTS, mapping=mapping, **costs)
    assert totals(calc) == [total.pallets for total in study.data.reading.totals.values()]
    assert totals(calc)[1] == 31
    assert calc.shown("Answer!A6") == study.answer()[0]
    calc.save(tmp_path / "saved.xlsm", XLSM)
    assert study_history(tmp_path / "saved.xlsm").answer() == study.answer()
    calc.click("Manager report")
    report = tmp_path / "my history é report.xlsx"
    assert str(report) in calc.open_files()
    first_page = " ".join(
        str(row[0]) for row in openpyxl.load_workbook(report).worksheets[0].values
    )
    assert f"{study.positions} pallet positions" in first_page
    assert "From movements.csv. " in first_page


def test_the_pallets_question_and_the_known_stock_lead_to_the_answer(calc, tmp_path):
    with_own_costs(calc, tmp_path, "history")
    export = tmp_path / "moves.csv"
    export.write_text("Date,Item,Quantity\n2026-03-01,a,4000\n2026-03-02,a,-564\n")
    calc.click_and_reply("Open an export", [export])
    assert "the quantities pallets?" in calc.shown("Mapping!A2")
    calc.write("Mapping!E8", [calc.drop_down("Mapping!E8")[:1]])
    assert "StorCap reads 3,436 pallets on 2026-03-02" in calc.shown("Mapping!A2")
    assert calc.shown("Answer!A4").endswith("in cell E6 of the Mapping sheet.")
    calc.type("Mapping!E6", "3436")
    assert calc.read("Mapping!E6") == [["3436"]]
    assert (calc.shown("Answer!A4"), totals(calc)) == ("OK", [4000, 4000, 3436])
    assert "4,000 pallet positions" in calc.shown("Answer!A6")
    calc.save(tmp_path / "saved.xlsm", XLSM)
    assert study_history(tmp_path / "saved.xlsm").answer()[0] == calc.shown("Answer!A6")
    calc.click_and_reply("Open an export", [export, "yes"])
    assert calc.read("Mapping!E6:E8") == [[""], ["Your choice"], ["setting 'Units per pallet' = 1"]]
    assert calc.adapter("active_sheet") == "Mapping"


def test_a_later_export_goes_below_the_planners_notes_and_filter(calc, tmp_path):
    with_own_costs(calc, tmp_path, "history")
    old, new = tmp_path / "q1.csv", tmp_path / "=q2.csv"
    old.write_text("Date,Pallets,Item\n2026-03-29,400,007\n2026-03-30,-56,007\n2026-03-31,9,007\n")
    new.write_text("Item;Date;Pallets\n007;31.03.2026;9\n007;01.04.2026;600\n007;02.04.2026;-3\n")
    calc.click_and_reply("Open an export", [old])
    calc.type("Mapping!E6", "353")
    calc.enter("History!E2", '="see "&C2')
    calc.filter("History!A1:C4", 0)
    calc.click_and_reply("Open an export", [new, "yes"])
    assert (calc.shown("Answer!A4"), totals(calc)) == ("OK", [400, 953, 950])
    assert calc.formulas("History!E2") == [['="see "&C2']]
    assert calc.visible_cells("History!A1:A10") == 9
    assert calc.read("History!A6:B6") == [["► Added:", "=q2.csv"]]
    assert calc.read("Mapping!E6") == [["353 on 2026-03-31"]]
    calc.type("Mapping!E6", "950")
    assert calc.read("Mapping!E6") == [["950"]]
    calc.clear("History!E2")
    calc.save(tmp_path / "saved.xlsm", XLSM)
    study = study_history(tmp_path / "saved.xlsm")
    assert study.answer()[0] == calc.shown("Answer!A6")
    assert "q1.csv and =q2.csv" in study.data.source


def test_the_planners_data_is_replaced_only_after_a_yes(calc, tmp_path):
    opened(calc, tmp_path, "history")
    calc.write("History!B2", [[1]])
    export = shutil.copy(ROOT / "tests/cases/in_and_out_sheets.xlsx", tmp_path / "zäh é.xlsx")
    calc.click_and_reply("Open an export", [export, "no"])
    assert calc.read("History!A1:B2") == [
        ["Date (stock in pallets)", "Still water"],
        ["2024-01-05", 1],
    ]
    calc.click_and_reply("Open an export", [export, "yes"])
    calc.write("Mapping!E8", [calc.drop_down("Mapping!E8")[:1]])
    calc.write("Mapping!E9", [calc.drop_down("Mapping!E9")[:1]])  # that they are pallets
    assert totals(calc)[1] == 54
