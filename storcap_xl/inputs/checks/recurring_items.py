"""An item has one name, and in a list it has one row."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.cells import listed, quoted, whole_words
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.telling_apart import both_lines, first_twins, telling_answers
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.columns import counted_or_not
from storcap_xl.inputs.roles import FORECAST, LIST_KINDS, USED


def check(built: Built) -> Iterator[Finding]:
    sheet = built.sources.main
    table, item = sheet.table, sheet.columns.get("item")
    if built.kind not in LIST_KINDS or item is None or built.facts.forecast_dates:
        return
    is_nameless = table.blank(item) & sheet.sound_rows()
    if 0 < is_nameless.mean() < 0.5 and item not in values_chosen(table, sheet.mapping, USED):
        claims = "Such rows are items", "Such rows are totals"
        answers = counted_or_not(table, item, [""], claims)[::-1]
        where = table.group_left_out(np.flatnonzero(is_nameless).tolist(), "").where
        question = f"some figures have no item ({where}). What are they?"
        yield Finding(Doubt(question, answers, settled_by=By.WEIGHT))
    rows = np.flatnonzero(~table.blank(item) & sheet.sound_rows())
    twins = first_twins(sheet, pd.DataFrame({"row": rows, "item": table.item_numbers(item)[rows]}))
    if twins is None:
        return
    fact = f"{both_lines(sheet, twins)} are both for {quoted(table.text(twins[0], item))}"
    claim = "An item's rows add up" if built.kind == FORECAST else "Each row is stock of its own"
    if sheet.settings.repeats == "each":
        yield Finding(premise=f"{claim}: {fact}.")
    else:
        answers = telling_answers(sheet, twins) or [Answer(claim, [("repeats", "each")])]
        yield Finding(Doubt(f"{fact}. Which count?", answers, "Or keep one row for each item."))


def spellings(built: Built) -> Iterator[Finding]:
    if respelled := built.facts.respelled:
        pairs = [
            f"{whole_words(first)} and {whole_words(other)}" for other, first in respelled.items()
        ]
        named = listed(pairs, 6, "; ")
        yield Finding(note=f"Read as one item, though they are written differently: {named}.")
