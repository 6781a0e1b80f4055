"""The Paper sheet: Lee's RAN and CN under his normal model, and the 85% rule.

CN is the Newton's method of solver/items/models/normal.py, with a row for each step.
"""

from xlsxwriter.utility import xl_range_abs

from storcap_xl.solver.items.policies import RULE_OF_THUMB
from storcap_xl.templates.quick.layout import (
    GAP,
    HUNDREDTHS,
    PERCENT,
    Column,
    QuickBook,
    Step,
    guarded,
)

MOST_CLASSES = 10
_STEPS = 20
_LARGEST_Z = 36
_READY = "sound_rows"

_RANDOM = (
    Step(
        "paper_mean",
        "The mean stock, where part pallets share positions",
        "(SUM(lows)+SUM(highs))/2",
    ),
    Step("paper_spread", "Its standard deviation", "SQRT(SUM(variances))"),
    Step(
        "paper_ran",
        "RAN. A bell curve has no capacity that is never short",
        'IF(best_risk=0,"",IF(best_risk=1,0,MAX(0,paper_mean-paper_spread*NORM.S.INV(best_risk))))',
        HUNDREDTHS,
    ),
    Step(
        "rule_of_thumb",
        "85% of the items' highest stocks",
        f"{RULE_OF_THUMB}*SUM(highs)",
        HUNDREDTHS,
    ),
    *(
        Step(
            f"{name}_risk",
            f"How often {label} is short",
            f'IF({name}="","",IF(paper_spread>0,NORM.S.DIST((paper_mean-{name})/paper_spread,TRUE),'
            f"IF({name}<paper_mean,1,0)))",
            PERCENT,
        )
        for name, label in (("paper_ran", "RAN"), ("rule_of_thumb", "that"))
    ),
)
_CAN_CLASS = (
    Step(
        "no_classes",
        "Why CN has no figure",
        'IF(class_fault<>"",class_fault,'
        'IF(best_risk=0,"The paper\'s model has no capacity that is never short.",'
        f'IF(MAX(class_numbers)>{MOST_CLASSES},"The Class column has over {MOST_CLASSES} classes.","")))',
    ),
)
_CLASSED = "has_classes"
_LIMITS = (
    Step(
        "class_limit",
        "The most risk that one class is allowed",
        "IF(ISNUMBER(given_class_shortage),MIN(risk_limit,given_class_shortage),risk_limit)",
    ),
    Step("class_cap", "The most that it takes, given the costs", "MIN(best_risk,class_limit)"),
    Step(
        "limit_binds",
        "At that risk each, the classes together would break the limit",
        'AND(risk_limit<1,1-(1-class_cap)^COUNTIF(class_spread,">0")>risk_limit*(1+1E-10))',
    ),
)
_NEWTON_TERMS = (
    Step("cost_ratio", "Lease cost over own cost", "given_lease_cost/given_own_cost"),
    Step(
        "budget", "The limit as a hazard, in which the risks of classes add up", "-LN(1-risk_limit)"
    ),
    Step("least_z", "The lowest z that a class is allowed", "-NORM.S.INV(class_limit)"),
)
_CLASSES = (
    Column("n", "Class"),
    Column(
        "mean",
        "Mean stock",
        "(SUMIF(class_numbers,{n},lows)+SUMIF(class_numbers,{n},highs))/2",
        number=HUNDREDTHS,
    ),
    Column(
        "spread",
        "Standard deviation",
        "SQRT(SUMIF(class_numbers,{n},variances))",
        name="class_spread",
        number=HUNDREDTHS,
    ),
    GAP,
    Column(
        "weight",
        "Its share of their sum",
        "IF({spread}>0,{spread}/SUM(class_spread),0)",
        name="class_weight",
    ),
    Column(
        "guess",
        "A first guess at its share of the risk",
        "IF(AND(limit_binds,{weight}>0),{weight}/(0.5-NORM.S.INV({weight}*risk_limit)),0)",
        name="class_guess",
    ),
    GAP,
    Column(
        "z",
        "z: standard deviations above the mean",
        "IF(OR({weight}=0,class_cap=1),0,IF(limit_binds,INDEX(last_z,1,{n}),"
        "-NORM.S.INV(class_cap)))",
    ),
    Column(
        "capacity",
        "Positions",
        "IF(class_cap=1,0,MAX(0,{mean}+{z}*{spread}))",
        name="class_positions",
        number=HUNDREDTHS,
    ),
    Column(
        "fits",
        "Chance that it fits",
        "IF({spread}>0,NORM.S.DIST(({capacity}-{mean})/{spread},TRUE),IF({capacity}<{mean},0,1))",
        name="class_fits",
        number=PERCENT,
    ),
)
_RESULT = (
    Step(
        "settled",
        "Newton's method was not needed, or its last step changed nothing",
        f"IF(limit_binds,INDEX(z_moved,{_STEPS})+ABS(INDEX(price_change,{_STEPS}))<1E-6,TRUE)",
    ),
    Step("paper_cn", "CN", guarded("settled", "SUM(class_positions)"), HUNDREDTHS),
    Step(
        "paper_cn_risk",
        "How often any class is short",
        guarded("settled", "1-PRODUCT(class_fits)"),
        PERCENT,
    ),
)


def _for_each_class(key: str, header: str, formula: str, first: str = "") -> list[Column]:
    """In the formulas, # is the class's number. A class whose stock does not vary takes no part."""
    idle = _LARGEST_Z if key == "z" else 0

    def of_class(text: str, number: int) -> str:
        return f"IF(INDEX(class_weight,#)>0,{text},{idle})".replace("#", str(number))

    return [
        Column(
            f"{key}{n}", f"{header}, class {n}", of_class(formula, n), first and of_class(first, n)
        )
        for n in range(1, MOST_CLASSES + 1)
    ]


def _all(key: str, row: str = "") -> str:
    """The cells of every class in this row, or with "_before" in the row above."""
    return f"{{{key}1{row}}}:{{{key}{MOST_CLASSES}{row}}}"


def _newton_columns() -> list[Column]:
    priced = "{mills#}*{price}/INDEX(class_weight,#)"
    first_risks = "+".join(
        f"INDEX(class_weight,{n})*NORM.S.DIST(-{{z{n}}},TRUE)" for n in range(1, MOST_CLASSES + 1)
    )
    miss = f"{{spent}}*LN({{spent}}/budget)-SUMPRODUCT({_all('free')},{_all('step')})"
    return [
        Column("n", "Step"),
        *_for_each_class(
            "z",
            "z",
            f"MIN({_LARGEST_Z},MAX(least_z,"
            "{z#_before}+{step#_before}+{response#_before}*{change_before}))",
            first="-NORM.S.INV(MIN(INDEX(class_guess,#)*budget/SUM(class_guess),class_cap))",
        ),
        *_for_each_class("mills", "φ(z)/Φ(z)", "NORM.S.DIST({z#},FALSE)/NORM.S.DIST({z#},TRUE)"),
        Column(
            "price",
            "The price of risk",
            "{price_before}*EXP({change_before})",
            first=f"MAX(1-cost_ratio*({first_risks}),0.01)/SUM({_all('mills')})",
        ),
        *_for_each_class(
            "gain", "Gain from a position", f"cost_ratio*NORM.S.DIST(-{{z#}},TRUE)+{priced}"
        ),
        *_for_each_class(
            "slope",
            "How it falls",
            f"cost_ratio*NORM.S.DIST({{z#}},FALSE)+{priced}*({{z#}}+{{mills#}})",
        ),
        *_for_each_class("step", "Step in z", "{gain#}*LN({gain#})/{slope#}"),
        *_for_each_class("response", "Response to the price", f"{priced}/{{slope#}}"),
        *_for_each_class(
            "free", "φ/Φ, unless at its limit", "IF(AND({z#}<=least_z,{step#}<=0),0,{mills#})"
        ),
        Column("spent", "Hazard spent", f"-SUMPRODUCT(LN(NORM.S.DIST({_all('z')},TRUE)))"),
        Column(
            "leverage",
            "Its response to the price",
            f"SUMPRODUCT({_all('free')},{_all('response')})",
        ),
        Column(
            "change",
            "Change in the price's logarithm",
            f"IF({{leverage}}>0,MAX(-2,MIN(2,({miss})/{{leverage}})),1)",
            name="price_change",
        ),
        Column(
            "moved",
            "How far the z moved",
            f"SUMPRODUCT(ABS({_all('z')}-{_all('z', '_before')}))",
            first="1",
            name="z_moved",
        ),
    ]


def write(book: QuickBook) -> None:
    note = (
        "Moon-Kyu Lee (1999): stock follows a bell curve, part pallets share positions, and "
        "there is no common swing."
    )
    newton = _newton_columns()
    sheet = book.titled("Paper", [17] * len(newton), "The paper's figures", note)
    sheet.set_landscape()
    row = book.steps(sheet, book.heading(sheet, 3, "1. Random storage"), _RANDOM, _READY)
    row = book.steps(
        sheet, book.heading(sheet, row, "2. A zone for each class"), _CAN_CLASS, _READY
    )
    possible = Step(_CLASSED, "CN can be worked out", 'AND(sound_rows>0,no_classes="")')
    row = book.steps(sheet, row - 1, [possible])
    row = book.steps(sheet, row - 1, _LIMITS, _CLASSED)
    row = book.table(sheet, row, _CLASSES, MOST_CLASSES, _CLASSED)
    row = book.steps(sheet, row, _RESULT, _CLASSED)
    row = book.heading(
        sheet,
        row,
        "3. Sharing the limit among the classes, by Newton's method",
        "At the optimum a position gains each class just what it costs, and the whole budget is spent.",
    )
    needed = Step("sharing", "The limit has to be shared", f"IF({_CLASSED},limit_binds,FALSE)")
    row = book.steps(sheet, row, [needed])
    row = book.steps(sheet, row - 1, _NEWTON_TERMS, "sharing")
    book.table(sheet, row, newton, _STEPS, "sharing")
    last = row + _STEPS
    book.workbook.define_name("last_z", f"=Paper!{xl_range_abs(last, 1, last, MOST_CLASSES)}")
