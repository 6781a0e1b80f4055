"""What each row of a history is, as far as its headers and the types of its columns say."""

from storcap_xl.inputs import refusals
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.guess import cross_table, dating, lacking, movement_types
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.places import draft_places
from storcap_xl.inputs.guess.row_choice import ask_which_rows_are_stock, choose_rows
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.guess.zones import find_zone
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import (
    BALANCES,
    CROSS_TABLE,
    DATA,
    DATE_ROLES,
    DESCRIPTIONS,
    HISTORY_ROLES,
    LEVELS,
    MOVEMENTS,
    SALES,
    STAYS,
    UNUSED,
)
from storcap_xl.inputs.table import Kind

_GIVE_THE_STOCK = {*HISTORY_ROLES, "held_stock"} - {"item", "unit", *DATE_ROLES, *DESCRIPTIONS}


def draft_history(draft: Draft, has_count: bool) -> None:
    """`has_count` says whether an opening or a closing stock goes with the table."""
    kind = draft.given.kind or (MOVEMENTS if draft.table.use != DATA else "")
    if kind:
        draft.set_kind(kind, "its sheets are for in and for out")
    take_known_columns(draft, HISTORY_ROLES)
    find_zone(draft)
    if not cross_table.has_dates_across(draft):
        dating.find_date(draft)
    if kind == CROSS_TABLE or (not kind and cross_table.is_cross_table(draft)):
        cross_table.draft_cross_table(draft)
        return
    if draft.table.use != DATA:  # there, a Ship date is the date, and Qty shipped the quantity
        for role, others in (("date", ["date_out"]), ("quantity", ["in", "out"])):
            if not draft.has(role) and len(draft.having(*others)) == 1:
                draft.take(role, draft.having(*others)[0], "its header")
    lacking.require_date(draft)
    choose_rows(draft, draft.having("date", "item"))
    movement_types.find_direction(draft)
    if draft.has("date_out") and not _may_be_stays(draft):
        draft.drop("date_out", why="the rows are no stays")
    lacking.require_item(draft)
    lacking.require_quantity(draft)
    if not kind:
        _settle_kind(draft, has_count)
    _DRAFTERS[draft.kind](draft)


def _may_be_stays(draft: Draft) -> bool:
    """An order has a ship date too, and so may a movement or a count."""
    if draft.is_said("date_out") or draft.given.kind == STAYS:
        return True
    is_order = mentions(draft.header(draft.having("date", "month")[0]), "about_trade")
    return not (is_order or draft.shows_movements() or draft.has("in", "out", "stock", "balance"))


def _settle_kind(draft: Draft, has_count: bool) -> None:
    moves = draft.move_columns()
    if draft.has("date_out"):
        draft.set_kind(STAYS, "each row has a date in and a date out", "date_out")
    elif draft.has("balance") or (moves and draft.has("stock") and not draft.is_said("stock")):
        draft.set_kind(BALANCES, "it has a stock beside what moved", "balance")
    elif draft.has("stock"):
        _ask_whether_the_stock_moved(draft)
        draft.set_kind(LEVELS, "it has the stock of items on dates", "stock")
    elif moves != draft.having("quantity"):
        one_way = ("in",) if not draft.has("out") else ()
        draft.set_kind(MOVEMENTS, "it has columns for what came in and went out", *one_way)
    elif draft.has("direction") or draft.given.about("type") or draft.has_both("from", "to"):
        draft.set_kind(MOVEMENTS, "each row has a movement type, or a From and a To")
    elif has_count or draft.table.has_negatives(moves[0]):
        _refuse_sales(draft, ("about_sales", "about_customer"))
        draft.set_kind(MOVEMENTS, "its quantities have signs, or a count goes with it")
    else:
        _refuse_sales(draft, ("about_sales", "about_trade"))
        raise Unclear(_what_a_row_is(draft, moves[0]))


def _ask_whether_the_stock_moved(draft: Draft) -> None:
    column = draft.columns["stock"]
    if draft.is_said("stock"):
        return
    if draft.shows_movements():
        claim = "It is a balance, which holds until the item's next row"
        answers = [
            draft.answer(claim, "balance", column, why="its header"),
            draft.answer("It is what moved", "quantity", column, why="each row has a way"),
        ]
        question = f"{draft.title(column)} has movements beside it. What is it?"
        raise Unclear(Doubt(question, answers, settled_by=By.PROOF))
    dating.ask_about_second_date(draft, may_be_stays=True)


def _refuse_sales(draft: Draft, groups: tuple[str, ...]) -> None:
    """Lines of invoices or orders have no way, and no more than a few returns."""
    columns = draft.having("date") + draft.having("quantity") + draft.unused(Kind.WORDS)
    columns += draft.unused(Kind.NUMBERS)
    named = [c for c in columns if mentions(draft.header(c), *groups)]
    for column in set(named).intersection(draft.unused(Kind.WORDS)):
        if any(is_word(value, "yes") for value in draft.table.few_values(column)):
            named.remove(column)  # such as Sold out
    if named and not draft.is_said("quantity") and not movement_types.may_have_ways(draft):
        evidence = f"it has {draft.title(named[0])}, and nothing says which way stock moves"
        raise refusals.no_stock(SALES, evidence)


def _what_a_row_is(draft: Draft, column: int) -> Doubt:
    """For quantities that are never negative, and that have no direction beside them."""
    ways = movement_types.direction_candidates(draft)[:2]
    answers = draft.one_of("direction", ways, "It is a movement, whose way is under {}")
    answers += dating.as_stays(draft)
    claim = f"It is the stock on its date, under {draft.title(column)}"
    answers.append(Answer(claim, [map_option("file", "", LEVELS)]))
    advice = (
        "If it is a sale or an order, the file cannot give a capacity: export the stock itself."
    )
    return Doubt("what is each row? No header says.", answers, advice, settled_by=By.WEIGHT)


def _draft_levels(draft: Draft) -> None:
    if not draft.has("stock", "quantity"):
        draft.take("stock", draft.having("balance", "in", "out")[0], "its header")
    kept = "stock" if draft.has("stock") else "quantity"
    _drop_all_but(draft, kept, "in", "out", "held_stock", "pallet_id")
    ask_which_rows_are_stock(draft)


def _draft_movements(draft: Draft) -> None:
    if not draft.move_columns():  # the planner says that the stock column is what moved
        for column in draft.having("stock", "balance", "in", "out")[:1]:
            draft.take("quantity", column, "the file is movements")
    _drop_all_but(draft, *_move_roles(draft), "direction", "from", "to")
    if not draft.move_columns():
        return  # building names the missing column
    movement_types.ask_about_other_moves(draft)
    has_way = draft.table.use != DATA or draft.has("out")
    if not has_way and movement_types.goes_by_places(draft):
        draft.drop("direction", why="From and To give the way")
        draft_places(draft)
    else:
        draft.drop("from", "to", why="the way is known without it")
        movement_types.draft_types(draft, has_way)
    dating.ask_about_second_date(draft, may_be_stays=False)


def _draft_balances(draft: Draft) -> None:
    if not draft.has("balance"):
        for column in (draft.having("stock") or draft.having("quantity"))[:1]:
            draft.take("balance", column, "its header")
    _drop_all_but(draft, *_move_roles(draft), "direction", "balance")
    if draft.move_columns():
        movement_types.draft_types_beside_a_balance(draft)
        return
    draft.drop("direction", why="no column gives what moved")
    is_said = draft.is_said("lot") or draft.measure(draft.columns.get("balance")).scope
    for column in draft.having("lot") if draft.has("balance") and not is_said else ():
        title = draft.title(column)
        answers = [
            draft.answer("It is for each item", UNUSED, column),
            draft.answer(f"It is for each {title}", "lot", column),
        ]
        question = f"is the balance for each item, or for each {title} of it?"
        raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))


def _drop_all_but(draft: Draft, *roles: str) -> None:
    """Of the roles that give the stock, each kind of history has a use for a few."""
    draft.drop(*(_GIVE_THE_STOCK - set(roles)), why="other columns give the stock")


def _move_roles(draft: Draft) -> list[str]:
    return [draft.meanings[column].role for column in draft.move_columns()]


def _draft_stays(draft: Draft) -> None:
    _drop_all_but(draft, "date_out", "pallet_id", "quantity" if draft.has("quantity") else "stock")
    columns = lacking.figure_columns(draft) + draft.having("units_per_pallet")
    if columns and not draft.has("quantity", "stock", "pallet_id"):
        answers = draft.one_of("quantity", columns[:3], "{} is its quantity")
        answers.append(draft.answer("Each row is one pallet", UNUSED, *columns))
        raise Unclear(Doubt("how much does each row hold? No header says.", answers))


_DRAFTERS = {
    LEVELS: _draft_levels,
    MOVEMENTS: _draft_movements,
    BALANCES: _draft_balances,
    STAYS: _draft_stays,
}
