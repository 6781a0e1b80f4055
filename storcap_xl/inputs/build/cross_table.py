"""A cross table: an item a row and a period a column, or the other way round."""

from dataclasses import replace

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.counts import refuse_counts
from storcap_xl.inputs.build.dating import (
    calendar_year,
    date_cells,
    date_column,
    date_hint,
    year_in,
)
from storcap_xl.inputs.build.history import build_history
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.period_columns import patterns, period_columns
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import Cell, listed, quoted, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grid import Codes, Grid
from storcap_xl.inputs.mapping import OTHERS, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import column_named
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import CROSS_TABLE, DESCRIPTIONS, UNUSED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.history.past import check_history_size

_ITEMS_DOWN = "Each row is an item and each column a period. A blank cell was read as no stock."
_PERIODS_DOWN = "Each row is a period and each column an item. A blank cell was read as no stock."


def has_periods_down(sheet: Sheet) -> bool:
    return bool(sheet.having("date", "month"))


def under_the_star(sheet: Sheet) -> list[int]:
    """A cross table's columns that the mapping does not name, if it has a pattern for its stock."""
    has_star = sheet.mapping.kind in (CROSS_TABLE, "") and patterns(sheet, "stock")
    return [c for c in range(len(sheet.table.headers)) if has_star and c not in sheet.meanings]


def turned(sheet: Sheet) -> Table:
    """A table with its periods down the side, turned so that one builder serves both ways round."""
    corner, table = date_column(sheet), sheet.table
    items = sheet.having("stock") + under_the_star(sheet)
    cells, index = date_cells(sheet)
    grid = table.grid.with_column(corner, table.rows, cells, index)
    codes = np.zeros_like(grid.codes)
    kept = np.ix_(np.append(table.header_row, table.rows), np.array([corner, *items]))
    codes[kept] = grid.codes[kept]
    if isinstance(grid, Stack):
        _merge_descriptions(grid, codes, table.rows, cells, index)
    grid = replace(grid, codes=codes).turned()
    is_item = grid.codes.max(axis=1) > 0
    is_item[corner] = False
    if not is_item.any():
        raise InputError("no column is left for an item. Give each item's stock a column")
    return replace(table, grid=grid, header_row=corner, rows=np.flatnonzero(is_item), upright=table)


def _merge_descriptions(
    grid: Grid, codes: Codes, rows: Ints, labels: list[Cell], index: Codes
) -> None:
    """Each of several exports has its own row such as Cases per pallet. Those that agree are one."""
    for place, label in enumerate(labels):
        if isinstance(label, str) and not meanings(label):
            first, *others = rows[index == place].tolist()
            for other in others:
                _, (own, its) = grid.distinct(codes[[first, other]])
                if ((own == its) | (codes[first] == 0) | (codes[other] == 0)).all():
                    codes[first], codes[other] = np.maximum(codes[first], codes[other]), 0


def check_one_description(table: Table, columns: list[int]) -> None:
    """In a `turned` table, rows with one label must not give an item two values."""
    assert table.upright is not None
    for row in range(len(table)) if len(columns) > 1 else ():
        cells = {text_of(table.cell(row, column)): column for column in columns}
        cells.pop("", None)
        if len(cells) > 1:
            item = quoted(text_of(table.cell(row, table.upright.header_row)))
            first, second, *_ = (
                f"{quoted(text)} in {table.address(row, c)}" for text, c in cells.items()
            )
            raise InputError(
                f"{quoted(table.headers[columns[0]])} of {item} is {first}, but {second}. An item has "
                "one value for its whole history, so put the one that holds today in both"
            )


def turned_sheet(table: Table, mapping: Mapping, settings: Settings) -> Sheet:
    """A `turned` table under the mapping, whose descriptions are rows as the user sees them."""
    assert table.upright is not None
    upright = Sheet(table.upright, mapping, settings)
    roles = {}
    for row in mapping.about("column", table):
        if row.role in DESCRIPTIONS:
            check_one_description(table, table.columns_called(row.name))
            if (column := column_named(row, table)) is not None:
                roles[column] = row
    role = "year" if _stock_row(upright).measure.is_by_year else "item"
    roles[table.upright.header_row] = MappingRow("column", OTHERS, role)
    return Sheet(table, mapping, settings, roles)


def _stock_row(upright: Sheet) -> MappingRow:
    named = [upright.meanings[column] for column in upright.having("stock")]
    return replace([*patterns(upright, "stock"), *named][0], name=OTHERS)


def stock_columns(sheet: Sheet) -> tuple[list[MappingRow], str]:
    """The patterns of the columns that hold the stock, and what their plain numbers count."""
    if sheet.table.upright is None:
        return patterns(sheet, "stock"), ""
    return [_stock_row(sheet.as_seen())], date_hint(sheet.as_seen())


def build(sources: Sources) -> Built:
    refuse_counts(sources)
    ledger, sheet = Ledger(sources), sources.main
    sheet.required("item", "year")
    columns, periods, faults = period_columns(sheet, "stock", *stock_columns(sheet))
    ledger.facts.faults.append(faults)
    columns, periods = _filled_columns(sheet, columns, periods)
    _check_each_period_once(sheet, periods)
    figures, rows = ledger.read(sheet, columns, signed=sheet.settings.negative is not None)
    periods = with_years(sheet, periods)
    rows = ledger.enter(sheet, rows)
    ledger.close()

    every_key = np.broadcast_to(periods.keys, figures.shape)[rows["row"]]
    figures = figures[rows["row"]]
    is_filled = ~np.isnan(figures)
    keys = np.unique(every_key[is_filled] if "year" in sheet.columns else every_key[0])
    if not len(keys):
        raise InputError("no period has any figures. Fill in the stock")
    tidy = rows.take(np.nonzero(is_filled)[0]).reset_index(drop=True)
    tidy = tidy.assign(quantity=figures[is_filled], period=keys.searchsorted(every_key[is_filled]))
    tidy["pallets"] = ledger.pallets(tidy)
    if sheet.table.upright is None:
        tidy = _with_flows(ledger, tidy, keys)
        return build_history(ledger, tidy, periods.at(keys), _ITEMS_DOWN)
    built = build_history(ledger, tidy, periods.at(keys), _PERIODS_DOWN)
    return _as_the_user_sees_it(built, columns)


def _with_flows(ledger: Ledger, tidy: pd.DataFrame, keys: Floats) -> pd.DataFrame:
    """With what came in and went out, where each period has columns for that beside its stock."""
    sheet = ledger.sources.main
    for role, name in (("in", "received"), ("out", "issued")):
        named = [row for row in patterns(sheet, role) if row.name != OTHERS]
        if named and "year" not in sheet.columns:
            columns, periods, _ = period_columns(
                Sheet(sheet.table, sheet.mapping, sheet.settings), role, named
            )
            figures = pd.DataFrame(
                np.transpose([sheet.glance(c) for c in columns]), columns=periods.keys
            )
            by_period = figures.T.groupby(level=0).sum().T.reindex(columns=keys).fillna(0).abs()
            tidy[name] = by_period.to_numpy()[tidy["row"], tidy["period"]]
            tidy[name] = ledger.pallets(tidy, name)
    return tidy


def _filled_columns(
    sheet: Sheet, columns: list[int], periods: Periods
) -> tuple[list[int], Periods]:
    """A period with nothing in it is missing data, not an empty warehouse."""
    table = sheet.table
    is_filled = table.grid.codes[:, columns][table.rows].any(axis=0)
    if not is_filled.any():
        raise InputError("no period has any figures. Fill in the stock")
    if not is_filled.all():
        empty = [periods.label(key) for key in periods.keys[~is_filled]]
        sheet.notes.append(f"Left out as missing data, being wholly blank: {listed(empty)}.")
        for column in np.array(columns)[~is_filled].tolist():
            sheet.meanings[column] = MappingRow("column", OTHERS, UNUSED)
    return np.array(columns)[is_filled].tolist(), periods.at(periods.keys[is_filled])


def _check_each_period_once(sheet: Sheet, periods: Periods) -> None:
    """Down the side, a date may come again for another site."""
    keys, counts = np.unique(periods.keys, return_counts=True)
    if counts.max() > 1 and sheet.table.upright is None:
        twice = periods.label(keys[counts.argmax()])
        raise InputError(f"two columns are for {twice}. Give each period one column, with its year")
    check_history_size(len(keys), len(sheet))


def with_years(sheet: Sheet, periods: Periods) -> Periods:
    """With a column of years beside months or weeks, the keys get a row for each of the table's."""
    if "year" not in sheet.columns or periods.dated:
        sheet.columns.pop("year", None)
        return periods
    column = sheet.columns["year"]
    cells, index = sheet.table.distinct(column)
    years = np.array([year_in(cell) or np.nan for cell in cells])[index]
    sheet.fault_cells(np.isnan(years), column, ", which is no year")
    if periods.unit is Unit.MONTH_NAME:
        keys, year = periods.keys, sheet.measure(column)
        if year.first_month > 1:  # and not the order of the columns, says where the year turns
            keys = np.array([12 * calendar_year(0, key % 12 + 1, year) + key % 12 for key in keys])
        return Periods(12 * years[:, None] + keys, Unit.MONTH)
    since_first = years - years[~np.isnan(years)].min(initial=9999)
    return periods.at(since_first[:, None] * (np.ptp(periods.keys) + 1) + periods.keys)


def _as_the_user_sees_it(built: Built, periods: list[int]) -> Built:
    """The reading of a turned table, with rows and columns as they are in the sheet."""
    sheet = built.sources.main
    assert sheet.table.upright is not None
    table = sheet.table.upright
    is_used = np.isin(table.rows, [*periods, *sheet.columns.values()])
    table = table.without(~is_used, "totals, descriptions or no figures")
    upright = Sheet(table, sheet.mapping, sheet.settings)
    for column in sheet.table.rows.tolist():
        upright.meanings[column] = MappingRow("column", OTHERS, "stock")
        upright.units[column] = sheet.units[periods[0]]
    reading = replace(
        built.data.reading,
        columns=upright.column_uses(),
        rows_used=len(table),
        left_out=table.left_out,
    )
    return replace(built, data=replace(built.data, reading=reading))
