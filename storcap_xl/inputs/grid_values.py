"""The cells that a grid's codes stand for."""

import copy
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from storcap_xl.inputs.cells import Cell, clean
from storcap_xl.inputs.grid_blocks import Codes
from storcap_xl.solver.arrays import Ints

# Most distinct texts are codes, dates or numbers, which need no cleaning.
_CLEAN_ALREADY = re.compile(r"[\w/.,+-]+", re.ASCII)
_NOT_MADE = -1
_DIGITS = b"0123456789"


class Numbering(dict[object, int]):
    """Gives whatever is looked up in it the place of its cleaned form in `cells`."""

    def __init__(self) -> None:
        super().__init__({None: 0})
        self.cells: list[Cell] = [None]
        self._places: dict[Cell, int] = {None: 0}

    def __missing__(self, raw: object) -> int:
        is_clean = type(raw) is str and (raw.isalnum() or _CLEAN_ALREADY.fullmatch(raw))
        self[raw] = place = self.place_of_cell(str(raw) if is_clean else clean(raw))
        return place

    def place_of_cell(self, cell: Cell) -> int:
        place = self._places.setdefault(cell, len(self.cells))
        if place == len(self.cells):
            self.cells.append(cell)
        return place

    def codes(self, raw: Sequence[object]) -> Codes:
        return np.fromiter(map(self.__getitem__, raw), np.int32, len(raw))


class LazyValues(Sequence[Cell]):
    """Cells of which some stay UTF-8 bytes until they are asked for. Several codes may stand for one.

    To make a million document numbers into cells would take longer than all the rest of a study.
    """

    def __init__(self, numbering: Numbering) -> None:
        self._numbering = numbering
        self._places = np.arange(len(numbering.cells), dtype=np.int32)  # in its cells, by code
        self._texts: dict[int, NDArray[np.bytes_]] = {}  # each column's, by its first code
        self._first_raw = len(self._places)

    def add(self, texts: NDArray[np.bytes_]) -> Codes:
        """A code for each text, which is 0 if it is blank."""
        first = len(self)
        self._texts[first] = texts
        self._places = np.append(self._places, np.full(len(texts), _NOT_MADE, dtype=np.int32))
        codes = np.arange(first, len(self), dtype=np.int32)
        starts = texts.astype("S1").view(np.uint8)
        unsure = np.flatnonzero((starts < ord("0")) | (starts > ord("z")) | (starts == ord("=")))
        codes[unsure[self._made(codes[unsure]) == 0]] = 0
        return codes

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
            self._made(np.array([code % len(self)]))
        return self._numbering.cells[self._places[code]]

    def _made(self, codes: Codes | Ints) -> Codes:
        """Where the cells of `codes` are in the numbering, once they are all made."""
        missing = codes[self._places[codes] == _NOT_MADE]
        for first, texts in self._texts.items():
            own = missing[(first <= missing) & (missing < first + len(texts))]
            self._places[own] = self._numbering.codes(
                [*map(bytes.decode, texts[own - first].tolist())]
            )
        return self._places[codes]

    def _cells_of(self, codes: Ints) -> list[Cell]:
        return [self._numbering.cells[place] for place in self._made(codes).tolist()]

    def distinct(self, codes: Codes) -> tuple[list[Cell], Codes]:
        """The distinct cells of `codes`, and each code's index among them."""
        if codes.max(initial=0) < self._first_raw:
            return distinct_cells(self._numbering.cells, codes)
        cells, index = distinct_cells(self._numbering.cells, self._made(codes))
        # They are in the order of asking, but items must be listed in the order of the file.
        first_seen = np.full(len(cells), index.size)
        np.minimum.at(first_seen, index.ravel(), np.arange(index.size))
        if cells[0] is None:
            first_seen[0] = -1  # a blank comes first in any grid
        order = np.argsort(first_seen, kind="stable")
        rank = np.argsort(order, kind="stable").astype(np.int32)
        return [cells[place] for place in order.tolist()], rank[index]

    def codes_with(self, words: Sequence[str]) -> Ints:
        """As `places_with` would give for all the cells. No word may start with a mere number."""
        # Cleaning may change the spaces within a word, so only a part without any is sought.
        parts = ["*", *(part for word in words for part in word.casefold().split()[:1])]
        lettered = [part.encode().translate(None, _DIGITS).decode() for part in parts]
        is_suspect = self._places != _NOT_MADE
        for first, texts in self._texts.items():
            # Without their digits, most such columns are short, and soon seen to hold no word.
            if words_in(_searchable(texts.tobytes().translate(None, b"\0" + _DIGITS)), lettered):
                fields = _searchable(b"\0".join(texts.tolist()))
                is_suspect[first + pieces_with(fields, parts)] = True
        codes = np.flatnonzero(is_suspect)
        return codes[places_with(self._cells_of(codes), words)]

    def followed_by(self, cells: Sequence[Cell]) -> "LazyValues":
        places = np.array(list(map(self._numbering.place_of_cell, cells)), dtype=np.int32)
        longer = copy.copy(self)
        longer._places = np.append(self._places, places)
        return longer


def _searchable(fields: bytes) -> str:
    """In lower case, and without what cleaning may take out from between two letters."""
    text = fields.decode()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\u200b", ""))
    return text.casefold()


def distinct_cells(values: Sequence[Cell], codes: Codes) -> tuple[list[Cell], Codes]:
    """The distinct cells of `codes` in the order of `values`, and each code's index among them."""
    if 20 * codes.size < len(values):
        used, inverse = np.unique(codes.astype(np.int64), return_inverse=True)
        index = inverse.astype(np.int32).reshape(codes.shape)
    else:
        is_used = np.zeros(len(values), dtype=bool)
        wide = codes.astype(np.intp)  # numpy is several times as slow with any other index
        is_used[wide] = True
        used, index = np.flatnonzero(is_used), (is_used.cumsum(dtype=np.int32) - 1).take(wide)
    cells = [values[code] for code in used.tolist()]
    if len(set(cells)) == len(cells):
        return cells, index
    places: dict[Cell, int] = {}
    merged = np.array([places.setdefault(cell, len(places)) for cell in cells], dtype=np.int32)
    return list(places), merged[index]


def places_with(cells: Iterable[Cell], words: Sequence[str]) -> Ints:
    """The places of the texts that hold any of `words`, in any case, or start with a star."""
    texts = [cell.casefold() if isinstance(cell, str) else "" for cell in cells]
    return pieces_with("\0" + "\0".join(texts), [*map(str.casefold, words), "\0*"]) - 1


def pieces_with(text: str, words: Sequence[str]) -> Ints:
    """Which of the pieces between NULs hold the end of a word. One search of all is quickest."""
    ends = sorted(
        found.end()
        for word in words_in(text, words)
        for found in re.finditer(re.escape(word), text)
    )
    steps = [text.count("\0", start, end) for start, end in zip([0, *ends], ends, strict=False)]
    return np.unique(np.cumsum(steps, dtype=np.int64))


def words_in(text: str, words: Sequence[str]) -> list[str]:
    """Those of `words` that `text` holds. A letter is far quicker to look for than a word."""
    letters = {letter for letter in set("".join(words)) if letter in text}
    return [word for word in words if word and letters.issuperset(word) and word in text]
