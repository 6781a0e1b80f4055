"""Stock both comes in and goes out. Levels, or a list of sales, would be added up for ever."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.directions import move_columns
from storcap_xl.inputs.checks.finding import Finding, Verdict, is_slight
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import DATA, LEVELS, MOVEMENTS
from storcap_xl.solver.history.flows import Flows

_LITTLE = 0.2  # of what goes the other way
_TIMES, _FEWEST = 3, 5  # the longest pause so far, and periods with issues or with receipts


def check(built: Built) -> Iterator[Finding]:
    data, sources = built.data, built.sources
    if built.kind != MOVEMENTS or not isinstance(data, StockHistory) or len(sources.counts) == 2:
        return
    assert data.receipts is not None
    assert data.issues is not None
    came_in, went_out = data.receipts.pallets.sum(), data.issues.pallets.sum()
    if came_in <= _LITTLE * went_out:
        yield _emptying(built, Verdict.UNLIKELY if came_in else Verdict.REFUTED)
    elif went_out <= _LITTLE * came_in and went_out <= _LITTLE * _later(data.receipts):
        yield _filling(built, Verdict.UNLIKELY if went_out else Verdict.REFUTED)
    elif (last := _last_issue(built, data.receipts, data.issues)) is not None:
        date = data.periods.label(data.periods.keys[last])
        yield Finding(verdict=Verdict.UNLIKELY, to_confirm=f"nothing goes out after {date}")


def _later(receipts: Flows) -> float:
    """An item's first receipt may be its opening stock."""
    return float(receipts.pallets.sum() - receipts.firsts().sum())


def _last_issue(built: Built, receipts: Flows, issues: Flows) -> int | None:
    """Its period, if receipts go on for far longer than issues have ever paused."""
    came_in, went_out = (np.bincount(way.periods, way.pallets) for way in (receipts, issues))
    periods = np.flatnonzero(went_out)
    later = came_in[periods[-1] + 1 :]
    is_long = len(later) > _TIMES * np.diff(periods).max(initial=1)
    if len(periods) < _FEWEST or np.count_nonzero(later) < _FEWEST or not is_long:
        return None
    return None if is_slight(built, later.sum()) else int(periods[-1])


def _emptying(built: Built, verdict: Verdict) -> Finding:
    if built.sources.opening is not None:
        return Finding(premise="The file has all receipts, though it has few.", verdict=verdict)
    advice = "Export the receipts too. If the warehouse really was being emptied, give the opening stock."
    return Finding(Doubt("far more goes out than comes in.", advice=advice), verdict=verdict)


def _filling(built: Built, verdict: Verdict) -> Finding:
    sheet = built.sources.main
    roles, column = sheet.columns.keys(), move_columns(sheet)[0]
    has_ways = sheet.table.use != DATA or roles & {"out", "direction", "from"}
    is_only_receipts = sheet.table.use == DATA and "in" in roles and "out" not in roles
    if is_only_receipts or (verdict is Verdict.UNLIKELY and has_ways):
        return Finding(verdict=verdict, to_confirm="far more comes in than goes out")
    answers = []
    if not (has_ways or built.sources.counts or built.is_kind_given):
        options = [
            map_option("file", "", LEVELS),
            sheet.option("stock", column),
            ("negative", "zero"),
        ]
        answers.append(Answer("It is the stock on hand", options, "few figures are below zero"))
    if verdict is Verdict.UNLIKELY:
        claim = "The warehouse really was filling up all this time"
        answers.append(sheet.answer(claim, "in", column, why="a little does go out"))
    trend = "hardly ever fall" if verdict is Verdict.UNLIKELY else "only ever rise"
    doubt = Doubt(
        f"read as movements, {sheet.title(column)} makes the stock {trend}. What is it?",
        answers,
        "If these are only sales or only receipts, export the movements both in and out. "
        "If nothing did leave, give that column the role 'in'.",
        sheet.about(column),
        By.PROOF,
    )
    return Finding(doubt, verdict=verdict)
