"""What a column of numbers is, where other columns show it. An identity must hold throughout."""

import itertools

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.chain import AGREES, booked
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.rivals import balance_measures
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import SCOPES
from storcap_xl.solver.arrays import Floats

_TOO_MANY_FOR_LUCK = 2  # rows on which an identity says anything
_LEAST_SERIAL, _LEAST_CODE = 1000, 10_000  # numbers that are in order, and numbers that are not


def holds(left: Floats, right: Floats) -> bool:
    """To a cent's rounding, and on enough rows."""
    is_close = np.isclose(left, right, rtol=1e-4, atol=0.006)
    return bool(is_close.all() and np.count_nonzero(left) >= _TOO_MANY_FOR_LUCK)


def is_fixed_by_item(sheet: Sheet, figures: Floats) -> bool:
    """Whether each item has one figure, as for a price. NaN says nothing."""
    by_item = pd.Series(figures).groupby(sheet.items()).agg(["min", "max"]).dropna()
    return bool(np.allclose(by_item["min"], by_item["max"], rtol=0.001))


def is_a_code(figures: Floats) -> bool:
    """Whether whole numbers only name or count the rows, as a document's number does."""
    known = figures[~np.isnan(figures)]
    if (known % 1).any():
        return False
    steps = np.diff(known)
    is_a_counter = len(steps) >= _TOO_MANY_FOR_LUCK and set(steps) in ({1}, {-1})
    least = _LEAST_SERIAL if (steps >= 0).all() or (steps <= 0).all() else _LEAST_CODE
    return bool(is_a_counter or least <= known.min() <= known.max() < 2 * known.min())


def follows_from(sheet: Sheet, figures: Floats, used: list[Floats], others: list[Floats]) -> bool:
    """Whether a column is a sum or a difference of `used` ones, or one of them times a rate."""
    sizes = np.abs(figures)
    for first, second in itertools.combinations(used, 2):
        if holds(sizes, np.abs(first + second)) or holds(sizes, np.abs(first - second)):
            return True
    for own in map(np.abs, used):
        if any(holds(sizes, own * np.abs(other)) for other in others):
            return True
        rate = np.divide(sizes, own, out=np.full(len(own), np.nan), where=own > 0)
        has_one_rate = not sizes[own == 0].any() and is_fixed_by_item(sheet, rate)
        if has_one_rate and np.count_nonzero(own) > len(np.unique(rate[own > 0].round(3))):
            return True
    return False


def running_total(sheet: Sheet, changes: pd.DataFrame, figures: Floats) -> Measure | None:
    """How a column is the running balance of some rows' `changes`, if it is."""
    changes = changes[~np.isnan(figures[changes["row"]])]
    rows, moved = changes["row"].to_numpy(), changes["quantity"].to_numpy()
    for measure in balance_measures(sheet, Measure()):
        places = sheet.having(*SCOPES[measure.scope or "site and lot"])
        series = combined(changes["item"].to_numpy(), *(sheet.table.codes(c)[rows] for c in places))
        after = figures[rows] + moved * measure.is_before
        chain = booked(series, changes["date"].to_numpy(), after, moved, np.ones(len(rows), bool))
        if chain.agreement >= AGREES and chain.agreeing >= _TOO_MANY_FOR_LUCK:
            return measure
    return None
