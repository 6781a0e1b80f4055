"""One item list, saved in many ways, must read the same or be refused for a stated reason."""

import struct
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest
import xlsxwriter

from storcap_xl import StorcapError
from storcap_xl.inputs.files import decoding
from tests.inputs.asking import study_items

ROWS = [["item", "min", "max"], ["00009", 0, 1250.5], ["Größe", 2.25, 7], ["b c", 0, 12000]]
CSV = "item,min,max\n00009,0,1250.5\nGröße,2.25,7\nb c,0,12000\n"
EUROPEAN = "item;min;max\n00009;0;1.250,50\nGröße;2,25;7\nb c;0;12.000\n"


def read(path, **options):
    return study_items(path, own_cost=1, lease_cost=1, shortage=0.05, **options).data


def saved(folder, content, name="items.csv"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def workbook(path, rows, top=0, left=0):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Stock")
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell == "error":
                    sheet.write_formula(top + number, left + column, "=1/0", None, "#DIV/0!")
                else:
                    sheet.write(top + number, left + column, cell)
    return path


def binary_workbook(path, rows, hidden=(), merges=(), table_with_totals=None, columns=()):
    """The least .xlsb, after [MS-XLSB]: no program here can save one."""

    def record(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b""
    for number, row in enumerate(rows):
        if not row and number not in hidden:
            continue
        cells += record(0, struct.pack("<I7xB5x", number, 0x10 if number in hidden else 0))
        for column, cell in enumerate(row):
            place = struct.pack("<II", column, 0)
            if cell == "error":
                cells += record(3, place + b"\x07")
            elif isinstance(cell, str):
                cells += record(6, place + text(cell))
            elif cell is not None:
                cells += record(5, place + struct.pack("<d", cell))
    merged = b"".join(
        record(176, struct.pack("<4I", top, bottom, left, right))
        for top, left, bottom, right in merges
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 2))
    for column, width, flags in columns:
        extent += record(60, struct.pack("<4IH", column, column, width, 0, flags))
    links = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}" Target="{}"/></Relationships>'  # noqa: E501
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("_rels/.rels", links.format("officeDocument", "xl/workbook.bin"))
        package.writestr(
            "xl/_rels/workbook.bin.rels", links.format("worksheet", "worksheets/sheet1.bin")
        )
        entry = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Stock"))
        package.writestr(
            "xl/workbook.bin",
            record(131) + record(143) + entry + record(144) + record(157) + record(132),
        )
        package.writestr(
            "xl/worksheets/sheet1.bin",
            record(129) + extent + record(145) + cells + record(146) + merged + record(130),
        )
        if table_with_totals:
            link = links.format("table", "../tables/table1.bin")
            package.writestr("xl/worksheets/_rels/sheet1.bin.rels", link)
            table = struct.pack("<8I", *table_with_totals, 0, 1, 1, 1)
            package.writestr("xl/tables/table1.bin", record(343, table))
    return path


def assert_clean(items):
    assert items.names == ["00009", "Größe", "b c"]
    assert items.bounds.low.tolist() == [0, 2.25, 0]
    assert items.bounds.high.tolist() == [1250.5, 7, 12000]


TEXTS = {
    **{
        name: CSV.encode(name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "tabs": CSV.replace(",", "\t"),
    "old Mac lines": CSV.replace("\n", "\r"),
    "European": EUROPEAN,
    "sep line": "\ufeffsep=|\r\n" + CSV.replace(",", "|"),
    "titles": "Stock list\nDate:,2026-01-05\n\n" + CSV.replace("\nb c", "\n,,\n\nb c"),
    "trailing separators": CSV.replace("\n", ",,\n"),
    "headers": CSV.replace("item,min,max", " ITEM , Min_Stock,MAX\u00a0(pallets)"),
    "protected code": CSV.replace("00009", '"=""00009"""'),
    "bare protected code": CSV.replace("00009", '="00009"'),
    "thousands and signs": CSV.replace("max", "max (pallets)")  # or money would be asked about
    .replace("1250.5", '"$1,250.50"')
    .replace("12000", '"12,000 €"'),
    "spaces in numbers": EUROPEAN.replace("1.250", "1\u202f250").replace("12.000", "12'000"),
    "hidden differences": CSV.replace("b c", "b\u00a0 c\u200b").replace("ö", "o\u0308"),
    "repeated header": CSV.replace("b c", "item,min,max\nb c"),
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_files(tmp_path, form):
    assert_clean(read(saved(tmp_path, TEXTS[form])))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp949", "생수 두 병"), ("cp1251", "Минеральная вода"), ("cp932", "ミネラルウォーター")],
)
def test_code_pages(tmp_path, encoding, name):
    header = "품목,최대" if encoding == "cp949" else "item,max"
    path = saved(tmp_path, f"{header}\n{name},5\n".encode(encoding))
    with pytest.raises(StorcapError, match=f"(?s)Which code page.*Try: --encoding {encoding}"):
        read(path)
    assert read(path, encoding=encoding).names == [name]


def test_on_windows_the_computers_own_code_page_needs_no_question(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(decoding, "locale", SimpleNamespace(getencoding=lambda: "cp949"))
    items = read(saved(tmp_path, "품목,최대\n생수 두 병,5\n".encode("cp949")))
    assert items.names == ["생수 두 병"]
    assert "was read as cp949" in items.reading.notes[0]


def test_a_code_page_that_is_given_does_not_spoil_a_companion_in_utf_8(tmp_path):
    path = saved(tmp_path, "item,max\nGröße,50\n".encode("cp1252"))
    master = saved(tmp_path, "item,units per pallet\nGröße,10\n", "master.csv")
    assert read(path, items=master, encoding="cp1252").bounds.high.tolist() == [5]


def test_an_unclear_decimal_mark_is_asked_about(tmp_path):
    path = saved(tmp_path, "item;max\na;1.234\nb;7\n")
    with pytest.raises(
        StorcapError, match=r"(?s)B2 is '1.234', which may mean 1.234 or 1234.*--decimal"
    ):
        read(path)
    assert read(path, decimal="comma").bounds.high[0] == 1234
    assert read(path, decimal="point").bounds.high[0] == 1.234
    assert read(saved(tmp_path, "item,max\na,1.234\n")).bounds.high[0] == 1.234


@pytest.mark.parametrize("suffix", ["xlsx", "xlsm", "xls", "ods", "xlsb"])
def test_workbooks_and_their_error_cells(tmp_path, request, suffix):
    def build(rows):
        if suffix == "xlsb":
            return binary_workbook(tmp_path / "items.xlsb", rows)
        path = workbook(tmp_path / "items.xlsx", rows)
        return path if suffix == "xlsx" else request.getfixturevalue("convert")(path, suffix)

    assert_clean(read(build(ROWS)))
    with pytest.raises(StorcapError, match="min in B5 is an error"):
        read(build([*ROWS, ["d", "error", 4]]))


def test_addresses_are_the_sheets_own(tmp_path):
    path = workbook(tmp_path / "items.xlsx", [*ROWS, ["d", True, 4]], top=2, left=3)
    with pytest.raises(StorcapError, match=r"sheet Stock.*row 7 \(item d\): min in E7 is 'TRUE'"):
        read(path)


def test_a_formula_with_no_saved_value_and_the_choice_of_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for name, low in (("Old", 1), ("New", "=1+1")):
        sheet = book.create_sheet(name)
        sheet.append(ROWS[0])
        sheet.append(["a", low, 5])
    book.save(tmp_path / "items.xlsx")
    with pytest.raises(StorcapError, match="'Old', 'New' are parts of one table"):
        read(tmp_path / "items.xlsx")
    assert read(tmp_path / "items.xlsx", sheet="old").bounds.low.tolist() == [1]
    with pytest.raises(StorcapError, match="B2 is a formula with no saved value"):
        read(tmp_path / "items.xlsx", sheet="new")
    with pytest.raises(StorcapError, match="one of: Sheet, Old, New"):
        read(tmp_path / "items.xlsx", sheet="Next")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"", "is empty"),
        ("a.csv", (CSV * 2).encode() + b"caf\xe9,1,2\n", "line 9 has a letter in another encoding"),
        ("a.csv", b"\xef\xbb\xbfitem,max\ncaf\xe9,2\n", "line 2 has a letter in another"),
        ("a.xlsx", CSV, "rename it to end in .csv"),
        ("a.csv", b"%PDF-1.7 ...", "not a table of text"),
        ("a.xls", b"<html><table>", "no table of data"),
        ("a.xlsx", b"PK\x03\x04 and no more", "cut short"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("a.csv", 'item,max\n"a,1\nb,2\nc",3\n', "line 2: a quote"),
    ],
)
def test_files_that_cannot_be_read(tmp_path, name, content, message):
    with pytest.raises(StorcapError, match=message):
        read(saved(tmp_path, content, name))


def test_a_workbook_named_csv_is_still_read(tmp_path):
    assert_clean(read(workbook(tmp_path / "items.csv", ROWS)))
