"""Rows whose status says that they did not happen, or may not have. It holds under any mapping."""

from collections.abc import Iterable

from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.doubts import By, Doubt, Unclear
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.columns import counted_or_not
from storcap_xl.inputs.roles import FORECAST, HISTORY_KINDS, USED
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import values_meant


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
            raise Unclear(whether_they_count(table, column, void or unsure, are_void=bool(void)))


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


def whether_they_count(table: Table, column: int, values: list[str], are_void: bool) -> Doubt:
    answers = counted_or_not(table, column, values, ("They count", "They do not count"))
    return Doubt(
        f"some rows have {all_quoted(values)} under {table.title(column)}, and may "
        "not be real stock. Do they count?",
        answers[::-1] if are_void else answers,
        "If only some of them count, delete the others." if len(values) > 1 else "",
        settled_by=By.WEIGHT,
    )
