"""What the model leaves out is a premise where it could move the answer, and unsaid elsewhere."""

import pytest

from storcap_xl import samples, study_history, study_items
from tests.study.made_up import BLOCK, DAYS, SELECTIVE, SYSTEM_HEADER, write

TERMS = {"lease_cost": 900, "shortage": 0.05, "interest": 0.08, "life": 15}
BLANK_LEVELS = (*BLOCK[:2], "", *BLOCK[3:])
CHEAP_TRUCKS = (*SELECTIVE[:11], 100, "")


def says(study, words):
    return any(words in premise for premise in study.premises)


@pytest.fixture
def in_systems(tmp_path):
    def study(*systems, items=samples.ITEMS, floor_cost=100, **options):
        table = write(tmp_path / "systems.csv", SYSTEM_HEADER, systems)
        return study_items(items, systems=table, floor_cost=floor_cost, **TERMS, **options)

    return study


@pytest.mark.parametrize(("floor_cost", "matters"), [(100, True), (5, False)])
def test_a_floor_without_docks_is_named_where_they_would_cost_over_2_percent(
    in_systems, floor_cost, matters
):
    without, counted = (
        in_systems(SELECTIVE, floor_cost=floor_cost, other_area=share) for share in (None, 0.15)
    )
    assert (counted.headline.cost > 1.02 * without.headline.cost) == matters
    assert says(without, "The floor has no cross aisles") == matters
    assert not says(counted, "The floor has no cross aisles")


def test_a_hall_has_its_docks(in_systems):
    assert not says(in_systems(SELECTIVE, floor_area=2000), "The floor has no cross aisles")


def test_a_winner_that_needs_its_height_names_it(in_systems):
    any_height, low = (in_systems(BLOCK, SELECTIVE, clear_height=m) for m in (None, 5))
    assert low.headline.cost > 1.02 * any_height.headline.cost
    assert says(any_height, "room for Selective, which is 9 m high")
    assert not says(in_systems(BLOCK, SELECTIVE, clear_height=10), "m high")


def test_height_is_not_named_where_a_lower_system_costs_much_the_same(in_systems):
    lower = ("Lower", *SELECTIVE[1:7], 56, 1.7, *SELECTIVE[9:])
    study = in_systems(lower, SELECTIVE)
    assert study.systems.best.name == "Selective"
    assert not says(study, "m high")


def test_levels_that_go_by_height_alone_are_named(in_systems):
    assert says(in_systems(BLANK_LEVELS, clear_height=12), "clear height with 8 levels")
    assert not says(in_systems(BLOCK, clear_height=12), "fills the clear height")


def test_trucks_that_never_wait_are_named_where_another_would_matter(in_systems):
    # On about 650 m², a move takes sqrt(1300) / 2.2 + 50 = 66 s, so 100 keep 1.8 trucks busy.
    assert says(in_systems(SELECTIVE, throughput=100), "2 trucks for 100 moves an hour")
    assert not says(in_systems(SELECTIVE), "no waiting")
    assert not says(in_systems(CHEAP_TRUCKS, throughput=100), "no waiting")
    assert not says(in_systems(SELECTIVE, throughput=100, existing=1000), "no waiting")


@pytest.mark.parametrize(("throughput", "is_tight"), [(120, False), (170, True)])
def test_cranes_that_never_wait_are_named_where_they_have_little_to_spare(throughput, is_tight):
    rack = samples.BUILDING_SETTINGS | {"existing": None, "throughput": throughput}
    study = study_items(samples.ITEMS, growth_of="demand", **samples.ITEM_SETTINGS, **rack)
    assert says(study, f"171 moves an hour, and {throughput} are needed") == is_tight


def test_lanes_that_are_topped_up_are_named_where_items_have_few_lanes(in_systems, tmp_path):
    bulk = write(
        tmp_path / "bulk.csv",
        ["Item", "Min pallets", "Max pallets"],
        [("a", 0, 900), ("b", 0, 800)],
    )
    assert says(in_systems(BLOCK), "the oldest do not leave first")
    assert not says(in_systems(BLOCK, items=bulk), "the oldest")
    assert not says(in_systems(SELECTIVE), "the oldest")


def test_a_level_that_has_the_trend_in_it_is_not_said_to_be_before_growth(tmp_path):
    weeks = [(day, "a", 1000 + 5 * week + week % 3) for week, day in enumerate(DAYS[::7])]
    rising = write(tmp_path / "rising.csv", ["Date", "Item", "Stock (pallets)"], weeks)
    trend, flat = (study_history(rising, growth=g, **samples.ITEM_SETTINGS) for g in (None, 0))
    assert trend.positions > 1.1 * flat.positions
    assert says(trend, "with no sudden jump")
    assert not says(trend, "before any growth")
    assert says(flat, "before any growth")
