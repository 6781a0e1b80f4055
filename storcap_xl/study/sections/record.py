"""What only a history has: its stock over time, its overflows, and the look-ahead's record on it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band, highest_of_runs
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import counted, percent, positions
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.study import history_checks
from storcap_xl.study.existing import SAME_RATE
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.sections.base import SLIGHT, Depth, Section
from storcap_xl.study.sections.plan_chart import WITH_LEVERS, existing_line
from storcap_xl.study.warehouse import Warehouse

LOOKING_BACK, WITH_A_BACKTEST = "Looking back", "Stock and backtest"  # the names of its sheet
_MOST_POINTS, _MOST_COMING = 1500, 60


def stock_table(study: Warehouse, most_rows: int) -> ResultTable:
    """Each row is the highest of a run of periods."""
    assert isinstance(study.data, StockHistory)
    totals, periods = study.data.history.totals, study.data.periods
    peaks, past = highest_of_runs(totals, most_rows), study.plans["RAN"].capacity
    when = ("Date", Format.DATE) if periods.dated else (periods.noun.capitalize(), Format.WHOLE)
    return ResultTable.of(
        "Stock over time",
        (*when, periods.axis()[peaks].astype(float).tolist()),
        ("Stock", Format.WHOLE, totals[peaks].tolist()),
        ("Enough in the past", Format.WHOLE, [past] * len(peaks)),
        ("To plan for", Format.WHOLE, [study.ahead or past] * len(peaks)),
    )


def backtest_table(zone: HistoryZone) -> ResultTable | None:
    if zone.backtest is None:
        return None
    headers = ("Sized on the first", "Tested on the next", "Needed in hindsight")
    ways = ("Past alone", "Look-ahead")
    results = [f"{way}: {figure}" for way in ways for figure in ("capacity", "times short")]
    columns = dict.fromkeys([*headers, *results], Format.WHOLE)
    rows = [list(vars(trial).values()) for trial in zone.backtest.trials]
    return ResultTable(f"Backtest, in {zone.periods.noun}s", columns, rows)


class _OfThePast(Section):
    def applies(self) -> bool:
        return self.study.kind == "history"

    @property
    def past(self) -> HistoryZone:
        assert isinstance(self.study.zone, HistoryZone)
        return self.study.zone

    @property
    def sheet(self) -> str:  # type: ignore[override]
        has_a_backtest = self._rests_on_the_look_ahead and self.past.backtest
        return WITH_A_BACKTEST if has_a_backtest else LOOKING_BACK

    @property
    def _rests_on_the_look_ahead(self) -> bool:
        return self.study.decision is None and self.past.ahead is not None


class Record(_OfThePast):
    title = LOOKING_BACK

    def sentences(self) -> Iterator[str]:
        zone, enough = self.past, self.study.plans["RAN"]
        verdict = "enough" if zone.terms.has_limit else "cheapest"
        short = zone.times_short(enough.shortage_probability)
        yield f"For comparison: in the past, {positions(enough.capacity)} positions were {verdict}: {short}."
        if zone.item_count > 1:
            yield (
                f"Its items rise and fall together by {percent(zone.history.common_swing)}, trend and "
                "seasons included. That is the common swing to give a plain item list of a similar site."
            )
        if self._rests_on_the_look_ahead and (backtest := zone.backtest):
            extra = backtest.extra_space("ahead")
            alone, ahead = (percent(backtest.short_share(way)) for way in ("past", "ahead"))
            yield (
                f"Tried on this history, sizing on the past alone was then short {alone} of the time. "
                f"The look-ahead was short {ahead} of the time, for a median of "
                f"{percent(abs(extra))} {'less' if extra < 0 else 'more'} space than hindsight."
            )

    def tables(self) -> list[ResultTable]:
        table = backtest_table(self.past) if self._rests_on_the_look_ahead else None
        return [table] if table else []

    def charts(self) -> list[Chart]:
        stock = stock_table(self.study, _MOST_POINTS)
        coming = self._coming() if self._rests_on_the_look_ahead else []
        when, style = next(iter(stock.columns.items()))
        dates = stock.column(when)
        ends, whole = [dates[0], dates[-1]], [dates[0], coming[0].x[-1] if coming else dates[-1]]
        enough, answer = self.study.plans["RAN"].capacity, self.study.positions
        capacity = Series(f"The answer: {answer:,}", whole, [answer] * 2, "line", palette.ORANGE)
        if decision := self.study.decision:  # the first page has any extension
            capacity = existing_line(decision, whole)
        series = [
            Series("Stock", dates, stock.column("Stock")),
            Series("Enough in the past", ends, [enough] * 2, "dashed", palette.LILAC),
            capacity,
        ]
        if self.past.turns.pulled:
            totals = self.past.with_levers.totals
            shown = highest_of_runs(totals, _MOST_POINTS)
            when_shown = self.past.periods.axis()[shown].tolist()
            series.append(
                Series(WITH_LEVERS, when_shown, totals[shown].tolist(), color=palette.RED)
            )
        title = "Stock over time, against the capacity"
        return [Chart(title, when, "Pallets", series + coming, style, key="stock")]

    def _coming(self) -> list[Series]:
        zone = self.past
        steps = np.unique(np.linspace(1, zone.periods_ahead, _MOST_COMING).round().astype(int))
        assert isinstance(zone.coming, Forecast)
        middle, low, high = (levels.tolist() for levels in zone.coming.band(steps))
        axis = zone.horizon.axis(steps).tolist()
        return [Series("Forecast", axis, middle, "line", palette.NAVY), *band(axis, low, high)]

    def premises(self) -> Iterator[str]:
        zone, horizon = self.past, self.past.horizon
        length = zone.length(len(zone.history))
        if not horizon.has_a_year:
            extent = f"covers {length}" if horizon.days_each else f"has {length} and no dates"
            yield f"The history {extent}. No other season of the year is taken to be busier."
        if self._rests_on_the_look_ahead:
            yield from self._on_the_look_ahead()
        elif self.study.decision is None and isinstance(zone.coming, OutOfRangeError):
            yield f"The coming stock is taken to be like the past, since {zone.coming}."

    def _on_the_look_ahead(self) -> Iterator[str]:
        zone, horizon = self.past, self.past.horizon
        assert zone.ahead is not None
        is_for_a_year = horizon.has_a_year and horizon.years < 1.05
        if is_for_a_year and len(zone.history) < 1.5 * (horizon.periods_a_year or 0):
            yield "The history shows each season once, and they are taken to come again."
        elif not is_for_a_year and zone.periods_ahead > len(zone.history) / 2:
            yield f"What the history shows is taken to go on for all of {horizon}."
        has_a_peak_to_keep = horizon.has_a_year and horizon.years > 0.95 and zone.terms.has_limit
        if has_a_peak_to_keep and zone.ahead < (1 - SLIGHT) * zone.needed_last_year:
            needed = positions(zone.needed_last_year)
            yield f"Last year's peak, which needed {needed} positions, is not expected to come again."
        if self._dips_matter:
            yield (
                f"{self._on_the_dips()} Without them, the look-ahead would give "
                f"{positions(zone.ahead_without_dips)} in place of {positions(zone.ahead)}."
            )
        backtest, limit = zone.backtest, zone.usable_terms.risk_cap
        if backtest and (short := backtest.short_share("ahead")) > 2 * limit:
            yield (
                "Stock is taken to make no more jumps like those in this history, on which the "
                f"look-ahead was short {percent(short)} of the time."
            )

    @property
    def _dips_matter(self) -> bool:
        zone = self.past
        if not (len(zone.dips) and self._rests_on_the_look_ahead and zone.ahead):
            return False
        return abs(zone.ahead_without_dips / zone.ahead - 1) > SLIGHT

    def _on_the_dips(self) -> str:
        periods = self.past.periods
        dates = listed([periods.label(key) for key in periods.keys[self.past.dips]], 6)
        return f"The sudden dips in stock on {dates} are taken to be real, and not missing data."

    def notes(self) -> Iterator[str]:
        if len(self.past.dips) and not self._dips_matter:
            yield self._on_the_dips()
        if gaps := history_checks.gaps(self.past.data):
            yield f"The history has no rows from {listed(gaps, 6)}."

    def warnings(self) -> Iterator[str]:
        zone, growth = self.past, self.study.settings.growth
        if growth is None or not self._rests_on_the_look_ahead:
            return
        rise = (
            f"{percent(zone.trend)} a year"
            if zone.trend
            else f"{percent(zone.rise_a_period)} a period"
        )
        if zone.rise_a_period > 0 and (
            zone.trend is None or zone.trend > max(growth, 0) + SAME_RATE
        ):
            name = self.study.settings.name_of("growth")
            yield f"No use was made of the history's own rise of {rise}: {name} takes its place."

    def json(self) -> dict[str, Any]:
        return record_of(self.study)


def record_of(study: Warehouse) -> dict[str, Any]:
    assert isinstance(study.data, StockHistory)
    assert isinstance(study.zone, HistoryZone)
    history, ahead, periods = study.data.history, study.ahead, study.zone.periods_ahead
    return {
        "periods": len(history),
        "mean_stock": history.mean,
        "peak_stock": int(history.totals.max()),
        "ahead": None if ahead is None else {"capacity": int(ahead), "periods": periods},
        "common_swing": history.common_swing,
        "backtest": study.backtest and study.backtest.as_dict(),
    }


class Overflows(_OfThePast):
    title, depth = "What would have been leased", Depth.DETAIL

    def applies(self) -> bool:
        return super().applies() and self.study.plans["RAN"].shortage_probability > 0

    def sentences(self) -> Iterator[str]:
        rows = self.tables()[0].rows
        longest, highest = (int(max(row[column] for row in rows)) for column in (2, 3))
        yield (
            f"{counted(len(rows), 'overflow')}. The longest lasted {self.past.length(longest)}, "
            f"and the highest was {counted(highest, 'pallet')}."
        )

    def tables(self) -> list[ResultTable]:
        """Each unbroken run of periods above the capacity that was enough in the past."""
        periods, past = self.past.periods, self.study.plans["RAN"].capacity
        excess = self.past.history.totals - past
        edges = np.flatnonzero(np.diff(excess > 0, prepend=False, append=False)).reshape(-1, 2)
        runs = [excess[start:stop] for start, stop in edges]
        columns: list[Column] = [
            ("From", Format.TEXT, [periods.label(periods.keys[start]) for start, _ in edges]),
            ("To", Format.TEXT, [periods.label(periods.keys[stop - 1]) for _, stop in edges]),
            (f"{periods.noun.capitalize()}s", Format.WHOLE, [len(run) for run in runs]),
            ("Highest overflow", Format.WHOLE, [float(run.max()) for run in runs]),
            ("Mean overflow", Format.WHOLE, [float(run.mean()) for run in runs]),
        ]
        return [ResultTable.of(f"Overflows above {positions(past)} positions", *columns)]
