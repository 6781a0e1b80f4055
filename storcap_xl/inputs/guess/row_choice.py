"""Rows that may not count, or not as they stand: blank runs, cancelled rows, and rival figures."""

import numpy as np

from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import combined, first_repeat
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.statuses import ask_about_statuses
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping.columns import only_rows
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import UNUSED, USED
from storcap_xl.inputs.table import Kind


def ask_about_blank_runs(draft: Draft, columns: list[int]) -> None:
    """Pivot tables and grouped reports write a date or an item only once, above its rows."""
    table = draft.table
    blanks = {column: table.blank(column) for column in columns}
    # A total or a heading has neither an item nor a date.
    has_some = ~np.all(list(blanks.values()), axis=0) | (len(columns) == 1)
    gappy = [
        column
        for column, blank in blanks.items()
        if (blank & has_some).sum() > max(1, len(table) / 4) and not blank[0]
    ]
    if gappy:
        names = " and ".join(map(draft.title, gappy))
        first = table.address(int(table.blank(gappy[0]).argmax()), gappy[0])
        options = [("fill_down", table.label(column)) for column in gappy]
        answer = Answer(
            "A blank means the same as the cell above it", "the first is filled", options
        )
        question = f"what do the many blanks under {names} mean, such as {first}?"
        raise Unclear(Doubt(question, [answer], "If not, fill them in."))


def ask_about_void_rows(draft: Draft) -> None:
    """Cancelled, draft and planned rows are often exported with the real ones."""
    begun = [c for means in (USED, UNUSED) for c in values_chosen(draft.table, draft.given, means)]
    columns = sorted({*draft.unused(), *begun} - set(draft.meanings))
    ask_about_statuses(draft.table, columns, draft.given, draft.kind)


def ask_about_stock_elsewhere(draft: Draft) -> None:
    """Stock by status may take in what is still on its way."""
    for column in [] if draft.is_said("lot") else draft.having("lot"):
        values, label = draft.table.few_values(column), draft.table.label(column)
        away = [value for value in values if is_word(value, "elsewhere")]
        if away and len(away) < len(values):
            left_out = [map_option("rows", f"{label}={value}", UNUSED) for value in away]
            answers = [
                Answer("It is not in the warehouse", "its name", left_out),
                Answer("It takes up room there", "", [map_option("column", label, "lot (pooled)")]),
            ]
            question = (
                f"does the stock that has {listed(list(map(quoted, away)))} under "
                f"{draft.title(column)} count?"
            )
            raise Unclear(Doubt(question, answers, only_if_it_matters=True))


def find_sites(draft: Draft) -> None:
    """Take a column for the site where its header, or each of its few values, speaks of one."""
    lots = [] if draft.is_said("lot") else draft.having("lot")
    for column in (*lots, *draft.unused(Kind.WORDS), *draft.unused(Kind.NUMBERS)):
        header = draft.header(column)
        if role_of(header)[0] not in ("", "lot") or mentions(header, "about_quantity"):
            continue
        values = draft.table.few_values(column)
        is_named_so = mentions(header, "about_site") and draft.table.kind(column) is Kind.WORDS
        if values and (is_named_so or all(mentions(value, "about_site") for value in values)):
            draft.take("site", column, "its header or its values speak of a site")


def _telling_column(draft: Draft, keys: list[int], most_values: int) -> tuple[int, str] | None:
    """A column of a few words in which two rows of one item and period differ, and those rows."""
    table = draft.table
    candidates = [
        column
        for column in draft.unused(Kind.WORDS)
        if not mentions(draft.header(column), "remark")
        and 1 < len(table.few_values(column)) <= most_values
    ]
    if not candidates:
        return None
    places = draft.having("site", "lot", "zone", "pallet_id", "unit")
    pair = first_repeat(combined(draft.items(), *map(table.codes, keys + places)))
    for column in candidates if pair else ():
        if pair and table.cell(pair[0], column) != table.cell(pair[1], column):
            return column, f"{table.line(pair[0])} and {table.line(pair[1])}"
    return None


def ask_which_rows_are_stock(draft: Draft, keys: list[int]) -> None:
    """An item's rows for one period may be places, which add up, or figures, of which one is stock."""
    ask_about_stock_elsewhere(draft)
    if not (found := _telling_column(draft, keys, len(draft.table) - 1)):
        return
    column, rows = found
    values = draft.table.few_values(column)
    stocks = sorted((value for value in values if role_of(value)[0] == "stock"), key=role_of)
    figures = [value for value in values if role_of(value)[0] in ("stock", "in", "out", "demand")]
    picks = stocks or [value for value in values if value not in figures]
    answers = [
        Answer(
            f"Only the rows with {quoted(value)} are the stock",
            "its name says so" if stocks else "",
            only_rows(draft.table, column, [value]),
        )
        for value in picks[:3]
    ]
    if not figures:
        claim = "It names places or lots, whose stock adds up"
        answers.insert(0, Answer(claim, "it has a few values", [draft.option("lot", column)]))
    question = f"{rows} are for one item and period. What does {draft.title(column)} tell apart?"
    raise Unclear(Doubt(question, answers, about=draft.about(column)))


def ask_which_rows_are_the_forecast(draft: Draft, keys: list[int]) -> None:
    """A planning system gives each item a row for each figure, such as last year's sales."""
    if not (found := _telling_column(draft, keys, len(draft.table))):
        return
    column, rows = found
    values = draft.table.few_values(column)
    others = [
        value
        for value in values
        if mentions(value, "other_figure") or role_of(value)[0] in ("stock", "in", "safety_stock")
    ]
    forecasts = [v for v in values if mentions(v, "about_forecast") and v not in others]
    if not others and not forecasts:  # customers or regions, which add up
        return
    picks = forecasts + [value for value in values if value not in others + forecasts]
    answers = [
        Answer(
            f"Only the rows with {quoted(value)} are the forecast",
            "its name says so" if value in forecasts else "",
            only_rows(draft.table, column, [value]),
        )
        for value in picks[:3]
    ]
    if not others:
        answers.append(Answer("They are parts of one forecast", "", [draft.option(UNUSED, column)]))
    question = f"{rows} are for one item. Which value of {draft.title(column)} marks the forecast?"
    raise Unclear(Doubt(question, answers, about=draft.about(column)))
