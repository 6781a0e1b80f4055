"""The table of storage systems: a row a system, read by its headers."""

import math
import re
from typing import Any

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Broken, listed, quoted, shown, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.headers import is_remark
from storcap_xl.inputs.numbers import not_a_number, read_numbers, two_readings
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.words import simplified
from storcap_xl.solver.building.equipment import System, check_figure

_FIELDS = {
    "name": "System",
    "lane_depth": "Lane depth",
    "levels": "Levels",
    "levels_share_lane": "Levels share a lane",
    "position_width": "Position width",
    "position_depth": "Position depth",
    "aisle_width": "Aisle width",
    "investment_per_position": "Investment per position",
    "position_height": "Position height",
    "vehicle_speed": "Vehicle speed",
    "handling_time": "Handling time",
    "vehicle_cost": "Vehicle cost a year",
    "lifting_speed": "Lifting speed",
    "zone": "Zone",
    "note": "Note",
}
_REQUIRED = tuple(_FIELDS)[:8]
_TEXTS = ("name", "levels_share_lane", "zone", "note")
_KEYS = {simplified(header): key for key, header in _FIELDS.items()} | {
    "vehiclecost": "vehicle_cost",
    "vehiclecostperyear": "vehicle_cost",
    "speed": "vehicle_speed",
    "notes": "note",
}

_LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SPEEDS = {
    "m/s": 1,
    "m/min": 1 / 60,
    "km/h": 1 / 3.6,
    "ft/s": 0.3048,
    "ft/min": 0.3048 / 60,
    "mph": 0.44704,
}
_UNITS: dict[str, dict[str, float]] = {
    **dict.fromkeys(
        ("position_width", "position_depth", "position_height", "aisle_width"), _LENGTHS
    ),
    **dict.fromkeys(("vehicle_speed", "lifting_speed"), _SPEEDS),
    "handling_time": {"s": 1, "min": 60},
}
_SPELLED_OUT = {
    **dict.fromkeys(("metre", "metres", "meter", "meters"), "m"),
    **dict.fromkeys(("foot", "feet"), "ft"),
    **dict.fromkeys(("inch", "inches"), "in"),
    **dict.fromkeys(("sec", "seconds"), "s"),
    "minutes": "min",
}
# On a count or a price, these would change the figure, so they cannot be passed over.
_OTHER_SCALE = re.compile(r"000|thousand|million|month|week|day|hour|/h\b|^[km](\W|eur|usd|gbp)")
_BRACKETS = re.compile(r"[(\[（](.*?)[)\]）]")
_YES = {"yes", "y", "true", "1", "x", "ja", "oui", "si", "sim"}
_NO = {"no", "n", "false", "0", "nein", "non", "nao", "아니오", "아니요"}


@frozen
class _Table:
    grid: Grid
    settings: Settings | None
    top: int  # the header row

    def place(self, row: int, column: int) -> str:
        """A formula's range may start anywhere on its sheet, so its cells have no address."""
        name = self.grid.name or "systems"
        if self.settings is None:
            return f"{name} row {row + 1}, column {column + 1}"
        return f"{name}, cell {self.grid.address(row, column)}"

    def header(self, column: int) -> str:
        return text_of(self.grid.cell(self.top, column))

    def fault(self, row: int, column: int, state: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {self.header(column)} is {state}")


def read_systems(grid: Grid, settings: Settings | None = None) -> list[System]:
    """Title rows above the headers, and blank rows, are passed over. A formula has no `settings`.

    >>> headers = ["System", "Lane depth", "Levels", "Levels share a lane", "Position width (mm)"]
    >>> headers += ["Position depth", "Aisle width", "Investment per position"]
    >>> [system] = read_systems(Grid.of([headers, ["Stacks", None, 3, "yes", 950, "1,25", 3.8, 0]]))
    >>> system.position_width, system.position_depth
    (0.95, 1.25)
    """
    filled = np.flatnonzero(grid.codes.any(axis=1)).tolist()
    table = _Table(grid, settings, _header_row(grid, filled))
    columns = _columns(table)
    columns.pop("note", None)
    rows = [row for row in filled if row > table.top and grid.codes[row, [*columns.values()]].any()]
    if not rows:
        raise InputError(f"{grid.name or 'systems'} has no system. Give a row for each")
    limits.check_count(
        len(rows), limits.SYSTEMS * limits.ZONES, "rows of systems", "Compare fewer at a time"
    )
    figures = _figures(table, rows, {k: c for k, c in columns.items() if k not in _TEXTS})
    systems: dict[tuple[str, str], System] = {}
    for row in rows:
        system = _system(table, row, columns, figures[row])
        if (
            systems.setdefault((system.name.casefold(), system.zone.casefold()), system)
            is not system
        ):
            raise table.fault(row, columns["name"], f"{quoted(system.name)} again. Rename one")
    return list(systems.values())


def _key(header: str) -> str | None:
    return _KEYS.get(simplified(_BRACKETS.sub("", header[:200])))


def _header_row(grid: Grid, filled: list[int]) -> int:
    for row in filled[:40]:
        if len({_key(text_of(cell)) for cell in grid.row(row)} - {None}) > 1:
            return row
    needed = ", ".join(_FIELDS[key] for key in _REQUIRED)
    raise InputError(f"{grid.name or 'systems'} has no header row. Give the columns {needed}")


def _columns(table: _Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column in np.flatnonzero(table.grid.codes[table.top :].any(axis=0)).tolist():
        header, place = table.header(column), table.place(table.top, column)
        key = _key(header)
        if key is None and is_remark(header):
            continue
        if key is None:
            problem = f"the column {quoted(header)} is unknown" if header else "the header is blank"
            raise InputError(f"{place}: {problem}. Use one of {', '.join(_FIELDS.values())}")
        if key in columns:
            raise InputError(f"{place}: there are two columns for {_FIELDS[key]}. Delete one")
        columns[key] = column
    if missing := [_FIELDS[key] for key in _REQUIRED if key not in columns]:
        name = table.grid.name or "systems"
        raise InputError(f"{name} has no column for {listed(missing)}. Add what is missing")
    return columns


def _unit_factor(table: _Table, key: str, column: int) -> float:
    """To metres and seconds, from the unit in the header's brackets."""
    header = table.header(column)
    unit = "".join("".join(_BRACKETS.findall(header[:200])).casefold().split())
    unit = _SPELLED_OUT.get(unit, unit)
    if key in _UNITS:
        if not unit or unit in _UNITS[key]:
            return _UNITS[key].get(unit, 1)
        advice = f"Use one of {', '.join(_UNITS[key])}"
    elif key in ("lane_depth", "levels"):
        if unit not in _LENGTHS:
            return 1
        advice = "Count it in pallets"
    elif _OTHER_SCALE.search(unit):
        advice = "Give the whole amount, and a vehicle's cost for a year"
    else:
        return 1
    raise InputError(
        f"{table.place(table.top, column)}: the unit of {quoted(header)} cannot be used. {advice}"
    )


def _figures(table: _Table, rows: list[int], columns: dict[str, int]) -> dict[int, dict[str, Any]]:
    """Each row's numbers, all read together so that one decimal comma settles the others."""
    factors = {key: _unit_factor(table, key, column) for key, column in columns.items()}
    places = [(row, key, column) for row in rows for key, column in columns.items()]
    cells = [table.grid.cell(row, column) for row, _, column in places]
    numbers = read_numbers(cells, table.settings.decimal if table.settings else None)
    figures: dict[int, dict[str, Any]] = {row: {} for row in rows}
    for index, (row, key, column) in enumerate(places):
        value = float(f"{float(numbers.values[index]) * factors[key]:.15g}")
        if numbers.unreadable[index]:
            raise table.fault(row, column, f"{not_a_number(cells[index])}. Enter a number")
        if numbers.ambiguous[index]:
            advice = "Enter it as a number"
            if table.settings:
                advice = f"To settle it, {table.settings.advice('decimal', 'point')} (or comma)"
            raise table.fault(row, column, f"{two_readings(cells[index])}. {advice}")
        if math.isnan(value) and key in _REQUIRED and key not in ("lane_depth", "levels"):
            raise table.fault(row, column, "blank. Enter a number")
        if not math.isnan(value):
            converted = "" if factors[key] == 1 else ", once converted,"
            check_figure(key, value, f"{table.place(row, column)}: {_FIELDS[key]}{converted}")
        figures[row][key] = None if math.isnan(value) else value
    return figures


def _system(table: _Table, row: int, columns: dict[str, int], figures: dict[str, Any]) -> System:
    texts = {key: _text(table, row, columns[key]) for key in _TEXTS if key in columns}
    if not texts["name"]:
        raise table.fault(row, columns["name"], "blank. Give the system a name")
    if figures["levels"] is None and figures.get("position_height") is None:
        advice = "Enter a number, or give a position height for the levels to fill the clear height"
        raise table.fault(row, columns["levels"], f"blank. {advice}")
    answer = texts.pop("levels_share_lane")
    shared = simplified(answer) in _YES
    if not shared and simplified(answer) not in _NO:
        state = f"{shown(answer or None)}. Enter yes or no"
        raise table.fault(row, columns["levels_share_lane"], state)
    try:
        return System(
            texts["name"], levels_share_lane=shared, zone=texts.get("zone", ""), **figures
        )
    except InputError as error:
        raise type(error)(f"{table.grid.name or 'systems'} row {row + 1}: {error}") from None


def _text(table: _Table, row: int, column: int) -> str:
    cell = table.grid.cell(row, column)
    if isinstance(cell, Broken):
        raise table.fault(row, column, f"{shown(cell)}. Mend that cell")
    return text_of(cell)
