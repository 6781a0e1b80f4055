"""Crane times, racks, class boundaries and growth."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import (
    Aisles,
    Allowances,
    Bounds,
    History,
    InputError,
    RackSpec,
    Terms,
    class_tradeoff,
    cycle_times,
    design_rack,
    eoq_bounds,
    history_tradeoff,
    project,
    size_classes,
    size_history,
    size_random,
)
from storcap_xl.solver.building.crane import zoned_cycle_times
from storcap_xl.solver.building.rack import lay_out
from storcap_xl.solver.items.policies import item_moments
from storcap_xl.solver.problem import Model
from storcap_xl.udfs import (
    STORCAP_CN,
    STORCAP_CYCLE,
    STORCAP_LABELS,
    STORCAP_RACK,
    STORCAP_TRADEOFF,
)

SPEC = RackSpec(1.0, 1.8, 1.3, 18, 1.6, 2.5, 0.8, handling_time=8)
TERMS = Terms(1, 4, 0.05)


def test_bozer_and_white():
    for along, up in ((9.42, 9.42 * 0.765), (9.42 * 0.765, 9.42)):
        assert STORCAP_CYCLE(along, up) == [pytest.approx([11.25, 15.17], rel=1e-3)]


@given(st.floats(0.001, 1), st.lists(st.integers(1, 50), min_size=1, max_size=6))
def test_classes_that_are_equally_busy_are_random_storage(b, sizes):
    shares = np.array(sizes) / sum(sizes)
    times = cycle_times(10, 10 * b, shares, shares)
    assert times.single == pytest.approx(10 * (1 + b**2 / 3))
    assert times.dual == pytest.approx(10 * (4 / 3 + b**2 / 2 - b**3 / 30))


@pytest.mark.parametrize(("along", "up"), [(20, 20), (30, 9), (5, 40)])
@pytest.mark.parametrize(
    ("space", "moves"),
    [
        ([0.2, 0.8], [0.8, 0.2]),
        ([0.5, 0.1, 0.4], [0.1, 0.6, 0.3]),
        ([0.3, 0.7], [1, 0]),
        (np.ones(500), 0.99 ** np.arange(500)),
    ],
    ids=["80/20", "unsorted", "dead stock", "500 items"],
)
def test_against_a_simulated_crane_on_a_fine_rack(along, up, space, moves):
    space, moves = np.array(space) / np.sum(space), np.array(moves) / np.sum(moves)
    x, y = (
        grid.ravel()
        for grid in np.meshgrid(*((np.arange(500) + 0.5) / 500 * t for t in (along, up)))
    )
    nearest, busiest = np.argsort(np.maximum(x, y)), np.argsort(-moves / space)
    zone = busiest[np.searchsorted(space[busiest].cumsum(), (np.arange(len(x)) + 0.5) / len(x))]
    chances = (moves / space)[zone]
    store, fetch = np.random.default_rng(8).choice(nearest, (2, 400_000), p=chances / chances.sum())
    out, back = np.maximum(x[store], y[store]), np.maximum(x[fetch], y[fetch])
    between = np.maximum(abs(x[store] - x[fetch]), abs(y[store] - y[fetch]))
    times = zoned_cycle_times(along, up, space, moves)
    assert (times.single, times.dual) == pytest.approx(
        (2 * out.mean(), (out + between + back).mean()), rel=0.005
    )


def test_a_rack_worked_out_by_hand():
    rack = {
        name: value
        for name, value, _ in STORCAP_RACK(2400, 1, 1.8, 1.3, 18.5, 1.6, 2.5, 0.8, 200, 8)
    }
    single = 22.5 * (1 + (16 / 22.5) ** 2 / 3)  # 40 m at 2.5 m/s, and 18 m at 0.8 m/s
    assert [rack[name] for name in ("Aisles", "Levels", "Bays", "Positions")] == [3, 10, 40, 2400]
    assert rack["Footprint"] == pytest.approx(40 * 3 * (1.6 + 2 * 1.3))
    assert rack["Throughput"] == pytest.approx(3 * 3600 / (single + 16))


@given(
    st.integers(200, 20_000),
    st.integers(10, 700),
    st.sampled_from([None, 30, 80]),
    st.sampled_from([0, 0.5, 1]),
)
def test_the_fewest_aisles_that_meet_every_need(positions, throughput, max_length, dual_share):
    spec = replace(SPEC, throughput=throughput, max_length=max_length, dual_share=dual_share)
    racks = (lay_out(positions, spec, aisles, 10) for aisles in itertools.count(1))
    first = next(
        r for r in racks if r.moves_per_hour >= throughput and r.length <= (max_length or np.inf)
    )
    assert design_rack(positions, spec) == first
    assert 0 <= first.positions - positions < 2 * first.aisles * first.levels


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: replace(SPEC, clear_height=1.5), "less than one opening's height"),
        (lambda: replace(SPEC, max_length=0.5), "less than one opening's width"),
        (lambda: replace(SPEC, speed_along=120), "metres a second"),
        (lambda: replace(SPEC, opening_width=0), "above 0"),
        (
            lambda: design_rack(100, replace(SPEC, throughput=5000)),
            "even 5 aisles of one bay each make",
        ),
        (lambda: cycle_times(10, -1), "time_up"),
        (lambda: cycle_times(10, 5, [0.5, 0.4], [0.5, 0.5]), "space shares add up to 0.9"),
        (lambda: cycle_times(10, 5, [0.5, 0.5], [1]), "2 space shares and 1 move"),
        (lambda: cycle_times(10, 5, [1, 0], [0.5, 0.5]), "moves but no space"),
        (lambda: cycle_times(10, 5, [0.5, 0.5]), "or neither"),
        (lambda: Allowances(growth=5), "as 0.05"),
        (lambda: Allowances(occupancy=85), "as 0.85"),
    ],
)
def test_impossible_input(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def thirty_items(seed):
    rng = np.random.default_rng(seed)
    demand = rng.lognormal(rng.uniform(2, 6), rng.uniform(0.7, 2), 30)
    return eoq_bounds(demand, rng.uniform(0.5, 2, 30), rng.uniform(0, 3, 30)), demand


def cycle_of(plan, moves, aisles):
    along = (
        plan.capacity
        / (2 * aisles.count * aisles.levels)
        * aisles.opening_width
        / aisles.speed_along
    )
    space, busy = plan.class_capacities, plan.partition.totals(moves)
    return cycle_times(
        along,
        aisles.levels * aisles.opening_height / aisles.speed_up,
        space / space.sum(),
        busy / busy.sum(),
    ).single


def exhaustive(size, moves, means, count, aisles):
    ranks = np.argsort(-moves / means, kind="stable").argsort()
    return min(
        cycle_of(size(np.searchsorted(cuts, ranks, side="right").tolist()), moves, aisles)
        for cuts in itertools.combinations(range(1, len(moves)), count - 1)
    )


@pytest.mark.parametrize(
    ("seed", "model", "most"), [(1, "pallets", 3), (2, "pallets", 3), (19, "normal", 4)]
)
def test_boundaries_against_exhaustive_search_and_equal_counts(seed, model, most):
    (bounds, demand), aisles = thirty_items(seed), Aisles(1, 6, 1.0, 1.8, 2.5, 0.8)
    options, means = (
        class_tradeoff(bounds, demand, TERMS, aisles, model, swing=0).options,
        item_moments(bounds, Model(model))[0],
    )
    assert [option.classes for option in options] == [*range(1, 11), None]

    def size(labels):
        return size_classes(bounds, TERMS, labels, model)

    for option in options[1:most]:
        assert option.cycle.single == pytest.approx(
            exhaustive(size, demand, means, option.classes, aisles), rel=0.005
        )
    ranks = np.argsort(-demand / means).argsort()
    for count in (2, 3, 5, 6, 10):
        assert (
            options[count - 1].cycle.single
            <= cycle_of(size((ranks * count // 30).tolist()), demand, aisles) + 1e-9
        )


def test_boundaries_on_a_history_against_exhaustive_search():
    rng = np.random.default_rng(9)
    history, moves = (
        History(rng.uniform(0, rng.lognormal(3, 1, 14), (40, 14))),
        rng.lognormal(3, 1.5, 14),
    )
    aisles = Aisles(1, 6, 1.0, 1.8, 2.5, 0.8)
    best = exhaustive(
        lambda labels: size_history(history, TERMS, labels),
        moves,
        history.stock.mean(axis=0),
        3,
        aisles,
    )
    assert history_tradeoff(history, moves, TERMS, aisles).options[2].cycle.single == pytest.approx(
        best, rel=0.005
    )


def test_the_labels_give_the_same_capacity_in_storcap_cn():
    bounds, demand = thirty_items(4)
    cells = [["min pallets", "max pallets"], *zip(bounds.low, bounds.high, strict=True), [0, 0]]
    arguments = (
        cells,
        ["moves", *demand, None],
        1,
        4,
        0.05,
        1,
        6,
        1.0,
        1.8,
        2.5,
        0.8,
        None,
        "pallets",
    )
    _, *rows = STORCAP_TRADEOFF(*arguments)
    for count in (1, 4, 10):
        assert (
            STORCAP_CN(cells, 1, 4, 0.05, STORCAP_LABELS(count, *arguments), None, "pallets", 0.1)
            == rows[count - 1][1]
        )
    assert "fastest" in min(rows, key=lambda row: row[4])[-1]


def test_classes_do_not_pay_when_all_items_are_alike():
    tradeoff = class_tradeoff(
        Bounds(0, [40] * 30), None, TERMS, Aisles(1, 6, 1.0, 1.8, 2.5, 0.8), swing=0
    )
    assert tradeoff.fastest.classes == tradeoff.recommended.classes == 1


def test_growth_of_demand_is_eoq_on_the_grown_demand():
    demand = np.array([900.0, 400, 50, 8])
    years = project(
        eoq_bounds(demand, 2, 3), TERMS, Allowances(0.1, 4, "demand", 0.8), "pallets", swing=0
    ).years
    capacity = size_random(eoq_bounds(demand * 1.1**4, 2, 3), TERMS, "pallets").capacity
    assert (years[4].capacity, years[4].to_build) == (capacity, np.ceil(capacity / 0.8))


def test_an_existing_building_under_growth_of_stock():
    projection = project(
        Bounds(0, [100]), TERMS, Allowances(0.1, 3, "stock", 0.5, existing=220), "exact", swing=0
    )
    assert [year.existing_risk for year in projection.years] == pytest.approx(
        [0, 0, 11 / 121, 23.1 / 133.1]
    )
    assert projection.years[2].existing_leased_cost == pytest.approx(4 * 11**2 / (2 * 121))
    assert projection.falls_short.year == 2


def test_a_shrinking_business_builds_for_today():
    assert project(Bounds(0, [100]), TERMS, Allowances(-0.1, 3), swing=0).peak.year == 0
