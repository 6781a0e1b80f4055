"""An edit of a cost in history.xlsm with 50,000 rows, which must not read the data again."""

import datetime as dt
import itertools
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from storcap_xl.study import study_of
from storcap_xl.study.sections.base import Depth
from tests.benchmarks.measure import Row, best_times, milliseconds
from tests.conftest import ROOT
from tests.hosts.calc.office import running_calc, uno_python
from tests.templates.planner import Planner


def movements():
    """Two years of 200 items, of which each receipt goes out again in its turn."""
    random, rows = np.random.default_rng(8), []
    for number in range(25_000):
        item, pallets = f"SKU{random.integers(200)}", float(random.integers(1, 9))
        came = number * 730 // 25_000
        went = min(came + int(random.integers(1, 40)), 730)
        rows += [(came, item, "Receipt", pallets), (went, item, "Issue", pallets)]
    start = dt.date(2024, 1, 1)
    dated = [[str(start + dt.timedelta(day)), *rest] for day, *rest in sorted(rows)]
    return [["Date", "Item", "Type", "Pallets"], *dated]


def a_cost_edit_with_a_long_history():
    office_python = uno_python()
    if office_python is None:
        print("Calc was not measured: it needs LibreOffice 25.2 or later.")
        return
    rows, costs = movements(), itertools.count(181.0)
    planner = Planner("history", own_cost=60, lease_cost=180, cost_period="year")
    planner.fill("History", rows)
    read = planner.study()

    def solve():
        """From the data as it was read to all that the workbook shows."""
        study = study_of(read.data, replace(read.settings, lease_cost=next(costs)))
        shown = [section for section in study.sections if section.depth < Depth.LIST]
        return study.warnings, [(list(s.sentences()), s.tables(), s.charts()) for s in shown]

    with (
        tempfile.TemporaryDirectory() as name,
        running_calc(Path(name, "calc"), office_python) as calc,
    ):
        calc.open(shutil.copy(ROOT / "workbooks/history.xlsm", name))
        calc.adapter("fill", "History", rows)
        calc.write("own_cost", [[60]])

        def edit():
            calc.write("lease_cost", [[next(costs)]])
            assert calc.shown("Answer!A4").startswith("OK")

        def transfer():
            calc.enter("Results!A5", '=STORCAP_CHECK("none";all_data;all_settings)')
            assert "is no StorCap function" in calc.shown("Results!A5")
            calc.clear("Results!A5")

        edit()
        (ours, transferred, solved), _ = best_times(edit, transfer, solve, repeats=12)
    times = [ours, transferred + solved]
    work, beside = (
        "An edit of a cost in Calc, 50,000 movements",
        "receiving the cells, plus the solve",
    )
    yield Row(work, beside, ours / times[1], "× the time", 1.2, detail=milliseconds(times))


if __name__ == "__main__":
    print(*a_cost_edit_with_a_long_history(), sep="\n")
