"""From a capacity to a building: the steps and years, and the rack."""

from collections.abc import Iterator, Sequence
from typing import Any

from storcap_xl.results import palette
from storcap_xl.results.chart import POSITIONS, Chart, Look, Series, bar_chart
from storcap_xl.results.table import Format, ResultTable, money_format
from storcap_xl.solver.building.tradeoff import Option
from storcap_xl.study.building import Building
from storcap_xl.study.rack_choice import Racks, policy_name
from storcap_xl.study.sections.base import Section

_BUSY = 0.8  # of a crane's time. Past it, waiting and breakdowns may well take another aisle


class StepsAndYears(Section):
    title, sheet = "Allowances", "Allowances"

    def applies(self) -> bool:
        return self.study.building is not None

    @property
    def _building(self) -> Building:
        assert self.study.building
        return self.study.building

    def sentences(self) -> Iterator[str]:
        if self.study.decision:
            yield "Each year's need on its own, and how the positions that you have fare in it."
        else:
            yield "Each step adds to the one before it, so that nothing is counted twice."

    def tables(self) -> list[ResultTable]:
        tables = self._building.tables()
        steps = [] if self.study.decision else [tables["steps"]]  # they lead to a new building
        by_year = [tables["years"], self._plan_by_year()] if self._has_years else [tables["years"]]
        return [*steps, *map(self._dated, by_year)]

    @property
    def _has_years(self) -> bool:
        return len(self._building.by_year) > 1

    def _plan_by_year(self) -> ResultTable:
        years = self._building.by_year
        money = money_format(year.cost for year in years)
        return ResultTable.of(
            "The answer, year by year",
            ("Year", Format.WHOLE, range(len(years))),
            ("Positions", Format.WHOLE, [year.positions for year in years]),
            ("Shortage probability", Format.RISK, [year.shortage_probability for year in years]),
            ("Leased cost", money, [year.leased_cost for year in years]),
            ("Total cost", money, [year.cost for year in years]),
            highlight=self.study.zone.plan.headline_year,
        )

    def _dated(self, table: ResultTable) -> ResultTable:
        """A table whose first column is the year. A decision has its costs among its payments."""
        year, *others = ((name, style, table.column(name)) for name, style in table.columns.items())
        dates = [self.study.zone.end_of_year(int(number)).short for number in year[2]]
        shown = [one for one in others if not (self.study.decision and "cost" in one[0])]
        as_of = "As of", Format.TEXT, dates
        table = ResultTable.of(table.title, year, as_of, *shown, highlight=table.highlight)
        return table.in_money(self.study.money) if "Total cost" in table.columns else table

    def charts(self) -> list[Chart]:
        if self.study.decision or not self._has_years:  # a decision's first page has the years
            return []
        years = self._dated(self._building.tables()["years"])
        title = "The positions that each year needs"
        return [bar_chart(years, "As of", "Positions to build", title)]

    def json(self) -> dict[str, Any]:
        return self._building.as_dict()


class RackAndPolicy(Section):
    title, sheet, picture = "Space against crane time", "Policy and rack", "Rack face"

    def applies(self) -> bool:
        return self.study.racks is not None

    @property
    def _racks(self) -> Racks:
        assert self.study.racks
        return self.study.racks

    def sentences(self) -> Iterator[str]:
        if self.study.decision:
            yield "This is for one new rack that holds all the stock."
        yield self._racks.recommendation()
        yield "Classes by turnover need more positions and so longer aisles, but keep the busiest items near."
        yield self._racks.turning_point()
        if len(self.study.zone.brief.years_compared) > 1:
            year = self.study.zone.allowances.busiest_year
            yield f"The costs are those of year {year}, and the choice allows for the other years too."

    def tables(self) -> list[ResultTable]:
        return [
            table.in_money(self.study.money) if name in ("tradeoff", "money") else table
            for name, table in self._racks.tables().items()
        ]

    def charts(self) -> list[Chart]:
        *classes, dedicated = self._racks.tradeoff.options
        chosen = self._racks.option
        series = [
            _cycles(f"1 (random) to {len(classes)} classes", classes, "dotted line", palette.BLUE),
            _cycles("Dedicated", [dedicated], "mark", palette.GREEN),
            _cycles(f"Recommended: {policy_name(chosen)}", [chosen], "mark", palette.ORANGE),
        ]
        axes = f"{POSITIONS}, before whole bays", "Single command (seconds)"
        return [Chart("Cycle time against capacity", *axes, series, y_format=Format.TENTHS)]

    def premises(self) -> Iterator[str]:
        yield from self._racks.premises()
        rack = self._racks.recommended
        needed, most = rack.spec.throughput or 0, rack.moves_per_hour
        if needed > _BUSY * most and not self.study.decision:
            yield (
                f"The cranes never wait or break down. They then make {most:,.0f} moves an hour, "
                f"and {needed:,g} are needed."
            )
        if self._racks.option.classes == 1:
            return
        if self.study.kind == "history":
            yield "The stock is shared among the rack's classes as it was in the past."
        yield from self._on_the_moves()

    def notes(self) -> Iterator[str]:
        if self._racks.option.classes == 1:
            yield from self._on_the_moves()
        if not self._racks.random.spec.handling_time:
            yield "With no handling time, the moves an hour count travel alone."

    def _on_the_moves(self) -> Iterator[str]:
        if self.study.data.moves is None:
            yield "Not every item has a demand, so those with the largest orders are taken to move most."


def _cycles(name: str, options: Sequence[Option], look: Look, color: str) -> Series:
    times = [option.cycle.single for option in options]
    return Series(name, [option.positions for option in options], times, look, color)
