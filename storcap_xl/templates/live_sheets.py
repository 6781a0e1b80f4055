"""The sheets that show a template's results. One formula works them out, and the others read it."""

from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_range

from storcap_xl.inputs.saved_workbook import DATA_SHEETS, RESULTS_SHEET
from storcap_xl.results import palette
from storcap_xl.results.table import Format
from storcap_xl.study import Study, live
from storcap_xl.templates.book import Book
from storcap_xl.templates.data_sheets import (
    ALL_IS_READ,
    WORKINGS,
    companion_arguments,
    write_extents,
)

_TOP = 11  # of the results, on the Workings sheet
_ANSWER_ROOM = {"status": 1, "answer": 2, "story": 16, "warnings": 8, "policies": 6}
_PAGE_ROOM = {"details": 300, "reading": 45}
_CHART_POINTS = {"steps": 11, "cost": 41, "stock": 200, "months": 36}
_COST = "[>=1000]#,##0;0.00"
_POLICY_FORMATS = (Format.TEXT, Format.WHOLE, Format.RISK, Format.HUNDREDTHS, _COST, _COST, _COST)


def add_answer_sheet(book: Book, kind: str) -> Any:
    """Added first, so that it opens first; filled in once the example has been sized."""
    note = f"Paste your data on the {DATA_SHEETS[kind]} sheet and fill in Settings. This sheet follows."
    widths = (18, 10, 11, 11, 12, 11, 12, 12, 1)
    return book.one_page("Answer", widths, "How many pallet positions to own", note)


class LiveSheets:
    """`study` is the example, whose results are stored so that they show before any macro runs.

    `with_months` is a study that has months, from which that chart takes its looks.
    """

    def __init__(self, book: Book, study: Study, with_months: Study) -> None:
        self.book, self.study, self._charts = book, study, live.charts(study)
        months = live.charts(with_months)["months"]
        self._charts.pop("months", None)  # so that it comes last
        self._charts["months"] = replace(months, x_title="Month of the plan")
        chart_room = {f"chart {key}": _CHART_POINTS[key] + 1 for key in self._charts}
        room = _ANSWER_ROOM | _PAGE_ROOM | chart_room
        self._layout = [part for part, rows in room.items() for _ in range(rows)]
        self._values = live.grid(study, self._layout)

    def _rows(self, part: str) -> range:
        top = _TOP + self._layout.index(part)
        return range(top, top + self._layout.count(part))

    def _show(
        self, sheet: Any, top: int, rows: range, *styles: Any, left: int = 0, skip: int = 0
    ) -> int:
        """Repeat some results, a column for each style after the first `skip`. Returns the next row."""
        source = xl_range(rows[0], skip + 1, rows[-1], skip + len(styles))
        values = [self._values[row - _TOP][skip : skip + len(styles)] for row in rows]
        formula = f'=IFERROR({WORKINGS}!{source},"")'  # the status line gives the reason
        self.book.array(sheet, top, left, formula, values, styles)
        return top + len(rows)

    def _chart(self, key: str) -> Any:
        top = self._rows(f"chart {key}")[0]
        return self.book.chart(self._charts[key], WORKINGS, top, _CHART_POINTS[key])

    def write(self, answer: Any) -> None:
        """All but the Workings sheet, which goes last."""
        self._write_answer(answer)
        note = (
            "Sections appear here as Settings calls for them. To print them, press Manager report."
        )
        self._write_page("details", "Behind the answer", note)
        note = "Check this against what you know."
        self._write_page("reading", "What the answer rests on", note)
        results = self.book.sheet(RESULTS_SHEET, (36, *[27] * 8))
        results.set_landscape()
        note = "Size warehouse replaces this sheet with the results as values."
        results.write(0, 0, note, self.book.style("note"))
        note = "For a forecast by month, or a year or more of history. The Details sheet has the table."
        months = self.book.one_page("Months", (14,) * 8, "What to rent in which month", note)
        months.insert_chart(3, 0, self._chart("months"))

    def _write_answer(self, sheet: Any) -> None:
        style = self.book.style
        _write_buttons(sheet)
        self.book.status(sheet, "H", self._status(), "OK", "OK")
        for row, height in ((4, 6), (5, 19), (6, 19), (7, 6)):
            sheet.set_row(row, height)
        self._show(sheet, 5, self._rows("answer"), style("headline"))
        row = self._show(sheet, 8, self._rows("story"), style("text"))
        sheet.write(row, 0, "Warnings", style("heading"))
        first = f"A{row + 2}"
        self.book.restyle(sheet, first, f'=EXACT({first},"None.")', font_color=palette.GREY)
        row = self._show(sheet, row + 1, self._rows("warnings"), style("warning"))
        policies, sides = self._rows("policies"), ["left", *["right"] * 6]
        row = self._show(sheet, row, policies[:1], style("heading"))
        sheet.set_row(row, 32)
        row = self._show(sheet, row, policies[1:2], *(style("header", align=s) for s in sides))
        self._show(sheet, row, policies[2:], *(style("plain", n) for n in _POLICY_FORMATS))
        for index, key in enumerate(key for key in self._charts if key != "months"):
            sheet.insert_chart(2, 9, self._chart(key), {"y_offset": 290 * index})

    def _status(self) -> str:
        """Where the one formula failed, a call with no data finds out why."""
        data, check = DATA_SHEETS[self.study.kind], 'STORCAP_CHECK("RAN1",1)'
        error_cell = f'"No answer. Mend any error cell on the {data} and Settings sheets."'
        absent = '"No answer. Enable macros. If StorCap is not installed here, double-click Install StorCap."'
        failure = f'IFERROR(IF({check}="OK",{error_cell},{check}),{absent})'
        far = '"A sheet of data has a cell far from the others. Delete it, or the empty rows between."'
        status = f"IFERROR({WORKINGS}!B{self._rows('status')[0] + 1},{failure})"
        # NOW adds no text, but has it worked out on opening. Calc would keep a stored OK.
        return f"=IF({ALL_IS_READ},{status},{far})&T(NOW())"

    def _write_page(self, part: str, title: str, note: str) -> None:
        """Any sections fit here, since each row's look follows the letters in a hidden column."""
        rows, last, style = self._rows(part), live.TABLE_COLUMNS, self.book.style
        sheet = self.book.titled(part.capitalize(), (60, 36, *[17] * (last - 1)), title, note)
        sheet.set_landscape()
        figures = [style("text", align="right", shrink=True)] * (last - 1)
        styles = style("text"), style("text", align="left"), *figures
        cells = xl_range(3, 0, self._show(sheet, 3, rows, *styles, skip=1) - 1, last)
        self._show(sheet, 3, rows, style("note"), left=last + 1)
        sheet.set_column(last + 1, last + 1, None, None, {"hidden": True})
        own_letter = f"MID(${xl_range(3, last + 1, 3, last + 1)},COLUMN(),1)"
        looks: dict[str, dict[str, Any]] = {
            live.HEADING: {"bold": True, "font_color": palette.NAVY, "bottom": 1},
            live.TITLE: {"bold": True, "font_color": palette.NAVY},
            live.HEADER: {"font_color": "FFFFFF", "bg_color": palette.NAVY},
            **{letter: {"num_format": style.value} for style, letter in live.LETTERS.items()},
        }
        for letter, look in looks.items():
            self.book.restyle(sheet, cells, f'=EXACT({own_letter},"{letter}")', **look)

    def write_workings(self, rows: int, columns: int) -> Any:
        """`rows` and `columns` are the example's."""
        note = "The other sheets read these cells. There is nothing to enter here."
        sheet = self.book.titled(WORKINGS, (24, *[14] * live.WIDTH), "Workings", note)
        write_extents(self.book, sheet, self.study.kind, rows, columns)
        sheet.print_area(0, 0, _TOP - 2, 8)
        sheet.write_row(_TOP - 1, 0, ("Part", "Results"), self.book.style("ruled"))
        sheet.write_column(_TOP, 0, self._layout, self.book.style("note"))
        layout = xl_range(_TOP, 0, _TOP + len(self._layout) - 1, 0)
        formula = f'=STORCAP_STUDY({layout},all_data,all_settings,"",{companion_arguments(self.study.kind)})'
        styles = [self.book.style("text")] * live.WIDTH
        self.book.array(sheet, _TOP, 1, formula, self._values, styles)
        return sheet


def _write_buttons(sheet: Any) -> None:
    sheet.set_row(2, 38)
    for index, caption in enumerate(("Size warehouse", "Manager report")):
        macro = caption.title().replace(" ", "")
        button = {"macro": macro, "caption": caption, "description": caption}
        place = {"width": 140, "height": 32, "x_offset": 1 + 150 * index, "y_offset": 9}
        sheet.insert_button(2, 0, button | place)
