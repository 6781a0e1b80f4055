"""What trying every lever adds to a study of 5,000 items, and to an edit of a cost."""

import datetime as dt
import tempfile
import timeit
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

from storcap_xl import study_history, study_items
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.study.sections import contents
from storcap_xl.study.sections.before_you_build import BestLever
from tests.benchmarks.decisions import BUILD
from tests.benchmarks.in_calc import COSTS, edit_a_cost, in_calc, open_template
from tests.benchmarks.measure import Row, best_times, milliseconds
from tests.study.made_up import write
from tests.templates.planner import Planner

ITEMS = 5000
PRICES = {"own_cost": 20, "lease_cost": 180, "shortage": 0.05}
NAMES = [f"i{n}" for n in range(ITEMS)]
HEIGHTS = np.random.default_rng(5).uniform(0.6, 2, ITEMS).round(2).tolist()
MASTER = [["Item", "Pallet height (m)"], *map(list, zip(NAMES, HEIGHTS, strict=True))]


def a_list():
    most = (np.random.default_rng(6).lognormal(0.5, 1.5, ITEMS).round(2) + 0.01).tolist()
    rows = [
        [name, 0.0, high, round(high * (1 + n % 9), 2)]
        for n, (name, high) in enumerate(zip(NAMES, most, strict=True))
    ]
    return [["Item", "Min pallets", "Max pallets", "Demand (pallets)"], *rows]


def a_history(counts):
    """Over two years. Every twentieth item stops moving halfway."""
    random = np.random.default_rng(7)
    levels = (random.lognormal(0.5, 1.3, ITEMS) * random.random((counts, ITEMS))).round(2)
    levels[counts // 2 :, ::20] = levels[counts // 2, ::20]
    dates = [str(dt.date(2024, 1, 3) + dt.timedelta(728 // counts * n)) for n in range(counts)]
    rows = [
        [date, name, level]
        for date, row in zip(dates, levels.tolist(), strict=True)
        for name, level in zip(NAMES, row, strict=True)
    ]
    return [["Date", "Item", "Stock (pallets)"], *rows]


def cases(positions):
    """Too few positions bring in sending out, the months gained and the capital put off."""
    return {
        "": {},
        ", too few positions": {"existing": positions * 9 // 10, "growth": 0.04, **BUILD},
    }


def without_levers(task):
    new = (BestLever, *contents.BEFORE_BUILDING)
    sections = [kind for kind in contents.OF_ONE_ZONE if kind not in new]

    def run():
        with mock.patch.object(contents, "OF_ONE_ZONE", sections):
            return task()

    return run


def levers_in_a_study():
    with tempfile.TemporaryDirectory() as folder:
        master = write(Path(folder, "master.csv"), MASTER[0], MASTER[1:])
        for kind, study, (header, *rows) in (
            ("a list", study_items, a_list()),
            ("a history", study_history, a_history(104)),
        ):
            given = {
                "path": write(Path(folder, "stock.csv"), header, rows),
                "items": master,
                **PRICES,
            }
            for case, more in cases(study(**given).positions).items():

                def run(study=study, options=given | more):
                    return study(**options).as_dict()

                times, (found, _) = best_times(run, without_levers(run), repeats=5)
                assert len(found["levers"]) == 3 + (kind == "a history") + bool(more)
                work, ratio = f"All levers, 5,000 items as {kind}{case}", times[0] / times[1]
                yield Row(work, "no levers", ratio, "× the time", 2, detail=milliseconds(times))


@in_calc
def levers_in_an_edit(calc):
    """Calc's edit, against that less the time that the levers take in its one formula."""
    for kind, rows in (("items", a_list()), ("history", a_history(8))):
        open_template(calc, kind)
        yield from _edits(calc, Planner(kind, **PRICES), rows)


def _edits(calc, planner, rows):
    for sheet, cells in ((DATA_SHEETS[planner.kind], rows), ("Item master", MASTER)):
        planner.fill(sheet, cells)
        calc.adapter("fill", sheet, cells)

    def formula():
        planner.set(lease_cost=next(COSTS))
        assert planner.text("state").startswith("OK")

    for case, more in cases(planner.study().positions).items():
        planner.set(**more)
        for key, value in (PRICES | more).items():
            calc.write(key, [[value]])
        edit, ours, bare = (
            min(timeit.repeat(task, number=1, repeat=12))
            for task in (partial(edit_a_cost, calc), formula, without_levers(formula))
        )
        times = [edit, edit - (ours - bare)]
        work = f"An edit of a cost in Calc, 5,000 items in {planner.kind}.xlsm{case}"
        yield Row(work, "no levers", edit / times[1], "× the time", 1.2, detail=milliseconds(times))
