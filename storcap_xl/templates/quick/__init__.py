"""Builds quick.xlsx: the workbook that needs no macros, no add-in and nothing newer than Excel 2010."""

from pathlib import Path

from storcap_xl.disk.saving import save_bytes
from storcap_xl.errors import FileError
from storcap_xl.templates.quick import (
    answer,
    faults,
    item_rows,
    paper_model,
    past_totals,
    sizing,
    total_stock,
)
from storcap_xl.templates.quick.layout import QuickBook
from storcap_xl.templates.quick.stored_values import StoredValues, with_empty_texts, work_out

# Building it takes half a minute, and always gives the same file. So the package holds it ready.
READY_MADE = Path(__file__).with_name("quick.xlsx")


def _lay_out(stored: StoredValues, rows_for_items: int) -> bytes:
    """The sheets, in the order of their tabs."""
    book = QuickBook(stored)
    first_sheet = answer.write(book)
    item_rows.write_items(book)
    past_totals.write(book)
    faults.write(book)
    item_rows.write_workings(book, rows_for_items)
    total_stock.write(book)
    first_sheet.insert_chart("G4", sizing.write(book), {"x_scale": 0.89, "y_scale": 1.4})
    paper_model.write(book)
    past_totals.write_workings(book)
    return with_empty_texts(book.finish())


def build_quick() -> bytes:
    """Built twice: the draft is worked out, so that a preview can show each formula's value."""
    rows_in_draft = len(item_rows.EXAMPLE) + 1
    stored = work_out(_lay_out({}, rows_in_draft))
    return _lay_out(item_rows.with_empty_rows(stored, rows_in_draft), item_rows.MOST_ITEMS)


def write_quick(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise FileError(f"the workbook {path.name} must have a name that ends in .xlsx")
    if path.exists():
        raise FileError(f"{path} exists, and may hold your data. Choose another name")
    save_bytes(path, READY_MADE.read_bytes())
