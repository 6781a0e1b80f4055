"""What to rent in which month, from a forecast or from a year or more of history."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

import numpy as np

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import counted, how_often, percent, positions
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.study import Study
from storcap_xl.study.existing import month_named
from storcap_xl.study.sections import Section
from storcap_xl.study.sections.extend_or_lease import existing_line

_MONTHS_A_YEAR = 12
_WELL_OVER = 1.2


class Months(Section):
    study: Study
    title, sheet, order = "What to rent in which month", "Months", 25

    def applies(self) -> bool:
        return self.study.zone.has_months

    @property
    def _plan(self) -> dict[str, PricedMonth]:
        return self.study.months

    @property
    def _is_a_long_forecast(self) -> bool:
        return self.study.kind == "items" and len(self._plan) > _MONTHS_A_YEAR

    @property
    def _dates(self) -> list[YearMonth]:
        """Empty where the months have no dates, and the plan gives them none."""
        start = self.study.zone.start
        dates = [month_named(name, start.plus(12 * (n // 12))) for n, name in enumerate(self._plan)]
        has_years = any(char.isdigit() for char in next(iter(self._plan)))
        if None in dates or not (has_years or self.study.decision):
            return []
        return [date for date in dates if date]

    def sentences(self) -> Iterator[str]:
        study, limit = self.study, percent(self.study.terms.reserve_risk)
        renting = {name: month for name, month in self._plan.items() if month.reserve}
        if not renting:
            yield f"There is nothing to reserve: no month is short over {limit} of the time."
            return
        busiest = max(renting, key=lambda name: renting[name].reserve)
        yield (
            f"Reserve leased space in {counted(len(renting), 'month')} of {len(self._plan)}, most in "
            f"{busiest}: {positions(renting[busiest].reserve)} positions. Each month is then short {limit} "
            "of the time at most."
        )
        cost = study.money.amount(sum(month.reserve_cost for month in renting.values()))
        yield (
            f"Reserving it all costs {cost}, whereas the answer's cost counts "
            "only the leased space that is used."
        )
        if study.zone.prices.handling:
            yield "That includes handling for the pallets that go there, and none for empty positions."
        if study.money.period == "period":
            yield "That takes the lease cost to be for a year."
        if study.decision:
            stock = "its own forecast" if self._is_a_long_forecast else "the growth up to then"
            yield f"Each month has the positions that stand by then, and {stock}."
        elif study.zone.allowances.busiest_year:
            yield "These are the coming months, before any growth."

    def tables(self) -> list[ResultTable]:
        months = self._plan.values()
        costs = [month.reserve_cost for month in months]
        columns: list[Column] = [
            ("Month", Format.TEXT, [date.short for date in self._dates] or list(self._plan)),
            ("Mean stock", Format.WHOLE, [m.mean_stock for m in months]),
            ("Low", Format.WHOLE, [m.low for m in months]),
            ("High", Format.WHOLE, [m.high for m in months]),
            ("Chance of overflow", Format.RISK, [m.shortage_probability for m in months]),
            ("Expected overflow", Format.TENTHS, [m.expected_overflow for m in months]),
            ("Positions to reserve", Format.WHOLE, [m.reserve for m in months]),
            (self.study.money.header("Their cost that month"), money_format(costs), costs),
        ]
        if self.study.decision:
            columns.insert(1, ("Positions standing", Format.WHOLE, [m.positions for m in months]))
        return [ResultTable.of("The plan by month", *columns)]

    def charts(self) -> list[Chart]:
        table, plan = self.tables()[0], list(self._plan.values())
        months, usable = range(1, len(plan) + 1), [month.usable for month in plan]
        owned = "Owned" if usable[-1] == plan[-1].positions else "Owned and usable"
        series = [
            Series("Mean stock", months, table.column("Mean stock"), "dotted line"),
            *band(months, table.column("Low"), table.column("High")),
            Series(f"{owned}: {positions(usable[-1])}", months, usable, color=palette.ORANGE),
        ]
        if existing := self.study.zone.existing:
            series.append(existing_line(existing, [1, len(plan)]))
        title, axis = "Stock by month, against the capacity", f"Month, from {table.rows[0][0]}"
        dates = [date.serial for date in self._dates]
        return [Chart(title, axis, "Pallets", series, key="months", x_dates=dates)]

    def warnings(self) -> Iterator[str]:
        if self.study.kind == "items" and len(self._plan) < _MONTHS_A_YEAR:
            names = list(self._plan)
            yield (
                f"The forecast covers less than a year ({counted(len(names), 'month')}, from {names[0]}), "
                "and the answer is for that time alone. If the peak season lies outside it, the answer "
                "is too low. Give all twelve months."
            )
        if self._is_a_long_forecast and not self.study.decision:
            yield from self._on_the_worst_year()

    def _on_the_worst_year(self) -> Iterator[str]:
        """A new building keeps its limit over all the months together, which a quiet year makes easy."""
        risks = [month.shortage_probability for month in self._plan.values()]
        yearly = np.convolve(risks, np.ones(_MONTHS_A_YEAR), "valid") / _MONTHS_A_YEAR
        allowed = max(self.study.terms.shortage, fmean(risks))
        if yearly.max() > _WELL_OVER * allowed:
            yield (
                f"The limit holds over the forecast's {len(risks)} months together. In the twelve from "
                f"{list(self._plan)[int(yearly.argmax())]}, the warehouse is {how_often(yearly.max())}. "
                "To keep the limit in that year too, give those months alone."
            )

    def json(self) -> dict[str, Any]:
        return {"months": described(self._plan)}


def described(months: dict[str, PricedMonth]) -> list[dict[str, Any]]:
    return [{"month": name, **vars(month)} for name, month in months.items()]
