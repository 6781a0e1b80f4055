"""A setting's value as it is typed in a cell."""

import re
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell, shown
from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.setting_kinds import Setting, month_of


def setting_value(setting: Setting, cell: Cell, name: str) -> Any:
    """What a cell gives a setting. `name` says where the cell is, for a refusal."""
    argument = Range(name, cell)
    if setting.kind == "rows":
        return tuple(filter(None, map(str.strip, argument.text().split(";"))))
    if setting.kind == "words":
        return tuple(filter(None, map(str.strip, re.split("[,;]", argument.text()))))
    if setting.kind == "pairs":  # a header may itself have a comma
        return tuple(
            filter(None, map(str.strip, re.split(r"[,;](?=[^,;=]*=|\s*$)", argument.text())))
        )
    if setting.kind == "text":
        return argument.text()
    if setting.kind == "month":
        return month_of(argument.cell(), name).iso
    if setting.kind == "yes/no":
        if argument.text().lower() not in ("yes", "no", "true", "false"):
            raise InputError(f"{name} is {shown(cell)}, but must be yes or no")
        return argument.text().lower() in ("yes", "true")
    value = (
        argument.text().lower()
        if setting.kind == "choice"
        else setting.in_words(argument.text()) or argument.number()
    )
    setting.check(value, name)
    return value
