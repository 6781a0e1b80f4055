"""Builds the template workbooks: real .xlsm files that hold no path and no xlwings code."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from storcap_xl.disk.saving import save_bytes
from storcap_xl.errors import FileError
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.templates import paper, planning, vba
from storcap_xl.templates.book import Book
from storcap_xl.templates.package import with_macros
from storcap_xl.templates.planning import Contents

BUILDERS: dict[str, Callable[[Book], None]] = {
    **{kind: partial(planning.build, kind=kind) for kind in DATA_SHEETS},
    "paper": paper.build,
}


def build_template(kind: str, contents: Contents | None = None) -> bytes:
    """Only the kinds in `DATA_SHEETS` take `contents`."""
    book = Book()
    if contents:
        planning.build(book, kind, contents)
    else:
        BUILDERS[kind](book)
    modules = vba.template_modules()
    if kind in DATA_SHEETS:
        modules |= vba.event_modules(kind, map(book.code_name, planning.LIVE_SHEETS))
    return with_macros(book, modules)


def check_name(path: Path) -> None:
    if path.suffix.lower() != ".xlsm":
        raise FileError(f"the workbook {path.name} must have a name that ends in .xlsm")
    if path.exists():
        raise FileError(f"{path} exists, and may hold your data. Choose another name")


def write_template(kind: str, path: Path, contents: Contents | None = None) -> None:
    check_name(path)
    save_bytes(path, build_template(kind, contents))
