"""A study with existing positions, scenarios, and the ranking of its inputs."""

import datetime as dt
import re

import numpy as np
import openpyxl
import pytest

from storcap_xl import InputError, study_history, study_items, write_report
from storcap_xl.inputs import loading
from storcap_xl.results.year_month import YearMonth
from storcap_xl.study import live
from storcap_xl.study.influence import ranking
from tests.conftest import ROOT
from tests.study.made_up import MONTHS, Files, write
from tests.study.test_laws import ALLOW, COSTS, FINANCE, FREE, RACK, SEASONAL

FORECAST = ROOT / "workbooks" / "forecast.csv"
BUILD = {"build_cost": 400, "project_cost": 9000, "build_time": 6, "interest": 0.08, "life": 20}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("decision"), seed=1)


@pytest.fixture
def forty(tmp_path):
    return write(
        tmp_path / "forty.csv", ["Item", "Max pallets"], [(f"i{n}", 600) for n in range(40)]
    )


def first_page(study):
    return " ".join([study.answer()[0], *live.story(study)])


def test_with_no_limit_nothing_is_within_one_and_cheap_leasing_keeps_what_stands(files):
    study = study_items(files.summer, **SEASONAL, **FREE | {"lease_cost": 40}, existing=1500)
    assert "within the limit" not in first_page(study)
    assert [(one.name, one.keeps_limit) for one in study.decision.options] == [("lease", None)]
    assert {month.positions for month in study.months.values()} == {study.positions} == {1500}


def test_each_month_is_planned_in_the_positions_that_stand_then(files):
    options = {"existing": 1500, "growth": 0.2, "build_time": 6, **SEASONAL, **COSTS}
    study = study_items(files.summer, start="2027-01", **options)
    months = list(study.months.values())
    assert [month.positions for month in months] == [1500] * 6 + [study.positions] * 6

    # June, by simulation: it has grown for half a year, and nothing has been added yet.
    rng, june = np.random.default_rng(0), study.data.months["Jun"]
    levels = np.ceil(rng.uniform(june.low, june.high, (100_000, len(june))) * 1.2**0.5).sum(axis=1)
    sigma = np.sqrt(np.log1p(0.1**2))
    stock = levels * rng.lognormal(-(sigma**2) / 2, sigma, len(levels))
    assert months[5].shortage_probability == pytest.approx((stock > 1500).mean(), abs=0.01)
    assert 1500 + months[5].reserve == pytest.approx(np.quantile(stock, 0.95), rel=0.01)

    from_july = study_items(files.summer, start="2027-07", **options).months
    assert [month.positions == 1500 for month in from_july.values()] == [False] * 6 + [True] * 6


def test_the_plan_starts_where_the_data_ends_or_begins(files, tmp_path):
    def start(study, path, **options):
        return study(path, existing=100, **COSTS, **options).decision.start

    header = ["Item", *(f"Demand {month} 2031 (pallets)" for month in MONTHS[3:])]
    dated = write(tmp_path / "dated.csv", header, [("a", *[90] * 9)])
    assert start(study_items, dated, cover=30) == YearMonth(2031, 4)
    assert start(study_items, files.list) == YearMonth.of(dt.date.today()).plus(1)
    assert start(study_items, files.summer, cover=30).month == 1
    assert start(study_history, files.levels) == YearMonth(2024, 5)  # it ends on 29 April
    assert start(study_history, files.levels, start="March 2030") == YearMonth(2030, 3)
    with pytest.raises(InputError, match="--start is 'soon', but must be a month such as 2027-01"):
        start(study_items, files.list, start="soon")


def three_years(folder, demands, months=range(36)):
    header = ["Item", *(f"Demand {MONTHS[n % 12]} {2040 + n // 12} (pallets)" for n in months)]
    rows = [(f"i{n}", *(demands[month] for month in months)) for n in range(20)]
    return write(folder / f"from {months[0]} to {months[-1]}.csv", header, rows)


def test_a_forecast_of_several_years_is_followed_and_not_pooled(tmp_path):
    demands = [round(100 * 1.2 ** (month / 12), 2) for month in range(36)]
    options = {**SEASONAL, **COSTS, "lease_cost": 60}

    def needed(first):
        twelve = three_years(tmp_path, demands, range(first, first + 12))
        return study_items(twelve, **options).positions

    path, options = three_years(tmp_path, demands), options
    study = study_items(path, existing=needed(12), **options)
    assert study.decision.run_out_month == pytest.approx(18, abs=1)  # the middle of those twelve
    assert study.positions == needed(24)
    later = study_items(path, existing=needed(12), start="2041-01", **options)
    assert later.decision.run_out == study.decision.run_out
    grown = study_items(path, existing=needed(12), growth=0.1, **options)
    lasts_until = grown.decision.run_out_month + 47  # and growth takes over in month 24
    assert grown.positions == pytest.approx(needed(24) * 1.1 ** (lasts_until / 12 - 2), rel=0.005)
    assert grown.months["Dec 2042"].mean_stock == study.months["Dec 2042"].mean_stock
    (demand,) = [one for one in ranking(study.parts) if one.name == "Demand"]
    assert demand.higher.positions == pytest.approx(0.1 * study.positions, rel=0.02)
    assert study.result == study_items(path, **options).headline


@pytest.mark.parametrize("model", ["pallets", "exact", "normal"])
def test_a_year_of_a_forecast_may_have_no_stock(tmp_path, model):
    path = three_years(tmp_path, [0] * 24 + [100] * 12)
    options = {**SEASONAL, **COSTS, "model": model}
    study = study_items(path, existing=500, **options)
    assert 12 < study.decision.run_out_month <= 24
    last_year = three_years(tmp_path, [100] * 36, range(24, 36))
    assert study.positions == study_items(last_year, **options).positions
    assert said(study)


def test_zones_share_what_stands_by_their_stock_before_it_rises(tmp_path):
    header = [
        "Item",
        "Temperature",
        *(f"{MONTHS[n % 12]} {2040 + n // 12} (pallets)" for n in range(24)),
    ]
    rows = [("a", "frozen", *[100] * 24), ("b", "ambient", *[100] * 12, *[300] * 12)]
    study = study_items(write(tmp_path / "a.csv", header, rows), existing=400, **SEASONAL, **COSTS)
    assert study.division.shares["existing"] == {"frozen": 200, "ambient": 200}


def test_what_a_decision_leaves_out_is_a_premise(files, tmp_path):
    study = study_items(files.list, systems=files.systems, existing=0, **FINANCE)
    assert any("one would cost 48,000 a year" in text for text in study.premises)
    zones = write(tmp_path / "zones.csv", ["Zone", "Years"], [("frozen", 2), ("ambient", "")])
    study = study_items(files.list_twice, zones=zones, existing=5000, **COSTS)
    assert any(text.startswith("The zones plan for different years") for text in study.premises)


def test_a_history_goes_on_from_its_last_twelve_months(files):
    """It rose by a pallet a day, from 1,000 to 1,730. Its mean of 1,365 is long past."""
    study = study_history(files.rising, existing=2300, growth=0.1, **COSTS)
    last_year = np.sort(study.zone.history.totals[-52:])
    assert study.decision.peak == last_year[-3]
    assert study.decision.run_out_month == np.ceil(12 * np.log(2300 / last_year[-3]) / np.log(1.1))
    (years,) = (t for s in study.sections for t in s.tables() if t.title.startswith("Year by year"))
    assert years.column("Mean stock") == pytest.approx(last_year.mean() * 1.1 ** np.arange(6))
    assert years.column("Note").index("falls short") == -(-study.decision.run_out_month // 12)


def test_a_later_start_moves_a_historys_seasons_into_the_plan(files):
    options = {"existing": 10**5, "growth": 0, **COSTS}
    at_once = study_history(files.peak, **options).months
    postponed = study_history(files.peak, start="2040-04", **options).months
    assert list(postponed) == [YearMonth(2040, 4).plus(n).short for n in range(12)]
    seasons = {name[:3]: month.mean_stock for name, month in at_once.items()}
    assert {name[:3]: month.mean_stock for name, month in postponed.items()} == seasons
    grown = study_history(files.peak, start="2040-04", **options | {"growth": 0.1}).months
    assert grown["Mar 2041"].mean_stock == pytest.approx(1.1 * seasons["Mar"], rel=0.01)


def cases(files):
    systems = FINANCE | {"systems": files.systems}
    return {
        "list": (study_items, files.list, COSTS | {"swing": 0.1}),
        "forecast": (study_items, files.summer, COSTS | SEASONAL),
        "history": (study_history, files.levels, COSTS),
        "zones": (study_items, files.list_twice, COSTS),
        "systems": (study_items, files.list, systems),
        "systems and zones": (study_history, files.levels_twice, systems),
        "rack": (study_items, files.together, COSTS | RACK | {"throughput": 170}),
    }


CASES = ["list", "forecast", "history", "zones", "systems", "systems and zones", "rack"]


@pytest.mark.parametrize("name", CASES)
def test_from_nothing_the_decision_builds_the_answer(files, name):
    size, path, options = cases(files)[name]
    options = options | ALLOW | {"years": 4}
    new, grown = size(path, **options), size(path, **options, existing=0)
    assert grown.result == new.headline
    if size is study_items:  # a history's new building has the look-ahead on top
        assert grown.positions == pytest.approx(new.positions, abs=2 * (name == "rack"))


@pytest.mark.parametrize("name", CASES)
def test_the_run_out_falls_in_the_year_that_falls_short(files, name, tmp_path):
    size, path, options = cases(files)[name]
    options = options | {"growth": 0.1, "occupancy": 0.9}
    existing = round(1.3 * size(path, **options, existing=0).decision.peak)
    study = size(path, **(BUILD | options), existing=existing)
    assert -(-study.decision.run_out_month // 12) == study.projection.falls_short.year == 2
    assert study.decision.recommended.keeps_limit
    write_report(study, tmp_path / "report.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]
    assert re.search(f"(Order|[Aa]dd) {study.decision.recommended.added:,} ", summary["A3"].value)


def test_two_equal_zones_double_the_decision(files):
    options = {"growth": 0.1, **COSTS, **BUILD}
    one = study_items(files.list, existing=1200, **options).decision
    two = study_items(files.list_twice, existing=2400, **options).decision
    assert two.run_out_month == one.run_out_month
    assert [(o.name, o.present_cost, o.capital, o.added) for o in two.options] == [
        (o.name, pytest.approx(2 * o.present_cost), 2 * o.capital, 2 * o.added) for o in one.options
    ]


def test_a_zone_with_no_existing_positions_is_not_forgotten(files, tmp_path):
    zones = write(
        tmp_path / "z.csv", ["Zone", "Existing positions"], [("frozen", 5000), ("ambient", "")]
    )
    study = study_items(files.list_twice, zones=zones, **COSTS)
    assert study.decision.recommended.added == study_items(files.list, **COSTS).positions
    assert "No positions exist yet in ambient." in study.premises


@pytest.mark.parametrize(
    ("header", "rows", "options"),
    [
        (["Item", "Min pallets", "Max pallets"], [("a", 10, 300), ("b", 0, 70)], {}),
        (
            ["Item", "Demand a month (pallets)", "Safety stock (pallets)"],
            [("a", 300, 20), ("b", 0, 9)],
            {"cover": 20},
        ),
        (
            ["Item", "Demand (pallets)", "Safety stock (pallets)"],
            [("a", 300, 20), ("b", 90, 0)],
            {"order_ratio": 30},
        ),
    ],
)
def test_a_change_in_demand_equals_a_file_with_that_demand(tmp_path, header, rows, options):
    scaled = [index for index, name in enumerate(header) if not name.startswith(("Item", "Safety"))]
    more = [[1.2 * v if index in scaled else v for index, v in enumerate(row)] for row in rows]
    changed = study_items(
        write(tmp_path / "a.csv", header, rows), demand_change=0.2, **COSTS, **options
    )
    retyped = study_items(write(tmp_path / "b.csv", header, more), **COSTS, **options)
    assert changed.result.as_dict() == pytest.approx(retyped.result.as_dict())
    assert changed.steps[-1] == ("Demand +20%", changed.positions)


def scenarios(folder, header, *rows):
    return write(folder / "scenarios.csv", ["Scenario", *header], rows)


def test_the_three_forecast_scenarios(tmp_path, monkeypatch):
    table = scenarios(
        tmp_path,
        ["Demand change", "Days of cover"],
        ("Base", "", ""),
        ("=A fifth more", "20%", ""),
        ("007", "", 14),
    )
    opened, open_sheets = [], loading.open_sheets
    monkeypatch.setattr(
        loading, "open_sheets", lambda p, *a: opened.append(p) or open_sheets(p, *a)
    )
    study = study_items(FORECAST, scenarios=table, **SEASONAL, **COSTS)
    base, more, lean = found = study.as_dict()["scenarios"]
    assert [(one["name"], one["answer"]["positions"]) for one in found] == [
        ("Base", 1228),
        ("=A fifth more", 1473),
        ("007", 820),
    ]
    assert opened.count(FORECAST) == 1
    assert base["base_plan"] == {key: base["answer"][key] for key in base["base_plan"]}
    risks = [one["base_plan"]["shortage_probability"] for one in (lean, base, more)]
    assert risks[0] < risks[1] <= 0.05 < risks[2]
    write_report(study, tmp_path / "report.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "report.xlsx")["What if"]["A"]
    assert {("=A fifth more", "s"), ("007", "s")} <= {(c.value, c.data_type) for c in cells}


@pytest.mark.parametrize("name", CASES[:5])
@pytest.mark.parametrize("existing", [None, 900])
def test_a_scenario_equals_the_separate_run(files, tmp_path, name, existing):
    size, path, options = cases(files)[name]
    options = options | {"existing": existing, "growth": 0.05}
    changes = {"demand_change": 0.2, "growth": 0.1, "shortage": 0.02, "units_per_pallet": 2}
    table = scenarios(tmp_path, changes, ("Other", *changes.values()))
    (found,) = size(path, scenarios=table, **options).as_dict()["scenarios"]
    separate = size(path, **options | changes).as_dict()
    assert (found["answer"], found["decision"]) == (separate["answer"], separate.get("decision"))


def test_the_base_plan_fares_as_a_building_of_its_size_does(files, tmp_path):
    table = scenarios(tmp_path, ["Demand change"], ("More", 0.3))
    for existing in (None, 900):
        study = study_items(files.list, scenarios=table, existing=existing, **COSTS)
        fixed = study_items(files.list, existing=study.positions, demand_change=0.3, **COSTS)
        (fate,) = [one.base_plan for one in study.scenarios]
        assert fate.shortage_probability == pytest.approx(fixed.projection.years[0].existing_risk)
    added = study.decision.recommended.added
    assert fate.cost == pytest.approx(fixed.decision.options[0].present_cost + 5 * 60 * added)


def test_the_base_plan_pays_a_scenarios_cranes_and_floor(files, tmp_path):
    table = scenarios(tmp_path, ["Crane cost"], ("Dear", 5000))
    study = study_items(files.list, scenarios=table, crane_cost=1000, **COSTS, **RACK)
    more = study.scenarios[0].base_plan.cost - study.result.cost
    assert more == pytest.approx(4000 * study.zone.design.vehicles)
    table = scenarios(tmp_path, ["Other area"], ("Docks", 0.5))
    study = study_items(files.list, scenarios=table, systems=files.systems, **FINANCE)
    more = study.scenarios[0].base_plan.cost - study.result.cost
    assert more == pytest.approx(0.5 * study.systems.best.parts["Floor"])


def test_the_base_plan_keeps_its_dates_in_a_scenario_that_starts_later(forty, tmp_path):
    table = scenarios(tmp_path, ["Start"], ("Later", "2041-01"))
    options = {"existing": 16_000, "growth": 0.06, "start": "2040-01", **COSTS, "lease_cost": 0}
    study = study_items(forty, scenarios=table, **options)
    (step,) = study.decision.recommended.extensions
    months_owned = 60 - (step.month - 12) + 1
    assert study.scenarios[0].base_plan.cost == pytest.approx(step.positions * 5 * months_owned)
    assert "the costs are for other months: January 2041 to December 2045" in said(study)


def said(study):
    return " ".join(text for section in study.sections for text in section.sentences())


@pytest.mark.parametrize("existing", [None, 900])
def test_a_scenario_says_when_it_takes_another_system_or_breaks_its_limit(
    files, tmp_path, existing
):
    table = scenarios(tmp_path, ["Floor cost", "Floor area (m2)"], ("A", 900, ""), ("B", "", 400))
    options = {"systems": files.systems, "existing": existing, **FINANCE}
    study = study_items(files.list, scenarios=table, **options)
    assert study.systems.best.name == "Block"
    assert "Under 'A', the answer is for Selective instead." in said(study)
    assert re.search("Under 'B', [^.]*the hall is too small", said(study))


def test_a_decision_among_new_buildings_does_not_show_a_new_buildings_cost(files, tmp_path):
    table = scenarios(tmp_path, ["Existing positions"], ("Ours", 5000))
    study = study_items(files.list, scenarios=table, **COSTS)
    (found,) = [one.tables()[0] for one in study.sections if one.title == "Scenarios"]
    assert found.column("Positions") == [study.positions, 5000]
    assert found.column("Cost a period") == [study.result.cost, ""]


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        (
            ["Demand chnage"],
            [("a", 1)],
            "B1: 'Demand chnage' is no setting. If you mean 'Demand change'",
        ),
        (["Demand change"], [("a", 20)], r"B2 \(Demand change\) is 20"),
        (["Years"], [("a", 2), ("A", 3)], "A3: the scenario 'A' has a row already"),
        (["Years"], [("", 2)], "A2: the row has settings, but no scenario"),
        (["Years", "years"], [("a", 2, 3)], "C1: 'years' has a column already"),
        (["Currency"], [("a", "$")], "cannot differ by scenario"),
        (["Years"], [("a", 2), ("Total", 2)], "A3: 'Total' looks like a total, and not a scenario"),
        (
            ["Years"],
            [("a", 2), ("Source: sales", "")],
            "last row, 'Source: sales', changes no",
        ),
        (["Years"], [], "has no scenario"),
        (["Years"], [(n, 2) for n in range(51)], "51 scenarios is more than the limit of 50"),
        (["Build cost"], [("Dear", 9)], "scenario 'Dear': --life is missing"),
    ],
)
def test_a_bad_table_of_scenarios_is_refused_by_name(files, tmp_path, header, rows, message):
    table = scenarios(tmp_path, header, *rows)
    with pytest.raises(InputError, match=message):
        study_items(files.list, scenarios=table, existing=5, **COSTS).as_dict()


def test_a_scenario_that_changes_nothing_says_so(files, tmp_path):
    table = scenarios(tmp_path, ["Build time"], ("Slow", 24))
    assert study_items(files.list, scenarios=table, **COSTS).warnings == [
        "Scenario 'Slow': No use was made of --build-time: there are no existing positions to extend."
    ]


@pytest.mark.parametrize("more", [{}, {"existing": 1500, **BUILD}], ids=["new", "existing"])
def test_each_bar_of_the_ranking_equals_the_separate_run(files, more):
    options = {**COSTS, **SEASONAL, **ALLOW, **more}
    higher = {
        "Demand": {"demand_change": 0.1},
        "Growth": {"growth": 0.08},
        "Days of cover": {"cover": 21 * 1.2},
        "Common swing": {"swing": 0.15},
        "Occupancy": {"occupancy": 0.9},
        "Shortage limit": {"shortage": 0.1},
        "Own cost": {"own_cost": 72},
        "Lease cost": {"lease_cost": 132},
    }
    if more:
        higher |= {"Build cost": {"build_cost": 480}, "Project cost": {"project_cost": 10_800}}
        higher["Growth"] = {"growth": 0.11}
    study = study_items(files.summer, **options)
    ranked = ranking(study.parts)
    assert {one.name: study.positions + one.higher.positions for one in ranked} == {
        name: study_items(files.summer, **options | change).positions
        for name, change in higher.items()
    }
    assert ranked[0].name == ("Growth" if more else "Days of cover")


def test_only_inputs_that_were_used_are_ranked(files):
    ranked = ranking(study_items(files.list, **FREE).parts)
    assert {one.name for one in ranked} == {"Demand", "Common swing", "Own cost", "Lease cost"}
