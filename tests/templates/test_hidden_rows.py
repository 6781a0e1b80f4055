"""The rows that an export had hidden are asked about in a workbook, as they are in the file."""

import shlex

import openpyxl
import pytest

from tests.inputs.asking import COSTS, try_lines
from tests.templates.planner import Planner

ITEMS = "Item,Max pallets|a,10|b,200|c,30"
MOVES = "Date,Item,Pallets in,Pallets out|2026-01-01,a,5,0|2026-01-02,a,0,2"


def with_row_3_hidden(path, sheet):
    book = openpyxl.load_workbook(path)
    book[sheet].row_dimensions[3].hidden = True
    book.save(path)
    return path


@pytest.mark.parametrize("others", [{}, {"Notes": "Exported on,Monday"}], ids=["alone", "in parts"])
@pytest.mark.parametrize(("means", "most"), [("used", 240), ("unused", 40)])
def test_they_are_asked_about_for_each_export(export, others, means, most):
    path = with_row_3_hidden(export({**others, "List": ITEMS}), "List")
    planner = Planner("items")
    planner.open_export(path)
    assert planner.active == "Mapping"
    assert "hidden or filtered out" in planner.text("message")
    (line,) = planner.marked()
    assert f"rows '(hidden)' = {means}" in line["options"][:2]
    planner.type(line, f"rows '(hidden)' = {means}")
    assert (planner.text("state"), planner.totals()[2]) == ("OK", most)
    planner.open_export(path, answers=[True])
    assert "hidden or filtered out" in planner.text("message")


def test_those_of_an_opening_stock_are_too(export):
    planner = Planner("history")
    planner.open_export(export(MOVES))
    count = with_row_3_hidden(export({"Count": "Item,Pallets|a,10|b,200"}), "Count")
    planner.open_export(count, into="Opening stock")
    (line,) = planner.marked()
    planner.type(line, next(option for option in line["options"] if option.endswith("= unused")))
    assert planner.totals() == [15, 15, 13]


def test_a_workbook_that_the_command_made_asks_too(storcap, export):
    storcap("new", "items", "a.xlsm", "--from", with_row_3_hidden(export({"List": ITEMS}), "List"))
    answers = map(shlex.split, try_lines(storcap("size", "a.xlsm", *COSTS).err))
    readings = [storcap("read", "a.xlsm", "--json", *one).json()["reading"] for one in answers]
    assert sorted(reading["totals"]["max"]["pallets"] for reading in readings) == [40, 240]


def test_a_large_unused_sheet_is_left_out_while_a_question_is_open(export):
    log = "|".join(["Who,Said", *(f"clerk,note {n}" for n in range(10_001))])
    planner = Planner("items")
    message = planner.open_export(export({"List": "Item,Max|a,10|b,30", "Log": log}))
    assert message == "Not copied, as no part of the stock: the sheets 'Log'."
    assert "the quantities pallets?" in planner.text("message")
