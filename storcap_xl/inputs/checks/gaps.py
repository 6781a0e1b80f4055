"""Levels are counts of the whole stock on several dates, so that no row means no stock."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built, Counted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.repeated_levels import IF_MOVEMENTS, as_balance
from storcap_xl.inputs.doubts import SAME_STOCK, Answer, Doubt
from storcap_xl.inputs.roles import CROSS_TABLE, LEVELS
from storcap_xl.results.wording import percent
from storcap_xl.solver.arrays import Flags, Floats


def check(built: Built) -> Iterator[Finding]:
    counted, sheet = built.facts.counted, built.sources.main
    if counted is None or built.kind not in (LEVELS, CROSS_TABLE):
        return
    if not counted.periods.any():
        yield Finding("This is a single snapshot, which cannot tell how high the stock goes.")
    if built.kind != LEVELS:
        return
    stock, has_row = _by_period(counted)
    share = has_row.mean()
    if share == 1:
        return
    held_totals, unchanged = _if_levels_held(stock, has_row)
    rise = sum(held_totals) / max(stock.sum(), 1e-9) - 1
    is_sparse = share < 0.5 and rise > 0.05
    lists_only_changes = share < 0.8 and unchanged < 0.02 * has_row.sum() and rise > 0.1
    column = sheet.required("stock", "quantity")
    title = sheet.table.title(column)
    if not built.is_kind_given and (is_sparse or lists_only_changes):
        evidence = "" if unchanged else "no row repeats the level before it"
        is_none = Answer("An item with no row had no stock", "", [sheet.option("stock", column)])
        doubt = Doubt(
            f"an item has a row on only {percent(share)} of the dates. What does {title} mean?",
            [
                as_balance(sheet, column, evidence or "most items are missing on most dates"),
                is_none,
            ],
            IF_MOVEMENTS if "quantity" in sheet.columns else "",
            about=[("file", ""), ("column", sheet.table.label(column))],
        )
        yield Finding(doubt=doubt)
    elif max(held_totals) > (1 + SAME_STOCK) * stock.sum(axis=1).max():
        yield Finding(
            "An item with no row for a date was read as having no stock. If its last level holds "
            f"instead, the peak is {max(held_totals):,.0f} pallets: give {title} the role 'balance'."
        )


def _by_period(counted: Counted) -> tuple[Floats, Flags]:
    """The stock, and whether it has a row: a row for each period and a column for each item."""
    shape = counted.periods.max() + 1, counted.items.max() + 1
    cells = np.ravel_multi_index((counted.periods, counted.items), shape)
    stock = np.bincount(cells, counted.pallets, shape[0] * shape[1]).astype(float, copy=False)
    has_row = np.zeros(len(stock), dtype=bool)
    has_row[cells] = True
    return stock.reshape(shape), has_row.reshape(shape)


def _if_levels_held(stock: Floats, has_row: Flags) -> tuple[list[float], int]:
    """The totals if each level held until the next row, and how many rows repeat the last level."""
    held, totals, unchanged = np.zeros(stock.shape[1]), [], 0
    for levels, is_listed in zip(stock, has_row, strict=True):
        unchanged += int((is_listed & (levels == held) & (held > 0)).sum())
        held = np.where(is_listed, levels, held)
        totals.append(float(held.sum()))
    return totals, unchanged
