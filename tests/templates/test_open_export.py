"""Open an export, and `storcap new --from`, give the number that the file itself does."""

import itertools
import re
import shlex

import openpyxl
import pytest

from storcap_xl import Mapping, Settings, macros, samples, study_history, study_items
from storcap_xl.inputs.mapping.options import given_rows
from storcap_xl.inputs.own_sheets.choice_cells import choice_text
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS
from tests.conftest import ROOT
from tests.inputs.asking import is_usual
from tests.inputs.test_cases import FOLDER, cases_that_must
from tests.templates.planner import COSTS, Planner

SHEETS = {"--opening": "Opening stock", "--closing": "Closing stock", "--items": "Item master"}
FIGURES = ("--units-per-pallet", "--cover", "--pallet", "--stack-height", "--stack-weight")
MOVES = "Date,Item,Type,Pallets|2026-01-01,a,Receipt,9|2026-01-02,a,ZP,5|2026-01-03,a,Issue,12"


def as_choices(flag, value):
    """What a planner says on the Mapping sheet, where the case gives an option."""
    if flag == "--mapping":  # it lists its unused columns, of which a planner says nothing
        rows = Mapping.load(FOLDER / value).rows
        return [row for row in rows if (row.of, row.means) != ("column", "unused")]
    key = "columns" if flag == "--column" else flag[2:].replace("-", "_")
    return given_rows(None, Settings(**{key: value})).rows


def numbers_within_reach(planner, rounds):
    """By the numbered answers of each question. The two usual ones take no round."""
    while is_usual(planner.text("why")):
        message = planner.text("message")
        if figure := re.search(r"StorCap reads ([\d,.]+) ", message):
            planner.type_known_stock(figure[1])
        else:
            planner.type(planner.marked()[0], planner.marked()[0]["options"][0])
        assert planner.text("message") != message
    message = planner.text("message")
    assert "--" not in message + planner.text("why")
    if planner.text("state").startswith("OK"):
        yield planner.study().plans["RAN"].capacity
        return
    answers, choices = len(re.findall(r"(?m)^\d\. ", message)), planner.sheets["Mapping"]
    for line in planner.marked() if rounds else ():
        for option in line["options"][:answers]:
            planner.sheets["Mapping"] = list(choices)
            planner.type(line, option)
            yield from numbers_within_reach(planner, rounds - 1)


@cases_that_must("read", "ask")
def test_each_case_comes_to_its_right_number(case):
    command, name, *options = shlex.split(case["arguments"])
    planner = Planner("items", swing=0) if command == "size" else Planner("history")
    planner.files, planner.confirm = [str(FOLDER / name)], lambda question: True  # it is a forecast
    macros.press("open", planner)
    assert planner.opened == []
    rows = []
    for flag, value in itertools.zip_longest(options[::2], options[1::2], fillvalue=True):
        if flag in SHEETS:
            planner.open_export(FOLDER / value, into=SHEETS[flag])
        elif flag in FIGURES:
            planner.set(**{flag[2:].replace("-", "_"): value if value.isalpha() else float(value)})
        elif flag == "--known-stock":
            planner.type_known_stock(value)
        else:
            rows += as_choices(flag, value)
    for place, row in enumerate(Mapping().adding(rows).rows):
        planner.type({"place": place}, choice_text([row]))
    rounds = 3 if case["must"] == "ask" else 0
    assert int(case["right"]) in numbers_within_reach(planner, rounds), planner.text("message")


def test_lots_are_kept_apart_by_a_choice():
    planner = Planner("history")
    planner.open_export(FOLDER / "three_lots.csv")
    (line,) = planner.marked()
    assert "setting 'Lots apart' = yes" in line["options"][:2]
    planner.type(line, "setting 'Lots apart' = yes")
    assert planner.study().plans["RAN"].capacity == 6


def test_one_file_with_its_opening_stock_and_item_master_on_other_sheets(export):
    path = export(
        {
            "Notes": "Exported on,Monday",
            "Moves": "Date,Item,Quantity|2026-01-01,keg,100|2026-01-02,keg,-80",
            "Opening stock": "Item,Stock|keg,200",
            "Articles": "Item,Units per pallet|keg,10",
        }
    )
    planner = Planner("history")
    assert planner.open_export(path) == ""
    planner.take_the_first_answers()
    assert planner.totals() == [30, 30, 22]
    planner.choose("Articles", "unused")
    planner.take_the_first_answers()  # that the quantities are pallets
    assert planner.totals() == [300, 300, 220]


def test_a_count_is_offered_as_the_opening_stock_and_questioned_with_the_next_export(export):
    planner = Planner("history")
    planner.open_export(samples.WEPA_MOVES)
    planner.open_export(samples.WEPA_OPENING, answers=[True])
    assert "Is it the opening stock" in planner.asked[0]
    by_file = study_history(samples.WEPA_MOVES, samples.WEPA_OPENING, **COSTS)
    assert planner.study().answer() == by_file.answer()
    planner.open_export(export(MOVES), answers=[True, False])
    assert "Opening stock was filled in for the earlier data" in planner.asked[-1]
    assert planner.sheets["Opening stock"] == [["Item", "Stock"]]


def test_nothing_of_the_planners_goes_without_a_yes(export):
    planner = Planner("history")
    planner.open_export(export(MOVES))  # only the example was there
    assert planner.active == "Mapping"
    planner.choose("ZP", "in")
    planner.paste("Item,Stock|a,1", "Opening stock")
    before = repr(planner.sheets)
    levels = export("Date,Item,Stock (pallets)|2026-01-01,a,3|2026-01-02,a,4", "levels.csv")
    planner.open_export(levels, answers=[False])
    assert planner.asked[0].startswith("Replace the 4 rows on the sheet History with levels.csv?")
    assert "your choices on Mapping will go too" in planner.asked[0]
    planner.open_export(samples.WEPA_OPENING, answers=[False], into="Opening stock")
    assert "Nothing was changed" in planner.open_export(FOLDER / "order_lines.csv")
    assert "does not exist" in planner.open_export("absent.csv")
    assert planner.open_export() == ""
    assert repr(planner.sheets) == before
    planner.open_export(levels, answers=[True, False])
    assert (planner.active, planner.text("state")[:2]) == ("Answer", "OK")
    assert "ZP" not in repr(planner.sheets)


def test_next_months_export_keeps_the_choices(export):
    planner = Planner("history")
    planner.open_export(export(MOVES))
    planner.choose("ZP", "in")
    planner.open_export(export(f"{MOVES}|2026-01-04,a,ZP,30"), answers=[False, True])
    assert planner.totals() == [9, 32, 32]


@pytest.mark.usefixtures("home")
def test_the_other_kind_gets_a_new_workbook_with_these_costs():
    planner = Planner("items", currency="€")
    before = repr(planner.sheets)
    assert "is a history of stock" in planner.open_export(ROOT / "workbooks/history.csv")
    by_file = study_history(ROOT / "workbooks/history.csv", currency="€", **COSTS)
    assert study_history(planner.opened[0]).result == by_file.result
    assert repr(planner.sheets) == before


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Item,Max|007,1.5|8,2", [["007", 1.5], ["8", 2]]),
        ("Item;Max|1.1;1,5|1.10;2", [["1.1", 1.5], ["1.10", 2]]),
        ("Item,Max|=1+1,1.250|@a,2", [["=1+1", 1.25], ["@a", 2]]),
    ],
)
def test_figures_become_numbers_and_codes_stay_text(export, text, cells):
    planner = Planner("items")
    planner.open_export(export(text))
    assert planner.sheets["Items"][1:] == cells


def test_what_only_a_text_files_separator_shows_is_kept(export):
    planner = Planner("items")
    planner.open_export(export("Item,Max pallets|a,5|b,1,200"))
    assert "row 4 (item b): it has more fields than the header" in planner.text("why")
    planner.open_export(export("Item;Max|a;1.200|b;2"), answers=[True])
    planner.take_the_first_answers()
    assert planner.totals()[2] == 1202


def test_the_command_makes_the_same_workbook(storcap, tmp_path):
    files = ("--from", samples.WEPA_MOVES, "--opening", samples.WEPA_OPENING)
    assert storcap("new", "history", tmp_path / "plan.xlsm", *files).code == 0
    study = study_history(tmp_path / "plan.xlsm", **samples.ITEM_SETTINGS)
    by_file = study_history(samples.WEPA_MOVES, samples.WEPA_OPENING, **samples.ITEM_SETTINGS)
    assert study.result == by_file.result
    book = openpyxl.load_workbook(tmp_path / "plan.xlsm", data_only=True)
    assert book["Answer"]["A2"].value.startswith("StorCap needs your own costs")
    shown = [
        name for name in COMPANION_SHEETS["history"].values() if book[name].sheet_state == "visible"
    ]
    assert shown == ["Opening stock"]


def test_the_command_keeps_a_formula_as_text_and_stores_a_question(storcap, export):
    storcap("new", "items", "a.xlsm", "--from", export("Item,Max pallets|=1+1,5"))
    assert openpyxl.load_workbook("a.xlsm")["Items"]["A2"].data_type == "s"
    assert study_items("a.xlsm", **COSTS).data.names == ["=1+1"]
    storcap("new", "history", "b.xlsm", "--from", export(MOVES.replace("12", "2")))
    assert openpyxl.load_workbook("b.xlsm", data_only=True)["Mapping"]["B8"].value == "ZP"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("items", "--from", ROOT / "workbooks/history.csv"), "Use: storcap new history"),
        (("paper", "--from", samples.ITEMS), "takes no export"),
        (("items", "--from", samples.ITEMS, "--opening", samples.ITEMS), "is for movements"),
        (("history", "--opening", samples.WEPA_OPENING), "Add --from"),
        (("items", "--from", FOLDER / "order_lines.csv"), "sold or ordered"),
        (("items", "--from", ROOT / "workbooks/items.xlsm"), "is a StorCap workbook"),
    ],
)
def test_the_command_refuses_and_writes_nothing(storcap, tmp_path, arguments, message):
    run = storcap("new", arguments[0], tmp_path / "plan.xlsm", *arguments[1:])
    assert (run.code, list(tmp_path.iterdir())) == (2, [])
    assert message in " ".join(run.err.split())
