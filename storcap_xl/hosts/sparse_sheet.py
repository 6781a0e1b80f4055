"""Reading an open sheet without the empty cells between its data and a stray cell far away."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

_CELLS_READ_BLINDLY = 2_000_000
_STRIP = 8  # columns


class Cells(Protocol):
    """A box is its top row, left column, bottom row and right column, from 1."""

    def extent(self, sheet: str) -> Sequence[int]:
        """The last row and the last column of the used range."""

    def count(self, sheet: str, *box: int) -> int:
        """How many cells in the box are filled."""

    def block(self, sheet: str, *box: int) -> Sequence[Sequence[Any]]: ...


def read_sheet(host: Cells, sheet: str) -> list[Sequence[Any]]:
    """Every value from A1 on. In a large sheet, each row ends with its last filled part."""
    height, width = host.extent(sheet)
    if height * width <= _CELLS_READ_BLINDLY:
        return list(host.block(sheet, 1, 1, height, width))
    rows: list[Sequence[Any]] = [()] * height
    for left, right in _filled_runs(width, _STRIP, lambda a, b: host.count(sheet, 1, a, height, b)):

        def count(top: int, bottom: int, left: int = left, right: int = right) -> int:
            return host.count(sheet, top, left, bottom, right)

        for top, bottom in _filled_runs(height, 20_000 // (right - left + 1) + 1, count):
            for row, cells in enumerate(host.block(sheet, top, left, bottom, right), top - 1):
                if any(cell not in (None, "") for cell in cells):
                    rows[row] = [*rows[row], *[None] * (left - 1 - len(rows[row])), *cells]
    return rows


def _filled_runs(lines: int, least: int, count: Callable[[int, int], int]) -> list[tuple[int, int]]:
    """The first and last line of each run that has anything, to within `least` lines."""

    def halves(first: int, last: int) -> Iterator[tuple[int, int]]:
        if not count(first, last):
            return
        if last - first < least:
            yield first, last
            return
        middle = (first + last) // 2
        yield from halves(first, middle)
        yield from halves(middle + 1, last)

    runs: list[tuple[int, int]] = []
    for first, last in halves(1, lines):
        if runs and runs[-1][1] == first - 1:
            first = runs.pop()[0]
        runs.append((first, last))
    return runs
