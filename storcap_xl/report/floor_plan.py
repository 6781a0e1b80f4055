"""The best system's floor from above, drawn to scale in cells."""

from openpyxl import Workbook
from openpyxl.styles import Border, Side

from storcap_xl.report.page import fill, picture_page
from storcap_xl.results import palette
from storcap_xl.results.wording import counted
from storcap_xl.solver.building.systems import SystemPlan

_WIDEST, _TALLEST = 660, 330  # points
_POINTS_A_CHARACTER = 5.25  # of a column's width, in Calibri 11
_MOST_COLUMNS, _MOST_AISLES = 60, 40
_JOINTS = Border(*[Side("hair", color="FFFFFF")] * 4)


def write_floor_plan(book: Workbook, name: str, plan: SystemPlan) -> None:
    layout = plan.layout
    if not plan.lanes:
        return
    scale = min(_WIDEST / layout.length, _TALLEST / layout.width)
    columns, aisles = min(layout.lanes_along, _MOST_COLUMNS), min(layout.aisles, _MOST_AISLES)
    drawn = layout.length * scale / _POINTS_A_CHARACTER
    margin = _WIDEST / _POINTS_A_CHARACTER - drawn + 1
    page = picture_page(book, name, (*[drawn / columns] * columns, margin))
    is_whole = (columns, aisles) == (layout.lanes_along, layout.aisles)
    page.title(
        f"Floor plan: {plan.name}",
        f"{layout.length:,.1f} m across the page by {layout.width:,.1f} m down it, to scale. "
        f"{counted(layout.aisles, 'aisle')} of {layout.aisle_width:g} m (grey), with "
        f"{counted(layout.lanes_along, 'lane')} (blue) on each side, {plan.lane_depth} deep and "
        f"{plan.system.levels} high.{'' if is_whole else ' Each box stands for several.'} "
        "Docks and cross aisles come on top.",
    )
    page.gap()
    for _ in range(aisles):
        for metres, color in (
            (layout.lane_length, palette.BLUE),
            (layout.aisle_width, palette.RULE),
            (layout.lane_length, palette.BLUE),
        ):
            for column in range(1, columns + 1):
                cell = page.put(column, None)
                cell.fill = fill(color)
                if color == palette.BLUE:
                    cell.border = _JOINTS
            page.gap(metres * scale * layout.aisles / aisles)
