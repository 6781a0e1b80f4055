"""The cell functions. List `storcap_xl.udfs` as a UDF module in xlwings, or call them from Python.

A refusal is returned as text that starts with its cell error, such as "#VALUE! bounds row 7: …".
"""

from storcap_xl.udfs.check import STORCAP_CHECK
from storcap_xl.udfs.declaration import FUNCTIONS
from storcap_xl.udfs.demand import STORCAP_DEMAND, STORCAP_EOQ
from storcap_xl.udfs.sizing import (
    STORCAP_CLASSES,
    STORCAP_CN,
    STORCAP_COMPARE,
    STORCAP_CURVE,
    STORCAP_FULL,
    STORCAP_RAN,
    STORCAP_RAN1,
    STORCAP_RISK,
)
from storcap_xl.udfs.template import STORCAP_STUDY

__all__ = [
    "FUNCTIONS",
    "STORCAP_CHECK",
    "STORCAP_CLASSES",
    "STORCAP_CN",
    "STORCAP_COMPARE",
    "STORCAP_CURVE",
    "STORCAP_DEMAND",
    "STORCAP_EOQ",
    "STORCAP_FULL",
    "STORCAP_RAN",
    "STORCAP_RAN1",
    "STORCAP_RISK",
    "STORCAP_STUDY",
]
