"""The cell function for the owner's question: when do we run out, and do we extend or lease?"""

import math

from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.setting_groups.planning import PLANNING
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results.table import Value
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.arrays import check_whole
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import ITEMS, read_model, read_swing, read_terms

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
) -> list[list[Value]]:
    """A table of the options when the existing positions run out: to lease, or to extend once or twice.

    The first row is the decision in a sentence, and the second the run-out month. The option in
    the last row is the recommended one. A cost or a time that is left out is 0.
    [Extend or lease](../decision.md) has the model.
    """
    # Late, so that the other cell functions start sooner.
    from storcap_xl.results.decision import DatedDecision
    from storcap_xl.solver.building.brief import Brief, yearly_needs
    from storcap_xl.solver.building.design import POSITIONS
    from storcap_xl.solver.building.prices import Prices
    from storcap_xl.solver.decision import Course, Extending
    from storcap_xl.solver.decision.ledger import Ledger
    from storcap_xl.solver.decision.options import decide
    from storcap_xl.solver.need.items import ItemNeed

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
    prices = Prices.of(read_terms(lambda1, lambda2, alpha0))
    need = ItemNeed(bounds.bounds(), read_model(model), read_swing(swing, prices.shortage))
    ledger = Ledger(Brief(yearly_needs(need, allowed), prices, allowed), POSITIONS, extending)
    decision = DatedDecision.of(decide(ledger), first)

    def row(course: Course) -> list[Value]:
        kept = {True: "yes", False: "no", None: "no limit"}[course.keeps_limit]
        note = "recommended" if course is decision.recommended else ""
        cells: list[Value] = [course.name, course.present_cost, course.capital, kept, note]
        for step in course.extensions:
            cells += [step.positions, decision.opens(step).iso, decision.decide_by(step).iso]
        return cells

    headers: list[Value] = [*_HEADERS, *_FOR_EACH_EXTENSION]
    headers += [f"Second: {header.lower()}" for header in _FOR_EACH_EXTENSION]
    run_out = decision.run_out.iso if decision.run_out else "none"
    rows: list[list[Value]] = [
        [decision.headline()],
        ["Run-out", run_out, decision.run_out_month or ""],
        headers,
        *map(row, decision.options),
    ]
    return [[*cells, *[""] * (len(headers) - len(cells))] for cells in rows]
