"""The rows keep to the order of their dates, and those span all of the stock."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.dating import count_in, date_column
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.stays import ARRIVALS
from storcap_xl.inputs.checks.finding import Finding, Verdict
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.month_names import ENGLISH
from storcap_xl.inputs.roles import CROSS_TABLE, STAYS

_USUAL_STARTS = (4, 7, 10, 1)


def check(built: Built) -> Iterator[Finding]:
    if not isinstance(data := built.data, StockHistory):
        return
    if built.kind != CROSS_TABLE and "year" in built.sources.main.columns:
        yield from _years_out_of_order(built)
    if built.kind == STAYS:
        tidy = built.tidy
        last = data.periods.label(data.periods.keys[tidy["period"][tidy["type"] == ARRIVALS].max()])
        yield Finding(
            premise=f"The list has all stock that was there, and nothing came in after {last}.",
            to_confirm="a list of stays may lack the stock that was there before it",
        )


def _years_out_of_order(built: Built) -> Iterator[Finding]:
    """Rows are mostly in order of time, so a year that runs on from December to January is fiscal."""
    sheet = built.sources.main
    year, part = sheet.columns["year"], date_column(sheet)
    if "month" not in sheet.columns and sheet.measure(part).period != "month":
        return
    rows = built.tidy[built.tidy["row"] >= 0].sort_values("row")
    places = [sheet.table.codes(column)[rows["row"]] for column in sheet.having("site", "lot")]
    steps = rows["period"].groupby([rows["item"], *places]).diff()
    if (steps > 0).any() and (steps < 0).any():
        is_settled = sheet.is_given("year")
        yield Finding(
            None if is_settled else which_first_month(sheet, year), verdict=Verdict.UNLIKELY
        )


def which_first_month(sheet: Sheet, year: int) -> Doubt:
    table = sheet.table
    first = count_in(table.cell(0, sheet.required("month", "date")))
    starts = dict.fromkeys([first, *_USUAL_STARTS] if first in range(1, 13) else _USUAL_STARTS)
    answers = [
        Answer(
            f"It starts in {name}", [map_option("column", table.label(year), f"year (from {name})")]
        )
        for name in (ENGLISH[start - 1] for start in starts if start)
    ]
    question = f"in which month does each year under {table.title(year)} start?"
    return Doubt(question, answers, settled_by=By.WEIGHT)
