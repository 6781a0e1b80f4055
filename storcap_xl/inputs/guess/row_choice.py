"""Rows that may not count, or not as they stand: blank runs, cancelled rows, and rival figures."""

from collections.abc import Callable, Iterable

import numpy as np

from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.checks.telling_apart import all_or_one
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.grouping import combined, varies_within
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import counted_or_not, rows_option
from storcap_xl.inputs.roles import FORECAST, HISTORY_KINDS, UNUSED, USED
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.inputs.words import values_meant

_SOURCES_OF_DEMAND = ("about_trade", "about_customer", "about_site", "about_document")


def choose_rows(draft: Draft, keys: list[int], more: dict[int, MappingRow] | None = None) -> None:
    """`keys` are the columns that every row must fill, and `more` those that fit a pattern."""
    ask_about_blank_runs(draft, keys)
    draft.drop_totals(more)
    begun = [c for means in (USED, UNUSED) for c in values_chosen(draft.table, draft.given, means)]
    columns = sorted({*draft.unused(), *begun} - set(draft.meanings))
    ask_about_statuses(draft.table, columns, draft.given, draft.kind)
    find_sites(draft)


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
        filled = [("fill_down", table.label(column)) for column in gappy]
        left_out = [rows_option(table, f"{table.label(c)}=(blank)", UNUSED) for c in gappy]
        answers = [
            Answer("A blank means the same as the cell above it", filled),
            Answer("Such rows do not count, as open orders do not", left_out),
        ]
        question = f"what do the many blanks under {names} mean, such as {first}?"
        raise Unclear(
            Doubt(question, answers, "If neither is true, fill them in.", settled_by=By.PROOF)
        )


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


def ask_which_rows_are_stock(draft: Draft) -> None:
    """Stock by status may take in what is on its way, and an item may have a row for each figure."""
    for column in [] if draft.is_said("lot") else draft.having("lot"):
        values, used = draft.table.few_values(column), values_chosen(draft.table, draft.given, USED)
        away = [value for value in values if is_word(value, "elsewhere")]
        if away and len(away) < len(values) and column not in used:
            raise Unclear(_whether_they_count(draft.table, column, away, are_void=True))
    _ask_which_figure(draft, "the stock", lambda value: role_of(value)[0] == "stock")


def ask_which_rows_are_the_forecast(draft: Draft) -> None:
    """The rows of two customers add up, but those of a low and a high case do not."""
    _ask_which_figure(draft, "the forecast", lambda value: mentions(value, "about_forecast"))
    table, dates = draft.table, draft.having("date", "month", "year")
    for column in draft.unused() if dates and draft.has("item") else ():
        values = table.few_values(column) if table.kind(column) is not Kind.NUMBERS else []
        is_of_demand = mentions(draft.header(column), *_SOURCES_OF_DEMAND)
        if len(values) < 2 or is_of_demand:
            continue
        if varies_within(combined(draft.items(), *map(table.codes, dates)), table.codes(column)):
            fact = f"an item has several rows for a date, by {draft.title(column)}."
            answers, advice = all_or_one(draft, column, values, UNUSED, "They all add up")
            raise Unclear(Doubt(f"{fact} Which count?", answers, advice))


def _ask_which_figure(draft: Draft, wanted: str, is_wanted: Callable[[str], bool]) -> None:
    """For a column whose values name figures, such as Closing stock, Receipts or Last year."""

    def is_other(value: str) -> bool:
        is_a_figure = role_of(value)[0] in ("stock", "in", "out", "demand", "safety_stock")
        return mentions(value, "other_figure") or (is_a_figure and not is_wanted(value))

    for column in draft.unused(Kind.WORDS) if draft.items_recur() else ():
        values = draft.table.few_values(column)
        if len(values) > 1 and any(is_other(value) or is_wanted(value) for value in values):
            picks = sorted(
                (v for v in values if not is_other(v)), key=lambda v: (not is_wanted(v), role_of(v))
            )
            answers = [
                *draft.only(column, picks[:3]),
                draft.answer("They all add up", UNUSED, column),
            ]
            question = f"which rows are {wanted}? {draft.title(column)} names several figures."
            raise Unclear(Doubt(question, answers, about=draft.about(column), settled_by=By.PROOF))


def ask_about_statuses(table: Table, columns: Iterable[int], given: Mapping, kind: str) -> None:
    """`columns` are those with no role. A value that `given` has a row for is settled."""
    kept, used = (values_chosen(table, given, means) for means in ("keep", USED))
    for column in columns:
        if column in kept:
            continue
        values = table.few_values(column)
        settled = {value for name in used.get(column, ()) for value in values_meant(name, values)}
        void = [value for value in _void_values(table, column, kind) if value not in settled]
        unsure = [value for value in _unsure_values(table, column, kind) if value not in settled]
        if void or unsure:
            raise Unclear(_whether_they_count(table, column, void or unsure, are_void=bool(void)))


def _void_values(table: Table, column: int, kind: str) -> list[str]:
    """The values of a column that mark a row as cancelled, draft or planned."""
    values = table.few_values(column)
    if mentions(table.headers[column], "void") and len(table.kinds_of_row(column)) == 2:
        return [value for value in values if is_word(value, "yes")]
    void = [value for value in values if is_word(value, "void")]
    if kind == FORECAST:  # all of a forecast is planned
        return [value for value in void if not is_word(value, "about_forecast")]
    return void


def _unsure_values(table: Table, column: int, kind: str) -> list[str]:
    header, values = table.headers[column], table.few_values(column)
    doubtful, stocked = ["doubtful"], ["is_stocked"]
    if kind not in HISTORY_KINDS:
        doubtful, stocked = [*doubtful, "not_restocked"], [*stocked, "is_restocked"]
    if mentions(header, *doubtful) and len(table.kinds_of_row(column)) == 2:
        return [value for value in values if is_word(value, "yes")]
    if is_word(header, *stocked):
        return [value for value in values if is_word(value, "no")]
    if mentions(header, "status") and any(is_word(value, "done") for value in values):
        return [v for v in values if not is_word(v, "done") and not is_word(v, "void")]
    return [value for value in values if is_word(value, *doubtful)]


def _whether_they_count(table: Table, column: int, values: list[str], are_void: bool) -> Doubt:
    answers = counted_or_not(table, column, values, ("They count", "They do not count"))
    return Doubt(
        f"some rows have {all_quoted(values)} under {table.title(column)}, and may "
        "not be real stock. Do they count?",
        answers[::-1] if are_void else answers,
        "If only some of them count, delete the others." if len(values) > 1 else "",
        settled_by=By.WEIGHT,
    )
