"""Which columns date each row: one, or a year and its parts; and what a second date is."""

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.dating import year_in
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.checks.dates import which_first_month
from storcap_xl.inputs.dates import SERIALS, Unit, meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import period_of, role_of, says_nothing
from storcap_xl.inputs.guess.row_choice import ask_about_blank_runs
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.periods import read_periods
from storcap_xl.inputs.roles import UNUSED
from storcap_xl.inputs.table import Kind, Table


def holds_years(table: Table, column: int) -> bool:
    cells = table.sample(column)
    years = sorted(filter(None, map(year_in, cells)))
    # Codes such as 2001 and 2047 are no run of years.
    return 2 * len(years) > len(cells) and years[-1] - years[0] < 2 * len(years)


def year_column(draft: Draft) -> int | None:
    if draft.has("year"):
        return draft.columns["year"]
    for column in draft.unused():
        header = draft.header(column)
        is_year = is_word(header, "year") or mentions(header, "fiscal")
        if holds_years(draft.table, column) and (says_nothing(header) or is_year):
            return column
    return None


def holds_dates(draft: Draft, column: int) -> bool:
    """Whether it has full dates: written out, or as numbers like 20260131 and a spreadsheet's 46053."""
    table = draft.table
    if table.kind(column) not in (Kind.DATES, Kind.NUMBERS):
        return False
    try:
        hint = period_of(draft.header(column))
        return read_periods(table.sample(column), draft.settings.date_order, hint).dated
    except InputError:  # dates, in some order
        return True


def date_columns(draft: Draft, of_any_sort: bool = False) -> list[int]:
    """The unused columns that may date a row. A due date, say, does so only if nothing else can."""

    def may_date(column: int) -> bool:
        header = draft.header(column)
        if mentions(header, "other_date") and (not of_any_sort or mentions(header, "shelf_life")):
            return False
        is_named_so = role_of(header)[0] == "date" or mentions(header, "about_date")
        return (is_named_so or draft.table.kind(column) is Kind.DATES) and holds_dates(
            draft, column
        )

    return list(filter(may_date, draft.unused()))


def find_date(draft: Draft) -> None:
    """Give the roles date, year and month to the columns that date a row, if there are any."""
    dates = [column for column in draft.having("date") if holds_dates(draft, column)]
    if not dates and not draft.is_said("date", "month"):
        dates = date_columns(draft)
    if len(dates) > 1:
        draft.drop("date", why="other columns hold whole dates")  # and the planner is asked which
    elif not dates:
        _find_parts(draft)
    else:
        if dates != draft.having("date"):
            draft.take("date", dates[0], "it alone holds dates")
        if draft.table.kind(dates[0]) is Kind.DATES:  # under Week ending, they count no weeks
            draft.set_measure(dates[0], Measure())


def _find_parts(draft: Draft) -> None:
    """A year beside a month, a week or a quarter, with or without a day."""
    date = draft.columns.get("date")
    if date is not None and holds_years(draft.table, date):
        if not _parts(draft):
            return
        draft.take("year", date, "it holds years")
    year, parts = year_column(draft), _parts(draft)
    if year is None and parts.keys() >= {"month", "day"}:
        raise InputError("the dates have a month and a day, but no year. Add a column 'year'")
    if year is None or not parts:
        if date is None and "month" in parts:
            draft.take("date", parts["month"], "it holds months")
        return
    has_days, is_year_said = parts.keys() >= {"month", "day"}, draft.is_said("year")
    finest = ("day",) if has_days else ("week", "month", "quarter", "day", "period")
    counted = next(period for period in finest if period in parts)
    draft.take("year", year, "it holds years")
    draft.take("date", parts[counted], f"it holds the {counted} of the year")
    draft.set_measure(parts[counted], Measure(period=counted.replace("period", "")))
    if has_days:
        draft.take("month", parts["month"], "it holds months")
    ask_about_blank_runs(draft, draft.having("year", "month", "date"))
    is_fiscal = mentions(draft.header(year), "fiscal") and "month" in (counted, *parts)
    if is_fiscal and counted != "week" and not is_year_said:
        raise Unclear(which_first_month(draft.as_sheet(), year))


def _parts(draft: Draft) -> dict[str, int]:
    """The columns that count within a year, by what they count."""
    parts: dict[str, int] = {}
    taken = draft.having("date", "month")
    for column in sorted({*taken, *draft.unused()}):
        header, cells = draft.header(column), draft.table.sample(column)
        units = [meaning[0] for meaning in map(meanings, cells) if meaning]
        is_named_so = column in taken or role_of(header)[0] == "date"
        is_named_so |= mentions(header, "fiscal") and mentions(header, "about_date")
        are_numbers = 2 * units.count(Unit.NUMBER) > len(cells)
        if 2 * units.count(Unit.MONTH_NAME) > len(cells) or column in draft.having("month"):
            parts["month"] = column
        elif are_numbers and is_named_so and not holds_years(draft.table, column):
            said = draft.measure(column).period if column in taken else ""
            unnamed = "quarter" if text_of(cells[0])[0] in "Qq" else "period"
            parts[said or period_of(header) or unnamed] = column
    return parts


def _second_dates(draft: Draft) -> list[int]:
    """The other columns of days. A spreadsheet hands a formula its dates as numbers."""

    def holds_days(column: int) -> bool:
        found = meanings(draft.table.sample(column)[0])
        is_a_serial = found and found[0] is Unit.NUMBER and SERIALS[0] < found[1][""] < SERIALS[1]
        return bool(is_a_serial or (found and found[0] is Unit.DAY))

    numbers = [c for c in draft.unused(Kind.NUMBERS) if says_nothing(draft.header(c))]
    columns = sorted({*date_columns(draft), *numbers}) if draft.has("date") else []
    return [
        c
        for c in columns
        if holds_days(c) and holds_dates(draft, c) and not period_of(draft.header(c))
    ]


def as_stays(draft: Draft) -> list[Answer]:
    """That a row is stock from one of its dates to another."""
    return [
        Answer(
            f"Each row is stock that came in on {draft.title(start)} and left on {draft.title(end)}",
            [draft.option("date", start), draft.option("date_out", end)],
        )
        for column in _second_dates(draft)[:2]
        for start, end in ((draft.columns["date"], column), (column, draft.columns["date"]))
    ]


def ask_about_second_date(draft: Draft, may_be_stays: bool) -> None:
    for column in [] if draft.is_said("date") else _second_dates(draft):
        date = draft.columns["date"]
        answers = [draft.answer(f"Only {draft.title(date)} matters", UNUSED, column)]
        if may_be_stays:
            answers += as_stays(draft)
        instead = [draft.option("date", column), draft.option(UNUSED, date)]
        answers.append(Answer(f"{draft.title(column)} is the date to go by", instead))
        question = (
            f"{draft.title(column)} is a second date, beside {draft.title(date)}. What is it?"
        )
        raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))
