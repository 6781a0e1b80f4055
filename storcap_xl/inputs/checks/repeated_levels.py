"""An item has one level on a date, unless a site or a lot tells its rows apart."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.grouping import combined, first_repeat
from storcap_xl.inputs.roles import CROSS_TABLE, LEVELS

IF_MOVEMENTS = "If the rows are movements, they need a sign or a direction: export them with one."


def check(built: Built) -> Iterator[Finding]:
    counted, sheet = built.facts.counted, built.sources.main
    if counted is None or built.kind not in (LEVELS, CROSS_TABLE):
        return
    table = sheet.table
    if built.kind == CROSS_TABLE and len(built.data.names) == len(table):
        return
    places = sheet.having("site", "lot", "pallet_id", "unit")
    codes = [table.codes(column)[counted.rows] for column in places]
    pair = first_repeat(combined(counted.periods, counted.items, *codes))
    if pair is None or counted.rows[pair[0]] == counted.rows[pair[1]]:
        return
    first, second = (table.line(counted.rows[place]) for place in pair)
    fact = f"{first} and {second} give two levels for one item and date"
    if built.kind == CROSS_TABLE or built.is_kind_given:
        yield Finding(f"Rows were added up: {fact}.")
        return
    column = sheet.required("stock", "quantity")
    adds_up = Answer("Such rows add up, as bins or lots do", "", [sheet.option("stock", column)])
    doubt = Doubt(
        f"{fact}. What does {table.title(column)} mean?",
        [as_balance(sheet, column, "an item has several rows on one date"), adds_up],
        IF_MOVEMENTS if "quantity" in sheet.columns else "",
        about=[("file", ""), ("column", table.label(column))],
    )
    yield Finding(doubt=doubt)


def as_balance(sheet: Sheet, column: int, evidence: str) -> Answer:
    claim = "It is a balance, which holds until the item's next row"
    return Answer(claim, evidence, [sheet.option("balance", column)])
