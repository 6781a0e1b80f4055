"""One sizing study: from inputs to every result and warning that a report shows."""

from os import PathLike
from pathlib import Path
from typing import Any

from storcap_xl.inputs.files import open_sheets, read_best_sheet
from storcap_xl.inputs.items import read_items
from storcap_xl.inputs.settings import Settings
from storcap_xl.study.base import Study
from storcap_xl.study.items import ItemStudy

__all__ = ["ItemStudy", "Study", "study_items"]


def study_items(path: str | PathLike[str], **options: Any) -> Study:
    """Size the item list in a file, as `storcap size` does. `options` are fields of `Settings`."""
    settings = Settings(**options)
    sheets = open_sheets(Path(path), settings.encoding)
    return ItemStudy(
        read_best_sheet(sheets, settings, lambda grid: read_items(grid, settings)), settings
    )
