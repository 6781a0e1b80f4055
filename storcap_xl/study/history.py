"""A study of a stock history."""

from functools import cached_property

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.chart import highest_of_runs
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.results.wording import counted
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.building.lanes import LaneSizer, history_lanes
from storcap_xl.solver.building.rack import Aisles
from storcap_xl.solver.building.tradeoff import Tradeoff, history_tradeoff
from storcap_xl.solver.history import past as sizing
from storcap_xl.solver.history.backtest import Backtest, backtest
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.outlook import forecast_stock
from storcap_xl.solver.history.past import History
from storcap_xl.solver.plan import Month, Outcome, Plan
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.solver.stock import Scaled, Stock
from storcap_xl.study.base import Study
from storcap_xl.study.horizon import Horizon


class HistoryStudy(Study):
    kind = "history"
    data: StockHistory

    def __init__(self, data: StockHistory, settings: Settings) -> None:
        super().__init__(data, settings, len(data.history.stocked))
        self.history, self.periods = data.history, data.periods
        self.bounds = observed_bounds(self.history)
        self.horizon = Horizon(self.periods, settings)
        self.periods_ahead = self.horizon.periods
        if settings.growth_of == "demand":
            raise InputError(
                "a history does not tell cycle stock from safety stock, so its growth "
                "must be of stock, not of demand"
            )

    def random_plan(self, terms: Terms) -> Plan:
        return sizing.size_history(self.history, terms)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return sizing.compare_history(self.history, self.terms, self.classes)

    @cached_property
    def curve(self) -> list[Outcome]:
        return sizing.history_curve(self.history, self.terms)

    def _forecast(self, totals: Floats) -> Forecast:
        """Growth, where it is given, takes the trend's place."""
        has_trend, a_year = self.settings.growth is None, self.horizon.periods_a_year
        return forecast_stock(self.horizon.evenly(totals), self.periods_ahead, a_year, has_trend)

    @cached_property
    def coming(self) -> Forecast | OutOfRangeError:
        """Or why there is no looking ahead."""
        try:
            coming = self._forecast(self.history.totals)
            coming.size(self.settings.terms)
        except OutOfRangeError as refusal:
            return refusal
        return coming

    @property
    def ahead(self) -> float | None:
        """The capacity to plan for; None with too short a history, or α0 = 0."""
        return self.projection.years[0].capacity if isinstance(self.coming, Forecast) else None

    @cached_property
    def backtest(self) -> Backtest | None:
        return backtest(self.history, self.terms, self.horizon.periods_a_year)

    @property
    def mean_stock(self) -> float:
        return self.history.mean

    def in_year(self, year: int) -> tuple[Stock, float]:
        today = self.coming if isinstance(self.coming, Forecast) else self.history
        factor = self.allowances.factor(year)
        return Scaled(today, factor), factor * self.mean_stock

    def first_steps(self) -> Steps:
        steps = [
            ("Mean stock in the past", self.mean_stock),
            (self.name_of_swings("Swings in the past"), self.plans["RAN"].capacity),
        ]
        if self.ahead is not None:
            has_trend = self.settings.growth is None
            steps.append(("Look-ahead" if has_trend else "Look-ahead, without trend", self.ahead))
        return steps

    def tradeoff(self, year: int, aisles: Aisles, terms: Terms) -> Tradeoff:
        """Classes can only be sized on the past, so they get random storage's allowances in proportion."""
        past = self.random_plan(terms).capacity
        if not past:
            raise OutOfRangeError(
                "this warehouse was empty nearly all the time, so there is no rack to design"
            )
        scale = self.in_year(year)[0].size(terms).capacity / self.allowances.occupancy / past
        return history_tradeoff(self.history, self.data.moves, terms, aisles, scale)

    def lanes(self, year: int) -> LaneSizer:
        stock_of = self._forecast if isinstance(self.coming, Forecast) else None
        return history_lanes(self.history, stock_of, self.allowances.factor(year))

    @property
    def has_months(self) -> bool:  # type: ignore[override]
        return self.ahead is not None and self.horizon.coming_months() is not None

    def by_month(self, capacity: float) -> dict[str, Month]:
        months = self.horizon.coming_months()
        assert months
        assert isinstance(self.coming, Forecast)
        plan = self.coming.by_month(self.terms, capacity, months[0])
        return dict(zip(months[1], plan, strict=True))

    def shipments(self) -> tuple[float, float | None]:
        """Half of all moves go out. Counts show only the net change between them, which is less."""
        assert self.data.moves is not None
        return float(self.data.moves.sum()) / 2 / len(self.history), self.horizon.days_each

    def length(self, periods: int) -> str:
        return counted(periods, self.periods.noun)

    def times_short(self, risk: float) -> str:
        periods = len(self.history)
        return f"short in {round(risk * periods) or 'none'} of the {self.length(periods)}"

    def stock_table(self, most_rows: int | None = None) -> ResultTable:
        return stock_table(self.history, self.periods, self.plans["RAN"], self.ahead, most_rows)

    def overflow_table(self) -> ResultTable:
        return self._declared["Overflows"].tables()[0]

    def backtest_table(self) -> ResultTable | None:
        return next(iter(self._declared["Record"].tables()), None)


def observed_bounds(history: History) -> Bounds:
    return Bounds(history.stock.min(axis=0), history.peaks)


def stock_table(
    history: History, periods: Periods, past: Outcome, ahead: float | None, most_rows: int | None
) -> ResultTable:
    """With `most_rows`, each row is the highest of a run of periods."""
    peaks = highest_of_runs(history.totals, most_rows or len(history))
    when = ("Date", Format.DATE) if periods.dated else (periods.noun.capitalize(), Format.WHOLE)
    return ResultTable.of(
        "Stock over time",
        (*when, periods.axis()[peaks].astype(float).tolist()),
        ("Stock", Format.WHOLE, history.totals[peaks].tolist()),
        ("Enough in the past", Format.WHOLE, [past.capacity] * len(peaks)),
        ("To plan for", Format.WHOLE, [ahead or past.capacity] * len(peaks)),
    )
