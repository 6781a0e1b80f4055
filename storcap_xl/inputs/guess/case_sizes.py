"""Cases or single units: whether the quantities count what the pallet sizes do."""

from collections.abc import Sequence

import numpy as np

from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.doubts import By, Doubt, Unclear, placed, whether_cases, within
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.carton_headers import ITEM, may_be_case_size, measured
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import unit_of
from storcap_xl.inputs.guess.vocabulary import is_word
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import CARTON_ROLES, CASES, PALLETS, PIECES, UNITS, UNUSED
from storcap_xl.inputs.table import Kind


def cases_are_packs(drafts: Sequence[Draft], units: Sequence[str]) -> bool:
    """Whether a row whose unit is a case must be multiplied by its item's units per case."""
    main = drafts[0]
    is_in_headers = any(draft.has("unit") and draft.counts() - {"", PALLETS} for draft in drafts)
    if is_in_headers or CASES in main.counts() or main.settings.units_per_pallet is not None:
        return False
    if not any(map(_has_case_sizes, drafts)):
        return False
    on_a_pallet = {d.measure(c).count for d in drafts for c in d.having("units_per_pallet")}
    if not on_a_pallet:
        return any(draft.has(*CARTON_ROLES) for draft in drafts)
    if on_a_pallet == {CASES}:
        return PIECES in {*map(unit_of, units), *main.counts()}
    return on_a_pallet == {PIECES}


def _has_case_sizes(draft: Draft) -> bool:
    return any(draft.table.kind(c) is not Kind.BLANK for c in draft.having("units_per_case"))


def _stated(main: Draft, units: list[MappingRow]) -> set[str]:
    """What the headers say that the quantities count; or pieces, if all of the rows' units are."""
    named = {unit_of(row.name) for row in units if row.means != PALLETS}
    return main.counts() - {"", PALLETS} or ({PIECES} if named == {PIECES} else set())


def settle_case_sizes(drafts: Sequence[Draft], units: list[MappingRow], are_pallets: bool) -> None:
    """Units per case count only where the quantities and the pallet size differ by that much."""
    counts = {count for draft in drafts for count in draft.counts()}
    are_mixed = CASES in counts and bool(counts & {PIECES, UNITS})
    for draft in drafts:
        if not draft.has("units_per_case"):
            continue
        if are_mixed and _has_case_sizes(draft):
            _ask_what_the_size_counts(draft)
        else:
            with within(draft.table.place):
                _settle(draft, _sized_by(draft, drafts), drafts[0], units, are_pallets)


def _ask_what_the_size_counts(draft: Draft) -> None:
    """Where some quantities are cases and some are not, a pallet size must say which it counts."""
    for size in draft.having("units_per_pallet"):
        if draft.measure(size).count in (CASES, PIECES):
            continue
        answers = [
            draft.answer(f"It counts {what}", "units_per_pallet", size, unit=count)
            for what, count in (("single units", PIECES), (CASES, CASES))
        ]
        question = (
            f"does {draft.title(size)} count cases or single units? The quantities have both."
        )
        raise placed(Unclear(Doubt(question, answers)), draft.table.place)


def _sized_by(draft: Draft, drafts: Sequence[Draft]) -> Draft:
    """The table whose pallet sizes or cartons go with this table's units per case."""
    if draft.has("units_per_pallet", *CARTON_ROLES) or not _has_case_sizes(draft):
        return draft
    for other in drafts:
        counts = {other.measure(column).count for column in other.having("units_per_pallet")}
        says_what_it_counts = counts <= {CASES, PIECES} if counts else other.has(*CARTON_ROLES)
        if says_what_it_counts and not other.has("units_per_case"):
            return other
    return draft


def _settle(
    draft: Draft, sizer: Draft, main: Draft, units: list[MappingRow], are_pallets: bool
) -> None:
    size, case = sizer.columns.get("units_per_pallet"), draft.columns["units_per_case"]
    has_case_unit = any(row.means == CASES for row in units)
    if size is None and has_case_unit:
        return
    stated, has_cartons = _stated(main, units), sizer.has(*CARTON_ROLES)
    if size is None:
        if not has_cartons:
            draft.drop("units_per_case", "no column gives the cases on a pallet")
        elif not (stated or are_pallets or draft.is_said("units_per_case")):
            raise Unclear(_cases_or_units(draft, sizer.title(sizer.having(*CARTON_ROLES)[0]), case))
        return
    on_a_pallet = sizer.measure(size).count
    in_cases = CASES in stated or (not stated and any(is_word(row.name, CASES) for row in units))
    if has_case_unit:
        sizer.set_measure(size, Measure(count=on_a_pallet or UNITS))
    elif draft.is_said("units_per_case"):
        sizer.set_measure(size, Measure(count=PIECES if on_a_pallet == PIECES else CASES))
    elif on_a_pallet == PIECES and CASES in stated:
        return
    elif in_cases and on_a_pallet in ("", UNITS) and _holds_whole_cases(draft, size, case):
        raise Unclear(_what_is_on_a_pallet(draft, size, case))
    elif has_cartons and on_a_pallet != CASES and CASES not in stated and not are_pallets:
        sizer.set_measure(size, Measure(count=UNITS))  # the cases count only for the cartons
    elif on_a_pallet != CASES or CASES in stated or are_pallets:
        draft.drop("units_per_case", "the pallet size counts what the quantities do")
    elif not stated:
        raise Unclear(_cases_or_units(draft, sizer.title(size), case))


def _holds_whole_cases(draft: Draft, size: int, case: int) -> bool:
    """Whether most pallet sizes are multiples of their units per case, as those in pieces are."""
    sizes, cases = draft.glance(size), draft.glance(case)
    rows = (sizes > 0) & (cases > 1)
    is_multiple = sizes[rows] % cases[rows] == 0
    return bool(rows.any() and is_multiple.mean() >= 0.5)


def _what_is_on_a_pallet(draft: Draft, size: int, case: int) -> Doubt:
    evidence = f"it is a multiple of {draft.title(case)}"
    answers = [
        draft.answer("It counts single units", "units_per_pallet", size, unit=PIECES, why=evidence),
        draft.answer("It counts cases", UNUSED, case),
    ]
    question = f"does {draft.title(size)} count cases, as the quantities do, or single units?"
    return Doubt(question, answers, settled_by=By.WEIGHT)


def _cases_or_units(draft: Draft, size_title: str, case: int) -> Doubt:
    answers = [
        draft.answer("They count single units", "units_per_case", case),
        draft.answer("They count cases", UNUSED, case),
    ]
    question = (
        f"do the quantities count cases or single units? There are both {size_title} "
        f"and {draft.title(case)}."
    )
    return Doubt(question, answers, settled_by=By.WEIGHT)


def ask_about_unread_case_sizes(drafts: Sequence[Draft], units: list[MappingRow]) -> None:
    """For tables with no units per case."""
    main = drafts[0]
    title, on_a_pallet = _what_a_pallet_holds(drafts)
    in_cases = CASES in main.counts() or (units and all(is_word(u.name, CASES) for u in units))
    if on_a_pallet == (PIECES if in_cases else CASES):
        for draft in drafts:
            for column in _possible_case_sizes(draft):
                with within(draft.table.place):
                    raise Unclear(_whether_it_is_the_case_size(draft, column, title, on_a_pallet))
    unlike = {CASES: (PIECES, UNITS), PIECES: (CASES,)}.get(on_a_pallet, ())
    names = [
        u.name for u in units if u.means == "1" and not u.is_given and unit_of(u.name) in unlike
    ]
    if names:
        those = listed(list(map(quoted, names)), 3)
        fact = f"some quantities are in {those}, but {title} goes by {on_a_pallet}"
        raise Unclear(whether_cases(fact, [map_option("unit", name, "1") for name in names]))


def _what_a_pallet_holds(drafts: Sequence[Draft]) -> tuple[str, str]:
    """The title of the column that gives the pallet sizes, and what it counts. Either may be empty."""
    for draft in drafts:
        for column in draft.having("units_per_pallet"):
            return draft.title(column), draft.measure(column).count
    for draft in drafts if drafts[0].settings.units_per_pallet is None else ():
        for column in draft.having(*CARTON_ROLES):
            found = measured(draft.header(column))
            are_singles = draft.measure(column).count in (PIECES, UNITS) or (
                found is not None and found.of == ITEM
            )
            return draft.title(column), PIECES if are_singles else CASES
    return "", ""


def _possible_case_sizes(draft: Draft) -> list[int]:
    """The unused columns that are named like a pack's size, and have one for each item."""
    sizes = [] if draft.is_said("lot") else draft.having("lot")  # Carton size passes for one
    return [
        column
        for column in draft.unused(Kind.NUMBERS) + sizes
        if may_be_case_size(draft.header(column))
        and (draft.glance(column) > 1).any()
        and not np.nansum(draft.glance(column) % 1)
        and not (draft.has("item") and varies_within(draft.items(), draft.table.codes(column)))
    ]


def _whether_it_is_the_case_size(draft: Draft, column: int, size: str, on_a_pallet: str) -> Doubt:
    counted = "single units" if on_a_pallet == CASES else CASES
    answers = [
        draft.answer(
            f"It is, and the quantities count {counted}", "units_per_case", column, why="its header"
        ),
        draft.answer(f"The quantities count {on_a_pallet} too", UNUSED, column),
    ]
    question = f"is {draft.title(column)} the units in a case? {size} goes by {on_a_pallet}."
    return Doubt(question, answers, settled_by=By.WEIGHT)
