"""What prices the rows of a table of storage systems."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import Situation, declare

SYSTEMS = "Storage systems (optional: with an interest and a life, those on the Systems sheet are compared)"
_setting = partial(declare, group=SYSTEMS)


def _no_systems(situation: Situation) -> str:
    return "" if situation.has_systems else "it prices storage systems, and none are compared"


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class SystemSettings:
    floor_cost: float | None = _setting(
        "Floor cost",
        "amount",
        "A square metre for a year; 0 in a hall that is paid for. Systems cost by the year.",
        in_vain=_no_systems,
    )
