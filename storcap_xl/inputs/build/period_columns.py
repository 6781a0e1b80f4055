"""The columns of a cross table or a forecast that are each for one period."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.sheet import Faults, Sheet
from storcap_xl.inputs.cells import Cell, listed, shown, whole_words
from storcap_xl.inputs.mapping import OTHERS, MappingRow
from storcap_xl.inputs.mapping.columns import is_pattern
from storcap_xl.inputs.periods import Periods, read_periods, split_period
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.inputs.words import simplified


def patterns(sheet: Sheet, role: str) -> list[MappingRow]:
    """The mapping's rows such as `Demand *`. With no column in this role, a bare `*` is meant."""
    table = sheet.table
    rows = [row for row in sheet.mapping.about("column", table) if is_pattern(row.name, table)]
    found = [row for row in rows if row.role == role]
    return found if found or sheet.having(role) else [MappingRow("column", OTHERS, role)]


def period_columns(
    sheet: Sheet, role: str, named: list[MappingRow], hint: str = ""
) -> tuple[list[int], Periods, Faults]:
    """The columns in this role, their periods, and those among them whose period is unreadable.

    `named` are the `patterns`. The columns that fit them are given their meaning.
    """
    table = sheet.table
    by_pattern = {simplified(row.name): row for row in named}
    headers = table.grid.row(table.header_row)
    cells: list[Cell] = [None] * len(headers)
    rows: dict[int, MappingRow] = {}
    for column, header in enumerate(headers):
        pattern, period = split_period(header) or ("", None)
        row = sheet.meanings.get(column) or by_pattern.get(simplified(pattern))
        if row and row.role == role and column not in table.total_columns:
            cells[column], rows[column] = period, row
    periods = read_periods(cells, sheet.settings.date_order, hint)
    columns = np.flatnonzero(~np.isnan(periods.keys)).tolist()
    if not columns:
        raise InputError("no column is headed by a date. Head each period's column with its date")
    sheet.meanings |= {column: rows[column] for column in columns}
    return columns, periods.at(periods.keys[columns]), _unread(sheet, role, headers, columns)


def _unread(sheet: Sheet, role: str, headers: list[Cell], periods: list[int]) -> Faults:
    """Descriptions come before the periods. Among or after them, a column may be a mistyped date."""
    table, turned = sheet.table, sheet.table.grid.turned()
    faults, others = [], []
    # Each period may have further columns, which the mapping names by their patterns.
    rows = sheet.mapping.about("column", table)
    further = [row for row in rows if is_pattern(row.name, table) and row.role != role]
    group = {simplified(row.name) for row in further} - {""}
    for column in sorted(set(range(len(headers))) - {*periods, *table.total_columns}):
        header, row = headers[column], sheet.meanings.get(column)
        starts_as_date = isinstance(header, str) and header[0].isdigit()
        is_description = column < periods[0] and not starts_as_date and not row
        is_of_the_group = simplified((split_period(header) or ("?",))[0]) in group
        is_aside = (row and row.role != role) or is_description or is_of_the_group
        if is_aside or table.blank(column).all():
            continue
        if not row and isinstance(header, str) and not any(map(str.isdigit, header)):
            others.append(f"{turned.line(column)} ({whole_words(header)})")
        else:
            reason = f"its date is {shown(header)}, which is not a date like the others"
            faults.append(Skipped(turned.line(column), "", reason))
    if others:
        sheet.notes.append(f"Not read as periods: {listed(others)}.")
    return Faults("period", faults)
