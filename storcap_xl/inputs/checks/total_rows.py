"""Which rows the figures show to be totals or averages. `sums.py` describes the arguments."""

import numpy as np

from storcap_xl.inputs.checks.sums import (
    EXACT,
    NEAR,
    Sums,
    are_too_many_for_luck,
    grand_total,
    share_of_neighbours,
    subtotals,
)
from storcap_xl.inputs.grid import Codes
from storcap_xl.solver.arrays import Flags, Floats, Ints


def sums_of_neighbours(
    found: Flags, hinted: Flags, bare: Flags, amounts: Floats, names: Ints, counts: Codes
) -> tuple[Flags, Flags]:
    """The suspects that are totals, and those that may be. An item's rows are judged as one.

    The `hinted` are labelled like totals or lack a name, and the `bare` only lack descriptions.
    """
    suspect = hinted | bare
    if not suspect.any():
        return suspect, suspect.copy()
    has_figures = suspect & np.nan_to_num(amounts).any(axis=1)

    def share(tolerance: float) -> Floats:
        by_row = share_of_neighbours(found, suspect, amounts, counts, tolerance) * has_figures
        by_name = np.bincount(names, by_row) / np.maximum(np.bincount(names, has_figures), 1)
        return by_name[names] * suspect

    holds, near = share(EXACT) == 1, share(NEAR)
    plain = ~(found | suspect)
    is_a_pattern = holds[bare & has_figures].all() and are_too_many_for_luck(
        amounts[plain], names[plain]
    )
    sure = holds & (hinted | is_a_pattern)
    return sure, ~sure & np.where(hinted, near >= 0.5, near > 0.5)


def unmarked_sums(rows: Flags, amounts: Floats, names: Ints, dates: Codes) -> Sums | None:
    """The totals among `rows` that look like any item. Subtotals may stand above or below."""
    places = np.flatnonzero(rows)
    if len(places) < 3:
        return None
    if not rows.all():
        dates, amounts, names = dates[places], amounts[places], names[places]
    sums = grand_total(amounts, names, dates) or subtotals(amounts, names)
    if not sums:
        places, sums = places[::-1], subtotals(amounts[::-1], names[::-1])
    return sums and Sums(np.isin(np.arange(len(rows)), places[sums.rows]), sums.is_sure)


def confirmed_averages(named: Flags, totals: Flags, numbers: Floats) -> Flags:
    """Those of the rows named Average that have the mean of the plain rows, to its rounding."""
    plain = numbers[~named & ~totals]
    if not named.any() or not len(plain):
        return np.zeros(len(named), dtype=bool)
    filled = np.maximum((~np.isnan(plain)).sum(axis=0), 1)
    means = np.nansum(plain, axis=0) / filled
    is_mean = np.isclose(numbers, means, rtol=0.001, atol=0.501) | np.isnan(numbers)
    return named & is_mean.all(axis=1)
