"""Zones read as one study, and what a study says of its own limits."""

import datetime as dt
import pickle
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import InputError, samples, study_history, study_items, write_report
from storcap_xl.study.sections.base import tab_names
from storcap_xl.udfs import STORCAP_POLICY, STORCAP_STEPS
from tests.study.made_up import BLOCK, SYSTEM_HEADER, Files, write
from tests.study.said import all_said, premises
from tests.study.test_laws import COSTS, FINANCE, FREE, RACK


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("files"), seed=1)


@pytest.fixture
def two_zones(tmp_path):
    rows = [("a", "frozen", 100), ("b", "frozen", 80), ("c", "ambient", 400), ("d", "ambient", 300)]
    return write(tmp_path / "two.csv", ["Item", "Temperature", "Max pallets"], rows)


def zones_file(folder, header, *rows):
    return write(folder / "zones.csv", ["Zone", *header], rows)


def test_what_cannot_be_summed_is_the_largest_zones_and_says_so(two_zones, tmp_path):
    zones = zones_file(
        tmp_path, ["Growth a year", "Years"], ("frozen", 0.1, 3), ("ambient", "", "")
    )
    study = study_items(two_zones, zones=zones, **COSTS, **RACK)
    result = study.as_dict()
    frozen, ambient = result["zones"]
    for key in ("rack", "tradeoff"):
        assert result[key] == ambient[key] | {"zone": "ambient"}
        assert result["from_zone"][key] == "ambient"
    assert study.building.racks.zone == "ambient"
    assert study.building.racks.recommended == study.zones["ambient"].racks.recommended
    (steady,) = ambient["planning"]["by_year"]
    assert [year["to_build"] for year in result["planning"]["by_year"]] == [
        year["to_build"] + steady["to_build"] for year in frozen["planning"]["by_year"]
    ]
    assert result["planning"]["by_year"][-1]["answer"] == result["answer"]


def test_the_backtest_of_zones_is_the_largest_ones(files, tmp_path):
    zones = zones_file(tmp_path, ["Target occupancy"], ("frozen", ""), ("ambient", 0.8))
    study = study_history(files.levels_twice, zones=zones, **COSTS)
    assert study.backtest.zone == study.as_dict()["backtest"]["zone"] == "ambient"
    assert study.backtest.trials == study.zones["ambient"].backtest.trials


def test_zones_share_the_existing_building_as_they_need_it(two_zones, tmp_path):
    def shares(**options):
        study = study_items(two_zones, existing=700, swing=0, **COSTS, **options)
        assert study.as_dict()["planning"]["existing"] == 700
        return [zone.settings.existing for zone in study.zones.values()]

    assert shares() == [143, 557]  # they need 153 and 591
    assert shares(
        zones=zones_file(tmp_path, ["Existing positions"], ("frozen", 200), ("ambient", ""))
    ) == [200, 500]
    with pytest.raises(InputError, match="add up to 900, which is more than the 700"):
        shares(zones=zones_file(tmp_path, ["Existing positions"], ("frozen", 900), ("ambient", "")))
    study = study_items(two_zones, existing=700, swing=0, **COSTS)
    assert [zone.decision.run_out_month for zone in study.zones.values()] == [1, 1]
    assert study.answer()[0].startswith("Add 44 positions")
    assert "143 in frozen, 557 in ambient" in premises(study)


def test_zones_with_long_names_each_keep_their_items_in_the_report(tmp_path):
    path = Path(__file__).with_name("long_zone_names.csv")
    write_report(study_items(path, columns={"zone": "Warehouse"}, **COSTS), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    items = {name: book[name]["A4"].value for name in book.sheetnames if name.endswith("Items")}
    assert items == {"centre North - Items": "Oats", "centre South - Items": "Rice"}


@given(st.lists(st.text("aA /*1", min_size=1, max_size=30), unique=True, min_size=1, max_size=12))
def test_no_two_zones_have_one_tab_name(zones):
    tabs = tab_names(zones)
    assert len({tab.casefold() for tab in tabs}) == len(zones)
    assert all(len(tab) <= 12 and not set(tab) & set("/*") for tab in tabs)


def test_a_setting_in_vain_is_named_with_the_reason(files, two_zones, tmp_path):
    systems = study_items(files.list, systems=files.systems, **FINANCE, speed_up=1, aisle_width=2)
    assert systems.warnings[0] == (
        "No use was made of --aisle-width, --speed-up: each storage system has its own, in the "
        "systems table."
    )
    zones = zones_file(tmp_path, ["Own cost", "Life"], ("frozen", 50, 10), ("ambient", 40, ""))
    assert study_items(two_zones, zones=zones, **COSTS).warnings == [
        "No use was made of --own-cost: every zone has its own.",
        "In the zone frozen, no use was made of the setting 'Life': it prices storage systems or "
        "an extension, and there is neither.",
    ]


def test_a_setting_that_one_zone_uses_is_not_in_vain(two_zones, tmp_path):
    zones = zones_file(tmp_path, ["Growth a year"], ("frozen", 0.1), ("ambient", ""))
    assert study_items(two_zones, zones=zones, years=3, **COSTS).warnings == []


def test_help_shows_the_groups_with_the_everyday_one_first(storcap):
    text = storcap("size", "--help-all").out
    titles = [line for line in text.splitlines() if line.endswith(":") and line[0] != " "]
    assert titles[:4] == [
        "Arguments:",
        "Costs and the shortage limit:",
        "Options:",
        "Stock and classes:",
    ]
    assert text.index("Storage systems:") < text.index("--systems") < text.index("Rack and crane:")


def test_totals_are_refused_where_every_system_has_deep_lanes(files, tmp_path):
    systems = write(tmp_path / "block.csv", SYSTEM_HEADER, [BLOCK])
    with pytest.raises(InputError, match="Give the stock item by item"):
        study_history(files.totals, systems=systems, **FINANCE).as_dict()


@pytest.mark.parametrize(
    ("text", "knows_items"),
    [
        ("Date,Stock (pallets) on hand|1,5|2,7", False),
        ("Date,Temperature,Stock (pallets)|1,frozen,5|1,ambient,7|2,frozen,6|2,ambient,9", False),
        ("Date,Item,Stock (pallets)|1,a,5|2,a,7", True),
        ("Date (stock in pallets),a,b|1,5,1|2,7,0", True),
    ],
)
def test_which_histories_are_totals(tmp_path, text, knows_items):
    (tmp_path / "a.csv").write_text(text.replace("|", "\n"))
    zones = study_history(tmp_path / "a.csv", **COSTS).parts.values()
    assert {zone.need.knows_items for zone in zones} == {knows_items}


def weekly(folder, stock):
    days = (dt.date(2024, 1, 1) + dt.timedelta(weeks=week) for week in range(len(stock)))
    noisy = [level + 20 * (week % 3) for week, level in enumerate(stock)]
    return study_history(
        write(folder / "a.csv", ["Date", "Stock (pallets)"], zip(days, noisy, strict=True)), **COSTS
    )


@pytest.mark.parametrize(
    ("stock", "is_missing"),
    [
        (([10_000] * 44 + [14_000] * 6 + [10_000] * 2) * 2, False),  # after Christmas
        ([10_000] * 44 + [14_000] * 6 + [10_000] * 2, False),
        (([10_000] * 30 + [5000] * 2 + [10_000] * 20) * 2, False),  # a works holiday
        ([10_000] * 82 + [5000] * 2 + [10_000] * 20, True),
        ([10_000] * 44 + [14_000] * 6 + [14_000, 3000], True),
    ],
)
def test_the_end_of_a_season_is_not_missing_data(tmp_path, stock, is_missing):
    assert ("missing data" in all_said(weekly(tmp_path, stock))) == is_missing


def test_a_peak_that_was_seen_once_is_planned_for_or_named_in_a_premise(tmp_path):
    study = weekly(tmp_path, [10_000] * 96 + [14_000] * 4 + [10_000] * 4)
    assert study.result.positions < 13_000
    assert "Last year's peak, which needed 14,0" in premises(study)


def test_a_short_history_says_how_far_ahead_it_speaks(files):
    study = study_history(files.levels, **COSTS)
    assert study.answer()[0].endswith("of the next 24 days.")
    for one in (study, study_history(files.levels, **COSTS, growth=0.1)):
        assert "The history covers 120 days. No other season" in premises(one)


def test_each_policy_costs_what_the_answer_would_in_cells_too():
    study = study_items(
        samples.ITEMS, **COSTS, **RACK, throughput=180, crane_cost=30_000, occupancy=0.9
    )
    assert study.zone.design.classes
    assert study.racks.choice.costs[study.racks.choice.recommended] == study.result.cost
    bounds = list(zip(study.zone.bounds.low.tolist(), study.zone.bounds.high.tolist(), strict=True))
    moves, measures = [[move] for move in study.data.moves.tolist()], list(RACK.values())[:7]
    table = STORCAP_POLICY(
        bounds,
        moves,
        60,
        110,
        0.05,
        *measures,
        180,
        8,
        None,
        None,
        30_000,
        None,
        None,
        "pallets",
        0.9,
    )
    (row,) = (row for row in table if "recommended" in row[-1])
    assert (row[5], row[7]) == (study.result.positions, pytest.approx(study.result.cost))


def test_with_no_limit_the_steps_in_cells_end_at_the_answer(files):
    study = study_items(files.list, **FREE, growth=0.1, years=4, occupancy=0.8)
    bounds = list(zip(study.zone.bounds.low.tolist(), study.zone.bounds.high.tolist(), strict=True))
    steps = STORCAP_STEPS(bounds, 60, 110, "none", 0.1, 4, "stock", 0.8, "pallets")
    assert steps[-1][-1] == study.result.positions < study.projection.peak.to_build


def test_the_weeks_before_christmas_are_in_the_plan_of_a_history_that_ends_just_after_them(
    tmp_path,
):
    study = weekly(tmp_path, ([10_000] * 47 + [14_000] * 4 + [10_000]) * 2)
    assert study.result.positions == pytest.approx(14_000, rel=0.02)
    first, *_, last = study.months.items()
    assert (first[0], first[1].reserve) == ("Dec 2025", 0)
    assert (last[0], last[1].high) == ("Dec 2026", pytest.approx(14_000, rel=0.02))


def test_no_system_is_said_to_win_where_the_winner_is_to_build_nothing(files):
    def sentences(lease_cost):
        options = FINANCE | {"lease_cost": lease_cost, "shortage": "none"}
        study = study_items(files.list, systems=files.systems, **options)
        return " ".join(next(s for s in study.sections if s.sheet == "Systems").sentences())

    assert sentences(60).startswith("No system costs less than leasing everything")
    assert "leasing everything wins if it rises" in sentences(160)


def test_a_study_can_be_sent_to_another_process(files):
    for study in (study_items(files.list_twice, **FREE), study_history(files.levels, **COSTS)):
        result = study.as_dict()
        assert pickle.loads(pickle.dumps(study)).as_dict() == result
