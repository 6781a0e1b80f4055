"""A decision and scenarios, each from the file to the JSON."""

import tempfile
from pathlib import Path

import numpy as np

from storcap_xl import study_items
from tests.benchmarks.measure import Row, best_times, milliseconds

SETTINGS = {"own_cost": 20, "lease_cost": 180, "shortage": 0.05, "swing": 0.1, "cover": 21}
BUILD = {"build_cost": 400, "project_cost": 250_000, "build_time": 12, "interest": 0.08, "life": 20}
SCENARIOS = """Scenario,Demand change,Days of cover,Common swing,Lease cost,Shortage probability
a,0.2,,,,
b,-0.2,,,,
c,0.5,,,,
d,,14,,,
e,,28,,,
f,,,0.05,,
g,,,0.15,,
h,,,,300,
i,,,,,0.01
j,0.2,14,,,
"""


def _five_thousand_items(folder):
    demands = np.random.default_rng(6).lognormal(1.5, 1, 5000).round(2) + 0.01
    path = Path(folder, "items.csv")
    path.write_text(
        "Item,Demand a month (pallets)\n" + "".join(f"i{n},{d}\n" for n, d in enumerate(demands))
    )
    return path


def a_decision():
    with tempfile.TemporaryDirectory() as folder:
        path, growing = _five_thousand_items(folder), SETTINGS | {"growth": 0.06, "years": 10}
        times, (decided, plain) = best_times(
            lambda: study_items(path, existing=38_000, **BUILD, **growing).as_dict(),
            lambda: study_items(path, **growing).as_dict(),
            repeats=5,
        )
    assert decided["decision"]["recommended"] == "extend twice"
    assert decided["new_building"] == plain["answer"]
    work, beside = "A ten-year decision, 5,000 items", "the same without `--existing`"
    yield Row(work, beside, times[0] / times[1], "× the time", 3, detail=milliseconds(times))


def ten_scenarios():
    with tempfile.TemporaryDirectory() as folder:
        path, table = _five_thousand_items(folder), Path(folder, "scenarios.csv")
        table.write_text(SCENARIOS)
        times, (compared, _) = best_times(
            lambda: study_items(path, scenarios=table, **SETTINGS).as_dict(),
            lambda: study_items(path, **SETTINGS).as_dict(),
            repeats=5,
        )
    assert len({one["answer"]["cost"] for one in compared["scenarios"]}) == 10
    work, beside = "Ten scenarios, 5,000 items", "one study"
    yield Row(work, beside, times[0] / times[1], "× the time", 8, detail=milliseconds(times))
