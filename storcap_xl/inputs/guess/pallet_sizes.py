"""How the quantities become pallets: by which sizes, and whether a column of them is going unread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear, within
from storcap_xl.inputs.guess.carton_headers import measured
from storcap_xl.inputs.guess.case_sizes import ask_about_unread_case_sizes, settle_case_sizes
from storcap_xl.inputs.guess.companions import require_a_description
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, unit_on_a_pallet, weight_in
from storcap_xl.inputs.guess.units import GRAMS_IN
from storcap_xl.inputs.guess.vocabulary import is_word, mentions, unit_spelling
from storcap_xl.inputs.mapping import Basis, MappingRow
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import (
    CARTON_ROLES,
    CASES,
    ITEM_MASTER,
    LEVEL_ROLES,
    LIST_KINDS,
    PALLETS,
    PIECES,
    QUANTITY_ROLES,
    UNITS,
    UNUSED,
    sized_roles,
)
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import tokens


def draft_sizes(drafts: Sequence[Draft], units: list[MappingRow]) -> None:
    """The first of `drafts` is the main table. `units` are the rows for the unit column's values."""
    main = drafts[0]
    by_unit = {row.means for row in units}
    unstated_are_pallets = by_unit == {PALLETS} and main.has("unit")
    are_pallets = main.counts() <= ({PALLETS, ""} if unstated_are_pallets else {PALLETS})
    has_sizes = main.settings.units_per_pallet is not None or _has(drafts, "units_per_pallet")
    if not has_sizes and main.settings.pallet is None and main.counts() == {PALLETS, ""}:
        are_pallets = _takes_after_the_max(main)
    settle_case_sizes(drafts, units, are_pallets)
    for draft in drafts:
        if draft.table.use == ITEM_MASTER:  # its units per case may have been all that it had
            with within(draft.table.place):
                require_a_description(draft)
    has_cartons = _has(drafts, *CARTON_ROLES)
    if not has_sizes and not are_pallets:
        _ask_about_unread_sizes(main)
    if not are_pallets and not _has(drafts, "units_per_case"):
        ask_about_unread_case_sizes(drafts, units)
    _ask_about_other_scales(drafts)
    if has_sizes or has_cartons:
        _ask_about_unstated_levels(main)


def _has(drafts: Sequence[Draft], *roles: str) -> bool:
    rows = [row for draft in drafts for row in (*draft.meanings.values(), *draft.other_rows)]
    return any(row.of == "column" and row.role in roles for row in rows)


def _takes_after_the_max(draft: Draft) -> bool:
    """Beside Max (pallets) and no pallet size, a plain Min is pallets too. Returns whether all is."""
    if draft.has_both("min", "max") and draft.measure(draft.columns["max"]).count == PALLETS:
        column = draft.columns["min"]
        draft.set_measure(column, replace(draft.measure(column), count=PALLETS))
    return draft.counts() == {PALLETS}


def _ask_about_unstated_levels(draft: Draft) -> None:
    """Beside Max (pallets) and a pallet size, a plain Min may be either."""
    levels = [c for c in draft.having(*LEVEL_ROLES) if not draft.measure(c).is_formula]
    in_pallets = [column for column in levels if draft.measure(column).count == PALLETS]
    for column in levels if in_pallets and draft.kind in LIST_KINDS else ():
        if draft.measure(column) == Measure() and np.nansum(draft.glance(column)) > 0:
            role = draft.meanings[column].role
            answers = [
                draft.answer(f"It is in {unit}", role, column, unit=unit)
                for unit in (PALLETS, UNITS)
            ]
            question = (
                f"what is {draft.title(column)} in? {draft.title(in_pallets[0])} is in pallets."
            )
            raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))


def _ask_about_unread_sizes(draft: Draft) -> None:
    """For a column of numbers whose header speaks of pallets, and not of their price or height."""
    quantities = draft.having(*sized_roles(draft.kind))
    for column in draft.unused(Kind.NUMBERS):
        header, title = draft.header(column), draft.title(column)
        is_measure = (found := measured(header)) is not None and found.measure != "size"
        is_no_count = is_money(header) or mentions(header, "measure") or is_measure
        if is_no_count or not (mentions(header, PALLETS) or "pallet" in header.casefold()):
            continue
        answers = [draft.answer("It is the units on a pallet", "units_per_pallet", column)]
        if len(quantities) == 1:
            role = draft.meanings[quantities[0]].role
            instead = [draft.option(role, column, PALLETS), draft.option(UNUSED, quantities[0])]
            answers.append(Answer(f"It is {draft.title(quantities[0])} in pallets", instead))
        answers.append(draft.answer("It does not matter", UNUSED, column))
        raise Unclear(Doubt(f"does {title} say how the quantities become pallets?", answers))


def _ask_about_other_scales(drafts: Sequence[Draft]) -> None:
    """The figures may be thousands, or tonnes where a pallet size is in kilograms."""
    main = drafts[0]
    sizes = [d.header(column) for d in drafts for column in d.having("units_per_pallet")]
    for column in main.having(*QUANTITY_ROLES):
        header, row = main.header(column), main.meanings[column]
        if row.basis is not Basis.KNOWN:
            continue
        answers = [main.answer("It is in the same unit", row.role, column)]
        if (times := _times(header, sizes)) != 1:
            scaled = [main.measured_as(column, times=times)]
            answers.insert(0, Answer(f"Each stands for {times:,.10g}", scaled, "its header"))
        is_weight = weight_in(header) and not main.has("units_per_case")
        if (
            times != 1
            or _has_a_foreign_unit(header, sizes)
            or (is_weight and any(map(_is_of_packs, sizes)))
        ):
            question = f"is {main.title(column)} in another unit than pallets go by?"
            advice = "Otherwise give the pallet size in its unit, or convert the figures."
            raise Unclear(Doubt(question, answers, advice, main.about(column)))


def _times(header: str, sizes: list[str]) -> float:
    times = 1.0
    for group, factor in (("dozen", 12), ("thousands", 1e3), ("millions", 1e6)):
        if mentions(header, group) and not any(mentions(size, group) for size in sizes):
            times = factor
    for weight in filter(None, map(weight_in, sizes)) if weight_in(header) else ():
        times *= GRAMS_IN[weight_in(header)] / GRAMS_IN[weight]
    return times


def _has_a_foreign_unit(header: str, sizes: list[str]) -> bool:
    """Such as layers or hectolitres, which StorCap cannot convert and no pallet size speaks of."""
    own = {unit_spelling(word) for word in tokens(header) if is_word(word, "foreign_units")}
    return bool(own - {unit_spelling(word) for size in sizes for word in tokens(size)})


def _is_of_packs(size: str) -> bool:
    """Kilograms cannot be divided by the bags on a pallet."""
    packs = unit_on_a_pallet(size) in (CASES, PIECES) or mentions(size, "packs")
    return packs and not weight_in(size)
