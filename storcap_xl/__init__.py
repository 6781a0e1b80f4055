"""How many pallet positions should a warehouse own? After Lee (1999).

>>> bounds = eoq_bounds(geometric_demand(100, 10_000, 0.0448), order_ratio=1)
>>> print(size_random(bounds, Terms(own_cost=1, lease_cost=1, shortage=0.1), "pallets"))
700 positions, short 9.94% of the time, at a cost of 701.95
"""

from os import PathLike

from storcap_xl.errors import FileError, InputError, OutOfRangeError, StorcapError
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.demand import eoq_bounds, geometric_demand
from storcap_xl.solver.plan import ClassPlan, Outcome, Plan
from storcap_xl.solver.policies import (
    assess_capacity,
    compare_policies,
    cost_curve,
    rule_of_thumb,
    shortage_risk,
    size_classes,
    size_dedicated,
    size_random,
)
from storcap_xl.solver.problem import Bounds, Model, Terms
from storcap_xl.study import Study, study_items

__version__ = "0.1.0"

__all__ = [
    "Bounds",
    "ClassPlan",
    "FileError",
    "InputError",
    "Model",
    "OutOfRangeError",
    "Outcome",
    "Plan",
    "Settings",
    "StorcapError",
    "Study",
    "Terms",
    "assess_capacity",
    "compare_policies",
    "cost_curve",
    "eoq_bounds",
    "geometric_demand",
    "rule_of_thumb",
    "shortage_risk",
    "size_classes",
    "size_dedicated",
    "size_random",
    "study_items",
    "write_report",
]


def write_report(study: Study, path: str | PathLike[str]) -> None:
    """Write the manager's report, an .xlsx."""
    from storcap_xl import report  # openpyxl is slow to import, and a cell function never needs it

    report.write_report(study, path)
