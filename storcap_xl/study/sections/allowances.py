"""From a capacity to a building: the steps and years, and the rack."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from storcap_xl.results import palette
from storcap_xl.results.chart import POSITIONS, Chart, Look, Series, bar_chart, waterfall
from storcap_xl.results.table import Format, ResultTable, year_table
from storcap_xl.solver.building.tradeoff import Option
from storcap_xl.study.base import Study
from storcap_xl.study.rack_choice import Racks, policy_name
from storcap_xl.study.sections import Section


class Allowances(Section):
    study: Study
    title, sheet, order = "Allowances", "Allowances", 40

    def applies(self) -> bool:
        return self.study.building is not None

    def sentences(self) -> Iterator[str]:
        yield "Each step adds to the one before it, so that nothing is counted twice."
        if self.study.positions != self.study.result.positions:
            yield (
                "For comparison only: these steps size one new building. The decision differs, since it "
                "starts from the positions that stand, and weighs when to add more."
            )

    def tables(self) -> list[ResultTable]:
        tables = self.study.chain.tables()
        if existing := self.study.zone.existing:
            tables["years"] = year_table(existing.projection)
            tables.pop("design", None)  # the new building is not there in the early years
        by_year = [self._dated(tables[name]) for name in ("years", "design") if name in tables]
        return [tables["steps"], *by_year]

    def _dated(self, table: ResultTable) -> ResultTable:
        """A table whose first column is the year."""
        year, *others = table.columns.items()
        dates = [self.study.zone.end_of_year(int(row[0])).short for row in table.rows]
        rows = [[row[0], date, *row[1:]] for row, date in zip(table.rows, dates, strict=True)]
        table = replace(table, columns=dict([year, ("As of", Format.TEXT), *others]), rows=rows)
        has_costs = any("cost" in header for header in table.columns)
        return table.in_money(self.study.money) if has_costs else table

    def charts(self) -> list[Chart]:
        if self.study.decision:  # the first page has the years
            return [waterfall(self.study.chain.steps, "One new building")]
        years = self.tables()[1]
        if len(years.rows) == 1:
            return []
        return [
            bar_chart(years, "As of", "Positions to build", "The positions that each year needs")
        ]

    def json(self) -> dict[str, Any]:
        return self.study.chain.as_dict()


class RackAndPolicy(Section):
    study: Study
    title, sheet, order, picture = "Space against crane time", "Policy and rack", 45, "Rack face"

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

    def warnings(self) -> Iterator[str]:
        yield from self._racks.warnings()
        if self.study.kind == "history" and self._racks.option.classes != 1:
            yield (
                "The classes' areas are fitted to the past, and their risk takes the stock to be shared "
                "among them as it was then. If the mix of items shifts, they are short more often."
            )
        if self.study.data.moves is None:
            yield (
                "Not every item has a demand, so crane moves were taken to go by (max − min)², as they "
                "do under EOQ. Add a demand column for a sounder choice of classes."
            )


def _cycles(name: str, options: Sequence[Option], look: Look, color: str) -> Series:
    times = [option.cycle.single for option in options]
    return Series(name, [option.positions for option in options], times, look, color)
