"""The settings that a mapping may hold: those that say how a file is read."""

from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import clean, quoted
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import READING, SETTINGS
from storcap_xl.inputs.words import simplified

ENCODING = "Encoding"


def reading_labels() -> dict[str, str]:
    """Each reading setting's label, by its field of `Settings`."""
    labels = {key: setting.label for key, setting in SETTINGS.items() if setting.group == READING}
    del labels["map"]  # its entries are rows themselves
    return labels | {"encoding": ENCODING}


def setting_of(label: str, text: str) -> tuple[str, Any]:
    """The field of `Settings` that a row is about, and the value that it gives it."""
    labels = reading_labels()
    for key, known in labels.items():
        if simplified(label) in (simplified(known), simplified(key)):
            if key == "encoding" or key == "fill_down":  # one header, which may have a comma
                return key, text
            number = _plain_number(text) if SETTINGS[key].kind == "positive" else None
            return key, setting_value(SETTINGS[key], number or clean(text), f"'{known}'")
    raise InputError(
        f"{quoted(label)} is no reading setting. Write one of: {', '.join(labels.values())}"
    )


def _plain_number(text: str) -> float | None:
    """In a mapping, as on the command line, 1.234 is a little over one."""
    try:
        return float(text)
    except ValueError:
        return None
