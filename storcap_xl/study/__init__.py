"""One sizing study: from inputs to every result and warning that a report shows."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, cast

from storcap_xl.errors import InputError
from storcap_xl.inputs.dataset import Dataset, ItemList, StockHistory
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.loading import FilePath, filled, load, template_reading, template_settings
from storcap_xl.inputs.own_sheets.choice_cells import Choice
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.saved_workbook import Template
from storcap_xl.inputs.settings import Settings
from storcap_xl.study.base import Study
from storcap_xl.study.history import HistoryStudy
from storcap_xl.study.items import ItemStudy
from storcap_xl.study.zoned import ZonedStudy, zones_named

__all__ = [
    "HistoryStudy",
    "ItemStudy",
    "Story",
    "Study",
    "ZonedStudy",
    "study_history",
    "study_items",
    "study_template",
]

Story = Study  # the name under which the outputs' view of a study was released


def study_of(data: Dataset, settings: Settings) -> Study:
    zones = set(map(str.casefold, data.zones or ())) - {""}
    named = [name for names in zones_named(settings).values() for name in names]
    if named and not zones:
        raise InputError(
            f"there are settings or systems for the zone '{named[0]}', but no column gives the items a zone. "
            f"Head that column 'temperature', or {settings.advice('columns', 'zone=HEADER')}"
        )
    if len(zones) > 1 or named:
        return ZonedStudy(data, settings, _one_zone)
    return _one_zone(data, settings)


def _one_zone(data: Dataset, settings: Settings) -> ItemStudy | HistoryStudy:
    settings.check_complete()
    if isinstance(data, ItemList):
        return ItemStudy(data, settings)
    return HistoryStudy(cast("StockHistory", data), settings)


def study_items(path: FilePath, **options: Any) -> ItemStudy:
    """Size the item list in a file, as `storcap size` does.

    `options` are fields of `Settings`, the paths `items`, `zones`, `systems` and `scenarios`, and
    `mapping`, which is a `Mapping` or the path of a saved one.
    A list with zones gives a `ZonedStudy`, whose `zones` are studies of this kind.
    """
    return cast("ItemStudy", study_of(*load("items", [path], options)))


def study_history(
    path: FilePath | Sequence[FilePath], opening: FilePath | None = None, **options: Any
) -> HistoryStudy:
    """Size the history in a file, several files or a folder, as `storcap history` does.

    `options` are fields of `Settings`, the paths `closing`, `items`, `zones`, `systems` and `scenarios`, and
    `mapping`, which is a `Mapping` or the path of a saved one.
    A history with zones gives a `ZonedStudy`.
    """
    paths = [path] if isinstance(path, str | PathLike) else path
    return cast("HistoryStudy", study_of(*load("history", paths, {**options, "opening": opening})))


def study_template(
    template: Template, data: Grid, others: Mapping[str, Grid], choices: Sequence[Choice] = ()
) -> Story:
    """`others` are its `companion_sheets`, and `choices` those on its Mapping sheet."""
    others = filled(others)
    settings = template_settings(template, others, choices)
    return study_reading(template_reading(template, settings, data, others, choices), settings)


def study_reading(reading: ChosenReading, settings: Settings) -> Story:
    settings.check_complete()  # a fault in the settings is not the data sheet's
    return study_of(reading.outcome.dataset(), settings)
