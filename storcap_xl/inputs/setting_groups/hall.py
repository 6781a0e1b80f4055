"""A hall of a given size, which no design may outgrow."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import Situation, declare
from storcap_xl.solver.building.floor_plan import MOST_OTHER_AREA

HALL = "A hall of a given size (optional: it needs storage systems, or a rack)"
_setting = partial(declare, group=HALL)


def _nothing_takes_floor(situation: Situation) -> str:
    if situation.has_systems or situation.has_rack:
        return ""
    return "only a storage system or a crane rack has a floor area, and none is given"


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class HallSettings:
    floor_area: float | None = _setting(
        "Floor area (m2)",
        "positive",
        "The whole hall, in square metres. No design takes more.",
        most=1e7,
        in_vain=_nothing_takes_floor,
    )
    other_area: float | None = _setting(
        "Other area",
        "amount",
        "What cross aisles, docks and staging add to the storage area: 0.15 is 15%.",
        most=MOST_OTHER_AREA,
        in_vain=_nothing_takes_floor,
    )
