"""paper.xlsm: Lee's Tables 2 and 3 as live formulas, and so the self-test of an installation."""

from collections.abc import Iterator

from storcap_xl.frozen import frozen
from storcap_xl.results import palette
from storcap_xl.results.table import Format
from storcap_xl.study.live import Rows
from storcap_xl.templates.book import Book, cached
from storcap_xl.templates.settings_sheet import write_version
from storcap_xl.udfs import FUNCTIONS

# Lee (1999). By λ2: RAN, RAN1 and C5, then the shortage probability of RAN and of each class.
_TABLE_2 = {
    0.1: (649.12, 1014.67, 748.31, 0.1, 0.0455, 0.0270, 0.0160, 0.0095, 0.0057),
    1: (649.12, 1014.67, 748.32, 0.1, 0.0448, 0.0271, 0.0163, 0.0098, 0.0059),
    10: (649.12, 1014.67, 748.76, 0.1, 0.0381, 0.0274, 0.0186, 0.0121, 0.0077),
    100: (691.89, 1014.67, 777.77, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01),
    1000: (723.12, 1014.67, 837.23, 0.001, 0.001, 0.001, 0.001, 0.001, 0.001),
}
# By p: RAN, RAN1, and C2 to C5.
_TABLE_3 = {
    0.0075: (791.51, 4195.06, 797.51, 830.80, 860.58, 887.66),
    0.0448: (649.12, 1014.67, 681.18, 704.20, 726.51, 748.32),
    0.1088: (467.70, 706.24, 486.23, 494.61, 504.03, 514.52),
}
_MISPRINTS = {791.51: 755.30, 4195.06: 1195.06}


@frozen
class Figure:
    table: int
    skew: float
    lease_cost: float
    name: str
    printed: float

    @property
    def expected(self) -> float:
        return _MISPRINTS.get(self.printed, self.printed)

    @property
    def tolerance(self) -> float:
        """The paper rounds z, so its capacities hold to 0.1% and its probabilities to 0.0005."""
        return 0.0005 if self.name.startswith("α") else self.expected / 1000

    def formula(self, bounds: str, lease_cost: str) -> str:
        costs = f"{bounds},1,{lease_cost},0.1"
        if self.name == "RAN1":
            return f"=STORCAP_RAN1({bounds})"
        if self.name == "RAN":
            return f"=STORCAP_RAN({costs})"
        if self.name == "α RAN":
            return f'=STORCAP_RISK({bounds},STORCAP_RAN({costs}),"normal",0)'
        if self.name.startswith("α"):
            return f"=INDEX(STORCAP_CLASSES({costs},5,0.05),{int(self.name[-1]) + 1},4)"
        return f"=STORCAP_CN({costs},{self.name[-1]},0.05)"

    @property
    def ours(self) -> float:
        bounds = _bounds(self.skew)
        costs = (bounds, 1, self.lease_cost, 0.1)
        ran = FUNCTIONS["STORCAP_RAN"](*costs)
        if self.name in ("RAN", "RAN1"):
            return ran if self.name == "RAN" else FUNCTIONS["STORCAP_RAN1"](bounds)
        if self.name == "α RAN":
            return FUNCTIONS["STORCAP_RISK"](bounds, ran, "normal", 0)
        if self.name.startswith("α"):
            return FUNCTIONS["STORCAP_CLASSES"](*costs, 5, 0.05)[int(self.name[-1])][3]
        return FUNCTIONS["STORCAP_CN"](*costs, int(self.name[-1]), 0.05)


def _demand(skew: float) -> Rows:
    return FUNCTIONS["STORCAP_DEMAND"](100, 10_000, skew)


def _bounds(skew: float) -> Rows:
    return FUNCTIONS["STORCAP_EOQ"](_demand(skew), 1)


def figures() -> Iterator[Figure]:
    names = ("RAN", "RAN1", "C5", "α RAN", *(f"α{j}" for j in range(1, 6)))
    for lease_cost, row in _TABLE_2.items():
        yield from (Figure(2, 0.0448, lease_cost, *pair) for pair in zip(names, row, strict=True))
    for skew, printed in _TABLE_3.items():
        pairs = zip(("RAN", "RAN1", "C2", "C3", "C4", "C5"), printed, strict=True)
        yield from (Figure(3, skew, 1, *pair) for pair in pairs)


def build(book: Book) -> None:
    note = "100 items, total demand 10,000, ξ = 1, λ1 = 1, α0 = 0.1, u_α = 0.05."
    widths = (8, 9, 9, 9, 12, 12, 12, 11, 9, 22)
    sheet = book.titled("Paper", widths, "Lee (1999), Tables 2 and 3", note)
    sheet.write_row(5, 0, ("Table", "p", "λ2", "Figure"), book.style("header", align="right"))
    headers = ("Printed", "Should be", "StorCap", "Tolerance", "Result")
    sheet.write_row(5, 4, headers, book.style("header", align="right"))
    sheet.write(5, 9, "Note", book.style("header", indent=1))
    rows = list(figures())
    for row, figure in enumerate(rows, 6):
        number = Format.FINE if figure.name.startswith("α") else Format.HUNDREDTHS
        line = row + 1
        labels = (figure.table, figure.skew, figure.lease_cost, figure.name)
        sheet.write_row(row, 0, labels, book.style("plain", align="right"))
        sheet.write_row(row, 4, (figure.printed, figure.expected), book.style("plain", number))
        formula = figure.formula(f"bounds_{list(_TABLE_3).index(figure.skew) + 1}", f"C{line}")
        ours = figure.ours
        sheet.write_formula(row, 6, formula, book.style("formula", number), cached(ours))
        sheet.write(row, 7, cached(figure.tolerance), book.style("note", number))
        verdict = f'=IF(IFERROR(ABS(G{line}-F{line})<=H{line},FALSE),"pass","FAIL")'
        stored = "pass" if abs(ours - figure.expected) <= figure.tolerance else "FAIL"
        sheet.write_formula(row, 8, verdict, book.style("formula", align="right"), stored)
        if figure.printed in _MISPRINTS:
            sheet.write(row, 9, "misprinted in the paper", book.style("note", indent=1))
    results, count = f"I7:I{len(rows) + 6}", len(rows)
    book.restyle(sheet, results, '=EXACT(I7,"FAIL")', font_color=palette.RED, bold=True)
    failed = f'COUNTIF({results},"FAIL")&" of {count} figures FAIL. Enable macros, or run Repair StorCap"'
    passed_all = f'"All {count} figures pass: StorCap works here."'
    summary = f'=IF(COUNTIF({results},"pass")={count},{passed_all},{failed})'
    # A stored pass would look like a working installation on a computer that has none.
    untested = "Not tested here yet: these are stored values. Enable macros, and press Ctrl+Alt+F9"
    book.status(sheet, "J", summary, f"{untested} (in Calc, Ctrl+Shift+F9).", "All")
    sheet.freeze_panes(6, 0)
    _write_items(book)
    write_version(book, "paper")


def _write_items(book: Book) -> None:
    note = "Geometric demand and its EOQ bounds, for each skew p."
    sheet = book.titled("Items", [12] * 11, "The paper's items", note)
    style = book.style("formula", Format.FINE)
    for index, skew in enumerate(_TABLE_3):
        left = 4 * index
        label, low, high = ("ABCDEFGHIJK"[left + n] for n in range(3))
        sheet.write_row(3, left, ("p", skew), book.style("plain", align="right"))
        sheet.write_row(4, left, ("Demand", "Min", "Max"), book.style("header", align="right"))
        demand, eoq = f"=STORCAP_DEMAND(100,10000,{low}4)", f"=STORCAP_EOQ({label}6:{label}105,1)"
        book.array(sheet, 5, left, demand, _demand(skew), [style])
        book.array(sheet, 5, left + 1, eoq, _bounds(skew), [style] * 2)
        book.workbook.define_name(f"bounds_{index + 1}", f"=Items!${low}$6:${high}$105")
