"""Cases or single units: whether the quantities count what the pallet sizes do."""

from collections.abc import Sequence

import numpy as np

from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.doubts import Answer, By, Doubt, Option, Unclear, whether_cases, within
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
        with within(draft.table.place):
            if not (are_mixed and _has_case_sizes(draft)):
                _settle(draft, _sized_by(draft, drafts), drafts[0], units, are_pallets)
                continue
            for size in draft.having("units_per_pallet"):
                if draft.measure(size).count not in (CASES, PIECES):
                    fact, cases = (
                        "The quantities have both",
                        draft.option("units_per_pallet", size, CASES),
                    )
                    raise Unclear(_what_the_size_counts(draft, size, fact, cases))


def _what_the_size_counts(draft: Draft, size: int, fact: str, as_cases: Option) -> Doubt:
    singles = draft.answer("It counts single units", "units_per_pallet", size, unit=PIECES)
    question = f"does {draft.title(size)} count cases or single units? {fact}."
    return Doubt(question, [singles, Answer("It counts cases", [as_cases])], settled_by=By.WEIGHT)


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
            draft.drop("units_per_case", why="no column gives the cases on a pallet")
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
        fact = f"The quantities count cases, but it is a multiple of {draft.title(case)}"
        raise Unclear(_what_the_size_counts(draft, size, fact, draft.option(UNUSED, case)))
    elif has_cartons and on_a_pallet != CASES and CASES not in stated and not are_pallets:
        sizer.set_measure(size, Measure(count=UNITS))  # the cases count only for the cartons
    elif on_a_pallet != CASES or CASES in stated or are_pallets:
        draft.drop("units_per_case", why="the pallet size counts what the quantities do")
    elif not stated:
        raise Unclear(_cases_or_units(draft, sizer.title(size), case))


def _holds_whole_cases(draft: Draft, size: int, case: int) -> bool:
    """Whether most pallet sizes are multiples of their units per case, as those in pieces are."""
    sizes, cases = draft.glance(size), draft.glance(case)
    rows = (sizes > 0) & (cases > 1)
    is_multiple = sizes[rows] % cases[rows] == 0
    return bool(rows.any() and is_multiple.mean() >= 0.5)


def _cases_or_units(draft: Draft, size_title: str, case: int, on_a_pallet: str = CASES) -> Doubt:
    """The column `case` may be the units in a case, which matter only if the two count otherwise."""
    counted = "single units" if on_a_pallet == CASES else CASES
    claim = f"They count {counted}, and {draft.title(case)} is the units in a case"
    answers = [
        draft.answer(claim, "units_per_case", case),
        draft.answer(f"They count {on_a_pallet} too", UNUSED, case),
    ]
    question = f"do the quantities count cases or single units? {size_title} goes by {on_a_pallet}."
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
                    raise Unclear(_cases_or_units(draft, title, column, on_a_pallet))
    unlike = {CASES: (PIECES, UNITS), PIECES: (CASES,)}.get(on_a_pallet, ())
    names = [
        u.name for u in units if u.means == "1" and not u.is_given and unit_of(u.name) in unlike
    ]
    if names:
        those = all_quoted(names, 3)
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
