"""The Sizing sheet: the common swing, the search for the capacity, and the cost curve."""

from dataclasses import replace
from typing import Any

from storcap_xl.results import palette
from storcap_xl.solver.arrays import RISK_SLACK
from storcap_xl.solver.items.swing import USUAL_SWING
from storcap_xl.templates.book import series_look
from storcap_xl.templates.quick.layout import (
    HUNDREDTHS,
    WHOLE,
    Column,
    QuickBook,
    Step,
    guarded,
)
from storcap_xl.templates.quick.total_stock import LEVELS, READY, WAVES

_HALVINGS = 44  # enough for every item at its limit, with a swing of 100%
_CURVE_POINTS, _TICKS = 21, 6
_MOST_DOUBT = 0.02  # of the answer

_TERMS = (
    Step(
        "risk_limit",
        "The shortage probability, or 1 with no limit",
        "IF(no_limit,1,given_shortage)",
    ),
    Step(
        "best_risk",
        "The risk to aim at. Above own cost / lease cost, owning is cheaper than leasing",
        "MIN(risk_limit,1/MAX(given_lease_cost/given_own_cost,1))",
    ),
)
_SWING = (
    Step(
        "used_swing",
        f"The swing. A blank is {USUAL_SWING:.0%}, or none for a warehouse that is never short",
        f'IF(given_swing="",IF(risk_limit=0,0,{USUAL_SWING}),given_swing)',
    ),
    Step("sigma", "The standard deviation of the swing's logarithm", "SQRT(LN(1+used_swing^2))"),
    Step(
        "swung_spread",
        "About the standard deviation of the stock, with the swing",
        "SQRT(spread^2+used_swing^2*(mean_stock^2+spread^2))",
    ),
)

# How many totals in the window lie above the capacity.
_ABOVE = Column("above", "Totals above it", "MAX(0,MIN(window,highest-{capacity}))")
_Z = "(log_levels-LN({capacity}))/sigma"
_RISK = Column(
    "risk",
    "Chance of being short",
    f"IF({{capacity}}=0,1,MAX(0,MIN(1,IF(sigma>0,SUMPRODUCT(chances*NORM.S.DIST({_Z}-sigma/2,TRUE)),"
    "({above}+SUMPRODUCT(height*(SIN(phase)-SIN(phase-frequencies*{above}))/half_sine))/window))))",
    number="0.0000%",
)
_OVERFLOW = Column(
    "overflow",
    "Mean pallets leased",
    "IF({capacity}=0,mean_stock,MAX(0,IF(sigma>0,"
    f"SUMPRODUCT(chances*levels*NORM.S.DIST({_Z}+sigma/2,TRUE))-{{capacity}}*{{risk}},"
    "MAX(0,highest-window-{capacity})+({above}*({above}+1)/2+SUMPRODUCT(height/half_sine*({above}*SIN(phase)"
    "-(COS(phase-frequencies*({above}+0.5))-COS(phase-frequencies/2))/2/half_sine)))/window)))",
    number="#,##0.0000",
)
_COST = Column(
    "cost", "Cost", "given_own_cost*{capacity}+given_lease_cost*{overflow}", number=HUNDREDTHS
)


def _while_searching(column: Column) -> Column:
    return replace(column, formula=guarded('{capacity}<>""', column.formula))


_WAS_SHORT = f"{{risk_before}}>best_risk*{RISK_SLACK!r}"
_SEARCH = (
    Column("n", "Step"),
    Column(
        "few",
        "Known to be too few",
        f'IF({{capacity_before}}="",{{few_before}},IF({_WAS_SHORT},{{capacity_before}},{{few_before}}))',
        first="IF(best_risk=0,most_stock-1,-1)",
        number=WHOLE,
    ),
    Column(
        "enough",
        "Known to be enough",
        f'IF({{capacity_before}}="",{{enough_before}},'
        f"IF({_WAS_SHORT},{{enough_before}},{{capacity_before}}))",
        first="IF(best_risk=0,most_stock,ROUNDUP(highest*EXP(6*sigma),0))",
        name="enough",
        number=WHOLE,
    ),
    Column("capacity", "Halfway", 'IF({enough}-{few}>1,INT(({few}+{enough})/2),"")', number=WHOLE),
    _while_searching(_ABOVE),
    _while_searching(_RISK),
)


def _priced(capacity: str, prefix: str, counter: str) -> tuple[Column, ...]:
    """A table of capacities with their risks and costs, whose names start with `prefix`."""
    return (
        Column("n", counter),
        Column("capacity", "Positions", capacity, name=f"{prefix}_capacity", number=WHOLE),
        _ABOVE,
        *(replace(column, name=f"{prefix}_{column.key}") for column in (_RISK, _OVERFLOW, _COST)),
    )


_CASES = _priced(
    "CHOOSE({n},MIN(enough),MAX(MIN(enough)-1,0),ROUNDUP(N(paper_ran),0),ROUNDUP(ROUND(rule_of_thumb,9),0))",
    "case",
    "Case",
)
_CHOICE = (
    Step(
        "chosen_case",
        "Case 2 if it keeps the limit and costs no more, which a swing can bring about",
        "IF(AND(sigma>0,INDEX(case_risk,2)<=risk_limit,INDEX(case_cost,2)<=INDEX(case_cost,1)),2,1)",
    ),
)
_DOUBT = (
    Step(
        "risk_slope",
        "The risk that the last position takes away",
        "MAX(INDEX(case_risk,2)-INDEX(case_risk,1),1E-15)",
        "0.0000%",
    ),
    Step(
        "wave_doubt",
        "Positions in doubt because finer waves are left out: judged by the last 32",
        f"MAX(INDEX(height,{WAVES - 31}):INDEX(height,{WAVES}))/risk_slope",
        HUNDREDTHS,
    ),
    Step(
        "grid_doubt",
        "Positions in doubt because the levels are far apart beside the swing",
        "IF(sigma=0,0,IF(sigma*MIN(enough)<level_gap,level_gap,"
        f"MAX(ABS(INDEX(chances,1)),ABS(INDEX(chances,{LEVELS})))"
        "*level_gap/(sigma*MIN(enough))/risk_slope/10))",
        HUNDREDTHS,
    ),
    Step(
        "doubt",
        "Both, up to two gaps. None if each total has a row, or if nothing or everything is owned",
        "IF(OR(level_gap=1,best_risk=0,best_risk=1),0,ROUNDUP(MIN(wave_doubt+grid_doubt,2*level_gap),0))",
    ),
    Step("capacity", "The positions of the chosen case", "INDEX(case_capacity,chosen_case)", WHOLE),
    Step(
        "exact_enough",
        f"With more doubt than {_MOST_DOUBT:.0%}, there is no answer",
        f"doubt<=MAX(1,{_MOST_DOUBT}*capacity)",
    ),
)
_CURVE_ENDS = (
    Step("curve_low", "The least to show", "MAX(0,MIN(capacity,mean_stock-0.5*swung_spread))"),
    Step(
        "rough_gap",
        "The gap between its points that would reach the most to show",
        f"MAX(1,(MAX(capacity,mean_stock+2*swung_spread)-curve_low)/{_CURVE_POINTS - 2})",
    ),
    Step("gap_unit", "What it is rounded to", "MAX(1,10^INT(LN(rough_gap)/LN(10))/2)"),
    Step("curve_gap", "As a round figure", "ROUNDUP(rough_gap/gap_unit,0)*gap_unit"),
    Step("curve_from", "Its first capacity", "INT(curve_low/curve_gap)*curve_gap"),
)
_CURVE = _priced("curve_from+({n}-1)*curve_gap", "curve", "Point")
# As Book.scatter wants them. With no answer, the points all lie on 0.
_ANSWERED = 'positions<>""'
_DRAWN = (
    Column("n", "As drawn"),
    Column("x", "Across", f"({{n}}-1)/{_CURVE_POINTS - 1}"),
    Column("y", "Cost a period", f"IF({_ANSWERED},INDEX(curve_cost,{{n}}),0)", number=WHOLE),
    Column(
        "answer_x",
        "Across",
        f"IF({_ANSWERED},(positions-curve_from)/curve_gap/{_CURVE_POINTS - 1},0)",
    ),
    Column("answer_y", "The answer", "N(cost)", number=WHOLE),
)
_TICK_POINT = f"1+({{n}}-1)*{(_CURVE_POINTS - 1) // (_TICKS - 1)}"
_UNDER_THE_CHART = (
    Column("n", "Under the chart"),
    Column("label", "Label", f'IF({_ANSWERED},FIXED(INDEX(curve_capacity,{_TICK_POINT}),0)," ")'),
    Column("x", "Across", f"({{n}}-1)/{_TICKS - 1}"),
    Column("y", "Up", "0"),
)


def write(book: QuickBook) -> Any:
    """Returns the chart of cost against capacity."""
    note = (
        "All items rise and fall together by a lognormal factor with a mean of 1: the common swing."
    )
    sheet = book.titled("Sizing", [17] * 7, "Sizing", note)
    row = book.steps(sheet, book.heading(sheet, 3, "1. The terms"), _TERMS, 'cost_fault=""')
    row = book.steps(sheet, row - 1, _SWING, READY)
    row = book.heading(
        sheet,
        row,
        "2. The fewest positions within the risk, by halving",
        "With a swing, the risk sums each level's chance times the chance that it is lifted too high.",
        "With none, it is the sum of the waves over the totals above the capacity.",
    )
    row = book.table(sheet, row, _SEARCH, _HALVINGS, READY)
    row = book.heading(
        sheet,
        row,
        "3. What they cost",
        "Case 1 is that number and case 2 one fewer. Cases 3 and 4 are the paper's RAN and the 85% rule.",
    )
    row = book.table(sheet, row, _CASES, 4, READY)
    row = book.steps(sheet, row, _CHOICE, READY)
    row = book.steps(sheet, book.heading(sheet, row, "4. How exact that is"), _DOUBT, READY)
    row = book.steps(sheet, book.heading(sheet, row, "5. The chart"), _CURVE_ENDS, READY)
    row = book.table(sheet, row, _CURVE, _CURVE_POINTS, READY)
    ticks = book.table(sheet, row, _DRAWN, _CURVE_POINTS)
    book.table(sheet, ticks, _UNDER_THE_CHART, _TICKS)
    return _chart(book, sheet.name, row, ticks)


def _chart(book: QuickBook, sheet: str, points: int, ticks: int) -> Any:
    """From the two tables whose headers are in those rows."""
    x, y, answer_x, answer_y = (
        [sheet, points + 1, column, points + _CURVE_POINTS, column] for column in range(1, 5)
    )
    series = [
        {"categories": x, "values": y, **series_look("line", palette.BLUE)},
        {"categories": answer_x, "values": answer_y, **series_look("mark", palette.ORANGE)},
    ]
    labels = [(sheet, ticks + 1 + tick, 1) for tick in range(_TICKS)]
    chart = book.scatter(series, labels, ("Pallet positions", "Cost a period"))
    font = {"size": 11, "color": f"#{palette.NAVY}"}
    chart.set_title({"name": "Cost against capacity. The dot is the answer", "name_font": font})
    chart.set_chartarea({"border": {"color": f"#{palette.RULE}"}})
    chart.set_size({"width": 680, "height": 280})
    return chart
