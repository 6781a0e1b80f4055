"""What stands below the Answer sheet's chart: the first page's tables, and its charts of bars.

A spreadsheet's own chart has a fixed number of bars. These are rows whose cells the sheet colours,
so each takes only the rows that it needs.

A row has its look, `TEXTS` texts, and the first and last cell of up to two bars. Beside a bar, the
look is the first one's place in `COLORS`. The second is always of `SECOND_COLOR`.
"""

import itertools
import textwrap
from collections.abc import Sequence

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets.state import State
from storcap_xl.study.sections import Depth

CELLS = 50  # across the longest bar
TEXTS = 7  # a name, a figure, and five more where there is no bar
TITLE, HEADER, CHOSEN = "T", "h", "*"
COLORS = (palette.SKY, palette.SAND, palette.MINT)
SECOND_COLOR = palette.SAND
_TEXT_WIDTH = 13
_MOST_TABLE_ROWS = 12
_ON_THE_SCREEN = 13  # rows below the chart, on a small laptop


def figures(state: State, height: int) -> Rows:
    sections = [s for s in state.study.sections if s.is_main and not s.zone] if state.study else []
    charts = dict(state.charts[""])
    if state.study and state.study.decision:  # those steps lead to a new building, and not to it
        charts.pop("steps", None)
    rows: Rows = []
    for table in (t for s in sections if s.depth <= Depth.ASKED_FOR for t in s.tables()):
        if len(rows) + len(block := _table(table)) <= height:
            rows += block
    # The report has any bars that the screen has no room for.
    if "steps" in charts and (
        len(rows) + len(block := _steps(charts["steps"])) <= _ON_THE_SCREEN or not rows
    ):
        rows += block
    if "tornado" in charts and (inputs := _ON_THE_SCREEN - len(rows) - 1) >= 2:
        rows += _tornado(charts["tornado"], inputs)
    return rows


def _row(look: str, *texts: str) -> list[Value]:
    return [look, *texts[:TEXTS], *[""] * (TEXTS - len(texts))]


def _table(table: ResultTable) -> Rows:
    """Its figures go as text, which may spread over the narrow cells beside it."""
    rows = [_row(TITLE, table.title), *_wrapped(HEADER, list(table.columns))]
    for place, cells in enumerate(table.rows[:_MOST_TABLE_ROWS]):
        texts = list(map(_as_text, cells, table.columns.values()))
        rows += _wrapped(CHOSEN if place == table.highlight else "", texts)
    if len(table.rows) > _MOST_TABLE_ROWS:
        rows.append(_row("", "… Details has more"))
    return rows


def _wrapped(look: str, texts: list[str]) -> Rows:
    """A table's row, on as many rows as its narrow columns need. Headers end on the last."""
    name, *others = texts
    cells = [[name], *(textwrap.wrap(text, _TEXT_WIDTH, break_long_words=False) for text in others)]
    depth = max(map(len, cells))
    if look == HEADER:
        cells = [[""] * (depth - len(lines)) + lines for lines in cells]
    return [_row(look, *line) for line in itertools.zip_longest(*cells, fillvalue="")]


def _as_text(value: Value, style: Format) -> str:
    if isinstance(value, str):
        return value
    decimals = len(style.removesuffix("%").partition(".")[2])
    return f"{value:z,.{decimals}{'%' if style.endswith('%') else 'f'}}"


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


def _tornado(chart: Chart, most_inputs: int) -> Rows:
    lower, higher = chart.series
    changes = zip(lower.x, map(float, lower.y), map(float, higher.y), strict=True)
    moving = [change for change in changes if any(change[1:])][:most_inputs]
    scale = [0, *(figure for _, *both in moving for figure in both)]
    rows = [_row(TITLE, chart.title, "", "", "", "Down: blue", "Up: orange")]
    for name, down, up in moving:
        figure = f"{down:+,.0f} / {up:+,.0f}".replace("-", "−")
        bars = *_cells(0, down, scale), *_cells(0, up, scale)
        rows.append([*_row("0", str(name), figure), *bars])
    return rows
