"""How the quantities become pallets: by which sizes, and whether a column of them is going unread."""

from collections.abc import Sequence

import numpy as np

from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear, whether_pallets, within
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.carton_headers import CARTON, layer_role, measured
from storcap_xl.inputs.guess.case_sizes import ask_about_unread_case_sizes, settle_case_sizes
from storcap_xl.inputs.guess.companions import require_a_description
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, says_nothing
from storcap_xl.inputs.guess.vocabulary import mentions, unit_spelling
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import (
    CARTON_ROLES,
    CROSS_TABLE,
    ITEM_MASTER,
    LEVEL_ROLES,
    LIST_KINDS,
    PALLETS,
    QUANTITY_ROLES,
    UNITS,
    UNUSED,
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
    for draft in drafts:
        if not has_sizes and not are_pallets and main.counts() == {PALLETS, ""}:
            _drop_cartons(draft)
    settle_case_sizes(drafts, units, are_pallets)
    for draft in drafts:
        if draft.table.use == ITEM_MASTER:  # its units per case may have been all that it had
            with within(draft.table.place):
                require_a_description(draft)
    has_cartons = _has(drafts, *CARTON_ROLES)
    if not has_sizes and not are_pallets:
        _ask_about_unread_sizes(main, has_cartons)
    if not are_pallets and not _has(drafts, "units_per_case"):
        ask_about_unread_case_sizes(drafts, units)
    _ask_about_other_scales(drafts)
    if has_sizes or has_cartons:
        _ask_about_unstated_levels(main)
    elif not are_pallets and PALLETS not in main.counts():
        _ask_about_unknown_sizes(main)
        _ask_about_unread_loads(drafts)


def _has(drafts: Sequence[Draft], *roles: str) -> bool:
    rows = [row for draft in drafts for row in (*draft.meanings.values(), *draft.other_rows)]
    return any(row.of == "column" and row.role in roles for row in rows)


def _drop_cartons(draft: Draft) -> None:
    """Beside Max (pallets), a plain Min is pallets too, unless the planner has spoken of cartons."""
    if not draft.is_said(*CARTON_ROLES) and draft.settings.pallet is None:
        for role in CARTON_ROLES:
            draft.drop(role, "the quantities are pallets")


def _ask_about_unstated_levels(draft: Draft) -> None:
    """Beside Max (pallets) and a pallet size, a plain Min may be either."""
    levels = [c for c in draft.having(*LEVEL_ROLES) if not draft.measure(c).is_formula]
    in_pallets = [column for column in levels if draft.measure(column).count == PALLETS]
    for column in levels if in_pallets and draft.kind in LIST_KINDS else ():
        if draft.measure(column) == Measure() and np.nansum(draft.glance(column)) > 0:
            role = draft.meanings[column].role
            answers = [
                Answer(f"It is in {unit}", "", [draft.option(role, column, unit)])
                for unit in (PALLETS, UNITS)
            ]
            question = (
                f"what is {draft.title(column)} in? {draft.title(in_pallets[0])} is in pallets."
            )
            raise Unclear(Doubt(question, answers, only_if_it_matters=True))


def _ask_about_unread_sizes(draft: Draft, has_cartons: bool) -> None:
    roles = [role for role in QUANTITY_ROLES if role != "stock" or draft.kind not in LIST_KINDS]
    quantities = draft.having(*roles)
    for column in draft.unused(Kind.NUMBERS):
        header, title = draft.header(column), draft.title(column)
        if not mentions(header, PALLETS) and "pallet" not in header.casefold():
            continue
        is_measure = (found := measured(header)) is not None and found.measure != "size"
        is_no_count = is_money(header) or mentions(header, "measure") or is_measure
        if is_no_count and has_cartons:
            continue
        if is_no_count:
            advice = "give the units per pallet, in that column or in another, under that header"
            raise Unclear(whether_pallets(f"the column {title} speaks of pallets", advice))
        answers = _as_pallet_size(draft, column)
        if len(quantities) == 1:
            role = draft.meanings[quantities[0]].role
            instead = [draft.option(role, column), draft.option(UNUSED, quantities[0])]
            answers.append(Answer(f"It is {draft.title(quantities[0])} in pallets", "", instead))
        claim = "It does not matter" if has_cartons else "The quantities are pallets already"
        answers.append(Answer(claim, "", [draft.option(UNUSED, column)]))
        raise Unclear(Doubt(f"does {title} say how the quantities become pallets?", answers))


def _as_pallet_size(draft: Draft, column: int) -> list[Answer]:
    """Where each item is a column, only one size for all of them can stand in another."""
    if draft.kind != CROSS_TABLE or not draft.has("date"):
        options = [draft.option("units_per_pallet", column)]
        return [Answer("It is the units on a pallet", "its header", options)]
    sizes = draft.glance(column)
    sizes = np.unique(sizes[sizes > 0]).tolist()
    if len(sizes) != 1:
        return []
    size = int(sizes[0]) if sizes[0].is_integer() else sizes[0]
    return [Answer("It is the units on a pallet", "its header", [("units_per_pallet", size)])]


def _ask_about_unknown_sizes(draft: Draft) -> None:
    """Where not even the quantity's header is known, that of a pallet size would not be either."""
    quantities = draft.having(*QUANTITY_ROLES)
    if not draft.has("item") or not any(says_nothing(draft.header(c)) for c in quantities):
        return
    sizes = [
        draft.title(column)
        for column in draft.unused(Kind.NUMBERS)
        if says_nothing(draft.header(column))
        and not draft.table.is_varied(column)
        and (draft.glance(column) > 1).all()
        and not varies_within(draft.items(), draft.table.codes(column))
    ]
    if sizes:
        evidence = f"{listed(sizes, 3, ' or ')} may be one"
        raise Unclear(whether_pallets(evidence, "give that column the role 'units_per_pallet'"))


def _ask_about_unread_loads(drafts: Sequence[Draft]) -> None:
    """A Ti with no Hi, or two sides of a carton, give no pallet size, but show that one is needed."""
    titles = [
        draft.title(column)
        for draft in drafts
        for column in draft.unused()
        if _speaks_of_a_load(draft.header(column))
    ]
    if titles:
        advice = "give both Ti and Hi, all three sides of the carton, or the units per pallet"
        raise Unclear(whether_pallets(f"part of one stands under {listed(titles, 4)}", advice))


def _speaks_of_a_load(header: str) -> bool:
    found = measured(header)
    is_of_a_carton = found is not None and found.of == CARTON and found.measure != "weight"
    is_a_pattern = mentions(header, PALLETS) and mentions(header, "pattern")
    return is_of_a_carton or is_a_pattern or layer_role(header) in ("ti", "ti_hi")


def _ask_about_other_scales(drafts: Sequence[Draft]) -> None:
    """Thousands are not multiplied out, nor tonnes turned into the kilograms of a pallet size."""
    main = drafts[0]
    sizes = [d.header(column) for d in drafts for column in d.having("units_per_pallet")]
    for column in main.having(*QUANTITY_ROLES):
        header = main.header(column)
        in_thousands = mentions(header, "thousands") and not any(
            mentions(s, "thousands") for s in sizes
        )
        weights = {_weight_in(text) for text in (header, *sizes)} - {""}
        is_unlike = in_thousands or (_weight_in(header) and len(weights) > 1)
        if is_unlike and not main.meanings[column].is_given:
            as_it_stands = main.option(main.meanings[column].role, column)
            doubt = Doubt(
                f"{main.title(column)} seems to be in another unit than pallets go by. Is it?",
                [Answer("It is in the same unit", "", [as_it_stands])],
                "If it is in another, convert its figures, and change its header.",
                about=main.about(column),
            )
            raise Unclear(doubt)


def _weight_in(header: str) -> str:
    """The unit of weight that a header names; empty if it names none."""
    units = [unit_spelling(word) for word in tokens(header) if word != "to"]
    return next((unit for unit in units if unit in ("kg", "t", "lb")), "")
