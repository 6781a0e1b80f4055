"""Files as the rows that StorCap sees in them."""

import io
import zipfile

from storcap_xl.inputs.export import Export, OneSheet
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.visible_reading import read_export
from tests.inputs.asking import agreeing


def opened(folder, content, name="export.xls", **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return open_sheets(folder / name, **options)


def with_part(package, name, content):
    """A copy of a workbook's ZIP file, in which one part has other content."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as written:
        for part in package.namelist():
            written.writestr(part, content if part == name else package.read(part))
    return copy.getvalue()


def first_grid(sheets):
    return sheets.grid(sheets.sheet_names[0])


def rows_of(grid):
    """Without the blanks at the end of each row."""
    rows = [grid.row(row) for row in range(len(grid.codes))]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    return rows


@agreeing
def read_grid(grid, wanted=None, opening=None, mapping=None, **settings):
    """The items or the history in a grid, as if it were a file."""
    export = Export(OneSheet(grid), grid.name, {"opening": opening} if opening else {})
    return read_export(export, mapping, Settings(**settings), wanted).dataset()
