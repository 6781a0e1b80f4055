"""Each movement type moves what the mapping says that it does."""

import itertools
from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.directions import goes_both_ways, move_columns
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import all_quoted, quoted, text_of
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.mapping.columns import value_rows
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import COUNT, DATA, MOVEMENTS

_FEWEST_TWINS, _MOST = 3, 0.8  # items; some goods have not yet had their second step


def type_sums(sheet: Sheet) -> dict[str, float]:
    """The quantities of each type, as they are written."""
    cells, index = sheet.table.distinct(sheet.columns["direction"])
    sums = np.bincount(index, np.nan_to_num(sheet.glance(move_columns(sheet)[0])), len(cells))
    return dict(zip(map(text_of, cells), sums.tolist(), strict=True))


def has_signs(sheet: Sheet, outward: list[str]) -> bool:
    """Whether the quantities show their own way. `outward` are the types that are known to go out."""
    if outward:
        return sum(type_sums(sheet)[name] for name in outward) < 0
    return goes_both_ways(np.nan_to_num(sheet.glance(move_columns(sheet)[0])))


def check(built: Built) -> Iterator[Finding]:
    for sheet in built.sources.data if built.kind == MOVEMENTS else ():
        if "direction" in sheet.columns:
            yield from _empty_types(sheet)
            if sheet.having("quantity") and sheet.table.use == DATA:
                yield from _odd_signs(sheet)
                yield from _twin_types(built, sheet)


def _empty_types(sheet: Sheet) -> Iterator[Finding]:
    names, meanings, index = sheet.values_meaning("type", [sheet.columns["direction"]])
    has_figure = np.any([np.nan_to_num(sheet.glance(c)) for c in move_columns(sheet)], axis=0)
    is_empty = 2 * np.bincount(index[:, 0], has_figure) < np.bincount(index[:, 0])
    types = zip(names, meanings, is_empty, strict=True)
    if empty := [
        name for name, means, none in types if name and none and means not in ("ignore", COUNT)
    ]:
        doubt = Doubt(
            f"most rows of the type {all_quoted(empty)} have no quantity. What do they do?",
            [Answer("They move nothing", [("ignore", name) for name in empty])],
            "If they are recounts that set the stock, export the balance beside the movements. If the "
            "others do move stock, delete the rows that have no quantity.",
        )
        yield Finding(doubt)


def _odd_signs(sheet: Sheet) -> Iterator[Finding]:
    """A type whose sign is not that of the others of its way may be their reversal."""
    sums = type_sums(sheet)
    rows = dict(
        zip(sums, value_rows(sheet.mapping.about("type", sheet.table), [*sums]), strict=True)
    )
    outward = sum(sums[name] for name, row in rows.items() if row and row.means == "out")
    for name, row in rows.items():
        if row is None or row.means not in ("in", "out"):
            continue
        if sums[name] * (outward if row.means == "out" else 1) >= 0:
            continue
        back = "out" if row.means == "in" else "in"
        fact = f"{quoted(name)} has the other sign than stock that goes {row.means}"
        if row.basis is not Basis.KNOWN:
            yield Finding(premise=f"{fact}, and goes {row.means} all the same.")
            continue
        answers = [
            Answer(f"It is a reversal, and goes {back}", [map_option("type", name, back)]),
            Answer(f"It goes {row.means} all the same", [map_option("type", name, row.means)]),
        ]
        yield Finding(Doubt(f"{fact}. Which way does it go?", answers, settled_by=By.WEIGHT))


def _twin_types(built: Built, sheet: Sheet) -> Iterator[Finding]:
    """Two steps of the same goods, such as a receipt and its put-away, move each item alike."""
    rows = [row for row in sheet.mapping.about("type", sheet.table) if row.means != "ignore"]
    unsaid = {row.name: row for row in rows if row.basis is Basis.KNOWN}
    moves = built.tidy[built.tidy["type"].isin(unsaid)]
    sums = moves.groupby(["item", "type"], observed=True)["pallets"].sum().unstack(fill_value=0)
    for first, second in itertools.combinations(moves["type"].unique(), 2):
        has_some = (sums[first] != 0) | (sums[second] != 0)
        twins = (has_some & np.isclose(sums[first], sums[second])).sum()
        if twins < max(_FEWEST_TWINS, _MOST * has_some.sum()):
            continue
        answers = [
            Answer(f"Yes, and stock moves at {quoted(first)}", [("ignore", second)]),
            Answer(f"Yes, and stock moves at {quoted(second)}", [("ignore", first)]),
            Answer("No, both count", [map_option("type", second, unsaid[second].means)]),
        ]
        question = (
            f"{quoted(first)} and {quoted(second)} move the same quantity of {twins:,} items, the "
            "same way. Are they two steps of the same goods?"
        )
        yield Finding(Doubt(question, answers, settled_by=By.WEIGHT))
