"""What a file means, as one frozen value. Guessing drafts it, and building reads nothing else."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from storcap_xl.inputs.mapping.row import BLANK, HIDDEN, OTHERS, Basis, MappingRow
from storcap_xl.inputs.roles import DATES
from storcap_xl.inputs.table import Table

__all__ = ["BLANK", "HIDDEN", "OTHERS", "Basis", "Mapping", "MappingRow"]


@dataclass(frozen=True, init=False)
class Mapping:
    """A table of what each sheet, column, movement type, place and unit of an export means.

    A row is a `MappingRow`, or its Of, Name, Means and perhaps Sheet.

    >>> mapping = Mapping([("file", "", "item list"), ("column", "Top", "max (pallets)")])
    >>> mapping.changed("column", "Top", "max (cases)").rows[-1].means
    'max (cases)'
    """

    rows: tuple[MappingRow, ...]

    def __init__(self, rows: Iterable[MappingRow | Sequence[str]] = ()) -> None:
        made = [row if isinstance(row, MappingRow) else MappingRow(*row) for row in rows]
        object.__setattr__(self, "rows", tuple(made))

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Mapping":
        """Read a mapping from a CSV file or a workbook."""
        from storcap_xl.inputs.mapping.saved import load_rows  # cell functions load no file reader

        return cls(load_rows(Path(path)))

    def save(self, path: str | PathLike[str], replace: bool = False) -> None:
        """Write the mapping as a CSV file, with a ? after each meaning that is still in question.

        A file at `path` is kept, unless it is a mapping that nobody has changed, or `replace` is true.
        """
        from storcap_xl.inputs.mapping.saved import save_rows

        save_rows(self.rows, Path(path), replace)

    def changed(self, of: str, name: str, means: str, sheet: str = "") -> "Mapping":
        """The mapping with this row, in the place of any that was about the same thing."""
        return self.adding([MappingRow(of, name, means, sheet, is_option=True)])

    def adding(self, rows: Iterable[MappingRow]) -> "Mapping":
        """As `changed`, for several rows. A repeatable setting keeps its earlier values."""
        kept = list(self.rows)
        for row in rows:
            if row.of != "setting" or not row.name.casefold().startswith("fill"):
                kept = [other for other in kept if other.key != row.key]
            kept.append(row)
        return Mapping(kept)

    @property
    def open_rows(self) -> list[MappingRow]:
        """The rows that StorCap has a question on."""
        return [row for row in self.rows if row.question]

    @property
    def kind(self) -> str:
        """What the file is; empty if the mapping does not say."""
        return next((row.means for row in reversed(self.rows) if row.of == "file"), "")

    def about(self, of: str, table: Table | None = None) -> list[MappingRow]:
        """The rows of one sort that hold for a table. Those confined to it come last, and win."""
        rows = [row for row in self.rows if row.of == of]
        if table is None:
            return rows
        names = {name.casefold() for name in table.names}
        confined = [row for row in rows if row.sheet and row.sheet.casefold() in names]
        return [row for row in rows if not row.sheet] + confined

    def said_of(self, dates: str, *meanings: str) -> str:
        """Which of these meanings the mapping gives to some dates, if any."""
        said = {
            row.name.casefold(): row.means for row in self.about(DATES) if row.means in meanings
        }
        return said.get(dates.casefold()) or said.get(OTHERS, "")
