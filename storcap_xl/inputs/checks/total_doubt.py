"""The question whether some rows are totals or items, where their sums may be luck."""

import numpy as np

from storcap_xl.inputs.doubts import Answer, By, Doubt, Option
from storcap_xl.inputs.mapping import BLANK
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import CROSS_TABLE, UNUSED, USED
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Flags, Ints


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
