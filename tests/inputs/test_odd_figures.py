"""Files whose headers are all known, and whose number would still be wrong."""

import pytest

from storcap_xl import InputError, Question, draft_mapping, study_history, study_items
from tests.inputs.asking import question_of, said

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
USUAL = [[10 + day, 20 - 2 * day, 45] for day in range(6)]  # the totals are 75 down to 70


def levels(days):
    rows = [
        f"2026-03-{day + 1:02},{item},{stock}"
        for day, stocks in enumerate(days)
        for item, stock in zip("abc", stocks, strict=False)
    ]
    return "|".join(["Date,Item,Stock (pallets)", *rows])


def totals(study):
    return study.data.history.totals.tolist()


def with_day(day, stocks):
    return [*USUAL[:day], stocks, *USUAL[day + 1 :]]


@pytest.mark.parametrize("is_mapped", [False, True])
@pytest.mark.parametrize(
    ("days", "known"),
    [
        (with_day(2, [12, 16, 198]), "2026-03-03=226"),
        (with_day(2, [0, 0, 0]), "2026-03-03=0"),
        (with_day(5, [15, 10]), "2026-03-06=25"),
    ],
)
def test_a_date_unlike_the_rest_is_confirmed(export, days, known, is_mapped):
    given = {"mapping": draft_mapping(export(levels(USUAL)))} if is_mapped else {}
    path = export(levels(days))
    [yes] = question_of(study_history, path, **TERMS, **given).answers
    assert yes == {"known_stock": known}
    assert totals(study_history(path, **TERMS, **given, **yes)) == list(map(sum, days))


def test_the_stock_of_another_date_does_not_vouch_for_an_odd_one(export):
    path = export(levels(with_day(2, [12, 16, 4500])))
    assert "2026-03-03" in str(question_of(study_history, path, **TERMS, known_stock="70"))


@pytest.mark.parametrize(
    "days",
    [
        with_day(2, [12, 16, 197]),  # three times the next highest, and no more
        with_day(0, [0, 0, 0]),  # not yet open
        with_day(2, [0, 0, 0])[:4],
        [stocks[:2] for stocks in with_day(2, [0, 0, 0])],
    ],
)
def test_what_may_well_be_so_is_not_asked(export, days):
    assert totals(study_history(export(levels(days)), **TERMS)) == list(map(sum, days))


def flagged(header, plain="", odd="X"):
    rows = [(1, 50, plain), (2, 40, odd), (3, -20, plain), (4, -5, plain)]
    lines = [f"2026-03-0{day},a,{moved},{flag}" for day, moved, flag in rows]
    return "|".join([f"Date,Item,Quantity (pallets),{header}", *lines])


@pytest.mark.parametrize(
    "column", [("Storno",), ("Reversed",), ("Lab", "Pass", "Hold"), ("ok", 1, 0)]
)
@pytest.mark.parametrize("count", [{"opening": 5}, {"closing": 30}], ids=str)
def test_rows_that_are_flagged_are_not_counted_unasked(export, tmp_path, column, count):
    [(which, pallets)] = count.items()
    (tmp_path / "count.csv").write_text(f"Item,Pallets\na,{pallets}\n")
    path, given = export(flagged(*column)), TERMS | {which: tmp_path / "count.csv"}
    question_of(study_history, path, **given)
    try:
        readings = [study_history(path, **given, known_stock="30")]
    except Question as question:
        readings = [study_history(path, **given, **answer) for answer in question.answers[:3]]
    assert [55, 55, 35, 30] in [totals(study)[-4:] for study in readings]


def test_a_match_that_leaves_rows_out_is_offered_and_not_taken(export):
    path = export(flagged("User", "anna", "chen"))
    question = question_of(study_history, path, **TERMS, known_stock="25")
    assert "may be luck" in str(question)
    assert totals(study_history(path, **TERMS, known_stock="25", **question.answers[0]))[-1] == 25


ONE_SITE = "Date,Item,Stock (pallets),Warehouse|2026-03-01,a,5,Leeds|2026-03-02,a,7,Leeds"


@pytest.mark.parametrize(
    "mapped", [ONE_SITE, ONE_SITE.replace(",Leeds", "").replace(",Warehouse", "")]
)
def test_a_saved_mapping_stops_on_a_site_that_it_never_met(export, mapped):
    given = TERMS | {"mapping": draft_mapping(export(mapped))}
    assert totals(study_history(export(ONE_SITE), **given)) == [5, 7]
    path = export(f"{ONE_SITE}|2026-03-01,a,1,Madrid|2026-03-02,a,2,Madrid")
    answers = question_of(study_history, path, **given).answers
    assert [totals(study_history(path, **given, **a)) for a in answers[:2]] == [[6, 9], [5, 7]]


def test_a_stock_cards_documents_are_no_items(export):
    rows = ["81,0,81", "0,18,63", "0,2,61", "30,0,91", "0,11,80"]
    lines = [f"2026-03-0{day + 1},D{day},{row}" for day, row in enumerate(rows)]
    path = export("|".join(["Date,Ref,In,Out,Balance", *lines]))
    assert totals(study_history(path, **TERMS, units_per_pallet=1))[-5:] == [81, 63, 61, 91, 80]


@pytest.mark.parametrize("header", ["Stock (k units)", "Stock '000", "Stock x1000"])
def test_thousands_are_asked_about(export, header):
    path = export(f"Date,Item,{header},Units per pallet|2026-03-01,a,1.5,500|2026-03-02,a,2,500")
    answer = question_of(study_history, path, **TERMS).answers[0]
    assert totals(study_history(path, **TERMS, **answer)) == [3, 4]


def test_each_rows_weight_is_turned_into_that_of_the_pallet_size(export):
    rows = [f"2026-03-0{day},a,{day},TO,500|2026-03-0{day},b,1000,KG,500" for day in (1, 2)]
    path = export("|".join(["Date,Item,On hand,UoM,Kg per pallet", *rows]))
    assert totals(study_history(path, **TERMS)) == [4, 6]


def test_a_weight_is_not_divided_by_bags(export):
    question = question_of(study_items, export("Item,Max (kg),Bags per pallet|a,4000,40"), **TERMS)
    assert "is 'Max (kg)' in another unit" in str(question)


@pytest.mark.parametrize(
    ("others", "largest", "is_asked"),
    [(19, 160, True), (19, 150, False), (19, 240, False), (19, 3700, True), (18, 3700, False)],
)
def test_one_row_with_half_or_all_of_a_long_lists_stock(export, others, largest, is_asked):
    rows = [f"p{item},10" for item in range(others)]
    path = export("|".join(["Item,Max (pallets)", *rows, f"Hall,{largest}"]))
    answers = question_of(study_items, path, **TERMS).answers if is_asked else [{}]
    highs = [study_items(path, **TERMS, **answer).data.bounds.high.sum() for answer in answers]
    assert highs == [10 * others + largest, 10 * others][: len(answers)]


def test_a_flag_that_speaks_of_selling_makes_no_sales(export):
    path = export(
        "Date,Item,Quantity,Sold out|2026-03-01,a,5,No|2026-03-02,a,0,Yes|2026-03-03,a,9,No"
    )
    assert "sold or ordered" not in str(question_of(study_history, path, **TERMS))


def test_a_file_with_opening_rows_is_not_told_that_it_has_none(export):
    path = export("Date,Item,Type,Pallets|2026-03-01,a,Opening balance,9|2026-03-02,a,Issue,4")
    study = study_history(path, **TERMS, known_stock="5", map=["type:Opening balance=count"])
    assert "No opening stock" not in said(study.data)
    assert "until a row counts it" in said(study.data)


def test_a_table_of_zones_that_has_no_rows_is_refused(export, tmp_path):
    (tmp_path / "zones.csv").write_text("Zone,Lease cost\n")
    with pytest.raises(InputError, match="has no zone"):
        study_items(
            export("Item,Zone,Max (pallets)|a,cold,4"), **TERMS, zones=tmp_path / "zones.csv"
        )
