"""The changes that a signed plan counted on: a change in demand, and its levers.

Once the data shows one, its setting would count it a second time. Only the planner knows whether it
does, so `asking.py` asks. One that has happened leaves the settings, and the part of the last twelve
months that lies before it is counted as it would have been with it.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.setting_groups.levers import LEVER_CELLS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.signed_plan import DEMAND, SINCE, SignedPlan, SignedZone, meaning_of
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.arrays import Floats
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.signed import fitting
from storcap_xl.study.zoned import Division


@frozen
class Expected:
    """A change that may have happened."""

    key: str  # a field of `Settings`
    value: Any  # as it was signed
    is_set_otherwise: bool  # today's value is another, and so stands for a further change
    months: tuple[YearMonth, ...] = ()  # in which it may have come, where that matters
    planned: YearMonth | None = None  # one of those


# By key, those that have happened. Each has the month in which it did, where that matters.
Happened = Mapping[str, YearMonth | None]
Ask = Callable[[SignedPlan, list[Expected]], Happened]


def makes_slots(key: str) -> bool:
    """No stock data shows such a lever. It can count twice only through the existing positions."""
    return key in LEVER_CELLS and LEVER_CELLS[key].makes_slots


def expected_in(signed: SignedZone, zone: Zone) -> dict[str, Expected]:
    then, now, found = signed.settings, zone.settings, {}
    for key, value in then.done:  # a workbook's settings may still have it
        if _is_set_to(now, key, value):
            found[key] = Expected(key, value, False)
    for key in signed.to_come:
        value = getattr(then, key)
        is_same, is_dated = _is_set_to(now, key, value), key == DEMAND and zone.demand_since
        if makes_slots(key):
            if meaning_of(now, key) is not False and now.existing != then.existing:
                found[key] = Expected(key, value, False)
        elif fitting.is_newer(signed, zone) or _is_another_list(signed, zone):
            is_set = bool(now.demand_change) if key == DEMAND else LEVER_CELLS[key] in now.levers
            found[key] = Expected(key, value, is_set and not is_same and not is_dated)
            if key == DEMAND and signed.stock:
                found[key] = _with_months(found[key], signed, zone)
    return found


def _is_set_to(settings: Settings, key: str, value: Any) -> bool:
    return bool(meaning_of(settings, key) == meaning_of(Settings(**{key: value}), key))


def _is_another_list(signed: SignedZone, zone: Zone) -> bool:
    """A list has no date, so a new one may come within the month of the signing."""
    return not signed.stock and round(zone.given_need.mean_stock, 2) != signed.mean_stock


def _with_months(change: Expected, signed: SignedZone, zone: Zone) -> Expected:
    assert signed.course
    first, last = YearMonth.from_iso(max(signed.stock)[:7]), fitting.month_reached(zone)
    planned = min(max(signed.course.first_month, first), last)
    return replace(change, months=first.through(last), planned=planned)


def brought_up_to_date(
    plan: SignedPlan, division: Division, settings: Settings, ask: Ask
) -> tuple[SignedPlan, Settings]:
    """The plan and today's settings, both without what has happened."""
    signed, zones = fitting.paired_zones(plan, division, settings), division.zones
    expected = {name: expected_in(signed[name], zone) for name, zone in zones.items()}
    since = max(filter(None, (zone.demand_since for zone in zones.values())), default=None)
    dated = {DEMAND: since} if since else {}  # which the settings answer
    to_ask = {
        key: one for each in expected.values() for key, one in each.items() if key not in dated
    }
    happened = {**ask(plan, list(to_ask.values())), **dated}
    as_signed, changes = {}, {}
    for name, zone in zones.items():
        done = [change for key, change in expected[name].items() if key in happened]
        shown = {change.key: happened[change.key] for change in done if not makes_slots(change.key)}
        shown = {key: month for key, month in shown.items() if key in signed[name].to_come}
        gone: dict[str, Any] = dict.fromkeys(shown)
        as_signed[name] = replace(signed[name], settings=replace(signed[name].settings, **gone))
        changes[name] = {
            **{change.key: None for change in done if not change.is_set_otherwise},
            "done": tuple((change.key, change.value) for change in done),
            "restated": _restated(signed[name], zone, shown),
        }
        if since and (DEMAND in changes[name] or not zone.demand_since):
            changes[name][SINCE] = None
    return replace(plan, zones=as_signed), _changed(settings, changes)


def _changed(settings: Settings, changes: dict[str, dict[str, Any]]) -> Settings:
    """`changes` are by zone. One that all zones share is made for the whole building."""
    first, *others = changes.values()
    shared = {k: v for k, v in first.items() if all(k in one and one[k] == v for one in others)}
    table = tuple(
        (
            name,
            tuple(e for e in (settings.of_zone(name) | own).items() if e[0] not in shared),
        )
        for name, own in changes.items()
    )
    needs_a_table = settings.zone_table or any(own for _, own in table)
    return replace(settings, **shared, zone_table=table if needs_a_table else ())


def _restated(signed: SignedZone, zone: Zone, shown: Happened) -> tuple[tuple[str, float], ...]:
    """The pallets to add on each date of the last twelve months, with those that the plan added."""
    if not isinstance(zone, HistoryZone):
        return ()
    dates, before = np.array(list(zone.stock_by_date())), dict(signed.settings.restated)
    is_new = dates > max(signed.stock)
    totals = zone.history.totals + np.array([before.get(date, 0) for date in dates.tolist()])
    columns = {name.casefold(): column for column, name in enumerate(zone.data.names)}
    for key in shown:
        for item, pallets in signed.to_come[key].items():
            if item.casefold() in columns:
                stock = zone.history.stock[:, columns[item.casefold()]]
                totals = totals - _cleared_later(stock, int(is_new.argmax()), pallets)
    if month := shown.get(DEMAND):
        factor = 1 + ((zone if zone.demand_since else signed).settings.demand_change or 0)
        totals = np.where(is_new & (dates >= month.iso), totals, totals * factor)
    first = zone.horizon.start_of_the_last_year
    added = (np.maximum(totals, 0) - zone.history.totals).round(2)
    return tuple(
        e for e in zip(dates[first:].tolist(), added[first:].tolist(), strict=True) if e[1]
    )


def _cleared_later(stock: Floats, first_new: int, pallets: float | None) -> Floats:
    """In each period, what an item still held of the `pallets` that were to go. None stands for all.

    >>> _cleared_later(np.array([60.0, 60, 60, 10, 90]), 2, 60).tolist()
    [50.0, 50.0, 50.0, 0.0, 0.0]
    """
    if pallets is None:
        return stock * (not stock[-1])
    lowest = first_new + int(stock[first_new:].argmin())
    gone = np.minimum(stock, max(pallets - stock[lowest], 0))
    return np.where(np.arange(len(stock)) < lowest, gone, 0)
