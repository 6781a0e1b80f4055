"""Newer data may show a change that the settings still add to it, so Open an export asks."""

from contextlib import suppress
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.loading import companion_sheets, filled
from storcap_xl.inputs.named_settings import read_zone_settings
from storcap_xl.inputs.own_sheets.addition import Addition
from storcap_xl.inputs.saved_workbook import SETTINGS_SHEET, Template, setting_cell
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.inputs.settings import SETTINGS, Settings
from storcap_xl.inputs.signed_plan import DEMAND, SINCE, meaning_of
from storcap_xl.macros.workbook import OpenSheets, Workbook
from storcap_xl.study.signed.asking import month_by_dialogs

# Any other lever finds nothing more to free in data that shows it.
_MAY_COUNT_TWICE = {"history": (DEMAND,), "items": (DEMAND, "orders")}


def ask_what_has_happened(
    book: Workbook, template: Template, export: str, addition: Addition | None
) -> None:
    """A change that has happened gets its month, or else is cleared. This is the last question."""
    if addition and addition.new.last <= addition.old.last:
        return
    sheets, cells = OpenSheets(book), {}
    zones = filled(companion_sheets(template, sheets)).get("zones")
    of_zones = [dict(own) for _, own in read_zone_settings(zones)] if zones else []
    for key in _MAY_COUNT_TWICE[template.kind]:
        label, in_zones = SETTINGS[key].label, any(_is_to_come(own, key) for own in of_zones)
        question = (
            f"The plan counts on the setting '{label}'. Has that change happened, so that {export} "
            "shows it?\n\nIf so, StorCap does not add it again. If you choose No, it is still to come."
        )
        is_set = SINCE not in template.values and (in_zones or _is_to_come(template.values, key))
        if not is_set or not book.confirm(question):
            continue
        if addition and SINCE in dict(template.places) and (month := _month(book, addition)):
            cells[SINCE] = month
        elif in_zones:
            raise InputError(f"nothing was changed. First clear '{label}' on the sheet Zones")
        else:
            cells[key] = ""
    for key, text in cells.items():
        cell = setting_cell(sheets.grid(SETTINGS_SHEET), key)
        if text:
            book.write(SETTINGS_SHEET, cell, [[text]])
        else:
            book.clear(SETTINGS_SHEET, f"{cell}:{cell}")


def _is_to_come(values: dict[str, object], key: str) -> bool:
    if key == DEMAND:
        return bool(values.get(DEMAND)) and SINCE not in values
    own: dict[str, Any] = {name: values[name] for name in (key, "apply") if name in values}
    return meaning_of(Settings(**own), key) is not False


def _month(book: Workbook, addition: Addition) -> str:
    """Empty where the periods are not dates."""
    with suppress(InputError):
        first, last = (month_of(span.last_date, "") for span in (addition.old, addition.new))
        months = first.through(last)
        return month_by_dialogs(book.confirm, months, min(first.plus(1), last)).iso
    return ""
