"""A text's fields must be those that the csv module gives, however long the file is."""

import csv
import io
import tracemalloc
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from storcap_xl import StorcapError
from storcap_xl.inputs.cells import clean
from storcap_xl.inputs.files import delimited, to_grid
from storcap_xl.inputs.files.sheet import Sheet
from storcap_xl.inputs.grid import Grid
from tests.inputs.grids import first_grid, opened, rows_of

FIELDS = st.text('ab é",', max_size=4) | st.sampled_from(
    ["\u00a0", "\u3000 ", '=""', "\u200b", "#N/A", "NA", "007", "e\u0301", "합계", "* a", "\t"]
    + ["x" * length + end for length in (7, 8, 16, 30, 110) for end in "yz"]
)
# Small sizes, so that a few rows are read in each of the ways that a million are.
SIZES = st.fixed_dictionaries(
    {"long": st.sampled_from([1, 2, 4, 1000]), "sampled": st.sampled_from([2, 1000])}
)
MANY = settings(max_examples=4 * settings.default.max_examples)


def split(text, long, sampled):
    with mock.patch.multiple(delimited, _LONG=long, _SAMPLED_ROWS=sampled):
        frame = delimited.read_delimited(text.replace("\r\n", "\n").encode(), "a.csv", ",")
        return to_grid.grid_of(Sheet(frame, "a.csv", ","))


def assert_holds(grid, rows):
    expected = {
        (row, column): cell
        for row, fields in enumerate(rows)
        for column, cell in enumerate(map(clean, fields))
        if cell is not None
    }
    assert {at: grid.cell(*at) for at in zip(*grid.codes.nonzero(), strict=True)} == expected


def written(rows, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, quoting=quoting).writerows(rows)
    return text.getvalue()


def by_the_csv_module(text):
    return list(csv.reader(io.StringIO(text), skipinitialspace=True))


@MANY
@given(
    st.lists(st.lists(FIELDS, max_size=4)),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    SIZES,
)
def test_well_formed_files(rows, quoting, sizes):
    assert_holds(split(written(rows, quoting), **sizes), rows)


@MANY
@given(
    st.lists(
        st.sampled_from(['"', '"', ",", ",", "\n", " ", "a", "é", "b" * 60, '""']), max_size=30
    ),
    SIZES,
)
def test_any_jumble_of_quotes(pieces, sizes):
    text = "".join(pieces) + "\n"
    is_left_open = by_the_csv_module(text + "end")[-1] != ["end"]
    rows = by_the_csv_module(text)
    try:
        grid = split(text, **sizes)
    except StorcapError:
        assert is_left_open or any("\n" in field for row in rows for field in row)
    else:
        assert not is_left_open
        assert_holds(grid, rows)


@given(st.lists(st.text("ab \u3042", min_size=1, max_size=12).filter(clean), min_size=1), SIZES)
def test_a_column_keeps_the_order_of_the_text_whatever_was_asked_before(names, sizes):
    grid = split("\n".join(names), **sizes)
    grid.cell(len(names) - 1, 0)
    cells, index = grid.column(0, np.arange(len(names)))
    assert cells == list(dict.fromkeys(map(clean, names)))
    assert [cells[place] for place in index] == list(map(clean, names))


LABELS = st.sampled_from(
    [
        "",
        "a",
        " a ",
        "b",
        "Sub-TOTAL",
        "to\u200btal",
        "tot",
        "al",
        "**",
        "2*3",
        "합  계",
        "합",
        "GRÖSSE",
    ]
)
WORDS = ["total", "합 계", "größe"]


@MANY
@given(st.lists(st.lists(LABELS, min_size=2, max_size=2), min_size=1), SIZES, st.data())
def test_what_readers_ask_of_a_grid(rows, sizes, data):
    """The answers must not depend on whether the cells were made at once, or later."""
    rows = [*rows, ["a", "b"]]
    row = data.draw(st.integers(0, len(rows) - 1))
    for grid in (split(written(rows), **sizes), Grid.of(rows)):
        cells = [list(map(clean, row)) for row in rows]
        cells[row][1], cells[0][1] = None, "b"
        changed = np.unique([0, row])
        grid = grid.with_column(1, changed, ["b", None], np.arange(len(changed)))
        marked = {"Sub-TOTAL", "total", "**", "합 계", "GRÖSSE"}
        found = np.isin(grid.codes, grid.codes_with(WORDS))
        assert found.tolist() == [[cell in marked for cell in row] for row in cells]
        assert grid.rows_equal_to(row).tolist() == [other == cells[row] for other in cells]
        distinct, index = grid.distinct(grid.codes)
        assert len(set(distinct)) == len(distinct)
        assert [[distinct[place] for place in places] for places in index] == cells


def test_document_numbers_that_nobody_asks_for_are_not_made_into_cells(tmp_path):
    lines = (f"item {n % 50},WH/OUT/{n:07}\n" for n in range(200_000))
    grid = first_grid(opened(tmp_path, "item,document\n" + "".join(lines), "a.csv"))
    tracemalloc.start()
    try:
        sample, _ = grid.column(1, np.arange(1, 200_001, 100))
        equal, totals = grid.rows_equal_to(0), grid.codes_with(WORDS)
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert sample == [f"WH/OUT/{n:07}" for n in range(0, 200_000, 100)]
    assert (np.flatnonzero(equal).tolist(), totals.tolist()) == ([0], [])
    assert kept < 4_000_000  # 200,000 texts would take three times that


@pytest.mark.parametrize("above", [5, 300, 30_000])
def test_a_row_with_more_fields_keeps_them_wherever_it_is(tmp_path, above):
    grid = first_grid(opened(tmp_path, "item,max\n" + "a,1\n" * above + "b,1,250\nc,2", "a.csv"))
    assert rows_of(grid)[-3:] == [["a", "1"], ["b", "1", "250"], ["c", "2"]]


def test_a_long_text_far_down_a_column_of_short_ones_is_whole(tmp_path):
    lines = "".join(f"{n},1\n" for n in range(30_000))
    grid = first_grid(opened(tmp_path, f"item,max\n{lines}{'é' * 40},2\n", "a.csv"))
    assert grid.row(30_001) == ["é" * 40, "2"]


def test_numbers_stay_text_in_a_long_file_with_no_header(tmp_path):
    lines = "".join(f"{n:07},1.{n % 7}00\n" for n in range(300_000))
    grid = first_grid(opened(tmp_path, lines, "a.csv"))
    assert [grid.row(1), grid.row(299_999)] == [["0000001", "1.100"], ["0299999", "1.000"]]


def test_a_million_empty_rows_below_a_wide_list(tmp_path):
    text = "item,max" + "," * 70 + "\na,1\n" + ("," * 71 + "\n") * 900_000
    assert rows_of(first_grid(opened(tmp_path, text, "a.csv"))) == [["item", "max"], ["a", "1"]]


@pytest.mark.parametrize("end", ["", "\n", "\n,\n,\n"])
def test_a_quote_that_swallows_only_the_last_row_is_named(tmp_path, end):
    with pytest.raises(StorcapError, match="line 2: a quote"):
        first_grid(opened(tmp_path, 'item,max\n"a,1\nb,2"' + end, "a.csv"))


def test_a_nul_far_down_a_file_is_part_of_its_cell(tmp_path):
    grid = first_grid(opened(tmp_path, "item,max\n" + "a,1\n" * 60_000 + "a\0,2", "a.csv"))
    assert grid.row(60_001) == ["a\ufffd", "2"]


def test_inch_marks_and_line_breaks_in_cells(tmp_path):
    text = 'sep=;\nitem;max\n12" pipe;1\n "a;""b""";2\n"two\r\nlines";3'
    assert rows_of(first_grid(opened(tmp_path, text, "a.csv"))) == [
        [],
        ["item", "max"],
        ['12" pipe', "1"],
        ['a;"b"', "2"],
        ["two lines", "3"],
    ]


@pytest.mark.parametrize(
    ("below", "message"),
    [
        ("b,2\n" * 3, 'line 3: a quote \\("\\) is left open, and swallows'),
        ('b,2\n"c",3\n', 'line 3: a quote \\("\\) is left open, and swallows'),
        ("b,2\n" * 400_000, "cannot be read from line 3: a quote"),
    ],
    ids=["to the end", "to the next quote", "far"],
)
def test_a_stray_quote_is_named(tmp_path, below, message):
    with pytest.raises(StorcapError, match=message):
        first_grid(opened(tmp_path, 'item,max\nz,1\n"a,1\n' + below, "a.csv"))
