"""An .xlsx, .xlsm, .xlsb or .ods file, through calamine."""

import io
import zipfile
from collections.abc import Iterator, Sequence

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from storcap_xl import limits
from storcap_xl.inputs.files.workbook.ods import survey_ods
from storcap_xl.inputs.files.workbook.survey import Survey
from storcap_xl.inputs.files.workbook.xlsb import survey_xlsb
from storcap_xl.inputs.files.workbook.xlsx import survey_xlsx


class PackagedWorkbook:
    def __init__(self, name: str, content: bytes) -> None:
        self._package = zipfile.ZipFile(io.BytesIO(content))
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
            self._ods, closed_up = survey_ods(self._package)
            content = closed_up or content
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        self.sheet_names = [sheet.name for sheet in sheets]
        self.hidden_names = [s.name for s in sheets if s.visible != SheetVisibleEnum.Visible]

    def read(self, sheet: str) -> tuple[Survey, Iterator[Sequence[object]]]:
        """The rows lack the lines that the survey leaves out."""
        if self._ods:
            survey, closed_up = self._ods[sheet], None
        elif "xl/workbook.bin" in self._package.namelist():
            survey, closed_up = survey_xlsb(self._package, sheet)
        else:
            survey, closed_up = survey_xlsx(self._package, sheet)
        survey.check_extent()
        book = CalamineWorkbook.from_filelike(io.BytesIO(closed_up)) if closed_up else self._book
        cells = book.get_sheet_by_name(sheet)
        if not cells.start:
            return survey, iter(())
        # calamine starts its rows at the first column in use; addresses must start at A.
        margin = [""] * cells.start[1]
        return survey, (margin + row for row in cells.iter_rows())
