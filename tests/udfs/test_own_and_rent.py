"""The swing, no limit on shortage, and the plan by month, as formulas."""

import pytest

from storcap_xl.udfs import FUNCTIONS, STORCAP_CURVE, STORCAP_RAN, STORCAP_RISK
from storcap_xl.udfs.months import STORCAP_MONTHS
from tests.solver.test_months import GARDEN, GARDEN_RESERVES

THREE = [[0, 100], [0, 10], [2, 7]]


def test_a_swing_is_the_last_argument():
    assert STORCAP_RAN(THREE, 1, 1, 0.05, "pallets", 0.1) == 110
    assert STORCAP_RISK(THREE, 110, "pallets", 0.1) == pytest.approx(0.045480, abs=5e-7)
    assert "give 0.1" in STORCAP_RAN(THREE, 1, 1, 0.05, None, 10)


def test_only_the_word_means_no_limit():
    assert STORCAP_RAN(THREE, 1, 1.25, "None", "pallets") == 31
    assert STORCAP_CURVE(THREE, 1, 0.9, "pallets", "none")[1][0] == 0
    assert "alpha0 is blank" in STORCAP_RAN(THREE, 1, 1.25, None)
    assert "none for no limit" in STORCAP_RAN(THREE, 1, 1.25, 1)


def test_the_garden_plan():
    _, *rows = STORCAP_MONTHS(GARDEN.tolist(), 30, 60, 100, "none", None, 0)
    numbers, _, risks, _, reserves, costs, owned = zip(*rows, strict=True)
    assert (numbers, owned) == (tuple(range(1, 13)), (173,) * 12)
    assert list(reserves) == GARDEN_RESERVES
    assert sum(risks) / 12 == pytest.approx(0.598912, abs=5e-7)
    assert sum(costs) == pytest.approx(sum(GARDEN_RESERVES) * 100 / 12)


def test_headers_and_blank_rows_hold_no_safety_stock():
    demand = [["Jan", "Feb"], [365, None], [None, None], [0, 730], [None, None]]
    for cover in (1, [["Cover"], [1], [None], [1], [None]]):
        _, *rows = STORCAP_MONTHS(demand, cover, 1, 1, 0.05, 20, 0, "exact", 2)
        assert [row[1] for row in rows] == pytest.approx([14, 26])
        assert [row[-1] for row in rows] == [20, 20]


@pytest.mark.parametrize("first", [0, 7, 24])
def test_a_long_forecast_keeps_the_limit_in_its_busiest_year(first):
    """There the item holds 1 to 100 pallets. Over all three years, 85 would be short only 5%."""
    demand = [[10] * first + [50] * 12 + [10] * (24 - first)]
    assert STORCAP_MONTHS(demand, 365 / 12, 1, 4, 0.05, None, 0)[1][-1] == 95


def test_a_month_with_no_demand():
    assert STORCAP_MONTHS([[0, 50]], 30, 1, 1, 0.05, 10, 0.1)[1] == [1, 0, 0, 0, 0, 0, 10]


@pytest.mark.parametrize(
    ("demand", "cover", "advice"),
    [
        ([[None, None]], 30, "demand is blank"),
        ([[0, 0]], 30, "no item holds any stock"),
        ([[1, -2]], 30, "demand row 1"),
        ([[1, None]], 30, "column 2 is blank"),
        ([["Jan", "Feb", "Total"], [1, 2, 3]], 30, "'Total'"),
        ([["Jan", "Units per pallet"], [1, 40]], 30, "'Units per pallet'"),
        ([[46023, 46054, 46082], [1, 2, 3]], 30, "row of dates"),
        ([[1, 2], [3, 4]], [[30], [None]], "cover row 2 is blank"),
        ([[1, 2]], None, "cover is blank"),
    ],
)
def test_refusals(demand, cover, advice):
    assert advice in STORCAP_MONTHS(demand, cover, 1, 2, 0.05)


@pytest.mark.parametrize("name", ["CN", "FULL", "COMPARE", "CLASSES", "MONTHS"])
@pytest.mark.parametrize("lease", [0.5, 4])
def test_item_functions_take_none(name, lease):
    function = FUNCTIONS[f"STORCAP_{name}"]
    given = dict(zip((a.name for a in function.arguments), function.example, strict=False))
    free = function.evaluate(*(given | {"lambda1": 1, "lambda2": lease, "alpha0": "none"}).values())
    capacity = free if isinstance(free, float) else free[1][free[0].index(column_of(name))]
    assert (capacity > 0) == (lease > 1)


def column_of(name):
    return "Positions owned" if name == "MONTHS" else "Capacity"
