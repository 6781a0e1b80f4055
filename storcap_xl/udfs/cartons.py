"""The cell function that stacks cartons on a pallet."""

import numpy as np

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.ranges import Range
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import Flags, Floats, as_amounts, check_positive
from storcap_xl.udfs.declaration import cell_function

_HELP = {
    "cartons": "A row for each carton: its length, width and height, and perhaps its weight.",
    "pallet": "euro, uk or us, with all lengths in metres; or two cells with the pallet's length and "
    "width, in the unit of the cartons.",
    "stack_height": "How high the cartons may stand, without the pallet, in the unit of the cartons.",
    "stack_weight": "What the cartons on a pallet may weigh, in the unit of their weight.",
}
_HEADERS: list[Value] = ["Ti", "Hi", "Cartons per pallet"]


def _pallet(pallet: Range) -> tuple[float, float]:
    from storcap_xl.solver.cartons.stack import pallet_named

    if pallet.single:
        return pallet_named(pallet.text(), pallet.name)
    sides = pallet.shares()
    if len(sides) != 2 or not sides.all():
        raise InputError("pallet must be a name such as euro, or two cells: a length and a width")
    as_amounts(sides, pallet.name)
    return float(sides[0]), float(sides[1])


def _refuse(rows: Flags, why: str) -> None:
    if rows.any():
        raise OutOfRangeError(f"cartons row {rows.argmax() + 1}: {why}")


def _measures(cartons: Range, needs_weight: bool) -> tuple[Floats, Flags, int | None]:
    """Four columns, the rows that have a carton, and the header's row."""
    if cartons.width not in ((4,) if needs_weight else (3, 4)):
        weight = "and weight" if needs_weight else "and perhaps weight"
        raise InputError(f"cartons must have the columns length, width, height {weight}")
    block = cartons.block()
    values = block.values[: block.filled_rows]
    as_amounts(np.nan_to_num(values), cartons.name)
    filled = (~np.isnan(values)).sum(axis=1) > 0
    if not filled.any():
        raise InputError("cartons is blank. Give a row for each carton")
    needed = values[:, : 4 if needs_weight else 3]
    _refuse(filled & ~(needed > 0).all(axis=1), "a figure is blank or 0. Fill it in")
    return np.column_stack([values, np.full(len(values), np.nan)])[:, :4], filled, block.header_row


@cell_function(
    [[12, 10, 8, 30], [16, 12, 10, 18]], [[48, 40]], 54.4, 2200, required=3, table=True, help=_HELP
)
def STORCAP_PALLET(
    cartons: Range, pallet: Range, stack_height: Range, stack_weight: Range
) -> list[list[Value]]:
    """Ti (cartons in a layer), Hi (layers) and the cartons on a pallet, in a row for each carton.

    Cartons stand upright and do not overhang. The result has a header row only if `cartons` has
    one, so that it lines up with them. The example is in inches and pounds.
    See [the method](../developers/methods.md#cartons).
    """
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.cartons.stack import ti_of, within_the_limits

    sides, height, weight = _pallet(pallet), stack_height.number(), stack_weight.optional_number()
    check_positive(height, stack_height.name)
    if weight is not None:
        check_positive(weight, stack_weight.name)
    values, filled, header_row = _measures(cartons, needs_weight=weight is not None)
    is_tiny = values[:, :3].min(axis=1) < max(sides) / 1000
    _refuse(is_tiny, "the carton is far too small for the pallet. Give both in one unit")
    ti, hi = np.full((2, len(values)), np.nan)
    lengths, widths, heights, weights = values[filled].T
    ti[filled] = ti_of(lengths, widths, sides)
    size = f"{sides[0]:g} by {sides[1]:g}"
    _refuse(ti == 0, f"the carton does not fit on a pallet of {size}. Give both in one unit")
    ti[filled], hi[filled] = within_the_limits(ti[filled], heights, weights, height, weight)
    _refuse(ti == 0, "one carton is over the stack weight. Give both in one unit")
    _refuse(hi == 0, "the carton is over the stack height. Give both in one unit")
    rows: list[list[Value]] = [
        [int(t), int(h), int(t * h)] if is_filled else ["", "", ""]
        for t, h, is_filled in zip(ti.tolist(), hi.tolist(), filled, strict=True)
    ]
    if header_row is not None:
        rows[header_row] = _HEADERS
    return rows
