"""Every period from the first movement to the last, and the stock that changes leave in each."""

import numpy as np

from storcap_xl import limits
from storcap_xl.inputs.build.built import Built, Changes
from storcap_xl.inputs.build.ledger import Ledger
from storcap_xl.inputs.build.lots import LotCount, runs_of_changes
from storcap_xl.inputs.periods import Periods
from storcap_xl.solver.arrays import Floats, Ints


def full_calendar(dates: Periods) -> tuple[Periods, Ints]:
    """All periods that these dates span, quiet ones too, and each date's place among them."""
    first, last = np.floor([dates.keys.min(), dates.keys.max()])
    count = int((last - first) // dates.tick) + 1
    limits.check_count(
        count,
        limits.PERIODS,
        f"periods from {dates.label(first)} to {dates.label(last)}",
        "Check those two dates",
    )
    places = (dates.keys - first).astype(np.int64)
    if dates.tick > 1:
        places //= dates.tick
    return dates.at(first + dates.tick * np.arange(count)), places


def accumulate(
    ledger: Ledger,
    periods: Periods,
    changes: Changes,
    start: Floats | None,
    description: str,
    start_by_lot: LotCount | None = None,
) -> Built:
    """`start` is each item's opening stock. `description` is followed by when stock is taken."""
    if start is None:
        start = np.zeros(len(ledger.register.names))
    ledger.facts.changes = changes
    stock = ledger.summed(len(periods), changes.periods, changes.items, changes.pallets)
    stock[0] += start
    np.cumsum(stock, axis=0, out=stock)
    description = f"{description}, and is the level at the end of each {periods.noun}."
    runs = None
    if changes.lots is not None:
        runs = runs_of_changes(changes, len(periods), start, start_by_lot)
    return ledger.finish(stock, periods, description, start, runs)
