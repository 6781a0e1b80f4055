"""The answers to a question on movement types whose way is not known."""

import itertools
from dataclasses import dataclass

import numpy as np

from storcap_xl.inputs.cells import is_missing, listed, quoted, text_of
from storcap_xl.inputs.doubts import Answer, Option
from storcap_xl.inputs.grouping import paired
from storcap_xl.inputs.guess.direction_words import (
    IN,
    MEANS,
    OUT,
    STILL,
    likely_way,
    way_by_sign,
)
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.results.wording import percent
from storcap_xl.solver.arrays import Floats

_MOST_WEIGHED = 7  # types whose every combination is tried
_MOST_BY_ITEM = 30  # types that are added up for each item
_MOST_BLIND = 2  # types with no hint in their names, whose ways four answers can cover
_VERBS = {
    IN: ("brings stock in", "bring stock in"),
    OUT: ("takes it out", "take it out"),
    STILL: ("moves nothing", "move nothing"),
}


@dataclass(frozen=True)
class Types:
    """The values of a direction column, but for blanks."""

    sums: dict[str, float]  # of each one's quantities
    first_rows: dict[str, int]  # how many items start with it
    has_blanks: bool
    by_item: dict[str, Floats]  # how much of each item it moves

    @classmethod
    def of(cls, draft: Draft, column: int, quantities: Floats) -> "Types":
        cells, index = draft.table.distinct(column)
        names = ["" if is_missing(cell) else text_of(cell) for cell in cells]
        sums: dict[str, float] = {}
        for name, total in zip(names, np.bincount(index, quantities).tolist(), strict=True):
            sums[name] = sums.get(name, 0) + total
        has_blanks = sums.pop("", None) is not None
        top = draft.table.first_rows(20_000)
        _, firsts = np.unique(top.item_numbers(draft.columns.get("item")), return_index=True)
        starts = np.bincount(index[firsts], minlength=len(names)).tolist()
        by_item = {}
        if len(names) <= _MOST_BY_ITEM:
            items = draft.items()
            amounts = np.bincount(
                paired(items, index), np.abs(quantities), (items.max() + 1) * len(names)
            )
            by_item = dict(zip(names, amounts.astype(float).reshape(-1, len(names)).T, strict=True))
        return cls(sums, dict(zip(names, starts, strict=True)), has_blanks, by_item)


def asked_types(types: Types, known: dict[str, int]) -> list[str]:
    """The unknown types, or as many of the weightiest as one question can settle."""
    unknown = [name for name in types.sums if name not in known]
    blind = [name for name in unknown if likely_way(name) is None]
    if len(blind) <= _MOST_BLIND and len(unknown) <= _MOST_WEIGHED:
        return unknown
    weightiest = sorted(blind or unknown, key=lambda name: -abs(types.sums[name]))
    chosen = weightiest[: _MOST_BLIND if blind else _MOST_WEIGHED]
    return [name for name in unknown if name in chosen]


def type_answers(types: Types, known: dict[str, int]) -> list[Answer]:
    """Ways to give each of the `asked_types` a direction, the likeliest first."""
    asked = asked_types(types, known)
    are_all = len(asked) + len(known) >= len(types.sums)
    hints = list(map(likely_way, asked))
    may_be_still = {IN, OUT} <= set(known.values()) or len(types.sums) > 2
    choices = [
        [way] if (way := way_by_sign(name)) else [IN, OUT, STILL] if may_be_still else [IN, OUT]
        for name in asked
    ]

    def unlikeliness(ways: tuple[int, ...]) -> tuple[int, int, bool, float]:
        """Against the names' likely meaning; then whether in and out fit, item by item and in all."""
        against = sum(hint not in (None, way) for hint, way in zip(hints, ways, strict=True))
        idle = sum(way == STILL != hint for hint, way in zip(hints, ways, strict=True))
        every_way = known | dict(zip(asked, ways, strict=True))
        surplus = _surplus(types, every_way)
        overdraws = are_all and _overdraws(types, every_way)
        return against, idle, overdraws, -1.5 * surplus if surplus < 0 else surplus

    possible = [
        ways
        for ways in itertools.product(*choices)
        if not are_all or {IN, OUT} <= {*known.values(), *ways}
    ]
    best = sorted(possible, key=unlikeliness)[:MOST_ANSWERS]
    return [_answer(types, dict(zip(asked, ways, strict=True)), known, are_all) for ways in best]


def _overdraws(types: Types, ways: dict[str, int]) -> bool:
    """Whether more of some item would go out than came in."""
    changes = [way * types.by_item[name] for name, way in ways.items() if name in types.by_item]
    return bool(changes) and bool((np.sum(changes, axis=0) < -1e-9).any())


def _surplus(types: Types, ways: dict[str, int]) -> float:
    """What comes in less what goes out, as a share of all that moves."""
    gross = sum(map(abs, types.sums.values())) or 1
    return sum(way * abs(types.sums[name]) for name, way in ways.items()) / gross


def _answer(types: Types, ways: dict[str, int], known: dict[str, int], are_all: bool) -> Answer:
    groups = {way: [name for name in ways if ways[name] == way] for way in _VERBS}
    phrases = [
        f"{listed(list(map(quoted, names)))} {_VERBS[way][len(names) > 1]}"
        for way, names in groups.items()
        if names
    ]
    options: list[Option] = [map_option("type", name, MEANS[way]) for name, way in ways.items()]
    if are_all:  # naming any inbound type sends the unknown ones out
        inbound = groups[IN]
        if groups[OUT] and not inbound:
            inbound = [next(name for name, way in known.items() if way == IN)]
        options = [("inbound", name) for name in inbound]
        options += [("ignore", name) for name in groups[STILL]]
    return Answer(" and ".join(phrases), _evidence(types, ways, known, are_all), options)


def _evidence(types: Types, ways: dict[str, int], known: dict[str, int], are_all: bool) -> str:
    if all(likely_way(name) == way for name, way in ways.items()):
        return "the names suggest it" if len(ways) > 1 else "its name suggests it"
    starting = sum(types.first_rows[name] for name, way in ways.items() if way == IN)
    if 2 * starting > sum(types.first_rows.values()):
        return "most items then start with a receipt"
    opposite = known | {name: -way for name, way in ways.items()}
    if are_all and _overdraws(types, opposite) and not _overdraws(types, known | ways):
        return "the other way, more would go out than came in"
    gap = abs(_surplus(types, known | ways))
    if are_all and gap < 0.2:
        return f"in and out then differ by {percent(gap)}"
    return ""
