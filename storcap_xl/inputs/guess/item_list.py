"""Whether a table is an item list at all, and whether a column that matters is going unread."""

from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs import refusals
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.dates import Unit, counted_period, meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, MissingColumn, Unclear
from storcap_xl.inputs.guess.carton_headers import may_be_case_size
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.forecast import find_forecast, is_demand_wanted
from storcap_xl.inputs.guess.headers import (
    counted_periods,
    describes_an_item,
    is_explained,
    is_money,
    period_of,
    role_of,
)
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.lacking import refuse_order_lines
from storcap_xl.inputs.guess.row_choice import ask_which_rows_are_the_forecast, choose_rows
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.guess.zones import find_zone
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.periods import split_period
from storcap_xl.inputs.roles import (
    FORECAST,
    ITEM_LIST,
    ITEM_ROLES,
    MOVE_ROLES,
    PALLETS,
    SNAPSHOT,
    UNUSED,
)
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import tokens

_MEANINGS = {
    "max": "the most that each item may hold",
    "demand": "each item's demand",
    "min": "the least that each item holds",
    "safety_stock": "the safety stock",
    "reorder_point": "the reorder point",
}
_HINTS = {
    "reorder_point": "about_reorder",
    "safety_stock": "about_safety",
    "min": "about_min",
    "max": "about_max",
}
_FLOORS, _SIZES = ("reorder_point", "safety_stock", "min"), ("max", "order_quantity", "demand")

_Candidates = dict[int, str]  # each column's role


def draft_list(draft: Draft, is_template: bool) -> None:
    if draft.given.kind:
        draft.set_kind(draft.given.kind, "")
    take_known_columns(draft, ITEM_ROLES)
    find_zone(draft)
    _find_names(draft)
    months = None if draft.given.kind == ITEM_LIST else find_forecast(draft)
    if months is None:
        _settle_kind(draft)
    if not draft.has("max"):
        _ask_about(draft, _hinted(draft, "max"))
    if not draft.has(*_FLOORS):
        columns = _unknown_figures(draft) if draft.has("max") else []
        if draft.table.grid.delimiter:  # there, a field with no header has slipped out of its row
            columns = [column for column in columns if draft.header(column)]
        unknown = dict.fromkeys(columns, "min")
        _ask_about(draft, _hinted(draft, *_FLOORS) or unknown)
    # Headers of the user's own, pasted over the template's, mean what they do in any file.
    if is_template and "Max" in draft.table.headers:
        _take_as_template(draft)
    choose_rows(draft, [], months)
    if months is not None:
        ask_which_rows_are_the_forecast(draft)
    _find_holding_rate(draft)
    for column in draft.having("cover") if draft.is_said("cover") else ():
        draft.set_measure(column, replace(draft.measure(column), is_first=True))
    _find_todays_stock(draft)


def _find_names(draft: Draft) -> None:
    """Under an unknown header, names still tell items from totals and say where a fault is."""

    def likelihood(column: int) -> tuple[int, bool]:
        return len(draft.table.distinct(column)[0]), mentions(draft.header(column), "about_item")

    columns = [c for c in range(len(draft.table.headers)) if c not in draft.meanings]
    words = [column for column in columns if draft.table.kind(column) is Kind.WORDS]
    if words and not draft.has("item"):
        column = max(words, key=likelihood)
        count, is_hinted = likelihood(column)
        if is_hinted or 2 * count > len(draft.table) or _date_columns(draft):
            draft.take("item", column, "it holds the most names", Basis.GUESSED)


def _settle_kind(draft: Draft) -> None:
    if not draft.given.kind:
        _refuse_what_is_no_list(draft)
    if not draft.has(*_SIZES):
        raise _no_sizes(draft)
    if draft.given.kind != FORECAST:  # there, building names what is missing
        draft.set_kind(ITEM_LIST, f"it has {draft.title(draft.having(*_SIZES)[0])} for each item")


def _date_columns(draft: Draft) -> list[int]:
    return draft.having("date") + [
        column
        for column in draft.unused()
        if role_of(header := draft.header(column))[0] == "date"
        or (draft.table.kind(column) is Kind.DATES and not mentions(header, "other_date"))
    ]


def _refuse_what_is_no_list(draft: Draft) -> None:
    table = draft.table
    has_sizes = any(table.kind(column) is Kind.NUMBERS for column in draft.having(*_SIZES))
    dates = [column for column in _date_columns(draft) if len(table.sample(column)) > 1]
    if not draft.has("max", "demand", *_FLOORS) and not draft.is_said(*_SIZES):
        if not dates:
            refuse_order_lines(draft)
        elif has_sizes and draft.items_recur():
            raise refusals.order_lines(draft.title(dates[0]))
    has_stock = bool(_stock_columns(draft)) or draft.has("stock")
    if has_sizes:
        is_dated = draft.items_recur() and (dates or draft.unused(Kind.DATES))
        is_history = is_dated and (
            (dates and has_stock) or (draft.shows_movements() and not draft.has("max"))
        )
    else:
        is_sold = any(mentions(header, "about_sales") for header in table.headers)
        may_be_forecast = dates and not has_stock and not is_sold and _demand_candidates(draft)
        has_dated_headers = sum(map(_is_period, table.grid.row(table.header_row)[:400])) > 1
        is_history = draft.shows_movements() or (
            (dates or has_dated_headers) and not may_be_forecast
        )
    if is_history and is_demand_wanted(draft) and not (dates or has_stock):
        raise InputError(
            "the columns are periods, but not plain months. For a forecast, head each column with "
            "its month alone, or give each item and date a row. Stock over time is a history"
        )
    if is_history:
        raise refusals.a_history(draft.settings)


def _is_period(header: Cell) -> bool:
    """Whether a header has a date, a month, or a count such as Week 9."""
    _, period = split_period(header) or ("", None)
    found = meanings(period)
    return found is not None and (found[0] is not Unit.NUMBER or bool(counted_period(header)))


def _stock_columns(draft: Draft) -> list[int]:
    levels = _hinted(draft, *_HINTS)

    def holds_stock(column: int) -> bool:
        header = draft.header(column)
        is_other = is_explained(header) or _speaks_of_demand(header) or column in levels
        is_named_so = mentions(header, "about_quantity") and not is_other
        return is_named_so or role_of(header)[0] in ("stock", *MOVE_ROLES)

    return list(filter(holds_stock, draft.unused(Kind.NUMBERS)))


def _speaks_of_demand(header: str) -> bool:
    if is_money(header) or role_of(header)[0] not in ("", "out"):
        return False
    if mentions(header, "about_demand", "about_forecast", "about_issues"):
        return True
    # "Annual units" is a rate, but "Days in store" is a length of time and "Year" a date.
    is_time = mentions(header, "span", "other_date", "fiscal")
    is_rate = bool(period_of(header)) and len(tokens(header)) > 1 and not is_time
    return is_rate or counted_periods(header) is not None


def _unknown_figures(draft: Draft) -> list[int]:
    """The columns of numbers that no header speaks for or against. Those of 0 and 1 are flags."""
    known = {*_stock_columns(draft), *_hinted(draft, *_HINTS)}
    return [
        column
        for column in draft.unused(Kind.NUMBERS)
        if column not in known
        and not is_explained(header := draft.header(column))
        and not (_speaks_of_demand(header) or may_be_case_size(header) or mentions(header, PALLETS))
        and not set(draft.table.sample(column)) <= {0.0, 1.0, "0", "1"}
    ]


def _demand_candidates(draft: Draft) -> _Candidates:
    hinted = [c for c in draft.unused(Kind.NUMBERS) if _speaks_of_demand(draft.header(c))]
    hinted.sort(key=lambda column: mentions(draft.header(column), "count"))  # of orders, perhaps
    return dict.fromkeys(
        hinted or (_unknown_figures(draft) if is_demand_wanted(draft) else ()), "demand"
    )


def _no_sizes(draft: Draft) -> Exception:
    found = _hinted(draft, "max") | _demand_candidates(draft)
    stock, unknown = _stock_columns(draft) + draft.having("stock"), _unknown_figures(draft)
    if not found and not draft.given.kind:
        if stock:
            return refusals.no_stock(SNAPSHOT, f"it has only {draft.title(stock[0])}")
        if sum(map(describes_an_item, draft.table.headers)) > bool(unknown):
            return refusals.an_item_master(draft.settings)
    advice = refusals.how_to_name(["demand" if is_demand_wanted(draft) else "max"], draft.settings)
    if stock:
        advice = (
            f"{draft.title(stock[0])} alone is a snapshot, which cannot tell how high stock goes."
        )
    else:
        found |= {column: "max" for column in unknown if column not in found}
    question = "which column gives each item's max, its order quantity or its demand?"
    return MissingColumn(
        Doubt(f"{question} {draft.table.inventory()}.", _answers(draft, found), advice)
    )


def _hinted(draft: Draft, *roles: str) -> _Candidates:
    """Unused columns of numbers whose header speaks of one of these roles."""
    found: _Candidates = {}
    for role in roles:
        for column in draft.unused(Kind.NUMBERS):
            header = draft.header(column)
            # "Max weight" and "Min order" are no stock levels.
            is_other = is_money(header) or mentions(header, "measure", "about_trade")
            if mentions(header, _HINTS[role]) and not is_other:
                found.setdefault(column, role)
    return found


def _answers(draft: Draft, found: _Candidates) -> list[Answer]:
    return [
        draft.answer(f"{draft.title(column)} is {_MEANINGS[role]}", role, column)
        for column, role in found.items()
    ]


def _ask_about(draft: Draft, found: _Candidates) -> None:
    for column, role in found.items():
        neither = draft.answer("It does not matter", UNUSED, *found)
        question = f"is {draft.title(column)} {_MEANINGS[role]}?"
        raise Unclear(Doubt(question, [*_answers(draft, found)[:3], neither], settled_by=By.WEIGHT))


def _take_as_template(draft: Draft) -> None:
    """A template's Min and Max are formulas in pallets, and its column of sizes is always there."""
    for column in draft.having("min", "max"):
        measure = draft.measure(column)
        if draft.header(column) in ("Min", "Max") and not measure.count:
            measure = Measure(count=PALLETS)
        draft.set_measure(column, replace(measure, is_formula=True))
    if all(draft.table.blank(column).all() for column in draft.having("units_per_pallet")):
        draft.drop("units_per_pallet", why="it is empty")


def _find_holding_rate(draft: Draft) -> None:
    """The cost of holding is money, or a share of the unit cost. A cell of 25% reaches us as 0.25."""
    column = draft.columns.get("holding_cost")
    if column is None:
        return
    draft.drop("holding_rate", why="another column gives the cost of holding")
    header = draft.header(column)
    written = [header, *(cell for cell in draft.table.sample(column) if isinstance(cell, str))]
    if any("%" in text for text in written) or mentions(header, "percent"):
        draft.take("holding_rate", column, "it is in percent")
    elif (
        draft.has_both("unit_cost", "order_cost")
        and not draft.measure(column).count
        and not (draft.glance(column) >= 1).any()
    ):
        cost = draft.columns["unit_cost"]
        answers = [
            draft.answer(f"It is a share of {draft.title(cost)}", "holding_rate", column),
            draft.answer("It is money", UNUSED, cost, why="its header"),
        ]
        question = f"{draft.title(column)} is always below 1. Is that money, or a share?"
        raise Unclear(Doubt(question, answers, about=draft.about(column), settled_by=By.WEIGHT))


def _find_todays_stock(draft: Draft) -> None:
    """Today's stock is no part of the answer, but it is a check on the maxes."""
    stock = [c for c in draft.unused(Kind.NUMBERS) if role_of(draft.header(c))[0] == "stock"]
    if stock and draft.kind == ITEM_LIST and not draft.has("stock"):
        draft.take("stock", stock[0], "its header; it is only held against the maxes")
    for column in draft.having("max"):
        if role_of(draft.header(column))[0] in ("stock", "quantity"):
            draft.premises.append(
                f"No item ever holds more than it has under {draft.title(column)}."
            )
