"""The sheets that a planner pastes on: the data, and its companions, which start hidden."""

import csv
from typing import Any

from storcap_xl import samples
from storcap_xl.inputs.own_sheets import parts
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results import palette
from storcap_xl.study.live import Rows
from storcap_xl.templates.book import Book
from storcap_xl.templates.long_sheet import LongSheet

with samples.SYSTEMS.open(encoding="utf-8", newline="") as _stream:
    _SYSTEMS: Rows = [
        [float(cell) if cell[:1].isdigit() else cell for cell in row] for row in csv.reader(_stream)
    ]


def _labels(*keys: str) -> list[str]:
    return [SETTINGS[key].label for key in keys]


_CARTONS = (
    *("Ti", "Hi", "Case length (cm)", "Case width (cm)", "Case height (cm)", "Case weight (kg)"),
    "Pallet height (m)",
)
# What each companion sheet starts with, and what it is for.
COMPANIONS: dict[str, tuple[Rows, str]] = {
    "opening": ([["Item", "Stock"]], "For movements: the stock before the first one."),
    "closing": ([["Item", "Stock"]], "Instead of the opening stock: that after the last movement."),
    "items": (
        [["Item", "Units per pallet", "Class", *_CARTONS]],
        "Pallet sizes, cartons or classes that the data lacks.",
    ),
    "zones": (
        [["Zone", *_labels("own_cost", "lease_cost", "shortage", "existing", "floor_cost")]],
        "A zone's own costs, if the data has zones. Any setting's label may head a column.",
    ),
    "systems": (
        _SYSTEMS,
        "Racks to compare, once Settings has a floor cost. The prices are made up.",
    ),
    "scenarios": (
        [["Scenario", *_labels("demand_change", "growth", "lease_cost", "apply")]],
        "What if? A row for each, with what differs. Any setting's label may head a column.",
    ),
}
_LEAST_WIDTH, _MOST_WIDTH = 16, 36


def pasting_sheet(book: Book, name: str, rows: Rows, tip: str) -> Any:
    sheet = book.sheet(name, (), grid_lines=True, kind=LongSheet)
    sheet.set_landscape()
    style = book.style("input")
    widths = [
        max(len(str(cell)) for cell in column) + 3 for column in zip(*rows[:200], strict=True)
    ]
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width, _LEAST_WIDTH), _MOST_WIDTH), style)
    if len(widths) < 16_384:
        sheet.set_column(len(widths), 16_383, _LEAST_WIDTH, style)
    sheet.set_row(0, 22, book.style("header", align="center", text_wrap=False))
    is_label = f'=EXACT(LEFT($A2,1),"{parts.SHEET[0]}")'
    book.restyle(
        sheet, "A2:H1048576", is_label, bg_color=palette.NAVY, font_color="FFFFFF", bold=True
    )
    sheet.data_validation(0, 0, 0, 0, {"validate": "any", "input_message": tip})
    sheet.freeze_panes(1, 1)
    sheet.paste(rows, style)
    return sheet


def show_tip(sheet: Any, book: Book, tip: str) -> None:
    """In a box above the headers, and within their row, since any cell would be read as data."""
    sheet.set_row_pixels(
        0, 56, book.style("header", align="center", valign="bottom", text_wrap=False)
    )
    look = {"fill": {"color": f"#{palette.PALE}"}, "line": {"none": True}, "font": {"size": 10}}
    place = {"width": 1100, "height": 30, "align": {"vertical": "middle"}, "object_position": 3}
    how = "Type or paste below the headers, or choose Open an export."
    sheet.insert_textbox(0, 0, f"{tip} {how}", look | place)
