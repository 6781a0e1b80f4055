"""The chart of a decision: the stock as it was, its band ahead, the positions and the trigger."""

from collections.abc import Sequence

import numpy as np

from storcap_xl.inputs.signed_plan import SignedCourse
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band, highest_of_runs
from storcap_xl.results.decision import Decision
from storcap_xl.results.table import Format, Value
from storcap_xl.results.wording import positions
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.warehouse import Warehouse

WITH_LEVERS = "Stock, with the levers"
_MOST_POINTS = 400
_MOST_DAYS_BACK = 5 * 366


def decision_chart(study: Warehouse, name: str = "") -> Chart:
    """Of the zone with that name. Positions are drawn as the pallets that they hold."""
    zone = study.parts[name]
    assert zone.existing
    decision, watch = zone.existing.decision, zone.existing.watch
    dates = [decision.date(month).serial for month in range(1, len(watch.planned) + 1)]
    past = _past(zone)
    signed = [_as_signed(study.since_signed[name].course)] if study.since_signed else []
    first = min([dates[0], *(float(line.x[0]) for line in (*past, *signed))])
    planned = "by today's plan" if signed else "as planned"
    series = [
        *past,
        *signed,
        Series(f"12-month peak, {planned}", dates, watch.planned.tolist(), "line", palette.GREEN),
        *band(dates, watch.low.tolist(), watch.high.tolist(), "Where the stock may go"),
        _positions(decision, first, dates, zone.plan.room.tolist()),
    ]
    steps = decision.recommended.extensions
    if decision.trigger:
        until = dates[max(steps[0].month, 2) - 1] if steps else dates[-1]
        label, height = f"Trigger: {decision.trigger:,}", [decision.trigger] * 2
        series.append(Series(label, [first, until], height, "dashed", palette.RED))
    if steps and (month := steps[0].order_month) > 1:
        label, height = f"Order by {decision.date(month).short}", [round(watch.planned[month - 1])]
        series.append(Series(label, [dates[month - 1]], height, "mark", palette.RED))
    title = f"{name}: stock against the positions" if name else "Stock against the positions"
    return Chart(title, "Month", "Pallets", series, Format.MONTH, key="decision")


def _as_signed(course: SignedCourse) -> Series:
    dates = [course.first_month.plus(month).serial for month in range(len(course.path))]
    return Series("12-month peak, as signed", dates, course.path, "line", palette.PURPLE)


def _past(zone: Zone) -> list[Series]:
    """Empty for a list, and for a history whose periods have no length."""
    if not isinstance(zone, HistoryZone) or zone.horizon.days_each is None:
        return []
    totals, dates = zone.with_levers.totals, zone.periods.axis()
    name = WITH_LEVERS if zone.turns.pulled else "Stock, as it was"
    if not zone.periods.dated:
        dates = zone.start.serial - zone.horizon.days_each * np.arange(len(totals), 0, -1)
    first = np.searchsorted(dates, dates[-1] - _MOST_DAYS_BACK)
    shown = first + np.array(highest_of_runs(totals[first:], _MOST_POINTS))
    return [Series(name, dates[shown].tolist(), totals[shown].tolist())]


def _positions(decision: Decision, first: Value, dates: list[int], room: list[float]) -> Series:
    """The corners alone, so that each rise is upright."""
    corners: list[tuple[Value, float]] = [(first, decision.usable)]
    for month in sorted({step.month - 1 for step in decision.recommended.extensions}):
        before = room[month - 1] if month else decision.usable
        corners += [(dates[month], before), (dates[month], room[month])]
    corners.append((dates[-1], room[-1]))
    name = _named("Positions", decision.existing, decision.usable)
    if decision.recommended.extensions:
        name += f", then {decision.positions:,}"
    return Series(name, [x for x, _ in corners], [y for _, y in corners], "line", palette.ORANGE)


def existing_line(decision: Decision, ends: Sequence[Value]) -> Series:
    """For any other chart of one zone's stock."""
    name = _named("Existing", decision.existing, decision.usable)
    return Series(name, ends, [decision.usable] * 2, "dashed", palette.GREEN)


def _named(name: str, count: float, held: float) -> str:
    holding = f" (holding {positions(held)})" if round(held) != round(count) else ""
    return f"{name}: {positions(count)}{holding}"
