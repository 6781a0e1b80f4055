"""Any grid of cells, and any bytes, give a finite answer or one of our own errors."""

import contextlib
import datetime as dt
import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import StorcapError
from storcap_xl.udfs import FUNCTIONS
from tests.inputs.asking import study_history, study_items
from tests.study.said import all_said
from tests.windows_xlwings import error_cell

ODD_NUMBERS = [
    0,
    0.05,
    0.5,
    1,
    2,
    3.5,
    40,
    -1,
    1e-300,
    1e-12,
    1e12,
    1e15,
    1e308,
    10**400,
    float("nan"),
    float("inf"),
]
ODD_TEXTS = [
    "",
    " ",
    "A",
    "max",
    "7",
    "1,5",
    "1.234",
    "5%",
    "-",
    "#N/A",
    "pallets",
    "exact",
    "=1+1",
    "\0",
    "٣",
    "²",
    "1e999",
]
cells = st.one_of(
    st.sampled_from(
        [
            *ODD_NUMBERS,
            *ODD_TEXTS,
            None,
            True,
            error_cell(2045),
            Decimal("2.5"),
            dt.datetime(2026, 1, 2),
        ]
    ),
    st.floats(0, 60),
    st.text(max_size=4),
)
grids = st.integers(1, 3).flatmap(
    lambda width: st.lists(st.lists(cells, min_size=width, max_size=width), min_size=1, max_size=8)
)


@st.composite
def spoiled(draw, value):
    """A good argument with something else in its place, or in one of its cells."""
    if isinstance(value, list) and draw(st.booleans()):
        rows = [list(row) for row in value]
        row = draw(st.sampled_from(rows))
        row[draw(st.integers(0, len(row) - 1))] = draw(cells)
        return rows
    return draw(cells | grids)


@pytest.mark.parametrize("name", FUNCTIONS)
@given(data=st.data())
def test_any_cells(name, data):
    function = FUNCTIONS[name]
    arguments = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    for index in data.draw(
        st.lists(st.integers(0, len(arguments) - 1), min_size=1, max_size=2, unique=True)
    ):
        arguments[index] = data.draw(spoiled(arguments[index]))
    result = function(*arguments)
    json.dumps(result, allow_nan=False)
    if name != "STORCAP_CHECK" and isinstance(result, str):
        assert result.startswith(("#VALUE! ", "#NUM! "))
        assert len(result) <= 255


FILES = [
    b"item,min pallets,max pallets,class\na,1,9,A\nb,0,4.5,B\n",
    b"sku;demand;order cost;holding cost;units per pallet\na;900;20;1,5;10\nTotal;900;;;\n",
    b"date,item,stock (pallets)\n2026-01-05,a,3\n2026-01-12,a,4\n19/01/2026,a,1\n",
    b"day,sku,type,pallets\n1,a,in,5\n2,a,out,2\n9,b,in,1\n",
    b"item,upp,Jan-26,Feb-26,Mar-26\na,2,1,2,3\nb,4,,5,6\n",
    b"week (stock in pallets),a,b\n" + b"".join(b"%d,%d,7\n" % (n, n % 5) for n in range(1, 17)),
]
PIECES = [
    b",",
    b";",
    b"\t",
    b"\n",
    b"\r",
    b'"',
    b"-",
    b"0",
    b"99999999",
    b"e",
    b"1e-320",
    b"\xff\xfe",
    b"\xb0",
    b"\0",
    b"sep=",
    b"Total",
    b"date",
]


@st.composite
def damaged_files(draw):
    content = draw(st.sampled_from(FILES))
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.integers(0, len(content)))
        content = (
            content[:at]
            + draw(st.sampled_from(PIECES) | st.binary(max_size=2))
            + content[at + draw(st.integers(0, 6)) :]
        )
    return content


@pytest.mark.parametrize("number", range(len(FILES)))
def test_each_file_has_an_answer_before_it_is_damaged(tmp_path, number):
    (tmp_path / "a.csv").write_bytes(FILES[number])
    study = study_items if number < 2 else study_history
    assert study(tmp_path / "a.csv", own_cost=1, lease_cost=2, shortage=0.1).positions > 0


@pytest.mark.parametrize("study", [study_items, study_history])
@pytest.mark.parametrize("skip_incomplete", [False, True])
@given(content=damaged_files() | st.binary(max_size=40))
def test_any_bytes(tmp_path_factory, study, skip_incomplete, content):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(content)
    with contextlib.suppress(StorcapError):
        result = study(
            path, own_cost=1, lease_cost=2, shortage=0.1, skip_incomplete=skip_incomplete
        )
        json.dumps(result.as_dict(), allow_nan=False)
        assert all([*result.answer(), *result.premises, all_said(result)])
