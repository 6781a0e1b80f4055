"""The date of each row, from one column or from a year and its parts."""

import datetime as dt
import re

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import Cell, is_missing, shown, text_of
from storcap_xl.inputs.dates import Unit, counted_period, has_week_53, meanings
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.periods import Periods, read_periods
from storcap_xl.solver.arrays import Flags, Ints

_YEARS = range(1970, 2101)


def year_in(cell: Cell) -> int | None:
    """The year that a cell names. One that spans two goes by the first.

    >>> [year_in(cell) for cell in (2024.0, "FY24", "FY 2024/25", "2024-03")]
    [2024, 2024, 2024, None]
    """
    found = re.fullmatch(
        r"(?:(?:FY ?)?(\d{4})|FY ?(\d\d))(?:[-/](?:\d\d)?(\d\d)|\D)?", text_of(cell), re.IGNORECASE
    )
    if not found:
        return None
    year = int(found[1]) if found[1] else 2000 + int(found[2])
    runs_on = not found[3] or int(found[3]) == (year + 1) % 100
    return year if year in _YEARS and runs_on else None


def count_in(cell: Cell) -> int | None:
    """Which month, week or day of its year a cell names."""
    meaning = meanings(cell)
    if not meaning or meaning[0] not in (Unit.NUMBER, Unit.MONTH_NAME):
        return None
    count = int(meaning[1][""]) + (meaning[0] is Unit.MONTH_NAME)
    return count if 0 <= count <= 366 else None


def date_column(sheet: Sheet) -> int:
    """The column with the date, or with its smallest part."""
    return sheet.required("date", "month", "year")


def date_hint(sheet: Sheet) -> str:
    """What plain numbers in the date column count, if the mapping says."""
    role = sheet.meanings[date_column(sheet)].role
    return sheet.measure(date_column(sheet)).period if role == "date" else role


def date_cells(sheet: Sheet) -> tuple[list[Cell], Codes]:
    """The distinct whole dates, and each row's among them."""
    table, column = sheet.table, date_column(sheet)
    year, month = sheet.columns.get("year"), sheet.columns.get("month")
    has_days = month is not None and month != column
    if year is None and has_days:
        raise InputError("the dates have a month and a day, but no year. Add a column 'year'")
    sample = table.sample(column)
    are_parts = 2 * sum(count_in(cell) is not None for cell in sample) > len(sample)
    if year is None or year == column or not are_parts:
        return table.distinct(column)
    columns = [year, column] if month is None or not has_days else [year, month, column]
    groups = combined(*map(table.codes, columns))
    _, firsts, index = np.unique(groups, return_index=True, return_inverse=True)
    rows = [[table.cell(row, part) for part in columns] for row in firsts.tolist()]
    counted = "date" if has_days else _what_is_counted(sheet, sample)
    return _joined(rows, counted, sheet.measure(year)), index.astype(np.int32)


def _what_is_counted(sheet: Sheet, sample: list[Cell]) -> str:
    units = [meaning[0] for meaning in map(meanings, sample) if meaning]
    if 2 * units.count(Unit.MONTH_NAME) > len(sample):
        return "month"
    by_value = "quarter" if text_of(sample[0])[0] in "Qq" else counted_period(sample[0])
    return date_hint(sheet) or by_value or "period"


def _joined(rows: list[list[Cell]], counted: str, year: Measure) -> list[Cell]:
    """A period for each year and its parts. A row that makes none, such as a total, stays text."""
    whole: dict[int, tuple[int, ...]] = {}
    for place, (first, *others) in enumerate(rows):
        counts = [year_in(first), *map(count_in, others)]
        if None not in counts:
            whole[place] = tuple(count for count in counts if count is not None)
    periods = {place: _period(counts, counted, year) for place, counts in whole.items()}
    if counted not in ("date", "month") and None in periods.values():
        # Thirteen periods a year, or weeks that are not ISO's, are simply counted.
        order = {counts: number for number, counts in enumerate(sorted(set(whole.values())), 1)}
        periods = {place: float(order[counts]) for place, counts in whole.items()}
    return [
        periods.get(place) or " ".join(map(text_of, row)).strip() + " (?)"
        for place, row in enumerate(rows)
    ]


def calendar_year(named: int, month: int, year: Measure) -> int:
    """The year in which a month of a fiscal year falls."""
    return named + (month < year.first_month) - year.is_named_by_end


def _period(counts: tuple[int, ...], counted: str, year: Measure) -> Cell:
    named, count = counts[:2]
    if counted == "period" and year.first_month > 1 and 1 <= count <= 12:
        counted, count = "month", (year.first_month + count - 2) % 12 + 1
    if counted == "date":
        try:
            return dt.datetime(calendar_year(named, count, year), count, counts[2])
        except ValueError:
            return None
    if counted == "week" and count == 53 and not has_week_53(named):
        return None
    text = {
        "month": f"{calendar_year(named, count, year)}-{count:02}",
        "week": f"{named}-W{count:02}",
        "quarter": f"{named}-Q{count}",
    }.get(counted)
    return text if meanings(text) else None


def row_dates(*sheets: Sheet) -> list[Periods]:
    """Each row's period, for each sheet. A row without one is faulted.

    The sheets are read together, so that a date in one can show the order of day and month in all.
    """
    found = [date_cells(sheet) for sheet in sheets]
    every_cell = [cell for cells, _ in found for cell in cells]
    periods = read_periods(every_cell, sheets[0].settings.date_order, date_hint(sheets[0]))
    dates, start = [], 0
    for sheet, (cells, index) in zip(sheets, found, strict=True):
        keys = periods.keys[start : start + len(cells)]
        if np.isnan(keys).any():
            fault_undated(sheet, date_column(sheet), np.isnan(keys)[index], cells, index)
        dates.append(periods.at(keys.take(index)))
        start += len(cells)
    return dates


def fault_undated(sheet: Sheet, column: int, rows: Flags, cells: list[Cell], index: Codes) -> None:
    for row in np.flatnonzero(rows).tolist():
        cell = cells[index[row]]
        why = "" if is_missing(cell) else ", which is not a date like the others"
        sheet.fault_cell(row, column, shown(cell) + why)


def full_calendar(dates: Periods) -> tuple[Periods, Ints]:
    """All periods that these dates span, quiet ones too, and each date's place among them."""
    first, last = np.floor([dates.keys.min(), dates.keys.max()])
    count = int((last - first) // dates.tick) + 1
    limits.check_count(
        count,
        limits.PERIODS,
        f"periods from {dates.label(first)} to {dates.label(last)}",
        "Check those two dates",
    )
    places = (dates.keys - first).astype(np.int64)
    if dates.tick > 1:
        places //= dates.tick
    return dates.at(first + dates.tick * np.arange(count)), places
