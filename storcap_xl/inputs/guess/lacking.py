"""Where no header names a history's date, item or quantity, the columns of the right type are offered."""

import itertools

import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs import refusals
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.dates import meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, MissingColumn
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.guess.dating import as_stays, date_columns
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import describes_an_item, is_explained, is_money, role_of
from storcap_xl.inputs.guess.vocabulary import VAGUE, is_word, mentions
from storcap_xl.inputs.roles import DATA, MOVE_ROLES, MOVEMENTS, SALES, SNAPSHOT, UNUSED
from storcap_xl.inputs.table import Kind

_NEEDS = {"date": "the date", "item": "the item", "quantity": "the stock or what moved"}
_MOST_LINES = 30  # of a usual document
_FEW_ROWS = 0.2  # such as those under the one reference Stocktake


def which_column(draft: Draft, role: str, answers: list[Answer], by: By) -> MissingColumn:
    question = f"which column gives the {role}? {draft.table.inventory()}."
    advice = refusals.how_to_name([role], draft.settings)
    return MissingColumn(Doubt(question, answers, advice, settled_by=by))


def require_date(draft: Draft) -> None:
    has_ways = draft.shows_movements()
    dates = draft.having("date", "month") or date_columns(draft) or draft.unused(Kind.DATES)
    may_be_a_count = not (
        draft.given.kind or draft.is_said("date") or draft.has("date_out") or has_ways
    )
    if may_be_a_count and dates and all(mentions(draft.header(c), "shelf_life") for c in dates):
        raise refusals.no_stock(SNAPSHOT, "its only dates are those of the goods")
    if draft.has("date", "month"):
        return
    dates = dates or [
        c for c in draft.unused(Kind.NUMBERS) if mentions(draft.header(c), "about_date")
    ]
    if dates:
        raise which_column(draft, "date", draft.one_of("date", dates), By.WEIGHT)
    _refuse_undated(draft, may_be_a_count)
    # Nothing can be offered, so the planner learns of all that is missing at once.
    roles_for = {"date": ["date"], "item": ["item"], "quantity": ["stock", "balance", *MOVE_ROLES]}
    missing = [need for need, roles in roles_for.items() if not draft.has(*roles)]
    needs = ", and none gives ".join(_NEEDS[role] for role in missing)
    advice = refusals.how_to_name(missing, draft.settings)
    advice += f" With no dates it is a snapshot. {refusals.SNAPSHOT_ADVICE}."
    raise MissingColumn(
        Doubt(f"no column gives {needs}. {draft.table.inventory()}.", advice=advice)
    )


def _refuse_undated(draft: Draft, may_be_a_count: bool) -> None:
    """Say what a table with no dates is, where its headers tell."""
    grid, headers = draft.table.grid, draft.table.headers
    if isinstance(grid, Stack) and 0 < len(grid.undated) < len(grid.parts):
        raise InputError(
            f"the files have no date column, and there is no date in the name of "
            f"{listed(list(grid.undated))}. Name each like stock 2026-03-01.csv, or move it away"
        )
    if not may_be_a_count or not draft.has("item"):
        return
    if any(role_of(header)[0] in ("max", "demand", "order_quantity") for header in headers):
        raise refusals.a_list(draft.settings)
    refuse_order_lines(draft)
    if draft.has("stock", "quantity") and not draft.items_recur():
        raise refusals.no_stock(SNAPSHOT, "no column gives the date")
    if not draft.has("stock", *MOVE_ROLES) and any(map(describes_an_item, headers)):
        raise refusals.an_item_master(draft.settings)


def refuse_order_lines(draft: Draft) -> None:
    """They have a quantity beside a customer or an order's number, and several rows for an item."""
    headers = draft.table.headers
    roles = {role_of(header)[0] for header in headers}
    named = [text for text in headers if mentions(text, "about_trade") and not role_of(text)[0]]
    has_only_a_quantity = "stock" not in roles and roles & {"quantity", "order_quantity"}
    if named and has_only_a_quantity and draft.items_recur() and not draft.shows_movements():
        raise refusals.order_lines(quoted(named[0]))


def require_item(draft: Draft) -> None:
    """Without one, all rows are one item. That will do only where nothing else may be the item."""
    headed = [] if draft.is_said("item") or draft.has("date_out") else draft.having("item")
    if doubtful := [column for column in headed if _names_documents(draft, column)]:
        draft.drop("item", why="it names rows or documents")
    if draft.has("item"):
        return
    named = [c for c in draft.unused(Kind.WORDS) if role_of(draft.header(c))[0] == "item"]
    columns = sorted(dict.fromkeys(named + item_candidates(draft) + doubtful), key=doubtful.count)
    words = [column for column in columns if draft.table.kind(column) is Kind.WORDS]
    if columns and (words or doubtful or all(map(draft.table.repeats, draft.having("date")))):
        others = columns if draft.has("stock", "balance", *MOVE_ROLES) else words or columns[:1]
        one_item = draft.answer("All rows are of one item", UNUSED, *others)
        raise which_item(draft, columns, [one_item])
    draft.premises.append("There is no item column, so all stock counts as one item.")


def _names_documents(draft: Draft, column: int) -> bool:
    """An item moves again and again, but a row's number or a document's is of one date."""
    header, table = draft.header(column), draft.table
    if role_of(header)[1] >= VAGUE and is_word(header, "row_number") and not draft.items_recur():
        return True
    if mentions(header, "about_item") or len(table) > _MOST_LINES * len(table.distinct(column)[0]):
        return False
    dates = pd.Series(table.codes(draft.having("date", "month")[0]))
    recurs = dates.groupby(table.codes(column)).transform("nunique") > 1
    return bool(recurs.mean() < _FEW_ROWS and dates.nunique() > 2 and draft.shows_movements())


def item_candidates(draft: Draft) -> list[int]:
    """Columns of names or codes, those first whose header speaks of an item or a code."""

    def hints(column: int) -> tuple[bool, bool, bool]:
        header = draft.header(column)
        is_text = draft.table.kind(column) is Kind.WORDS
        return mentions(header, "about_item"), mentions(header, "identifier"), is_text

    def may_name_items(column: int) -> bool:
        header = draft.header(column)
        if is_money(header) or meanings(draft.table.grid.cell(draft.table.header_row, column)):
            return False
        is_other = is_explained(header) or mentions(header, "about_quantity")
        return any(hints(column)[:2]) or not is_other

    columns = filter(may_name_items, draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS))
    return sorted(columns, key=hints, reverse=True)


def which_item(draft: Draft, columns: list[int], last: list[Answer]) -> MissingColumn:
    """The question of the item column. `last` are the answers that name none."""
    answers = draft.one_of("item", columns[:3], "{} is the item") + last
    first = draft.header(columns[0]) if columns else ""
    is_hinted = mentions(first, "about_item", "identifier")
    return which_column(draft, "item", answers, By.WEIGHT if is_hinted else By.PROOF)


def figure_columns(draft: Draft) -> list[int]:
    """The unused columns of numbers that may be stock or what moved, the likeliest first."""

    def hints(column: int) -> tuple[bool, ...]:
        header = draft.header(column)
        return tuple(
            mentions(header, group) for group in ("closing", "about_quantity", "about_stock")
        )

    def may_be_figures(column: int) -> bool:
        header = draft.header(column)
        is_demand = draft.shows_movements() and role_of(header)[0] == "demand"
        return (
            is_demand
            or is_word(header, "value")
            or not (is_explained(header) or _speaks_of_sales(header))
        )

    return sorted(filter(may_be_figures, draft.unused(Kind.NUMBERS)), key=hints, reverse=True)


def _speaks_of_sales(header: str) -> bool:
    return not is_money(header) and mentions(header, "about_sales", "about_demand")


def require_quantity(draft: Draft) -> None:
    if draft.move_columns() or draft.has("stock", "balance", "date_out"):
        return
    columns, one_way = figure_columns(draft), draft.having("in", "out")
    missing = "quantity" if not one_way else "out" if draft.has("in") else "in"
    readings = [_as_figures(draft, column, missing) for column in columns[:4]]
    # Only a few are shown, so each column's likeliest reading comes before any other.
    answers = [answer for turn in zip(*readings, strict=True) for answer in turn]
    if not one_way:
        answers = _as_in_and_out(draft, columns) + answers + as_stays(draft)
    if not answers and not draft.given.kind:
        _refuse_demand(draft)
    question = f"which column gives {_NEEDS['quantity']}?"
    if one_way:
        question = f"{draft.title(one_way[0])} gives one way only. Which column has the rest?"
    advice = refusals.how_to_name([missing], draft.settings)
    for column in draft.unused(Kind.WORDS):
        if role_of(draft.header(column))[0] == "quantity":
            example = quoted(text_of(draft.table.sample(column)[0]))
            advice = (
                f"{draft.title(column)} holds text such as {example}. Leave only the number there, "
                "and put any unit or direction in a column of its own."
            )
    settled_by = By.WEIGHT if draft.table.use != DATA else By.PROOF
    raise MissingColumn(
        Doubt(f"{question} {draft.table.inventory()}.", answers, advice, settled_by=settled_by)
    )


def _as_figures(draft: Draft, column: int, missing: str) -> list[Answer]:
    title = draft.title(column)
    verb = {"in": "came in", "out": "went out", "quantity": "moved"}[missing]
    moved = draft.answer(f"{title} is what {verb}", missing, column)
    if draft.given.kind == MOVEMENTS or draft.table.use != DATA:
        return [moved]
    role = "balance" if draft.shows_movements() else "stock"
    held = draft.answer(f"{title} is the stock on hand", role, column)
    is_named_so = mentions(draft.header(column), "about_stock")
    has_ways = draft.shows_movements() or draft.table.has_negatives(column)
    return [moved, held] if has_ways and not is_named_so else [held, moved]


def _as_in_and_out(draft: Draft, columns: list[int]) -> list[Answer]:
    """Two neighbours that both have gaps may be the two ways."""
    gappy = sorted(c for c in columns if not draft.glance(c).all() or draft.table.blank(c).any())
    return [
        Answer(
            f"{draft.title(came)} came in and {draft.title(went)} went out",
            [draft.option("in", came), draft.option("out", went)],
        )
        for pair in itertools.pairwise(gappy[:2])
        for came, went in (pair, pair[::-1])
    ]


def _refuse_demand(draft: Draft) -> None:
    for column in draft.unused(Kind.NUMBERS) + draft.having("out"):
        header = draft.header(column)
        if not is_money(header) and mentions(header, "about_forecast"):
            raise refusals.a_list(draft.settings, "a forecast of demand, not the stock")
        if _speaks_of_sales(header) or column in draft.having("out"):
            raise refusals.no_stock(SALES, f"it has only {draft.title(column)}")
