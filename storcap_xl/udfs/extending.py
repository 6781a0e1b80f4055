"""The cell function for the owner's question: when do we run out, and do we extend or lease?"""

import math
from typing import TYPE_CHECKING

from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.setting_groups.planning import PLANNING
from storcap_xl.inputs.setting_kinds import extensions_of, month_of
from storcap_xl.inputs.setting_values import setting_value
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results.table import Value
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.arrays import check_whole
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import ITEMS, read_model, read_terms

if TYPE_CHECKING:
    from storcap_xl.results.decision import Decision

_HELP = {
    **{key: setting.help for key, setting in SETTINGS.items() if setting.group == PLANNING},
    "lambda1": "The cost of owning one added position for a year.",
    "lambda2": "The cost of leasing one overflow position for a year.",
    "existing": "The pallet positions that you have.",
    "growth": "The growth of stock a year: 0.05 is 5%. Left out, none.",
    "years": "How far ahead to plan. Left out, 5.",
    "start": "The plan's first month: a date, or text such as 2027-01. Left out, next month.",
}
_HEADERS = ("Option", "Present cost", "Capital", "Keeps the limit", "Note")
_FOR_EACH_EXTENSION = ("Positions added", "Opens", "Decide by")
_EXAMPLE = (ITEMS, 20, 180, 0.05, 130, 0.06, 10, 400, 2000, 12, 0.08, 20, "2027-01")


@cell_function(*_EXAMPLE, required=5, table=True, help=_HELP)
def STORCAP_DECIDE(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    existing: Range,
    growth: Range,
    years: Range,
    build_cost: Range,
    project_cost: Range,
    build_time: Range,
    interest: Range,
    life: Range,
    start: Range,
    lease_minimum: Range,
    occupancy: Range,
    swing: Range,
    model: Range,
    extend: Range,
) -> list[list[Value]]:
    """A table of the options for positions that exist: when to order more, or whether to lease instead.

    The first row is the decision in words. The second has the run-out month, the 12-month peak, the
    trigger at which to order, the earliest month in which space could run out, and the chance of
    that within the plan. The option in the last row is the recommended one. A cost or a time that
    is left out is 0. [Extend or lease](../decision.md) explains the terms.
    """
    # Late, so that the other cell functions start sooner.
    from storcap_xl.inputs.proposal import proposed_extensions
    from storcap_xl.results.decision import Decision
    from storcap_xl.solver.building.design import POSITIONS
    from storcap_xl.solver.building.yearly import item_brief
    from storcap_xl.solver.decision import Extending
    from storcap_xl.solver.decision.options import Options
    from storcap_xl.solver.decision.pricing import Pricing
    from storcap_xl.solver.decision.trigger import watch

    horizon = 5 if years.blank else years.whole()
    check_whole(horizon, "years", 1, int(SETTINGS["years"].most))
    allowed = Allowances(growth.number(0), horizon, "stock", occupancy.number(1), existing.number())
    extending = Extending(
        build_cost=build_cost.number(0),
        project_cost=project_cost.number(0),
        build_time=math.ceil(build_time.number(0)),
        lease_minimum=lease_minimum.number(0),
        interest=interest.number(0),
        life=life.optional_number(),
    )
    first = YearMonth.next() if start.blank else month_of(start.cell(), start.name)
    terms = read_terms(lambda1, lambda2, alpha0)
    brief = item_brief(bounds.bounds(), terms, allowed, read_model(model), swing.optional_number())
    pricing = Pricing(brief, POSITIONS, extending)
    texts = () if extend.blank else setting_value(SETTINGS["extend"], extend.cell(), extend.name)
    own = proposed_extensions(extensions_of(texts, extend.name), first, pricing, name_of=str)
    options = Options(pricing, own)
    return _grid(Decision.of(options, watch(options), first, not build_cost.blank))


def _grid(decision: "Decision") -> list[list[Value]]:
    from storcap_xl.results.decision_tables import capital_of
    from storcap_xl.results.decision_words import headline

    def date(month: int | None) -> str:
        return decision.date(month).iso if month else "none"

    watched: list[Value] = [
        *("Run-out", date(decision.run_out_month), decision.run_out_month or ""),
        *("12-month peak", decision.peak),
        *("Trigger", "none" if decision.trigger is None else decision.trigger),
        *("Earliest run-out", date(decision.earliest_month)),
        *("Chance", decision.chance),
    ]
    headers: list[Value] = [*_HEADERS, *_FOR_EACH_EXTENSION]
    most = max(len(option.extensions) for option in decision.options)
    for which in ["Second", *["Next"] * (most - 2)]:
        headers += [f"{which}: {header.lower()}" for header in _FOR_EACH_EXTENSION]
    rows: list[list[Value]] = [[headline(decision)], watched, headers]
    for option in sorted(decision.options, key=lambda one: one is decision.recommended):
        kept = {True: "yes", False: "no", None: "no limit"}[option.keeps_limit]
        note = "recommended" if option is decision.recommended else ""
        rows.append([option.name, option.present_cost, capital_of(decision, option), kept, note])
        for step in option.extensions:
            rows[-1] += [step.positions, date(step.month), decision.date(step.order_month).iso]
    return [[*cells, *[""] * (len(headers) - len(cells))] for cells in rows]
