"""The Answer sheet: the planner's figures, the answer, its chart, and the paper's beside it."""

from typing import Any

from storcap_xl.templates.quick import inputs
from storcap_xl.templates.quick.item_rows import EXAMPLE, MOST_ITEMS
from storcap_xl.templates.quick.layout import (
    GENERAL,
    HUNDREDTHS,
    PERCENT,
    WHOLE,
    QuickBook,
    guarded,
    percent,
    quoted,
)

_WIDTH = range(5)
_READY = "IF(sound_rows,exact_enough,FALSE)"
_FIGURES = (
    ("positions", "Positions to own", "capacity", WHOLE),
    ("risk", "How often they are short", "INDEX(case_risk,chosen_case)", PERCENT),
    ("overflow", "Mean pallets leased", "INDEX(case_overflow,chosen_case)", HUNDREDTHS),
    ("cost", "Cost a period, own and lease", "INDEX(case_cost,chosen_case)", HUNDREDTHS),
    ("mean_in_use", "Mean positions in use", "mean_stock", WHOLE),
    ("items_read", "Items that hold stock", "stocked_items", WHOLE),
)
_IS_EXAMPLE = f"INDEX(read_item,1)={quoted(str(EXAMPLE[0][0]))}"
_TOO_INEXACT = (
    '"These formulas could be off by "&FIXED(doubt,0)&" positions here, as a few items are far larger '
    'than the rest. Use the add-in or the storcap command, which are exact."'
)
_STATUS = (
    f'IFERROR(IF(item_fault<>"",item_fault,IF(ISERROR(cost),NA(),IF(exact_enough,"OK"&'
    f'IF({_IS_EXAMPLE},". These items are a made-up example.",IF(item_notes="","","."))&item_notes,'
    f"{_TOO_INEXACT}))),"
    '"A cell of the workings was changed or deleted. Undo that, or start from a new copy.")'
)
_HEADLINE = (
    '"Own "&IF(doubt>1,"about ","")&FIXED(positions,0)&" pallet positions: with random storage the '
    f'warehouse is then short "&{percent("risk")}&" of the time, at a cost of "'
    '&FIXED(cost,IF(cost<1000,2,0))&" a period."'
)
_CN_LABEL = (
    'IF(has_classes,MAX(class_numbers)&IF(MAX(class_numbers)=1," class"," classes"),"Classes")'
    '&" (CN)"'
)
_ADD_IN = (
    f"It takes more than {MOST_ITEMS:,} items, and is exact where one item dwarfs the rest.",
    "It reads your exports as they are: forecasts, movements and stock levels.",
    "It looks ahead, with growth and seasons, and says what to rent in which month.",
    "It keeps frozen and chilled goods apart, and sizes classes in whole pallets.",
    "It compares racks with block stacking, and writes a report for a manager.",
)


def write(book: QuickBook) -> Any:
    """Returns the sheet, for the chart."""
    note = (
        "Put your own items on Items, and fill in the yellow cells. For past totals, see History."
    )
    sheet = book.one_page(
        "Answer", (28, 14, 17, 17, 17, 2, 86), "How many pallet positions to own", note
    )
    book.verdict(sheet, 3, _WIDTH, _STATUS, "status")
    sheet.set_row(3, 54)
    book.across(
        sheet, 4, _WIDTH, guarded(_READY, _HEADLINE), book.style("headline", text_wrap=True)
    )
    sheet.set_row(4, 42)
    row = inputs.write(book, sheet, book.heading(sheet, 6, "Your figures"), inputs.FIGURES)
    row = book.heading(sheet, row + 1, "The answer, in whole pallets")
    for name, label, formula, number in _FIGURES:
        sheet.write(row, 0, label)
        style = book.style("formula", number, bold=name == "positions")
        book.formula(sheet, row, 1, guarded(_READY, formula), style)
        book.name_cell(name, sheet, row, 1)
        row += 1
    book.heading(sheet, row + 1, "For comparison: the paper's figures")
    _write_add_in(book, sheet, row + 1)
    row = _write_paper(book, sheet, row + 2)
    inputs.write(book, sheet, row, inputs.CLASS_FIGURES)
    return sheet


def _write_paper(book: QuickBook, sheet: Any, top: int) -> int:
    headers = (
        "Positions",
        "Short, by the paper's own model",
        "Short, in whole pallets with the swing",
        "Cost, in whole pallets with the swing",
    )
    sheet.write(top, 0, "Policy", book.style("header"))
    sheet.write_row(top, 1, headers, book.style("header", align="right"))
    sheet.set_row(top, 48)
    random_case = [guarded('paper_ran<>""', f"INDEX(case_{key},3)") for key in ("risk", "cost")]
    rows = (
        ('"Random (RAN)"', "paper_ran", "paper_ran_risk", *random_case),
        (_CN_LABEL, "paper_cn", "paper_cn_risk"),
        (
            '"85% rule (RAN1)"',
            "rule_of_thumb",
            "rule_of_thumb_risk",
            "INDEX(case_risk,4)",
            "INDEX(case_cost,4)",
        ),
    )
    numbers = (GENERAL, "#,##0.0", PERCENT, PERCENT, WHOLE)
    for row, formulas in enumerate(rows, top + 1):
        for column, (formula, number) in enumerate(zip(formulas, numbers, strict=False)):
            shown = guarded(_READY, formula) if column else formula
            book.formula(sheet, row, column, shown, book.style("plain", number))
    why = (
        'IF(no_classes<>"",no_classes,IF(settled,"The paper lets part pallets share a position and has '
        'no swing, so it can be far too low.","CN did not settle on these items. The add-in can size it."))'
    )
    book.formula(sheet, top + 4, 0, guarded(_READY, why), book.style("note"))
    book.name_cell("paper_note", sheet, top + 4, 0)
    return top + 6


def _write_add_in(book: QuickBook, sheet: Any, top: int) -> None:
    sheet.write(top, 6, "What the StorCap add-in would add", book.style("heading"))
    style = book.style("text", text_wrap=True, valign="top")
    sheet.merge_range(top + 1, 6, top + 5, 6, "\n".join(_ADD_IN), style)
