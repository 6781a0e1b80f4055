"""The cell function behind the templates' live results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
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
from storcap_xl.solver.memory import remembered
from storcap_xl.udfs.declaration import cell_function

if TYPE_CHECKING:
    from storcap_xl.study import Study
    from storcap_xl.study.live_sheets import State

_Cells = Sequence[Sequence[Any]]
_COMPANIONS = ("opening", "closing", "items", "zones", "systems", "scenarios")


def _frozen(cells: Range) -> tuple[tuple[Any, ...], ...]:
    # As a key, TRUE would equal 1.
    return tuple(
        tuple(map(clean, row)) if bool in map(type, row) else tuple(row) for row in cells.table
    )


def _state(data: _Cells, settings: _Cells, choices: _Cells, *others: _Cells) -> "State":
    """`others` are in the order of `_COMPANIONS`."""
    # Late, so that the other functions start sooner.
    from storcap_xl.inputs.loading import USES, filled, template_reading, template_settings
    from storcap_xl.inputs.own_sheets.choice_cells import read_choices
    from storcap_xl.study import study_reading
    from storcap_xl.study.live_sheets import State
    from storcap_xl.udfs.last_reading import remembered_reading

    sheets, reading = dict(zip(_COMPANIONS, others, strict=True)), None
    try:
        template = read_template(Grid.of(settings)).with_example_costs(data)
        names = template.companion_sheets

        def grids(keys: Iterable[str]) -> dict[str, Grid]:
            return filled({key: Grid.of(sheets[key], names[key]) for key in keys if key in names})

        chosen = read_choices(Grid.of(choices))
        tables = grids(key for key in sheets if key not in USES)
        given = template_settings(template, tables, chosen)
        read_from = [sheets[key] for key in (*USES, "systems")]
        reading = remembered_reading(
            [template.kind, template.version, data, choices, *read_from],
            given,
            lambda: template_reading(template, given, Grid.of(data), tables | grids(USES), chosen),
        )
        return State(study_reading(reading, given), reading=reading)
    except StorcapError as refusal:
        return State(refusal=refusal, reading=reading)


def _study(*sheets: _Cells) -> "Study":
    state = _state(*sheets)
    if state.study is None:
        raise state.refusal or AssertionError
    return state.study


# The formulas of a format 1 workbook share one reading and one solve.
_shared_study = remembered(2)(_study)


@cell_function(
    "policies",
    [["Item", "Min (pallets)", "Max (pallets)"], ["Tea", 0, 100], ["Rice", 2, 7]],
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
        "scenarios": "Its Scenarios sheet from A1.",
        "choices": "The column Your choice of its Mapping sheet, from row 1.",
        "chart": "The title of the chart or table that its Answer sheet is to show.",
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
    scenarios: Range,
    choices: Range,
    chart: Range,
) -> list[list[Value]]:
    """A template's results, the same as its buttons and the command line give.

    It reads the data as the command line reads a file: by its headers, and without total rows.
    """
    from storcap_xl.study import format_1, live, live_sheets

    sheets = (data, settings, choices, opening, closing, master, zones, systems, scenarios)
    if part.single:
        height = rows.optional_number()
        if height is not None:
            check_whole(height, "rows", 1, 100_000)
        study = _shared_study(*map(_frozen, sheets))
        return format_1.part_of(study, part.text().lower(), None if height is None else int(height))
    layout = [text_of(clean(row[0])) for row in part.rows]
    cells = [sheet.table for sheet in sheets]
    if layout[0] != live_sheets.FIRST_PART:
        try:
            return live.grid(_study(*cells), layout)
        except StorcapError as refusal:
            return live.refusal(str(refusal), layout)
    state = replace(_state(*cells), picked=chart.text())
    try:
        return live_sheets.grid(state, layout)
    except StorcapError as refusal:  # a study is worked out only as it is drawn
        return live_sheets.grid(replace(state, study=None, refusal=refusal), layout)
