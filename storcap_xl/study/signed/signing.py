"""What a report keeps of its study."""

import datetime as dt
from collections.abc import Mapping

import numpy as np

from storcap_xl.inputs.signed_plan import (
    A_FORECAST,
    A_HISTORY,
    AN_ITEM_LIST,
    SignedCourse,
    SignedPlan,
    SignedZone,
)
from storcap_xl.results.year_month import EPOCH
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone

_LARGEST_ITEMS = 20


def plan_of(zones: Mapping[str, Zone], source: str) -> SignedPlan:
    signed = {name: _signed(zone) for name, zone in zones.items()}
    return SignedPlan(dt.date.today().isoformat(), source, kind_of(zones), signed)


def kind_of(zones: Mapping[str, Zone]) -> str:
    zone = next(iter(zones.values()))
    if isinstance(zone, HistoryZone):
        return A_HISTORY
    return A_FORECAST if zone.given_need.month_names else AN_ITEM_LIST


def stock_by_date(zone: Zone, first: int = 0) -> dict[str, float]:
    """From that period on. It is empty but for a history with dates."""
    if not isinstance(zone, HistoryZone) or not zone.periods.dated:
        return {}
    days = [(EPOCH + dt.timedelta(day)).date() for day in zone.periods.axis()[first:].tolist()]
    return dict(zip(map(str, days), zone.history.totals[first:].tolist(), strict=True))


def _signed(zone: Zone) -> SignedZone:
    largest = np.argsort(-zone.bounds.high, kind="stable")[:_LARGEST_ITEMS]
    first = zone.horizon.start_of_the_last_year if isinstance(zone, HistoryZone) else 0
    names = [zone.data.names[row] for row in largest]
    return SignedZone(zone.settings, _course(zone), names, stock_by_date(zone, first))


def _course(zone: Zone) -> SignedCourse | None:
    if zone.existing is None:
        return None
    decision = zone.existing.decision
    return SignedCourse(
        start=decision.start.iso,
        peak=decision.peak,
        path=zone.existing.watch.planned.round(2).tolist(),
        trigger=decision.trigger,
        run_out=decision.run_out.iso if decision.run_out else None,
        is_short=bool(decision.is_short_today),
        extensions=decision.described(decision.recommended)["extensions"],
    )
