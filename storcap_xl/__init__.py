"""How many pallet positions should a warehouse own? After Lee (1999).

>>> bounds = eoq_bounds(geometric_demand(100, 10_000, 0.0448), order_ratio=1)
>>> print(size_random(bounds, Terms(own_cost=1, lease_cost=1, shortage=0.1), "pallets"))
700 positions, short 9.94% of the time, at a cost of 701.95
"""

from os import PathLike

from storcap_xl.errors import FileError, InputError, OutOfRangeError, StorcapError
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.backtest import Backtest, backtest
from storcap_xl.solver.crane import CycleTimes, cycle_times
from storcap_xl.solver.demand import eoq_bounds, geometric_demand
from storcap_xl.solver.growth import Allowances, Projection, project
from storcap_xl.solver.history import History, assess_history, compare_history, size_history
from storcap_xl.solver.outlook import size_ahead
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
from storcap_xl.solver.rack import Aisles, Rack, RackSpec, design_rack
from storcap_xl.solver.tradeoff import Tradeoff, class_tradeoff, history_tradeoff
from storcap_xl.study import HistoryStudy, ItemStudy, Study, study_history, study_items

__version__ = "0.1.0"

__all__ = [
    "Aisles",
    "Allowances",
    "Backtest",
    "Bounds",
    "ClassPlan",
    "CycleTimes",
    "FileError",
    "History",
    "HistoryStudy",
    "InputError",
    "ItemStudy",
    "Model",
    "OutOfRangeError",
    "Outcome",
    "Plan",
    "Projection",
    "Rack",
    "RackSpec",
    "Settings",
    "StorcapError",
    "Study",
    "Terms",
    "Tradeoff",
    "assess_capacity",
    "assess_history",
    "backtest",
    "class_tradeoff",
    "compare_history",
    "compare_policies",
    "cost_curve",
    "cycle_times",
    "design_rack",
    "eoq_bounds",
    "geometric_demand",
    "history_tradeoff",
    "project",
    "rule_of_thumb",
    "shortage_risk",
    "size_ahead",
    "size_classes",
    "size_dedicated",
    "size_history",
    "size_random",
    "study_history",
    "study_items",
    "write_report",
]


def write_report(study: Study, path: str | PathLike[str]) -> None:
    """Write the manager's report, an .xlsx."""
    from storcap_xl import report  # openpyxl is slow to import, and a cell function never needs it

    report.write_report(study, path)
