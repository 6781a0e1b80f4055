"""items.xlsm and history.xlsm: the workbooks that size a warehouse from its data."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from storcap_xl import samples
from storcap_xl.frozen import frozen
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS, DATA_SHEETS, RESULTS_SHEET
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.samples.examples import COSTS, example
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets import FIRST_PART
from storcap_xl.study.live_sheets.answer import OK
from storcap_xl.templates.answer_sheet import (
    ANSWER,
    MACROS_RUN,
    PICKED_CHART,
    add_answer_sheet,
    write_answer,
)
from storcap_xl.templates.book import Book
from storcap_xl.templates.data_sheets import COMPANIONS, pasting_sheet, show_tip
from storcap_xl.templates.details_sheet import DETAILS, write_details
from storcap_xl.templates.extents import DATA_CELLS, stem, write_extents
from storcap_xl.templates.formulas_sheet import write_formulas
from storcap_xl.templates.mapping_sheet import write_mapping
from storcap_xl.templates.saved_sheet import write_saved
from storcap_xl.templates.settings_sheet import write_settings
from storcap_xl.templates.source_sheet import write_source
from storcap_xl.templates.workings import SHEET_ARGUMENTS, Workings

LIVE_SHEETS = (ANSWER, MAPPING_SHEET, DETAILS)
# With no costs, so that any in a workbook are the planner's.
FIRST_SETTINGS = {
    "shortage": samples.ITEM_SETTINGS["shortage"],
    "cost_period": "year",
    "model": "pallets",
    "growth_of": "demand",
    "swing": 0.1,
}
_TIPS = {
    "items": "Press Open an export, or clear this sheet and paste from A1. An item needs a max; or a "
    "demand and its two costs, for one period; or a demand and Days of cover (on Settings, under "
    "'Stock and classes').",
    "history": "Press Open an export, or clear this sheet and paste from A1: the stock on many "
    "dates, or the movements in and out.",
}


@frozen
class Contents:
    """What a new workbook has in the place of the example."""

    data: Rows | None = None
    companions: Mapping[str, Rows] = field(default_factory=dict)
    settings: Mapping[str, Any] | None = None  # by the fields of `Settings`
    export: str = ""  # the name of the file that `data` came from


def build(book: Book, kind: str, contents: Contents | None = None) -> None:
    contents = contents or Contents()
    data = contents.data or example(kind)
    values = FIRST_SETTINGS if contents.settings is None else contents.settings
    answer = add_answer_sheet(book)
    settings = write_settings(book, kind, values)
    pasting_sheet(book, DATA_SHEETS[kind], data, _TIPS[kind])
    mapping = book.sheet(MAPPING_SHEET, ())
    names = COMPANION_SHEETS[kind]
    others = {key: contents.companions.get(key, COMPANIONS[key][0]) for key in names}
    results = Workings(book, data, settings, others)
    long_inputs = ["all_data", *(f"all_{stem(key)}" for key in names)]
    inputs = ["all_settings", "all_choices", *long_inputs]
    write_answer(answer, results, _note(kind, data, values, results.value(FIRST_PART)), inputs)
    write_mapping(mapping, results, kind)
    write_details(results)
    for key, name in names.items():
        sheet = pasting_sheet(book, name, others[key], COMPANIONS[key][1])
        show_tip(sheet, book, COMPANIONS[key][1])
        if key not in contents.companions:
            sheet.hide()
    _add_results_sheet(book)
    if kind == "items":
        write_formulas(book)
    sheets = [f"all_{stem(key)}" if key in names else '""' for key in SHEET_ARGUMENTS]
    results.write(["all_data", "all_settings", '""', *sheets, "all_choices", f'{PICKED_CHART}&""'])
    extents = {key: (name, others[key]) for key, name in names.items()}
    write_extents(book, {"data": (DATA_SHEETS[kind], data), **extents})
    write_source(book, contents.export, data)
    write_saved(book, len(settings), long_inputs)


def _note(kind: str, data: Rows, values: Mapping[str, Any], status: str) -> tuple[str, str]:
    """A formula that says that the answer is the example's, or else where the costs are to go."""
    cells = [cell for row in example(kind) for cell in row if cell != ""]
    total = round(sum(cell for cell in cells if not isinstance(cell, str)))
    has_example = (
        f"IFERROR(IF({DATA_CELLS}={len(cells)},ROUND(SUM(data_sheet),0)={total},FALSE),FALSE)"
    )
    costs = ",".join(
        f'ISNUMBER(VLOOKUP("{SETTINGS[key].label}",all_settings,2,FALSE))' for key in COSTS
    )
    made_up = "This is a made-up example, with made-up costs. "
    paste = f"Paste your data on the sheet {DATA_SHEETS[kind]}"
    press = ", or press Open an export."
    on_data = f'"{made_up}{paste}"&IF({MACROS_RUN},"{press}",".")'
    on_costs = "StorCap needs your own costs. Type them at the top of the sheet Settings."
    # Zones and systems may bring the costs that Settings lacks.
    unless_answered = f'IF(OR(LEFT($A$4,2)="{OK}",AND({costs})),"","{on_costs}")'
    formula = f"IF({has_example},{on_data},{unless_answered})"
    if data == example(kind):
        return formula, made_up + paste + press
    return formula, "" if status.startswith(OK) or COSTS.keys() <= values.keys() else on_costs


def _add_results_sheet(book: Book) -> None:
    sheet = book.sheet(RESULTS_SHEET, (36, *[27] * 8))
    sheet.set_landscape()
    sheet.hide()
    sheet.write(
        0, 0, "Size warehouse replaces this sheet with the results as values.", book.style("note")
    )
