"""The button Open an export: from a file to a filled-in workbook, with nothing lost unasked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from storcap_xl.errors import InputError, StorcapError
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.doubts import Unclear
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.header_row import find_header
from storcap_xl.inputs.loading import (
    companion_sheets,
    filled,
    find_template,
    template_choices,
    template_reading,
    template_settings,
)
from storcap_xl.inputs.own_sheets.addition import Addition
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET, is_on_mapping_sheet
from storcap_xl.inputs.own_sheets.choice_cells import Choice
from storcap_xl.inputs.own_sheets.export_copy import (
    ExportCopy,
    copy_companion,
    copy_export,
    copy_sheet,
)
from storcap_xl.inputs.own_sheets.parts import export_on
from storcap_xl.inputs.own_sheets.source import SOURCE, has_source_sheet, source_rows
from storcap_xl.inputs.roles import COUNT_USES, DATES, SALES, SNAPSHOT
from storcap_xl.inputs.saved_workbook import (
    SETTINGS_SHEET,
    Template,
    has_same_cells,
    rows_of,
    setting_cell,
)
from storcap_xl.inputs.settings import SETTINGS, settings_for
from storcap_xl.inputs.signed_plan import DEMAND, SINCE
from storcap_xl.macros.adding import Adding
from storcap_xl.macros.happened import ask_what_has_happened
from storcap_xl.macros.workbook import OpenSheets, Workbook, open_new_workbook
from storcap_xl.results.table import Value
from storcap_xl.results.wording import counted
from storcap_xl.samples.examples import COSTS, example
from storcap_xl.templates.answer_sheet import ANSWER
from storcap_xl.templates.data_sheets import COMPANIONS
from storcap_xl.templates.extents import whole_sheet
from storcap_xl.templates.planning import FIRST_SETTINGS, Contents

_WHAT = {"items": "an item list", "history": "a history of stock"}
_MAY_BE = {
    "opening": "Is it the opening stock, from before the first movement?",
    "closing": "Is it the closing stock, from after the last movement?",
    "items": "Is it the item master, with pallet sizes or classes?",
}


def open_export(book: Workbook) -> str:
    template = find_template(OpenSheets(book)) if book.name() else None
    key = _companion_in_front(book, template) if template else None
    title = f"Open a file for the sheet {book.active_sheet()}" if key else "Open an export"
    paths = list(map(Path, book.pick_files(title)))
    if not paths:
        return ""
    if template and key:
        return _open_companion(book, template, key, paths)
    copy = copy_export(paths, template.kind if template else None)
    addition, on_adding = None, ""
    if template and template.kind == "history":
        rows = book.read(template.data_sheet)
        has_history = _is_the_planners(Grid.of(rows), example("history"))
        if has_history and template.has_mapping_sheet:
            adding, on_adding = _adding(book, template, rows, copy)
            addition = adding.addition if adding else None
            if adding and book.confirm(adding.question):
                notes = adding.add()
                _show_the_outcome(book, template, adding.addition.whole)
                return " ".join(notes)
        elif has_history and _is_wanted_in_a_new_format(book, copy):
            return _renewed(book, template, copy)
    if copy.no_stock:
        key = _companion_meant(book, template, copy) if template else None
        if template and key:
            return _open_companion(book, template, key, paths)
        why = str(copy.no_stock).partition(" If it is something else")[0]
        raise InputError(f"nothing was changed. {why}")
    question = (
        f"Is {copy.name} a forecast of demand? If not, it is taken for the stock in each month."
    )
    if copy.may_be_forecast and book.confirm(question):
        copy = replace(copy, kind="items")
    if template and template.has_mapping_sheet and template.kind == copy.kind:
        return _open_data(book, template, copy, on_adding, addition)
    return _open_in_new_workbook(book, template, copy, paths[0].stem)


def _adding(
    book: Workbook, template: Template, rows: Sequence[Sequence[Any]], copy: ExportCopy
) -> tuple[Adding | None, str]:
    """The way to add the export if there is one, and what to say before it replaces the history."""
    try:
        adding = Adding(book, template, rows, copy)
    except StorcapError as refusal:
        why = f"{copy.name} cannot be added to the history: {str(refusal).rstrip('.')}."
        if isinstance(refusal, Unclear):  # of the order of day and month
            why += (
                f" Choose the '{SETTINGS['date_order'].label}' on the {MAPPING_SHEET} sheet first."
            )
        return None, why
    if not adding.addition.has_news:
        return None, f"{adding.dates}\nThe history already has all that is in it."
    return adding, adding.dates


def _companion_in_front(book: Workbook, template: Template) -> str | None:
    active = book.active_sheet()
    return next((key for key, name in template.companion_sheets.items() if name == active), None)


def _companion_meant(book: Workbook, template: Template, copy: ExportCopy) -> str | None:
    """A count of stock, or a list of pallet sizes, may be meant to go with the data."""
    assert copy.no_stock
    if copy.no_stock.kind == SALES:
        return None
    for key in (*COUNT_USES, "items") if copy.no_stock.kind == SNAPSHOT else ("items",):
        question = f"{copy.name} cannot give a capacity on its own. {_MAY_BE[key]}"
        if key in template.companion_sheets and book.confirm(question):
            return key
    return None


def _open_companion(book: Workbook, template: Template, key: str, paths: list[Path]) -> str:
    name = template.companion_sheets[key]
    if len(paths) > 1:
        raise InputError(f"the sheet {name} takes one file, and {len(paths)} were picked")
    copy = copy_companion(paths[0], key, template.kind)
    present = OpenSheets(book).grid(name)
    if _is_the_planners(present, COMPANIONS[key][0]) and not book.confirm(
        _whether_to_replace(name, present, copy)
    ):
        return ""
    chosen = template_choices(template, OpenSheets(book)) if key in COUNT_USES else ()
    _fill(book, name, key, copy.rows)
    for choice in chosen:  # the date of the count that was there
        if [(row.of, row.means) for row in choice.rows] == [(DATES, key)]:
            book.clear(MAPPING_SHEET, f"{choice.cell}:{choice.cell}")
    book.calculate()
    book.show(name)
    return " ".join(copy.notes)


def _open_data(
    book: Workbook, template: Template, copy: ExportCopy, on_adding: str, addition: Addition | None
) -> str:
    """Every question is put before anything is changed."""
    sheets, name = OpenSheets(book), template.data_sheet
    present, notes = sheets.grid(name), list(copy.notes)
    chosen = template_choices(template, sheets)
    new = Grid.of(copy.rows)
    is_like_the_last = _headers(present) == _headers(new)
    dropped = [choice for choice in chosen if not is_like_the_last or _is_for_one_export(choice)]
    outdated: list[str] = []
    has_own_data = _is_the_planners(present, example(template.kind))
    if dropped or has_own_data:
        also = f" Its columns are others, so your choices on {MAPPING_SHEET} will go too."
        if is_like_the_last:
            cells = listed([choice.cell for choice in dropped])
            also = f" What you said of the earlier data in {cells} on {MAPPING_SHEET} will go too."
        question = _whether_to_replace(name, present, copy, also if dropped else "")
        if not book.confirm(f"{question}\n\n{on_adding}".strip()):
            return ""
        outdated = list(_outdated_counts(book, template, copy))
    not_the_planners = _costs_of_the_example(book, template)
    if has_own_data:
        ask_what_has_happened(book, template, copy.name, addition)
    for key in not_the_planners:
        cell = setting_cell(sheets.grid(SETTINGS_SHEET), key)
        book.clear(SETTINGS_SHEET, f"{cell}:{cell}")
    _fill(book, name, "data", copy.rows)
    if has_source_sheet(template, book.sheet_names()):
        book.fill(SOURCE, source_rows(copy.name, new))
    for key in outdated:
        _fill(book, template.companion_sheets[key], key, COMPANIONS[key][0])
    for choice in dropped:
        book.clear(MAPPING_SHEET, f"{choice.cell}:{choice.cell}")
    _show_the_outcome(book, template, new)
    return " ".join(notes)


def _show_the_outcome(book: Workbook, template: Template, data: Grid) -> None:
    book.calculate()
    book.show(ANSWER if _is_read(book, template, data) else MAPPING_SHEET)


def _is_for_one_export(choice: Choice) -> bool:
    """The next has another stock, and may be filtered for another reason."""
    is_on_dates = any(row.of == DATES for row in choice.rows)
    return choice.is_bare or choice.has_known_stock or choice.is_on_hidden_rows or is_on_dates


def _costs_of_the_example(book: Workbook, template: Template) -> list[str]:
    """Those that a workbook of an older format still has, and that are not the planner's too."""
    left = [key for key, cost in COSTS.items() if template.values.get(key) == cost]
    if template.keeps_example_costs_apart or not left:
        return []
    costs = " and ".join(f"{SETTINGS[key].label} {COSTS[key]}" for key in left)
    question = f"{SETTINGS_SHEET} has {costs}, as the example does. Is that what you pay?"
    return [] if book.confirm(f"{question} If not, StorCap asks for your own.") else left


def _fill(book: Workbook, sheet: str, key: str, rows: list[list[Value]]) -> None:
    book.fill(sheet, rows)
    book.name_cells(sheet, whole_sheet(key))  # deleting all of a sheet's cells breaks that name


def _outdated_counts(book: Workbook, template: Template, copy: ExportCopy) -> Iterator[str]:
    """An opening stock belongs to one export, and would give the next a wrong number."""
    for key in filled(companion_sheets(template, OpenSheets(book))):
        name = template.companion_sheets[key]
        question = f"The sheet {name} was filled in for the earlier data. Does it hold for {copy.name} too?"
        if key in COUNT_USES and not book.confirm(f"{question} If not, it is cleared."):
            yield key


def _whether_to_replace(sheet: str, present: Grid, copy: ExportCopy, also: str = "") -> str:
    rows = counted(int(present.codes.any(axis=1).sum()), "row")
    return f"Replace the {rows} on the sheet {sheet} with {copy.name}?{also} This cannot be undone."


def _is_the_planners(present: Grid, original: list[list[Value]]) -> bool:
    """Whether a sheet has anything but what it came with."""
    return bool(present.codes.any()) and not has_same_cells(rows_of(present), original)


def _headers(data: Grid) -> set[str]:
    """Next month's export has this month's, but for any that are periods."""
    try:
        sheets = export_on(data, "").sheets
        grid = sheets.grid(sheets.sheet_names[0])
        headers = grid.row(find_header(grid, (), names_are_all=False))
    except StorcapError:
        return set()
    return {cell for cell in headers if isinstance(cell, str) and not any(map(str.isdigit, cell))}


def _is_read(book: Workbook, template: Template, data: Grid) -> bool:
    sheets = OpenSheets(book)
    others, chosen = filled(companion_sheets(template, sheets)), template_choices(template, sheets)
    try:
        settings = template_settings(template, others, chosen)
        reading = template_reading(template, settings, data, others, chosen)
    except StorcapError:
        return True  # the fault is in another sheet, which the Answer sheet names
    return reading.outcome.error is None


def _open_in_new_workbook(
    book: Workbook, template: Template | None, copy: ExportCopy, stem: str
) -> str:
    """The open workbook is of the other kind, of an older format, or none of StorCap's."""
    settings = None
    if template:  # how its data is read says nothing of this export
        copied = _settings_to_copy(book, template).items()
        settings = {key: value for key, value in copied if not is_on_mapping_sheet(key)}
        if settings.pop(SINCE, None):  # the change has happened, so this export shows it
            settings.pop(DEMAND, None)
    path = open_new_workbook(
        book, copy.kind, f"{stem} plan", Contents(copy.rows, settings=settings, export=copy.name)
    )
    if not template:
        return " ".join(copy.notes)
    moved = (
        f"{copy.name} is {_WHAT[copy.kind]}, and now has a workbook of its own: {path}. "
        "Your costs and other settings were copied to it. The other sheets were not."
    )
    return " ".join([moved, *copy.notes])


def _is_wanted_in_a_new_format(book: Workbook, copy: ExportCopy) -> bool:
    question = (
        f"Add {copy.name} to the history? This workbook has an older format, so StorCap first "
        f"copies the history to a new one.\n\nIf you choose No, {copy.name} alone gets a new "
        "workbook. This workbook stays as it is either way."
    )
    return copy.kind == "history" and not copy.no_stock and book.confirm(question)


def _renewed(book: Workbook, template: Template, copy: ExportCopy) -> str:
    """The history of an older format, in a workbook to which exports can be added."""
    sheets = OpenSheets(book)
    others = {
        key: copy_sheet(own) for key, own in filled(companion_sheets(template, sheets)).items()
    }
    data = copy_sheet(sheets.grid(template.data_sheet))
    contents = Contents(data, others, settings=_settings_to_copy(book, template))
    path = open_new_workbook(book, "history", f"{Path(book.name()).stem} continued", contents)
    return f"Your history and settings are in {path}. Choose Open an export there, and pick {copy.name}."


def _settings_to_copy(book: Workbook, template: Template) -> dict[str, Any]:
    """What only the other kind has starts as in any new workbook."""
    own = settings_for(template.kind)
    settings = {k: v for k, v in FIRST_SETTINGS.items() if k not in own} | template.values
    for key in _costs_of_the_example(book, template):
        del settings[key]
    return settings
