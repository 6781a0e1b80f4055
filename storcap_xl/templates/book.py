"""A template under construction: one look, and formulas that carry their computed values."""

import datetime as dt
import io
from collections.abc import Sequence
from typing import Any, cast

import xlsxwriter

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Look, Series
from storcap_xl.results.table import Format, Value
from storcap_xl.study.live import Rows

_BOXED = {"border": 1, "border_color": palette.RULE}
_NAVY = {"bold": True, "font_color": palette.NAVY}
_NOTE = {"font_color": palette.GREY, "font_size": 10}
_WARNING = {"font_color": palette.RED, "font_size": 10}
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {**_NAVY, "font_size": 18},
    "headline": {**_NAVY, "font_size": 13},
    "heading": {**_NAVY, "font_size": 12},
    "ruled": {**_NAVY, "text_wrap": True, "bottom": 1, "bottom_color": palette.RULE},
    "note": _NOTE,
    "help": {**_NOTE, "text_wrap": True, "indent": 1},
    "text": {"font_size": 10},
    "warning": _WARNING,
    "status": {**_WARNING, **_BOXED, "text_wrap": True, "indent": 1},
    "header": {"bold": True, "font_color": "FFFFFF", "bg_color": palette.NAVY, "text_wrap": True},
    "input": {**_BOXED, "bg_color": palette.INPUT, "font_color": "0000C0"},
    "formula": {**_BOXED, "bg_color": palette.FORMULA},
}

# A sheet is formatted once, and its periods may later be plain numbers.
_DATE_OR_NUMBER = "[>25000]yyyy-mm-dd;0"
_WIDEST_SCREEN = 110  # columns


def cached(value: Value) -> Value:
    """Rounded, so that builds on different machines agree."""
    return float(f"{value:.9g}") if isinstance(value, float) else value


def _look(series: Series) -> dict[str, Any]:
    color, none = {"color": f"#{series.color}"}, {"none": True}
    dot = {"type": "circle", "fill": color, "border": color}
    labels = {"value": bool(series.label), "num_format": series.label}
    width = 0.75 if series.look == "thin" else 2
    line = {**color, "width": width, "dash_type": "dash" if series.look == "dashed" else "solid"}
    looks: dict[str, dict[str, Any]] = {
        "gap": {"fill": none, "border": none, "gap": 50},
        "bar": {"fill": color, "data_labels": labels},
        "mark": {"line": none, "marker": {**dot, "size": 9}, "fill": color},
        "dotted line": {"line": line, "marker": {**dot, "size": 5}},
    }
    return looks.get(series.look, {"line": line, "marker": {"type": "none"}})


class Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.workbook = xlsxwriter.Workbook(self._stream, options)
        self.workbook.set_properties({"author": "StorCap", "created": dt.datetime(2026, 1, 1)})
        self.workbook.set_vba_name("ThisWorkbook")

    def _format(self, properties: dict[str, Any]) -> Any:
        named = {key: f"#{value}" if "color" in key else value for key, value in properties.items()}
        return self.workbook.add_format(named)

    def style(self, name: str, number: str = Format.TEXT, **more: Any) -> Any:
        number = _DATE_OR_NUMBER if number == Format.DATE else str(number)
        return self._format({"valign": "vcenter", "num_format": number, **STYLES[name], **more})

    def restyle(self, sheet: Any, cells: str, condition: str, **look: Any) -> None:
        """Where `condition` holds, as written for the first cell. Calc ignores a bare A1="text" there."""
        rule = {"type": "formula", "criteria": condition, "format": self._format(look)}
        sheet.conditional_format(cells, rule)

    def sheet(self, name: str, widths: Sequence[float], grid_lines: bool = False) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_vba_name(f"Sheet{sheet.index + 1}")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(0 if grid_lines else 2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def hide_far_columns(self, sheet: Any) -> None:
        """Calc searches every visible column each time that it draws a sheet with `restyle`."""
        sheet.set_column(_WIDEST_SCREEN, sheet.xls_colmax - 1, None, None, {"hidden": True})

    def one_page(self, name: str, widths: Sequence[float], title: str, note: str) -> Any:
        """So that no page break cuts a chart."""
        sheet = self.titled(name, widths, title, note)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 1)
        return sheet

    def titled(self, name: str, widths: Sequence[float], title: str, note: str) -> Any:
        sheet = self.sheet(name, widths)
        sheet.set_row(0, 28)
        sheet.write(0, 0, title, self.style("title"))
        sheet.write(1, 0, note, self.style("note"))
        return sheet

    def array(
        self, sheet: Any, top: int, left: int, formula: str, values: Rows, styles: Sequence[Any]
    ) -> None:
        """An array formula of a fixed size, with a style a column: Calc and older Excel do not spill."""
        corners = top, left, top + len(values) - 1, left + len(styles) - 1
        sheet.write_array_formula(*corners, formula, styles[0], cached(values[0][0]))
        for row, cells in enumerate(values, top):
            for column, (value, style) in enumerate(zip(cells, styles, strict=True), left):
                if (row, column) != (top, left):
                    write = sheet.write_string if isinstance(value, str) else sheet.write_number
                    write(row, column, cached(value), style)

    def status(self, sheet: Any, last_column: str, formula: str, value: str, good: str) -> None:
        """A box in row 4 that is green while its text starts with `good`, and red otherwise."""
        box, is_good = f"A4:{last_column}4", f'=LEFT($A$4,{len(good)})="{good}"'
        sheet.merge_range(box, "", self.style("status"))
        sheet.write_formula("A4", formula, self.style("status"), value)
        sheet.set_row(3, 40)
        self.restyle(sheet, box, is_good, font_color=palette.GREEN, bold=True)

    def merged(
        self, sheet: Any, box: tuple[int, int, int, int], formula: str, value: Value, style: Any
    ) -> None:
        sheet.merge_range(*box, "", style)
        sheet.write_formula(*box[:2], formula, style, value)

    def button(
        self, sheet: Any, cell: tuple[int, int], caption: str, macro: str, **place: int
    ) -> None:
        button = {"macro": macro, "caption": caption, "description": caption}
        sheet.insert_button(*cell, button | {"height": 28, "y_offset": 5} | place)

    def series_look(self, look: str, color: str) -> dict[str, Any]:
        return _look(Series("", [], [], cast("Look", look), color))

    def chart(self, chart: Chart, sheet: str, top: int, points: int) -> Any:
        """Its figures are on `sheet`: two columns a series from B, under the names in row `top`."""
        has_bars = chart.series[0].is_stacked
        kind = ("column", "stacked") if has_bars else ("scatter", "straight_with_markers")
        native = self.workbook.add_chart({"type": kind[0], "subtype": kind[1]})
        for n, series in enumerate(chart.series):
            x, y = ([sheet, top + 1, c, top + points, c] for c in (2 * n + 1, 2 * n + 2))
            cells = {"name": [sheet, top, 2 * n + 2], "categories": x, "values": y}
            native.add_series(cells | _look(series))
        rule, navy = {"color": f"#{palette.RULE}"}, {"color": f"#{palette.NAVY}"}
        native.set_title({"name": chart.title, "name_font": {"size": 11, **navy}})
        small = {"size": 9, "bold": False, "color": f"#{palette.GREY}"}
        axis = {"name_font": small, "num_format": "#,##0"}
        x_axis = {**axis, "name": chart.x_title, "num_font": {"size": 8, "rotation": 360}}
        if chart.x_format is Format.DATE:  # periods that are plain numbers stay numbers
            x_axis["num_format"] = "[>25000]yyyy-mm;0"
        native.set_x_axis(x_axis)
        without_unit = chart.y_title.partition(",")[0]  # which Settings may change
        y_axis = {**axis, "name": without_unit, "major_gridlines": {"visible": True, "line": rule}}
        native.set_y_axis({**y_axis, "min": 0 if has_bars else None})
        legend = {"position": "bottom", "delete_series": chart.unnamed}
        native.set_legend(legend if chart.has_legend else {"none": True})
        native.set_chartarea({"border": rule})
        native.set_size({"width": 680, "height": 280})
        return native

    def finish(self) -> bytes:
        self.workbook.close()
        return self._stream.getvalue()
