"""What prices the rows of a table of storage systems, and the hall that they must fit in."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import Situation, declare
from storcap_xl.solver.building.floor_plan import MOST_OTHER_AREA

SYSTEMS = "Storage systems (optional: with an interest and a life, those on the Systems sheet are compared)"
_setting = partial(declare, group=SYSTEMS)


def _no_systems(situation: Situation) -> str:
    return "" if situation.has_systems else "it prices storage systems, and none are compared"


def _nothing_takes_floor(situation: Situation) -> str:
    if situation.has_systems or situation.has_rack:
        return ""
    return "only a storage system or a crane rack has a floor area, and none is given"


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class SystemSettings:
    floor_cost: float | None = _setting(
        "Floor cost",
        "amount",
        "A square metre for a year; 0 in a hall that is paid for. Systems cost by the year.",
        in_vain=_no_systems,
    )
    floor_area: float | None = _setting(
        "Floor area (m2)",
        "positive",
        "Optional: the whole hall, in square metres. No system or rack takes more.",
        most=1e7,
        in_vain=_nothing_takes_floor,
    )
    other_area: float | None = _setting(
        "Other area",
        "amount",
        "What cross aisles, docks and staging add to the storage area. Left out, 0.15 in a hall.",
        most=MOST_OTHER_AREA,
        in_vain=_nothing_takes_floor,
    )
