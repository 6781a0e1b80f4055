"""The words of the Answer sheet: a status, the decision, and why, as one run of lines."""

import textwrap
from collections.abc import Iterable, Iterator

from storcap_xl.inputs.cells import shortened
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.results.wording import counted
from storcap_xl.study.base import Study
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets import mapping
from storcap_xl.study.live_sheets.state import State, as_sentence, pieces
from storcap_xl.study.sections import Depth, reading

OK = "OK"
# How a line looks.
HEADING, PLAIN, WARNING, ASIDE = "H", "-", "W", "a"
_LINE_WIDTH = 90
_ON_THE_SCREEN = 22  # lines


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


def why(state: State, height: int) -> Rows:
    """A row for each line: its look, then its text. Where room is short, the warnings come first."""
    if not state.study:
        title = "The question" if state.question else "What to mend"
        return _block(title, PLAIN, map(as_sentence, str(state.refusal).splitlines()))[:height]
    study = state.study
    reasons = [
        line for title, said in _reasons(study).items() for line in _block(title, PLAIN, said)
    ]
    warnings = _block("Warnings", WARNING, map(as_sentence, study.warnings))
    data = _block("The data: check it against what you know", ASIDE, _on_the_data(study))
    lines = reasons + warnings if len(reasons + warnings) <= _ON_THE_SCREEN else warnings + reasons
    if len(lines) > height:
        return [*lines[: height - 1], [ASIDE, "… Manager report has the rest."]]
    return lines + data if len(lines + data) <= height else lines


def _reasons(study: Study) -> dict[str, list[str]]:
    """The first page's sentences under their sections' titles, without the headline."""
    first, *others = (s for s in study.sections if s.depth is Depth.FIRST_PAGE)
    reasons = {"Why": list(first.sentences())[1:]}
    for section in others:
        reasons.setdefault(section.title, []).extend(section.sentences())
    return reasons


def _on_the_data(study: Study) -> Iterator[str]:
    _, rows, totals, *_ = reading.sentences(study.data.reading, study.data.skipped)
    yield f"{rows} {totals}"


def _block(title: str, look: str, paragraphs: Iterable[str]) -> Rows:
    lines = [
        line
        for paragraph in paragraphs
        for line in textwrap.wrap(
            paragraph.removeprefix("- "),
            _LINE_WIDTH,
            initial_indent="•  ",
            subsequent_indent="    ",
        )
    ]
    rows: Rows = [[look, line] for line in lines]
    return [[HEADING, title], *rows] if rows else []
