"""The two questions that most files bring: whether they count pallets, and how much stock there was."""

import datetime as dt
import shlex

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import InputError, Question, draft_mapping, study_history, study_items
from storcap_xl.inputs.grid import Grid
from tests.inputs.asking import COSTS, question_of, said, try_lines
from tests.inputs.grids import read_grid
from tests.inputs.test_movements import TERMS, ledger

MOVES = ledger("Pallets", "50", "-20", "10")
OPENING = "Item,Pallets|a,5"


@pytest.mark.parametrize(
    ("text", "is_asked"),
    [
        ("Item,Max|a,4", True),
        ("Item,Max (cases)|a,4", True),
        ("Item,Max,Unit|a,4,PCS", True),
        ("Item,Order qty,Safety stock (pallets)|a,4,1", True),
        ("Item,Max (pallets)|a,4", False),
        ("Item,Min,Max (pallets)|a,1,4", False),
        ("Item,Max,Unit|a,4,PAL", False),
        ("Item,Max,Units per pallet|a,4,1", False),
    ],
)
def test_quantities_are_pallets_only_where_something_says_so(storcap, export, text, is_asked):
    run = storcap.plain("size", export(text), *COSTS)
    assert try_lines(run.err) == [" --units-per-pallet 1"] * is_asked
    assert run.code == 2 * is_asked


def test_a_header_that_says_cases_is_not_told_that_it_says_nothing(export):
    question = question_of(study_items, export("Item,Max (cases)|a,4"), **TERMS)
    assert "speaks of cases, and nothing says how many go on a pallet" in str(question)


def test_an_unknown_figure_for_each_item_may_be_its_pallet_size(export):
    path = export(ledger("Stock,Faktor", "400,40", "200,40"))
    _, sized = question_of(study_history, path, **TERMS).answers
    assert study_history(path, **sized, **TERMS).zone.history.totals.tolist() == [10, 5]


@pytest.mark.parametrize(
    ("text", "companions", "reason"),
    [
        (MOVES, {}, "it has no opening stock"),
        (MOVES, {"opening": OPENING}, ""),
        (MOVES, {"closing": "Item,Pallets|a,45"}, ""),
        (ledger("Pallets,Balance", "50,55", "-20,35", "10,45"), {}, ""),
        (ledger("Pallets on hand", "50", "30", "40"), {}, ""),
        (ledger("Pallets on hand,Price", "50,3", "30,4", "40,5"), {}, ""),
        (ledger("Pallets", "50", "30", "40"), {}, "a guess"),
        ("Date (pallets),a,b|2026-03-01,5,1|2026-03-02,3,2", {}, ""),
        (ledger("In (pallets),Out (pallets)", "50,", "60,", "70,4"), {"opening": OPENING}, "far more"),
        ("Item,Pallets,Date in,Date out|a,4,2026-03-01,2026-03-03|a,1,2026-03-02,", {}, "stays"),
    ],
)  # fmt: skip
def test_what_needs_confirming(storcap, export, text, companions, reason):
    options = [word for k, v in companions.items() for word in (f"--{k}", export(v, f"{k}.csv"))]
    run = storcap.plain("history", export(text), *options, *COSTS)
    assert (run.code, "Is that what you had?" in run.err) == ((2, True) if reason else (0, False))
    assert reason in run.err
    assert storcap.plain("read", "export.csv", *options).code == 0


def test_the_question_counts_what_the_file_does_and_its_try_line_works(storcap, export):
    command = ("history", export(ledger("Cases,Cases per pallet", "2500,40", "-64,40")), *COSTS)
    asked = storcap.plain(*command)
    assert "StorCap reads 2,436 cases on 2026-03-02" in asked.err
    (line,) = try_lines(asked.err)
    assert line == " --known-stock 2026-03-02=2436"
    assert storcap.plain(*command, *shlex.split(line)).json()["answer"]["positions"] >= 63


def test_a_saved_mapping_needs_no_confirming_and_keeps_no_known_stock(export):
    draft_mapping(export(MOVES), known_stock="40").save("mapping.csv")
    later = export(ledger("Pallets", "50", "-20", "7"), "later.csv")
    assert study_history(later, mapping="mapping.csv", **TERMS).zone.history.totals[-1] == 37
    with pytest.raises(Question, match="you had 40 on 2026-03-03, but StorCap reads 37"):
        study_history(later, mapping="mapping.csv", known_stock="40", **TERMS)


@pytest.mark.parametrize(
    ("known", "matches"),
    [
        ("2026-03-03=1040", True),
        ("2026-03-03=1,040", True),
        ("1040.4 on 2026-03-03", True),
        ("1040", True),
        ("2026-03-02=1030", True),
        ("31 March 2026=1040", True),
        ("1041", False),
        ("1040.3", False),
        ("2026-03-02=1040", False),
        ("2026-02-27=1040", False),
    ],
)
def test_the_match_is_exact_but_for_rounding(storcap, export, known, matches):
    path = export(ledger("Pallets", "1550.4", "-520", "10"))
    assert storcap.plain("history", path, "--known-stock", known, *COSTS).code == 2 * (not matches)


def test_a_level_holds_only_for_its_own_period(export):
    path = export("Month,Item,Pallets on hand|2026-01,a,5|2026-02,a,7")
    for known in ("Feb 2026=7", "2026-02-28=7", "2026-01=5"):
        assert study_history(path, known_stock=known, **TERMS).positions >= 7
    with pytest.raises(InputError, match="from Jan 2026 to Feb 2026"):
        study_history(path, known_stock="2026-04-01=7", **TERMS)


@pytest.mark.parametrize("known", ["lots", "2026-03-01=", "-4"])
def test_a_known_stock_that_is_no_number_is_refused(storcap, export, known):
    run = storcap.plain("history", export(MOVES), f"--known-stock={known}", *COSTS)
    assert "--known-stock is" in run.err


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        (("Type,Pallets", "A,50", "B,20", "C,7"), [50, 30, 37]),
        (("Type,Pallets", "Receipt,50", "Issue,20", "Scrap,7"), [50, 30, 30]),
        (("Pallets,Broken", "50,0", "-20,4", "9,1"), [50, 26, 34]),
    ],
    ids=["open types", "a known type", "unexplained numbers"],
)
def test_the_known_stock_finds_its_reading(export, rows, totals):
    study = study_history(export(ledger(*rows)), known_stock=str(totals[-1]), **TERMS)
    assert study.zone.history.totals.tolist() == totals
    assert "the figures prove it" in said(study.data)


def test_a_reading_that_has_the_known_stock_is_offered_before_any_other_question(export):
    path = export(ledger("Pallets,Note", "50,ok", "-20,ok", "300,test", "-3,ok"))
    answer = question_of(study_history, path, known_stock="27", **TERMS).answers[0]
    study = study_history(path, known_stock="27", **TERMS, **answer)
    assert study.zone.history.totals.tolist() == [50, 30, 30, 27]


def test_readings_that_share_the_known_stock_are_asked_about(export):
    path = export(ledger("Type,Pallets", "Receipt,50", "A,30", "B,30", "Issue,20"))
    assert len(question_of(study_history, path, known_stock="30", **TERMS).answers) > 1


def test_the_known_stock_never_says_that_units_are_pallets(export):
    path = export(ledger("Qty", "50", "-20"))
    assert "pallets?" in str(question_of(study_history, path, known_stock="30", **TERMS))


def test_the_nearest_readings_are_shown_and_each_can_be_taken(storcap, export):
    path = export(ledger("Type,Pallets", "Receipt,50", "Issue,20", "Scrap,7", "Issue,3"))
    command = ("history", path, *COSTS, "--known-stock", "28")
    asked = storcap.plain(*command)
    assert "opening or closing stock" in asked.err
    runs = [storcap.plain(*command, *shlex.split(line)) for line in try_lines(asked.err)]
    lasts = [run.json()["reading"]["totals"]["last"]["pallets"] for run in runs]
    assert (lasts[0], lasts[-1]) == (27, 20)


FAULTS = {
    "none": lambda rows: rows,
    "pasted twice": lambda rows: rows + rows[:12],
    "no receipts at first": lambda rows: rows[3:],
    "issues lost": lambda rows: [row for n, row in enumerate(rows) if row[2] != "Issue" or n % 3],
}


@pytest.mark.parametrize("fault", FAULTS)
@given(seed=st.integers(0, 10**6))
def test_under_the_true_known_stock_a_faulty_file_is_right_or_stops(fault, seed):
    rng, held, rows, true = np.random.default_rng(seed), dict.fromkeys("abc", 0), [], []
    for day in range(15):
        for item in held:
            change = int(rng.integers(-held[item] // 2, 30)) or 1
            held[item] += change
            date = dt.date(2026, 3, 1) + dt.timedelta(day)
            rows.append([date, item, "Receipt" if change > 0 else "Issue", abs(change)])
        true.append(sum(held.values()))
    grid = Grid.of([["Date", "Item", "Type", "Pallets"], *FAULTS[fault](rows)])
    try:
        data = read_grid.__wrapped__(grid, "history", known_stock=str(true[-1]))
    except InputError:
        assert fault != "none"
    else:
        assert data.history.totals.tolist() == true


def test_an_item_list_is_never_confirmed(export):
    assert study_items(export("Ware,Max (pallets)|Oat,4|Rye,9"), **TERMS).positions > 0
