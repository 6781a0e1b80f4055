"""An item has one level on a date, unless a site or a lot tells its rows apart."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.finding import Finding, Verdict
from storcap_xl.inputs.checks.telling_apart import both_lines, first_twins, telling_answers
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import CROSS_TABLE, LEVELS

IF_NO_LEVELS = (
    "If the rows are movements, export them with a sign or a direction. Sales alone, or one "
    "snapshot with the dates of the goods, cannot give a capacity."
)
_TOO_MANY_FOR_LUCK = 3  # different figures that all of an item's lots share


def check(built: Built) -> Iterator[Finding]:
    if not built.are_levels:
        return
    sheet = built.sources.main
    if built.kind == CROSS_TABLE and len(built.data.names) == len(sheet):
        return
    if built.kind == LEVELS and sheet.having("site", "lot"):
        yield from _one_total_on_each_row(built)
    twins = first_twins(sheet, built.tidy[["row", "period", "item"]])
    if twins is None or twins[0] == twins[1]:
        return
    fact = f"{both_lines(sheet, twins)} give two levels for one item and date"
    if sheet.settings.repeats == "each":
        yield Finding(premise=f"An item's rows for one date add up: {fact}.")
        return
    answers = telling_answers(sheet, twins) if sheet.table.upright is None else []
    answers = answers or [Answer("Such rows add up, as those of bins do", [("repeats", "each")])]
    if built.kind == LEVELS:
        answers.append(as_balance(sheet))
    doubt = Doubt(f"{fact}. What is each row?", answers, IF_NO_LEVELS, settled_by=By.PROOF)
    yield Finding(doubt, verdict=Verdict.UNLIKELY)


def as_balance(sheet: Sheet) -> Answer:
    column = sheet.required("stock", "quantity")
    options = [map_option("file", "", "balances"), sheet.option("balance", column)]
    return Answer("It is a balance, which holds until the item's next row", options)


def _one_total_on_each_row(built: Built) -> Iterator[Finding]:
    """Some reports put the item's whole stock beside each of its batches."""
    sheet = built.sources.main
    column = sheet.required("stock", "quantity")
    if sheet.measure(column).scope:
        return
    figures = built.tidy.groupby(["period", "item"])["pallets"].agg(["size", "min", "max"])
    shared = figures[figures["size"] > 1]
    is_one_figure = (shared["min"] == shared["max"]).all()
    if is_one_figure and shared["max"].nunique() >= _TOO_MANY_FOR_LUCK:
        claims = {
            "item": "It is the item's whole stock",
            "site and lot": "It is that row's own stock",
        }
        answers = [
            Answer(claims[scope], [sheet.measured_as(column, scope=scope)]) for scope in claims
        ]
        title = sheet.title(column)
        question = f"all rows of an item and date have the same figure under {title}. What is it?"
        yield Finding(Doubt(question, answers, settled_by=By.PROOF))
