"""A plan year by year, and step by step, as values."""

from dataclasses import dataclass

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import RISK_SLACK
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.problem import Bounds, Model, Terms

__all__ = ["Allowances", "Projection", "Steps", "Year", "project"]

# Each step's name, and the running total of positions after it.
Steps = list[tuple[str, float]]


@frozen
class Year:
    year: int
    mean_stock: float
    capacity: float
    to_build: int
    existing_risk: float | None
    existing_leased_cost: float | None


@dataclass(frozen=True)
class Projection:
    """Random storage, from today (year 0) to the horizon."""

    years: tuple[Year, ...]
    terms: Terms
    zones: tuple["Projection", ...] = ()  # where it is the sum of several

    @property
    def peak(self) -> Year:
        """The year to build for: the last, unless stock is shrinking."""
        return max(self.years[::-1], key=lambda year: year.capacity)

    @property
    def falls_short(self) -> Year | None:
        """The first year in which the existing building, or any zone of it, breaks its limit."""
        short = [
            year.year
            for zone in self.zones or [self]
            for year in zone.years
            if (year.existing_risk or 0) > zone.terms.shortage * RISK_SLACK
        ]
        return self.years[min(short)] if short else None


def project(
    bounds: Bounds,
    terms: Terms,
    allowances: Allowances,
    model: Model | str = Model.PALLETS,
    swing: float | None = None,
) -> Projection:
    """Each year is sized afresh from its grown items, so that no allowance is counted twice.

    >>> allowed = Allowances(growth=0.5, years=1, occupancy=0.8)
    >>> [year.to_build for year in project(Bounds(0, [100]), Terms(1, 1, 0), allowed).years]
    [125, 188]
    """
    # Late, so that the other cell functions start sooner.
    from storcap_xl.solver.building.design import POSITIONS
    from storcap_xl.solver.building.yearly import item_brief, project_storage
    from storcap_xl.solver.decision import LEASE, Course, Extending
    from storcap_xl.solver.decision.pricing import Pricing

    brief = item_brief(bounds, terms, allowances, model, swing)
    if allowances.existing is None:
        return project_storage(brief, POSITIONS)
    leasing = Pricing(brief, POSITIONS, Extending()).price(Course(LEASE))
    return project_storage(brief, POSITIONS, leasing.by_year)
