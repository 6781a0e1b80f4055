"""How many pallet positions should a warehouse own? After Lee (1999).

>>> from storcap_xl import Terms, eoq_bounds, geometric_demand, size_random
>>> bounds = eoq_bounds(geometric_demand(100, 10_000, 0.0448), order_ratio=1)
>>> terms = Terms(own_cost=1, lease_cost=1, shortage=0.1)
>>> print(size_random(bounds, terms, "pallets", swing=0.1))
749 positions, short 9.87% of the time, at a cost of 753.26
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from storcap_xl.api import *  # noqa: F403

__version__ = "0.4.0"

# ruff: noqa: F405
__all__ = [
    "Aisles",
    "Allowances",
    "Backtest",
    "Bounds",
    "ClassPlan",
    "CycleTimes",
    "FileError",
    "Finance",
    "History",
    "HistoryStudy",
    "InputError",
    "ItemStudy",
    "Mapping",
    "MappingRow",
    "Model",
    "Month",
    "OutOfRangeError",
    "Outcome",
    "Plan",
    "Projection",
    "Question",
    "Rack",
    "RackSpec",
    "Settings",
    "StorcapError",
    "Study",
    "System",
    "SystemPlan",
    "Terms",
    "TotalStock",
    "Tradeoff",
    "ZonedStudy",
    "assess_capacity",
    "assess_history",
    "backtest",
    "choose_policy",
    "class_tradeoff",
    "compare_history",
    "compare_months",
    "compare_policies",
    "compare_systems",
    "cost_curve",
    "cover_levels",
    "cycle_times",
    "design_rack",
    "draft_mapping",
    "eoq_bounds",
    "forecast_stock",
    "geometric_demand",
    "history_lanes",
    "history_tradeoff",
    "item_lanes",
    "layer_pattern",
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


def __getattr__(name: str) -> Any:
    """On first use, so that a cell function does not wait for the file readers."""
    if name not in __all__:
        raise AttributeError(f"module 'storcap_xl' has no attribute '{name}'")
    return getattr(import_module("storcap_xl.api"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
