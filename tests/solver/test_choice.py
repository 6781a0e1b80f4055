"""The storage policy by money, against trying every number of aisles."""

from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import Bounds, InputError, RackSpec, Terms, class_tradeoff, size_random
from storcap_xl.solver.building.choice import choose_policy
from storcap_xl.solver.building.rack import lay_out

ITEMS, MOVES = Bounds(0, [300, 240, 400, 500]), [900, 300, 30, 5]
TERMS = Terms(60, 240, 0.05)
SPEC = RackSpec(1.4, 1.8, 1.3, 9, 1.6, 2, 0.6, handling_time=8)
POSITIONS = size_random(ITEMS, TERMS, "pallets").capacity


@cache
def tradeoff_for(aisles):
    return class_tradeoff(ITEMS, MOVES, TERMS, aisles, "pallets", swing=0)


def choose(crane_cost=None, aisles=None, **changes):
    return choose_policy(tradeoff_for, POSITIONS, replace(SPEC, **changes), crane_cost, aisles)


@given(
    throughput=st.integers(20, 700),
    max_length=st.sampled_from([None, 40, 90]),
    crane_cost=st.sampled_from([None, 0, 3000, 50_000]),
)
def test_against_every_number_of_aisles(throughput, max_length, crane_cost):
    spec, calls = replace(SPEC, throughput=throughput, max_length=max_length), []
    choice = choose_policy(
        lambda aisles: calls.append(aisles) or tradeoff_for(aisles), POSITIONS, spec, crane_cost
    )
    ranks = []
    for option, rack in zip(choice.tradeoff.options, choice.racks, strict=True):
        tried = (
            lay_out(option.positions, spec, n, 5, option.space, option.moves) for n in range(1, 99)
        )
        assert rack == next(
            r for r in tried if r.moves_per_hour >= throughput and r.length <= (max_length or 1e9)
        )
        cost = 60 * rack.positions + option.plan.leased_cost + (crane_cost or 0) * rack.aisles
        ranks.append((rack.aisles, rack.positions) if crane_cost is None else cost)
    assert choice.recommended == ranks.index(min(ranks))
    assert choice.racks[0] == choice.random
    assert len(calls) <= 2


def test_classes_are_bought_only_when_the_crane_that_they_save_is_dearer():
    dear, cheap = choose(50_000, throughput=130), choose(100, throughput=130)
    assert dear.rack.aisles < dear.random.aisles
    assert dear.rack.positions > dear.random.positions
    assert cheap.recommended == 0


def test_with_no_throughput_it_is_random_storage_and_the_fastest_is_still_marked():
    choice = choose(50_000)
    assert choice.recommended == 0 < choice.fastest
    assert {rack.aisles for rack in choice.racks} == {choice.random.aisles}


def test_classes_do_not_win_by_the_spare_room_in_the_last_bay():
    choice = choose(100, aisles=75, throughput=10)
    assert choice.racks[0].positions == choice.racks[1].positions
    random, classes = (option.plan.leased_cost for option in choice.tradeoff.options[:2])
    assert classes < random
    assert choice.recommended == 0
    assert choice.costs[0] == min(choice.costs)


def test_fixed_aisles():
    choice = choose(aisles=2, throughput=130)
    assert choice.racks[0] is choice.costs[0] is None
    assert choice.rack.aisles == 2
    assert choice.random.moves_per_hour < 130 <= choice.rack.moves_per_hour
    with pytest.raises(InputError, match="no policy makes 900 moves"):
        choose(aisles=2, throughput=900)
    with pytest.raises(InputError, match="over the max length"):
        choose(aisles=1, max_length=30)
