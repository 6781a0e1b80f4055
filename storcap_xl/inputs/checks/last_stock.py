"""The stock that was read, held against the one thing that only the planner knows."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import clean
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.known_stock import KnownStock
from storcap_xl.inputs.periods import Periods, read_periods
from storcap_xl.inputs.roles import PALLETS


def as_read(built: Built, date: str = "") -> KnownStock | None:
    """The stock on a date, or on the last, in the file's own quantities. None if it has no such date."""
    data, totals = built.data, built.facts.own_totals
    assert isinstance(data, StockHistory)
    assert totals is not None
    place = _place_of(built, data.periods, date) if date else len(totals) - 1
    if place is None:
        return None
    main = built.sources.main
    times = max((row.measure.times for row in main.meanings.values()), key=lambda t: t != 1)
    return KnownStock.of(
        totals[place] / times, date or data.periods.label(data.periods.keys[place])
    )


def is_for(built: Built, known: KnownStock, date: str) -> bool:
    """Whether the known stock is that of the period which has this date."""
    assert isinstance(built.data, StockHistory)
    periods = built.data.periods
    place = _place_of(built, periods, known.date) if known.date else len(periods.keys) - 1
    return place == _place_of(built, periods, date)


def counted_as(built: Built) -> str:
    """What the file's own quantities are called."""
    main = built.sources.main
    if any(row.measure.times != 1 for row in main.meanings.values()):
        return "in the file's own figures"
    units = {use.unit for use in built.data.reading.columns} - {""}
    return min(units - {PALLETS}, default=PALLETS)


def _place_of(built: Built, periods: Periods, date: str) -> int | None:
    labels = [periods.label(key).casefold() for key in periods.keys]
    if date.casefold() in labels:
        return labels.index(date.casefold())
    try:
        asked = read_periods([clean(date)], built.sources.settings.date_order, periods.hint)
    except InputError:
        raise InputError(
            f"the known stock's date {date} is unclear. Write it like 2026-03-31"
        ) from None
    if np.isnan(asked.keys[0]) or asked.dated != periods.dated:
        return None
    day, days = np.floor(asked.axis()[0]), np.floor(periods.axis())
    place = int(days.searchsorted(day, side="right")) - 1
    # A level holds only for its own period, but what has moved stays until more does.
    is_past = day - days[place] >= (periods.days_each or 1)
    if place < 0 or (is_past and built.are_levels):
        return None
    return place
