"""What each drop-down of the Mapping sheet offers."""

from collections.abc import Iterable, Iterator

import numpy as np

from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.own_sheets.advice import is_on_mapping_sheet
from storcap_xl.inputs.own_sheets.choice_cells import LONGEST, subject_text
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.roles import (
    CASES,
    COUNT_USES,
    DATA,
    DATE_ROLES,
    DATES,
    DATES_MEANINGS,
    DAYS_IN,
    DESCRIPTIONS,
    HISTORY_KINDS,
    HISTORY_ROLES,
    ITEM_MASTER,
    ITEM_ROLES,
    LIST_KINDS,
    PALLETS,
    PIECES,
    QUANTITY_ROLES,
    SCALES,
    SHARED_ROLES,
    SHEET_USES,
    TYPE_MEANINGS,
    UNUSED,
)
from storcap_xl.inputs.setting_kinds import Setting
from storcap_xl.inputs.settings import settings_for
from storcap_xl.inputs.table import Kind, Table

_PACKS = (2, 3, 4, 5, 6, 8, 10, 12, 15, 16, 18, 20, 24, 25, 30, 36, 40, 48, 50, 100, 1000, 0.001)
_OF_ANY_FILE = {
    "type": TYPE_MEANINGS,
    "place": ("ours", "outside"),
    DATES: DATES_MEANINGS,
    "unit": ("1", PALLETS, CASES, *map(str, _PACKS)),
}
_MEANINGS = {
    "items": {"file": LIST_KINDS, "sheet": (DATA, ITEM_MASTER, UNUSED), **_OF_ANY_FILE},
    "history": {"file": HISTORY_KINDS, "sheet": SHEET_USES, **_OF_ANY_FILE},
}
_ROLES = {"items": (*ITEM_ROLES, *DATE_ROLES, "stock"), "history": HISTORY_ROLES}
_MOST_SITES = 30


def for_row(row: MappingRow, reading: ChosenReading) -> tuple[str, ...]:
    if row.of == "rows":
        return for_rows(reading)
    if row.of == "setting":
        return next(
            (own for setting, own in for_settings(reading) if setting.label == row.name), ()
        )
    if row.of == "zone":
        return _choices(subject_text(row), filter(None, (row.means, row.name)))
    if row.of == "column":
        meanings = [role.replace("_", " ") for role in _roles(row, reading.kind)]
        return _choices(subject_text(row), meanings)
    return _choices(subject_text(row), _MEANINGS[reading.kind][row.of])


def _choices(subject: str, meanings: Iterable[str]) -> tuple[str, ...]:
    texts = (f"{subject} = {means}" for means in dict.fromkeys(meanings))
    return tuple(text for text in texts if len(text) <= LONGEST)


def _roles(row: MappingRow, kind: str) -> list[str]:
    """The column's own role in other units, and then every other role."""
    role, units = row.role, list(SCALES.get(row.role, ()))
    if role in QUANTITY_ROLES:
        units = [PALLETS, CASES, PIECES]
    if role in ("demand", "holding_cost"):
        units = [f"per {period}" for period in DAYS_IN] + units
    if role in ("lead_time", "cover"):
        units = ["days", "weeks", "months"]
    others = _ROLES[kind]
    if row.sheet in COUNT_USES:
        others = ("item", "stock", "unit", *DESCRIPTIONS)
    elif row.sheet == ITEM_MASTER:
        others = ("item", *DESCRIPTIONS)
    own = [role, *(f"{role} ({unit})" for unit in units)] if role else []
    return [*own, UNUSED, *others, *SHARED_ROLES]


def values_in(table: Table, column: int) -> dict[str, int]:
    """Each value of a column, and the number of rows that have it."""
    cells, index = table.distinct(column)
    counts = zip(cells, np.bincount(index, minlength=len(cells)).tolist(), strict=True)
    return {text_of(cell): count for cell, count in counts if cell is not None}


def for_rows(reading: ChosenReading) -> tuple[str, ...]:
    """To keep only the rows with one value, or to leave them out. The sites come first."""
    roles = {row.name: row.role for row in reading.outcome.mapping.about("column")}
    keep: list[str] = []
    drop: list[str] = []
    for table in reading.tables[:1]:
        columns = [c for c in range(len(table.headers)) if not table.is_varied(c)]
        for column in sorted(columns, key=lambda c: roles.get(table.label(c)) != "site"):
            role = roles.get(table.label(column), UNUSED)
            values = values_in(table, column) if role in ("site", "zone", UNUSED) else {}
            is_a_site = role == "site" and len(values) <= _MOST_SITES
            is_a_status = table.kind(column) is Kind.WORDS and len(values) <= min(6, len(table) - 1)
            for value in values if len(values) > 1 and (is_a_site or is_a_status) else ():
                subject = f"rows '{table.label(column)}={value}'"
                keep += _choices(subject, ["keep"])
                drop += _choices(subject, [UNUSED])
    return *keep, *drop


def for_settings(reading: ChosenReading) -> Iterator[tuple[Setting, tuple[str, ...]]]:
    """The reading settings that have a line of their own."""
    for key, setting in settings_for(reading.kind).items():
        subject = f"setting '{setting.label}'"
        if key == "fill_down":
            headers = [
                table.label(column)
                for table in reading.tables[:1]
                for column in range(len(table.headers))
                if table.blank(column).any() and not table.blank(column)[0]
            ]
            if headers:
                yield setting, _choices(subject, headers)
        elif is_on_mapping_sheet(key) and setting.kind in ("choice", "yes/no"):
            yield setting, _choices(subject, setting.choices or ("yes", "no"))
