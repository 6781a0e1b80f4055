"""No figure stands in for one that nobody has entered, as 99999 does, or a max of 0."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import rows_with, values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.checks.finding import Finding, is_slight
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.doubts import By, Doubt
from storcap_xl.inputs.mapping.columns import counted_or_not
from storcap_xl.inputs.roles import CROSS_TABLE, LEVEL_ROLES, USED
from storcap_xl.inputs.words import name_key
from storcap_xl.results.wording import counted, pallets
from storcap_xl.solver.arrays import Floats

_NINES = [10**digits - 1 for digits in range(4, 13)]
_ROUND = [10**digits for digits in range(5, 13)]
_TIMES_FOR_NINES, _TIMES_FOR_ROUND = 2, 10  # the next figure: a round one is often meant
_LONG_LIST = 20  # in a shorter one, a few bulky items may well hold most of the stock
_MANY_TO_A_PALLET = 10
_CLAIMS = "Yes", "No, those rows are no stock"


def check(built: Built) -> Iterator[Finding]:
    sources = built.sources
    levels = LEVEL_ROLES if isinstance(built.data, ItemList) else ["stock"]
    for sheet in [*sources.data, *filter(None, [sources.master])]:
        if built.kind == CROSS_TABLE and sheet is sources.main:
            continue  # a mapping cannot name its cells
        for column in sheet.having(*levels, "units_per_pallet"):
            if figure := _for_no_limit(sheet.glance(column)):
                yield from _asked(sheet, column, figure, "which is far above any other")
        has_sizes = {"item", "units_per_pallet"} <= sheet.columns.keys()
        if has_sizes and (share := _share_at_one(built, sheet)):
            fact = f"which gives them {share:.0%} of all pallets"
            yield from _asked(sheet, sheet.columns["units_per_pallet"], 1, fact)
    held = built.facts.held_without_a_max
    if "max" in sources.main.columns and not is_slight(built, held):
        fact = f"though they hold {pallets(held)} pallets today"
        yield from _asked(sources.main, sources.main.columns["max"], 0, fact)


def _for_no_limit(figures: Floats) -> float | None:
    """The largest figure, if it is such as 99999 or 100000, and far above the next."""
    largest = float(np.nanmax(figures, initial=0))
    is_round = largest in _ROUND and len(figures) >= _LONG_LIST
    if largest not in _NINES and not is_round:
        return None
    times = _TIMES_FOR_ROUND if is_round else _TIMES_FOR_NINES
    return largest if 0 < times * figures[figures < largest].max(initial=0) <= largest else None


def _share_at_one(built: Built, sheet: Sheet) -> float | None:
    """Of the items with one unit to a pallet, if they are few and yet hold most of the stock."""
    data, sizes = built.data, sheet.glance(sheet.columns["units_per_pallet"])
    if len(data.names) < _LONG_LIST or np.mean(sizes >= _MANY_TO_A_PALLET) <= 0.5:
        return None
    assert isinstance(data, ItemList | StockHistory)
    stock = data.bounds.high if isinstance(data, ItemList) else data.history.peaks
    cells, index = sheet.table.distinct(sheet.columns["item"])
    names = {name_key(text_of(cells[code])) for code in np.unique(index[sizes == 1])}
    share = stock @ [name_key(name) in names for name in data.names] / stock.sum() if names else 0
    return share if share > 0.5 else None


def _asked(sheet: Sheet, column: int, figure: float, fact: str) -> Iterator[Finding]:
    table = sheet.table
    said = values_chosen(table, sheet.mapping, USED).get(column, [])
    rows = (sheet.glance(column) == figure) & ~rows_with(table, column, said)
    if not (rows & ~sheet.said_to_be_items()).any():
        return
    first = int(rows.argmax())
    texts = sorted({table.text(row, column) for row in np.flatnonzero(rows).tolist()})
    answers = counted_or_not(table, column, texts, _CLAIMS)
    # To leave such rows out says nothing of what they would hold with their true figures.
    can_be_weighed = figure > 1 and column != sheet.columns.get("units_per_pallet")
    question = (
        f"{table.title(column)} is {texts[0]} in {counted(int(rows.sum()), 'row')}, from "
        f"{table.line(first)}, {fact}. Is that figure meant?"
    )
    yield Finding(
        Doubt(
            f"{table.place}: {question}" if table.place else question,
            answers if sheet.table.is_data and figure else answers[:1],
            "If it stands for one that is not known, enter the true figures.",
            settled_by=By.WEIGHT if can_be_weighed else By.PLANNER,
        )
    )
