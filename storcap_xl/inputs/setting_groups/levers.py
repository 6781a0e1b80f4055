"""The levers that are taken into the plan. Each has a cell, and `--apply` fills those."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.setting_kinds import declare
from storcap_xl.solver.levers import Lever
from storcap_xl.solver.levers.catalogue import LEVERS

BEFORE_YOU_BUILD = "Before you build (optional)"
LEVER_CELLS = {lever.key: lever for lever in LEVERS}
_BY_NAME = {lever.name: lever for lever in LEVERS}
_NAMES = listed(list(_BY_NAME), len(_BY_NAME))
_YES, _NO = ("yes", "true"), ("no", "false", "")


def _value(lever: Lever, text: str, name: str) -> float | None:
    """None for a plain yes or no."""
    if text.lower() in (*_YES, *_NO):
        return None
    dial = lever.dial
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        value = math.nan
    if dial and dial.least <= value <= dial.most:
        return value
    allowed = f"yes, no, or {dial.meaning} from {dial.least:g} to {dial.most:g}" if dial else ""
    raise InputError(f"{name} is {quoted(text)}, but must be {allowed or 'yes or no'}")


def as_cells(entries: Iterable[Any], name: str) -> dict[str, str]:
    """
    >>> as_cells(["half-slots", "Idle = 90", ("orders", -0.3)], "")
    {'half_slots': 'yes', 'idle': '90', 'orders': '-0.3'}
    """
    cells = {}
    for entry in entries:
        word, value = entry.partition("=")[::2] if isinstance(entry, str) else entry
        lever = _BY_NAME.get("-".join(word.lower().replace("_", " ").split()))
        if lever is None:
            raise InputError(f"{name} has {quoted(word)}, which is no lever. They are {_NAMES}")
        cells[lever.key] = str(value).strip() or "yes"
    return cells


def values_of(entries: Iterable[str], name: str) -> dict[Lever, float | None]:
    cells = {LEVER_CELLS[key]: cell for key, cell in as_cells(entries, name).items()}
    return {lever: _value(lever, cell, f"{lever.name} in {name}") for lever, cell in cells.items()}


def _cell(name: str) -> Any:
    lever = _BY_NAME[name]
    return declare(
        lever.title,
        "text",
        f"{lever.help} Enter yes{f', or {lever.dial.meaning}' if lever.dial else ''}.",
        group=BEFORE_YOU_BUILD,
        sheets=(lever.only_for,) if lever.only_for else ("items", "history"),
        parse=partial(_value, lever),
    )


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class LeverSettings:
    apply: tuple[str, ...] = declare(
        "Apply",
        "words",
        f"Take a lever into the plan: {_NAMES}. Three take a value: days as idle=90, pallets as "
        "shelves=1, and a share as orders=-0.3.",
        (),
        group=BEFORE_YOU_BUILD,
        sheets=(),
    )
    idle: str | None = _cell("idle")
    shelves: str | None = _cell("shelves")
    orders: str | None = _cell("orders")
    half_slots: str | None = _cell("half-slots")
    heights: str | None = _cell("heights")
    send_out: str | None = _cell("send-out")

    @property
    def levers(self) -> dict[Lever, float | None]:
        """Those to apply, each with its value, or None for the usual one."""
        cells = {lever: getattr(self, lever.key) or "" for lever in LEVERS}
        return {
            one: _value(one, cell, "") for one, cell in cells.items() if cell.lower() not in _NO
        }
