"""Each stock model against exact arithmetic, brute force, a general optimiser and simulation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, signal, special, stats

from storcap_xl.solver.items.policies import (
    assess_capacity,
    shortage_risk,
    size_classes,
    size_dedicated,
    size_random,
)
from storcap_xl.solver.problem import Bounds, Terms
from tests.solver.reference import (
    best_pallet_cost,
    pallet_tail,
    paper_items,
    uniform_sum_tail,
)

RISKS = [0.5, 0.05, 1e-4, 1e-9, 1e-14]


@pytest.mark.parametrize("risk", RISKS)
@pytest.mark.parametrize(
    "high",
    [
        [5, 5],
        [100, 10, 7],
        [1e6, 1e-3, 2],
        [1e5] + [1] * 60,
        [3] * 12,
        [3] * 13 + [7] * 30,
        [2] * 400,
        [2.0**k for k in range(11)],
    ],
    ids=lambda high: f"{len(high)} items up to {max(high):g}",
)
def test_exact_keeps_its_promise_far_into_the_tail(high, risk):
    plan = size_random(Bounds(0, high), Terms(1, 0, risk), "exact")
    true_risk, true_overflow = uniform_sum_tail([0] * len(high), high, plan.capacity)
    assert true_risk == pytest.approx(risk, rel=2e-3, abs=0)
    assert plan.expected_overflow == pytest.approx(true_overflow, rel=2e-3, abs=0)


@pytest.mark.parametrize("capacity", [0, 2, 9, 40, 59.5, 110, 117, 500])
def test_exact_risk_over_the_whole_range(capacity):
    low, high = [0, 0, 2], [100, 10, 7]
    plan = assess_capacity(Bounds(low, high), Terms(1, 1, 0.1), capacity, "exact", swing=0)
    expected = uniform_sum_tail(low, high, capacity)
    assert [plan.shortage_probability, plan.expected_overflow] == pytest.approx(expected, abs=1e-7)


def test_exact_on_100_000_items_matches_the_cornish_fisher_expansion():
    high = np.random.default_rng(1).uniform(1, 50, 100_000)
    variance, z = high @ high / 12, special.ndtri(1 - 1e-9)
    kurtosis = -(high**4).sum() / 120 / variance**2
    expected = high.sum() / 2 + np.sqrt(variance) * (z + (z**3 - 3 * z) * kurtosis / 24)
    plan = size_random(Bounds(0, high), Terms(1, 1, 1e-9), "exact")
    assert plan.capacity == pytest.approx(expected, abs=0.02)


def pallet_cases():
    rng = np.random.default_rng(2)
    low = rng.uniform(0, 3, 1500)
    return {
        "few": ([0, 0.5, 2, 3], [100, 10.2, 7, 3]),
        "skewed": (low, low + rng.lognormal(0.5, 1, 1500)),
        "one giant": (np.zeros(901), np.append(rng.uniform(0, 4, 900), 20_000.5)),
        "a dozen large": (np.zeros(14), np.full(14, 6000.5)),
        "rarely two pallets": (np.zeros(3000), np.full(3000, 1.0005)),
        "rarely one pallet": (np.full(3000, 0.9999), np.full(3000, 2.0)),
    }


@pytest.mark.parametrize("case", pallet_cases())
def test_pallets_gives_the_true_optimum(case):
    bounds = Bounds(*pallet_cases()[case])
    risks, overflows = pallet_tail(bounds.low, bounds.high)
    for risk in RISKS:
        plan = size_random(bounds, Terms(1, 0, risk), "pallets")
        best = int((risks > risk).sum())
        assert plan.capacity == best
        assert plan.shortage_probability == pytest.approx(risks[best], rel=1e-5, abs=1e-25)
        assert plan.expected_overflow == pytest.approx(overflows[best], rel=1e-5, abs=1e-25)


def test_pallets_on_100_000_items_matches_the_binomial():
    plan = size_random(Bounds(0, np.full(100_000, 1.25)), Terms(1, 1, 1e-9), "pallets")
    assert plan.capacity == 100_000 + stats.binom.isf(1e-9, 100_000, 0.2)


def test_pallets_with_large_items_matches_fft_convolution():
    masses = np.ones(1)
    high = [200_000, 150_000, 90_000] + [30_000] * 20
    for top in high:
        masses = signal.fftconvolve(masses, np.append(0, np.full(top, 1 / top)))
    expected = np.searchsorted(masses.cumsum(), 0.95)
    assert size_random(Bounds(0, high), Terms(1, 1, 0.05), "pallets").capacity == expected


@pytest.mark.parametrize(("low", "high"), [(0, 7), (2.5, 9.25), (3, 3), (2.2, 2.2), (1.2, 1.7)])
def test_one_item_in_whole_pallets_at_any_capacity(low, high):
    risks, overflows = pallet_tail([low], [high])
    for capacity in np.arange(0, 11, 0.5):
        plan = assess_capacity(
            Bounds([low], [high]), Terms(1, 1, 0.1), capacity, "pallets", swing=0
        )
        assert plan.shortage_probability == pytest.approx(risks[min(int(capacity), len(risks) - 1)])
        assert plan.expected_overflow == pytest.approx(
            np.interp(capacity, np.arange(len(risks)), overflows)
        )


def test_rounding_noise_adds_no_pallet():
    bounds = Bounds(0, [0.1 * 3 / 0.1, 2])
    assert size_random(bounds, Terms(1, 1, 0), "pallets").capacity == 5
    assert shortage_risk(bounds, 5, "pallets", swing=0) == 0


@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(1, 90)), min_size=3, max_size=7),
    st.sampled_from([0, 1, 6, 40]),
    st.sampled_from([0.01, 0.1, 0.3, 0.5]),
    st.sampled_from([None, 0.08]),
)
def test_pallet_classes_match_brute_force(quarters, lease_cost, risk, class_risk):
    low, width = np.array(quarters).T / 4
    bounds, terms = Bounds(low, low + width), Terms(1, lease_cost, risk, class_risk)
    plans = [size_classes(bounds, terms, 3, "pallets")]
    if len(bounds) <= 4:
        plans.append(size_dedicated(bounds, terms, "pallets"))
    for plan in plans:
        assert plan.cost == pytest.approx(best_pallet_cost(bounds, plan.partition.members(), terms))


@pytest.mark.parametrize("lease_cost", [0, 50, 1e5])
def test_dedicated_pallets_on_large_items_stays_beside_the_continuous_answer(lease_cost):
    bounds = Bounds(0, np.random.default_rng(3).integers(10**5, 10**6, 40))
    whole, exact = (
        size_dedicated(bounds, Terms(1, lease_cost, 0.3), m) for m in ("pallets", "exact")
    )
    assert whole.shortage_probability <= 0.3
    assert whole.cost == pytest.approx(exact.cost + lease_cost * exact.class_risks.sum() / 2, abs=2)


@pytest.mark.parametrize("model", ["normal", "exact"])
@pytest.mark.parametrize(
    "terms", [Terms(1, 1, 0.1, 0.05), Terms(2, 30, 0.15), Terms(1, 0, 0.5), Terms(1, 3, 1e-4)]
)
def test_classes_match_a_general_optimiser(model, terms):
    bounds = Bounds([0, 5, 0, 1, 0, 0, 0], [90, 70, 40, 30, 12, 9, 4])
    plan = size_classes(bounds, terms, list("AABBCCC"), model)

    def tails(capacities):
        for rows, size in zip(plan.partition.members(), capacities, strict=True):
            low, high = bounds.low[rows], bounds.high[rows]
            if model == "exact":
                yield uniform_sum_tail(low, high, size)
            else:
                sd = np.sqrt(((high - low) ** 2).sum() / 12)
                z = (size - (low + high).sum() / 2) / sd
                yield stats.norm.sf(z), sd * (stats.norm.pdf(z) - z * stats.norm.sf(z))

    def slack(capacities):
        risks = np.array([risk for risk, _ in tails(capacities)])
        joint = 1 - np.prod(1 - risks)
        return np.append(1 - risks / terms.risk_limit, 1 - joint / terms.shortage)

    best = optimize.minimize(
        lambda sizes: (
            terms.own_cost * sizes.sum() + terms.lease_cost * sum(o for _, o in tails(sizes))
        ),
        plan.class_capacities * 0.99,
        method="SLSQP",
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-12, "maxiter": 300},
    )
    assert slack(best.x).min() > -1e-6
    assert plan.class_capacities == pytest.approx(best.x, rel=1e-4)
    assert plan.cost == pytest.approx(best.fun, rel=1e-6)


@pytest.mark.parametrize("model", ["exact", "pallets"])
@pytest.mark.parametrize("policy", ["RAN", "CN", "FULL"])
def test_simulated_stock_is_short_as_often_as_promised(policy, model):
    bounds, terms = paper_items(), Terms(1, 1, 0.1, 0.05)
    plan = {
        "RAN": lambda: size_random(bounds, terms, model),
        "CN": lambda: size_classes(bounds, terms, 5, model),
        "FULL": lambda: size_dedicated(bounds, terms, model),
    }[policy]()
    levels = np.random.default_rng(4).uniform(bounds.low, bounds.high, (100_000, 100))
    levels = np.ceil(levels) if model == "pallets" else levels
    over = np.maximum(plan.partition.totals(levels) - plan.class_capacities, 0)
    assert 0.065 < plan.shortage_probability <= 0.1  # one whole position can be worth 3.3%
    assert over.any(axis=1).mean() == pytest.approx(plan.shortage_probability, abs=0.004)
    assert over.sum(axis=1).mean() == pytest.approx(plan.expected_overflow, rel=0.05)
