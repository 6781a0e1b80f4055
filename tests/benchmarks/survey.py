"""Every command, button and cell function, on a small and a large warehouse.

`python -m tests.benchmarks.survey [WORD…]` prints the table, or its rows that have one of the words.
It has no targets: it is for finding what is slow.
"""

import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import typer

from storcap_xl import cli, macros, samples, write_report
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.solver.memory import forget_solves
from storcap_xl.udfs import FUNCTIONS, last_reading
from tests.benchmarks.decisions import BUILD
from tests.benchmarks.measure import python
from tests.benchmarks.waits import COSTS, RACK, storcap
from tests.hosts.calc.office import private_environment
from tests.templates.planner import Planner

SIZES = {"small": (40, 40), "large": (20_000, 2000)}  # the items of a list, and of a history
WEEKS = 156
DECISION = {"own_cost": 25, "lease_cost": 180, "cost_period": "year", "growth": 0.06, **BUILD}
PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1])"


class Warehouse:
    """A few items hold most of the stock. Each has its own season, and is at times sold out."""

    def __init__(self, folder, listed, counted):
        random = np.random.default_rng(listed)
        most = (random.pareto(1.5, listed) * 4 + 0.3).clip(max=900).round(1)
        self.items = pd.DataFrame(
            {
                "Item": [f"A-{number}" for number in range(listed)],
                "Min (pallets)": (most * random.uniform(0, 0.3, listed)).round(1),
                "Max (pallets)": most,
                "Demand (pallets)": (most * random.gamma(2, 5, listed)).round(1),
                "Pallet height (m)": random.uniform(0.6, 1.8, listed).round(2),
            }
        )
        angles = 2 * np.pi * np.arange(WEEKS)[:, None] / 52 + random.normal(0, 1, listed)
        self.seasons = 1 + 0.4 * np.sin(angles)
        levels = most * self.seasons * random.uniform(-0.1, 0.8, (WEEKS, listed))
        dates = pd.date_range("2023-01-02", periods=WEEKS, freq="7D").strftime("%Y-%m-%d")
        self.stock = pd.DataFrame(
            levels[:, :counted].clip(0).round(1), dates.rename("Date"), self.items["Item"][:counted]
        )
        self.zones = random.choice(["ambient", "chilled", "frozen"], (listed, 1))
        self.cartons = random.integers(5, 25, (listed, 4))
        counts = self.stock.stack().reset_index(name="Stock (pallets)")
        self.folder, self.tables = folder, {"items": self.items, "history": counts}
        self.files = {kind: folder / f"{kind}.csv" for kind in self.tables}
        for kind, table in self.tables.items():
            table.to_csv(self.files[kind], index=False)

    def cells(self, kind):
        return [list(self.tables[kind]), *self.tables[kind].to_numpy().tolist()]

    def planner(self, kind):
        """With a decision, since only that can be signed."""
        peaks = self.items["Max (pallets)"] if kind == "items" else self.stock.max()
        existing = round(0.7 * peaks.sum())
        planner = Planner(kind, existing=existing, **DECISION)
        planner.fill(DATA_SHEETS[kind], self.cells(kind))
        planner.saved_in = str(self.folder)
        return planner

    def signed(self, kind):
        path = self.folder / f"signed {kind}.xlsx"
        if not path.exists():
            write_report(self.planner(kind).study(), path)
        return path

    def arguments(self, function):
        """The function's example, with this warehouse in the place of its own."""
        items = self.items
        demand, bounds = items[["Demand (pallets)"]], items[["Min (pallets)", "Max (pallets)"]]
        existing = round(bounds.to_numpy().sum() / 2)
        ours = {
            "bounds": bounds,
            "moves": demand,
            "demand": demand,
            "stock": self.stock,
            "zones": self.zones,
            "cartons": self.cartons,
            "heights": items[["Pallet height (m)"]],
            "data": self.cells("items"),
            "n": len(items),
            "existing": existing,
            "capacity": existing,
            "positions": existing,
            "aisles": existing // 2000 + 1,
            "periods": 52,
            "periods_a_year": 52,
        } | {
            "STORCAP_LEVERS": {"stock": bounds},
            "STORCAP_MONTHS": {"demand": demand.to_numpy() / 12 * self.seasons[:48:4].T},
        }.get(function.name, {})
        # Cells that a host sends are nested lists.
        return [
            np.asarray(ours[argument.name], object).tolist() if argument.name in ours else example
            for argument, example in zip(function.arguments, function.example, strict=False)
        ]


def seconds_of(task):
    forget_solves()
    last_reading._readings.clear()
    start = time.process_time()
    task()
    return time.process_time() - start


def commands(warehouse):
    """Whole processes. Each is beside one in which pandas reads the same file, or the item list."""
    out, files = warehouse.folder / "out", warehouse.files
    sizing = {
        "": (),
        " --report": ("--report", out / "report.xlsx"),
        ", with a crane rack": RACK,
        ", to extend or lease": ("--existing", "200", "--growth", "0.05", "--build-cost", "400"),
        " --systems": ("--systems", samples.SYSTEMS, "--floor-cost", "60"),
    }
    lines = {}
    for kind, command in (("items", "size"), ("history", "history")):
        for case, more in sizing.items():
            money = ("--interest", "0.08", "--life", "15", "--shortage", "0.05", *COSTS)
            lines[command + case] = kind, (command, files[kind], *money, *more)
        lines[f"read, {kind}"] = kind, ("read", files[kind])
        lines[f"new {kind} --from"] = kind, ("new", kind, out / "new.xlsm", "--from", files[kind])
    lines["demo"] = "items", ("demo", "--out", out)
    named = {arguments[0] for _, arguments in lines.values()}
    for name in typer.main.get_command(cli.app).commands:
        if name not in named:
            lines[name] = "items", (name,)

    def run(arguments):
        out.mkdir(exist_ok=True)
        for path in out.iterdir():
            path.unlink()
        if arguments[0] in ("doctor", "uninstall"):
            storcap("install")
        return storcap(*arguments).seconds

    for name, (kind, arguments) in lines.items():
        yield f"`storcap {name}`", partial(run, arguments), partial(_pandas, files[kind])


def _pandas(path):
    return python("-c", PANDAS, path).seconds


def buttons(warehouse):
    """On a workbook in memory. Each is beside the workbook's own formula, from nothing."""

    def press(kind, key):
        planner = Planner(kind) if key == "open" else warehouse.planner(kind)
        planner.files = [str(warehouse.signed(kind) if key == "signed" else warehouse.files[kind])]
        return seconds_of(partial(_press, key, planner))

    def formula(kind):
        return seconds_of(warehouse.planner(kind).shown)

    for kind in DATA_SHEETS:
        for key, command in macros.COMMANDS.items():
            yield (
                f"{command.label}, in {kind}.xlsm",
                partial(press, kind, key),
                partial(formula, kind),
            )


def _press(key, planner):
    said = macros.press(key, planner)
    assert not said, said


def functions(warehouse):
    """Each is beside STORCAP_SIZE on the item list."""

    def timed(function):
        return partial(seconds_of, partial(function.evaluate, *warehouse.arguments(function)))

    size = timed(FUNCTIONS["STORCAP_SIZE"])
    for name, function in FUNCTIONS.items():
        yield f"`{name}`", timed(function), size


def measured(task, yardstick):
    """The best of three, or of as many as fit in a few seconds."""
    ours = [task()]
    while len(ours) < 3 and sum(ours) < 3:
        ours.append(task())
    return f"{1000 * min(ours):,.0f} ms, {min(ours) / min(yardstick(), yardstick()):.3g} ×"


def main(folder, words):
    warehouses = []
    for size, counts in SIZES.items():
        (folder / size).mkdir()
        warehouses.append(Warehouse(folder / size, *counts))
    print("| Work | Small | Large |\n|---|---|---|")
    for works in (commands, buttons, functions):
        for (name, *small), (_, *large) in zip(*map(works, warehouses), strict=True):
            if not words or any(word in name for word in words):
                print(f"| {name} | {measured(*small)} | {measured(*large)} |", flush=True)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        mock.patch.dict(os.environ, private_environment(Path(name, "private"))),
        mock.patch("webbrowser.open"),
    ):
        main(Path(name), sys.argv[1:])
