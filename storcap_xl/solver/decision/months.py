"""The coming months, each against the positions that stand in it."""

from collections.abc import Sequence

from storcap_xl.solver.arrays import round_down
from storcap_xl.solver.building.assess import Assessment, PricedMonth, assess
from storcap_xl.solver.building.design import POSITIONS, Design
from storcap_xl.solver.decision import Course
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.need import Need


def standing_in(ledger: Ledger, course: Course, month: int) -> Design:
    """As single positions that hold what the existing and the added ones do. Month 0 is today."""
    row = min(max(month, 1), len(ledger.worth)) - 1
    added = ledger.lanes_by_month(course.extensions) * (month >= 1)
    room = float(ledger.room(added)[row, 0])
    positions = round(ledger.existing) + course.added_by(month)
    need = ledger.brief.need_in(0)
    if isinstance(need, Need) and need.counts_whole_pallets:
        room = round_down(room)
    # The product of the two must not fall a hair short of a whole pallet.
    return Design(POSITIONS, positions, room * (1 + 1e-14) / positions if positions else 1)


def in_year(ledger: Ledger, course: Course, year: int) -> Assessment:
    """At that year's end. Its risk and its leasing hold; its owned cost is not the course's."""
    return ledger.brief.assess(standing_in(ledger, course, 12 * year), year)


def month_plan(
    ledger: Ledger, course: Course, today: Need, plan_months: Sequence[int]
) -> list[PricedMonth]:
    """`plan_months` says where in the plan each month of `today` falls."""
    plan = []
    for index, month in enumerate(plan_months):
        growth = ledger.timeline.growth_by(month)
        design = standing_in(ledger, course, month)
        (priced,) = assess(today.one_month(index, growth), design, ledger.brief.prices).months
        plan.append(priced)
    return plan
