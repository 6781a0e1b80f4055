"""An edit of a cost in history.xlsm with 50,000 rows, which must not read the data again."""

import datetime as dt
from dataclasses import replace
from functools import partial

import numpy as np

from storcap_xl.inputs.own_sheets.advice import KNOWN_STOCK_CELL
from storcap_xl.study import study_of
from storcap_xl.study.sections.base import Depth
from tests.benchmarks.in_calc import COSTS, edit_a_cost, in_calc, open_template, receive_the_cells
from tests.benchmarks.measure import Row, best_times, milliseconds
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


@in_calc
def a_cost_edit_with_a_long_history(calc):
    rows = movements()
    planner = Planner("history", own_cost=60, lease_cost=180, cost_period="year")
    planner.fill("History", rows)
    planner.type_known_stock("0")
    read = planner.study()

    def solve():
        """From the data as it was read to all that the workbook shows."""
        study = study_of(read.data, replace(read.settings, lease_cost=next(COSTS)))
        shown = [section for section in study.sections if section.depth < Depth.LIST]
        return study.warnings, [(list(s.sentences()), s.tables(), s.charts()) for s in shown]

    open_template(calc, "history")
    calc.adapter("fill", "History", rows)
    calc.write(f"Mapping!{KNOWN_STOCK_CELL}", [["0"]])
    calc.write("own_cost", [[60]])
    edit, transfer = partial(edit_a_cost, calc), partial(receive_the_cells, calc)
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
