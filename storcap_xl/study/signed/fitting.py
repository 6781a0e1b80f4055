"""Whether a run can be held against a signed plan. Where it cannot, the refusal says what to give."""

import datetime as dt
from collections.abc import Mapping
from itertools import pairwise
from statistics import median

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import all_quoted, listed, quoted
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.signed_plan import SignedPlan, SignedZone
from storcap_xl.results.wording import pallets, positions
from storcap_xl.results.year_month import YearMonth
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.signed.signing import kind_of
from storcap_xl.study.zoned import Division, in_zone

_SIGN_ANEW = "write a new report without the signed one, and sign that"
_SAME_STOCK = 0.02  # on the dates that both have, it may differ by this share
_SAME_ITEMS = 0.25  # with no such dates, this share of the largest items must still be there
_A_MONTH = 35  # days. Counts that are no further apart leave nothing out
_MOST_MISSING = 45  # days of the last twelve months


def paired_zones(plan: SignedPlan, division: Division, settings: Settings) -> dict[str, SignedZone]:
    """The signed zones, under today's names."""
    zones = division.zones
    if plan.kind != kind_of(zones):
        raise InputError(
            f"the plan in {plan.name} rests on {plan.kind}, and this is {kind_of(zones)}, whose peak "
            f"is found in another way. Give {plan.kind} of today's stock, or {_SIGN_ANEW}"
        )
    by_name = {name.casefold(): zone for name, zone in plan.zones.items()}
    if by_name.keys() != set(map(str.casefold, zones)):
        raise InputError(
            f"the plan in {plan.name} has {_named(plan.zones)}, and this data has {_named(zones)}. "
            f"Is it the same warehouse? Give the data with the same zones, or {_SIGN_ANEW}"
        )
    if not all(zone.course for zone in plan.zones.values()):
        raise InputError(
            f"the plan in {plan.name} is for a new building, so it has no trigger and no run-out to "
            f"follow. Give the positions that stand in {settings.name_of('existing')}, {_SIGN_ANEW}"
        )
    signed = {name: by_name[name.casefold()] for name in zones}
    _check_existing(plan, signed, division, settings)
    for name, zone in zones.items():
        with in_zone(name):
            _check_dates(plan, signed[name], zone)
    return signed


def _named(zones: Mapping[str, object]) -> str:
    return "no zones" if "" in zones else f"the zones {all_quoted(zones)}"


def _check_existing(
    plan: SignedPlan, signed: dict[str, SignedZone], division: Division, settings: Settings
) -> None:
    then = {name: zone.settings.existing or 0 for name, zone in signed.items()}
    if any(zone.settings.existing is None for zone in division.zones.values()):
        total = round(sum(then.values()))
        raise InputError(
            f"how many positions stand today? The plan in {plan.name} had {total:,}. If none have "
            f"been built since, {settings.advice('existing', str(total))}"
        )
    # Racks do not move to the zone that has grown, as a share of the whole building would.
    if any(share != then[name] for name, share in division.shares.get("existing", {}).items()):
        each = listed([f"{positions(count)} in {name}" for name, count in then.items()])
        table = "on the sheet Zones" if settings.in_workbook else "in the file for --zones"
        raise InputError(
            f"how many positions does each zone have today? The plan in {plan.name} had {each}. "
            f"Give each zone its own {table}, in a column 'Existing positions'"
        )


def month_reached(zone: Zone) -> YearMonth:
    """The month that today's stock is of."""
    dates = zone.stock_by_date(-1)
    first_ahead = zone.start_of_the_data() if dates else zone.start
    assert first_ahead
    return first_ahead.plus(-1)


def is_newer(signed: SignedZone, zone: Zone) -> bool:
    """Whether any time has passed, by the data."""
    assert signed.course
    if signed.stock:
        return max(zone.stock_by_date(-1)) > max(signed.stock)
    return zone.start > signed.course.first_month


def _check_dates(plan: SignedPlan, signed: SignedZone, zone: Zone) -> None:
    course = signed.course
    assert course
    if isinstance(zone, HistoryZone):
        _check_history(plan, signed, zone)
    elif zone.start < course.first_month:
        raise InputError(
            f"this plan starts in {zone.start}, before the one in {plan.name}, which starts in "
            f"{course.first_month}. Give newer data, or a later month for {zone.settings.name_of('start')}"
        )
    if month_reached(zone) > course.last_month:
        raise InputError(
            f"the plan in {plan.name} ended in {course.last_month}, so it has nothing to say of "
            f"{month_reached(zone)}. To go on, {_SIGN_ANEW}"
        )


def _check_history(plan: SignedPlan, signed: SignedZone, zone: HistoryZone) -> None:
    now, then = zone.stock_by_date(), signed.stock
    if not now or not then:
        whose = f"the history behind {plan.name}" if now else "this history"
        raise InputError(
            f"{whose} has no dates, so nothing shows how far the plan has come. Give a history with "
            f"dates{f', {_SIGN_ANEW}' if now else ''}"
        )
    if max(now) < max(then):
        raise InputError(
            f"this history ends on {max(now)}, before the one in {plan.name}, which ends on "
            f"{max(then)}. Add the later exports, or give an earlier report"
        )
    if min(now) > min(then) and not zone.horizon.has_a_year:
        a_year_back = dt.date.fromisoformat(max(now)) - dt.timedelta(365)
        raise InputError(
            f"this history starts on {min(now)}, so it lacks some of the twelve months that the peak "
            f"is taken from. Add the earlier exports, back to {max(min(then), str(a_year_back))}"
        )
    _check_gaps(list(map(dt.date.fromisoformat, now)), list(map(dt.date.fromisoformat, then)))
    if max(now) > max(then) and zone.start <= month_reached(zone):
        raise InputError(
            f"{zone.settings.name_of('start')} is {zone.start.iso}, but the stock goes on to "
            f"{max(now)}, so growth that has happened would count again. Leave it out"
        )


def _check_gaps(now: list[dt.date], then: list[dt.date]) -> None:
    """The peak may lie in a gap. One that the signed history had too is a part of the plan."""
    known = set(pairwise(then))
    usual = median([(last - first).days for first, last in known] or [0])
    a_year_back = now[-1] - dt.timedelta(365)
    missing = {
        (first, last): max((last - max(first + dt.timedelta(usual), a_year_back)).days, 0)
        for first, last in pairwise(now)
        if (last - first).days > max(_A_MONTH, 1.5 * usual)
        and last > then[0]
        and (first, last) not in known
    }
    if sum(missing.values()) > _MOST_MISSING:
        first, last = max(missing, key=missing.__getitem__)
        raise InputError(
            f"this history has no stock figures between {first} and {last}, so it lacks some of the "
            "twelve months that the peak is taken from. Add the exports of that time. If nothing "
            "was in stock, add a row with a stock of 0 for each month"
        )


def check_same_warehouse(plan: SignedPlan, signed: SignedZone, zone: Zone) -> None:
    """`zone` is today's data, as the signed settings read it."""
    now, then = zone.stock_by_date(), signed.stock
    gaps = {date: abs(now[date] - then[date]) for date in then if date in now}
    ask = f"Is it the same warehouse, read in the same way? If the plan's data was wrong, {_SIGN_ANEW}"
    if sum(gaps.values()) > _SAME_STOCK * sum(then[date] for date in gaps):
        date = max(gaps, key=gaps.__getitem__)
        raise InputError(
            f"this history has {pallets(now[date])} pallets on {date}, where the one in {plan.name} "
            f"had {pallets(then[date])}. {ask}"
        )
    names = set(map(str.casefold, zone.data.names))
    gone = [name for name in signed.largest_items if name.casefold() not in names]
    if not gaps and len(gone) > (1 - _SAME_ITEMS) * len(signed.largest_items):
        raise InputError(
            f"this data lacks {len(gone)} of the {len(signed.largest_items)} largest items in "
            f"{plan.name}, such as {quoted(gone[0])}. {ask}"
        )
