"""Excel for Mac as the adapter sees it through xlwings. Every member must exist in the real xlwings."""

import inspect
import re
from pathlib import Path
from types import NoneType, SimpleNamespace

import openpyxl
from openpyxl.utils import range_boundaries

from storcap_xl.udfs.safe_xlwings import xw
from tests.windows_xlwings import error_cell

ACTIVATED = []  # the sheets, the last of which is in front


class HeldTo:
    """Refuses a member that the real class lacks, and a call that its signature would not take."""

    real = None

    def __getattribute__(self, name):
        member = object.__getattribute__(self, name)
        if name.startswith("_") or name in ("real", "impl"):
            return member
        original = getattr(self.real, name)
        assert isinstance(original, property) != inspect.ismethod(member), name
        if isinstance(original, property):
            return member

        def checked(*arguments, **named):
            inspect.signature(original).bind(self, *arguments, **named)
            return member(*arguments, **named)

        return checked

    def __setattr__(self, name, value):
        assert name.startswith("_") or getattr(self.real, name).fset, name
        object.__setattr__(self, name, value)


def as_typed(value):
    """What Excel stores when text is assigned to a cell."""
    if not isinstance(value, str) or value.startswith("'"):
        return value[1:] if isinstance(value, str) else float(value)
    if value.startswith(("=", "@", "+")):
        return error_cell(2029)
    return float(value) if value.isdigit() else value or None


class Font(HeldTo):
    real = xw.main.Font


class Range(HeldTo):
    real = xw.Range

    def __init__(self, sheet, first, last):
        self._sheet, self._first, self._last = sheet, first, last

    row = property(lambda self: self._first[0])
    column = property(lambda self: self._first[1])
    last_cell = property(lambda self: Range(self._sheet, self._last, self._last))
    font = property(lambda self: Font())

    @property
    def api(self):
        rows, columns = (range(a, b + 1) for a, b in zip(self._first, self._last, strict=True))
        self._sheet._reads.append((len(rows), len(columns)))
        cells = tuple(tuple(self._sheet._cells.get((r, c)) for c in columns) for r in rows)

        def on_mac(error):
            return SimpleNamespace(
                get=lambda: [
                    [{int: error, NoneType: ""}.get(type(v), v) for v in row] for row in cells
                ]
            )

        return SimpleNamespace(value2=on_mac(""), string_value=on_mac("#DIV/0!"))

    def _write(self, rows):
        self._sheet._writes += 1
        place = 0
        for row in range(self._first[0], self._first[0] + len(rows)):
            if row in self._sheet._filtered_out:  # Excel skips it, and starts again from the top
                place = 0
                continue
            values, place = rows[place], place + 1
            for column, value in enumerate(values, self._first[1]):
                self._sheet._cells[row, column] = as_typed(value)

    value = property(fset=_write)

    def clear_contents(self):
        self._sheet._cells = {
            place: value
            for place, value in self._sheet._cells.items()
            if not self._has(place) or place[0] in self._sheet._filtered_out
        }

    def _has(self, place):
        return all(a <= at <= b for a, at, b in zip(self._first, place, self._last, strict=True))


class Sheet(HeldTo):
    real = xw.Sheet
    impl = property(lambda self: SimpleNamespace(activate=lambda: ACTIVATED.append(self)))

    def __init__(self, name, rows=()):
        self._name = name
        self._cells = {
            (r, c): v
            for r, row in enumerate(rows, 1)
            for c, v in enumerate(row, 1)
            if v is not None
        }
        self._reads, self._writes, self._filtered_out = [], 0, set()

    name = property(lambda self: self._name)

    @property
    def used_range(self):
        rows, columns = zip(*self._cells or [(1, 1)], strict=True)
        return Range(self, (min(rows), min(columns)), (max(rows), max(columns)))

    def range(self, first, last=None):
        if isinstance(first, str):
            left, top, right, bottom = range_boundaries(first)
            first, last = (top, left), (bottom, right)
        return Range(self, first, last or first)

    def clear(self):
        self.used_range.clear_contents()


class Sheets(HeldTo):
    real = xw.main.Sheets

    def __init__(self, sheets):
        self._sheets = sheets

    def __getitem__(self, key):
        return self._sheets[key] if isinstance(key, str) else list(self._sheets.values())[key]

    active = property(lambda self: ACTIVATED[-1])

    def add(self, name, after):
        return self._sheets.setdefault(name, Sheet(name))


class Names(HeldTo):
    real = xw.main.Names

    def __init__(self):
        self._formulas = {}

    def add(self, name, refers_to):
        self._formulas[name] = refers_to


class Book(HeldTo):
    real = xw.Book

    def __init__(self, fullname, sheets):
        self._fullname, self._sheets = (
            fullname,
            {name: Sheet(name, rows) for name, rows in sheets.items()},
        )
        self._names = Names()

    names = property(lambda self: self._names)
    sheets = property(lambda self: Sheets(self._sheets))
    sheet_names = property(lambda self: list(self._sheets))
    api = property(
        lambda self: SimpleNamespace(full_name=SimpleNamespace(get=lambda: self._fullname))
    )
    name = property(lambda self: Path(self._fullname).name)


class Books(HeldTo):
    real = xw.main.Books

    def __init__(self, books):
        self._books = books

    def __getitem__(self, name):
        return self._books[name]

    def __iter__(self):
        return iter(self._books.values())


class App(HeldTo):
    real = xw.App

    def __init__(self, books):
        self._books, self._statuses, self._macros = Books(books), [], []
        self.calculation, self._calculated = "automatic", {}

    books = property(lambda self: self._books)
    status_bar = property(fset=lambda self, text: self._statuses.append(text))

    api = property(lambda self: SimpleNamespace(evaluate=self._count))

    def _count(self, name):
        book, sheet, address = re.fullmatch(r"COUNTA\('\[(.+)\](.+)'!(.+)\)", name).groups()
        cells = self._books[book].sheets[sheet].range(address)
        return sum(
            value is not None and cells._has(at) for at, value in cells._sheet._cells.items()
        )

    def macro(self, name):
        """The add-in's own VBA is run in tests/windows."""

        def run(book, sheet, *arguments):
            self._macros.append((name, book, sheet, *arguments))
            if name.endswith("!StorCapUnfilter"):
                self._books[book].sheets[sheet]._filtered_out = set()

        return run

    def calculate(self):
        """Keeps the cells that the formulas then saw."""
        self._calculated = {
            name: dict(sheet._cells) for book in self._books for name, sheet in book._sheets.items()
        }


def excel_with(path):
    sheets = {
        sheet.title: [[float(v) if type(v) is int else v for v in row] for row in sheet.values]
        for sheet in openpyxl.load_workbook(path, data_only=True)
    }
    return App({path.name: Book(str(path), sheets)})
