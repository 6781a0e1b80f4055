"""Fields between separators, through pandas."""

import csv
import io
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from storcap_xl.errors import FileError
from storcap_xl.inputs.files.decoding import lines_of
from storcap_xl.inputs.grid_blocks import check_extent

_DELIMITERS = "\t;|,"  # on a tie the comma loses, since it may be a decimal comma
_SAMPLED_ROWS = 200
_LONG = 20_000  # rows
_SPARE_BYTES, _MOST_BYTES, _MOST_BYTES_IF_VARIED = 4, 48, 104  # for a field that is kept as bytes
_TAIL, _PART = 1000, 200_000  # bytes


def likeliest_delimiter(start: str) -> str:
    """The separator that cuts the most lines into the same number of fields."""

    def agreement(delimiter: str) -> int:
        rows = itertools.islice(csv.reader(io.StringIO(start), delimiter=delimiter), _SAMPLED_ROWS)
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    best = max(_DELIMITERS, key=agreement)
    return best if agreement(best) else ","


def read_delimited(data: bytes, name: str, delimiter: str) -> pd.DataFrame:
    """Every field as text, and a row for each line, even an empty one."""
    blanks = f"{delimiter} \n".encode()
    if not data[-_TAIL:].strip(blanks):  # a spreadsheet may save a million rows of separators
        data = data.rstrip(blanks) or b"\n"
    lines = _count_lines(data)
    rows = partial(_rows, data, name, delimiter)
    # pandas must be told the width, which the first rows nearly always have.
    width = max(len(row) for _, row in itertools.islice(rows(), _SAMPLED_ROWS))
    try:
        frame = _frame(data, delimiter, lines, width)
    except pd.errors.ParserError:
        width = max(len(row) for _, row in rows())
        _check_quotes(rows(), name, delimiter, width)
        try:
            return _frame(data, delimiter, lines, width)
        except pd.errors.ParserError:
            raise _unreadable(name, max(line for line, _ in rows())) from None
    if len(frame) < lines:
        _check_quotes(rows(), name, delimiter, width)
    return frame


def _count_lines(data: bytes) -> int:
    """In parts that stay in the processor's cache, which is several times as quick as `count`."""
    parts = np.array_split(np.frombuffer(data, np.uint8)[:-1], len(data) // _PART + 1)
    return 1 + sum(int(np.count_nonzero(part == ord("\n"))) for part in parts)


def _frame(data: bytes, delimiter: str, lines: int, width: int) -> pd.DataFrame:
    check_extent(lines, width)
    read = partial(
        pd.read_csv,
        sep=delimiter,
        names=range(max(width, 1)),
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=delimiter != " " and b'"' in data,  # slow, and only a quote needs it
    )
    top = read(io.BytesIO(data), dtype=object, nrows=_LONG)
    if len(top) < _LONG:
        return top
    # To make a text of each of a million fields would take as long as the rest of a study.
    distinct = {column: top[column].unique() for column in top}
    varied = {column for column in top if len(distinct[column]) > _LONG / 2}
    kinds = {column: _kind_for(distinct[column], column in varied) for column in top}
    frame = read(io.BytesIO(data), dtype=kinds)
    in_bytes = {
        column: np.asarray(frame[column], kind)
        for column, kind in kinds.items()
        if kind != "object"
    }
    if any(map(_is_cut_short, in_bytes.values())):
        return read(io.BytesIO(data), dtype=object)
    for column in in_bytes.keys() - varied:
        frame[column] = _as_categories(in_bytes[column])
    return frame


def _kind_for(texts: Iterable[str], is_varied: bool) -> str:
    """Bytes of one length, in whole words with some to spare. Long texts that repeat take less as objects."""
    room = (max(map(len, map(str.encode, texts))) + _SPARE_BYTES + 7) // 8 * 8
    return f"S{room}" if room <= (_MOST_BYTES_IF_VARIED if is_varied else _MOST_BYTES) else "object"


def _is_cut_short(fields: NDArray[np.bytes_]) -> bool:
    return bool(fields[:, None].view(np.uint8)[:, -1].any())


def _as_categories(fields: NDArray[np.bytes_]) -> pd.Categorical:
    """pandas factorizes bytes slowly, but numbers quickly, so they are taken eight at a time."""
    factorize = partial(pd.factorize, size_hint=_LONG)  # or it makes room for every row
    first, *further = fields[:, None].view(np.uint64).T
    index, _ = factorize(first)
    for word in filter(np.any, further):
        own, distinct = factorize(word)
        index, _ = factorize(index * len(distinct) + own)
    rows = np.zeros(index.max() + 1, dtype=np.int64)
    rows[index] = np.arange(len(index))
    return pd.Categorical.from_codes(index, [*map(bytes.decode, fields[rows].tolist())])


def _rows(data: bytes, name: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it starts, which pandas does not tell."""
    reader = csv.reader(lines_of(data), delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise _unreadable(name, line) from None


def _check_quotes(
    rows: Iterator[tuple[int, list[str]]], name: str, delimiter: str, width: int
) -> None:
    """A cell may hold a line break, but a stray quote must not swallow the rows below it."""
    for line, row in rows:
        further = (part for cell in row if "\n" in cell for part in cell.split("\n")[1:])
        if any(part.count(delimiter) >= width - 1 for part in further):
            raise FileError(
                f'{name}, line {line}: a quote (") is left open, and swallows the rows '
                "below it. Close or remove it"
            )


def _unreadable(name: str, line: int) -> FileError:
    return FileError(
        f'{name} cannot be read from line {line}: a quote (") is left open, or it is not a table. '
        "Mend that line, or save the file again as CSV"
    )
