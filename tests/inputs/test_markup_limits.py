"""No markup makes StorCap fetch anything, freeze or run out of memory."""

import socket

import pytest

from storcap_xl import StorcapError
from storcap_xl.templates.package import repacked
from tests.inputs.test_files import ROWS, assert_clean, read, saved, workbook
from tests.inputs.test_markup import TABLE, XML, XML_ROWS, archive, xml_book, xml_sheet
from tests.test_limits import COSTS, capped, refusal

BILLION = 10**9
BOMB = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


@pytest.fixture
def link():
    """The address of a server of our own, which nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/x"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_page_is_read_without_its_links(tmp_path, link):
    page = (
        f'<!DOCTYPE html SYSTEM "{link}"><link rel=stylesheet href="{link}"><img src="{link}">'
        f'<meta http-equiv=refresh content="0;{link}"><script src="{link}"></script>'
        f'<iframe src="{link}"></iframe>{TABLE}'
    )
    for content in (page, archive(page)):
        assert_clean(read(saved(tmp_path, content)))


def test_xml_may_define_nothing(tmp_path, link):
    other = saved(tmp_path, "5", "other.txt").as_uri()
    for definition in (
        f'SYSTEM "{link}"',
        f'[<!ENTITY e12 SYSTEM "{link}">]',
        f'[<!ENTITY e12 SYSTEM "{other}">]',
        f"[{BOMB}]",
    ):
        sheet = xml_sheet(XML_ROWS.replace(">7<", ">&e12;<"))
        with pytest.raises(StorcapError, match="the XML has a DOCTYPE"):
            read(saved(tmp_path, xml_book(sheet, prolog=f"<!DOCTYPE Workbook {definition}>")))


def test_a_page_defines_no_entities(tmp_path):
    page = f"<!DOCTYPE html [{BOMB}]>" + TABLE.replace("b c", "&e12;")
    assert read(saved(tmp_path, page)).names[-1] == "&e12;"


def test_entities_inside_a_workbook(tmp_path, link):
    path = workbook(tmp_path / "a.xlsx", ROWS)
    content = path.read_bytes()
    for entities in (BOMB, f'<!ENTITY e12 SYSTEM "{link}">'):
        defined = ("<workbook ", f"<!DOCTYPE workbook [{entities}]><workbook ")
        changed = repacked(content, {"xl/workbook.xml": defined})
        path.write_bytes(repacked(changed, {"xl/workbook.xml": ("<sheets>", "<sheets>&e12;")}))
        assert "damaged" in refusal("size", path)


PAST_THE_LIMITS = {
    "Index is '1000000000'": XML.replace("<Row>", f'<Row ss:Index="{BILLION}">', 1),
    "MergeDown is": XML.replace("<Cell ", f'<Cell ss:MergeDown="{BILLION}"', 1),
    "damaged": xml_book("<a>" * 100_000),
    "cut short": "<table><tr><td>" * 100_000,
    "tags between two cells": "<table><tr><td>" + "<div>" * 100_000,
    "columns in row 1": f"<table>{f'<td colspan={BILLION} rowspan={BILLION}>1' * 100_000}</table>",
    "merged cells": f"<table>{'<td colspan=999 rowspan=0>1' * 20}{'<tr><td>1' * 60_000}</table>",
    "tables in": "".join(f"<table><tr><th>h{n}<th>1</table>" for n in range(2000)),
    "left open": "<table><tr><td>" + "<!--<td>" * 200_000,
    "no table": "<html>" + "<a " * 40_000,
    "nested too deeply": "".join(
        f"Content-Type: multipart/related; boundary=b{n}\n\n--b{n}\n" for n in range(1500)
    ),
}


@pytest.mark.parametrize("message", PAST_THE_LIMITS)
def test_markup_past_a_limit(tmp_path, message):
    assert message in refusal("size", saved(tmp_path, PAST_THE_LIMITS[message], "a.xls"))


def test_a_huge_span_or_deep_formatting_is_only_layout(tmp_path):
    page = (
        f"<table><thead><tr><td colspan={BILLION} rowspan={BILLION}>Stock<tbody>"
        f"<tr><td>item<td>max (pallets)<tr><td>a<td>{'<div>' * 5000}100</table>"
    )
    done = capped("-m", "storcap_xl", "size", saved(tmp_path, page), *COSTS, "--swing", 0)
    assert done.stdout.startswith("Own 95 pallet positions"), done.stderr
