"""Laying out one sheet of the report from top to bottom."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.dimensions import RowDimension

from storcap_xl.inputs.cells import harmless, shortened
from storcap_xl.results import palette
from storcap_xl.results.table import Format, ResultTable

WIDTHS = (20, 12, 12, 12, 14, 13, 14)
_RULED_ROWS = 2000  # styling costs time, and no one reads a longer table by eye
_LONGEST_TABLE, _HEAD, _HEAD_OF_A_LIST = 24, 12, 5
LONGEST_FOLDED = 100_000  # so that every lever's work list fits on one sheet
_CHART_POINTS, _TALL_CHART_POINTS = 250, 300
_RULE = Border(bottom=Side("thin", color=palette.RULE))
_INDENTED = Alignment(horizontal="left", indent=1)


def font(size: float = 11, bold: bool = False, color: str = "000000") -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=color)


def fill(color: str) -> PatternFill:
    return PatternFill("solid", fgColor=color)


def put(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Text is always stored as text, so that an item named =1+1 is no formula."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, shortened(harmless(value), 4000) or None)
    if value:
        cell.data_type = "s"
        if value[0] in "=+-@":
            cell.quotePrefix = True  # it stays text when edited, too
    return cell


def _sheet_name(name: str) -> str:
    """A zone's name may have anything in it. Two digits are left for telling twins apart."""
    return re.sub(r"[\\/*?:\[\]']", " ", harmless(name))[:29].strip()


def widths_for(tables: Sequence[ResultTable]) -> list[float]:
    """Room for the tables' texts, and for a page in all."""
    widths = [12.0] * max([4, *(len(table.columns) for table in tables)])
    for table in tables:
        for column, header in enumerate(table.columns):
            texts = [row[column] for row in table.rows[:_RULED_ROWS]]
            longest = max(len(text) for text in (*header.split(), *texts) if isinstance(text, str))
            widths[column] = max(widths[column], min(longest + 3, 85))
    return [width * max(sum(WIDTHS) / sum(widths), 1) for width in widths]


class Page:
    def __init__(self, book: Workbook, name: str, widths: Sequence[float] = WIDTHS) -> None:
        self.sheet, self.row, self._widths = book.create_sheet(_sheet_name(name)), 1, widths
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.page_setup.paperSize = self.sheet.PAPERSIZE_A4
        margins = self.sheet.page_margins
        margins.left = margins.right = margins.top = 0.55
        margins.bottom, margins.footer = 0.7, 0.35
        self.sheet.oddFooter.center.text = "&A, page &P"

    def fit_on_one_page(self) -> None:
        self.sheet.page_setup.fitToHeight = 1

    def print_down_to(self, row: int) -> None:
        self.sheet.print_area = f"A1:{get_column_letter(len(self._widths))}{row}"

    def put(self, column: int, value: Any) -> Any:
        return put(self.sheet, self.row, column, value)

    def text(
        self,
        text: str,
        size: float = 10.5,
        bold: bool = False,
        color: str = "000000",
        shade: str = "",
    ) -> None:
        """A paragraph across the page. Merged rows do not grow by themselves, so it is measured."""
        cell = self.put(1, text)
        cell.font = font(size, bold, color)
        cell.alignment = Alignment(wrap_text=True, vertical="center" if shade else "top")
        if shade:
            cell.fill = fill(shade)
        self.sheet.merge_cells(None, self.row, 1, self.row, len(self._widths))
        wide = sum(unicodedata.east_asian_width(char) == "W" for char in text)
        fits = sum(self._widths) * 11 / size * (1.0 if bold else 1.08)
        lines = len(textwrap.wrap(text + " x" * math.ceil(wide / 2), int(fits)))
        self.gap(min(lines * size * 1.3 + (14 if shade else 3), 409))

    def gap(self, points: float = 7) -> None:
        """End the row, at this height."""
        self.sheet.row_dimensions[self.row].height = points
        self.row += 1

    def title(self, title: str, subtitle: str) -> None:
        self.text(title, 18, True, palette.NAVY)
        self.text(subtitle, 10, color=palette.GREY)

    def heading(self, text: str, size: float = 12) -> None:
        self.gap()
        self.text(text, size, True, palette.NAVY)

    def bullets(self, lines: Iterable[str], color: str = "000000") -> None:
        for line in lines:
            self.text(f"• {line}", 9.5, color=color)

    def _header(self, table: ResultTable) -> None:
        lines = 1
        for column, (header, style) in enumerate(table.columns.items(), 1):
            cell = self.put(column, header)
            cell.font, cell.fill = font(10, True, "FFFFFF"), fill(palette.NAVY)
            side, indent = ("left", int(column > 1)) if style is Format.TEXT else ("right", 0)
            cell.alignment = Alignment(side, "center", wrap_text=True, indent=indent)
            lines = max(lines, len(textwrap.wrap(header, int(self._widths[column - 1]) - 1)))
        self.gap(6 + 13 * lines)

    def table(self, table: ResultTable) -> range:
        """Returns the rows below the header."""
        self._header(table)
        top, formats = self.row, list(table.columns.values())
        ruled = len(table.rows) <= _RULED_ROWS
        for index, values in enumerate(table.rows):
            for column, (value, style) in enumerate(zip(values, formats, strict=True), 1):
                cell = self.put(column, value)
                if style is not Format.TEXT:
                    cell.number_format = style.value
                    if value and isinstance(value, str):
                        cell.alignment = Alignment("right")
                elif column > 1 or not isinstance(value, str):
                    cell.alignment = _INDENTED if column > 1 else Alignment("left")
                if ruled:
                    cell.border = _RULE
                if index == table.highlight:
                    cell.font, cell.fill = font(bold=True), fill(palette.PALE)
            self.row += 1
        return range(top, self.row)

    def folded_table(self, table: ResultTable, is_a_list: bool = False) -> None:
        """The rows past its head are grouped and closed, so that they are there but do not print."""
        rows = self.table(replace(table, rows=table.rows[:LONGEST_FOLDED]))
        longest, head = (
            (_HEAD_OF_A_LIST + 1, _HEAD_OF_A_LIST) if is_a_list else (_LONGEST_TABLE, _HEAD)
        )
        if len(rows) <= longest:
            return
        folded = [row for row in rows[head:] if row - rows.start != table.highlight]
        closed = RowDimension(self.sheet, hidden=True, outlineLevel=1)  # one for all: they are slow
        self.sheet.row_dimensions.update(dict.fromkeys(folded, closed))
        self.sheet.row_dimensions[self.row].collapsed = True
        note = f"{len(folded):,} more rows are in the file: press + in the left margin."
        if left_out := len(table.rows) - len(rows):
            note += f" The sheet has no room for the last {left_out:,}."
        self.text(note, 9, color=palette.GREY)

    def long_table(self, table: ResultTable) -> range:
        """A list to scroll and filter."""
        rows = self.table(table)
        header, last = rows.start - 1, get_column_letter(len(table.columns))
        self.sheet.freeze_panes = f"A{rows.start}"
        self.sheet.auto_filter.ref = f"A{header}:{last}{rows.stop - 1}"
        return rows

    def chart(self, chart: Any, is_tall: bool = False) -> None:
        self.gap()
        corners = AnchorMarker(row=self.row - 1), AnchorMarker(len(self._widths), row=self.row)
        self.sheet.add_chart(chart, TwoCellAnchor(_from=corners[0], to=corners[1]))
        self.gap(_TALL_CHART_POINTS if is_tall else _CHART_POINTS)
        self.gap(3)


def picture_page(book: Workbook, name: str, widths: Sequence[float]) -> Page:
    page = Page(book, name, widths)
    page.sheet.page_setup.orientation = "landscape"
    page.fit_on_one_page()
    return page
