"""A column that divides an item's rows into a few kinds may say that some of them do not count."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.rivals import row_choices
from storcap_xl.inputs.doubts import By, Doubt
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.inputs.roles import LEVELS, MOVEMENTS, STAYS, UNUSED
from storcap_xl.inputs.table import Kind


def check(built: Built) -> Iterator[Finding]:
    for sheet in built.sources.data if built.kind in (MOVEMENTS, LEVELS, STAYS) else ():
        for column in sheet.unexplained(Kind.WORDS):
            if not _divides_an_item(sheet, column):
                continue
            if built.sources.closing is not None and built.sources.opening is None:
                # Stock that is worked back ends on the known stock, whichever rows count.
                yield Finding(_which_rows_count(sheet, column))
            else:
                title = sheet.title(column)
                yield Finding(to_confirm=f"it counts every row, whatever {title} says")


def _divides_an_item(sheet: Sheet, column: int) -> bool:
    table = sheet.table
    return len(table.kinds_of_row(column)) > 1 and varies_within(sheet.items(), table.codes(column))


def _which_rows_count(sheet: Sheet, column: int) -> Doubt:
    every_row = sheet.answer("Every row counts", UNUSED, column)
    return Doubt(
        f"StorCap cannot tell what {sheet.title(column)} says of a row. Which rows count?",
        [every_row, *row_choices(sheet, column)][:MOST_ANSWERS],
        settled_by=By.WEIGHT,
    )
