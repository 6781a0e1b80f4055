"""Columns that are lined up with spaces, under a header that is underlined with dashes."""

import bisect
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable

from storcap_xl.frozen import frozen
from storcap_xl.inputs.files.ruled.lines import is_rule

Span = tuple[int, int]

_WORD = re.compile(r"\S+")
_DIGIT = re.compile(r"\d")
_GAP = re.compile(r"\s{2,}")
_SEPARATOR = re.compile(r"[\t;|]|,\S")
_HEADER_SEARCH_LINES = 40


def underlined_header(sample: list[str]) -> int | None:
    """The number of the underlined line with the most columns, since a title is underlined too."""
    widths = {}
    for number, (line, below) in enumerate(itertools.pairwise(sample[:_HEADER_SEARCH_LINES])):
        if not is_rule(below) or len(below) < 3 or is_rule(line) or _SEPARATOR.search(line):
            continue
        strokes, headings = len(below.split()), len(_GAP.split(line.strip()))
        if line and max(strokes, headings) > 1 and not _has_fields(sample[number + 2 :]):
            widths[number] = (strokes > 1, not _has_figures(line), max(strokes, headings))
    return max(widths, key=widths.__getitem__, default=None)


def _has_figures(line: str) -> bool:
    """As a page title has, and the last row above a closing rule."""
    return any(word.replace(",", "").replace(".", "").strip("-").isdigit() for word in line.split())


def _has_fields(lines: list[str]) -> bool:
    """Whether most lines are cut by a separator, and not by spaces."""
    filled = [line for line in lines if line and not is_rule(line)]
    cut = sum(
        "\t" in line or ";" in line or ("," in line and not _GAP.search(line)) for line in filled
    )
    return cut >= len(filled) / 2


def _words(line: str) -> list[Span]:
    return [word.span() for word in _WORD.finditer(line)]


def _is_wide(line: str) -> bool:
    return not line.isascii() and any(unicodedata.east_asian_width(c) in "WF" for c in line)


def _as_printed(line: str) -> str:
    """With a filler after each letter that takes the room of two, as Korean ones do."""
    if line.isascii():
        return line
    return "".join(letter + "\0" if _is_wide(letter) else letter for letter in line)


def _stripes(words: Iterable[Span]) -> list[Span]:
    """The stretches between the places that are blank in every line."""
    stripes: list[Span] = []
    for start, end in sorted(words):
        if stripes and start <= stripes[-1][1]:
            stripes[-1] = stripes[-1][0], max(end, stripes[-1][1])
        else:
            stripes.append((start, end))
    return stripes


def _columns_of(header: str, body: list[str]) -> list[Span]:
    """Where one long rule says nothing of the columns, the blank stripes down the page do."""
    # A note or a group's heading is one phrase, which would run across the stripes.
    rows = [line for line in body if _GAP.search(line.strip()) and line != header]
    filled = {word for line in rows for word in _words(line)}
    figure_starts = sorted({found.start() for line in rows for found in _DIGIT.finditer(line)})
    columns: list[Span] = []
    for start, end in _stripes([*filled, *_words(header)]):
        has_figures = bisect.bisect_left(figure_starts, start) < bisect.bisect_left(
            figure_starts, end
        )
        continues_heading = start > 1 and header[start - 2 : start + 1].count(" ") == 1
        if columns and (not header[start:end].strip() or (continues_heading and not has_figures)):
            columns[-1] = columns[-1][0], end
        else:
            columns.append((start, end))
    return columns


@frozen
class FixedWidth:
    starts: list[int]
    ends: list[int]
    spread: Callable[[str], str]  # makes a line's letters fall in the places where they were meant

    @classmethod
    def fitted(cls, header: str, rule: str, body: list[str]) -> "FixedWidth":
        def measured(spread: Callable[[str], str]) -> FixedWidth:
            columns = _words(rule)
            if len(columns) == 1:
                columns = _columns_of(spread(header), list(map(spread, body)))
            return cls([start for start, _ in columns], [end for _, end in columns], spread)

        wide = list(itertools.islice(filter(_is_wide, [header, *body]), 200))
        if not wide:
            return measured(str)
        # Some programs pad by letters, and some by the room that they take.
        return max(
            (measured(_as_printed), measured(str)),
            key=lambda columns: sum(bool(cell) for line in wide for cell in columns.cells(line)),
        )

    def cells(self, line: str) -> list[str]:
        """A line with a word across two columns stays whole, so that it is refused and not misread."""
        spread = self.spread(line)
        spans: dict[int, Span] = {}
        for start, end in _words(spread):
            column = max(bisect.bisect_left(self.starts, end) - 1, 0)
            if column and start < self.ends[column - 1]:
                return [line]
            spans[column] = spans.get(column, (start, end))[0], end
        cells = [""] * (max(spans, default=0) + 1)
        for column, (start, end) in spans.items():
            cells[column] = spread[start:end].replace("\0", "")
        return cells
