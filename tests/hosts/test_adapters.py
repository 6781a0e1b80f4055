"""One set of tests for both workbook adapters: Calc's in Calc, and Excel for Mac's on a stand-in.

Excel for Windows has tests/windows/test_buttons.py.
"""

import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from storcap_xl import macros, samples, study_items
from storcap_xl.errors import InputError
from storcap_xl.hosts.excel import workbook
from storcap_xl.hosts.sparse_sheet import read_sheet
from tests.conftest import ROOT
from tests.hosts.excel import stand_in
from tests.windows_xlwings import error_cell


class InCalc:
    def __init__(self, calc):
        self._calc = calc

    def open_names(self):
        return []  # the worker answers this itself

    def read(self, sheet):
        return read_sheet(self, sheet)  # and this

    def __getattr__(self, method):
        return lambda *arguments: self._calc.adapter(method, *arguments)


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(ROOT / "workbooks/items.xlsm", tmp_path / "plan é.xlsm"))


@pytest.fixture(params=["calc", "darwin"])
def host(request, path, monkeypatch):
    if request.param == "calc":
        calc = request.getfixturevalue("calc")
        calc.open(path)
        return SimpleNamespace(
            book=InCalc(calc),
            opened=calc.open_files,
            spoil=lambda: calc.enter("Items!E3", "=1/0"),
            give_costs=lambda: calc.write("Settings!B5:B6", [[1], [2]]),
            stray=lambda: calc.write("Items!XFD1048576", [["stray"]]),
            filter=lambda sheet: calc.filter(f"{sheet}!A1:F61", 100_000),
            shows_all=lambda sheet: calc.visible_cells(f"{sheet}!A1:A99") == 99,
        )
    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform=request.param))
    opened = []

    def finder(command, **_):
        assert command[:3] == ["open", "-b", "com.microsoft.Excel"]
        opened.extend(command[3:])
        return SimpleNamespace(returncode=0)

    monkeypatch.setattr(workbook, "subprocess", SimpleNamespace(run=finder))
    app = stand_in.excel_with(path)
    sheets = app.books[path.name].sheets
    cells = sheets["Items"]._cells
    return SimpleNamespace(
        book=workbook.ExcelWorkbook(app, path.name),
        opened=lambda: opened,
        spoil=lambda: cells.update({(3, 5): error_cell(2007)}),
        give_costs=lambda: sheets["Settings"]._cells.update({(5, 2): 1.0, (6, 2): 2.0}),
        stray=lambda: cells.update({(1_048_576, 16_384): "stray"}),
        filter=lambda sheet: sheets[sheet]._filtered_out.update(range(3, 62, 2)),
        shows_all=lambda sheet: not sheets[sheet]._filtered_out,
    )


def test_it_knows_where_it_is(host, path):
    assert (host.book.name(), host.book.folder()) == (path.name, str(path.parent))
    assert host.book.sheet_names()[:3] == ["Answer", "Settings", "Items"]


def test_replace_clears_the_sheet_and_keeps_text_as_text(host):
    rows = [["=1+1", "@SUM(A1)", "007"], ["'quoted", 2.5, 3]]
    for sheet in ("Results", "A new one"):
        host.book.replace(sheet, [["old"] * 5] * 5, [])
        host.book.replace(
            sheet, rows, [(0, 0, 0, 2, "General", True), (1, 1, 1, 2, "0.00%", False)]
        )
        assert [[cell for cell in row if cell] for row in host.book.read(sheet) if any(row)] == rows


def test_fill_replaces_a_hidden_sheets_values_and_clear_empties_some(host):
    rows = [["=1+1", "007"], ["'quoted", 2.5]]
    host.book.fill("Systems", rows)
    host.book.show("Systems")
    assert host.book.active_sheet() == "Systems"
    assert filled(host.book, "Systems") == rows
    host.book.clear("Systems", "B1:B2")
    assert filled(host.book, "Systems") == [["=1+1"], ["'quoted"]]


def filled(book, sheet):
    return [[cell for cell in row if cell] for row in book.read(sheet) if any(row)]


@pytest.mark.parametrize("method", ["fill", "replace"])
def test_a_filtered_sheet_takes_every_row_and_shows_it(host, method):
    rows = [["Item", "Max"], *([f"item {n}", n] for n in range(1, 40))]
    host.filter("Items")
    assert not host.shows_all("Items")
    getattr(host.book, method)("Items", rows, *[[]] * (method == "replace"))
    assert filled(host.book, "Items") == rows
    assert host.shows_all("Items")


def test_cells_that_a_filter_hides_are_cleared_too(host):
    host.filter("Items")
    host.book.clear("Items", "A2:F61")
    assert len(filled(host.book, "Items")) == 1


@pytest.fixture
def mac(path, monkeypatch):
    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(workbook, "_osascript", lambda script, text: str(samples.ZONED_ITEMS))
    app = stand_in.excel_with(path)
    app.books[path.name].sheets["Answer"].impl.activate()
    return app


def test_data_that_excel_did_not_keep_as_written_is_not_left_to_be_sized(mac, path, monkeypatch):
    monkeypatch.setattr(stand_in.App, "macro", lambda app, name: lambda *arguments: None)
    mac.books[path.name].sheets["Zones"]._filtered_out = {3}
    book = workbook.ExcelWorkbook(mac, path.name)
    with pytest.raises(InputError, match="changed row 3 of the sheet Zones"):
        book.fill("Zones", [["Zone"], ["a"], ["b"], ["c"]])
    assert filled(book, "Zones") == []


def test_an_export_is_named_and_worked_out_under_manual_calculation(mac, path):
    mac.calculation, book = "manual", mac.books[path.name]
    assert macros.press("open", workbook.ExcelWorkbook(mac, path.name)) == ""
    assert mac._calculated["Items"][1, 2] == "Temperature"
    assert mac.calculation == "manual"
    assert book.names._formulas == {"data_sheet": "='Items'!$1:$1048576"}


def test_a_stray_cell_in_the_far_corner_is_read_without_the_cells_between(host):
    before = [list(filter(None, row)) for row in host.book.read("Items")]
    host.stray()
    rows = host.book.read("Items")
    assert [list(filter(None, row)) for row in rows[:61]] == before[:61]
    assert (len(rows), len(rows[-1]), rows[-1][-1]) == (1_048_576, 16_384, "stray")
    assert sum(map(len, rows)) < 20_000


def test_a_sharepoint_address_is_no_folder(monkeypatch):
    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform="darwin"))
    book = stand_in.Book("https://firm.sharepoint.com/sites/Logistics/Shared/plan.xlsm", {})
    assert workbook.ExcelWorkbook(stand_in.App({"plan.xlsm": book}), "plan.xlsm").folder() == ""


@pytest.mark.parametrize(
    ("code", "out", "err", "files"),
    [
        (0, "/a/é.csv\n/a/b.csv\n\n", "", ["/a/é.csv", "/a/b.csv"]),
        (1, "", "User canceled. (-128)", []),
    ],
)
def test_a_macs_picker_takes_its_title_as_an_argument(monkeypatch, code, out, err, files):
    def osascript(command, **_):
        assert (command[0], command[-2:]) == ("osascript", ["--", 'A "title"'])
        assert not any("title" in part for part in command[:-1])
        return SimpleNamespace(returncode=code, stdout=out, stderr=err)

    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(workbook, "subprocess", SimpleNamespace(run=osascript))
    assert workbook.ExcelWorkbook(None, "").pick_files('A "title"') == files


@pytest.mark.parametrize(("shown", "files"), [(-1, ["C:\\plans\\signed.xlsx"]), (0, [])])
def test_excels_picker_starts_in_the_folder_that_it_is_given(monkeypatch, shown, files):
    items = SimpleNamespace(Item=lambda number: files[number - 1])
    dialog = SimpleNamespace(Show=lambda: shown, SelectedItems=items)
    app = SimpleNamespace(api=SimpleNamespace(FileDialog={3: dialog}.get))
    monkeypatch.setattr(workbook, "sys", SimpleNamespace(platform="win32"))
    assert workbook.ExcelWorkbook(app, "").pick_files("Choose", "C:\\plans") == files
    assert dialog.InitialFileName == "C:\\plans\\"


def test_size_warehouse_agrees_with_the_command_line_and_changes_no_input(host, path):
    inputs = [host.book.read(sheet) for sheet in ("Items", "Settings")]
    assert macros.press("size", host.book) == ""
    rows = {row[0]: row[1] for row in host.book.read("Results")}
    assert rows["Random (RAN)"] == study_items(path).plans["RAN"].capacity
    assert rows["Lease cost"] == 180
    assert [host.book.read(sheet) for sheet in ("Items", "Settings")] == inputs


def test_an_error_cell_is_not_a_blank(host):
    host.give_costs()
    host.spoil()
    assert "Safety stock (units) in E3 is " in macros.press("size", host.book)


def test_each_report_gets_a_new_name_and_is_opened(host, path):
    assert [macros.press("report", host.book) for _ in range(2)] == ["", ""]
    assert {str(path.with_name(f"plan é report{n}.xlsx")) for n in ("", " (2)")} <= set(
        host.opened()
    )


def test_help_lists_the_functions(home, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda url: False)
    page = Path(macros.press("help", None).removeprefix("The help is in "))
    assert "<h3>STORCAP_RAN</h3>" in page.read_text("utf-8")


def test_the_stand_in_rejects_what_xlwings_would():
    sheet = stand_in.Sheet("Items")
    with pytest.raises(TypeError):
        sheet.range((1, 1), (2, 2), (3, 3))
    with pytest.raises(AttributeError):
        sheet.range((1, 1)).font.weight = 700
