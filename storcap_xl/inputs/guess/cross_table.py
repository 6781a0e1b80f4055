"""Whether a table is a cross table, which way round it is, and which columns hold its stock."""

from dataclasses import replace

import numpy as np

from storcap_xl.inputs.build import cross_table
from storcap_xl.inputs.build.period_columns import period_columns
from storcap_xl.inputs.cells import Cell, listed, quoted, text_of
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grouping import combined, count_distinct, varies_within
from storcap_xl.inputs.guess import refusals
from storcap_xl.inputs.guess.dating import holds_years, year_column
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, role_of
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.missing import item_candidates, which_item
from storcap_xl.inputs.guess.row_choice import (
    ask_about_blank_runs,
    ask_about_void_rows,
    ask_which_rows_are_stock,
    find_sites,
)
from storcap_xl.inputs.guess.total_labels import total_likeness
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.guess.zones import ask_about_a_partial_zone, find_zone
from storcap_xl.inputs.mapping import OTHERS, Basis, MappingRow
from storcap_xl.inputs.mapping.columns import is_pattern
from storcap_xl.inputs.measure import Measure, meaning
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
from storcap_xl.solver.arrays import Ints

_NEITHER, _NUMBERS, _DATES = range(3)  # what a line of cells is, from least to most like periods
_NO_ITEMS = ("date", "demand", "unit_cost", "lead_time", "units_per_pallet", "units_per_case")


def _likeness(cells: list[Cell]) -> int:
    """Whether a line of cells is dates, plain numbers that may be periods or codes, or neither."""
    units = [meaning[0] for meaning in map(meanings, cells[:400]) if meaning]
    dates = sum(unit is not Unit.NUMBER for unit in units)
    if dates >= 2 and dates >= len(units) / 2:
        return _DATES
    return _NUMBERS if len(units) >= 2 else _NEITHER


def _across(draft: Draft) -> int:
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
    has_figures = draft.has("stock", "balance", "date_out", *MOVE_ROLES)
    if draft.has("date") and has_figures:
        return not draft.has("item") and has_dates_across(draft)
    if not _has_periods_down(draft):
        return _across(draft) != _NEITHER
    # A list of movements or of counts under unknown headers has dates down the side too.
    items = item_columns(draft)
    names = [
        column
        for column in draft.unused(Kind.WORDS)
        if not mentions(draft.header(column), "remark") and not draft.table.blank(column).any()
    ]
    if len(items) <= (4 if names else 0) or _describe_one_item(draft, items):
        return False
    if not _has_each_date_once(draft):
        return _has_each_date_once_a_place(draft, items)
    is_a_folder = isinstance(draft.table.grid, Stack) and draft.table.grid.has_file_dates
    return not is_a_folder or 2 * _count_fixed(draft, items, draft.items()) < len(items)


def _count_fixed(draft: Draft, columns: list[int], groups: Ints) -> int:
    """How many columns never change within a group of rows, as a code or a price does not."""
    return sum(
        not varies_within(groups, draft.table.codes(column)) and bool(draft.glance(column).any())
        for column in columns
    )


def _describe_one_item(draft: Draft, columns: list[int]) -> bool:
    """Whether the headers are those of an item's figures, such as a code and a pallet size."""
    headers = [draft.header(column) for column in columns]
    has_code = any(_is_code(header) for header in headers)
    has_quantity = any(mentions(header, "about_quantity") for header in headers)
    has_size = draft.has("units_per_pallet", "units_per_case")
    return (has_code and has_quantity) or (
        has_size and (has_code or has_quantity or len(columns) == 1)
    )


def _is_code(header: str) -> bool:
    return mentions(header, "identifier") and not any(map(str.isdigit, header))


def _dates(draft: Draft) -> Ints:
    columns = {_corner(draft), *draft.having(*DATE_ROLES)}
    return combined(*map(draft.table.codes, sorted(columns)))


def _has_each_date_once(draft: Draft) -> bool:
    dates = _dates(draft)[~draft.table.blank(_corner(draft))]
    return count_distinct(dates) >= 0.8 * len(dates)


def _has_each_date_once_a_place(draft: Draft, items: list[int]) -> bool:
    """Whether a date has a row for each site. With lots, the columns must also look like stock."""
    table, places = draft.table, draft.having("site", "lot")
    if not places:
        return False
    place = combined(*map(table.codes, places))
    if count_distinct(combined(place, _dates(draft))) < 0.8 * len(table):
        return False
    headers = [draft.header(column) for column in items]
    quantities = sum(mentions(header, "about_quantity") for header in headers)
    if any(_is_code(header) or is_money(header) for header in headers) and quantities:
        return False
    fixed = _count_fixed(draft, items, place)
    return fixed == 0 if draft.has("lot") else 2 * fixed < len(items)


def item_columns(draft: Draft) -> list[int]:
    """The columns that may each be an item: not the week's number, the site, a price or a comment."""
    table = draft.table
    taken = {_corner(draft), *draft.having(*SHARED_ROLES, *DATE_ROLES)}

    def is_aside(column: int, header: str) -> bool:
        if column in taken or (not header and table.kind(column) is Kind.BLANK):
            return True
        if role_of(header)[0] in _NO_ITEMS:
            return True
        if any(is_word(header, group) for group in ("counter", "money", "measure", "capacity")):
            return True
        if mentions(header, PALLETS) and (mentions(header, "measure") or is_money(header)):
            return True
        # An item that was never stocked may still have a description, but only one.
        is_text = table.kind(column) in (Kind.WORDS, Kind.DATES)
        has_figures = any(
            isinstance(cell, float) or text_of(cell).isdigit() for cell in table.sample(column)
        )
        return is_text and not has_figures and (~table.blank(column)).sum() > 1

    return [column for column, header in enumerate(table.headers) if not is_aside(column, header)]


def draft_cross_table(draft: Draft) -> None:
    if _has_periods_down(draft):
        _draft_periods_down(draft)
    else:
        _draft_items_down(draft)


def _stock_row(draft: Draft, why: str, measure: Measure) -> MappingRow:
    said = [row for row in draft.given.about("column") if is_pattern(row.name, draft.table)]
    for row in said:
        if row.role == "stock":
            return row
    return MappingRow("column", OTHERS, meaning("stock", measure), basis=Basis.KNOWN, why=why)


def _keep_only(draft: Draft, *roles: str) -> None:
    for role in {*HISTORY_ROLES, "held_stock"} - set(roles):
        draft.drop(role, "a cross table has no use for it")


def _draft_items_down(draft: Draft) -> None:
    draft.set_kind(CROSS_TABLE, "its columns are headed by periods")
    _keep_only(draft, "item", "year", "unit", *DESCRIPTIONS)
    table, first = draft.table, _corner(draft)
    if not draft.has("item", "year"):
        is_unheaded = not draft.header(first) and _down(draft) != _across(draft)
        if not is_unheaded and not holds_years(table, first):
            raise which_item(draft, item_candidates(draft), [])
        draft.take("item", first, "it is the first column", Basis.GUESSED)
    stock = _stock_row(draft, "each is headed by a period", Measure())
    draft.other_rows.append(stock)
    columns, periods, faults = period_columns(draft.as_sheet(), "stock", [stock])
    totals = [c for c, header in enumerate(table.headers) if total_likeness(header)]
    faulted = {fault.place for fault in faults.skipped}
    mistyped = [
        c for c in draft.unused() if table.grid.turned().line(c) in faulted and c not in totals
    ]
    draft.unlisted |= {*columns, *mistyped}
    if unread := [c for c in draft.unused() if c > columns[0] and c not in totals]:
        named = [
            f"{table.grid.turned().line(column)} ({draft.header(column)})" for column in unread
        ]
        draft.warnings.append(f"Not read as periods: {listed(named)}.")
    if not periods.dated:
        _find_years(draft)
    ask_about_blank_runs(draft, draft.having("item", "year"))
    draft.drop_totals(dict.fromkeys(columns, stock))
    ask_about_void_rows(draft)
    find_sites(draft)
    ask_which_rows_are_stock(draft, draft.having("year"))
    if periods.at(np.unique(periods.keys)).noun == "month" and not draft.given.kind:
        in_workbook = draft.settings.in_workbook
        instead = "paste them in a new items workbook" if in_workbook else "use: storcap size"
        draft.warnings.append(
            f"The month columns were read as the stock on hand. If they are demand, {instead}."
        )


def _find_years(draft: Draft) -> None:
    """Beside months or weeks with no year, a column of years continues them and does not add to them."""
    year, item = year_column(draft), draft.columns.get("item")
    if year is None and item is not None and not draft.is_said("item"):
        year = item if holds_years(draft.table, item) else None
    if year is not None:
        draft.take("year", year, "it holds years")


def _draft_periods_down(draft: Draft) -> None:
    draft.set_kind(
        CROSS_TABLE, "it has a row for each period, and a column of numbers for each item"
    )
    corner, items = _corner(draft), item_columns(draft)
    if (
        items
        and all(mentions(draft.header(c), "about_sales") for c in items)
        and not draft.given.kind
    ):
        raise refusals.no_stock(SALES, f"it has only columns such as {draft.title(items[0])}")
    if not draft.has("date"):
        draft.take("date", corner, "it holds periods")
    # A column that the planner calls stock is an item, even if it looks like a total.
    _keep_only(draft, *DATE_ROLES, *["stock"] * draft.is_said("stock"))
    draft.unlisted |= set(items)
    find_sites(draft)
    if unread := [
        quoted(draft.header(column)) for column in draft.unused() if draft.header(column)
    ]:
        draft.warnings.append(f"Not read as items: the columns {listed(unread)}.")
    sheet = draft.as_sheet()
    asides = set(range(len(draft.table.headers))) - {*items, *sheet.meanings}
    sheet.meanings |= dict.fromkeys(asides, MappingRow("column", OTHERS, UNUSED))
    turned = Draft(cross_table.turned(sheet), draft.given, draft.settings)
    names = draft.table.header_row
    are_years = (
        holds_years(turned.table, names)
        and _likeness(turned.table.grid.row(corner))
        and not _is_dated(turned)
    )
    why = f"each other column is {'a year' if are_years else 'an item'}"
    draft.other_rows.append(_stock_row(draft, why, Measure(is_by_year=bool(are_years))))
    draft.other_rows += _description_rows(turned, names, draft)


def _is_dated(turned: Draft) -> bool:
    stock = MappingRow("column", OTHERS, "stock")
    return period_columns(turned.as_sheet(), "stock", [stock])[1].dated


def _description_rows(turned: Draft, names: int, draft: Draft) -> list[MappingRow]:
    """Under the items' names there may be rows such as Cases per pallet."""
    turned.take_said_columns(DESCRIPTIONS)
    turned.take("item", names, "")
    table = turned.table
    turned.unlisted = {
        c for c, cell in enumerate(table.grid.row(table.header_row)) if meanings(cell)
    }
    take_known_columns(turned, DESCRIPTIONS)
    find_zone(turned)
    ask_about_a_partial_zone(turned, [])
    draft.warnings += turned.warnings
    described = turned.having(*DESCRIPTIONS)
    return [replace(turned.meanings[column], name=table.label(column)) for column in described]
