"""A study on the terminal."""

import contextlib
import math
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, cast

from storcap_xl.cli import text_chart
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.study import Study
from storcap_xl.study.as_text import formatted
from storcap_xl.study.sections import reading as shown
from storcap_xl.study.sections.base import Depth, Section

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

_QUIET_SECONDS = 1.0
_MOST_ROWS = 60
_BAR = 36  # characters


def _table(result: ResultTable, most_rows: int | None = _MOST_ROWS) -> "Table":
    from rich import box
    from rich.table import Table

    hidden = len(result.rows[most_rows:]) if most_rows else 0
    caption = f"and {hidden:,} more rows, which the report has" if hidden > 0 else None
    table = Table(
        title=result.title,
        min_width=min(len(result.title), 78),
        title_justify="left",
        title_style="bold",
        caption=caption,
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
        collapse_padding=True,
    )
    styles = list(result.columns.values())
    rows = [list(map(formatted, row, styles)) for row in result.rows[:most_rows]]
    for index, (header, style) in enumerate(result.columns.items()):
        if style is Format.TEXT:
            table.add_column(header, overflow="fold")
        else:  # a figure is never cut short
            width = max(map(len, [*header.split(), *(row[index] for row in rows)]))
            table.add_column(header, justify="right", width=width, min_width=width, overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def _console() -> "Console":
    from rich.console import Console

    # Without markup, an item named [red]x is only text.
    return Console(markup=False, emoji=False, highlight=False)


def _warn(console: "Console", warnings: Sequence[str]) -> None:
    for warning in warnings:
        console.print(f"Warning: {harmless(warning)}\n", style="yellow")


def show_reading(data: Dataset) -> None:
    console, reading = _console(), data.reading
    console.print(f"{data.source}: {reading.shape}", style="bold")
    for sentence in shown.sentences(reading, data.skipped):
        console.print(harmless(sentence))
    for table in (*shown.account_tables(reading), shown.mapping_table(reading)):
        console.print()
        console.print(_table(table, most_rows=None))
    console.print()
    _warn(console, data.warnings)


def _steps(console: "Console", chart: Chart) -> None:
    """The waterfall, in characters."""
    gaps, totals, more, less = (cast("list[int]", series.y) for series in chart.series)
    names = list(map(str, chart.series[0].x))
    scale = _BAR / max(*map(sum, zip(gaps, totals, more, less, strict=True)), 1)
    for name, gap, total, up, down in zip(names, gaps, totals, more, less, strict=True):
        figure = f"{total:,}" if name in (names[0], names[-1]) else f"{up - down:+,}"
        bar = " " * int(gap * scale) + "#" * math.ceil((total + up + down) * scale)
        console.print(f"  {name:<{max(map(len, names))}} {figure:>10}  {bar}")


def show(study: Study, in_full: bool = False) -> None:
    """The first page and the warnings, and with `in_full` the main sections behind them."""
    console = _console()
    for section in study.sections:
        if section.depth <= Depth.ASKED_FOR:
            _draw(console, section)
    _warn(console, study.warnings)
    for section in study.sections:
        if in_full and section.depth is Depth.MAIN:
            _draw(console, section)


def _draw(console: "Console", section: Section) -> None:
    """A section with no title starts with the headline."""
    sentences = list(section.sentences())
    console.print(harmless(section.title or sentences.pop(0)), style="bold")
    for sentence in sentences:
        console.print(harmless(sentence))
    for chart in section.charts() if not section.title else ():
        console.print()
        if chart.key == "steps":
            _steps(console, chart)
        else:
            console.print(*map(harmless, text_chart.lines_of(chart)), sep="\n", soft_wrap=True)
    for table in section.tables():
        console.print()
        console.print(_table(table))
    console.print()


@contextlib.contextmanager
def progress(first_step: str) -> Iterator[Callable[[str], None]]:
    """Yields a function that names the current step. Quick runs and pipes show nothing."""
    if not sys.stderr.isatty():
        yield lambda step: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    spinner = Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )
    task = spinner.add_task(first_step)
    timer = threading.Timer(_QUIET_SECONDS, spinner.start)
    timer.start()
    try:
        yield lambda step: spinner.update(task, description=step)
    finally:
        timer.cancel()
        timer.join()
        if spinner.live.is_started:
            spinner.stop()
