"""A hall of a given size, against M. G. Kay's course ISE 453 and brute force."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import InputError, study_history, study_items
from storcap_xl.udfs import STORCAP_FITS, STORCAP_SYSTEMS
from tests.study.made_up import BLOCK, DAYS, SELECTIVE, SYSTEM_HEADER, write
from tests.study.said import all_said

FINANCE = {"floor_cost": 80, "interest": 0.08, "life": 15, "lease_cost": 150, "shortage": 0.05}
RACK = {
    **{"opening_width": 1, "opening_height": 1.8, "opening_depth": 1.3, "clear_height": 9},
    **{"aisle_width": 1.6, "speed_along": 2.5, "speed_up": 0.8, "handling_time": 8},
    **{"own_cost": 60, "lease_cost": 110, "shortage": 0.05},
}
CRANE = ("Crane", 1, 5, "no", 1, 1.3, 1.6, 210, 1.8, 2.5, 8, 85000, 0.8)
MAXES = [400, 300, 150, 60, 20, 20, 7]
SQUARE_FOOT = 0.3048**2
BARE = {"swing": 0, "other_area": 0}


@pytest.fixture(scope="module")
def size(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hall")
    items = write(folder / "items.csv", ["Item", "Max pallets"], list(enumerate(MAXES)))

    def size(*systems, header=SYSTEM_HEADER, **options):
        if not systems:
            return study_items(items, **options)
        table = write(folder / "systems.csv", header, systems)
        return study_items(items, systems=table, **FINANCE | options)

    return size


@pytest.mark.parametrize(
    ("levels", "depth", "width", "aisle", "other", "square_feet", "lanes"),
    [(6, 7, 40, 8, 0.15, 1_374_825, 14_346), (5, 4, 36, 10, 0.2, 410_652, 6_710)],
    ids=["class exercise 17", "homework 6"],
)
def test_kay(levels, depth, width, aisle, other, square_feet, lanes):
    header = [*SYSTEM_HEADER[:4], "Position width (in)", "Position depth (ft)", "Aisle width (ft)"]
    table = [[*header, SYSTEM_HEADER[7]], ["Stacks", depth, levels, "yes", width, 3, aisle, 0]]
    fitting = STORCAP_FITS(table, square_feet * SQUARE_FOOT, None, other)[1]
    assert fitting[3:5] == [lanes, lanes * levels * depth]
    assert STORCAP_FITS(table, (square_feet - 1) * SQUARE_FOOT, None, other)[1][3] == lanes - 1


def test_fits_gives_each_free_depth_and_rules_out_what_is_too_high():
    rows = STORCAP_FITS([SYSTEM_HEADER, ("Block", "", *BLOCK[2:]), SELECTIVE], 6000, 5)[1:]
    assert [row[1] for row in rows] == [*range(1, 13), ""]
    assert rows[-1][4] == 0
    assert "over the clear height" in rows[-1][5]


def brute_force(system, depth, lanes, floor_cost, other):
    """The risk and the cost of that many lanes, by convolving each item's lanes in use."""
    _, _, levels, shares, width, deep, aisle, investment = system[:8]
    size = depth * levels if shares == "yes" else depth

    def in_use(size):
        chances = np.ones(1)
        for most in MAXES:
            own = np.bincount(np.ceil(np.arange(1, most + 1) / size).astype(int)) / most
            chances = np.convolve(chances, own)
        return chances

    chances = in_use(size)
    counts = np.arange(len(chances))
    fill = sum((most + 1) / 2 for most in MAXES) / (chances @ counts)
    floor = width * (deep * depth + aisle / 2) / (1 if shares == "yes" else levels) * (1 + other)
    yearly = floor * floor_cost + size * investment * 0.08 / (1 - 1.08**-15)
    return [
        (chances[n + 1 :].sum(), n * yearly + 150 * fill * chances @ np.maximum(counts - n, 0))
        for n in range(1, lanes(floor) + 1)
    ]


@given(
    area=st.integers(100, 1500),
    floor_cost=st.sampled_from([0, 20, 80]),
    other=st.sampled_from([0, 0.15]),
)
def test_the_answer_is_the_cheapest_in_the_hall_that_keeps_the_limit(size, area, floor_cost, other):
    systems = [("Block", "", *BLOCK[2:8]), SELECTIVE[:8]]
    options = {"floor_area": area, "floor_cost": floor_cost, "other_area": other, "swing": 0}
    study = size(*systems, header=SYSTEM_HEADER[:8], **options)
    each = [
        brute_force(system, depth, lambda floor: int(area / floor + 1e-9), floor_cost, other)
        for system, depths in zip(systems, (range(1, 13), [1]), strict=True)
        for depth in depths
    ]
    keeping = [cost for sizes in each for risk, cost in sizes if risk <= 0.05]
    full = [sizes[-1][1] for sizes in each if sizes]
    assert study.result.cost == pytest.approx(min(keeping or full), abs=0.1)
    assert study.answer()[0].startswith("The hall is too small") == (not keeping)
    for system in study.as_dict()["systems"]:
        assert system["positions"] <= system["positions_that_fit"]
        assert system["floor_area_m2"] * (1 + other) <= area * (1 + 1e-9)


@pytest.mark.parametrize(
    ("systems", "options"),
    [
        ((BLOCK, SELECTIVE), {"other_area": 0.2, "growth": 0.05, "occupancy": 0.85, "swing": 0.1}),
        ((CRANE,), {"throughput": 150}),
        ((CRANE,), {"aisles": 3}),
        ((), RACK),
        ((), RACK | {"throughput": 200, "crane_cost": 9000, "other_area": 0.1}),
    ],
)
def test_the_area_that_would_do_does_and_a_smaller_one_does_not(size, systems, options):
    small = size(*systems, floor_area=150, **options)
    area = small.as_dict()["hall"]["area_that_would_do_m2"]
    said = " ".join(small.answer()[:3])
    assert small.zone.design.total_area <= 150
    assert f"{area:,} m²" in said
    assert f"{small.result.expected_overflow:,.0f} pallets must be stored outside" in said
    assert f"for {small.result.leased_cost:,.0f} a " in said
    assert small.steps[-1][1] == small.result.positions
    enough, less = (size(*systems, floor_area=m2, **options) for m2 in (area, area - 1))
    assert enough.result.shortage_probability <= 0.05 < less.result.shortage_probability
    assert enough.zone.design.total_area <= area * (1 + 1e-12)
    assert [study.as_dict()["hall"]["keeps_limit"] for study in (enough, less)] == [True, False]


@given(area=st.integers(40, 500), shortage=st.sampled_from([0.05, "none"]))
def test_whole_bays_and_classes_stay_inside_the_hall(size, area, shortage):
    options = RACK | {"throughput": 130, "crane_cost": 9000, "shortage": shortage}
    study = size(floor_area=area, **options)
    assert study.racks.recommended.footprint <= area * (1 + 1e-9)
    is_kept = shortage == "none" or study.result.shortage_probability <= shortage
    assert study.as_dict()["hall"]["keeps_limit"] == is_kept


def test_a_dearer_system_wins_where_the_cheapest_has_no_room(size):
    assert size(BLOCK, SELECTIVE, floor_cost=1).systems.best.name == "Block"
    study = size(BLOCK, SELECTIVE, floor_cost=1, lease_cost=20, floor_area=400, **BARE)
    assert study.systems.best.name == "Selective"
    assert study.systems.plans[0].cost < study.result.cost
    assert study.answer()[0].startswith("Build")


def test_blank_levels_fill_the_clear_height(size):
    blank = (*SELECTIVE[:2], "", *SELECTIVE[3:])
    assert size(blank, clear_height=9).result == size(SELECTIVE, clear_height=9).result
    assert size(blank, clear_height=8.99).systems.best.system.levels == 4
    with pytest.raises(InputError, match=r"'Selective' has no levels\. Give them, or the clear"):
        _ = size(blank).result


def test_the_other_area_is_paid_for(size):
    with_it, dearer = size(SELECTIVE, other_area=0.25), size(SELECTIVE, floor_cost=100)
    assert with_it.result.cost == pytest.approx(dearer.result.cost)


def test_a_floor_may_cost_nothing_only_in_a_hall(size):
    with pytest.raises(InputError, match=r"--floor-cost is 0.*--floor-area"):
        size(BLOCK, floor_cost=0)
    study = size(BLOCK, floor_cost=0, floor_area=9000, swing=0)
    assert study.result.cost == pytest.approx(48_000, abs=0.01)  # its one truck
    least = size(BLOCK, floor_cost=80, swing=0).result.positions
    assert f"limit, {least:,} positions on" in list(study.sections[1].sentences())[1]
    assert study.result.positions <= sum(12 * math.ceil(most / 12) for most in MAXES)


def test_leasing_everything_is_said_first(size):
    study = size(BLOCK, SELECTIVE, floor_area=9000, shortage="none", lease_cost=30)
    assert study.answer()[0].startswith("Leave the hall empty")


def test_with_no_limit_a_full_hall_breaks_none(size):
    study = size(SELECTIVE, floor_area=200, shortage="none", lease_cost=900)
    text = " ".join(sentence for part in study.sections for sentence in part.sentences())
    assert study.answer()[0].startswith(f"Build {study.zone.design.storage.most_lanes} ")
    assert "The hall is full" in text
    assert "A limit of 5% could not be kept in this hall" in text


@pytest.mark.parametrize("systems", [(SELECTIVE,), (BLOCK,), ()])
def test_existing_positions_are_extended_only_inside_the_hall(size, systems):
    options = {"existing": 600, "growth": 0.1, "start": "2040-01", **({} if systems else RACK)}
    full = size(*systems, floor_area=400, **options)
    assert full.decision.positions <= full.zone.design.storage.most_positions
    assert full.answer()[0].startswith("The hall is too small: no extension in its 400 m²")
    assert "must be stored outside" in full.answer()[1]
    area = full.as_dict()["hall"]["area_that_would_do_m2"]
    roomy = size(*systems, floor_area=area, **options)
    assert roomy.decision.recommended.keeps_limit
    assert roomy.answer()[0].endswith(f"Order {roomy.positions - 600} more now.")
    assert area - 1 < roomy.as_dict()["hall"]["area_used_m2"] <= area + 1e-9
    assert not size(*systems, floor_area=area - 1, **options).decision.recommended.keeps_limit


def test_the_system_must_have_room_for_a_historys_growth(tmp_path):
    """From a peak of 1,714 pallets, 15% more a year: 1,800 m² of Wide hold 2,700, too few for year 5."""
    stock = [(day, 1000 + n + n % 3) for n, day in enumerate(DAYS)][::7]
    history = write(tmp_path / "history.csv", ["Date", "Stock (pallets)"], stock)
    wide, dense = ("Wide", 1, 3, "no", 1, 1, 2, 0), ("Dense", 1, 5, "no", 1, 1, 2, 900)
    systems = write(tmp_path / "systems.csv", SYSTEM_HEADER[:8], [wide, dense])
    options = FINANCE | {"systems": systems, "floor_area": 1800, "other_area": 0, "existing": 2000}
    assert study_history(history, **options).systems.best.name == "Wide"
    study = study_history(history, growth=0.15, **options)
    assert study.systems.best.name == "Dense"
    assert study.decision.recommended.keeps_limit
    assert study.positions == math.ceil(1714 * 1.15 ** (61 / 12))  # for 48 months from the 14th
    assert study.as_dict()["hall"]["area_used_m2"] == pytest.approx(study.positions * 2 / 5)


def test_the_build_time_and_the_hall_each_have_their_own_short_months(size):
    options = {"existing": 600, "growth": 0.1, "start": "2040-01", "build_time": 6, **BARE}
    study = size(SELECTIVE, floor_area=500, **options)
    late, full = [s for s in all_said(study).split(". ") if "limit is broken" in s]
    assert "built in time, so the limit is broken from January 2040 to June 2040" in late
    assert "no more, so the limit is broken from" in full
    assert "2040" not in full
    slow = size(SELECTIVE, floor_area=500, **options | {"build_time": 48})
    assert slow.answer()[1] == study.answer()[1]  # what a full hall leaves outside
    said = " ".join(text for section in slow.sections for text in section.sentences())
    assert "no more, so the limit is broken from January 2044 to December 2044" in said


@pytest.mark.parametrize(
    ("options", "why"),
    [({"floor_area": 157}, "no room for an"), ({"build_time": 60}, "could open within")],
)
def test_an_extension_that_cannot_be_built_is_not_said_not_to_pay(size, options, why):
    study = size(SELECTIVE, existing=300, shortage="none", **options)
    assert any(why in text for section in study.sections for text in section.sentences())


def test_only_the_winning_systems_doubts_are_premises(size):
    study = size(BLOCK, SELECTIVE)
    (loser,) = {"Block", "Selective"} - {study.systems.best.name}
    premises = [text for text in study.premises if "one truck" in text]
    assert [text.split()[0] for text in premises] == [study.systems.best.name]
    said = [text for section in study.sections for text in section.sentences()]
    assert any(text.startswith(f"{loser} is costed with one truck") for text in said)


def test_a_hall_needs_something_that_takes_floor(size):
    costs = {"own_cost": 60, "lease_cost": 110, "shortage": 0.05, "floor_area": 10}
    assert any("No use was made of --floor-area" in w for w in size(**costs).warnings)
    with pytest.raises(InputError, match="--systems FILE"):
        size(**costs, clear_height=10)
    with pytest.raises(InputError, match="square metres"):
        _ = size(BLOCK, floor_area=1).result


def test_the_cell_function_keeps_to_the_hall_as_a_study_does(size):
    hall = {"floor_area": 300, "clear_height": 10, "other_area": 0.1}
    table, maxes = [SYSTEM_HEADER, BLOCK, SELECTIVE], [[most] for most in MAXES]
    rows = STORCAP_SYSTEMS(maxes, table, 150, 0.05, 0, 0.08, 15, **hall)[1:]
    plans = size(BLOCK, SELECTIVE, floor_cost=0, **hall).systems.plans
    assert [row[3] for row in rows] == [plan.positions for plan in plans]
    assert all("too small" in row[-1] for row in rows)
