"""The plan in a report's file: what it survives, what is refused, and the button that reads it."""

import shutil

import openpyxl
import pytest

from storcap_xl import FileError, macros, samples, study_history, study_items, write_report
from storcap_xl.inputs.signed_plan import PLAN_FORMAT, PLAN_SHEET, read_plan
from tests.conftest import ROOT
from tests.study.test_signed import A_QUARTER_ON, SIGNED, SIGNING, since, weekly, zoned
from tests.templates.planner import Planner

RELEASED = ROOT / "tests/released"
SAVED = RELEASED / "plan-1-report.xlsx"  # of weekly(SIGNING), under SIGNED
FLAGS = [f"--{key.replace('_', '-')}={value}" for key, value in SIGNED.items()]


@pytest.fixture
def later(tmp_path):
    weekly(A_QUARTER_ON, rise=120).to_csv(tmp_path / "stock.csv", index=False)
    return tmp_path / "stock.csv"


def test_every_plan_format_has_a_saved_report():
    saved = {int(path.name.split("-")[1]) for path in RELEASED.glob("plan-*")}
    assert saved == set(range(1, PLAN_FORMAT + 1))


def test_today_is_held_against_a_report_of_plan_format_1(storcap, later):
    found = storcap("history", later, *FLAGS, "--signed", SAVED, "--json").json()["since_signed"]
    expected = {
        "signed_on": "2027-01-02",
        "planned_peak": pytest.approx(1106 * 1.05**0.25, abs=0.01),
        "peak": 1251,
        "trigger": 1238,  # 1,300 positions, less a year's growth of 5%
        "trigger_passed": True,
        "run_out_then": "2027-06",
        "run_out": "2025-03",
        "changed_settings": [],
    }
    assert {key: found[key] for key in expected} == expected


def test_the_new_report_opens_with_the_comparison_and_keeps_the_signed_one(
    storcap, later, tmp_path
):
    signed = shutil.copy(SAVED, tmp_path / "signed.xlsx")
    command = "history", later, *FLAGS, "--signed", signed, "--report"
    assert "would overwrite the input" in storcap(*command, signed, "--replace").err
    with pytest.raises(FileError, match="would overwrite the signed one"):
        write_report(study_history(later, signed=signed, **SIGNED), signed, replace=True)
    assert signed.read_bytes() == SAVED.read_bytes()
    said = storcap(*command, tmp_path / "new.xlsx").out
    book = openpyxl.load_workbook(tmp_path / "new.xlsx")
    for opening in (said, book["Summary"]["A3"].value):
        assert opening.startswith("As of May 2024, the trigger is passed, so order")
    assert "Present cost" not in str(list(book["Summary"].values))
    assert "Present cost" in str(list(book["Extend or lease"].values))
    assert sum(sheet.sheet_state == "visible" for sheet in book) <= 10
    assert book[PLAN_SHEET].sheet_state == "hidden"
    assert read_plan(tmp_path / "new.xlsx").zones[""].course.start == "2024-06"


def test_the_plan_and_its_texts_survive_being_saved_again_in_calc(convert, tmp_path):
    zones = '=1+1 _x0041_ "창고"', "#N/A' & <b>"
    study = study_history(zoned(weekly(SIGNING), zones), **SIGNED)
    write_report(study, tmp_path / "signed.xlsx")
    written = read_plan(tmp_path / "signed.xlsx").zones
    assert tuple(written) == zones
    assert read_plan(convert(tmp_path / "signed.xlsx", "xlsx")).zones == written


def test_the_settings_of_zones_and_systems_come_back_as_they_were(tmp_path):
    tables = {"zones": samples.ZONES, "systems": samples.SYSTEMS}
    options = samples.SYSTEM_SETTINGS | tables | {"existing": 3000, "start": "2030-01", "years": 1}
    write_report(study_items(samples.ZONED_ITEMS, **options), tmp_path / "signed.xlsx")
    found = since(study_items(samples.ZONED_ITEMS, signed=tmp_path / "signed.xlsx", **options))
    assert [zone["changed_settings"] for zone in found["zones"]] == [[], []]


def edit_a_figure(book):
    book[PLAN_SHEET]["B3"] = book[PLAN_SHEET]["B3"].value.replace("1300", "1400")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (edit_a_figure, "is damaged or has been edited"),
        (lambda book: book[PLAN_SHEET].delete_rows(5), "is damaged or has been edited"),
        (lambda book: book[PLAN_SHEET].delete_cols(1, 2), "is damaged or has been edited"),
        (lambda book: book[PLAN_SHEET].cell(1, 2, PLAN_FORMAT + 1), "Upgrade StorCap"),
        (lambda book: book.remove(book[PLAN_SHEET]), "it is from an older StorCap"),
    ],
)
def test_a_changed_plan_is_refused(storcap, later, tmp_path, change, message):
    book = openpyxl.load_workbook(SAVED)
    change(book)
    book.save(tmp_path / "signed.xlsx")
    result = storcap("history", later, *FLAGS, "--signed", tmp_path / "signed.xlsx")
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_a_file_that_is_no_report_is_refused(later, tmp_path):
    (tmp_path / "cut.xlsx").write_bytes(SAVED.read_bytes()[:5000])
    for path, message in {
        later: "stock.csv has no plan in it",
        RELEASED / "format-3-history.xlsm": "and not a workbook or an export",
        tmp_path / "cut.xlsx": "damaged",
        tmp_path / "lost.xlsx": "does not exist",
        tmp_path: "is a folder",
    }.items():
        with pytest.raises(FileError, match=message):
            read_plan(path)


def test_the_button_asks_for_the_signed_report_and_opens_a_new_one(tmp_path):
    planner, stock = Planner("history", **SIGNED), weekly(A_QUARTER_ON, rise=120)
    planner.saved_in = str(tmp_path)
    planner.sheets["History"] = [list(stock), *stock.values.tolist()]
    assert (macros.press("signed", planner), planner.opened) == ("", [])  # cancelled
    planner.files = [str(SAVED)] * 2
    assert macros.press("signed", planner).startswith("Choose one file")
    planner.files = [str(SAVED)]
    assert macros.press("signed", planner) == ""
    assert planner.opened == [str(tmp_path / "plan review.xlsx")]
    assert planner.picker_started_in == str(tmp_path)
    first_page = openpyxl.load_workbook(planner.opened[0])["Summary"]
    assert first_page["A1"].value == "Are we on plan?"
    assert "the trigger is passed" in first_page["A3"].value
    planner.set(existing=None)
    assert "set 'Existing positions'" in macros.press("signed", planner)
