"""A change that the signed plan counted on counts once, whether or not it has happened."""

import re

import pandas as pd
import pytest

from storcap_xl import InputError, macros, study_history, study_items
from storcap_xl.inputs.signed_plan import read_plan
from tests.study.test_signed import (
    A_QUARTER_ON,
    SIGNED,
    SIGNING,
    held,
    own_positions,
    peak_of,
    run_out_of,
    sign,
    since,
    weekly,
    zoned,
)
from tests.templates.planner import Planner

STOCK = "Stock (pallets)"
RISE = {"demand_change": 0.1}


def times(frame, factor, rows=True):
    return frame.assign(
        **{STOCK: frame[STOCK].mask(frame.Date.notna() & rows, frame[STOCK] * factor)}
    )


def changed(weeks, factor, first_day="2024-03"):
    frame = weekly(weeks)
    return times(frame, factor, frame.Date >= first_day)


@pytest.fixture
def report(tmp_path):
    return sign(study_history(weekly(SIGNING), **SIGNED | RISE), tmp_path)


@pytest.mark.parametrize("today", [RISE, {}])
def test_newer_data_is_asked_about_and_each_offer_answers(storcap, report, tmp_path, today):
    changed(A_QUARTER_ON, 1.1).to_csv(tmp_path / "stock.csv", index=False)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in (SIGNED | today).items()]
    command = "history", tmp_path / "stock.csv", *flags, "--signed", report, "--json"
    asked = storcap(*command)
    assert (asked.code, asked.out) == (2, "")
    assert "counted on the rise of 10% in demand. Has that happened" in asked.err
    offers = re.findall(r"(?m)^  Try: --happened (\S+)$", asked.err)
    assert offers == ["demand-change=2024-03", "demand-change=no"]
    found = [storcap(*command, "--happened", one).json()["since_signed"] for one in offers]
    assert [one["happened"] for one in found] == [["demand_change"], []]


@pytest.mark.parametrize("today", [True, False])
@pytest.mark.parametrize(
    ("change", "weeks", "month"),
    [(0.1, 120, "2024-03"), (-0.2, 73, "2024-03"), (-0.2, 90, "2024-07")],
)
def test_a_change_in_demand_counts_once(tmp_path, change, weeks, month, today):
    report = sign(study_history(weekly(SIGNING), demand_change=change, **SIGNED), tmp_path)
    options = {"happened": f"demand-change={month}", "demand_change": change if today else None}
    found = since(held(report, changed(weeks, 1 + change, month), **options))
    assert found["peak"] == pytest.approx(peak_of(weekly(weeks)) * (1 + change), abs=2)
    assert found["run_out_by_stock"] == found["run_out"]
    assert found["changed_settings"] == []


def test_what_is_still_to_come_or_is_a_further_change_is_added(report):
    now = weekly(A_QUARTER_ON)
    waiting = since(held(report, now, happened={"demand_change": False}, **RISE))
    assert waiting["peak"] == pytest.approx(peak_of(now) * 1.1, abs=1)
    further = held(report, changed(73, 1.1), happened="demand-change", demand_change=0.2)
    assert since(further)["peak"] == pytest.approx(peak_of(now) * 1.1 * 1.2, abs=3)


def with_idle(weeks, cleared_on="9999"):
    frame = weekly(weeks)
    dust = frame[frame.Item == "tea"].assign(Item="dust", **{STOCK: 60})
    return pd.concat([frame, dust[dust.Date < cleared_on]])


def test_cleared_stock_leaves_the_last_twelve_months_and_stays_out_of_the_next_plan(tmp_path):
    report = sign(study_history(with_idle(SIGNING), apply="idle", **SIGNED), tmp_path)
    study = held(report, with_idle(73, "2024-05-10"), apply="idle", happened="idle=yes")
    assert since(study)["peak"] == peak_of(weekly(73))
    assert since(study)["run_out_by_stock"] == str(run_out_of(weekly(73)))
    assert "is not counted again: the lever Idle stock." in study.answer()[-1]
    assert not any("as it was" in premise for premise in study.premises)

    again, later = sign(study, tmp_path), with_idle(75, "2024-05-10")
    assert since(held(again, later))["peak"] == peak_of(weekly(75))
    with pytest.raises(InputError, match="counted on the lever Idle stock"):
        held(again, later, apply="idle")


@pytest.mark.parametrize("start", ["2030-01", "2030-04"])
def test_orders_that_were_cut_are_not_cut_again(tmp_path, start):
    def study(most, **more):
        items = pd.DataFrame({"Item": list("abc"), "Min (pallets)": 100, "Max (pallets)": most})
        return study_items(items, **SIGNED | {"start": start} | more)

    report = sign(study(600, apply="orders=-0.3", start="2030-01"), tmp_path)
    with pytest.raises(InputError, match="Try: --happened orders=yes") as asked:
        study(450, apply="orders=-0.3", signed=report)
    found = since(study(450, apply="orders=-0.3", signed=report, **asked.value.answers[0]))
    assert (found["peak"], found["changed_settings"]) == (study(450).decision.peak, [])


def test_slots_are_asked_about_only_once_the_positions_have_changed(tmp_path):
    def parts(weeks):
        frame = weekly(weeks)
        return frame.assign(**{STOCK: frame[STOCK] + 0.25})

    report = sign(study_history(parts(SIGNING), apply="half-slots", **SIGNED), tmp_path)
    assert since(held(report, parts(73), apply="half-slots"))["happened"] == []
    with pytest.raises(InputError, match="among today's existing positions"):
        held(report, parts(73), apply="half-slots", existing=1302)
    done = held(report, parts(73), apply="half-slots", existing=1302, happened="half-slots=yes")
    assert since(done)["peak"] == peak_of(weekly(73)) + 2


def test_a_zone_s_own_change_is_restated_in_that_zone_alone(tmp_path):
    zones = own_positions().assign(**{"Demand change": [-0.2, None]})
    options = SIGNED | {"existing": None, "zones": zones}
    report = sign(study_history(zoned(weekly(SIGNING)), **options), tmp_path)
    plain = weekly(A_QUARTER_ON)
    now = zoned(times(plain, 0.8, (plain.Date >= "2024-03") & (plain.Item == "tea")))
    study = study_history(now, signed=report, happened="demand-change=yes", **options)
    frozen, ambient = since(study)["zones"]
    assert frozen["peak"] == pytest.approx(0.8 * peak_of(plain[plain.Item == "tea"]), abs=1)
    assert (ambient["peak"], ambient["happened"]) == (peak_of(plain[plain.Item == "rice"]), [])
    assert (frozen["changed_settings"], study.warnings) == ([], [])


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("growth=yes", "has 'growth', which is no change"),
        ("demand-change=maybe", "must be yes, no, or a month from 2024-02 to 2024-05"),
        ("demand-change=2024-06", "a month from 2024-02 to 2024-05"),
    ],
)
def test_an_answer_that_cannot_be_is_refused(report, answer, message):
    with pytest.raises(InputError, match=message):
        held(report, weekly(A_QUARTER_ON), happened=answer)
    with pytest.raises(InputError, match="Add --signed"):
        study_history(weekly(A_QUARTER_ON), happened=answer, **SIGNED)


def test_the_button_asks_whether_and_when(report, tmp_path):
    planner, stock = Planner("history", **SIGNED | RISE), changed(A_QUARTER_ON, 1.1, "2024-04")
    planner.saved_in, planner.files = str(tmp_path), [str(report)]
    planner.sheets["History"] = [list(stock), *stock.values.tolist()]
    planner.answers = [True, False, True, False]
    assert macros.press("signed", planner) == ""
    assert planner.asked[1:] == [
        "Did the stock first show it in March 2024?",
        "Did the stock show it by the end of April 2024?",
        "Did the stock show it by the end of February 2024?",
    ]
    zone = read_plan(tmp_path / "plan review.xlsx").zones[""]
    assert zone.course.peak == pytest.approx(peak_of(weekly(A_QUARTER_ON)) * 1.1, abs=2)
    assert zone.settings.restated[-1][0] == "2024-03-25"


def test_items_that_went_to_shelves_leave_the_last_twelve_months(tmp_path):
    def with_small(weeks):
        frame = weekly(weeks)
        early = frame[(frame.Item == "tea") & (frame.Date < "2024-05-10")]
        small = [early.assign(Item=f"pin {number}", **{STOCK: 0.1}) for number in range(10)]
        return pd.concat([frame, *small])

    report = sign(study_history(with_small(SIGNING), apply="shelves", **SIGNED), tmp_path)
    with pytest.raises(InputError, match="those items are gone from today's data"):
        held(report, with_small(73), apply="shelves")
    found = since(held(report, with_small(73), apply="shelves", happened="shelves=yes"))
    assert found["peak"] == peak_of(weekly(73))
