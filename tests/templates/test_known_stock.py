"""A history in a workbook gives no answer until its planner has said what stock there was."""

import shlex

import openpyxl
import pytest

from storcap_xl import macros
from storcap_xl.inputs.saved_workbook import KIND_LABEL, VERSION_LABEL
from storcap_xl.udfs import FUNCTIONS
from tests.inputs.asking import COSTS, try_lines
from tests.templates.planner import Planner

# It ends at 34, or at 39 if the returns moved nothing.
MOVES = "Date,Item,Type,Pallets|2026-03-01,a,Receipt,60|2026-03-02,a,Issue,21|2026-03-31,a,Scrap,5"
NEXT_QUARTER = "Date,Item,Type,Pallets|2026-04-01,a,Receipt,80|2026-06-30,a,Issue,10"


def with_moves(version=4):
    planner = Planner("history")
    planner.set_format(version)
    planner.paste(MOVES)
    return planner


def test_the_example_needs_no_question():
    assert Planner("history").text("state") == "OK"


def test_the_question_names_the_cell_and_marks_no_row():
    planner = with_moves()
    assert "StorCap reads 34 pallets on 2026-03-31" in planner.text("message")
    said = [*map(planner.text, ("state", "why", "message")), macros.press("size", planner)]
    for text in said:
        assert "cell E6 of the Mapping sheet" in text
        assert not any(word in text for word in ("--", "Try", "drop-down", "setting"))
    assert (planner.marked(), planner.shown()["message"][0][:2]) == ([], [0, 1])
    assert (planner.text("headline")[:13], planner.totals()) == ("No answer yet", [60, 60, 34])


@pytest.mark.parametrize("typed", ["34", 34.0, "34 on 2026-03-31", "2026-03-02=39"])
def test_the_figure_may_have_a_date(typed):
    planner = with_moves()
    planner.type_known_stock(typed)
    assert (planner.text("state"), planner.totals()) == ("OK", [60, 60, 34])


def test_another_figure_finds_the_reading_that_has_it():
    planner = with_moves()
    planner.type_known_stock("44")
    assert (planner.text("state"), planner.totals()) == ("OK", [60, 60, 44])


@pytest.mark.parametrize("typed", ["yes", "-3", "=", True])
def test_what_is_no_figure_is_named(typed):
    planner = with_moves()
    planner.type_known_stock(typed)
    assert planner.text("state").startswith("Mapping!E6 is ")
    assert "must be a number" in planner.text("state")


def test_the_nearest_reading_is_chosen_with_a_drop_down():
    planner = with_moves()
    planner.type_known_stock("43")
    (line,) = planner.marked()
    assert line["options"][0] == "type 'Scrap' = in; setting 'Known stock' = 44 on 2026-03-31"
    planner.type(line, line["options"][0])
    assert planner.totals() == [60, 60, 44]
    assert "Mapping!E6 was not used: the choice in E8" in planner.text("why")
    planner.type_known_stock(None)
    assert planner.text("state") == "OK"


@pytest.mark.parametrize("typed", ["34", "34 on 2026-03-31"])
def test_a_figure_from_earlier_data_stops_the_answer_and_is_named(typed):
    planner = with_moves()
    planner.type_known_stock(typed)
    planner.paste(NEXT_QUARTER)
    for part in ("why", "message"):
        assert "for earlier data, replace it in cell E6" in planner.text(part)
    planner.type_known_stock("70")
    assert planner.text("state") == "OK"


@pytest.mark.parametrize(("version", "cell"), [(4, "E6"), (3, "E8")])
def test_open_an_export_clears_the_figure_and_keeps_the_other_choices(export, version, cell):
    planner = with_moves(version)
    planner.take_the_first_answers()
    if version == 4:
        planner.type_known_stock("34")
    planner.choose("Receipt", "in")
    before = repr(planner.sheets)
    planner.open_export(export(NEXT_QUARTER), answers=[False, False])
    assert f"in {cell} on Mapping will go too" in planner.asked[1]
    assert repr(planner.sheets) == before
    planner.open_export(export(NEXT_QUARTER), answers=[False, True])
    assert [row[0] for row in planner.sheets["Mapping"] if row[0]] == [
        *("Your choice", "type 'Receipt' = in")
    ]
    assert "StorCap reads 70 pallets" in planner.text("message")


def test_format_3_answers_with_the_marked_row():
    planner = with_moves(3)
    (line,) = planner.marked()
    assert line["options"] == ["setting 'Known stock' = 34 on 2026-03-31"]
    assert "E6" not in planner.text("state") + planner.text("why") + planner.text("message")
    planner.type(line, "setting 'Known stock' = 43")
    assert planner.marked()[0]["place"] == line["place"]
    planner.take_the_first_answers()
    assert (planner.text("state"), planner.totals()) == ("OK", [60, 60, 44])
    planner.paste(NEXT_QUARTER)
    assert "replace it in cell E8" in planner.text("message")


@pytest.mark.parametrize("version", [1, 2])
def test_formats_1_and_2_answer_with_a_row_on_settings(version):
    planner = with_moves()
    settings = [[KIND_LABEL, "history"], [VERSION_LABEL, version], ["Shortage probability", 0.05]]
    settings += [["Own cost", 1], ["Lease cost", 2]]
    planner.sheets["Settings"] = settings
    message = macros.press("size", planner)
    assert "set 'Known stock' to 2026-03-31=34" in message
    assert "insert it below Own cost" in message
    settings.append(["Known stock", "2026-03-31=34"])
    _, *stock = FUNCTIONS["STORCAP_STUDY"]("stock", planner.sheets["History"], settings)
    assert (stock[0][1], stock[-1][1]) == (60, 34)


def test_a_try_line_answers_for_a_saved_workbook_and_outranks_its_cell(storcap, export):
    storcap("new", "history", "plan.xlsm", "--from", export(MOVES))
    book = openpyxl.load_workbook("plan.xlsm")
    assert book["Mapping"]["E6"].number_format == "@"
    book["Mapping"]["E6"] = "43"
    book.save("typed.xlsx")
    for name, last in (("plan.xlsm", 34), ("typed.xlsx", 44)):
        line = try_lines(storcap("history", name, *COSTS).err)[0]
        reading = storcap("history", name, *COSTS, *shlex.split(line)).json()["reading"]
        assert reading["totals"]["last"]["pallets"] == last
