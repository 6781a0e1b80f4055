"""A change that newer data shows is not counted twice, with no signed plan at hand."""

import pandas as pd
import pytest

from storcap_xl import InputError, macros, study_history
from tests.study.test_happened import changed, with_idle
from tests.study.test_signed import SIGNED, SIGNING, held, peak_of, sign, since, weekly
from tests.templates.planner import Planner

LATER = 73  # weeks


def saved(frame, path):
    frame.to_csv(path, index=False)
    return path


def setting(planner, key):
    return getattr(planner.study().settings, key)


@pytest.fixture
def planner(tmp_path):
    planner = Planner("history", **SIGNED, demand_change=0.2)
    planner.open_export(saved(weekly(SIGNING), tmp_path / "old.csv"))
    return planner


@pytest.mark.parametrize("to_add", [[True], [False, True]], ids=["added", "replacing"])
def test_a_later_export_gives_the_change_its_month(planner, tmp_path, to_add):
    later = saved(changed(LATER, 1.2), tmp_path / "new.csv")
    assert planner.open_export(later, answers=[*to_add, True, True]) == ""
    assert planner.asked[-1] == "Did the stock first show it in March 2024?"
    assert planner.study().decision.peak == pytest.approx(1.2 * peak_of(weekly(LATER)), abs=2)
    assert "Demand has been 20% higher since March 2024" in planner.text("why")
    planner.open_export(saved(changed(LATER + 4, 1.2), tmp_path / "next.csv"), answers=[True])


def test_a_change_that_is_still_to_come_is_added(planner, tmp_path):
    planner.open_export(saved(weekly(LATER), tmp_path / "new.csv"), answers=[True, False])
    assert planner.study().decision.peak == pytest.approx(1.2 * peak_of(weekly(LATER)), abs=1)


def test_the_review_takes_the_month_from_the_setting(planner, tmp_path):
    report = sign(planner.study(), tmp_path)
    planner.open_export(saved(changed(LATER, 1.2), tmp_path / "new.csv"), answers=[True] * 3)
    planner.files, planner.saved_in = [str(report)], str(tmp_path)
    assert macros.press("signed", planner) == ""


@pytest.mark.parametrize("change", [0.2, 0.15, -0.2])
def test_the_plan_and_its_reviews_agree_on_a_change_with_a_month(tmp_path, change):
    report = sign(study_history(weekly(SIGNING), demand_change=0.2, **SIGNED), tmp_path)
    dated = {"demand_change": change, "demand_since": "2024-03"}
    alone = study_history(changed(LATER, 1 + change), **dated, **SIGNED)
    review = held(report, changed(LATER, 1 + change), **dated)
    assert alone.decision.peak == pytest.approx((1 + change) * peak_of(weekly(LATER)), abs=2)
    assert (since(review)["peak"], since(review)["changed_settings"]) == (alone.decision.peak, [])
    assert review.warnings == alone.warnings == []
    if change == 0.2:
        for earlier in (alone, review):
            found = since(held(sign(earlier, tmp_path), changed(LATER + 4, 1.2), **dated))
            assert found["peak"] == pytest.approx(1.2 * peak_of(weekly(LATER + 4)), abs=2)
            assert found["changed_settings"] == []


def test_a_new_list_clears_what_it_shows(tmp_path):
    planner = Planner("items", demand_change=0.2, orders="-0.3")
    planner.paste("Item,Max pallets|tea,100")
    new = saved(pd.DataFrame({"Item": ["tea"], "Max pallets": 70}), tmp_path / "new.csv")
    planner.open_export(new, answers=[True, False, True])
    assert (setting(planner, "demand_change"), setting(planner, "orders")) == (0.2, None)


def test_a_zone_s_own_change_must_be_cleared_before_a_list_that_shows_it(tmp_path):
    planner = Planner("items")
    planner.paste("Item,Max pallets,Temperature|tea,100,ambient|ice,50,frozen")
    planner.paste("Zone,Demand change|frozen,1", "Zones")
    new = saved(pd.DataFrame({"Item": ["tea"], "Max pallets": 70}), tmp_path / "new.csv")
    assert "First clear 'Demand change' on" in planner.open_export(new, answers=[True, True])
    assert len(planner.sheets["Items"]) == 3


def test_a_start_within_the_data_is_asked_about_and_a_month_beyond_it_is_refused():
    options = SIGNED | {"demand_change": 0.2, "start": "2024-03"}
    with pytest.raises(InputError, match="shows it, add --demand-since 2024-03"):
        study_history(changed(LATER, 1.2), **options)
    assert study_history(changed(LATER, 1.2), demand_since="2024-03", **options).answer()
    with pytest.raises(InputError, match="no date as late as that"):
        study_history(weekly(SIGNING), demand_since="2024-03", **options)


def test_a_scenario_s_change_is_still_to_come():
    scenarios = pd.DataFrame({"Scenario": ["More"], "Demand change": 0.5})
    options = SIGNED | {"demand_change": 0.2, "demand_since": "2024-03", "scenarios": scenarios}
    (more,) = study_history(changed(LATER, 1.2), **options).scenarios
    assert more.study.decision.peak == pytest.approx(1.5 * peak_of(changed(LATER, 1.2)), abs=2)


def test_idle_stock_that_is_gone_is_not_cleared_twice():
    study = study_history(with_idle(LATER, "2024-05-10"), apply="idle", **SIGNED)
    assert study.decision.peak >= peak_of(weekly(LATER))
