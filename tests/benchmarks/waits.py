"""The commands that keep a planner waiting longest, each beside a plain `storcap history`."""

import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.measure import Row, milliseconds, python
from tests.conftest import ROOT

COSTS = ("--own-cost", "60", "--lease-cost", "180", "--json")
RACK = (
    *("--opening-width", "1", "--opening-height", "1.8", "--opening-depth", "1.3"),
    *("--clear-height", "18", "--aisle-width", "1.6", "--speed-along", "2.5", "--speed-up", "0.8"),
)
PLAIN = ("history", ROOT / "workbooks/history.csv", *COSTS, "--shortage", "0.05")
EIGHT_ITEMS = Path(__file__).with_name("eight_items.csv")
IN_PALLETS = ("--units-per-pallet", "1")
# Python answers Ctrl+C when it answers any signal, so this finds the longest that one has to wait.
WITH_SIGNALS = """
import atexit, signal, time
from storcap_xl.__main__ import run
answered = [time.process_time()]
signal.signal(signal.SIGALRM, lambda *_: answered.append(time.process_time()))
signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
atexit.register(lambda: print(max(b - a for a, b in zip(answered, answered[1:]))))
atexit.register(signal.setitimer, signal.ITIMER_REAL, 0)
run()
"""
# The same cells, with no format, no macros and no study.
XLSXWRITER = """
import sys, pandas as pd, xlsxwriter
with xlsxwriter.Workbook(sys.argv[2], {"in_memory": True}) as book:
    sheet = book.add_worksheet()
    for row, cells in enumerate(pd.read_csv(sys.argv[1]).to_numpy().tolist()):
        sheet.write_row(row, 0, cells)
"""


def storcap(*arguments):
    return python("-m", "storcap_xl", *arguments)


def beside(work, ours, other, theirs, target, repeats=5):
    runs = [(ours().seconds, storcap(*theirs).seconds) for _ in range(repeats)]
    times = [min(side) for side in zip(*runs, strict=True)]
    ratio, detail = times[0] / times[1], milliseconds(times)
    return Row(work, other, ratio, "× the processor time", target, detail=detail)


def a_rack_for_eight_items():
    def run():
        done = storcap("history", EIGHT_ITEMS, *IN_PALLETS, *COSTS, "--shortage", "0.3", *RACK)
        assert json.loads(done.out)["answer"]["positions"] == 380
        return done

    work = "`storcap history`, 8 items, a crane rack and a 30% limit"
    yield beside(work, run, "a plain `storcap history`", PLAIN, 4)


def long_history(folder, items):
    """Its stock, and the command that sizes it."""
    rng, path = np.random.default_rng(0), Path(folder, "long.csv")
    stock = rng.integers(0, rng.integers(20, 400, items), (19_990, items))
    days = pd.date_range("1972-01-01", periods=len(stock), name="Date (stock in pallets)")
    pd.DataFrame(stock, days).add_prefix("Item ").to_csv(path)
    return stock, ("history", path, *IN_PALLETS, *COSTS, "--shortage", "0.3")


def a_rack_for_the_longest_history():
    with tempfile.TemporaryDirectory() as folder:
        _, history = long_history(folder, 30)
        work = "`storcap history`, 19,990 days of 30 items, a crane rack and a 30% limit"
        yield beside(work, lambda: storcap(*history, *RACK), "no rack", history, 4, 2)


def the_longest_history():
    with tempfile.TemporaryDirectory() as folder:
        stock, history = long_history(folder, 100)

        def run():
            done = storcap(*history)
            policies = json.loads(done.out)["policies"]
            assert policies["RAN"]["capacity"] == np.sort(stock.sum(axis=1))[-1 - 5997]
            assert policies["CN"]["shortage_probability"] <= 0.3
            return done

        work = "`storcap history`, 19,990 days of 100 items and a 30% limit"
        yield beside(work, run, "the same in one class", (*history, "--classes", "1"), 1.5, 2)
        wait = float(python("-c", WITH_SIGNALS, *history, *RACK).out.splitlines()[-1])
    plain = min(storcap(*PLAIN).seconds for _ in range(3))
    yield Row(
        "The longest wait for Ctrl+C in that, with a crane rack",
        "a plain `storcap history`",
        wait / plain,
        "× the processor time",
        1,
        detail=milliseconds([wait, plain]),
    )


def a_new_quick_workbook():
    def run():
        with tempfile.TemporaryDirectory() as folder:
            return storcap("new", "quick", Path(folder, "quick.xlsx"))

    yield beside("`storcap new quick`", run, "a plain `storcap history`", PLAIN, 1.5)


def a_new_workbook_from_an_export():
    rng, items, weeks = np.random.default_rng(1), 4000, 156
    stock = rng.lognormal(4, 1.2, items) * rng.random((weeks, items))
    counts = {
        "Date": np.repeat(pd.date_range("2023-01-02", periods=weeks, freq="7D"), items),
        "Item": np.tile([f"SKU{n:05}" for n in range(items)], weeks),
        "Description": np.tile([f"Thing number {n}" for n in range(items)], weeks),
        "Stock (units)": stock.round().astype(int).ravel(),
        "Units per pallet": np.tile(rng.integers(10, 100, items), weeks),
    }
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder, "counts.csv")
        pd.DataFrame(counts).to_csv(export, index=False)
        ours = storcap("new", "history", Path(folder, "ours.xlsm"), "--from", export)
        theirs = python("-c", XLSXWRITER, export, Path(folder, "theirs.xlsx"))
    work, other = "`storcap new history --from`, 624,000 rows", "XlsxWriter on the bare cells"
    detail = milliseconds([ours.seconds, theirs.seconds])
    yield Row(
        work, other, ours.seconds / theirs.seconds, "× the processor time", 0.82, detail=detail
    )
    detail = f"{ours.megabytes:,.0f} and {theirs.megabytes:,.0f} MB"
    yield Row(work, other, ours.megabytes / theirs.megabytes, "× the memory", 1.18, detail=detail)
