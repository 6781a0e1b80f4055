"""How sizing on part of a history would have fared on the periods that followed."""

from dataclasses import asdict, dataclass
from statistics import median
from typing import Any, Literal

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.history.outlook import FEWEST_PERIODS, forecast_stock
from storcap_xl.solver.history.past import History, least_capacities
from storcap_xl.solver.problem import Terms

Way = Literal["past", "ahead"]


@frozen
class Trial:
    sized_on: int
    tested_on: int
    hindsight_capacity: float
    past_capacity: float
    past_short: int
    ahead_capacity: float
    ahead_short: int


@dataclass(frozen=True)
class Backtest:
    trials: tuple[Trial, ...]
    zone: str = ""  # whose it is, where it stands for a warehouse with zones

    def short_share(self, way: Way) -> float:
        short = sum(getattr(trial, f"{way}_short") for trial in self.trials)
        return short / sum(trial.tested_on for trial in self.trials)

    def extra_space(self, way: Way) -> float:
        """The median share of space above what hindsight would have chosen."""
        return median(
            (getattr(t, f"{way}_capacity") - t.hindsight_capacity) / max(t.hindsight_capacity, 1)
            for t in self.trials
        )

    def as_dict(self) -> dict[str, Any]:
        ways: tuple[Way, ...] = ("past", "ahead")
        summary: dict[str, Any] = {
            w: {"short_share": self.short_share(w), "extra_space": self.extra_space(w)}
            for w in ways
        }
        return {**summary, "trials": [asdict(trial) for trial in self.trials]}


def backtest(
    history: History, terms: Terms, periods_a_year: float | None = None
) -> Backtest | None:
    """Size on the first 40, 50, 60, 70 and 80% of the periods, and test each on the next 20%.

    None where there is no looking ahead: with too few periods, or α0 = 0.
    """
    totals, terms = history.totals, terms.for_one_class()
    cuts = [len(totals) * tenths // 10 for tenths in range(4, 9)]
    if cuts[0] < FEWEST_PERIODS or terms.shortage == 0:
        return None
    splits = [(totals[:cut], totals[cut : cut + len(totals) // 5]) for cut in cuts]
    return Backtest(tuple(_trial(*split, terms, periods_a_year) for split in splits))


def _trial(known: Floats, coming: Floats, terms: Terms, periods_a_year: float | None) -> Trial:
    past, hindsight = (float(least_capacities(part, terms)) for part in (known, coming))
    ahead = forecast_stock(known, len(coming), periods_a_year).capacity(terms)
    short = [int((coming > capacity).sum()) for capacity in (past, ahead)]
    return Trial(len(known), len(coming), hindsight, past, short[0], ahead, short[1])
