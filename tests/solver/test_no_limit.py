"""With no limit on shortage, cost alone decides."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.classing import partition
from storcap_xl.solver.items.policies import cost_curve, size_classes, size_dedicated, size_random
from storcap_xl.solver.problem import NO_LIMIT, Bounds, Terms, check_risk
from tests.solver.reference import pallet_tail, uniform_sum_tail
from tests.solver.test_properties import counts, items, models, plans

THREE = Bounds([0, 0, 2], [100, 10, 7])


@pytest.mark.parametrize("spelling", ["none", " None ", None, NO_LIMIT])
def test_terms_keep_having_no_limit(spelling):
    terms = Terms(1, 2, spelling, 0.1)
    copies = replace(terms, own_cost=3), terms.for_one_class(), pickle.loads(pickle.dumps(terms))
    for kept in (terms, Prices.of(terms).terms(POSITIONS), *copies):
        check_risk(kept.shortage, "alpha0")
        assert (kept.shortage, kept.has_limit, kept.reserve_risk) == (1.0, False, 0.05)
    assert replace(terms, shortage=0.2).reserve_risk == 0.2


@pytest.mark.parametrize("typed", [0.95, 1, 1.0])
def test_a_number_never_means_no_limit(typed):
    with pytest.raises(OutOfRangeError, match="none for no limit"):
        Terms(1, 1, typed)


@pytest.mark.parametrize(("lease", "expected"), [(1.25, (31, 0.795, 71.0625)), (0.9, (0, 1, 54.9))])
def test_three_items_by_a_separate_solver(lease, expected):
    plan = size_random(THREE, Terms(1, lease, "none"), "pallets")
    assert (plan.capacity, plan.shortage_probability, plan.cost) == pytest.approx(expected)


@pytest.mark.parametrize("class_limit", [None, 0.3])
@pytest.mark.parametrize("lease", [0, 1, 1.01, 1.3, 7])
@pytest.mark.parametrize("count", [2, 5])
def test_whole_classes_against_every_capacity(count, lease, class_limit):
    bounds = Bounds([0, 3.5, 2, 4, 0], [40, 17.2, 7, 4, 0.4])
    plan = size_classes(bounds, Terms(1, lease, "none", class_limit), count, "pallets")
    for zone, rows in zip(plan.classes, partition(bounds.high, count).members(), strict=True):
        risk, overflow = pallet_tail(bounds.low[rows], bounds.high[rows])
        costs = np.arange(len(risk)) + lease * overflow
        assert zone.cost == pytest.approx(costs[risk <= (class_limit or 1) + 1e-12].min())


@pytest.mark.parametrize("lease", [1.0001, 1.25, 3])
def test_the_exact_risk_is_the_ratio_of_the_costs(lease):
    terms = Terms(1, lease, "none")
    capacity = size_random(THREE, terms, "exact").capacity
    assert uniform_sum_tail(THREE.low, THREE.high, capacity)[0] == pytest.approx(1 / lease)
    assert size_dedicated(THREE, terms).class_risks == pytest.approx(1 / lease)


@given(items, st.sampled_from([0, 1, 1 + 1e-12, 1.001, 1.5, 40]), counts, models)
def test_a_limit_never_saves_and_no_capacity_is_negative(bounds, lease, count, model):
    limited = plans(bounds, Terms(1, lease, 0.5), count, model)
    free = plans(bounds, Terms(1, lease, "none"), count, model)
    for plan, other in zip(free, limited, strict=True):
        assert plan.cost <= other.cost * (1 + 1e-9)
        assert 0 <= plan.shortage_probability <= 1
        assert plan.class_capacities.min() >= 0
        assert lease > 1 or plan.capacity == 0


@pytest.mark.parametrize("model", ["normal", "exact", "pallets"])
@pytest.mark.parametrize("lease", [0.9, 1.001, 4])
def test_the_cost_curve_reaches_the_cheapest_capacity(lease, model):
    bounds = Bounds(50, [100, 90, 80, 70])
    cheapest = min(
        cost_curve(bounds, 1, lease, model, "none", swing=0), key=lambda point: point.cost
    )
    assert cheapest.capacity == size_random(bounds, Terms(1, lease, "none"), model).capacity
