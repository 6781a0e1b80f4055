"""What the planner points at: the sheets of a file or the files of a folder, and those beside it."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from storcap_xl.frozen import frozen
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.table import Table

T = TypeVar("T")


class Sheets(Protocol):
    @property
    def sheet_names(self) -> list[str]:
        """Visible sheets first."""

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        """`formulas_as_blank` names the headers under which a saved formula's value is ignored."""


@frozen
class OneSheet:
    """A grid, where a file's sheets are wanted."""

    only: Grid

    @property
    def sheet_names(self) -> list[str]:
        return [self.only.name]

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return self.only


@dataclass(frozen=True, eq=False)
class Export:
    sheets: Sheets
    name: str  # for messages
    companions: Mapping[str, Grid] = field(default_factory=dict)  # by their use, such as opening
    is_folder: bool = False  # or several files: each is then a sheet, under the file's name
    is_template: bool = False
    lacks_settings: bool = False  # as a template of format 1 does
    notes: tuple[str, ...] = ()
    premises: tuple[str, ...] = ()
    hidden_sheets: Sequence[str] = ()
    unused_hidden: Callable[[Table], Collection[int]] = lambda table: ()  # columns to read as blank
    # The exports that were added to a workbook's data, by the sheet that they continue.
    added: Mapping[str, Mapping[str, Grid]] = field(default_factory=dict)
    _memory: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        """The result of `work`, done once. Each answer to a question reads the export again."""
        if key not in self._memory:
            self._memory[key] = work()
        return self._memory[key]

    def grid(self, sheet: str) -> Grid:
        if self.is_folder:  # its files are stacked, and need not all be kept as well
            return self.sheets.grid(sheet)
        return self.remembered(("grid", sheet), lambda: self.sheets.grid(sheet))
