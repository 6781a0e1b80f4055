"""What the benchmarks in Calc share: a running Calc, a template, and an edit of a cost."""

import functools
import itertools
import shutil
import tempfile
from pathlib import Path

from tests.conftest import ROOT
from tests.hosts.calc.office import running_calc, uno_python

# A new cost each time, so that no solve is kept from the edit before.
COSTS = itertools.count(181.0)


def in_calc(benchmark):
    """The benchmark gets a Calc of its own."""

    @functools.wraps(benchmark)
    def rows():
        office_python = uno_python()
        if office_python is None:
            print("Calc was not measured: it needs LibreOffice 25.2 or later.")
            return
        with (
            tempfile.TemporaryDirectory() as name,
            running_calc(Path(name), office_python) as calc,
        ):
            yield from benchmark(calc)

    return rows


def open_template(calc, kind):
    calc.open(shutil.copy(ROOT / f"workbooks/{kind}.xlsm", calc.home))


def edit_a_cost(calc):
    calc.write("lease_cost", [[next(COSTS)]])
    assert calc.shown("Answer!A4").startswith("OK")


def receive_the_cells(calc):
    """A formula that is sent what the template's is, and does nothing with it."""
    calc.enter("Results!A5", '=STORCAP_CHECK("none";all_data;all_settings)')
    assert "is no StorCap function" in calc.shown("Results!A5")
    calc.clear("Results!A5")
