"""Codes for the fields of a text, with no cells made for a column that seldom repeats itself."""

import numpy as np

from storcap_xl.inputs.files.fields import Fields, Unread
from storcap_xl.inputs.files.repeats import LONGEST, PADDING, Places, among, words_of
from storcap_xl.inputs.grid_blocks import Codes
from storcap_xl.solver.arrays import Flags, Ints

_MANY_VALUES = 10_000  # once a column has had more, the rest of it is left unread
_SOME_VALUES = 2_000  # or more than this, if nearly every row has brought a new one
# Past these, working through the fields column by column is the slower way.
_FEW_ROWS, _MANY_COLUMNS = 500, 200

# A field with one of these bytes of UTF-8 is not blank: none is part of a space or of ="".
_IS_SOLID = np.zeros(256, dtype=bool)
_IS_SOLID[0x21:0x7F] = _IS_SOLID[0xC3:0xE1] = _IS_SOLID[0xE4:0xEF] = True
_IS_SOLID[list(b'"=')] = False


class Coder:
    """Gives a field the code of its cell. The fields in `unread` get -1, -2 and so on."""

    def __init__(self, fields: Fields) -> None:
        self.unread: list[Unread] = []
        self._unread_count = self._rows_seen = 0
        self._cells = fields.numbering.cells
        self._repeats = fields.repeats
        self._variety = np.zeros(0, dtype=np.int64)  # how many new cells each column has brought

    def codes(self, data: bytes, ends: Ints, row_lengths: Ints) -> Codes:
        """For some rows: their bytes, where each field ends, and how many fields each row has."""
        padded, starts = data + PADDING, np.zeros_like(ends)
        np.add(ends[:-1], 1, out=starts[1:])
        lengths = ends - starts
        codes = np.zeros(len(ends), dtype=np.int32)
        rows = _Rows(row_lengths)
        variety = self._variety[: rows.width]
        never_repeats = variety > max(_SOME_VALUES, 0.95 * self._rows_seen)
        varied = np.flatnonzero((variety > _MANY_VALUES) | never_repeats).tolist()
        self._rows_seen += len(row_lengths)
        for places in map(rows.column, varied):
            codes[places] = self._leave_unread(padded, starts[places], lengths[places])
        groups: list[Places] = []
        if len(row_lengths) > _FEW_ROWS and rows.width < _MANY_COLUMNS:
            groups += [rows.column(column) for column in range(rows.width) if column not in varied]
            groups += [_uncoded(codes, rows.column(column)) for column in varied]
        else:
            groups += [np.flatnonzero((codes == 0) & part) for part in (lengths <= 8, lengths > 8)]
        known = len(self._cells)
        looked_up = self._repeats.fill(codes, padded, starts, lengths, groups)
        new = looked_up[codes[looked_up] >= known]
        self._count(rows.columns_of(new[np.unique(codes[new], return_index=True)[1]]))
        return codes

    def _leave_unread(self, padded: bytes, starts: Ints, lengths: Ints) -> Codes:
        """The fields' codes, with 0 for those that must be read now."""
        codes = np.zeros(len(starts), dtype=np.int32)
        chosen = np.flatnonzero(_surely_filled(padded, starts, lengths) & (lengths <= LONGEST))
        words = words_of(padded, starts[chosen], lengths[chosen])
        if len(chosen) and b"\n" not in words.tobytes():  # which may be the sign of a stray quote
            codes[chosen] = -1 - self._unread_count - np.arange(len(chosen))
            self._unread_count += len(chosen)
            self.unread.append(words.view(f"S{8 * words.shape[1]}").ravel())
        return codes

    def _count(self, columns: Ints) -> None:
        variety = np.bincount(columns, minlength=len(self._variety))
        variety[: len(self._variety)] += self._variety
        self._variety = variety


class _Rows:
    """Where the columns are among fields that are numbered one row after another."""

    def __init__(self, lengths: Ints) -> None:
        self.width = int(lengths.max())
        self._lengths, self._starts = lengths, lengths.cumsum() - lengths
        self._is_even = lengths.min() == self.width

    def column(self, column: int) -> Places:
        if self._is_even:
            return slice(column, None, self.width)
        return self._starts[self._lengths > column] + column

    def columns_of(self, places: Ints) -> Ints:
        return places - self._starts[self._starts.searchsorted(places, side="right") - 1]


def _uncoded(codes: Codes, places: Places) -> Ints:
    return among(places, np.flatnonzero(codes[places] == 0))


def _surely_filled(padded: bytes, starts: Ints, lengths: Ints) -> Flags:
    """Which fields will not turn out to be blank, as far as a few of their bytes show."""
    characters = np.frombuffer(padded, np.uint8)
    filled = np.zeros(len(starts), dtype=bool)
    for offset in (0, 1, lengths >> 1, lengths - 1):  # it may be quoted, or padded with spaces
        filled |= _IS_SOLID.take(characters.take(starts + offset)) & (offset < lengths)
        if filled.all():
            break
    return filled & (lengths > 0)
