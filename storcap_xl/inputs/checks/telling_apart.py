"""Rows that seem to be for the same thing, and what may tell them apart."""

import pandas as pd

from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.doubts import Answer
from storcap_xl.inputs.mapping.mapped import Mapped
from storcap_xl.inputs.questions import MOST_ANSWERS, how_to_give
from storcap_xl.inputs.table import Kind

Twins = tuple[int, int]


def first_twins(sheet: Sheet, keys: pd.DataFrame) -> Twins | None:
    """Two of the table's rows with the same `keys`, site, lot and unit. The frame also has each `row`."""
    for column in sheet.having("site", "lot", "zone", "pallet_id", "unit"):
        keys = keys.assign(**{f"column {column}": sheet.table.codes(column)[keys["row"]]})
    rows, keys = keys["row"], keys.drop(columns="row")
    is_repeat = keys.duplicated()
    if not is_repeat.any():
        return None
    second = int(is_repeat.argmax())
    first = int((keys == keys.iloc[second]).all(axis=1).argmax())
    return int(rows.iloc[first]), int(rows.iloc[second])


def both_lines(sheet: Sheet, twins: Twins) -> str:
    return " and ".join(map(sheet.table.line, twins))


def telling_answers(sheet: Sheet, twins: Twins) -> list[Answer]:
    """For the first unused column in which they differ: that its rows add up, or that only some count."""
    table = sheet.table
    for column in sheet.unused(Kind.WORDS) + sheet.unused(Kind.DATES):
        values = [table.text(row, column) for row in twins]
        if values[0] != values[1]:
            claim = f"The rows for each {table.title(column)} add up to one stock"
            add_up = sheet.answer(claim, "lot", column, unit="pooled")
            return [add_up, *sheet.only(column, filter(None, values))]
    return []


def all_or_one(
    sheet: Mapped, column: int, values: list[str], role: str, claim: str
) -> tuple[list[Answer], str]:
    """The answers that all values of a column count, or only one, and advice for those left off."""
    answers = [sheet.answer(claim, role, column), *sheet.only(column, values, "Only {} counts")]
    advice = f"For another, {how_to_give(answers[-1].options[0], sheet.settings)}, or the like."
    return answers[:MOST_ANSWERS], advice if len(answers) > MOST_ANSWERS else ""
