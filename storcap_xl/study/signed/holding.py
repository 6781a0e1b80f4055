"""Today's run against a signed plan.

The run-out is worked out for today's data under the signed settings, which shows what the stock did.
Then the settings that differ are changed one after another, which shows what each of them did.
"""

from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.signed_plan import (
    OF_A_PLAN,
    SHAPING_THE_STOCK,
    SignedCourse,
    SignedPlan,
    SignedZone,
    meaning_of,
)
from storcap_xl.results.run_out import RunOut
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.decision import LEASE, Course, Extending
from storcap_xl.solver.decision.pricing import Pricing
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.signed import fitting
from storcap_xl.study.zoned import Division, in_zone

# Reads today's data again, with these settings in the place of today's.
ReadAgain = Callable[[dict[str, Any]], Dataset]


@frozen
class Change:
    key: str  # a field of `Settings`
    then: Any
    now: Any


@frozen
class Stage:
    """On the way from the signed plan to today's, once these settings have changed too."""

    peak: float
    run_out: RunOut
    changes: tuple[Change, ...] = ()


@frozen
class HeldZone:
    plan: SignedPlan
    course: SignedCourse
    month: YearMonth  # that today's stock is of
    is_newer: bool  # whether any time has passed, by the data
    as_signed: Stage
    by_the_stock: Stage
    by_settings: tuple[Stage, ...]

    @property
    def today(self) -> Stage:
        return (self.by_the_stock, *self.by_settings)[-1]

    @property
    def changes(self) -> list[Change]:
        return [change for stage in self.by_settings for change in stage.changes]

    @property
    def is_trigger_passed(self) -> bool:
        return self.course.trigger is not None and round(self.today.peak) > self.course.trigger


def held_against(
    plan: SignedPlan, division: Division, settings: Settings, read_again: ReadAgain
) -> dict[str, HeldZone]:
    signed, held = fitting.paired_zones(plan, division, settings), {}
    then = next(iter(signed.values())).settings  # a file is read once, for all zones
    reshaped = {key: getattr(then, key) for key in _differing(then, settings, SHAPING_THE_STOCK)}
    as_read_then: dict[str, Dataset] = {}
    if reshaped:
        with suppress(InputError):  # today's export needs its own, so they are a part of the data
            data = read_again(reshaped)
            as_read_then = {"": data, **data.by_zone()}
    for name, zone in division.zones.items():
        shared = [key for key in ("floor_area", "extend") if name in division.shares.get(key, {})]
        with in_zone(name):
            held[name] = _held(plan, signed[name], zone, as_read_then.get(name, zone.data), shared)
    return held


def _differing(then: Settings, now: Settings, keys: tuple[str, ...]) -> list[str]:
    return [key for key in keys if meaning_of(then, key) != meaning_of(now, key)]


def _held(
    plan: SignedPlan, signed: SignedZone, zone: Zone, data: Dataset, shared: list[str]
) -> HeldZone:
    """`data` is today's, as the signed settings read it. The zone's part of `shared` follows its stock."""
    course = signed.course
    assert course
    month = fitting.month_reached(zone)
    then = {key: getattr(signed.settings, key) for key in OF_A_PLAN if key not in shared}
    is_newer = fitting.is_newer(signed, zone)
    if signed.stock:
        if is_newer and course.first_month <= month:  # the signed start has gone by
            then["start"] = None
    else:  # the start of a list is today's date, and no choice
        del then["start"]
    try:
        under_signed = type(zone)(data, replace(zone.settings, **then))
        by_the_stock = _stage(under_signed)
    except InputError as refusal:
        raise placed(refusal, f"under the settings of {plan.name}") from None
    fitting.check_same_warehouse(plan, signed, under_signed)
    month_then = YearMonth.from_iso(course.run_out) if course.run_out else None
    is_past = course.is_short and month_then == course.first_month
    as_signed = Stage(course.peak_in(month), RunOut(month_then, course.last_month, is_past))
    by_settings = tuple(_setting_by_setting(under_signed.settings, zone))
    return HeldZone(plan, course, month, is_newer, as_signed, by_the_stock, by_settings)


def _setting_by_setting(then: Settings, zone: Zone) -> Iterator[Stage]:
    """Those that shape the stock go first, and together. So does one that cannot stand alone."""
    keys, waiting = _differing(then, zone.settings, OF_A_PLAN), []
    reshaping = [key for key in keys if key in SHAPING_THE_STOCK]
    for key in keys:
        waiting.append(Change(key, getattr(then, key), getattr(zone.settings, key)))
        if key in reshaping[:-1]:
            continue
        with suppress(InputError) if key != keys[-1] else nullcontext():
            settings = replace(then, **{change.key: change.now for change in waiting})
            stage = _stage(zone if key == keys[-1] else type(zone)(zone.data, settings))
            yield replace(stage, changes=tuple(waiting))
            then, waiting = settings, []


def _stage(zone: Zone) -> Stage:
    """Space runs out in the same month whatever is to be built, so no storage is searched for."""
    pricing = Pricing(zone.brief, POSITIONS, Extending())
    short, peak = pricing.price(Course(LEASE)).short_months, pricing.timeline.peak_today
    month = zone.start.plus(short[0] - 1) if short else None
    is_past = month == zone.start and peak > pricing.space.usable * (1 + 1e-9)
    return Stage(peak, RunOut(month, zone.end_of_year(zone.allowances.years), bool(is_past)))
