"""A template's data is read once, and again only when it changes, or a setting that reading uses."""

import marshal
from collections.abc import Callable
from typing import Any

from storcap_xl.inputs.named_settings import changes_the_data
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.settings import SETTINGS, Settings

_KEPT = 2  # workbooks that are open side by side

_readings: list[tuple[object, ChosenReading]] = []


def remembered_reading(
    cells: list[Any], settings: Settings, read: Callable[[], ChosenReading]
) -> ChosenReading:
    """`cells` are all that `read` depends on, but for the settings."""
    try:
        # Unlike ==, this tells TRUE from 1. Version 2 writes equal cells alike, shared or not.
        key = marshal.dumps(cells, 2), _for_reading(settings)
    except ValueError:  # cells such as dates, which come only from Python
        return read()
    for earlier, reading in _readings:
        if earlier == key:
            return reading
    reading = read()
    _readings[:] = [(key, reading), *_readings][:_KEPT]
    return reading


def _for_reading(settings: Settings) -> list[object]:
    """Of the zones' own settings, the systems and the rack, reading asks only whether there are any."""
    own = [getattr(settings, key) for key in SETTINGS if changes_the_data(key)]
    by_scenario = [
        (name, key, value)
        for name, changes in settings.scenario_table
        for key, value in changes
        if changes_the_data(key)
    ]
    tables = settings.zone_table, settings.system_table, settings.opening_height
    return [own, by_scenario, settings.places, *map(bool, tables)]
