"""The report of a later quarter: one advice on leasing, and the earlier plan kept."""

import datetime as dt
import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from storcap_xl import report, study_history, study_items, write_report
from storcap_xl.inputs.signed_plan import read_plan
from storcap_xl.study.sections.extend_or_lease import ExtendOrLease
from storcap_xl.study.sections.months import Months
from tests.conftest import ROOT
from tests.report.test_signed_plan import FLAGS
from tests.study.said import section
from tests.study.test_signed import SIGNED, SIGNING, weekly

EXPORTS = [ROOT / f"workbooks/stock_{name}.csv" for name in ("to_september", "next_quarter")]
WALK = {"own_cost": 25, "lease_cost": 180, "shortage": 0.05, "cost_period": "year", "growth": 0.04}


def walk(existing):
    held = {"held_stock": "Quarantine"}
    return study_history(EXPORTS, columns=held, existing=existing, build_time=12, **WALK)


def said(study, kind):
    return " ".join(section(study, kind).sentences())


def test_the_first_page_and_the_months_give_one_reserve(tmp_path):
    study = walk(1400)
    table = section(study, Months).tables()[0]
    reserves = table.column("Positions to reserve")
    assert min(table.column("Chance of overflow")) > 0.05
    assert reserves == pytest.approx([high - 1400 for high in table.column("High")], abs=1)
    cost = f"{sum(reserves) * 180 / 12:,.0f}"
    assert (
        f"broken from June 2027 to December 2027. Reserve up to {max(reserves):.0f} positions outside "
        f"from January 2027 to December 2027. Booked ahead they cost {cost}, "
    ) in said(study, ExtendOrLease)
    assert f"it costs {cost} whether" in said(study, Months)

    write_report(study, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert "Stock and backtest" not in book.sheetnames
    assert "The plan by month" in str(list(book["Months"].values))


def forecast(zones=None, **options):
    table = pd.read_csv(ROOT / "workbooks/forecast.csv")
    if zones:
        table = pd.concat([table.assign(Temperature=zone) for zone in zones])
    return study_items(table, cover=30, **WALK, **options)


@pytest.mark.parametrize(
    "make",
    [
        lambda: walk(1400),
        lambda: forecast(existing=450, build_time=8),
        lambda: forecast(["frozen", "ambient"], existing=900, build_time=8),
    ],
    ids=["history", "forecast", "zones"],
)
def test_the_payments_alone_have_a_years_costs_and_the_months_say_what_to_book(make):
    tables = {title: list(table) for title, table in make().tables().items()}
    months = [columns for title, columns in tables.items() if "The plan by month" in title]
    assert months
    assert any("What do we pay" in title for title in tables)
    years = [columns for title, columns in tables.items() if "year by year" in title.lower()]
    assert years
    assert "cost" not in str(years)
    for columns in months:
        assert {"Expected overflow", "Positions to reserve"} <= set(columns)


def test_the_months_of_a_new_building_share_out_its_own_overflow():
    study = forecast()
    by_month = study.table("The plan by month")["Expected overflow"]
    assert by_month.mean() == pytest.approx(study.zone.plan.by_year[0].expected_overflow)


def test_a_reserve_that_the_plan_does_not_need_is_nowhere_advised():
    study = walk(1500)
    for kind in (ExtendOrLease, Months):
        assert re.search("The plan needs nothing reserved .* you could book", said(study, kind))
    table = section(study, Months).tables()[0]
    assert any(table.column("Optional reserve"))
    assert "Positions to reserve" not in table.columns


def written_earlier(monkeypatch, path, **settings):
    real = report.plan_of
    with monkeypatch.context() as patch:
        patch.setattr(report, "plan_of", lambda *a: replace(real(*a), signed_on="2024-03-01"))
        write_report(study_history(weekly(SIGNING), **SIGNED | settings), path)
    return path.read_bytes()


def test_a_plan_of_an_earlier_day_is_kept_and_one_of_today_is_not(storcap, tmp_path, monkeypatch):
    path, kept = tmp_path / "report.xlsx", tmp_path / "report 2024-03-01 (2).xlsx"
    earlier = written_earlier(monkeypatch, path)
    path.chmod(0o600)
    (tmp_path / "report 2024-03-01.xlsx").write_text("mine")
    weekly(SIGNING).to_csv(tmp_path / "stock.csv", index=False)
    command = "history", tmp_path / "stock.csv", *FLAGS, "--report", path, "--json"
    result = storcap(*command)
    assert result.json()["decision"]
    assert f"The earlier report is kept as {kept}," in result.err
    assert (kept.read_bytes(), kept.stat().st_mode) == (earlier, path.stat().st_mode)
    assert read_plan(path).signed_on == dt.date.today().isoformat()
    assert "kept" not in storcap(*command).err
    assert len(list(tmp_path.glob("*.xlsx"))) == 3


@pytest.mark.parametrize(("settings", "told_to"), [({}, True), ({"existing": None}, False)])
def test_no_copy_is_kept_under_replace_or_of_a_new_building(
    tmp_path, monkeypatch, settings, told_to
):
    path = tmp_path / "report.xlsx"
    written_earlier(monkeypatch, path, **settings)
    assert write_report(study_history(weekly(SIGNING), **SIGNED), path, told_to) is None
    assert list(tmp_path.glob("*.xlsx")) == [path]
