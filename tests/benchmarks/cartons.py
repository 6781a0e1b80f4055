"""Pallet sizes that are worked out from cartons, against the same sizes given."""

import tempfile
from pathlib import Path

import numpy as np

from storcap_xl import study_items
from storcap_xl.udfs import STORCAP_PALLET
from tests.benchmarks.measure import Row, best_times, milliseconds

COSTS = {"own_cost": 1, "lease_cost": 4, "shortage": 0.05}
STACK = {"pallet": "euro", "stack_height": 1.5, "stack_weight": 1000}


def five_thousand_cartons():
    """From the file to the JSON."""
    rng = np.random.default_rng(6)
    sides = np.unique(rng.integers(100, 601, (6000, 2)), axis=0)
    sides = np.column_stack([rng.permutation(sides)[:5000], rng.integers(100, 401, 5000)])
    weights = (sides.prod(axis=1) * rng.uniform(1e-7, 8e-7, 5000)).round(2)
    loads = STORCAP_PALLET(np.column_stack([sides / 1000, weights]), *STACK.values())
    items = list(
        enumerate(zip(rng.integers(50, 2000, 100_000), np.arange(100_000) % 5000, strict=True))
    )
    cartons = [
        ",".join(map(str, [*size, weight])) for size, weight in zip(sides, weights, strict=True)
    ]
    with tempfile.TemporaryDirectory() as folder:
        stacked, given = Path(folder, "cartons.csv"), Path(folder, "given.csv")
        stacked.write_text(
            "Item,Max (cases),Case length (mm),Case width (mm),Case height (mm),Case weight (kg)\n"
            + "".join(f"SKU{n},{most},{cartons[carton]}\n" for n, (most, carton) in items)
        )
        given.write_text(
            "Item,Max (cases),Cases per pallet\n"
            + "".join(f"SKU{n},{most},{loads[carton][2]}\n" for n, (most, carton) in items)
        )
        times, results = best_times(
            lambda: study_items(stacked, **COSTS, **STACK).as_dict(),
            lambda: study_items(given, **COSTS).as_dict(),
            repeats=7,
        )
    assert results[0]["answer"] == results[1]["answer"]
    yield Row(
        "A study of 100,000 items with 5,000 different cartons",
        "the same with pallet sizes given",
        times[0] / times[1],
        "× the time",
        2,
        detail=milliseconds(times),
    )
