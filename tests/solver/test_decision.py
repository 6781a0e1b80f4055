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
from storcap_xl.solver.decision import Extending, Extension
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.decision.options import decide
from storcap_xl.solver.history.past import History
from storcap_xl.solver.need.history import HistoryNeed
from storcap_xl.solver.need.items import ItemNeed

BUILD = {"build_cost": 400, "project_cost": 250_000, "build_time": 12, "interest": 0.08, "life": 20}
FORTY = ItemNeed(Bounds(0, [600] * 40), Model.NORMAL)


def ledger_of(need, terms, allowed, **extending):
    brief = Brief(yearly_needs(need, allowed), Prices.of(terms), allowed)
    return Ledger(brief, POSITIONS, Extending(**extending))


LIMITED = [(2_542_214, [(31, 8718)]), (1_822_283, [(31, 3963), (77, 4755)])]
CROWDED = [(4_228_046, [(13, 11464)]), (2_971_906, [(13, 5129), (67, 6335)])]
UNLIMITED = [(946_545, [(77, 4193)]), (921_713, [(71, 2978), (102, 2432)])]


@pytest.mark.parametrize(
    ("limit", "years", "occupancy", "minimum", "run_out", "leasing", "extending"),
    [
        (0.05, 10, 1, 0, 31, 1_416_083, LIMITED),
        (0.05, 10, 1, 20_000, 31, 1_955_906, LIMITED),
        (0.05, 10, 0.9, 0, 9, 2_435_231, CROWDED),
        ("none", 10, 1, 0, 31, 1_416_083, UNLIMITED),
        ("none", 4, 1, 0, 31, 23_519, []),
    ],
)
def test_the_reference_values(limit, years, occupancy, minimum, run_out, leasing, extending):
    allowed = Allowances(0.06, years, "stock", occupancy, 16_000)
    terms = Terms(20, 180, limit)
    decision = decide(ledger_of(FORTY, terms, allowed, **BUILD, lease_minimum=minimum))
    assert decision.run_out_month == run_out
    for course, (cost, steps) in zip(decision.options, [(leasing, []), *extending], strict=True):
        assert course.present_cost == pytest.approx(cost, rel=2e-4)
        assert [(step.month, step.positions) for step in course.extensions] == [
            (month, pytest.approx(positions, rel=2e-3)) for month, positions in steps
        ]
        assert course.capital == 400 * course.added + 250_000 * len(steps)
        assert course.keeps_limit is (None if limit == "none" else bool(steps))


class Small:
    """A case with few enough months and sizes to try every course, from the model's formulas alone."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.highs = rng.uniform(4, 9, 12)
        self.mean, self.sd = self.highs.sum() / 2, np.sqrt((self.highs**2).sum() / 12)
        self.existing = round(self.mean * rng.uniform(1, 1.5))
        self.growth, self.occupancy = rng.uniform(-0.1, 0.4), rng.choice([1, 0.9])
        self.limit = [0.05, 0.2, None][rng.integers(3)]
        self.own, self.lease = rng.uniform(5, 30), rng.uniform(60, 600)
        self.terms = {
            "build_cost": rng.uniform(0, 200),
            "project_cost": rng.choice([0, 50, 400]),
            "build_time": int(rng.integers(0, 9)),
            "lease_minimum": rng.choice([0, 15]),
            "interest": rng.choice([0, 0.1]),
            "life": 10,
        }

    def month(self, month, added):
        """Its present cost without any project, and whether it is short too often."""
        terms, level = self.terms, (1 + self.growth) ** (month / 12)
        mean, sd = self.mean * level, self.sd * level

        def overflow(room):
            z = (room - mean) / sd
            return sd * (norm.pdf(z) - z * norm.sf(z))

        room, minimum = (self.existing + added) * self.occupancy, terms["lease_minimum"]
        is_short = norm.sf(room, mean, sd) > (self.limit or 0.05)
        contract = minimum + self.lease / 12 * overflow(room + 12 * minimum / self.lease)
        bill = np.where(is_short, contract, self.lease / 12 * overflow(room))
        owning = (self.own / 12 + terms["build_cost"] * self.rate) * added
        return self.worth(month) * (owning + bill), is_short

    def worth(self, month):
        return (1 + self.terms["interest"]) ** (-month / 12)

    @property
    def rate(self):
        return 1 / self.worth(np.arange(1, 121)).sum()

    def cheapest(self, count):
        """Of all courses with that many extensions that keep the limit after the build time."""
        months, sizes = np.arange(1, 25), np.arange(70)
        costs, is_short = self.month(months[:, None], sizes)
        if self.limit:
            costs[is_short & (months > self.terms["build_time"])[:, None] & bool(count)] = np.inf
        best = np.inf
        for opens in itertools.combinations(months[self.terms["build_time"] :], count):
            stretches = [part.sum(axis=0) for part in np.split(costs, [m - 1 for m in opens])]
            projects = sum(self.worth(months[month - 1 :]).sum() for month in opens)
            cost = stretches[0][0] + self.terms["project_cost"] * self.rate * projects
            if count == 1:
                cost += stretches[1][1:].min()
            elif count == 2:
                both = stretches[1][1:, None] + stretches[2][None, 1:]
                cost += both[np.triu_indices(len(both), 1)].min()
            best = min(best, cost)
        return best


@pytest.mark.parametrize("seed", range(30))
def test_against_trying_every_course(seed):
    case = Small(seed)
    allowed = Allowances(case.growth, 2, "stock", case.occupancy, case.existing)
    need, terms = (
        ItemNeed(Bounds(0, case.highs), Model.NORMAL),
        Terms(case.own, case.lease, case.limit),
    )
    decision = decide(ledger_of(need, terms, allowed, **case.terms))

    short = [month for month in range(1, 25) if case.month(month, 0)[1]]
    assert decision.run_out_month == min(short, default=None)
    costs = {"lease": case.cheapest(0)}
    is_needed = case.limit and max(short, default=0) > case.terms["build_time"]
    if is_needed or case.cheapest(1) < costs["lease"]:
        costs["extend"] = case.cheapest(1)
    if case.terms["project_cost"] and case.cheapest(2) < [*costs.values()][-1]:
        costs["extend twice"] = case.cheapest(2)
    found = {course.name: course.present_cost for course in decision.options}
    assert found == pytest.approx(costs, rel=3e-3, abs=0.2)


def test_trips_logistics():
    """Chopra and Meindl, Supply Chain Management, chapter 6: the spot market, and a lease beside it.

    Demand and price are independent, so each year's mean price serves, and that stays at 1.20.
    """
    demands = [[100_000], [80_000, 120_000], [64_000, 96_000, 96_000, 144_000]]
    values = {0: 0.0, 100_000: 0.0}
    for space, (year, demand) in itertools.product(values, enumerate(demands)):
        allowed = Allowances(0, 1, existing=space)
        ledger = ledger_of(HistoryNeed(History(demand)), Terms(1, 1.2, None), allowed)
        profit = 1.22 * np.mean(demand) - space - ledger.course([]).present_cost
        values[space] += profit * Extending(interest=0.1).discount ** (12 * year)
    assert values == pytest.approx({0: 5_471, 100_000: 38_364}, abs=1)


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
    ledger = ledger_of(
        ItemNeed(Bounds(0, highs), Model.PALLETS, swing), Terms(5, 12, 0.05), allowed
    )
    bills = ledger.bills(np.zeros((36, 1)))[:, 0]
    for year in (1, 2, 3):
        risk, overflow = ledger.brief.need_in(year).lanes.tail(1, existing * occupancy)
        assert bills[12 * year - 1] == pytest.approx(overflow, rel=5e-3, abs=0.05)
        if not swing:  # swung stock is not whole, so a part of a position can count
            assert (12 * year in ledger.course([]).short_months) == (risk > 0.05 + 1e-9)
    best = decide(ledger).recommended
    assert not best.short_months


def test_an_extension_beyond_the_years_is_neither_built_nor_paid_for():
    allowed = Allowances(0.06, 2, existing=13_000)
    ledger = ledger_of(FORTY, Terms(20, 180, 0.05), allowed, **BUILD | {"build_time": 24})
    assert ledger.course([Extension(25, 100)]) == ledger.course([])
    (only,) = decide(ledger).options
    assert (only.name, only.keeps_limit) == ("lease", False)


def test_capital_needs_a_life():
    with pytest.raises(InputError, match="needs a life"):
        Extending(project_cost=1)
