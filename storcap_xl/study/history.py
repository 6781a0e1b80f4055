"""A study of a stock history."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.setting_kinds import Situation
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.chart import highest_of_runs
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.results.wording import counted
from storcap_xl.results.year_month import EPOCH, YearMonth
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.building.allowances import Allowances, Trend
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.history import past as sizing
from storcap_xl.solver.history.backtest import Backtest, backtest
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.outlook import forecast_stock
from storcap_xl.solver.history.past import History
from storcap_xl.solver.need import Need
from storcap_xl.solver.need.history import HistoryNeed, LookAhead
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.study.base import Study
from storcap_xl.study.history_checks import rise_a_period
from storcap_xl.study.horizon import YEAR, Horizon
from storcap_xl.study.one_zone import Zone

SAME_RATE = 0.01  # growth rates closer than this are not told apart
_UNNAMED = "all items"  # what the readers call the stock of a file that names no item


class HistoryZone(Zone):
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

    @cached_property
    def given_need(self) -> HistoryNeed:
        look_ahead = None
        if isinstance(self.coming, Forecast):
            # A short peak could lie wholly in the part of a month that twelve would leave out.
            months = self.horizon.coming_months(whole_year=self.coming.has_peaks)
            month_of_step, names = months or (None, [])
            look_ahead = LookAhead(self.coming, self._forecast, month_of_step, tuple(names))
        lots = self.data.lots if self.settings.lots_apart else None
        return HistoryNeed(
            self.history, look_ahead, self.data.moves, not _is_totals(self.data), lots=lots
        )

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

    @cached_property
    def ahead(self) -> float | None:
        """The capacity to plan for; None with too short a history, or α0 = 0."""
        if isinstance(self.coming, Forecast):
            return self.given_need.lanes(1, self.usable_terms).outcome.capacity
        return None

    @cached_property
    def trend(self) -> float | None:
        """The rise in a year, as a share of today's stock. None where periods have no length."""
        horizon = self.horizon
        if horizon.days_each is None:
            return None
        rise = rise_a_period(horizon.evenly(self.history.totals), horizon.periods_a_year)
        return rise * YEAR / horizon.days_each

    @cached_property
    def _course_of_the_stock(self) -> tuple[Need, Allowances]:
        """With no growth given, a rise that a year or more of history shows goes on."""
        today, flat = super()._course_of_the_stock
        is_foreseen = self.horizon.has_a_year and isinstance(self.coming, Forecast)
        if self.settings.growth is not None or not is_foreseen or (self.trend or 0) < SAME_RATE:
            return today, flat
        rise = min(self.trend or 0, 0.99)
        rising = Trend(rise, flat.years, occupancy=flat.occupancy, existing=flat.existing)
        without_trend = HistoryZone(self.data, replace(self.settings, growth=0)).need
        return without_trend, rising

    @property
    def _is_postponed(self) -> bool:
        return self.start > (self._start_of_the_data() or self.start)

    def _start_of_the_data(self) -> YearMonth | None:
        periods = self.periods
        if not periods.dated:
            return None
        last = YearMonth.of(EPOCH + dt.timedelta(float(periods.axis()[-1])))
        return last.plus(3 if periods.unit is Unit.QUARTER else 1)

    def _first_steps(self) -> Steps:
        past = self.history.size(self.usable_terms).capacity
        steps = [
            ("Mean stock in the past", self.history.mean),
            (self._name_of_swings("Swings in the past"), past),
        ]
        if self.ahead is not None:
            has_trend = self.settings.growth is None
            steps.append(("Look-ahead" if has_trend else "Look-ahead, without trend", self.ahead))
        return steps

    def shipments(self) -> tuple[float, float | None]:
        """Half of all moves go out. Counts show only the net change between them, which is less."""
        assert self.data.moves is not None
        return float(self.data.moves.sum()) / 2 / len(self.history), self.horizon.days_each

    def random_plan(self, terms: Terms) -> Plan:
        return sizing.size_history(self.history, terms)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return sizing.compare_history(self.history, self.terms, self.classes)

    @cached_property
    def curve(self) -> list[Outcome]:
        return sizing.history_curve(self.history, self.terms)

    @cached_property
    def backtest(self) -> Backtest | None:
        return backtest(self.history, self.usable_terms, self.horizon.periods_a_year)

    @property
    def situation(self) -> Situation:
        return replace(super().situation, looks_ahead=isinstance(self.coming, Forecast))

    def length(self, periods: int) -> str:
        return counted(periods, self.periods.noun)

    def times_short(self, risk: float) -> str:
        periods = len(self.history)
        return f"short in {round(risk * periods) or 'none'} of the {self.length(periods)}"


def _is_totals(data: StockHistory) -> bool:
    """Whether the zone has one figure a period, and the file does not show it to be one item's."""
    columns = data.reading.columns
    names_its_items = any(use.role == "item" for use in columns)
    headers = [use.header for use in columns if use.role == "stock"]
    is_one_column_of_many = data.reading.shape == "cross table" and headers != data.names
    is_named_by_its_column = is_one_column_of_many and data.names != [_UNNAMED]
    return len(data.names) == 1 and not names_its_items and not is_named_by_its_column


class HistoryStudy(Study):
    kind = "history"
    data: StockHistory
    zone: HistoryZone
    zones: Mapping[str, "HistoryStudy"]

    def __init__(self, data: StockHistory, settings: Settings) -> None:
        self.zone = HistoryZone(data, settings)
        super().__init__(data, settings, self.zone.item_count)

    @property
    def history(self) -> History:
        return self.data.history

    @property
    def periods(self) -> Periods:
        return self.data.periods

    @property
    def periods_ahead(self) -> int:
        return self.zone.periods_ahead

    @property
    def bounds(self) -> Bounds:
        return self.zone.bounds if len(self.zones) == 1 else observed_bounds(self.history)

    @property
    def ahead(self) -> float | None:
        """The capacity to plan for; None with too short a history, or α0 = 0."""
        each = [study.zone.ahead for study in self.zones.values()]
        return None if None in each else sum(filter(None, each), 0.0)

    def _backtested(self) -> tuple[str, "HistoryStudy"] | None:
        """The largest zone that has a backtest, and its name."""
        found = self.largest_with(lambda zone: isinstance(zone, HistoryZone) and zone.backtest)
        return found and (found[0], self.zones[found[0]])

    @property
    def backtest(self) -> Backtest | None:
        if found := self._backtested():
            name, study = found
            return study.zone.backtest and replace(study.zone.backtest, zone=name)
        return None

    def backtest_table(self) -> ResultTable | None:
        if found := self._backtested():
            name, study = found
            (table,) = study._named.record.tables()
            return replace(table, title=f"{name}: {table.title}") if name else table
        return None

    def stock_table(self, most_rows: int | None = None) -> ResultTable:
        """With `most_rows`, each row is the highest of a run of periods."""
        totals, periods, past = self.history.totals, self.periods, self.plans["RAN"].capacity
        peaks = highest_of_runs(totals, most_rows or len(totals))
        when = ("Date", Format.DATE) if periods.dated else (periods.noun.capitalize(), Format.WHOLE)
        return ResultTable.of(
            "Stock over time",
            (*when, periods.axis()[peaks].astype(float).tolist()),
            ("Stock", Format.WHOLE, totals[peaks].tolist()),
            ("Enough in the past", Format.WHOLE, [past] * len(peaks)),
            ("To plan for", Format.WHOLE, [self.ahead or past] * len(peaks)),
        )

    def overflow_table(self) -> ResultTable:
        """A zone overflows while the others have room, so those of zones are listed one by one."""
        tables = {name: study._named.overflows.tables()[0] for name, study in self.zones.items()}
        if "" in tables:
            return tables[""]
        columns = {**next(iter(tables.values())).columns, "Zone": Format.TEXT}
        rows = [[*row, name] for name, table in tables.items() for row in table.rows]
        return ResultTable("Overflows, zone by zone", columns, rows)


def observed_bounds(history: History) -> Bounds:
    return Bounds(history.stock.min(axis=0), history.peaks)
