"""The Answer sheet, on one page: the decision, why on the left, and the charts on the right."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_range, xl_rowcol_to_cell

from storcap_xl.results import palette
from storcap_xl.study.live_sheets import FIRST_PART, answer, figures, plot
from storcap_xl.templates import saved_sheet, workings
from storcap_xl.templates.book import Book, series_look
from storcap_xl.templates.extents import FAR_CELLS, STRAY_CELL
from storcap_xl.templates.workings import Workings

ANSWER = "Answer"
_TEXT, _NAME, _FIGURE, _BARS = 0, 2, 3, 4  # columns
_LAST = _BARS + figures.CELLS - 1
_HIDDEN = _LAST + 1  # the first of the columns that say how each row looks
_PIXELS = {_TEXT: 490, 1: 10, _NAME: 200, _FIGURE: 84}
_BAR_PIXELS, _LINE_PIXELS = 9, 17
_STATUS, _HEADLINE, _TOP = 3, 5, 6  # rows
_CHART_ROWS = 15
_LEGEND = _TOP + 2 + _CHART_ROWS
_BAR_TOP = _LEGEND + 2
_PICKER = _BARS + 25
PICKED_CHART = f"{ANSWER}!{xl_rowcol_to_cell(_TOP + 1, _PICKER, True, True)}"
# NOW has it worked out on opening. Calc would keep what was stored.
MACROS_RUN = "IFERROR(AND(NOW()>0,StorCapMacrosRun()),FALSE)"
_ON_OPENING = "&T(NOW())"  # the same for a text, to which it adds nothing
_CHECK = 'STORCAP_CHECK("RAN1",1)'
BUTTONS = {
    "Open an export": "OpenExport",
    "Manager report": "ManagerReport",
    "Are we on plan?": "AreWeOnPlan",
    "Size warehouse": "SizeWarehouse",
}


def add_answer_sheet(book: Book) -> Any:
    """Added first, so that it opens first, and filled in once the data has been sized."""
    sheet = book.sheet(ANSWER, ())
    book.hide_far_columns(sheet)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    return sheet


def write_answer(
    sheet: Any, results: Workings, note: tuple[str, str], inputs: Sequence[str]
) -> None:
    """`note` is the formula under the title, and its value. `inputs` name all that the study reads."""
    book = results.book
    for column, pixels in _PIXELS.items():
        sheet.set_column_pixels(column, column, pixels)
    sheet.set_column_pixels(_BARS, _LAST, _BAR_PIXELS)
    sheet.set_column(_HIDDEN, _HIDDEN + 9, None, None, {"hidden": True})
    last_row = _BAR_TOP + workings.ROOM["figures"] - 1
    for row, pixels in enumerate((36, 18, 17, 20, 2, 42, *[_LINE_PIXELS] * (last_row - _TOP + 1))):
        sheet.set_row_pixels(row, pixels)
    sheet.write(0, 0, "How many pallet positions to own", book.style("title"))
    for index, (caption, macro) in enumerate(BUTTONS.items()):
        book.button(sheet, (0, _NAME), caption, macro, x_offset=150 * index, width=140)
    sheet.write_formula(
        1,
        0,
        f'=IFERROR(IF({STRAY_CELL}="",{note[0]},{STRAY_CELL}),"")',
        book.style("note"),
        note[1],
    )
    book.restyle(sheet, "A2", "=LEN($A$2)>0", font_color=palette.ORANGE, bold=True)
    _write_macros_off(sheet, book)
    _write_status(sheet, results, inputs)
    headline = book.style("headline", text_wrap=True)
    formula, value = results.joined("headline", otherwise=_if_saved(saved_sheet.HEADLINE))
    book.merged(sheet, (_HEADLINE, 0, _HEADLINE, _LAST), formula + _ON_OPENING, value, headline)
    _write_why(sheet, results)
    _write_plot(sheet, results)
    _write_figures(sheet, results)


def _if_saved(formula: str) -> str:
    """For where the one formula failed, and the saved answer is for these very inputs."""
    return f'IF({saved_sheet.IS_CURRENT},{formula},"")'


def _write_macros_off(sheet: Any, book: Book) -> None:
    text = (
        "Macros are off, so the buttons do nothing. In Excel, choose Enable Content. In Calc, use "
        "the StorCap menu, or choose Medium under Tools > Options > LibreOffice > Security > Macro "
        "Security and open this file again."
    )
    style = book.style("warning", bold=True, shrink=True)
    book.merged(sheet, (2, 0, 2, _LAST), f'=IF({MACROS_RUN},"","{text}")', "", style)


def _write_status(sheet: Any, results: Workings, inputs: Sequence[str]) -> None:
    """Where the one formula failed, a call with no data finds out why."""
    book = results.book
    errors = "+".join(f"SUMPRODUCT(--ISERROR({name}))" for name in inputs)
    book.workbook.define_name("error_cells", f"={errors}")
    mend = '"Mend any error cell, such as #N/A, on the sheets that you filled in."'
    stale = '"To work it out again, press Ctrl+Alt+F9; in Calc, Ctrl+Shift+F9."'
    absent = '"Enable macros. Without StorCap, double-click Install StorCap, or ask for the Manager report."'
    failure = f'IFERROR(IF({_CHECK}="OK",IF(error_cells>0,{mend},{stale}),{_CHECK}),{absent})'
    failure = f'IF({saved_sheet.IS_CURRENT},"This is the saved answer. ","No answer. ")&{failure}'
    # Not IFERROR, which may work out both of its sides, and so call Python, at each edit.
    status = f"IF(ISERROR({workings.cell(FIRST_PART)}),{failure},{workings.cell(FIRST_PART)})"
    status = f'IF({FAR_CELLS}="",{status},{FAR_CELLS})'
    lost = '"No answer. All the cells of a sheet were deleted. Undo that, or press Open an export."'
    status = f"IFERROR({status},{lost})"
    formula, box = f"={status}{_ON_OPENING}", (_STATUS, 0, _STATUS, _LAST)
    style = book.style("status", text_wrap=False, shrink=True, bold=True)
    book.merged(sheet, box, formula, results.value(FIRST_PART), style)
    is_good = f'=EXACT($A$4,"{answer.OK}")'
    book.restyle(sheet, xl_range(*box), is_good, font_color=palette.GREEN)
    has_warnings = f'=EXACT(LEFT($A$4,3),"{answer.OK},")'
    book.restyle(sheet, xl_range(*box), has_warnings, font_color=palette.ORANGE)


def _hidden(offset: int, row: int) -> str:
    return f"${xl_col_to_name(_HIDDEN + offset)}{row + 1}"


def _write_why(sheet: Any, results: Workings) -> None:
    book = results.book
    looks_saved, lines_saved = _if_saved(saved_sheet.LOOKS), _if_saved(saved_sheet.LINES)
    results.show(sheet, (_TOP, _HIDDEN), "why", 0, [book.style("note")], looks_saved)
    results.show(sheet, (_TOP, _TEXT), "why", 1, [book.style("text", shrink=True)], lines_saved)
    cells = xl_range(_TOP, _TEXT, _TOP + workings.ROOM["why"] - 1, _TEXT)
    looks: dict[str, dict[str, Any]] = {
        answer.HEADING: {"bold": True, "font_color": palette.NAVY, "bg_color": palette.PALE},
        answer.WARNING: {"font_color": palette.RED},
        answer.ASIDE: {"font_color": palette.GREY},
    }
    for letter, look in looks.items():
        book.restyle(sheet, cells, f'=EXACT({_hidden(0, _TOP)},"{letter}")', **look)


def _write_plot(sheet: Any, results: Workings) -> None:
    book = results.book
    band = (_TOP, _NAME, _TOP, _LAST)
    book.merged(
        sheet,
        band,
        *results.repeated("plot titles", otherwise=f'"{plot.NO_CHART}"'),
        book.style("text", bold=True, font_color=palette.NAVY),
    )
    book.restyle(sheet, xl_range(*band), f"=LEN($C${_TOP + 1})>0", bg_color=palette.PALE)
    axes, value = results.repeated("plot titles", 0, 1)
    sheet.write_formula(_TOP + 1, _NAME, axes, book.style("note", shrink=True), value)
    _write_picker(sheet, results)
    slots = zip((*plot.LONG, *plot.SHORT), workings.series_cells(), strict=True)
    series = [cells | series_look(slot.look, slot.color) for slot, cells in slots]
    chart = book.scatter(
        series, workings.label_cells("ticks"), levels=workings.label_cells("levels")
    )
    white = {"line": {"color": "#FFFFFF", "width": 12}, "marker": {"type": "none"}}
    chart.add_series(workings.cover_cells() | white | {"y2_axis": True})
    chart.set_title({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    width = _PIXELS[_NAME] + _PIXELS[_FIGURE] + figures.CELLS * _BAR_PIXELS
    chart.set_size({"width": width - 2, "height": _CHART_ROWS * _LINE_PIXELS - 3})
    sheet.insert_chart(_TOP + 2, _NAME, chart, {"y_offset": 2})
    _write_legend(sheet, results)


def _write_picker(sheet: Any, results: Workings) -> None:
    """It shows only where there is more than one thing to pick."""
    book, row = results.book, _TOP + 1
    count, charts = results.repeated("plot titles", 0, 2)
    sheet.write_formula(row, _HIDDEN + 1, count, None, charts)
    has_more = f"N({_hidden(1, row)})>1"
    label = results.repeated("plot titles", 0, 3)
    style = book.style("note", align="right", indent=1, shrink=True)
    book.merged(sheet, (row, _FIGURE, row, _PICKER - 1), *label, style)
    sheet.merge_range(row, _PICKER, row, _LAST, "", book.style("text", shrink=True))
    book.restyle(sheet, xl_range(row, _PICKER, row, _LAST), f"={has_more}", bg_color=palette.INPUT)
    book.workbook.define_name("chart_titles", f"={workings.area('plot names')}")
    source = f"=OFFSET(chart_titles,0,0,MAX(N({_hidden(1, row)}),1),1)"
    sheet.data_validation(row, _PICKER, row, _PICKER, {"validate": "list", "source": source})


def _write_legend(sheet: Any, results: Workings) -> None:
    book, middle = results.book, _BARS + figures.CELLS // 2
    spans = ((_NAME, _FIGURE), (_BARS, middle - 1), (middle, _LAST))
    for entry in range(workings.ROOM["legend"]):
        down, across = divmod(entry, len(spans))
        row, (left, right) = _LEGEND + down, spans[across]
        style = book.style("text", font_size=9, shrink=True)
        book.merged(sheet, (row, left, row, right), *results.repeated("legend", entry, 1), style)
        formula, value = results.repeated("legend", entry)
        sheet.write_formula(row, _HIDDEN + 1 + across, formula, None, value)
        for number, color in enumerate(plot.COLORS, 1):
            has_it = f"=N({_hidden(1 + across, row)})={number}"
            book.restyle(sheet, xl_range(row, left, row, right), has_it, font_color=color)


def _write_figures(sheet: Any, results: Workings) -> None:
    book, bottom = results.book, _BAR_TOP + workings.ROOM["figures"] - 1
    plain, right = book.style("note"), book.style("text", align="right")
    results.show(sheet, (_BAR_TOP, _HIDDEN + 1), "figures", 0, [plain])
    results.show(sheet, (_BAR_TOP, _HIDDEN + 2), "figures", 1 + figures.TEXTS, [plain] * 4)
    styles = (
        book.style("text", shrink=True),
        book.style("text", align="right", indent=1, shrink=True),
    )
    results.show(sheet, (_BAR_TOP, _NAME), "figures", 1, styles)
    more = figures.TEXTS - len(styles)
    for text in range(1, more + 1):  # each spreads to the left, over the empty cells of the bars
        column = _BARS + text * figures.CELLS // more - 1
        results.show(sheet, (_BAR_TOP, column), "figures", len(styles) + text, [right])
    look, place = _hidden(1, _BAR_TOP), f"COLUMN()-{_BARS}"
    looks: dict[str, dict[str, Any]] = {
        figures.TITLE: {"bold": True, "font_color": palette.NAVY, "bg_color": palette.PALE},
        figures.HEADER: {"font_color": palette.GREY},
        figures.CHOSEN: {"bold": True, "font_color": palette.GREEN},
    }
    names, cells = (
        xl_range(_BAR_TOP, _NAME, bottom, _FIGURE),
        xl_range(_BAR_TOP, _BARS, bottom, _LAST),
    )
    for letter, own in looks.items():
        for part in (names, cells):
            book.restyle(sheet, part, f'=EXACT({look},"{letter}")', **own)

    def is_in_bar(offset: int) -> str:
        first, last = (f"N({_hidden(offset + end, _BAR_TOP)})" for end in (0, 1))
        return f"{place}>={first},{place}<={last}"

    edges = {"top": 1, "bottom": 1, "top_color": "FFFFFF", "bottom_color": "FFFFFF"}
    for number, color in enumerate(figures.COLORS):
        has_color = f'=AND(EXACT({look},"{number}"),{is_in_bar(2)})'
        book.restyle(sheet, cells, has_color, bg_color=color, **edges)
    book.restyle(sheet, cells, f"=AND({is_in_bar(4)})", bg_color=figures.SECOND_COLOR, **edges)
