"""The hidden sheet whose one formula works out all that a template shows. The other sheets repeat it."""

import itertools
from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range, xl_range_abs, xl_rowcol_to_cell

from storcap_xl.inputs.own_sheets import choice_cells
from storcap_xl.study import live, live_sheets
from storcap_xl.study.live_sheets import mapping, plot
from storcap_xl.templates.book import Book, cached
from storcap_xl.udfs import FUNCTIONS

WORKINGS = "Workings"
TOP = 11  # of the results
ROOM = {
    live_sheets.FIRST_PART: 1,
    "headline": 1,
    # A laptop's screen shows 27 and 8 of these. The rest lies below, on the same printed page.
    "why": 47,
    "figures": 28,
    "plot titles": 1,
    "plot names": 40,
    "legend": 6,
    "long lines": 200,
    "short lines": 20 * plot.SHORT_GROUPS,
    "ticks": plot.TICKS,
    "levels": plot.LEVELS,
    "page": 400,
    "message": 2,
    "totals": 3,
    "mapping": choice_cells.ROWS,
    "options": choice_cells.ROWS // live.WIDTH * mapping.OPTIONS,
}
LAYOUT = [part for part, rows in ROOM.items() for _ in range(rows)]
# The names of the ranges that STORCAP_STUDY takes after `rows`.
SHEET_ARGUMENTS = ("opening", "closing", "items", "zones", "systems", "scenarios")
_PLOTTED = 1 + live.WIDTH + 1  # the first column of the figures that the chart draws
# No formula can hide a chart. So an empty one gets a broad white line that runs to and fro over its
# gridlines.
ZIGZAG = [(across, step / 16) for step in range(17) for across in (step % 2, 1 - step % 2)]


def rows_of(part: str) -> range:
    top = TOP + LAYOUT.index(part)
    return range(top, top + ROOM[part])


def cell(part: str, row: int = 0, column: int = 0) -> str:
    """The address of one of a part's cells, for a formula on another sheet."""
    return f"{WORKINGS}!{xl_rowcol_to_cell(rows_of(part)[row], column + 1, True, True)}"


def area(part: str) -> str:
    rows = rows_of(part)
    return f"{WORKINGS}!{xl_range_abs(rows[0], 1, rows[-1], live.WIDTH)}"


class Workings:
    """The results for a new workbook's cells. They are stored, to show before any macro runs."""

    def __init__(
        self, book: Book, data: live.Rows, settings: live.Rows, others: dict[str, live.Rows]
    ) -> None:
        self.book = book
        sheets = [others.get(key) for key in SHEET_ARGUMENTS]
        layout = [[part] for part in LAYOUT]
        self._values = FUNCTIONS["STORCAP_STUDY"](layout, data, settings, None, *sheets)

    def value(self, part: str, row: int = 0, column: int = 0) -> Any:
        return cached(self._values[rows_of(part)[row] - TOP][column])

    def repeated(
        self, part: str, row: int = 0, column: int = 0, otherwise: str = '""'
    ) -> tuple[str, Any]:
        """A formula that repeats one cell, and its value. The status line explains any error."""
        return f"=IFERROR({cell(part, row, column)},{otherwise})", self.value(part, row, column)

    def joined(self, part: str, row: int = 0, otherwise: str = '""') -> tuple[str, str]:
        """As `repeated`, for a long text that came in pieces."""
        columns = range(live.WIDTH)
        formula = "&".join(cell(part, row, column) for column in columns)
        return f"=IFERROR({formula},{otherwise})", "".join(
            self.value(part, row, c) for c in columns
        )

    def show(
        self,
        sheet: Any,
        place: tuple[int, int],
        part: str,
        first: int,
        styles: Sequence[Any],
        otherwise: str = '""',
    ) -> None:
        """Repeat a part's columns from `first` on, one for each style."""
        rows = rows_of(part)
        source = xl_range(rows[0], first + 1, rows[-1], first + len(styles))
        values = [self._values[row - TOP][first : first + len(styles)] for row in rows]
        self.book.array(sheet, *place, f"=IFERROR({WORKINGS}!{source},{otherwise})", values, styles)

    def write(self, ranges: Sequence[str]) -> None:
        """`ranges` are the formula's arguments after the layout."""
        note = "The other sheets read these cells. There is nothing to enter here."
        sheet = self.book.titled(WORKINGS, (24, *[14] * live.WIDTH), "Workings", note)
        sheet.hide()
        sheet.write_row(TOP - 1, 0, ("Part", "Results"), self.book.style("ruled"))
        sheet.write_column(TOP, 0, LAYOUT, self.book.style("note"))
        formula = f"=STORCAP_STUDY({xl_range(TOP, 0, TOP + len(LAYOUT) - 1, 0)},{','.join(ranges)})"
        self.book.array(
            sheet, TOP, 1, formula, self._values, [self.book.style("text")] * live.WIDTH
        )
        for rows, column in series_places():
            for row in rows:
                # A chart draws an empty text as 0, but leaves out #N/A.
                source, height = xl_rowcol_to_cell(row, column + 1), self._values[row - TOP][column]
                stored = "#N/A" if height == "" else cached(height)
                # As an array, or Calc's chart would keep the stored height when the workbook opens.
                formula = f"{{=IF(ISNUMBER({source}),{source},NA())}}"
                sheet.write_formula(row, _PLOTTED + column // 2, formula, None, stored)
        for part in ("ticks", "levels"):
            for tick, row in enumerate(rows_of(part)):
                # A chart makes up a name for a series that has none.
                label = f'=IFERROR({cell(part, tick)}&" "," ")'
                sheet.write_formula(row, _PLOTTED, label, None, f"{self.value(part, tick)} ")
        for line, row in enumerate(rows_of("levels")):
            sheet.write_row(row, _PLOTTED + 1, (0, line / (plot.LEVELS - 1)))
        for tick, (_, row, column) in enumerate(label_cells("ticks")):
            place, value = f"=IFERROR(N({cell('ticks', tick, 1)}),0)", self.value("ticks", tick, 1)
            sheet.write_formula(row, column + 1, place, None, value)
            sheet.write_number(row, column + 2, 0)
        self._write_cover(sheet)

    def _write_cover(self, sheet: Any) -> None:
        """Points that are there only while the chart has nothing to show."""
        title, is_empty = cell("plot titles"), self.value("plot titles") == plot.NO_CHART
        for row, (across, height) in enumerate(ZIGZAG, TOP):
            formula = f'{{=IF(IFERROR(EXACT({title},"{plot.NO_CHART}"),TRUE),{height},NA())}}'
            sheet.write_number(row, _PLOTTED, across)
            sheet.write_formula(row, _PLOTTED + 1, formula, None, height if is_empty else "#N/A")


def cover_cells() -> dict[str, list[Any]]:
    """Those of `ZIGZAG`."""
    bottom = TOP + len(ZIGZAG) - 1
    return {
        "categories": [WORKINGS, TOP, _PLOTTED, bottom, _PLOTTED],
        "values": [WORKINGS, TOP, _PLOTTED + 1, bottom, _PLOTTED + 1],
    }


def label_cells(part: str) -> list[tuple[str, int, int]]:
    return [(WORKINGS, row, _PLOTTED) for row in rows_of(part)]


def series_places() -> list[tuple[range, int]]:
    """For each of the chart's series, its rows and the column of its heights among the results."""
    long, short = rows_of("long lines"), rows_of("short lines")
    room, each = len(short) // plot.SHORT_GROUPS, len(plot.SHORT) // plot.SHORT_GROUPS
    groups = [short[start : start + room] for start in range(0, len(short), room)]
    places = [
        *itertools.product([long], range(len(plot.LONG))),
        *itertools.product(groups, range(each)),
    ]
    return [(rows, 2 * place + 1) for rows, place in places]


def series_cells() -> list[dict[str, list[Any]]]:
    """The same, as XlsxWriter takes them."""
    return [
        {
            "categories": [WORKINGS, rows[0], column, rows[-1], column],
            "values": [WORKINGS, rows[0], _PLOTTED + column // 2, rows[-1], _PLOTTED + column // 2],
        }
        for rows, column in series_places()
    ]
