"""How the workings are set out: named steps down a sheet, and tables with one formula a column."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from storcap_xl.frozen import frozen
from storcap_xl.results import palette
from storcap_xl.templates.book import Book
from storcap_xl.templates.quick.stored_values import StoredValues

GENERAL, WHOLE, HUNDREDTHS, PERCENT = "General", "#,##0", "#,##0.00", "0.00%"
MISSING = '""'  # what a formula gives while it has nothing to work from


@frozen
class Step:
    """One figure, which other formulas call by its name."""

    name: str
    label: str
    formula: str
    number: str = GENERAL


@frozen
class Column:
    """A table's column. With no formula it counts the rows, from 1.

    In a formula, {low} is this row's cell of the column whose key is "low", {low_before} is the
    cell above that, and {low_above} is every cell above it. `first` is for the first row, if
    that differs. `name` is what other formulas call the column.
    """

    key: str
    header: str
    formula: str = ""
    first: str = ""
    name: str = ""
    number: str = GENERAL


# An empty column. It must part a table's columns from those that use a sum over them: Calc works
# neighbouring columns out together, and would take that sum for a circular reference.
GAP = Column("", "")


def guarded(condition: str, formula: str) -> str:
    return f"IF({condition},{formula},{MISSING})" if condition else formula


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def percent(share: str) -> str:
    """A formula for text such as 4.98%. TEXT's codes change with the language, and FIXED has none."""
    return f'FIXED(100*{share},2)&"%"'


class QuickBook(Book):
    def __init__(self, stored: StoredValues) -> None:
        super().__init__()
        self._stored = stored

    def formula(self, sheet: Any, row: int, column: int, formula: str, style: Any = None) -> None:
        """One in braces is an array formula."""
        text = formula.replace("NORM.S.", "_xlfn.NORM.S.")  # as a file must spell them
        text = "{=" + text[1:] if text.startswith("{") else f"={text}"
        value = self._stored.get((sheet.name, row, column), "")
        sheet.write_formula(row, column, text, style, value)

    def name_cell(self, name: str, sheet: Any, row: int, column: int) -> None:
        self.workbook.define_name(name, f"={_fixed(sheet, row, column)}")

    def across(self, sheet: Any, row: int, columns: range, formula: str, style: Any) -> None:
        """A formula in cells that are merged."""
        sheet.merge_range(row, columns[0], row, columns[-1], "", style)
        self.formula(sheet, row, columns[0], formula, style)

    def verdict(self, sheet: Any, row: int, columns: range, formula: str, name: str) -> None:
        """A box that is green for "OK" and red for anything else, or says that it is out of date."""
        self.across(sheet, row, columns, formula, self.style("status"))
        self.name_cell(name, sheet, row, columns[0])
        cell = xl_rowcol_to_cell(row, columns[0], row_abs=True, col_abs=True)
        # Under manual calculation no formula follows an edit, but Excel still applies such a rule.
        out_of_date = ';;;"Out of date, as calculation is manual. Press F9."'
        self.restyle(sheet, cell, "=is_stale", num_format=out_of_date, font_color=palette.RED)
        self.restyle(sheet, cell, f'=LEFT({cell},2)="OK"', font_color=palette.GREEN, bold=True)

    def name_all_cells(self, name: str, sheet: str) -> None:
        """In text, since a plain reference is lost or moved when all the cells are deleted or cut."""
        self.workbook.define_name(name, f'=INDIRECT("{sheet}!1:1048576")')

    def heading(self, sheet: Any, row: int, title: str, *notes: str) -> int:
        """Returns the next free row."""
        sheet.write(row, 0, title, self.style("heading"))
        sheet.write_column(row + 1, 0, notes, self.style("note"))
        return row + 1 + len(notes)

    def steps(self, sheet: Any, top: int, steps: Sequence[Step], when: str = "") -> int:
        """A row each: the name, the figure and what it is. Returns the row after a gap."""
        for row, step in enumerate(steps, top):
            sheet.write(row, 0, step.name, self.style("text"))
            style = self.style("formula", step.number, align="right")
            self.formula(sheet, row, 1, guarded(when, step.formula), style)
            sheet.write(row, 2, step.label, self.style("note", indent=1))
            self.name_cell(step.name, sheet, row, 1)
        return top + len(steps) + 1

    def table(
        self,
        sheet: Any,
        top: int,
        columns: Sequence[Column],
        rows: int,
        when: str = "",
        rows_in_use: str = "",
    ) -> int:
        """Headers in row `top`, and `rows` under them. Returns the row after a gap.

        With `rows_in_use`, a column's name covers only that many rows, which keeps sums quick.
        """
        sheet.set_row(top, 48)
        header = self.style("header", align="right")
        styles = [self.style("plain", column.number, align="right") for column in columns]
        for place, column in enumerate(columns):
            if column is GAP:
                continue
            title = f"{column.header} ({column.name})" if column.name else column.header
            sheet.write(top, place, title, header)
            if column.name:
                start = _fixed(sheet, top + 1, place)
                whole = f"{start}:{xl_rowcol_to_cell(top + rows, place, True, True)}"
                cells = f"{start}:INDEX({whole},{rows_in_use})" if rows_in_use else whole
                self.workbook.define_name(column.name, f"={cells}")
        for row in range(top + 1, top + 1 + rows):
            cells_by_key = _cells_by_key(columns, top, row)
            for place, (column, style) in enumerate(zip(columns, styles, strict=True)):
                formula = column.first if column.first and row == top + 1 else column.formula
                if formula:
                    text = guarded(when, formula).format_map(cells_by_key)
                    self.formula(sheet, row, place, text, style)
                elif column is not GAP:
                    sheet.write_number(row, place, row - top, style)
        return top + rows + 2


def _fixed(sheet: Any, row: int, column: int) -> str:
    return f"'{sheet.name}'!{xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)}"


def _cells_by_key(columns: Sequence[Column], top: int, row: int) -> dict[str, str]:
    cells = {}
    for place, column in enumerate(columns):
        letter = xl_col_to_name(place)
        cells[column.key] = f"{letter}{row + 1}"
        cells[f"{column.key}_before"] = f"{letter}{row}"
        cells[f"{column.key}_above"] = f"{letter}${top + 1}:{letter}{row}"
    return cells
