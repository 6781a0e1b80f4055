"""Results as tables. Cells, buttons, the terminal and the report all show these same ones."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum

from storcap_xl.frozen import frozen
from storcap_xl.results.wording import Money
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.building.tradeoff import Option, Tradeoff
from storcap_xl.solver.plan import Outcome, Plan

Value = float | int | str


class Format(StrEnum):
    """Spreadsheet number formats."""

    TEXT = "General"
    WHOLE = "#,##0"
    TENTHS = "#,##0.0"
    HUNDREDTHS = "#,##0.00"
    FINE = "#,##0.0000"
    RISK = "0.00%"
    DATE = "yyyy-mm-dd"
    MONTH = "mmm yyyy"
    CHANGE = "+#,##0;-#,##0;0"


Column = tuple[str, Format, Sequence[Value]]  # under its header


@frozen
class ResultTable:
    title: str
    columns: Mapping[str, Format]
    rows: Sequence[Sequence[Value]]
    highlight: int | None = None  # the row that the answer comes from

    @classmethod
    def of(cls, title: str, *columns: Column, highlight: int | None = None) -> "ResultTable":
        rows = [list(row) for row in zip(*(values for _, _, values in columns), strict=True)]
        return cls(title, {header: style for header, style, _ in columns}, rows, highlight)

    def column(self, header: str) -> list[Value]:
        index = list(self.columns).index(header)
        return [row[index] for row in self.rows]

    def in_money(self, money: Money) -> "ResultTable":
        """With the unit of its costs in the title."""
        unit = f"in {money.unit}" if money.currency else f"for a {money.period}"
        return replace(self, title=f"{self.title} (costs {unit})")

    def grid(self) -> list[list[Value]]:
        return [list(self.columns), *map(list, self.rows)]


def positions_format(capacities: Iterable[float]) -> Format:
    return Format.TENTHS if any(capacity % 1 for capacity in capacities) else Format.WHOLE


def money_format(costs: Iterable[float]) -> Format:
    return Format.WHOLE if max(costs, default=0) >= 1000 else Format.HUNDREDTHS


def _outcome_columns(outcomes: Sequence[Outcome], like: Sequence[Outcome] = ()) -> list[Column]:
    """The formats suit the outcomes in `like`, or else all of them."""
    capacity = positions_format(o.capacity for o in like or outcomes)
    money = money_format(o.cost for o in like or outcomes)
    return [
        ("Capacity", capacity, [o.capacity for o in outcomes]),
        ("Shortage probability", Format.RISK, [o.shortage_probability for o in outcomes]),
        ("Expected overflow", Format.HUNDREDTHS, [o.expected_overflow for o in outcomes]),
        ("Owned cost", money, [o.owned_cost for o in outcomes]),
        ("Leased cost", money, [o.leased_cost for o in outcomes]),
        ("Total cost", money, [o.cost for o in outcomes]),
    ]


def policy_table(plans: Mapping[str, Plan]) -> ResultTable:
    # The rule of thumb is seldom whole, and should not put decimals on the others.
    *sized, rule = plans.values()
    figures = _outcome_columns([*sized, rule], like=sized)
    return ResultTable.of("The policies side by side", ("Policy", Format.TEXT, [*plans]), *figures)


def class_table(plan: Plan, title: str = "Classes") -> ResultTable:
    labels = "Class", Format.TEXT, [one.label for one in plan.classes]
    items = "Items", Format.WHOLE, [one.items for one in plan.classes]
    return ResultTable.of(title, labels, items, *_outcome_columns(plan.classes))


def curve_table(curve: Sequence[Outcome]) -> ResultTable:
    return ResultTable.of("Cost and risk against capacity", *_outcome_columns(curve))


def steps_table(steps: Steps) -> ResultTable:
    names, totals = zip(*steps, strict=True)
    changes = [total - before for before, total in zip((0.0, *totals), totals, strict=False)]
    return ResultTable.of(
        "From mean stock to positions to build",
        ("Step", Format.TEXT, names),
        ("Adds", Format.TENTHS, [change if abs(change) >= 0.05 else 0 for change in changes]),
        ("Positions so far", Format.TENTHS, totals),
        highlight=len(steps) - 1,
    )


def year_table(projection: Projection) -> ResultTable:
    years, short = projection.years, projection.falls_short
    capacities = [y.capacity for y in years]
    columns: list[Column] = [
        ("Year", Format.WHOLE, [y.year for y in years]),
        ("Mean stock", Format.WHOLE, [y.mean_stock for y in years]),
        ("Capacity", positions_format(capacities), capacities),
        ("Positions to build", Format.WHOLE, [y.to_build for y in years]),
    ]
    if years[0].existing_risk is not None:
        leased = [y.existing_leased_cost or 0 for y in years]
        columns += [
            ("Existing: shortage probability", Format.RISK, [y.existing_risk or 0 for y in years]),
            ("Existing: leased cost", money_format(leased), leased),
            ("Note", Format.TEXT, ["falls short" if y is short else "" for y in years]),
        ]
    return ResultTable.of("Year by year, under random storage", *columns)


def tradeoff_table(tradeoff: Tradeoff, recommended: Option | None = None) -> ResultTable:
    """Without `recommended`, the choice is by time alone."""
    options, capacities = tradeoff.options, [o.plan.capacity for o in tradeoff.options]
    marks = {"recommended": recommended or tradeoff.recommended, "fastest": tradeoff.fastest}
    notes = [[word for word, marked in marks.items() if marked is o] for o in options]
    return ResultTable.of(
        "Classes by turnover, before whole bays",
        ("Classes", Format.TEXT, [o.classes or "FULL" for o in options]),
        ("Capacity", positions_format(capacities), capacities),
        ("Positions to build", Format.WHOLE, [round_up(o.positions) for o in options]),
        ("Space cost", Format.WHOLE, [o.space_cost for o in options]),
        ("Single command (s)", Format.HUNDREDTHS, [o.cycle.single for o in options]),
        ("Dual command (s)", Format.HUNDREDTHS, [o.cycle.dual for o in options]),
        ("Note", Format.TEXT, [", ".join(words) for words in notes]),
        highlight=["recommended" in words for words in notes].index(True),
    )
