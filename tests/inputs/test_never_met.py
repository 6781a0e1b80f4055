"""Next month's export under a saved mapping, and lists whose rows or units are not what they seem."""

import pytest

from storcap_xl import InputError, draft_mapping, study_history, study_items
from tests.inputs.asking import question_of

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
PLAIN = "Date,Item,Stock (pallets)|2026-03-01,a,5|2026-03-02,a,7"


def beside(header, first, second):
    return f"Date,Item,Stock (pallets),{header}|2026-03-01,a,5,{first}|2026-03-02,a,7,{second}"


def totals(study):
    return study.data.history.totals.tolist()


@pytest.fixture
def saved(export, tmp_path):
    def saved(text, **options):
        draft_mapping(export(text), **options).save(tmp_path / "mapping.csv")
        return TERMS | {"mapping": tmp_path / "mapping.csv"}

    return saved


@pytest.mark.parametrize(
    ("before", "header"), [(PLAIN, "Blocked"), (PLAIN, "Aside"), (beside("Aside", 0, 0), "Aside")]
)
def test_figures_that_a_mapping_never_met_are_asked_about(export, saved, before, header):
    given, path = saved(before), export(beside(header, 2, 4))
    more, *_, nothing = question_of(study_history, path, **given).answers
    assert totals(study_history(path, **given, **more)) == [7, 11]
    assert totals(study_history(path, **given, **nothing)) == [5, 7]


@pytest.mark.parametrize("column", [("Price", 2, 4), ("Aside", 0, 0)])
def test_a_new_column_that_cannot_be_stock_is_passed_over(export, saved, column):
    given = saved(PLAIN)
    assert totals(study_history(export(beside(*column)), **given)) == [5, 7]


def test_a_mapping_that_was_typed_leaves_unused_what_it_does_not_name(export, tmp_path):
    rows = "Of,Name,Means\nfile,,levels\ncolumn,Date,date\ncolumn,Stock (pallets),stock (pallets)\n"
    (tmp_path / "typed.csv").write_text(rows)
    study = study_history(export(beside("Aside", 2, 4)), **TERMS, mapping=tmp_path / "typed.csv")
    assert totals(study) == [5, 7]


def test_a_mapping_that_lists_no_site_knows_the_one_in_its_examples(export, saved):
    one_site = beside("Warehouse", "Leeds", "Leeds")
    given = saved(one_site)
    lines = given["mapping"].read_text("utf-8-sig").splitlines()
    given["mapping"].write_text("\n".join(line for line in lines if not line.startswith("rows")))
    question = question_of(study_history, export(f"{one_site}|2026-03-02,a,2,Madrid"), **given)
    assert "does not name 'Madrid'" in str(question)


def test_a_rows_number_does_not_pass_to_another_row(export, saved):
    given = saved("Item,Max (pallets)|a,10|b,25|Hall,90", map=["rows:4=unused"])
    same_rows = export("Item,Max (pallets)|a,12|b,25|Hall,95")
    assert study_items(same_rows, **given).data.names == ["a", "b"]
    with pytest.raises(InputError, match="row 4 was 'Hall'"):
        study_items(export("Item,Max (pallets)|a,10|b,25|c,8|Hall,90"), **given)


def forecast(header, values, months=(1, 2, 3)):
    rows = [f"a,2027-{month:02}-01,60,{value}" for month in months for value in values]
    return "|".join([f"Item,Date,Forecast (pallets),{header}", *rows])


def mean_stock(path, **options):
    return study_items(path, **TERMS, cover=30.4375, **options).data.bounds.mean


@pytest.mark.parametrize(
    ("header", "values"), [("Scenario", ["Low", "High"]), ("Created", ["2026-11-01", "2026-12-01"])]
)
def test_versions_of_a_forecast_are_not_added_up_unasked(export, header, values):
    path = export(forecast(header, values))
    answers = question_of(study_items, path, **TERMS, cover=30).answers
    assert [mean_stock(path, **a) for a in answers] == pytest.approx([120, 60, 60], rel=0.01)


def test_the_forecasts_of_customers_add_up(export):
    assert mean_stock(export(forecast("Customer", ["Aldi", "Spar"]))) == pytest.approx(
        120, rel=0.01
    )


def test_a_forecast_whose_dates_are_a_quarter_apart(export):
    path = export(forecast("Remark", [""], months=(1, 4, 7, 10)))
    answers = question_of(study_items, path, **TERMS, cover=30).answers
    assert [mean_stock(path, **a) for a in answers] == pytest.approx([20, 60], rel=0.01)


def test_weeks_of_demand_across_the_top_are_not_sent_to_be_sized_as_stock(export):
    with pytest.raises(InputError, match="not plain months"):
        mean_stock(export("Item,2027-01-04,2027-01-11,2027-01-18|a,5,6,7|b,1,2,3"))


def test_dozens_are_not_taken_for_pieces(export):
    path = export("Item,Max (dozens),Pieces per pallet|a,100,600")
    answer = question_of(study_items, path, **TERMS).answers[0]
    assert study_items(path, **TERMS, **answer).data.bounds.high.tolist() == [2]


def test_a_unit_that_the_pallet_size_does_not_share_is_asked_about(export):
    question = question_of(study_items, export("Item,Max (hl),Litres per pallet|a,36,600"), **TERMS)
    assert "'Max (hl)'" in str(question)
    study = study_items(export("Item,Max (hl),hl per pallet|a,36,6"), **TERMS)
    assert study.data.bounds.high.tolist() == [6]


def test_cases_beside_units_per_pallet_and_per_case_are_asked_about(export):
    path = export("Item,Max,Unit,Units per case,Units per pallet|a,50,Case,12,100|b,1,Case,12,60")
    answers = question_of(study_items, path, **TERMS).answers
    highs = [study_items(path, **TERMS, **answer).data.bounds.high[0] for answer in answers]
    assert sorted(highs) == [0.5, 6]


def test_a_temperature_that_is_spelt_in_two_ways_is_one_zone_or_none(export):
    with pytest.raises(InputError, match="'-18 °C' one zone"):
        study_items(export("Item,Max (pallets),Temperature|a,5,-18°C|b,7,-18 °C"), **TERMS)
    study = study_items(export("Item,Max (pallets),Temperature|a,5,-18°C|b,7,18 °C"), **TERMS)
    assert len(study.data.zone_rows) == 2
