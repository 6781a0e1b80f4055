"""Which way each movement goes: by its sheet, its column, its places, its type or its sign."""

from dataclasses import dataclass, replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.roles import DATA, MOVE_ROLES, OTHER_MOVE_ROLES
from storcap_xl.solver.arrays import Flags, Floats, Ints

ALL_ROWS = "All rows"
_BY_PLACE = ["To outside", "Between places on one side", "From outside"]


@dataclass(frozen=True)
class Moved:
    changes: Floats  # in stock, for each row
    by_sign: Flags  # the rows for which nothing but a sign says which way they go
    types: Ints  # among `type_names`
    type_names: list[str]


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


def net(figures: Floats) -> Floats:
    """One column as it is; of two, what came in less what went out."""
    if figures.shape[1] == 2:
        return figures[:, 0] - as_amounts(figures[:, 1])
    return figures[:, 0]


def moved(sheet: Sheet, figures: Floats, needs_types: bool = True) -> Moved:
    """`figures` are those under `move_columns`. With `needs_types`, a blank type is a fault."""
    found = _apart_from_types(sheet, figures)
    if "direction" not in sheet.columns:
        return found
    column = sheet.columns["direction"]
    names, meanings, index = sheet.values_meaning("type", [column])
    types, changes, by_sign = index[:, 0], found.changes.copy(), found.by_sign.copy()
    for number, means in enumerate(meanings):
        if means == "signed":
            continue
        rows = types == number
        if means == "ignore":
            changes[rows], by_sign[rows] = 0, False
        elif not found.by_sign.all():  # the way is settled already
            continue
        elif means:
            amounts = as_amounts(changes[rows])
            changes[rows], by_sign[rows] = amounts if means == "in" else -amounts, False
        elif needs_types:
            sheet.fault_cells(rows, column)
    return Moved(changes, by_sign, types.astype(np.int64), [name or "No type" for name in names])


def with_others(sheet: Sheet, found: Moved, figures: Floats) -> Moved:
    """Add the `figures` under `other_in`, with their signs, and take off those under `other_out`."""
    changes = found.changes.copy()
    for column, own in zip(sheet.having(*OTHER_MOVE_ROLES), figures.T, strict=True):
        changes += own if sheet.meanings[column].role == "other_in" else -as_amounts(own)
    if "direction" in sheet.columns:
        _, meanings, index = sheet.values_meaning("type", [sheet.columns["direction"]])
        changes[np.array([means == "ignore" for means in meanings])[index[:, 0]]] = 0
    return replace(found, changes=changes)


def _apart_from_types(sheet: Sheet, figures: Floats) -> Moved:
    table, quantities = sheet.table, net(figures)
    one_type = np.zeros(len(sheet), dtype=np.int64)
    settled = Moved(quantities, np.zeros(len(sheet), dtype=bool), one_type, [ALL_ROWS])
    if table.use != DATA:
        amounts = quantities if figures.shape[1] == 2 else as_amounts(quantities)
        is_out = table.use == "out" and figures.shape[1] == 1
        return replace(
            settled, changes=-amounts if is_out else amounts, type_names=[table.names[0]]
        )
    if figures.shape[1] == 2:
        return settled
    if "out" in sheet.columns:
        return replace(settled, changes=-as_amounts(quantities))
    if sheet.columns.keys() & {"from", "to"}:
        ways = _ways_by_place(sheet)
        return replace(settled, changes=quantities * ways, types=ways + 1, type_names=_BY_PLACE)
    return replace(settled, by_sign=np.ones(len(sheet), dtype=bool))


def _ways_by_place(sheet: Sheet) -> Ints:
    """1 where a row reaches our places from outside, −1 where it leaves them, and else 0."""
    columns = [sheet.required("from"), sheet.required("to")]
    _, meanings, index = sheet.values_meaning("place", columns)
    is_ours = np.array([means == "ours" for means in meanings], dtype=np.int64)[index]
    return is_ours[:, 1] - is_ours[:, 0]
