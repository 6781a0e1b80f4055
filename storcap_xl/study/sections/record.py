"""What only a history has: its stock over time, its overflows, and the look-ahead's record on it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import counted, percent, positions
from storcap_xl.solver.history.past import least_capacities
from storcap_xl.study import HistoryStudy
from storcap_xl.study.history import SAME_RATE
from storcap_xl.study.history_checks import history_warnings, rise_a_period
from storcap_xl.study.sections import Depth, Section
from storcap_xl.study.sections.extend_or_lease import existing_line

_MOST_POINTS, _MOST_COMING = 1500, 60
_NEARLY_ALL = 0.98


class Record(Section):
    study: HistoryStudy
    title, sheet, order = "Looking back", "Stock and backtest", 30

    def sentences(self) -> Iterator[str]:
        study, past = self.study, self.study.plans["RAN"]
        verdict = "enough" if study.terms.has_limit else "cheapest"
        short = study.zone.times_short(past.shortage_probability)
        yield f"For comparison: in the past, {positions(past.capacity)} positions were {verdict}: {short}."
        if study.item_count > 1:
            yield (
                f"Its items rise and fall together by {percent(study.history.common_swing)}, trend and "
                "seasons included. That is the common swing to give a plain item list of a similar site."
            )
        if backtest := study.backtest:
            extra = backtest.extra_space("ahead")
            alone, ahead = (percent(backtest.short_share(way)) for way in ("past", "ahead"))
            yield (
                f"Tried on this history, sizing on the past alone was then short {alone} of the time. "
                f"The look-ahead was short {ahead} of the time, for a median of "
                f"{percent(abs(extra))} {'less' if extra < 0 else 'more'} space than hindsight."
            )

    def tables(self) -> list[ResultTable]:
        if self.study.backtest is None:
            return []
        headers = ("Sized on the first", "Tested on the next", "Needed in hindsight")
        ways = ("Past alone", "Look-ahead")
        results = [f"{way}: {figure}" for way in ways for figure in ("capacity", "times short")]
        columns = dict.fromkeys([*headers, *results], Format.WHOLE)
        rows = [list(vars(trial).values()) for trial in self.study.backtest.trials]
        return [ResultTable(f"Backtest, in {self.study.periods.noun}s", columns, rows)]

    def charts(self) -> list[Chart]:
        stock, coming = self.study.stock_table(_MOST_POINTS), self._coming()
        when, style = next(iter(stock.columns.items()))
        dates = stock.column(when)
        ends, whole = [dates[0], dates[-1]], [dates[0], coming[0].x[-1] if coming else dates[-1]]
        past, answer = self.study.plans["RAN"].capacity, self.study.positions
        capacity = Series(f"The answer: {answer:,}", whole, [answer] * 2, "line", palette.ORANGE)
        if existing := self.study.zone.existing:  # the first page has any extension
            capacity = existing_line(existing, whole)
        series = [
            Series("Stock", dates, stock.column("Stock")),
            Series("Enough in the past", ends, [past] * 2, "dashed", palette.LILAC),
            capacity,
        ]
        title = "Stock over time, against the capacity"
        return [Chart(title, when, "Pallets", series + coming, style, key="stock")]

    def _coming(self) -> list[Series]:
        study = self.study
        if isinstance(study.zone.coming, OutOfRangeError):
            return []
        steps = np.unique(np.linspace(1, study.periods_ahead, _MOST_COMING).round().astype(int))
        middle, low, high = (levels.tolist() for levels in study.zone.coming.band(steps))
        axis = study.zone.horizon.axis(steps).tolist()
        return [Series("Forecast", axis, middle, "line", palette.NAVY), *band(axis, low, high)]

    def warnings(self) -> Iterator[str]:
        study, horizon = self.study, self.study.zone.horizon
        yield from history_warnings(study.data)
        if isinstance(study.zone.coming, OutOfRangeError):
            yield f"There is no look-ahead: {study.zone.coming}."
        elif horizon.years > 3.05:
            plan = f"Plan for one year, and {study.settings.advice('growth', 'a rate')}"
            yield f"Past three years the look-ahead buys far too much. {plan} for the rest."
        elif horizon.has_a_year and horizon.years < 1.05:
            if len(study.history) < 1.5 * (horizon.periods_a_year or 0):
                yield (
                    "The history shows each season only once, so the look-ahead is short a little more often."
                )
        elif study.periods_ahead > len(study.history) / 2:
            yield "The look-ahead reaches further than half the history's length, past what it was tested on."
        yield from self._on_the_growth()
        yield from self._on_the_last_year()
        limit = study.zone.usable_terms.risk_cap
        if study.backtest and study.backtest.short_share("ahead") > 2 * limit:
            yield "In the backtest even the look-ahead was short too often. This stock is hard to foresee."

    def _on_the_growth(self) -> Iterator[str]:
        zone, growth = self.study.zone, self.study.settings.growth
        if growth is None or self.study.ahead is None:
            return
        advice = "The growth takes the trend's place, so the answer may be too low."
        if (trend := zone.trend) is None:
            if (rise := rise_a_period(zone.history.totals, None)) > 0:
                yield (
                    f"Stock rose by {percent(rise)} a period, which with no dates cannot be set against "
                    f"the growth of {percent(growth)} a year. {advice}"
                )
        elif trend > max(growth, 0) + SAME_RATE:
            yield (
                f"The growth of {percent(growth)} a year is lower than the history's own trend, which is "
                f"{percent(trend)} of today's stock a year. {advice}"
            )

    def _on_the_last_year(self) -> Iterator[str]:
        """A peak that the history shows only once cannot be told from chance."""
        zone = self.study.zone
        if zone.ahead is None or zone.horizon.periods_a_year is None or zone.horizon.years < 0.95:
            return
        if not zone.terms.has_limit:  # a peak is then leased
            return
        last_year = zone.history.totals[-round(zone.horizon.periods_a_year) :]
        needed = float(least_capacities(last_year, zone.usable_terms))
        if zone.ahead < _NEARLY_ALL * needed:
            yield (
                f"The look-ahead gives {positions(zone.ahead)} positions, where the last year needed "
                f"{positions(needed)}. If that year's peak will come again, plan for the higher figure."
            )

    def json(self) -> dict[str, Any]:
        return record_of(self.study)


def record_of(study: HistoryStudy) -> dict[str, Any]:
    history, ahead, periods = study.history, study.ahead, study.periods_ahead
    return {
        "periods": len(history),
        "mean_stock": history.mean,
        "peak_stock": int(history.totals.max()),
        "ahead": None if ahead is None else {"capacity": int(ahead), "periods": periods},
        "common_swing": history.common_swing,
        "backtest": study.backtest and study.backtest.as_dict(),
    }


class Overflows(Section):
    study: HistoryStudy
    title, sheet, depth, order = "What would have been leased", Record.sheet, Depth.DETAIL, 31

    def applies(self) -> bool:
        return self.study.plans["RAN"].shortage_probability > 0

    def sentences(self) -> Iterator[str]:
        rows = self.tables()[0].rows
        longest, highest = (int(max(row[column] for row in rows)) for column in (2, 3))
        yield (
            f"{counted(len(rows), 'overflow')}. The longest lasted {self.study.zone.length(longest)}, "
            f"and the highest was {counted(highest, 'pallet')}."
        )

    def tables(self) -> list[ResultTable]:
        """Each unbroken run of periods above the capacity that was enough in the past."""
        periods, past = self.study.periods, self.study.plans["RAN"].capacity
        excess = self.study.history.totals - past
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
