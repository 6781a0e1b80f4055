"""From a row's figures to base units, and from those to pallets."""

import numpy as np

from storcap_xl import limits
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import text_of, whole_words
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear, whether_cases
from storcap_xl.inputs.grouping import distinct_pairs
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import (
    CASES,
    DATES,
    EARLIER,
    HISTORY_KINDS,
    LATER,
    PALLET_SIZES,
    PALLETS,
    PIECES,
    UNITS,
    sized_roles,
)
from storcap_xl.inputs.words import loose_name_key
from storcap_xl.solver.arrays import Flags, Floats

TINY = 1 / limits.LARGEST_NUMBER  # a size below it is no size


def row_units(sheet: Sheet) -> tuple[list[str], list[str], np.typing.NDArray[np.int32]]:
    """The values of the unit column, what each means, and each row's among them."""
    if "unit" not in sheet.columns:
        return [""], [""], np.zeros(len(sheet), dtype=np.int32)
    names, meanings, index = sheet.values_meaning("unit", [sheet.columns["unit"]])
    return names, meanings, index[:, 0]


def in_pallets(sheet: Sheet, column: int) -> Flags:
    """The rows whose figure in this column is in pallets, by the column's unit or by their own."""
    stated = sheet.measure(column).count
    if stated or "unit" not in sheet.columns:
        return np.full(len(sheet), stated == PALLETS)
    _, meanings, index = row_units(sheet)
    return np.array([means == PALLETS for means in meanings])[index]


def in_base_units(sheet: Sheet, column: int, figures: Floats, main: Sheet) -> Floats:
    """A column's figures in what `main` counts, which pallet sizes go by. Pallets stay pallets."""
    measure = sheet.measure(column)
    figures = _unpacked(sheet, column, figures if measure.times == 1 else figures * measure.times)
    if measure.count in ("", PALLETS):
        return figures
    own, counted = measure.count, counted_in(main)
    to_cases = own in (PIECES, UNITS) and CASES in counted
    to_pieces = own == CASES and CASES not in counted and bool(counted & {PIECES, UNITS})
    if not (to_cases or to_pieces):
        return figures
    if not has_case_sizes(sheet):
        other = CASES if to_cases else min(counted & {PIECES, UNITS})
        fact = f"{sheet.title(column)} counts {own}, and other quantities {other}"
        raise Unclear(whether_cases(fact, [sheet.measured_as(column, count=other)]))
    is_filled = np.nan_to_num(figures) != 0
    sizes = np.where(is_filled, _needed_case_sizes(sheet, is_filled), 1)
    return figures / sizes if to_cases else figures * sizes


def _unpacked(sheet: Sheet, column: int, figures: Floats) -> Floats:
    """A column's figures, with each row's pack counted as the units in it."""
    if "unit" not in sheet.columns or sheet.measure(column).count == PALLETS:
        return figures
    _, meanings, index = row_units(sheet)
    factors = [1.0 if means in ("", PALLETS, CASES) else float(means) for means in meanings]
    figures = figures * np.array(factors)[index]
    if CASES in meanings:
        in_cases = np.array([means == CASES for means in meanings])[index]
        figures = np.where(in_cases, figures * _needed_case_sizes(sheet, in_cases), figures)
    return figures


def has_case_sizes(sheet: Sheet) -> bool:
    return "units_per_case" in sheet.columns or sheet.case_source is not None


def case_sizes(sheet: Sheet) -> Floats:
    """Each row's units per case: its own, or else its item's in another table. NaN if it has none."""
    source = sheet.case_source
    if source is None:
        sizes = sheet.glance(sheet.required("units_per_case"))
        return np.where(sizes > TINY, sizes, np.nan)
    names, name_index = source.table.distinct(source.columns["item"])
    values, value_index = np.unique(np.nan_to_num(case_sizes(source)), return_inverse=True)
    by_item: dict[str, set[float]] = {}
    for name, value in distinct_pairs(name_index, value_index):
        if values[value]:
            by_item.setdefault(loose_name_key(text_of(names[name])), set()).add(values[value])
    items, index = sheet.table.distinct(sheet.columns["item"])
    found = [by_item.get(loose_name_key(text_of(item)), set()) for item in items]
    return np.array([min(own) if len(own) == 1 else np.nan for own in found])[index]


def _needed_case_sizes(sheet: Sheet, needed: Flags) -> Floats:
    sizes = case_sizes(sheet)
    lacking = needed & np.isnan(sizes)
    if sheet.case_source is None:
        sheet.fault_cells(lacking, sheet.columns["units_per_case"], ", but is needed")
    else:
        sheet.fault(lacking, no_case_size(sheet.case_source))
    return sizes


def no_case_size(source: Sheet) -> str:
    """The fault of an item whose units per case should be in another table."""
    title = source.title(source.columns["units_per_case"])
    return f"{title} in {source.table.place or 'the data'} must give it one number above 0"


def which_size(sheet: Sheet, item: str) -> Doubt | None:
    """For an item of a history whose rows give it several pallet sizes, unless that is settled."""
    is_said = sheet.settings.skip_incomplete or sheet.mapping.said_of(PALLET_SIZES, LATER, EARLIER)
    if is_said or not sheet.table.is_data or sheet.mapping.kind not in HISTORY_KINDS:
        return None
    answers = [
        Answer(
            f"Each item's {end} size holds throughout",
            [map_option(DATES, PALLET_SIZES, means)],
            why,
        )
        for end, why, means in (
            ("last", "a building is for the future", LATER),
            ("first", "", EARLIER),
        )
    ]
    question = f"item {whole_words(item)} has several pallet sizes. Which holds?"
    return Doubt(question, answers, about=[(DATES, PALLET_SIZES)], settled_by=By.WEIGHT)


def counted_in(sheet: Sheet) -> set[str]:
    """What a table's quantities count. An empty text stands for those that do not say."""
    return {
        sheet.measure(column).count for column in sheet.having(*sized_roles(sheet.mapping.kind))
    }


def size_columns(sheet: Sheet) -> list[int]:
    """The column of pallet sizes and, beside it, that of case sizes."""
    if "units_per_pallet" not in sheet.columns:
        return []
    if sheet.measure(sheet.columns["units_per_pallet"]).count == UNITS:  # so cases do not count
        return [sheet.columns["units_per_pallet"]]
    roles = [role for role in ("units_per_pallet", "units_per_case") if role in sheet.columns]
    return [sheet.columns[role] for role in roles]


def pallet_sizes(sheet: Sheet, figures: Floats, main: Sheet) -> Floats:
    """How many of what `main` counts go on a pallet, for each row. NaN where it does not say.

    `figures` are those in the sheet's `size_columns`.
    """
    if not figures.shape[1]:
        return np.broadcast_to(np.nan, len(sheet))
    on_a_pallet = sheet.measure(sheet.columns["units_per_pallet"]).count
    counted = counted_in(main)
    must_convert = on_a_pallet == (PIECES if CASES in counted else CASES) and counted != {PALLETS}
    if sheet.case_source is not None and must_convert:
        figures = np.column_stack([figures, _needed_case_sizes(sheet, figures[:, 0] > TINY)])
    if figures.shape[1] == 2:
        per_pallet, per_case = figures[:, 0], np.where(figures[:, 1] > TINY, figures[:, 1], np.nan)
        if CASES not in counted and on_a_pallet in ("", CASES):
            return per_pallet * per_case
        if CASES in counted and on_a_pallet == PIECES:
            return per_pallet / per_case
    elif on_a_pallet and {on_a_pallet, *counted} >= {CASES, PIECES}:
        column, other = sheet.columns["units_per_pallet"], PIECES if on_a_pallet == CASES else CASES
        fact = f"{sheet.title(column)} counts {on_a_pallet}, and the quantities {other}"
        raise Unclear(whether_cases(fact, [sheet.measured_as(column, count=other)]))
    return figures[:, 0]
