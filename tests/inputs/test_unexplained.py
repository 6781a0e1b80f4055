"""Numbers that are neither used nor explained are asked about, and an identity explains them."""

import pytest

from tests.inputs.asking import question_of, said, study_history
from tests.inputs.test_movements import TERMS, ledger

MOVES = ("50", "-20", "10", "-35")


def beside(header, figures):
    return ledger(f"Pallets,{header}", *map(",".join, zip(MOVES, figures.split(";"), strict=True)))


@pytest.mark.parametrize(
    ("header", "figures"),
    [
        ("Value", "7;3;9;1"),
        ("X", "4;4;4;4"),
        ("X", "0;0;0;0"),
        ("X", "1;2;3;4"),
        ("X", "7001;7001;7004;7009"),
        ("X", "490017;490003;490044;490020"),
        ("X", "125;-50;25;-87.5"),
        ("X,Price", "100,2;60,3;40,4;70,2"),
    ],
    ids=["a header", "fixed", "zeros", "a counter", "serials", "codes", "a rate", "a product"],
)
def test_what_is_explained_is_not_asked_about(export, header, figures):
    study = study_history(export(beside(header, figures)), **TERMS)
    assert study.zone.history.totals.tolist() == [50, 30, 40, 5]
    assert "cannot tell" not in said(study.data)


@pytest.mark.parametrize(
    "figures", ["7;3;9;1", "7001;7004;7001;7009", "101;101;104;109", "125;-50;25;-80"]
)
def test_anything_else_is(export, figures):
    path = export(beside("X", figures))
    question = question_of(study_history, path, **TERMS)
    assert "the numbers under 'X'" in str(question)
    assert study_history(path, **question.answers[0], **TERMS).zone.history.totals[-1] == 5


def test_the_net_of_the_columns_in_use_is_explained(export):
    path = export(ledger("In,Out,X", "50,5,45", "4,20,-16", "10,0,10"))
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [45, 29, 39]


@pytest.mark.parametrize("figures", ["150;130;140;105", "100;150;130;140"], ids=["after", "before"])
def test_a_running_total_is_the_balance(export, figures):
    study = study_history.__wrapped__(export(beside("X", figures)), **TERMS)
    assert study.zone.history.totals.tolist() == [150, 130, 140, 105]


def test_names_receipts_and_issues_are_kept(export):
    rows = ("Oats,100,", "Oats,30,50", "Oats,,25")
    data = study_history(
        export(ledger("Description,In,Out", *rows)), units_per_pallet=10, **TERMS
    ).data
    assert (data.names, data.descriptions) == (["a"], ["Oats"])
    assert [data.receipts.since(day)[0] for day in range(3)] == [13, 3, 0]
    assert [data.issues.since(day)[0] for day in range(3)] == [7.5, 7.5, 2.5]


def test_figures_that_start_far_down_are_asked_about(export, monkeypatch):
    monkeypatch.setattr("storcap_xl.inputs.checks.unexplained._FIRST_LOOK", 2)
    assert "under 'X'" in str(question_of(study_history, export(beside("X", "0;0;9;1")), **TERMS))
