"""The answer to a sizing question."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.problem import Terms

_Figures = TypeVar("_Figures")


@dataclass(frozen=True)
class Outcome:
    """What a capacity risks and costs in one period."""

    capacity: float
    shortage_probability: float
    expected_overflow: float
    terms: Terms = field(repr=False)

    @property
    def owned_cost(self) -> float:
        return self.terms.own_cost * self.capacity

    @property
    def leased_cost(self) -> float:
        return self.terms.lease_cost * self.expected_overflow

    @property
    def cost(self) -> float:
        return self.owned_cost + self.leased_cost

    def as_dict(self) -> dict[str, Any]:
        return {
            "capacity": int(self.capacity) if self.capacity % 1 == 0 else self.capacity,
            "shortage_probability": self.shortage_probability,
            "expected_overflow": self.expected_overflow,
            "owned_cost": self.owned_cost,
            "leased_cost": self.leased_cost,
            "cost": self.cost,
        }


@dataclass(frozen=True)
class Month:
    """One month's stock, in positions, against the capacity that is owned."""

    mean_stock: float
    low: float  # the 5th percentile
    high: float  # the 95th
    shortage_probability: float
    expected_overflow: float
    reserve: float  # to add, for this month alone to be short at most `Terms.reserve_risk`


@dataclass(frozen=True)
class ClassPlan(Outcome):
    label: str
    items: int

    def as_dict(self) -> dict[str, Any]:
        return {"label": self.label, "items": self.items, **super().as_dict()}


@dataclass(frozen=True)
class Plan(Outcome):
    """The outcome for the whole warehouse, which is short when any class is."""

    partition: Partition = field(repr=False)
    class_capacities: Floats = field(repr=False, compare=False)
    class_risks: Floats = field(repr=False, compare=False)
    class_overflows: Floats = field(repr=False, compare=False)
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        terms: Terms,
        classes: Partition,
        capacities: Floats,
        risks: Floats,
        overflows: Floats,
        joint_risk: float,
        warnings: tuple[str, ...] = (),
    ) -> "Plan":
        """From each class's figures. Capacity and overflow add up; how risks combine is the model's."""
        capacity, overflow = float(capacities.sum()), float(overflows.sum())
        return cls(
            capacity, joint_risk, overflow, terms, classes, capacities, risks, overflows, warnings
        )

    @classmethod
    def of_one_class(
        cls, outcome: Outcome, everything: Partition, warnings: tuple[str, ...] = ()
    ) -> "Plan":
        risk = outcome.shortage_probability
        figures = [[outcome.capacity], [risk], [outcome.expected_overflow]]
        capacities, risks, overflows = np.array(figures)
        return cls.of(outcome.terms, everything, capacities, risks, overflows, risk, warnings)

    def __post_init__(self) -> None:
        # Plans are cached and shared between callers.
        for array in (self.class_capacities, self.class_risks, self.class_overflows):
            array.flags.writeable = False

    @cached_property
    def classes(self) -> tuple[ClassPlan, ...]:
        figures = zip(
            self.class_capacities.tolist(),
            self.class_risks.tolist(),
            self.class_overflows.tolist(),
            self.partition.sizes.tolist(),
            strict=True,
        )
        return tuple(
            ClassPlan(capacity, risk, overflow, self.terms, self.partition.label(j), items)
            for j, (capacity, risk, overflow, items) in enumerate(figures)
        )

    def __str__(self) -> str:
        return (
            f"{self.capacity:,.10g} positions, short {self.shortage_probability:.2%} of the time, "
            f"at a cost of {self.cost:,.2f}"
        )


def any_zone_short(risks: Iterable[float]) -> float:
    """The chance that at least one of several zones is short, if they are independent."""
    each = list(risks)
    return each[0] if len(each) == 1 else 1 - math.prod(1 - risk for risk in each)


def sum_of(zones: Sequence[_Figures], **otherwise: Any) -> _Figures:
    """Of a dataclass. Its risk is that of any zone, and each field that is not given adds up."""
    first: Any = zones[0]
    for name in (one.name for one in fields(first) if one.name not in otherwise):
        combine: Any = any_zone_short if name == "shortage_probability" else sum
        otherwise[name] = combine(getattr(zone, name) for zone in zones)
    return type(zones[0])(**otherwise)
