"""Rows that are no stock, and goods that are booked twice, which only their figures give away."""

import hypothesis
import numpy as np
import pandas as pd
import pytest
from hypothesis import strategies as st

from storcap_xl import InputError, draft_mapping, study_history, study_items
from storcap_xl.inputs.checks.group_totals import sums_of_smaller_items
from tests.inputs.asking import question_of

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
STOCK = {
    "P1": [10, 14, 9, 20, 11],
    "P2": [30, 22, 27, 18, 40],
    "P3": [5, 8, 13, 2, 7],
    "P4": [17, 3, 6, 25, 12],
}
TOTALS = [62, 47, 55, 65, 70]
NO_STOCK = {
    "groups": {"Drinks": [15, 22, 22, 22, 18], "Snacks": [47, 25, 33, 43, 52]},
    "one group, above its items": {"Drinks": [40, 36, 36, 38, 51]},
    "capacity": {"P9": [60] * 5},
    "free room": {"Free": [80 - total for total in TOTALS]},
}


def as_rows(stock):
    rows = [
        f"2026-03-0{day + 1},{name},{stock[name][day]}"
        for day in range(5)
        for name in sorted(stock)
    ]
    return "|".join(["Date,Item,Stock (pallets)", *rows])


def as_columns(stock):
    stock = dict(sorted(stock.items()))
    rows = [",".join([f"2026-03-0{d + 1}", *(str(s[d]) for s in stock.values())]) for d in range(5)]
    return "|".join([",".join(["Date", *stock]), *rows])


def totals(study):
    return study.data.history.totals.tolist()


@pytest.mark.parametrize("shape", [as_rows, as_columns])
@pytest.mark.parametrize("more", NO_STOCK.values(), ids=NO_STOCK)
def test_what_is_no_stock_is_asked_about_and_either_answer_holds(export, shape, more):
    path = export(shape(STOCK | more))
    given = TERMS | {"units_per_pallet": 1}
    items, no_stock = question_of(study_history, path, **given).answers
    together = [sum(day) for day in zip(TOTALS, *more.values(), strict=True)]
    assert totals(study_history(path, **given, **no_stock, known_stock="70")) == TOTALS
    known = str(together[-1])
    assert totals(study_history(path, **given, **items, known_stock=known)) == together


@pytest.mark.parametrize(
    "stock",
    [
        STOCK | {"P9": [59] * 5},  # a large item that stands still
        STOCK | {"Drinks": [15, 22, 22, 22, 18], "Snacks": [47, 25, 33, 43, 51]},
        {"P1": STOCK["P1"], "P2": STOCK["P2"], "P9": [70] * 5},  # too few items to tell
    ],
)
def test_items_that_only_come_near_are_not_asked_about(export, stock):
    expected = [sum(day) for day in zip(*stock.values(), strict=True)]
    assert totals(study_history(export(as_rows(stock)), **TERMS)) == expected


def test_group_totals_that_are_sorted_away_from_a_lists_items(export):
    rows = "Drinks,15|P1,10|P2,30|P3,5|P4,17|Snacks,47"
    path = export(f"Item,Max (pallets)|{rows}")
    answer = question_of(study_items, path, **TERMS).answers[1]
    assert study_items(path, **TERMS, **answer).data.names == list(STOCK)


@pytest.mark.parametrize(
    ("header", "usual", "odd"), [("Kind", "Goods", "Service"), ("Stocked", "Y", "N")]
)
def test_items_that_are_not_stocked(export, header, usual, odd):
    path = export(f"Item,Max (pallets),{header}|a,10,{usual}|b,25,{usual}|c,8,{odd}")
    answer = question_of(study_items, path, **TERMS).answers[1]
    assert study_items(path, **TERMS, **answer).data.names == ["a", "b"]


@pytest.fixture
def opened(tmp_path):
    (tmp_path / "opening.csv").write_text("Item,Pallets\na,50\nb,50\nc,50\nd,50\ne,50\n")
    return TERMS | {"opening": tmp_path / "opening.csv"}


def movements(days=10):
    """Each day one item comes in, and another goes out."""
    return [
        (f"2026-03-{day + 1:02}", "abcde"[(day + shift) % 5], kind, pallets)
        for day in range(days)
        for shift, kind, pallets in ((0, "Receipt", 20 + day % 2), (1, "Issue", -20))
    ]


def ledger(rows, before=""):
    return "|".join([f"{before}Date,Item,Type,Pallets", *(",".join(map(str, row)) for row in rows)])


def test_a_document_that_is_posted_twice_under_another_line_number(export, opened):
    rows = [(f"D{number}", *row) for number, row in enumerate(movements())]
    rows.insert(1, rows[0])
    path = export(ledger([(99 - line, *row) for line, row in enumerate(rows)], "Line,Document,"))
    question = question_of(study_history, path, **opened)
    assert "row 3 repeats row 2 in every cell but its number" in str(question)
    ends = [totals(study_history(path, **opened, **answer))[-1] for answer in question.answers]
    assert ends == [255, 275]


def test_equal_movements_with_numbers_of_their_own_both_count(export, opened):
    rows = [movements()[0], *movements()]
    path = export(ledger([(1000 + line, *row) for line, row in enumerate(rows)], "Document,"))
    assert totals(study_history(path, **opened))[-1] == 275


def with_put_away(items):
    """The receipts of these items are booked once more. The others get a put-away of their own."""
    receipts = [row for row in movements() if row[2] == "Receipt"]
    again = [
        (day, item, "Put away", count if item in items else 1) for day, item, _, count in receipts
    ]
    return ledger(sorted(movements() + again, key=lambda row: row[0]))


def test_goods_that_are_booked_in_at_two_steps(export, opened):
    path = export(with_put_away("abcd"))
    once, later, twice = question_of(study_history, path, **opened).answers
    assert totals(study_history(path, **opened, **once))[-1] == 255
    assert totals(study_history(path, **opened, **later))[-1] == 255 - 41 + 2
    assert totals(study_history(path, **opened, **twice))[-1] == 255 + 4 * 41 + 2


def test_two_types_that_are_alike_for_only_some_items_both_count(export, opened):
    assert totals(study_history(export(with_put_away("abc")), **opened))[-1] == 255 + 3 * 41 + 4


@pytest.mark.parametrize(("days_without", "is_asked"), [(5, True), (4, False)])
def test_issues_that_stop_are_confirmed_even_under_a_mapping(
    export, opened, days_without, is_asked
):
    given = opened | {
        "mapping": draft_mapping(export(ledger(movements(20))), opening=opened["opening"])
    }
    last = f"2026-03-{20 - days_without}"
    path = export(ledger([row for row in movements(20) if row[2] == "Receipt" or row[0] <= last]))
    if is_asked:
        question = question_of(study_history, path, **given)
        assert f"nothing goes out after {last}" in str(question)
        given |= question.answers[0]
    assert totals(study_history(path, **given))[-1] == 260 + 20 * days_without


def test_issues_that_have_paused_nearly_as_long_before_are_not_asked_about(export, opened):
    paused = {"2026-03-05", *(f"2026-03-{day}" for day in range(15, 21))}
    rows = [row for row in movements(20) if row[2] == "Receipt" or row[0] not in paused]
    assert totals(study_history(export(ledger(rows)), **opened))[-1] == 260 + 20 * 7


def test_two_tables_side_by_side_whose_headers_have_a_unit(export):
    header = "Date,SKU,On hand (pallets)"
    path = export(
        f"{header},,{header}|2026-03-01,a,5,,2026-03-01,b,7|2026-03-02,a,6,,2026-03-02,b,9"
    )
    with pytest.raises(InputError, match="side by side"):
        study_history(path, **TERMS)


def test_a_heading_among_scenarios_is_no_second_base_case(export, tmp_path):
    (tmp_path / "if.csv").write_text("Scenario,Lease cost\nBase,\nDearer leases,\nHigh,9\n")
    with pytest.raises(InputError, match="'Base', 'Dearer leases' change no setting"):
        study_items(export("Item,Max (pallets)|a,4"), **TERMS, scenarios=tmp_path / "if.csv")


@hypothesis.given(st.integers(0, 999), st.integers(4, 12), st.integers(0, 2))
def test_with_more_dates_than_items_any_groups_total_is_found(seed, items, groups):
    rng = np.random.default_rng(seed)
    stock = rng.integers(0, 60, (30, items)).astype(float)
    parts = np.array_split(rng.permutation(items)[: rng.integers(4, items + 1)], 2)[:groups]
    together = np.column_stack([stock, *(stock[:, some].sum(axis=1) for some in parts)])
    order = rng.permutation(items + groups)
    found = sums_of_smaller_items(together[:, order])
    assert found.tolist() == (order >= items).tolist()


def test_slow_items_that_add_up_by_luck_are_no_total():
    stock = np.array([[1, 0, 1], [1, 1, 2], [0, 1, 1], [2, 1, 3], [0, 0, 0]], dtype=float)
    assert not sums_of_smaller_items(stock).any()


def test_a_slip_that_is_all_of_a_short_lists_stock(export):
    path = export("Item,Max (pallets)|a,10|b,25|c,8|d,99999")
    assert "'d' has 100%" in str(question_of(study_items, path, **TERMS))


def test_a_list_that_was_pasted_twice_and_then_numbered(export):
    path = export("No,Código,Max (pallets)|1,a,10|2,b,25|3,c,8|4,b,25|5,c,8")
    answer = question_of(study_items, path, **TERMS).answers[0]
    assert study_items(path, **TERMS, **answer).data.bounds.high.tolist() == [10, 25, 8]


def test_items_that_are_numbered_are_no_repeats(export):
    path = export("Item,Max (pallets)|1,10|2,10|3,10|4,25")
    assert study_items(path, **TERMS).data.bounds.high.sum() == 55


@pytest.mark.parametrize(("leap", "is_asked"), [(900, True), (9, False)])
def test_a_balance_that_leaps_proves_nothing(export, leap, is_asked):
    rows = [f"2026-03-{day:02},a,-1,{50 - day + leap * (day == 6)}" for day in range(1, 21)]
    path, given = export("|".join(["Date,Item,Quantity (pallets),Balance", *rows])), dict(TERMS)
    if is_asked:
        given |= question_of(study_history, path, **TERMS).answers[0]
    assert totals(study_history(path, **given))[-1] == 30


def test_sheets_that_are_named_for_months_and_have_dates_of_their_own(tmp_path):
    with pd.ExcelWriter(tmp_path / "stock.xlsx") as book:
        for month in range(1, 5):
            rows = {"Date": [f"2026-0{month}-01", f"2026-0{month}-15"], "Item": "a"}
            frame = pd.DataFrame(rows | {"Stock (pallets)": [10 * month, 10 * month + 1]})
            frame.to_excel(book, sheet_name=f"2026-0{month}", index=False)
    answer = question_of(study_history, tmp_path / "stock.xlsx", **TERMS).answers[0]
    study = study_history(tmp_path / "stock.xlsx", **TERMS, **answer)
    assert totals(study) == [10, 11, 20, 21, 30, 31, 40, 41]
