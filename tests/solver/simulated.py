"""Made-up weekly stock of known kinds, and the look-ahead's record on it.

`python -m tests.solver.simulated` prints the table in udf_docs/developers/record.md.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import signal

from storcap_xl import History, Terms, backtest


@dataclass(frozen=True)
class Kind:
    stock: Callable
    weeks: int = 104
    foreseeable: bool = True  # from the weeks that a backtest is sized on
    runs: int = 12  # in a test


def lingering(rng, weeks, persistence, sd):
    steps = rng.normal(0, sd * np.sqrt(1 - persistence**2), len(weeks) + 100)
    return signal.lfilter([1], [1, -persistence], steps)[100:]


def season(rng, weeks):
    return 150 * np.sin(2 * np.pi * (weeks / 52 + rng.random())) + lingering(rng, weeks, 0.3, 30)


KINDS = {
    "Flat": Kind(lambda rng, t: lingering(rng, t, 0, 50)),
    "Flat, 20 weeks only": Kind(lambda rng, t: lingering(rng, t, 0.3, 50), 20),
    "Flat, with long swings": Kind(lambda rng, t: lingering(rng, t, 0.85, 60)),
    "Rising": Kind(lambda rng, t: 4 * t + lingering(rng, t, 0.5, 40)),
    "Falling": Kind(lambda rng, t: 400 - 4 * t + lingering(rng, t, 0.5, 40)),
    "Seasonal": Kind(season),
    # Its record is within the sampling error of 12 runs from the limit that it is tested against.
    "Seasonal and rising": Kind(lambda rng, t: 3 * t + season(rng, t), runs=50),
    "Wandering": Kind(lambda rng, t: rng.normal(0, 15, len(t)).cumsum()),
    "Seasonal, one year only": Kind(season, 52, foreseeable=False),
    "Rising ever faster": Kind(
        lambda rng, t: 0.08 * t**2 + lingering(rng, t, 0.5, 30), foreseeable=False
    ),
    "A sudden lasting jump": Kind(
        lambda rng, t: 250 * (t > rng.integers(45, 95)) + lingering(rng, t, 0.5, 30),
        foreseeable=False,
    ),
}


def record(kind, runs, seed):
    rng, weeks = np.random.default_rng(seed), np.arange(KINDS[kind].weeks)
    tests = [
        backtest(
            History(1000 + KINDS[kind].stock(rng, weeks)), Terms(1, 2, 0.05), periods_a_year=52
        )
        for _ in range(runs)
    ]
    return {
        "past short": np.mean([test.short_share("past") for test in tests]),
        "ahead short": np.mean([test.short_share("ahead") for test in tests]),
        "ahead extra": np.median([test.extra_space("ahead") for test in tests]),
        "runs over 7.5%": np.mean([test.short_share("ahead") > 0.075 for test in tests]),
    }


if __name__ == "__main__":
    for name in KINDS:
        print(
            f"| {name} | "
            + " | ".join(f"{share:.1%}" for share in record(name, 100, 2026).values())
            + " |"
        )
