"""Imports and commands as whole processes, and a recalculation in Calc."""

import csv
import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.measure import Row, best_times, milliseconds, python

COSTS = ("--own-cost", "1", "--lease-cost", "2", "--shortage", "0.05", "--json")
EMPTY_AT_THE_END = ("--known-stock", "0")  # as `write_movements` leaves the warehouse
PANDAS = """
import sys, numpy as np, pandas as pd
moves = pd.read_csv(sys.argv[1], parse_dates=["date"])
stock = moves.pivot_table(index="date", columns="item", values="pallets", aggfunc="sum", fill_value=0)
totals = stock.asfreq("D", fill_value=0).cumsum().sum(axis=1)
print(np.quantile(totals, 0.95, method="inverted_cdf"))
"""


def write_movements(path, rows, items, quoting=csv.QUOTE_MINIMAL, described=False, numbered=False):
    """730 days on which each receipt is issued again within a month or two."""
    rng = np.random.default_rng(4)
    day, item, size = (
        rng.integers(0, 730, rows // 2),
        rng.integers(0, items, rows // 2),
        rng.integers(1, 20, rows // 2),
    )
    days = np.append(day, np.minimum(day + rng.geometric(1 / 20, len(day)), 729))
    moves = pd.DataFrame(
        {
            "date": np.datetime64("2024-01-01") + days,
            "item": np.array([f"SKU{n:05}" for n in range(items)])[np.tile(item, 2)],
            "pallets": np.append(size, -size),
        }
    )
    if described:
        moves["description"] = 'Pipe, 12" long, type ' + moves["item"].str[3:]
    if numbered:
        moves["document"] = 4_900_000_000 + np.arange(len(moves))
    if numbered == "as text":
        moves["document"] = "WH/OUT/" + moves["document"].astype(str).str[3:]
    moves.sort_values("date", kind="stable").to_csv(path, index=False, quoting=quoting)
    return path


def write_items(path, rows):
    high = np.random.default_rng(5).lognormal(1.5, 1, rows).round(2) + 0.01
    pd.DataFrame({"item": [f"SKU{n}" for n in range(rows)], "max (pallets)": high}).to_csv(
        path, index=False
    )
    return path


def imports():
    # xlwings imports pandas and matplotlib wherever they are installed, which would flatter the ratio.
    without_extras = "import sys; sys.modules.update(pandas=None, matplotlib=None); import "
    times, _ = best_times(
        lambda: python("-c", without_extras + "storcap_xl.udfs"),
        lambda: python("-c", without_extras + "numpy, scipy.special, xlwings"),
        repeats=15,
    )
    yield Row(
        "`import storcap_xl.udfs`",
        "numpy, `scipy.special`, xlwings",
        times[0] / times[1],
        "× the time",
        1.3,
        detail=milliseconds(times),
    )


def a_million_movements():
    forms = {
        "no quotes": {},
        "every field quoted": {"quoting": csv.QUOTE_ALL},
        "descriptions that hold commas and quotes": {"described": True},
        "a new document number in every row": {"numbered": True},
        "a new reference such as WH/OUT/0000012 in every row": {"numbered": "as text"},
    }
    for form, options in forms.items():
        with tempfile.TemporaryDirectory() as folder:
            path = write_movements(Path(folder, "moves.csv"), 1_000_000, 5000, **options)
            history = ("-m", "storcap_xl", "history", path, *COSTS)
            commands, targets = {form: (*history, *EMPTY_AT_THE_END)}, [1.5]
            if "numbered" in options:
                mapping = Path(folder, "mapping.csv")
                python("-m", "storcap_xl", "read", path, "--save-mapping", mapping)
                commands["the same, with a mapping"] = (*history, "--mapping", mapping)
                targets.append(1.2)
            sides = [*commands.values(), ("-c", PANDAS, path)]
            runs = [[python(*command) for command in sides] for _ in range(7)]
        *best, theirs = (min(side, key=lambda run: run.seconds) for side in zip(*runs, strict=True))
        for name, ours, target in zip(commands, best, targets, strict=True):
            assert json.loads(ours.out)["policies"]["RAN"]["capacity"] == float(theirs.out)
            work = f"`storcap history`, 1,000,000 movements, {name}"
            detail = milliseconds([ours.seconds, theirs.seconds])
            ratio = ours.seconds / theirs.seconds
            yield Row(work, "a pandas script", ratio, "× the processor time", target, detail=detail)
        yield Row(
            f"`storcap history`, 1,000,000 movements, {form}", "", best[0].megabytes, "MB", 1000
        )


def ten_times_the_data():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {
            ("size", "100,000 items"): [
                write_items(folder / f"i{n}.csv", n) for n in (100_000, 10_000)
            ],
            ("history", "1,000,000 rows, 5,000 items"): [
                write_movements(folder / f"m{n}.csv", n, n // 200) for n in (1_000_000, 100_000)
            ],
        }
        for (command, size), paths in files.items():
            known = EMPTY_AT_THE_END if command == "history" else ()
            report = ("--report", folder / "report.xlsx", *known)
            tasks = [
                lambda p=path, c=command, r=report: python("-m", "storcap_xl", c, p, *COSTS, *r)
                for path in paths
            ]
            times, (large, small) = best_times(*tasks, repeats=2)
            work = f"`storcap {command} --report`, {size}"
            yield Row(
                work,
                "a tenth of that",
                times[0] / times[1],
                "× the time",
                12,
                detail=milliseconds(times),
            )
            memory = f"{large.megabytes:.0f} and {small.megabytes:.0f} MB"
            yield Row(
                work,
                "a tenth of that",
                large.megabytes / small.megabytes,
                "× the memory",
                12,
                detail=memory,
            )
