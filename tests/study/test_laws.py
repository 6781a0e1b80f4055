"""What must hold between studies that combine options, on made-up files from random seeds."""

import os
from dataclasses import replace
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from storcap_xl import InputError, study_history, study_items
from tests.study.made_up import Files

COSTS = {"own_cost": 60, "lease_cost": 110, "shortage": 0.05}
FREE = COSTS | {"shortage": "none"}
FINANCE = {"floor_cost": 80, "interest": 0.08, "life": 15, "lease_cost": 110, "shortage": 0.05}
ALLOW = {"growth": 0.06, "years": 2, "occupancy": 0.85}
SEASONAL = {"cover": 21, "swing": 0.1}
RACK = {
    **{"opening_width": 1, "opening_height": 1.8, "opening_depth": 1.3, "clear_height": 18},
    **{"aisle_width": 1.6, "speed_along": 2.5, "speed_up": 0.8, "handling_time": 8},
}
SEEDS = 25 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 3


@pytest.fixture(scope="module")
def files_for(tmp_path_factory):
    made = {}

    def files(seed):
        if seed not in made:
            made[seed] = Files(tmp_path_factory.mktemp("laws"), seed)
        return made[seed]

    return files


def law(test):
    """Run a test on the files of several seeds."""
    return settings(max_examples=SEEDS)(given(seed=st.integers(0, 10_000))(test))


def with_systems(files, **changes):
    return FINANCE | {"systems": files.systems} | changes


def full_list(files, path=None, **changes):
    return study_items(path or files.list, **with_systems(files, swing=0.1, **ALLOW) | changes)


def full_past(files, path=None, **changes):
    return study_history(path or files.levels, **with_systems(files, **ALLOW) | changes)


def summer(files, **options):
    return study_items(files.summer, **SEASONAL, **options)


def past(files, **options):
    return study_history(files.levels, **options)


def assert_scaled(first, second, size=1, price=1):
    assert second.positions == size * first.positions
    assert second.headline.cost == pytest.approx(price * first.headline.cost, rel=1e-4)


def new_warnings(before, after):
    return set(after.warnings) - set(before.warnings)


# The same warehouse, told in another way.


@pytest.mark.parametrize("name", ["list_one_zone", "list_shuffled"])
@law
def test_one_zone_or_another_row_order_changes_nothing(files_for, name, seed):
    files = files_for(seed)
    assert_scaled(full_list(files), full_list(files, getattr(files, name)))


@law
def test_two_equal_zones_double_the_answer(files_for, seed):
    files = files_for(seed)
    assert_scaled(full_list(files), full_list(files, files.list_twice), 2, 2)
    assert_scaled(full_past(files), full_past(files, files.levels_twice), 2, 2)


@law
def test_a_zones_file_that_repeats_the_options_changes_nothing(files_for, seed):
    files = files_for(seed)
    with_file = full_list(files, files.list_twice, zones=files.zones)
    assert_scaled(full_list(files, files.list_twice), with_file)


@pytest.mark.parametrize("shape", ["shuffled", "cross", "moves", "balances"])
@law
def test_a_history_in_any_shape_equals_its_levels(files_for, shape, seed):
    files, role = files_for(seed), {"balance": "Balance (pallets)"} if shape == "balances" else {}
    levels = full_past(files)
    last = f"{levels.zone.history.totals[-1]:g}"
    other = full_past(files, getattr(files, shape), columns=role, known_stock=last)
    assert_scaled(levels, other)


@law
def test_a_flat_forecast_equals_plain_demand(files_for, seed):
    files = files_for(seed)
    assert_scaled(full_list(files, files.demand, cover=21), full_list(files, files.flat, cover=21))


@law
def test_moving_every_season_by_half_a_year_changes_nothing(files_for, seed):
    files = files_for(seed)
    assert_scaled(summer(files, **FREE), study_items(files.winter, **SEASONAL, **FREE))


@law
def test_zero_growth_a_swing_of_10_percent_and_full_occupancy_are_the_defaults(files_for, seed):
    path, nothing = files_for(seed).list, {"growth": 0, "swing": 0.1, "occupancy": 1}
    assert_scaled(study_items(path, **COSTS), study_items(path, **COSTS, **nothing))


@law
def test_growth_equals_a_list_that_has_grown(files_for, seed):
    files = files_for(seed)
    grown = study_items(files.list, **with_systems(files, growth=0.5, years=1))
    assert_scaled(grown, study_items(files.list_grown, **with_systems(files)))


@law
def test_scaling_both_costs_changes_no_capacity(files_for, seed):
    files, tenfold = files_for(seed), FREE | {"own_cost": 600, "lease_cost": 1100}
    assert_scaled(summer(files, **FREE), summer(files, **tenfold), price=10)


@pytest.mark.parametrize("study", [summer, past])
@law
def test_a_system_of_single_positions_equals_its_own_cost(files_for, study, seed):
    files = files_for(seed)
    system = FINANCE | {"systems": files.plain_system, "floor_cost": 120}
    plain, as_a_system = study(files, **COSTS, **ALLOW), study(files, **system, **ALLOW)
    assert as_a_system.result.positions == plain.result.positions
    # A system leaves out the part of a lane that the occupancy leaves over.
    assert as_a_system.result.cost == pytest.approx(plain.result.cost, abs=0.05 * 110)


@pytest.mark.parametrize("study", [summer, past])
@law
def test_costs_by_the_year_or_by_the_month_agree_with_handling(files_for, study, seed):
    files, handled = files_for(seed), {"shortage": "none", "lease_handling": 5}
    yearly = study(files, own_cost=60, lease_cost=120, cost_period="year", **handled).result
    monthly = study(files, own_cost=5, lease_cost=10, cost_period="month", **handled).result
    assert monthly.positions == pytest.approx(yearly.positions, abs=1)
    assert 12 * monthly.cost == pytest.approx(yearly.cost, rel=2e-3)


@pytest.mark.parametrize("study", [summer, past])
@law
def test_with_no_limit_an_occupancy_of_75_percent_is_an_own_cost_a_third_higher(
    files_for, study, seed
):
    files, cheap_lease = files_for(seed), FREE | {"lease_cost": 95}
    for lease in (FREE | {"lease_cost": 75}, cheap_lease):
        dearer = study(files, **lease | {"own_cost": 80}).result.cost
        assert study(files, **lease, occupancy=0.75).result.cost == pytest.approx(dearer, rel=2e-3)


@pytest.mark.parametrize("study", [full_list, full_past])
@law
def test_a_hall_with_room_to_spare_changes_nothing(files_for, study, seed):
    files = files_for(seed)
    assert_scaled(study(files, other_area=0.15), study(files, floor_area=1e6))


@law
def test_ti_and_hi_equal_their_product_as_a_pallet_size(files_for, seed):
    files = files_for(seed)
    assert_scaled(full_past(files, units_per_pallet=6), full_past(files, items=files.ti_and_hi))


@law
def test_one_lot_of_each_item_kept_apart_changes_nothing(files_for, seed):
    files = files_for(seed)
    assert_scaled(full_past(files), full_past(files, files.one_lot, lots_apart=True))


# Which way a change moves the answer.


@pytest.mark.parametrize("study", [full_list, full_past])
@pytest.mark.parametrize("shortage", [0.05, "none"])
@law
def test_no_design_outgrows_its_hall_and_none_gets_cheaper_for_nothing(
    files_for, study, shortage, seed
):
    files = files_for(seed)
    free = study(files, shortage=shortage, lease_cost=400, other_area=0.15)
    area = 0.8 * free.zone.design.total_area
    held = study(files, shortage=shortage, lease_cost=400, floor_area=area)
    assert all(plan.floor_area <= area for plan in held.systems.plans)
    if held.as_dict()["hall"]["keeps_limit"]:
        assert held.zone.shortlist.best.cost >= free.zone.shortlist.best.cost
    else:
        assert held.result.shortage_probability > 0.05


@law
def test_a_dearer_lease_never_lowers_the_capacity(files_for, seed):
    files = files_for(seed)
    assert full_list(files, lease_cost=5000).result.positions >= full_list(files).result.positions
    dearer = past(files, **COSTS | {"lease_cost": 5000})
    assert dearer.result.positions >= past(files, **COSTS).result.positions


@pytest.mark.parametrize("study", [full_list, full_past])
@law
def test_a_looser_limit_never_raises_the_capacity(files_for, study, seed):
    files = files_for(seed)
    assert study(files, shortage=0.2).result.positions <= study(files).result.positions


@law
def test_a_swing_never_lowers_the_capacity_at_a_limit_of_5_percent(files_for, seed):
    path = files_for(seed).list
    swung = study_items(path, **COSTS, swing=0.1)
    assert swung.result.positions >= study_items(path, **COSTS, swing=0).result.positions


@law
def test_growth_of_one_percent_adds_about_one_percent(files_for, seed):
    path, options = files_for(seed).list_fixed, COSTS | {"swing": 0}
    today = study_items(path, **options).positions
    assert today <= study_items(path, **options, growth=0.01, years=1).positions <= 1.02 * today


# Every figure is about one building.


@pytest.mark.parametrize("study", [full_list, full_past])
@law
def test_the_answer_its_steps_its_years_and_the_best_system_agree(files_for, study, seed):
    result = study(files_for(seed)).as_dict()
    answer, planning = result["answer"], result["planning"]
    (best,) = (system for system in result["systems"] if system["recommended"])
    parts = answer["owned_cost"] + answer["leased_cost"], sum(best["cost_by_part"].values())
    assert [answer["cost"], *parts] == pytest.approx([best["cost"]] * 3)
    last_year = planning["by_year"][-1]
    assert planning["steps"][-1]["positions"] == best["positions"] == answer["positions"]
    assert (last_year["to_build"], last_year["answer"]) == (answer["positions"], answer)
    assert answer["shortage_probability"] <= 0.05


@pytest.mark.parametrize("has_systems", [False, True])
@law
def test_the_months_risks_average_to_the_answers(files_for, has_systems, seed):
    files = files_for(seed)
    study = summer(files, **with_systems(files, shortage="none") if has_systems else FREE)
    mean = fmean(month.shortage_probability for month in study.months.values())
    assert mean == pytest.approx(study.result.shortage_probability)


@pytest.mark.parametrize("lease_cost", [None, 70, 110])
@law
def test_owned_and_reserved_positions_reach_each_months_high(files_for, lease_cost, seed):
    """At a lease cost of 70, no system is built."""
    files = files_for(seed)
    systems = with_systems(files, lease_cost=lease_cost, shortage="none")
    study = summer(files, **systems if lease_cost else FREE)
    assert lease_cost != 70 or study.result.positions == 0
    assert all(study.result.positions + m.reserve >= m.high for m in study.months.values())


@law
def test_handling_is_paid_on_pallets_and_not_on_empty_reserved_positions(files_for, seed):
    files = files_for(seed)
    plain, handled = summer(files, **COSTS), summer(files, **COSTS, lease_handling=10)
    before, after = (sum(m.reserve_cost for m in s.months.values()) for s in (plain, handled))
    assert before < after <= before + handled.result.leased_cost - plain.result.leased_cost


@law
def test_crane_classes_cannot_borrow_each_others_off_season(files_for, seed):
    files, options = files_for(seed), COSTS | RACK | {"swing": 0.1, "throughput": 170}
    opposed, together = (study_items(path, **options) for path in (files.opposed, files.together))
    two_classes = [study.racks.tradeoff.options[1] for study in (opposed, together)]
    assert two_classes[0].positions >= 0.95 * two_classes[1].positions
    if opposed.zone.design.classes:
        assert opposed.result.positions >= 0.95 * together.result.positions


@law
def test_an_existing_building_is_not_counted_once_for_each_zone(files_for, seed):
    path = files_for(seed).list_twice
    needed = study_items(path, **COSTS).result.positions
    assert study_items(path, **COSTS, existing=needed - 1).projection.falls_short.year == 0
    assert study_items(path, **COSTS, existing=needed).projection.falls_short is None


@law
def test_positions_that_exist_are_not_given_up(files_for, seed):
    costs = {"own_cost": 130, "lease_cost": 100, "shortage": "none"}
    study = study_items(files_for(seed).list, **costs, existing=900)
    assert (study.positions, study.result.positions) == (900, 0)
    assert study.answer()[0].endswith("in 900 positions. Keep them, and lease the overflow.")


@law
def test_a_zones_file_takes_no_key_out_of_the_json(files_for, seed):
    files, options = files_for(seed), COSTS | RACK | {"growth": 0.05}
    for alone, zoned in (
        (
            study_items(files.list, **options),
            study_items(files.list_twice, **options, zones=files.zones),
        ),
        (full_past(files), full_past(files, files.levels_twice, zones=files.zones)),
    ):
        keys = [
            {k for k, value in s.as_dict().items() if value is not None} for s in (alone, zoned)
        ]
        assert keys[0] <= keys[1]


# A decision.

PRICES = {"own_cost": 25, "lease_cost": 180, "start": "2027-01", "shortage": 0.05}
CAPITAL = {"build_cost": 400, "project_cost": 50_000, "interest": 0.08, "life": 20}


def growing(files, **changes):
    options = {"growth": 0.06, "existing": 1200, "build_time": 12}
    return study_items(files.list, **PRICES | CAPITAL | options | changes)


def standing(files, **changes):
    options = {"existing": 1800, "build_time": 6}
    return study_history(files.rising, **PRICES | CAPITAL | options | changes)


@pytest.mark.parametrize(
    ("study", "changes"),
    [(growing, {}), (growing, {"shortage": "none"}), (growing, {"build_time": 60}), (standing, {})],
)
@law
def test_the_answer_is_the_decisions_and_the_new_building_stands_beside_it(
    files_for, study, changes, seed
):
    files = files_for(seed)
    found = study(files, **changes).as_dict()
    (best,) = (
        o for o in found["decision"]["options"] if o["name"] == found["decision"]["recommended"]
    )
    assert found["answer"]["positions"] == found["decision"]["positions"]
    assert found["answer"]["cost"] == pytest.approx(best["running_cost"])
    assert found["answer"] == found["planning"]["by_year"][-1]["answer"]
    assert found["new_building"] == study(files, **changes, existing=None).as_dict()["answer"]


@law
def test_capital_is_charged_once_at_most(files_for, seed):
    costs = {"own_cost": 1e-6, "lease_cost": 0, "shortage": 0.05, "build_cost": 400, "life": 1}
    best = study_items(files_for(seed).list, **costs, existing=700).decision.recommended
    assert best.present_cost == pytest.approx(best.capital)


@law
def test_an_option_that_opens_after_the_run_out_does_not_keep_the_limit(files_for, seed):
    study = growing(files_for(seed), build_time=50)
    assert study.decision.recommended.extensions
    assert not any(option.keeps_limit for option in study.decision.options)


@pytest.mark.parametrize("changes", [{"ahead": "3y"}, {"growth": 0.025}])
@pytest.mark.parametrize("has_systems", [False, True])
@law
def test_neither_the_look_ahead_nor_a_historys_trend_moves_a_decision(
    files_for, changes, has_systems, seed
):
    files = files_for(seed)
    systems = {"systems": files.systems, "floor_cost": 80} if has_systems else {}
    given, changed = standing(files, **systems), standing(files, **systems, **changes)
    assert (given.decision, given.months) == (changed.decision, changed.months)
    assert given.decision.run_out_month > 1  # it held the last twelve months


@pytest.mark.parametrize("capital", [{}, dict.fromkeys(CAPITAL)])
@law
def test_an_extension_is_no_smaller_because_the_plan_ends_soon(files_for, capital, seed):
    four, five = (growing(files_for(seed), years=years, **capital).decision for years in (4, 5))
    assert four.recommended.extensions == five.recommended.extensions != ()


@law
def test_more_existing_positions_never_cost_more(files_for, seed):
    options = {"shortage": "none", "lease_minimum": 2000}
    costs = [
        growing(files_for(seed), **options, existing=existing).decision.recommended.present_cost
        for existing in (900, 1000, 1010, 1050, 1300)
    ]
    assert costs == sorted(costs, reverse=True)


@law
def test_a_proposal_that_equals_the_recommended_course_costs_the_same(files_for, seed):
    decision = growing(files_for(seed), years=10).decision
    steps = {decision.date(s.month).iso: s.positions for s in decision.recommended.extensions}
    yours = growing(files_for(seed), years=10, extend=steps).decision.option("yours")
    assert yours == replace(decision.recommended, name="yours")


@law
def test_with_no_interest_the_years_add_up_to_the_present_cost(files_for, seed):
    for option in growing(files_for(seed), **dict.fromkeys(CAPITAL)).decision.options:
        paid = sum(year.running + year.leasing for year in option.by_year)
        assert paid == pytest.approx(option.present_cost)


# Nothing is passed over in silence.


@law
def test_totals_alone_do_not_size_deep_lanes(files_for, seed):
    files = files_for(seed)
    by_item, totals = (
        study_history(p, **with_systems(files)) for p in (files.levels, files.totals)
    )
    assert [plan.name for plan in by_item.systems.plans] == ["Block", "Selective"]
    assert [plan.name for plan in totals.systems.plans] == ["Selective"]
    assert totals.systems.plans[0].positions == by_item.systems.plans[1].positions
    assert any("lane" in premise for premise in set(totals.premises) - set(by_item.premises))


@law
def test_a_peak_that_came_every_year_is_planned_for(files_for, seed):
    study = study_history(files_for(seed).peak, **COSTS)
    assert study.result.positions == pytest.approx(study.plans["RAN"].capacity, rel=0.02)


@law
def test_growth_of_one_percent_does_not_lower_a_rising_history_silently(files_for, seed):
    path = files_for(seed).rising
    (warning,) = new_warnings(
        study_history(path, **COSTS), study_history(path, **COSTS, growth=0.01)
    )
    assert "No use was made of the history's own rise of 21" in warning  # 365 a year on 1,730
    assert not any("own rise" in w for w in study_history(path, **COSTS, growth=0.25).warnings)


@law
def test_a_forecast_of_one_season_says_that_it_is_no_year(files_for, seed):
    files = files_for(seed)
    (warning,) = new_warnings(
        summer(files, **COSTS), study_items(files.quarter, **SEASONAL, **COSTS)
    )
    assert "less than a year: the other 9 months" in warning


BASES = {
    "a list": lambda files, **more: study_items(files.list, **COSTS | more),
    "systems": lambda files, **more: study_items(
        files.list, **with_systems(files, throughput=60, **more)
    ),
    "a history": lambda files, **more: past(files, **COSTS | more),
    "a cover column": lambda files, **more: study_items(files.together, **COSTS | more),
}
EXTRAS = {
    "a list": {
        **{"years": 9, "growth_of": "demand", "interest": 0.2, "floor_cost": 99},
        **{"throughput": 90, "cover": 10, "lease_handling": 5, "ahead": 3, "order_ratio": 2},
        **{"pallet": "uk", "stack_height": 1, "stack_weight": 900, "lots_apart": True},
        **{"floor_area": 900, "other_area": 0.1, "extend": "2040-01=5"},
    },
    "systems": {
        **{"own_cost": 70, "dual_share": 0.9, "handling_time": 90, "aisle_width": 5},
        **{"speed_along": 1, "crane_cost": 999, "cost_period": "month", "aisles": 2},
        **{"floor_area": 900, "other_area": 0.1},
    },
    "a history": {"life": 5, "ahead": 3, "swing": 0.1, "model": "exact", "lots_apart": True},
    "a cover column": {"cover": 14},
}


@pytest.mark.parametrize(
    ("base", "key"), [(base, key) for base, extras in EXTRAS.items() for key in extras]
)
def test_a_setting_is_heeded_warned_of_or_refused(files_for, base, key):
    files = files_for(0)
    try:
        with_it = BASES[base](files, **{key: EXTRAS[base][key]}).as_dict()
    except InputError as refusal:
        with_it = str(refusal)
    assert with_it != BASES[base](files).as_dict()
