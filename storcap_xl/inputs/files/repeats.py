"""Finding the fields of a text that have come before.

A long file repeats a few thousand dates, codes and quantities. Finding the repeats on the bytes
saves making a Python string of every field, which is where the time would go.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from storcap_xl.inputs.grid_blocks import Codes
from storcap_xl.solver.arrays import Flags, Ints

Words = NDArray[np.uint64]  # a row for each field: its bytes, eight to a word, and then zeros
Places = Ints | slice

LONGEST = 96  # bytes; a field of this length or more is not kept
PADDING = bytes(LONGEST)  # so that whole words can be read past the last field

_SLOT_BITS = 18
_MIXES = np.full(LONGEST // 8, 0x9E3779B97F4A7C15, dtype=np.uint64).cumprod()
# For each length of field, the bytes that belong to it.
_MASKS = (np.tri(LONGEST + 1, LONGEST, -1, dtype=np.uint8) * np.uint8(255)).view(np.uint64)


def words_of(padded: bytes, starts: Ints, lengths: Ints) -> Words:
    """The fields must hold no NUL. Any that is over LONGEST is cut short."""
    longest = min(int(lengths.max(initial=1)), LONGEST)
    count = (longest + 7) // 8
    at_each_byte = np.ndarray(len(padded) - LONGEST, f"V{8 * count}", padded, strides=(1,))
    words = at_each_byte[starts].view(np.uint64).reshape(-1, count)
    if lengths.min(initial=LONGEST) == longest:  # as with dates and most codes
        words[:, -1] &= _MASKS[longest, count - 1]
    else:
        words &= _MASKS[:, :count].take(lengths, axis=0, mode="clip")
    return words


class Repeats:
    """Remembers the codes of most of the fields that it has seen."""

    def __init__(self, look_up: Callable[[list[bytes]], Codes]) -> None:
        """`look_up` gives the codes of the other fields. That of an empty field must be 0."""
        self._look_up = look_up
        self._tables: dict[int, _Table] = {}  # by the count of words

    def codes_of(self, fields: NDArray[np.bytes_]) -> Codes:
        codes = np.zeros(len(fields), dtype=np.int32)
        order = np.arange(len(fields))
        starts, lengths = order * fields.itemsize, np.strings.str_len(fields)
        self.fill(codes, fields.tobytes() + PADDING, starts, lengths, [order])
        return codes

    def fill(
        self, codes: Codes, padded: bytes, starts: Ints, lengths: Ints, groups: Sequence[Places]
    ) -> Ints:
        """Set the codes of the fields in `groups`, and return the places of those looked up.

        A group of like lengths is quickest.
        """
        is_new = np.zeros(len(codes), dtype=bool)
        lessons = []
        for group in groups:
            own_lengths = np.ascontiguousarray(lengths[group])
            words = words_of(padded, starts[group], own_lengths)
            if words.shape[1] not in self._tables:
                self._tables[words.shape[1]] = _Table(words.shape[1])
            table = self._tables[words.shape[1]]
            slots = _slots(words, table.bits)
            codes[group] = table.codes.take(slots)
            fits = own_lengths < LONGEST
            missed = np.flatnonzero(fits & ~_same(table.words.take(slots, axis=0), words))
            lesson = _Lesson(table, among(group, missed), slots[missed], words.take(missed, axis=0))
            is_new[lesson.to_look_up] = is_new[among(group, np.flatnonzero(~fits))] = True
            lessons.append(lesson)
        # Fields are numbered in the order of the text, which is the order that items are listed in.
        new = np.flatnonzero(is_new)
        spans = zip(starts[new].tolist(), (starts[new] + lengths[new]).tolist(), strict=True)
        codes[new] = self._look_up([padded[start:end] for start, end in spans])
        for lesson in lessons:
            lesson.finish(codes)
        return new


def among(places: Places, chosen: Ints) -> Ints:
    """Some of `places`, by their index."""
    return places.start + places.step * chosen if isinstance(places, slice) else places[chosen]


class _Table:
    """A hash table in which each slot keeps the bytes and the code of the latest field put there."""

    def __init__(self, word_count: int) -> None:
        self.bits = _SLOT_BITS
        self.words = np.zeros((1 << self.bits, word_count), dtype=np.uint64)
        self.codes = np.zeros(1 << self.bits, dtype=np.int32)
        self.claims = np.zeros(1 << self.bits, dtype=np.int32)  # room for a lesson to work in


class _Lesson:
    """Fields that a table lacks. The first for each slot is looked up, and its copies follow it."""

    def __init__(self, table: _Table, places: Ints, slots: Ints, words: Words) -> None:
        self._table = table
        order = np.arange(len(slots), dtype=np.int32)
        table.claims[slots] = len(slots)
        np.minimum.at(table.claims, slots, order)
        first = table.claims.take(slots)
        firsts = np.flatnonzero(first == order)
        self._slots, self._words, self._firsts = slots[firsts], words[firsts], places[firsts]
        is_copy = _same(words.take(first, axis=0), words)
        self._copies, self._originals = places[is_copy], places.take(first)[is_copy]
        self.to_look_up = np.append(self._firsts, places[~is_copy])

    def finish(self, codes: Codes) -> None:
        """`codes` must have those of `to_look_up` by now."""
        codes[self._copies] = codes[self._originals]
        self._table.words[self._slots] = self._words
        self._table.codes[self._slots] = codes[self._firsts]


def _same(some: Words, others: Words) -> Flags:
    same, *further = (some == others).T
    for word in further:  # quicker than all(axis=1), with so few words
        same = same & word
    return same


def _slots(words: Words, bits: int) -> Ints:
    hashes = words[:, 0] * _MIXES[0]
    for mix, word in zip(_MIXES[1:], words.T[1:], strict=False):
        hashes += word * mix
    hashes ^= hashes >> np.uint64(32)
    hashes *= _MIXES[0]
    hashes >>= np.uint64(64 - bits)
    return hashes.view(np.int64)
