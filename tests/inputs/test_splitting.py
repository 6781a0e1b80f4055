"""Our splitter must give what the csv module gives."""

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
from storcap_xl.inputs.files import coding, repeats, splitting
from storcap_xl.inputs.files.fields import FieldValues
from storcap_xl.inputs.grid import Grid
from tests.inputs.grids import first_grid, opened, rows_of

FIELDS = (
    st.text('ab é",\n', max_size=4)
    | st.sampled_from(["\u00a0", "\u3000 ", '=""', "\u200b", "#N/A", "e\u0301", "합계", "* a"])
    | st.builds(
        lambda length, end: "x" * length + end,
        st.sampled_from([7, 8, 15, 94, 95, 96]),
        st.text("yz", max_size=2),
    )
)
# Small sizes, so that fields collide, rows span reads, and each way of coding is taken.
SIZES = st.fixed_dictionaries(
    {
        "characters": st.sampled_from([9, 300]),
        "many_values": st.sampled_from([0, 2, 1000]),
        "few_rows": st.sampled_from([0, 1000]),
    }
)
MANY = settings(max_examples=10 * settings.default.max_examples)


def split(text, characters=9, many_values=0, few_rows=0):
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")
    with (
        mock.patch.object(repeats, "_SLOT_BITS", 2),
        mock.patch.object(splitting, "_CHARACTERS", characters),
        mock.patch.multiple(coding, _MANY_VALUES=many_values, _FEW_ROWS=few_rows),
    ):
        return splitting.split_text(stream, "a.csv", ",", 0)[0]


def assert_holds(grid, rows):
    assert len(grid.codes) == len(rows)
    for number, row in enumerate(rows):
        cells = [*map(clean, row), *[None] * (grid.codes.shape[1] - len(row))]
        assert grid.row(number) == cells
        assert (grid.codes[number] == 0).tolist() == [cell is None for cell in cells]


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
    if is_left_open:
        with pytest.raises(csv.Error):
            split(text, **sizes)
    else:
        assert_holds(split(text, **sizes), by_the_csv_module(text))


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
    with mock.patch.object(splitting, "_CHARACTERS", 100_000):
        grid = first_grid(opened(tmp_path, "item,document\n" + "".join(lines), "a.csv"))
    assert isinstance(grid.values, FieldValues)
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
        ("b,2\n" * 400_000, "cannot be read near line 32771: a quote"),
    ],
    ids=["to the end", "to the next quote", "far"],
)
def test_a_stray_quote_is_named(tmp_path, below, message):
    with pytest.raises(StorcapError, match=message):
        first_grid(opened(tmp_path, 'item,max\nz,1\n"a,1\n' + below, "a.csv"))
