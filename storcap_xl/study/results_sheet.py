"""A study as rows of values, for the Size warehouse button."""

import datetime as dt

from storcap_xl.inputs.settings import settings_for
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.study import Study, live
from storcap_xl.study.sections.base import Depth

# First row, first column, last row and last column, from 0; a number format; whether bold.
Style = tuple[int, int, int, int, str, bool]
_RIGHT_ALIGNED_TEXT = "* @"


def _settings_table(study: Study) -> ResultTable:
    rows: list[list[Value]] = []
    for key, setting in settings_for(study.kind).items():
        value = setting.as_cell(getattr(study.settings, key))
        if value not in (None, ""):
            rows.append([setting.label, value])
    return ResultTable("Settings used", dict.fromkeys(("Setting", "Value"), Format.TEXT), rows)


def results(study: Study) -> tuple[live.Rows, list[Style]]:
    rows = live.headline(study)
    styles: list[Style] = [(0, 0, len(rows) - 1, 0, Format.TEXT.value, True)]

    def add_table(table: ResultTable) -> None:
        top = len(rows) + 2
        rows.extend([[""], [table.title], *table.grid()])
        styles.append((top - 1, 0, top, len(table.columns) - 1, Format.TEXT.value, True))
        for column, style in enumerate(table.columns.values()):
            if style is not Format.TEXT:
                styles.append((top, column, top, column, _RIGHT_ALIGNED_TEXT, False))
                styles.append((top + 1, column, len(rows) - 1, column, style.value, False))

    now = f"{dt.datetime.now():%Y-%m-%d at %H:%M}"
    rows += [[f"Sized on {now}. These values do not follow later edits."], [""]]
    rows += live.wrapped([*live.story(study), *(f"Warning: {w}" for w in study.warnings)])
    for section in (section for section in study.sections if section.depth < Depth.LIST):
        if section.depth > Depth.FIRST_PAGE:
            styles.append((len(rows) + 1, 0, len(rows) + 1, 0, Format.TEXT.value, True))
            rows += [[""], [section.title], *live.wrapped(section.sentences())]
        for table in section.tables():
            add_table(table)
    add_table(_settings_table(study))
    return live.fitted(rows, len(rows), max(map(len, rows))), styles
