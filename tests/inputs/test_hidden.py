"""What is hidden and unused is copied, sampled and named nowhere. What is used still counts."""

import shlex
import zipfile

import pytest
import xlsxwriter

from storcap_xl import StorcapError
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.own_sheets.export_copy import copy_companion, copy_export
from tests.inputs.asking import COSTS, try_lines
from tests.inputs.grids import first_grid, opened
from tests.inputs.test_files import binary_workbook
from tests.inputs.test_markup import xml_book, xml_cell, xml_sheet

D = ["2026-03-01", "2026-03-02", "2026-03-03"]
LEVELS = f"Date,Item,~Secret note,Stock|{D[0]},a,secret x,5|{D[1]},a,secret y,9"
SALARIES = {"~Secret pay": "Secret name,Secret pay|secret Ann,900|secret Bob,800"}
MOVES = f"Date,Item,Quantity|{D[0]},a,5|{D[1]},a,-2"


def cells_of(text):
    rows = [line.split(",") for line in text.split("|")]
    return [[int(c) if c.lstrip("-").isdigit() else c.lstrip("~^") for c in row] for row in rows]


@pytest.fixture
def book(tmp_path, monkeypatch):
    """A ~ hides the sheet or the column that it heads, and a ^ the row that it starts."""
    monkeypatch.chdir(tmp_path)

    def write(sheets, name="a.xlsx"):
        with xlsxwriter.Workbook(tmp_path / name) as written:
            for title, text in sheets.items():
                sheet = written.add_worksheet(title.lstrip("~"))
                sheet.hide() if title[0] == "~" else sheet.activate()
                for number, line in enumerate(text.split("|")):
                    sheet.write_row(number, 0, cells_of(line)[0])
                    sheet.set_row(number, options={"hidden": line[0] == "^"})
                    for column, cell in enumerate(line.split(",")):
                        if cell.startswith("~"):
                            sheet.set_column(column, column, options={"hidden": True})
        return tmp_path / name

    return write


def read(storcap, *arguments):
    """The run, once no outlet has shown a secret."""
    run = storcap("read", *arguments, "--json")
    assert "secret" not in (run.out + run.err).lower()
    return run


def peak(run):
    assert run.code == 0, run.err
    totals = run.json()["reading"]["totals"]
    return totals.get("peak", totals.get("max"))["pallets"]


def text_in(path):
    with zipfile.ZipFile(path) as package:
        return b"".join(map(package.read, package.namelist())).lower()


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_no_outlet_shows_them(storcap, book, tmp_path, request, suffix):
    path = book({**SALARIES, "Stock": LEVELS})
    if suffix != "xlsx":
        path = request.getfixturevalue("convert")(path, suffix)
    counts = "1 hidden sheet and 1 hidden column"
    run = read(storcap, path, "--save-mapping", "m.csv")
    assert peak(run) == 9
    assert f"Not read: {counts}." in run.json()["reading"]["notes"]
    assert "secret" not in (tmp_path / "m.csv").read_text("utf-8").lower()
    assert peak(read(storcap, path, "--mapping", "m.csv")) == 9
    assert storcap("history", path, *COSTS, "--report", "r.xlsx").code == 0
    made = storcap("new", "history", "new.xlsm", "--from", path)
    assert f"Not copied: {counts}." in " ".join((made.out + made.err).split())
    assert b"secret" not in text_in("r.xlsx") + text_in("new.xlsm")
    assert peak(read(storcap, "new.xlsm", "--units-per-pallet", 1)) == 9


def test_each_way_to_hide_in_xlsx(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as written:
        sheet = written.add_worksheet()
        sheet.write_row(0, 0, list("abcdef"))
        sheet.write(0, 900, "far")
        sheet.set_column(1, 1, 0)
        sheet.set_column(2, 2, 3, options={"level": 1})
        sheet.set_column(3, 4, options={"level": 1, "hidden": True})
        sheet.set_column(5, 5, options={"collapsed": True})
        sheet.set_column(6, 2000, options={"hidden": True})
        written.add_worksheet("Deep").very_hidden()
    sheets = open_sheets(tmp_path / "a.xlsx")
    grid = first_grid(sheets)
    assert [grid.cell(0, column) for column in grid.hidden_columns] == ["b", "d", "e", "far"]
    assert sheets.hidden_names == ["Deep"]


@pytest.mark.parametrize(
    ("columns", "hidden"),
    [
        ('<cols><col min="2" max="2" width="0"/></cols>', (1,)),
        ('<sheetFormatPr defaultColWidth="0"/><cols><col min="2" max="2" width="9"/></cols>', (0, 2)),
    ],
)  # fmt: skip
def test_no_width_in_xlsx(book, tmp_path, columns, hidden):
    with (
        zipfile.ZipFile(book({"Stock": "a,b,c"})) as plain,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as changed,
    ):
        for part in plain.namelist():
            xml = plain.read(part).decode().replace("<sheetData>", f"{columns}<sheetData>")
            changed.writestr(part, xml)
    assert first_grid(open_sheets(tmp_path / "b.xlsx")).hidden_columns == hidden


def test_columns_in_xlsb(tmp_path):
    columns = [(0, 2000, 2), (1, 2000, 1), (2, 0, 2)]
    path = binary_workbook(tmp_path / "a.xlsb", [list("abc")], columns=columns)
    assert first_grid(open_sheets(path)).hidden_columns == (1, 2)


def test_columns_and_sheets_in_xml_2003(tmp_path):
    columns = '<Column ss:Index="2" ss:Span="1" ss:Hidden="1"/><Column/><Column ss:Width="0"/>'
    row = f"<Row>{''.join(map(xml_cell, 'abcde'))}</Row>"
    deep = "<WorksheetOptions><Visible>SheetVeryHidden</Visible></WorksheetOptions>"
    sheets = opened(tmp_path, xml_book(xml_sheet(row, "Deep", deep), xml_sheet(columns + row)))
    assert (first_grid(sheets).hidden_columns, sheets.hidden_names) == ((1, 2, 4), ["Deep"])


@pytest.mark.parametrize(
    ("columns", "cell"),
    [
        ("<col span=2><col style='display:none'>", "<td>"),
        ("<col><col><col width=0>", "<td>"),
        ("", "<td hidden>"),
        ("", "<td class=gone>"),
    ],
)
def test_columns_in_a_page(tmp_path, columns, cell):
    rows = f"<tr><td>a<td hidden>b{cell}c<tr><td>1<td>2{cell}3"
    page = f"<html><style>td.gone {{display: none}}</style><table>{columns}{rows}</table>"
    assert first_grid(opened(tmp_path, page)).hidden_columns == (2,)


USED = {
    "an item code": (f"Date,~Item,Stock|{D[0]},a,5|{D[0]},b,4|{D[1]},a,1|{D[1]},b,2", 9),
    "a pallet size": ("Item,Max,~Units per pallet,~Secret|a,100,20,x", 5),
    "old periods": (f"Item,~Secret,~{D[0]},{D[1]},{D[2]}|a,secret,40,2,3", 40),
    "a slow item": (f"Date,Oat,~Rye,~Price|{D[0]},5,1,70|{D[1]},4,3,80", 7),
    "a hidden title": ("^secret title|Item,Max,~Secret|a,5,x|b,7,y", 12),
    "not a cost": ("Item,Max,~Unit cost|a,5,secret", 5),
}


@pytest.mark.parametrize("kind", USED)
def test_what_is_used_counts_everywhere(storcap, book, kind):
    text, expected = USED[kind]
    path = book({"Stock": text})
    assert peak(read(storcap, path, "--save-mapping", "m.csv")) == expected
    assert peak(read(storcap, path, "--mapping", "m.csv")) == expected
    copy = copy_export([path])
    assert "secret" not in str(copy).lower()
    assert storcap("new", copy.kind, "new.xlsm", "--from", path).code == 0
    assert peak(read(storcap, "new.xlsm", "--units-per-pallet", 1)) == expected


@pytest.mark.parametrize(
    ("kind", "word"), [("items", ""), ("history", ""), ("items", "Demand "), (None, "Demand ")]
)
def test_a_forecasts_hidden_months_are_copied(book, kind, word):
    text = f"Item,~{word}2027-01,{word}2027-02,{word}2027-03|a,11,12,13"
    assert copy_export([book({"Plan": text})], kind).rows[1] == ["a", 11, 12, 13]


def test_cancelled_rows_are_asked_about_under_a_hidden_status(storcap, book):
    text = f"Date,Item,Qty,~Status|{D[0]},a,10,Done|{D[1]},a,50,Cancelled|{D[2]},a,-4,Done"
    path = book({"Stock": text})
    line = try_lines(read(storcap, path).err)[0]
    assert peak(read(storcap, path, *shlex.split(line))) == 10
    assert "Cancelled" in str(copy_export([path]).rows)


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Stock": "Item,~Secret,Max|a,1,10|b,2,6|c,4,8"}, 24),
        ({"Stock": MOVES, "~Secret opening": "Item,Stock|a,100"}, 5),
        ({"Stock": LEVELS, "~Secret old": LEVELS.replace("-03-", "-02-")}, 9),
    ],
    ids=["a min", "an opening stock", "earlier dates"],
)
def test_what_may_count_is_asked_about_without_its_name(storcap, book, sheets, expected):
    path = book(sheets)
    question = read(storcap, path).err
    assert "may change the stock" in question
    (line,) = try_lines(question)
    assert peak(read(storcap, path, *shlex.split(line), "--save-mapping", "m.csv")) == expected
    assert peak(read(storcap, path, "--mapping", "m.csv")) == expected
    with pytest.raises(StorcapError, match="Unhide it if it counts"):
        copy_export([path])


@pytest.mark.parametrize(
    ("sheets", "options"),
    [
        ({"Stock": f"Date,Item,~Secret,Ile|{D[0]},a,7,5|{D[1]},a,8,9"}, []),
        ({"Stock": "Ware,Ile|a,b", **SALARIES}, []),
        ({"Stock": LEVELS, **SALARIES}, ["--sheet", "Other"]),
        ({"Stock": LEVELS}, ["--column", "stock=Other"]),
    ],
)
def test_a_refusal_only_counts_them(storcap, book, sheets, options):
    run = read(storcap, book(sheets), *options)
    assert run.code == 2
    assert "Not read: 1 hidden" in run.err


def test_what_the_planner_names_is_read(storcap, book):
    path = book({"Stock": LEVELS, "~Old": f"Date,Item,~Ile|{D[0]},a,70|{D[1]},a,60"})
    options = ("--sheet", "Old", "--column", "stock=Ile", "--save-mapping", "m.csv")
    assert peak(read(storcap, path, *options)) == 70
    assert peak(read(storcap, path, "--mapping", "m.csv")) == 70


def test_the_only_stock_may_be_on_a_hidden_sheet(storcap, book):
    assert peak(read(storcap, book({"Cover": "Welcome", **SALARIES, "~Stock": LEVELS}))) == 9


def test_a_mapping_that_lists_them_as_unused_loads(storcap, book, export):
    rows = (
        "file,,levels|sheet,Stock,data|sheet,Secret pay,unused|column,Secret note,unused,secret x"
    )
    roles = "column,Date,date|column,Item,item|column,Stock,stock"
    mapping = export(f"Of,Name,Means,Examples|{rows}|{roles}")
    path = book({"Stock": LEVELS, **SALARIES})
    assert peak(read(storcap, path, "--mapping", mapping)) == 9
    assert peak(read(storcap, path, "--map", "column:Secret note=unused")) == 9


@pytest.mark.parametrize("name", ["Rye", "column C"])
def test_a_hidden_item_stays_aside_under_a_saved_mapping(storcap, book, tmp_path, name):
    path = book({"Stock": f"Date,Oat,~Rye,Malt|{D[0]},5,777,1|{D[1]},4,778,3"})
    options = ("--map", f"column:{name}=unused", "--save-mapping", "m.csv")
    assert peak(read(storcap, path, *options)) == 7
    assert "777" not in (tmp_path / "m.csv").read_text("utf-8")
    assert peak(read(storcap, path, "--mapping", "m.csv")) == 7


def test_every_sheet_means_a_hidden_one_only_if_it_is_like_the_others(storcap, book):
    counts = {D[1]: "Item,Stock|a,5", f"~{D[0]}": "Item,Stock|a,30", D[2]: "Item,Stock|a,6"}
    said = "--map", "sheet:*=data", "--map", "dates:*=real"
    assert peak(read(storcap, book(counts | SALARIES), *said)) == 30


def test_sheets_are_alike_though_one_hides_a_column(storcap, book):
    later = LEVELS.replace("-03-", "-04-").replace("~", "").replace("ecret", "")
    path = book({"March": LEVELS, "April": later.replace("S note", "Note")})
    assert "have the same headers" in read(storcap, path).err


def test_several_files(storcap, book):
    stock = "Item,~Secret,Stock|a,secret,{}"
    paths = [book({"S": stock.format(n), **SALARIES}, f"{D[n]}.xlsx") for n in (1, 2)]
    assert peak(read(storcap, *paths)) == 2
    assert "secret" not in str(copy_export(paths)).lower()


def test_a_companion(storcap, book, export):
    sheets = {"Count": "~Item,~Secret,Stock|a,secret,100", "~Secret opening": "Secret|secret"}
    path = book(sheets)
    assert peak(read(storcap, export(MOVES), "--opening", path)) == 105
    rows = copy_companion(path, "opening", "history").rows
    assert rows == [["Item", "", "Stock"], ["a", "", 100]]
    zones = book({"Zones": "Zone,~Own cost,~Note|cold,9,secret"}, "zones.xlsx")
    assert copy_companion(zones, "zones", "items").rows == [["Zone", "Own cost"], ["cold", 9]]


def test_an_unused_sheet_with_hidden_rows_is_not_copied(book):
    path = book({"Stock": LEVELS, "Staff": "Who,Pay|Ann,1|^secret,2"})
    assert "secret" not in str(copy_export([path])).lower()
