"""The first page tells one story, and each of its sentences is true of its case."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import samples, study_history, study_items
from storcap_xl.results.wording import Money, percent
from storcap_xl.study import live
from storcap_xl.study.sections.comparisons import Paper
from tests.study.said import said_by


def study_of(folder, rows, **options):
    (folder / "a.csv").write_text(
        "item,min pallets,max pallets\n"
        + "".join(f"i{n},{a},{b}\n" for n, (a, b) in enumerate(rows))
    )
    return study_items(
        folder / "a.csv", **{"own_cost": 1, "lease_cost": 4, "shortage": 0.05, **options}
    )


STUDIES = {
    "items": lambda: study_items(samples.ITEMS, **samples.ITEM_SETTINGS),
    "normal": lambda: study_items(samples.ITEMS, model="normal", **samples.ITEM_SETTINGS),
    "rack": lambda: study_items(
        samples.ITEMS, **samples.ITEM_SETTINGS, **samples.BUILDING_SETTINGS | {"existing": None}
    ),
    "history": lambda: study_history(
        samples.WEPA_MOVES, samples.WEPA_OPENING, **samples.WEPA_SETTINGS
    ),
    "never short": lambda: study_history(
        samples.WEPA_MOVES, samples.WEPA_OPENING, own_cost=1, lease_cost=2, shortage=0, growth=0.1
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_headline_the_charts_and_the_json_have_one_figure(name):
    study = STUDIES[name]()
    positions, charts = study.as_dict()["answer"]["positions"], live.charts(study)
    assert f" {positions:,} pallet positions" in study.answer()[0]
    _, totals, more, less = (series.y for series in charts["steps"].series)
    assert totals[0] + sum(more) - sum(less) == totals[-1] == positions
    curve, cheapest, answer = charts["cost"].series
    years = study.zone.plan.by_year  # with growth, the chart is of the mean cost over them
    assert years[-1] == study.result
    assert (answer.x, answer.y) == ([positions], [pytest.approx(np.mean([y.cost for y in years]))])
    assert cheapest.y[0] == pytest.approx(min(curve.y), rel=1e-4)
    assert not re.search(r"\d\.\d+ (pallet )?positions|-0\b(?![-.\d])", " ".join(live.story(study)))


def test_cost_risk_and_the_price_of_the_limit_against_enumeration(tmp_path):
    totals = np.array([a + b for a, b in itertools.product(range(1, 41), range(3, 21))])
    cost = {size: size + 4 * np.maximum(totals - size, 0).mean() for size in range(61)}
    allowed = min(size for size in cost if (totals > size).mean() <= 0.05)
    cheapest = min(cost, key=cost.get)
    study = study_of(tmp_path, [(0, 40), (2, 20)], currency="€", cost_period="month", swing=0)
    assert (study.result.positions, study.result.cost) == (allowed, pytest.approx(cost[allowed]))
    story = " ".join(live.story(study))
    assert f"limit of 5% costs €{cost[allowed] - cost[cheapest]:.2f} a month" in story
    risk = percent((totals > cheapest).mean())
    assert f"cheapest choice is {allowed - cheapest} fewer positions, short {risk}" in story


def test_a_limit_that_does_not_bind_has_no_price(tmp_path):
    story = " ".join(live.story(study_of(tmp_path, [(0, 400)], lease_cost=100)))
    assert "costs nothing" in story


@given(
    st.lists(st.tuples(st.integers(0, 30), st.floats(0.1, 300)), min_size=1, max_size=6),
    st.sampled_from([0.001, 0.05, 0.4]),
)
def test_part_pallets_are_blamed_only_where_the_paper_is_lower(tmp_path_factory, items, shortage):
    rows = [(low, low + width) for low, width in items]
    study = study_of(tmp_path_factory.getbasetemp(), rows, shortage=shortage, swing=0)
    if "part pallets" in said_by(study, Paper):
        assert study.paper.capacity < study.plans["RAN"].capacity


def test_the_paper_can_be_the_higher_one(tmp_path):
    study = study_of(tmp_path, [(0, 100)], shortage=0.001)
    assert "gives 139 against our 100, because it treats total stock as a bell" in said_by(
        study, Paper
    )


@pytest.mark.parametrize(
    ("money", "cost", "text"),
    [
        (Money("€", "year"), 69234.37, "€69,234 a year"),
        (Money("CHF", "day"), 2.5, "2.50 CHF a day"),
        (Money(), -1e-12, "0 a period"),
        (Money("$"), 0.00001234, "$0.000012 a period"),
    ],
)
def test_money(money, cost, text):
    assert money.rate(cost) == text
