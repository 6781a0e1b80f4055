"""Lanes, floor area and money, against M. G. Kay's "Warehousing" (NC State, 2015) and brute force."""

import itertools
import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import Bounds, History, InputError, RackSpec, Terms, design_rack, size_random
from storcap_xl import study_items as study
from storcap_xl.solver.building.equipment import System, systems_in
from storcap_xl.solver.building.floor_plan import trucks_needed
from storcap_xl.solver.building.lanes import history_lanes, item_lanes
from storcap_xl.solver.building.money import Finance, annuity
from storcap_xl.solver.building.switching import Line, nearest_switch
from storcap_xl.solver.building.systems import compare_systems
from storcap_xl.solver.history import size_history
from storcap_xl.solver.items.policies import item_moments
from storcap_xl.solver.problem import Model

FOOT = 0.3048
STACKS = System("Stacks", None, 3, True, 0.95, 1.25, 3.8, 0, 2.5, 20, 4000)
SELECTIVE = System("Selective", 1, 5, False, 0.95, 1.3, 2.9, 55, 2.2, 25, 5000)
CRANE = System("Crane", 1, 10, False, 1, 1.3, 1.6, 210, 2.5, 8, 8000, 0.8, 1.8)
FINANCE = Finance(60, 0.08, 15)
ITEMS = Bounds(0, np.random.default_rng(0).lognormal(3, 1, 40))


def compare(systems=(STACKS, SELECTIVE, CRANE), finance=FINANCE, lease=150, **more):
    return compare_systems(systems, finance, item_lanes([ITEMS], swing=0), lease, 0.05, **more)


def test_kay_figure_7():
    system = System("Stacks", None, 4, True, 4 * FOOT, 4 * FOOT, 12 * FOOT, 0)
    size_lanes = item_lanes([Bounds(0.5, [48.5] * 20)], swing=0)
    # His mean is exact where each item's 48 levels fill whole lanes, which at depth 5 they do not.
    for depth, cubic_feet in {1: 63_840, 2: 48_384, 3: 44_064, 4: 43_296, 5: 43_680}.items():
        lanes = size_lanes(system.pallets_in_lane(depth), Terms(1, 4, 0.05))
        k = 4 * depth
        his = (lanes.mean_pallets + 20 * (k - 1) / 2) / k
        assert lanes.mean_lanes == pytest.approx(his, rel=0.03 if depth == 5 else 1e-12)
        volume = math.ceil(his) * system.floor_under_lane(depth) / FOOT**2 * 12
        assert volume == pytest.approx(cubic_feet)
    assert size_lanes(16, Terms(1, 4, 0.05)).outcome.capacity == 47


def test_kay_class_exercise_10():
    assert annuity(1e6, 0.1, 20, 5e5) == pytest.approx(108_730, abs=0.5)
    assert annuity(1e6, 0, 20, 5e5) == pytest.approx(annuity(1e6, 1e-9, 20, 5e5)) == 25_000


@pytest.mark.parametrize(
    ("aisle", "handling", "price", "depth", "published"),
    [
        (12, 25, 25_000, 4, (7396, 657_751, 15, 780_148.64)),
        (8, 35, 30_000, 3, (9028, 581_403, 16, 782_652.33)),
    ],
)
def test_kay_homework_6(aisle, handling, price, depth, published):
    system = System("Stacks", depth, 6, True, 4 * FOOT, 40 / 12 * FOOT, aisle * FOOT, 0)
    k, speed = system.pallets_in_lane(depth), 616 * FOOT / 60
    lanes = math.ceil((120_000 + 5000 * (k - 1) / 2) / k)
    area = 1.15 * lanes * system.floor_under_lane(depth)
    trucks = trucks_needed(area, speed, handling, 1.25 * 500_000 / 2000)
    floor = 5 * area / FOOT**2
    fuel = 2 * 500_000 * (math.sqrt(2 * area) / speed + 2 * handling) / 3600
    fleet = trucks * (annuity(price, 0.1, 15, price / 4) + 12 * 2000)
    cost = annuity(floor, 0.1, 15, floor) + fleet + fuel
    assert (lanes, area / FOOT**2, trucks, cost) == pytest.approx(published, abs=0.5)


def test_lanes_of_the_real_item_list(shared_data):
    bounds = study(
        shared_data / "item_master.xlsx",
        columns={"item": "ID", "demand": "Total outbound", "units_per_pallet": "Units per pal"},
        **{"order_ratio": 1, "own_cost": 1, "lease_cost": 4, "shortage": 0.05},
        skip_incomplete=True,
    ).zone.bounds
    size_lanes = item_lanes([bounds], swing=0)
    for k, expected in {2: (1817, 1781.52), 4: (1458, 1440.99), 12: (1303, 1300.05)}.items():
        lanes = size_lanes(k, Terms(1, 4, 0.05))
        assert (lanes.outcome.capacity, lanes.mean_lanes) == pytest.approx(expected, abs=0.005)


@given(
    tops=st.lists(st.integers(1, 25), min_size=1, max_size=3),
    shared=st.booleans(),
    lease=st.sampled_from([0, 100, 900, 20_000]),
    shortage=st.sampled_from([0, 0.05, 0.3]),
)
def test_the_plan_is_the_cheapest_of_every_depth_and_count(tops, shared, lease, shortage):
    """Every combination of levels is listed, for a history and for an item list alike."""
    levels = np.array(list(itertools.product(*(range(1, top + 1) for top in tops))))
    system = System("Any", None, 2, shared, 1, 1.2, 3, 40)
    rate, costs = 0.08 / (1 - 1.08**-15), []
    for depth in range(1, 13):
        k = depth * (2 if shared else 1)
        used = np.ceil(levels / k).sum(axis=1)
        lane = 40 * k * rate + 60 * (1.2 * depth + 1.5) / (1 if shared else 2)
        fill = levels.sum(axis=1).mean() / used.mean()
        costs += [
            lanes * lane + lease * fill * np.maximum(used - lanes, 0).mean()
            for lanes in range(int(used.max()) + 1)
            if (used > lanes).mean() <= shortage + 1e-12
        ]
    for size_lanes in (item_lanes([Bounds(0, tops)], swing=0), history_lanes(levels)):
        plan = compare_systems([system], FINANCE, size_lanes, lease, shortage).best
        assert plan.cost == pytest.approx(min(costs))
        assert plan.parts["Leasing"] == pytest.approx(lease * plan.expected_overflow)


def test_single_deep_racks_need_what_random_storage_needs():
    plan = compare([SELECTIVE], lease=5000, occupancy=0.8).best
    own_cost = (plan.parts["Racks"] + plan.parts["Floor"]) / plan.positions / 0.8
    random = size_random(ITEMS, Terms(own_cost, 5000, 0.05), "pallets")
    assert random.shortage_probability < 0.02  # so the cost decided, and not the limit
    assert plan.positions == math.ceil(random.capacity / 0.8)
    assert plan.expected_overflow == pytest.approx(random.expected_overflow)


@given(st.lists(st.floats(1, 400), min_size=2, max_size=30))
def test_remembered_sizes_are_those_of_a_fresh_solve(leases):
    size_lanes = item_lanes([Bounds(0, [30, 20, 9])], swing=0)
    for lease in leases:
        terms = Terms(1, lease, 0.3)
        fresh = size_random(Bounds(0, [7.5, 5, 2.25]), terms, "pallets")
        assert size_lanes(4, terms).outcome.as_dict() == pytest.approx(fresh.as_dict())


def test_hopeless_depths_are_not_sized_and_no_depth_is_sized_twice():
    sized = []

    def sizer(months):
        sized.append(months[0])
        mean = item_moments(months[0], Model.PALLETS)[0].sum()
        return SimpleNamespace(mean=mean, size=lambda t: size_random(months[0], t, "pallets"))

    systems = [STACKS, replace(STACKS, name="Wide", aisle_width=4)]
    found = compare_systems(systems, FINANCE, item_lanes([ITEMS], sizer), 900, 0.05).best
    assert len(set(sized)) == len(sized) < 12
    at_each_depth = [compare([replace(STACKS, lane_depth=d)], lease=900).best for d in range(1, 13)]
    assert found.cost == min(plan.cost for plan in at_each_depth)


def test_growth_of_a_history_does_not_double_single_pallets():
    stock, terms = np.ones((3, 1000)), Terms(1, 2, 0)
    assert history_lanes(stock, growth=1.05)(1, terms).outcome.capacity == 1050
    assert history_lanes(stock, growth=1.05)(2, terms).outcome.capacity == 1000
    stock = np.random.default_rng(1).integers(0, 30, (400, 600))
    by_hand = size_history(History(np.ceil(3 * stock / 7)), Terms(1, 2, 0.05))
    assert history_lanes(stock, growth=3)(7, by_hand.terms).outcome.capacity == by_hand.capacity


@pytest.mark.parametrize("throughput", [None, 30, 200, 900])
@pytest.mark.parametrize("max_length", [None, 20])
def test_layouts_hold_the_lanes_and_cranes_are_those_of_design_rack(throughput, max_length):
    plans = compare(throughput=throughput, max_length=max_length).plans
    for plan in plans:
        layout, high = plan.layout, plan.system.lanes_high
        spare = 2 * layout.aisles * layout.lanes_along * high - plan.lanes
        assert 0 <= spare < 2 * layout.aisles * high
        assert layout.length * layout.width == pytest.approx(
            plan.floor_area * (1 + spare / plan.lanes)
        )
        assert layout.length <= (max_length or math.inf)
    assert max_length or 0.5 < plans[1].layout.length / plans[1].layout.width < 2
    spec = RackSpec(1, 1.8, 1.3, 18, 1.6, 2.5, 0.8, throughput, 8, max_length=max_length)
    rack = design_rack(plans[2].positions, spec)
    assert (plans[2].vehicles, plans[2].layout.lanes_along) == (rack.aisles, rack.bays)


def test_a_system_that_cannot_serve_is_ruled_out_with_its_reason():
    assert "cannot make 50,000 moves" in compare(throughput=50_000).ruled_out["Crane"]
    low = compare(clear_height=10)
    assert "18 m high" in low.ruled_out["Crane"]
    assert [plan.name for plan in low.plans] == ["Stacks", "Selective"]
    assert "taken to fit under the clear height" in low.plans[0].premises[0]
    with pytest.raises(InputError, match="no system will do"):
        compare([CRANE], clear_height=10)


@pytest.mark.parametrize(("floor_cost", "lease"), [(5, 150), (60, 150), (60, 9000), (900, 150)])
def test_floor_cost_switches_against_fresh_comparisons(floor_cost, lease):
    size_lanes = item_lanes([ITEMS], swing=0)

    def at(cost):
        systems = [STACKS, SELECTIVE, CRANE]
        return compare_systems(systems, Finance(cost, 0.08, 15), size_lanes, lease, 0.05)

    winner, switches = at(floor_cost).best.name, at(floor_cost).floor_cost_switches()
    assert any(switches)
    for switch, sign in zip(switches, (-1, 1), strict=True):
        end = switch[0] / 1.00001**sign if switch else floor_cost * 1000**sign
        assert {at(cost).best.name for cost in np.geomspace(floor_cost, end, 25)} == {winner}
        assert switch is None or at(switch[0]).best.name == switch[1] != winner


def test_a_brief_winner_is_not_stepped_over():
    def lines_at(x):
        lines = [("A", 0, 10), ("B", 49, 6), ("A", 100, 2)]
        return [Line(name, fixed + area * x, area) for name, fixed, area in lines]

    assert nearest_switch(lines_at, 1, upward=True) == (pytest.approx(12.25), "B")
    assert nearest_switch(lines_at, 99, upward=False) == (pytest.approx(12.75), "B")


def test_a_zones_own_row_replaces_the_general_one():
    frozen = replace(SELECTIVE, investment_per_position=80, zone="Frozen")
    assert systems_in([frozen, STACKS, SELECTIVE], "frozen") == [STACKS, frozen]
    assert systems_in([frozen, STACKS, SELECTIVE], "ambient") == [STACKS, SELECTIVE]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: replace(STACKS, position_width=950), "Give it in metres"),
        (lambda: replace(STACKS, vehicle_speed=150), "metres a second"),
        (lambda: replace(STACKS, aisle_width=0.6), "too narrow"),
        (lambda: replace(STACKS, lane_depth=2.5), "whole number"),
        (lambda: replace(STACKS, levels_share_lane="no"), "True or False"),
        (lambda: replace(CRANE, levels=90), "162 m high"),
        (lambda: replace(CRANE, vehicle_speed=None), "Give its vehicle speed"),
        (lambda: replace(CRANE, levels_share_lane=True), "cannot share"),
        (lambda: compare([replace(CRANE, position_height=None)]), "or the clear height"),
        (lambda: compare([replace(STACKS, vehicle_speed=None)], throughput=9), "Give the speed"),
        (lambda: compare([STACKS, STACKS]), "two systems are named"),
        (lambda: compare([]), "no system"),
        (lambda: compare(occupancy=85), "85% as 0.85"),
        (lambda: Finance(60, 8, 15), "8% a year as 0.08"),
        (lambda: compare(finance=Finance(0, 0.08, 15)), "above 0"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
