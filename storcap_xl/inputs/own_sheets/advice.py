"""The settings of a workbook that has a Mapping sheet, whose advice points at its drop-downs."""

from storcap_xl.inputs.settings import READING, SETTINGS, Settings

MAPPING_SHEET = "Mapping"
KNOWN_STOCK_CELL = "E6"  # right above the header of the choices
_THERE = f"on the {MAPPING_SHEET} sheet"


def is_on_mapping_sheet(key: str) -> bool:
    """Whether a setting is chosen there. A figure is still typed on the Settings sheet."""
    setting = SETTINGS[key]
    is_a_choice = setting.repeats or setting.kind in ("choice", "yes/no")
    return setting.group == READING and (is_a_choice or key == "known_stock")


class MappedSettings(Settings):
    def name_of(self, key: str) -> str:
        if not is_on_mapping_sheet(key):
            return super().name_of(key)
        return (
            f"a choice {_THERE}" if SETTINGS[key].repeats else f"'{SETTINGS[key].label}' {_THERE}"
        )

    def advice(self, key: str, value: str = "") -> str:
        if not is_on_mapping_sheet(key):
            return super().advice(key, value)
        if key == "columns":
            role, _, header = value.partition("=")
            column = "that column" if header == "HEADER" else f"the column '{header}'"
            return f"choose '{role}' for {column} {_THERE}"
        if key == "where":
            return f"choose '{value}' in the row 'Which rows count' {_THERE}"
        if key == "inbound":
            return f"choose '{'ours' if value == 'PLACE' else 'in'}' {_THERE}"
        if key == "ignore":
            return f"choose 'ignore' {_THERE}"
        return f"choose '{value or 'yes'}' for '{SETTINGS[key].label}' {_THERE}"
