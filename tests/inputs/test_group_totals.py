"""A total of only some items is asked about where more than luck speaks for it."""

import numpy as np
import pytest

from storcap_xl import Question
from storcap_xl.inputs.checks.group_totals import beyond_luck, neighbour_chances
from storcap_xl.inputs.grid import Grid
from tests.inputs.grids import read_grid

MAXES = [43, 29, 57, 36, 71, 18, 52, 47, 33, 64, 26, 41]
MINS = [2, 19, 30, 1, 9, 14, 40, 3, 21, 8, 11, 35]
ITEMS = [
    [f"K{100 + place}", ["Tins", "Jars", "Bags", "Kegs"][place // 3], "Acme", low, high]
    for place, (low, high) in enumerate(zip(MINS, MAXES, strict=True))
]
HEADERS = ["Item", "Category", "Supplier", "Min", "Max"]


def with_totals(groups, name="K90{}", supplier="Acme"):
    """Each of these groups of three has its total below it."""
    rows = []
    for group in range(4):
        own = ITEMS[3 * group : 3 * group + 3]
        sums = [sum(row[column] for row in own) for column in (3, 4)]
        rows += [*own, *[[name.format(group), own[0][1], supplier, *sums]] * (group in groups)]
    return [HEADERS, *rows]


def only_maxes(rows):
    return [[*row[:3], row[4]] for row in rows]


def without_totals(rows, wanted="items", **options):
    """The items that are left if the planner calls totals what is asked about. None if nothing is."""
    try:
        read_grid(Grid.of(rows), wanted, units_per_pallet=1, **options)
    except Question as question:
        options |= question.answers[1]
        return sorted(read_grid(Grid.of(rows), wanted, units_per_pallet=1, **options).names)
    return None


@pytest.mark.parametrize(
    "rows",
    [
        with_totals([1]),
        only_maxes(with_totals([0, 1, 3])),
        only_maxes(with_totals([1], supplier=None)),
        only_maxes(with_totals([1], name="G-{}")),
        only_maxes(with_totals([1], name="Glass")),
        only_maxes([HEADERS, ["Jars", "", "Acme", 24, 125], *sorted(ITEMS, key=lambda r: r[3])]),
    ],
    ids=["two columns", "three groups", "lacks a cell", "odd code", "word", "named as its group"],
)
def test_each_kind_of_evidence(rows):
    assert without_totals(rows) == [row[0] for row in ITEMS]


def test_one_sum_in_one_column_is_luck():
    assert without_totals(only_maxes(with_totals([1]))) is None


@pytest.mark.parametrize("scale", [1, 100])
def test_a_word_that_is_the_sum_of_few_small_or_round_figures_is_luck(scale):
    maxes = zip(["Glass", "A1", "A2", "A3", "A4", "A5"], [3, 1, 2, 9, 7, 5], strict=True)
    assert without_totals([["Item", "Max"], *([name, scale * x] for name, x in maxes)]) is None


@pytest.mark.parametrize("shape", ["levels", "forecast in rows", "forecast in columns"])
def test_among_far_more_items_than_dates(shape):
    stock = np.random.default_rng(0).integers(0, 60, (400, 4))
    stock[200], names = stock[201:390].sum(axis=0), [f"K{1000 + item}" for item in range(400)]
    dates = [f"2026-0{month}-01" for month in range(1, 5)]
    rows = [["Item", "Date", "Stock" if shape == "levels" else "Forecast"]]
    rows += [[names[item], dates[date], int(x)] for (item, date), x in np.ndenumerate(stock)]
    if shape == "forecast in columns":
        rows = [["Item", *dates], *zip(names, *stock.T.tolist(), strict=True)]
    given = {"wanted": "history"} if shape == "levels" else {"order_ratio": 2}
    assert without_totals(rows, **given) == names[:200] + names[201:]


def test_clean_lists_are_seldom_asked_about():
    rng, asked, with_sums = np.random.default_rng(0), 0, 0
    for _ in range(200):
        maxes = np.ceil(rng.lognormal(rng.uniform(1, 5), 0.8, 40)) * rng.choice([1, 10])
        chances = neighbour_chances(np.array([maxes // 4, maxes]), maxes)
        asked += beyond_luck(chances, maxes, []).any()
        with_sums += (chances < 1).any()
    assert asked <= 1 < 50 < with_sums
