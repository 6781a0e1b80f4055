"""What would change the answer: in two sentences on the first page, and in tables behind it."""

from collections.abc import Iterator
from statistics import fmean

from storcap_xl import limits
from storcap_xl.results.chart import Chart, bar_chart
from storcap_xl.results.table import Format, ResultTable, money_format
from storcap_xl.results.wording import percent, positions
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.problem import NO_LIMIT
from storcap_xl.study import ItemStudy, Study
from storcap_xl.study.answer import Answer
from storcap_xl.study.sections import Depth, Section


def _change(study: Study, **changes: float) -> str:
    more = study.zone.sized(None, **changes).positions - study.zone.sized().positions
    return f"{positions(abs(more))} {'more' if more > 0 else 'fewer'}" if more else "no change"


class WhatWouldChange(Section):
    study: Study
    title, depth, order = "What would change the answer", Depth.FIRST_PAGE, 20

    def sentences(self) -> Iterator[str]:
        study, terms = self.study, self.study.terms
        if not terms.has_limit:
            more, less = (_change(study, lease_cost=terms.lease_cost * f) for f in (1.25, 0.75))
            yield f"In positions, leasing at a quarter more would mean {more}, and at a quarter less {less}."
            return
        tight, loose = (0.01, 0.1) if terms.shortage not in (0.01, 0.1) else (0.001, 0.05)
        yield (
            f"In positions, a shortage limit of {percent(tight)} would mean {_change(study, shortage=tight)},"
            f" and one of {percent(loose)} would mean {_change(study, shortage=loose)}."
        )
        yield from self._on_the_costs()

    def _on_the_costs(self) -> Iterator[str]:
        zone, limit = self.study.zone, self.study.terms.shortage
        if zone.systems:
            yield "The Systems page says how far the floor cost must move before another system wins."
            return
        if not limit:
            return
        # A position more pays once the chance of using it, over the years, covers its cost.
        risks = [zone.brief.assess(zone.design_for(zone.brief), y) for y in zone.brief.years]
        busiest = risks[zone.allowances.busiest_year].shortage_probability
        in_a_usual_year = fmean(r.shortage_probability for r in risks) / busiest if busiest else 1
        turning = zone.usable_terms.own_cost / (limit * in_a_usual_year)
        if zone.terms.lease_cost > turning:
            yield "The costs set the answer: the dearer leasing is, the more there is to own."
        else:
            cost = self.study.money.rate(turning)
            yield f"The lease cost makes no difference until a position costs over {cost} to lease."


class Sensitivity(Section):
    study: Study
    title, sheet, depth, order = "Sensitivity", "Sensitivity", Depth.DETAIL, 70

    def sentences(self) -> Iterator[str]:
        if self.study.zone.design.storage is not POSITIONS:
            yield "These are for the same equipment under random storage, before any classes and whole bays."
        else:
            yield "Each row is the answer again, with one figure changed."

    def tables(self) -> list[ResultTable]:
        study, terms = self.study, self.study.terms
        times = [1, 2, 5, 10, 20, 50, 100, 1000, *([] if terms.has_limit else [1.25, 1.5, 3])]
        costs = {min(terms.own_cost * factor, limits.LARGEST_NUMBER) for factor in times}
        by_cost = {cost: study.zone.sized(lease_cost=cost) for cost in {*costs, terms.lease_cost}}
        money = money_format([terms.own_cost * 100])
        tables = [_table("Lease cost", money, by_cost, terms.lease_cost), self._by_limit()]
        if isinstance(study, ItemStudy) and terms.shortage > 0:
            swings = {0, 0.05, 0.1, 0.15, study.zone.swing}
            by_swing = {swing: study.zone.sized(swing) for swing in swings}
            tables.append(_table("Common swing", Format.RISK, by_swing, study.zone.swing))
        return tables

    def _by_limit(self) -> ResultTable:
        own = self.study.terms.shortage
        risks = {0.001, 0.01, 0.02, 0.05, 0.1, 0.2, own}
        answers = {risk: self.study.zone.sized(shortage=risk) for risk in risks}
        return _table("Shortage limit", Format.RISK, answers, own)

    def charts(self) -> list[Chart]:
        title = "Capacity by shortage limit"
        return [bar_chart(self._by_limit(), "Shortage limit", "Capacity", title)]


def _table(name: str, style: Format, by_value: dict[float, Answer], own: float) -> ResultTable:
    values = sorted(by_value)
    answers = [by_value[value] for value in values]
    return ResultTable.of(
        f"If the {name.lower()} changes",
        (name, style, ["none" if value is NO_LIMIT else value for value in values]),
        ("Capacity", Format.WHOLE, [at.positions for at in answers]),
        ("Shortage probability", Format.RISK, [at.shortage_probability for at in answers]),
        ("Total cost", money_format(at.cost for at in answers), [at.cost for at in answers]),
        ("Note", Format.TEXT, ["this study" if value == own else "" for value in values]),
        highlight=values.index(own),
    )
