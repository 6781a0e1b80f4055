"""Putting VBA into a workbook without Excel."""

import io
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from pyopenvba import ExcelFile

from storcap_xl.templates.book import Book

CONTENT_TYPES = "[Content_Types].xml"
MACRO_WORKBOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_PLAIN_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def repacked(
    content: bytes, edits: Mapping[str, tuple[str, str]], added: Mapping[str, str] | None = None
) -> bytes:
    """The package with one text replaced in each part of `edits`, and with new parts."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    for name, (old, new) in edits.items():
        if old.encode() not in parts[name]:
            raise LookupError(f"{name} does not hold {old}")
        parts[name] = parts[name].replace(old.encode(), new.encode())
    return zipped({**parts, **(added or {})})


def zipped(parts: Mapping[str, str | bytes]) -> bytes:
    """With no dates, so that the same parts always give the same bytes."""
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as package:
        for name, part in parts.items():
            package.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return result.getvalue()


def with_macros(book: Book, modules: Mapping[str, str]) -> bytes:
    """The VBA goes into an empty twin first, as pyOpenVBA searches every sheet's cells."""
    twin = Book()
    for sheet in book.workbook.worksheets():
        twin.sheet(sheet.name, ())
    project = _vba_project(twin.finish(), modules)
    book.workbook.add_vba_project(io.BytesIO(project), is_stream=True)
    return book.finish()


def _vba_project(xlsx: bytes, modules: Mapping[str, str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(repacked(xlsx, {CONTENT_TYPES: (_PLAIN_WORKBOOK, MACRO_WORKBOOK)}))
        with ExcelFile(path) as book:
            project = book.add_vba_project()
            for name, source in modules.items():
                source.encode("ascii")  # anything else would silently become "?"
                is_a_sheets = name in book.module_names()
                write = book.set_module if is_a_sheets else project.add_module
                write(name, "\r\n".join(source.splitlines()) + "\r\n")
            book.save()
        with zipfile.ZipFile(path) as package:
            return package.read("xl/vbaProject.bin")
