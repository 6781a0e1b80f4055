"""A forecast of over a year keeps its limit in every twelve months in a row.

With one item whose stock is anywhere from 1 to H pallets, S positions are short (H − S) / H.
"""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import study_items
from storcap_xl.udfs import STORCAP_MONTHS
from tests.study.made_up import BLOCK, SYSTEM_HEADER, write
from tests.study.said import premises
from tests.study.test_laws import FINANCE, RACK

A_MONTH = 365 / 12  # days of cover, so that an item's max is twice its demand
COSTS = {"own_cost": 60, "lease_cost": 60, "shortage": 0.05}
DEMANDS = {
    "rising": range(200, 560, 10),
    "falling": range(550, 190, -10),
    "busy in the middle": [200] * 10 + [500] * 12 + [300] * 14,
    "18 months": range(200, 560, 20),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("long")


def study_of(folder, *demands, zones=None, costs=COSTS, **options):
    """Each of `demands` is an item's."""
    header = [
        "Item",
        *(f"{2040 + n // 12}-{n % 12 + 1:02} (pallets)" for n in range(len(demands[0]))),
    ]
    rows = [[f"i{n}", *demand] for n, demand in enumerate(demands)]
    if zones:
        header.append("Temperature")
        rows = [[*row, zone] for row, zone in zip(rows, zones, strict=True)]
    path = write(folder / "forecast.csv", header, rows)
    return study_items(path, cover=A_MONTH, **costs | {"swing": 0} | options)


def worst_year(demand, positions):
    highs = 2 * np.array(demand)
    risks = np.maximum(highs - positions, 0) / np.maximum(highs, 1)
    return np.convolve(risks, np.ones(12) / 12, "valid").max()


def least_positions(demand):
    return next(size for size in itertools.count() if worst_year(demand, size) <= 0.05 + 1e-12)


@pytest.mark.parametrize("growth", [None, 0, -0.2])
@pytest.mark.parametrize("name", DEMANDS)
def test_the_answer_is_the_least_that_keeps_the_limit_in_every_year(folder, name, growth):
    demand = DEMANDS[name]
    study = study_of(folder, demand, growth=growth)
    assert study.positions == least_positions(demand)
    assert study.headline.shortage_probability == pytest.approx(worst_year(demand, study.positions))
    assert f"follows the forecast's {len(demand)} months" in premises(study)
    assert ("From its last twelve" in premises(study)) == (growth is not None)


@given(st.lists(st.integers(0, 300), min_size=13, max_size=40).filter(any))
def test_so_it_is_for_any_forecast(folder, demand):
    assert study_of(folder, demand).positions == least_positions(demand)


def test_growth_goes_on_from_the_last_twelve_months(folder):
    demand = [100] * 12 + [200] * 12
    study = study_of(folder, demand, growth=0.5, years=3)
    assert study.positions == least_positions([200 * 1.5**2] * 12)


def test_a_busier_year_after_the_plan_does_not_hide_one_within_it(folder):
    demand = [100] * 12 + [300] * 3 + [100] * 6 + [300] * 2 + [100] * 13 + [900] * 12
    assert study_of(folder, demand, growth=0, years=2).positions == least_positions(demand[:24])


def test_each_zone_has_its_own_busiest_year(folder):
    demands = DEMANDS["rising"], DEMANDS["busy in the middle"]
    study = study_of(folder, *demands, zones=("frozen", "ambient"))
    assert [zone.positions for zone in study.zones.values()] == list(map(least_positions, demands))


@pytest.mark.parametrize(("name", "existing"), list(itertools.product(DEMANDS, (0, 500, 900))))
def test_positions_that_exist_are_extended_in_time(folder, name, existing):
    demand, study = DEMANDS[name], study_of(folder, DEMANDS[name], existing=existing)
    steps, months = study.decision.recommended.extensions, np.arange(len(demand)) + 1
    standing = existing + sum(step.positions * (months >= step.month) for step in steps)
    assert worst_year(demand, standing) <= 0.05
    assert study.positions == max(least_positions(demand), existing)


@pytest.mark.parametrize("storage", ["positions", "lanes", "rack"])
def test_the_answer_is_the_largest_of_separate_runs_on_each_twelve_months(folder, storage):
    demands = [[90] * 2 + [300] * 2 + [90] * 9 + [280] * 3, range(100, 260, 10), [40] * 16]
    systems = write(folder / "systems.csv", SYSTEM_HEADER, [BLOCK])
    costs = {"positions": COSTS, "lanes": FINANCE | {"systems": systems}, "rack": COSTS | RACK}

    def positions(months):
        part = [demand[months] for demand in demands]
        return study_of(folder, *part, costs=costs[storage], swing=None).positions

    assert positions(slice(None)) == max(positions(slice(n, n + 12)) for n in range(5))


@pytest.mark.parametrize("name", DEMANDS)
def test_the_cell_function_has_the_same_plan(folder, name):
    demand = list(DEMANDS[name])
    months = study_of(folder, demand, swing=None).months.values()
    rows = STORCAP_MONTHS([demand], A_MONTH, 60, 60, 0.05)[1:]
    assert [row[2] for row in rows] == pytest.approx([one.shortage_probability for one in months])
    assert {row[-1] for row in rows} == {one.positions for one in months}
