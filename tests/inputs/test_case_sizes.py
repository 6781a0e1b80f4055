"""Cases and single units, wherever the units per case stand and whatever they are called."""

import pytest

from storcap_xl import InputError
from tests.inputs.asking import (
    COSTS,
    answers,
    draft_mapping,
    question_of,
    study_history,
    study_items,
)

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
# A case holds 12 and a pallet 40 cases, so 400 cases and 4,800 pieces are each 10 pallets.
MIXED = "Item,Max,UOM|a,400,CS|b,4800,EA"
READ_AT_ONCE = {
    "case sizes in the data, Ti and Hi in the master": (
        "Item,Max (pieces),Units per case|a,4800,12|b,4800,12",
        "Item,Ti,Hi|b,8,5|a,8,5",
    ),
    "and cases per pallet there": (
        "Item,Max (pieces),Units per case|a,4800,12|b,2400,6",
        "Item,Cases per pallet|b,40|a,40",
    ),
    "case sizes in the master": (
        "Item,Max (pieces),Cases per pallet|a,4800,40|b,2400,40",
        "Item,Units per case,Class|b,6,A|a,12,B",
    ),
    "a master of nothing else": (
        "Item,Max (cases),Pieces per pallet|a,400,480|b,400,240",
        "Item,Units per case|b,6|a,12",
    ),
    "each row's unit, and Ti and Hi in the master": (
        MIXED,
        "Item,Units per case,Ti,Hi|a,12,8,5|b,12,8,5",
    ),
    "each row's unit, and cases per pallet": (
        MIXED,
        "Item,Units per case,Cases per pallet|a,12,40|b,12,40",
    ),
    "each row's unit, and pieces per pallet": (
        MIXED,
        "Item,Units per case,Pieces per pallet|a,12,480|b,12,480",
    ),
    "every row in cases": (
        "Item,Max,UOM,Units per case,Pieces per pallet|a,400,CS,12,480|b,400,CS,6,240",
        None,
    ),
    "every row in pieces": (
        "Item,Max,UOM,Units per case,Ti,Hi|a,4800,EA,12,8,5|b,2400,EA,6,8,5",
        None,
    ),
    "cases in the header and in each row": (
        "Item,Max (cases),UOM,Units per case,Ti,Hi|a,400,CS,12,8,5|b,400,CS,6,8,5",
        None,
    ),
    "a pallet size that can only be in cases": (
        "Item,Max (cases),Units per case,Units per pallet|a,400,12,40|b,400,6,40",
        None,
    ),
}


@pytest.mark.parametrize("kind", READ_AT_ONCE)
def test_what_the_headers_and_units_settle_is_read_at_once(export, kind):
    text, master = READ_AT_ONCE[kind]
    path, items = export(text), master and export(master, "master.csv")
    study = study_items(path, items=items, **TERMS)
    assert (study.zone.bounds.high.tolist(), study.warnings) == ([10, 10], [])
    saved = study_items(path, items=items, mapping=draft_mapping(path, items=items), **TERMS)
    assert saved.zone.bounds.high.tolist() == [10, 10]


def test_a_ledger_in_cases_and_pieces_takes_its_case_sizes_from_the_master(export):
    path = export("Date,Item,Qty,UOM|2026-01-01,a,400,CS|2026-01-02,a,-2400,EA")
    master = export("Item,Units per case,Cases per pallet|a,12,40", "master.csv")
    assert study_history(path, items=master, **TERMS).zone.history.totals.tolist() == [10, 5]


def test_an_item_that_the_other_table_gives_no_case_size_is_named(export):
    path = export("Item,Max (pieces),Cases per pallet|a,4800,40|b,2400,40")
    with pytest.raises(InputError, match=r"item b.*'Units per case' in its item master"):
        study_items(path, items=export("Item,Units per case|a,12", "master.csv"), **TERMS)


def maxes_offered(storcap, *arguments):
    found = answers(storcap, "size", *arguments, *COSTS)
    return [result["reading"]["totals"]["max"]["pallets"] for result in found]


@pytest.mark.parametrize("sizes", [("Ti,Hi", "8,5"), ("Cases per pallet", "40")])
@pytest.mark.parametrize(
    "header",
    [
        "Pcs/Ctn",
        "Pack size",
        "Carton size",
        "Case qty",
        "Qty/Case",
        "Items per box",
        "Master pack",
        "VPE",
    ],
)
def test_a_column_that_may_be_the_case_size_is_asked_about(export, storcap, header, sizes):
    rows = "".join(f"|{item},1600,12,{sizes[1]}" for item in "abc")
    assert maxes_offered(storcap, export(f"Item,Max,{header},{sizes[0]}{rows}")) == [10, 120]


@pytest.mark.parametrize("columns", [("Max (cases)", "400"), ("Max,UOM", "400,CS")])
def test_units_per_pallet_beside_cases_may_be_single_units(export, storcap, columns):
    path = export(f"Item,{columns[0]},Units per case,Units per pallet|a,{columns[1]},8,320")
    assert maxes_offered(storcap, path) == [10, 1.25]


def test_a_pack_size_that_no_pallet_size_needs_is_passed_over(export):
    study = study_items(export("Item,Max,Pack size,Units per pallet|a,400,12,40"), **TERMS)
    assert (study.zone.bounds.high.tolist(), study.warnings) == ([10], [])


@pytest.mark.parametrize(
    ("unit", "size"), [("EA", "Cases per pallet"), ("CS", "Pieces per pallet")]
)
def test_rows_in_another_unit_than_the_pallet_size_are_asked_about(export, unit, size):
    path = export(f"Item,Max,UOM,{size}|a,400,{unit},40")
    question = question_of(study_items, path, **TERMS)
    assert "units per case" in str(question)
    assert study_items(path, **TERMS, **question.answers[0]).zone.bounds.high.tolist() == [10]


@pytest.mark.parametrize("size", [("Cases per pallet", 40), ("Pieces per pallet", 480)])
def test_columns_in_cases_and_in_pieces_are_brought_to_one_unit(export, size):
    master = export(f"Item,Units per case,{size[0]}|a,12,{size[1]}", "master.csv")
    listed = study_items(export("Item,Min (cases),Max (pieces)|a,80,4800"), items=master, **TERMS)
    assert (listed.zone.bounds.low.tolist(), listed.zone.bounds.high.tolist()) == ([2], [10])
    moves = export("Date,Item,In (cases),Out (pieces)|2026-01-01,a,400,|2026-01-02,a,,960")
    assert study_history(moves, items=master, **TERMS).zone.history.totals.tolist() == [10, 8]
    moves = export("Date,Item,Qty (pcs)|2026-01-01,a,480|2026-01-02,a,-960")
    for text in ("Item,Stock (cases)|a,400", "Item,Stock,UOM|a,400,CS"):
        study = study_history(moves, items=master, opening=export(text, "opening.csv"), **TERMS)
        assert study.zone.history.totals.tolist() == [11, 9]


def test_todays_stock_in_cases_says_nothing_of_the_max(export):
    path = export("Item,Max (pcs),Stock (cases),Units per case,Cases per pallet|a,4800,9,12,40")
    assert study_items(path, **TERMS).zone.bounds.high.tolist() == [10]


def test_columns_that_cannot_be_brought_to_one_unit_are_named(export):
    text = "Date,Item,In ({}),Out (pieces)|2026-01-01,a,400,|2026-01-02,a,,300"
    path, options = export(text.format("cases")), {"units_per_pallet": 40, **TERMS}
    question = question_of(study_history, path, **options)
    assert "'Out (pieces)' counts pieces" in str(question)
    as_cases = study_history(path, **options, **question.answers[0])
    assert as_cases.zone.history.totals.tolist() == [10, 3]
    with pytest.raises(InputError, match="Give both in one unit"):
        study_history(export(text.format("pallets")), units_per_pallet=40, **TERMS)
