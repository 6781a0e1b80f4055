"""The common swing, against reference values, quadrature and simulation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import storcap_xl
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.items.policies import assess_capacity, shortage_risk, size_random
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.problem import Bounds, Terms
from tests.solver.reference import pallet_masses, paper_items, uniform_sum_tail
from tests.solver.test_properties import items, models, terms

THREE = Bounds([0, 0, 2], [100, 10, 7])
TERMS = Terms(1, 1, 0.05)


def factor(swing):
    sigma = math.sqrt(math.log1p(swing**2))
    return stats.lognorm(sigma, scale=math.exp(-(sigma**2) / 2))


def swung(tail, capacity, swing):
    """Risk and overflow of F·Y, by adaptive quadrature over F."""
    sigma = math.sqrt(math.log1p(swing**2))

    def both(z):
        scale = math.exp(sigma * z - sigma**2 / 2)
        risk, overflow = tail(capacity / scale)
        return np.array([risk, scale * overflow]) * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    return integrate.quad_vec(both, -9, 10, epsrel=1e-9)[0]


def figures(outcome):
    return outcome.shortage_probability, outcome.expected_overflow


def test_three_items_by_a_separate_solver():
    plan = size_random(THREE, TERMS, "pallets", 0.1)
    assert (plan.capacity, plan.classes[0].capacity) == (110, 110)
    assert plan.shortage_probability == pytest.approx(0.045480, abs=5e-7)
    assert plan.cost == pytest.approx(110.3531, abs=5e-5)


def test_the_real_item_list(shared_data):
    from tests.cli.test_size import ITEM_MASTER

    columns = dict(option.split("=") for option in ITEM_MASTER if "=" in str(option))
    study = storcap_xl.study_items(
        shared_data / "item_master.xlsx",
        columns=columns,
        order_ratio=1,
        own_cost=1,
        lease_cost=4,
        shortage=0.05,
        skip_incomplete=True,
    )
    total, costs = TotalStock([study.zone.bounds], "pallets", 0.1), Terms(1, 4, 0.05)
    best = total.size(costs)
    assert best.shortage_probability == pytest.approx(0.049757, abs=5e-7)
    assert best.cost == pytest.approx(3031.2498, abs=5e-5)
    sizes = [total.with_swing(swing).size(costs).capacity for swing in (0, 0.05, 0.1, 0.15)]
    assert sizes == [2628, 2785, 3005, 3237]
    assert total.assess(costs, 2628).shortage_probability == pytest.approx(0.373697, abs=5e-7)


@pytest.mark.parametrize("swing", [1e-4, 0.02, 0.1, 1])
@pytest.mark.parametrize("bounds", [THREE, paper_items(), Bounds(3000, [3900, 3400])])
def test_whole_pallets_against_the_plain_sum(bounds, swing):
    masses = pallet_masses(bounds.low, bounds.high)[1:]
    levels = np.arange(1, len(masses) + 1)
    for risk in (0.5, 0.05, 1e-9):
        plan = size_random(bounds, Terms(1, 1, risk), "pallets", swing)
        at, below = (masses @ factor(swing).sf((plan.capacity - less) / levels) for less in (0, 1))
        assert plan.shortage_probability == pytest.approx(at, rel=1e-5, abs=0)
        assert plan.shortage_probability == pytest.approx(at, rel=0, abs=1e-12)
        assert at <= risk < below


@pytest.mark.parametrize("swing", [1e-5, 0.1, 1])
@pytest.mark.parametrize(("low", "high"), [([0], [100]), ([0, 0, 2], [100, 10, 7]), ([900], [901])])
def test_the_exact_model_against_quadrature(low, high, swing):
    plan = size_random(Bounds(low, high), TERMS, "exact", swing)
    expected = swung(lambda size: uniform_sum_tail(low, high, size), plan.capacity, swing)
    assert figures(plan) == pytest.approx(expected, rel=2e-5)
    assert plan.shortage_probability == 0.05


@pytest.mark.parametrize("swing", [1e-5, 0.1, 1])
@pytest.mark.parametrize("capacity", [0, 1, 50, 140, 250])
def test_a_normal_total_that_reaches_below_zero(capacity, swing):
    sd = 100 / math.sqrt(12)

    def tail(size):
        z = (size - 50) / sd
        risk = math.erfc(z / math.sqrt(2)) / 2
        return risk, sd * (math.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * risk)

    found = assess_capacity(Bounds(0, [100]), TERMS, capacity, "normal", swing)
    assert figures(found) == pytest.approx(swung(tail, capacity, swing), rel=1e-6)


@pytest.mark.parametrize("model", ["normal", "exact", "pallets"])
def test_a_total_that_does_not_vary_is_lognormal(model):
    expected = 1000 * factor(0.2).ppf(0.95)
    capacity = size_random(Bounds([400, 600], [400, 600]), TERMS, model, 0.2).capacity
    assert capacity == pytest.approx(math.ceil(expected) if model == "pallets" else expected)


def test_against_simulation():
    rng = np.random.default_rng(1)
    levels = np.ceil(rng.uniform(THREE.low, THREE.high, (200_000, 3))).sum(axis=1)
    stock = levels * factor(0.3).rvs(len(levels), random_state=rng)
    total = TotalStock([THREE], "pallets", 0.3)
    expected = (stock > 90).mean(), np.maximum(stock - 90, 0).mean()
    assert figures(total.assess(TERMS, 90)) == pytest.approx(expected, rel=0.015)
    assert total.mean == pytest.approx(stock.mean(), rel=0.005)


@given(items, terms, models)
def test_one_month_without_a_swing_is_the_plain_answer(bounds, terms, model):
    plain = size_random(bounds, terms, model)
    assert TotalStock([bounds], model, swing=0).size(terms).capacity == plain.capacity
    twice = TotalStock([bounds, bounds], model, swing=0).size(terms)
    assert twice.capacity == pytest.approx(plain.capacity, rel=1e-7)


@given(items, terms, models, st.sampled_from([1e-300, 1e-6, 0.1, 1]))
def test_no_neighbour_within_the_limit_is_cheaper(bounds, terms, model, swing):
    total = TotalStock([bounds], model, swing)
    best = total.size(terms)
    assert best.shortage_probability <= terms.shortage
    step = 1 if model == "pallets" else 1e-3 * best.capacity
    for capacity in (best.capacity - step, best.capacity + step):
        other = total.assess(terms, capacity)
        assert other.shortage_probability > terms.shortage or other.cost >= best.cost * (1 - 1e-9)


@given(items, terms, models, st.sampled_from([0, 0.1]))
def test_the_curve_takes_in_the_answer_and_the_cheapest_point(bounds, terms, model, swing):
    total = TotalStock([bounds], model, swing)
    capacities = [point.capacity for point in total.curve(terms)]
    assert capacities == sorted(set(capacities))
    assert len(capacities) <= 41
    assert total.size(terms).capacity in capacities
    assert total.size(Terms(terms.own_cost, terms.lease_cost, "none")).capacity in capacities


@pytest.mark.parametrize(
    ("ask", "error", "advice"),
    [
        (lambda: size_random(THREE, TERMS, swing=10), OutOfRangeError, "For 10%, give 0.1"),
        (lambda: shortage_risk(THREE, 9, swing=-0.1), OutOfRangeError, "from 0 to 1"),
        (lambda: shortage_risk(THREE, -9, swing=0.1), OutOfRangeError, "capacity"),
        (lambda: size_random(THREE, TERMS, swing=math.nan), OutOfRangeError, "swing"),
        (lambda: size_random(THREE, TERMS, swing="big"), InputError, "must be a number"),
        (lambda: size_random(THREE, Terms(1, 1, 0), "exact", 0.1), OutOfRangeError, "never short"),
    ],
)
def test_refusals(ask, error, advice):
    with pytest.raises(error, match=advice):
        ask()
