"""From what is paid once to a cost a year."""

import math
from dataclasses import dataclass

from storcap_xl.solver.arrays import check_range


def check_loan(interest: float, life: float) -> None:
    check_range(interest, "the interest", 0, 0.99, ". Give 8% a year as 0.08")
    check_range(life, "the life", 1, 100, ". Give it in years")


def repayment(interest: float, periods: float) -> float:
    """What is paid at the end of each period in the place of 1 today: i / (1 − (1+i)^−n)."""
    if interest < 1e-12:
        return 1 / periods
    return interest / -math.expm1(-periods * math.log1p(interest))


def annuity(investment: float, interest: float, life: float, salvage: float = 0) -> float:
    """A year's cost of an investment: (investment − salvage·(1+i)^−n)·i / (1 − (1+i)^−n).

    `salvage` is the amount that it fetches at the end of its life.

    >>> round(annuity(1_000_000, 0.1, 20, salvage=500_000))
    108730
    """
    check_range(investment, "the investment", 0)
    check_range(salvage, "the salvage", 0, investment, ". It cannot pass the investment")
    check_loan(interest, life)
    return (investment - salvage) * repayment(interest, life) + salvage * interest


@dataclass(frozen=True)
class Finance:
    floor_cost: float  # a square metre a year; 0 in a hall that is paid for
    interest: float  # a year
    life: float  # of the racks, in years

    def __post_init__(self) -> None:
        check_range(self.floor_cost, "the floor cost", 0)
        check_loan(self.interest, self.life)
