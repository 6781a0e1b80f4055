"""The opening stock that movements start from."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.header import find_header
from storcap_xl.inputs.history.ledger import Ledger, read_quantities
from storcap_xl.inputs.roles import missing_role, simplified
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Floats


def read_opening(ledger: Ledger, grid: Grid) -> Floats:
    """Each item's stock before the first movement. `--column` applies where the header is there."""
    try:
        headers = {
            simplified(text_of(cell)) for cell in grid.row(find_header(grid, ledger.settings))
        }
        roles = ("item", "stock", "quantity", "units_per_pallet", "class")
        named = tuple(
            pair
            for pair in ledger.settings.columns
            if pair[0] in roles and simplified(pair[1]) in headers
        )
        table = Table(grid, roles, replace(ledger.settings, columns=named))
        column = table.columns.get("stock", table.columns.get("quantity"))
        if column is None:
            raise missing_role(table.headers, "stock", "the opening stock", ledger.settings)
        if "item" not in table.columns:
            raise InputError(
                "no column gives the item. Give it the same header as in the movements"
            )
        values, sizes = read_quantities(table, [column])
        table.fault_cells(np.isnan(values[:, 0]), column)
        moving = set(ledger.items)
        sound, items = ledger.enter(table, sizes)
    except InputError as error:
        raise InputError(f"its opening stock in {grid.name}: {error}") from None
    opened = set(items.tolist())
    _check_spelling(moving, {name for name, number in ledger.items.items() if number in opened})
    return np.asarray(np.bincount(items, values[sound, 0], len(ledger.items)), np.float64)


def _check_spelling(moving: set[str], opened: set[str]) -> None:
    """A spreadsheet that dropped the leading zeros in one file would split each item in two."""
    unopened = {name.lstrip("0").casefold(): name for name in moving - opened}
    for name in sorted(opened - moving):
        if twin := unopened.get(name.lstrip("0").casefold()):
            raise InputError(
                f"the opening stock has item '{name}' and the movements have '{twin}'. "
                "Spell the codes alike in both files"
            )
