"""A study as one grid, from which a whole workbook of format 2 reads.

The template gives a column of part names. Each run of rows with one name is that part's room, so
a saved workbook keeps its own layout whatever later versions add.
"""

import itertools
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.results.chart import Chart, Series, highest_of_runs
from storcap_xl.results.table import Format, Value
from storcap_xl.study import Study
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.comparisons import Policies
from storcap_xl.study.sections.reading import SHEET

Rows = list[list[Value]]

WIDTH = 12
TABLE_COLUMNS = 9  # on a page, after a column of styles and one of text
# A page's first column says how to show the row: a letter for its text, then one for each cell.
HEADING, HEADER, TITLE, PLAIN = "H", "h", "T", "-"
LETTERS = dict(zip(Format, "twdcfpyyw", strict=True))
_HEADLINE_WIDTH, _LINE_WIDTH, PAGE_TEXT_WIDTH = 82, 108, 70
_MOST_TABLE_ROWS = 30
_MORE = "… Size warehouse lists all"


def wrapped(paragraphs: Iterable[str], width: int = _LINE_WIDTH) -> Rows:
    """A row a line: a formula's text cannot pass 255 characters, and its row does not grow."""
    return [[line] for paragraph in paragraphs for line in textwrap.wrap(paragraph, width)]


def fitted(grid: Rows, height: int, width: int = WIDTH) -> Rows:
    if len(grid) > height:
        grid = [*grid[: height - 1], [_MORE]]
    return [[*row, *[""] * width][:width] for row in grid + [[]] * (height - len(grid))]


def headline(study: Study) -> Rows:
    return wrapped(study.answer()[:1], _HEADLINE_WIDTH)


def story(study: Study) -> list[str]:
    """The first page's sentences, after the headline."""
    first_page = [section for section in study.sections if section.depth is Depth.FIRST_PAGE]
    return [sentence for section in first_page for sentence in section.sentences()][1:]


def warnings(study: Study) -> Rows:
    return wrapped(study.warnings or ["None."])


def _folded(row: Sequence[Value], widths: Sequence[int], is_header: bool) -> Rows:
    """A text that is too long for its column takes more rows. Headers all end in the last one."""
    columns: Rows = [[cell] for cell in row]
    for place, (cell, width) in enumerate(zip(row, widths, strict=False)):
        if isinstance(cell, str) and len(cell) > width:
            columns[place] = [
                *textwrap.wrap(cell, width, break_long_words=False, break_on_hyphens=False)
            ]
    height = max(map(len, columns), default=1)
    for column in columns:
        at = 0 if is_header else len(column)
        column[at:at] = [""] * (height - len(column))
    return [[column[line] for column in columns] for line in range(height)]


def page(
    sections: Iterable[Section],
    letter_of: Mapping[Format, str] = LETTERS,
    widths: Sequence[int] = (),
) -> Rows:
    """Each section's sentences on the left, and its tables beside them, in columns of `widths`."""
    rows: Rows = []
    for section in sections:
        lines = [line for s in section.sentences() for line in textwrap.wrap(s, PAGE_TEXT_WIDTH)]
        text = [(HEADING, section.title or "The answer"), *((PLAIN, line) for line in [*lines, ""])]
        cells: list[tuple[str, Sequence[Value]]] = []
        for table in section.tables():
            letters = "".join(letter_of[style] for style in table.columns.values())
            shown = fitted(table.grid()[1:], min(len(table.rows), _MOST_TABLE_ROWS), len(letters))
            cells += [(TITLE, [table.title]), (HEADER * len(letters), list(table.columns))]
            cells += [*((letters, row) for row in shown), ("", [])]
        cells = [
            (looks, line) for looks, row in cells for line in _folded(row, widths, HEADER in looks)
        ]
        for left, right in itertools.zip_longest(text, cells):
            (style, line), (styles, values) = left or (PLAIN, ""), right or ("", [])
            rows.append([style + styles, line, *values[:TABLE_COLUMNS]])
    return rows


def _behind(study: Study, on_reading: bool) -> Rows:
    """Of the first page, only what has a table comes again."""
    shown = [s for s in study.sections if s.depth > Depth.FIRST_PAGE or s.tables()]
    if any(section.zone for section in shown):  # the room may run out, so the main ones go first
        shown.sort(key=lambda section: section.depth)
    return page(s for s in shown if s.depth < Depth.LIST and (s.sheet == SHEET) == on_reading)


def _policies(study: Study) -> Rows:
    policies = Policies(study)
    return [[policies.title], *policies.tables()[0].grid()]


_PARTS: dict[str, Callable[[Study], Rows]] = {
    "status": lambda study: [["OK"]],
    "answer": headline,
    "story": lambda study: wrapped(story(study)),
    "warnings": warnings,
    "policies": _policies,
    "details": lambda study: _behind(study, on_reading=False),
    "reading": lambda study: _behind(study, on_reading=True),
}


def charts(study: Study) -> dict[str, Chart]:
    """The first of each key. Of zones, that is the total's, or else the first zone's under its name."""
    found: dict[str, Chart] = {}
    zone = next((section.zone for section in study.sections if section.zone), "")
    for section in study.sections:
        is_shown = section.zone == zone if section.zone else section.is_main
        prefix = f"{zone}: " if section.zone else ""
        for chart in section.charts() if is_shown else ():
            named = [replace(s, name=prefix + s.name) if s.name else s for s in chart.series]
            found.setdefault(chart.key, replace(chart, series=named))
    return {key: chart for key, chart in found.items() if key and not chart.is_sideways}


def _points(series: Series, room: int) -> list[tuple[Value, Value]]:
    points = list(zip(series.x, series.y, strict=True))
    if series.is_stacked:  # in the middle of their room
        blank: list[tuple[Value, Value]] = [("", 0)]
        return (blank * ((room - len(points)) // 2) + points + blank * room)[:room]
    points = [points[index] for index in highest_of_runs(series.y, room)]
    return points + points[-1:] * (room - len(points))  # a repeated point does not show


def _chart(chart: Chart | None, height: int) -> Rows:
    """Two columns a series, under its name."""
    if chart is None:  # Calc makes up a name for a series that has none
        return [["", "Nothing to show for this data", *[" "] * (WIDTH - 2)]]
    # Room that no series takes hides under the first one's first point.
    spare = Series("", chart.series[0].x[:1], chart.series[0].y[:1])
    series = [*chart.series, *[spare] * WIDTH][: WIDTH // 2]
    columns = [[("", one.name), *_points(one, height - 1)] for one in series]
    return [[value for point in row for value in point] for row in zip(*columns, strict=True)]


def grid(study: Study, layout: Sequence[str]) -> Rows:
    rows: Rows = []
    drawn = charts(study)
    for part, run in itertools.groupby(layout):
        height = len(list(run))
        if part.startswith("chart "):
            rows += fitted(_chart(drawn.get(part.removeprefix("chart ")), height), height)
        elif part in _PARTS:
            rows += fitted(_PARTS[part](study), height)
        else:
            raise InputError(f"the Workings sheet asks for '{part}', which is no part of a study")
    return rows


def refusal(message: str, layout: Sequence[str]) -> Rows:
    """Its first line for the status, and all of a longer one in the story's place."""
    first, *others = message.splitlines()
    texts: dict[str, Rows] = {"status": [[first]]}
    if others or len(first) > 250:
        texts["story"] = wrapped(message.splitlines())
    runs = itertools.groupby(layout)
    return [row for part, run in runs for row in fitted(texts.get(part, []), len(list(run)))]
