"""The Settings sheet: a named, validated cell and a line of help for each setting."""

from collections.abc import Mapping
from typing import Any

from storcap_xl.inputs.cells import listed, shortened
from storcap_xl.inputs.own_sheets.advice import is_on_mapping_sheet
from storcap_xl.inputs.saved_workbook import (
    COLUMN_LABEL,
    COMPANION_SHEETS,
    FORMAT_VERSION,
    KIND_LABEL,
    MORE_SETTINGS,
    SETTINGS_SHEET,
    VERSION_LABEL,
)
from storcap_xl.inputs.setting_groups.levers import BEFORE_YOU_BUILD
from storcap_xl.inputs.setting_groups.planning import PLANNING
from storcap_xl.inputs.setting_kinds import Setting
from storcap_xl.inputs.settings import AT_THE_TOP, GROUPS, OF_A_DECISION, heading_of, settings_for
from storcap_xl.results import palette
from storcap_xl.samples.examples import COSTS
from storcap_xl.templates.book import Book
from storcap_xl.templates.data_sheets import COMPANIONS
from storcap_xl.templates.vba import show_macro


def _validation(setting: Setting, cell: str) -> dict[str, Any]:
    if setting.group == BEFORE_YOU_BUILD:  # a value may be typed in their place
        return {"validate": "list", "source": ["yes", "no"], "show_error": False}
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


def sheet_settings(kind: str) -> dict[str, Setting]:
    """Those that have a row. The others are chosen on the Mapping sheet."""
    return {
        key: setting
        for key, setting in settings_for(kind).items()
        if kind in setting.sheets and not is_on_mapping_sheet(key)
    }


def write_settings(book: Book, kind: str, values: Mapping[str, Any]) -> list[list[Any]]:
    """Returns columns A and B as a formula would receive them."""
    note = (
        "Yellow cells are inputs. The first three are needed, and any other may be blank. "
        "Only the made-up example has costs of its own: "
        f"{COSTS['own_cost']} to own, and {COSTS['lease_cost']} to lease."
    )
    sheet = _SettingsSheet(book, values, note)
    # A workbook of an older format said here how its data is read, and its copy still does.
    brought = {key: own for key, own in settings_for(kind).items() if values.get(key)}
    settings = sheet_settings(kind) | brought
    for key in AT_THE_TOP:
        sheet.add_setting(key, settings.pop(key))
    sheet.add_heading(heading_of(PLANNING), "The rest of this group is under More settings.")
    for key in OF_A_DECISION:
        sheet.add_setting(key, settings.pop(key))
    # Above all that folds, since Calc does not move a button with its row.
    sheet.add_heading("More sheets", "Each button shows a sheet that is optional.")
    for key, name in COMPANION_SHEETS[kind].items():
        sheet.add_button(name, COMPANIONS[key][1])
    sheet.add_heading(MORE_SETTINGS, "Click a + in the left margin to unfold a group.")
    for group in GROUPS:
        if own := {key: setting for key, setting in settings.items() if setting.group == group}:
            sheet.add_group(group, own)
    return sheet.finish(kind)


def write_version(book: Book, kind: str) -> None:
    """For a workbook with no settings, which must still say what it is."""
    _SettingsSheet(book, {}, "There is nothing to enter here.").finish(kind)


class _SettingsSheet:
    def __init__(self, book: Book, values: Mapping[str, Any], note: str) -> None:
        self._book, self._values = book, values
        self._sheet = book.one_page(SETTINGS_SHEET, (40, 14, 104), "Settings", note)
        self._sheet.outline_settings(symbols_below=False)
        self._sheet.set_row(2, 4)
        self._sheet.write_row(
            3, 0, (COLUMN_LABEL, "Value", "  What it means"), book.style("header")
        )
        self._rows: list[list[Any]] = [["", ""]] * 4

    def add_setting(self, key: str, setting: Setting) -> None:
        sheet, style, row = self._sheet, self._book.style, len(self._rows)
        value = setting.as_cell(self._values.get(key))
        sheet.write(row, 0, setting.label, style("plain"))
        sheet.write(row, 1, value, style("input", align="right"))
        sheet.write(row, 2, setting.help, style("help"))
        message = {"error_title": setting.label[:32], "error_message": setting.help}
        sheet.data_validation(row, 1, row, 1, _validation(setting, f"B{row + 1}") | message)
        self._book.workbook.define_name(key, f"={SETTINGS_SHEET}!$B${row + 1}")
        self._rows.append([setting.label, value])

    def add_heading(self, title: str, note: str) -> None:
        row, style = len(self._rows), self._book.style
        self._sheet.set_row(row, 24)
        self._sheet.write(row, 0, title, style("heading", valign="bottom"))
        self._sheet.write(row, 2, note, style("note", valign="bottom", align="left", indent=1))
        self._rows.append([title, ""])

    def add_group(self, group: str, settings: Mapping[str, Setting]) -> None:
        """Its own row names what is folded away, and says how many of those are filled in."""
        sheet, top, pale = self._sheet, len(self._rows), {"bg_color": palette.PALE}
        sheet.set_row(top, None, None, {"collapsed": True})
        title = self._book.style("plain", bold=True, font_color=palette.NAVY, **pale)
        sheet.write_row(top, 0, (heading_of(group), None), title)
        self._rows.append([heading_of(group), ""])
        for key, setting in settings.items():
            sheet.set_row(len(self._rows), None, None, {"level": 1, "hidden": True})
            self.add_setting(key, setting)
        # Calc seeks the mark of a folded group on the row below it, and Excel on the row above.
        sheet.set_row(len(self._rows), None, None, {"collapsed": True})
        labels = shortened(listed([setting.label for setting in settings.values()], 5), 110)
        cells = f"B{top + 2}:B{len(self._rows)}"
        count = f'(COUNTA({cells})-COUNTIF({cells},"no"))'
        filled = sum(value not in (None, "no") for _, value in self._rows[top + 1 :])
        formula = f'=IF({count}>0,{count}&" filled in. ","")&"{labels}"'
        stored = f"{filled} filled in. {labels}" if filled else labels
        sheet.write_formula(top, 2, formula, self._book.style("note", indent=1, **pale), stored)

    def add_button(self, name: str, purpose: str) -> None:
        row = len(self._rows)
        self._sheet.set_row_pixels(row, 26)
        place = {"width": 150, "height": 22, "x_offset": 2, "y_offset": 2}
        self._book.button(self._sheet, (row, 0), name, show_macro(name), **place)
        self._sheet.write(row, 2, purpose, self._book.style("help"))
        self._rows.append(["", ""])

    def finish(self, kind: str) -> list[list[Any]]:
        rows, style, names = self._rows, self._book.style, self._book.workbook
        rows.append(["", ""])
        for label, value in ((KIND_LABEL, kind), (VERSION_LABEL, FORMAT_VERSION)):
            self._sheet.write(len(rows), 0, label, style("note"))
            self._sheet.write(len(rows), 1, value, style("note", align="right"))
            rows.append([label, value])
        names.define_name("format_version", f"={SETTINGS_SHEET}!$B${len(rows)}")
        names.define_name("all_settings", f"={SETTINGS_SHEET}!$A$1:$B${len(rows)}")
        return rows
