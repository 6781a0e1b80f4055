"""An item is one stock, however many rows its demand is spread over and its months are headed."""

import numpy as np
import pytest

from storcap_xl import study_items
from tests.inputs.asking import question_of

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05, "units_per_pallet": 1}
DEMAND = np.array([[[30, 50, 10], [19, 4, 15]], [[7, 9, 44], [9, 16, 5]]])  # item, customer, month
MONTHS = "Demand Jan,Demand Feb,Demand Mar"


def joined(figures):
    return ",".join(map(str, figures))


def highs(study):
    months = study.data.months or {"": study.data.bounds}
    return np.array([month.high for month in months.values()]).T


def answered(path, **options):
    answer = question_of(study_items, path, **TERMS, **options).answers[0]
    return study_items(path, **TERMS, **options, **answer)


@pytest.mark.parametrize("customers", [("Aldi", "Spar"), ("", "")], ids=["named", "not named"])
def test_a_forecasts_customers_share_one_order_and_one_safety_stock(export, customers):
    rows = [
        f"{item},{customer},3,{joined(months)}"
        for item, own in zip("ab", DEMAND, strict=True)
        for customer, months in zip(customers, own, strict=True)
    ]
    study = answered(
        export("|".join([f"Item,Customer,Safety stock,{MONTHS}", *rows])), order_ratio=2
    )
    assert study.data.names == ["a", "b"]
    assert highs(study) == pytest.approx(3 + np.sqrt(2 * 2 * DEMAND.sum(axis=1)))


def test_so_do_a_lists(export):
    path = export("Item,Customer,Demand|a,Aldi,30|b,Aldi,7|a,Spar,19|b,Spar,9")
    assert highs(answered(path, order_ratio=2)).ravel() == pytest.approx([14, 8])


def test_maxes_add_up_even_where_they_are_equal(export):
    path = export("Item,Aisle,Max,Demand|a,left,10,1|a,right,10,1|b,left,7,1")
    assert highs(answered(path)).ravel().tolist() == [20, 7]


@pytest.mark.parametrize("headers", ["P01,P02,P03", "M1,M2,M3", "1,2,3", "Plan P1,Plan P2,Plan P3"])
def test_columns_that_are_only_numbered_may_be_months(export, headers):
    study = answered(export(f"Item,{headers}|a,49,25,16|b,4,9,1"), order_ratio=2)
    assert highs(study).tolist() == [[14, 10, 8], [4, 6, 2]]


def test_so_may_rows(export):
    path = export("Item,Period,Demand|a,P01,49|a,P02,25|a,P03,16")
    assert highs(answered(path, order_ratio=2)).tolist() == [[14, 10, 8]]


def test_numbered_columns_beside_a_demand_are_no_forecast(export):
    study = study_items(export("Item,Demand,1,2,3|a,49,9,20,20"), **TERMS, order_ratio=2)
    assert highs(study).tolist() == [[14]]
