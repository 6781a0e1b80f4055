"""What the sheets of a workbook from format 3 on show, as the one grid that its formula returns.

As in `study/live.py`, the workbook gives a column of part names, and each run of one name is that
part's room. Here the Mapping sheet is filled even where there is no answer.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.study.live import Rows, fitted
from storcap_xl.study.live_sheets import answer, details, figures, mapping, plot
from storcap_xl.study.live_sheets.state import State

__all__ = ["FIRST_PART", "State", "grid"]

FIRST_PART = "state"  # by which its layout is told from that of format 2

# Each is given the state, and the height of its room.
_PARTS: dict[str, Callable[[State, int], Rows]] = {
    FIRST_PART: answer.status,
    "headline": answer.headline,
    "why": answer.why,
    "figures": figures.figures,
    "plot titles": plot.titles,
    "plot names": plot.names,
    "legend": plot.legend,
    "long lines": plot.long_lines,
    "short lines": plot.short_lines,
    "ticks": plot.ticks,
    "levels": plot.levels,
    "long series": plot.long_series,  # these two are for the chart of format 3
    "short series": plot.short_series,
    "page": details.page,
    "message": mapping.message,
    "totals": mapping.totals,
    "mapping": mapping.table,
    "options": mapping.options,
}


def grid(state: State, layout: Sequence[str]) -> Rows:
    rows: Rows = []
    state = replace(state, figure_rows=layout.count("figures"))
    for part, run in itertools.groupby(layout):
        if part not in _PARTS:
            raise InputError(f"the Workings sheet asks for '{part}', which is no part of a study")
        height = len(list(run))
        rows += fitted(_PARTS[part](state, height), height)
    return rows
