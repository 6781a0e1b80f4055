"""A forecast by month, against reference values, brute force and a general optimiser."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.items.demand import DAYS_A_MONTH, cover_levels, eoq_bounds, handling_cost
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.policies import compare_policies
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.problem import Bounds, Terms
from tests.solver.reference import pallet_masses, pallet_tail, paper_items
from tests.solver.test_properties import models

# A made-up garden centre: charcoal, compost, grit and twine, in units over units a pallet.
GARDEN = np.array(
    [
        [400, 600, 2000, 5000, 9000, 12000, 12000, 8000, 3000, 900, 400, 300],
        [1000, 3000, 9000, 12000, 8000, 4000, 2500, 2000, 3000, 2000, 800, 500],
        [6000, 4000, 1000, 0, 0, 0, 0, 0, 500, 2500, 6000, 8000],
        [900] * 12,
    ]
) / [[40], [50], [50], [100]]
GARDEN_RESERVES = [94, 87, 253, 449, 479, 490, 452, 255, 73, 13, 90, 155]


def garden():
    return [Bounds(*cover_levels(demand, DAYS_A_MONTH, 30)) for demand in GARDEN.T]


@pytest.mark.parametrize(
    ("shortage", "capacity", "risk", "cost"),
    [(0.05, 567, 0.049482, 34317.4900), ("none", 173, 0.598912, 20032.5451)],
)
def test_the_garden_by_a_separate_solver(shortage, capacity, risk, cost):
    best = TotalStock(garden(), "pallets", swing=0).size(Terms(60, 100, shortage))
    assert best.capacity == capacity
    assert best.shortage_probability == pytest.approx(risk, abs=5e-7)
    assert best.cost == pytest.approx(cost, abs=5e-5)


def test_the_garden_month_by_month():
    plan = TotalStock(garden(), "pallets", swing=0).by_month(Terms(60, 100, "none"), 173)
    assert [month.reserve for month in plan] == GARDEN_RESERVES
    for month, bounds in zip(plan, garden(), strict=True):
        masses = pallet_masses(bounds.low, bounds.high)
        risk, overflow = np.pad(pallet_tail(bounds.low, bounds.high), ((0, 0), (0, 173)))[:, 173]
        assert [month.low, month.high] == np.searchsorted(masses.cumsum(), [0.05, 0.95]).tolist()
        assert month.mean_stock == pytest.approx(masses @ np.arange(len(masses)))
        assert (month.shortage_probability, month.expected_overflow) == pytest.approx(
            (risk, overflow)
        )


def test_the_garden_under_order_quantities():
    total = TotalStock([eoq_bounds(demand, 20) for demand in GARDEN.T], "pallets", swing=0)
    assert [total.with_swing(s).size(Terms(60, 100, 0.05)).capacity for s in (0, 0.1)] == [136, 139]


@pytest.mark.parametrize("model", ["normal", "exact", "pallets"])
def test_fixed_and_empty_months(model):
    total = TotalStock([None, Bounds(7, [7]), Bounds(30, [30]), None], model, swing=0)
    sizes = [total.size(Terms(1, 1, risk)).capacity for risk in (0, 0.2, 0.25, 0.4, 0.5)]
    assert sizes == [30, 30, 7, 7, 0]
    assert total.mean == 37 / 4
    assert [month.reserve for month in total.by_month(Terms(1, 1, 0), 7)] == [0, 0, 23, 0]
    assert total.with_swing(0.1).by_month(Terms(1, 1, 0.1), 7)[0].high == 0


def random_case(seed, items=3):
    rng = np.random.default_rng(seed)
    count = rng.choice([2, 4, 12])
    high = rng.uniform(0, 1, (count, items)) ** rng.choice([1, 3]) * rng.uniform(4, 24, items)
    high[1:] *= rng.random((count - 1, items)) > 0.15
    low = high * rng.choice([0, 0.6]) * rng.random(high.shape)
    months = [Bounds(a, b) if b.any() else None for a, b in zip(low, high, strict=True)]
    limits = rng.choice([0.02, 0.05, 0.1, 0.3, 0.5]), rng.choice([None, None, 0.08])
    return months, low, high, Terms(1, rng.choice([0, 1, 2, 6]), *limits)


def every_plan(low, high, members, terms):
    """The cost and the risk of every whole capacity for each class; infinite past u_α."""
    cost, safe = np.zeros(()), np.ones(len(low))
    for rows in members:
        size = int(np.ceil(high[:, rows]).sum(axis=1).max()) + 1
        tails = np.zeros((2, size, len(low)))
        for month, (a, b) in enumerate(zip(low, high, strict=True)):
            tail = np.array(pallet_tail(a[rows], b[rows]))
            tails[:, : tail.shape[1], month] = tail
        own = np.arange(size) + terms.lease_cost * tails[1].mean(axis=1)
        own[tails[0].mean(axis=1) > terms.risk_limit + 1e-12] = np.inf
        cost, safe = cost[..., None] + own, safe[..., None, :] * (1 - tails[0])
    return cost, 1 - safe.mean(axis=-1)


def gaps_to_the_best(seed):
    for name, items in (("FULL", 3), ("CN", 5), ("RAN", 3)):
        months, low, high, terms = random_case(seed, items)
        plan = compare_months(months, terms, 3, "pallets", swing=0)[name]
        cost, risk = every_plan(low, high, plan.partition.members(), plan.terms)
        at = tuple(plan.class_capacities.astype(int))
        assert (plan.cost, plan.shortage_probability) == pytest.approx((cost[at], risk[at]))
        assert risk[at] <= terms.shortage + 1e-9
        yield name, plan.cost - cost[risk <= terms.shortage + 1e-12].min(), plan.cost


@pytest.mark.parametrize("seed", range(40))
def test_whole_plans_are_within_a_position_of_brute_force(seed):
    for name, gap, _ in gaps_to_the_best(seed):
        assert gap <= (0 if name == "RAN" else 1) + 1e-9


@pytest.mark.parametrize("shortage", [0.05, 0.3])
@pytest.mark.parametrize("seed", range(3))
def test_classes_too_wide_to_list_every_position(seed, shortage):
    high = np.random.default_rng(seed).uniform(20, 900, (4, 2))
    terms = Terms(1, 1.5, shortage)
    plan = compare_months([Bounds(0, month) for month in high], terms, 2, "pallets", swing=0)[
        "FULL"
    ]
    cost, risk = every_plan(0 * high, high, [[0], [1]], terms)
    assert plan.shortage_probability <= shortage
    assert plan.cost == pytest.approx(cost[risk <= shortage + 1e-12].min(), abs=1)


def gap_to_a_general_optimiser(seed):
    months, low, high, terms = random_case(seed)
    plan = compare_months(months, terms, 1, "exact", swing=0)["FULL"]

    def risks(sizes):
        return np.clip((high - sizes) / np.maximum(high - low, 1e-12), 0, 1)

    def cost(sizes):
        overflow = risks(sizes) * (high - sizes - risks(sizes) * (high - low) / 2)
        return sizes.sum() + terms.lease_cost * overflow.mean(axis=0).sum()

    def spare(sizes):
        joint = 1 - (1 - risks(sizes)).prod(axis=1).mean()
        return np.append(terms.risk_limit - risks(sizes).mean(axis=0), terms.shortage - joint)

    starts = np.random.default_rng(seed).uniform(0.4, 1, (8, 3)) * high.max(axis=0)
    limit = {"type": "ineq", "fun": spare}
    found = [optimize.minimize(cost, start, method="SLSQP", constraints=limit) for start in starts]
    assert spare(plan.class_capacities).min() > -1e-9
    assert plan.cost == pytest.approx(cost(plan.class_capacities))
    return plan.cost / min(best.fun for best in found if spare(best.x).min() > -1e-6) - 1


@pytest.mark.parametrize("seed", range(8))
def test_continuous_plans_against_a_general_optimiser(seed):
    assert gap_to_a_general_optimiser(seed) < 1e-3


@pytest.mark.parametrize("model", ["normal", "exact", "pallets"])
@pytest.mark.parametrize("terms", [Terms(1, 1, 0.1, 0.05), Terms(1, 1.5, "none")])
def test_months_that_are_alike_cost_what_one_does(terms, model):
    plans = compare_months([paper_items()] * 3, terms, 5, model, swing=0)
    for name, plan in compare_policies(paper_items(), terms, 5, model).items():
        assert plans[name].cost == pytest.approx(plan.cost, rel=2e-4), name


@given(st.integers(0, 10_000), st.sampled_from([1e-12, 0.05, 0.5, "none"]), models)
def test_every_policy_meets_its_limits(seed, shortage, model):
    months, _, high, drawn = random_case(seed, items=6)
    terms = Terms(1, drawn.lease_cost, shortage, drawn.class_shortage)
    plans = compare_months(months, terms, 2, model, swing=0)
    assert plans.pop("RAN1").capacity == pytest.approx(0.85 * high.max(axis=0).sum())
    for plan in plans.values():
        assert 0 <= plan.shortage_probability <= terms.shortage
        assert plan.class_risks.max() <= plan.terms.risk_limit * (1 + 1e-9)
        assert plan.class_capacities.min() >= 0
    assert plans["CN"].partition.rows.tolist() == np.argsort(-high.max(axis=0)).tolist()


def test_days_of_cover_and_handling():
    low, high = cover_levels([[365, 0], [73, 730]], 365, [[10], [5]], [[2], [0]])
    assert (low.tolist(), high.tolist()) == ([[2, 2], [0, 0]], [[18, 2], [2, 20]])
    assert handling_cost(3, 40, 10) == 12


@pytest.mark.parametrize(
    ("ask", "advice"),
    [
        (lambda: TotalStock([None, None], "pallets", swing=0), "no item holds any stock"),
        (lambda: TotalStock(garden(), "normal", swing=0).size(Terms(1, 1, 0)), "never short"),
        (
            lambda: compare_months(garden(), Terms(1, 1, 0.1, 0), 2, "normal", swing=0),
            "never short",
        ),
        (
            lambda: compare_months([*garden(), paper_items()], Terms(1, 1, 0.1), 2, swing=0),
            "same items",
        ),
        (lambda: cover_levels([1, 2], 30, [1, 2, 3]), "one for each row"),
        (lambda: cover_levels([1, 2], 30, -1), "days of cover"),
        (lambda: handling_cost(-1, 1, 1), "handling cost"),
    ],
)
def test_refusals(ask, advice):
    with pytest.raises((InputError, OutOfRangeError), match=advice):
        ask()
