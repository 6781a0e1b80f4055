"""The courses that a warehouse may take through the years, and which of them to recommend.

`timeline.py` has the stock month by month, `pricing.py` prices a course, `options.py` proposes
the courses, and `trigger.py` says at what stock to order. udf_docs/developers/methods.md has
the model.
"""

from dataclasses import dataclass

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import check_range, check_whole
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.money import check_loan, repayment

LEASE, EXTEND, EXTEND_TWICE = "lease", "extend", "extend twice"
CHEAPEST, YOURS, NEW_BUILDING = "cheapest", "yours", "new building"


@dataclass(frozen=True, kw_only=True)
class Extending:
    """What it takes to extend, and to contract outside storage instead."""

    build_cost: float = 0  # paid once, for each added position
    project_cost: float = 0  # paid once, for each extension
    build_time: int = 0  # months
    lease_minimum: float = 0  # for a month with any overflow
    interest: float = 0  # a year
    life: float | None = None  # years
    # Of the items that are kept outside under every course. Both grow with the rest of the stock.
    pallets_outside: float = 0
    handling_outside: float = 0  # its cost for a period

    def __post_init__(self) -> None:
        check_range(self.build_cost, "the build cost", 0)
        check_range(self.project_cost, "the project cost", 0)
        check_whole(self.build_time, "the build time, in months,", 0, limits.BUILD_MONTHS)
        check_range(self.lease_minimum, "the lease minimum", 0)
        check_loan(self.interest, 1 if self.life is None else self.life)
        if self.life is None and (self.build_cost or self.project_cost):
            raise InputError("a build or project cost needs a life, in years, to be spread over")

    @property
    def discount(self) -> float:
        """What 1 is worth when it is paid a month later."""
        return float((1 + self.interest) ** (-1 / 12))

    def monthly_rate(self, plan_months: int) -> float:
        """What is paid each month in the place of 1 of capital.

        A life that is shorter than the plan is stretched to it, so that nothing is paid for twice.

        >>> [round(1 / Extending(life=life).monthly_rate(60)) for life in (20, 1)]
        [240, 60]
        """
        return repayment(1 / self.discount - 1, max(12 * (self.life or 0), plan_months, 1))


@frozen
class Extension:
    month: int  # in which it opens; the plan's first month is 1
    positions: int
    build_time: int = 0  # the months before that in which it is decided and built
    zone: str = ""

    @property
    def order_month(self) -> int:
        return self.month - self.build_time


@frozen
class Course:
    """The positions that stand in each month: those that exist, and these steps. Leasing has none."""

    name: str
    extensions: tuple[Extension, ...] = ()
    design: Design | None = None  # of a new building, whose lanes and classes are laid out

    @classmethod
    def of_a_building(cls, design: Design) -> "Course":
        """One step from nothing."""
        return cls(NEW_BUILDING, (Extension(1, design.positions),), design)

    @property
    def added(self) -> int:
        return sum(step.positions for step in self.extensions)

    def added_by(self, month: int) -> int:
        return sum(step.positions for step in self.extensions if step.month <= month)
