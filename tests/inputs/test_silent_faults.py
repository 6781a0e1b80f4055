"""Files that would give a wrong number that looks right, each against a total worked out by hand."""

import pytest

from tests.inputs.asking import (
    COSTS,
    answers,
    draft_mapping,
    question_of,
    study_history,
    study_items,
)
from tests.inputs.test_movements import TERMS, last_stocks, ledger


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [("Status", "Done", "Available"), ("Approval", "OK", "Rejected"), ("Reversed", "No", "Yes")],
)
def test_rows_that_may_not_have_happened_are_asked_about_under_any_mapping(
    export, header, usual, odd
):
    clean = export(ledger(f"Qty,{header}", f"50,{usual}", f"-20,{usual}"), "clean.csv")
    path = export(ledger(f"Qty,{header}", f"50,{usual}", f"-20,{usual}", f"90,{odd}"))
    for mapping in (None, draft_mapping(clean)):
        given = question_of(study_history, path, mapping=mapping, **TERMS).answers
        studies = [study_history(path, mapping=mapping, **one, **TERMS) for one in given]
        assert [one.zone.history.totals.tolist() for one in studies] == [[50, 30, 120], [50, 30]]
        for study in studies:  # an answer that is saved is not asked for again
            again = study_history(path, mapping=study.data.reading.mapping, **TERMS)
            assert again.positions == study.positions


def test_a_doubtful_row_that_hardly_moves_the_stock_is_only_noted(export):
    study = study_history(
        export(ledger("Qty,Status", "500,Done", "3,Available", "-200,Done")), **TERMS
    )
    assert study.zone.history.totals.tolist() == [500, 503, 303]
    assert "'Available' under 'Status'" in " ".join(study.data.reading.notes)


def test_sites_that_share_a_building_are_a_premise(export):
    path = export("Item,Warehouse,Max (pallets)|a,North,10|b,South,30")
    together = question_of(study_items, path, **TERMS).answers[0]
    study = study_items(path, **together, **TERMS)
    assert "The stock of North, South shares one building." in study.premises


def test_a_list_that_is_pasted_twice_is_asked_about(export):
    path = export("Item,Max|a,10|b,35|c,4|a,10|b,35")
    question = question_of(study_items, path, **TERMS)
    assert "row 5 repeats row 2 in every cell, and 2 rows" in str(question)
    once, each = (study_items(path, **answer, **TERMS) for answer in question.answers)
    assert once.zone.bounds.high.tolist() == [10, 35, 4]
    assert each.zone.bounds.high.tolist() == [10, 35, 4, 10, 35]
    later = export("Item,Max|a,10|b,35|c,4|d,7|e,9", "later.csv")
    assert len(study_items(later, mapping=once.data.reading.mapping, **TERMS).data.names) == 5


def test_movements_that_were_pasted_twice_can_be_counted_once(export):
    rows = "2026-03-01,a,50|2026-03-02,a,-20"
    study = study_history(export(f"Date,Item,Qty|{rows}|{rows}"), repeats="once", **TERMS)
    assert study.zone.history.totals.tolist() == [50, 30]


def test_stock_in_transit_is_asked_about(storcap, export):
    states = (("Free", 7), ("Blocked", 2), ("In transit", 30))
    rows = [f"2026-03-0{day},a,{state},{stock}" for day in (1, 2) for state, stock in states]
    assert last_stocks(storcap, export("|".join(["Date,Item,Stock status,Stock", *rows]))) == [
        9,
        39,
    ]


@pytest.mark.parametrize(
    ("headers", "names"),
    [("Item", ("a", "b", "All items")), ("Item,Warehouse", ("a,North", "a,South", "a,All"))],
)
def test_rows_for_all_items_or_all_sites_are_totals(export, headers, names):
    days = {"2026-03-01": (3, 4, 7), "2026-03-02": (5, 6, 11)}
    rows = [f"{day},{n},{q}" for day in days for n, q in zip(names, days[day], strict=True)]
    path = export("|".join([f"Date,{headers},Stock", *rows]))
    sites = ["site=Warehouse"] if "Warehouse" in headers else []
    assert study_history(path, columns=sites, **TERMS).zone.history.totals.tolist() == [7, 11]


def test_a_capacity_beside_the_items_is_no_item(export):
    path = export("Date,a,b,Capacity|2026-03-01,3,4,300|2026-03-02,5,6,300")
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [7, 11]


@pytest.mark.parametrize("step", [1, -1])
def test_week_numbers_run_on_into_the_new_year(export, step):
    rows = ["51,a,50", "52,a,-20", "1,a,40", "2,a,-5"][::step]
    study = study_history(export("|".join(["Week,Item,Qty", *rows])), **TERMS)
    assert study.zone.history.totals.tolist() == [50, 30, 70, 65]
    assert study.data.reading.totals["peak"].period == "week 1 (year 2)"


@pytest.mark.parametrize("step", [1, -1])
def test_weeks_at_both_ends_of_one_year_keep_their_order(export, step):
    rows = ["1,a,50", "2,a,20", "51,a,40", "52,a,5"][::step]
    study = study_history(export("|".join(["Week,Item,Stock", *rows])), **TERMS)
    assert study.zone.history.totals.tolist() == [50, 20, 40, 5]


@pytest.mark.parametrize(
    ("header", "days"),
    [
        ("Sales last three months", 365 / 4),
        ("Demand per two weeks", 14),
        ("Half-year demand", 365 / 2),
        ("Semi-annual demand", 365 / 2),
        ("Ventas seis meses", 365 / 2),
    ],
)
def test_a_demands_periods_may_be_counted_in_words(export, header, days):
    path = export(f"Item,{header}|a,{days}")
    study = study_items(path, columns={"demand": header}, cover=30, **TERMS)
    assert study.zone.bounds.mean == pytest.approx(30)


@pytest.mark.parametrize(
    ("headers", "is_asked"),
    [
        ("Stock (thousand units),Units per pallet", True),
        ("Stock ('000),Units per pallet", True),
        ("Stock (tonnes),Kg per pallet", True),
        ("Stock (kg),Kg per pallet", False),
        ("Stock,Kg per pallet", False),
    ],
)
def test_a_quantity_on_another_scale_than_its_pallet_size_is_asked_about(
    storcap, export, headers, is_asked
):
    run = storcap("read", export(ledger(headers, "50,500", "20,500")))
    assert ("another unit" in run.err, run.code) == (is_asked, 2 * is_asked)


def test_a_unit_under_any_header_is_asked_about(storcap, export):
    path = export(
        ledger("Qty,Packing,Units per case,Pieces per pallet", "40,Case,12,48", "-24,Each,12,48")
    )
    found = answers(storcap, "history", path, *COSTS)
    assert [result["reading"]["totals"]["peak"]["pallets"] for result in found] == [10, 1]


def test_a_quantity_with_words_in_it_is_shown(storcap, export):
    assert "such as '50 PAL'" in storcap("read", export(ledger("Qty", "50 PAL", "-20 PAL"))).err


def test_a_value_beside_the_name_of_its_measure_may_be_the_stock(storcap, export):
    figures = (("Stock", 7), ("Sales", 2))
    rows = [f"2026-03-0{day},a,{name},{figure}" for day in (1, 2) for name, figure in figures]
    assert last_stocks(storcap, export("|".join(["Date,Item,Measure,Value", *rows])))[0] == 7
