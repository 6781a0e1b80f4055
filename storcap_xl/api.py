"""The library's public names, which `storcap_xl` hands out."""

# ruff: noqa: F401
from os import PathLike
from pathlib import Path

from storcap_xl.errors import FileError, InputError, OutOfRangeError, StorcapError
from storcap_xl.inputs.loading import draft_mapping
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.questions import Question
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.building.choice import choose_policy
from storcap_xl.solver.building.crane import CycleTimes, cycle_times
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.growth import Allowances, Projection, project
from storcap_xl.solver.building.lanes import history_lanes, item_lanes
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.rack import Aisles, Rack, RackSpec, design_rack
from storcap_xl.solver.building.systems import SystemPlan, compare_systems
from storcap_xl.solver.building.tradeoff import Tradeoff, class_tradeoff, history_tradeoff
from storcap_xl.solver.cartons.layer import layer_pattern
from storcap_xl.solver.history.backtest import Backtest, backtest
from storcap_xl.solver.history.outlook import forecast_stock, size_ahead
from storcap_xl.solver.history.past import History, assess_history, compare_history, size_history
from storcap_xl.solver.items.demand import cover_levels, eoq_bounds, geometric_demand
from storcap_xl.solver.items.months import compare_months
from storcap_xl.solver.items.policies import (
    assess_capacity,
    compare_policies,
    cost_curve,
    rule_of_thumb,
    shortage_risk,
    size_classes,
    size_dedicated,
    size_random,
)
from storcap_xl.solver.items.total_stock import TotalStock
from storcap_xl.solver.plan import ClassPlan, Month, Outcome, Plan
from storcap_xl.solver.problem import Bounds, Model, Terms
from storcap_xl.study import (
    HistoryStudy,
    ItemStudy,
    Study,
    ZonedStudy,
    study_history,
    study_items,
)


def write_report(study: Study, path: str | PathLike[str], replace: bool = False) -> Path | None:
    """Write the manager's report, an .xlsx.

    A file at `path` is kept, unless it is a report that nobody has changed, or `replace` is true.
    Without `replace`, a decision's report of an earlier day is first copied to a name with its date,
    since its plan may have been signed. That path is returned.
    """
    from storcap_xl import report  # openpyxl is slow to import, and only reports need it

    return report.write_report(study, path, replace)
