"""An export as the cells of a data sheet, from which the reader gets what it got from the file."""

import datetime as dt
import itertools
import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError, StorcapError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import Broken, Cell, listed, quoted, text_of
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.doubts import OtherCommand, Unfit
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Lines
from storcap_xl.inputs.guess.header_row import find_header
from storcap_xl.inputs.guess.headers import is_remark, role_of
from storcap_xl.inputs.hidden import as_used, in_numbers
from storcap_xl.inputs.interview import Outcome
from storcap_xl.inputs.loading import COMPANIONS, USES, find_template, open_companion, open_export
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.numbers import readings
from storcap_xl.inputs.own_sheets import parts
from storcap_xl.inputs.own_sheets.advice import MappedSettings
from storcap_xl.inputs.refusals import NoStock
from storcap_xl.inputs.roles import COUNT_USES, DATA, DESCRIPTIONS, FORECAST, HISTORY_KINDS, UNUSED
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.visible_reading import read_export
from storcap_xl.results.table import Value

Rows = list[list[Value]]

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384  # of a sheet
_MOST_CELLS = 5_000_000
_MOST_UNUSED_CELLS = 20_000  # every edit sends them to StorCap
_LONGEST_TEXT = 8_000  # Excel refuses a block of cells that has a longer one
_WHOLE = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
_FRACTION = re.compile(r"-?(0|[1-9]\d{0,8})[.,]\d{1,6}", re.ASCII)
_ADVICE_OF_AN_OPTION = re.compile(r" [A-Z][^.]* --[a-z]+\.$")
_TOO_LARGE = "Sum the rows by day, or size the file with the command: storcap history FILE"
_OF_COMPANIONS = (
    "item",
    "date",
    "stock",
    "held_stock",
    "quantity",
    "unit",
    "site",
    "lot",
    *DESCRIPTIONS,
)
_SETTINGS = MappedSettings(in_workbook=True)


@frozen
class ExportCopy:
    name: str
    kind: str  # of the template that it belongs in
    rows: Rows
    notes: tuple[str, ...] = ()  # what the file showed, and its cells no longer do
    no_stock: NoStock | None = None  # why it can give no capacity of its own
    may_be_forecast: bool = False  # a history whose columns of months may as well be demand


def copy_export(
    paths: Sequence[Path], kind: str | None = None, encoding: str | None = None
) -> ExportCopy:
    """It is of the `kind` that was asked for, unless it is plainly of the other."""
    export = open_export(paths, (), encoding, Mapping())
    if not export.is_folder and find_template(export.sheets):
        raise InputError(f"{export.name} is a StorCap workbook. Open it as you would any other")
    asked_for = kind
    kind, outcome = _kind_and_outcome(export, kind)
    if outcome.is_about_hidden:
        raise InputError(
            f"{export.name} has a hidden sheet or column that may change the stock. Unhide it if "
            "it counts, or else delete it, and save the file"
        )
    grids, notes = _wanted_grids(export, outcome)
    has_labels = len(grids) > 1 or export.is_folder
    rows: Rows = []
    for name, grid in grids.items():
        is_unclear = bool(grid.delimiter) and _has_unclear_numbers(grid)
        if has_labels or is_unclear or _has_slipped_fields(grid):
            rows.append([*parts.label(name, export.is_folder, grid.delimiter)])
        rows += _rows(grid, keep_fractions=is_unclear)
        notes += _notes(grid)
    copy = ExportCopy(export.name, kind, as_block(rows, export.name), _in_brief(notes))
    if isinstance(outcome.error, NoStock):
        return replace(copy, no_stock=outcome.error)
    if outcome.data:
        _check_same(copy, outcome.data)
    is_in_doubt = kind == "history" and asked_for != "history"
    return replace(copy, may_be_forecast=is_in_doubt and _may_be_forecast(export))


def copy_companion(path: Path, key: str, kind: str, encoding: str | None = None) -> ExportCopy:
    """A file for one of a template's other sheets. `key` is that of its option, such as opening."""
    grid = open_companion(path, COMPANIONS.get(key, (key.removesuffix("s"),)), encoding)
    grid, hidden = _without_hidden(grid, key, _unknown_hidden if key in USES else _hidden_remarks)
    if key not in COUNT_USES:  # whose hidden rows count, with no question
        grid = replace(grid, hidden_rows=())
    if _has_slipped_fields(grid):
        raise InputError(
            f"{grid.name} has a row with more fields than its header. Put quotes around any "
            f"number or name that holds {grid.delimiter!r}"
        )
    rows = _rows(grid, keep_fractions=bool(grid.delimiter) and _has_unclear_numbers(grid))
    notes = [*_hidden_note(0, hidden), *_notes(grid)]
    return ExportCopy(grid.name, kind, as_block(rows, grid.name), _in_brief(notes))


def copy_sheet(grid: Grid) -> Rows:
    """One of a workbook's own sheets, for another workbook."""
    return _rows(replace(grid, hidden_rows=()), keep_fractions=True)


def _kind_and_outcome(export: Export, kind: str | None) -> tuple[str, Outcome]:
    if export.is_folder:
        kind = "history"
    elif kind is None:
        found = read_export(export, None, _SETTINGS, None).mapping.kind
        kind = "history" if found in HISTORY_KINDS else "items"
    outcome = read_export(export, None, _SETTINGS, kind)
    if isinstance(outcome.error, OtherCommand) and not export.is_folder:
        other = next(name for name in DATA_SHEETS if name != kind)
        return other, read_export(export, None, _SETTINGS, other)
    return kind, outcome


def _may_be_forecast(export: Export) -> bool:
    """The reader takes months for demand only once it is told how much of that is held."""
    if export.is_folder:
        return False
    outcome = read_export(export, None, replace(_SETTINGS, cover=30), "items")
    return outcome.mapping.kind == FORECAST and not isinstance(outcome.error, OtherCommand)


def _wanted_grids(export: Export, outcome: Outcome) -> tuple[dict[str, Grid], list[str]]:
    """Unused sheets come too, so that the planner can overrule that, unless large or partly hidden."""
    unused = [row.name for row in outcome.mapping.about("sheet") if row.means == UNUSED]
    shown = as_used(export, outcome.mapping)
    grids, left_out, hidden_columns = {}, [], 0
    for name in shown.sheets.sheet_names:
        try:
            grid = export.grid(name)
        except StorcapError:
            if name not in unused:
                raise
            left_out.append(quoted(name))
            continue
        is_better_left = grid.codes.size > _MOST_UNUSED_CELLS or grid.hidden_rows
        if outcome.data and name in unused and is_better_left:
            left_out.append(quoted(name))
        elif grid.codes.any() or export.is_folder:
            grids[name], count = _without_hidden(grid, name, shown.unused_hidden)
            hidden_columns += count
    if not grids:
        raise InputError(f"{export.name} has no data. Export it again")
    hidden_sheets = len(export.sheets.sheet_names) - len(shown.sheets.sheet_names)
    notes = [*_hidden_note(hidden_sheets, hidden_columns), *export.notes]
    if left_out:
        notes.append(f"Not copied, as no part of the stock: the sheets {listed(left_out)}.")
    return grids, notes


def _without_hidden(
    grid: Grid, name: str, unused_in: Callable[[Table], Collection[int]]
) -> tuple[Grid, int]:
    """Less the hidden rows above the header and the unused hidden columns, with a count of those."""
    if not grid.hidden_columns and not grid.hidden_rows:
        return grid, 0
    top = find_header(grid, (), names_are_all=False)
    try:
        unused = unused_in(Table.below(grid, top, DATA, name))
    except Unfit:
        unused = grid.hidden_columns
    titles = [row for row in grid.hidden_rows if row < top]
    blanks = dict.fromkeys(itertools.product(titles, range(grid.codes.shape[1])))
    return grid.without_columns(unused).with_cells(blanks), len(unused)


def _hidden_note(sheets: int, columns: int) -> list[str]:
    counts = in_numbers(sheets, columns)
    return [f"Not copied: {counts}. Unhide any that is needed."] if counts else []


def _unknown_hidden(table: Table) -> list[int]:
    """A companion is copied before it is read, so only its headers can tell what is used."""
    hidden = table.grid.hidden_columns
    return [column for column in hidden if role_of(table.headers[column])[0] not in _OF_COMPANIONS]


def _hidden_remarks(table: Table) -> list[int]:
    """In a table of settings, every other column counts."""
    return [column for column in table.grid.hidden_columns if is_remark(table.headers[column])]


def _has_unclear_numbers(grid: Grid) -> bool:
    """Whether a text such as 1.234 needs its neighbours, or the file's separator, to be read."""
    texts = [cell for cell in grid.distinct(grid.codes)[0] if isinstance(cell, str)]
    both = {text: readings(text) for text in texts if "," in text or "." in text}
    numbers = {text: pair for text, pair in both.items() if not all(map(math.isnan, pair))}
    if grid.delimiter == "," and all(_FRACTION.fullmatch(t) and "." in t for t in numbers):
        return False
    return any(abs(with_point - with_comma) > 0 for with_point, with_comma in numbers.values())


def _has_slipped_fields(grid: Grid) -> bool:
    """Whether a text file has a field past its last header, which the reader must learn of."""
    if not grid.delimiter or not grid.codes.any():
        return False
    top = find_header(grid, (), names_are_all=False)
    width = int(np.flatnonzero(grid.codes[top]).max()) + 1
    return bool(grid.codes[top:, width:].any())


def _rows(grid: Grid, keep_fractions: bool) -> Rows:
    """Long runs of empty lines are closed up, and the rows that a table declares as totals go."""
    codes = grid.codes.copy()
    codes[list(grid.total_rows)] = 0
    down = _kept(np.flatnonzero(codes.any(axis=1)), longest_run=20)
    columns = []
    for column in _kept(np.flatnonzero(codes.any(axis=0)), longest_run=3):
        cells, index = grid.distinct(codes[down, column])
        values = list(map(_value, cells))
        if grid.delimiter:
            values = _with_numbers(values, keep_fractions)
        columns.append(np.array(values, dtype=object)[index].tolist())
    is_hidden = np.isin(down, grid.hidden_rows) & codes[down].any(axis=1)
    if is_hidden.any():
        columns.append(np.where(is_hidden, parts.HIDDEN_ROW, "").tolist())
    return [list(row) for row in zip(*columns, strict=True)]


def _kept(used: np.ndarray, longest_run: int) -> list[int]:
    if not len(used):
        return []
    lines = Lines.around(used, longest_run, int(used[-1]) + 1)
    return lines.in_sheet(np.arange(int(lines.in_grid(used[-1])) + 1)).tolist()


def _value(cell: Cell) -> Value:
    """A date goes as ISO text, which means the same in every locale and date system."""
    if isinstance(cell, Broken):
        return "#N/A"
    if isinstance(cell, dt.datetime | str | None):
        return text_of(cell)[:_LONGEST_TEXT]
    return cell


def _with_numbers(values: list[Value], keep_fractions: bool) -> list[Value]:
    """A text file's column with its figures as numbers. One that has a code such as 007 stays text."""
    numbers = {}
    for text in map(str, values):
        if _WHOLE.fullmatch(text):
            numbers[text] = float(text)
        elif _FRACTION.fullmatch(text) and not keep_fractions and not _is_a_period(text):
            numbers[text] = float(text.replace(",", "."))
        elif text[:1].isdigit() and not all(map(math.isnan, readings(text))):
            return values
    return [numbers.get(str(value), value) for value in values] if _are_apart(numbers) else values


def _is_a_period(text: str) -> bool:
    """Such as 2026.10, which is not 2026.1."""
    meaning = meanings(text)
    return bool(meaning and meaning[0] is not Unit.NUMBER)


def _are_apart(numbers: dict[str, float]) -> bool:
    """Whether no two texts become one number, as the item codes 1.1 and 1.10 would."""
    return len(set(numbers.values())) == len(numbers)


def _notes(grid: Grid) -> list[str]:
    notes = [_ADVICE_OF_AN_OPTION.sub("", warning) for warning in grid.warnings]
    if grid.total_rows:
        lines = listed([grid.line(row) for row in grid.total_rows])
        notes.append(f"Not copied, as a table's own totals: {lines} of {grid.name}.")
    return notes


def _in_brief(notes: list[str]) -> tuple[str, ...]:
    """Few enough for a message box."""
    distinct = list(dict.fromkeys(notes))
    if len(distinct) > 4:
        return *distinct[:3], f"There are {len(distinct) - 3:,} more such notes."
    return tuple(distinct)


def as_block(rows: Rows, name: str) -> Rows:
    if not rows:
        raise InputError(f"{name} has no data. Export it again")
    width = max(map(len, rows))
    check_room(len(rows), width)
    return [row + [""] * (width - len(row)) for row in rows]


def check_room(height: int, width: int) -> None:
    limits.check_count(height, _MOST_ROWS, "rows on a sheet", _TOO_LARGE)
    limits.check_count(width, _MOST_COLUMNS, "columns on a sheet", _TOO_LARGE)
    limits.check_count(height * width, _MOST_CELLS, "cells in a workbook", _TOO_LARGE)


def _check_same(copy: ExportCopy, original: Dataset) -> None:
    """A workbook must never give another number than the file that it came from."""
    export = parts.export_on(Grid.of(copy.rows), DATA_SHEETS[copy.kind])
    copied = read_export(export, None, _SETTINGS, copy.kind).data
    if copied and copied.reading.totals != original.reading.totals:
        raise InputError(
            f"{copy.name} would give another stock in a workbook than it does as a file. "
            "Save it as .xlsx and open that, or size it with the storcap command"
        )
