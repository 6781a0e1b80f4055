"""One edit of items.xlsm with 5,000 items, against a call that only receives its cells plus the solve.

Under Wine: `.ci/windows -m tests.benchmarks.edits`.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl

from storcap_xl import samples
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.loading import template_reading, template_settings
from storcap_xl.inputs.saved_workbook import read_template
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.study import study_reading
from tests.benchmarks.in_calc import COSTS, edit_a_cost, in_calc, open_template, receive_the_cells
from tests.benchmarks.measure import Row, best_times, milliseconds
from tests.conftest import ROOT

TEMPLATE = ROOT / "workbooks/items.xlsm"
DEMAND = np.random.default_rng(6).lognormal(6, 1.5, 5000).round().tolist()
ITEMS = [[f"SKU{n}", demand, 30.0, 2.0, 10.0, 50.0, ""] for n, demand in enumerate(DEMAND)]
CASES = {"": {}, " and a rack": samples.BUILDING_SETTINGS}


def cells(**changes):
    """What the one formula sends: the layout, the data and the settings."""
    book = openpyxl.load_workbook(TEMPLATE, data_only=True)
    labelled = {
        SETTINGS[key].label: value for key, value in (samples.ITEM_SETTINGS | changes).items()
    }
    settings = [[label, labelled.get(label, value)] for label, value, *_ in book["Settings"].values]
    data = [list(next(book["Items"].values)), *([*row, "", ""] for row in ITEMS)]
    return [[row[0]] for row in list(book["Workings"].values)[11:]], data, settings


def compared(work, edit, receive, options):
    _, data, settings = cells(**options)

    def solve():
        template = read_template(Grid.of(settings))
        given = template_settings(template, {}, ())
        reading = template_reading(template, given, Grid.of(data), {}, ())
        return study_reading(reading, given).as_dict()

    (ours, received, solved), _ = best_times(edit, receive, solve, repeats=4)
    beside = "receiving the cells, plus the solve"
    times = [ours, received + solved]
    return Row(work, beside, ours / times[1], "× the time", 1.5, detail=milliseconds(times))


@in_calc
def an_edit_in_calc(calc):
    open_template(calc, "items")
    calc.write("Items!A2:G5001", ITEMS)
    calc.write("own_cost", [[60]])
    edit, receive = partial(edit_a_cost, calc), partial(receive_the_cells, calc)
    edit_times = []
    for case, options in CASES.items():
        for key, value in options.items():
            calc.write(key, [[value]])
        yield compared(f"An edit in Calc, 5,000 items{case}", edit, receive, options)
        edit_times.append(best_times(edit, repeats=6)[0][0])  # Calc's worker keeps its memory
    yield with_and_without_a_rack(
        "An edit of a cost in Calc, 5,000 items and a rack", edit_times[::-1]
    )
    calc.write("shortage", [["none"]])
    with_a_rack = best_times(edit, repeats=6)[0][0]
    for key in samples.BUILDING_SETTINGS:
        calc.clear(key)
    times = [with_a_rack, best_times(edit, repeats=6)[0][0]]
    yield with_and_without_a_rack("The same with no shortage limit", times)


def with_and_without_a_rack(work, times):
    return Row(work, "no rack", times[0] / times[1], "× the time", 6, detail=milliseconds(times))


def an_edit_over_com():
    from storcap_xl.hosts.excel.addin import build_addin
    from storcap_xl.hosts.stamp import Stamp
    from tests.windows.excel import WindowsExcel

    addin = Path(tempfile.mkdtemp(), "storcap.xlam")
    addin.write_bytes(build_addin(Stamp.here()))
    with WindowsExcel(TEMPLATE, addin) as excel:
        for case, options in CASES.items():
            layout, data, settings = cells(**options)

            def edit(layout=layout, data=data, settings=settings):
                next(row for row in settings if row[0] == "Lease cost")[1] = next(COSTS)
                assert excel.call("STORCAP_STUDY", layout, data, settings)[0][0].startswith("OK")

            def receive(data=data, settings=settings):
                assert "is no StorCap" in excel.call("STORCAP_CHECK", "none", data, settings)

            yield compared(f"An edit over COM, 5,000 items{case}", edit, receive, options)


if __name__ == "__main__":
    rows = list(an_edit_over_com())
    print(*rows, sep="\n")
    sys.exit(not all(row.met for row in rows))
