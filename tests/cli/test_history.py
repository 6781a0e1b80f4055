import openpyxl
import pytest

from storcap_xl import samples
from tests.conftest import ROOT

COSTS = ("--own-cost", 1, "--lease-cost", 2, "--shortage", 0.05)


def check(result, report, periods, mean, peak, ran, full, paper, past_short):
    policies, backtest = result["policies"], result["backtest"]
    assert (result["periods"], result["peak_stock"]) == (periods, peak)
    assert (policies["RAN"]["capacity"], policies["FULL"]["capacity"]) == (ran, full)
    assert (result["mean_stock"], result["paper"]["capacity"]) == pytest.approx(
        (mean, paper), abs=0.05
    )
    assert backtest["past"]["short_share"] == pytest.approx(past_short)
    assert backtest["ahead"]["short_share"] <= 0.075
    assert backtest["ahead"]["extra_space"] <= 0.2
    book = openpyxl.load_workbook(report)
    assert f"plan for {result['ahead']['capacity']:,} pallet" in book["Summary"]["A3"].value.lower()
    assert book.sheetnames[0] == "Summary"
    overflows = [row for row in book["Stock and backtest"].values if isinstance(row[1], str)][2:]
    assert sum(row[2] for row in overflows) == 4
    assert max(row[3] for row in overflows) == peak - ran


def test_wepa(storcap, tmp_path):
    report = tmp_path / "wepa.xlsx"
    result = storcap(
        "history",
        samples.WEPA_MOVES,
        "--opening",
        samples.WEPA_OPENING,
        *COSTS,
        "--json",
        "--report",
        report,
    )
    check(result.json(), report, 88, 15_305.4, 19_271, 17_905, 68_785, 39_238.9, 0.2)


def test_nc_abc(storcap, shared_data, tmp_path):
    columns = ("--column", "item=NC Code", "--column", "units_per_pallet=Cases Per Pallet")
    command, report = (
        ("history", shared_data / "ncabc_weekly.csv", *columns, *COSTS),
        tmp_path / "nc.xlsx",
    )
    result = storcap(*command, "--json", "--report", report).json()
    assert [one["item"] for one in result["skipped"]] == ["20377"]
    assert "item 20377" in result["reading"]["notes"][0]
    check(result, report, 99, 10_345.0, 12_540, 12_024, 27_055, 14_391.9, 0.4)
    book = openpyxl.load_workbook(report)
    assert book["Summary"]["A3"].value.startswith("As of November 2023, plan for")
    assert book["Items"]["A4"].value == "00009"


def test_a_history_too_short_to_look_ahead_says_so(storcap, tmp_path):
    (tmp_path / "a.csv").write_text("day (stock in pallets),a\n1,5\n2,7\n")
    result = storcap(
        "history", tmp_path / "a.csv", *COSTS, "--json", "--report", tmp_path / "a.xlsx"
    ).json()
    assert (result["ahead"], result["backtest"], result["policies"]["RAN"]["capacity"]) == (
        None,
        None,
        7,
    )
    assert "The coming stock is taken to be like the past" in result["premises"][-1]


def test_a_template_brings_its_settings_and_options_override_them(storcap):
    template = ROOT / "workbooks/history.xlsm"
    own = storcap("history", template, "--json").json()
    further = storcap("history", template, "--json", "--ahead", "2y").json()
    assert own["ahead"]["periods"] == 52
    assert further["ahead"]["periods"] == 104
    assert further["ahead"]["capacity"] > own["ahead"]["capacity"]
    assert "Use: storcap history" in storcap("size", template).err
    assert "no stock to size" in storcap("size", ROOT / "workbooks/paper.xlsm").err
