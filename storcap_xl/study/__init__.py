"""One sizing study: from inputs to every result and warning that a report shows."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.files import Sheets, open_sheets, read_best_sheet
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.items import read_items
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.template import SETTINGS_SHEET, Template, is_template, read_template
from storcap_xl.study.base import Study
from storcap_xl.study.items import ItemStudy

__all__ = ["ItemStudy", "Study", "find_template", "study_items", "study_template"]


def study_items(path: str | PathLike[str], **options: Any) -> Study:
    """Size the item list in a file, as `storcap size` does. `options` are fields of `Settings`."""
    return _study_file(
        Path(path), options, lambda grid, given: ItemStudy(read_items(grid, given), given)
    )


def study_template(template: Template, data: Grid, **overrides: Any) -> Study:
    """The one way from a template to its answer: for its cells, its buttons and the command line."""
    settings = template.settings(**overrides)
    try:
        items = read_items(data, settings, template=True)
    except InputError as error:
        raise type(error)(f"sheet {template.data_sheet}: {error}") from None
    return ItemStudy(items, settings)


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
    path: Path, options: dict[str, Any], build: Callable[[Grid, Settings], Study]
) -> Study:
    settings = Settings(**options)
    sheets = open_sheets(path, settings.encoding)
    template = find_template(sheets)
    if template and settings.sheet in (None, template.data_sheet):
        # The min and max formulas are worked out afresh, since saved values may be stale.
        data = sheets.grid(template.data_sheet, formulas_as_blank=("min", "max"))
        return study_template(template, data, **options)
    settings.terms  # noqa: B018  # name a missing cost before reading a long file
    return read_best_sheet(sheets, settings, lambda grid: build(grid, settings))
