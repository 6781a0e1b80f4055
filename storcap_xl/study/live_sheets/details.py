"""The Details sheet: the warnings, and every section but the long lists."""

from storcap_xl.results.table import Format
from storcap_xl.study import Study, live
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets.state import State, as_sentence
from storcap_xl.study.sections.base import Depth, Section

# Saved workbooks know each number format by its letter.
LETTERS = live.LETTERS | {Format.MONTH: "m", Format.CHANGE: "s"}
# The characters that each column of a table shows. A cell would shrink a longer text.
WIDTHS = (42, *[16] * (live.TABLE_COLUMNS - 1))


class _Warnings(Section):
    study: Study
    title = "Warnings"

    def sentences(self) -> list[str]:
        return list(map(as_sentence, self.study.warnings))


def page(state: State, height: int) -> Rows:
    if not state.study:
        lines = live.wrapped(
            ["There is no answer yet.", *state.refusal_lines], live.PAGE_TEXT_WIDTH
        )
        return [[live.PLAIN, *line] for line in lines]
    study = state.study
    shown = [section for section in study.sections if section.depth < Depth.LIST]
    warnings = [_Warnings(study)] if study.warnings else []
    in_order = [*warnings, *sorted(shown, key=lambda section: section.depth)]
    return live.page(in_order, LETTERS, WIDTHS)
