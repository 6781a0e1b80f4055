"""The hidden sheet that keeps the answer's words as plain values, for whoever lacks StorCap.

Column A repeats the answer and what it rests on. As the workbook is saved, `events.bas` or Calc's
extension copies that to column B. The Answer sheet shows the copy only while the inputs still match.
"""

from collections.abc import Sequence

from storcap_xl.inputs.own_sheets.choice_cells import FIRST_ROW, ROWS
from storcap_xl.study import live
from storcap_xl.study.live_sheets import FIRST_PART
from storcap_xl.templates.book import Book
from storcap_xl.templates.workings import ROOM, cell

SAVED = "Saved"
IS_CURRENT = f"{SAVED}!$D$1"
_LAST_LINE = 1 + ROOM["why"]
# Each text starts with a bar, so that no copy is taken for a formula, a number or a date.
HEADLINE = f"MID({SAVED}!$B$1,2,{2**15 - 1})"
LOOKS, LINES = (f"MID({SAVED}!$B$2:$B${_LAST_LINE},{part})" for part in ("2,1", "3,255"))


def write_saved(book: Book, settings: int, sheets: Sequence[str]) -> None:
    """There are so many rows of `settings`. `sheets` name the cells of those that may be long."""
    typed = [f"INDEX(all_settings,{row + 1},2)" for row in range(settings)]
    typed += [f"INDEX(all_choices,{row})" for row in range(1, FIRST_ROW + ROWS)]
    formulas = [
        "&".join(['"|"', *(cell("headline", 0, column) for column in range(live.WIDTH))]),
        *(f'"|"&{cell("why", row)}&{cell("why", row, 1)}' for row in range(ROOM["why"])),
        *(f'IF(ISNUMBER({one}),{one},"|"&{one})' for one in typed),
        *(f"COUNTA({name})+ROUND(SUM({name}),2)" for name in sheets),
    ]
    sheet, last = book.sheet(SAVED, (60, 60)), len(formulas)
    sheet.hide()

    def differing(first: int) -> str:
        return f"SUMPRODUCT(1-EXACT(A{first}:A{last},B{first}:B{last}))"

    # As arrays, which Calc works out when it opens the workbook.
    for row, formula in enumerate(formulas):
        sheet.write_formula(row, 0, f'{{=IFERROR({formula},"?")}}')
    sheet.write_formula("D1", f"{{={differing(_LAST_LINE + 1)}=0}}")
    sheet.write_formula("D2", f"{{=IF(ISERROR({cell(FIRST_PART)}),0,{differing(1)})}}")
    book.workbook.define_name("answer_now", f"={SAVED}!$A$1:$A${last}")
    book.workbook.define_name("answer_saved", f"={SAVED}!$B$1:$B${last}")
    book.workbook.define_name("answer_changes", f"={SAVED}!$D$2")
