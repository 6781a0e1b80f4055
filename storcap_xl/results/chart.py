"""Charts as data. The report, the templates and the terminal each draw them in their own way."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from storcap_xl.frozen import frozen
from storcap_xl.results import palette
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.solver.building.growth import Steps

POSITIONS = "Pallet positions"
_MOST_STEPS = 10  # that a saved workbook's chart has room for, beside the answer

# The first five are drawn against a number or a date, and the others stacked against a name.
Look = Literal["line", "dashed", "thin", "dotted line", "mark", "bar", "gap"]


@frozen
class Series:
    name: str
    x: Sequence[Value]
    y: Sequence[Value]
    look: Look = "line"
    color: str = palette.BLUE
    label: str = ""  # the number format of a figure on each bar

    @property
    def is_stacked(self) -> bool:
        return self.look in ("bar", "gap")


@frozen
class Chart:
    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    x_format: Format = Format.WHOLE
    y_format: Format = Format.WHOLE
    key: str = ""  # by which a template finds it
    # The date of x = 1, 2 and so on, for an axis that can show dates. A saved workbook's cannot.
    x_dates: Sequence[int] = ()
    is_sideways: bool = False  # its bars then lie one below the other, each way from 0

    def with_dates(self) -> "Chart":
        """With its `x_dates` across, if it has any."""
        if not self.x_dates:
            return self
        series = [replace(one, x=[self.x_dates[int(x) - 1] for x in one.x]) for one in self.series]
        return replace(self, series=series, x_title="Month", x_format=Format.MONTH, x_dates=())

    @property
    def has_legend(self) -> bool:
        return len(self.series) > 1 and self.key != "steps"

    @property
    def unnamed(self) -> list[int]:
        """The series that the legend leaves out."""
        return [n for n, series in enumerate(self.series) if not series.name]


def highest_of_runs(values: ArrayLike, most: int) -> list[int]:
    """Which points to keep where there is room for only `most`, so that no peak is lost."""
    heights = np.asarray(values)
    runs = np.array_split(np.arange(len(heights)), min(most, len(heights)))
    return [run[heights[run].argmax()] for run in runs]


def band(
    x: Sequence[Value],
    low: Sequence[Value],
    high: Sequence[Value],
    name: str = "Stock, 9 times in 10",
) -> list[Series]:
    """Two lines under one name."""
    upper = Series(name, x, high, "thin", palette.GREY)
    return [upper, Series("", x, low, "thin", palette.GREY)]


def bar_chart(table: ResultTable, names: str, values: str, title: str) -> Chart:
    label = "#,##0" if len(table.rows) <= 15 else ""
    series = Series(values, table.column(names), table.column(values), "bar", palette.SKY, label)
    return Chart(title, names, POSITIONS, [series], x_format=table.columns[names])


def waterfall(steps: Steps) -> Chart:
    """The running totals are rounded first, so that the bars add up."""
    if len(steps) > _MOST_STEPS:
        steps = [*steps[: _MOST_STEPS - 1], ("The other steps", steps[-1][1])]
    totals = [round(total) for _, total in steps]
    names, changes = [*(name for name, _ in steps), "The answer"], list(pairwise(totals))
    below, ends = [0, *map(min, changes), 0], [totals[0], *[0] * len(changes), totals[-1]]
    more = [0, *(max(after - before, 0) for before, after in changes), 0]
    less = [0, *(max(before - after, 0) for before, after in changes), 0]
    series = [
        Series("Below", names, below, "gap", palette.RULE),
        Series("Total", names, ends, "bar", palette.SKY, "#,##0;;"),
        Series("More", names, more, "bar", palette.SAND, "+#,##0;;"),
        Series("Less", names, less, "bar", palette.MINT, "-#,##0;;"),
    ]
    return Chart(
        "From mean stock to the answer", "Step", POSITIONS, series, Format.TEXT, key="steps"
    )
