"""A warehouse of zones that cannot share space. Each is a study of its own, and this adds them up."""

from collections.abc import Callable
from dataclasses import astuple, replace
from functools import cached_property
from typing import Any, cast

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.dataset import Dataset, ItemList, StockHistory
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.solver.building.equipment import systems_in
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.plan import Outcome, Plan, any_zone_short
from storcap_xl.solver.problem import Terms
from storcap_xl.study.building import Building
from storcap_xl.study.history import HistoryStudy, observed_bounds, stock_table
from storcap_xl.study.items import ItemStudy
from storcap_xl.study.sections import InZone, Section
from storcap_xl.study.story import Answer, Story
from storcap_xl.study.summed import Summed, summed_year

Zone = ItemStudy | HistoryStudy


class ZonedStudy(Story):
    """`zones` has the study of each."""

    def __init__(
        self, data: Dataset, settings: Settings, study_of: Callable[[Dataset, Settings], Zone]
    ) -> None:
        parts, advice = data.by_zone(), "Check the zone column, or size some at a time"
        limits.check_count(len(parts), limits.ZONES, "zones", advice)
        own = _own_settings(settings, list(parts), data.zones or [])
        self.zones: dict[str, Zone] = {}
        for name, part in parts.items():
            try:
                zone = study_of(part, _for_zone(settings, name, own.get(name.casefold(), {}), part))
                # Now, so that a refusal names its zone and both use the same cached distribution.
                _ = zone.result, zone.plans
            except InputError as refusal:
                raise placed(refusal, f"zone {quoted(name)}") from None
            self.zones[name] = zone
        super().__init__(data, settings, sum(zone.item_count for zone in self.zones.values()))
        first = next(iter(self.zones.values()))
        self.kind, self.terms = first.kind, first.terms
        self.money, self.classes = first.money, first.classes
        if isinstance(first, HistoryStudy):
            self.history = cast("StockHistory", data).history
            self.periods, self.periods_ahead = first.periods, first.periods_ahead
            self.bounds, self.backtest = observed_bounds(self.history), None
        else:
            self.bounds, self.model = cast("ItemList", data).bounds, first.model

    def _summed(self, plan_of: Callable[[Any], Plan]) -> Summed:
        plans = {name: plan_of(zone) for name, zone in self.zones.items()}
        return Summed.of(plans, self.data.zone_rows)

    def random_plan(self, terms: Terms) -> Summed:
        return self._summed(lambda zone: zone.random_plan(terms))

    @cached_property
    def plans(self) -> dict[str, Any]:
        def summed(code: str) -> Summed:
            return self._summed(lambda zone: zone.plans[code])

        return {code: summed(code) for code in ("RAN", "CN", "FULL", "RAN1")}

    @property
    def curve(self) -> list[Outcome]:
        """Zones have a curve each, and together only their answer."""
        return [self.plans["RAN"]]

    @cached_property
    def paper(self) -> Summed | None:
        all_have_one = all(zone.paper for zone in self.zones.values())
        return self._summed(lambda zone: zone.paper) if all_have_one else None

    @property
    def ahead(self) -> float | None:
        each: list[Any] = [getattr(zone, "ahead", None) for zone in self.zones.values()]
        return None if None in each else sum(each)

    @cached_property
    def steps(self) -> Steps:
        steps = [("Mean stock", sum(zone.mean_stock for zone in self.zones.values()))]
        for name, zone in self.zones.items():
            room = zone.result.positions - zone.mean_stock
            steps.append((f"Room for {name}", steps[-1][1] + room))
        return [*steps[:-1], (steps[-1][0], self.result.positions)]  # free of rounding noise

    @cached_property
    def building(self) -> Building | None:
        """Years add up only where the zones share their settings. A rack is always one zone's."""
        zones = self.zones.values()
        if self.settings.zone_table or not all(zone.building for zone in zones):
            return None
        years = map(summed_year, zip(*(zone.projection.years for zone in zones), strict=True))
        projection = Projection(tuple(years), self.terms)
        return Building(self.settings.allowances, projection, self.steps, None, (), self.money)

    @cached_property
    def result(self) -> Answer:
        answers = [zone.result for zone in self.zones.values()]
        sums = Answer(*map(sum, zip(*map(astuple, answers), strict=True)))
        risk = any_zone_short(answer.shortage_probability for answer in answers)
        return replace(sums, shortage_probability=risk)

    @cached_property
    def sections(self) -> list[Section]:
        first_page, *behind = (section for section in self._declared.values() if section.applies())
        each = [(s, name) for name, zone in self.zones.items() for s in zone.sections]
        return [first_page, *(InZone(s, name) for s, name in each if not s.of_the_file), *behind]

    def paper_comparison(self) -> str:
        return " ".join(f"{name}: {zone.paper_comparison()}" for name, zone in self.zones.items())

    def assumptions(self) -> list[str]:
        return [f"{name}: {text}" for name, z in self.zones.items() for text in z.assumptions()]

    def sensitivity_tables(self) -> list[ResultTable]:
        each = [(name, t) for name, zone in self.zones.items() for t in zone.sensitivity_tables()]
        return [replace(table, title=f"{name}: {table.title}") for name, table in each]

    def stock_table(self, most_rows: int | None = None) -> ResultTable:
        return stock_table(self.history, self.periods, self.plans["RAN"], self.ahead, most_rows)

    def overflow_table(self) -> ResultTable:
        """A zone overflows while the others have room, so these are not the total's."""
        tables = {name: cast("HistoryStudy", z).overflow_table() for name, z in self.zones.items()}
        columns = {**next(iter(tables.values())).columns, "Zone": Format.TEXT}
        rows = [[*row, name] for name, table in tables.items() for row in table.rows]
        return ResultTable("Overflows, zone by zone", columns, rows)

    def backtest_table(self) -> None:
        """Each zone has its own."""


def zones_named(settings: Settings) -> dict[str, list[str]]:
    """By each table that may name one."""
    systems = [system.zone for system in settings.system_table if system.zone]
    return {"zone settings": [name for name, _ in settings.zone_table], "systems": systems}


def _own_settings(
    settings: Settings, stocked: list[str], every: list[str]
) -> dict[str, dict[str, Any]]:
    own = {name.casefold(): dict(values) for name, values in settings.zone_table}
    known, names = set(map(str.casefold, every)), listed(list(map(quoted, stocked)))
    for table, given in zones_named(settings).items():
        if strays := [name for name in given if name and name.casefold() not in known]:
            raise InputError(
                f"the {table} have a row for {quoted(strays[0])}, but no item is in that zone. The zones are "
                f"{names}. Mend its name, or delete the row"
            )
    if own and (lacking := [quoted(name) for name in stocked if name.casefold() not in own]):
        raise InputError(
            f"the zone settings have no row for {listed(lacking)}. Add one, and leave its cells blank "
            "where the usual settings hold"
        )
    return own


def _for_zone(settings: Settings, name: str, own: dict[str, Any], part: Dataset) -> Settings:
    systems = tuple(systems_in(settings.system_table, name))
    if settings.system_table and not systems:
        raise InputError("no system is for this zone. Add a row for it, or one with a blank zone")
    zone = replace(settings, **own, zone_table=(), system_table=systems)
    return replace(zone, classes=min(zone.classes, len(part.names))) if zone.classes else zone
