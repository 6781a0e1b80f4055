"""A decision's options side by side, and what each one pays in each year."""

from collections.abc import Iterator

from storcap_xl.frozen import frozen
from storcap_xl.results.decision import CourseCosts, Decision
from storcap_xl.results.table import Column, Format, ResultTable, Value, money_format
from storcap_xl.results.wording import Money
from storcap_xl.solver.decision import CHEAPEST, EXTEND, EXTEND_TWICE, LEASE, YOURS, Extension

TITLES = {
    LEASE: "Lease the overflow",
    EXTEND: "Extend once",
    EXTEND_TWICE: "Extend twice",
    CHEAPEST: "Cheapest, with no limit",
    YOURS: "Your proposal",
}
NOT_GIVEN = "not given"
YEARS_ACROSS = 5  # that a page has room for
_PAYMENTS = ("capital", "running", "leasing")


def capital_of(decision: Decision, option: CourseCosts) -> Value:
    """An extension whose cost is missing is not free."""
    is_known = option.capital or decision.has_build_cost or not option.extensions
    return option.capital if is_known else NOT_GIVEN


@frozen
class _Row:
    name: str
    added: int
    whole: CourseCosts | None = None  # the option whose money the row shows
    step: Extension | None = None  # the extension whose dates it shows


def _rows_of(option: CourseCosts) -> list[_Row]:
    """The option as a whole. Under it stands each extension, if it has several or they have zones."""
    title, steps = TITLES[option.name], option.extensions
    if len(steps) == 1 and not steps[0].zone:
        return [_Row(title, option.added, option, steps[0])]
    rows = [_Row(title, option.added, option)]
    for place, step in enumerate(steps):
        name = f"in {step.zone}" if step.zone else "then" if place else "first"
        rows.append(_Row(f"· {name}", step.positions, step=step))
    return rows


def options_table(decision: Decision, money: Money) -> ResultTable:
    rows = [row for option in decision.options for row in _rows_of(option)]
    wholes, steps = [row.whole for row in rows], [row.step for row in rows]
    amounts = money_format(one.present_cost for one in decision.options)
    columns: list[Column] = [
        ("Option", Format.TEXT, [row.name for row in rows]),
        ("Positions added", Format.WHOLE, [row.added for row in rows]),
    ]
    if any(step and step.build_time for step in steps):
        dates = [decision.date(step.order_month).short if step else "" for step in steps]
        columns.append(("Order by", Format.TEXT, dates))
    if any(steps):
        opens = [decision.date(step.month).short if step else "" for step in steps]
        capital = [capital_of(decision, one) if one else "" for one in wholes]
        columns += [("Opens", Format.TEXT, opens), (money.header("Capital"), amounts, capital)]
    costs = [one.present_cost if one else "" for one in wholes]
    columns.append((money.header("Present cost"), amounts, costs))
    if decision.recommended.keeps_limit is not None:
        kept = [("yes" if one.keeps_limit else "no") if one else "" for one in wholes]
        columns.append(("Keeps the limit", Format.TEXT, kept))
    title = f"The options, {decision.start.short} to {decision.end.short}"
    return ResultTable.of(title, *columns, highlight=wholes.index(decision.recommended))


def _year_name(decision: Decision, year: int) -> str:
    last = decision.date(12 * year)
    return str(last.year) if last.month == 12 else f"To {last.short}"


def _paid(decision: Decision, option: CourseCosts) -> Iterator[tuple[str, list[Value]]]:
    """Each kind of payment that the option has, by year."""
    opening_years = {(step.month - 1) // 12 for step in option.extensions}
    for kind in _PAYMENTS if option.extensions else _PAYMENTS[-1:]:
        amounts: list[Value] = [getattr(year, kind) for year in option.by_year]
        if kind == "capital" and capital_of(decision, option) == NOT_GIVEN:
            amounts = [NOT_GIVEN if year in opening_years else 0 for year in range(len(amounts))]
        yield kind, amounts


def _together(amounts: list[Value]) -> Value:
    return NOT_GIVEN if NOT_GIVEN in amounts else sum(map(float, amounts))


def payments_table(decision: Decision, money: Money) -> ResultTable:
    """A column a year. Those that a page has no room for share the last."""
    headers = [_year_name(decision, year + 1) for year in range(min(decision.years, YEARS_ACROSS))]
    if decision.years > YEARS_ACROSS:
        headers.append("Later")
    rows: list[list[Value]] = []
    for option in decision.options:
        for kind, amounts in _paid(decision, option):
            cells = [*amounts[:YEARS_ACROSS], _together(amounts[YEARS_ACROSS:])]
            rows.append([f"{TITLES[option.name]}: {kind}", *cells[: len(headers)]])
    columns = {"Option": Format.TEXT} | dict.fromkeys(headers, _format_of(decision))
    return ResultTable(money.header("What do we pay, and when?"), columns, rows)


def every_year_table(decision: Decision, option: CourseCosts, money: Money) -> ResultTable:
    """A row a year, for a plan that is too long for `payments_table`."""
    years = [_year_name(decision, one.year) for one in option.by_year]
    paid = [(kind.capitalize(), _format_of(decision), by) for kind, by in _paid(decision, option)]
    return ResultTable.of(money.header(TITLES[option.name]), ("Year", Format.TEXT, years), *paid)


def _format_of(decision: Decision) -> Format:
    return money_format(one.present_cost for one in decision.options)
