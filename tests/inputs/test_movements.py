"""Rows and columns of a ledger that move more stock, or less, than its signs alone would say."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from storcap_xl import InputError, Mapping
from storcap_xl.inputs.grid import Grid
from tests.inputs.asking import COSTS, answers, draft_mapping, question_of, study_history
from tests.inputs.grids import read_grid

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}


def ledger(headers, *rows):
    """One item's rows, on one day after another."""
    days = (f"2026-03-{day:02},a,{row}" for day, row in enumerate(rows, 1))
    return "|".join([f"Date,Item,{headers}", *days])


def last_stocks(storcap, path):
    found = answers(storcap, "history", path, *COSTS)
    return [result["reading"]["totals"]["last"]["pallets"] for result in found]


@pytest.mark.parametrize(
    ("header", "figure", "offered"),
    [
        ("Returned", 10, [40, 20, 30]),
        ("Damaged", 10, [20, 40, 30]),
        ("Transfer out", 10, [20, 40, 30]),
        ("Merma", 10, [20, 40, 30]),
        ("Adjustments", -10, [20, 20, 30]),
        ("Korekta", 10, [30, 40, 20]),
    ],
)
def test_a_third_column_of_movements_is_asked_about(storcap, export, header, figure, offered):
    path = export(ledger(f"In,Out,{header}", "50,0,0", f"0,0,{figure}", "0,20,0"))
    assert last_stocks(storcap, path) == offered


def test_any_number_of_columns_may_move_stock(export):
    path = export(ledger("In,Out,A,B,C", "50,0,,,", "0,20,5,-3,1", ",,,,2"))
    rows = ["column:A=other_in", "column:B=other_out", "column:C=other_out"]
    assert study_history(path, map=rows, **TERMS).zone.history.totals.tolist() == [50, 31, 29]
    levels = export(ledger("Stock,A", "50,1", "20,5"), "levels.csv")
    with pytest.raises(InputError, match="only movements"):
        study_history(levels, map=rows[:1], **TERMS)


def test_figures_beside_the_movements_are_not_asked_about(export):
    path = export(ledger("In,Out,Return value,Driver", "50,0,0,7", "0,0,99,8", "0,20,0,9"))
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [50, 50, 30]


@pytest.mark.parametrize("name", ["Stock count", "Closing balance", "Reservation", "Inventur"])
def test_a_type_that_may_move_nothing_is_asked_about(storcap, export, name):
    path = export(ledger("Type,Qty", "Receipt,50", f"{name},50", "Issue,-20", f"{name},25"))
    assert last_stocks(storcap, path) == [25, 30, 105][name == "Reservation" :]


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        (("Stock count,50", "Issue,-20"), [50, 30]),
        (("Opening balance,50", "Receipt,5", "Issue,-9"), [50, 55, 46]),
    ],
)
def test_a_first_count_is_the_opening_stock(export, rows, totals):
    study = study_history(export(ledger("Type,Qty", *rows)), **TERMS)
    assert study.zone.history.totals.tolist() == totals


def test_a_type_that_may_count_stock_twice_is_asked_about(export):
    path = export(ledger("Type,Qty", "Receipt,50", "Issue,-20", "Opening balance,30"))
    assert question_of(study_history, path, **TERMS).answers[0] == {
        "map": ("type:Opening balance=count",)
    }
    path = export(ledger("Type,Qty", "Receipt,50", "Issue,-20", "Transfer,30"))
    assert question_of(study_history, path, **TERMS).answers[0] == {"ignore": ("Transfer",)}


def test_a_saved_mapping_counts_no_opening_row_twice(export):
    first = ledger("Type,Qty", "Opening balance,50", "Issue,20")
    mapping = draft_mapping(export(first, "march.csv"))
    both = export(f"{first}|2026-04-01,a,Opening balance,30")
    assert study_history(both, mapping=mapping, **TERMS).zone.history.totals[-1] == 30
    # Under the first mappings, such a type came in.
    older = Mapping((r.of, r.name, r.means.replace("count", "in")) for r in mapping.rows)
    assert "Opening balance" in str(question_of(study_history, both, mapping=older, **TERMS))
    assert study_history("march.csv", mapping=older, **TERMS).zone.history.totals[-1] == 30


@given(
    st.lists(
        st.tuples(st.sampled_from("ab"), st.sampled_from("IOC"), st.integers(1, 40)),
        min_size=2,
        max_size=20,
    ),
    st.booleans(),
)
def test_a_count_sets_the_level(rows, is_newest_first):
    """Against a walk through the rows, with several on a day."""
    rows = [("a", "I", 900), ("b", "I", 900), *rows]
    lines, held, by_day = [["Date", "Item", "Type", "Pallets"]], {"a": 7, "b": 0}, {}
    for number, (item, kind, quantity) in enumerate(rows):
        quantity += 600 * (kind == "C")
        if kind == "C" and [item, kind] == next(
            (line[1:3] for line in lines[::-1] if line[1] == item), None
        ):
            kind = "I"  # or the two would be one count
        held[item] = quantity if kind == "C" else held[item] + quantity * (1 if kind == "I" else -1)
        lines.append([number // 3 + 1, item, kind, quantity])
        by_day[number // 3] = sum(held.values())
    grid = Grid.of([lines[0], *(lines[:0:-1] if is_newest_first else lines[1:])])
    rules = ["type:I=in", "type:O=out", "type:C=count"]
    rules = [rule for rule in rules if any(line[2] == rule[5] for line in lines)]
    opening = Grid.of([["Item", "Pallets"], ["a", 7]])
    assume(any(line[2] == "O" for line in lines))
    data = read_grid(
        grid, "history", opening, map=rules, columns=["direction=Type"], repeats="each"
    )
    assert data.history.totals.tolist() == list(by_day.values())


def test_saps_debit_and_credit_column_is_no_distribution_centre(export):
    path = export(ledger("D/C,Quantity", "S,50", "H,20"))
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [50, 30]
