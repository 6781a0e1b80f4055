"""A list of stays has the stock that is still there, and all that came in up to its end."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import StockHistory


def check(built: Built) -> Iterator[Finding]:
    has_left, changes, data = built.facts.departures, built.facts.changes, built.data
    if has_left is None or changes is None or not isinstance(data, StockHistory):
        return
    last_arrival = changes.periods[: len(has_left)].max()
    if changes.periods.max() - last_arrival > max(len(data.periods) / 4, 7):
        yield Finding(
            f"Nothing comes in after {data.periods.label(data.periods.keys[last_arrival])}, but the "
            "history runs on to the last date out. If later arrivals are missing, the capacity is "
            "too low."
        )
    if has_left.all() and len(has_left) > 20:
        yield Finding(
            "Every row has a date out. If stock that is still there is missing, the capacity is too low."
        )
