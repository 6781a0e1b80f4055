"""Histories as a cross table: an item a row and a period a column, or the other way round."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell, listed, shortened, shown, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.history.ledger import Ledger, StockHistory, read_quantities
from storcap_xl.inputs.history.periods import Periods, read_periods
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import missing_role, role_of, simplified
from storcap_xl.inputs.skipped import Skipped, settle
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.totals import total_likeness
from storcap_xl.solver.history import check_history_size

_ROLES = ("item", "units_per_pallet", "class")
_PLACES = {"site", "warehouse", "location", "plant", "depot", "bin", "lot", "batch", "store"}
_COUNTERS = {"year", "quarter", "weekday", "weekno", "weeknumber", "no", "nr", "row", "index"}


def read_periods_down(table: Table, date_column: int) -> StockHistory:
    """Turn the sheet, so that one reader serves both ways round."""
    grid, settings = table.grid, table.settings
    codes = grid.codes.copy()
    codes[: table.header_row] = 0
    asides = [
        c
        for c, header in enumerate(table.headers)
        if c != date_column and _is_aside(table, c, header)
    ]
    codes[:, asides] = 0
    dates = codes[table.rows, date_column]
    repeats = len(set(dates[dates > 0].tolist())) < np.count_nonzero(dates) * 0.8
    if repeats and not any(simplified(table.headers[column]) in _PLACES for column in asides):
        raise missing_role(table.headers, "item", "the item, though dates repeat", settings)
    warnings = list(grid.warnings)
    if names := [f"'{shortened(table.headers[c])}'" for c in asides if table.headers[c]]:
        warnings.append(f"Not read as items: the columns {listed(names)}.")
    turned = replace(grid, codes=codes, warnings=tuple(warnings)).turned()
    named = tuple(pair for pair in settings.columns if pair[0] in _ROLES[1:])
    across = Table(turned, _ROLES[1:], replace(settings, columns=named), date_column)
    across.columns["item"] = table.header_row
    return read_items_down(across, table.headers[date_column])


def _is_aside(table: Table, column: int, header: str) -> bool:
    """A column such as the week's number, the site or a comment."""
    if role_of(header)[0] == "date" or simplified(header) in _PLACES | _COUNTERS:
        return True
    cells = [cell for cell in table.distinct(column)[0] if cell is not None]
    words = [cell for cell in cells if isinstance(cell, str) and not any(map(str.isdigit, cell))]
    # An item that was never stocked may still have a description, but only one.
    return (
        len(words) == len(cells) > 0
        and bool(read_numbers(words).unreadable.all())
        and (~table.blank(column)).sum() > 1
    )


def read_items_down(table: Table, hint: str = "") -> StockHistory:
    cells = table.grid.row(table.header_row)
    taken = set(table.columns.values())
    periods = read_periods(
        [None if c in taken else cell for c, cell in enumerate(cells)], table.settings, hint
    )
    columns = np.flatnonzero(~np.isnan(periods.keys)).tolist()
    if not columns:
        raise missing_role(table.headers, "date", "the date", table.settings)
    ledger = Ledger(table.settings)
    ledger.skipped += _unread_columns(table, cells, columns, taken)
    ledger.warnings += settle(ledger.skipped, "period", table.settings)
    columns = _filled_columns(table, periods, columns)
    keys, rows = np.unique(periods.keys[columns], return_inverse=True)
    if len(keys) < len(columns) and not table.grid.transposed:
        twice = periods.label(keys[np.bincount(rows).argmax()])
        raise InputError(f"two columns are for {twice}. Give each period one column, with its year")
    check_history_size(len(keys), len(table))
    values, sizes = read_quantities(table, columns)
    sound, items = ledger.enter(table, sizes)
    units = ledger.summed(
        len(keys),
        np.tile(rows, len(items)),
        np.repeat(items, len(rows)),
        np.nan_to_num(values[sound]).ravel(),
    )
    return ledger.finish(
        units, periods.at(keys), table.grid.name, "A blank cell was read as no stock."
    )


def _across(grid: Grid, column: int) -> str:
    return grid.turned().line(column)


def _unread_columns(
    table: Table, cells: list[Cell], periods: list[int], taken: set[int]
) -> list[Skipped]:
    """Descriptions come before the periods. Among or after them, a column may be a mistyped date."""
    faults, totals, others = [], [], []
    for column in sorted(set(range(len(cells))) - set(periods) - taken):
        cell, place = cells[column], _across(table.grid, column)
        dated = isinstance(cell, str) and cell[0].isdigit()
        if table.blank(column).all() or (column < periods[0] and not dated):
            continue
        if total_likeness(cell, set()):
            totals.append(f"{place} ({shortened(text_of(cell))})")
        elif isinstance(cell, str) and not any(map(str.isdigit, cell)):
            others.append(f"{place} ({shortened(cell)})")
        else:
            faults.append(
                Skipped(
                    place, "", f"its date is {shown(cell)}, which is not a date like the others"
                )
            )
    for found, verdict in ((totals, "Not counted, as totals"), (others, "Not read as periods")):
        if found:
            table.warnings.append(f"{verdict}: {listed(found)}.")
    return faults


def _filled_columns(table: Table, periods: Periods, columns: list[int]) -> list[int]:
    """A period with nothing in it is missing data, not an empty warehouse."""
    filled = table.grid.codes[:, columns][table.rows].max(axis=0) > 0
    if not filled.any():
        raise InputError("no period has any figures. Fill in the stock")
    if not filled.all():
        empty = [periods.label(key) for key in periods.keys[columns][~filled]]
        table.warnings.append(f"Left out as missing data, being wholly blank: {listed(empty)}.")
    return np.array(columns)[filled].tolist()
