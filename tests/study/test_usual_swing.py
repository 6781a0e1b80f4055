"""Where no common swing is given, all items swing together by 10%."""

import csv
import math

import numpy as np
import pytest

from storcap_xl import study_items
from tests.cli.test_size import ITEM_MASTER
from tests.study.made_up import write
from tests.study.said import premises

COSTS = {"own_cost": 1, "lease_cost": 1, "shortage": 0.05}
FLAGS = ("--own-cost", 1, "--lease-cost", 1, "--shortage", 0.05)
ITEMS = [("x", 0, 100), ("y", 0, 10), ("z", 2, 7)]


@pytest.fixture
def items(tmp_path):
    return write(tmp_path / "items.csv", ["Item", "Min pallets", "Max pallets"], ITEMS)


def test_the_answer_keeps_its_limit_in_a_simulation_with_that_swing(storcap, items):
    rng, sigma = np.random.default_rng(0), math.sqrt(math.log(1.01))
    pallets = np.ceil(rng.uniform([0, 0, 2], [100, 10, 7], (400_000, 3))).sum(axis=1)
    stock = pallets * rng.lognormal(-(sigma**2) / 2, sigma, len(pallets))
    answer = storcap("size", items, *FLAGS, "--json").json()["answer"]
    assert answer == study_items(items, **COSTS).headline.as_dict()
    assert answer["positions"] == math.ceil(np.quantile(stock, 0.95)) == 110
    assert answer["shortage_probability"] == pytest.approx((stock > 110).mean(), abs=0.001)


@pytest.mark.parametrize(
    ("options", "positions", "premise"),
    [
        ((), 110, "together by about 10%, as real stock does: the common swing."),
        (("--swing", 0.1), 110, "together by about 10%: the common swing."),
        (("--swing", 0), 106, "The common swing is 0, so each item rises and falls on its own."),
        (("--shortage", 0), 117, "No item ever passes its max."),
    ],
)
def test_the_swing_is_a_premise_on_the_first_page(storcap, items, options, positions, premise):
    page = " ".join(storcap("size", items, *FLAGS, *options).out.split())
    assert page.startswith(f"Own {positions} pallet positions")
    assert premise in page.partition("What it rests on")[2]
    assert "Warning" not in page


def test_the_real_item_list(storcap, shared_data):
    command = ("size", shared_data / "item_master.xlsx", *ITEM_MASTER, "--skip-incomplete")
    result = storcap(*command, "--json").json()
    answer = [result["answer"][key] for key in ("positions", "shortage_probability", "cost")]
    assert answer == pytest.approx([3005, 0.049757, 3031.2498], abs=1e-4)
    assert result["policies"]["RAN"]["capacity"] == 2628
    assert "It leaves out 5 rows that could not be sized." in result["premises"][0]
    others = [storcap(*command, "--json", "--swing", swing).json() for swing in (0.05, 0.15)]
    assert [other["answer"]["positions"] for other in others] == [2785, 3237]


def test_a_list_made_from_a_real_warehouse_keeps_its_limit_in_the_real_weeks(shared_data, tmp_path):
    """Each item's max is twice its mean, so that the list has the real mean stock."""
    with (shared_data / "ncabc_weekly.csv").open(encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    sized = np.array([[float(cell or 0) for cell in row[2:]] for row in rows if float(row[2] or 0)])
    stock = np.maximum(sized[:, 1:], 0) / sized[:, :1]
    weeks = np.ceil(stock).sum(axis=0)
    maxes = [(f"i{n}", 2 * mean) for n, mean in enumerate(stock.mean(axis=1)) if mean]
    path = write(tmp_path / "list.csv", ["Item", "Max pallets"], maxes)
    usual, independent = study_items(path, **COSTS), study_items(path, **COSTS, swing=0)
    assert (weeks > usual.positions).mean() <= 0.05 < 0.1 < (weeks > independent.positions).mean()
    assert usual.positions < 1.1 * weeks.max()
    assert "as real stock does" in premises(usual)
