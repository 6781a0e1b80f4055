"""The month in which the years of a year column start."""

import numpy as np

from storcap_xl.inputs.build.dating import count_in, year_in
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.month_names import ENGLISH
from storcap_xl.solver.arrays import Ints

_USUAL_STARTS = (1, 4, 7, 10)


def find_first_month(draft: Draft, year: int, month: int) -> None:
    """Rows are mostly in order of time, so a year that runs on from December to January shows it."""
    if draft.measure(year) != Measure() or any(
        row.name == draft.table.label(year) and "(" in row.means
        for row in draft.given.about("column")
    ):
        return
    starts = _starts_that_fit(draft, year, month)
    is_named_so = mentions(draft.header(year), "fiscal")
    if 1 in starts or not (starts or is_named_so):
        return
    if starts and is_named_so:
        draft.take("year", year, f"each year's rows run on from {ENGLISH[starts[0] - 1]}")
        draft.set_measure(year, Measure(first_month=starts[0]))
        return
    label = draft.table.label(year)
    answers = [
        Answer(
            f"It starts in {ENGLISH[start - 1]}",
            "the rows are in that order" if start in starts else "",
            [map_option("column", label, f"year (from {ENGLISH[start - 1]})")],
        )
        for start in ([starts[0], 1] if starts else _USUAL_STARTS)
    ]
    question = f"in which month does each year under {draft.title(year)} start?"
    raise Unclear(Doubt(question, answers, only_if_it_matters=not starts))


def _starts_that_fit(draft: Draft, year: int, month: int) -> list[int]:
    """The first months under which each item's rows are in order, the first row's month first."""
    table = draft.table
    cells, index = table.distinct(year)
    years = np.array([year_in(cell) or 0 for cell in cells])[index]
    cells, index = table.distinct(month)
    months = np.array([count_in(cell) or 0 for cell in cells])[index]
    series = combined(draft.items(), *map(table.codes, draft.having("site", "lot")))
    rows = np.flatnonzero((years > 0) & (months >= 1) & (months <= 12))
    rows = rows[np.argsort(series[rows], kind="stable")]
    follows = np.diff(series[rows]) == 0

    def spread(start: int) -> int | None:
        """The months from first to last, if the rows are in order under this start."""
        times: Ints = 12 * years[rows] + (months[rows] - start) % 12
        steps = np.diff(times)[follows]
        is_in_order = (steps >= 0).all() or (steps <= 0).all()
        return int(np.ptp(times)) if is_in_order and len(rows) else None

    spreads = {start: spread(start) for start in range(1, 13)}
    fitting = {start: months for start, months in spreads.items() if months is not None}
    first = months[rows.min()] if len(rows) else 1
    return sorted(
        fitting, key=lambda start: (fitting[start], start not in _USUAL_STARTS, start != first)
    )
