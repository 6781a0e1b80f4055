"""Types that may move nothing, though their rows have a quantity: counts, balances and reservations."""

import numpy as np

from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.cells import quoted, text_of
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.guess.direction_words import known_ways, way_by_sign
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.columns import value_rows
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import HISTORY_ROLES, MOVEMENTS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Flags, Floats


def ask_about_still_types(draft: Draft, quantities: Floats) -> None:
    """A sign alone would bring a count in on top of the stock that was counted."""
    if not draft.has("direction"):
        return
    cells, index = draft.table.distinct(draft.columns["direction"])
    codes = {text_of(cell): code for code, cell in enumerate(cells)}
    for row in draft.other_rows:
        is_by_sign = row.of == "type" and row.means == "signed" and not row.is_given
        if is_by_sign and row.name in codes and _may_be_still(row.name):
            _weigh(draft, row.name, (index == codes[row.name]) & (quantities != 0), quantities)


def _may_be_still(name: str) -> bool:
    if way_by_sign(name) or known_ways("", [name]):
        return False
    is_named_so = is_word(name, "counted") or is_word(name, "perhaps_still")
    return is_named_so or mentions(name, "reserved") or mentions(name, "closing")


def _weigh(draft: Draft, name: str, rows: Flags, quantities: Floats) -> None:
    own = quantities[rows]
    if not len(own) or own.min() < 0 < own.max():  # differences, or both halves of a transfer
        return
    if mentions(name, "reserved"):
        raise Unclear(_whether_it_moves(name, "It only sets stock aside", "its name"))
    if own.max() < 0:
        return
    if mentions(name, "closing") or is_word(name, "counted"):
        later = int(_after_other_rows(draft, rows).sum())  # a first count is the opening stock
        if later > 1 or (later and mentions(name, "closing")):
            evidence = "it is never negative, as a difference would be"
            raise Unclear(_whether_it_moves(name, "It only states the stock", evidence))
    else:
        claim = "It only moves stock within the warehouse"
        raise Unclear(_whether_it_moves(name, claim, "it is never negative"))


def _whether_it_moves(name: str, claim: str, evidence: str) -> Doubt:
    answers = [
        Answer(claim, evidence, [("ignore", name)]),
        Answer("It moves stock as its sign says", "", [map_option("type", name, "signed")]),
    ]
    question = f"does the type {quoted(name)} move stock?"
    return Doubt(question, answers, about=[("type", name)], only_if_it_matters=True)


def _after_other_rows(draft: Draft, rows: Flags) -> Flags:
    """Those of `rows` whose item has a row on an earlier date, in the same site and lot."""
    [dates] = row_dates(draft.as_sheet())
    days = np.floor(dates.keys)
    if not (days[rows] > np.fmin.reduce(days)).any():  # as is usual, and it spares a sort
        return np.zeros(len(rows), dtype=bool)
    series = combined(draft.items(), *map(draft.table.codes, draft.having("site", "lot")))
    series = np.unique(series, return_inverse=True)[1]
    firsts = np.full(series.max() + 1, np.inf)
    np.fmin.at(firsts, series, days)
    return rows & (days > firsts[series])


def later_opening_warnings(table: Table, mapping: Mapping, settings: Settings) -> list[str]:
    """Monthly exports that are put end to end each begin with the stock that the last one left."""
    if mapping.kind != MOVEMENTS:
        return []
    draft = Draft(table, mapping, settings)
    draft.take_said_columns(HISTORY_ROLES)
    if not (draft.has("direction") and draft.has("date", "month")):
        return []
    cells, index = table.distinct(draft.columns["direction"])
    names = [text_of(cell) for cell in cells]
    is_opening = [
        row is not None
        and row.means != "ignore"
        and (mentions(name, "opening") or mentions(name, "carried_forward"))
        for name, row in zip(names, value_rows(mapping.about("type", table), names), strict=True)
    ]
    if not any(is_opening):
        return []
    later = np.flatnonzero(_after_other_rows(draft, np.array(is_opening)[index]))
    if not len(later):
        return []
    first, more = int(later[0]), f" and {len(later) - 1:,} more" * (len(later) > 1)
    return [
        f"{quoted(names[index[first]])} comes after an item's first rows, in {table.line(first)}"
        f"{more}, and was added to its stock. If it repeats what was carried forward, that is "
        "counted twice and the capacity is too high: delete those rows."
    ]
