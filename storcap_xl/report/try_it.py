"""The sheet Try it: other positions and costs, in plain formulas that need no add-in."""

from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from storcap_xl.report.package import Formula
from storcap_xl.report.page import Page, fill, font
from storcap_xl.results import palette
from storcap_xl.results.table import Format, ResultTable, money_format
from storcap_xl.results.wording import Money
from storcap_xl.study import Study
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.trial import Trial, trial_of

SHEET = "Try it"
_ADVICE = "Enter a number, 0 or more."


def write_try_it(book: Workbook, study: Study) -> None:
    page = Page(book, SHEET, (46, 16, 16, 19))
    page.title(
        "Try it: other positions, other costs",
        "Change the yellow cells, and the risk and the cost follow. They are plain formulas, which "
        "start on the answer's own figures and so check its cost.",
    )
    trials = {name: trial_of(zone) for name, zone in study.parts.items()}
    tops = {}
    for name, zone in study.parts.items():
        page.heading(_heading(name, zone, trials[name]))
        tops[name] = page.table(_figures(trials[name], study.money)).start
    page.gap()
    page.text(
        "The formulas read the stock's distribution, which stands below the printed page. Between two "
        "of its rows they draw a straight line.",
        9.5,
        color=palette.GREY,
    )
    page.print_down_to(page.row - 1)
    if len(trials) <= 3:
        page.fit_on_one_page()
    for name, trial in trials.items():
        page.heading(f"{name}: the stock's distribution" if name else "The stock's distribution")
        columns = {
            "Positions": Format.WHOLE,
            "Chance that stock does not fit": Format.RISK,
            "Mean overflow (pallets)": Format.HUNDREDTHS,
        }
        rows = page.table(ResultTable("", columns, trial.rows))
        _write_formulas(page.sheet, tops[name], rows, trial)


def _heading(name: str, zone: Zone, trial: Trial) -> str:
    when = f"in {zone.end_of_year(trial.year)}" if trial.year else "as the answer has it"
    return f"{name}: the stock {when}" if name else f"The stock {when}"


def _figures(trial: Trial, money: Money) -> ResultTable:
    unit, answer = money.unit, trial.answer
    owned = "run an added position" if trial.paid_for else "own a position"
    fixed = "Lease minimum, beyond what is used" if trial.paid_for else "Vehicles"
    rows = [
        ("Pallet positions", answer.positions),
        (f"To {owned} ({unit})", trial.own_cost),
        (f"To lease a position ({unit})", trial.lease_cost),
        ("Time short", answer.shortage_probability),
        ("Mean overflow (pallets)", answer.expected_overflow),
        (f"Cost ({unit})", trial.answer.cost),
    ]
    if trial.paid_for:
        rows.append(("Positions that you have, which cost nothing more", trial.paid_for))
    if trial.fixed_cost:
        rows.append((f"{fixed}: in the cost, and held as it is", trial.fixed_cost))
    columns = {
        "Figure": Format.TEXT,
        "Your try": Format.WHOLE,
        "The answer": Format.WHOLE,
        "Check": Format.TEXT,
    }
    return ResultTable("", columns, [[name, figure, figure, ""] for name, figure in rows], 5)


def _write_formulas(sheet: Any, top: int, rows: range, trial: Trial) -> None:
    """`top` is the first of the rows that `_figures` made, and `rows` those of the distribution."""
    positions, own, lease, risk, overflow, cost = (f"B{top + row}" for row in range(6))
    sizes, risks, overflows = (f"${c}${rows[0]}:${c}${rows[-1]}" for c in "ABC")
    below = f"MIN(MATCH({positions},{sizes},1),{len(rows) - 1})"
    low, high = f"INDEX({sizes},{below})", f"INDEX({sizes},{below}+1)"
    share = f"MIN(({positions}-{low})/({high}-{low}),1)"
    inputs = f"{positions}:{lease}"

    def if_filled_in(formula: str) -> str:
        return f'=IF(AND(COUNT({inputs})=3,MIN({inputs})>=0),{formula},"")'

    def between(column: str) -> str:
        return f"INDEX({column},{below})*(1-{share})+INDEX({column},{below}+1)*{share}"

    paid = f"MAX({positions}-B{top + 6},0)" if trial.paid_for else positions
    fixed = f"+B{top + 6 + bool(trial.paid_for)}" if trial.fixed_cost else ""
    # For a preview, which does not calculate: what the formulas give on the answer's positions.
    _, at_risk, at_overflow = next(row for row in trial.rows if row[0] == trial.answer.positions)
    at_cost = trial.own_cost * max(trial.answer.positions - trial.paid_for, 0)
    at_cost += trial.lease_cost * at_overflow + trial.fixed_cost
    results = {
        risk: (between(risks), at_risk),
        overflow: (between(overflows), at_overflow),
        cost: (f"{own}*{paid}+{lease}*{overflow}{fixed}", at_cost),
    }
    for address, (formula, value) in results.items():
        Formula(if_filled_in(formula), value).put(sheet[address])
        sheet[address].fill = fill(palette.FORMULA)
    _write_check(sheet, top, abs(at_cost - trial.answer.cost) <= 1e-6 * (1 + trial.answer.cost))
    _dress(sheet, top, trial)


def _write_check(sheet: Any, top: int, agrees: bool) -> None:
    inputs, cost = range(top, top + 3), top + 5
    unchanged = ",".join(f"B{row}=C{row}" for row in inputs)
    verdict = f'IF(ABS(B{cost}-C{cost})<=0.000001*(1+C{cost}),"agrees","DOES NOT AGREE")'
    formula = f'=IF(B{cost}="","Fill in all three",IF(AND({unchanged}),{verdict},"differs: your own try"))'
    Formula(formula, "agrees" if agrees else "DOES NOT AGREE").put(sheet[f"D{cost}"])


def _dress(sheet: Any, top: int, trial: Trial) -> None:
    formats = [
        Format.WHOLE,
        Format.HUNDREDTHS,
        Format.HUNDREDTHS,
        Format.RISK,
        Format.HUNDREDTHS,
        money_format([trial.answer.cost]),
    ]
    for row, style in enumerate(formats, top):
        for column in "BC":
            sheet[f"{column}{row}"].number_format = style.value
    for row in range(top, top + 3):
        cell = sheet[f"B{row}"]
        cell.fill, cell.font = fill(palette.INPUT), font(color=palette.NAVY)
        cell.alignment = Alignment("right")
    rule = DataValidation(
        "decimal", "0", operator="greaterThanOrEqual", showErrorMessage=True, error=_ADVICE
    )
    rule.add(f"B{top}:B{top + 2}")
    sheet.add_data_validation(rule)
