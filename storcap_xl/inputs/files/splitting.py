"""Splitting text that has no quotes, several times faster than the csv module.

A long file repeats a few thousand dates, codes and quantities. Finding the repeats on the bytes
saves making a Python string of every field, which is where the time goes.
"""

import io
from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.grid import Chunk
from storcap_xl.solver.arrays import Ints

_CHARACTERS = 1 << 20
_SLOT_BITS = 18
_LONGEST = 40  # bytes; a longer field is not looked up
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], dtype=np.uint64)
_MIX = np.uint64(0x9E3779B97F4A7C15)


def split_text(stream: io.TextIOWrapper, delimiter: str, skipped: int) -> Iterator[Chunk]:
    """`skipped` empty rows come first."""
    text = "\n" * skipped
    while text := text + stream.read(_CHARACTERS) + stream.readline():
        data, text = text.removesuffix("\n").encode(errors="replace") + b"\n", ""
        characters = np.frombuffer(data, np.uint8)
        ends = np.flatnonzero((characters == ord(delimiter)) | (characters == ord("\n")))
        starts = np.append(0, ends[:-1] + 1)
        twins = _twins(data, starts, ends - starts)
        own = twins == np.arange(len(twins))
        spans = zip(starts[own].tolist(), ends[own].tolist(), strict=True)
        yield Chunk(
            [data[start:end].decode() for start, end in spans],
            np.diff(np.flatnonzero(characters[ends] == ord("\n")), prepend=-1),
            (own.cumsum() - 1)[twins],
        )


def _twins(data: bytes, starts: Ints, lengths: Ints) -> Ints:
    """For each field, one that has the very same bytes and is its own twin. It may be itself."""
    padded = data + bytes(_LONGEST + 8)
    words_at = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    words = [
        words_at[starts + offset] & _FIRST_BYTES[np.clip(lengths - offset, 0, 8)]
        for offset in range(0, min(int(lengths.max()), _LONGEST), 8)
    ]
    hashes = np.zeros(len(starts), dtype=np.uint64)
    for word in words:
        hashes = (hashes ^ word ^ (word >> np.uint64(29))) * _MIX
    slots, fields = (hashes >> np.uint64(64 - _SLOT_BITS)).astype(np.intp), np.arange(len(starts))
    table = np.zeros(1 << _SLOT_BITS, dtype=np.int64)
    table[slots] = fields
    twins = table[slots]
    same = (lengths == lengths[twins]) & (lengths <= _LONGEST)
    for word in words:
        same &= word == word[twins]
    return np.where(same, twins, fields)
