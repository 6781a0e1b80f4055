"""Charts in matplotlib, in the report's colours. Only this module imports it."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import harmless
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.table import Format, Value
from storcap_xl.results.year_month import EPOCH
from storcap_xl.study.as_text import formatted

try:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter
except ModuleNotFoundError as error:
    raise ImportError("Charts need matplotlib. Install it with: pip install matplotlib") from error

_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "thin": {"linewidth": 0.8},
    "dotted line": {"marker": "o", "markersize": 4},
    "mark": {"marker": "o", "markersize": 9, "linestyle": "", "zorder": 3},
}
_LETTERS_ACROSS = 90


class NotebookFigure(Figure):  # type: ignore[misc, unused-ignore]
    """A notebook shows it without pyplot, which would keep every figure and show it twice."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def figure_of(chart: Chart) -> NotebookFigure:
    figure = NotebookFigure(figsize=(8, 4.2), layout="constrained")
    axes = figure.add_subplot()
    if chart.is_sideways:
        drawn = _sideways_bars(axes, chart)
    elif chart.series[0].is_stacked:
        drawn = _stacked_bars(axes, chart)
    else:
        drawn = _lines(axes, chart.with_dates())
    figure.suptitle(_plain(chart.title, 75), color=f"#{palette.NAVY}", fontweight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    if chart.has_legend:
        named = [n for n, series in enumerate(chart.series) if series.name]
        handles, names = (
            [drawn[n] for n in named],
            [_plain(chart.series[n].name, 35) for n in named],
        )
        figure.legend(handles, names, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _plain(text: str, width: int = _LETTERS_ACROSS) -> str:
    """In lines. matplotlib would take what stands between two dollar signs for a formula."""
    return textwrap.fill(harmless(text), width).replace("$", r"\$")


def _name_the_figures(axis: Any, title: str, style: Format) -> None:
    axis.set_label_text(_plain(title))
    if style in (Format.DATE, Format.MONTH):
        axis.set_major_locator(locator := AutoDateLocator())
        axis.set_major_formatter(ConciseDateFormatter(locator))
    elif style is Format.RISK:
        axis.set_major_formatter(PercentFormatter(1))
    else:
        axis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10], integer=style is Format.WHOLE))
        axis.set_major_formatter(StrMethodFormatter("{x:z,.12g}"))


def _lines(axes: Any, chart: Chart) -> list[Any]:
    def places(x: Sequence[Value]) -> Any:
        numbers = np.array(x, float)
        if chart.x_format not in (Format.DATE, Format.MONTH):
            return numbers
        return np.datetime64(EPOCH) + (numbers * 86_400).astype("timedelta64[s]")

    drawn = [
        axes.plot(places(series.x), series.y, color=f"#{series.color}", **_LOOKS[series.look])[0]
        for series in chart.series
    ]
    _name_the_figures(axes.xaxis, chart.x_title, chart.x_format)
    _name_the_figures(axes.yaxis, chart.y_title, chart.y_format)
    axes.grid(axis="y", color=f"#{palette.RULE}")
    return drawn


def _stacked_bars(axes: Any, chart: Chart) -> list[Any]:
    names = [formatted(name, chart.x_format) for name in chart.series[0].x]
    places, tops, drawn = np.arange(len(names)), np.zeros(len(names)), []
    for series in chart.series:
        color = "none" if series.look == "gap" else f"#{series.color}"
        drawn.append(axes.bar(places, series.y, bottom=tops, color=color))
        axes.bar_label(drawn[-1], _labels(series), padding=2, fontsize=9)
        tops = tops + np.array(series.y, float)
    _name_the_bars(axes, names)
    axes.set_xlabel(_plain(chart.x_title))
    axes.set_ylim(0, 1.1 * max(tops.max(), 1))
    _name_the_figures(axes.yaxis, chart.y_title, chart.y_format)
    axes.grid(axis="y", color=f"#{palette.RULE}")
    return drawn


def _name_the_bars(axes: Any, names: list[str]) -> None:
    """Under their bars if every word has room there, and else on a slant."""
    width, slant = _LETTERS_ACROSS // len(names), {}
    if any(len(word) > width for name in names for word in name.split()):
        width, slant = 40, {"rotation": 60, "ha": "right", "rotation_mode": "anchor"}
    axes.set_xticks(range(len(names)), [_plain(name, width) for name in names], size=9, **slant)


def _sideways_bars(axes: Any, chart: Chart) -> list[Any]:
    names = [_plain(formatted(name, chart.x_format), 40) for name in chart.series[0].x]
    places, height, drawn = np.arange(len(names)), 0.8 / len(chart.series), []
    for index, series in enumerate(chart.series):
        tops = places - 0.4 + index * height
        drawn.append(axes.barh(tops, series.y, height, align="edge", color=f"#{series.color}"))
        axes.bar_label(drawn[-1], _labels(series), padding=2, fontsize=9)
    axes.set_yticks(places, names, fontsize=9)
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.margins(x=0.12)
    _name_the_figures(axes.xaxis, chart.y_title, chart.y_format)
    axes.grid(axis="x", color=f"#{palette.RULE}")
    return drawn


def _labels(series: Series) -> list[str]:
    """By a spreadsheet's format for whole numbers, whose parts are for above, below and at 0."""
    parts = series.label.split(";")
    if len(parts) == 1:
        parts = [series.label, series.label and f"-{series.label}", series.label]
    labels = []
    for value in map(float, series.y):
        part = parts[0 if value > 0 else 1 if value < 0 else 2]
        labels.append(part.replace(Format.WHOLE, f"{abs(value):,.0f}"))
    return labels
