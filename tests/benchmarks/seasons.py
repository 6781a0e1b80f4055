"""What a common swing and a forecast by month add to a solve."""

import numpy as np

from storcap_xl import Bounds, Terms, size_random
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.total_stock import TotalStock
from tests.benchmarks.measure import Row, best_times, milliseconds

TERMS = Terms(1, 4, 0.05)
MODELS = ("pallets", "exact", "normal")


def seasonal_highs():
    """5,000 items by 12 months, each item with a season of its own around a common summer."""
    rng = np.random.default_rng(4)
    months_from_peak = np.arange(12)[:, None] - rng.normal(6, 2, 5000)
    return rng.lognormal(1.5, 1, 5000) * (1 + 0.5 * np.cos(months_from_peak * np.pi / 6))


def common_swing():
    high = seasonal_highs()[0]
    for model in MODELS:
        times, (swung, plain) = best_times(
            lambda model=model: size_random(Bounds(0, high), TERMS, model, 0.1).capacity,
            lambda model=model: size_random(Bounds(0, high), TERMS, model).capacity,
            repeats=15,
            in_a_row=3,
        )
        assert 1.1 * plain < swung < 1.2 * plain
        yield Row(
            f"RAN with a swing, `{model}`, 5,000 items",
            "no swing",
            times[0] / times[1],
            "× the time",
            2,
            detail=milliseconds(times),
        )


def twelve_months():
    highs = seasonal_highs()

    def size(months, model):
        return TotalStock([Bounds(0, high) for high in months], model, swing=0).size(TERMS).capacity

    for model in MODELS:
        times, (year, fullest) = best_times(
            lambda model=model: size(highs, model),
            lambda model=model: size(highs[6:7], model),
            repeats=9,
            in_a_row=2,
        )
        assert 0.95 * fullest < year < fullest
        yield Row(
            f"RAN, `{model}`, 12 months of 5,000 items",
            "one month",
            times[0] / times[1],
            "× the time",
            15,
            detail=milliseconds(times),
        )


def every_policy_by_month():
    months = [Bounds(0, high) for high in seasonal_highs()]
    times, (year, _) = best_times(
        lambda: compare_months(months, TERMS, 3, "pallets", swing=0),
        lambda: compare_months(months[6:7], TERMS, 3, "pallets", swing=0),
        repeats=3,
    )
    assert all(year[name].shortage_probability <= 0.05 for name in ("RAN", "CN", "FULL"))
    yield Row(
        "All four policies, `pallets`, 12 months of 5,000 items",
        "one month",
        times[0] / times[1],
        "× the time",
        detail=milliseconds(times),
    )
