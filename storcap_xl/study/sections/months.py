"""What to rent in which month, from a forecast or from a year or more of history."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import counted, percent, positions
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.study.existing import month_named
from storcap_xl.study.sections.base import Section
from storcap_xl.study.sections.plan_chart import existing_line

_MONTHS_A_YEAR = 12


class Months(Section):
    title, sheet = "What to rent in which month", "Months"

    def applies(self) -> bool:
        return bool(self.study.months)

    @property
    def _dates(self) -> list[YearMonth]:
        """Empty where the months have no dates, and the plan gives them none."""
        start = self.study.zone.start
        dates = [
            month_named(name, start.plus(12 * (n // 12)))
            for n, name in enumerate(self.study.months)
        ]
        has_years = any(char.isdigit() for char in next(iter(self.study.months)))
        if None in dates or not (has_years or self.study.decision):
            return []
        return [date for date in dates if date]

    @property
    def _is_optional(self) -> bool:
        existing = self.study.zone.existing
        return existing is not None and not existing.must_reserve_soon

    def sentences(self) -> Iterator[str]:
        study, limit = self.study, percent(self.study.terms.reserve_risk)
        renting = {name: month for name, month in self.study.months.items() if month.reserve}
        if not renting:
            yield f"By their seasons, none of these months is short over {limit} of the time."
            return
        busiest = max(renting, key=lambda name: renting[name].reserve)
        most = f"most in {busiest}: {positions(renting[busiest].reserve)} positions"
        months = f"{counted(len(renting), 'month')} of {len(self.study.months)}"
        cost = study.money.amount(sum(month.reserve_cost for month in renting.values()))
        if self._is_optional:
            yield (
                "The plan needs nothing reserved in these months. To hold each single one to "
                f"{limit} too, you could book leased space in {months}, {most}."
            )
        else:
            yield (
                f"Reserve leased space in {months}, {most}. Each month is then short {limit} of the "
                "time at most."
            )
        if study.decision:
            yield f"Booked ahead, it costs {cost} whether or not it is used. No option includes that."
        else:
            yield (
                f"Reserving it all costs {cost}, whereas the answer's cost counts "
                "only the leased space that is used."
            )
        if study.zone.prices.handling:
            yield "That includes handling for the pallets that go there, and none for empty positions."
        if study.money.period == "period":
            yield "That takes the lease cost to be for a year."
        if study.decision:
            is_long = study.kind == "items" and len(study.months) > _MONTHS_A_YEAR
            stock = "its own forecast" if is_long else "the growth up to then"
            yield f"Each month has the positions that stand by then, and {stock}."
            if study.kind == "history":
                yield (
                    "These months start from the latest stock, and allow for stock that strays from "
                    "the plan. So go by them for the coming year's overflow."
                )
        elif study.zone.allowances.growth:
            yield "These are the coming months, before any growth."

    def tables(self) -> list[ResultTable]:
        months = self.study.months.values()
        costs = [month.reserve_cost for month in months]
        reserve = "Optional reserve" if self._is_optional else "Positions to reserve"
        columns: list[Column] = [
            ("Month", Format.TEXT, [date.short for date in self._dates] or list(self.study.months)),
            ("Mean stock", Format.WHOLE, [m.mean_stock for m in months]),
            ("Low", Format.WHOLE, [m.low for m in months]),
            ("High", Format.WHOLE, [m.high for m in months]),
            ("Chance of overflow", Format.RISK, [m.shortage_probability for m in months]),
            ("Expected overflow", Format.TENTHS, [m.expected_overflow for m in months]),
            (reserve, Format.WHOLE, [m.reserve for m in months]),
            (self.study.money.header("Their cost that month"), money_format(costs), costs),
        ]
        if self.study.decision:
            columns.insert(1, ("Positions standing", Format.WHOLE, [m.positions for m in months]))
        return [ResultTable.of("The plan by month", *columns)]

    def charts(self) -> list[Chart]:
        table, plan = self.tables()[0], list(self.study.months.values())
        months, usable = range(1, len(plan) + 1), [month.usable for month in plan]
        owned = "Owned" if usable[-1] == plan[-1].positions else "Owned and usable"
        series = [
            Series("Mean stock", months, table.column("Mean stock"), "dotted line"),
            *band(months, table.column("Low"), table.column("High")),
            Series(f"{owned}: {positions(usable[-1])}", months, usable, color=palette.ORANGE),
        ]
        if decision := self.study.decision:
            series.append(existing_line(decision, [1, len(plan)]))
        title, axis = "Stock by month, against the capacity", f"Month, from {table.rows[0][0]}"
        dates = [date.serial for date in self._dates]
        return [Chart(title, axis, "Pallets", series, key="months", x_dates=dates)]

    @property
    def _is_a_part_of_a_year(self) -> bool:
        return self.study.kind == "items" and len(self.study.months) < _MONTHS_A_YEAR

    def premises(self) -> Iterator[str]:
        if self._is_a_part_of_a_year:
            length = counted(len(self.study.months), "month")
            yield f"The forecast's {length} from {next(iter(self.study.months))} stand for the whole year."

    def warnings(self) -> Iterator[str]:
        if self._is_a_part_of_a_year:
            others = counted(_MONTHS_A_YEAR - len(self.study.months), "month")
            yield f"The forecast covers less than a year: the other {others} had no part in the answer."

    def json(self) -> dict[str, Any]:
        return {"months": described(self.study.months)}


def described(months: dict[str, PricedMonth]) -> list[dict[str, Any]]:
    return [{"month": name, **vars(month)} for name, month in months.items()]
