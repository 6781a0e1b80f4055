"""Opening a text file or a workbook as sheets of cells.

Each reader's `sheet` gives a frame, and its `grid` the same cells as the later steps take them.
The readers are imported as they are needed, so that a cell function loads none.
"""

from pathlib import Path
from typing import Protocol

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.export import Sheets
from storcap_xl.inputs.files.decoding import opening_text
from storcap_xl.inputs.files.given import GivenFrame
from storcap_xl.inputs.files.markup_kind import markup_kind

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Source = Path | GivenFrame


class SheetFile(Sheets, Protocol):
    hidden_names: list[str]  # those of its sheets that are hidden


def open_sheets(path: Source, encoding: str | None = None) -> SheetFile:
    """The content decides how a file is read, since exports are often misnamed."""
    if isinstance(path, GivenFrame):
        return path
    try:
        if not path.is_file():
            problem = "is a folder, not a file" if path.is_dir() else "does not exist"
            raise FileError(f"{path} {problem}. Check the name and the folder")
        limits.check_count(
            path.stat().st_size,
            limits.FILE_BYTES,
            f"bytes in {path.name}",
            "Leave out the columns that are not needed, or sum the rows by day",
        )
        content = path.read_bytes()
    except OSError as error:
        raise FileError(
            f"{path} cannot be read ({error.strerror}). Close it in other programs, and try again"
        ) from None
    if not content:
        raise FileError(f"{path.name} is empty. Export it again")
    if content.startswith(_WORKBOOK_MARKS):
        from storcap_xl.inputs.files.workbook import WorkbookFile

        return WorkbookFile(path.name, content)
    if markup_kind(opening_text(content)):
        from storcap_xl.inputs.files.markup import MarkupFile

        return MarkupFile(path.name, content, encoding)
    if path.suffix.lower() in _WORKBOOK_SUFFIXES and path.suffix.lower() != ".xls":
        raise FileError(
            f"{path.name} is not a workbook, though it is named like one. If it is text, rename "
            "it to end in .csv; if not, save it again from Excel or Calc"
        )
    from storcap_xl.inputs.files.text import TextFile

    return TextFile(path.name, content, encoding)
