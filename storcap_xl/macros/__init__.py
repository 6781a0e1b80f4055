"""What the buttons do, in any spreadsheet that offers the small `Workbook` interface."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from storcap_xl.disk import failures
from storcap_xl.disk.saving import unused_name
from storcap_xl.errors import FileError, InputError, StorcapError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.loading import (
    companion_sheets,
    filled,
    find_template,
    template_choices,
    template_reading,
    template_settings,
)
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.choice_cells import FIRST_ROW, HEADER, text_that_fits
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.source import source_of
from storcap_xl.inputs.questions import Question
from storcap_xl.inputs.saved_workbook import RESULTS_SHEET, Template, rows_of
from storcap_xl.macros.workbook import OpenSheets, Workbook, open_new_workbook, own_folder
from storcap_xl.study import Study, study_reading
from storcap_xl.study.results_sheet import results
from storcap_xl.study.signed.asking import by_dialogs

__all__ = ["COMMANDS", "Command", "Workbook", "own_folder", "press"]


def _template(book: Workbook) -> Template:
    template = find_template(OpenSheets(book))
    if template is None:
        raise InputError("this is not a StorCap workbook. Choose Open an export, or New workbook")
    return template


def _study(book: Workbook, **changes: Any) -> Study:
    """`changes` take the place of the workbook's settings."""
    template, sheets = _template(book), OpenSheets(book)
    data, others = sheets.grid(template.data_sheet), companion_sheets(template, sheets)
    others, choices = filled(others), template_choices(template, sheets)
    settings = template_settings(template.with_example_costs(rows_of(data)), others, choices)
    settings = replace(settings, **changes)
    source = source_of(template, sheets, data)
    reading = template_reading(template, settings, data, others, choices, source=source)
    try:
        return study_reading(reading, settings)
    except Question as question:
        is_chosen = template.has_mapping_sheet and question.offers and not question.cell
        if is_chosen and not _shows_a_mapping(sheets):
            raise InputError(_to_be_typed(question, reading)) from None
        raise


def _shows_a_mapping(sheets: OpenSheets) -> bool:
    """Where formulas do not run, as in Excel for Mac, the sheet has no rows and no drop-downs."""
    return isinstance(sheets.grid(MAPPING_SHEET).cell(FIRST_ROW - 1, 0), str)


def _to_be_typed(question: Question, reading: ChosenReading) -> str:
    lines = [str(question).splitlines()[0]]
    for offer in question.offers:
        lines += [
            f"- {offer.sentence}",
            f"  Type: {text_that_fits(reading.answer_rows(offer.answer))}",
        ]
    where = f"Type the true one in a free cell under '{HEADER}' on the {MAPPING_SHEET} sheet."
    return "\n".join([*lines, where])


def open_an_export(book: Workbook) -> str:
    from storcap_xl.macros.opening import (
        open_export,
    )  # with the file readers, which are slow to load

    return open_export(book)


def more_sheets(book: Workbook) -> str:
    """As the buttons on Settings do, for where a workbook's macros are blocked."""
    present = book.sheet_names()
    for name in reversed(_template(book).companion_sheets.values()):
        if name in present:
            book.show(name)
    return ""


def size_warehouse(book: Workbook) -> str:
    book.replace(RESULTS_SHEET, *results(_study(book)))
    return ""


def manager_report(book: Workbook) -> str:
    return _open_report(_study(book), book, "report")


def are_we_on_plan(book: Workbook) -> str:
    study = _study(book)
    picked = book.pick_files("Choose the report that was signed", book.folder())
    if not picked:
        return ""
    if len(picked) > 1:
        raise InputError("choose one file: the report that was signed")
    ask = partial(by_dialogs, book.confirm)
    study = study.held_against(picked[0], lambda changes: _study(book, **changes).data, ask)
    return _open_report(study, book, "review")


def _open_report(study: Study, book: Workbook, ending: str) -> str:
    from storcap_xl.report import write_report

    name = f"{Path(book.name()).stem} {ending}.xlsx"

    def write_in(folder: Path) -> Path:
        path = unused_name(folder / name, book.open_names())
        write_report(study, path)
        return path

    path, note = None, ""
    if book.folder():
        try:
            path = write_in(Path(book.folder()))
        except FileError:
            note = "The workbook's folder cannot be written to"
    if path is None:
        path = write_in(own_folder())
        note = f"{note or 'The workbook is unsaved or on OneDrive'}, so the report is {path}"
    try:
        book.open_file(str(path))
    except Exception as error:
        cause = failures.record("Opening the report", error)
        return f"The report is {path}, but it did not open: {cause}."
    return note


def _new_workbook(kind: str) -> Callable[[Workbook], str]:
    def create(book: Workbook) -> str:
        open_new_workbook(book, kind, kind)
        return ""

    return create


def show_help(book: Workbook) -> str:
    import webbrowser

    from storcap_xl.udfs.manual import write_help

    path = own_folder() / "StorCap help.html"
    write_help(path)
    return "" if webbrowser.open(path.as_uri()) else f"The help is in {path}"


@frozen
class Command:
    """A button on the ribbon and an entry in Calc's menu."""

    label: str
    tip: str
    icon: str  # one of Office's own
    run: Callable[[Workbook], str]


COMMANDS = {
    "open": Command(
        "Open an export", "Read a file of items, stock or movements.", "FileOpen", open_an_export
    ),
    "new_items": Command(
        "New workbook", "Start from an item list.", "FileNew", _new_workbook("items")
    ),
    "new_history": Command(
        "New history workbook",
        "Start from past stock levels.",
        "TableInsert",
        _new_workbook("history"),
    ),
    "sheets": Command(
        "More sheets", "Show the optional sheets, such as Zones.", "SheetInsert", more_sheets
    ),
    "size": Command(
        "Size warehouse", "Write the results as values.", "CalculateNow", size_warehouse
    ),
    "report": Command(
        "Manager report", "Write and open the report.", "ChartInsert", manager_report
    ),
    "signed": Command(
        "Are we on plan?",
        "Choose the report that was signed, and get a new one that holds today's stock against it.",
        "ReviewCompareTwoVersions",
        are_we_on_plan,
    ),
    "help": Command("Help", "The steps and the formulas.", "Help", show_help),
}
_READ_CELLS = ("open", "size", "report", "signed")


def press(command: str, book: Workbook) -> str:
    """Run a command. Returns what to tell the user, which is empty if all went well."""
    try:
        if command in _READ_CELLS and book.name():
            book.calculate()
        return COMMANDS[command].run(book)
    except StorcapError as error:
        text = str(error).removesuffix(".")
        return f"{text[0].upper()}{text[1:]}."
    except Exception as error:  # the spreadsheet's own refusals, such as a protected sheet, too
        return failures.report(command, error)
