"""Lee (1999), and values from separate slow solvers."""

import math

import pytest

from storcap_xl.solver.items.policies import (
    rule_of_thumb,
    shortage_risk,
    size_classes,
    size_dedicated,
    size_random,
)
from storcap_xl.solver.problem import Bounds, Terms
from tests.solver.reference import paper_items


def paper_terms(lease_cost=1):
    return Terms(1, lease_cost, 0.1, 0.05)


@pytest.mark.parametrize("method", ["fast", "fibonacci"])
@pytest.mark.parametrize(
    ("lease_cost", "ran", "c5", "risks"),
    [
        (0.1, 649.12, 748.31, [0.1, 0.0455, 0.0270, 0.0160, 0.0095, 0.0057]),
        (1, 649.12, 748.32, [0.1, 0.0448, 0.0271, 0.0163, 0.0098, 0.0059]),
        (10, 649.12, 748.76, [0.1, 0.0381, 0.0274, 0.0186, 0.0121, 0.0077]),
        (100, 691.89, 777.77, [0.01] * 6),
        (1000, 723.12, 837.23, [0.001] * 6),
    ],
)
def test_lee_table_2(lease_cost, ran, c5, risks, method):
    random = size_random(paper_items(), paper_terms(lease_cost))
    classed = size_classes(paper_items(), paper_terms(lease_cost), 5, method=method)
    assert [random.capacity, classed.capacity] == pytest.approx([ran, c5], rel=1e-3)
    assert [random.shortage_probability, *classed.class_risks] == pytest.approx(risks, abs=5e-4)


def table_3_row(skew):
    items = paper_items(skew)
    classed = [size_classes(items, paper_terms(), count).capacity for count in (2, 3, 4, 5)]
    return [size_random(items, paper_terms()).capacity, rule_of_thumb(items), *classed]


@pytest.mark.parametrize(
    ("skew", "printed"),
    [
        (0.0075, [755.30, 1195.06, 797.51, 830.80, 860.58, 887.66]),  # two misprints corrected
        (0.0448, [649.12, 1014.67, 681.18, 704.20, 726.51, 748.32]),
        (0.1088, [467.70, 706.24, 486.23, 494.61, 504.03, 514.52]),
    ],
)
def test_lee_table_3(skew, printed):
    assert table_3_row(skew) == pytest.approx(printed, rel=1e-3)


@pytest.mark.parametrize(
    ("skew", "row", "full"),
    [
        (0.0075, [755.2981, 1195.0642, 797.5294, 830.7880, 860.5491, 887.5952], 1404.2154),
        (0.0448, [649.1812, 1014.6656, 681.2031, 704.0288, 726.4372, 748.2863], 1190.6724),
        (0.1088, [467.7559, 706.2425, 486.2469, 494.2111, 503.6855, 514.2394], 826.2319),
    ],
)
def test_accurate_table_3(skew, row, full):
    assert table_3_row(skew) == pytest.approx(row, abs=1e-4)
    assert size_dedicated(paper_items(skew), paper_terms()).capacity == pytest.approx(
        full, abs=1e-4
    )


@pytest.mark.parametrize(
    ("lease_cost", "ran", "c5"),
    [
        (0.1, 649.1812, 748.2822),
        (10, 649.1812, 748.6802),
        (100, 691.8349, 777.6707),
        (1000, 723.0203, 837.0414),
    ],
)
def test_accurate_table_2(lease_cost, ran, c5):
    terms = paper_terms(lease_cost)
    assert size_random(paper_items(), terms).capacity == pytest.approx(ran, abs=1e-4)
    assert size_classes(paper_items(), terms, 5).capacity == pytest.approx(c5, abs=1e-4)


def test_the_papers_items_in_whole_pallets():
    assert size_random(paper_items(), paper_terms(), "pallets").capacity == 700
    plan = size_classes(paper_items(), paper_terms(), 5, "pallets")
    assert plan.class_capacities.tolist() == [309, 203, 133, 90, 62]
    assert plan.cost == pytest.approx(797.8884, abs=1e-4)
    assert shortage_risk(paper_items(), 649, "pallets", swing=0) == pytest.approx(
        0.484811, abs=1e-6
    )


@pytest.mark.parametrize(
    ("model", "capacity"), [("normal", 107.2787), ("exact", 104.5556), ("pallets", 106)]
)
def test_three_uneven_items(model, capacity):
    plan = size_random(Bounds([0, 0, 2], [100, 10, 7]), Terms(1, 1, 0.05), model)
    assert plan.capacity == pytest.approx(capacity, abs=1e-4)
    assert bool(plan.warnings) == (model == "normal")


def test_stockpyl_newsvendor():
    half = 8 * math.sqrt(3)
    plan = size_random(Bounds([50 - half], [50 + half]), Terms(0.18, 0.88, 0.5))
    assert plan.capacity == pytest.approx(56.60396, abs=1e-5)


def test_normal_warns_of_room_that_stock_cannot_fill():
    plan = size_classes(paper_items(), paper_terms(), 100)
    assert round(plan.capacity) == 1635
    assert "more room than its stock can ever fill" in plan.warnings[0]
    assert size_classes(paper_items(), paper_terms(), 5).warnings == ()
