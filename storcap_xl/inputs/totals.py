"""Telling total and subtotal rows from items, such as a shampoo called Total Care."""

import re

import numpy as np

from storcap_xl.inputs.cells import Cell
from storcap_xl.solver.arrays import Flags, Floats

_WORD = (
    r"(?:(?:grand|sub|overall|sous)[- ]?)?(?:totals?|totale|totaal|sum)|"
    r"(?:zwischen|gesamt)?(?:summe|ergebnis)|gesamt|합\s?계|소\s?계|총\s?계|총\s?합계?|合計|合计|小計|小计"
)
_ONLY = re.compile(rf"\W*(?:{_WORD})\W*|.*\b(?:sub|grand)[- ]?total\b.*", re.IGNORECASE)
_WITH = re.compile(rf"\W*(?:{_WORD})\W+(.+)|(.+?)\W+(?:{_WORD})\W*", re.IGNORECASE)
_SCOPE = re.compile(
    r"(for|of|all|class|group|category|zone|site|pallets?|stock|items?|units|general|général)\b.*",
    re.IGNORECASE,
)

NO, PERHAPS, SURELY = 0, 1, 2


def total_likeness(cell: Cell, group_names: set[str]) -> int:
    """Whether a label marks a total. "A Total" surely does where A is a class or a date."""
    if not isinstance(cell, str) or len(cell) > 200:
        return NO
    if _ONLY.fullmatch(cell):
        return SURELY
    if not (found := _WITH.fullmatch(cell)):
        return NO
    rest = found[1] or found[2]
    return SURELY if rest.casefold() in group_names or _SCOPE.fullmatch(rest) else PERHAPS


def confirm_totals(sure: Flags, suspect: Flags, numbers: Floats) -> Flags:
    """Add the suspects that are the sum of the rows just above or below, or of all rows."""
    totals = sure.copy()
    marks = np.flatnonzero(sure | suspect)
    values = np.where((sure | suspect)[:, None], 0, np.nan_to_num(numbers))
    running = np.concatenate([np.zeros((1, numbers.shape[1])), values.cumsum(axis=0)])
    starts, stops = np.append(0, marks[:-1] + 1), np.append(marks[1:], len(sure))
    own, counted = numbers[marks], np.append(0, (~(sure | suspect)).cumsum())
    for start, stop in ((starts, marks), (marks + 1, stops), (0 * marks, 0 * marks + len(sure))):
        adds_up = np.isclose(own, running[stop] - running[start], rtol=1e-4) & (own != 0)
        totals[marks] |= adds_up.any(axis=1) & (counted[stop] - counted[start] > 1)
    return totals
