"""No row repeats another in every cell, as it would if it were pasted or posted twice."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.alike import repeated_rows
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import SAME_STOCK, Answer, By, Doubt
from storcap_xl.inputs.roles import BALANCES, MOVEMENTS
from storcap_xl.results.wording import counted

_ANSWERS = (
    Answer("Rows that are alike count once", [("repeats", "once")]),
    Answer("Each row counts", [("repeats", "each")]),
)


def check(built: Built) -> Iterator[Finding]:
    if built.sources.settings.repeats or built.kind == BALANCES:  # a balance is not added up
        return
    for sheet in built.sources.data:
        table = sheet.as_seen().table
        if "item" not in sheet.columns and built.facts.tidy is None:  # nameless items may be alike
            continue
        firsts = repeated_rows(table, sheet.mapping)
        repeats = firsts.index.to_numpy()
        if not len(repeats):
            continue
        pair = repeats[0], firsts.iloc[0]
        fact = f"{table.line(pair[0])} repeats {table.line(pair[1])} in every cell"
        if table.grid.row(table.rows[pair[0]]) != table.grid.row(table.rows[pair[1]]):
            fact += " but its number"
        if len(repeats) > 1:
            fact += f", and {len(repeats):,} rows in all are such repeats"
        if _move_little(built, sheet, repeats):
            yield Finding(note=f"Counted {counted(len(repeats), 'repeated row')}, as {fact}.")
        else:
            question = f"{fact}. Were they pasted or posted twice?"
            yield Finding(Doubt(question, _ANSWERS, settled_by=By.WEIGHT))


def _move_little(built: Built, sheet: Sheet, repeats: np.ndarray) -> bool:
    """Any long ledger has some alike by chance, and this spares it a second reading."""
    if built.kind != MOVEMENTS or len(built.sources.data) > 1:
        return False
    data, tidy = built.data, built.tidy
    assert isinstance(data, StockHistory)
    is_repeat = np.zeros(len(sheet) + 1, dtype=bool)  # the last stands for the opening stock
    is_repeat[repeats] = True
    rows = tidy[is_repeat[tidy["row"]]]
    totals = data.history.totals
    without = totals - np.bincount(rows["period"], rows["pallets"], len(totals)).cumsum()
    pairs = (without.max(), totals.max()), (without.mean(), totals.mean())
    return all(abs(other - own) <= SAME_STOCK * own for other, own in pairs)
