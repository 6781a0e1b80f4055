"""Peaks of a few weeks that come back every year."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import History, Terms, forecast_stock, size_ahead
from storcap_xl.solver.history.peaks import yearly_peaks
from tests.solver import real_stocks

TERMS = Terms(1, 2, 0.05)


def test_made_up_peaks_are_short_at_most_5_percent_with_little_extra_space():
    method = real_stocks.METHODS["StorCap, given the periods a year"]
    record = real_stocks.score(method, real_stocks.yearly_peaks())
    assert record.short <= 0.05
    assert 0 <= record.extra_space <= 0.02
    assert record.loss <= 0.019


def test_the_real_series_are_forecast_as_if_peaks_were_not_looked_for(shared_data):
    cases = real_stocks.trials(shared_data / "stocks")
    assert not any(yearly_peaks(past, len(coming)) for past, coming in cases)


@pytest.mark.parametrize("a_year", [12, 52, 365.25])
@pytest.mark.parametrize("month", [0, 5, 11])
def test_the_peak_is_in_its_own_month_and_in_no_other(a_year, month):
    """A peak in the first or the last month touches an end of the history."""
    known, year = round(2 * a_year), round(a_year)
    months = ((np.arange(known + year) + 0.5) / a_year % 1 * 12).astype(int)
    stock = np.random.default_rng(month).normal(10_000, 100, len(months)) + 4000 * (months == month)
    forecast = forecast_stock(stock[:known], year, a_year)
    plan = forecast.by_month(TERMS, 11_000, months[known:])
    expected = [14_000 if number == month else 10_000 for number in range(12)]
    assert [one.mean_stock for one in plan] == pytest.approx(expected, rel=0.025)
    assert 14_100 <= 11_000 + plan[month].reserve <= 1.04 * 14_165  # its true 95th percentile
    assert sum(one.reserve for one in plan) == plan[month].reserve


def test_a_peak_grows_with_the_stock_beneath_it():
    weeks = np.arange(4 * 52)
    noise = np.random.default_rng(1).normal(0, 0.005, len(weeks))
    stock = (5000 + 25 * weeks) * (1 + noise + 0.4 * np.isin(weeks % 52, range(44, 50)))
    needed = np.quantile(stock[-52:], 0.95)
    assert size_ahead(History(stock[:-52]), TERMS, 52, 52) == pytest.approx(needed, rel=0.02)


def test_a_peak_that_came_once_is_not_taken_for_a_yearly_one():
    stock = np.random.default_rng(2).normal(10_000, 100, 156)
    stock[60:65] += 4000
    assert yearly_peaks(stock, 52) is None


@given(
    cycle=st.lists(st.sampled_from([0, 0, 0, 5, 1000]), min_size=12, max_size=30),
    years=st.floats(1.25, 7),
    periods=st.integers(1, 90),
)
def test_any_stock_that_repeats_gives_an_ordered_forecast(cycle, years, periods):
    stock = np.resize(np.array(cycle, dtype=float), int(years * len(cycle)) + 1)
    forecast = forecast_stock(stock, periods, len(cycle))
    middle, low, high = forecast.band(np.arange(periods) + 1)
    assert (low <= middle).all()
    assert (middle <= high).all()
    assert forecast.risk(forecast.capacity(TERMS)) <= 0.05 + 1e-9
