"""The first page where positions exist: when they run out, the options, and the chart that tells it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import listed
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series, band
from storcap_xl.results.decision import DatedDecision
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.results.wording import counted, percent, positions
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.decision import EXTEND, EXTEND_TWICE
from storcap_xl.study import Study, ZonedStudy
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections import Depth, Section


def headline_of(study: Study, decision: DatedDecision) -> Iterator[str]:
    """The decision, why, and its money."""
    yield decision.headline()
    if decision.run_out and decision.existing:
        yield _on_the_run_out(study, decision, decision.run_out)
    best, money = decision.recommended, study.money
    running = f"{money.amount(best.running_cost)} a year by {decision.end}"
    if not best.extensions:
        leasing = f"Leasing what does not fit costs {running}." if best.running_cost >= 0.01 else ""
        yield f"There is nothing to build. {leasing}".strip()
        return
    capital = f"It takes {money.amount(best.capital)} of capital. " if best.capital else ""
    yield (
        f"{capital}You then have {counted(decision.positions, 'position')}. The added ones and any "
        f"leasing cost {running}."
    )


def _on_the_run_out(study: Study, decision: DatedDecision, run_out: YearMonth) -> str:
    name, zone = first_to_run_out(study)
    have = f"The {positions(zone.allowances.existing or 0)} positions that you have"
    have += f" in {name}" if name else ""
    often = f"over {percent(zone.terms.reserve_risk)} of the time"
    if not zone.terms.reserve_risk:
        often = "at times"
    if decision.run_out_month == 1:
        return f"{have} are too few already: they are short {often}."
    return f"{have} run out in {run_out}: from then on they are short {often}."


def first_to_run_out(study: Study) -> tuple[str, Zone]:
    def month(name: str) -> float:
        decision = study.zones[name].decision
        return (decision and decision.run_out_month) or np.inf

    name = min(study.parts, key=month)
    return name, study.parts[name]


def decision_chart(study: Study, decision: DatedDecision) -> Chart:
    """Of zones, the sums. The steps are the pallets that the positions hold, to compare with stock."""
    zones = [zone.existing for zone in study.parts.values() if zone.existing]
    months = 12 * decision.years
    dates = [decision.date(month).serial for month in range(1, months + 1)]

    def summed(each: list[Floats]) -> list[float]:
        padded = [np.pad(figures, (0, months - len(figures)), "edge") for figures in each]
        return list(map(float, np.sum(padded, axis=0)))

    low, high = (summed([z.ledger.timeline.level(risk) for z in zones]) for risk in (0.95, 0.05))
    have = summed([_room(zone, is_extended=False) for zone in zones])
    room = summed([_room(zone, is_extended=True) for zone in zones])
    series = [
        Series("Mean stock", dates, summed([zone.ledger.timeline.mean for zone in zones])),
        *band(dates, low, high),
        Series(
            _named("Existing", decision.existing, have[0]),
            dates,
            have,
            "dashed",
            palette.GREEN,
        ),
    ]
    if decision.recommended.extensions:
        name = _named("Extended", decision.positions, room[-1])
        series.append(Series(name, *_as_steps(decision, dates, room), "line", palette.ORANGE))
    if decision.run_out_month and decision.run_out:
        month, zone_name = decision.run_out_month - 1, first_to_run_out(study)[0]
        name = f"{zone_name or 'Space'} runs out: {decision.run_out.short}"
        series.append(Series(name, [dates[month]], [have[month]], "mark", palette.RED))
    title = "Stock against the positions, year by year"
    return Chart(title, "Month", "Pallets", series, Format.MONTH, key="decision")


def existing_line(zone: ExistingBuilding, ends: Sequence[Value]) -> Series:
    """For a chart of one zone's stock."""
    usable = float(_room(zone, is_extended=False)[0])
    name = _named("Existing", zone.ledger.existing, usable)
    return Series(name, ends, [usable] * 2, "dashed", palette.GREEN)


def _named(name: str, count: float, held: float) -> str:
    holding = f", holding {positions(held)}" if round(held) != round(count) else ""
    return f"{name}: {positions(count)}{holding}"


def _room(zone: ExistingBuilding, is_extended: bool) -> Floats:
    extensions = zone.decision.recommended.extensions if is_extended else ()
    return zone.ledger.room(zone.ledger.lanes_by_month(extensions))[:, 0]


def _as_steps(
    decision: DatedDecision, dates: list[int], room: list[float]
) -> tuple[list[int], list[float]]:
    """The corners alone, so that each rise is upright."""
    corners = [(dates[0], room[0])]
    for month in sorted({step.month - 1 for step in decision.recommended.extensions} - {0}):
        corners += [(dates[month], room[month - 1]), (dates[month], room[month])]
    corners.append((dates[-1], room[-1]))
    return [date for date, _ in corners], [height for _, height in corners]


class Options(Section):
    study: Study | ZonedStudy
    title, depth, order = "Extend or lease", Depth.FIRST_PAGE, 10

    def applies(self) -> bool:
        return self.study.decision is not None

    @property
    def _decision(self) -> DatedDecision:
        assert self.study.decision
        return self.study.decision

    def sentences(self) -> Iterator[str]:
        decision, money = self._decision, self.study.money
        lease, best = decision.options[0], decision.recommended
        if best.keeps_limit is None:
            saved = money.amount(lease.present_cost - best.present_cost)
            verdict = f"Extending saves {saved}" if best.extensions else self._why_none_is_built()
            yield f"There is no shortage limit, so cost alone decides. {verdict}."
        elif best.keeps_limit and decision.price_of_the_limit > 1e-6 * best.present_cost:
            yield (
                f"Keeping the shortage limit costs {money.amount(decision.price_of_the_limit)} in all, "
                "over the cheapest course without one."
            )
        elif best.keeps_limit:
            yield "Keeping the shortage limit costs nothing: the cheapest course keeps it anyway."
        yield from self._on_the_short_months()
        yield from self._on_the_second_project()
        yield (
            "Present cost is all that an option adds over these years, in today's money. It counts only "
            "their share of any capital, and nothing for the positions that you have."
        )

    @property
    def _buildings(self) -> list[ExistingBuilding]:
        return [zone.existing for zone in self.study.parts.values() if zone.existing]

    def _why_none_is_built(self) -> str:
        ledgers = [building.ledger for building in self._buildings]
        if all(one.extending.build_time >= len(one.timeline.months) for one in ledgers):
            return "No extension could open within these years"
        if not any(one.most_lanes for one in ledgers):
            return "The hall has no room for an extension"
        return "No extension would pay"

    def _on_the_second_project(self) -> Iterator[str]:
        """Present cost leaves out the payments that fall after the plan, which can tip the scales."""
        *others, best = self._decision.options
        if best.name != EXTEND_TWICE or others[-1].name != EXTEND:
            return
        once, money = others[-1], self.study.money
        saved, more = once.present_cost - best.present_cost, best.capital - once.capital
        if saved < more:
            yield (
                f"Extending twice saves {money.amount(saved)} in these years, but takes "
                f"{money.amount(more)} more capital. In the long run, extending once may be better."
            )

    def _on_the_short_months(self) -> Iterator[str]:
        """The limit may be kept between the end of the build time and the day that the hall is full."""
        too_soon: list[int] = []
        too_full: list[int] = []
        for building in self._buildings:
            best, ledger = building.decision.recommended, building.ledger
            waiting = ledger.extending.build_time if ledger.most_lanes else 0
            lacks_room = ledger.lacks_room & (ledger.timeline.months > waiting)
            for month in best.short_months if best.keeps_limit is not None else ():
                (too_full if lacks_room[month - 1] else too_soon).append(month)
        if too_soon:
            span = self._span(too_soon)
            yield f"Nothing can be built in time, so the limit is broken {span}. Lease meanwhile."
        if too_full:
            span = self._span(too_full)
            yield f"The hall has room for no more, so the limit is broken {span}. Lease the rest."

    def _span(self, months: list[int]) -> str:
        first, last = self._decision.date(min(months)), self._decision.date(max(months))
        return f"in {first}" if first == last else f"from {first} to {last}"

    def tables(self) -> list[ResultTable]:
        return [self._decision.table(self.study.money)]

    def warnings(self) -> Iterator[str]:
        decision, study = self._decision, self.study
        if study.is_one_of_several:
            return
        behind = YearMonth.next().since(decision.start)
        if behind > 2:
            advice = study.settings.advice("start", YearMonth.next().iso)
            yield (
                f"The plan starts in {decision.start}, which is {counted(behind - 1, 'month')} ago. If the "
                f"stock is still at that level, {advice}. If not, give newer data."
            )
        if len({building.decision.years for building in self._buildings}) > 1:
            yield (
                "The zones plan for different years. Each one's run-out and cost are for its own "
                f"alone, and so may stop short of {decision.end}."
            )
        yield from self._on_the_vehicles()
        shared = [key for key in ("project_cost", "lease_minimum") if getattr(study.settings, key)]
        if shared and len(study.zones) > 1:
            names = listed(list(map(study.settings.name_of, shared)))
            yield f"Each zone is a project and a contract of its own, and bears all of {names}."

    def _on_the_vehicles(self) -> Iterator[str]:
        """A small extension may be served by those that are there, but a large one cannot be."""
        for name, zone in self.study.parts.items():
            cost = zone.design.storage.vehicle_cost
            decision = zone.existing and zone.existing.decision
            if cost and decision and decision.recommended.added > decision.existing:
                yield (
                    f"More positions are added{name and f' in {name}'} than stand, but no vehicle is "
                    f"in their cost. Each one would add {self.study.money.rate(cost)}."
                )

    def json(self) -> dict[str, Any]:
        return {"decision": self._decision.as_dict()}
