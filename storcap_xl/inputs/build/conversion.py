"""From a row's figures to base units, and from those to pallets."""

import numpy as np

from storcap_xl import limits
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.roles import CASES, PALLETS, PIECES, QUANTITY_ROLES, UNITS
from storcap_xl.solver.arrays import Flags, Floats

TINY = 1 / limits.LARGEST_NUMBER  # a size below it is no size


def row_units(sheet: Sheet) -> tuple[list[str], list[str], np.typing.NDArray[np.int32]]:
    """The values of the unit column, what each means, and each row's among them."""
    if "unit" not in sheet.columns:
        return [""], [""], np.zeros(len(sheet), dtype=np.int32)
    names, meanings, index = sheet.values_meaning("unit", [sheet.columns["unit"]])
    return names, meanings, index[:, 0]


def in_pallets(sheet: Sheet, column: int) -> Flags:
    """The rows whose figure in this column is in pallets, by the column's unit or by their own."""
    stated = sheet.measure(column).count
    if stated or "unit" not in sheet.columns:
        return np.full(len(sheet), stated == PALLETS)
    _, meanings, index = row_units(sheet)
    return np.array([means == PALLETS for means in meanings])[index]


def in_base_units(sheet: Sheet, column: int, figures: Floats) -> Floats:
    """A column's figures, with each pack counted as the units in it. Pallets stay pallets."""
    if "unit" not in sheet.columns or sheet.measure(column).count == PALLETS:
        return figures
    _, meanings, index = row_units(sheet)
    factors = [1.0 if means in ("", PALLETS, CASES) else float(means) for means in meanings]
    figures = figures * np.array(factors)[index]
    if CASES in meanings:
        in_cases = np.array([means == CASES for means in meanings])[index]
        case_column = sheet.required("units_per_case")
        case_sizes = sheet.glance(case_column)
        sheet.fault_cells(in_cases & ~(case_sizes > TINY), case_column, ", but is needed")
        figures = np.where(in_cases, figures * case_sizes, figures)
    return figures


def counted_in(sheet: Sheet) -> set[str]:
    """What a table's quantities count. An empty text stands for those that do not say."""
    return {sheet.measure(column).count for column in sheet.having(*QUANTITY_ROLES)}


def size_columns(sheet: Sheet) -> list[int]:
    """The column of pallet sizes and, beside it, that of case sizes."""
    if "units_per_pallet" not in sheet.columns:
        return []
    if sheet.measure(sheet.columns["units_per_pallet"]).count == UNITS:  # so cases do not count
        return [sheet.columns["units_per_pallet"]]
    roles = [role for role in ("units_per_pallet", "units_per_case") if role in sheet.columns]
    return [sheet.columns[role] for role in roles]


def pallet_sizes(sheet: Sheet, figures: Floats, main: Sheet) -> Floats:
    """How many of what `main` counts go on a pallet, for each row. NaN where it does not say.

    `figures` are those in the sheet's `size_columns`.
    """
    if not figures.shape[1]:
        return np.broadcast_to(np.nan, len(sheet))
    on_a_pallet = sheet.measure(sheet.columns["units_per_pallet"]).count
    counted = counted_in(main)
    if figures.shape[1] == 2:
        per_pallet, per_case = figures[:, 0], np.where(figures[:, 1] > TINY, figures[:, 1], np.nan)
        if CASES not in counted and on_a_pallet in ("", CASES):
            return per_pallet * per_case
        if CASES in counted and on_a_pallet == PIECES:
            return per_pallet / per_case
    elif on_a_pallet and {on_a_pallet, *counted} >= {CASES, PIECES}:
        size = sheet.table.title(sheet.columns["units_per_pallet"])
        sheet.warnings.append(
            f"The quantities were divided by {size}, though one counts cases and the other pieces. "
            "If they are not the same thing, add a column 'units per case'."
        )
    return figures[:, 0]
