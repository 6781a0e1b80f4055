"""The Settings sheet: a named, validated cell and a line of help for each setting."""

from collections.abc import Mapping
from typing import Any

from storcap_xl.inputs.saved_workbook import (
    COLUMN_LABEL,
    FORMAT_VERSION,
    KIND_LABEL,
    SETTINGS_SHEET,
    VERSION_LABEL,
)
from storcap_xl.inputs.setting_kinds import Setting
from storcap_xl.inputs.settings import GROUPS
from storcap_xl.templates.book import Book


def _validation(setting: Setting, cell: str) -> dict[str, Any]:
    if setting.kind == "risk":
        is_valid = f'=IF(ISNUMBER({cell}),AND({cell}>=0,{cell}<=0.5),{cell}="none")'
        return {"validate": "custom", "value": is_valid}
    if setting.kind in ("choice", "yes/no"):
        return {"validate": "list", "source": list(setting.choices or ("yes", "no"))}
    if setting.repeats or setting.kind in ("text", "horizon", "month"):
        return {"validate": "length", "criteria": "<", "value": 255}
    low = {"count": 1, "positive": 1e-9, "rate": -0.5}.get(setting.kind, 0)
    high = min(setting.most, 1e12)
    kind = "integer" if setting.kind == "count" else "decimal"
    return {"validate": kind, "criteria": "between", "minimum": low, "maximum": high}


def write_settings(
    book: Book, kind: str, settings: Mapping[str, Setting], values: Mapping[str, Any]
) -> list[list[Any]]:
    """Returns columns A and B as a formula would receive them."""
    note = "Yellow cells are inputs. Leave a cell blank where it does not apply."
    sheet = book.one_page(SETTINGS_SHEET, (27, 13, 92), "Settings", note)
    sheet.write_row(3, 0, (COLUMN_LABEL, "Value", "  What it means"), book.style("header"))
    rows: list[list[Any]] = [["", ""]] * 4
    group = GROUPS[0]  # the everyday settings stand right under the header
    for key, setting in settings.items():
        if kind not in setting.sheets:
            continue
        if setting.group != group:
            group = setting.group
            sheet.write(len(rows), 0, group, book.style("heading", valign="bottom"))
            sheet.set_row(len(rows), 24)
            rows.append(["", ""])
        row, value = len(rows), values.get(key)
        if setting.kind == "yes/no":
            value = "yes" if value else "no"
        sheet.write(row, 0, setting.label, book.style("plain"))
        sheet.write(row, 1, value, book.style("input", align="right"))
        sheet.write(row, 2, setting.help, book.style("help"))
        message = {"error_title": setting.label[:32], "error_message": setting.help}
        sheet.data_validation(row, 1, row, 1, _validation(setting, f"B{row + 1}") | message)
        book.workbook.define_name(key, f"={SETTINGS_SHEET}!$B${row + 1}")
        rows.append([setting.label, value])
    rows.append(["", ""])
    for label, value in ((KIND_LABEL, kind), (VERSION_LABEL, FORMAT_VERSION)):
        sheet.write(len(rows), 0, label, book.style("note"))
        sheet.write(len(rows), 1, value, book.style("note", align="right"))
        rows.append([label, value])
    book.workbook.define_name("format_version", f"={SETTINGS_SHEET}!$B${len(rows)}")
    book.workbook.define_name("all_settings", f"={SETTINGS_SHEET}!$A$1:$B${len(rows)}")
    return rows
