"""The hidden sheet that says which export was opened into the workbook, for the report to name."""

from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.own_sheets.source import SOURCE, source_rows
from storcap_xl.study.live import Rows
from storcap_xl.templates.book import Book


def write_source(book: Book, export: str, data: Rows) -> None:
    sheet = book.sheet(SOURCE, (32, 60))
    sheet.hide()
    for row, (label, value) in enumerate(source_rows(export, Grid.of(data)) if export else ()):
        sheet.write_string(row, 0, label)
        sheet.write_string(row, 1, value)
