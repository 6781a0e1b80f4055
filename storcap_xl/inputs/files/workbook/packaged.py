"""An .xlsx, .xlsm, .xlsb or .ods file, through calamine."""

import io
import zipfile

import pandas as pd
from python_calamine import (
    CalamineWorkbook,
    CellError,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from storcap_xl import limits
from storcap_xl.inputs.cells import ERROR, clean
from storcap_xl.inputs.files.workbook.ods import survey_ods
from storcap_xl.inputs.files.workbook.survey import Survey
from storcap_xl.inputs.files.workbook.xlsb import survey_xlsb
from storcap_xl.inputs.files.workbook.xlsx import survey_xlsx


class PackagedWorkbook:
    def __init__(self, name: str, content: bytes) -> None:
        self._name, self._package = name, zipfile.ZipFile(io.BytesIO(content))
        limits.check_count(
            sum(part.file_size for part in self._package.infolist()),
            limits.UNPACKED_BYTES,
            f"bytes in {name}, unpacked,",
            "Save the one sheet that is needed as CSV",
        )
        self._ods: dict[str, Survey] = {}
        if {"content.xml", "encrypted-package"} & set(self._package.namelist()):
            if b"encryption-data" in self._package.read("META-INF/manifest.xml"):
                raise PasswordError
            self._ods = survey_ods(self._package)
        # calamine loads them all as it opens the file. One may be hidden, so none is named.
        for number, survey in enumerate(self._ods.values(), 1):
            survey.check_extent(f"{name}, sheet number {number}")
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        self.sheet_names = [sheet.name for sheet in sheets]
        self.hidden_names = [s.name for s in sheets if s.visible != SheetVisibleEnum.Visible]

    def read(self, sheet: str, title: str) -> tuple[Survey, pd.DataFrame]:
        if self._ods:
            survey = self._ods[sheet]
        elif "xl/workbook.bin" in self._package.namelist():
            survey = survey_xlsb(self._package, sheet)
        else:
            survey = survey_xlsx(self._package, sheet)
        survey.check_extent(title)
        cells = self._book.get_sheet_by_name(sheet, load_merged_cells=not self._ods)
        for (top, left), (bottom, right) in [] if self._ods else cells.merged_cell_ranges:
            survey.layout.merge(top, left, bottom + 1 - top, right + 1 - left)
        if not cells.start:
            return survey, pd.DataFrame()
        # The rows start at the top of the sheet, but at the first column in use.
        rows = {
            number: row if {bool, CellError}.isdisjoint(map(type, row)) else list(map(_plain, row))
            for number, row in enumerate(cells.iter_rows(preserve_errors=True, empty_as_none=True))
            if row.count(None) < len(row)
        }
        columns = range(cells.start[1], cells.start[1] + cells.width)
        return survey, pd.DataFrame(list(rows.values()), list(rows), columns, dtype=object)


def _plain(cell: object) -> object:
    return ERROR if isinstance(cell, CellError) else clean(cell)
