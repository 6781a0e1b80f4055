"""The words of the Answer sheet: a status, the decision, and why, as one run of lines."""

import itertools
import textwrap

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import shortened
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.results.wording import counted
from storcap_xl.study import Study
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets import mapping
from storcap_xl.study.live_sheets.state import State, as_sentence, pieces
from storcap_xl.study.sections import reading
from storcap_xl.study.sections.base import Depth

OK = "OK"
# How a line looks.
HEADING, PLAIN, WARNING, ASIDE = "H", "-", "W", "a"
_LINE_WIDTH = 90


def status(state: State, height: int) -> Rows:
    if state.study:
        count = len(state.study.warnings)
        return [[f"{OK}, with {counted(count, 'warning')} below" if count else OK]]
    if state.question:
        return [[f"There is a question on the data. {mapping.where_to_answer(state)}"]]
    return [[shortened(as_sentence(str(state.refusal)).splitlines()[0], 200)]]


def headline(state: State, height: int) -> Rows:
    if state.study:
        return [pieces(state.study.answer()[0])]
    if state.question:
        return [[f"No answer yet: StorCap has a question, on the {MAPPING_SHEET} sheet."]]
    return [["No answer yet."]]


@frozen
class _Paragraph:
    title: str  # of its group
    look: str
    text: str


def why(state: State, height: int) -> Rows:
    """A row for each line: its look, then its text. Details has what there is no room for."""
    if not state.study:
        title = "The question" if state.question else "What to mend"
        return _within([_Paragraph(title, PLAIN, line) for line in state.refusal_lines], height)
    study = state.study
    first, *others = (s for s in study.sections if s.depth is Depth.FIRST_PAGE)
    _, *reasons = first.sentences()  # the headline stands above
    title = "Why" if study.decision or len(study.zones) > 1 else "Keep in mind"
    paragraphs = [
        *(_Paragraph(title, PLAIN, reason) for reason in reasons),
        *(_Paragraph("Warnings", WARNING, as_sentence(warning)) for warning in study.warnings),
        *(_Paragraph(s.title, PLAIN, text) for s in others for text in s.sentences()),
    ]
    with_the_data = _lines([*paragraphs, _on_the_data(study)])
    return with_the_data if len(with_the_data) <= height else _within(paragraphs, height)


def _on_the_data(study: Study) -> _Paragraph:
    _, rows, totals, *_ = reading.sentences(study.data.reading, study.data.skipped)
    return _Paragraph("The data: check it against what you know", ASIDE, f"{rows} {totals}")


def _within(paragraphs: list[_Paragraph], height: int) -> Rows:
    """As many whole paragraphs as fit, and then a line that says where the others are."""
    if len(lines := _lines(paragraphs)) <= height:
        return lines
    shown = 1
    while len(_lines(paragraphs[: shown + 1])) < height:
        shown += 1
    lines = _lines(paragraphs[:shown])[: height - 1]
    if warnings := sum(paragraph.look == WARNING for paragraph in paragraphs[shown:]):
        more = counted(warnings, "more warning")
        return [*lines, [WARNING, f"… Read {more}, and the rest, on the sheet Details."]]
    return [*lines, [ASIDE, "… The sheet Details has the rest."]]


def _lines(paragraphs: list[_Paragraph]) -> Rows:
    rows: Rows = []
    for title, group in itertools.groupby(paragraphs, lambda paragraph: paragraph.title):
        rows.append([HEADING, title])
        for paragraph in group:
            text = paragraph.text.removeprefix("- ")
            lines = textwrap.wrap(text, _LINE_WIDTH, initial_indent="•  ", subsequent_indent="    ")
            rows += [[paragraph.look, line] for line in lines]
    return rows
