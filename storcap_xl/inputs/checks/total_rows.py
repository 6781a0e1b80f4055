"""Which rows the figures show to be totals or averages, and the question where that may be luck.

`sums.py` describes the arguments.
"""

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
from storcap_xl.inputs.doubts import Answer, By, Doubt, Option
from storcap_xl.inputs.grid import Codes
from storcap_xl.inputs.mapping import BLANK
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import CROSS_TABLE, UNUSED, USED
from storcap_xl.inputs.table import Table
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


def total_or_item(
    table: Table, rows: Flags, names: Ints, item: int | None, who: str, fact: str
) -> Doubt:
    """`who` describes the rows, and `fact` is what they have. To keep one of an item is to keep all."""
    firsts = np.flatnonzero(rows)[np.sort(np.unique(names[rows], return_index=True)[1])].tolist()

    def by_number(places: list[int], means: str) -> list[Option]:
        numbers = [table.grid.row_number(table.rows[place]) for place in places]
        return [rows_option(table, str(number), means) for number in numbers]

    if table.upright is not None:
        labels = [table.upright.label(table.rows[row]) for row in firsts]
        kind = map_option("file", "", CROSS_TABLE)
        drop = [map_option("column", label, UNUSED) for label in labels]
        keep = [kind, *(map_option("column", label, "stock") for label in labels)]
    else:
        drop, keep = by_number(np.flatnonzero(rows).tolist(), UNUSED), by_number(firsts, "keep")
        if item is not None and (np.isin(table.codes(item), table.codes(item)[rows]) == rows).all():
            # A name still means the same row in next month's export, and a number does not.
            texts = dict.fromkeys(table.text(row, item) or BLANK for row in firsts)
            drop, keep = (
                [rows_option(table, f"{table.label(item)}={text}", means) for text in texts]
                for means in (UNUSED, USED)
            )
    question = f"{who} has {fact}. What is it?"
    claims = "It is an item, and its figures are right", "It is a total, or no stock"
    if len(firsts) > 1:
        question = f"{who} have {fact}. What are they?"
        claims = "They are items, and their figures are right", "They are totals, or no stock"
    answers = [Answer(claims[0], keep), Answer(claims[1], drop)]
    return Doubt(question, answers, "If a figure is a slip, mend that.", settled_by=By.WEIGHT)
