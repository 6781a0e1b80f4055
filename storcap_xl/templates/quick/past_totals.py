"""The History sheet: the positions that a pasted column of past totals would have needed."""

import math

from storcap_xl import limits
from storcap_xl.templates.quick.layout import (
    HUNDREDTHS,
    PERCENT,
    WHOLE,
    QuickBook,
    Step,
    guarded,
    percent,
    quoted,
)

SHEET = "History"
FIRST_ROW = 9  # of the totals, as the sheet numbers its rows
# Made up: a year with a peak in the autumn.
EXAMPLE = [
    round(1000 + 140 * math.cos((week - 42) * math.tau / 52) + 45 * math.sin(week * 2.3))
    for week in range(1, 53)
]


def _block(column: int, last_row: str) -> str:
    return f"INDEX(past_sheet,{FIRST_ROW},{column}):INDEX(past_sheet,{last_row},{column})"


_TO_THE_END = "ROWS(past_sheet)"
_LAST_ROW = f"{FIRST_ROW - 1}+past_rows"
_FURTHER_RIGHT = (
    f"INDEX(past_sheet,{FIRST_ROW},3):INDEX(past_sheet,{_TO_THE_END},COLUMNS(past_sheet))"
)
_IS_BAD = "IF(ISNUMBER(past_totals),--(past_totals<0),1-ISBLANK(past_totals)*ISBLANK(past_periods))"
_WHOLE_TOTALS = "ROUNDUP(ROUND(past_totals+0,9),0)"


def _last_of(column: int) -> str:
    """The last number and the last text, since MATCH finds the last value below what it seeks."""
    cells = _block(column, str(FIRST_ROW + limits.PERIODS))
    return f'IFERROR(MATCH(1E+307,{cells}),1),IFERROR(MATCH("zzzzzzzz",{cells}),1),COUNTA({cells})'


def _is_example(period: int) -> str:
    return f"INDEX(past_sheet,{FIRST_ROW + period - 1},2)={EXAMPLE[period - 1]}"


PASTED = _block(2, _TO_THE_END)
_FAULTS = {
    'cost_fault<>""': "cost_fault",
    f"COUNTA({_FURTHER_RIGHT})>0": quoted(
        "There are cells to the right of column B. Paste one column of totals, and add up items first."
    ),
    "past_count=0": quoted(f"Paste your past totals in column B, from row {FIRST_ROW}."),
    f"past_rows>{limits.PERIODS}": quoted(f"There are over {limits.PERIODS:,} periods. Use fewer."),
    "past_bad>0": f'"Cell B"&(past_bad+{FIRST_ROW - 1})&" is not a number of 0 or more. '
    'Correct it, or delete its row."',
    f"COUNTA({PASTED})>past_count": quoted(
        "Column B has a stray cell further down, below the totals. Clear it."
    ),
    "MAX(past_totals)=0": quoted("Every total is 0. Check the quantities."),
    f"AND({_is_example(len(EXAMPLE))},{_is_example(len(EXAMPLE) - 1)},NOT({_is_example(1)}))": quoted(
        f"Row {FIRST_ROW + len(EXAMPLE) - 1} is still the example's. Delete what is left of it."
    ),
}


def _first_fault() -> str:
    formula = '""'
    for condition, message in reversed(_FAULTS.items()):
        formula = f"IF({condition},{message},{formula})"
    return formula


_COUNTS = (
    Step(
        "past_rows",
        "Rows to read, down to the last one filled in",
        f"MAX({_last_of(1)},{_last_of(2)})",
    ),
    Step("past_count", "Totals", "COUNT(past_totals)"),
    Step(
        "past_bad",
        "The first that is no number of 0 or more, or 0",
        f"{{IFERROR(MATCH(1,{_IS_BAD},0),0)}}",
    ),
    Step("past_fault", "What blanks the answer", _first_fault()),
)
_SIZING = (
    Step(
        "past_allowed",
        "How many periods may be short, at the risk to aim at (best_risk, on Sizing)",
        "MIN(INT(best_risk*past_count+1E-9),past_count-1)",
    ),
    Step(
        "past_positions",
        "The next highest total, in whole pallets",
        "IF(best_risk=1,0,ROUNDUP(ROUND(LARGE(past_totals,past_allowed+1),9),0))",
        WHOLE,
    ),
    Step(
        "past_risk",
        "The share of periods that were above it",
        f"SUMPRODUCT(--({_WHOLE_TOTALS}>past_positions))/past_count",
        PERCENT,
    ),
    Step(
        "past_overflow",
        "Mean pallets leased",
        f"SUMPRODUCT(({_WHOLE_TOTALS}>past_positions)*({_WHOLE_TOTALS}-past_positions))/past_count",
        HUNDREDTHS,
    ),
    Step(
        "past_cost",
        "Cost a period",
        "given_own_cost*past_positions+given_lease_cost*past_overflow",
        HUNDREDTHS,
    ),
)
_IS_THE_PEAK = guarded(
    "AND(best_risk>0,best_risk<1,past_allowed=0)",
    quoted(". With so few totals, the limit allows none to be short, so the answer is their peak."),
)
_STATUS = (
    f'IF(past_fault<>"",past_fault,IF(AND({_is_example(1)},{_is_example(2)}),'
    f'"OK. These totals are a made-up example.","OK"&{_IS_THE_PEAK}))'
)
_HEADLINE = (
    '"Own "&FIXED(past_positions,0)&" pallet positions: over these "&FIXED(past_count,0)&" periods the '
    f'warehouse would have been short "&{percent("past_risk")}&" of the time, at a cost of "'
    '&FIXED(past_cost,IF(past_cost<1000,2,0))&" a period."'
)
_SOUND = 'past_fault=""'


def write(book: QuickBook) -> None:
    note = "Uses the costs and the shortage probability on Answer. It needs no swing: the past has its own."
    sheet = book.titled(SHEET, (), "From past totals", note)
    sheet.set_column(0, 1, 20, book.style("input"))
    sheet.set_column(2, 2, 62)
    for row in range(FIRST_ROW - 1):
        sheet.set_row(row, {0: 28, 3: 32, 4: 40}.get(row, 15), book.style("plain"))
    book.verdict(sheet, 3, range(3), _STATUS, "past_status")
    headline = book.style("headline", text_wrap=True)
    book.across(sheet, 4, range(3), guarded(_SOUND, _HEADLINE), headline)
    looks_back = (
        "This only looks back. The add-in also looks ahead, with the trend and the seasons."
    )
    sheet.write(5, 0, looks_back, book.style("note"))
    headers = ("Period (optional)", "Pallets in stock")
    sheet.write_row(FIRST_ROW - 2, 0, headers, book.style("header", align="right"))
    sheet.write_column(FIRST_ROW - 1, 1, EXAMPLE)
    sheet.freeze_panes(FIRST_ROW - 1, 0)
    book.name_all_cells("past_sheet", SHEET)


def write_workings(book: QuickBook) -> None:
    note = "A period is short if its total, rounded up to whole pallets, is above the positions."
    sheet = book.titled("History workings", (17, 17, 80), "Past totals", note)
    book.workbook.define_name("past_periods", f"={_block(1, _LAST_ROW)}")
    book.workbook.define_name("past_totals", f"={_block(2, _LAST_ROW)}")
    row = book.steps(sheet, 3, _COUNTS)
    book.steps(sheet, row, _SIZING, _SOUND)
