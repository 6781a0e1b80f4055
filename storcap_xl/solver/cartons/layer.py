"""The most cartons in a layer, in up to five blocks that each have their cartons one way round.

It searches two blocks side by side, and four that wind round a fifth like a pinwheel. The tests hold
that against every other way to cut a pallet in five, none of which does better.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Ints, check_positive

# Lengths are counted in whole steps of the pallet's longer side. A carton is rounded down, so that
# one which fits exactly in inches still fits in metres.
_STEPS = 10**9
_MOST_IN_A_ROW = 2000
# Where a pallet's area is that of more cartons than this, only two blocks are tried.
MOST_SEARCHED = 200

Size = tuple[float, float]  # a length and a width, in any one unit
_Counts = NDArray[np.int16]
_Piece = tuple[int, int, int, int]  # a corner, a length and a width, in steps


@frozen
class Block:
    """Cartons in rows and columns, from the corner at `x` and `y`. `x` runs along the pallet's length."""

    x: float
    y: float
    columns: int
    rows: int
    carton: Size  # as it stands here: along x, and along y


def layer_pattern(carton: Size, pallet: Size) -> list[Block]:
    """The blocks of the best layer. There are none if the carton does not fit.

    >>> sum(block.columns * block.rows for block in layer_pattern((7, 5), (24, 16)))
    10
    """
    for side in (*carton, *pallet):
        check_positive(side, "each side of the carton and of the pallet")
    layer, step = _Layer.of(carton, pallet), max(pallet) / _STEPS
    blocks = []
    for x, y, length, width in layer.best[1]:
        ways = ((layer.long, layer.short, max, min), (layer.short, layer.long, min, max))
        along, across, first, second = max(ways, key=lambda w: (length // w[0]) * (width // w[1]))
        if length >= along and width >= across:
            standing = first(carton), second(carton)
            blocks.append(Block(x * step, y * step, length // along, width // across, standing))
    return blocks


def cartons_in_layers(cartons: Sequence[Size], pallet: Size) -> list[int]:
    """Ti for each carton, and 0 for one that does not fit.

    >>> cartons_in_layers([(5, 3), (30, 1)], (22, 16))
    [22, 0]
    """
    known: dict[tuple[int, ...], int] = {}
    counts = []
    for carton in cartons:
        layer = _Layer.of(carton, pallet)
        kind = layer.kind()
        if kind not in known:
            known[kind] = layer.best[0]
        counts.append(known[kind])
    return counts


@frozen
class _Layer:
    """One carton on one pallet, in steps."""

    long: int
    short: int
    length: int
    width: int

    @classmethod
    def of(cls, carton: Size, pallet: Size) -> "_Layer":
        if min(carton) * _MOST_IN_A_ROW < max(pallet):
            raise OutOfRangeError(
                f"a carton of {carton[0]:g} by {carton[1]:g} is too small for a pallet of "
                f"{pallet[0]:g} by {pallet[1]:g}. Give both in one unit"
            )
        step = max(pallet) / _STEPS
        long, short = int(max(carton) / step), int(min(carton) / step)
        return cls(long, short, math.ceil(pallet[0] / step), math.ceil(pallet[1] / step))

    def _short_sides(self, edge: int) -> list[int]:
        """How many short sides fit along an edge beside no long side, beside one, and so on."""
        return [rest // self.short for rest in range(edge, -1, -self.long)]

    def kind(self) -> tuple[int, ...]:
        """Cartons that line both edges in the same ways have the same patterns."""
        along, across = self._short_sides(self.length), self._short_sides(self.width)
        return (*along, -1, *across, self._is_tiny)

    @property
    def _is_tiny(self) -> bool:
        return self.length * self.width > MOST_SEARCHED * self.long * self.short

    @cached_property
    def best(self) -> tuple[int, list[_Piece]]:
        """The most cartons, and the pieces of the pallet that their blocks stand on."""
        found = self._in_two_blocks()
        most = self._usable(self.length) * self._usable(self.width) // (self.long * self.short)
        if self._is_tiny or found[0] in (0, most):
            return found
        pinwheel = self._in_a_pinwheel()
        return pinwheel if pinwheel[0] > found[0] else found

    def _usable(self, edge: int) -> int:
        """The most of an edge that cartons can line."""
        shorts = enumerate(self._short_sides(edge))
        return max(longs * self.long + count * self.short for longs, count in shorts)

    def _in_two_blocks(self) -> tuple[int, list[_Piece]]:
        """Some columns one way round and the rest the other, or the same with rows."""
        length, width, long, short = self.length, self.width, self.long, self.short

        def best_cut(edge: int, other: int) -> tuple[int, int]:
            return max(
                (longs * (other // short) + shorts * (other // long), longs * long)
                for longs, shorts in enumerate(self._short_sides(edge))
            )

        (in_columns, x), (in_rows, y) = best_cut(length, width), best_cut(width, length)
        if in_columns >= in_rows:
            return in_columns, [(0, 0, x, width), (x, 0, length - x, width)]
        return in_rows, [(0, 0, length, y), (0, y, length, width - y)]

    def _in_one_block(self, lengths: Ints, widths: Ints) -> _Counts:
        """The most cartons on a piece of each of these lengths by each of these widths."""

        def fitting(edges: Ints, side: int) -> _Counts:
            return (edges // side).astype(np.int16)

        one_way = np.multiply.outer(fitting(lengths, self.long), fitting(widths, self.short))
        turned = np.multiply.outer(fitting(lengths, self.short), fitting(widths, self.long))
        return np.maximum(one_way, turned)

    def _in_a_pinwheel(self) -> tuple[int, list[_Piece]]:
        """Four blocks lie along the edges, each as thick as a whole number of one side of the carton."""
        length, width = self.length, self.width
        xs, ys = (
            np.array([*range(self.long, edge, self.long), *range(self.short, edge, self.short)])
            for edge in (length, width)
        )
        if not len(xs) or not len(ys):
            return 0, []
        left, right = np.nonzero(np.add.outer(xs, xs) < length)
        low, high = np.nonzero(np.add.outer(ys, ys) < width)
        if not len(left) or not len(low):
            return 0, []
        upright, flat = self._in_one_block(xs, width - ys), self._in_one_block(length - xs, ys)
        # A row for each thickness of a side block, and a column for each pair of the other two.
        from_the_left = upright[:, high] + flat[:, low]
        from_the_right = upright[:, low] + flat[:, high]
        middle = self._in_one_block(length - xs[left] - xs[right], width - ys[low] - ys[high])
        counts = from_the_left[left] + from_the_right[right] + middle
        across, down = divmod(int(counts.argmax()), len(low))
        x1, x2 = int(xs[left[across]]), length - int(xs[right[across]])
        y1, y2 = int(ys[low[down]]), width - int(ys[high[down]])
        pieces = [
            (0, 0, x1, y2),
            (x1, 0, length - x1, y1),
            (x2, y1, length - x2, width - y1),
            (0, y2, x2, width - y2),
            (x1, y1, x2 - x1, y2 - y1),
        ]
        return int(counts[across, down]), pieces
