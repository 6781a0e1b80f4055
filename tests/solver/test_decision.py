"""Extend or lease, against a separate solver's values, a brute force and a published case."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from storcap_xl import Allowances, Bounds, InputError, Model, Terms
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.decision import Course, Extending, Extension
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import Pricing
from storcap_xl.solver.decision.trigger import spread_of, watch
from storcap_xl.solver.history.past import History
from storcap_xl.solver.need.history import HistoryNeed
from storcap_xl.solver.need.items import ItemNeed

BUILD = {"build_cost": 400, "project_cost": 250_000, "build_time": 12, "interest": 0.08, "life": 20}
FORTY = ItemNeed(Bounds(0, [600] * 40), Model.NORMAL)


def pricing_of(need, terms, allowed, **extending):
    brief = Brief(yearly_needs(need, allowed), Prices.of(terms), allowed)
    return Pricing(brief, POSITIONS, Extending(**extending))


def forty(limit=0.05, years=10, occupancy=1, growth=0.06, own=(), lease=180, **extending):
    allowed = Allowances(growth, years, "stock", occupancy, 16_000)
    return Options(pricing_of(FORTY, Terms(20, lease, limit), allowed, **BUILD | extending), own)


def steps_of(priced):
    return [(step.month, step.positions) for step in priced.course.extensions]


LIMITED = [(2_542_214, [(31, 8718)]), (1_902_866, [(31, 4157), (79, 5291)])]
CROWDED = [(4_228_046, [(13, 11464)]), (2_971_906, [(13, 5129), (67, 6335)])]


@pytest.mark.parametrize(
    ("limit", "years", "occupancy", "minimum", "run_out", "leasing", "extending"),
    [
        (0.05, 10, 1, 0, 31, 1_416_083, LIMITED),
        (0.05, 5, 1, 0, 31, 76_038, [(509_157, [(31, 4157)])]),
        (0.05, 10, 0.9, 0, 9, 2_435_231, CROWDED),
        ("none", 10, 1, 0, 31, 1_416_083, [(946_545, [(77, 4193)])]),
        ("none", 10, 1, 20_000, 31, 1_526_177, [(1_073_107, [(75, 4351)])]),
        ("none", 4, 1, 0, 31, 23_519, []),
    ],
)
def test_the_reference_values(limit, years, occupancy, minimum, run_out, leasing, extending):
    options = forty(limit, years, occupancy, lease_minimum=minimum)
    assert options.lease.short_months[0] == run_out
    searched = [one for one in options.all if one.course.name != "cheapest"]
    assert options.recommended is searched[-1]
    for priced, (cost, steps) in zip(searched, [(leasing, []), *extending], strict=True):
        assert priced.present_cost == pytest.approx(cost, rel=5e-4)
        assert steps_of(priced) == [(month, pytest.approx(size, rel=4e-3)) for month, size in steps]
        capital = sum(year.capital for year in priced.payments)
        assert capital == 400 * priced.course.added + 250_000 * len(steps)
        is_in_time = bool(steps) and steps[0][0] <= run_out
        assert priced.keeps_limit is (None if limit == "none" else is_in_time)


def test_the_cheapest_course_with_no_limit_is_listed_unless_it_is_another():
    (cheapest,) = [one for one in forty().all if one.course.name == "cheapest"]
    assert steps_of(cheapest) == steps_of(forty("none").recommended)
    assert (cheapest.present_cost, cheapest.keeps_limit) == (
        pytest.approx(946_545, rel=5e-4),
        False,
    )
    five_years = forty(years=5)
    assert five_years.cheapest is five_years.lease
    assert [one.course.name for one in five_years.all] == ["lease", "extend"]


def test_the_reference_trigger():
    found = watch(forty())
    assert (found.trigger, found.earliest_month) == (15_094, 10)
    assert found.chance == pytest.approx(0.844, abs=5e-4)
    assert found.peak == pytest.approx(12_000 + norm.isf(0.05) * 600 * (40 / 12) ** 0.5)
    assert found.high[8] < 16_000 < found.high[9]  # the band meets the positions in that month


def test_with_no_limit_the_trigger_is_the_peak_when_the_first_order_is_due():
    found = watch(forty("none"))
    assert found.trigger == round(found.peak * 1.06 ** ((77 - 12) / 12))
    assert watch(forty("none", years=4)).trigger is None


def test_where_leasing_is_so_dear_that_it_pays_to_open_early_the_trigger_comes_early_too():
    options = forty(lease=50_000, years=5)
    (first,) = options.recommended.course.extensions
    found = watch(options)
    assert first.month < 31
    assert found.trigger == round(found.peak * 1.06 ** (first.order_month / 12)) < 15_094


@pytest.mark.parametrize("growth", [0, -0.05])
def test_stock_that_does_not_grow_has_the_positions_as_its_trigger(growth):
    found = watch(forty(growth=growth, occupancy=0.9))
    assert found.trigger == 14_400
    assert 0 < found.chance < 0.5


def test_the_spread_needs_two_years():
    doubling = 100 * 2 ** (np.arange(24) / 12)
    assert spread_of(doubling, 12) == pytest.approx(0.015 + np.log(2) / 2)
    assert spread_of(doubling[:-1], 12) == spread_of(doubling, None) == 0.085
    assert spread_of(np.array([0, 0, 1, 1]), 2) == 0.015  # an empty warehouse counts as one pallet


@pytest.mark.parametrize("project_cost", [0, 250_000])
def test_an_extension_is_the_same_however_soon_the_plan_ends(project_cost):
    """With no project cost, one that opened in month 13 and was full in month 60 would cost less."""
    extending = {"project_cost": project_cost, "interest": 0}
    found = [steps_of(forty(years=years, **extending).recommended) for years in (3, 4, 5, 6)]
    assert found == [[(31, 4157)]] * 4


def test_a_proposal_is_recommended_only_if_it_is_cheaper_lasts_and_can_be_built():
    def recommended(*steps):
        own = [Extension(month, size, 12) for month, size in steps]
        options = forty(years=5, own=own, project_cost=0)
        return options.recommended.course.name, options.yours.keeps_limit

    assert recommended((31, 4157)) == ("extend", True)  # the same, and so no cheaper
    assert recommended((31, 2470)) == ("extend", True)  # full in the plan's last month
    assert recommended((31, 1500), (49, 4500)) == ("yours", True)
    assert recommended((32, 1500), (49, 4500)) == ("extend", False)
    assert recommended((12, 1), (31, 1500), (49, 4500)) == ("extend", True)


class Small:
    """A case with few enough sizes to try every course, from the model's formulas alone."""

    END = 84

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.highs = rng.uniform(4, 9, 12)
        self.mean, self.sd = self.highs.sum() / 2, np.sqrt((self.highs**2).sum() / 12)
        self.existing = round(self.mean * rng.uniform(0.9, 1.5))
        self.growth, self.occupancy = rng.uniform(-0.03, 0.15), rng.choice([1, 0.9])
        self.limit = [0.05, 0.2, None][rng.integers(3)]
        self.own, self.lease = rng.uniform(5, 30), rng.uniform(60, 600)
        self.terms = {
            "build_cost": rng.uniform(0, 200),
            "project_cost": rng.choice([0, 50, 400]),
            "build_time": int(rng.integers(0, 9)),
            "lease_minimum": rng.choice([0, 15]),
            "interest": rng.choice([0, 0.1]),
            "life": rng.choice([3, 10]),
        }
        self.months, self.sizes = np.arange(1, self.END + 48), np.arange(220)
        self.rate = 1 / self.worth(np.arange(1, max(12 * self.terms["life"], self.END) + 1)).sum()
        self.costs, self.is_short = self.month(self.months[:, None], self.sizes)
        can_be_built_for = self.months[:, None] > self.terms["build_time"]
        self.is_barred = self.is_short & can_be_built_for & bool(self.limit)
        self.needed = min(self.months[: self.END][self.is_barred[: self.END, 0]], default=0)

    def month(self, month, added):
        """Its present cost without any project, and whether it is short too often."""
        terms, level = self.terms, (1 + self.growth) ** (month / 12)
        mean, sd = self.mean * level, self.sd * level
        room, minimum = (self.existing + added) * self.occupancy, terms["lease_minimum"]
        risk, z = norm.sf(room, mean, sd), (room + 12 * minimum / self.lease - mean) / sd
        bill = minimum * risk + self.lease / 12 * sd * (norm.pdf(z) - z * norm.sf(z))
        owning = (self.own / 12 + terms["build_cost"] * self.rate) * added
        return self.worth(month) * (owning + bill), risk > (self.limit or 0.05)

    def worth(self, month):
        return (1 + self.terms["interest"]) ** (-month / 12)

    def stretch(self, first, last):
        """The cost of each size that opens in month `first`, and stands until month `last`."""
        holds_until = max(last, max(first, self.needed) + 47)
        project = (
            self.terms["project_cost"] * self.rate * self.worth(np.arange(first, self.END + 1))
        )
        cost = self.costs[first - 1 : last].sum(axis=0) + project.sum()
        return np.where(self.is_barred[first - 1 : holds_until].any(axis=0), np.inf, cost)[1:]

    def cheapest(self):
        best = {"lease": self.costs[: self.END, 0].sum(), "extend": np.inf, "extend twice": np.inf}
        for first in range(self.terms["build_time"] + 1, (self.needed or self.END) + 1):
            before = self.costs[: first - 1, 0].sum()
            best["extend"] = min(best["extend"], before + self.stretch(first, self.END).min())
            for second in range(first + 48, self.END - 23):
                both = self.stretch(first, second - 1)[:, None] + self.stretch(second, self.END)
                larger = both[np.triu_indices(len(both), 1)]
                best["extend twice"] = min(best["extend twice"], before + larger.min())
        return best


@pytest.mark.parametrize("seed", range(40))
def test_against_trying_every_course(seed):
    case = Small(seed)
    allowed = Allowances(case.growth, case.END // 12, "stock", case.occupancy, case.existing)
    need = ItemNeed(Bounds(0, case.highs), Model.NORMAL)
    options = Options(
        pricing_of(need, Terms(case.own, case.lease, case.limit), allowed, **case.terms)
    )

    short = case.months[: case.END][case.is_short[: case.END, 0]]
    assert options.lease.short_months == tuple(short)
    best = case.cheapest()
    costs = {"lease": best["lease"]}
    if case.needed or best["extend"] < costs["lease"]:
        costs["extend"] = best["extend"]
    if case.terms["project_cost"] and best["extend twice"] < [*costs.values()][-1]:
        costs["extend twice"] = best["extend twice"]
    found = {one.course.name: one.present_cost for one in options.all}
    found.pop("cheapest", None)
    assert found == pytest.approx(costs, rel=3e-3, abs=0.3)


def test_trips_logistics():
    """Chopra and Meindl, Supply Chain Management, chapter 6: the spot market, and a lease beside it.

    Demand and price are independent, so each year's mean price serves, and that stays at 1.20.
    """
    demands = [[100_000], [80_000, 120_000], [64_000, 96_000, 96_000, 144_000]]
    values = {0: 0.0, 100_000: 0.0}
    for space, (year, demand) in itertools.product(values, enumerate(demands)):
        allowed = Allowances(0, 1, existing=space)
        pricing = pricing_of(HistoryNeed(History(demand)), Terms(1, 1.2, None), allowed)
        profit = 1.22 * np.mean(demand) - space - Options(pricing).lease.present_cost
        values[space] += profit * Extending(interest=0.1).discount ** (12 * year)
    assert values == pytest.approx({0: 5_471, 100_000: 38_364}, abs=1)


@pytest.mark.parametrize(
    ("existing", "bills"), [(100, [0, 0, 0, 0]), (95, [0, 0, 0, 500]), (30, [0, 500, 750, 1050])]
)
def test_the_lease_minimum_is_paid_only_in_a_month_with_overflow(existing, bills):
    """A pallet costs 15 a month."""
    stock = History([20, 60, 80, 100])
    allowed = Allowances(0, 1, existing=existing)
    pricing = pricing_of(HistoryNeed(stock), Terms(1, 180, None), allowed, lease_minimum=500)
    lease = Options(pricing).lease
    assert lease.present_cost == pytest.approx(12 * np.mean(bills))
    assert lease.answer.leased_cost == pytest.approx(12 * np.mean(bills))


@settings(max_examples=25)
@given(
    highs=st.lists(st.integers(1, 400), min_size=1, max_size=8),
    swing=st.sampled_from([0, 0.15]),
    growth=st.sampled_from([-0.1, 0, 0.07, 0.5]),
    existing=st.integers(0, 2000),
    occupancy=st.sampled_from([1, 0.85]),
)
def test_every_twelfth_month_is_that_year_itself(highs, swing, growth, existing, occupancy):
    allowed = Allowances(growth, 3, "stock", occupancy, existing)
    need = ItemNeed(Bounds(0, highs), Model.PALLETS, swing)
    options = Options(pricing_of(need, Terms(5, 12, 0.05), allowed))
    bills = options.pricing.leasing(np.zeros((36, 1)))[:, 0]
    for year in (1, 2, 3):
        risk, overflow = options.pricing.brief.need_in(year).lanes.tail(1, existing * occupancy)
        assert bills[12 * year - 1] == pytest.approx(overflow, rel=5e-3, abs=0.05)
        if not swing:  # swung stock is not whole, so a part of a position can count
            assert (12 * year in options.lease.short_months) == (risk > 0.05 + 1e-9)
    assert options.recommended.keeps_limit
    assert options.recommended.answer.shortage_probability <= 0.05 + 1e-9


@settings(max_examples=25)
@given(
    totals=st.lists(st.integers(1, 900), min_size=1, max_size=30),
    existing=st.integers(0, 1200),
    growth=st.sampled_from([-0.1, 0, 0.025, 0.3]),
    life=st.sampled_from([1, 5, 30]),
    own=st.lists(st.tuples(st.integers(1, 60), st.integers(1, 500)), max_size=3),
)
def test_the_payments_add_up_and_no_capital_is_charged_twice(totals, existing, growth, life, own):
    allowed, need = Allowances(growth, 5, existing=existing), HistoryNeed(History(totals))
    extending = {"build_cost": 40, "project_cost": 900, "life": life, "lease_minimum": 30}
    pricing = pricing_of(need, Terms(5, 60, 0.05), allowed, **extending)
    options = Options(pricing, [Extension(*step) for step in sorted(own)])
    for priced in options.all:
        capital = sum(year.capital for year in priced.payments)
        yearly = sum(year.running + year.leasing for year in priced.payments)
        assert yearly * (1 - 1e-9) <= priced.present_cost <= (yearly + capital) * (1 + 1e-9)
    assert options.cheapest.present_cost <= options.lease.present_cost
    found = watch(options)
    assert found.trigger <= max(existing, found.planned.max().round())
    assert 0 <= found.chance <= 1
    assert (found.low <= found.planned + 1e-9).all()
    assert (found.planned <= found.high * (1 + 1e-9)).all()


def test_a_new_building_is_one_step_from_nothing():
    pricing = pricing_of(FORTY, Terms(20, 180, 0.05), Allowances(0.06, 2))
    built = pricing.price(Course.of_a_building(POSITIONS.build(15_000, 1)))
    added = pricing.price(Course("yours", (Extension(1, 15_000),)))
    assert built.present_cost == added.present_cost
    for one, other in zip(built.by_year[1:], added.by_year[1:], strict=True):
        assert one.as_dict() == pytest.approx(other.as_dict())


def test_nothing_is_proposed_that_could_not_open_within_the_plan():
    options = forty(years=3, build_time=36)
    assert options.all == [options.recommended] == [options.lease]
    assert options.lease.keeps_limit is False


def test_capital_needs_a_life():
    with pytest.raises(InputError, match="needs a life"):
        Extending(project_cost=1)
