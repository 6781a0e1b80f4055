"""The coming months, each against the positions that stand in it."""

from collections.abc import Sequence

from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.building.assess import PricedMonth, assess
from storcap_xl.solver.decision import Course
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.need import Need


def month_plan(
    ledger: Ledger, course: Course, today: Need, plan_months: Sequence[int]
) -> list[PricedMonth]:
    """`plan_months` says where in the plan each month of `today` falls."""
    plan, has_its_own_growth = [], isinstance(ledger.brief.allowances, LongForecast)
    for index, month in enumerate(plan_months):
        growth = 1 if has_its_own_growth else ledger.timeline.growth_by(month)
        design = ledger.standing(round(ledger.existing) + course.added_by(month), month)
        (priced,) = assess(today.one_month(index, growth), design, ledger.brief.prices).months
        plan.append(priced)
    return plan
