"""The Checks sheet: what blanks the answer, and what is only noted."""

from collections.abc import Mapping
from typing import Any

from storcap_xl.templates.quick import inputs
from storcap_xl.templates.quick.item_rows import (
    EXAMPLE,
    FIGURES,
    HEADERS,
    MOST_ITEMS,
    ROW_FAULTS,
    column_of,
)
from storcap_xl.templates.quick.layout import QuickBook, Step, guarded, quoted
from storcap_xl.templates.quick.paper_model import MOST_CLASSES

SMALLEST_RISK = 1e-6  # below it, the rounding in the sums of waves begins to tell
_LARGE_ITEM = 10_000
_CONDITIONS = (
    "froz",
    "freez",
    "chill",
    "refrig",
    "cold",
    "cool",
    "ambient",
    "haz",
    "flamm",
    "bond",
)


def _unless(is_number: str, holds: str, message: str) -> str:
    return f'IF(IF(ISNUMBER({is_number}),{holds},FALSE),"",{quoted(message)})'


def _is_empty(name: str) -> str:
    return f'IFERROR(TRIM({name})="",FALSE)'


def _is_risk(name: str) -> str:
    return f"AND({name}>={SMALLEST_RISK:f},{name}<=0.5)"


def _is_example(item: int) -> str:
    """Whether the example's item of that number, from 1, is still in its row."""
    return f"IFERROR(INDEX(read_item,{item})={quoted(str(EXAMPLE[item - 1][0]))},FALSE)"


def _row_of(match: str) -> str:
    return f"MATCH({match},0)+1"


def _unread(count: str) -> str:
    """How many cells of Items lie under no header of ours, by COUNT or COUNTA."""
    known = (f"IF({c},{count}(INDEX(items_sheet,0,{c})),0)" for c in map(column_of, HEADERS))
    return f"{count}(items_sheet)-({'+'.join(known)})"


_COST_FAULTS = {
    "The sheets": guarded(
        "NOT(AND(ISREF(items_sheet),ISREF(past_sheet)))",
        quoted("The sheet Items or the sheet History is missing. Give it that name again."),
    ),
    "The labels": guarded(
        inputs.LACKS_A_LABEL,
        quoted("A label beside a yellow cell of Answer was changed or moved. Put it back."),
    ),
    "The planner's own costs": guarded(
        f"OR({_is_empty('given_own_cost')},{_is_empty('given_lease_cost')})",
        quoted(
            "Type your Own cost and your Lease cost in the yellow cells of Answer. "
            "The example's costs hold only for the example."
        ),
    ),
    "Own cost": _unless(
        "given_own_cost", "given_own_cost>0", "Own cost, on Answer, must be a number above 0."
    ),
    "Lease cost": _unless(
        "given_lease_cost",
        f"AND(given_lease_cost>=0,given_lease_cost*{SMALLEST_RISK:f}<=N(given_own_cost))",
        "Lease cost, on Answer, must be a number from 0 to a million times the own cost.",
    ),
    "Shortage probability": guarded(
        "NOT(no_limit)",
        _unless(
            "given_shortage",
            f"OR(given_shortage=0,{_is_risk('given_shortage')})",
            "Shortage probability, on Answer, must be 0, from one in a million to 0.5, or the word "
            "none. It is the chance of being short: for 95% service, give 0.05.",
        ),
    ),
}
_COUNTS = (
    Step("no_limit", "Cost alone decides", 'IFERROR(TRIM(given_shortage)="none",FALSE)'),
    Step(
        "item_rows", "Rows to read on Items, down to the last one filled in", "MAX(filled_rows,1)"
    ),
    Step("has_sizes", "Some row has its units per pallet", 'SUMPRODUCT(--(read_units<>""))>0'),
    Step("stocked_items", "Items that hold stock", 'COUNTIF(highs,">0")'),
    Step("unread_cells", "Cells under other headers", _unread("COUNTA")),
    Step("unread_figures", "Figures among them", _unread("COUNT")),
    Step(
        "bad_item",
        "The first item with a fault, or 0",
        '{IF(SUM(row_faults)=0,0,MATCH(1,(row_faults<>"")*(row_faults<>0),0))}',
    ),
    Step("bad_kind", "Its fault, in the list below", "IF(bad_item,INDEX(row_faults,bad_item),0)"),
    Step(
        "bad_figure",
        "The first of its figures that is no number of 0 or more, or 0",
        "{IF(bad_kind=1,MATCH(1,IF(ISNUMBER(INDEX(read_figures,bad_item,0)),"
        '--(INDEX(read_figures,bad_item,0)<0),--(INDEX(read_figures,bad_item,0)<>"")),0),0)}',
    ),
)
_BEYOND = f"INDEX(items_sheet,{MOST_ITEMS + 2},1):INDEX(items_sheet,ROWS(items_sheet),COLUMNS(items_sheet))"
_HEADER_ROW = "INDEX(items_sheet,1,1):INDEX(items_sheet,1,200)"
_IS_UNKNOWN = "*".join(f"(COLUMN({_HEADER_ROW})<>{column_of(header)})" for header in HEADERS)
_NAMES_CONDITION = "+".join(f'COUNTIF(read_label,"{start}*")' for start in _CONDITIONS)
_ITEM_FAULTS = {
    "The costs and the limit": "cost_fault",
    "Common swing": guarded(
        f"NOT({_is_empty('given_swing')})",
        _unless(
            "given_swing",
            "AND(given_swing>=0,given_swing<=1)",
            "Common swing must be from 0 to 1. For 10%, give 0.1.",
        ),
    ),
    "Never short": guarded(
        "IFERROR(AND(given_shortage=0,N(given_swing)>0),FALSE)",
        quoted(
            "With a swing, no capacity is never short. Give a shortage probability above 0, "
            "or a swing of 0."
        ),
    ),
    "Headers": guarded(
        f"{column_of('Demand')}+{column_of('Max')}=0",
        quoted(f"Row 1 of Items must hold the headers, with Demand or Max: {', '.join(HEADERS)}."),
    ),
    "Too many rows": guarded(
        f"COUNTA({_BEYOND})>0",
        quoted(
            f"Items goes on below row {MOST_ITEMS + 1:,}, and this workbook takes {MOST_ITEMS:,} "
            "items. Delete the rest if it is not needed, or use the add-in or the storcap command."
        ),
    ),
    "A row of Items": guarded("bad_item", "INDEX(row_messages,bad_kind)"),
    "No stock": guarded(
        "stocked_items=0", quoted("No item holds any stock. Paste your items on Items, from row 2.")
    ),
    "Figures that are not read": "{"
    + guarded(
        "unread_figures>0",
        '"Items has figures under a header that is not read"&IFERROR(", such as "&'
        f'ADDRESS(1,MATCH(1,({_HEADER_ROW}<>"")*{_IS_UNKNOWN},0),4),"")&'
        f'". Delete such columns, or give them one of the headers {", ".join(HEADERS)}."',
    )
    + "}",
    "The example": guarded(
        f"AND({_is_example(len(EXAMPLE))},NOT({_is_example(1)}))",
        quoted(
            f"Row {len(EXAMPLE) + 1} of Items is still the example's. Delete what is left of it."
        ),
    ),
    "Repeated items": guarded(
        "SUM(repeats)>0",
        f'"Row "&({_row_of("1,repeats")})&" of Items repeats an item. Delete the row, or give it '
        'a name of its own if it is other stock."',
    ),
    "Rows with no name": "{"
    + guarded(
        "AND(COUNT(repeats)>0,COUNT(repeats)<COUNT(highs))",
        '"Row "&('
        + _row_of('1,ISNUMBER(highs)*(read_item="")')
        + ')&" of Items has no name. Give it one, or delete the row if it is a total."',
    )
    + "}",
    "Storage conditions": guarded(
        f"{_NAMES_CONDITION}>0",
        quoted(
            "The Class column names storage conditions. Size each on its own, with that column "
            "cleared. If all goods may share all positions, just clear it."
        ),
    ),
    "Units or pallets": guarded(
        f"AND(MAX(highs)>{_LARGE_ITEM},NOT(has_sizes))",
        f'"Row "&({_row_of("MAX(highs),highs")})&" of Items takes "&FIXED(MAX(highs),0)&" pallets. '
        "Are those units? Min and Max must be in pallets, and a demand needs its Units per pallet. "
        'If they are pallets, put 1 in that column."',
    ),
}
_CLASS_COUNTS = (
    Step(
        "sound_rows",
        "Rows to work on: none while there is a fault",
        'IF(item_fault="",item_rows,0)',
    ),
    Step("labelled_items", "Items with stock and a class", 'SUMPRODUCT(--(stocked_labels<>""))'),
    Step(
        "by_label",
        "CN goes by the Class column",
        f"AND({_is_empty('given_classes')},labelled_items>0)",
    ),
    Step(
        "class_count",
        "Otherwise, its classes",
        f"IF({_is_empty('given_classes')},MIN(3,stocked_items),given_classes)",
    ),
    Step(
        "class_size", "The items in its smallest class", "IFERROR(INT(stocked_items/class_count),0)"
    ),
)
_CLASS_FAULTS = {
    "Classes": _unless(
        "class_count",
        f"AND(class_count=INT(class_count),class_count>=1,class_count<=MIN({MOST_CLASSES},stocked_items))",
        f"Classes must be a whole number from 1 to {MOST_CLASSES}, and no more than the items.",
    ),
    "Class shortage probability": guarded(
        f"NOT({_is_empty('given_class_shortage')})",
        _unless(
            "given_class_shortage",
            _is_risk("given_class_shortage"),
            "Class shortage probability must be blank, or from one in a million to 0.5.",
        ),
    ),
    "The Class column": guarded(
        "AND(by_label,labelled_items<stocked_items)",
        quoted("Some items have no class. Give every item one, or none."),
    ),
}


_NOTES = {
    "The method": guarded(
        "N(doubt)>1", '" The answer is exact to within "&FIXED(doubt,0)&" positions."'
    ),
    "Other columns": guarded(
        "unread_cells>0", quoted(" Texts under headers that Items did not come with are not read.")
    ),
}


def _row_messages() -> list[str]:
    messages = []
    for number, fault in enumerate(ROW_FAULTS, 1):
        if fault.header:
            column, header = column_of(fault.header), quoted(fault.header)
        else:
            column = "INDEX(figure_columns,bad_figure)"
            header = f"CHOOSE(bad_figure,{','.join(map(quoted, FIGURES))})"
        place = f'IF({column},"cell "&ADDRESS(bad_item+1,{column},4),"row "&(bad_item+1))'
        told = f'"Items, "&{place}&": "&{header}&{quoted(f" {fault.message}.")}'
        messages.append(guarded(f"bad_kind={number}", told))
    return messages


def _write_checks(
    book: QuickBook, sheet: Any, top: int, title: str, checks: Mapping[str, str]
) -> tuple[int, list[str]]:
    """Returns the row after them, and the cells of their messages."""
    first = book.heading(sheet, top, title)
    for row, (label, formula) in enumerate(checks.items(), first):
        sheet.write(row, 0, label, book.style("text"))
        book.formula(sheet, row, 1, formula, book.style("warning"))
    end = first + len(checks)
    return end, [f"B{row + 1}" for row in range(first, end)]


def _write_faults(
    book: QuickBook, sheet: Any, top: int, title: str, checks: Mapping[str, str], name: str
) -> int:
    """The first message is what `name` holds."""
    row, cells = _write_checks(book, sheet, top, title, checks)
    first = cells[-1]
    for cell in reversed(cells[:-1]):
        first = f'IF({cell}<>"",{cell},{first})'
    return book.steps(sheet, row, [Step(name, "The first of these", first)])


def write(book: QuickBook) -> None:
    note = "A check that passes is blank. Formulas call a figure by the name on its left."
    sheet = book.titled("Checks", (44, 16, 100), "Checks", note)
    sheet.set_landscape()
    row = book.steps(sheet, book.heading(sheet, 3, "The planner's figures"), inputs.STEPS)
    sheet.write(row - 1, 0, "The inputs when they were last worked out", book.style("text"))
    book.formula(sheet, row - 1, 1, inputs.SUMMARY, book.style("note"))
    book.name_cell("last_seen", sheet, row - 1, 1)
    book.workbook.define_name("is_stale", f"=NOT(EXACT(last_seen,{inputs.SUMMARY}))")
    row = book.steps(sheet, book.heading(sheet, row + 1, "Counts"), _COUNTS)
    row = _write_faults(book, sheet, row, "What blanks both answers", _COST_FAULTS, "cost_fault")
    row = _write_faults(
        book, sheet, row, "What blanks the items' answer", _ITEM_FAULTS, "item_fault"
    )

    labels = [
        f"{n}. {fault.header or 'A figure'} {fault.message.partition('.')[0]}"
        for n, fault in enumerate(ROW_FAULTS, 1)
    ]
    messages = dict(zip(labels, _row_messages(), strict=True))
    row, cells = _write_checks(book, sheet, row, "The faults that a row can have", messages)
    book.workbook.define_name("row_messages", f"=Checks!$B${cells[0][1:]}:$B${cells[-1][1:]}")

    row = book.steps(sheet, book.heading(sheet, row + 1, "Counts for the classes"), _CLASS_COUNTS)
    row = _write_faults(book, sheet, row, "What blanks CN alone", _CLASS_FAULTS, "class_fault")
    row, cells = _write_checks(book, sheet, row, "Notes on the items' answer", _NOTES)
    book.steps(sheet, row, [Step("item_notes", "All of these", "&".join(cells))])
