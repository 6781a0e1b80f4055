"""The cell functions. List `storcap_xl.udfs` as a UDF module in xlwings, or call them from Python.

A refusal is returned as text that starts with its cell error, such as "#VALUE! bounds row 7: …".
"""

from storcap_xl.udfs.cartons import STORCAP_PALLET
from storcap_xl.udfs.crane_rack import (
    STORCAP_CYCLE,
    STORCAP_LABELS,
    STORCAP_POLICY,
    STORCAP_RACK,
    STORCAP_TRADEOFF,
)
from storcap_xl.udfs.declaration import FUNCTIONS
from storcap_xl.udfs.demand import STORCAP_DEMAND, STORCAP_EOQ
from storcap_xl.udfs.diagnosis import STORCAP_CHECK
from storcap_xl.udfs.extending import STORCAP_DECIDE
from storcap_xl.udfs.growth import STORCAP_GROWTH, STORCAP_STEPS
from storcap_xl.udfs.history import STORCAP_AHEAD, STORCAP_HISTORY, STORCAP_LEASE
from storcap_xl.udfs.levers import STORCAP_LEVERS
from storcap_xl.udfs.months import STORCAP_MONTHS
from storcap_xl.udfs.sizing import (
    STORCAP_CLASSES,
    STORCAP_CN,
    STORCAP_COMPARE,
    STORCAP_CURVE,
    STORCAP_FULL,
    STORCAP_RAN,
    STORCAP_RAN1,
    STORCAP_RISK,
    STORCAP_SIZE,
)
from storcap_xl.udfs.study import STORCAP_STUDY
from storcap_xl.udfs.systems import STORCAP_FITS, STORCAP_SYSTEMS
from storcap_xl.udfs.zones import STORCAP_ZONES

__all__ = [
    "FUNCTIONS",
    "STORCAP_AHEAD",
    "STORCAP_CHECK",
    "STORCAP_CLASSES",
    "STORCAP_CN",
    "STORCAP_COMPARE",
    "STORCAP_CURVE",
    "STORCAP_CYCLE",
    "STORCAP_DECIDE",
    "STORCAP_DEMAND",
    "STORCAP_EOQ",
    "STORCAP_FITS",
    "STORCAP_FULL",
    "STORCAP_GROWTH",
    "STORCAP_HISTORY",
    "STORCAP_LABELS",
    "STORCAP_LEASE",
    "STORCAP_LEVERS",
    "STORCAP_MONTHS",
    "STORCAP_PALLET",
    "STORCAP_POLICY",
    "STORCAP_RACK",
    "STORCAP_RAN",
    "STORCAP_RAN1",
    "STORCAP_RISK",
    "STORCAP_SIZE",
    "STORCAP_STEPS",
    "STORCAP_STUDY",
    "STORCAP_SYSTEMS",
    "STORCAP_TRADEOFF",
    "STORCAP_ZONES",
]
