"""An .xls file, through xlrd: calamine does not tell which rows and columns are hidden."""

import datetime as dt
import io
import re

import pandas as pd
import xlrd
from python_calamine import PasswordError

from storcap_xl.inputs.cells import ERROR, clean
from storcap_xl.inputs.files.sheet import frame_of_rows
from storcap_xl.inputs.files.workbook.survey import Survey

_DURATION = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)


class OldWorkbook:
    def __init__(self, content: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except xlrd.XLRDError as error:
            raise PasswordError if "encrypted" in str(error) else error from None
        sheets = sorted(self._book.sheets(), key=lambda sheet: sheet.visibility != 0)
        self.sheet_names: list[str] = [sheet.name for sheet in sheets]
        self.hidden_names: list[str] = [sheet.name for sheet in sheets if sheet.visibility]

    def read(self, sheet: str, title: str) -> tuple[Survey, pd.DataFrame]:
        cells, survey = self._book.sheet_by_name(sheet), Survey()
        for top, below, left, beyond in cells.merged_cells:
            survey.layout.merge(top, left, below - top, beyond - left)
        for row, details in cells.rowinfo_map.items():
            if details.hidden:
                survey.layout.hide(row)
        for column, details in cells.colinfo_map.items():
            if details.hidden or not details.width:
                survey.layout.hide_columns(column, column)
        rows = {number: row for number in range(cells.nrows) if (row := self._row(cells, number))}
        return survey, frame_of_rows(list(rows.values())).set_axis(list(rows))

    def _row(self, cells: xlrd.sheet.Sheet, row: int) -> list[object]:
        """Without the cells at its end that are merely formatted."""
        values: list[object] = cells.row_values(row)
        for column, kind in enumerate(cells.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                values[column] = ERROR
            elif kind == xlrd.XL_CELL_BOOLEAN:
                values[column] = clean(bool(values[column]))
            elif kind == xlrd.XL_CELL_DATE:
                values[column] = self._moment(cells.cell(row, column))
        while values and values[-1] == "":
            values.pop()
        return values

    def _moment(self, cell: xlrd.sheet.Cell) -> object:
        """A date, a time of day or a duration, as calamine gives them for the other formats."""
        form = self._book.format_map[self._book.xf_list[cell.xf_index].format_key]
        try:
            if _DURATION.search(form.format_str or ""):
                return dt.timedelta(milliseconds=round(cell.value * 86_400_000))
            moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        except (OverflowError, ValueError):
            return cell.value
        return moment.time() if cell.value < 1 else moment
