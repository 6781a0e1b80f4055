"""The plan again at slower and faster growth, as one table."""

from collections.abc import Sequence

from storcap_xl.results.decision import Decision
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import Money, percent
from storcap_xl.study.existing import ExistingBuilding


def growth_table(
    decision: Decision, zones: Sequence[ExistingBuilding], money: Money
) -> ResultTable:
    """A row has each zone's options at its slowest, its middle or its fastest rate."""
    rates = list(zip(*(zone.under_other_growth for zone in zones), strict=False))
    rows = list(zip(*(zone.under_other_growth.values() for zone in zones), strict=False))
    short = [[month for zone in row for month in zone.lease.short_months] for row in rows]
    steps = [[step for zone in row for step in zone.recommended.course.extensions] for row in rows]
    orders = [min((step.order_month for step in row), default=None) for row in steps]
    costs = [sum(zone.recommended.present_cost for zone in row) for row in rows]
    columns: list[Column] = [
        ("Growth a year", Format.TEXT, [_name_of(row, zones) for row in rates]),
        ("Runs out", Format.TEXT, [decision.in_short(min(row, default=None)) for row in short]),
        ("Positions to add", Format.WHOLE, [sum(step.positions for step in row) for row in steps]),
        ("Order by", Format.TEXT, [decision.date(one).short if one else "" for one in orders]),
        (money.header("Present cost"), money_format(costs), costs),
    ]
    taken = [row[0] is zones[0].options for row in rows].index(True)
    return ResultTable.of("What if it grows otherwise?", *columns, highlight=taken)


def _name_of(rates: tuple[float, ...], zones: Sequence[ExistingBuilding]) -> str:
    name = percent(rates[0]) if rates[0] else "None"
    if len(set(rates)) > 1:
        name = f"{percent(min(rates))} to {percent(max(rates))}"
    if list(rates) == [zone.decision.growth for zone in zones]:
        return f"{name}, as planned"
    if any(rates) and list(rates) == [zone.prospects.own_rise for zone in zones]:
        return f"{name}, as in the history"
    return name
