"""The Mapping sheet: its choices stay with what they are about, and its questions can be answered there."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import macros
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.own_sheets import chosen_reading
from storcap_xl.inputs.own_sheets.choice_cells import choice_text, rows_in
from storcap_xl.inputs.roles import HISTORY_ROLES, ITEM_ROLES, SHARED_ROLES
from tests.templates.planner import Planner

HEADER = "Date,Item,Type,Qty (pallets)"
ROWS = ["2026-01-01,a,Receipt,9", "2026-01-02,a,ZP,5", "2026-01-03,a,Issue,8"]


def with_data(*rows, header=HEADER, kind="history"):
    planner = Planner(kind)
    planner.paste("|".join([header, *rows]))
    return planner


def test_a_question_is_one_marked_row_and_names_no_setting():
    planner = with_data(*ROWS, "2026-01-04,a,ZQ,1")
    (line,) = planner.marked()
    assert (line["name"], line["place"]) == ("ZP", 0)
    assert planner.text("state").endswith("with the drop-down in cell E8.")
    assert "setting" not in planner.text("why") + planner.text("message")
    planner.type(line, "type 'ZP' = in")
    planner.choose("ZQ", "ignore")
    assert (planner.marked(), planner.totals()) == ([], [9, 14, 6])


def test_where_formulas_do_not_run_a_button_says_what_to_type():
    message = macros.press("report", with_data(*ROWS[:2], "2026-01-03,a,Issue,4"))
    assert "  Type: type 'ZP' = out\n" in message
    assert "under 'Your choice' on the Mapping sheet" in message


def test_a_choice_stays_with_its_type_when_rows_and_columns_move():
    planner = with_data(*ROWS)
    planner.choose("ZP", "in")
    planner.choose("Qty (pallets)", "quantity (pallets)")
    places = {name: planner.line(name)["place"] for name in ("ZP", "Qty (pallets)")}
    moved = [f"x,y,z,{row}" for row in ("2025-12-31,a,Goods in,1", *ROWS)]
    planner.paste("|".join([f"Note,Clerk,Shift,{HEADER}", *moved]))
    assert {name: planner.line(name)["place"] for name in places} == places
    assert planner.totals() == [1, 15, 7]


def test_a_choice_waits_while_its_type_is_absent_and_a_new_type_is_asked_about():
    planner = with_data(*ROWS)
    planner.take_the_first_answers()
    planner.choose("ZP", "in")
    planner.paste("|".join([HEADER, ROWS[0], ROWS[2]]))
    assert planner.totals() == [9, 9, 1]
    assert "not in the data now" in planner.line("ZP")["why"]
    planner.type_known_stock("1")
    assert "was not used: the data has no type 'ZP'" in planner.text("why")
    planner.paste("|".join([HEADER, *ROWS, "2026-01-04,a,ZX,3"]))
    assert [line["name"] for line in planner.marked()] == ["ZX"]


def test_a_question_on_an_earlier_choice_is_put_in_that_choices_cell():
    rows = [f"2026-01-0{day},a,{level}" for day, level in enumerate([10, 96, 50, -1, 40, 2], 1)]
    planner = with_data(*rows, header="Date,Item,q")
    planner.type({"place": 5}, "column 'q' = quantity")
    (line,) = planner.marked()
    assert line["place"] == 5
    planner.take_the_first_answers()
    assert planner.totals() == [10, 96, 2]


def test_a_type_that_is_a_number_is_not_found_among_the_quantities():
    rows = ["2026-01-01,a,701,9", "2026-01-02,a,702,5"]
    planner = with_data(*rows, "2026-01-03,a,7,1", header="Date,Item,Movement type,Pallets")
    for place, text in enumerate(["type 701 = in", "type 702 = out", "type 7 = in"]):
        planner.type({"place": place}, text)
    planner.paste("|".join(["Date,Item,Movement type,Pallets", *rows, "2026-01-03,a,701,7"]))
    assert planner.totals() == [9, 11, 11]


def test_a_meaning_that_is_typed_alone_is_never_taken_for_the_rows():
    planner = with_data(*ROWS)
    planner.type(planner.line("ZP"), "in")
    assert planner.text("state").startswith("Mapping!E8 is 'in', but it does not say")
    assert planner.line("ZP")["why"] == "Type all of it: type 'ZP' = in"


def test_a_setting_that_a_refusal_advises_is_the_marked_row():
    planner = with_data("a,5", "b,lots", header="Item,Max pallets", kind="items")
    assert [(line["name"], line["place"]) for line in planner.marked()] == [
        ("Skip incomplete rows", 0)
    ]
    planner.choose("Skip incomplete rows", "yes")
    assert (planner.marked(), planner.totals()[2]) == ([], 5)


def test_two_columns_cannot_have_one_role():
    planner = with_data("a,5,7", "b,6,8", header="Item,Max pallets,Ceiling", kind="items")
    planner.type(planner.line("Ceiling"), "column 'Ceiling' = max (pallets)")
    assert planner.totals()[2] == 15
    planner.choose("Max pallets", "max")
    assert "Only one can hold" in planner.text("state")


def test_one_site_is_chosen_and_is_never_set_aside():
    rows = ["1,North,a,10", "1,South,a,20", "2,North,a,14", "2,South,a,26"]
    planner = with_data(*rows, header="Period,Warehouse,Item,Pallets")
    assert "Only 'North' counts" in planner.text("why")
    planner.type(planner.line("Which rows count"), planner.line("Which rows count")["options"][0])
    assert planner.totals() == [10, 14, 14]
    planner.paste("Period,Item,Pallets|1,a,30|2,a,40")
    assert "no column has the header 'Warehouse'" in planner.text("state")


def test_the_mapping_shows_while_a_cost_is_missing():
    planner = Planner("history", own_cost=None)
    planner.sheets["History"][2][1] += 1  # the example has costs of its own
    assert "'Own cost' (cell B5 of Settings) is missing" in planner.text("state")
    assert planner.totals() == [830, 1271, 565]
    planner.choose("Cola", "unused")
    assert planner.totals()[1] < 1271


def test_a_wide_export_keeps_its_used_columns_and_its_types():
    notes = ",".join(f"Note {chr(65 + n // 26)}{chr(65 + n % 26)}" for n in range(150))
    planner = with_data(*(f"{'x,' * 150}{row}" for row in ROWS), header=f"{notes},{HEADER}")
    names = [line["name"] for line in planner.lines()]
    assert {"Date", "Qty (pallets)", "ZP", "Issue"} <= set(names)
    assert names[-1].endswith(" more")


@pytest.mark.parametrize("kind", ["items", "history"])
def test_every_option_of_every_drop_down_is_a_valid_choice(kind):
    planner = with_data(*ROWS) if kind == "history" else Planner(kind)
    options = [option for line in planner.lines() for option in line["options"]]
    assert len(options) > 100
    assert all(map(rows_in, options))
    longest = max((line["options"] for line in planner.lines()), key=len)
    roles = {rows_in(option)[0].role for option in longest}
    assert roles >= {*(ITEM_ROLES if kind == "items" else HISTORY_ROLES), *SHARED_ROLES}


@given(
    st.text("ab '=;,()*é+", min_size=1, max_size=12).filter(str.strip),
    st.sampled_from(["", "opening"]),
)
def test_a_choice_reads_back_whatever_its_name(name, sheet):
    rows = MappingRow("type", name, "in", sheet), MappingRow("column", name, "max (cases)")
    assert rows_in(choice_text(rows)) == rows


def test_only_an_edit_that_shapes_the_stock_reads_the_data_again(monkeypatch):
    readings, read = [], chosen_reading.read_with_scenarios
    monkeypatch.setattr(
        chosen_reading, "read_with_scenarios", lambda *a: readings.append(a) or read(*a)
    )
    planner = with_data("tea,1234", header="Item,Max", kind="items")
    planner.set(units_per_pallet=1)
    first = planner.text("headline")
    planner.set(own_cost=7, shortage=0.2, growth=0.1)
    planner.paste("Scenario,Lease cost|Dear,9", "Scenarios")
    assert (planner.text("headline") != first, len(readings)) == (True, 1)
    planner.set(units_per_pallet=2)
    assert (planner.totals()[2], len(readings)) == (617, 2)
    planner.sheets["Items"][1][1] = 1.0
    planner.shown()
    planner.sheets["Items"][1][1] = True  # which Python takes to equal 1
    assert "TRUE" in planner.text("state")


@pytest.mark.parametrize(
    ("text", "answer", "means"),
    [
        ("Item,Warehouse,Max (pallets)|a,N,10|b,S,30", "column 'Warehouse' = site", 21),
        ("Item,Max (pallets)|a,10|b,34|a,10|b,34", "setting 'Repeated rows' = once", 23),
        (
            "Item,Max (pallets),Status|a,10,Done|b,30,Rejected",
            "rows 'Status=Rejected' = unused",
            5.5,
        ),
        ("Item,Max,UOM,Cases per pallet|a,400,EA,40", "unit 'EA' = 1", 5.5),
    ],
)
def test_a_doubt_that_would_move_the_stock_is_answered_with_a_drop_down(text, answer, means):
    planner = Planner("items")
    planner.paste(text)
    (line,) = planner.marked()
    assert answer in line["options"][:2]
    planner.type(line, answer)
    assert (planner.marked(), planner.totals()[1]) == ([], means)


def test_a_pallet_size_on_settings_outranks_the_answer_that_units_are_pallets():
    planner = with_data("a,400", header="Item,Max (units)", kind="items")
    planner.take_the_first_answers()
    assert planner.totals()[-1] == 400
    planner.set(units_per_pallet=40)
    assert planner.totals()[-1] == 10


def test_a_lists_totals_count_part_pallets_as_the_answer_does():
    planner = Planner("items", shortage=0, swing=0)
    planner.sheets["Items"] = [
        ["Item", "Min pallets", "Max pallets"],
        ["a", 0.5, 2.5],
        ["b", 0, 0.2],
    ]
    # a takes 1, 2 or 3 positions, for a quarter, a half and a quarter of the time. b takes 1.
    assert planner.totals() == pytest.approx([1, 3, 4])
    assert planner.study().positions == 4
    planner.set(model="exact")
    assert planner.totals() == pytest.approx([0.5, 1.6, 2.7])


def test_a_forecasts_totals_count_part_pallets_too():
    planner = Planner("items", cover=30, units_per_pallet=1000)
    planner.paste("Item,Demand Jan 2027,Demand Feb 2027,Demand Mar 2027|a,100,200,100|b,0,100,100")
    assert planner.totals() == pytest.approx([1, 2, 2])
