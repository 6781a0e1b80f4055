"""A sheet of the items template with the cell functions at work, on a small example of its own."""

from storcap_xl.results.table import Format
from storcap_xl.templates.book import Book, cached
from storcap_xl.udfs import FUNCTIONS

_ITEMS = {
    "Water": (10, 100),
    "Cola": (5, 60),
    "Juice": (5, 30),
    "Tonic": (0, 10),
    "Ginger ale": (2, 7),
}
_TERMS = {"Own cost": 60, "Lease cost": 180, "Shortage probability": 0.05, "Classes": 2}
_ARGUMENTS = "$B$5:$C$9,$B$11,$B$12,$B$13"


def write_formulas(book: Book) -> None:
    note = "These use only this sheet. Copy one into any workbook, and point it at your own cells."
    sheet = book.one_page("Formulas", (24, 11, 11, 62), "The formulas, ready to copy", note)
    sheet.write(3, 0, "Item", book.style("header"))
    sheet.write_row(3, 1, ("Min", "Max"), book.style("header", align="right"))
    for row, (name, levels) in enumerate(_ITEMS.items(), 4):
        sheet.write(row, 0, name)
        sheet.write_row(row, 1, levels, book.style("input"))
    for row, (name, value) in enumerate(_TERMS.items(), 10):
        sheet.write(row, 0, name)
        sheet.write(row, 1, value, book.style("input"))
    sheet.write(15, 0, "Pallet positions to own", book.style("heading"))
    given = [list(map(list, _ITEMS.values())), *_TERMS.values()]
    calls = (
        ("StorCap's answer", "STORCAP_SIZE", "", given[:4]),
        ("The paper's RAN", "STORCAP_RAN", "", given[:4]),
        ("The paper's CN", "STORCAP_CN", ",$B$14", given),
    )
    for row, (name, function, more, values) in enumerate(calls, 16):
        formula = f"={function}({_ARGUMENTS}{more})"
        sheet.write(row, 0, name)
        style = book.style("formula", Format.WHOLE, bold=True)
        sheet.write_formula(row, 1, formula, style, cached(FUNCTIONS[function](*values)))
        sheet.write_string(row, 2, formula, book.style("note", indent=1))
    why = "The paper lets part pallets share a position, and has no common swing."
    sheet.write(16 + len(calls), 0, why, book.style("note"))
