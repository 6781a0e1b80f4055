"""A ledger with a running balance, which holds from one of an item's rows until its next."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import counts, directions
from storcap_xl.inputs.build.built import Booked, Built, Changes, Sources
from storcap_xl.inputs.build.chain import Chain, booked
from storcap_xl.inputs.build.conversion import in_base_units
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.ledger import Entries, Ledger
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.timeline import accumulate, full_calendar
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.periods import Periods
from storcap_xl.solver.arrays import Flags, Floats, Ints

# The roles of the columns by which an item has several balances, for each scope.
SCOPES = {"site": ("site",), "item": (), "site and lot": ("site", "lot"), "lot": ("lot",)}


def build(sources: Sources) -> Built:
    ledger, sheet = Ledger(sources), sources.main
    column = sheet.required("balance", "stock")
    figures = ledger.figures(sheet, [column], signed=True)
    sheet.fault_cells(np.isnan(figures.amounts[:, 0]), column)
    [dates] = row_dates(sheet)
    moved, is_directed = _movements(sheet)
    entries = ledger.enter(sheet, figures)
    chain = _chain(sheet, column, entries, dates.keys, figures.amounts[:, 0], moved, is_directed)
    counted = counts.close_with_counts(ledger, bool(entries.in_pallets.all()))

    entries, rows = entries.at(chain.order), np.flatnonzero(entries.rows)[chain.order]
    before = np.where(chain.follows, np.roll(chain.after, 1), _before_first_rows(chain))
    steps = ledger.pallets(entries, chain.after - before)
    at_first = ledger.pallets(entries, before * ~chain.follows)
    start = ledger.by_item(entries.items, at_first)
    is_by_lot = "lot" in SCOPES[sheet.measure(column).scope or "site and lot"]
    start_by_lot = entries.by_lot(at_first) if is_by_lot else ledger.counts_by_lot.get("opening")
    is_unsure = ~chain.follows & ~chain.is_directed & ~np.isclose(chain.after, chain.moved)
    unsure = ledger.pallets(entries, np.abs(np.nan_to_num(chain.moved)) * is_unsure).sum()
    ledger.facts.booked = Booked(chain, rows, float(unsure))
    if counted:
        start = _with_counts(ledger, chain, entries.items, start, steps, counted)
    periods, places = _periods(dates.at(dates.keys[rows]))
    changes = Changes(
        places, entries.items, steps, moved.types[rows], moved.type_names, entries.lots
    )
    return accumulate(
        ledger, periods, changes, start, "Stock was read from a running balance", start_by_lot
    )


def _movements(sheet: Sheet) -> tuple[directions.Moved, Flags]:
    """What each row moved, and whether its way is known. The balance can do without either."""
    columns = directions.move_columns(sheet)
    if not columns:
        nothing, no_rows = np.full(len(sheet), np.nan), np.zeros(len(sheet), dtype=bool)
        types = np.zeros(len(sheet), dtype=np.int64)
        return directions.Moved(nothing, no_rows, types, [directions.ALL_ROWS]), ~no_rows
    figures = np.nan_to_num(
        np.column_stack(
            [in_base_units(sheet, column, sheet.glance(column), sheet) for column in columns]
        )
    )
    moved = directions.moved(sheet, figures, needs_types=False)
    return moved, ~moved.by_sign | directions.goes_both_ways(figures)


def _chain(
    sheet: Sheet,
    column: int,
    entries: Entries,
    dates: Floats,
    balances: Floats,
    moved: directions.Moved,
    is_directed: Flags,
) -> Chain:
    measure, rows = sheet.measure(column), entries.rows
    places = sheet.having(*SCOPES[measure.scope or "site and lot"])
    series = combined(entries.items, *(sheet.table.codes(place)[rows] for place in places))
    if measure.is_before:
        if np.isnan(moved.changes).any() or not is_directed[rows].all():
            raise InputError(
                f"{sheet.table.title(column)} is the balance before each row, so the mapping must "
                "also say what each row moved, and which way"
            )
        balances = balances + moved.changes
    return booked(series, dates[rows], balances[rows], moved.changes[rows], is_directed[rows])


def _before_first_rows(chain: Chain) -> Floats:
    """The balance that each row would have started from."""
    # With no way known, only a row that brings in all of its balance shows what was there before.
    starts_empty = np.isclose(chain.after, np.abs(chain.moved))
    undirected = np.where(starts_empty, 0, chain.after)
    return np.where(chain.is_directed, np.nan_to_num(chain.after - chain.moved), undirected)


def _with_counts(
    ledger: Ledger,
    chain: Chain,
    items: Ints,
    start: Floats,
    steps: Floats,
    counted: dict[str, Floats],
) -> Floats:
    """The opening stock, with the items that never moved. `steps` may be changed."""
    has_rows = np.bincount(items, minlength=len(start)) > 0
    if "opening" in counted and np.isnan(chain.moved).all():
        # Only the count can say what there was before an item's first balance.
        _, firsts = np.unique(items, return_index=True)
        steps[firsts] -= counted["opening"][items[firsts]]
        start = counted["opening"]
    expected = {"opening": start, "closing": start + ledger.by_item(items, steps)}
    for which, count in counted.items():
        counts.compare(ledger, which, count, expected[which], has_rows & (count > 0))
    return np.where(has_rows, start, next(iter(counted.values())))


def _periods(dates: Periods) -> tuple[Periods, Ints]:
    """The periods, and each date's among them. A summary by week or by month keeps its own."""
    keys, places = np.unique(np.floor(dates.keys), return_inverse=True)
    steps = np.diff(keys)
    if len(steps) > 1 and 7 <= steps.min() <= steps.max() <= steps.min() + 3:
        return dates.at(keys), places
    return full_calendar(dates)
