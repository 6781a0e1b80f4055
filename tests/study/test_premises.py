"""Each premise and note is said where it holds and nowhere else, and neither is a warning."""

import datetime as dt
import re

import pytest

from storcap_xl import study_history, study_items
from storcap_xl.results.year_month import YearMonth
from tests.study.made_up import BLOCK, DAYS, MONTHS, SELECTIVE, SYSTEM_HEADER, Files, write
from tests.study.said import notes, premises
from tests.study.test_laws import ALLOW, COSTS, FINANCE, FREE, RACK

STANDING = COSTS | {"existing": 700, "start": "2040-01"}
PROJECT = {"build_cost": 400, "project_cost": 9000, "build_time": 6, "interest": 0.08, "life": 20}
IN_SYSTEMS = FINANCE | {"systems": "systems"}

# Each has its file, its options, what its premises say, and what they do not.
CASES = {
    "a list": (
        "list",
        COSTS,
        [
            "A list of 10 items",
            "No growth is allowed for.",
            "A position costs 60 a period to own, and 110 to lease.",
            "may be short 5% of the time at most.",
        ],
        ["cheaper than owning", "can be used", "12-month", "Part pallets", "leaves out", "Demand"],
    ),
    "allowances": (
        "list",
        COSTS | ALLOW | {"start": "2040-01", "demand_change": -0.1},
        [
            "Demand is 10% lower from the start.",
            "Stock grows by 6% a year for 2 years, to December 2041.",
            "85% of the positions can be used.",
        ],
        ["No growth"],
    ),
    "cheap leasing": ("list", FREE | {"lease_cost": 59}, ["cheaper than owning"], ["may be short"]),
    "equal costs": ("list", FREE | {"lease_cost": 60}, [], ["cheaper than owning"]),
    "never short": ("list", COSTS | {"shortage": 0}, ["It may never be short."], ["swing"]),
    "shared positions": (
        "list",
        COSTS | {"model": "exact"},
        [
            "Part pallets share positions, as the exact model has it. In a rack they would take 5 more."
        ],
        [],
    ),
    "a year": ("summer", COSTS | {"cover": 21}, ["A forecast for 8 items"], ["whole year"]),
    "handling": (
        "demand",
        COSTS | {"cover": 21, "lease_handling": 2},
        ["handling included", "the costs are taken to be for a year"],
        ["stock count"],
    ),
    "handling of counts": (
        "levels",
        COSTS | {"lease_handling": 2, "cost_period": "year"},
        ["changes from one stock count to the next"],
        ["costs are taken"],
    ),
    "what stands": (
        "list",
        STANDING,
        [
            "No growth was given, so stock stays as it is for 5 years.",
            "The 12-month peak is the level that a year's stock passes 5% of the time at most.",
            "No build cost was given, so an added position costs only the own cost.",
            "taken as 0: project cost, build time, lease minimum, interest.",
            "The costs were taken to be for a year.",
            "for 4 years at least",
        ],
        ["Building costs", "discounted", "An extension takes"],
    ),
    "a project": (
        "list",
        STANDING | PROJECT | {"lease_minimum": 50, "cost_period": "year"},
        [
            "An added position costs 60 a year to run",
            "Building costs 400 a position and 9,000 a project, spread over 20 years.",
            "An extension takes 6 months.",
            "discounted at 8% interest",
            "costs at least 50.",
        ],
        ["No build cost", "taken as 0", "taken to be for a year"],
    ),
    "a history that stands": (
        "rising",
        STANDING,
        ["from 2025-01-06 to 2025-12-29, as it was", "grows by 2.5% a year, which is usual"],
        ["swing", "Carried on", "covers"],
    ),
    "systems": (
        "list",
        IN_SYSTEMS,
        ["The own cost is its floor at 80 a m²."],
        ["Added positions", "history", "its rack"],
    ),
    "racks": (
        "list",
        IN_SYSTEMS | {"floor_cost": 900},
        ["own cost is its rack, paid off over 15 years at 8% interest, and its floor at 900 a m²."],
        [],
    ),
    "lanes that stand in a hall": (
        "list",
        IN_SYSTEMS | {"existing": 7000, "floor_area": 1000},
        [
            "The running cost is its floor at 80 a m².",
            "Added positions are Block.",
            "one would cost 48,000 a year",
            "A lane of 12 holds 11.",
            "That is more than the hall has, so nothing can be added.",
        ],
        ["for 4 years at least"],
    ),
    "totals in systems": ("totals", IN_SYSTEMS, ["only lanes of one pallet"], ["of one item"]),
    "zones": (
        "list_twice",
        STANDING | PROJECT | {"zones": "zones", "extend": "2041-01=100"},
        [
            "frozen: An added position costs 60 a year to run, and one outside 120 to lease.",
            "divided as the zones need them: 350 in frozen, 350 in ambient.",
            "Your proposal is divided",
            "Each zone is a project and a contract of its own, and bears all of the project cost.",
        ],
        ["frozen: No growth", "different years"],
    ),
    "zones in a hall": (
        "list_twice",
        IN_SYSTEMS | {"floor_area": 4000, "throughput": 20},
        ["2,000 m² for frozen, 2,000 m² for ambient.", "has --throughput in full"],
        ["--aisles", "existing positions"],
    ),
}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    files = Files(tmp_path_factory.mktemp("premises"), seed=1)
    write(files.zones, ["Zone", "Lease cost"], [("frozen", 120), ("ambient", "")])
    return files


def study_of(files, name, options):
    tables = {key: getattr(files, options[key]) for key in ("systems", "zones") if key in options}
    study = study_history if name in ("levels", "rising", "totals") else study_items
    return study(getattr(files, name), **options | tables)


@pytest.mark.parametrize("case", CASES)
def test_a_study_has_its_premises_and_no_warning_of_its_own(files, case):
    name, options, said, unsaid = CASES[case]
    study = study_of(files, name, options)
    text = premises(study)
    assert [words for words in said if words not in text] == [], text
    assert [words for words in unsaid if words in text] == [], text
    assert study.warnings == list(study.data.warnings)


@pytest.mark.parametrize(
    ("name", "options", "warning"),
    [
        ("list", COSTS | {"build_time": 6}, "No use was made of --build-time: "),
        ("rising", STANDING | {"ahead": "2y"}, "No use was made of --ahead: "),
        ("rising", COSTS | {"growth": 0.01}, "No use was made of the history's own rise of 21"),
        ("quarter", COSTS | {"cover": 21}, "The forecast covers less than a year: the other 9 "),
    ],
)
def test_a_warning_is_of_something_that_had_no_effect(files, name, options, warning):
    study = study_of(files, name, options)
    (found,) = set(study.warnings) - set(study.data.warnings)
    assert found.startswith(warning)


def test_a_growth_as_fast_as_the_historys_rise_leaves_nothing_unused(files):
    study = study_history(files.rising, **COSTS, growth=0.21)
    assert study.warnings == list(study.data.warnings)


def test_how_items_move_is_a_note_until_a_rack_has_classes(listed):
    def study(**options):
        return listed(
            ["Max pallets"], [("a", 600), ("b", 250), ("c", 90)], **RACK, aisles=1, **options
        )

    random = study()
    throughput = 1.01 * random.racks.random.moves_per_hour
    classed, standing = study(throughput=throughput), study(throughput=throughput, existing=300)
    assert "taken to move most" in notes(random)
    assert "taken to move most" not in premises(random)
    assert "taken to move most" in premises(classed)
    assert "The crane rack's layout takes" in premises(standing)
    assert random.warnings == classed.warnings == standing.warnings == []
    assert random.as_dict()["notes"] == random.notes
    assert "notes" not in classed.as_dict()


def test_the_classes_of_a_history_keep_their_shares(tmp_path):
    rows = [(day, 100 + 90 * (n % 2), 700 + n % 2) for n, day in enumerate(DAYS[:8])]
    path, rack = (
        write(tmp_path / "a.csv", ["Date (stock in pallets)", "a", "b"], rows),
        COSTS | RACK | {"aisles": 1},
    )
    random = study_history(path, **rack)
    classed = study_history(path, **rack, throughput=1.01 * random.racks.random.moves_per_hour)
    assert ["as it was in the past" in premises(one) for one in (random, classed)] == [False, True]


def test_zones_that_differ_in_what_stands_and_in_their_years(files, tmp_path):
    rows = [("frozen", 700, 3), ("ambient", "", "")]
    zones = write(tmp_path / "zones.csv", ["Zone", "Existing positions", "Years"], rows)
    text = premises(study_items(files.list_twice, zones=zones, **COSTS))
    assert "No positions exist yet in ambient." in text
    assert "The zones plan for different years" in text


@pytest.fixture
def listed(tmp_path):
    def study(header, rows, systems=(), **options):
        path = write(tmp_path / "items.csv", ["Item", *header], rows)
        if not systems:
            return study_items(path, **COSTS | options)
        table = write(tmp_path / "systems.csv", SYSTEM_HEADER, systems)
        return study_items(path, systems=table, **FINANCE | options)

    return study


@pytest.mark.parametrize(("months", "is_said"), [(11, True), (12, False)])
def test_a_part_of_a_year_stands_for_the_whole(listed, months, is_said):
    study = listed(MONTHS[:months], [("a", *[50] * months)], cover=21, units_per_pallet=1)
    assert ("months from Jan stand for the whole year." in premises(study)) == is_said


@pytest.mark.parametrize(
    ("others", "most", "is_said"), [(19, 191, True), (19, 190, False), (18, 900, False)]
)
def test_one_item_that_outweighs_many_is_named(listed, others, most, is_said):
    study = listed(
        ["Min pallets", "Max pallets"],
        [("big", 0, most), *((f"i{n}", 90, 100) for n in range(others))],
    )
    assert ("Item big has a max of" in premises(study)) == is_said


@pytest.mark.parametrize(("tall", "where"), [(21, "premises"), (20, "notes")])
def test_tall_pallets_are_a_premise_from_over_2_percent_of_the_stock(listed, tall, where):
    rows = [("tall", tall, 2), ("low", 1000 - tall, 1)]
    study = listed(["Max pallets", "Pallet height (m)"], rows, [SELECTIVE])
    said = {"premises": premises(study), "notes": notes(study)}
    assert [key for key, text in said.items() if "tallest is item tall, at 2 m" in text] == [where]


def test_the_normal_model_has_a_note_where_it_is_rough(listed):
    assert "more room than its stock can ever fill" in notes(
        listed(["Max pallets"], [("a", 100)], model="normal", shortage=0.001)
    )


@pytest.mark.parametrize(
    ("most", "more", "is_said"),
    [(3000, {}, False), (3001, {}, True), (3001, {"max_length": 200}, False)],
)
def test_aisles_of_over_150_m_are_named_unless_a_length_allows_them(listed, most, more, is_said):
    study = listed(["Max pallets"], [("a", most)], **RACK, aisles=1, shortage=0, **more)
    assert ("room for aisles 151 m long" in premises(study)) == is_said
    assert ("room for aisles" in premises(study)) == is_said


def changed(system, **cells):
    names = [name.lower().replace(" ", "_") for name in SYSTEM_HEADER]
    return tuple((dict(zip(names, system, strict=True)) | cells).values())


@pytest.mark.parametrize(
    ("cells", "options", "premise"),
    [
        ({"lane_depth": ""}, {}, "Block is 12 deep, the deepest that is tried"),
        ({"position_height": ""}, {"clear_height": 9}, "Block has no position height"),
        (
            {"vehicle_speed": "", "vehicle_cost_a_year": ""},
            {"throughput": 20},
            "Block has no vehicle speed",
        ),
        ({"handling_time": ""}, {"throughput": 20}, "Block has no handling time"),
    ],
)
def test_what_the_winning_system_leaves_blank(listed, cells, options, premise):
    blank, full = (
        listed(["Max pallets"], [("a", 4000)], [system], swing=0, **options)
        for system in (changed(BLOCK, **cells), BLOCK)
    )
    assert premise in premises(blank)
    assert premise not in premises(full)


@pytest.fixture
def weekly(tmp_path):
    def study(stock, last=dt.date(2025, 12, 29), **options):
        """A week whose stock is None has no row."""
        days = [last - dt.timedelta(weeks=week) for week in reversed(range(len(stock)))]
        rows = [(day, "a", level) for day, level in zip(days, stock, strict=True) if level]
        path = write(tmp_path / "weeks.csv", ["Date", "Item", "Stock (pallets)"], rows)
        return study_history(path, **options if "systems" in options else COSTS | options)

    return study


def steady(weeks):
    return [10_000 + 20 * (week % 3) for week in range(weeks)]


@pytest.mark.parametrize(
    ("weeks", "ahead", "premise"),
    [
        (51, None, "covers 51 weeks. No other season of the year is taken to be busier."),
        (52, None, "shows each season once"),
        (78, None, "shows each season once"),
        (79, None, None),
        (130, 65, None),
        (130, 66, "taken to go on for all of the next 66 weeks"),
    ],
)
def test_what_a_history_is_too_short_to_show(weekly, weeks, ahead, premise):
    texts = weekly(steady(weeks), ahead=ahead).premises
    found = [text for text in texts if re.search("season|go on for", text)]
    assert [premise in text for text in found] == ([True] if premise else [])


@pytest.mark.parametrize(("peak", "is_said"), [(10_200, False), (10_600, True)])
def test_a_peak_that_is_not_planned_for_is_named_from_over_2_percent(weekly, peak, is_said):
    study = weekly([*steady(70), *[peak] * 3, *steady(31)])
    assert study.positions < peak
    assert (study.positions < 0.98 * peak) == is_said
    assert (f"peak, which needed {peak:,} positions" in premises(study)) == is_said


@pytest.mark.parametrize(("costs", "matters"), [(COSTS, True), (FREE, False)])
def test_a_dip_is_a_premise_if_it_moves_the_answer_by_over_2_percent(weekly, costs, matters):
    stock = steady(104)
    whole, stock[3] = weekly(stock, **costs).positions, 7400
    study = weekly(stock, **costs)
    assert (abs(whole / study.positions - 1) > 0.02) == matters
    assert ("sudden dips" in premises(study)) == matters
    assert ("sudden dips" in notes(study)) != matters


def test_a_gap_is_a_note(weekly):
    assert "no rows from 2025-12-01 to 2025-12-22" in notes(
        weekly([*steady(20), None, None, *steady(2)])
    )
    assert weekly(steady(24)).notes == []


def test_jumps_that_the_look_ahead_missed_are_named(weekly):
    stepped = [level + 3000 * (week // 75) for week, level in enumerate(steady(104))]
    assert "no more jumps" in premises(weekly(stepped))
    assert "no more jumps" not in premises(weekly(steady(104)))


def test_one_items_history_in_lanes_says_that_it_is_no_total(weekly, files):
    assert "of one item" in premises(weekly(steady(20), systems=files.systems, **FINANCE))


@pytest.mark.parametrize(
    ("last", "is_old"), [(dt.date(2030, 3, 1), False), (dt.date(2030, 2, 28), True)]
)
def test_data_from_over_two_months_ago_dates_the_headline(weekly, monkeypatch, last, is_old):
    monkeypatch.setattr(YearMonth, "next", lambda: YearMonth(2030, 6))
    new, standing = weekly(steady(20), last), weekly(steady(20), last, existing=11_000)
    for study in (new, standing):
        assert study.answer()[0].startswith("As of February 2030, ") == is_old
    assert ("For one as of today, give newer data." in premises(standing)) == is_old


def test_old_stock_holds_until_a_later_start(weekly):
    study = weekly(steady(20), existing=11_000, start="2040-01")
    assert "stock of December 2025 holds until the plan starts, in January 2040" in premises(study)
