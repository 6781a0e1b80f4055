"""The order in which the signature of `Settings` lists its fields, whichever group each is in."""

import inspect
from typing import TypeVar

_Class = TypeVar("_Class", bound=type)

_RELEASED = """
    own_cost lease_cost shortage classes class_shortage model order_ratio ahead date_order
    inbound skip_incomplete decimal growth years growth_of occupancy existing opening_width
    opening_height opening_depth clear_height aisle_width speed_along speed_up throughput
    handling_time dual_share max_length columns sheet encoding in_workbook where
    units_per_pallet ignore negative fill_down cost_period currency swing cover lease_handling
    crane_cost aisles floor_cost interest life system_table zone_table
"""


def in_released_order(settings: _Class) -> _Class:
    """Released arguments keep their places, and new ones go last."""
    signature, released = inspect.signature(settings), _RELEASED.split()
    names = [*released, *(name for name in signature.parameters if name not in released)]
    ordered = signature.replace(parameters=[signature.parameters[name] for name in names])
    settings.__signature__ = ordered  # type: ignore[attr-defined]
    return settings
