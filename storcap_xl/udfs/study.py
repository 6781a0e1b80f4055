"""The cell function behind the templates' live results."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from storcap_xl.errors import StorcapError
from storcap_xl.inputs.cells import clean, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.saved_workbook import (
    FORMAT_VERSION,
    KIND_LABEL,
    VERSION_LABEL,
    read_template,
)
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import check_whole
from storcap_xl.udfs.declaration import cell_function

if TYPE_CHECKING:
    from storcap_xl.study import Study

_Cells = Sequence[Sequence[Any]]


def _frozen(cells: Range) -> tuple[tuple[Any, ...], ...]:
    # As a key, TRUE would equal 1.
    return tuple(
        tuple(map(clean, row)) if bool in map(type, row) else tuple(row) for row in cells.rows
    )


def _study(data: _Cells, settings: _Cells, *others: _Cells) -> "Study":
    from storcap_xl.study import study_template  # late, as below: other functions start sooner

    template = read_template(Grid.of(settings))
    sheets = dict(zip(("opening", "closing", "items", "zones", "systems"), others, strict=True))
    grids = {key: Grid.of(sheets[key], name) for key, name in template.companion_sheets.items()}
    return study_template(template, Grid.of(data), grids)


# The formulas of a format 1 workbook share one reading and one solve.
_shared_study = lru_cache(maxsize=2)(_study)


@cell_function(
    "policies",
    [["Item", "Min", "Max"], ["Tea", 0, 100], ["Rice", 2, 7]],
    [
        [KIND_LABEL, "items"],
        [VERSION_LABEL, FORMAT_VERSION],
        ["Own cost", 1],
        ["Lease cost", 4],
        ["Shortage probability", 0.05],
    ],
    required=3,
    table=True,
    help={
        "part": "Which result to show: answer, notes, warnings, policies, classes or curve; stock or "
        "backtest for a history; steps, years, tradeoff, rack or cranes for a building. Or a "
        "template's column of part names, for all of them at once.",
        "data": "The data sheet of a template from A1, header included.",
        "settings": "Columns A and B of its Settings sheet, from row 1.",
        "rows": "Pad or cut the result to this many rows, for an array formula of a fixed size.",
        "opening": "Its Opening stock sheet from A1.",
        "closing": "Its Closing stock sheet from A1.",
        "master": "Its Item master sheet from A1.",
        "zones": "Its Zones sheet from A1.",
        "systems": "Its Systems sheet from A1.",
    },
)
def STORCAP_STUDY(
    part: Range,
    data: Range,
    settings: Range,
    rows: Range,
    opening: Range,
    closing: Range,
    master: Range,
    zones: Range,
    systems: Range,
) -> list[list[Value]]:
    """A template's results, the same as its buttons and the command line give.

    It reads the data as the command line reads a file: by its headers, and without total rows.
    """
    from storcap_xl.study import format_1, live

    sheets = (data, settings, opening, closing, master, zones, systems)
    if part.single:
        height = rows.optional_number()
        if height is not None:
            check_whole(height, "rows", 1, 100_000)
        study = _shared_study(*map(_frozen, sheets))
        return format_1.part_of(study, part.text().lower(), None if height is None else int(height))
    layout = [text_of(clean(row[0])) for row in part.rows]
    try:
        return live.grid(_study(*(sheet.rows for sheet in sheets)), layout)
    except StorcapError as refusal:
        return live.refusal(str(refusal), layout)
