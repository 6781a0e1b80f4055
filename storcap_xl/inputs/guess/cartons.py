"""The columns for Ti and Hi, for a carton's measures and for a pallet's height.

Alone, Hi may be a max and Height that of anything. So these are known by the set that they make,
and no question is asked of them here: few files that have them need them.
"""

from dataclasses import replace

import numpy as np

from storcap_xl.inputs.build.carton_figures import parts_of
from storcap_xl.inputs.guess.carton_headers import (
    CARTON,
    ITEM,
    PACK,
    PALLET,
    Measured,
    layer_role,
    loosely_measured,
    measured,
)
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.measure import scale_named
from storcap_xl.inputs.roles import CASE_SIDES, CASES, JOINED_ROLES, METRES_IN, SCALES, UNIT_COLUMNS
from storcap_xl.inputs.table import Kind

_BY_HEADER = "its header"
# The usual height of a loaded pallet, in each unit in which no other could give such figures.
_USUAL_HEIGHTS = {"m": (0.3, 3), "cm": (100, 280), "mm": (300, 3000)}
_PALLET_SIDES = (0.7, 0.95)  # metres: what is at least this wide and this long is a pallet


def take_load_columns(draft: Draft) -> None:
    free = [
        column
        for column in range(len(draft.table.headers))
        if column not in draft.unlisted
        and not is_word(draft.header(column), "remark", "about_trade")
        and (column not in draft.meanings or _is_case_size(draft, column))
    ]
    measures = {
        column: found
        for column in free
        if (found := measured(draft.header(column)) or loosely_measured(draft.header(column)))
    }
    _take_carton(draft, measures)
    _take_layers(draft, [column for column in free if column not in draft.meanings])
    for column, found in measures.items():
        is_height = (found.measure, found.of) == ("height", PALLET)
        if is_height and not draft.has("pallet_height") and _holds_numbers(draft, column):
            draft.take("pallet_height", column, _BY_HEADER)
    _take_unit_columns(draft)
    _find_the_heights_unit(draft)


def describes_cartons(headers: list[str]) -> bool:
    """Whether headers have Ti and Hi, or the sides of what they call a carton."""
    layers = set(map(layer_role, headers))
    sides = {found.measure for found in map(measured, headers) if found and found.of == CARTON}
    return "ti_hi" in layers or layers >= {"ti", "hi"} or sides >= {"width", "height"}


def _is_case_size(draft: Draft, column: int) -> bool:
    """Over figures such as 40x30x25, Case size is not the units in a case, nor Carton size a lot."""
    role = draft.meanings[column].role
    return (
        role in ("units_per_case", "lot")
        and not draft.is_said(role)
        and _is_joined(draft, column, "case_size")
    )


def _holds_numbers(draft: Draft, column: int) -> bool:
    """Whether a column has nothing but figures, as far as it has anything. Each may have its unit."""
    cells = draft.table.sample(column)
    have_units = 2 * sum(bool(parts_of(cell, 1)[1]) for cell in cells) > len(cells)
    return have_units or draft.table.kind(column) in (Kind.NUMBERS, Kind.BLANK)


def _is_joined(draft: Draft, column: int, role: str) -> bool:
    count, cells = len(JOINED_ROLES[role]), draft.table.sample(column)
    return 2 * sum(parts_of(cell, count)[0][0] not in ("?", None) for cell in cells) > len(cells)


def _take_carton(draft: Draft, measures: dict[int, Measured]) -> None:
    """A carton's own measures come before those of nothing named, and those before the item's."""
    is_single = not draft.has("units_per_case") and CASES not in draft.counts()
    usual = (CARTON, PACK, "", ITEM, PALLET)
    in_other_words = dict.fromkeys(found.of for found in measures.values() if found.of not in usual)
    for subject in (CARTON, *in_other_words, PACK, "", *([ITEM] if is_single else [])):
        own = {column: found for column, found in measures.items() if found.of == subject}
        sides = _sides_among(draft, own)
        if sides is None or (subject != CARTON and _are_pallets(draft, sides, own)):
            continue
        for role, column in sides.items():
            basis = Basis.KNOWN if subject == CARTON else Basis.GUESSED
            draft.take(role, column, _BY_HEADER, basis)
        weights = [
            column
            for of in (subject, "")
            for column, found in measures.items()
            if (found.measure, found.of) == ("weight", of)
            and _holds_numbers(draft, column)
            and column not in sides.values()
        ]
        if weights and not draft.has("case_weight"):
            # Where a case holds several, a plain Weight may be that of one of them.
            is_sure = measures[weights[0]].of or not draft.has("units_per_case")
            draft.take(
                "case_weight", weights[0], _BY_HEADER, Basis.KNOWN if is_sure else Basis.GUESSED
            )
        return


def _sides_among(draft: Draft, measures: dict[int, Measured]) -> dict[str, int] | None:
    """The columns that make a carton's size whole, by role; None if these columns cannot."""
    if draft.has("case_size") or all(map(draft.has, CASE_SIDES)):
        return {}
    columns: dict[str, int] = {}
    for column, found in measures.items():
        if found.measure == "size" and _is_joined(draft, column, "case_size"):
            return {"case_size": column}
        if _holds_numbers(draft, column):
            columns.setdefault(found.measure, column)
    sides = {}
    for role in CASE_SIDES:
        side = role.removeprefix("case_")
        if not draft.has(role):
            if side not in columns and "depth" not in columns:  # a depth is whichever is missing
                return None
            sides[role] = columns.pop(side if side in columns else "depth")
    return sides


def _are_pallets(draft: Draft, sides: dict[str, int], measures: dict[int, Measured]) -> bool:
    """Whether sizes that do not say what they are of are those of whole pallets."""
    columns = [sides[role] for role in CASE_SIDES[:2] if role in sides]
    if len(columns) < 2 or not all(measures[column].unit for column in columns):
        return False
    usual = sorted(_median(draft, c) * METRES_IN[measures[c].unit] for c in columns)
    return all(least <= side < 3 for least, side in zip(_PALLET_SIDES, usual, strict=True))


def _median(draft: Draft, column: int) -> float:
    figures = draft.glance(column)
    return float(np.median(figures[figures > 0])) if (figures > 0).any() else 0


def _take_layers(draft: Draft, free: list[int]) -> None:
    columns: dict[str, int] = {}
    for column in free:
        role = layer_role(draft.header(column))
        fits = _is_joined(draft, column, role) if role == "ti_hi" else _holds_numbers(draft, column)
        if role and fits and not draft.has(role):
            columns.setdefault(role, column)
    is_whole = "ti_hi" in columns or {*columns, *draft.columns} >= {"ti", "hi"}
    for role, column in columns.items():
        # Beside a Low, a High with no Ti is a stock level.
        may_be_a_level = role == "hi" and not mentions(draft.header(column), "layers")
        if is_whole or (draft.has("case_size", *CASE_SIDES) and not may_be_a_level):
            draft.take(role, column, _BY_HEADER)


def _take_unit_columns(draft: Draft) -> None:
    """Such as Dim UOM, beside measures whose headers have no unit."""
    unitless = [
        draft.meanings[c].role for c in draft.having(*UNIT_COLUMNS) if not draft.measure(c).scale
    ]
    for role in unitless:
        for column in [] if draft.has(UNIT_COLUMNS[role]) else draft.unused(Kind.WORDS):
            header, values = draft.header(column), draft.table.few_values(column)
            is_named_so = mentions(header, "about_unit") and not role_of(header)[0]
            are_units = values and all(scale_named(value) in SCALES[role] for value in values)
            if is_named_so and are_units:
                draft.take(UNIT_COLUMNS[role], column, "its header and its values")
                break


def _find_the_heights_unit(draft: Draft) -> None:
    for column in draft.having("pallet_height"):
        row, usual = draft.meanings[column], _median(draft, column)
        units = [unit for unit, (low, high) in _USUAL_HEIGHTS.items() if low <= usual <= high]
        if units and not row.measure.scale:
            draft.meanings[column] = replace(row, why="its header; its figures show the unit")
            draft.set_measure(column, replace(row.measure, scale=units[0]))
