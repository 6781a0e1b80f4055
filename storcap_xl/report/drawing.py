"""Native charts in one style, each with a title and titled axes."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart import Series as NativeSeries
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)

from storcap_xl.report.page import put
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.table import Format, Value

_YEAR = 366  # days, and no fewer, so that no tick falls back into the month before
_DOTS = {"dotted line": 5, "mark": 10}


class Drawer:
    """Keeps the charts' figures on a hidden sheet, so that they do not print."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self._column = sheet, 0
        sheet.title, sheet.sheet_state = "Chart data", "hidden"
        sheet.sheet_view.tabSelected = False

    def _cells(self, values: Sequence[Value], style: str) -> Reference:
        self._column += 1
        for row, value in enumerate(values, 1):
            put(self.sheet, row, self._column, value).number_format = str(style)
        return Reference(self.sheet, self._column, 1, max_row=len(values))

    def draw(self, chart: Chart) -> Any:
        chart = chart.with_dates()
        native = self._bars(chart) if chart.series[0].is_stacked else self._lines(chart)
        _dress(native, chart)
        return native

    def _bars(self, chart: Chart) -> Any:
        native = BarChart(gapWidth=50, grouping="stacked", overlap=100)
        for series in chart.series:
            # A label takes its format from its cell, in every spreadsheet.
            heights = self._cells(series.y, series.label or Format.WHOLE)
            native.series.append(_bar(NativeSeries(heights, title=series.name), series))
        native.set_categories(self._cells(chart.series[0].x, chart.x_format))
        native.y_axis.number_format = "#,##0"
        native.y_axis.numFmt.sourceLinked = False
        if chart.is_sideways:
            _turn_sideways(native)
            lengths = [0.0, *(float(y) for series in chart.series for y in series.y)]
            for_a_label = (max(lengths) - min(lengths)) / 7
            least = min(lengths) - for_a_label if min(lengths) < 0 else 0
            _fit(native.y_axis, [least, max(lengths) + for_a_label], "#,##0")
        else:
            native.y_axis.scaling.min = 0
        return native

    def _lines(self, chart: Chart) -> Any:
        native, lines = ScatterChart(scatterStyle="lineMarker"), chart.series
        for line in lines:
            y, x = self._cells(line.y, chart.y_format), self._cells(line.x, chart.x_format)
            native.series.append(_line(NativeSeries(y, x, title=line.name or " "), line))
        _fit(native.x_axis, [float(x) for line in lines for x in line.x], chart.x_format.value)
        _fit(native.y_axis, [float(y) for line in lines for y in line.y], chart.y_format.value)
        native.x_axis.axPos = "b"
        return native


def _turn_sideways(native: Any) -> None:
    """The first name on top, the names clear of the bars, and the figures' axis still below."""
    native.type, native.grouping = "bar", "clustered"
    native.overlap = 0  # both of a pair may point the same way
    native.x_axis.scaling.orientation, native.x_axis.tickLblPos = "maxMin", "low"
    native.y_axis.crosses = "max"


def _bar(native: Any, series: Series) -> Any:
    inside = {"noFill": True} if series.look == "gap" else {"solidFill": series.color}
    native.graphicalProperties = GraphicalProperties(**inside, ln=LineProperties(noFill=True))
    native.invertIfNegative = False  # Calc would draw a negative bar as a positive one
    if series.label:
        hidden = ("showSerName", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
        native.dLbls = DataLabelList(showVal=True, **dict.fromkeys(hidden, False))
    return native


def _edged(color: str, inside: str | None = None) -> GraphicalProperties:
    return GraphicalProperties(solidFill=inside, ln=LineProperties(solidFill=color))


def _line(native: Any, series: Series) -> Any:
    native.smooth, native.marker.symbol = False, "none"
    native.graphicalProperties.line = LineProperties(
        w=9000 if series.look == "thin" else 22000,
        solidFill=series.color,
        prstDash="dash" if series.look == "dashed" else "solid",
    )
    if series.look == "mark":
        native.graphicalProperties.line = LineProperties(noFill=True)
    if series.look in _DOTS:
        native.marker.symbol, native.marker.size = "circle", _DOTS[series.look]
        native.marker.graphicalProperties = _edged(series.color, series.color)
        native.graphicalProperties.solidFill = series.color  # Calc colours its dots from this
    return native


def _title(text: str, size: int = 9, bold: bool = False, color: str = palette.GREY) -> Title:
    style = CharacterProperties(sz=size * 100, b=bold, solidFill=color)
    paragraph = Paragraph(ParagraphProperties(defRPr=style), r=[RegularTextRun(style, text)])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _dress(native: Any, chart: Chart) -> None:
    native.title = _title(chart.title, 11, True, palette.NAVY)
    native.roundedCorners = native.varyColors = False
    native.graphical_properties = native.y_axis.majorGridlines.spPr = _edged(palette.RULE)
    for axis, text in ((native.x_axis, chart.x_title), (native.y_axis, chart.y_title)):
        axis.title, axis.delete = _title(text), False
    native.x_axis.majorGridlines = native.legend = None
    if chart.has_legend:
        hidden = [LegendEntry(n, delete=True) for n in chart.unnamed]
        native.legend = Legend("b", hidden, overlay=False)


def _fit(axis: Any, values: Sequence[float], number_format: str) -> None:
    """Round limits close around the data; a spreadsheet would often start at 0 and flatten it."""
    low, high = min(values), max(values)
    if number_format == Format.MONTH and high > low:  # a tick a year, or every few
        years = math.ceil((high - low) / _YEAR)
        axis.majorUnit = _YEAR * math.ceil(years / 10) if years > 1 else _YEAR / 4 + 1
        axis.scaling.min, axis.scaling.max = low, low + years * _YEAR
        axis.number_format = number_format
        return
    if number_format == Format.DATE and high > low:  # no serial is rounder than another
        axis.scaling.min, axis.majorUnit = low, math.ceil((high - low) / 5)
        axis.scaling.max, axis.number_format = low + 5 * axis.majorUnit, number_format
        return
    rough = (high - low or abs(high) or 1) / 8
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
    axis.scaling.min = math.floor(low / step) * step
    axis.scaling.max = max(math.ceil(high / step) * step, axis.scaling.min + step)
    axis.majorUnit = step
    if number_format.startswith("#"):
        number_format = "#,##0" if step >= 1 else "#,##0.0" if step >= 0.1 else "#,##0.00"
    axis.number_format = number_format
