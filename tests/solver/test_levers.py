"""The levers on their own: against trying everything, and against loads that are put in slots."""

import itertools
import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.history.past import History
from storcap_xl.solver.levers import Unfit
from storcap_xl.solver.levers.catalogue import LEVERS, in_turn
from storcap_xl.solver.levers.listed_stock import ListHoldings
from storcap_xl.solver.levers.past_stock import Past, PastHoldings
from storcap_xl.solver.need.history import HistoryNeed
from storcap_xl.solver.need.items import ItemNeed
from storcap_xl.solver.problem import Bounds, Model
from storcap_xl.udfs import STORCAP_LEVERS

IDLE, SHELVES, ORDERS, HALF_SLOTS, HEIGHTS, SEND_OUT = LEVERS
FOUR = [[0, 100], [0, 60], [10, 50], [0, 30]], [1.0, 1.8, 1.1, 1.7]


def a_list(rows, heights=None, swing=0, risk=0.05, months=None, **more):
    low, high = np.array(rows, dtype=float).T
    by_month = months and {str(n): Bounds(low * f, high * f) for n, f in enumerate(months)}
    need = ItemNeed(Bounds(low, high), Model.PALLETS, swing, by_month)
    return ListHoldings(given=need, risk=risk, heights=heights and np.array(heights), **more)


def a_history(levels, heights=None, risk=0.05, **more):
    levels = np.array(levels, dtype=float)
    past = Past(History(levels), levels, ages=7.0 * np.arange(len(levels))[::-1], days_each=7)
    heights = heights and np.array(heights)
    return PastHoldings(
        given=HistoryNeed(past.history), past=past, risk=risk, heights=heights, **more
    )


def all_find_a_slot(loads, slots):
    """Each load, given by its height, takes the lowest free slot that it goes into."""
    free = dict(sorted(slots.items()))
    for load in loads:
        slot = next((height for height, count in free.items() if count and load <= height), None)
        if slot is None:
            return False
        free[slot] -= 1
    return True


def test_four_items_in_two_heights():
    after = HEIGHTS.pull(a_list(*FOUR)).after
    assert (a_list(*FOUR).peak, after.peak) == (187, 153)
    assert (
        after.slots_in_words(153) == "89 slots for pallets up to 1.8 m and 98 for those up to 1.1 m"
    )


@pytest.mark.parametrize(
    ("swing", "growth", "months"),
    [(0, 1, None), (0.1, 1, None), (0, 1.5, None), (0.1, 1, (0.7, 1.3))],
)
def test_the_loads_of_a_list_find_slots_as_often_as_is_said(swing, growth, months):
    rng, draws = random.Random(3), 6000
    rows = [(rng.uniform(0, 3), rng.uniform(4, 40)) for _ in range(14)]
    heights = [rng.choice([0.8, 1.0, 1.2, 1.9, 0]) for _ in rows]
    after = HEIGHTS.pull(a_list(rows, heights, swing, months=months)).after
    need = after.need.grown(growth)
    positions = need.peak(0.05)
    tall, low = after.slots.counts(positions).values()
    assert tall + low * (after.low_height + 0.2) / 2.1 == pytest.approx(positions, abs=1.5)
    assert positions < 0.9 * a_list(rows, heights, swing, months=months).need.grown(growth).peak(
        0.05
    )

    def is_short():
        size = growth * rng.choice(months or [1])
        sigma = math.sqrt(math.log(1 + swing**2))
        together = rng.lognormvariate(-(sigma**2) / 2, sigma)
        counts = {height or 1.9: 0 for height in heights}
        for (least, most), height in zip(rows, heights, strict=True):
            counts[height or 1.9] += math.ceil(size * rng.uniform(least, most))
        loads = [
            h for h, count in counts.items() for _ in range(int(count * together + rng.random()))
        ]
        rng.shuffle(loads)
        return not all_find_a_slot(loads, {1.9: tall, after.low_height: low})

    short = sum(is_short() for _ in range(draws)) / draws
    assert short == pytest.approx(need.lanes.tail(1, positions)[0], abs=0.011)
    assert 0.035 < short < 0.058


@pytest.mark.parametrize("levers", [[HALF_SLOTS], [HEIGHTS], [HALF_SLOTS, HEIGHTS]])
def test_the_loads_of_a_history_found_slots_in_all_but_the_periods_allowed(levers):
    rng = random.Random(5)
    sizes, heights = zip(
        *((rng.uniform(0.3, 6), rng.choice([1.2, 1.8])) for _ in range(40)), strict=True
    )
    levels = [[round(rng.uniform(0, size), 2) for size in sizes] for _ in range(200)]
    after = in_turn(a_history(levels, heights), dict.fromkeys(levers)).holdings
    # With its clearance, a full slot is 2 m high.
    slots = {round(2 * share, 6): count for share, count in after.slots.counts(after.peak).items()}
    assert len(slots) == len(levers) + 1

    def times_short(slots):
        short = 0
        for period in levels:
            loads = []
            for level, height in zip(period, heights, strict=True):
                slot = round(height + 0.2, 6)
                part = round(level % 1, 6)
                loads += [slot] * int(level) + [1 if part <= 0.5 else slot] * (part > 0)
            short += not all_find_a_slot(loads, slots)
        return short

    assert sum(height * count for height, count in slots.items()) <= 2 * after.peak + 1e-6
    assert times_short(slots) <= 10
    for height in slots:
        assert times_short(slots | {height: slots[height] - 2}) > 10


small_lists = st.lists(
    st.tuples(st.integers(0, 2), st.integers(1, 4), st.sampled_from([0.8, 1.3, 1.8])),
    min_size=2,
    max_size=4,
)


@given(small_lists, st.sampled_from([0, 0.05, 0.3]))
def test_no_other_pair_of_heights_and_counts_takes_less_rack(items, risk):
    heights = [height for *_, height in items]
    cases = list(itertools.product(*(range(low + 1, low + span + 1) for low, span, _ in items)))
    most, racks = max(map(sum, cases)), []
    for low, tall, both in itertools.product(set(heights), range(1, most + 1), range(1, most + 1)):
        talls = (sum(n for n, h in zip(case, heights, strict=True) if h > low) for case in cases)
        short = sum(t > tall or sum(case) > both for t, case in zip(talls, cases, strict=True))
        if both >= tall and short <= risk * len(cases) + 1e-9:
            racks.append(
                math.ceil(tall + (both - tall) * (low + 0.2) / (max(heights) + 0.2) - 1e-9)
            )
    today = a_list([(low, low + span) for low, span, _ in items], heights, risk=risk)
    assert in_turn(today, {HEIGHTS: None}).holdings.peak == min(racks)


def test_all_the_tall_items_may_be_sent_out():
    too_few = {"allowances": Allowances(existing=30), "shipped": np.array([1.0, 90])}
    turns = in_turn(
        a_list([(0, 60), (0, 40)], [1.8, 0.8], **too_few), {HEIGHTS: None, SEND_OUT: None}
    )
    assert turns.holdings.slots.counts(turns.holdings.peak) == {1: 1, 0.5: 37}


def test_a_low_slot_is_measured_against_the_positions_of_the_storage():
    after = HEIGHTS.pull(a_list(*FOUR, position_height=1.6)).after
    assert after.low_share == pytest.approx((after.low_height + 0.2) / 1.6)
    assert 153 < after.peak < 187


def test_shelves_take_twice_the_mean_stock_of_the_items_that_gain_by_them():
    rows = [(0, 0.4)] * 10 + [(0, 0.5), (2.8, 2.9), (5, 5)]
    change = SHELVES.pull(a_list(rows))
    assert (change.items.sum(), change.after.peak) == (10, 4 + 1 + 3 + 5)
    assert SHELVES.pull(a_list(rows), 3).items.tolist() == [True] * 11 + [False] * 2


def test_idle_stock_stood_throughout_and_only_what_stands_is_cleared():
    weeks = 60
    busy = [10 + week % 2 for week in range(weeks)]
    stands, came_late = [7] * weeks, [0] * 50 + [3] * 10
    out_of_season = [100] * 10 + [2] * 50
    change = IDLE.pull(a_history(np.transpose([busy, stands, came_late, out_of_season])))
    assert change.items.tolist() == [False, True, False, True]
    assert change.after.peak == 11 + 98
    assert "in the last 140 days" in change.action  # a third of the history
    with pytest.raises(Unfit, match="84 days or more"):
        IDLE.pull(a_history(np.transpose([busy, stands])[:12]))
    assert IDLE.pull(a_history(np.transpose([busy, stands])[:13])).after.peak == 11


@given(st.integers(0, 10_000), st.floats(0.1, 0.95))
def test_the_fewest_of_the_slowest_items_are_sent_out(seed, share):
    rng = np.random.default_rng(seed)
    levels = np.ceil(rng.lognormal(1, 1.5, 30) * rng.random((20, 30)))
    room = share * np.sort(levels.sum(axis=1))[-2]
    falls = np.maximum(levels[:-1] - levels[1:], 0).sum(axis=0)
    order = np.argsort(falls / levels.mean(axis=0), kind="stable")
    count = next(n for n in range(31) if np.sort(levels[:, order[n:]].sum(axis=1))[-2] <= room)
    turns = in_turn(a_history(levels, allowances=Allowances(existing=room)), {SEND_OUT: None})
    sent = np.flatnonzero(~turns.holdings.stays)
    assert sorted(sent) == (sorted(order[:count]) if count < 30 else [])


def rows_by_lever(grid):
    return {name: row for name, *row in grid[1:]}


def test_the_cell_function_ranks_the_levers_of_a_list():
    grid = STORCAP_LEVERS(FOUR[0], 0.05, FOUR[1], 0, 150, [9, 1, 9, 9])
    assert [row[0] for row in grid[:5]] == ["Lever", "none", "send-out", "orders", "heights"]
    rows = rows_by_lever(grid)
    assert rows["heights"][:3] == [153, 34, 2]
    assert rows["send-out"][2] == 1
    assert rows["shelves"][:3] == [187, 0, 0]
    assert rows["idle"] == ["", "", "", "It needs a history by item."]
    halved = rows_by_lever(
        STORCAP_LEVERS([[10, 110]], 0.05, None, 0, None, None, None, "orders=-0.5")
    )
    assert halved["orders"][0] == 58  # 10 + 95% of 50, rounded up


def test_the_cell_function_takes_a_history():
    stock = [["Tea", "Rice", "Salt"], *([4.5, 0.25 + week % 2, 3] for week in range(20))]
    rows = rows_by_lever(STORCAP_LEVERS(stock, 0, None, None, None, None, 7))
    assert rows["none"][0] == 10
    assert rows["idle"][:3] == [2, 8, 2]
    assert rows["half-slots"] == [9, 1, 2, "8 slots of full height and 2 of half height"]
    assert "only totals" in STORCAP_LEVERS([[5], [6]], 0, None, None, None, None, 7)[2][4]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (([100, 180, 110, 170],), "Give them in metres"),
        (([1, 2],), "heights must be one cell, or have a cell for each row"),
        ((None, 0, -5), "the existing building is -5"),
        ((None, 0, None, None, 0), "days is 0"),
        ((None, 0, None, None, None, "orders=0.3"), "orders in values is '0.3', but must be"),
        ((None, 0, None, None, None, "racks"), "values has 'racks', which is no lever"),
    ],
)
def test_the_cell_function_names_a_bad_argument(arguments, said):
    assert said in STORCAP_LEVERS(FOUR[0], 0.05, *arguments)
