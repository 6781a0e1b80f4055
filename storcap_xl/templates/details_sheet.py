"""The Details sheet. Any sections fit, since each row's look follows the letters in a hidden column."""

from typing import Any

from xlsxwriter.utility import xl_range

from storcap_xl.results import palette
from storcap_xl.study import live
from storcap_xl.study.live_sheets import details
from storcap_xl.templates import workings
from storcap_xl.templates.workings import Workings

DETAILS = "Details"
_TOP = 3
_PRINTED_ROWS = 100  # a spreadsheet would print the formulas' empty rows as blank pages


def write_details(results: Workings) -> None:
    book, last = results.book, live.TABLE_COLUMNS
    note = (
        "Sections appear as Settings calls for them. One page prints: Manager report has them all."
    )
    sheet = book.titled(DETAILS, (54, 35, *[14] * (last - 1)), "Behind the answer", note)
    book.hide_far_columns(sheet)
    sheet.fit_to_pages(1, 1)
    sheet.print_area(0, 0, _PRINTED_ROWS, last)
    figures = [book.style("text", align="right", shrink=True)] * (last - 1)
    styles = (
        book.style("text", shrink=True),
        book.style("text", align="left", shrink=True),
        *figures,
    )
    results.show(sheet, (_TOP, 0), "page", 1, styles)
    results.show(sheet, (_TOP, last + 1), "page", 0, [book.style("note")])
    sheet.set_column(last + 1, last + 1, None, None, {"hidden": True})
    cells = xl_range(_TOP, 0, _TOP + workings.ROOM["page"] - 1, last)
    own_letter = f"MID(${xl_range(_TOP, last + 1, _TOP, last + 1)},COLUMN(),1)"
    looks: dict[str, dict[str, Any]] = {
        live.HEADING: {"bold": True, "font_color": palette.NAVY, "bottom": 1},
        live.TITLE: {"bold": True, "font_color": palette.NAVY},
        live.HEADER: {"font_color": "FFFFFF", "bg_color": palette.NAVY},
        **{letter: {"num_format": style.value} for style, letter in details.LETTERS.items()},
    }
    for letter, look in looks.items():
        book.restyle(sheet, cells, f'=EXACT({own_letter},"{letter}")', **look)
