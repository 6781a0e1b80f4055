"""Stock both comes in and goes out. Levels, or a list of sales, would be added up for ever."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built, Changes
from storcap_xl.inputs.build.directions import move_columns
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import DATA, MOVEMENTS

_LITTLE = 0.2  # of what goes the other way


def check(built: Built) -> Iterator[Finding]:
    changes, sheet = built.facts.changes, built.sources.main
    if changes is None or built.kind != MOVEMENTS:
        return
    assert built.data.reading.account is not None
    came_in = sum(flow.came_in for flow in built.data.reading.account.flows)
    went_out = sum(flow.went_out for flow in built.data.reading.account.flows)
    if came_in <= _LITTLE * went_out:
        fact = "Stock only ever goes out" if came_in == 0 else "Far more goes out than comes in"
        yield Finding(f"{fact}. Check that the file has the receipts too.", refutes=came_in == 0)
    if went_out > _LITTLE * came_in or went_out > _LITTLE * _later_receipts(changes):
        return
    columns = sheet.columns.keys()
    has_ways = "out" in columns or sheet.table.use != DATA or columns & {"direction", "from"}
    is_only_receipts = sheet.table.use == DATA and "in" in columns and "out" not in columns
    if is_only_receipts or (went_out > 0 and has_ways):
        yield Finding("Far more comes in than goes out. Check that the file has all the issues.")
    elif came_in > 0:
        may_be_levels = not has_ways and not built.sources.counts
        yield Finding(doubt=_only_rising(built, went_out > 0, may_be_levels), refutes=went_out == 0)


def _later_receipts(changes: Changes) -> float:
    """What came in after each item's first period. Its first receipt may be its opening stock."""
    firsts = np.full(changes.items.max() + 1, changes.periods.max())
    np.minimum.at(firsts, changes.items, changes.periods)
    is_later = changes.periods > firsts[changes.items]
    return float(changes.pallets[(changes.pallets > 0) & is_later].sum())


def _only_rising(built: Built, some_go_out: bool, may_be_levels: bool) -> Doubt:
    sheet = built.sources.main
    column = move_columns(sheet)[0]
    answers = []
    if may_be_levels and not built.is_kind_given:
        options = [sheet.option("stock", column), ("negative", "zero")]
        answers.append(Answer("It is the stock on hand", "few figures are below zero", options))
    if some_go_out:
        claim = "The warehouse really was filling up all this time"
        answers.append(Answer(claim, "a little does go out", [sheet.option("in", column)]))
    trend = "hardly ever fall" if some_go_out else "only ever rise"
    return Doubt(
        f"read as movements, {sheet.table.title(column)} makes the stock {trend}. What is it?",
        answers,
        "If these are only sales or only receipts, export the movements both in and out. "
        "If nothing did leave, give that column the role 'in'.",
        about=[("column", sheet.table.label(column))],
    )
