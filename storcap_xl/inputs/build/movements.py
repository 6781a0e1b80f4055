"""A row for each movement in or out."""

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import counts, directions
from storcap_xl.inputs.build.built import Built, Sources
from storcap_xl.inputs.build.chain import is_newest_first
from storcap_xl.inputs.build.dating import full_calendar, row_dates
from storcap_xl.inputs.build.history import build_history
from storcap_xl.inputs.build.ledger import Ledger, as_opening, joined
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.doubts import within
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import MOVE_ROLES, OTHER_MOVE_ROLES


def build(sources: Sources) -> Built:
    ledger = Ledger(sources)
    for sheet in sources.data:
        with within(sheet.table.place):
            sheet.required("date", "month", "year")
            sheet.required(*MOVE_ROLES)
            if any("item" in other.columns for other in sources.data):
                sheet.required("item")
    dates = row_dates(*sources.data)
    moves = joined([_enter(ledger, *pair) for pair in zip(sources.data, dates, strict=True)])
    counted = counts.close_with_counts(ledger, bool(moves["in_pallets"].all()))
    opening, closing = counted.get("opening"), counted.get("closing")
    moves = ledger.with_pallets(moves)
    periods, moves["period"] = full_calendar(dates[0].at(moves["date"].to_numpy()))
    ledger.facts.moves = moves
    if opening is not None and (earlier := counts.before(ledger, "opening", periods, moves)).any():
        opening = _opening_before(moves[earlier], opening)
    recounted = moves["item"][moves["is_count"]]
    is_closed = counts.before(ledger, "closing", periods, moves)
    if len(recounted):
        moves["pallets"] = _with_counts_as_changes(ledger, moves, opening)
    if opening is None and closing is not None:
        opening = _opening_before(moves[is_closed], closing)
        opening = opening[~opening["item"].isin(recounted)]  # a count hides what came before it
    tidy = moves if opening is None else joined([moves, as_opening(opening)])
    if closing is not None:
        expected = ledger.by_item(tidy) - ledger.by_item(moves[~is_closed])
        counts.compare(ledger, "closing", ledger.by_item(closing), expected)
    return build_history(ledger, tidy, periods, "Stock was built from movements")


def _enter(ledger: Ledger, sheet: Sheet, dates: Periods) -> pd.DataFrame:
    with within(sheet.table.place):
        columns = directions.move_columns(sheet)
        others = sheet.having(*OTHER_MOVE_ROLES)
        figures, rows = ledger.read(sheet, columns + others, signed=True)
        is_blank = np.isnan(figures)
        if len(columns) == 1 and not others:
            sheet.fault_cells(is_blank[:, 0], columns[0])
        figures[is_blank] = 0
        moved = directions.moved(sheet, figures[:, : len(columns)], figures[:, len(columns) :])
        return ledger.enter(sheet, rows.assign(date=dates.keys, **moved))


def _opening_before(moves: pd.DataFrame, closing: pd.DataFrame) -> pd.DataFrame:
    """A count less what moved before it. It is by lot only if both are."""
    keys = ["item", "lot"] if "lot" in moves and "lot" in closing else ["item"]
    net = moves.groupby(keys)["pallets"].sum()
    return closing.groupby(keys)["pallets"].sum().sub(net, fill_value=0).reset_index()


def _with_counts_as_changes(
    ledger: Ledger, moves: pd.DataFrame, opening: pd.DataFrame | None
) -> pd.Series:
    """Each row's pallets, where a count brings in the difference from the level that it finds."""
    sheet = ledger.sources.main
    places = sheet.having("site", "lot")
    if len(ledger.sources.data) > 1 or (places and opening is not None):
        raise InputError(
            "a type that is a count needs all movements on one sheet and, where they have sites "
            "or lots, no opening stock. Export the balance beside the movements instead"
        )
    codes = [sheet.table.codes(column)[moves["row"]] for column in places]
    rows = moves.assign(series=combined(moves["item"].to_numpy(), *codes))
    rows = rows[::-1] if is_newest_first(rows["date"].to_numpy()) else rows
    rows = rows.sort_values("date", kind="stable")
    before = rows.groupby("series")[["is_count", "date"]].shift()
    # A count on several rows in a run, such as one for each shelf, is one count.
    sets = rows["is_count"] & ~(before["is_count"].eq(True) & before["date"].eq(rows["date"]))
    level = rows["pallets"].mask(sets, 0).groupby(rows["series"]).cumsum()
    if opening is not None:
        level += ledger.by_item(opening)[rows["item"]]
    correction = (rows["pallets"] - level)[sets]
    earlier = correction.groupby(rows["series"][sets]).shift(fill_value=0)
    return moves["pallets"].mask(sets, correction - earlier)
