"""Storage systems, against one solve of the same items."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from storcap_xl import Bounds, Terms, samples, size_random, study_items
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.systems import read_systems
from storcap_xl.solver.building.lanes import item_lanes
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.systems import compare_systems
from tests.benchmarks.measure import Row, best_times, milliseconds


def six_systems():
    sheets = open_sheets(samples.FOLDER / "systems.csv")
    systems = [
        replace(system, lane_depth=None)
        for system in read_systems(sheets.grid(sheets.sheet_names[0]))
    ]
    rng = np.random.default_rng(4)
    yield _against_one_solve(systems, rng.lognormal(1.5, 1, 5000), "mostly small")
    # Large items fill deep lanes, so few depths can be passed over.
    yield _against_one_solve(systems, rng.uniform(1, 500, 5000), "large")


def _against_one_solve(systems, high, kind):
    def compare():
        lanes = item_lanes([Bounds(0, high)], swing=0)
        return compare_systems(systems, Finance(60, 0.08, 15), lanes, 150, 0.05, throughput=200)

    times, (comparison, capacity) = best_times(
        compare,
        lambda: size_random(Bounds(0, high), Terms(1, 1, 0.05), "pallets").capacity,
        repeats=5,
    )
    assert len(comparison.plans) == 6
    assert all(plan.positions >= capacity for plan in comparison.plans)
    return Row(
        f"Six systems of free depth, 5,000 {kind} items",
        "one RAN solve, `pallets`",
        times[0] / times[1],
        "× the time",
        40,
        detail=milliseconds(times),
    )


def twenty_zones():
    """From the file to the JSON."""
    highs = np.random.default_rng(5).lognormal(1.5, 1, 5000).round(2) + 0.01
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "items.csv")
        rows = (f"SKU{n},site {n % 20},{high}\n" for n, high in enumerate(highs))
        path.write_text("item,area,max pallets\n" + "".join(rows))

        def size(role):
            costs = {"own_cost": 1, "lease_cost": 4, "shortage": 0.05}
            return study_items(path, columns={role: "area"}, **costs).as_dict()

        times, (zoned, _) = best_times(lambda: size("zone"), lambda: size("unused"), repeats=7)
    assert len(zoned["zones"]) == 20
    work = "A study of 5,000 items in 20 zones"
    yield Row(
        work, "the same in one", times[0] / times[1], "× the time", 3, detail=milliseconds(times)
    )
