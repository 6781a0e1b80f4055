"""Adding up the zones of a study. The sum of one zone is that zone's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from storcap_xl.inputs.dataset import Dataset
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.solver.building.growth import Projection, Steps, Year
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.plan import ClassPlan, Plan, any_zone_short, sum_of
from storcap_xl.solver.problem import Terms
from storcap_xl.study.one_zone import Zone

_T = TypeVar("_T")


@dataclass(frozen=True)
class Summed(Plan):
    """One policy in every zone, each at its own costs."""

    parts: Mapping[str, Plan] = field(repr=False, compare=False, default_factory=dict)

    @property
    def owned_cost(self) -> float:
        return sum(part.owned_cost for part in self.parts.values())

    @property
    def leased_cost(self) -> float:
        return sum(part.leased_cost for part in self.parts.values())

    @cached_property
    def classes(self) -> tuple[ClassPlan, ...]:
        each = [(zone, one) for zone, plan in self.parts.items() for one in plan.classes]
        return tuple(replace(one, label=f"{zone}: {one.label}") for zone, one in each)


def plan(zones: Mapping[str, Plan], data: Dataset) -> Plan:
    if "" in zones:
        return zones[""]
    plans = list(zones.values())
    partition = Partition(
        rows=np.concatenate([data.zone_rows[n][one.partition.rows] for n, one in zones.items()]),
        sizes=np.concatenate([one.partition.sizes for one in plans]),
        labels=tuple(
            f"{name}: {one.partition.label(index)}"
            for name, one in zones.items()
            for index in range(len(one.partition))
        ),
    )
    return Summed(
        capacity=sum(one.capacity for one in plans),
        shortage_probability=any_zone_short(one.shortage_probability for one in plans),
        expected_overflow=sum(one.expected_overflow for one in plans),
        terms=plans[0].terms,
        partition=partition,
        class_capacities=np.concatenate([one.class_capacities for one in plans]),
        class_risks=np.concatenate([one.class_risks for one in plans]),
        class_overflows=np.concatenate([one.class_overflows for one in plans]),
        parts=zones,
    )


def steps(zones: Mapping[str, Zone]) -> Steps:
    if "" in zones:
        return zones[""].steps
    found = [("Mean stock", sum(zone.mean_stock for zone in zones.values()))]
    for name, zone in zones.items():
        room = zone.result.positions - zone.mean_stock
        found.append((f"Room for {name}", found[-1][1] + room))
    total = sum(zone.result.positions for zone in zones.values())
    return [*found[:-1], (found[-1][0], total)]  # free of rounding noise


def year_by_year(zones: Sequence[Sequence[_T]]) -> list[list[_T]]:
    """Each year's entry of every zone. Past its own horizon, a zone stays as it then is."""
    years = range(max(map(len, zones)))
    return [[zone[min(year, len(zone) - 1)] for zone in zones] for year in years]


def projection(zones: Sequence[Projection], terms: Terms) -> Projection:
    if len(zones) == 1:
        return zones[0]
    years = tuple(map(_year, year_by_year([zone.years for zone in zones])))
    return Projection(years, terms, tuple(zones))


def _year(zones: Sequence[Year]) -> Year:
    """The existing building's risk is that of its worst zone, since each zone has the limit."""
    risks = [year.existing_risk for year in zones if year.existing_risk is not None]
    leased = sum(year.existing_leased_cost or 0 for year in zones) if risks else None
    last, risk = max(year.year for year in zones), max(risks, default=None)
    return sum_of(zones, year=last, existing_risk=risk, existing_leased_cost=leased)


def months(zones: Sequence[Mapping[str, PricedMonth]]) -> dict[str, PricedMonth]:
    """Empty unless every zone has its months. None can lend room, so lows and highs add up too."""
    shared = [name for name in zones[0] if all(name in zone for zone in zones)]
    return {name: sum_of([zone[name] for zone in zones]) for name in shared}
