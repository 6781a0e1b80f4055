"""A demand for each month: in month columns, or in rows that each have a date."""

import datetime as dt
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.build.bounds import check_order_sizes, row_bounds
from storcap_xl.inputs.build.built import Built, Facts, Sources
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.figures import ListFigures
from storcap_xl.inputs.build.item_list import SizedRows
from storcap_xl.inputs.build.period_columns import patterns, period_columns
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.grouping import combined, count_distinct, paired
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.reading import Total
from storcap_xl.inputs.roles import COST_ROLES, LEVEL_ROLES
from storcap_xl.inputs.words import name_key
from storcap_xl.results.year_month import EPOCH
from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.problem import Bounds


def build(sources: Sources) -> Built:
    if sources.main.having("date", "month"):
        return _from_rows(sources)
    return _from_columns(sources)


def _from_columns(sources: Sources) -> Built:
    sheet, facts = sources.main, Facts()
    columns, periods, faults = period_columns(sheet, "demand", patterns(sheet, "demand"))
    facts.faults.append(faults)
    order = np.argsort(periods.keys, kind="stable")
    columns, periods = [columns[place] for place in order], periods.at(periods.keys[order])
    names = _names_of_columns(sheet, columns, periods)
    figures = ListFigures(sources, facts, columns)
    _take_demand_as_monthly(figures)
    check_order_sizes(figures)
    has_some = ~np.isnan(figures.by_month).all(axis=1)  # a blank beside other months is no demand
    found = []
    for column, demand in zip(columns, figures.by_month.T, strict=True):
        sheet.columns["demand"] = column
        figures["demand"] = np.where(has_some, np.nan_to_num(demand), np.nan)
        found.append(row_bounds(figures))
    rows = SizedRows(figures, found)
    low = np.array([bounds.low[rows.sound] for bounds in found])
    high = np.array([bounds.high[rows.sound] for bounds in found])
    demand = np.array([bounds.demand[rows.sound] for bounds in found])
    return Built(_forecast(rows, rows.sound, names, low, high, demand), sources, facts)


def _take_demand_as_monthly(figures: ListFigures) -> None:
    if not figures.demand_measure.period:
        figures.demand_measure = replace(figures.demand_measure, period="month")


def _names_of_columns(sheet: Sheet, columns: list[int], periods: Periods) -> list[str]:
    if len(set(periods.keys)) < len(columns):
        raise InputError("two columns are for one month. Give each month one column, with its year")
    if len(periods) > 1 and periods.noun not in ("month", "period"):
        raise InputError(
            f"the forecast's columns are a {periods.noun} apart. Give each month a column, or each "
            "date a row"
        )
    names = _month_names(periods)
    named = zip(columns, names, strict=True)
    if empty := [name for column, name in named if sheet.table.blank(column).all()]:
        raise InputError(f"{listed(empty)} has no figures. Fill in its demand, or 0, or delete it")
    return names


def _month_names(months: Periods) -> list[str]:
    """A name of its own for each, though a month with no year may come round again."""
    limits.check_count(len(months), limits.FORECAST_MONTHS, "months", "Give a shorter forecast")
    names, seen = [], Counter[str]()
    for key in months.keys:
        name = months.label(key)[:7] if months.unit is Unit.DAY else months.label(key)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} (year {seen[name]})")
    return names


def _from_rows(sources: Sources) -> Built:
    sheet, facts = sources.main, Facts()
    sheet.required("demand")
    [dates] = row_dates(sheet)
    months, month_of_row = _months_of(dates)
    figures = ListFigures(sources, facts)
    leaders = _add_up_each_month(figures, dates, month_of_row)
    _take_demand_as_monthly(figures)
    check_order_sizes(figures)
    found = row_bounds(figures)
    rows = SizedRows(figures, [found])
    counted = np.intersect1d(rows.sound, leaders)
    if not len(counted):
        counted = rows.sound
    keys = [f"{name_key(figures.names[row])}\n{rows.zones[row].casefold()}" for row in counted]
    firsts, items = _in_order(keys)

    def by_month(values: Floats) -> Floats:
        """A row a month and a column an item. An item with no row for a month has nothing in it."""
        table = np.zeros((len(months), len(firsts)))
        np.add.at(table, (month_of_row[counted], items), values[counted])
        return table

    all_items = sheet.table.item_numbers(sheet.columns.get("item"))[rows.sound]
    facts.tidy = pd.DataFrame(
        {"row": rows.sound, "period": month_of_row[rows.sound], "item": all_items}
    )
    facts.forecast_dates = dates.at(np.unique(dates.keys[rows.sound]))
    low, high, demand = map(by_month, (found.low, found.high, found.demand))
    figures.needs_size[counted[firsts]] = np.bincount(items, figures.needs_size[counted]) > 0
    data = _forecast(rows, counted[firsts], _month_names(months), low, high, demand)
    return Built(data, sources, facts)


def _months_of(dates: Periods) -> tuple[Periods, Ints]:
    """The months that these dates fall in, and each date's among them."""
    keys, places = np.unique(np.nan_to_num(dates.keys, nan=np.inf), return_inverse=True)
    known = dates.at(keys[np.isfinite(keys)])
    if not len(known):  # every row is faulted already
        return known.at(np.zeros(1)), places
    places = np.minimum(places, len(known) - 1)
    if known.unit in (Unit.DAY, Unit.WEEK):
        days = [EPOCH + dt.timedelta(key) for key in known.keys.tolist()]
        months = [12 * day.year + day.month for day in days]
        _, firsts, month_of_date = np.unique(months, return_index=True, return_inverse=True)
        return Periods(known.keys[firsts], Unit.DAY), month_of_date[places]
    if known.unit is Unit.QUARTER or known.hint not in ("", "month"):
        raise InputError(
            f"the forecast is by {known.hint or 'quarter'}, and StorCap cannot tell its months. "
            "Give each row a date or a month"
        )
    return known, places


def _add_up_each_month(figures: ListFigures, dates: Periods, months: Ints) -> Ints:
    """Give each row its item's demand in its month, and return one row for each of those.

    Stock is not a sum over customers or days: one safety stock and one order serve them all.
    Rows of another site, or with other levels or costs, are stock of their own.
    """
    sheet, table = figures.sheet, figures.sheet.table
    apart = sheet.having("site", "lot", "zone", "units_per_pallet", *LEVEL_ROLES, *COST_ROLES)
    items = table.item_numbers(sheet.columns.get("item"))
    groups = combined(items, months, figures.in_pallets("demand") * 1, *map(table.codes, apart))
    is_sound = sheet.sound_rows() & figures.given("demand")
    groups = np.where(is_sound, groups, groups.max() + 1 + np.arange(len(groups)))
    _, leaders, groups = np.unique(groups, return_index=True, return_inverse=True)
    demand = np.bincount(groups, np.nan_to_num(figures["demand"])).astype(float)[groups]
    if figures.demand_measure.period:  # each date gives a rate, and the month has their mean
        date_codes = np.unique(np.nan_to_num(dates.keys), return_inverse=True)[1]
        _, one_for_each_date = np.unique(paired(months, date_codes), return_index=True)
        dates_in_month = np.bincount(months[one_for_each_date])
        if count_distinct(date_codes) > len(dates_in_month):
            demand = demand / dates_in_month[months]
    figures["demand"] = np.where(figures.given("demand"), demand, np.nan)
    return leaders


def _in_order(keys: list[str]) -> tuple[Ints, Ints]:
    """Where each distinct key first stands, and each key's place among those."""
    _, firsts, index = np.unique(keys, return_index=True, return_inverse=True)
    return np.sort(firsts), firsts.argsort().argsort()[index]


def _forecast(
    rows: SizedRows, items: Ints, names: list[str], low: Floats, high: Floats, demand: Floats
) -> ItemList:
    """`low`, `high` and `demand` have a row for each month, and a column for each of `items`."""
    months = {
        name: Bounds(lows, highs) if highs.any() else None
        for name, lows, highs in zip(names, low, high, strict=True)
    }
    means = [Total(month.mean if month else 0.0, name) for name, month in months.items()]
    peak = max(means, key=lambda total: total.pallets)
    totals = {"first": means[0], "peak": peak, "last": means[-1]}
    description = f"A forecast: the figures for {len(months)} months were read as demand."
    bounds = Bounds(low.mean(axis=0), high.mean(axis=0))
    data = rows.as_list(items, bounds, demand.mean(axis=0), description, totals)
    return replace(data, months=months)
