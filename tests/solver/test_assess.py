"""A need, a design and its assessment, against closed forms and against trying every size."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from storcap_xl import Allowances, Bounds, History, Model, Terms, forecast_stock, project
from storcap_xl.solver.building.assess import assess
from storcap_xl.solver.building.design import POSITIONS, ClassAreas, Design
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.random_storage import size_storage
from storcap_xl.solver.building.yearly import item_brief
from storcap_xl.solver.classing import class_each, one_class
from storcap_xl.solver.need.history import HistoryNeed, LookAhead
from storcap_xl.solver.need.items import ItemNeed

PRICES = Prices(own_cost=1, lease_cost=4, shortage=0.05)


def in_classes(partition, room):
    areas = ClassAreas(partition, np.array(room) / sum(room))
    return Design(POSITIONS, sum(room), classes=areas)


@pytest.mark.parametrize("swing", [0.02, 0.1, 0.5])
def test_classes_under_a_common_swing_against_an_integral(swing):
    highs, room = np.array([100, 60]), np.array([105, 58])
    sigma = np.sqrt(np.log1p(swing**2))
    factor = stats.lognorm(sigma, scale=np.exp(-(sigma**2) / 2))

    def mean_of(figure):
        ends = factor.ppf([1e-12, 1 - 1e-12])
        return integrate.quad(lambda f: figure(f) * factor.pdf(f), *ends, points=room / highs)[0]

    risk = mean_of(lambda f: 1 - np.minimum(room / (f * highs), 1).prod())
    overflow = mean_of(lambda f: (np.maximum(f * highs - room, 0) ** 2 / (2 * f * highs)).sum())
    need = ItemNeed(Bounds(0, highs), Model.EXACT, swing)
    found = assess(need, in_classes(class_each(np.arange(2)), room.tolist()), PRICES)
    assert found.shortage_probability == pytest.approx(risk, rel=1e-4)
    assert found.expected_overflow == pytest.approx(overflow, rel=1e-4)


@given(
    highs=st.lists(st.floats(5, 300), min_size=2, max_size=8),
    swing=st.sampled_from([0, 0.05, 0.3]),
    model=st.sampled_from(Model),
    share=st.floats(0.3, 1),
)
def test_one_class_is_random_storage(highs, swing, model, share):
    months = {"summer": Bounds(0, highs), "winter": Bounds(0, np.array(highs) / 2)}
    need = ItemNeed(Bounds(0, 0.75 * np.array(highs)), model, swing, months)
    lanes = round(share * sum(highs))
    random = assess(need, Design(POSITIONS, lanes), PRICES)
    classed = assess(need, in_classes(one_class(np.arange(len(highs))), [lanes]), PRICES)
    assert classed.shortage_probability == pytest.approx(random.shortage_probability, abs=3e-4)
    assert classed.cost == pytest.approx(random.cost, rel=1e-4)
    reserves = [[month.reserve for month in found.months] for found in (classed, random)]
    assert reserves[0] == pytest.approx(reserves[1], abs=1.01)


@pytest.mark.parametrize("lanes", [520, 640, 720])
def test_one_class_of_a_history_is_its_look_ahead(lanes):
    weeks, rng = np.arange(156), np.random.default_rng(3)
    history = History(rng.normal(250, 20, (156, 2)) + 60 * np.sin(weeks / 52 * 2 * np.pi)[:, None])

    def forecast(totals):
        return forecast_stock(totals, 52, 52)

    months = np.arange(52) * 12 // 52
    ahead = LookAhead(forecast(history.totals), forecast, months, tuple("JFMAMJJASOND"))
    need = HistoryNeed(history, ahead).grown(1.05)
    random = assess(need, Design(POSITIONS, lanes), PRICES)
    classed = assess(need, in_classes(one_class(np.arange(2)), [lanes]), PRICES)
    assert classed.shortage_probability == pytest.approx(random.shortage_probability, abs=0.005)
    assert classed.cost == pytest.approx(random.cost, rel=0.002)
    for one, other in zip(classed.months, random.months, strict=True):
        assert one.shortage_probability == pytest.approx(other.shortage_probability, abs=0.02)
        assert one.reserve == pytest.approx(other.reserve, abs=3)


@given(
    tops=st.lists(st.integers(1, 6), min_size=1, max_size=2),
    growth=st.sampled_from([0.5, -0.5]),
    lease=st.sampled_from([0.9, 1.5, 3, 30, 300]),
    shortage=st.sampled_from(["none", 0.05, 0.3]),
    occupancy=st.sampled_from([1, 0.5]),
)
def test_the_size_is_the_cheapest_over_all_years_and_keeps_the_limit_in_each(
    tops, growth, lease, shortage, occupancy
):
    """Every combination of levels is listed, for each of three years."""
    years = []
    for year in range(3):
        levels = [range(1, round(4 * top * (1 + growth) ** year) + 1) for top in tops]
        years.append(np.array([sum(each) for each in itertools.product(*levels)]))
    limit = 1 if shortage == "none" else shortage
    costs = [
        usable / occupancy
        + lease * np.mean([np.maximum(year - usable, 0).mean() for year in years])
        for usable in range(120)
        if all((year > usable).mean() <= limit + 1e-12 for year in years)
    ]
    allowances = Allowances(growth, years=2, occupancy=occupancy)
    bounds = Bounds(0, [4 * top for top in tops])
    brief = item_brief(bounds, Terms(1, lease, shortage), allowances, "pallets", 0)
    assert brief.mean_cost(size_storage(brief, POSITIONS)) == pytest.approx(min(costs))


@given(level=st.floats(0.05, 20), width=st.floats(0, 0.9), growth=st.floats(0.001, 0.1))
def test_growth_adds_no_more_positions_than_its_rate(level, width, growth):
    need = ItemNeed(Bounds(level, [level + width]), Model.PALLETS)
    today, then = need.total().mean, need.grown(1 + growth).total().mean
    assert today - 1e-7 <= then <= today * (1 + growth) + 1e-7


def test_a_thousand_single_pallets_that_grow_by_one_percent():
    allowed, terms = Allowances(growth=0.01, years=1), Terms(1, 2, 0.05)
    full, half = (
        project(Bounds(a, [a] * 1000), terms, allowed, "pallets", swing=0) for a in (1, 0.5)
    )
    assert full.peak.capacity == 1000 + stats.binom.ppf(0.95, 1000, 0.01) == 1015
    assert full.peak.mean_stock == pytest.approx(1010)
    assert half.peak.capacity == 1000  # half a pallet has room to grow
