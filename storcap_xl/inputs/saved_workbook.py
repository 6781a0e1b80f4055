"""Reading a filled-in template: its Settings sheet, and which sheet holds its data."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Cell, clean, shown, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.own_sheets.advice import KNOWN_STOCK_CELL, MappedSettings
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import SETTINGS, Settings, settings_for
from storcap_xl.inputs.words import simplified
from storcap_xl.samples import examples

# Raise it when a template changes so that an older StorCap would misread it.
FORMAT_VERSION = 4

SETTINGS_SHEET = "Settings"
RESULTS_SHEET = "Results"
DATA_SHEETS = {"items": "Items", "history": "History"}
COMPANION_SHEETS = {
    "items": {
        "items": "Item master",
        "zones": "Zones",
        "systems": "Systems",
        "scenarios": "Scenarios",
    },
    "history": {
        "opening": "Opening stock",
        "closing": "Closing stock",
        "items": "Item master",
        "zones": "Zones",
        "systems": "Systems",
        "scenarios": "Scenarios",
    },
}
_FIRST_FORMAT_WITH = {"scenarios": 3}  # any other came with format 2
KIND_LABEL = "StorCap template"
VERSION_LABEL = "Format version"
COLUMN_LABEL = "Setting"
MORE_SETTINGS = "More settings"  # from format 3 on, each group below this heading is folded


@frozen
class Template:
    kind: str
    values: dict[str, Any]
    version: float = FORMAT_VERSION
    places: tuple[tuple[str, str], ...] = ()

    @property
    def data_sheet(self) -> str:
        return DATA_SHEETS[self.kind]

    @property
    def companion_sheets(self) -> dict[str, str]:
        """By the option that each stands for. In an older format, such a sheet is the user's own."""
        sheets = COMPANION_SHEETS[self.kind].items()
        return {key: name for key, name in sheets if self.version >= _FIRST_FORMAT_WITH.get(key, 2)}

    @property
    def has_mapping_sheet(self) -> bool:
        return self.version >= 3

    @property
    def keeps_example_costs_apart(self) -> bool:
        """An older format came with them typed in, where nothing tells them from the planner's."""
        return self.version >= 4

    @property
    def has_known_stock_cell(self) -> bool:
        return self.version >= 4 and self.kind == "history"

    def holds_example(self, data: Iterable[Sequence[object]]) -> bool:
        return has_same_cells(data, examples.example(self.kind))

    def with_example_costs(self, data: Iterable[Sequence[object]]) -> "Template":
        """They stand in for blank costs, but only while the data sheet is the example."""
        if self.keeps_example_costs_apart and self.holds_example(data):
            return replace(self, values=examples.COSTS | self.values)
        return self

    def settings(self, **overrides: Any) -> Settings:
        kind = MappedSettings if self.has_mapping_sheet else Settings
        cell = KNOWN_STOCK_CELL if self.has_known_stock_cell else ""
        where = {"in_workbook": True, "places": self.places, "known_stock_cell": cell}
        return kind(**{**self.values, **where, **overrides})


def has_same_cells(rows: Iterable[Sequence[object]], others: Iterable[Sequence[object]]) -> bool:
    """But for blanks. It stops at the first row that differs."""
    return all(a == b for a, b in zip_longest(_filled_cells(rows), _filled_cells(others)))


def _filled_cells(rows: Iterable[Sequence[object]]) -> Iterator[list[Cell]]:
    return filter(None, ([cell for cell in map(clean, row) if cell is not None] for row in rows))


def rows_of(grid: Grid) -> Iterator[list[Cell]]:
    return map(grid.row, range(len(grid.codes)))


def setting_cell(grid: Grid, key: str) -> str:
    """Its address on the Settings sheet."""
    return grid.address(_labelled(grid)[simplified(SETTINGS[key].label)][0], 1)


def _labelled(grid: Grid) -> dict[str, tuple[int, Cell]]:
    """Each label in column A, with its row and the value beside it."""
    rows = range(min(len(grid.codes), 500))
    return {simplified(text_of(grid.cell(row, 0))): (row, grid.cell(row, 1)) for row in rows}


def _places(grid: Grid) -> Iterator[tuple[str, str]]:
    """Each setting's cell, as this sheet has it, with the group to unfold if there is one."""
    keys = {simplified(setting.label): key for key, setting in SETTINGS.items()}
    is_folded, heading = False, ""
    for label, (row, _) in sorted(_labelled(grid).items(), key=lambda entry: entry[1][0]):
        if label in keys:
            unfold = f"; unfold '{heading}'" if is_folded else ""
            yield keys[label], f"cell {grid.address(row, 1)} of {SETTINGS_SHEET}{unfold}"
        elif label:
            is_folded |= label == simplified(MORE_SETTINGS)
            heading = text_of(grid.cell(row, 0))


def is_template(grid: Grid) -> bool:
    return simplified(KIND_LABEL) in _labelled(grid)


def read_template(grid: Grid) -> Template:
    """A setting that the sheet lacks keeps its default, so older workbooks need no migration."""
    cells = _labelled(grid)
    cells.pop(simplified(COLUMN_LABEL), None)
    kind = text_of(cells.pop(simplified(KIND_LABEL), (0, None))[1])
    version = cells.pop(simplified(VERSION_LABEL), (0, None))[1]
    if not kind or not isinstance(version, float):
        raise InputError(
            f"the {SETTINGS_SHEET} sheet lacks its rows '{KIND_LABEL}' and '{VERSION_LABEL}'. "
            "Copy your data into a new StorCap workbook"
        )
    if version > FORMAT_VERSION:
        raise InputError(
            f"this workbook has format version {version:g}, and this StorCap reads up to "
            f"{FORMAT_VERSION}. Upgrade StorCap, and run storcap install again"
        )
    if kind not in DATA_SHEETS:
        raise InputError(
            f"a '{kind}' workbook has no stock to size. Start from a new items workbook"
        )
    values = {}
    for key, setting in settings_for(kind).items():
        row, cell = cells.pop(simplified(setting.label), (0, None))
        if cell is not None:
            values[key] = setting_value(
                setting, cell, f"{SETTINGS_SHEET}!B{row + 1} ({setting.label})"
            )
    for label, (row, cell) in cells.items():
        if label and cell is not None:
            raise InputError(
                f"{SETTINGS_SHEET}!A{row + 1} is {shown(grid.cell(row, 0))}, which is no setting. "
                "Restore its name, or clear the row"
            )
    return Template(kind, values, version, tuple(_places(grid)))
