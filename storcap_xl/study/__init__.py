"""One sizing study: from inputs to every result and warning that a report shows."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from storcap_xl.errors import InputError
from storcap_xl.inputs.files import Sheets, open_sheets, read_best_sheet
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.history import read_history
from storcap_xl.inputs.items import read_items
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.template import SETTINGS_SHEET, Template, is_template, read_template
from storcap_xl.study.base import Study
from storcap_xl.study.history import HistoryStudy
from storcap_xl.study.items import ItemStudy

__all__ = [
    "HistoryStudy",
    "ItemStudy",
    "Study",
    "find_template",
    "study_history",
    "study_items",
    "study_template",
]

S = TypeVar("S", ItemStudy, HistoryStudy)
FilePath = str | PathLike[str]


def study_items(path: FilePath, **options: Any) -> ItemStudy:
    """Size the item list in a file, as `storcap size` does. `options` are fields of `Settings`."""
    return _study_file(ItemStudy, Path(path), options, read_items)


def study_history(path: FilePath, opening: FilePath | None = None, **options: Any) -> HistoryStudy:
    """Size the history in a file, as `storcap history` does. `options` are fields of `Settings`."""
    start = None
    if opening is not None:
        sheets = open_sheets(Path(opening), options.get("encoding"))
        named = [name for name in sheets.sheet_names if "opening" in name.lower()]
        start = sheets.grid((named or sheets.sheet_names)[0])
    return _study_file(
        HistoryStudy, Path(path), options, partial(read_history, opening=start), start
    )


def study_template(
    template: Template, data: Grid, opening: Grid | None = None, **overrides: Any
) -> Study:
    """The one way from a template to its answer: for its cells, its buttons and the command line."""
    settings = template.settings(**overrides)
    settings.terms  # noqa: B018  # a fault in the settings is not the data sheet's
    try:
        if template.kind == "items":
            return ItemStudy(read_items(data, settings, template=True), settings)
        return HistoryStudy(read_history(data, settings, opening), settings)
    except InputError as error:
        raise type(error)(f"sheet {template.data_sheet}: {error}") from None


def find_template(sheets: Sheets) -> Template | None:
    if SETTINGS_SHEET not in sheets.sheet_names or not is_template(
        grid := sheets.grid(SETTINGS_SHEET)
    ):
        return None
    template = read_template(grid)
    if template.data_sheet not in sheets.sheet_names:
        raise InputError(f"the sheet {template.data_sheet} is missing. Give it that name again")
    return template


def _study_file(
    kind: type[S],
    path: Path,
    options: dict[str, Any],
    read: Callable[[Grid, Settings], Any],
    opening: Grid | None = None,
) -> S:
    settings = Settings(**options)
    sheets = open_sheets(path, settings.encoding)
    template = find_template(sheets)
    if template and settings.sheet in (None, template.data_sheet):
        # The min and max formulas are worked out afresh, since saved values may be stale.
        data = sheets.grid(template.data_sheet, ("min", "max") if template.kind == "items" else ())
        study = study_template(template, data, opening, **options)
        if not isinstance(study, kind):
            command = "size" if template.kind == "items" else "history"
            raise InputError(f"{path.name} is the {template.kind} template. Use: storcap {command}")
        return study
    settings.terms  # noqa: B018  # name a missing cost before reading a long file
    return kind(read_best_sheet(sheets, settings, lambda grid: read(grid, settings)), settings)
