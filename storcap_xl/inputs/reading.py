"""How a file was read, as a value that can be shown and checked against what the planner knows."""

from dataclasses import asdict, field
from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.table import LeftOut


@frozen
class ColumnUse:
    column: str  # its letter, or the first and last of a run
    header: str
    role: str
    unit: str = ""


@frozen
class Total:
    """The stock of all items together, in pallets."""

    pallets: float
    period: str = ""


@frozen
class Flow:
    """What the rows of one movement type brought in and took out, in pallets."""

    type: str
    rows: int
    came_in: float
    went_out: float


@frozen
class Account:
    """Opening + in − out = closing, in pallets that are not rounded up."""

    opening: float
    flows: tuple[Flow, ...]
    closing: float


@frozen
class Reading:
    shape: str
    description: str
    columns: tuple[ColumnUse, ...]
    rows_used: int
    left_out: tuple[LeftOut, ...]
    totals: dict[str, Total]  # first, peak and last; for an item list, min, mean and max
    notes: tuple[str, ...] = ()
    premises: tuple[str, ...] = ()
    mapping: Mapping = field(default_factory=Mapping)
    account: Account | None = None  # where the stock was built from what moved
    pallet_sizes: dict[str, int] = field(default_factory=dict)  # the items sized in each way

    @property
    def rows_left_out(self) -> int:
        return sum(group.rows for group in self.left_out)

    def as_dict(self) -> dict[str, Any]:
        return {
            **asdict(self),
            "mapping": [row.as_dict() for row in self.mapping.rows],
            "rows_left_out": self.rows_left_out,
        }
