"""A row for each movement in or out."""

import numpy as np

from storcap_xl.inputs.build import counts, directions
from storcap_xl.inputs.build.built import Built, Changes, Sources
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.ledger import Entries, Ledger
from storcap_xl.inputs.build.lots import LotCount
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.timeline import accumulate, full_calendar
from storcap_xl.inputs.doubts import within
from storcap_xl.inputs.grouping import chosen, joined
from storcap_xl.inputs.roles import MOVE_ROLES, OTHER_MOVE_ROLES
from storcap_xl.solver.arrays import Ints


def build(sources: Sources) -> Built:
    ledger = Ledger(sources)
    for sheet in sources.data:
        with within(sheet.table.place):
            sheet.required("date", "month", "year")
            sheet.required(*MOVE_ROLES)
            if any("item" in other.columns for other in sources.data):
                sheet.required("item")
    dates = row_dates(*sources.data)
    entered = [_enter(ledger, sheet) for sheet in sources.data]
    counted = counts.close_with_counts(ledger, all(e.in_pallets.all() for e, _ in entered))

    keys, pallets, types = [], [], []
    type_numbers: dict[str, int] = {}
    for (entries, moved), sheet_dates in zip(entered, dates, strict=True):
        keys.append(chosen(sheet_dates.keys, entries.rows))
        pallets.append(ledger.pallets(entries, chosen(moved.changes, entries.rows)))
        numbers = [type_numbers.setdefault(name, len(type_numbers)) for name in moved.type_names]
        own_types = chosen(moved.types, entries.rows)
        types.append(
            own_types if numbers == [*range(len(numbers))] else np.take(numbers, own_types)
        )
    periods, places = full_calendar(dates[0].at(joined(keys)))
    items = joined([entries.items for entries, _ in entered])
    changes = Changes(
        places,
        items,
        joined(pallets),
        joined(types),
        [*type_numbers],
        _lots([e for e, _ in entered]),
    )

    start, end = counted.get("opening"), counted.get("closing")
    start_by_lot = ledger.counts_by_lot.get("opening")
    if end is not None:
        net = ledger.by_item(changes.items, changes.pallets)
        if start is None:
            start = end - net
            start_by_lot = _before(changes, ledger.counts_by_lot["closing"])
        else:
            counts.compare(ledger, "closing", end, start + net, np.ones(len(end), dtype=bool))
    return accumulate(
        ledger, periods, changes, start, "Stock was built from movements", start_by_lot
    )


def _lots(tables: list[Entries]) -> Ints | None:
    """Each movement's lot, if any table has lots. Those of the others have none."""
    if all(entries.lots is None for entries in tables):
        return None
    return joined([np.zeros_like(e.items) if e.lots is None else e.lots for e in tables])


def _before(changes: Changes, closing: LotCount | None) -> LotCount | None:
    """The opening stock by lot, which is the closing stock less what moved."""
    if closing is None or changes.lots is None:
        return None
    return LotCount(
        items=np.append(closing.items, changes.items),
        lots=np.append(closing.lots, changes.lots),
        pallets=np.append(closing.pallets, -changes.pallets),
    )


def _enter(ledger: Ledger, sheet: Sheet) -> tuple[Entries, directions.Moved]:
    with within(sheet.table.place):
        columns = directions.move_columns(sheet)
        others = sheet.having(*OTHER_MOVE_ROLES)
        figures = ledger.figures(sheet, columns + others, signed=True)
        if len(columns) == 1 and not others:
            sheet.fault_cells(np.isnan(figures.amounts[:, 0]), columns[0])
        amounts = figures.amounts
        amounts[np.isnan(amounts)] = 0
        moved = directions.moved(sheet, amounts[:, : len(columns)])
        if others:
            moved = directions.with_others(sheet, moved, amounts[:, len(columns) :])
        return ledger.enter(sheet, figures), moved
