"""Classes and dedicated storage under the common swing."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import Bounds, Terms, compare_months, compare_policies, size_classes, size_dedicated

ITEMS = Bounds([0, 0, 5, 0, 2], [100, 60, 30, 10, 7])
DRAWS = 400_000

an_item = st.sampled_from(
    [(0, 0.4), (0, 1), (0.5, 3), (3, 3), (2.5, 2.5), (0, 9), (3, 43), (0, 300)]
)
item_lists = st.lists(an_item, min_size=2, max_size=6).map(lambda rows: Bounds(*np.transpose(rows)))
models, swings = st.sampled_from(["pallets", "exact"]), st.sampled_from([0, 0.02, 0.1, 0.4])


def simulated(months, plan, model, swing):
    """Each class's overflow in each of many random periods."""
    rng, sigma = np.random.default_rng(1), math.sqrt(math.log1p(swing**2))
    month = rng.integers(len(months), size=DRAWS)
    low, high = np.array([(bounds.low, bounds.high) for bounds in months]).transpose(1, 0, 2)
    levels = rng.uniform(low[month], high[month])
    levels = np.ceil(levels) if model == "pallets" else levels
    labels = plan.partition.item_labels(len(ITEMS))
    members = np.array([[str(label) == one.label for one in plan.classes] for label in labels])
    factors = rng.lognormal(-(sigma**2) / 2, sigma, (DRAWS, 1))
    return np.maximum(factors * (levels @ members) - plan.class_capacities, 0)


@pytest.mark.parametrize("model", ["pallets", "exact"])
@pytest.mark.parametrize("policy", ["CN", "FULL"])
@pytest.mark.parametrize("months", [[ITEMS], [ITEMS, Bounds(0, [20, 90, 30, 25, 1])]])
def test_risk_and_overflow_against_a_simulation(months, policy, model):
    plan = compare_months(months, Terms(1, 4, 0.05), 2, model, 0.2)[policy]
    overflows = simulated(months, plan, model, 0.2)
    assert plan.shortage_probability == pytest.approx(overflows.any(axis=1).mean(), abs=0.0015)
    assert plan.shortage_probability <= 0.05
    assert plan.class_risks == pytest.approx((overflows > 0).mean(axis=0), abs=0.0015)
    assert plan.class_overflows == pytest.approx(overflows.mean(axis=0), rel=0.05, abs=0.002)


def test_classes_get_what_random_storage_gets():
    """Fixed items all overflow at once, when the factor passes its own 95th percentile."""
    sigma = math.sqrt(math.log1p(0.1**2))
    factor = math.exp(1.644854 * sigma - sigma**2 / 2)
    plan = size_dedicated(Bounds([600, 400], [600, 400]), Terms(1, 1, 0.05), "pallets", 0.1)
    assert plan.capacity == math.ceil(1000 * factor)
    assert plan.class_capacities == pytest.approx([0.6 * plan.capacity, 0.4 * plan.capacity])


def test_with_no_limit_the_allowance_is_in_proportion():
    before, after = (
        compare_policies(ITEMS, Terms(1, 9, "none"), 2, "pallets", s) for s in (0, 0.3)
    )
    share = after["RAN"].capacity / before["RAN"].capacity
    assert share > 1.05
    for policy in ("CN", "FULL"):
        assert after[policy].capacity == math.ceil(before[policy].capacity * share)


@pytest.mark.parametrize("classes", [1, 3])
def test_each_class_keeps_its_own_limit(classes):
    plan = size_classes(ITEMS, Terms(1, 0.5, "none", 0.01), classes, "pallets", swing=0.2)
    assert 0.008 < (simulated([ITEMS], plan, "pallets", 0.2) > 0).mean(axis=0).max() < 0.0105


def test_nothing_is_owned_where_leasing_is_no_dearer():
    plan = size_classes(ITEMS, Terms(1, 0.9, "none"), 2, "exact", swing=0.1)
    assert (plan.capacity, plan.expected_overflow) == (0, pytest.approx(ITEMS.mean))


@given(item_lists, st.sampled_from([0.001, 0.05, 0.3]), st.sampled_from([0, 1, 3]), models, swings)
def test_classes_never_keep_a_limit_in_fewer_positions(bounds, shortage, lease, model, swing):
    plans = compare_policies(bounds, Terms(1, lease, shortage), 2, model, swing)
    for policy in ("CN", "FULL"):
        assert plans[policy].capacity >= plans["RAN"].capacity * (1 - 1e-4 * (model == "exact"))
        assert plans[policy].shortage_probability <= shortage * (1 + 1e-6)


@given(item_lists, st.sampled_from([0.05, "none"]), st.sampled_from([1.2, 3, 90]), models, swings)
def test_classes_never_cost_less(bounds, shortage, lease, model, swing):
    plans = compare_policies(bounds, Terms(1, lease, shortage), 2, model, swing)
    assert min(plans["CN"].cost, plans["FULL"].cost) >= plans["RAN"].cost * (1 - 1e-4)
