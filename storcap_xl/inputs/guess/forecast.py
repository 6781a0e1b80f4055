"""Whether a list's demand is a forecast: in month columns, or in rows that each have a date."""

import numpy as np

from storcap_xl.inputs import refusals
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.doubts import Answer, By, Doubt, OtherCommand, Unclear
from storcap_xl.inputs.guess.dating import date_columns, find_date
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import measure_of, role_of, unit_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Basis, MappingRow
from storcap_xl.inputs.mapping.columns import headed_like, is_pattern
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import meaning
from storcap_xl.inputs.periods import Periods, read_periods, split_period
from storcap_xl.inputs.roles import DATE_ROLES, FORECAST
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import simplified, tokens


def find_forecast(draft: Draft) -> dict[int, MappingRow] | None:
    """The month columns of a forecast, which are none if it is in rows; None for a plain list."""
    if columns := _in_columns(draft):
        return columns
    return {} if _is_in_rows(draft) else None


def _is_monthly(periods: Periods) -> bool:
    known = periods.at(np.unique(periods.keys[~np.isnan(periods.keys)]))
    return len(known) > 1 and known.noun == "month"


def _is_numbered(periods: Periods) -> bool:
    """Whether they count on from 1, as P01 to P12 do, and nothing says what they count."""
    keys = np.unique(periods.keys[~np.isnan(periods.keys)])
    counts_on = len(keys) > 2 and np.array_equal(keys, np.arange(len(keys)) + 1)
    return periods.unit is Unit.NUMBER and not periods.hint and counts_on


def _whether_months(what: str) -> Unclear:
    answer = Answer("They are", [map_option("file", "", FORECAST)])
    advice = "If they are weeks or other periods, give each item and date a row."
    return Unclear(Doubt(f"are the {what} the months of a forecast?", [answer], advice))


def _speaks_of_demand(pattern: str) -> bool:
    """Whether all the words beside a period's star may be those of a demand."""
    return all(
        is_word(word, "about_demand", "about_forecast")
        or role_of(word)[0] == "quantity"
        or unit_of(word)
        for word in tokens(pattern)
    )


def _in_columns(draft: Draft) -> dict[int, MappingRow]:
    table = draft.table
    has_maxes = any(table.kind(column) is Kind.NUMBERS for column in draft.having("max"))
    is_a_list = draft.is_said("demand") or (has_maxes and not draft.has("demand"))
    patterns = [row for row in draft.given.about("column") if is_pattern(row.name, table)]
    said = {simplified(row.name): row for row in patterns if row.role == "demand"}
    if is_a_list and not said and not (draft.given.kind and not draft.has("demand")):
        return {}
    fitting: dict[int, tuple[str, Cell]] = {}
    for column, header in enumerate(table.grid.row(table.header_row)):
        pattern, period = split_period(header) or ("", None)
        fits = simplified(pattern) in said if said else _speaks_of_demand(pattern)
        if column not in draft.meanings and fits and period is not None:
            fitting[column] = pattern, period
    periods = read_periods([period for _, period in fitting.values()], draft.settings.date_order)
    is_beside_others = draft.has("date", "demand", "order_quantity") and not draft.given.kind
    is_numbered = _is_numbered(periods) and not is_beside_others
    if not (_is_monthly(periods) or is_numbered):
        return {}
    months = {column: key for column, key in zip(fitting, periods.keys, strict=True) if key >= 0}
    rows: dict[str, MappingRow] = {}
    for column in months:
        pattern = fitting[column][0]
        means = meaning("demand", measure_of("demand", pattern))
        row = MappingRow(
            "column", pattern, means, basis=Basis.KNOWN, why="each is headed by a month"
        )
        rows.setdefault(simplified(pattern), said.get(simplified(pattern), row))
    if len(rows) > 1 and len(set(months.values())) < len(months) and not said:
        in_order = sorted(rows.values(), key=lambda row: not mentions(row.name, "about_forecast"))
        answers = [headed_like(row.name, row.means) for row in in_order]
        raise Unclear(Doubt("each month has several columns. Which are the forecast?", answers))
    is_named = bool(said or draft.given.kind) or any(
        mentions(row.name, "about_demand", "about_forecast") for row in rows.values()
    )
    ends = [end(months, key=months.__getitem__) for end in (min, max)]
    first, last = (draft.title(c) if is_numbered else periods.label(months[c]) for c in ends)
    if not is_named:
        _check_it_is_demand(draft, f"columns {first} to {last}")
    if is_numbered and not (said or draft.given.kind):
        raise _whether_months(f"columns {first} to {last}")
    draft.drop("demand", why="the month columns give the demand")
    draft.drop(*DATE_ROLES, why="the columns give the months")
    basis = Basis.KNOWN if is_named else Basis.GUESSED
    draft.set_kind(FORECAST, "its columns are headed by months", basis=basis)
    draft.other_rows += rows.values()
    draft.unlisted |= months.keys()
    return {column: rows[simplified(fitting[column][0])] for column in months}


def _check_it_is_demand(draft: Draft, columns: str) -> None:
    """Only a way to turn demand into stock shows that the planner means demand."""
    settings = draft.settings
    as_history = (
        "paste it in a new history workbook" if settings.in_workbook else "use: storcap history"
    )
    if not is_demand_wanted(draft) and not draft.has("cover", "order_quantity", "order_cost"):
        raise OtherCommand(
            f"the {columns} may be demand or stock. If they are demand, say how much is held: "
            f"{settings.advice('cover', 'a number')}, or {settings.advice('order_ratio', 'a number')}, or "
            f"give order costs or quantities. If they are stock, {as_history}"
        )
    draft.premises.append(f"The {columns} are each month's demand, and not its stock.")


def is_demand_wanted(draft: Draft) -> bool:
    """Whether the planner has given a setting that only a demand has any use for."""
    return draft.settings.cover is not None or draft.settings.order_ratio is not None


def _is_in_rows(draft: Draft) -> bool:
    table, is_said = draft.table, draft.given.kind == FORECAST
    has_stock = any(role_of(header)[0] == "stock" for header in table.headers)
    if not draft.has("demand") or (not is_said and (has_stock or draft.shows_movements())):
        return False
    if not is_said and any(
        len(table.distinct(c)[0]) > len(table) * 2 / 3 for c in draft.having("item")
    ):
        return False
    demand = draft.header(draft.columns["demand"])
    _find_dates(draft, of_any_sort=is_said or mentions(demand, "about_forecast"))
    if draft.has("date", "month"):
        [dates] = row_dates(draft.as_sheet())
        if is_said or _is_monthly(dates):
            draft.set_kind(FORECAST, "it has a demand for each item and month")
            return True
        if _is_numbered(dates) and draft.items_recur():
            raise _whether_months(f"periods under {draft.title(draft.having('date', 'month')[0])}")
        is_dated = dates.dated and len(np.unique(dates.keys)) > 1
        if is_dated and draft.has("item") and not draft.has("max"):
            _settle_dated_demand(draft)
            return True
    draft.drop(*DATE_ROLES, why="it has no months")
    return False


def _find_dates(draft: Draft, of_any_sort: bool) -> None:
    headed = [column for column in draft.unused() if role_of(draft.header(column))[0] == "date"]
    if headed and not draft.has("date", "month"):
        draft.take("date", min(headed, key=lambda c: role_of(draft.header(c))[1]), "its header")
    find_date(draft)
    columns = [] if draft.has("date", "month") else date_columns(draft, of_any_sort)
    if len(columns) == 1:
        draft.take("date", columns[0], "it alone holds dates")
    elif columns and of_any_sort:
        answers = draft.one_of("date", columns)
        raise Unclear(Doubt("which column dates the forecast?", answers, settled_by=By.WEIGHT))


def _settle_dated_demand(draft: Draft) -> None:
    """Demand by the day or the week is a forecast only if it says so. It may be sales orders."""
    column, date = draft.columns["demand"], draft.having("date", "month")[0]
    header, title = draft.header(column), draft.title(column)
    if mentions(header, "about_forecast"):
        draft.set_kind(FORECAST, f"it has {title} for each item and date")
        return
    for sold in (column, date, *draft.unused()):
        if mentions(draft.header(sold), "about_sales"):
            raise refusals.order_lines(draft.title(sold))
    answer = Answer(
        "It is the demand, to be added up by month",
        [map_option("file", "", FORECAST)],
        "its header",
    )
    raise Unclear(Doubt(f"each item has {title} on several dates. Is that a forecast?", [answer]))
