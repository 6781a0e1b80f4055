"""A sheet for a whole export. XlsxWriter would spend three quarters of its time on its cells."""

import itertools
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from storcap_xl.results.table import Value
from storcap_xl.study.live import Rows


class LongSheet(Worksheet):  # type: ignore[misc]
    """An export has few distinct values, so each is put into XML once, and not once for each cell.

    It leans on XlsxWriter's private parts, and so the tests hold its output against a plain sheet's.
    """

    def paste(self, rows: Rows, style: Any) -> None:
        """From A1, with `style` below the first row. Nothing else may be written there."""
        header, *self._body = rows or [[]]
        for column, cell in enumerate(header):
            if cell != "":
                (self.write_string if isinstance(cell, str) else self.write_number)(0, column, cell)
        self._letters, self._style = list(map(xl_col_to_name, range(len(header)))), style
        distinct = dict.fromkeys(itertools.chain.from_iterable(self._body))
        self._endings = {cell: self._ending(cell) for cell in distinct if cell != ""}
        if self._endings:
            self._check_dimensions(len(rows) - 1, len(header) - 1)

    def _ending(self, cell: Value) -> str:
        """A cell's element, from after its address and style."""
        if isinstance(cell, str):
            return f' t="s"><v>{self.str_table._get_shared_string_index(cell)}</v></c>'
        return f"><v>{cell:.16G}</v></c>"

    def _write_rows(self) -> None:
        super()._write_rows()
        style, endings = self._style._get_xf_index(), self._endings
        for number, row in enumerate(self._body, 2):
            middle = f'{number}" s="{style}"'
            cells = [
                f'<c r="{letter}{middle}{endings[cell]}'
                for letter, cell in zip(self._letters, row, strict=True)
                if cell != ""
            ]
            self.fh.write(f'<row r="{number}">{"".join(cells)}</row>')
