"""quick.xlsx as a file: current, plain enough for Excel 2010, and readable before it is calculated."""

import io
import re
import zipfile

import openpyxl
import pytest

from storcap_xl.errors import FileError
from storcap_xl.templates.quick import build_quick, write_quick
from tests.conftest import ROOT
from tests.templates.test_built_files import audit

SHIPPED = ROOT / "workbooks/quick.xlsx"
# Each is in Excel 2010. A file spells the two that were new then with a prefix.
EXCEL_2010 = set(
    """ABS ADDRESS AND ATAN2 CHOOSE COLUMN COLUMNS COS COUNT COUNTA COUNTIF EXP FIXED IF IFERROR
    INDEX INT ISBLANK ISERROR ISNUMBER LARGE LN MATCH MAX MIN MOD N NA NOT OR PI PRODUCT RANK ROUND
    ROUNDUP ROWS SIN SQRT SUBSTITUTE SUM SUMIF SUMPRODUCT TRIM _xlfn.NORM.S.DIST _xlfn.NORM.S.INV
    EXACT INDIRECT ISREF
    """.split()  # noqa: SIM905
)


def parts(path):
    with zipfile.ZipFile(path) as package:
        # To XML, these are the same line end.
        return {name: package.read(name).replace(b"\r\n", b"\n") for name in package.namelist()}


@pytest.fixture(scope="module")
def book():
    return openpyxl.load_workbook(SHIPPED)


def test_the_shipped_workbook_is_what_the_generator_makes():
    shipped, built = parts(SHIPPED), parts(io.BytesIO(build_quick()))
    stale = [name for name in built | shipped if built.get(name) != shipped.get(name)]
    assert stale == [], "run: python -m tests.regenerate"


def test_the_command_writes_the_shipped_workbook(storcap, tmp_path):
    assert storcap("new", "quick", tmp_path / "new.xlsx").code == 0
    assert parts(tmp_path / "new.xlsx") == parts(SHIPPED), "run: python -m tests.regenerate"


def test_no_file_is_overwritten(tmp_path):
    mine = tmp_path / "mine.xlsx"
    mine.write_text("my data")
    with pytest.raises(FileError, match="may hold your data"):
        write_quick(mine)
    with pytest.raises(FileError, match=r"ends in \.xlsx"):
        write_quick(tmp_path / "quick.xlsm")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my data"]


def test_its_formulas_are_within_excel_2010(book):
    cells = (cell for sheet in book for row in sheet.iter_rows(max_row=450) for cell in row)
    formulas = [getattr(c.value, "text", c.value) for c in cells if c.data_type == "f"]
    formulas += [f"={name.value}" for name in book.defined_names.values()]
    functions, texts = set(), set()
    for formula in formulas:
        texts |= set(re.findall(r'"((?:[^"]|"")*)"', formula))
        functions |= set(re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", formula)))
    assert functions == EXCEL_2010
    assert max(map(len, formulas)) <= 8192
    assert max(map(len, texts)) <= 255
    assert [name for name in book.defined_names if re.fullmatch(r"[a-z]{1,3}\d+|r|c", name)] == []


def test_it_has_no_macros_links_or_dynamic_arrays_and_is_well_formed():
    assert [name for name in parts(SHIPPED) if re.search("vba|external|metadata", name)] == []
    assert audit(SHIPPED) == []


def test_a_preview_shows_the_answer_and_the_workings(book):
    stored = openpyxl.load_workbook(SHIPPED, data_only=True)

    def named(name):
        ((sheet, cell),) = book.defined_names[name].destinations
        return stored[sheet][cell].value

    names = ("own_cost", "lease_cost", "shortage", "swing", "positions", "past_positions")
    assert list(map(named, names)) == [60, 180, 0.05, 0.1, 1242, 1164]
    assert stored["Answer"]["A5"].value.startswith("Own 1,242 pallet positions")
    assert named("mean_stock") == pytest.approx(1016, abs=0.5)
    chart = parts(SHIPPED)["xl/charts/chart1.xml"].decode()
    assert f"<c:v>{int(named('cost'))}." in chart


@pytest.mark.parametrize("sheet", ["Answer", "History"])
def test_an_old_verdict_is_hidden_before_it_can_be_green(book, sheet):
    first, *_ = sorted(book[sheet].conditional_formatting["A4"], key=lambda rule: rule.priority)
    assert first.formula == ["is_stale"]
    assert first.dxf.numFmt.formatCode.startswith(';;;"Out of date')
