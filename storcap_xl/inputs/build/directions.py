"""Which way each movement goes: by its sheet, its column, its places, its type or its sign."""

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.ledger import one_type
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.roles import COUNT, DATA, MOVE_ROLES, OTHER_MOVE_ROLES
from storcap_xl.solver.arrays import Floats, Ints

ALL_ROWS = "All rows"
_BY_PLACE = ["To outside", "Between places on one side", "From outside"]


def move_columns(sheet: Sheet) -> list[int]:
    """The one column that gives what moved, or those for in and for out. There may be none."""
    roles = [role for role in MOVE_ROLES if role in sheet.columns]
    if "quantity" in roles and len(roles) > 1:
        raise InputError(
            f"the mapping has columns for both quantity and {roles[1]}. Make one of them unused"
        )
    return [sheet.columns[role] for role in roles]


def goes_both_ways(quantities: Floats) -> bool:
    """Whether more than the odd reversal is negative."""
    return bool(-quantities[quantities < 0].sum() > 0.1 * quantities[quantities > 0].sum())


def as_amounts(quantities: Floats) -> Floats:
    """Some systems sign what goes out, and some do not. The rarer sign marks a reversal."""
    return -quantities if quantities.sum() < 0 else quantities


def moved(sheet: Sheet, figures: Floats, others: Floats, needs_types: bool = True) -> pd.DataFrame:
    """Each row's `type` and signed `quantity`, whether that `is_count`, and if it goes `by_sign` alone.

    `figures` are those under `move_columns`, and `others` those under other_in and other_out.
    With `needs_types`, a row is faulted if only its type could give its way, and that is blank.
    """
    changes, by_sign, types = _apart_from_types(sheet, figures)
    for column, own in zip(sheet.having(*OTHER_MOVE_ROLES), others.T, strict=False):
        changes = changes + (own if sheet.meanings[column].role == "other_in" else -as_amounts(own))
    frame = {"quantity": changes, "type": types, "is_count": False, "by_sign": by_sign}
    if figures.shape[1] == 2:
        frame["passing"] = np.maximum(np.minimum(figures[:, 0], as_amounts(figures[:, 1])), 0)
    rows = pd.DataFrame(frame, copy=False)
    if "direction" not in sheet.columns:
        return rows
    column = sheet.columns["direction"]
    names, meanings, index = sheet.values_meaning("type", [column])
    codes, changes = index[:, 0], changes.copy()
    for code, means in enumerate(meanings):
        if means == "ignore":
            changes[codes == code] = 0
        elif by_sign and means in ("in", "out"):
            written = figures[codes == code, 0]
            changes[codes == code] += as_amounts(written) * (1 if means == "in" else -1) - written
        elif by_sign and not means and needs_types:
            sheet.fault_cells(codes == code, column)
    return rows.assign(
        quantity=changes,
        type=pd.Categorical([name or "No type" for name in names]).take(codes),
        is_count=np.isin(meanings, [COUNT])[codes],
        by_sign=by_sign & np.isin(meanings, ["signed", ""])[codes],
    )


def _apart_from_types(sheet: Sheet, figures: Floats) -> tuple[Floats, bool, pd.Categorical]:
    """The changes, whether nothing but their signs has given their way, and what to call them."""
    table, quantities = sheet.table, figures[:, 0]
    types = one_type(ALL_ROWS if table.use == DATA else table.names[0], len(sheet))
    if figures.shape[1] == 2:
        return quantities - as_amounts(figures[:, 1]), False, types
    if table.use == "in":
        return as_amounts(quantities), False, types
    if table.use == "out" or "out" in sheet.columns:
        return -as_amounts(quantities), False, types
    if sheet.columns.keys() & {"from", "to"}:
        ways = _ways_by_place(sheet)
        return quantities * ways, False, pd.Categorical(_BY_PLACE).take(ways + 1)
    return quantities, True, types


def _ways_by_place(sheet: Sheet) -> Ints:
    """1 where a row reaches our places from outside, −1 where it leaves them, and else 0."""
    columns = [sheet.required("from"), sheet.required("to")]
    _, meanings, index = sheet.values_meaning("place", columns)
    is_ours = np.array([means == "ours" for means in meanings], dtype=np.int64)[index]
    return is_ours[:, 1] - is_ours[:, 0]
