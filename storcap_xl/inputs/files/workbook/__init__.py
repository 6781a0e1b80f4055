"""Workbooks: .xlsx, .xlsm, .xls, .xlsb and .ods."""

import contextlib
from collections.abc import Iterator
from typing import Protocol

import numpy as np
import pandas as pd
from python_calamine import PasswordError

from storcap_xl.errors import FileError, StorcapError
from storcap_xl.inputs.cells import Cell, clean, harmless, text_of
from storcap_xl.inputs.files.sheet import Sheet
from storcap_xl.inputs.files.to_grid import grid_of
from storcap_xl.inputs.files.workbook.packaged import PackagedWorkbook
from storcap_xl.inputs.files.workbook.survey import Place, Survey
from storcap_xl.inputs.grid import Grid

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_HEADER_SEARCH_ROWS = 40


class _Book(Protocol):
    sheet_names: list[str]
    hidden_names: list[str]

    def read(self, sheet: str, title: str) -> tuple[Survey, pd.DataFrame]: ...


class WorkbookFile:
    def __init__(self, name: str, content: bytes) -> None:
        self._name = harmless(name)
        with self._plain_errors():
            self._book = _opened(self._name, content)
        self.sheet_names, self.hidden_names = self._book.sheet_names, self._book.hidden_names
        if not self.sheet_names:
            raise FileError(f"{self._name} has no worksheet. Save the data in one")

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return grid_of(self.sheet(sheet, formulas_as_blank))

    def sheet(self, name: str, formulas_as_blank: tuple[str, ...] = ()) -> Sheet:
        title = f"{self._name}, sheet {harmless(name)}"
        with self._plain_errors():
            survey, cells = self._book.read(name, title)
        changes = survey.broken | dict.fromkeys(_under(formulas_as_blank, cells, survey.formulas))
        return Sheet(_with_cells(cells, changes), title, layout=survey.layout, totals=survey.totals)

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


def _under(headers: tuple[str, ...], cells: pd.DataFrame, places: list[Place]) -> list[Place]:
    """Those of `places` that are in a column with any of `headers`."""
    wanted = {header.casefold() for header in headers}
    columns = {
        column
        for column, top in (cells.head(_HEADER_SEARCH_ROWS).items() if wanted else ())
        if any(text_of(clean(cell)).casefold() in wanted for cell in top)
    }
    return [place for place in places if place[1] in columns]


def _with_cells(frame: pd.DataFrame, cells: dict[Place, Cell]) -> pd.DataFrame:
    """It grows if they lie outside it."""
    if not cells:
        return frame
    down, across = np.array(list(cells)).T
    rows, columns = np.union1d(frame.index, down), np.union1d(frame.columns, across)
    table = frame.reindex(index=rows, columns=columns).to_numpy(object, copy=True)
    table[rows.searchsorted(down), columns.searchsorted(across)] = list(cells.values())
    return pd.DataFrame(table, rows, columns, dtype=object)
