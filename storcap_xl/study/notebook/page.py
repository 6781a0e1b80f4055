"""The first page as HTML, with what the terminal shows."""

import base64
import html
from collections.abc import Iterable, Iterator, Sequence
from importlib.util import find_spec

from storcap_xl.inputs.cells import harmless
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.study.as_text import formatted
from storcap_xl.study.sections.base import Depth, Section

_NO_CHARTS = "To see the chart here, install matplotlib."


def first_page(sections: Sequence[Section], warnings: Sequence[str]) -> str:
    shown = [section for section in sections if section.depth <= Depth.ASKED_FOR]
    parts = [part for section in shown for part in _section(section)]
    return _page([*parts, *(_element("p", f"Warning: {warning}") for warning in warnings)])


def page_saying(sentence: str) -> str:
    return _page([_element("p", sentence)])


def _page(parts: Iterable[str]) -> str:
    # Without these classes, a notebook takes what stands between two dollar signs for a formula.
    start = '<div class="tex2jax_ignore mathjax_ignore" style="max-width: 60em">'
    return "\n".join([start, *parts, "</div>"])


def _escaped(text: str) -> str:
    return html.escape(harmless(text))


def _element(tag: str, text: str, style: str = "") -> str:
    attribute = f' style="{style}"' if style else ""
    return f"<{tag}{attribute}>{_escaped(text)}</{tag}>"


def _section(section: Section) -> Iterator[str]:
    """A section with no title starts with the headline."""
    sentences = list(section.sentences())
    yield _element("h4", section.title) if section.title else _element("h3", sentences.pop(0))
    yield from (_element("p", sentence) for sentence in sentences)
    if not section.title:
        yield from map(_picture, section.charts())
    yield from map(_table, section.tables())


def _picture(chart: Chart) -> str:
    if not find_spec("matplotlib"):
        return _element("p", _NO_CHARTS, f"color: #{palette.GREY}")
    from storcap_xl.study.notebook.figures import figure_of

    png = base64.b64encode(figure_of(chart)._repr_png_()).decode()
    return f'<img alt="{_escaped(chart.title)}" src="data:image/png;base64,{png}">'


def _table(table: ResultTable) -> str:
    styles = list(table.columns.values())
    sides = [f"text-align: {'left' if style is Format.TEXT else 'right'}" for style in styles]

    def row(tag: str, texts: Iterable[str], is_marked: bool = False) -> str:
        start = '<tr style="font-weight: bold">' if is_marked else "<tr>"
        cells = (_element(tag, text, side) for text, side in zip(texts, sides, strict=True))
        return f"{start}{''.join(cells)}</tr>"

    body = "".join(
        row("td", map(formatted, values, styles), index == table.highlight)
        for index, values in enumerate(table.rows)
    )
    title = _element("h5", table.title)
    return f"{title}<table><thead>{row('th', table.columns)}</thead><tbody>{body}</tbody></table>"
