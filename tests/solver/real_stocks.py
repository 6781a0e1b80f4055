"""The look-ahead's record on public series of stock: size on some years, and score the next.

`python -m tests.solver.real_stocks FOLDER` prints the table in udf_docs/developers/record.md.
The folder has
a file for each of SOURCES, with the columns series and stock, oldest first.
"""

import collections
import csv
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from storcap_xl import History, Terms, size_ahead
from storcap_xl.solver.history.outlook import forecast_stock

# Periods a year, and plans a series for each length of history.
SOURCES = {"usda_cold": (12, 14), "eia_oil": (52, 4), "census_retail": (12, 12)}
LEVEL = 10_000  # the last known year is scaled to this mean
TERMS = Terms(1, 2, 0.05)
METHODS = {
    "StorCap, given the periods a year": lambda past, year: size_ahead(
        History(past), TERMS, year, year
    ),
    "The line alone": lambda past, year: size_ahead(History(past), TERMS, year),
    "Last year's peak plus 10%": lambda past, year: 1.1 * past[-year:].max(),
}


@dataclass(frozen=True)
class Score:
    short: float
    extra_space: float
    loss: float
    plans_over_limit: float
    plans_over_twice: float


def read_series(path):
    series = collections.defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            series[row["series"]].append(float(row["stock"]))
    return [np.array(series[name]) for name in sorted(series)]


def origins(length, number, year, years, count):
    """Where the known stock ends: spread over the series, and over the seasons."""
    first, last = year * (5 if length >= 8 * year else years), length - year
    if last < first:
        return []
    stretches = np.arange(count)
    places = stretches + (0.618034 * (number + 1) + 0.381966 * stretches) % 1
    return np.unique((first + places / count * (last - first + 1)).astype(int))


def trials(folder):
    """Two, three and five years of stock, each with the year that followed."""
    for source, (year, count) in SOURCES.items():
        for number, stock in enumerate(read_series(folder / f"{source}.csv")):
            for years in (2, 3, 5):
                for origin in origins(len(stock), number, year, years, count):
                    scaled = np.rint(stock * LEVEL / stock[origin - year : origin].mean())
                    yield scaled[origin - years * year : origin], scaled[origin : origin + year]


def yearly_peaks(seed=1, runs=12):
    """Made-up stock, steady or gently seasonal, that is 40% higher for four or six weeks a year."""
    rng = np.random.default_rng(seed)
    for year, years in ((52, 2), (52, 5), (365, 2), (365, 3)):
        for weeks, season in ((4, 0), (6, 0), (4, 0.1)):
            for _ in range(runs):
                phase = (np.arange((years + 1) * year) / year + rng.random()) % 1
                noise = np.convolve(rng.normal(0, 0.01, len(phase) + 3), np.ones(4), "valid")
                peak = 0.4 * (phase > 1 - weeks / 52)
                stock = np.rint(LEVEL * (1 + noise + season * np.sin(2 * np.pi * phase) + peak))
                yield stock[:-year], stock[-year:]


def score(method, cases):
    short, extra, loss = [], [], []
    for past, coming in cases:
        capacity = method(past, len(coming))
        over = coming - capacity
        short.append((over > 0).mean())
        extra.append(capacity / max(np.quantile(coming, 0.95, method="inverted_cdf"), 1) - 1)
        loss.append(np.maximum(0.95 * over, -0.05 * over).mean() / LEVEL)
    plans_over = [np.mean(np.array(short) > limit) for limit in (0.05, 0.1)]
    return Score(np.mean(short), np.median(extra), np.mean(loss), *plans_over)


def overflows(past, coming, spare):
    """In `spare` more than the peak: as it came, by the look-ahead, and by last year with its growth."""
    year = len(coming)
    last, growth = past[-year:], 1.025 ** (np.arange(1, year + 1) / year)
    room = (1 + spare) * np.quantile(last, 0.95, method="inverted_cdf")
    ahead = forecast_stock(past, year, year, False)
    by_quarter = [
        growth[steps].mean() * ahead.in_periods(steps + 1).overflow(room / growth[steps].mean())
        for steps in np.array_split(np.arange(year), 4)
    ]
    planned = np.maximum(last * growth[:, None] - room, 0)
    return np.maximum(coming - room, 0).mean(), np.mean(by_quarter), planned.mean()


if __name__ == "__main__":
    cases = list(trials(Path(sys.argv[1])))
    for name, method in METHODS.items():
        result = score(method, cases)
        print(
            f"| {name} | {result.short:.1%} | {result.extra_space:.1%} | {result.loss:.2%} "
            f"| {result.plans_over_limit:.0%} | {result.plans_over_twice:.0%} |"
        )
    for spare in (0, 0.05, 0.15):
        means = np.mean([overflows(*case, spare) for case in cases], axis=0)
        print(f"| {spare:.0%} | {' | '.join(f'{mean:.0f}' for mean in means)} |")
    peaks = score(METHODS["StorCap, given the periods a year"], yearly_peaks())
    print(
        f"Made-up peaks: short {peaks.short:.1%}, extra {peaks.extra_space:.1%}, loss {peaks.loss:.2%}"
    )
