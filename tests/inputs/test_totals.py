"""A total holds throughout. No item is dropped as one, and none is counted, without a question."""

import datetime as dt
import shlex

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from storcap_xl import Question
from storcap_xl.inputs.checks import sums
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.own_sheets.advice import MappedSettings
from storcap_xl.inputs.own_sheets.choice_cells import Choice, choice_text, rows_in
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.parts import export_on
from tests.inputs.asking import COSTS, try_lines
from tests.inputs.grids import read_grid

NAMES = ["Water", "Cola", "Juice", "Tonic", "Tea", "Soda", "Oat", "Rye", "Malt"]
HISTORIES = ["items down", "periods down", "levels"]
SHAPES = [*HISTORIES, "movements", "list", "forecast"]
# Twenty different figures. No row is the sum of any others.
STOCK = np.array([[31, 47, 22, 58, 40], [12, 3, 19, 7, 25], [5, 16, 9, 2, 14], [8, 1, 27, 13, 6]])


def rows_of(shape, names, stock):
    days = [str(dt.date(2026, month + 1, 1)) for month in range(stock.shape[1])]
    if shape == "periods down":
        return [["Date", *names], *zip(days, *stock.tolist(), strict=True)]
    if shape in ("levels", "movements"):
        header = "On hand" if shape == "levels" else "Quantity"
        figures = stock if shape == "levels" else np.diff(stock, prepend=0)
        cells = np.ndenumerate(figures.T)
        return [["Date", "Item", header], *([days[d], names[i], int(x)] for (d, i), x in cells)]
    if shape == "list":
        days, stock = ["Min", "Max"], np.column_stack([stock[:, 0], stock[:, :2].sum(axis=1)])
    if shape == "forecast":
        days = [f"Demand {day[:7]}" for day in days]
    return [["Item", *days], *zip(names, *stock.T.tolist(), strict=True)]


def readings(shape, names, stock):
    """The items that are read at once, or those under each answer to the question."""
    grid = Grid.of(rows_of(shape, names, stock))
    wanted = "items" if shape in ("list", "forecast") else "history"
    options = {"cover": 30} if shape == "forecast" else {}
    if shape == "movements":
        options["map"] = ("file=movements",)
    try:
        return [sorted(read_grid(grid, wanted, **options).names)]
    except Question as question:
        answers = question.answers
    said = options.pop("map", ())
    return [
        sorted(read_grid(grid, wanted, map=(*said, *answer["map"]), **options).names)
        for answer in answers
    ]


def with_total(stock, place=0):
    names = NAMES[: len(stock)]
    return [*names[:place], "Acme", *names[place:]], np.insert(stock, place, stock.sum(0), axis=0)


few_items = arrays(int, st.tuples(st.integers(2, 7), st.just(4)), elements=st.integers(1, 40))


@pytest.mark.parametrize("shape", [*HISTORIES, "list", "forecast"])
@given(others=few_items, place=st.integers(0, 2), more=st.integers(20, 99))
def test_an_item_that_is_the_sum_of_the_others_once_is_an_item(shape, others, place, more):
    names, stock = with_total(others, place)
    stock[place, 1:] += more
    found = readings(shape, names, stock)
    assert found[0] == sorted(names)


@pytest.mark.parametrize("shape", [*HISTORIES, "list", "forecast"])
@given(items=few_items, place=st.integers(0, 2))
def test_a_total_is_left_out_or_asked_about(shape, items, place):
    names, stock = with_total(items, place)
    assume(2 * items.sum(axis=1).max() < 0.9 * items.sum())  # or the next question is on that item
    assert readings(shape, names, stock)[-1] == sorted(NAMES[: len(items)])


@pytest.mark.parametrize("shape", [*HISTORIES, "forecast"])
def test_twenty_figures_are_no_luck_but_nineteen_may_be(shape):
    items = sorted(NAMES[:4])
    assert readings(shape, *with_total(STOCK)) == [items]
    fewer = np.where(STOCK == 6, 13, STOCK)
    assert readings(shape, *with_total(fewer)) == [["Acme", *items], items]


def test_a_total_among_movements_is_always_asked_about():
    assert list(map(len, readings("movements", *with_total(STOCK)))) == [5, 4]


@pytest.mark.parametrize("shape", HISTORIES)
@pytest.mark.parametrize(
    ("error", "counts"),
    [([0, 0, 0, 0, 300], [5, 4]), ([9, -9, 9, -9, 9], [5, 4]), ([30] * 5, [5])],
    ids=["stale on one date", "rounded", "3% to 5% off"],
)
def test_what_is_nearly_a_total_is_asked_about(shape, error, counts):
    names, stock = with_total(10 * STOCK)
    stock[0] += error
    assert list(map(len, readings(shape, names, stock))) == counts


@pytest.mark.parametrize("shape", HISTORIES)
@pytest.mark.parametrize("order", [1, -1], ids=["above", "below"])
def test_subtotals_that_look_like_items(shape, order):
    stock = np.array([STOCK[:2].sum(0), *STOCK[:2], STOCK[2:].sum(0), *STOCK[2:]])
    names = ["Drinks", "Cola", "Tea", "Grain", "Oat", "Rye"]
    assert readings(shape, names[::order], stock[::order]) == [["Cola", "Oat", "Rye", "Tea"]]


@pytest.mark.parametrize("shape", HISTORIES)
def test_an_item_named_like_a_total_is_judged_on_all_dates(shape):
    stock, names = STOCK[:3].copy(), ["Cola", "Tea", "Total Care"]
    stock[2, 0] = stock[:2, 0].sum()
    data = read_grid(Grid.of(rows_of(shape, names, stock)), "history")
    assert data.history.totals.tolist() == stock.sum(axis=0).tolist()


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Item,Text,Min,Max|a,x,1,9|b,y,2,5|c,,3,40|d,z,1,7", [4]),  # no description, and one sum
        ("Item,Text,Max|a,x,9|b,y,5|c,,14|d,z,7", [4, 3]),
        ("Item,Min,Max|a,1,9|b,2,5|,3,7|d,1,8", [4, 3]),  # a sum beside an average
        ("Item,Max|a,900|b,500|c,1401", [3, 2]),
        ("Item,Max|a,900|b,500|c,1410", [3]),
        ("Item,Max|a,5|b,5|c,7|d,7", [4]),
        ("Item,Min,Max|a,1,5|b,1,5|c,0,0", [3]),
        ("Item,Min,Max,Cases per pallet|a,1,9,10|b,2,5,20|c,8,40,30", [3]),
        ("Ware,Max|Oat,4|Rye,6|Malt,10", [3, 2]),
    ],
)
def test_short_lists(storcap, export, text, counts):
    command = ("size", export(text), *COSTS)
    lines = try_lines(storcap(*command).err) or [""]
    results = [storcap(*command, *shlex.split(line)).json() for line in lines]
    assert [result["reading"]["rows_used"] for result in results] == counts


@pytest.mark.parametrize("shape", HISTORIES)
@pytest.mark.parametrize(("answer", "peak"), [(0, 2 * 67), (1, 67)])
def test_a_saved_mapping_keeps_the_answer(storcap, export, shape, answer, peak):
    rows = rows_of(shape, *with_total(STOCK[:, :2]))
    file = export("|".join(",".join(map(str, row)) for row in rows))
    line = try_lines(storcap("read", file).err)[answer]
    assert storcap("read", file, *shlex.split(line), "--save-mapping", "m.csv").code == 0
    reading = storcap("read", file, "--mapping", "m.csv", "--json").json()["reading"]
    assert reading["totals"]["peak"]["pallets"] == peak


def test_equal_rows_are_not_gone_through_in_pairs(monkeypatch):
    compared = []
    monkeypatch.setattr(sums, "share_that_holds", lambda *_: compared.append(1) or 1)
    assert sums.subtotals(np.ones((10_000, 1)), np.arange(10_000)) is None
    assert len(compared) < 200


@pytest.mark.parametrize("shape", HISTORIES)
def test_the_mapping_sheet_takes_each_answer(shape):
    export = export_on(Grid.of(rows_of(shape, *with_total(STOCK[:, :2]))), "History")
    settings, counts = MappedSettings(in_workbook=True, units_per_pallet=1), []
    asking = ChosenReading(export, settings, "history")
    for offer in asking.outcome.error.offers:
        text = choice_text(asking.answer_rows(offer.answer))
        chosen = ChosenReading(export, settings, "history", [Choice(8, text, rows_in(text))])
        counts.append(len(chosen.outcome.dataset(to_size=False).names))
    assert counts == [5, 4]
