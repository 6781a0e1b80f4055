"""What the buttons do, in any spreadsheet that offers the small `Workbook` interface."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from storcap_xl.disk import failures
from storcap_xl.disk.saving import make_folder, unused_name
from storcap_xl.errors import FileError, InputError, StorcapError
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.loading import companion_sheets, find_template
from storcap_xl.inputs.saved_workbook import RESULTS_SHEET
from storcap_xl.results.table import Value
from storcap_xl.study import Study, study_template
from storcap_xl.study.results_sheet import Style, results


class Workbook(Protocol):
    def name(self) -> str: ...

    def folder(self) -> str:
        """Empty if it has none on this computer: unsaved, or opened from OneDrive."""

    def sheet_names(self) -> list[str]: ...

    def open_names(self) -> list[str]:
        """The names that a file must not have if it is to open: Excel takes no two alike."""

    def read(self, sheet: str) -> Sequence[Sequence[Any]]:
        """Every value from A1 to the end of the used range. An error cell must not read as blank."""

    def replace(self, sheet: str, rows: list[list[Value]], styles: list[Style]) -> None:
        """Clear the sheet (adding it if need be), write `rows` from A1 and show it. Text stays text."""

    def open_file(self, path: str) -> None: ...


@dataclass(frozen=True)
class _OpenSheets:
    book: Workbook

    @property
    def sheet_names(self) -> list[str]:
        return self.book.sheet_names()

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return Grid.of(self.book.read(sheet), f"{self.book.name()}, sheet {sheet}")


def own_folder() -> Path:
    """For files that have no other place. Documents is itself often on OneDrive."""
    return make_folder(Path.home() / "StorCap")


def _study(book: Workbook) -> Study:
    sheets = _OpenSheets(book)
    template = find_template(sheets)
    if template is None:
        raise InputError(
            "this is not a StorCap workbook. Choose New workbook, and paste your data there"
        )
    data = sheets.grid(template.data_sheet)
    return study_template(template, data, companion_sheets(template, sheets))


def size_warehouse(book: Workbook) -> str:
    book.replace(RESULTS_SHEET, *results(_study(book)))
    return ""


def manager_report(book: Workbook) -> str:
    from storcap_xl.report import write_report

    study, name = _study(book), f"{Path(book.name()).stem} report.xlsx"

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
        from storcap_xl.templates import write_template

        path = unused_name(own_folder() / f"{kind}.xlsm", book.open_names())
        write_template(kind, path)
        try:
            book.open_file(str(path))
        except Exception:
            with contextlib.suppress(OSError):
                path.unlink()
            raise
        return ""

    return create


def show_help(book: Workbook) -> str:
    import webbrowser

    from storcap_xl.udfs.manual import write_help

    path = own_folder() / "StorCap help.html"
    write_help(path)
    return "" if webbrowser.open(path.as_uri()) else f"The help is in {path}"


@dataclass(frozen=True)
class Command:
    """A button on the ribbon and an entry in Calc's menu."""

    label: str
    tip: str
    icon: str  # one of Office's own
    run: Callable[[Workbook], str]


COMMANDS = {
    "new_items": Command(
        "New workbook", "Start from an item list.", "FileNew", _new_workbook("items")
    ),
    "new_history": Command(
        "New history workbook",
        "Start from past stock levels.",
        "TableInsert",
        _new_workbook("history"),
    ),
    "size": Command(
        "Size warehouse", "Write the results as values.", "CalculateNow", size_warehouse
    ),
    "report": Command(
        "Manager report", "Write and open the report.", "ChartInsert", manager_report
    ),
    "help": Command("Help", "The steps and the formulas.", "Help", show_help),
}


def press(command: str, book: Workbook) -> str:
    """Run a command. Returns what to tell the user, which is empty if all went well."""
    try:
        return COMMANDS[command].run(book)
    except StorcapError as error:
        text = str(error).removesuffix(".")
        return f"{text[0].upper()}{text[1:]}."
    except Exception as error:  # the spreadsheet's own refusals, such as a protected sheet, too
        return failures.report(command, error)
