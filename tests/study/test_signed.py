"""A run against a signed plan: its figures, the two causes of a move, and what is refused."""

import copy
import datetime as dt
import math
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from storcap_xl import InputError, samples, study_history, study_items, write_report
from storcap_xl.inputs.signed_plan import PLAN_SHEET, plan_rows
from storcap_xl.study.signed.signing import plan_of

COSTS = {"own_cost": 25, "lease_cost": 180, "shortage": 0.05}
SIGNED = COSTS | {"existing": 1300, "growth": 0.05, "build_time": 12}
QUIET = {"map": ["dates:*=quiet"]}  # the answer to the question on a gap
SIGNING, A_QUARTER_ON = 60, 73  # weeks, to 19 February and 20 May 2024


def weekly(weeks, first=0, rise=0, scale=1, items=("tea", "rice")):
    """From the signing on, the first item holds `rise` more."""
    rows = []
    for week in range(first, weeks):
        day = str(dt.date(2023, 1, 2) + dt.timedelta(7 * week))
        tea = 600 + 2 * week + round(40 * math.sin(week)) + rise * (week >= SIGNING)
        for item, stock in zip(items, (tea, 350 + week * 7 % 30), strict=True):
            rows.append((day, item, round(stock * scale)))
    return pd.DataFrame(rows, columns=["Date", "Item", "Stock (pallets)"])


def without(frame, first, end):
    return frame.drop(range(2 * first, 2 * end))


def zoned(frame, zones=("frozen", "ambient")):
    return frame.assign(Temperature=np.where(frame.Item == "tea", *zones))


def own_positions(frozen=850, ambient=600):
    return pd.DataFrame({"Zone": ["frozen", "ambient"], "Existing positions": [frozen, ambient]})


def sign(study, folder):
    """The report's hidden sheet alone, which is quick to write."""
    book = openpyxl.Workbook()
    book.active.title = PLAN_SHEET
    for row in plan_rows(plan_of(study.parts, study.data.source)):
        book.active.append(row)
    book.save(folder / "signed.xlsx")
    return folder / "signed.xlsx"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("signed") / "signed.xlsx"
    write_report(study_history(weekly(SIGNING), **SIGNED), path)
    return path


def held(report, frame, **changes):
    return study_history(frame, signed=report, **SIGNED | changes)


def since(study):
    return study.sections[0].json()["since_signed"]


def peak_of(frame):
    """The level that two of the last 52 weeks pass."""
    return frame.groupby("Date")["Stock (pallets)"].sum().tail(52).nlargest(3).iloc[-1]


def run_out_of(frame, existing=1300, growth=0.05):
    months = math.floor(12 * math.log(existing / peak_of(frame)) / math.log1p(growth)) + 1
    return pd.Period(frame.Date.max(), "M") + months


def test_the_figures_are_those_of_plain_arithmetic(report):
    then, now = weekly(SIGNING), weekly(A_QUARTER_ON, rise=40)
    study, moved = held(report, now), (run_out_of(now) - run_out_of(then)).n
    assert moved < 0
    assert study.as_dict()["since_signed"] == {
        "signed_on": since(study)["signed_on"],
        "planned_peak": pytest.approx(peak_of(then) * 1.05**0.25, abs=0.01),
        "peak": peak_of(now),
        "trigger": round(1300 / 1.05),
        "trigger_passed": False,
        "order_now": False,
        "run_out_then": str(run_out_of(then)),
        "run_out_by_stock": str(run_out_of(now)),
        "run_out": str(run_out_of(now)),
        "short_then": False,
        "short_by_stock": False,
        "short_already": False,
        "months_moved": moved,
        "months_by_stock": moved,
        "months_by_settings": 0,
        "changed_settings": [],
        "happened": [],
    }
    assert (dt.date.today() - dt.date.fromisoformat(since(study)["signed_on"])).days in (0, 1)
    headline, why = study.answer()
    assert headline.startswith(
        f"As of May 2024, do not order yet: the 12-month peak is {peak_of(now):,}, "
    )
    assert headline.endswith(f"and {1238 - peak_of(now)} under the trigger of 1,238.")
    assert f"That is {-moved} months sooner than in the signed plan" in why
    assert why.endswith("The move comes from the stock, since no setting has changed.")


def test_a_passed_trigger_orders_what_the_rest_of_the_page_orders(report):
    study = held(report, weekly(A_QUARTER_ON, rise=120))
    order = re.search(r"Order (\d+) more now", next(iter(study.sections[1].sentences())))
    assert f"the trigger is passed, so order {order[1]} more positions now" in study.answer()[0]
    assert since(study)["trigger_passed"] is since(study)["order_now"] is True


def test_a_peak_just_under_the_trigger_is_not_said_to_have_passed_it(report):
    rise = 1237 - peak_of(weekly(A_QUARTER_ON, rise=100)) + 100
    study = held(report, weekly(A_QUARTER_ON, rise=rise))
    assert (since(study)["trigger_passed"], since(study)["order_now"]) == (False, True)
    assert re.search(r"2024, order \d+ more positions now.* 1 under the trigger", study.answer()[0])
    assert study.answer()[1].startswith("The peak is about to pass it")


def test_space_that_is_short_already_has_not_moved_later(tmp_path):
    report = sign(study_history(weekly(SIGNING), **SIGNED | {"existing": 900}), tmp_path)
    study = held(report, weekly(A_QUARTER_ON), existing=900)
    assert (
        study.answer()[-1]
        == "Space is short already. In the signed plan it was short from the start."
    )
    assert since(study)["months_moved"] is None


def test_each_changed_setting_is_named_with_its_own_effect(report):
    now = weekly(A_QUARTER_ON, rise=40)
    study = held(report, now, growth=0.08, existing=1400, own_cost=30)
    stages = [run_out_of(weekly(SIGNING)), run_out_of(now), run_out_of(now, growth=0.08)]
    stages.append(run_out_of(now, 1400, 0.08))
    (table,) = study.sections[0].tables()
    assert table.column("Runs out") == [month.strftime("%b %Y") for month in stages]
    assert table.column("Step")[-1] == "With the change in Existing positions"
    assert since(study)["months_by_settings"] == (stages[3] - stages[1]).n
    assert study.answer()[-1] == (
        "Changed since the signing: Own cost was 25, and is 30; Growth a year was 5%, and is 8%; "
        "Existing positions was 1,300, and is 1,400."
    )


def test_an_extension_that_was_built_brings_its_own_trigger(report):
    study = held(report, weekly(A_QUARTER_ON, rise=120), existing=2000)
    headline, beside, *_ = study.answer()
    assert "there is nothing to order" in headline
    assert headline.endswith(f"under today's trigger of {round(2000 / 1.05):,}.")
    assert beside == "The signed plan's trigger was 1,238, which the peak has passed."
    assert since(study)["order_now"] is False


def test_a_setting_that_shapes_the_stock_is_not_taken_for_the_stock(tmp_path):
    items = pd.DataFrame({"Item": list("abcd"), "Demand a year (pallets)": [5000, 4000, 3000, 800]})
    options = COSTS | {"existing": 1400, "growth": 0.1, "start": "2030-01"}
    report = sign(study_items(items, cover=21, **options), tmp_path)
    found = since(study_items(items, cover=23, signed=report, **options))
    assert found["changed_settings"] == [{"name": "cover", "then": 21, "now": 23}]
    assert found["months_by_stock"] == 0 > found["months_by_settings"]
    assert found["run_out"] == study_items(items, cover=23, **options).decision.run_out.iso


def test_a_list_that_has_not_grown_in_half_a_year_lasts_half_a_year_longer(tmp_path):
    options = samples.DECISION_SETTINGS
    report = sign(study_items(samples.ITEMS, start="2030-01", **options), tmp_path)
    later = {"signed": report, "scenarios": samples.SCENARIOS, "start": "2030-07"}
    found = since(study_items(samples.ITEMS, **later, **options))
    assert (found["months_by_stock"], found["changed_settings"]) == (6, [])
    assert found["planned_peak"] == pytest.approx(found["peak"] * 1.06**0.5, rel=0.002)
    with pytest.raises(InputError, match="starts in December 2029, before the one in signed"):
        study_items(samples.ITEMS, signed=report, start="2029-12", **options)


def test_a_list_needs_a_quarter_of_the_signed_one_s_largest_items(tmp_path):
    def study(first, **more):
        names = [f"item {number}" for number in range(first, first + 20)]
        items = pd.DataFrame({"Item": names, "Min (pallets)": 0, "Max (pallets)": 90})
        return study_items(items, start="2030-01", **SIGNED, **more)

    report = sign(study(0), tmp_path)
    assert since(study(15, signed=report))["months_moved"] == 0
    with pytest.raises(InputError, match="lacks 16 of the 20 largest items"):
        study(16, signed=report)


def test_a_proposal_whose_month_has_gone_by_stops_nothing(tmp_path):
    report = sign(study_history(weekly(SIGNING), extend="2024-04=200", **SIGNED), tmp_path)
    found = since(held(report, weekly(A_QUARTER_ON, rise=40), existing=1400))
    assert {"name": "extend", "then": ["2024-04=200"], "now": []} in found["changed_settings"]
    assert found["run_out_by_stock"] == str(run_out_of(weekly(A_QUARTER_ON, rise=40)))


def test_each_zone_is_held_against_its_own_trigger(tmp_path):
    options = SIGNED | {"existing": None, "zones": own_positions()}
    report = sign(study_history(zoned(weekly(SIGNING)), **options), tmp_path)
    now = zoned(weekly(A_QUARTER_ON, rise=60))
    study = study_history(now, signed=report, **options)
    frozen, ambient = since(study)["zones"]
    assert (frozen["trigger"], frozen["peak"]) == (810, peak_of(now[now.Item == "tea"]))
    assert (frozen["trigger_passed"], ambient["trigger_passed"]) == (True, False)
    assert since(study)["peak"] < frozen["trigger"] + ambient["trigger"]
    assert (since(study)["trigger"], since(study)["trigger_passed"]) == (None, True)
    assert re.search(r"passed, so order \d+ more positions in frozen now", study.answer()[0])
    assert study.sections[0].tables()[0].column("Signed trigger") == [810, 571]


def test_positions_do_not_move_to_the_zone_that_has_grown(tmp_path):
    report = sign(study_history(zoned(weekly(SIGNING)), **SIGNED), tmp_path)
    with pytest.raises(InputError, match=r"does each zone have today\? .* had \d+ in frozen"):
        held(report, zoned(weekly(A_QUARTER_ON, rise=60)))


def test_the_chart_has_the_signed_path(report):
    (chart,) = held(report, weekly(A_QUARTER_ON)).sections[1].charts()
    (path,) = (series for series in chart.series if series.name == "12-month peak, as signed")
    assert path.x[0] == (dt.date(2024, 3, 1) - dt.date(1899, 12, 30)).days
    expected = peak_of(weekly(SIGNING)) * 1.05 ** (np.arange(1, 61) / 12)
    assert path.y == pytest.approx(expected, abs=0.01)


def test_a_copy_and_a_notebook_keep_the_comparison(report):
    study = held(report, weekly(A_QUARTER_ON))
    assert copy.deepcopy(study).answer() == study.answer()
    assert study._repr_html_().splitlines()[1].startswith("<h3>As of May 2024, do not order yet")


def test_a_history_with_nothing_new_says_so(report):
    assert held(report, weekly(SIGNING)).answer()[1].startswith("The history ends where the signed")


@pytest.mark.parametrize(
    ("frame", "changes", "message"),
    [
        (weekly(73), {"existing": None}, "If none have been built since, add --existing 1300"),
        (weekly(59), {}, "ends on 2024-02-12, before the one in signed.xlsx"),
        (weekly(73, first=60), {}, "Add the earlier exports, back to 2023-05-21"),
        (without(weekly(112), 60, 99), QUIET, "no stock figures between 2024-02-19 and 2024-11-25"),
        (without(weekly(73), 30, 37), QUIET, "no stock figures between 2023-07-24 and 2023-09-18"),
        (weekly(73, scale=1.03), {}, "Is it the same warehouse"),
        (weekly(120, first=62, items=("nails", "bolts")), {}, "lacks 2 of the 2 largest items"),
        (zoned(weekly(73)), {}, "has no zones, and this data has the zones 'frozen', 'ambient'"),
        (weekly(73), {"start": "2024-03"}, "growth that has happened would count again"),
        (weekly(330), {}, "ended in February 2029"),
        (weekly(73).assign(Date=np.arange(146) // 2 + 1), {}, "this history has no dates"),
    ],
)
def test_what_cannot_be_compared_is_asked_about(report, frame, changes, message):
    with pytest.raises(InputError, match=message):
        held(report, frame, **changes)


@pytest.mark.parametrize("frame", [weekly(73, scale=1.015), weekly(73, 21), weekly(120, 62)])
def test_a_slight_correction_or_a_history_of_the_last_year_alone_will_do(report, frame):
    assert since(held(report, frame))["peak"] == peak_of(frame)


def test_a_gap_that_is_short_or_long_ago_or_was_signed_stops_nothing(report, tmp_path):
    assert since(held(report, without(weekly(73), 30, 36), **QUIET))
    assert since(held(report, without(weekly(130), 60, 75), **QUIET))["peak"] == peak_of(
        weekly(130)
    )
    monthly = weekly(112)[lambda frame: (frame.index < 120) | (frame.index // 2 % 5 == 0)]
    assert since(held(report, monthly, map=["dates:*=real"]))  # its rhythm changes
    with_a_gap = sign(study_history(without(weekly(SIGNING), 30, 45), **SIGNED, **QUIET), tmp_path)
    assert since(held(with_a_gap, without(weekly(73), 30, 45), **QUIET))


def test_more_positions_that_are_still_too_few_bring_their_own_trigger(report):
    study = held(report, weekly(A_QUARTER_ON, rise=250), existing=1400)
    headline, beside, why, _ = study.answer()
    assert headline.endswith(f"over today's trigger of {round(1400 / 1.05):,}.")
    assert beside.startswith("The signed plan's trigger was 1,238, which the peak has passed.")
    assert why.endswith("short already, so the room that is left comes from the changed settings.")
    keys = "short_then", "short_by_stock", "short_already"
    assert [since(study)[key] for key in keys] == [False, True, False]
    assert since(held(report, weekly(A_QUARTER_ON, rise=250)))["short_already"] is True


@pytest.mark.parametrize(
    ("then", "now", "said"),
    [
        ("orders=-0.3", (), "the lever Smaller orders (30% less) is dropped from the plan."),
        ((), "orders", "the lever Smaller orders is taken into the plan."),
        ("shelves=1", "shelves=2", "Shelves was set to 1 pallet, and is set to 2 pallets."),
        ("orders=-0.3", ["orders=-30%", "shelves=no"], "as in the signed plan."),
    ],
)
def test_a_changed_lever_is_said_in_words(tmp_path, then, now, said):
    items = pd.DataFrame({"Item": list("abc"), "Min (pallets)": 100, "Max (pallets)": 650})
    options = SIGNED | {"start": "2030-01"}
    report = sign(study_items(items, apply=then, **options), tmp_path)
    assert study_items(items, apply=now, signed=report, **options).answer()[-1].endswith(said)


def test_another_kind_of_data_and_a_new_building_are_refused(report, tmp_path):
    with pytest.raises(InputError, match="rests on a history, and this is an item list"):
        study_items(samples.ITEMS, signed=report, **SIGNED)
    with pytest.raises(InputError, match="is for a new building, so it has no trigger"):
        held(sign(study_history(weekly(SIGNING), **COSTS), tmp_path), weekly(A_QUARTER_ON))


NOT_YET = {"happened": ["demand-change=no", "half-slots=no"]}
SOME_SETTINGS = st.fixed_dictionaries(
    {"existing": st.integers(1000, 1600)},
    optional={
        "growth": st.sampled_from([None, -0.05, 0, 0.1, 0.3]),
        "shortage": st.sampled_from([0, 0.2, "none"]),
        "class_shortage": st.just(0.1),
        "occupancy": st.sampled_from([0.85, 0.95]),
        "years": st.integers(2, 8),
        "demand_change": st.sampled_from([-0.1, 0.1]),
        "build_time": st.integers(0, 18),
        "start": st.just("2025-01"),
        "apply": st.just("half-slots"),
    },
)


@settings(max_examples=15)
@given(SOME_SETTINGS)
def test_a_run_held_against_its_own_report_has_not_moved(tmp_path_factory, options):
    report = sign(
        study_history(weekly(SIGNING), **SIGNED | options), tmp_path_factory.mktemp("own")
    )
    study = held(report, weekly(SIGNING), **options)
    found = since(study)
    assert found["run_out_then"] == found["run_out_by_stock"] == found["run_out"]
    assert (found["planned_peak"], found["changed_settings"]) == (found["peak"], [])
    assert found["trigger"] == study.decision.trigger
    assert not re.search("sooner|months? later", " ".join(study.answer()))


@settings(max_examples=20)
@given(SOME_SETTINGS, SOME_SETTINGS, st.integers(0, 150))
def test_the_two_causes_are_those_of_separate_runs_and_add_up(tmp_path_factory, then, now, rise):
    frame, before = weekly(A_QUARTER_ON, rise=rise), study_history(weekly(SIGNING), **SIGNED | then)
    study = held(sign(before, tmp_path_factory.mktemp("causes")), frame, **now | NOT_YET)
    found, runs = since(study), (before, study_history(frame, **SIGNED | then), study)
    assert [found[key] for key in ("run_out_then", "run_out_by_stock", "run_out")] == [
        run.decision.as_dict()["run_out"] for run in runs
    ]
    moves = found["months_by_stock"], found["months_by_settings"]
    assert None in moves or sum(moves) == found["months_moved"]
    rest_of_the_page = next(iter(study.sections[1].sentences()))
    says_now = [
        bool(re.search(r" now[.:]", text)) for text in (study.answer()[0], rest_of_the_page)
    ]
    assert says_now == [found["order_now"]] * 2
