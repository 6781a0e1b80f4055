"""The planner's choices on the Mapping sheet.

The table beside them is worked out anew whenever the data changes, so its rows move. A choice
therefore says in its own text what it is about, as in `type 'ZP' = in`, and its place means nothing.
Only the known stock has a cell of its own, above the header, which takes the bare figure.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, shown, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.known_stock import KNOWN_STOCK, KnownStock
from storcap_xl.inputs.mapping import HIDDEN, MappingRow
from storcap_xl.inputs.mapping.options import given_rows, map_option, rows_of, with_setting_rows
from storcap_xl.inputs.mapping.row import SUBJECTS
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.words import value_key

HEADER = "Your choice"
COLUMN = "E"
FIRST_ROW = 8  # as the sheet numbers it
ROWS = 120
LONGEST = 255  # a longer text cannot come from a formula, and so cannot be in a drop-down

_OF = "|".join(SUBJECTS)
_BETWEEN = re.compile(rf"; (?=(?:{_OF}) ['=])")
_ROW = re.compile(
    rf"(?P<of>{_OF})(?: '(?P<name>.*?)'(?: in '(?P<sheet>.*)')?| (?P<bare>[^'=].*?))? ?= ?(?P<means>[^=]+)",
    re.IGNORECASE,
)


@frozen
class Choice:
    """One cell. The answer to a question may take several rows of the mapping."""

    row_number: int
    text: str
    rows: tuple[MappingRow, ...] = ()
    fault: str = ""  # why it has no rows
    is_bare: bool = False  # the known stock, in its own cell

    @property
    def cell(self) -> str:
        return f"{COLUMN}{self.row_number}"

    @property
    def address(self) -> str:
        return f"{MAPPING_SHEET}!{self.cell}"

    @property
    def has_known_stock(self) -> bool:
        return any(row.key == MappingRow(*KNOWN_STOCK, "0").key for row in self.rows)

    @property
    def is_on_hidden_rows(self) -> bool:
        return any(row.key[:2] == ("rows", value_key(HIDDEN)) for row in self.rows)


def subject_text(row: MappingRow) -> str:
    name = f" '{row.name}'" if row.name else ""
    return f"{row.of}{name} in '{row.sheet}'" if row.sheet and name else f"{row.of}{name}"


def choice_text(rows: Iterable[MappingRow]) -> str:
    """
    >>> choice_text([MappingRow("column", "Flow", "direction"), MappingRow("type", "E", "in")])
    "column 'Flow' = direction; type 'E' = in"
    """
    return "; ".join(f"{subject_text(row)} = {in_words(row)}" for row in rows)


def text_that_fits(rows: Sequence[MappingRow]) -> str:
    """For a drop-down. The rows that a cell has no room for are asked about next."""
    kept = list(rows)
    while len(kept) > 1 and len(choice_text(kept)) > LONGEST:
        kept.pop()
    return choice_text(kept)


def in_words(row: MappingRow) -> str:
    """What a row means, without the underscores of a role."""
    return row.means.replace("_", " ") if row.of == "column" else row.means


def rows_in(text: str) -> tuple[MappingRow, ...]:
    """The reverse of `choice_text`. Whoever types a name may leave out its quotes."""
    rows = []
    for part in _BETWEEN.split(text):
        found = _ROW.fullmatch(part)
        if not found:
            raise InputError(
                "it does not say what it is about. Choose from the list, or type all of it, "
                "such as: unit 'Box' = 24"
            )
        name = found["name"] or found["bare"] or ""
        rows.append(MappingRow(found["of"], name, found["means"], found["sheet"] or ""))
    return tuple(rows)


def _choice(row_number: int, cell: Cell) -> Choice:
    choice = Choice(row_number, text_of(cell))
    try:
        return replace(choice, rows=rows_in(choice.text))
    except InputError as error:
        return replace(choice, fault=f"{choice.address} is {shown(cell)}, but {error}")


def _known_stock(row_number: int, cell: Cell) -> Choice:
    choice = Choice(row_number, text_of(cell), is_bare=True)
    try:
        return replace(choice, rows=(MappingRow(*KNOWN_STOCK, str(KnownStock.parse(choice.text))),))
    except InputError:
        form = "must be a number such as 3436, or one with its date: 3436 on 2026-03-31"
        return replace(
            choice, fault=f"{choice.address} is {shown(cell)}, but the known stock {form}"
        )


def read_choices(grid: Grid) -> tuple[Choice, ...]:
    """`grid` is the Mapping sheet, or only its column of choices, from row 1."""
    for top in range(min(len(grid.codes), 2 * FIRST_ROW)):
        if HEADER in (headers := grid.row(top)):
            column = headers.index(HEADER)
            return tuple(
                (_choice if row > top else _known_stock)(grid.row_number(row), cell)
                for row in range(max(top - 1, 0), len(grid.codes))
                if row != top and (cell := grid.cell(row, column)) is not None
            )
    if grid.codes.any():
        raise InputError(f"the {MAPPING_SHEET} sheet lacks its header '{HEADER}'. Type it again")
    return ()


def chosen_rows(choices: Sequence[Choice]) -> list[MappingRow]:
    """A choice of one row overrules an answer of several, and either the bare known stock."""
    in_order = sorted(choices, key=lambda choice: (not choice.is_bare, len(choice.rows) == 1))
    return [row for choice in in_order for row in choice.rows]


def with_rows(settings: Settings, rows: Iterable[MappingRow]) -> Settings:
    """The settings as if each row had been given with --map.

    An option, or a figure on the Settings sheet, outranks a choice about the same thing.
    """
    said = {row.key for row in given_rows(None, settings).rows}
    options = [map_option(row.of, row.name, row.means, row.sheet) for row in rows]
    typed = [option[1] for option in options if rows_of([option])[0].key not in said]
    return replace(settings, map=(*typed, *settings.map))


def with_chosen_settings(settings: Settings, choices: Sequence[Choice]) -> Settings:
    """With the reading settings among the choices, such as the decimal mark."""
    rows = [row for row in chosen_rows(choices) if row.of == "setting"]
    if not rows:
        return settings
    if cells := [choice.cell for choice in choices if choice.has_known_stock]:
        settings = replace(settings, known_stock_cell=cells[-1])
    chosen = with_setting_rows(settings, given_rows(None, with_rows(settings, rows)))
    return replace(chosen, fill_down=settings.fill_down)  # its column may be gone from the data
