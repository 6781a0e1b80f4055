"""How far a history looks ahead, and where those periods fall in the calendar."""

import datetime as dt
from functools import cached_property

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.setting_kinds import horizon_days
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import counted
from storcap_xl.results.year_month import EPOCH
from storcap_xl.solver.arrays import Floats, Ints

YEAR = 365.25
_MOST_YEARS = 3.05
_NEARLY_A_YEAR = 360  # so that 52 weekly counts make one


@frozen
class Horizon:
    past: Periods
    settings: Settings

    @cached_property
    def _step(self) -> float:
        """Between keys. Working days are spread evenly over the week."""
        if self.past.unit is Unit.DAY and self.past.step < 5 and len(self.past) > 1:
            return float(np.ptp(self.past.keys)) / (len(self.past) - 1)
        return self.past.step

    @property
    def _span(self) -> float:
        """The periods from the first to the last, missing ones included."""
        return float(np.ptp(self.past.keys)) / self._step

    @property
    def days_each(self) -> float | None:
        return self.past.days_each and self.past.days_each * self._step / self.past.step

    @property
    def ages(self) -> Floats | None:
        """The days from each period to the last. None where periods have no length."""
        keys, days = self.past.keys, self.days_each
        return (keys[-1] - keys) * days / self._step if days else None

    @property
    def has_a_year(self) -> bool:
        return (self._span + 1) * (self.days_each or 0) >= _NEARLY_A_YEAR

    @property
    def periods_a_year(self) -> float | None:
        return YEAR / self.days_each if self.days_each and self.has_a_year else None

    @property
    def start_of_the_last_year(self) -> int:
        """The first period of the last twelve months; 0 in a history that is shorter, or has no dates."""
        if self.periods_a_year is None:
            return 0
        year = self._step * (max(round(self.periods_a_year), 1) - 0.5)
        return int(np.searchsorted(self.past.keys, self.past.keys[-1] - year))

    def evenly(self, totals: Floats) -> Floats:
        """With any missing periods filled in, so that a season falls in the same place each year."""
        keys, count = self.past.keys, round(self._span) + 1
        if not self.has_a_year or not len(keys) < count <= limits.PERIODS:
            return totals
        return np.interp(np.linspace(keys[0], keys[-1], count), keys, totals)

    @cached_property
    def periods(self) -> int:
        if self.settings.ahead is None:
            return max(round(self.periods_a_year or len(self.past) // 5), 1)
        periods = self._periods_in(self.settings.ahead)
        if periods * (self.days_each or 0) > _MOST_YEARS * YEAR:
            raise InputError(
                f"{self.settings.name_of('ahead')} is over three years, for which the look-ahead buys "
                f"far too much. Leave it out, and give {self.settings.name_of('growth')} instead"
            )
        return periods

    def _periods_in(self, asked: int | str) -> int:
        if isinstance(asked, int):
            return asked
        if self.days_each is None:
            raise InputError(
                f"{self.settings.name_of('ahead')} is {asked}, but the history does not say how long its "
                "periods are. Give it dates, or give a count of periods"
            )
        return max(round(horizon_days(asked) / self.days_each), 1)

    @property
    def years(self) -> float:
        return self.periods * (self.days_each or 0) / YEAR

    def __str__(self) -> str:
        """To follow "of"."""
        whole = round(self.years)
        if whole and abs(self.years - whole) < 0.02:
            return "the coming year" if whole == 1 else f"the next {whole} years"
        return f"the next {counted(self.periods, self.past.noun)}"

    def axis(self, steps: Ints) -> Floats:
        """As `Periods.axis`, for coming periods; 1 is the next."""
        return self.past.at(self.past.keys[-1] + self._step * steps).axis()

    def coming_months(self, whole_year: bool = False) -> tuple[Ints, list[str]] | None:
        """The month of each period in the next twelve months, and their names.

        The first may be only the end of a month. With `whole_year`, a thirteenth makes up for that.
        """
        if not self.has_a_year or self.days_each is None or self.days_each > 32:
            return None
        steps = np.arange(int(1.1 * YEAR / self.days_each) + 1) + 1
        if self.past.dated:
            dates = [EPOCH + dt.timedelta(day) for day in self.axis(steps).tolist()]
            names = [f"{date:%b %Y}" for date in dates]
        elif self.past.unit is Unit.MONTH_NAME:
            names = [self.past.label(self.past.keys[-1] + step) for step in steps[:12]]
        else:
            middles = (steps - 0.5) * self.days_each
            names = [f"month {int(day * 12 / YEAR) + 1}" for day in middles]
        count = max(len(set(names[: round(YEAR / self.days_each)])), 12) if whole_year else 12
        months = {name: number for number, name in enumerate(list(dict.fromkeys(names))[:count])}
        return np.array([months[name] for name in names if name in months]), list(months)
