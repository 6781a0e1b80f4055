"""A chart of lines, in characters that every console has."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.year_month import EPOCH, YearMonth

_COLUMNS, _ROWS = 66, 15
_SIGN_OF_A_LOOK = {"thin": ".", "dashed": "-", "mark": "X"}
_POSITIONS = "="
_SIGN_OF_A_LINE = {palette.ORANGE: _POSITIONS, palette.GREEN: "o", palette.PURPLE: "s"}
_OTHER_LINE = "*"
_FROM_THE_TOP = ("mark", "line", "dashed", "thin")


def _sign_of(series: Series) -> str:
    return _SIGN_OF_A_LOOK.get(series.look) or _SIGN_OF_A_LINE.get(series.color, _OTHER_LINE)


def _depth_of(series: Series) -> tuple[int, bool]:
    """Where two meet, the one of the lesser depth is seen."""
    return _FROM_THE_TOP.index(series.look), _sign_of(series) != _POSITIONS


def _by_column(series: Series, first: float, last: float) -> dict[int, float]:
    """The highest figure in each column that the series passes through."""
    x, y = np.array(series.x, float), np.array(series.y, float)
    between = np.linspace(x[0], x[-1], 2 * _COLUMNS)
    found: dict[int, float] = {}
    for date, figure in zip([*x, *between], [*y, *np.interp(between, x, y)], strict=True):
        column = round((date - first) / (last - first) * (_COLUMNS - 1))
        found[column] = max(figure, found.get(column, figure))
    return found


def lines_of(chart: Chart) -> Iterator[str]:
    """For a chart by date: its title, its rows, its dates and its legend."""
    across = [float(x) for series in chart.series for x in series.x]
    in_order = sorted(chart.series, key=_depth_of)
    drawn = [_by_column(series, min(across), max(across)) for series in in_order]
    figures = [figure for columns in drawn for figure in columns.values()]
    heights = np.linspace(min(figures), max(figures), _ROWS)
    cells = np.full((_ROWS, _COLUMNS), " ")
    for series, columns in zip(in_order, drawn, strict=True):
        rows = np.rint(np.interp(list(columns.values()), heights, range(_ROWS))).astype(int)
        if (
            series.look == "dashed"
        ):  # a trigger lies just under the positions, and must not hide there
            is_hidden = _POSITIONS in cells[rows, list(columns)]
            rows = np.maximum(rows - 1, 0) if is_hidden else rows
        for row, column in zip(rows, columns, strict=True):
            if cells[row, column] == " ":
                cells[row, column] = _sign_of(series)
    yield chart.title
    for row in reversed(range(_ROWS)):
        label = "" if row % 2 else f"{heights[row]:,.0f}"
        yield f"{label:>9} |{''.join(cells[row])}".rstrip()
    first, middle, last = (_month_of(day) for day in np.linspace(min(across), max(across), 3))
    yield f"{'':>9} +{'-' * _COLUMNS}"
    yield f"{'':>11}{first}{middle:^{_COLUMNS - len(first) - len(last)}}{last}"
    legend = [f"{_sign_of(one)} {one.name}" for one in chart.series if one.name]
    for pair in range(0, len(legend), 2):
        yield f"{'':>5}" + "".join(f"{entry:<35} " for entry in legend[pair : pair + 2]).rstrip()


def _month_of(serial: float) -> str:
    return YearMonth.of(EPOCH + dt.timedelta(serial)).short
