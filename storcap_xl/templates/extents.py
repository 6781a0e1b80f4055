"""The hidden sheet that finds how far each sheet's cells reach, so that a formula gets just those.

Whole columns would be as safe, but take Calc seconds. The last row and the last column are each
found by halving, with COUNTA, which is quick on any empty part of a sheet.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from storcap_xl import limits
from storcap_xl.study.live import Rows
from storcap_xl.templates.book import Book

EXTENTS = "Extents"
FAR_CELLS = f"{EXTENTS}!$B$2"  # the refusal, if any sheet's cells lie too far apart to be read
STRAY_CELL = f"{EXTENTS}!$B$3"  # the warning, if one cell of the data sheet was left out
DATA_CELLS = f"{EXTENTS}!$B$6"
_HEADER = 5
_COUNT, _ROWS, _COLUMNS, _TOO_FAR, _HALVING = 6, 7, 8, 9, 10
_ROW_BITS, _COLUMN_BITS = 20, 14
_LAST_ROW, _LAST_COLUMN = _HALVING + _ROW_BITS, _HALVING + _ROW_BITS + 1 + _COLUMN_BITS
# More cells than these, nearly all empty, would stall every edit.
_SPARE_CELLS, _CELLS_FOR_EACH_FILLED = 500_000, 30


def stem(key: str) -> str:
    """Of a sheet's defined names: `all_master` is the cells of the sheet `master_sheet`."""
    return "master" if key == "items" else key


def whole_sheet(key: str) -> str:
    return f"{stem(key)}_sheet"


def write_extents(book: Book, sheets: Mapping[str, tuple[str, Rows]]) -> None:
    """`sheets` has each one's name and its cells, by key. The first is the data sheet."""
    sheet = book.sheet(EXTENTS, (28, *[14] * (len(sheets) + 1)))
    sheet.hide()
    sheet.write("A1", "How far each sheet's cells reach. There is nothing to enter here.")
    sheet.write_column("A2", ("Too far apart", "Left out"))
    labels = ("Filled cells", "Rows read", "Columns read", "Too far apart", "Halving the rows")
    sheet.write_column(_COUNT - 1, 0, labels)
    sheet.write(_LAST_ROW, 0, "Halving the columns")
    spare = xl_col_to_name(len(sheets) + 1)
    for column, (key, (name, rows)) in enumerate(sheets.items(), 1):
        extent = _Extent(book, sheet, whole_sheet(key), rows)
        book.workbook.define_name(extent.whole, f"={quote_sheetname(name)}!$1:$1048576")
        sheet.write(_HEADER - 1, column, name, book.style("ruled", align="right"))
        extent.write(xl_col_to_name(column), stem(key), spare if column == 1 else "")
    every = "&".join(f"{xl_col_to_name(c)}{_TOO_FAR}" for c in range(1, len(sheets) + 1))
    sheet.write_formula("B2", f"={every}", None, "")
    where = f'IF(B{_ROWS}<B{_LAST_ROW},"row "&B{_LAST_ROW},"column "&{_letters("B")})'
    warning = (
        f'"A cell far from the others was left out: see "&{where}&" of the sheet "&B{_HEADER}&"."'
    )
    is_cut = f"OR(B{_ROWS}<B{_LAST_ROW},B{_COLUMNS}<B{_LAST_COLUMN})"
    sheet.write_formula("B3", f'=IF({is_cut},{warning},"")', None, "")


def _letters(c: str) -> str:
    return f'SUBSTITUTE(ADDRESS(1,{c}{_LAST_COLUMN},4),"1","")'


class _Extent:
    def __init__(self, book: Book, sheet: Any, whole: str, rows: Rows) -> None:
        self._book, self._sheet, self.whole = book, sheet, whole
        self._down, across = np.nonzero(np.array(rows, dtype=object) != "")
        self._across = np.sort(across)

    def _block(self, height: object, width: object) -> str:
        return f"INDEX({self.whole},1,1):INDEX({self.whole},{height},{width})"

    def _put(self, c: str, row: int, formula: str, value: object) -> None:
        self._sheet.write_formula(f"{c}{row}", f"={formula}", None, value)

    def write(self, c: str, stem: str, spare: str) -> None:
        """In column `c`. With a `spare` column, a lone cell far from the others is left out."""
        count = len(self._down)
        self._put(c, _COUNT, f"COUNTA({self.whole})", count)
        height, width = self._halve(c, count)
        rows, columns = f"{c}{_LAST_ROW}", f"{c}{_LAST_COLUMN}"
        if spare:
            self._sheet.write(f"{spare}{_HEADER}", "All but one cell")
            self._put(spare, _COUNT, f"{c}{_COUNT}-1", count - 1)
            self._halve(spare, count - 1)
            near_rows, near_columns = f"{spare}{_LAST_ROW}", f"{spare}{_LAST_COLUMN}"
            rows = f"IF({rows}-{near_rows}>{limits.EMPTY_ROWS_KEPT},{near_rows},{rows})"
            columns = (
                f"IF({columns}-{near_columns}>{limits.EMPTY_COLUMNS_KEPT},{near_columns},{columns})"
            )
        # At least two by two: Calc sends one blank cell as 0.
        self._put(c, _ROWS, f"MAX({rows},2)", max(height, 2))
        self._put(c, _COLUMNS, f"MAX({columns},2)", max(width, 2))
        is_too_far = f"{c}{_ROWS}*{c}{_COLUMNS}>{_SPARE_CELLS}+{_CELLS_FOR_EACH_FILLED}*{c}{_COUNT}"
        refusal = (
            f'"The sheet "&{c}{_HEADER}&" has cells far from the others, as far as row "&{c}{_LAST_ROW}'
            f'&" and column "&{_letters(c)}&". Delete them, or the empty rows and columns between. "'
        )
        self._put(c, _TOO_FAR, f'IF({is_too_far},{refusal},"")', "")
        # The height is then an error: no answer is better than a partial one.
        own = f"{EXTENTS}!${c}$"
        cells = self._block(f'IF({own}{_TOO_FAR}="",{own}{_ROWS},NA())', f"{own}{_COLUMNS}")
        self._book.workbook.define_name(f"all_{stem}", f"={cells}")

    def _halve(self, c: str, count: int) -> tuple[int, int]:
        """Write the search for the fewest rows, and the fewest columns, that hold `count` cells."""
        found = []
        for top, bits, lines in (
            (_HALVING, _ROW_BITS, self._down),
            (_LAST_ROW + 1, _COLUMN_BITS, self._across),
        ):
            last = int(lines[count - 1]) + 1 if count > 0 else 1
            for row, bit in enumerate(reversed(range(bits)), top):
                before = f"{c}{row - 1}" if row > top else "0"
                tried = f"{before}+{2**bit}"
                size = (tried, 2**_COLUMN_BITS) if top == _HALVING else (2**_ROW_BITS, tried)
                is_too_few = f"COUNTA({self._block(*size)})<{c}{_COUNT}"
                self._put(c, row, f"IF({is_too_few},{tried},{before})", (last - 1) >> bit << bit)
            self._put(c, top + bits, f"{c}{top + bits - 1}+1", last)
            found.append(last)
        return found[0], found[1]
