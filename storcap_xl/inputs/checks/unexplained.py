"""Every column of a history is used, or is explained by its header or by an identity.

Numbers may change the stock, and a few words may say that some of an item's rows do not count.
"""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks import identities
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.rivals import as_balance, number_roles, row_choices
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.inputs.roles import LEVELS, MOVEMENTS, QUANTITY_ROLES, STAYS, UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Floats

_FIRST_LOOK = 20_000  # rows
_MOST_COLUMNS = 30
_FLAGS = {0, 1, 2}  # as for a draft, a posted and a cancelled document


def numbers(built: Built) -> Iterator[Finding]:
    for sheet in built.sources.data if built.kind in (MOVEMENTS, LEVELS) else ():
        if not sheet.unexplained(Kind.NUMBERS):
            continue
        top = Sheet(sheet.table.first_rows(_FIRST_LOOK), sheet.mapping, sheet.settings)
        columns = [c for c in top.unexplained(Kind.NUMBERS) if not _is_explained(sheet, top, c)]
        if not columns:
            continue
        titles = listed([top.title(column) for column in columns], 6)
        shown = [answer for column in columns for answer in _as_a_balance(built, top, column)]
        none = sheet.answer("No", UNUSED, *columns)
        marks = [column for column in columns if set(np.nan_to_num(top.glance(column))) <= _FLAGS]
        others = [answer for column in marks for answer in row_choices(sheet, column)]
        others += [answer for column in columns for answer in number_roles(sheet, column)]
        doubt = Doubt(
            f"StorCap cannot tell what the numbers under {titles} are. Do they change the stock?",
            [*shown[: MOST_ANSWERS - 1], none, *others][:MOST_ANSWERS],
            "" if len(others) < MOST_ANSWERS else "For any other use, give the column its role.",
            settled_by=By.WEIGHT,
        )
        yield Finding(doubt, to_confirm=f"it passed over {titles}")


def _figures(sheet: Sheet, columns: list[int]) -> list[Floats]:
    return [np.nan_to_num(sheet.glance(column)) for column in columns[:_MOST_COLUMNS]]


def _is_explained(whole: Sheet, top: Sheet, column: int) -> bool:
    [figures] = _figures(top, [column])
    if not figures.any():  # it may start further down
        return not np.nan_to_num(read_numbers(whole.table.sample(column)).values).any()
    if identities.is_a_code(top.glance(column)) or identities.is_fixed_by_item(top, figures):
        return True
    used = _figures(top, top.having(*QUANTITY_ROLES))
    others = _figures(top, [other for other in top.unused(Kind.NUMBERS) if other != column])
    return identities.follows_from(top, figures, used, others)


def _as_a_balance(built: Built, sheet: Sheet, column: int) -> Iterator[Answer]:
    if (moves := built.facts.moves) is not None and len(built.sources.data) == 1:
        changes = moves[moves["row"] < len(sheet)]
        if measure := identities.running_total(sheet, changes, sheet.glance(column)):
            yield as_balance(sheet, column, measure)


def flags(built: Built) -> Iterator[Finding]:
    for sheet in built.sources.data if built.kind in (MOVEMENTS, LEVELS, STAYS) else ():
        for column in sheet.unexplained(Kind.WORDS):
            if not _divides_an_item(sheet, column):
                continue
            title = sheet.title(column)
            if built.sources.closing is not None and built.sources.opening is None:
                # Stock that is worked back ends on the known stock, whichever rows count.
                answers = [
                    sheet.answer("Every row counts", UNUSED, column),
                    *row_choices(sheet, column),
                ]
                question = f"StorCap cannot tell what {title} says of a row. Which rows count?"
                yield Finding(Doubt(question, answers[:MOST_ANSWERS], settled_by=By.WEIGHT))
            else:
                yield Finding(to_confirm=f"it counts every row, whatever {title} says")


def _divides_an_item(sheet: Sheet, column: int) -> bool:
    table = sheet.table
    return len(table.kinds_of_row(column)) > 1 and varies_within(sheet.items(), table.codes(column))
