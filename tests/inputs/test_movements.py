"""Rows and columns of a ledger that move more stock, or less, than its signs alone would say."""

import pytest

from storcap_xl import InputError
from tests.inputs.asking import COSTS, answers, draft_mapping, question_of, study_history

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
        ("Adjustments", -10, [20, 30]),
        ("Korekta", 10, [40, 20, 30]),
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
    path = export(ledger("Type,Qty", "Receipt,50", f"{name},50", "Issue,-20", f"{name},30"))
    assert last_stocks(storcap, path) == [30, 110]


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        (("Stock count,50", "Issue,-20"), [50, 30]),
        (("Receipt,50", "Stock count,5", "Stock count,-9", "Issue,-20"), [50, 55, 46, 26]),
        (("Opening balance,50", "Transfer,-20", "Transfer,20", "Issue,-9"), [50, 30, 50, 41]),
    ],
)
def test_a_first_count_and_signed_differences_move_stock(export, rows, totals):
    study = study_history(export(ledger("Type,Qty", *rows)), **TERMS)
    assert study.zone.history.totals.tolist() == totals
    assert not any("Transfer" in text or "twice" in text for text in study.warnings)


def test_a_type_that_may_count_stock_twice_is_named(export):
    path = export(ledger("Type,Qty", "Receipt,50", "Issue,-20", "Opening balance,30"))
    assert any("in row 4" in warning for warning in study_history(path, **TERMS).warnings)
    path = export(ledger("Type,Qty", "Receipt,50", "Issue,-20", "Transfer,30"))
    assert question_of(study_history, path, **TERMS).answers[0] == {"ignore": ("Transfer",)}


def test_a_saved_mapping_names_the_opening_rows_of_later_months(export):
    first = ledger("Type,Qty", "Opening balance,50", "Issue,20")
    mapping = draft_mapping(export(first, "march.csv"))
    both = export(f"{first}|2026-04-01,a,Opening balance,30")
    assert "counted twice" in " ".join(study_history(both, mapping=mapping, **TERMS).warnings)


def test_saps_debit_and_credit_column_is_no_distribution_centre(export):
    path = export(ledger("D/C,Quantity", "S,50", "H,20"))
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [50, 30]
