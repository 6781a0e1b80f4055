"""The Answer sheet's one chart of lines, which can show any of a study's.

A saved chart cannot change its series, its titles or its legend. So it has a fixed series for each
look and colour, which stays empty until it is needed, and its titles and legend are cells.
"""

import datetime as dt
import itertools
import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import shortened
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, highest_of_runs
from storcap_xl.results.table import Format, Value
from storcap_xl.results.year_month import EPOCH
from storcap_xl.study import Study
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets import figures
from storcap_xl.study.live_sheets.state import State

COLORS = (palette.BLUE, palette.ORANGE, palette.GREEN, palette.RED, palette.GREY)
_KEYS = ("decision", "stock", "months", "cost")  # the most telling first
_SIGNS = {"line": "━━", "thin": "──", "dashed": "╍╍", "mark": "●"}
# One axis serves figures, dates and years. Figures are sent in billionths, to tell them apart.
_DATES = (Format.DATE, Format.MONTH)
_LEAST_DATE, _LEAST_FIGURE, _BILLION = 25_000, 1e6, 1e9
TICKS, LEVELS = 7, 11  # the labels under the chart, and those beside it
NO_CHART = "The chart comes with the answer"
_FEWEST_YEARS = 3.9  # for an axis that counts in whole years


@frozen
class Slot:
    look: str
    color: str


# Saved workbooks depend on these. Each group fills one part, with two columns a series.
LONG = (
    *(Slot("line", color) for color in COLORS[:4]),
    Slot("thin", palette.GREY),
    Slot("thin", palette.GREY),
)
SHORT = tuple(Slot(look, color) for look in ("dashed", "mark") for color in COLORS[:4])
SHORT_GROUPS = 2


def _charts(study: Study, found: dict[str, dict[str, Chart]]) -> dict[str, Chart]:
    """By title, the one to show first. The whole warehouse's come before any zone's."""
    whole, by_zone = found[""], {zone: own for zone, own in found.items() if zone}
    charts = []
    for key in _KEYS:
        of_zones = {zone: own[key] for zone, own in by_zone.items() if key in own}
        if key in whole:
            charts.append(whole[key])
        elif len(of_zones) > 1:
            charts.append(_together(study, of_zones))
    for zone, own in by_zone.items():
        charts += [replace(own[k], title=f"{zone}: {own[k].title}") for k in _KEYS if k in own]
    return {shortened(chart.title, 120): chart for chart in charts}


def _together(study: Study, charts: dict[str, Chart]) -> Chart:
    """Each zone's main line and its answer, in a colour of its own."""
    zones = sorted(charts, key=lambda zone: -study.zones[zone].result.positions)[:4]
    series = []
    for zone, color in zip(zones, COLORS, strict=False):
        main, *others = charts[zone].series
        series.append(replace(main, name=f"{zone}: {main.name}", look="line", color=color))
        for answer in [one for one in others if one.color == palette.ORANGE][:1]:
            look = answer.look if answer.look == "mark" else "dashed"
            name = f"{zone}: {answer.name}" if len(zones) < 4 else ""
            series.append(replace(answer, name=name, look=look, color=color))
    first = charts[zones[0]]
    which = "by zone" if len(zones) == len(charts) else "in the largest zones"
    return replace(first, title=f"{first.title}, {which}", series=series)


@frozen
class _Plot:
    titles: list[str]
    chart: Chart | None
    series: dict[int, Series]  # by their place in LONG + SHORT


@lru_cache(maxsize=1)
def _plot(state: State) -> _Plot:
    charts = _charts(state.study, state.charts) if state.study else {}
    if not charts:
        return _Plot([], None, {})
    chart = charts.get(state.picked) or next(iter(charts.values()))
    return _Plot(list(charts), chart, _placed(_with_plain_axis(chart.with_dates())))


def _with_plain_axis(chart: Chart) -> list[Series]:
    """Its series, with billionths, dates or years across."""
    drawn = [series for series in chart.series if len(series.x)]
    across = [float(x) for series in drawn for x in series.x]
    has_dates = chart.x_format in _DATES and min(across) > _LEAST_DATE
    if not has_dates:
        return [replace(s, x=[float(x) * _BILLION for x in s.x]) for s in drawn]
    if _in_years(max(across)) - _in_years(min(across)) < _FEWEST_YEARS:
        return drawn
    return [replace(s, x=[_in_years(float(x)) for x in s.x]) for s in drawn]


def _in_years(serial: float) -> float:
    """A spreadsheet's date on an axis whose ticks are New Year's Days.

    >>> round(_in_years(46388), 2)  # 1 January 2027
    2027.0
    """
    return 1900 + (serial - 1.5) / 365.25


def _placed(drawn: list[Series]) -> dict[int, Series]:
    """Each in the slot that is most like it. Those of the slots' own colours choose first."""
    slots, free = (*LONG, *SHORT), list(range(len(LONG) + len(SHORT)))
    places = {}
    for index, series in sorted(enumerate(drawn), key=lambda entry: entry[1].color not in COLORS):
        look = series.look if series.look in _SIGNS else "line"
        unlike = [
            (s.look != look, s.color != series.color, s.color != palette.GREEN) for s in slots
        ]
        places[index] = min(free, key=unlike.__getitem__)
        free.remove(places[index])
    return {places[index]: series for index, series in enumerate(drawn)}


def _to_pick_from(state: State) -> list[str]:
    return [*_plot(state).titles, *figures.to_pick_from(state)]


def _picker_label(state: State) -> str:
    if hidden := figures.not_shown(state):
        return f"More, such as {_within_a_sentence(hidden[0])}:"
    return "More to see:" if len(_to_pick_from(state)) > 1 else ""


def _within_a_sentence(title: str) -> str:
    return title[:1].lower() + title[1:]


def titles(state: State, height: int) -> Rows:
    """The chart's title and what its axes are; and the length and the label of the drop-down."""
    plot = _plot(state)
    if plot.chart is None:
        return [[NO_CHART, "", 0]]
    x_title = _within_a_sentence(plot.chart.x_title)
    axes = f"{plot.chart.y_title}, by {x_title}" if x_title else plot.chart.y_title
    return [[plot.chart.title, axes, len(_to_pick_from(state)), _picker_label(state)]]


def names(state: State, height: int) -> Rows:
    return [[title] for title in _to_pick_from(state)[:height]]


def legend(state: State, height: int) -> Rows:
    """Each named series' colour, by its place in `COLORS`, and its sign and name."""
    slots = (*LONG, *SHORT)
    entries: Rows = [
        [COLORS.index(slots[place].color) + 1, f"{_SIGNS[slots[place].look]} {series.name}"]
        for place, series in _plot(state).series.items()
        if series.name
    ]
    return entries[:height]


def long_series(state: State, height: int) -> Rows:
    return _columns(_plot(state), range(len(LONG)), height)


def short_series(state: State, height: int) -> Rows:
    """The dashed lines, and below them the marks."""
    each, rows = len(SHORT) // SHORT_GROUPS, []
    for first in range(len(LONG), len(LONG) + len(SHORT), each):
        rows += _columns(_plot(state), range(first, first + each), height // SHORT_GROUPS)
    return rows


def long_lines(state: State, height: int) -> Rows:
    return _from_0_to_1(_plot(state), long_series(state, height))


def short_lines(state: State, height: int) -> Rows:
    return _from_0_to_1(_plot(state), short_series(state, height))


def _ends(plot: _Plot) -> tuple[float, float]:
    across = [float(x) for series in plot.series.values() for x in series.x]
    return min(across, default=0), max(across, default=0)


def _from_0_to_1(plot: _Plot, rows: Rows) -> Rows:
    """Each point as a share of the chart's width and of its height."""
    (low, high), (bottom, *_, top) = _ends(plot), _levels(plot)
    scales = ((low, high - low or 1), (bottom, top - bottom))
    return [
        [
            value if value == "" else (float(value) - start) / length
            for value, (start, length) in zip(row, itertools.cycle(scales))
        ]
        for row in rows
    ]


def _levels(plot: _Plot) -> list[float]:
    """The heights of the gridlines: round figures, close around what is drawn."""
    heights = [float(y) for series in plot.series.values() for y in series.y]
    low, high = min(heights, default=0), max(heights, default=0)
    span = max(high - low, high / 100) or 1  # a level line has none of its own
    power = 10 ** math.floor(math.log10(span / (LEVELS - 1)))
    steps = (power * times for times in (1, 2, 3, 4, 5, 6, 8, 10, 15))
    step = next(step for step in steps if (low // step + LEVELS - 1) * step >= high)
    return [(low // step + line) * step for line in range(LEVELS)]


def levels(state: State, height: int) -> Rows:
    """The label of each gridline, from the bottom up."""
    plot = _plot(state)
    return [[f"{level:,.12g}"] for level in _levels(plot)] if plot.chart else []


def ticks(state: State, height: int) -> Rows:
    """The label of each round figure, date or year under the chart, and its place across."""
    low, high = _ends(_plot(state))
    unit = _BILLION if high >= _LEAST_FIGURE else 1
    rough = max((high - low) / unit / (height - 1), 1)
    power = 10 ** math.floor(math.log10(rough))
    step = unit * next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
    steps = range(math.ceil(low / step), math.floor(high / step) + 1) if high else ()
    labelled = (_tick(n * step, step) for n in steps)
    rows: Rows = [[label, (x - low) / (high - low or 1)] for label, x in labelled if x >= low]
    return rows + [["", 0]] * (height - len(rows))


def _tick(x: float, step: float) -> tuple[str, float]:
    """Its label, which must be short or Calc wraps it. Dates that lie months apart go to the 1st."""
    if x >= _LEAST_FIGURE:
        return f"{x / _BILLION:,.0f}", x
    if x <= _LEAST_DATE:
        return f"{x:.0f}", x
    day = EPOCH + dt.timedelta(days=x)
    return (f"{day:%b %Y}", x - day.day + 1) if step > 31 else (f"{day.day} {day:%b}", x)


def _columns(plot: _Plot, places: range, room: int) -> Rows:
    """An empty series still needs numbers across, or Excel would count its points instead."""
    any_x = next((series.x[0] for series in plot.series.values()), 0)
    columns = [
        _points(plot.series[place], room) if place in plot.series else [(any_x, "")] * room
        for place in places
    ]
    return [[value for point in row for value in point] for row in zip(*columns, strict=True)]


def _points(series: Series, room: int) -> list[tuple[Value, Value]]:
    points = list(zip(series.x, series.y, strict=True))
    if len(points) > room:  # steps keep their corners, and a stock its peaks
        heights = np.asarray(series.y, dtype=float)
        is_level = (heights[1:-1] == heights[:-2]) & (heights[1:-1] == heights[2:])
        points = [points[index] for index in np.flatnonzero(~np.r_[False, is_level, False])]
        points = [points[index] for index in highest_of_runs([y for _, y in points], room)]
    return points + points[-1:] * (room - len(points))  # a repeated point does not show
