"""Works a workbook out with no spreadsheet program, in pyOpenVBA's model of Excel."""

import io
import re
import tempfile
import zipfile
from pathlib import Path

from pyopenvba.apps.excel import ExcelApplication

from storcap_xl.templates.package import zipped

# By the sheet's name, and the row and the column from 0.
StoredValues = dict[tuple[str, int, int], float | str | bool]


def work_out(xlsx: bytes) -> StoredValues:
    """The value of every cell, as the workbook's own formulas give it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "draft.xlsx")
        path.write_bytes(xlsx)
        excel = ExcelApplication.open(path, with_vba=False)
    excel.workbook.calculator.rebuild()  # so that no value in the file is trusted
    excel.workbook.calculator.calculate_all()
    stored: StoredValues = {}
    for sheet in excel.sheets():
        # Each sheet starts in A1, and so do its rows here.
        for row, values in enumerate(sheet.rows()):
            for column, value in enumerate(values):
                if isinstance(value, float | int | str):
                    stored[sheet.name, row, column] = value
                elif value is not None:
                    raise ValueError(f"{sheet.name}, row {row + 1}, column {column + 1}: {value}")
    return stored


def with_empty_texts(xlsx: bytes) -> bytes:
    """Marks each formula's empty value as text. XlsxWriter leaves it a number, which may show as 0."""
    empty = re.compile(rb'(<c r="\w+"(?: s="\d+")?)(><f[^<]*</f><v></v>)')
    with zipfile.ZipFile(io.BytesIO(xlsx)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    return zipped({name: empty.sub(rb'\1 t="str"\2', part) for name, part in parts.items()})
