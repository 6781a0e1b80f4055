"""What stands below the Answer sheet's chart: the first page's tables, and its charts of bars.

A spreadsheet's own chart has a fixed number of bars. These are rows whose cells the sheet colours,
so each takes only the rows that it needs.

A row has its look, `TEXTS` texts, and the first and last cell of up to two bars. Beside a bar, the
look is the first one's place in `COLORS`. The second is always of `SECOND_COLOR`.
"""

import itertools
import textwrap
from collections.abc import Sequence
from functools import lru_cache

from storcap_xl.frozen import frozen
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import ResultTable, Value
from storcap_xl.study.as_text import formatted
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets.state import State
from storcap_xl.study.sections.base import Depth
from storcap_xl.study.sections.extend_or_lease import ExtendOrLease

CELLS = 50  # across the longest bar
TEXTS = 7  # a name, a figure, and five more where there is no bar
TITLE, HEADER, CHOSEN = "T", "h", "*"
COLORS = (palette.SKY, palette.SAND, palette.MINT)
SECOND_COLOR = palette.SAND
_TEXT_WIDTH = 14
_FEWEST_INPUTS = 2  # that are worth ranking


@frozen
class _Block:
    """A table, or a chart of bars. A ranking may lose its last rows without a word."""

    rows: Rows
    is_a_ranking: bool = False

    @property
    def least_room(self) -> int:
        return min(len(self.rows), 1 + _FEWEST_INPUTS) if self.is_a_ranking else len(self.rows)

    def within(self, room: int) -> Rows:
        if len(self.rows) <= room or self.is_a_ranking:
            return self.rows[:room]
        return [*self.rows[: room - 1], _row(HEADER, "… Details has the rest")]


@lru_cache(maxsize=1)
def _blocks(state: State) -> dict[str, _Block]:
    """By title, in the order in which they get their room."""
    if not state.study:
        return {}
    asked_for = [s for s in state.study.sections if s.depth <= Depth.ASKED_FOR]
    asked_for.sort(key=lambda section: not isinstance(section, ExtendOrLease))
    tables = [table for section in asked_for for table in section.tables()]
    blocks = {table.title: _Block(_table(table)) for table in tables}
    charts = state.charts[""]
    if "steps" in charts and not state.study.decision:  # they lead to a new building, not to that
        blocks[charts["steps"].title] = _Block(_steps(charts["steps"]))
    if "tornado" in charts:
        blocks[charts["tornado"].title] = _Block(_tornado(charts["tornado"]), is_a_ranking=True)
    return blocks


def _arranged(blocks: dict[str, _Block], first: str, height: int) -> tuple[Rows, list[str]]:
    """The rows of the blocks that fit, and the titles of the others."""
    rows: Rows = []
    left_out = []
    for title in sorted(blocks, key=lambda title: title != first):
        room = height - len(rows)
        if not rows or blocks[title].least_room <= room:
            rows += blocks[title].within(room)
        else:
            left_out.append(title)
    return rows, left_out


def to_pick_from(state: State) -> list[str]:
    """The titles of all the blocks, unless they all fit."""
    _, left_out = _arranged(_blocks(state), "", state.figure_rows)
    return list(_blocks(state)) if left_out else []


def not_shown(state: State) -> list[str]:
    return _arranged(_blocks(state), state.picked, state.figure_rows)[1]


def figures(state: State, height: int) -> Rows:
    """The one that the planner picked comes first, and then the others as far as they fit."""
    return _arranged(_blocks(state), state.picked, height)[0]


def _row(look: str, *texts: str) -> list[Value]:
    return [look, *texts[:TEXTS], *[""] * (TEXTS - len(texts))]


def _table(table: ResultTable) -> Rows:
    """Its figures go as text, which may spread over the narrow cells beside it."""
    rows = [_row(TITLE, table.title), *_wrapped(HEADER, list(table.columns))]
    for place, cells in enumerate(table.rows):
        texts = list(map(formatted, cells, table.columns.values()))
        rows += _wrapped(CHOSEN if place == table.highlight else "", texts)
    return rows


def _wrapped(look: str, texts: list[str]) -> Rows:
    """A table's row, on as many rows as its narrow columns need. Headers end on the last."""
    name, *others = texts
    cells = [[name], *(textwrap.wrap(text, _TEXT_WIDTH, break_long_words=False) for text in others)]
    depth = max(map(len, cells))
    if look == HEADER:
        cells = [[""] * (depth - len(lines)) + lines for lines in cells]
    return [_row(look, *line) for line in itertools.zip_longest(*cells, fillvalue="")]


def _cells(start: float, end: float, scale: Sequence[float]) -> list[Value]:
    """A bar's first and last cell, on a scale from the least figure to the greatest."""
    if start == end:
        return ["", ""]
    low, high = min(scale), max(scale)
    first, last = (round(CELLS * (at - low) / (high - low)) for at in sorted((start, end)))
    return [min(first + 1, max(last, 1)), max(last, 1)]


def _steps(chart: Chart) -> Rows:
    below, *parts = ([float(height) for height in series.y] for series in chart.series)
    sizes = list(zip(*parts, strict=True))  # a total, a rise and a fall, of which one is not 0
    scale = [0, *(start + max(size) for start, size in zip(below, sizes, strict=True))]
    rows = [_row(TITLE, chart.title)]
    for name, start, size in zip(chart.series[0].x, below, sizes, strict=True):
        kind = size.index(max(size))
        figure = f"{('', '+', '−')[kind]}{size[kind]:,.0f}"
        rows.append(
            [*_row(str(kind), str(name), figure), *_cells(start, start + size[kind], scale)]
        )
    return rows


def _tornado(chart: Chart) -> Rows:
    lower, higher = chart.series
    changes = zip(lower.x, map(float, lower.y), map(float, higher.y), strict=True)
    moving = [change for change in changes if any(change[1:])]
    scale = [0, *(figure for _, *both in moving for figure in both)]
    rows = [_row(TITLE, chart.title, "", "", "", "Down: blue", "Up: orange")]
    for name, down, up in moving:
        figure = f"{down:+,.0f} / {up:+,.0f}".replace("-", "−")
        bars = *_cells(0, down, scale), *_cells(0, up, scale)
        rows.append([*_row("0", str(name), figure), *bars])
    return rows
