"""The small interface that a spreadsheet offers the buttons."""

import contextlib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from storcap_xl.disk.saving import make_folder, unused_name
from storcap_xl.frozen import frozen
from storcap_xl.inputs.grid import Grid
from storcap_xl.results.table import Value
from storcap_xl.study.results_sheet import Style

if TYPE_CHECKING:
    from storcap_xl.templates.planning import Contents


class Workbook(Protocol):
    def name(self) -> str:
        """Empty if no workbook is open."""

    def folder(self) -> str:
        """Empty if it has none on this computer: unsaved, or opened from OneDrive."""

    def sheet_names(self) -> list[str]: ...

    def active_sheet(self) -> str: ...

    def open_names(self) -> list[str]:
        """The names that a file must not have if it is to open: Excel takes no two alike."""

    def read(self, sheet: str) -> Sequence[Sequence[Any]]:
        """Every value from A1 on. A row may end early, and an error cell must not read as blank."""

    def replace(self, sheet: str, rows: list[list[Value]], styles: list[Style]) -> None:
        """Clear the sheet (adding it if need be), write `rows` from A1 and show it. Text stays text."""

    def fill(self, sheet: str, rows: list[list[Value]]) -> None:
        """Put `rows` in the place of a sheet's values. It keeps its colours, and text stays text.

        Every row and column then shows, whatever was filtered or hidden.
        """

    def write(self, sheet: str, cell: str, rows: list[list[Value]]) -> None:
        """Write `rows` from a cell such as E8 on, and leave all others be. Text stays text."""

    def clear(self, sheet: str, address: str) -> None:
        """Empty some cells, such as E8:E127."""

    def name_cells(self, sheet: str, name: str) -> None:
        """Make a defined name stand for all of a sheet's cells."""

    def calculate(self) -> None:
        """Bring the formulas up to date, as calculation may be manual."""

    def show(self, sheet: str) -> None:
        """Unhide a sheet, and go to it."""

    def open_file(self, path: str) -> None: ...

    def pick_files(self, title: str, folder: str = "") -> list[str]:
        """Ask for one file or several, starting in any `folder`. There are none if they cancel."""

    def confirm(self, question: str) -> bool: ...


@frozen
class OpenSheets:
    """A workbook's sheets, as the reader takes those of a file."""

    book: Workbook

    @property
    def sheet_names(self) -> list[str]:
        return self.book.sheet_names()

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return Grid.of(self.book.read(sheet), f"{self.book.name()}, sheet {sheet}")


def own_folder() -> Path:
    """For files that have no other place. Documents is itself often on OneDrive."""
    return make_folder(Path.home() / "StorCap")


def open_new_workbook(
    book: Workbook, kind: str, name: str, contents: "Contents | None" = None
) -> Path:
    from storcap_xl.templates import write_template

    path = unused_name(own_folder() / f"{name}.xlsm", book.open_names())
    write_template(kind, path, contents)
    try:
        book.open_file(str(path))
    except Exception:
        with contextlib.suppress(OSError):
            path.unlink()
        raise
    return path
