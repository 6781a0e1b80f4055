"""Where two exports meet, the stock, its items and their signs go on as they do within one."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.entries import Entries, span
from storcap_xl.inputs.build.joining import is_of_several
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding, is_slight, whether_real
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.roles import MOVE_ROLES, MOVEMENTS, OTHER_MOVE_ROLES, REAL
from storcap_xl.results.wording import counted, pallets
from storcap_xl.solver.arrays import Floats, Ints

_TIMES = 3  # the largest step elsewhere, beyond which one at a seam is odd
_FEWEST_STEPS = 5  # that show what is usual
_STRETCH = 14  # periods: movements are too uneven to be compared day by day
_BEYOND_CHANCE = 3.5  # standard errors
_ADVICE = "If they are not, export again with the same filter, item codes, unit and signs."


def check(built: Built) -> Iterator[Finding]:
    data = built.data
    if not isinstance(data, StockHistory):
        return
    for sheet in map(Sheet.as_seen, built.sources.data):
        if not is_of_several(sheet):
            continue
        entries = Entries.of(sheet)
        seams = _seams(entries, data.periods.keys)
        steps = _Steps(built, data, list(seams))
        for period, where in seams.items():
            key = data.periods.keys[period]
            date = entries.label(key, key)
            if sheet.mapping.said_of(date, REAL):
                continue
            signs = _turned_signs(entries, key)
            if fact := signs or steps.oddity(period):
                claim = "Those goods went the other way" if signs else "The stock really changed so"
                question = f"where {where}, on {date}, {fact}. Are the exports alike?"
                yield whether_real(date, question, claim, _ADVICE)
                return


def _seams(entries: Entries, keys: Floats) -> dict[int, str]:
    """The periods with which an export starts, or that follow its last, and which that is."""
    starts, ends = {}, {}
    for name, own in entries.by_export():
        first, last = span(own)
        starts[int(np.floor(keys).searchsorted(np.floor(first)))] = f"{name} starts"
        ends[int(keys.searchsorted(last, side="right"))] = f"{name} has ended"
    seams = ends | starts
    return {period: seams[period] for period in sorted(seams) if 0 < period < len(keys)}


def _turned_signs(entries: Entries, key: float) -> str:
    """Whether movements of one type are mostly negative on one side of a date, and not the other."""
    sheet, reach = entries.sheet, 2 * _STRETCH * entries.calendar.tick
    if sheet.mapping.kind != MOVEMENTS:
        return ""
    near = entries.frame[(entries.frame["first"] - key).abs() <= reach]
    rows, is_after = near["row"].to_numpy(), near["first"].to_numpy() >= key
    direction = sheet.columns.get("direction")
    if direction is None and min(key - near["first"].min(), near["first"].max() - key) < reach / 4:
        return ""  # where only its sign gives a row's way, a few days may well have only receipts
    types = 0 if direction is None else sheet.table.codes(direction)[rows]
    for column in sheet.having(*MOVE_ROLES, *OTHER_MOVE_ROLES):
        figures = np.nan_to_num(sheet.glance(column)[rows])
        signs = pd.DataFrame({"row": rows, "type": types, "after": is_after, "minus": figures < 0})
        for _, own in signs[figures != 0].groupby("type"):
            sides = own.groupby("after")["minus"]
            change, share = sides.mean().diff().iloc[-1], own["minus"].mean()
            error = np.sqrt(share * (1 - share) * (1 / sides.size()).sum())
            if abs(change) > max(0.5, _BEYOND_CHANCE * error):
                what = sheet.title(column)
                if direction is not None:
                    what += f" for {quoted(sheet.table.text(own['row'].iloc[0], direction))}"
                turn = "positive to negative" if change > 0 else "negative to positive"
                return f"the figures under {what} turn from {turn}"
    return ""


@frozen
class _Changes:
    """For each period, from the stretch before it to the stretch that starts with it."""

    before: Floats  # the pallets
    after: Floats
    gone: Floats  # those of the items that then have no row
    come: Floats  # and of the items that had none


class _Steps:
    """How the pallets change: those in stock where a history has levels, and else those that move."""

    def __init__(self, built: Built, data: StockHistory, seams: list[int]) -> None:
        self._built, self._data, self._seams = built, data, np.array(seams)
        self._are_moves = "type" in built.tidy
        # The first period of movements may bring in the whole opening stock.
        self._first, self._count = int(self._are_moves), len(data.periods)
        self._changes: dict[int, _Changes] = {}

    def oddity(self, period: int) -> str:
        """What is unlike every other step, if anything is."""
        width = min(period - self._first, self._count - period)
        width = min(width, max(1, min(_STRETCH, self._count // 8)) if self._are_moves else 1)
        if width < 1:
            return ""
        if width not in self._changes:
            self._changes[width] = self._over(width)
        changes = self._changes[width]
        before, after = changes.before[period], changes.after[period]
        others = self._others(period, width)
        if self._are_moves and len(others) < _FEWEST_STEPS:
            return ""
        # With little to go by, only what halves or doubles the pallets is odd.
        least = min(before, after) if len(others) < max(_FEWEST_STEPS, 3 * width) else 0

        def is_odd(size: float, sizes: Floats) -> bool:
            usual = _TIMES * sizes[others].max(initial=0)
            return size > max(usual, least) and not is_slight(self._built, size)

        start, end = period - width, period + width
        if self._are_moves:  # an item may rest for a stretch, but hardly for a whole export
            start = self._seams[self._seams <= start].max(initial=0)
            end = self._seams[self._seams >= end].min(initial=self._count)
        for words, sizes, having, lacking in (
            ("the rows end", changes.gone, (period - width, period), (period, end)),
            ("rows begin", changes.come, (period, period + width), (start, period)),
        ):
            if is_odd(sizes[period], sizes):
                own = self._rows(*having)
                lone = own[~own["item"].isin(self._rows(*lacking)["item"])]
                if is_odd(lone["pallets"].abs().sum(), sizes):
                    return f"{words} for {self._named(lone, own)}"
        if self._are_moves and max(before, after) <= 2 * min(before, after):
            return ""  # busy and quiet spells come and go
        jumps = np.abs(changes.after - changes.before)
        # An export in a smaller unit has larger steps of its own, but not in proportion.
        lower = np.maximum(np.minimum(changes.before, changes.after), 1)
        if any(is_odd(jumps[period], own) for own in (jumps, jumps * lower[period] / lower)):
            what = "moved" if self._are_moves else "were in stock"
            within = f" in {counted(width, self._data.periods.noun)}" if self._are_moves else ""
            return f"{pallets(before)} pallets {what}{within} before, and {pallets(after)} after"
        return ""

    def _others(self, period: int, width: int) -> Ints:
        """The steps within exports; or, if the exports are too short for that, all the others."""
        steps = np.arange(self._first + width, self._count - width + 1)
        inner = steps[np.abs(steps[:, None] - self._seams).min(axis=1) >= width]
        if len(inner) >= _FEWEST_STEPS * width:
            return inner
        return np.union1d(inner, steps[np.abs(steps - period) > width])

    def _over(self, width: int) -> _Changes:
        tidy = self._built.tidy
        items = int(tidy["item"].max()) + 1
        places = (tidy["period"].to_numpy() + 1) * items + tidy["item"].to_numpy()

        def in_stretches(weights: Floats | None) -> Floats:
            each = np.bincount(places, weights, (self._count + 1) * items).reshape(-1, items)
            sums = each.cumsum(axis=0, dtype=np.float64)
            return sums[width:] - sums[:-width]

        sizes, rows = in_stretches(tidy["pallets"].abs().to_numpy()), in_stretches(None)
        before, after = sizes[:-width], sizes[width:]
        figures = (before, after, before * (rows[width:] == 0), after * (rows[:-width] == 0))
        return _Changes(*(np.pad(own.sum(axis=1), width) for own in figures))

    def _rows(self, start: int, end: int) -> pd.DataFrame:
        tidy = self._built.tidy
        return tidy[tidy["period"].between(start, end - 1) & (tidy["row"] >= 0)]

    def _named(self, lone: pd.DataFrame, own: pd.DataFrame) -> str:
        """The items of some rows, among those of more."""
        sheet, lone = self._built.sources.main, lone.drop_duplicates("item")
        count = f"{len(lone):,} of {counted(own['item'].nunique(), 'item')}"
        if len(self._built.sources.data) > 1 or "item" not in sheet.columns:
            return count
        names = [quoted(sheet.table.text(row, sheet.columns["item"])) for row in lone["row"]]
        return f"{count} ({listed(names, 4)})"
