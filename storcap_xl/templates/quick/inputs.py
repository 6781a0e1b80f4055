"""The yellow cells of the Answer sheet, and how the workings find them."""

from collections.abc import Sequence
from typing import Any

from storcap_xl import samples
from storcap_xl.frozen import frozen
from storcap_xl.samples.examples import COSTS
from storcap_xl.solver.items.swing import USUAL_SWING
from storcap_xl.templates.quick import item_rows, past_totals
from storcap_xl.templates.quick.layout import QuickBook, Step, guarded, quoted


@frozen
class Input:
    name: str
    label: str
    help: str
    first: float | None = None


FIGURES, CLASS_FIGURES = "your_figures", "class_figures"
# By the name of the cells around them.
INPUTS = {
    FIGURES: (
        Input("own_cost", "Own cost", "Of owning one pallet position for one period."),
        Input("lease_cost", "Lease cost", "Of leasing one overflow position for that period."),
        Input(
            "shortage",
            "Shortage probability",
            "At most: 0.05 is 5%. With none, cost alone decides.",
            samples.ITEM_SETTINGS["shortage"],
        ),
        Input(
            "swing",
            "Common swing",
            f"How far all items rise and fall together. Blank is {USUAL_SWING:.0%}.",
            USUAL_SWING,
        ),
    ),
    CLASS_FIGURES: (
        Input("classes", "Classes", "For CN. Left blank: the Class column, or else 3."),
        Input(
            "class_shortage",
            "Class shortage probability",
            "For CN. How often any one class may be short.",
        ),
    ),
}


def write(book: QuickBook, sheet: Any, top: int, block: str) -> int:
    """Returns the row after them."""
    style, end = book.style("input", align="right"), top + len(INPUTS[block])
    for row, entry in enumerate(INPUTS[block], top):
        sheet.write(row, 0, entry.label)
        if entry.name in COSTS:
            book.formula(sheet, row, 1, guarded("only_examples", str(COSTS[entry.name])), style)
        else:
            sheet.write(row, 1, entry.first, style)
        sheet.write(row, 2, entry.help, book.style("note", indent=1))
        book.name_cell(entry.name, sheet, row, 1)
    # With a margin, since a range follows an edge of its own that is cut and pasted.
    book.workbook.define_name(block, f"={sheet.name}!$A${top}:$C${end + 1}")
    return end


def _place(block: str, entry: Input) -> str:
    return f"MATCH({quoted(entry.label)},INDEX({block},0,1),0)"


def _typed(block: str, entry: Input) -> str:
    """Whatever stands beside the label. A cell's own name would follow a cut and paste."""
    return f"INDEX({block},{_place(block, entry)},2)"


def _adds_up_to(cells: str, figures: Sequence[Any]) -> str:
    return f"COUNT({cells})={len(figures)},ROUND(SUM({cells}),0)={round(sum(figures))}"


_ALL = [(block, entry) for block, entries in INPUTS.items() for entry in entries]
_ITEMS = _adds_up_to("items_sheet", [figure for row in item_rows.EXAMPLE for figure in row[1:]])
_TOTALS = _adds_up_to(past_totals.PASTED, past_totals.EXAMPLE)
SUMMARY = '&"|"&'.join(
    f'IFERROR({part},"")'
    for part in (
        *(_typed(*one) for one in _ALL),
        *(
            f"{f}({cells})"
            for cells in ("items_sheet", past_totals.PASTED)
            for f in ("COUNTA", "SUM")
        ),
    )
)
LACKS_A_LABEL = f"ISERROR({'+'.join(_place(*one) for one in _ALL)})"
STEPS = (
    *(
        Step(
            f"given_{entry.name}",
            f"What stands beside {entry.label}",
            guarded(f'TRIM({_typed(block, entry)})<>""', _typed(block, entry)),
        )
        for block, entry in _ALL
    ),
    Step(
        "only_examples",
        "Items and History are as they came, so the example's costs hold",
        f"IFERROR(AND({_ITEMS},{_TOTALS}),FALSE)",
    ),
)
