"""Workbooks: .xlsx, .xlsm, .xls, .xlsb and .ods."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from python_calamine import PasswordError

from storcap_xl.errors import FileError, StorcapError
from storcap_xl.inputs.cells import harmless, text_of
from storcap_xl.inputs.files.workbook.packaged import PackagedWorkbook
from storcap_xl.inputs.files.workbook.survey import Place, Survey
from storcap_xl.inputs.grid import Grid, read_rows
from storcap_xl.inputs.grid_values import Numbering

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_HEADER_SEARCH_ROWS = 40


class _Book(Protocol):
    sheet_names: list[str]
    hidden_names: list[str]

    def read(self, sheet: str) -> tuple[Survey, Iterator[Sequence[object]]]: ...


class WorkbookFile:
    def __init__(self, name: str, content: bytes) -> None:
        self._name = harmless(name)
        with self._plain_errors():
            self._book = _opened(self._name, content)
        self.sheet_names, self.hidden_names = self._book.sheet_names, self._book.hidden_names
        if not self.sheet_names:
            raise FileError(f"{self._name} has no worksheet. Save the data in one")

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        numbering = Numbering()
        with self._plain_errors():
            survey, rows = self._book.read(sheet)
            blocks = read_rows(rows, numbering, typed=True)
        blocks.spread(survey.rows, survey.columns)
        broken_rows, broken_columns = np.array(list(survey.broken), np.int64).reshape(-1, 2).T
        blocks.add_cells(broken_rows, broken_columns, numbering.codes(list(survey.broken.values())))
        grid = Grid.of_blocks(blocks, numbering.cells, f"{self._name}, sheet {harmless(sheet)}")
        if formulas_as_blank:
            grid = _without_formulas(grid, survey.formulas, formulas_as_blank)
        return survey.layout.applied(replace(grid, total_rows=survey.totals.rows_in(grid)))

    @contextlib.contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (StorcapError, KeyboardInterrupt, MemoryError):
            raise
        except PasswordError:
            raise FileError(
                f"{self._name} is protected by a password. Save a copy without one"
            ) from None
        except BaseException:  # a panic in calamine is no Exception
            raise FileError(
                f"{self._name} is damaged, cut short or not a workbook. Open it in Excel or Calc "
                "and save it again, or fetch it again"
            ) from None


def _opened(name: str, content: bytes) -> _Book:
    if content.startswith(b"PK"):
        return PackagedWorkbook(name, content)
    if _ENCRYPTED in content:
        raise PasswordError
    from storcap_xl.inputs.files.workbook.xls import OldWorkbook  # only these need xlrd

    return OldWorkbook(content)


def _without_formulas(grid: Grid, formulas: list[Place], headers: tuple[str, ...]) -> Grid:
    """With blanks for the formulas below any of `headers`."""
    wanted = {header.casefold() for header in headers}
    columns = {
        column
        for row in range(min(len(grid.codes), _HEADER_SEARCH_ROWS))
        for column, cell in enumerate(grid.row(row))
        if text_of(cell).casefold() in wanted
    }
    down, across = np.array(formulas, dtype=np.int64).reshape(-1, 2).T
    down, across = grid.sheet_rows.in_grid(down), grid.sheet_columns.in_grid(across)
    places = zip(down.tolist(), across.tolist(), strict=True)
    return grid.with_cells({place: None for place in places if place[1] in columns})
