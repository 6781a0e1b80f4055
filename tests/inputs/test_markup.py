"""Web pages, web archives and Excel 2003 XML."""

import base64
import datetime as dt
import quopri

import pytest

from storcap_xl import StorcapError
from storcap_xl.inputs.cells import ERROR, UNSAVED_FORMULA
from storcap_xl.inputs.files.markup.html_cells import INNER_TABLE
from tests.inputs.asking import question_of
from tests.inputs.grids import first_grid, opened, rows_of
from tests.inputs.test_files import ROWS, assert_clean, read, saved

_ = None


def table(rows):
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def archive(*pages, transfer="quoted-printable", charset="utf-8"):
    encode = {"quoted-printable": quopri.encodestring, "base64": base64.encodebytes}[transfer]
    parts = "".join(
        f"--B\nContent-Location: file:///C:/a_files/sheet{number:03}.htm\n"
        f'Content-Transfer-Encoding: {transfer}\nContent-Type: text/html; charset="{charset}"\n\n'
        f"{encode(page.encode(charset)).decode()}\n"
        for number, page in enumerate(pages)
    )
    return f'MIME-Version: 1.0\nContent-Type: multipart/related;\n\tboundary="B"\n\n{parts}--B--\n'


def xml_cell(value, attributes="", kind=None):
    kind = kind or ("String" if isinstance(value, str) else "Number")
    return f'<Cell {attributes}><Data ss:Type="{kind}">{value}</Data></Cell>'


def xml_sheet(rows, name="S", options=""):
    return f'<Worksheet ss:Name="{name}"><Table>{rows}</Table>{options}</Worksheet>'


def xml_book(*sheets, prolog=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n{prolog}'
        f'<Workbook xmlns="{space}" xmlns:ss="{space}">{"".join(sheets)}</Workbook>'
    )


TABLE = table(ROWS)
XML_ROWS = "".join(f"<Row>{''.join(map(xml_cell, row))}</Row>\n" for row in ROWS)
XML = xml_book(xml_sheet(XML_ROWS))
FORMS = {
    "a bare table": TABLE,
    "XHTML": f'<?xml version="1.0"?><!DOCTYPE html PUBLIC "x" "y"><html>{TABLE}</html>',
    "a title first": f"Stock list<br>\n{TABLE}",
    "unclosed tags": TABLE.replace("</td>", "").replace("</tr>", "").replace("<td", "<TD"),
    "entities": TABLE.replace("ö", "&ouml;").replace("ß", "&#223;").replace("b c", "b&nbsp;c"),
    "formatting": TABLE.replace("b c", "<b>b</b><br/>c").replace("12000", "<i>12</i>000"),
    "what is not shown": TABLE.replace(
        ">7<",
        "><script>w('<td>1</td>')</script><style>td{}</style><!-- <td>2 --><![x]>"
        "<template><td>4</td></template><span style='display: none'><span>0</span>3</span>7<",
    ),
    "in a layout": table([["Menu", "Help"], ["", table([["Stock list"]]) + TABLE]]),
    "a table in a cell": TABLE.replace(">7<", f">{table([[7]])}<"),
    "a field in a cell": TABLE.replace(">7<", "><input value=7><input type=hidden value=1><"),
    "quoted-printable": archive(TABLE),
    "base64": archive(TABLE, transfer="base64", charset="windows-1252").replace("\n", "\r\n"),
    "XML": XML,
    "XML after blank lines": "\n\n" + XML,
    "XML with prefixes": XML.replace("<Cell", "<ss:Cell").replace("</Cell", "</ss:Cell"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", FORMS)
def test_one_list_in_many_forms(tmp_path, form, encoding):
    items = read(saved(tmp_path, FORMS[form].encode(encoding), "items.xls"))
    assert_clean(items)
    assert not items.warnings


@pytest.mark.parametrize("suffix", ["xlsx", "htm", "mht", "xml", "csv"])
@pytest.mark.parametrize("form", ["a bare table", "base64", "XML"])
def test_the_name_does_not_matter(tmp_path, form, suffix):
    assert_clean(read(saved(tmp_path, FORMS[form], f"items.{suffix}")))


@pytest.mark.parametrize(
    ("label", "encoding", "name"),
    [
        ("ks_c_5601-1987", "cp949", "생수"),
        ("windows-1250", "cp1250", "Łyż"),
        ("iso-8859-1", "cp1252", "€ö"),
        ("iso-8859-1", "utf-8", "€ö"),
    ],
)
def test_declared_encodings(tmp_path, label, encoding, name):
    for text in (
        f'<meta http-equiv=Content-Type content="text/html; charset={label}">{table([[name]])}',
        xml_book(xml_sheet(f"<Row>{xml_cell(name)}</Row>")).replace(
            '"1.0"', f'"1.0" encoding="{label}"'
        ),
    ):
        grid = first_grid(opened(tmp_path, text.encode(encoding)))
        assert (rows_of(grid), grid.warnings) == ([[name]], ())


def test_exact_values_beside_the_shown_ones(tmp_path):
    page = """<html xmlns:x="urn:schemas-microsoft-com:office:excel"><table><tr>
        <td x:num="1234.5">1.235<td x:num>12<td x:num="45717">01/03/25<td x:num="45717">45.717
        <td x:num="8">####<td x:err="#N/A">#NV<td>12<sup>1</sup>
        <td style="mso-ignore:colspan">Lo<span style='display:none'>ng</span></table>"""
    assert rows_of(first_grid(opened(tmp_path, page))) == [
        [1234.5, "12", dt.datetime(2025, 3, 1), 45717, 8, ERROR, "12^1", "Long"]
    ]


def test_spans_push_cells_aside_and_end_with_their_group(tmp_path):
    page = """<table><thead><tr><th rowspan=9>item<th colspan="2;">levels<tr><th>min<th>max
        <tbody><tr><td>a<td rowspan=0>1<td>2<tr><td>b<td>3<tbody><tr><td>c<td colspan=2>4</table>"""
    assert rows_of(first_grid(opened(tmp_path, page))) == [
        ["item", "levels"],
        ["item", "min", "max"],
        ["a", "1", "2"],
        ["b", "1", "3"],
        ["c", "4", "4"],
    ]


@pytest.mark.parametrize(
    "tables",
    [
        (ROWS[:2], [["Page two"]], [ROWS[0], *ROWS[2:]]),
        (ROWS[:1], ROWS[1:]),
        tuple([row] for row in ROWS),
    ],
    ids=["a table a page", "the header apart", "a table a row"],
)
def test_a_list_in_several_tables_is_read_whole(tmp_path, tables):
    items = read(saved(tmp_path, "".join(map(table, tables))))
    assert_clean(items)
    assert "were read as one list" in items.reading.notes[0]


def test_different_tables_are_sheets(tmp_path):
    path = saved(tmp_path, table([["item", "max"], ["z", 5]]) + TABLE)
    assert_clean(read(path, **question_of(read, path).answers[0]))
    assert read(path, sheet="table 1").names == ["z"]


@pytest.mark.parametrize("rows", [[["item", 2024, 2025], ["z", 1, 2]], [["z", "n/a", "n/a"]]])
def test_a_table_that_may_not_continue_the_list_is_a_sheet_of_its_own(tmp_path, rows):
    assert opened(tmp_path, TABLE + table(rows)).sheet_names == ["Table 1", "Table 2"]


def test_a_csv_file_may_hold_markup(tmp_path):
    assert read(saved(tmp_path, "item,note,max\na,<table><tr><td>x,3\n")).names == ["a"]


def test_a_code_that_overflows_its_cell_is_not_merged(tmp_path):
    page = "<table><tr><td colspan=2 style='mso-ignore:colspan'>009<td>5<tr><td>a<td>1<td>2</table>"
    assert rows_of(first_grid(opened(tmp_path, page)))[0] == ["009", _, "5"]


def test_a_table_within_a_cell_is_no_blank(tmp_path):
    sheets = opened(tmp_path, TABLE.replace(">2.25<", f">{table([[1, 2]])}<"))
    assert first_grid(sheets).cell(2, 1) is INNER_TABLE


@pytest.mark.parametrize(
    "start",
    ["<tr hidden>", "<tr style='DISPLAY:none'>", "<tr class='x gone'>", "<tbody hidden><tr>"],
)
def test_hidden_rows_in_a_page(tmp_path, start):
    page = "<style>.a, tr.gone {display: none}</style>" + TABLE.replace(
        "<tr><td>b", start + "<td>b"
    )
    question = question_of(read, saved(tmp_path, page))
    assert "hidden or filtered out (row 4)" in str(question)
    assert_clean(read(saved(tmp_path, page), **question.answers[0]))


def test_a_page_that_was_cut_short(tmp_path):
    with pytest.raises(StorcapError, match="cut short"):
        read(saved(tmp_path, TABLE[: TABLE.index("000</")]))
    assert_clean(read(saved(tmp_path, "<html>" + TABLE.replace("</table>", "</html>"))))


def test_the_sheets_of_an_archive_keep_their_names(tmp_path):
    entries = "".join(
        f'<x:Name>{name}</x:Name>\n<x:WorksheetSource HRef="a_files/sheet00{number}.htm"/>'
        for number, name in ((1, "Old"), (2, "R&amp;D"))
    )
    first = f"<html><!--[if gte mso 9]><xml>{entries}</xml><![endif]-->"
    first += "<script>tabs = '<table><tr><td>'</script><frameset><frame></frameset></html>"
    path = saved(tmp_path, archive(first, table([ROWS[0], ["z", 1, 2]]), TABLE))
    assert read(path, sheet="Old").names == ["z"]
    assert_clean(read(path, sheet="R&D"))


def test_places_and_types_in_xml(tmp_path):
    note = "<Comment><ss:Data>9</ss:Data></Comment>"
    rows = (
        '<Row ss:Span="1"/><Row>'
        + xml_cell("<B>a</B>b", 'ss:MergeAcross="1"')
        + f'<Cell>{note}<Data ss:Type="Number">1E3</Data></Cell></Row><Row ss:Index="5">'
        + xml_cell("2025-03-01T00:00:00.000", 'ss:Index="2"', "DateTime")
        + xml_cell("#NV", kind="Error")
        + xml_cell(1, kind="Boolean")
        + '<Cell ss:Formula="=1+1"/></Row>'
    )
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    sheets = opened(tmp_path, xml_book(xml_sheet("", "Old", hidden), xml_sheet(rows, "New")))
    assert sheets.sheet_names == ["New", "Old"]
    assert rows_of(sheets.grid("Old")) == []
    assert rows_of(sheets.grid("New")) == [
        *([], [], ["ab", _, 1000], []),
        [_, dt.datetime(2025, 3, 1), ERROR, "TRUE", UNSAVED_FORMULA],
    ]


REFUSED = {
    "only frames.*sheet001.htm": "<html><frameset><frame src=a_files/sheet001.htm></frameset>",
    "web page with no table": "<!DOCTYPE html><p>Please log in",
    r"is XML \(<stock>\), but not an Excel": '<?xml version="1.0"?><stock><item max="1"/></stock>',
    r"is XML \(<rows>\)": "<rows><row>1</row></rows>",
    "the XML is damaged.*line 4": XML.replace("00009", "R & D"),
    "cut short": XML[:-30],
    "outside its tables": TABLE.replace("<tr><td>b c", "</table><tr><td>b c"),
    "a cell is outside the rows": XML.replace("<Row>", "<Rows>", 1).replace("</Row>", "</Rows>", 1),
    "has no worksheet": xml_book(),
    "Index is '1', but must be from 3": XML.replace(
        "<Row>" + xml_cell("Größe"), '<Row ss:Index="1">' + xml_cell("Größe")
    ),
    "comment, script or quote that is left open": TABLE.replace("Größe", "<!--"),
    "damaged or cut short": archive(TABLE, transfer="base64").replace("\nPHRh", "\nPH!h"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_markup_that_cannot_be_read(tmp_path, message):
    with pytest.raises(StorcapError, match=message):
        read(saved(tmp_path, REFUSED[message], "items.xls"))
