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
from storcap_xl.inputs.build.sharing import Items, item_of_rows, pool_demand
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.reading import Total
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
    has_some = np.isfinite(figures.by_month).sum(axis=1) > 0  # beside those, a blank is no demand
    demands, numbers = (
        np.where(has_some, np.nan_to_num(figures.by_month.T), np.nan),
        item_of_rows(figures),
    )
    leaders, found = pool_demand(figures, demands, has_some, numbers), []
    for column, demand in zip(columns, demands, strict=True):
        sheet.columns["demand"], figures["demand"] = column, demand
        found.append(row_bounds(figures))
    rows = SizedRows(figures, found)
    items = rows.as_items(leaders, numbers)
    low = np.array([items.sums(month.low) for month in found])
    high = np.array([items.sums(month.high) for month in found])
    demand = np.array([items.sums(month.demand) for month in found])
    return Built(_forecast(rows, items, names, low, high, demand), sources, facts)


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
    numbers = sheet.items()
    leaders = pool_demand(
        figures, figures["demand"], figures.given("demand"), numbers, month_of_row
    )
    if figures.demand_measure.period:  # each date gives a rate, and the month has their mean
        firsts = np.unique(dates.keys, return_index=True)[1]
        dates_in_month = np.bincount(month_of_row[firsts], ~np.isnan(dates.keys[firsts]))
        figures["demand"] /= np.maximum(dates_in_month, 1)[month_of_row]
    _take_demand_as_monthly(figures)
    check_order_sizes(figures)
    found = row_bounds(figures)
    rows = SizedRows(figures, [found])
    items, names = rows.as_items(leaders, numbers), _month_names(months)
    low, high, demand = (
        items.sums_by_month(own, month_of_row, len(months))
        for own in (found.low, found.high, found.demand)
    )
    facts.tidy = pd.DataFrame(
        {"row": rows.sound, "period": month_of_row[rows.sound], "item": numbers[rows.sound]}
    )
    facts.forecast_dates = dates.at(np.unique(dates.keys[rows.sound]))
    return Built(_forecast(rows, items, names, low, high, demand), sources, facts)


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


def _forecast(
    rows: SizedRows, items: Items, names: list[str], low: Floats, high: Floats, demand: Floats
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
    data = rows.as_list(items.firsts, bounds, demand.mean(axis=0), description, totals)
    return replace(data, months=months)
