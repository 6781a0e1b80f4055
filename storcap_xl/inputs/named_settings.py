"""Tables with a row for each zone or scenario, and a column for each setting in which they differ."""

import difflib
from collections.abc import Callable
from typing import Any

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.headers import is_remark, is_zone
from storcap_xl.inputs.guess.total_labels import SURELY, total_likeness
from storcap_xl.inputs.setting_groups.costs import COSTS
from storcap_xl.inputs.setting_groups.crane import CRANE
from storcap_xl.inputs.setting_groups.levers import BEFORE_YOU_BUILD
from storcap_xl.inputs.setting_groups.planning import PLANNING
from storcap_xl.inputs.setting_groups.systems import SYSTEMS
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.inputs.words import simplified

Changes = tuple[tuple[str, Any], ...]
NamedSettings = tuple[tuple[str, Changes], ...]

_ONLY_IN_SIZING = ("swing", "model", "class_shortage", "ahead")
# Figures in other money, or for other months, could not be added up or set side by side.
_ONE_FOR_ALL = ("cost_period", "currency", "start")


def changes_the_data(key: str) -> bool:
    """Whether a setting may shape the stock as it is read."""
    is_sizing = SETTINGS[key].group in (COSTS, PLANNING, BEFORE_YOU_BUILD, SYSTEMS, CRANE)
    return not is_sizing and key not in _ONLY_IN_SIZING


def read_zone_settings(grid: Grid) -> NamedSettings:
    """Every zone comes from one reading of the file, and only its classes are made afterwards."""
    shared = [key for key in SETTINGS if changes_the_data(key) and key != "classes"]
    zones = _read(grid, "zone", is_zone, [*shared, *_ONE_FOR_ALL])
    limits.check_count(len(zones), limits.ZONES, "zones", "Size some of them at a time")
    if not zones:
        raise InputError(f"{grid.name} has no zone. Give it a row for each, below its headers")
    return zones


def read_scenarios(grid: Grid) -> NamedSettings:
    def is_scenario(header: str) -> bool:
        return simplified(header) in ("scenario", "scenarios")

    scenarios = _read(grid, "scenario", is_scenario, ["cost_period", "currency"])
    limits.check_count(len(scenarios), limits.SCENARIOS, "scenarios", "Compare fewer at a time")
    if not scenarios:
        raise InputError(f"{grid.name} has no scenario. Give it a row for each, below its headers")
    unchanged = [quoted(name) for name, changes in scenarios if not changes]
    if len(unchanged) > 1:
        raise InputError(
            f"{grid.name}: {listed(unchanged, 4)} change no setting, and only one can be the base "
            "case. Delete any that is a heading or a remark, and fill in what differs for the rest"
        )
    name, changes = scenarios[-1]
    if not changes:  # a base case changes nothing, but nor does a line that names the source
        raise InputError(
            f"{grid.name}: the last row, {quoted(name)}, changes no setting. If it is a remark, "
            "delete it. If it is a scenario, fill in what differs, or move it above the others"
        )
    return scenarios


def _read(
    grid: Grid, noun: str, is_name: Callable[[str], bool], shared: list[str]
) -> NamedSettings:
    """A column is headed by a setting's label, and a blank is the usual setting."""
    rows = np.flatnonzero(grid.codes.any(axis=1)).tolist()
    top = next((r for r in rows if any(is_name(text_of(c)) for c in grid.row(r))), None)
    if top is None:
        raise InputError(
            f"{grid.name} has no column headed {noun.capitalize()}. Give it a row for each {noun}"
        )
    names = [is_name(text_of(cell)) for cell in grid.row(top)].index(True)
    keys = _setting_columns(grid, top, names, noun, shared)
    found: dict[str, tuple[str, Changes]] = {}
    for row in rows[rows.index(top) + 1 :]:
        name, place = text_of(grid.cell(row, names)), _place(grid, row, names)
        if total_likeness(name) == SURELY:
            raise InputError(
                f"{place}: {quoted(name)} looks like a total, and not a {noun}. Delete the row, "
                "or give it another name"
            )
        if not name:
            raise InputError(
                f"{place}: the row has settings, but no {noun}. Name the {noun}, or clear the row"
            )
        if name.casefold() in found:
            raise InputError(f"{place}: the {noun} {quoted(name)} has a row already. Keep one")
        changes = []
        for column, key in keys.items():
            if (cell := grid.cell(row, column)) is not None:
                where = f"{_place(grid, row, column)} ({text_of(grid.cell(top, column))})"
                changes.append((key, setting_value(SETTINGS[key], cell, where)))
        found[name.casefold()] = name, tuple(changes)
    return tuple(found.values())


def _place(grid: Grid, row: int, column: int) -> str:
    return f"{grid.name}, {grid.address(row, column)}"


def _setting_columns(
    grid: Grid, top: int, names: int, noun: str, shared: list[str]
) -> dict[int, str]:
    """The setting in each column. Those of notes are passed over."""
    known = {simplified(word): key for key, one in SETTINGS.items() for word in (one.label, key)}
    keys: dict[int, str] = {}
    for column, cell in enumerate(grid.row(top)):
        if column == names or not grid.codes[top:, column].any():
            continue
        header, place = text_of(cell), _place(grid, top, column)
        key = known.get(simplified(header))
        if key is None and is_remark(header):
            continue
        if key is None:
            raise InputError(f"{place}: {quoted(header)} is no setting. {_advice(header, known)}")
        if key in shared:
            raise InputError(
                f"{place}: {quoted(header)} cannot differ by {noun}. Give it once, for all"
            )
        if key in keys.values():
            raise InputError(f"{place}: {quoted(header)} has a column already. Keep one")
        keys[column] = key
    return keys


def _advice(header: str, known: dict[str, str]) -> str:
    if near := difflib.get_close_matches(simplified(header), known, 1, 0.7):
        return f"If you mean {quoted(SETTINGS[known[near[0]]].label)}, write that"
    examples = ("own_cost", "lease_cost", "shortage", "growth")
    return f"Use a setting's label, such as {listed([SETTINGS[key].label for key in examples])}"
