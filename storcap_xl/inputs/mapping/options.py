"""The reading options as rows of a mapping, and its setting rows as options again."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted, text_of
from storcap_xl.inputs.doubts import Option, within
from storcap_xl.inputs.known_stock import KnownStock
from storcap_xl.inputs.mapping import OTHERS, Mapping, MappingRow
from storcap_xl.inputs.mapping.setting_rows import reading_labels, setting_of
from storcap_xl.inputs.roles import DATA
from storcap_xl.inputs.settings import Settings

# These are rows of other sorts, and so are never saved as settings.
_OWN_ROWS = ("columns", "where", "inbound", "ignore", "sheet", "map")
_TYPED = re.compile(r"(\w+)(?:@([^:]+))?(?::(.*))?=([^=]*)", re.DOTALL)


def given_rows(saved: Mapping | None, settings: Settings) -> Mapping:
    """All that the planner has said of a file: a saved mapping, with the options over it."""
    rows: list[MappingRow] = []
    for row in saved.rows if saved else ():
        key, value = setting_of(row.name, row.means) if row.of == "setting" else ("", None)
        if key in _OWN_ROWS:
            as_option: dict[str, Any] = {key: value}
            rows += rows_of(_each_option(Settings(**as_option)), is_whole=True)
        else:
            rows.append(_labelled(row))
    with within(settings.name_of("map") if settings.map else ""):
        typed = rows_of(_each_option(settings), is_whole=saved is not None)
    return Mapping(rows).adding(typed)


def _each_option(settings: Settings) -> Iterator[Option]:
    for key in (*reading_labels(), "sheet", "map"):
        value = getattr(settings, key)
        if isinstance(value, tuple):
            yield from ((key, entry) for entry in value)
        elif value not in (None, False):
            yield key, value


def rows_of(options: Iterable[Option], is_whole: bool = False) -> list[MappingRow]:
    """The rows that say what these options say."""
    rows = []
    for key, value in options:
        rows.append(_row_of(key, value))
        if key == "inbound" and not is_whole:
            rows.append(MappingRow("type", OTHERS, "out"))
    return [replace(row, is_option=True) for row in rows]


def _row_of(key: str, value: Any) -> MappingRow:
    if key == "map":
        return _labelled(typed_row(value))
    if key == "columns":
        role, header = value
        return MappingRow("column", header, role)
    if key == "where":
        return MappingRow("rows", "=".join(value), "keep")
    if key in ("inbound", "ignore"):
        return MappingRow("type", value, "in" if key == "inbound" else "ignore")
    if key == "known_stock":  # a row's meaning can hold no =
        return MappingRow("setting", reading_labels()[key], str(KnownStock.parse(value)))
    if key == "sheet":
        return MappingRow("sheet", value, DATA)
    return MappingRow("setting", reading_labels()[key], "yes" if value is True else text_of(value))


def _labelled(row: MappingRow) -> MappingRow:
    """A setting's row under the setting's own label, however it was spelt."""
    if row.of != "setting":
        return row
    return replace(row, name=reading_labels()[setting_of(row.name, row.means)[0]])


def typed_row(text: str) -> MappingRow:
    """A row as `--map` takes it.

    >>> row = typed_row("rows@opening:Site=North=keep")
    >>> row.of, row.name, row.means, row.sheet
    ('rows', 'Site=North', 'keep', 'opening')
    """
    found = _TYPED.fullmatch(text.strip())
    if not found:
        raise InputError(
            f'{quoted(text)} must be OF:NAME=MEANS, such as "unit:Box of 12=12" or file=movements'
        )
    return MappingRow(found[1], found[3] or "", found[4], found[2] or "")


def map_option(of: str, name: str, means: str, sheet: str = "") -> Option:
    """The `--map` that gives one row."""
    confined = f"@{sheet}" if sheet else ""
    return "map", f"{of}{confined}:{name}={means}" if name else f"{of}={means}"


def with_setting_rows(settings: Settings, mapping: Mapping) -> Settings:
    """The settings, with the values that the mapping gives those for reading."""
    values: dict[str, Any] = {"fill_down": ()}
    for row in mapping.about("setting"):
        key, value = setting_of(row.name, row.means)
        values[key] = (*values[key], value) if key == "fill_down" else value
    return replace(settings, **values)
