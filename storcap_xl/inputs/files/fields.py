"""The cells of a text file, of which some are kept as bytes until they are asked for.

To make a million document numbers into cells would take longer than all the rest of a study.
"""

import copy
import csv
import unicodedata
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.files.repeats import Repeats
from storcap_xl.inputs.grid_blocks import Codes
from storcap_xl.inputs.grid_values import (
    LazyValues,
    Numbering,
    distinct_cells,
    pieces_with,
    places_with,
    words_in,
)
from storcap_xl.solver.arrays import Ints

Unread = NDArray[np.bytes_]  # fields as they stand in the file, none of them blank

_NOT_MADE = -1
_IN_A_NUMBER = b"0123456789\0"  # with the padding


class Fields:
    """Makes cells of fields, once for each distinct field."""

    def __init__(self, delimiter: str) -> None:
        self.numbering = Numbering()
        self.repeats = Repeats(self._look_up)
        self.with_line_breaks: list[str] = []
        self._delimiter = delimiter
        self._places: dict[bytes, int] = {}

    def _look_up(self, fields: list[bytes]) -> Codes:
        """Where each field's cell is in `numbering.cells`."""
        new = [field for field in dict.fromkeys(fields) if field not in self._places]
        rows = csv.reader(map(bytes.decode, new), delimiter=self._delimiter, skipinitialspace=True)
        texts = list(map("".join, rows))
        self.with_line_breaks += [text for text in texts if "\n" in text]
        self._places.update(zip(new, map(self.numbering.place_of, texts), strict=True))
        return np.fromiter(map(self._places.__getitem__, fields), np.int32, len(fields))


class FieldValues(LazyValues):
    """First the cells that `fields` has made so far, then a code for each unread field."""

    def __init__(self, fields: Fields, unread: list[Unread]) -> None:
        self._fields, self._unread = fields, unread
        self._cells = fields.numbering.cells  # it grows as fields are read
        self._firsts = np.cumsum([len(self._cells), *map(len, unread)])  # each batch's first code
        self._places = np.full(self._firsts[-1], _NOT_MADE, dtype=np.int32)  # in `_cells`, by code
        self._places[: len(self._cells)] = np.arange(len(self._cells))

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, code: int) -> Cell: ...
    @overload
    def __getitem__(self, code: slice) -> list[Cell]: ...
    def __getitem__(self, code: int | slice) -> Cell | list[Cell]:
        if isinstance(code, slice):
            return self._cells_of(np.arange(*code.indices(len(self))))
        if self._places[code] == _NOT_MADE:
            self._make(np.array([code % len(self)]))
        return self._cells[self._places[code]]

    def _make(self, codes: Codes | Ints) -> None:
        codes = np.sort(codes[self._places[codes] == _NOT_MADE], kind="stable")
        bounds = codes.searchsorted(self._firsts)
        for batch in np.flatnonzero(np.diff(bounds)).tolist():
            wanted = codes[bounds[batch] : bounds[batch + 1]]
            fields = self._unread[batch][wanted - self._firsts[batch]]
            self._places[wanted] = self._fields.repeats.codes_of(fields)

    def _cells_of(self, codes: Ints) -> list[Cell]:
        self._make(codes)
        return [self._cells[place] for place in self._places[codes].tolist()]

    def distinct(self, codes: Codes) -> tuple[list[Cell], Codes]:
        if codes.max(initial=0) < self._firsts[0]:
            return distinct_cells(self._cells, codes)
        self._make(codes)
        cells, index = distinct_cells(self._cells, self._places[codes])
        # `_cells` is in the order of asking, but items must be listed in the order of the file.
        first_seen = np.full(len(cells), index.size)
        np.minimum.at(first_seen, index.ravel(), np.arange(index.size))
        if cells[0] is None:
            first_seen[0] = -1  # a blank comes first in any grid
        order = np.argsort(first_seen, kind="stable")
        rank = np.argsort(order, kind="stable").astype(np.int32)
        return [cells[place] for place in order.tolist()], rank[index]

    def codes_with(self, words: Sequence[str]) -> Ints:
        # Cleaning may change the spaces within a word, so only a part without any is sought.
        parts = ["*", *(part for word in words for part in word.casefold().split()[:1])]
        needs_a_letter = not any(part.isdigit() for part in parts)
        suspects = [np.arange(self._firsts[0])]
        for first, batch in zip(self._firsts, self._unread, strict=False):
            fields = batch.tobytes()
            if needs_a_letter and not fields.translate(None, _IN_A_NUMBER):
                continue
            if found := words_in(_searchable(fields), parts):
                suspects.append(first + pieces_with(_searchable(b"\0".join(batch.tolist())), found))
        codes = np.concatenate([*suspects, np.arange(self._firsts[-1], len(self))])
        return codes[places_with(self._cells_of(codes), words)]

    def followed_by(self, cells: Sequence[Cell]) -> "FieldValues":
        places = np.array(list(map(self._fields.numbering.place_of_cell, cells)), dtype=np.int32)
        longer = copy.copy(self)
        longer._places = np.append(self._places, places)
        return longer


def _searchable(fields: bytes) -> str:
    """In lower case, and without what cleaning may take out from between two letters."""
    text = (fields.translate(None, b'"') if b'"' in fields else fields).decode()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\u200b", ""))
    return text.casefold()
