"""Splitting text as the csv module does, but several times faster."""

import csv
import io
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from storcap_xl.inputs.files.coding import Coder
from storcap_xl.inputs.files.fields import Fields, FieldValues
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.grid_blocks import Blocks
from storcap_xl.solver.arrays import Flags, Ints

_CHARACTERS = 1 << 20
_LONGEST_ROW = 1 << 20  # bytes
_QUOTE, _SPACE, _NEWLINE = b'" \n'


def split_text(
    stream: io.TextIOWrapper, name: str, delimiter: str, skipped: int
) -> tuple[Grid, list[str]]:
    """The grid, with `skipped` empty rows first, and those of its fields that hold a line break.

    Raises csv.Error where a quote is not closed, and at a NUL, which the hash tables pad with.
    """
    fields, blocks = Fields(delimiter), Blocks()
    coder = Coder(fields)
    for data, ends, row_lengths in _whole_rows(stream, ord(delimiter), skipped):
        blocks.add_rows(coder.codes(data, ends, row_lengths), row_lengths)
    cells = fields.numbering.cells
    if not coder.unread:
        return Grid.of_blocks(blocks, cells, name, delimiter), fields.with_line_breaks
    grid = Grid.of_blocks(blocks, FieldValues(fields, coder.unread), name, delimiter)
    for column in np.flatnonzero(grid.codes.min(axis=0) < 0).tolist():
        codes = grid.codes[:, column]
        np.subtract(len(cells) - 1, codes, out=codes, where=codes < 0)
    return grid, fields.with_line_breaks


def _whole_rows(
    stream: io.TextIOWrapper, delimiter: int, skipped: int
) -> Iterator[tuple[bytes, Ints, Ints]]:
    """Some rows at a time: their bytes, where each field ends, and how many fields each row has."""
    unfinished = b"\n" * skipped
    size = _CHARACTERS // 8 + 1  # small at first, to see early which columns to leave unread
    while text := stream.read(size) + stream.readline():
        size = min(size + size // 2 + 1, _CHARACTERS)
        data = unfinished + text.removesuffix("\n").encode(errors="replace") + b"\n"
        if 0 in data:
            raise csv.Error
        characters = np.frombuffer(data, np.uint8)
        is_separator = (characters == delimiter) | (characters == _NEWLINE)
        if _QUOTE in data:
            ends = _unquoted(characters, delimiter, is_separator)
        else:
            ends = np.flatnonzero(is_separator)
        row_ends = np.flatnonzero(characters.take(ends) == _NEWLINE)
        unfinished = data
        if len(row_ends):
            ends = ends[: row_ends[-1] + 1]
            unfinished = data[ends[-1] + 1 :]
            yield data, ends, np.diff(row_ends, prepend=-1)
        if len(unfinished) > _LONGEST_ROW:
            break
    if _QUOTE in unfinished:
        raise csv.Error


def _unquoted(characters: NDArray[np.uint8], delimiter: int, is_separator: Flags) -> Ints:
    """The places of the separators and line breaks that do end a field."""
    # Usually the quotes open and close in turn. Each that opens must start a field or be doubled.
    is_quote = characters == _QUOTE
    is_mark = is_separator | is_quote
    is_open = _odd_so_far(is_quote)
    if not ((is_quote & is_open)[1:] & ~is_mark[:-1]).any():
        return np.flatnonzero(is_separator & ~is_open)
    ends = np.flatnonzero(is_separator)
    return ends[~_quoted(characters, delimiter, ends)]


def _odd_so_far(flags: Flags) -> Flags:
    """As np.logical_xor.accumulate, but on 64 flags at a time."""
    packed = np.packbits(flags, bitorder="little")
    words = np.append(packed, np.zeros(-len(packed) % 8, dtype=np.uint8)).view("<u8")
    for shift in (1, 2, 4, 8, 16, 32):
        words ^= words << np.uint64(shift)
    odd_after = np.logical_xor.accumulate(words >> np.uint64(63) == 1)
    words[1:] = np.where(odd_after[:-1], ~words[1:], words[1:])
    return np.unpackbits(words.view(np.uint8), count=len(flags), bitorder="little").view(bool)


def _quoted(characters: NDArray[np.uint8], delimiter: int, places: Ints) -> Flags:
    """Which of `places` lie between quotes.

    Quotes in pairs change nothing. An odd one closes any open field. With none open, it opens one
    if it starts a field, and is otherwise an inch mark.
    """
    quotes = np.flatnonzero(characters == _QUOTE)
    is_first = characters[quotes - 1] != _QUOTE  # the last character is always a line break
    if not is_first.all():
        firsts = np.flatnonzero(is_first)
        quotes = quotes[firsts[np.diff(firsts, append=len(quotes)) & 1 == 1]]
    before = characters[quotes - 1]
    if (before == _SPACE).any():
        solid = np.flatnonzero(characters != _SPACE)
        before = characters[solid[np.searchsorted(solid, quotes) - 1]]
    may_open = (before == delimiter) | (before == _NEWLINE)
    count = np.arange(len(quotes))
    opens = (count - np.maximum.accumulate(np.where(may_open, -1, count))) & 1 == 1
    stretches = np.diff(quotes, prepend=0, append=len(characters))
    return np.repeat(np.append(False, opens), stretches).take(places)
