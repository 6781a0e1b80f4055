"""What to ask when a history lacks its date or its item, and the signs of what a table is."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.directions import goes_both_ways
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dates import meanings
from storcap_xl.inputs.doubts import Answer, Doubt, MissingColumn
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grouping import combined, count_distinct, varies_within
from storcap_xl.inputs.guess import refusals
from storcap_xl.inputs.guess.carton_headers import layer_role
from storcap_xl.inputs.guess.dating import date_columns
from storcap_xl.inputs.guess.direction_words import names_both_ways
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, role_of, says_nothing
from storcap_xl.inputs.guess.vocabulary import VAGUE, is_word, mentions
from storcap_xl.inputs.roles import MOVE_ROLES, SALES, SNAPSHOT, UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Ints

NEEDS = {"date": "the date", "item": "the item", "quantity": "the stock or what moved"}


def shows_movements(draft: Draft) -> bool:
    """Whether a table has places, ways or signs, as only movements have."""
    table = draft.table
    roles = {role_of(header)[0]: column for column, header in enumerate(table.headers)}
    roles |= draft.columns
    if roles.keys() >= {"from", "to"} or roles.keys() >= {"in", "out"}:
        return True
    if "quantity" in roles and goes_both_ways(np.nan_to_num(draft.glance(roles["quantity"]))):
        return True
    words = draft.unused(Kind.WORDS) + draft.having("direction")
    return any(names_both_ways(table, column) for column in words)


def describes_items(draft: Draft) -> int:
    """How many columns describe an item, as those of an item master do."""
    return sum(
        role_of(header)[0] in ("units_per_pallet", "units_per_case")
        or layer_role(header) in ("ti", "ti_hi")
        or is_money(header)
        or (
            mentions(header, "measure")
            and not mentions(header, "span")
            and not is_word(header, "about_direction")
        )
        for header in draft.table.headers
    )


def require_date(draft: Draft) -> None:
    table = draft.table
    dates = draft.having("date", "month") or date_columns(draft)
    if dates and _has_only_dates_of_the_goods(draft, dates):
        raise refusals.no_stock(SNAPSHOT, "its only dates are those of the goods")
    if draft.has("date", "month"):
        return
    if not dates and (shows_movements(draft) or _items_recur(draft)):
        dates = date_columns(draft, of_any_sort=True)
    numbers = [c for c in draft.unused(Kind.NUMBERS) if mentions(draft.header(c), "about_date")]
    if not dates:
        _refuse_undated(draft)
    answers = [
        Answer(
            f"It is {draft.title(c)}",
            "it holds dates" if dates else "its header",
            [draft.option("date", c)],
        )
        for c in dates or numbers
    ]
    lacking = ["date"]
    if not answers:  # nothing can be offered, so the planner learns of all that is missing at once
        lacking += ["item"] * (not draft.has("item"))
        lacking += ["quantity"] * (not draft.has("stock", "balance", *MOVE_ROLES))
    advice = refusals.how_to_name(lacking, draft.settings)
    question = f"which column gives the date? {table.inventory()}."
    if not answers:
        needs = ", and none gives ".join(NEEDS[role] for role in lacking)
        question = f"no column gives {needs}. {table.inventory()}."
        if draft.has("stock", "quantity") and not shows_movements(draft):
            advice += f" With no dates it is a snapshot. {refusals.SNAPSHOT_ADVICE}."
    is_sure_enough = bool(dates) and shows_movements(draft)
    raise MissingColumn(Doubt(question, answers, advice, only_if_it_matters=is_sure_enough))


def _has_only_dates_of_the_goods(draft: Draft, dates: list[int]) -> bool:
    """Whether a count of stock has only dates such as those of production and of expiry."""
    if draft.given.kind or draft.is_said("date") or draft.has("date_out") or shows_movements(draft):
        return False
    are_of_the_goods = all(mentions(draft.header(column), "shelf_life") for column in dates)
    return are_of_the_goods and draft.has("stock", "quantity")


def _items_recur(draft: Draft) -> bool:
    return draft.has("item") and draft.table.repeats(draft.columns["item"])


def _refuse_undated(draft: Draft) -> None:
    """Say what a table with no dates is, where that can be told."""
    grid = draft.table.grid
    if isinstance(grid, Stack) and 0 < len(grid.undated) < len(grid.parts):
        raise InputError(
            f"the files have no date column, and there is no date in the name of "
            f"{listed(list(grid.undated))}. Name each like stock 2026-03-01.csv, or move it away"
        )
    if draft.given.kind or shows_movements(draft):
        return
    if any(
        role_of(header)[0] in ("max", "demand", "order_quantity") for header in draft.table.headers
    ):
        raise refusals.a_list(draft.settings)
    refuse_undated_sales(draft)
    has_goods_dates = any(mentions(draft.header(c), "shelf_life") for c in draft.unused(Kind.DATES))
    is_one_count = not _items_recur(draft) or draft.has("lot", "site") or has_goods_dates
    if draft.has("stock", "quantity") and draft.has("item") and is_one_count:
        raise refusals.no_stock(SNAPSHOT, "no column gives the date")
    lists_items = draft.has("item") and not _items_recur(draft)
    if lists_items and not draft.has("stock", *MOVE_ROLES) and describes_items(draft):
        raise refusals.an_item_master(draft.settings)


def sales_columns(draft: Draft) -> list[int]:
    """The columns whose header speaks of sales, orders, invoices or customers."""
    columns = [*draft.having("date", "quantity"), *draft.unused()]
    groups = ("about_sales", "about_customer")
    return [c for c in columns if any(mentions(draft.header(c), group) for group in groups)]


def sold_columns(draft: Draft) -> list[int]:
    """The unused columns of numbers that say how much was sold or used."""
    return [
        column
        for column in draft.unused(Kind.NUMBERS)
        if not is_money(header := draft.header(column))
        and not mentions(header, "identifier")
        and not mentions(header, "about_document")
        and (mentions(header, "about_sales") or mentions(header, "about_demand"))
    ]


def refuse_undated_sales(draft: Draft) -> None:
    """Order lines have a quantity beside a customer or an order's number, and no stock."""
    roles = {role_of(header)[0] for header in draft.table.headers}
    names = [c for c in sales_columns(draft) if c not in sold_columns(draft)]
    if names and "quantity" in roles and "stock" not in roles and _items_recur(draft):
        raise refusals.no_stock(
            SALES, f"it has {draft.title(names[0])}, and several rows for an item"
        )


def require_item(draft: Draft) -> None:
    """Without one, all rows are one item. That will do only where nothing else may be the item."""
    item = draft.columns.get("item")
    if item is not None and _numbers_the_rows(draft, item):
        draft.drop("item", "it numbers the rows")
    if draft.has("item"):
        return
    columns = item_candidates(draft)
    dates_repeat = count_distinct(_dates(draft)) < len(draft.table)
    if columns and (dates_repeat or draft.unused(Kind.WORDS)):
        others = columns
        if not draft.has("stock", "balance", *MOVE_ROLES):  # one of them must be the quantity
            first = draft.table.codes(columns[0])
            others = [
                c
                for c in columns
                if draft.table.kind(c) is Kind.WORDS
                or not varies_within(first, draft.table.codes(c))
            ]
        one_item = Answer("All rows are of one item", "", [draft.option(UNUSED, c) for c in others])
        raise which_item(draft, columns, [one_item])
    draft.warnings.append(
        "There is no item column, so all stock counts as one item. "
        "Only random storage can be sized from that."
    )


def _dates(draft: Draft) -> Ints:
    return combined(*map(draft.table.codes, draft.having("date", "year", "month")))


def _numbers_the_rows(draft: Draft, column: int) -> bool:
    """An "ID" that is different in every row of a history is the row's, not the item's."""
    if draft.is_said("item") or draft.has("date_out") or len(draft.table) <= 3:
        return False
    header = draft.header(column)
    is_vague_number = role_of(header)[1] >= VAGUE and is_word(header, "row_number")
    return is_vague_number and not draft.table.repeats(column)


def _is_named_like_an_item(header: str) -> bool:
    is_code = mentions(header, "identifier") and not mentions(header, "about_direction")
    return (mentions(header, "about_item") or (is_code and says_nothing(header))) and not is_money(
        header
    )


def item_candidates(draft: Draft) -> list[int]:
    """Columns of names or codes: first those whose header speaks of items, then the most varied."""
    table = draft.table

    def may_name_items(column: int) -> bool:
        header = draft.header(column)
        if meanings(table.grid.cell(table.header_row, column)):  # a period of a cross table
            return False
        if mentions(header, "about_item") and not is_money(header):
            return True
        if not says_nothing(header) or mentions(header, "about_quantity"):
            return False
        return table.kind(column) is Kind.WORDS or _may_be_codes(draft, column)

    def likelihood(column: int) -> tuple[bool, bool, bool, bool, int]:
        header, is_text = draft.header(column), table.kind(column) is Kind.WORDS
        count = len(table.distinct(column)[0])
        is_named_so = mentions(header, "about_item")
        return is_named_so, table.repeats(column), _is_named_like_an_item(header), is_text, count

    columns = filter(may_name_items, draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS))
    ranked = sorted(columns, key=likelihood, reverse=True)
    if draft.has("date") and ranked and table.repeats(ranked[0]):  # a history's items recur
        return [column for column in ranked if table.repeats(column)]
    return ranked


def _may_be_codes(draft: Draft, column: int) -> bool:
    """Whether a column's numbers are whole, never negative and seldom missing."""
    numbers = draft.glance(column)
    is_filled = draft.table.blank(column).mean() <= 0.1
    return bool(is_filled and not np.nansum(numbers % 1) and not (numbers < 0).any())


def which_item(draft: Draft, columns: list[int], last: list[Answer]) -> MissingColumn:
    """The question of the item column. `last` are the answers that name none."""
    answers = []
    for column in columns[:3]:
        evidence = f"it has {len(draft.table.distinct(column)[0]):,} different values"
        answers.append(
            Answer(f"{draft.title(column)} is the item", evidence, [draft.option("item", column)])
        )
    question = f"which column gives the item? {draft.table.inventory()}."
    advice = refusals.how_to_name(["item"], draft.settings)
    is_hinted = bool(columns) and _is_named_like_an_item(draft.header(columns[0]))
    return MissingColumn(Doubt(question, answers + last, advice, only_if_it_matters=is_hinted))


def is_full_count(draft: Draft) -> bool:
    """Whether nearly every item has a row on every date, and only one for each of its places."""
    items, dates = draft.items(), _dates(draft)
    places = map(draft.table.codes, draft.having("site", "lot"))
    has_one_row_each = count_distinct(combined(items, dates, *places)) == len(draft.table)
    return has_one_row_each and share_counted(draft) >= 0.8


def share_counted(draft: Draft) -> float:
    """The share of the dates on which an item has a row."""
    items, dates = draft.items(), _dates(draft)
    return count_distinct(combined(items, dates)) / (count_distinct(items) * count_distinct(dates))
