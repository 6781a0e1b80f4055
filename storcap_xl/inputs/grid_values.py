"""The cells that a grid's codes stand for."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Sequence

import numpy as np

from storcap_xl.inputs.cells import Cell, clean
from storcap_xl.inputs.grid_blocks import Codes
from storcap_xl.solver.arrays import Ints

# Most distinct texts are codes, dates or numbers, which need no cleaning.
_CLEAN_ALREADY = re.compile(r"[\w/.,+-]+", re.ASCII)


class Numbering(dict[object, int]):
    """Gives whatever is looked up in it the place of its cleaned form in `cells`."""

    def __init__(self) -> None:
        super().__init__({None: 0})
        self.cells: list[Cell] = [None]
        self._places: dict[Cell, int] = {None: 0}

    def __missing__(self, raw: object) -> int:
        self[raw] = place = self.place_of(raw)
        return place

    def place_of(self, raw: object) -> int:
        """As a look-up, but `raw` is not remembered."""
        is_clean = type(raw) is str and (raw.isalnum() or _CLEAN_ALREADY.fullmatch(raw))
        return self.place_of_cell(str(raw) if is_clean else clean(raw))

    def place_of_cell(self, cell: Cell) -> int:
        place = self._places.setdefault(cell, len(self.cells))
        if place == len(self.cells):
            self.cells.append(cell)
        return place

    def codes(self, raw: Sequence[object]) -> Codes:
        return np.fromiter(map(self.__getitem__, raw), np.int32, len(raw))


class LazyValues(Sequence[Cell]):
    """Cells that are only made when they are asked for. Several codes may stand for one cell."""

    @abstractmethod
    def distinct(self, codes: Codes) -> tuple[list[Cell], Codes]:
        """The distinct cells of `codes`, and each code's index among them."""

    @abstractmethod
    def codes_with(self, words: Sequence[str]) -> Ints:
        """As `places_with` would give for all the cells."""

    @abstractmethod
    def followed_by(self, cells: Sequence[Cell]) -> "LazyValues":
        """These values and then `cells`."""


def distinct_cells(values: Sequence[Cell], codes: Codes) -> tuple[list[Cell], Codes]:
    """The distinct cells of `codes` in the order of `values`, and each code's index among them."""
    if 20 * codes.size < len(values):
        used, inverse = np.unique(codes.astype(np.int64), return_inverse=True)
        index = inverse.astype(np.int32).reshape(codes.shape)
    else:
        is_used = np.zeros(len(values), dtype=bool)
        is_used[codes] = True
        used, index = np.flatnonzero(is_used), (is_used.cumsum(dtype=np.int32) - 1).take(codes)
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
