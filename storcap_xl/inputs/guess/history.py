"""What kind of history a table is, on the evidence for it, and the draft for that kind."""

import numpy as np

from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.directions import goes_both_ways, net
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import combined, count_distinct
from storcap_xl.inputs.guess import (
    balances,
    cross_table,
    dating,
    missing,
    missing_quantity,
    refusals,
)
from storcap_xl.inputs.guess import movement_types as types
from storcap_xl.inputs.guess.direction_words import explains_every_row, names_both_ways
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of, says_nothing
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.other_moves import ask_about_other_moves
from storcap_xl.inputs.guess.places import draft_places
from storcap_xl.inputs.guess.row_choice import (
    ask_about_blank_runs,
    ask_about_void_rows,
    ask_which_rows_are_stock,
    find_sites,
)
from storcap_xl.inputs.guess.still_types import ask_about_still_types
from storcap_xl.inputs.guess.units import ask_about_hidden_units
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.guess.zones import find_zone
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.roles import (
    BALANCES,
    CROSS_TABLE,
    DATA,
    DATE_ROLES,
    HISTORY_ROLES,
    LEVELS,
    MOVE_ROLES,
    MOVEMENTS,
    SALES,
    SNAPSHOT,
    STAYS,
    UNUSED,
)
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Floats

_BY_SIGN = "its quantities have signs"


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
    if draft.table.use == "out" and not draft.has("date"):  # such as Ship date
        for column in draft.having("date_out"):
            draft.take("date", column, "its header")
    missing.require_date(draft)
    if draft.table.use != DATA and not balances.move_columns(draft) and draft.has("in", "out"):
        draft.take("quantity", draft.having("in", "out")[0], "its header")
    ask_about_blank_runs(draft, draft.having("date", "item"))
    draft.drop_totals()
    ask_about_void_rows(draft)
    find_sites(draft)
    types.find_direction(draft)
    missing.require_item(draft)
    missing_quantity.require_quantity(draft)
    if not kind:
        _settle_kind(draft, has_count)
    _DRAFTERS[draft.kind](draft)
    ask_about_hidden_units(draft)


def _settle_kind(draft: Draft, has_count: bool) -> None:
    """The kind that explains most of a table comes first."""
    if _has_stays(draft):
        draft.set_kind(STAYS, "each row has a date in and a date out", "date_out")
    elif balances.has_balance(draft, has_count):
        draft.set_kind(BALANCES, "it has a running balance", "balance")
    elif why := _why_movements(draft, has_count):
        if why == _BY_SIGN:
            _refuse_sales_with_returns(draft)
        one_way = ("in",) if draft.has("in") and not draft.has("out") else ()
        draft.set_kind(MOVEMENTS, why, *one_way)
    elif draft.has("stock"):
        _ask_whether_the_stock_moved(draft)
        draft.set_kind(LEVELS, "it has the stock of items on dates", "stock")
        _refuse_a_snapshot(draft, has_count)
    else:
        _settle_unsigned_quantities(draft)


def _has_stays(draft: Draft) -> bool:
    if not draft.has("date_out") or draft.is_said("date_out"):
        return draft.has("date_out")
    # An order has a ship date too, and so may a movement or a count.
    is_order = mentions(draft.header(draft.having("date", "month")[0]), "about_trade")
    has_ways = any(names_both_ways(draft.table, column) for column in draft.having("direction"))
    has_signs = any((draft.glance(column) < 0).any() for column in draft.having("quantity"))
    if is_order or has_ways or has_signs or draft.has("in", "out", "stock", "balance"):
        draft.drop("date_out", "the rows are no stays")
        missing_quantity.require_quantity(draft)
    return draft.has("date_out")


def _why_movements(draft: Draft, has_count: bool) -> str:
    """What shows that the rows are movements; empty if nothing does."""
    columns = balances.move_columns(draft)
    if not columns or draft.is_said("stock"):
        return ""
    if columns != draft.having("quantity"):
        return "it has columns for what came in and went out"
    if draft.has("direction") or types.said_types(draft):
        return "each row has a movement type"
    if draft.has("from") and draft.has("to"):
        return "each row has a From and a To"
    if (draft.glance(columns[0]) < 0).any():
        return _BY_SIGN
    return "an opening or closing stock goes with it" if has_count else ""


def _ask_whether_the_stock_moved(draft: Draft) -> None:
    if draft.is_said("stock"):
        return
    column = draft.columns["stock"]
    title, options = draft.title(column), [draft.option("quantity", column)]
    if (draft.glance(column) < 0).mean() > 0.2:
        answers = [Answer("It is what moved", "it has both signs", options)]
        raise Unclear(Doubt(f"{title} is often negative. What is it?", answers))
    if any(names_both_ways(draft.table, other) for other in draft.having("direction")):
        claim = "It is a balance, which holds until the item's next row"
        answers = [
            Answer(claim, "its header", [draft.option("balance", column)]),
            Answer("It is what moved", "each row has a way", options),
        ]
        raise Unclear(Doubt(f"{title} has movements in and out beside it. What is it?", answers))
    if draft.has("date") and missing.share_counted(draft) < 0.5:
        for other, later in dating.second_dates(draft).items():
            if stays := dating.as_stays(draft, other, later):
                keep = Answer("It does not matter", "", [draft.option(UNUSED, other)])
                question = f"{draft.title(other)} is a second date. What is it?"
                raise Unclear(Doubt(question, [*stays, keep]))


def _refuse_a_snapshot(draft: Draft, has_count: bool = False) -> None:
    table, items = draft.table, draft.items()
    dates = combined(*map(table.codes, draft.having(*DATE_ROLES)))
    if count_distinct(dates) == 1 and not has_count:
        raise refusals.no_stock(SNAPSHOT, "all its rows have one date")
    lots = combined(items, *map(table.codes, draft.having("site", "lot")))
    has_one_row_each = count_distinct(items) == len(table) > 1
    has_one_row_a_lot = count_distinct(lots) == len(table) and missing.share_counted(draft) < 0.5
    are_named = not any(table.blank(column).any() for column in draft.having("item"))
    if are_named and count_distinct(dates) > 1 and (has_one_row_each or has_one_row_a_lot):
        what = "item" if has_one_row_each else "lot"
        raise refusals.no_stock(SNAPSHOT, f"each {what} has one row only")


def _settle_unsigned_quantities(draft: Draft) -> None:
    """Quantities that are never negative are levels, once nothing says that they moved."""
    column = draft.columns["quantity"]
    sold = [c for c in (*draft.having("date"), column) if mentions(draft.header(c), "about_sales")]
    if draft.has("date") and not sold:
        dating.ask_about_second_date(draft, may_be_stays=True)
    if not sold:
        types.ask_about_hidden_direction(draft, np.nan_to_num(draft.glance(column)))
    trade = sold + [c for c in draft.unused() if mentions(draft.header(c), "about_trade")]
    issues = missing.sold_columns(draft)
    if trade and not any(missing_quantity.changes_by(draft, column, other, -1) for other in issues):
        evidence = f"it has {draft.title(trade[0])}, and nothing says which way stock moves"
        raise refusals.no_stock(SALES, evidence)
    why = f"{draft.title(column)} is never negative, and has no direction beside it"
    draft.set_kind(LEVELS, why, basis=Basis.GUESSED)
    _refuse_a_snapshot(draft)
    _refuse_dates_of_the_goods(draft)
    draft.warnings.append(f"{why}, so it was read as the stock on hand, not as movements.")


def _refuse_dates_of_the_goods(draft: Draft) -> None:
    """Scattered dates in no order, under an unknown header, are not those of counts."""
    column = draft.columns.get("date")
    if column is None or draft.is_said("date") or role_of(draft.header(column))[0]:
        return
    if missing.share_counted(draft) >= 0.5:
        return
    [dates] = row_dates(draft.as_sheet())
    order = np.argsort(draft.items(), kind="stable")
    steps = np.diff(dates.keys[order])[np.diff(draft.items()[order]) == 0]
    if (steps > 0).any() and (steps < 0).any():
        raise refusals.no_stock(SNAPSHOT, f"its dates under {draft.title(column)} are in no order")


def _refuse_sales_with_returns(draft: Draft) -> None:
    """A few negative lines beside invoices or customers are returns, and not the issues."""
    if not (named := missing.sales_columns(draft)):
        return
    quantities = np.nan_to_num(draft.glance(draft.columns["quantity"]))
    later = np.maximum(quantities, 0)
    later[np.unique(draft.items(), return_index=True)[1]] = (
        0  # a first row may be the opening stock
    )
    if -quantities[quantities < 0].sum() < 0.1 * later.sum():
        types.ask_about_hidden_direction(draft, quantities)
        evidence = f"it has {draft.title(named[0])}, and hardly any line is negative"
        raise refusals.no_stock(SALES, evidence)


def _draft_levels(draft: Draft) -> None:
    kept = "stock" if draft.has("stock") else "quantity"
    if not draft.has(kept):
        for column in draft.having("balance"):
            draft.take("stock", column, "its header")
    for role in {"balance", *MOVE_ROLES, "direction", "from", "to", "date_out"} - {kept}:
        draft.drop(role, "the file gives the stock itself")
    ask_which_rows_are_stock(draft, draft.having(*DATE_ROLES))


def _draft_movements(draft: Draft) -> None:
    if not balances.move_columns(draft):  # the planner says that the stock column is what moved
        for column in draft.having("stock", "balance", "in", "out")[:1]:
            draft.take("quantity", column, "the file is movements")
    balances.keep_only_move_columns(draft)
    for role in ("stock", "balance", "held_stock", "date_out", "pallet_id"):
        draft.drop(role, "the movements give the stock")
    if not balances.move_columns(draft):
        return  # building names the missing column
    figures = balances.moved_figures(draft)
    if figures.shape[1] == 2:
        ask_about_other_moves(draft, figures)
    quantities = net(figures)
    has_way = figures.shape[1] == 2 or draft.table.use != DATA or draft.has("out")
    if not has_way and _goes_by_places(draft, quantities):
        draft.drop("direction", "From and To give the way")
        draft_places(draft, quantities)
    else:
        draft.drop("from", "the way is known without it")
        draft.drop("to", "the way is known without it")
        if draft.has("direction"):
            types.draft_types(draft, quantities, are_signed=has_way)
            ask_about_still_types(draft, quantities)
        elif draft.table.use == DATA:
            types.refuse_said_types(draft)
            if draft.has("quantity") and not goes_both_ways(quantities):
                types.ask_about_hidden_direction(draft, quantities)
    if draft.has("date"):
        dating.ask_about_second_date(draft, may_be_stays=False)


def _goes_by_places(draft: Draft, quantities: Floats) -> bool:
    """Signs and known types are surer than places, unless the planner has named a place."""
    if not (draft.has("from") and draft.has("to")) or draft.is_said("direction"):
        return False
    is_explained = any(explains_every_row(draft.table, c) for c in draft.having("direction"))
    return bool(draft.given.about("place")) or not (is_explained or goes_both_ways(quantities))


def _draft_stays(draft: Draft) -> None:
    for role in ("direction", "from", "to", "in", "out", "balance", "held_stock"):
        draft.drop(role, "the dates in and out give the stock")
    if draft.has("quantity"):
        draft.drop("stock", "the dates in and out give the stock")
    if draft.has("quantity", "stock", "pallet_id"):
        return
    columns = [c for c in draft.unused(Kind.NUMBERS) if says_nothing(draft.header(c))]
    columns += draft.having("units_per_pallet")  # "Pallet qty" may be either
    if columns:
        answers = [
            Answer(
                f"{draft.title(c)} is its quantity",
                "it holds numbers",
                [draft.option("quantity", c)],
            )
            for c in columns[:3]
        ]
        answers.append(
            Answer("Each row is one pallet", "", [draft.option(UNUSED, c) for c in columns])
        )
        raise Unclear(Doubt("how much does each row hold? No header says.", answers))


_DRAFTERS = {
    LEVELS: _draft_levels,
    MOVEMENTS: _draft_movements,
    BALANCES: balances.draft_balances,
    STAYS: _draft_stays,
}
