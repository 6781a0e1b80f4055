"""Whether a table is a cross table, which way round it is, and which columns hold its stock."""

from collections import Counter
from dataclasses import replace

import numpy as np

from storcap_xl.inputs import refusals
from storcap_xl.inputs.build import cross_table
from storcap_xl.inputs.build.period_columns import period_columns
from storcap_xl.inputs.cells import Cell, listed, quoted, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.guess.dating import holds_years, year_column
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, measure_of, role_of, unit_of
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.lacking import figure_columns, item_candidates, which_item
from storcap_xl.inputs.guess.row_choice import ask_which_rows_are_stock, choose_rows, find_sites
from storcap_xl.inputs.guess.total_labels import total_likeness
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.guess.zones import ask_about_a_partial_zone, find_zone
from storcap_xl.inputs.mapping import OTHERS, Basis, MappingRow
from storcap_xl.inputs.mapping.columns import headed_like, is_pattern
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import Measure, meaning
from storcap_xl.inputs.periods import split_period
from storcap_xl.inputs.roles import (
    CROSS_TABLE,
    DATE_ROLES,
    DESCRIPTIONS,
    HISTORY_ROLES,
    MOVE_ROLES,
    PALLETS,
    SALES,
    SHARED_ROLES,
    UNUSED,
)
from storcap_xl.inputs.table import Kind

_NEITHER, _NUMBERS, _DATES = range(3)  # what a line of cells is, from least to most like periods
_NO_ITEMS = ("date", "demand", "unit_cost", "lead_time", "units_per_pallet", "units_per_case")


def _likeness(cells: list[Cell]) -> int:
    """Whether a line of cells is dates, plain numbers that may be periods or codes, or neither."""
    units = [meaning[0] for meaning in map(meanings, cells[:400]) if meaning]
    dates = sum(unit is not Unit.NUMBER for unit in units)
    if dates >= 2 and dates >= len(units) / 2:
        return _DATES
    return _NUMBERS if len(units) >= 2 else _NEITHER


def _patterns(draft: Draft) -> list[str]:
    """What the headers have that are for several periods: a bare star, or such as `Closing *`."""
    splits = filter(None, map(split_period, draft.table.grid.row(draft.table.header_row)[:400]))
    dated = Counter(pattern for pattern, period in splits if _likeness([period] * 2) == _DATES)
    return [pattern for pattern, count in dated.items() if count > 1]


def _across(draft: Draft) -> int:
    if _patterns(draft) and OTHERS not in _patterns(draft) and not draft.has("date"):
        return _DATES
    return _likeness(draft.table.grid.row(draft.table.header_row))


def _corner(draft: Draft) -> int:
    table = draft.table
    first = int(np.flatnonzero(table.grid.codes[table.rows[:50]].any(axis=0))[0])
    return draft.columns.get("date", first)


def _down(draft: Draft) -> int:
    table, corner = draft.table, _corner(draft)
    item = draft.columns.get("item", corner)
    if item != corner and not is_word(draft.header(item), "counter"):
        return _NEITHER
    return _likeness([table.cell(row, corner) for row in range(min(len(table), 400))])


def has_dates_across(draft: Draft) -> bool:
    return _across(draft) == _DATES


def _has_periods_down(draft: Draft) -> bool:
    across, down = _across(draft), _down(draft)
    has_a_quantity = draft.has("stock", *MOVE_ROLES) and draft.given.kind != CROSS_TABLE
    if down == _NEITHER or (across == _NEITHER and has_a_quantity):
        return False
    only_the_side_has_dates = down == _DATES and across != _DATES
    the_side_is_headed_as_dates = draft.has("date") and not draft.has("item") and down >= across
    return only_the_side_has_dates or the_side_is_headed_as_dates


def is_cross_table(draft: Draft) -> bool:
    if draft.has("date") and draft.has("stock", "balance", "date_out", *MOVE_ROLES):
        return not draft.has("item") and has_dates_across(draft)
    if not _has_periods_down(draft):
        return _across(draft) != _NEITHER
    # A list of movements or of counts under unknown headers has dates down the side too.
    table, items = draft.table, item_columns(draft)
    dates = np.column_stack(
        [table.codes(c) for c in {_corner(draft), *draft.having(*DATE_ROLES, "site")}]
    )
    has_each_date_once = len(np.unique(dates, axis=0)) >= 0.8 * len(table)
    if not items or not has_each_date_once or draft.is_said("item"):
        return False
    words = [column for column in item_candidates(draft) if table.kind(column) is Kind.WORDS]
    names = [column for column in words if not table.blank(column).any()]
    figures = [c for c in figure_columns(draft) if mentions(draft.header(c), "about_quantity")]
    if names or figures:
        raise Unclear(_whether_columns_are_items(draft, names, figures))
    return True


def _whether_columns_are_items(draft: Draft, names: list[int], figures: list[int]) -> Doubt:
    answers = draft.one_of("item", names, "No, {} is the item")
    answers += draft.one_of("stock", figures, "No, {} is the stock")
    answers[3:] = [Answer("Yes", [map_option("file", "", CROSS_TABLE)])]
    question = f"is each column of numbers the stock of one item? {draft.table.inventory()}."
    return Doubt(question, answers, settled_by=By.PROOF)


def item_columns(draft: Draft) -> list[int]:
    """The columns that may each be an item: not the week's number, the site, a price or a comment."""
    table = draft.table
    taken = {_corner(draft), *draft.having(*SHARED_ROLES, *DATE_ROLES)}

    def is_aside(column: int, header: str) -> bool:
        if column in taken or (not header and table.kind(column) is Kind.BLANK):
            return True
        if role_of(header)[0] in _NO_ITEMS:
            return True
        if is_word(header, "counter", "money", "measure", "capacity"):
            return True
        if mentions(header, PALLETS) and (mentions(header, "measure") or is_money(header)):
            return True
        # An item that was never stocked may still have a description, but only one.
        is_text = table.kind(column) in (Kind.WORDS, Kind.DATES)
        cells = table.sample(column)
        has_figures = any(isinstance(cell, float) or text_of(cell).isdigit() for cell in cells)
        return is_text and not has_figures and (~table.blank(column)).sum() > 1

    return [column for column, header in enumerate(table.headers) if not is_aside(column, header)]


def draft_cross_table(draft: Draft) -> None:
    if _has_periods_down(draft):
        _draft_periods_down(draft)
    else:
        _draft_items_down(draft)


def _stock_row(draft: Draft, pattern: str, why: str, measure: Measure) -> MappingRow:
    """The header in the corner may say what the figures count, as in Date (stock in pallets)."""
    for row in draft.given.about("column"):
        if is_pattern(row.name, draft.table) and row.role == "stock":
            return row
    count = measure.count or unit_of(draft.header(_corner(draft)).partition("(")[2])
    means = meaning("stock", replace(measure, count=count))
    return MappingRow("column", pattern, means, basis=Basis.KNOWN, why=why)


def _keep_only(draft: Draft, *roles: str) -> None:
    draft.drop(*{*HISTORY_ROLES, "held_stock"} - set(roles), why="a cross table has no use for it")


def _stock_pattern(draft: Draft) -> str:
    """Each period may have a group of columns, of which one is its stock."""
    patterns = _patterns(draft)
    is_said = any(row.role == "stock" for row in draft.given.about("column"))
    if not patterns or OTHERS in patterns or is_said:
        return OTHERS
    roles = {pattern: role_of(pattern.replace(OTHERS, "").strip()) for pattern in patterns}
    if stocks := [pattern for pattern in patterns if roles[pattern][0] == "stock"]:
        return min(stocks, key=roles.__getitem__)
    if all(role == "demand" for role, _ in roles.values()):
        raise refusals.a_list(draft.settings, "a forecast of demand, not the stock")
    answers = [headed_like(own, meaning("stock", measure_of("stock", own))) for own in patterns]
    question = "which of each period's columns are its stock?"
    raise Unclear(Doubt(question, answers, settled_by=By.PROOF))


def _draft_items_down(draft: Draft) -> None:
    draft.set_kind(CROSS_TABLE, "its columns are headed by periods")
    _keep_only(draft, "item", "year", "unit", *DESCRIPTIONS)
    table, first, pattern = draft.table, _corner(draft), _stock_pattern(draft)
    if not draft.has("item", "year"):
        is_unheaded = not draft.header(first) and _down(draft) != _across(draft)
        if not is_unheaded and not holds_years(table, first):
            raise which_item(draft, item_candidates(draft), [])
        draft.take("item", first, "it is the first column", Basis.GUESSED)
    stock = _stock_row(draft, pattern, "each is headed by a period", measure_of("stock", pattern))
    others = [own for own in _patterns(draft) if own not in (stock.name, OTHERS)]
    draft.other_rows.append(stock)
    for other in others:
        role = role_of(other.replace(OTHERS, "").strip())[0]
        draft.add("column", other, role if role in ("in", "out") else UNUSED, "its header")
    columns, periods, faults = period_columns(draft.as_sheet(), "stock", [stock])
    faulted = {fault.place for fault in faults.skipped}
    for column in draft.unused():
        header = table.grid.cell(table.header_row, column)
        is_mistyped = table.grid.turned().line(column) in faulted and not total_likeness(header)
        if column in columns or is_mistyped or (split_period(header) or [""])[0] in others:
            draft.unlisted.add(column)
    draft.unlisted |= set(columns)
    if not periods.dated:
        _find_years(draft)
    choose_rows(draft, draft.having("item", "year"), dict.fromkeys(columns, stock))
    ask_which_rows_are_stock(draft)
    is_monthly = periods.at(np.unique(periods.keys)).noun == "month"
    if is_monthly and stock.name == OTHERS and not draft.given.kind:
        draft.set_kind(CROSS_TABLE, "its months may be stock, or demand", basis=Basis.GUESSED)
        draft.premises.append(
            "The month columns were read as the stock on hand, and not as demand."
        )


def _find_years(draft: Draft) -> None:
    """Beside months or weeks with no year, a column of years continues them and does not add to them."""
    year, item = year_column(draft), draft.columns.get("item")
    if year is None and item is not None and not draft.is_said("item"):
        year = item if holds_years(draft.table, item) else None
    if year is not None:
        draft.take("year", year, "it holds years")


def _draft_periods_down(draft: Draft) -> None:
    corner, items = _corner(draft), item_columns(draft)
    are_sales = items and all(mentions(draft.header(c), "about_sales") for c in items)
    if are_sales and not draft.given.kind:
        raise refusals.no_stock(SALES, f"it has only columns such as {draft.title(items[0])}")
    if not draft.has("date"):
        draft.take("date", corner, "it holds periods")
    # A column that the planner calls stock is an item, even if it looks like a total.
    said = ["stock"] if draft.is_said("stock") else []
    _keep_only(draft, *DATE_ROLES, *said)
    draft.unlisted |= set(items)
    find_sites(draft)
    if unread := [quoted(header) for header in map(draft.header, draft.unused()) if header]:
        draft.notes.append(f"Not read as items: the columns {listed(unread)}.")
    sheet = draft.as_sheet()
    asides = set(range(len(draft.table.headers))) - {*items, *sheet.meanings}
    sheet.meanings |= dict.fromkeys(asides, MappingRow("column", OTHERS, UNUSED))
    turned = Draft(cross_table.turned(sheet), draft.given, draft.settings)
    names = draft.table.header_row
    are_years = holds_years(turned.table, names) and not _is_dated(turned)
    why = f"each other column is {'a year' if are_years else 'an item'}"
    stock = _stock_row(draft, OTHERS, why, Measure(is_by_year=are_years))
    # Only a corner that names the unit says that the columns are stock.
    basis = Basis.KNOWN if stock.measure.count else Basis.GUESSED
    draft.set_kind(CROSS_TABLE, "it has a row for each period, and columns of numbers", basis=basis)
    draft.other_rows += [stock, *_description_rows(turned, names)]
    draft.premises += turned.premises


def _is_dated(turned: Draft) -> bool:
    stock = MappingRow("column", OTHERS, "stock")
    return period_columns(turned.as_sheet(), "stock", [stock])[1].dated


def _description_rows(turned: Draft, names: int) -> list[MappingRow]:
    """Under the items' names there may be rows such as Cases per pallet."""
    table = turned.table
    said = [row.name for row in turned.given.about("column") if row.role in DESCRIPTIONS]
    known = [
        text for text in table.headers if not meanings(text) and role_of(text)[0] in DESCRIPTIONS
    ]
    for label in (*said, *known):
        cross_table.check_one_description(table, table.columns_called(label))
    turned.take_said_columns(DESCRIPTIONS)
    turned.take("item", names, "")
    headers = table.grid.row(table.header_row)
    turned.unlisted = {column for column, cell in enumerate(headers) if meanings(cell)}
    take_known_columns(turned, DESCRIPTIONS)
    find_zone(turned)
    ask_about_a_partial_zone(turned, [])
    described = turned.having(*DESCRIPTIONS)
    return [replace(turned.meanings[column], name=table.label(column)) for column in described]
