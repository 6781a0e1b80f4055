"""When an existing building runs out, and whether to extend it or to lease.

`timeline.py` has the stock month by month, `ledger.py` what each month costs with each size of
extension, and `options.py` the search among them. udf_docs/decision.md has the model.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import check_range, check_whole

LEASE, EXTEND, EXTEND_TWICE = "lease", "extend", "extend twice"


@dataclass(frozen=True, kw_only=True)
class Extending:
    """What it takes to extend, and to contract outside storage instead."""

    build_cost: float = 0  # paid once, for each added position
    project_cost: float = 0  # paid once, for each extension
    build_time: int = 0  # months
    lease_minimum: float = 0  # a month
    interest: float = 0  # a year
    life: float | None = None  # years

    def __post_init__(self) -> None:
        check_range(self.build_cost, "the build cost", 0)
        check_range(self.project_cost, "the project cost", 0)
        check_whole(self.build_time, "the build time, in months,", 0, limits.BUILD_MONTHS)
        check_range(self.lease_minimum, "the lease minimum", 0)
        check_range(self.interest, "the interest", 0, 0.99, ". Give 8% a year as 0.08")
        if self.life is not None:
            check_range(self.life, "the life", 1, 100, ". Give it in years")
        elif self.build_cost or self.project_cost:
            raise InputError("a build or project cost needs a life, in years, to be spread over")

    @property
    def discount(self) -> float:
        """What 1 is worth when it is paid a month later."""
        return float((1 + self.interest) ** (-1 / 12))

    @property
    def monthly_rate(self) -> float:
        """What is paid each month of the life, in the place of 1 paid at its start.

        >>> round(1 / Extending(life=20).monthly_rate)
        240
        """
        if self.life is None:
            return 0
        months, discount = 12 * self.life, self.discount
        if self.interest < 1e-9:
            return 1 / months
        return float((1 - discount) / (discount * (1 - discount**months)))


@dataclass(frozen=True)
class Extension:
    month: int  # in which it opens; the plan's first month is 1
    positions: int
    build_time: int = 0  # the months before that in which it is decided and built
    zone: str = ""


@dataclass(frozen=True)
class Course:
    """One way through the years: to lease the overflow, or to extend once or twice."""

    name: str
    extensions: tuple[Extension, ...]
    present_cost: float
    capital: float
    running_cost: (
        float  # a year, at the rate of the last month: of the added positions, and of leasing
    )
    keeps_limit: bool | None  # None where there is no limit
    short_months: tuple[int, ...]  # in which it is short more often than the limit, or than 5%

    @property
    def added(self) -> int:
        return self.added_by(limits.YEARS * 12)

    def added_by(self, month: int) -> int:
        return sum(step.positions for step in self.extensions if step.month <= month)


@dataclass(frozen=True)
class Decision:
    """Each option is listed only if it is better than the one before it, so the last is the best."""

    existing: float
    years: int
    options: Sequence[Course]
    cheapest_cost: float  # the least present cost, were there no limit

    @property
    def recommended(self) -> Course:
        return self.options[-1]

    @property
    def positions(self) -> int:
        """Those that stand in the end."""
        return round(self.existing) + self.recommended.added

    @property
    def run_out_month(self) -> int | None:
        return min(self.options[0].short_months, default=None)

    @property
    def price_of_the_limit(self) -> float:
        return max(self.recommended.present_cost - self.cheapest_cost, 0)
