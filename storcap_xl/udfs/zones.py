"""The cell function for zones that cannot share space."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import clean, is_missing, text_of
from storcap_xl.inputs.ranges import Range
from storcap_xl.results.table import Value
from storcap_xl.solver.items.policies import size_random
from storcap_xl.solver.plan import any_zone_short
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import read_model, read_shortage, read_swing


def _rows_by_zone(zones: Range, items: Bounds, places: int) -> dict[str, list[int]]:
    cells = [clean(row[0]) for row in zones.as_column().rows]
    if len(cells) < len(items) or (len(cells) != places and any(cells[len(items) :])):
        raise InputError(
            f"zones has {len(cells)} labels for {places} rows. Select the same rows in both"
        )
    spellings: dict[str, str] = {}
    rows: dict[str, list[int]] = {}
    for row in items.stocked.tolist():
        if is_missing(cells[row]):
            raise InputError(f"zones row {row + 1}: the item has no zone. Give it one")
        name = text_of(cells[row])
        rows.setdefault(spellings.setdefault(name.casefold(), name), []).append(row)
    limits.check_count(len(rows), limits.ZONES, "zones", "Check the labels")
    return rows


@cell_function(
    [[0, 100], [0, 80], [0, 120], [0, 90], [0, 60]],
    [["frozen"], ["frozen"], ["ambient"], ["ambient"], ["chilled"]],
    1,
    2,
    0.05,
    required=5,
    table=True,
    help={
        "zones": "Each item's zone, row for row with bounds.",
        "lambda1": "The cost of owning one position for one period: one cell, or one for each row.",
        "lambda2": "The cost of leasing one for that period: one cell, or one for each row.",
    },
)
def STORCAP_ZONES(
    bounds: Range,
    zones: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    model: Range,
    swing: Range,
) -> list[list[Value]]:
    """A table of capacity, risk and cost for zones that cannot share space, and for all of them.

    Each zone is sized to `alpha0` on its own, under random storage. The last row's risk is that any
    zone is short, if they run short independently. The rows of one zone must have the same costs.
    """
    items, plans = bounds.bounds(), {}
    costs = np.array([cost.per_row(len(items), "bounds") for cost in (lambda1, lambda2)])
    for name, own_rows in _rows_by_zone(zones, items, len(bounds.rows)).items():
        own, lease = costs[:, own_rows[0]].tolist()
        if (costs[:, own_rows] != costs[:, own_rows[:1]]).any():
            raise InputError(
                f"the zone {name} needs one lambda1 and one lambda2. Give its rows the same costs"
            )
        stock = Bounds(items.low[own_rows], items.high[own_rows])
        terms = Terms(own, lease, read_shortage(alpha0))
        plans[name] = size_random(
            stock, terms, read_model(model), read_swing(swing, terms.shortage)
        )
    rows: list[list[Value]] = [
        [name, plan.capacity, plan.shortage_probability, plan.cost] for name, plan in plans.items()
    ]
    capacity, cost = sum(p.capacity for p in plans.values()), sum(p.cost for p in plans.values())
    risk = any_zone_short(plan.shortage_probability for plan in plans.values())
    return [
        ["Zone", "Capacity", "Shortage probability", "Total cost"],
        *rows,
        ["All zones", capacity, risk, cost],
    ]
