"""What a report keeps of its study."""

import datetime as dt
import math
from collections.abc import Mapping

import numpy as np

from storcap_xl.inputs.signed_plan import (
    A_FORECAST,
    A_HISTORY,
    AN_ITEM_LIST,
    DEMAND,
    SignedCourse,
    SignedPlan,
    SignedZone,
)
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


def _signed(zone: Zone) -> SignedZone:
    largest = np.argsort(-zone.bounds.high, kind="stable")[:_LARGEST_ITEMS]
    first = zone.horizon.start_of_the_last_year if isinstance(zone, HistoryZone) else 0
    names = [zone.data.names[row] for row in largest]
    stock, mean = zone.stock_by_date(first), round(zone.given_need.mean_stock, 2)
    return SignedZone(zone.settings, _course(zone), names, stock, mean, _to_come(zone))


def _to_come(zone: Zone) -> dict[str, dict[str, float | None]]:
    found: dict[str, dict[str, float | None]] = {DEMAND: {}} if zone.demand != 1 else {}
    for lever, (_, change) in zone.turns.pulled.items():
        cleared = np.where(change.items, change.after.cleared, 0).tolist()
        found[lever.key] = {
            name: pallets if math.isfinite(pallets) else None
            for name, pallets in zip(zone.data.names, cleared, strict=True)
            if pallets and isinstance(zone, HistoryZone)
        }
    return found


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
