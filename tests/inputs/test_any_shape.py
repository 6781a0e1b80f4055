"""One simulated warehouse, exported in every shape, gives its own stock back or a question that does."""

import datetime as dt

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from storcap_xl import InputError
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.questions import Question
from tests.inputs.grids import read_grid

DAYS = 30


def day(number):
    return dt.date(2026, 1, 1) + dt.timedelta(int(number))


def simulate(seed):
    """Lots, and the bookings that they make. Each item has one on the first day and on the last."""
    rng = np.random.default_rng(seed)
    lots = []
    for item in ("a", "b", "c")[: rng.integers(1, 4)]:
        for start in (0, *rng.integers(0, DAYS - 1, 6)):
            end = DAYS - 1 if start == 0 else rng.integers(start + 1, DAYS)
            lots.append((item, int(rng.integers(1, 30)), int(start), int(end)))
    bookings = [(start, item, size) for item, size, start, _ in lots]
    bookings += [(end, item, -size) for item, size, _, end in lots]
    return lots, sorted(bookings, key=lambda booking: booking[0])


def with_balances(bookings):
    held = {}
    for when, item, change in bookings:
        held[item] = held.get(item, 0) + change
        yield day(when), item, change, held[item]


EXPORTS = {
    "stays": lambda lots, _: [["Item", "Pallets", "Date in", "Date out"], *([i, n, day(s), day(e)] for i, n, s, e in lots)],
    "signed": lambda _, moves: [["Date", "Item", "Qty"], *([day(d), i, n] for d, i, n in moves)],
    "codes": lambda _, moves: [["Date", "Item", "Kod", "Qty"], *([day(d), i, "PZ" if n > 0 else "WZ", abs(n)] for d, i, n in moves)],
    "places": lambda _, moves: [["Date", "Item", "From", "To", "Qty"], *([day(d), i, *(("X", "Hall") if n > 0 else ("Hall", "Y")), abs(n)] for d, i, n in moves)],
    "ledger": lambda _, moves: [["Date", "Item", "Qty", "Stock"], *with_balances(moves)],
    "ledger, newest first": lambda _, moves: [["Date", "Item", "Qty", "Stock"], *list(with_balances(moves))[::-1]],
    "balances alone": lambda _, moves: [["Date", "Item", "Stock"], *([d, i, held] for d, i, _, held in with_balances(moves))],
}  # fmt: skip


def readings(grid, questions=2, **options):
    """The totals that are read at once, or that the answers lead to."""
    try:
        yield read_grid(grid, "history", **options).history.totals.tolist()
    except Question as question:
        for answer in question.answers if questions else ():
            repeated = {
                key: (*options[key], *answer[key]) for key in options.keys() & answer.keys()
            }
            yield from readings(grid, questions - 1, **options | answer | repeated)
    except InputError:
        return


@pytest.mark.parametrize("export", EXPORTS)
@given(seed=st.integers(0, 10**6))
def test_every_export_gives_the_simulated_stock(export, seed):
    lots, bookings = simulate(seed)
    true = [sum(size for _, size, start, end in lots if start <= d < end) for d in range(DAYS)]
    grid = Grid.of(EXPORTS[export](lots, bookings))
    # The balance of a single item is no different from counts on a few dates.
    assume(export != "balances alone" or len({item for item, *_ in lots}) > 1)
    found = list(readings(grid, repeats="each"))
    assert true in found
    assert len(found) == 1 or export in ("codes", "places", "balances alone")
