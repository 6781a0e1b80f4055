"""The Mapping sheet: what StorCap takes each thing in the data for, and a drop-down to overrule it."""

from typing import Any

from xlsxwriter.utility import xl_range

from storcap_xl.inputs.own_sheets import choice_cells, mapping_lines
from storcap_xl.inputs.own_sheets.advice import KNOWN_STOCK_CELL, MAPPING_SHEET
from storcap_xl.results import palette
from storcap_xl.results.table import Format
from storcap_xl.study import live
from storcap_xl.study.live_sheets import mapping
from storcap_xl.templates import workings
from storcap_xl.templates.workings import Workings

_PIXELS = (100, 180, 190, 190, 260, 110, 80, 120)
_HEADERS = ("Of", "Name", "Examples", "StorCap takes it for", choice_cells.HEADER, "Why", "", "")
_CHOICE, _WHY, _LAST, _LOOK = 4, 5, 7, 8  # columns; the last is hidden, as is the next
_TOP = choice_cells.FIRST_ROW - 1
_KNOWN = _TOP - 2  # the row of the known stock
_BOTTOM = _TOP + choice_cells.ROWS - 1


def write_mapping(sheet: Any, results: Workings, kind: str) -> None:
    book = results.book
    for column, pixels in enumerate(_PIXELS):
        sheet.set_column_pixels(column, column, pixels)
    sheet.set_column(_LOOK, _LOOK + 1, None, None, {"hidden": True})
    book.hide_far_columns(sheet)
    for row, pixels in enumerate((34, 32, 32, 32, 32, 26, 22)):
        sheet.set_row_pixels(row, pixels)
    sheet.fit_to_pages(1, 1)
    sheet.freeze_panes(_TOP, 0)
    sheet.set_selection(_TOP, _CHOICE, _TOP, _CHOICE)
    sheet.write(0, 0, "What your data means", book.style("title"))
    note = "To overrule a row, click its yellow cell and choose from the list."
    sheet.write(0, 2, note, book.style("note"))
    if kind == "history":
        _write_known_stock(sheet, results)
    _write_message(sheet, results, _KNOWN - 1 if kind == "history" else _KNOWN)
    _write_totals(sheet, results)
    _write_table(sheet, results)
    _write_drop_downs(sheet, results)


def _write_known_stock(sheet: Any, results: Workings) -> None:
    """Its cell is one of text, so that what is typed stays as it is."""
    book = results.book
    label = "Known stock: your total on the last date, in the data's own quantities"
    style = book.style("text", align="right", indent=1, shrink=True)
    sheet.merge_range(_KNOWN, 0, _KNOWN, _CHOICE - 1, label, style)
    boxed = {"bg_color": palette.INPUT, "border": 1, "border_color": palette.RULE}
    sheet.write_blank(_KNOWN, _CHOICE, None, book.style("text", "@", font_color="0000C0", **boxed))
    tip = "For another date, type it like this: 1200 on 2026-03-31"
    sheet.data_validation(KNOWN_STOCK_CELL, {"validate": "any", "input_message": tip})
    is_wanted, value = results.repeated("message", 0, 1)
    sheet.write_formula(_KNOWN, _LOOK, is_wanted, None, value)
    rule = f"=N($I${_KNOWN + 1})=1"
    book.restyle(sheet, KNOWN_STOCK_CELL, rule, border=1, border_color=palette.RED)
    label_cells = xl_range(_KNOWN, 0, _KNOWN, _CHOICE - 1)
    book.restyle(sheet, label_cells, rule, bg_color=palette.SAND, bold=True)


def _write_message(sheet: Any, results: Workings, bottom: int) -> None:
    book, box = results.book, (1, 0, bottom, _CHOICE)
    style = book.style("text", text_wrap=True, align="left", indent=1)
    book.merged(sheet, box, *results.joined("message", 1, "Answer!$A$4"), style)
    is_well, value = results.repeated("message")
    sheet.write_formula(1, _LOOK, is_well, None, value)
    book.restyle(sheet, xl_range(*box), "=N($I$2)=0", bg_color=palette.SAND)


def _write_totals(sheet: Any, results: Workings) -> None:
    book, pale = results.book, {"bg_color": palette.PALE}
    title = book.style("heading", font_size=11, indent=1, **pale)
    sheet.merge_range(1, _WHY, 1, _LAST, "Total stock, in pallets", title)
    styles = (
        book.style("text", indent=1, shrink=True, **pale),
        book.style("heading", Format.WHOLE, shrink=True, **pale),
        book.style("note", indent=1, shrink=True, **pale),
    )
    results.show(sheet, (2, _WHY), "totals", 0, styles)
    check = book.style("note", indent=1, **pale)
    sheet.merge_range(5, _WHY, 5, _LAST, "Check these against what you know.", check)


def _write_table(sheet: Any, results: Workings) -> None:
    book = results.book
    sheet.write_row(_TOP - 1, 0, _HEADERS, book.style("header"))
    text, note = book.style("text", shrink=True), book.style("note")
    results.show(sheet, (_TOP, _LOOK), "mapping", 0, [note] * 2)
    results.show(
        sheet,
        (_TOP, 0),
        "mapping",
        2,
        [note, text, note, book.style("text", bold=True, shrink=True)],
    )
    results.show(sheet, (_TOP, _WHY), "mapping", 6, [book.style("note", indent=2)])
    choice = book.style("text", "@", font_color="0000C0", shrink=True)
    for row in range(_TOP, _BOTTOM + 1):
        sheet.write_blank(row, _CHOICE, None, choice)
    look, rule = f"$I{_TOP + 1}", {"bottom": 1, "bottom_color": palette.RULE}
    is_marked = f'=EXACT({look},"{mapping_lines.MARKED}")'
    inputs = xl_range(_TOP, _CHOICE, _BOTTOM, _CHOICE)
    boxed = {"bg_color": palette.INPUT, "border": 1}
    book.restyle(sheet, inputs, is_marked, border_color=palette.RED, **boxed)
    book.restyle(sheet, inputs, f"=LEN({look})>0", border_color=palette.RULE, **boxed)
    for left, right in ((0, _CHOICE - 1), (_WHY, _LAST)):
        cells = xl_range(_TOP, left, _BOTTOM, right)
        book.restyle(sheet, cells, is_marked, bg_color=palette.SAND, bold=True, font_color="000000")
        is_faint = f'=EXACT({look},"{mapping_lines.FAINT}")'
        book.restyle(sheet, cells, is_faint, font_color=palette.GREY, bold=False, **rule)
        book.restyle(sheet, cells, f"=LEN({look})>0", **rule)


def _write_drop_downs(sheet: Any, results: Workings) -> None:
    """What is typed is let through, since a pack may have any size. StorCap checks it."""
    names = results.book.workbook
    names.define_name(
        "all_choices",
        f"={MAPPING_SHEET}!${choice_cells.COLUMN}$1:${choice_cells.COLUMN}${_BOTTOM + 1}",
    )
    names.define_name("all_options", f"={workings.area('options')}")
    for line in range(choice_cells.ROWS):
        block, column = divmod(line, live.WIDTH)
        row = _TOP + line
        source = f"=OFFSET(all_options,{block * mapping.OPTIONS},{column},MAX(N($J${row + 1}),1),1)"
        rule = {"validate": "list", "source": source, "show_error": False}
        sheet.data_validation(row, _CHOICE, row, _CHOICE, rule)
