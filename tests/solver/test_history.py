import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

from storcap_xl import History, OutOfRangeError, Terms, compare_history, size_ahead, size_history
from storcap_xl.solver.history import outlook
from storcap_xl.udfs import STORCAP_AHEAD, STORCAP_HISTORY
from tests.solver.simulated import KINDS, record

KAY = np.array(
    [[4, 1, 4, 2, 0, 2, 0, 3, 0, 4], [1, 2, 3, 4, 5, 5, 5, 4, 3, 2], [0, 3, 1, 0, 3, 0, 3, 1, 0, 3]]
).T.tolist()


@pytest.mark.parametrize(
    ("classes", "capacity"),
    [(None, 9), (3, 12), (["AB", "AB", "C"], 10), ([["A", "BC", "BC"]], 12)],
)
def test_kay_table_2(classes, capacity):
    assert STORCAP_HISTORY([["A", "B", "C"], *KAY, [None] * 3], 1, 2, 0, classes) == capacity


def test_the_rule_of_thumb_is_85_percent_of_the_peaks():
    plans = compare_history(History(KAY), Terms(1, 2, 0), 2)
    assert (plans["FULL"].capacity, plans["RAN1"].capacity) == (12, pytest.approx(10.2))


@pytest.mark.parametrize(
    ("stock", "refusal"),
    [
        ([["Date", "A"], [1, 2]], "includes the column 'Date'"),
        ([["A", "Total"], [1, 1]], "includes the column 'Total'"),
        ([[45000 + 7 * week, 5] for week in range(9)], "column of dates"),
        ([["A"], [1], [-2]], "stock row 3"),
    ],
)
def test_cells_that_are_not_stock(stock, refusal):
    assert refusal in STORCAP_HISTORY(stock, 1, 2, 0.1)


def test_29_of_100_periods_may_be_short():
    assert size_history(History(range(1, 101)), Terms(1, 1, 0.29)).capacity == 71  # 0.29 × 100 < 29


@given(
    st.lists(st.lists(st.integers(0, 6), min_size=3, max_size=3), min_size=4, max_size=12),
    st.sampled_from([0, 1, 2, 3, 4, 6, 30]),
    st.sampled_from([0, 0.1, 0.25, 0.5]),
    st.sampled_from([None, 0.2]),
)
def test_classes_match_brute_force_and_take_the_smallest_on_a_tie(
    rows, lease_cost, risk, class_risk
):
    stock = np.array([*rows, [1, 1, 1]])
    periods, options = len(stock), []
    for sizes in itertools.product(range(7), repeat=3):
        over = np.maximum(stock - sizes, 0)
        if over.any(axis=1).mean() <= risk + 1e-12 and (over > 0).mean(axis=0).max() <= (
            class_risk or 1
        ):
            options.append((sum(sizes) * periods + lease_cost * over.sum(), sum(sizes)))
    terms = Terms(1, lease_cost, risk, class_risk)
    plan = size_history(History(stock), terms, ["a", "b", "c"])
    assert (round(plan.cost * periods), plan.capacity) == min(options)
    assert size_history(History(stock), terms).cost <= plan.cost + 1e-9


def test_the_forecast_matches_generalised_least_squares_by_matrices():
    stock = (500 + 3 * np.arange(30) + np.random.default_rng(6).normal(0, 9, 30).cumsum()).round()
    design = np.column_stack([np.ones(33), np.arange(33)])
    weights, risks = [], []
    for persistence, noise in itertools.product(outlook._PERSISTENCES, outlook._NOISE_SHARES):
        cover = linalg.toeplitz(persistence ** np.arange(33)) / (
            1 - persistence**2
        ) + noise * np.eye(33)
        precision = linalg.inv(cover[:30, :30])
        information = design[:30].T @ precision @ design[:30]
        line = linalg.solve(information, design[:30].T @ precision @ stock)
        left, carry = stock - design[:30] @ line, cover[30:, :30] @ precision
        squares, lever = left @ precision @ left, design[30:] - carry @ design[:30]
        variance = np.diag(
            cover[30:, 30:] - carry @ cover[:30, 30:] + lever @ linalg.inv(information) @ lever.T
        )
        mean = design[30:] @ line + carry @ left - min(line[1], 0) * np.arange(1, 4)
        weights.append(np.sqrt(linalg.det(precision) / linalg.det(information)) * squares**-14)
        risks.append(
            stats.t.sf(stock.max() + 10.5, 28, mean, np.sqrt(variance * squares / 28)).mean()
        )
    forecast = replace(outlook.Outlook(stock).forecast(3), replayed=np.zeros(1))  # the model alone
    assert forecast.risk(stock.max() + 10) == pytest.approx(
        np.average(risks, weights=weights), rel=1e-5
    )
    above = sum(forecast.risk(stock.max() + 10 + step) for step in range(400))
    assert forecast.overflow(stock.max() + 9.5) == pytest.approx(above, rel=0.05)


@pytest.mark.parametrize("kind", KINDS)
def test_the_look_ahead_keeps_its_promise_on_simulated_stock(kind):
    result = record(kind, KINDS[kind].runs, seed=11)
    assert result["ahead short"] <= (0.075 if KINDS[kind].foreseeable else result["past short"])
    assert result["ahead extra"] <= 0.2


def test_looking_ahead_at_the_edges():
    assert STORCAP_AHEAD([[70]] * 10, 1, 2, 0.05, 50) == 70
    assert "at least 6 periods" in STORCAP_AHEAD([[70]] * 5, 1, 2, 0.05, 1)
    assert "whole number" in STORCAP_AHEAD([[70]] * 9, 1, 2, 0.05, 1.5)
    with pytest.raises(OutOfRangeError, match="above 0"):
        size_ahead(History(KAY), Terms(1, 2, 0), 3)


@given(st.lists(st.integers(1, 500), min_size=6, max_size=40), st.integers(1, 60))
def test_less_risk_or_dearer_leasing_never_asks_for_less(stock, periods):
    loose, tight, dear = (
        size_ahead(History(stock), t, periods)
        for t in (Terms(1, 2, 0.2), Terms(1, 2, 0.02), Terms(1, 50, 0.2))
    )
    assert loose <= tight == dear
