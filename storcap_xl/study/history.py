"""The plan of a zone from a stock history."""

import datetime as dt
from dataclasses import replace
from functools import cached_property

import numpy as np

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.setting_kinds import Situation
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import counted
from storcap_xl.results.year_month import EPOCH, YearMonth
from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.decision.trigger import USUAL_GROWTH, spread_of
from storcap_xl.solver.history import past as sizing
from storcap_xl.solver.history.backtest import Backtest, backtest
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.lots import more_apart
from storcap_xl.solver.history.outlook import forecast_stock
from storcap_xl.solver.history.past import History
from storcap_xl.solver.levers.past_stock import Past, PastHoldings
from storcap_xl.solver.need.history import HistoryNeed, LookAhead
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds
from storcap_xl.study import history_checks
from storcap_xl.study.existing import Prospects
from storcap_xl.study.horizon import YEAR, Horizon
from storcap_xl.study.one_zone import Zone

_UNNAMED = "all items"  # what the readers call the stock of a file that names no item


class HistoryZone(Zone):
    """A new building is sized on the look-ahead. One that stands can wait and see, and needs none."""

    kind = "history"
    data: StockHistory

    def __init__(self, data: StockHistory, settings: Settings) -> None:
        super().__init__(data, settings)
        self.history, self.periods = data.history, data.periods
        self.item_count = len(self.history.stocked)
        self.bounds = Bounds(self.history.stock.min(axis=0), self.history.peaks)
        self.horizon = Horizon(self.periods, settings)
        self.periods_ahead = self.horizon.periods
        self._lots = data.lots if settings.lots_apart else None
        if settings.growth_of == "demand":
            raise InputError(
                "a history does not tell cycle stock from safety stock, so its growth "
                "must be of stock, not of demand"
            )
        if settings.demand_change and settings.demand_since:
            self.demand, self.demand_since = 1, YearMonth.from_iso(settings.demand_since)
            if self.demand_since >= (self.start_of_the_data() or self.demand_since):
                raise InputError(
                    f"{settings.name_of('demand_since')} is {self.demand_since}, but the history has "
                    "no date as late as that. Leave it out until the data shows the change"
                )

    def stock_by_date(self, first: int = 0) -> dict[str, float]:
        """From that period on. It is empty where the periods have no dates."""
        if not self.periods.dated:
            return {}
        days = [(EPOCH + dt.timedelta(day)).date() for day in self.periods.axis()[first:].tolist()]
        return dict(zip(map(str, days), self.history.totals[first:].tolist(), strict=True))

    @cached_property
    def given_need(self) -> HistoryNeed:
        if self.settings.existing is not None:
            return self._last_twelve_months()
        look_ahead = None
        if isinstance(self.coming, Forecast):
            # A short peak could lie wholly in the part of a month that twelve would leave out.
            months = self.horizon.coming_months(whole_year=self.coming.has_peaks)
            month_of_step, names = months or (None, [])
            look_ahead = LookAhead(self.coming, self._forecast, month_of_step, tuple(names))
        knows_items = not _is_totals(self.data)
        return HistoryNeed(self.history, look_ahead, self.data.moves, knows_items, lots=self._lots)

    def _last_twelve_months(self) -> HistoryNeed:
        first = self.horizon.start_of_the_last_year
        if not self.last_year.any():
            raise InputError(
                "nothing was in stock in the last twelve months, so there is nothing to plan for. "
                "Check the dates, or leave this stock out"
            )
        history = History(self.history.stock[first:]) if first else self.history
        lots = self._lots and self._lots.since(first)
        knows_items = not _is_totals(self.data)
        return HistoryNeed(history, None, self.data.moves, knows_items, self._restating(), lots)

    def _restating(self) -> float:
        """The factor that gives the last twelve months the peak of their restated stock."""
        if not self.is_restated:
            return 1
        stock = self.stock_by_date(self.horizon.start_of_the_last_year)
        added = dict(self.settings.restated)
        restated = np.array([total + added.get(date, 0) for date, total in stock.items()])
        if self.demand_since:
            is_before = np.array(list(stock)) < self.demand_since.iso
            restated[is_before] *= 1 + (self.settings.demand_change or 0)
        place = -1 - sizing.allowed_short(Prices.of(self.settings.terms).peak_risk, len(restated))
        peak = np.sort(self.last_year)[place]
        return float(max(round(np.sort(restated)[place]), 1) / peak) if peak else 1

    @property
    def is_restated(self) -> bool:
        """Whether the stock from before a change is counted as it would have been with it."""
        return bool(self.settings.restated or self.demand_since)

    @property
    def is_as_given(self) -> bool:
        return super().is_as_given and not self.is_restated

    @cached_property
    def holdings(self) -> PastHoldings:
        data, horizon = self.data, self.horizon
        looks_back = self.settings.existing is None and not isinstance(self.coming, Forecast)
        first = 0 if looks_back else horizon.start_of_the_last_year
        if not self.history.totals[first:].any():
            first = 0
        times = horizon.ages, horizon.days_each
        past = Past(self.history, data.levels, first, data.issues, *times, self._lots is not None)
        return PastHoldings(**self._for_any_holdings, past=past)

    @property
    def with_levers(self) -> PastHoldings:
        assert isinstance(self.turns.holdings, PastHoldings)
        return self.turns.holdings

    @property
    def last_year(self) -> Floats:
        """The totals of the last twelve months, or all of a shorter history."""
        return self.history.totals[self.horizon.start_of_the_last_year :]

    @cached_property
    def mean_stock(self) -> float:
        return self.history.mean * self.demand

    @cached_property
    def allowances(self) -> Allowances:
        """A history's own trend says next to nothing about five years, and so is never carried on."""
        given = self.settings.allowances
        is_left_to_us = self.settings.growth is None and given.existing is not None
        return replace(given, growth=USUAL_GROWTH) if is_left_to_us else given

    @cached_property
    def prospects(self) -> Prospects:
        """The coming months have the look-ahead's seasons, and the plan's growth for its trend."""
        flat = replace(self.settings, existing=None, growth=0, ahead=None)
        horizon = self.horizon
        return Prospects(
            today=self.need,
            seasons=self.with_levers.in_place_of(HistoryZone(self.data, flat).given_need),
            is_postponed=self.start > (self.start_of_the_data() or self.start),
            spread=spread_of(horizon.evenly(self.history.totals), horizon.periods_a_year),
            own_rise=self.trend if horizon.has_a_year else None,
        )

    # The look-ahead.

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
        """The capacity for a new building; None with too short a history, or α0 = 0."""
        if self.new_building is not self:
            return self.new_building.ahead
        if isinstance(self.coming, Forecast):
            return self.given_need.lanes(1, self.usable_terms).outcome.capacity
        return None

    @cached_property
    def backtest(self) -> Backtest | None:
        return backtest(self.history, self.usable_terms, self.horizon.periods_a_year)

    # What the history shows.

    @cached_property
    def rise_a_period(self) -> float:
        horizon = self.horizon
        totals = horizon.evenly(self.history.totals)
        return history_checks.rise_a_period(totals, horizon.periods_a_year)

    @property
    def trend(self) -> float | None:
        """The rise in a year, as a share of today's stock. None where periods have no length."""
        days = self.horizon.days_each
        return self.rise_a_period * YEAR / days if days else None

    @property
    def needed_last_year(self) -> float:
        return float(sizing.least_capacities(self.last_year, self.usable_terms))

    @cached_property
    def dips(self) -> Ints:
        """The periods in which stock is suddenly far lower, as it is where data is missing."""
        return history_checks.dips(self.history.totals, self.periods)

    @cached_property
    def ahead_without_dips(self) -> float:
        totals, others = self.history.totals, np.delete(np.arange(len(self.history)), self.dips)
        filled_in = np.interp(np.arange(len(totals)), others, totals[others])
        return self._forecast(filled_in.round()).capacity(self.usable_terms)

    @cached_property
    def more_lanes_for_lots(self) -> float:
        """Lots of whole pallets take no more positions apart, and yet may take many more lanes."""
        lots, size = self.data.lots, self.design.storage.pallets_in_lane
        if lots is None or size == 1 or self.settings.lots_apart:
            return 0
        pooled = np.array([np.ceil(stock / size).sum() for stock in self.history.stock])
        return more_apart(pooled, lots.summed(np.ceil(lots.pallets / size)))

    def start_of_the_data(self) -> YearMonth | None:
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

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return sizing.compare_history(self.history, self.terms, self.classes)

    @cached_property
    def curve(self) -> list[Outcome]:
        return sizing.history_curve(self.history, self.terms)

    @property
    def situation(self) -> Situation:
        return replace(super().situation, looks_ahead=self.ahead is not None)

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
