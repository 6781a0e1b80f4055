"""The tables of `Study.sensitivity_tables`, which programs rely on. No section shows them."""

from storcap_xl import limits
from storcap_xl.results.table import Format, ResultTable, money_format
from storcap_xl.solver.problem import NO_LIMIT
from storcap_xl.study.answer import Answer
from storcap_xl.study.items import ItemZone
from storcap_xl.study.one_zone import Zone


def what_if_tables(zone: Zone) -> list[ResultTable]:
    """The answer as the lease cost, the shortage limit or the common swing changes."""
    terms = zone.terms
    times = [1, 2, 5, 10, 20, 50, 100, 1000, *([] if terms.has_limit else [1.25, 1.5, 3])]
    costs = {min(terms.own_cost * factor, limits.LARGEST_NUMBER) for factor in times}
    by_cost = {cost: zone.sized(lease_cost=cost) for cost in {*costs, terms.lease_cost}}
    risks = {0.001, 0.01, 0.02, 0.05, 0.1, 0.2, terms.shortage}
    by_limit = {risk: zone.sized(shortage=risk) for risk in risks}
    tables = [
        _table("Lease cost", money_format([terms.own_cost * 100]), by_cost, terms.lease_cost),
        _table("Shortage limit", Format.RISK, by_limit, terms.shortage),
    ]
    if isinstance(zone, ItemZone) and terms.shortage > 0:
        by_swing = {swing: zone.sized(swing) for swing in {0, 0.05, 0.1, 0.15, zone.swing}}
        tables.append(_table("Common swing", Format.RISK, by_swing, zone.swing))
    return tables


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
