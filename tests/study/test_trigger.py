"""What a board reads first: the trigger, the chart, the options, other growth and the payments."""

import datetime as dt
import json

import numpy as np
import openpyxl
import pytest
from scipy.stats import norm

from storcap_xl import InputError, samples, study_history, study_items, write_report
from storcap_xl.cli.text_chart import lines_of
from storcap_xl.results.year_month import YearMonth
from storcap_xl.study import live
from storcap_xl.udfs import STORCAP_DECIDE
from tests.conftest import NC_ABC_STOCK
from tests.study.made_up import DAYS, Files, write
from tests.study.test_laws import COSTS, FINANCE, SEASONAL

PRICES = {"own_cost": 25, "lease_cost": 180, "shortage": 0.05}
BUILD = {"build_cost": 400, "project_cost": 150_000, "build_time": 12, "interest": 0.08, "life": 20}
PAPER = {"model": "normal", "swing": 0, "existing": 16_000, "start": "2027-01", **PRICES}
QUESTIONS = ("The options", "What if it grows otherwise?", "What do we pay, and when?")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("trigger"), seed=1)


@pytest.fixture
def forty(tmp_path):
    """Its 12-month peak is 13,801.8."""
    return write(
        tmp_path / "forty.csv", ["Item", "Max pallets"], [(f"i{n}", 600) for n in range(40)]
    )


def first_page(study):
    return " ".join([study.answer()[0], *live.story(study)])


def table(study, title):
    tables = [one for section in study.sections if not section.zone for one in section.tables()]
    (found,) = (one for one in tables if one.title.startswith(title))
    return found


def weekly(folder, totals, last=dt.date(2023, 11, 22)):
    dates = [last - dt.timedelta(7 * n) for n in reversed(range(len(totals)))]
    return write(
        folder / "weekly.csv", ["Date", "Stock (pallets)"], zip(dates, totals, strict=True)
    )


@pytest.fixture(scope="module")
def nc_abc(shared_data):
    study = study_history(shared_data / "ncabc_weekly.csv", known_stock=NC_ABC_STOCK, **PRICES)
    return study.zone.history.totals.astype(int).tolist()


@pytest.mark.parametrize(
    ("weeks", "growth", "watched", "chance", "leasing", "extending"),
    [
        (99, None, (12_163, 12_683, 4, 33), 0.618, 18_033, (175_759, 33, 1340)),
        (60, None, (11_793, 12_683, 7, 48), 0.554, 2_588, (77_461, 48, 1340)),
        (99, 0.08, (12_163, 12_037, 3, 11), 0.838, 777_653, (1_043_655, 13, 4872)),
    ],
)
def test_the_reference_values_for_nc_abc(
    nc_abc, tmp_path, weeks, growth, watched, chance, leasing, extending
):
    path = weekly(tmp_path, nc_abc[:weeks])
    found = study_history(path, existing=13_000, growth=growth, **PRICES, **BUILD).as_dict()
    decision = found["decision"]
    keys = ("peak", "trigger", "earliest_month", "run_out_month")
    assert tuple(map(decision.get, keys)) == watched
    assert (decision["growth"], decision["chance"]) == (
        growth or 0.025,
        pytest.approx(chance, abs=5e-4),
    )
    lease, extend, *_ = decision["options"]
    ((month, size),) = ((step["month"], step["positions"]) for step in extend["extensions"])
    assert lease["present_cost"] == pytest.approx(leasing, abs=1)
    assert (extend["present_cost"], month, size) == pytest.approx(extending, abs=1)
    assert found["answer"]["positions"] == 13_000 + size


def test_nc_abc_is_told_that_it_has_room(nc_abc, tmp_path):
    study = study_history(weekly(tmp_path, nc_abc), existing=13_000, **PRICES, **BUILD)
    assert study.answer()[:2] == [
        "As of November 2023, you have room: the 12-month peak is 12,163, in 13,000 positions, which "
        "were never short in 99 weeks. Order 1,340 more when that peak passes 12,683.",
        "At 2.5% growth, that is by August 2025, for an opening in August 2026. Space could run out "
        "as soon as March 2024, so be ready to lease. With nothing added, the chance of running out "
        "by November 2028 is 62%.",
    ]
    assert "The plan needs nothing reserved outside." in first_page(study)


@pytest.mark.parametrize(
    ("options", "headline"),
    [
        ({"growth": 0.06, "build_time": 12}, "Order 4,157 more when that peak passes 15,094."),
        ({"growth": 0.06, "build_time": 36}, "Order 4,753 more now."),
        (
            {"growth": 0.02},
            "They last the five years, to December 2031. Order more only if that peak passes 16,000.",
        ),
        ({"growth": 0.02, "shortage": "none"}, "They last the five years, to December 2031."),
        ({"growth": 0.04, "shortage": "none"}, "Keep them, and lease the overflow."),
    ],
)
def test_the_headline_says_what_to_do(forty, options, headline):
    state = "You have room today: the 12-month peak is 13,802, in 16,000 positions."
    assert (
        study_items(forty, **PAPER | options | {"own_cost": 90}).answer()[0]
        == f"{state} {headline}"
    )


def test_the_headline_of_a_full_building_and_of_none(forty, tmp_path):
    path = weekly(tmp_path, [100] * 55 + [130] * 5, dt.date.today())
    assert study_history(path, existing=120, growth=0, **PRICES).answer()[0] == (
        "You are short of room today: the 12-month peak is 130, in 120 positions, which were short "
        "in 5 of the last 52 weeks. Order 10 more now."
    )
    assert (
        study_items(forty, **PAPER | {"existing": 0}).answer()[0] == "Order 13,802 positions now."
    )


def test_a_peak_of_over_a_year_ago_is_no_part_of_today(tmp_path):
    def peak(weeks_since):
        path = weekly(tmp_path, [100] * 30 + [500] * 3 + [100] * weeks_since)
        return study_history(path, existing=200, **PRICES).decision.peak

    assert (peak(49), peak(50)) == (500, 100)  # two weeks in 52 may be short


def test_two_years_of_history_give_their_own_spread(tmp_path):
    path = weekly(tmp_path, [1000] * 52 + [1100] * 52)
    decision = study_history(path, existing=1400, **PRICES).decision
    spread = 0.015 + np.log(1.1) / 2
    assert decision.chance == pytest.approx(
        norm.cdf(np.log(1100 * 1.025**5 / 1400) / spread / 5**0.5)
    )


def test_a_warehouse_that_has_stood_empty_for_a_year_is_not_planned_for(tmp_path):
    with pytest.raises(InputError, match="nothing was in stock in the last twelve months"):
        study_history(weekly(tmp_path, [90] * 9 + [0] * 52), existing=100, **PRICES).answer()


def test_lots_apart_hold_for_the_last_twelve_months_too(tmp_path):
    rows = [
        (day, "a", lot, 50 if day.year == 2024 else 1)
        for day in DAYS[::7]
        for lot in ("x", "y", "z")
    ]
    path = write(tmp_path / "lots.csv", ["Date", "Item", "Lot", "Stock (pallets)"], rows)
    zone = study_history(path, lots_apart=True, existing=2, **PRICES).zone
    assert (zone.need.lanes.mean_lanes(4), zone.need.peak(0.05)) == (3, 3)


def test_the_chart_has_the_past_a_widening_band_the_positions_and_the_trigger(files):
    study = study_history(files.rising, existing=1900, **PRICES, **BUILD)
    chart, decision = live.charts(study)["decision"], study.decision
    past, peak, high, low, steps, trigger, order = chart.series
    assert list(past.y) == study.zone.history.totals.tolist()
    assert past.x[-1] < peak.x[0]
    assert (np.diff(np.subtract(high.y, low.y)) > 0).all()
    assert all(a < b < c for a, b, c in zip(low.y, peak.y, high.y, strict=True))
    assert np.argmax(np.array(high.y) > 1900) + 1 == decision.earliest_month
    assert (steps.x[0], steps.y[0], steps.y[-1]) == (past.x[0], 1900, study.positions)
    assert set(trigger.y) == {decision.trigger}
    assert order.x == [peak.x[np.argmax(np.array(peak.y) > decision.trigger)]]

    title, *rows = lines_of(chart)
    heights = {sign: [n for n, row in enumerate(rows[:15]) if sign in row] for sign in "*=-X"}
    assert title == "Stock against the positions"
    assert max(heights["="]) < heights["-"][0] < max(heights["*"])  # the first row is the highest
    assert len(heights["="]) == 2
    assert all(row.isascii() and len(row) <= 80 for row in rows)


@pytest.mark.parametrize(
    ("name", "growth", "rates"),
    [
        ("rising", None, ["None", "2.5%, as planned", "21.1%, as in the history"]),
        ("rising", 0.205, ["None", "20.5%, as planned", "25.5%"]),
        ("levels", None, ["None", "2.5%, as planned", "7.5%"]),
        ("list", None, ["None, as planned", "2.5%", "5%"]),
        ("list", -0.02, ["-2%, as planned", "None", "5%"]),
        ("levels_twice", 0.1, ["None", "10%, as planned", "15%"]),
    ],
)
def test_each_other_growth_equals_the_separate_run(files, name, growth, rates):
    size, path = study_items if name == "list" else study_history, getattr(files, name)
    existing = round(1.05 * size(path, existing=0, **PRICES).decision.peak)
    study = size(path, existing=existing, growth=growth, **PRICES, **BUILD)
    rows = table(study, "What if it grows otherwise?").rows
    assert [row[0] for row in rows] == rates
    added = []
    for rate, row in zip(study.zone.existing.under_other_growth, rows, strict=True):
        alone = size(path, existing=existing, growth=rate, **PRICES, **BUILD).decision
        added.append(alone.recommended.added)
        assert row[1:3] == [alone.in_short(alone.run_out_month), added[-1]]
    (moved,) = (one for one in study.influences if one.name == "Growth")
    given = study.decision.recommended.added
    assert (given + moved.lower.positions, given + moved.higher.positions) == (added[0], added[-1])


def test_the_cheaper_way_is_a_row_and_its_saving_is_the_gap(forty):
    study = study_items(forty, growth=0.06, years=10, **PAPER, **BUILD)
    options, decision = table(study, "The options"), study.decision
    costs = dict(zip(options.column("Option"), options.column("Present cost"), strict=True))
    saving = costs["Extend twice"] - costs["Cheapest, with no limit"]
    assert saving == pytest.approx(decision.price_of_the_limit)
    way = f"to add {decision.cheapest.added:,}, from {decision.date(decision.cheapest.extensions[0].month)}"
    assert f"{way}. It saves {saving:,.0f} in all" in first_page(study)


def test_waiting_a_year_is_priced_beside_the_others(storcap, forty):
    given = [f"--{key.replace('_', '-')}={value}" for key, value in (PAPER | BUILD).items()]
    run = storcap("size", forty, *given, "--growth", 0.06, "--extend", "Jul 2030=4,157", "--json")
    _, extend, yours = run.json()["decision"]["options"]
    assert yours["extensions"] == [
        {"month": 43, "opens": "2030-07", "decide_by": "2029-07", "positions": 4157}
    ]
    assert (yours["name"], yours["keeps_limit"], yours["capital"]) == (
        "yours",
        False,
        extend["capital"],
    )
    assert [year["capital"] for year in yours["by_year"]] == [0, 0, 0, 4157 * 400 + 150_000, 0]
    running = [year["running"] for year in yours["by_year"]]
    assert running == pytest.approx([0, 0, 0, 4157 * 25 / 2, 4157 * 25])


@pytest.mark.parametrize(
    ("extend", "verdict"),
    [
        ("2029-07=4157", "is the course that is recommended."),
        (
            "2030-07=4157",
            "less than the course that is recommended, and breaks the limit for 12 months",
        ),
        (
            "2029-07=2470",
            "less than the course that is recommended, and would do for under 4 years.",
        ),
        ("2027-06=4157", "would have had to be ordered before the plan starts."),
        ("2029-07=5000", "more than the course that is recommended."),
    ],
)
def test_the_first_page_says_how_a_proposal_fares(forty, extend, verdict):
    study = study_items(forty, growth=0.06, extend=extend, **PAPER, **BUILD)
    assert verdict in first_page(study)
    assert study.positions == 16_000 + 4157


@pytest.mark.parametrize(
    ("extend", "message"),
    [
        (
            "2026-12=5",
            "before the plan starts in January 2027. Count those positions in --existing",
        ),
        ("2032-01=5", "after the plan ends in December 2031. To price it, raise --years to 6"),
        ("2029-01", "must be a month and a whole number of positions"),
        ("2029-01=0", "must be a month and a whole number of positions"),
        ("2029-01=12.5", "must be a month and a whole number of positions"),
        ("soon=5", "--extend is 'soon', but must be a month"),
    ],
)
def test_a_proposal_that_cannot_be_priced_is_refused(forty, extend, message):
    with pytest.raises(InputError, match=message):
        study_items(forty, extend=extend, **PAPER).answer()


def test_a_proposal_must_fit_in_the_hall(files):
    hall = {"systems": files.systems, "floor_area": 2000, "start": "2027-01", **FINANCE}
    with pytest.raises(InputError, match="adds 90,000 positions, and the hall has room for"):
        study_items(files.list, existing=900, extend="2028-01=90000", **hall).answer()


def test_zones_share_a_proposal_or_have_their_own(files, tmp_path):
    options = {"growth": 0.1, "start": "2027-01", **COSTS}
    one = study_items(files.list, existing=1200, extend="2028-01=300", **options).decision
    two = study_items(files.list_twice, existing=2400, extend="2028-01=600", **options).decision
    assert two.option("yours").present_cost == pytest.approx(2 * one.option("yours").present_cost)
    assert (two.peak, two.trigger) == (2 * one.peak, 2 * one.trigger)
    rows = [("frozen", "2028-01=300"), ("ambient", "")]
    zones = write(tmp_path / "zones.csv", ["Zone", "Proposed extension"], rows)
    own = study_items(files.list_twice, existing=2400, zones=zones, **options).decision
    apart = one.option("yours").present_cost + one.option("lease").present_cost
    assert own.option("yours").present_cost == pytest.approx(apart)


def test_a_proposal_that_wins_in_one_zone_is_part_of_the_answer(files, tmp_path):
    """With no project cost the search tries one step, and two smaller ones cost less."""
    peak = study_items(files.list, **COSTS).positions
    first, both = (round(peak * 1.1**years) + 5 - 1000 for years in (2, 6))
    rows = [("frozen", f"2027-01={first}; 2029-01={both - first}"), ("ambient", "")]
    zones = write(tmp_path / "zones.csv", ["Zone", "Proposed extension"], rows)
    study = study_items(
        files.list_twice, existing=2000, growth=0.1, start="2027-01", zones=zones, **COSTS
    )
    frozen, ambient = (one.decision.recommended for one in study.zones.values())
    assert (frozen.name, ambient.name) == ("yours", "extend")
    assert study.decision.recommended in study.decision.options
    assert study.decision.positions == study.positions == 2000 + frozen.added + ambient.added


def test_the_payments_of_a_long_plan_are_all_there(forty):
    study = study_items(forty, growth=0.06, years=8, currency="$", **PAPER, **BUILD)
    paid, extend = table(study, "What do we pay, and when? ($)"), study.decision.option("extend")
    assert list(paid.columns) == ["Option", "2027", "2028", "2029", "2030", "2031", "Later"]
    rows = {name: amounts for name, *amounts in paid.rows}
    assert sum(rows["Extend once: capital"]) == extend.capital
    assert rows["Extend once: running"][-2:] == pytest.approx(
        [25 * extend.added, 75 * extend.added]
    )
    every_year = table(study, "Extend once ($)")
    assert every_year.column("Running") == [year.running for year in extend.by_year]


def test_what_must_be_reserved_is_for_the_months_in_which_the_limit_is_broken(forty, files):
    study = study_items(forty, growth=0.06, build_time=36, **PAPER)
    lacking = np.ceil(13_801.85 * 1.06 ** (np.arange(31, 37) / 12) - 16_000)
    assert (
        f"the limit is broken from July 2029 to December 2029. Reserve up to {lacking[-1]:,.0f} positions "
        f"outside from July 2029 to December 2029. Booked ahead they cost {15 * lacking.sum():,.0f}, "
    ) in first_page(study)

    seasonal = study_items(files.summer, existing=1500, build_time=9, **SEASONAL, **COSTS)
    reserves = [month.reserve for month in seasonal.months.values()][:9]
    assert f"Reserve up to {max(reserves):,.0f} positions" in first_page(seasonal)
    assert f"they cost {sum(reserves) * 110 / 12:,.0f}, " in first_page(seasonal)


def test_a_missing_build_cost_is_never_a_capital_of_0(forty):
    study = study_items(forty, growth=0.06, **PAPER)
    assert "The build cost is missing, so the capital is not known." in study.answer()[-1]
    assert table(study, "The options").column("Capital") == [0, "not given", "not given"]
    assert ["Extend once: capital", 0, 0, "not given", 0, 0] in table(study, "What do we pay").rows
    partly = study_items(forty, growth=0.06, project_cost=9000, life=20, **PAPER)
    assert "9,000 of capital besides the build cost, which is missing" in partly.answer()[-1]
    free = study_items(forty, growth=0.06, build_cost=0, **PAPER)
    assert "missing" not in first_page(free)
    assert table(free, "The options").column("Capital") == [0, 0, 0]


def test_the_terminal_and_the_report_ask_the_boards_questions_on_their_first_page(
    storcap, tmp_path
):
    settings = samples.DECISION_SETTINGS
    given = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    printed = storcap("size", samples.ITEMS, *given).out
    write_report(study_items(samples.ITEMS, **settings), tmp_path / "report.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]
    cells = " ".join(str(cell.value) for cell in summary["A"])
    for text in (printed, cells):
        places = [text.index(one) for one in ("You have room", *QUESTIONS, "What it rests on")]
        assert places == sorted(places)
    assert "- Trigger: 1,368" in printed
    assert len(summary._charts) == 1


def test_the_cell_function_gives_the_studys_plan(forty):
    options = {"existing": 17_000, "growth": 0.06, "start": "2027-01", "extend": "2030-01=900"}
    study = study_items(forty, **options, **PRICES, **BUILD)
    headline, watched, _, *rows = STORCAP_DECIDE(
        [[600]] * 40,
        *(25, 180, 0.05, 17_000, 0.06, 5, *BUILD.values()),
        start=dt.datetime(2027, 1, 9),
        extend="2030-01=900",
    )
    decision = json.loads(json.dumps(study.as_dict()))["decision"]
    assert headline[0] == study.answer()[0]
    earliest = YearMonth(2027, 1).plus(decision["earliest_month"] - 1).iso
    assert watched[1:3] == [decision["run_out"], decision["run_out_month"]]
    assert watched[4::2] == [decision["peak"], decision["trigger"], earliest, decision["chance"]]
    assert {row[0]: row[1:3] for row in rows} == {
        one["name"]: [pytest.approx(one["present_cost"]), one["capital"]]
        for one in decision["options"]
    }
    assert (rows[-1][0], rows[-1][4]) == (decision["recommended"], "recommended")
