"""A ledger with a running balance, which holds from one of an item's rows until its next."""

from dataclasses import replace

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import counts, directions
from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.chain import AGREES, Chain, booked
from storcap_xl.inputs.build.conversion import in_base_units
from storcap_xl.inputs.build.dating import full_calendar, row_dates
from storcap_xl.inputs.build.history import build_history
from storcap_xl.inputs.build.ledger import Ledger, as_opening, joined, one_type
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import PALLETS, SCOPES
from storcap_xl.solver.arrays import Ints


def build(sources: Sources) -> Built:
    ledger, sheet = Ledger(sources), sources.main
    column = sheet.required("balance", "stock")
    figures, rows = ledger.read(sheet, [column], signed=True)
    sheet.fault_cells(np.isnan(figures[:, 0]), column)
    [dates] = row_dates(sheet)
    rows = rows.assign(date=dates.keys, balance=figures[:, 0], **_movements(sheet))
    rows = ledger.enter(sheet, rows)
    chain = _chain(sheet, column, rows)
    rows = rows.iloc[chain.order].reset_index(drop=True)
    chain = ledger.facts.chain = _with_ways_of_types(chain, rows["type"])
    moved_in = {sheet.measure(own).count for own in directions.move_columns(sheet)}
    if moved_in == {PALLETS} and chain.agreement >= AGREES:  # so the balance counts pallets too
        rows["in_pallets"] = True
    counted = counts.close_with_counts(ledger, bool(rows["in_pallets"].all()))

    before = np.where(chain.follows, np.roll(chain.after, 1), _before_first_rows(chain))
    is_unsure = ~chain.follows & ~chain.is_directed & ~np.isclose(chain.after, chain.moved)
    rows = rows.assign(
        quantity=chain.after - before,
        start=before * ~chain.follows,
        unsure=np.abs(np.nan_to_num(chain.moved)) * is_unsure,
    )
    rows = ledger.with_pallets(rows)
    ledger.facts.unsure_start = float(ledger.pallets(rows, "unsure").sum())
    periods, rows["period"] = _periods(dates.at(rows["date"].to_numpy()))
    opening = rows.assign(pallets=ledger.pallets(rows, "start"))[~chain.follows]
    if "lot" not in SCOPES[sheet.measure(column).scope or "site and lot"]:
        opening = opening.drop(columns="lot", errors="ignore")
    if counted:
        rows, opening = _with_counts(ledger, chain, periods, rows, opening, counted)
    tidy = joined([rows, as_opening(opening)])
    return build_history(ledger, tidy, periods, "Stock was read from a running balance")


def _movements(sheet: Sheet) -> pd.DataFrame:
    """Each row's `quantity` and `type`, and whether it `is_directed`. The balance can do without."""
    columns = directions.move_columns(sheet)
    if not columns:
        types = one_type(directions.ALL_ROWS, len(sheet))
        return pd.DataFrame({"quantity": np.nan, "type": types, "is_directed": True})
    figures = [in_base_units(sheet, column, sheet.glance(column), sheet) for column in columns]
    table = np.nan_to_num(np.column_stack(figures))
    moved = directions.moved(sheet, table, table[:, :0], needs_types=False)
    moved["quantity"] = moved["quantity"].mask(moved["is_count"])
    return moved.assign(is_directed=~moved["by_sign"] | directions.goes_both_ways(table))


def _chain(sheet: Sheet, column: int, rows: pd.DataFrame) -> Chain:
    measure = sheet.measure(column)
    places = sheet.having(*SCOPES[measure.scope or "site and lot"])
    codes = [sheet.table.codes(place)[rows["row"]] for place in places]
    after, moved, is_directed = (rows[c].to_numpy() for c in ("balance", "quantity", "is_directed"))
    if measure.is_before:
        if np.isnan(moved).any() or not is_directed.all():
            raise InputError(
                f"{sheet.title(column)} is the balance before each row, so the mapping must "
                "also say what each row moved, and which way"
            )
        after = after + moved
    series = combined(rows["item"].to_numpy(), *codes)
    return booked(series, rows["date"].to_numpy(), after, moved, is_directed)


def _with_ways_of_types(chain: Chain, types: pd.Series) -> Chain:
    """A type under which the balance nearly always rises, or falls, gives a first row its way too."""
    steps = pd.Series(np.sign(chain.steps)).where(chain.follows & (chain.steps != 0))
    leaning = steps.groupby(types, observed=True).transform("mean").to_numpy()
    is_shown = ~chain.is_directed & ((1 + np.abs(leaning)) / 2 >= AGREES)
    is_shown &= (types != directions.ALL_ROWS).to_numpy()
    moved = np.where(is_shown, np.abs(chain.moved) * np.sign(leaning), chain.moved)
    return replace(chain, moved=moved, is_directed=chain.is_directed | is_shown)


def _before_first_rows(chain: Chain) -> np.ndarray:
    """The balance that each row would have started from."""
    # With no way known, only a row that brings in all of its balance shows what was there before.
    starts_empty = np.isclose(chain.after, np.abs(chain.moved))
    undirected = np.where(starts_empty, 0, chain.after)
    return np.where(chain.is_directed, np.nan_to_num(chain.after - chain.moved), undirected)


def _with_counts(
    ledger: Ledger,
    chain: Chain,
    periods: Periods,
    rows: pd.DataFrame,
    opening: pd.DataFrame,
    counted: dict[str, pd.DataFrame],
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The changes and the opening stock, with the items that never moved."""
    first_count = next(iter(counted.values()))
    if "opening" in counted and np.isnan(chain.moved).all():
        # Only the count can say what there was before an item's first balance.
        is_first = ~rows["item"].duplicated()
        before = ledger.by_item(first_count)[rows["item"]] * is_first
        rows, opening = rows.assign(pallets=rows["pallets"] - before), first_count
    else:
        still = first_count[~first_count["item"].isin(rows["item"])]
        opening = joined([as_opening(opening), as_opening(still)])
    start = ledger.by_item(opening)
    for which, count in counted.items():
        pallets = ledger.by_item(count)
        expected = start + ledger.by_item(rows[counts.before(ledger, which, periods, rows)])
        counts.compare(ledger, which, pallets, np.where(pallets > 0, expected, 0))
    return rows, opening


def _periods(dates: Periods) -> tuple[Periods, Ints]:
    """The periods, and each date's among them. A summary by week or by month keeps its own."""
    keys, places = np.unique(np.floor(dates.keys), return_inverse=True)
    steps = np.diff(keys)
    if len(steps) > 1 and 7 <= steps.min() <= steps.max() <= steps.min() + 3:
        return dates.at(keys), places
    return full_calendar(dates)
