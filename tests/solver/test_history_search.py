"""The search for several classes' capacities, against brute force and an integer program."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, milp

from storcap_xl import Aisles, History, Terms, history_tradeoff, size_history
from storcap_xl.solver.building import tradeoff
from storcap_xl.solver.classing import class_each
from storcap_xl.solver.history.past import size_history_partition


def each_in_a_class(stock, terms, **work):
    history = History(stock)
    return size_history_partition(history, terms, class_each(history.stocked), **work)


def scattered(seed, periods, classes):
    """Classes that peak at different times, which are the hardest to search."""
    rng = np.random.default_rng(seed)
    return rng.integers(1, rng.integers(10, 200, classes), (periods, classes))


def least_cost_by_integer_program(stock, terms):
    """The variables are the capacities, each overflow, and whether each period is given up."""
    periods, classes = stock.shape
    allowed = int(terms.shortage * periods + 1e-9)
    capacity, overflow = np.tile(np.eye(classes), (periods, 1)), np.eye(stock.size)
    floor = np.sort(stock, axis=0)[-1 - allowed]
    excused = np.repeat(np.eye(periods), classes, axis=0) * (stock - floor).clip(0).reshape(-1, 1)
    is_period = np.repeat([0, 0, 1], [classes, stock.size, periods])
    found = milp(
        np.repeat([1, terms.lease_cost / periods, 0], [classes, stock.size, periods]),
        constraints=[
            LinearConstraint(np.hstack([capacity, overflow, 0 * excused]), stock.ravel()),
            LinearConstraint(np.hstack([capacity, 0 * overflow, excused]), stock.ravel()),
            LinearConstraint(is_period, ub=allowed),
        ],
        integrality=is_period,
        bounds=(np.append(floor, np.zeros(stock.size + periods)), np.where(is_period, 1, np.inf)),
        options={"mip_rel_gap": 0},
    )
    return found.fun


@settings(max_examples=150)
@given(
    st.integers(0, 10**6),
    st.integers(4, 12),
    st.integers(2, 9),
    st.sampled_from([0, 1, 2]),
    st.sampled_from([0.1, 0.3, 0.5]),
    st.sampled_from([1, 40]),
)
def test_it_matches_every_choice_of_periods(seed, periods, classes, lease_cost, risk, coarseness):
    stock = scattered(seed, periods, classes) // coarseness + 1  # coarse stock has many ties
    options = []
    for kept in itertools.combinations(stock, periods - int(risk * periods + 1e-9)):
        sizes = np.max(kept, axis=0)
        overflow = np.maximum(stock - sizes, 0).sum()
        options.append((sizes.sum() * periods + lease_cost * overflow, sizes.sum()))
    plan = each_in_a_class(stock, Terms(1, lease_cost, risk))
    assert (round(plan.cost * periods), plan.capacity) == min(options)


@pytest.mark.parametrize("seed", range(6))
def test_it_matches_an_integer_program(seed):
    stock, terms = scattered(seed, 50, 12), Terms(1, 2, 0.3)
    least = least_cost_by_integer_program(stock, terms)
    assert each_in_a_class(stock, terms).cost == pytest.approx(least, abs=1e-3)


def test_a_search_that_is_cut_short_keeps_the_limit_and_comes_near():
    terms, excesses = Terms(1, 2, 0.3), []
    for seed in range(6):
        stock = scattered(seed, 100, 10)
        hasty, best = each_in_a_class(stock, terms, work=1), each_in_a_class(stock, terms)
        assert (stock > hasty.class_capacities).any(axis=1).sum() <= 30
        excesses.append(hasty.cost / best.cost - 1)
    assert 0 <= min(excesses) < max(excesses) < 0.03


def test_a_long_history_of_two_classes_matches_every_split_of_the_limit():
    stock = np.random.default_rng(1).integers(1, [900, 400], (19_990, 2))
    costs = []
    for first in np.unique(stock[:, 0]):
        kept = np.sort(stock[stock[:, 0] <= first, 1])
        if (spare := 999 - (len(stock) - len(kept))) >= 0:
            sizes = np.array([first, kept[-1 - spare]])
            costs.append(sizes.sum() + 2 * np.maximum(stock - sizes, 0).sum() / len(stock))
    assert each_in_a_class(stock, Terms(1, 2, 0.05)).cost == pytest.approx(min(costs))


def test_a_racks_classes_get_a_whole_search_however_hastily_their_boundaries_were_tried(
    monkeypatch,
):
    monkeypatch.setattr(tradeoff, "_TRIAL_WORK", 1)
    history, terms = History(scattered(0, 100, 7)), Terms(1, 2, 0.3)
    for option in history_tradeoff(history, None, terms, Aisles(1, 10, 1, 1.8, 2.5, 0.8)).options[
        1:-1
    ]:
        labels = option.plan.partition.item_labels(7)
        assert option.plan.cost == pytest.approx(size_history(history, terms, labels).cost)


def test_fewer_boundaries_are_tried_where_each_trial_is_long(monkeypatch):
    solve, trials = tradeoff.past.size_history_partition, []

    def counted(*given, **work):
        trials[-1] += bool(work)
        return solve(*given, **work)

    monkeypatch.setattr(tradeoff.past, "size_history_partition", counted)
    history, aisles = History(scattered(0, 40, 6)), Aisles(1, 10, 1, 1.8, 2.5, 0.8)
    cycles = []
    for quick in (12, 1):  # of the 12 periods that may be short
        monkeypatch.setattr(tradeoff, "_QUICK_TRIAL", quick)
        trials.append(0)
        cycles.append(
            history_tradeoff(history, None, Terms(1, 2, 0.3), aisles).fastest.cycle.single
        )
    assert trials[1] < trials[0] / 2
    assert cycles[1] == pytest.approx(cycles[0], rel=tradeoff.NEGLIGIBLE)
