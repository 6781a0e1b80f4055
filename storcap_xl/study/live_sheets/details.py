"""The Details sheet: every section but the long lists, and the first page's own sentences."""

from storcap_xl.results.table import Format
from storcap_xl.study import live
from storcap_xl.study.live import Rows
from storcap_xl.study.live_sheets.state import State
from storcap_xl.study.sections import Depth

# Saved workbooks know each number format by its letter.
LETTERS = live.LETTERS | {Format.MONTH: "m", Format.CHANGE: "s"}


def page(state: State, height: int) -> Rows:
    if not state.study:
        return [["-", "There is no answer yet. The Answer sheet says why."]]
    sections = [section for section in state.study.sections if section.depth < Depth.LIST]
    shown = [s for s in sections if s.depth > Depth.FIRST_PAGE or s.tables()]
    return live.page(sorted(shown, key=lambda section: section.depth), LETTERS)
