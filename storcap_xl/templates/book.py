"""A template under construction: one look, and formulas that carry their computed values."""

import datetime as dt
import io
import tempfile
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from storcap_xl.results import palette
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


def series_look(look: str, color: str) -> dict[str, Any]:
    ink = {"color": f"#{color}"}
    if look == "mark":
        dot = {"type": "circle", "fill": ink, "border": ink, "size": 9}
        return {"line": {"none": True}, "marker": dot, "fill": ink}
    width, dashes = 0.75 if look == "thin" else 2, "dash" if look == "dashed" else "solid"
    return {"line": {**ink, "width": width, "dash_type": dashes}, "marker": {"type": "none"}}


class Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        options = {"strings_to_formulas": False, "strings_to_urls": False}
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

    def sheet(
        self, name: str, widths: Sequence[float], grid_lines: bool = False, kind: type | None = None
    ) -> Any:
        sheet = self.workbook.add_worksheet(name, kind)
        sheet.set_vba_name(f"Sheet{sheet.index + 1}")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(0 if grid_lines else 2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def code_name(self, sheet: str) -> str:
        """Of the sheet's own module in VBA."""
        return str(self.workbook.get_worksheet_by_name(sheet).vba_codename)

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

    def scatter(
        self,
        series: Sequence[dict[str, Any]],
        ticks: Sequence[tuple[str, int, int]],
        titles: tuple[str, str] = ("", ""),
        levels: Sequence[tuple[str, int, int]] = (),
    ) -> Any:
        """A chart that runs from 0 to 1 across, since Excel would start a free axis at 0.

        So the figures under it are points too, each labelled with its name. `ticks` has the sheet,
        row and column of each one's three cells: its label, its place across, and a 0. With
        `levels`, which label its gridlines in the same way, it also runs from 0 to 1 upwards.
        """
        chart = self.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        rule, unseen = {"color": f"#{palette.RULE}"}, {"none": True}
        small = {"size": 8, "bold": False, "color": f"#{palette.GREY}"}
        for one in series:
            chart.add_series(one)
        placed = [*(("below", *one) for one in ticks), *(("left", *one) for one in levels)]
        for side, sheet, row, left in placed:
            name, x, y = ([sheet, row, column, row, column] for column in range(left, left + 3))
            plus = {"type": "plus", "size": 4, "border": rule, "fill": unseen}
            mark = plus if side == "below" else {"type": "none"}
            label = {"series_name": True, "position": side, "font": small}
            look = {"line": unseen, "marker": mark, "data_labels": label, "y2_axis": True}
            chart.add_series({"name": name[:3], "categories": x, "values": y, **look})
        fixed = {
            "min": 0,
            "max": 1,
            "major_tick_mark": "none",
            "major_gridlines": {"visible": False},
        }
        # Blank labels keep the room for ours.
        across = {**fixed, "num_format": '" "', "num_font": {"size": 10}, "line": rule}
        chart.set_x_axis({**across, "name": titles[0], "name_font": small})
        chart.set_x2_axis({**fixed, "visible": False})
        up: dict[str, Any] = {"num_format": "#,##0;", "num_font": small, "line": rule}
        if levels:
            up |= {**fixed, "major_unit": 1 / (len(levels) - 1), "num_format": f'"{" " * 20}"'}
        gridlines = {"visible": True, "line": rule}
        chart.set_y_axis(
            {**up, "name": titles[1], "name_font": small, "major_gridlines": gridlines}
        )
        chart.set_y2_axis({**fixed, "num_format": '"      "', "num_font": small, "line": unseen})
        chart.set_legend(unseen)
        return chart

    def finish(self) -> bytes:
        """The sheets pass through temporary files, since a long one's XML would double the memory."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as self.workbook.tmpdir:
            try:
                self.workbook.close()
            except FileCreateError as error:
                raise error.args[0] from None  # the disk's own, which StorCap has words for
        return self._stream.getvalue()
