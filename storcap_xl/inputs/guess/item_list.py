"""Whether a table is an item list at all, and whether a column that matters is going unread."""

from dataclasses import replace

import numpy as np

from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.checks.recurring_items import recur_by
from storcap_xl.inputs.dates import Unit, counted_period, meanings
from storcap_xl.inputs.doubts import Answer, Doubt, MissingColumn, Unclear
from storcap_xl.inputs.guess import refusals
from storcap_xl.inputs.guess.carton_headers import may_be_case_size
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.forecast import find_forecast, is_demand_wanted
from storcap_xl.inputs.guess.headers import (
    counted_periods,
    is_money,
    period_of,
    role_of,
    says_nothing,
)
from storcap_xl.inputs.guess.holding import find_holding_rate
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.missing import describes_items, refuse_undated_sales, shows_movements
from storcap_xl.inputs.guess.row_choice import (
    ask_about_void_rows,
    ask_which_rows_are_the_forecast,
    find_sites,
)
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.guess.zones import find_zone
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import (
    DATE_ROLES,
    FORECAST,
    ITEM_LIST,
    ITEM_ROLES,
    MOVE_ROLES,
    PALLETS,
    SALES,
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
_FLOORS = {"reorder_point": "about_reorder", "safety_stock": "about_safety", "min": "about_min"}
_SIZES = ("max", "order_quantity", "demand")

_Candidates = list[tuple[str, int, str]]  # a role, a column, and the evidence for it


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
        _ask_about(draft, _hinted(draft, {"max": "about_max"}))
    if not draft.has(*_FLOORS):
        _ask_about(draft, _hinted(draft, _FLOORS) or _beside_the_max(draft))
    # Headers of the user's own, pasted over the template's, mean what they do in any file.
    if is_template and "Max" in draft.table.headers:
        _take_as_template(draft)
    draft.drop_totals(months)
    if months is not None:
        ask_which_rows_are_the_forecast(draft, draft.having(*DATE_ROLES))
    ask_about_void_rows(draft)
    find_sites(draft)
    find_holding_rate(draft)
    for column in draft.having("cover") if draft.is_said("cover") else ():
        draft.set_measure(column, replace(draft.measure(column), is_first=True))
    _find_todays_stock(draft)


def _find_names(draft: Draft) -> None:
    """Under an unknown header, names still tell items from totals and say where a fault is."""
    if draft.has("item"):
        return
    table, words = draft.table, draft.unused(Kind.WORDS)
    varied = [column for column in words if 2 * len(table.distinct(column)[0]) > len(table)]
    hinted = [column for column in words if mentions(draft.header(column), "about_item")]
    if varied or hinted:
        draft.take("item", (varied or hinted)[0], "it holds names", Basis.GUESSED)
    elif words and draft.has("demand") and _date_columns(draft):  # a forecast's names recur
        most_varied = max(words, key=table.variety)
        draft.take("item", most_varied, "it holds the most names", Basis.GUESSED)


def _settle_kind(draft: Draft) -> None:
    has_sizes = any(draft.table.kind(column) is Kind.NUMBERS for column in draft.having(*_SIZES))
    if not draft.given.kind:
        _refuse_order_lines(draft)
        _refuse_a_history(draft, has_sizes)
    if not draft.has(*_SIZES):
        raise _no_sizes(draft)
    if draft.given.kind == FORECAST:
        return  # building names what is missing
    sizes = draft.title(draft.having(*_SIZES)[0])
    draft.set_kind(ITEM_LIST, f"it has {sizes} for each item")
    if draft.has("item") and draft.table.repeats(draft.columns["item"]):
        _mark_recurring_dates(draft)


def _date_columns(draft: Draft) -> list[int]:
    return draft.having("date") + [
        column
        for column in draft.unused()
        if role_of(draft.header(column))[0] == "date"
        or (
            draft.table.kind(column) is Kind.DATES
            and not mentions(draft.header(column), "other_date")
        )
    ]


def _recurring_dates(draft: Draft) -> list[int]:
    """The columns of dates for several of which an item has a row."""
    items = draft.having("item")
    return [c for c in _date_columns(draft) if items and recur_by(draft.table, items[0], c)]


def _mark_recurring_dates(draft: Draft) -> None:
    """Rows for several expiry dates are lots. Rows for several other dates are a check's to ask about."""
    table, recurring = draft.table, _recurring_dates(draft)
    if recurring:
        draft.take("date", recurring[0], "an item has rows for several of its values")
    for column in draft.unused(Kind.DATES) + draft.having(UNUSED):
        is_dates = table.kind(column) is Kind.DATES and column not in recurring
        if is_dates and recur_by(table, draft.columns["item"], column):
            draft.take("lot", column, "it tells an item's rows apart")


def _refuse_order_lines(draft: Draft) -> None:
    """What was ordered on each line is no item's usual order quantity."""
    if draft.has("max", "demand", *_FLOORS) or not draft.has("order_quantity"):
        return
    if (
        not draft.has("item")
        or not draft.table.repeats(draft.columns["item"])
        or draft.is_said(*_SIZES)
    ):
        return
    trade = [column for column in draft.unused() if mentions(draft.header(column), "about_trade")]
    if found := trade + _recurring_dates(draft):
        evidence = f"it has {draft.title(found[0])}, and several rows for an item"
        raise refusals.no_stock(SALES, evidence)


def _refuse_a_history(draft: Draft, has_sizes: bool) -> None:
    table = draft.table
    is_varying = [c for c in _date_columns(draft) if len(table.sample(c)) > 1]
    has_dated_headers = sum(map(_is_period, table.grid.row(table.header_row)[:400])) > 1
    has_stock = bool(_stock_columns(draft)) or draft.has("stock")
    has_dated_rows = bool(is_varying or draft.unused(Kind.DATES)) and _has_recurring_items(draft)
    if shows_movements(draft) and (not has_sizes or has_dated_rows):
        raise refusals.a_history(draft.settings)
    if not has_sizes and (is_varying or has_dated_headers):
        may_be_forecast = is_varying and not has_stock and _demand_candidates(draft)
        is_sold = any(mentions(header, "about_sales") for header in table.headers)
        if not may_be_forecast or is_sold:
            raise refusals.a_history(draft.settings)
    if has_stock and _recurring_dates(draft):
        raise refusals.a_history(draft.settings)


def _is_period(header: Cell) -> bool:
    """Whether a header is a date, a month, or a count such as Week 9."""
    found = meanings(header)
    return found is not None and (found[0] is not Unit.NUMBER or bool(counted_period(header)))


def _has_recurring_items(draft: Draft) -> bool:
    return draft.has("item") and draft.table.repeats(draft.columns["item"]) and not draft.has("max")


def _stock_columns(draft: Draft) -> list[int]:
    def holds_stock(header: str) -> bool:
        if role_of(header)[0] in ("stock", *MOVE_ROLES):
            return True
        is_other = _speaks_of_level(header) or _speaks_of_demand(header)
        return says_nothing(header) and mentions(header, "about_quantity") and not is_other

    return [column for column in draft.unused(Kind.NUMBERS) if holds_stock(draft.header(column))]


def _speaks_of_level(header: str) -> bool:
    return any(mentions(header, group) for group in ("about_max", *_FLOORS.values()))


def _speaks_of_demand(header: str) -> bool:
    if is_money(header) or role_of(header)[0] not in ("", "out"):
        return False
    if any(mentions(header, group) for group in ("about_demand", "about_forecast", "about_issues")):
        return True
    if counted_periods(header):
        return True
    # "Annual units" is a rate, but "Days in store" is a length of time and "Year" a date.
    is_time = (
        mentions(header, "span") or mentions(header, "other_date") or mentions(header, "fiscal")
    )
    return bool(period_of(header)) and len(tokens(header)) > 1 and not is_time


def _unknown_figures(draft: Draft) -> list[int]:
    """The columns of numbers that no header speaks for or against, the largest first."""
    table, stock = draft.table, _stock_columns(draft)
    columns = [
        column
        for column in draft.unused(Kind.NUMBERS)
        if says_nothing(header := draft.header(column))
        and not _speaks_of_level(header)
        and not _speaks_of_demand(header)
        and not mentions(header, "identifier")
        and column not in stock
        and not set(table.sample(column)) <= {0.0, 1.0, "0", "1"}
    ]
    return sorted(columns, key=lambda column: -np.nansum(draft.glance(column)))


def _demand_candidates(draft: Draft) -> _Candidates:
    hinted = [c for c in draft.unused(Kind.NUMBERS) if _speaks_of_demand(draft.header(c))]
    hinted.sort(key=lambda column: -np.nansum(draft.glance(column)))
    found = [("demand", column, "its header") for column in hinted]
    if is_demand_wanted(draft) and not found:
        found = [("demand", column, "it holds numbers") for column in _unknown_figures(draft)]
    return found


def _no_sizes(draft: Draft) -> Exception:
    found = _hinted(draft, {"max": "about_max"}) + _demand_candidates(draft)
    is_hinted = any(evidence == "its header" for _, _, evidence in found)
    stock = _stock_columns(draft) + draft.having("stock")
    if not is_hinted and not draft.given.kind:
        refuse_undated_sales(draft)
        if stock and not found:
            return refusals.no_stock(SNAPSHOT, f"it has only {draft.title(stock[0])}")
        if describes_items(draft) > (1 if _unknown_figures(draft) else 0) and not stock:
            return refusals.an_item_master(draft.settings)
    if not stock and not _recurring_dates(draft):
        found += [("max", column, "it holds numbers") for column in _unknown_figures(draft)]
    question = (
        "which column gives each item's max, its order quantity or its demand? "
        f"{draft.table.inventory()}."
    )
    advice = refusals.how_to_name(["demand" if is_demand_wanted(draft) else "max"], draft.settings)
    if stock:
        advice = (
            f"{draft.title(stock[0])} alone is a snapshot, which cannot tell how high stock goes."
        )
    if is_demand_wanted(draft):
        found.sort(key=lambda candidate: candidate[0] != "demand")
    return MissingColumn(Doubt(question, _answers(draft, found), advice))


def _hinted(draft: Draft, groups: dict[str, str]) -> _Candidates:
    """Unused columns of numbers whose header speaks of one of these roles."""
    found: dict[int, str] = {}
    for role, group in groups.items():
        for column in draft.unused(Kind.NUMBERS):
            header = draft.header(column)
            # "Max weight" and "Min order" are no stock levels.
            is_other = mentions(header, "measure") or mentions(header, "about_trade")
            if mentions(header, group) and not is_money(header) and not is_other:
                found.setdefault(column, role)
    return [(role, column, "its header") for column, role in found.items()]


def _beside_the_max(draft: Draft) -> _Candidates:
    """A min under an unknown header: next to the max, and never above it."""
    top = draft.columns.get("max")
    if top is None or len(draft.table) < 3:
        return []
    return [
        ("min", column, "it is never above the max")
        for column in draft.unused(Kind.NUMBERS)
        if abs(column - top) == 1
        and says_nothing(draft.header(column))
        and not may_be_case_size(draft.header(column))
        and np.nansum(values := draft.glance(column)) > 0
        and not (values > draft.glance(top)).any()
    ]


def _answers(draft: Draft, found: _Candidates) -> list[Answer]:
    return [
        Answer(
            f"{draft.title(column)} is {_MEANINGS[role]}", evidence, [draft.option(role, column)]
        )
        for role, column, evidence in found
    ]


def _ask_about(draft: Draft, found: _Candidates) -> None:
    if found:
        role, column, _ = found[0]
        neither = Answer("It does not matter", "", [draft.option(UNUSED, c) for _, c, _ in found])
        question = f"is {draft.title(column)} {_MEANINGS[role]}?"
        raise Unclear(
            Doubt(question, [*_answers(draft, found[:3]), neither], only_if_it_matters=True)
        )


def _take_as_template(draft: Draft) -> None:
    """A template's Min and Max are formulas in pallets, and its column of sizes is always there."""
    for column in draft.having("min", "max"):
        measure = draft.measure(column)
        if draft.header(column) in ("Min", "Max") and not measure.count:
            measure = Measure(count=PALLETS)
        draft.set_measure(column, replace(measure, is_formula=True))
    if all(draft.table.blank(column).all() for column in draft.having("units_per_pallet")):
        draft.drop("units_per_pallet", "it is empty")


def _find_todays_stock(draft: Draft) -> None:
    """Today's stock is no part of the answer, but it is a check on the maxes."""
    stock = [c for c in draft.unused(Kind.NUMBERS) if role_of(draft.header(c))[0] == "stock"]
    if stock and draft.kind == ITEM_LIST and not draft.has("stock"):
        draft.take("stock", stock[0], "its header; it is only held against the maxes")
    for column in draft.having("max") if draft.is_said("max") else ():
        if role_of(draft.header(column))[0] in ("stock", "quantity"):
            draft.warnings.append(
                f"The capacity may be far too low: {draft.title(column)} is a single snapshot of the "
                f"stock, which cannot tell how high it goes. {refusals.SNAPSHOT_ADVICE}."
            )
