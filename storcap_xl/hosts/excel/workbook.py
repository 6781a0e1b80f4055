"""The `Workbook` interface on an xlwings Book."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from storcap_xl.disk import failures
from storcap_xl.errors import InputError
from storcap_xl.hosts.sparse_sheet import read_sheet
from storcap_xl.inputs.cells import clean, column_letters, text_of
from storcap_xl.results.table import Format, Value
from storcap_xl.study.results_sheet import Style

ADDIN_NAME = "storcap.xlam"
# On a Mac one reply has a limit in bytes, which two million numbers pass, or fewer texts.
CELLS_A_READ = 200_000
_FILE_FILTER = "All files (*.*),*.*"  # exports are often misnamed, and their content decides
_PICK_FILES = """set paths to ""
repeat with picked in (choose file with prompt (item 1 of arguments) with multiple selections allowed)
set paths to paths & POSIX path of picked & linefeed
end repeat
return paths"""
_PICK_FILE_IN = """set theFolder to (POSIX file (item 2 of arguments)) as alias
return POSIX path of (choose file with prompt (item 1 of arguments) default location theFolder)"""
_FILE_PICKER = 3  # msoFileDialogFilePicker
_CONFIRM = (
    'button returned of (display alert "StorCap" message (item 1 of arguments) '
    'buttons {"Yes", "No"})'
)
_CANCELLED = "(-128)"


class ExcelWorkbook:
    def __init__(self, app: Any, name: str) -> None:
        self._app, self._name = app, name

    @property
    def _book(self) -> Any:
        if not self._name:
            raise InputError("no workbook is open. Choose New workbook")
        return self._app.books[self._name]

    def name(self) -> str:
        return self._name

    def folder(self) -> str:
        """Not xlwings' fullname, which seeks a SharePoint file by name, and may find another's."""
        native = self._book.api
        path = Path(native.full_name.get() if sys.platform == "darwin" else native.FullName)
        return str(path.parent) if path.is_absolute() and path.is_file() else ""

    def sheet_names(self) -> list[str]:
        return list(self._book.sheet_names)

    def open_names(self) -> list[str]:
        return [book.name for book in self._app.books]

    def active_sheet(self) -> str:
        return str(self._book.sheets.active.name)

    def read(self, sheet: str) -> list[Sequence[Any]]:
        return read_sheet(self, sheet)

    def extent(self, sheet: str) -> tuple[int, int]:
        last = self._book.sheets[sheet].used_range.last_cell
        return last.row, last.column

    def count(self, sheet: str, *box: int) -> int:
        top, left, bottom, right = box
        address = f"{column_letters(left - 1)}{top}:{column_letters(right - 1)}{bottom}"
        if sys.platform != "darwin":
            return int(self._book.sheets[sheet].api.Evaluate(f"COUNTA({address})"))
        place = f"[{self._name}]{sheet}".replace("'", "''")
        return int(self._app.api.evaluate(name=f"COUNTA('{place}'!{address})"))

    def block(self, sheet: str, *box: int) -> list[list[Any]]:
        """Through the native Value2: xlwings' own value rounds money, and blanks errors on a Mac."""
        first, left, last, right = box
        cells, width = self._book.sheets[sheet], right - left + 1
        height = max(CELLS_A_READ // width, 2)
        rows: list[list[Any]] = []
        for top in range(first, last + 1, height):
            bottom = min(top + height - 1, last)
            # At least two by two, so that it comes as a list of rows.
            (above, below), (start, end) = _two_or_more(top, bottom), _two_or_more(left, right)
            values = _values(cells.range((above, start), (below, end)).api)
            rows += [
                row[left - start :][:width] for row in values[top - above :][: bottom - top + 1]
            ]
        return rows

    def replace(self, sheet: str, rows: list[list[Value]], styles: list[Style]) -> None:
        sheets = self._book.sheets
        cells = (
            sheets[sheet] if sheet in self.sheet_names() else sheets.add(sheet, after=sheets[-1])
        )
        self._in_vba("StorCapUnfilter", sheet)
        cells.clear()
        cells.range((1, 1)).value = _as_typed(rows)
        self._style(cells, styles)
        try:
            self.show(sheet)
        except Exception as error:  # the results are there, so the button has not failed
            failures.record(f"Showing the sheet {sheet}", error)

    def fill(self, sheet: str, rows: list[list[Value]]) -> None:
        self._in_vba("StorCapUnfilter", sheet)
        self._in_vba("StorCapPlainCells", sheet)
        with self._not_calculating():
            self._book.sheets[sheet].used_range.clear_contents()
            self._put(sheet, 1, 1, rows)

    def write(self, sheet: str, cell: str, rows: list[list[Value]]) -> None:
        corner = self._book.sheets[sheet].range(cell)
        with self._not_calculating():
            self._put(sheet, corner.row, corner.column, rows)

    @contextlib.contextmanager
    def _not_calculating(self) -> Iterator[None]:
        """Or each block would be sized as it lands."""
        calculation, self._app.calculation = self._app.calculation, "manual"
        try:
            yield
        finally:
            self._app.calculation = calculation

    def _put(self, sheet: str, top: int, left: int, rows: list[list[Value]]) -> None:
        cells, height = self._book.sheets[sheet], max(CELLS_A_READ // len(rows[0]), 1)
        bottom, right = top + len(rows) - 1, left + len(rows[0]) - 1
        if len(rows) > 1:  # a choice's own cell keeps what is typed there as text
            box = (top - 1, left - 1, bottom - 1, right - 1)
            self._style(cells, [(*box, Format.TEXT.value, False)])
        try:
            for done in range(0, len(rows), height):
                cells.range((top + done, left)).value = _as_typed(rows[done : done + height])
            found = self.block(sheet, top, left, bottom, right)
            for number, (written, kept) in enumerate(zip(rows, found, strict=True), top):
                if written != kept and _as_texts(written) != _as_texts(kept):
                    raise InputError(
                        f"Excel changed row {number} of the sheet {sheet} as it was written, so "
                        "the new rows were deleted. Choose New workbook, and open the export there"
                    )
        except Exception:  # a part of the data would give a wrong answer
            cells.range((top, left), (bottom, right)).clear_contents()
            raise

    def clear(self, sheet: str, address: str) -> None:
        self._in_vba("StorCapUnfilter", sheet)
        self._book.sheets[sheet].range(address).clear_contents()

    def name_cells(self, sheet: str, name: str) -> None:
        self._book.names.add(name, f"='{sheet}'!$1:$1048576")

    def calculate(self) -> None:
        if self._app.calculation == "manual":
            self._app.calculate()

    def show(self, sheet: str) -> None:
        cells = self._book.sheets[sheet]
        cells.visible = True
        # xlwings' own activate also moves windows, for which a Mac asks one more permission.
        cells.impl.activate()

    def pick_files(self, title: str, folder: str = "") -> list[str]:
        if sys.platform == "darwin":
            if folder:
                return _osascript(_PICK_FILE_IN, title, folder).splitlines()
            return _osascript(_PICK_FILES, title).splitlines()
        if folder:  # GetOpenFilename cannot be given one
            dialog = self._app.api.FileDialog(_FILE_PICKER)
            dialog.Title, dialog.AllowMultiSelect = title, False
            dialog.InitialFileName = folder.rstrip("\\") + "\\"  # or it would name a file
            return [str(dialog.SelectedItems.Item(1))] if dialog.Show() else []
        picked = self._app.api.GetOpenFilename(_FILE_FILTER, 1, title, "", True)
        return [str(path) for path in picked] if picked else []

    def confirm(self, question: str) -> bool:
        if sys.platform == "darwin":
            return _osascript(_CONFIRM, question).strip() == "Yes"
        return bool(self._app.alert(question, "StorCap", buttons="yes_no") == "yes")

    def _style(self, cells: Any, styles: list[Style]) -> None:
        try:
            self._set_styles(cells, styles)
        except Exception as error:  # the values matter, and their look does not
            failures.record(f"Formatting the sheet {cells.name}", error)

    def _set_styles(self, cells: Any, styles: list[Style]) -> None:
        sheet = cells.name
        for top, left, bottom, right, number_format, bold in styles:
            if bold:
                cells.range((top + 1, left + 1), (bottom + 1, right + 1)).font.bold = True
                continue
            address = f"{column_letters(left)}{top + 1}:{column_letters(right)}{bottom + 1}"
            self._in_vba("StorCapFormat", sheet, address, number_format)

    def _in_vba(self, function: str, sheet: str, *arguments: str) -> None:
        refusal = self._app.macro(f"'{ADDIN_NAME}'!{function}")(self._name, sheet, *arguments)
        if refusal and isinstance(refusal, str):  # a Mac may send no text as missing_value
            raise RuntimeError(refusal)

    def open_file(self, path: str) -> None:
        if sys.platform != "darwin":
            self._app.books.open(path)
            return
        # As from the Finder, which lets Excel's sandbox read the file without asking.
        done = subprocess.run(
            ["open", "-b", "com.microsoft.Excel", path], capture_output=True, text=True
        )
        if done.returncode:
            raise OSError(done.stderr)


def _two_or_more(first: int, last: int) -> tuple[int, int]:
    if last > first:
        return first, last
    return (first - 1, last) if first > 1 else (1, 2)


def _as_typed(rows: list[list[Value]]) -> list[list[Value]]:
    """Excel would read "=1+1" as a formula and "007" as 7; an apostrophe marks them as text."""
    return [[f"'{v}" if v and isinstance(v, str) else v for v in row] for row in rows]


def _as_texts(row: Sequence[Any]) -> list[str]:
    """So that a blank equals an empty text, and a figure's last bits do not count."""
    return [text_of(clean(value)) for value in row]


def _osascript(script: str, *texts: str) -> str:
    """A dialog of osascript's own, which needs no permission. `texts` are arguments, never code."""
    lines = ["on run arguments", "activate", *script.splitlines(), "end run"]
    command = ["osascript", *(part for line in lines for part in ("-e", line)), "--", *texts]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode and _CANCELLED not in done.stderr:
        raise OSError(done.stderr)
    return done.stdout.strip("\n")


def _values(native: Any) -> list[list[Any]]:
    if sys.platform != "darwin":
        return [list(row) for row in native.Value2]
    return [
        [_mac_value(value, text) for value, text in zip(values, texts, strict=True)]
        for values, texts in zip(native.value2.get(), native.string_value.get(), strict=True)
    ]


def _mac_value(value: Any, text: Any) -> Any:
    if value != "" and isinstance(value, str | int | float):
        return value
    return "#N/A" if isinstance(text, str) and text.startswith("#") else None
